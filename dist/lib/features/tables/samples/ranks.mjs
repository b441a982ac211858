import { plural, some } from "../../../start.mjs";
import { sum } from "../math/moments.mjs";
import { idColumn } from "../model/table.mjs";
import { areLineages, findRank, lineageOf, ranksIn } from "./lineage.mjs";

// src/features/tables/samples/ranks.ts
/** A feature's id as its file has it. */
function writtenName({ turned }, { name }) {
	const row = turned?.rowOf.get(name);
	return turned && row !== void 0 && idColumn(turned.about)?.text(row).trim() || name;
}
/**
* Whether a taxon's row includes the rows under it. With bars it always does. With semicolons a short lineage may
* instead hold what could not be placed lower, and then it need not be the larger.
*/
function isNested(features, lineages) {
	const totals = new Map(features.map(({ values }, at) => [lineages[at]?.at(-1)?.path, values ? sum(values) : 0]));
	const below = /* @__PURE__ */ new Map();
	for (const lineage of lineages) {
		const [parent, own] = [lineage?.at(-2)?.path, lineage?.at(-1)?.path];
		if (parent === void 0 || !totals.has(parent)) continue;
		if (own?.includes("|")) return true;
		below.set(parent, (below.get(parent) ?? 0) + (totals.get(own) ?? 0));
	}
	return below.size > 0 && [...below].every(([parent, total]) => !((totals.get(parent) ?? 0) < total * .99));
}
/** Of nested lineages, keeps one rank: `level` if it is one, and otherwise species or the lowest above that. */
function oneRank(table, level, notes) {
	const features = table.columns.filter(({ values, name, describes }) => values && name !== table.id && !describes);
	if (!areLineages(features.length, (at) => writtenName(table, features[at]))) return table;
	const lineages = features.map((column) => lineageOf(writtenName(table, column)));
	if (!isNested(features, lineages)) return table;
	const ranks = ranksIn(lineages.map((lineage) => lineage?.slice(-1)));
	const asked = level === void 0 ? void 0 : findRank(level, ranks);
	const rank = asked ?? ranks.findLast((each) => each !== "strain");
	const others = new Set(features.filter((_, at) => lineages[at]?.at(-1)?.rank !== rank));
	const unplaced = features.filter((_, at) => !lineages[at]).map(({ name }) => name);
	const left = unplaced.length > 0 ? `, without ${some(unplaced)}` : "";
	const kept = plural(features.length - others.size, "feature");
	notes.push(`its lineages are nested, so only the ${kept} at the rank of ${rank} count${left}. +level:RANK chooses another.`);
	return {
		...table,
		columns: table.columns.filter((column) => !others.has(column)),
		level: asked && level,
		profile: true
	};
}

export { oneRank, writtenName };
