import { didYouMean, notUnderstood, plural, some } from "../../start.mjs";
import { countsOf, listOf } from "../tables/study/study.mjs";
import { idColumn, isWhole, needCounts, numberColumn, rowNames, textColumn } from "../tables/model/columns.mjs";
import { jsonRow, noteLostTypes, tableBytes } from "../tables/files/write.mjs";
import { ln } from "../tables/model/result-columns.mjs";
import { sum } from "../tables/math/moments.mjs";
import { rowsText, tablePlan } from "./results.mjs";

// src/features/statistics/alpha.ts
const shares = (counts, total = sum(counts)) => counts.map((count) => count / total);
const seen = (counts, times) => counts.filter((count) => count === times).length;
/** Each takes the counts above zero. The definitions are those of vegan's `diversity` and `estimateR`. */
const METRICS = /* @__PURE__ */ new Map([
	["observed", (counts) => counts.length],
	["shannon", (counts) => 0 - sum(shares(counts).map((share) => share * ln(share)))],
	["simpson", (counts) => counts.length === 0 ? NaN : 1 - sum(shares(counts).map((share) => share * share))],
	["chao1", (counts) => counts.length + seen(counts, 1) * (seen(counts, 1) - 1) / (2 * (seen(counts, 2) + 1))]
]);
function plan(request) {
	const typed = request.value("metrics");
	const wanted = typed === void 0 ? void 0 : [...new Set(listOf(typed.toLowerCase()))];
	const unknown = wanted?.find((name) => !METRICS.has(name));
	if (unknown !== void 0) throw notUnderstood("Unknown metric", unknown, `${didYouMean(unknown, METRICS.keys())}Metrics: ${[...METRICS.keys()].join(", ")}`);
	return tablePlan(request, "alpha", (study, work, output) => {
		const { table, options } = study;
		const columns = countsOf(study);
		needCounts(table, columns, wanted?.includes("chao1") ? "chao1" : "diversity", wanted?.includes("chao1"));
		const whole = columns.every(isWhole);
		if (!wanted && !whole) options.note("Left out chao1, which needs whole counts.");
		const metrics = wanted ?? [...METRICS.keys()].filter((name) => whole || name !== "chao1");
		const names = rowNames(table);
		const samples = names.map((_, row) => Float64Array.from(columns, ({ values }) => values[row] ?? 0).filter(Boolean));
		const empty = names.filter((_, row) => samples[row]?.length === 0);
		if (empty.length > 0) options.note(`All counts are zero in ${some(empty)}, where simpson is NA and the others are 0.`);
		const results = metrics.map((name) => numberColumn(name, Float64Array.from(samples, (counts) => METRICS.get(name)?.(counts) ?? 0)));
		const labels = table.columns.filter(({ name, values }) => !values && name !== table.id && !metrics.includes(name));
		const id = idColumn(table) ?? textColumn("id", names);
		const written = {
			...table,
			columns: [
				id,
				...labels,
				...results
			]
		};
		noteLostTypes(written, output, options.note);
		work.write(output, tableBytes(written, output));
		const rows = names.map((name, row) => ({
			[id.name]: name,
			...Object.fromEntries(results.map((each) => [each.name, each.values[row] ?? 0]))
		}));
		return {
			summary: `${metrics.join(", ")} of ${plural(table.rows, "sample")}`,
			result: { rows: rows.map(jsonRow) },
			text: () => rowsText(rows, [id.name, ...metrics], output)
		};
	});
}

export { plan };
