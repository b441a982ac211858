import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
import { StenoError, baseName, didYouMean, inline, notUnderstood, plural, some, stem } from "../../../start.mjs";
import { distinctNames, openSheet, refuseForeign, sameUnit, tableFrom } from "../files/read.mjs";
import { compareText, exactColumn, features, findColumn, idColumn, isDistinct, isIdName, isMissing, isMissingText, isWhole, labelAt, looseName, measurements, needColumn, needColumns, needNumbers, newTable, numberColumn, pickCells, pickRows, rowNames, rowsByLabel, rowsWhere, sum, textColumn } from "../model/columns.mjs";
import { parseNumber } from "../model/number.mjs";
const { readFileSync, statSync } = require("node:fs");
import { MAX_TEXT_BYTES, SPLIT_IT, checkLimit, checkShape } from "../model/limits.mjs";
import { hasPValues } from "../model/result-columns.mjs";

// src/features/tables/model/options.ts
function optionsOf(modifiers, tell) {
	const named = (name) => modifiers.filter((each) => each.sigil !== "-" && each.name === name);
	const said = /* @__PURE__ */ new Set();
	return {
		modifiers,
		value: (name) => named(name).at(-1)?.value,
		values: (name) => named(name).flatMap(({ value }) => value ?? []),
		has: (name) => named(name).length > 0,
		excluded: modifiers.filter(({ sigil }) => sigil === "-").map(wholeName),
		note(text) {
			if (!said.has(text)) tell(inline(text));
			said.add(text);
		}
	};
}
/** A column's name may hold a colon, which the grammar takes for the start of a value. */
const wholeName = ({ name, value }) => value === void 0 ? name : `${name}:${value}`;
function numberOption(options, name, { least, most, whole } = {}) {
	const text = options.value(name);
	if (text === void 0) return void 0;
	const value = parseNumber(text);
	if (value >= (least ?? -Number.MAX_VALUE) && value <= (most ?? Number.MAX_VALUE) && (!whole || Number.isInteger(value))) return value;
	const range = least === void 0 ? "" : most === void 0 ? ` of at least ${least}` : ` from ${least} to ${most}`;
	throw notUnderstood("Invalid value", `.${name}:${text}`, `.${name}: takes a ${whole ? "whole " : ""}number${range}.`);
}
const seedOption = (options) => numberOption(options, "seed", {
	least: 0,
	most: 0x7fffffff,
	whole: true
}) ?? 1;
const listOf = (text) => text.split(",").map((item) => item.trim());
/** Refuses a modifier that would otherwise do nothing. */
function refuseUnused(options, names, why) {
	const name = names.find((each) => options.has(each));
	if (name !== void 0) throw notUnderstood("Unused flag", `.${name} ${why}.`, `Remove .${name}.`);
}
/**
* A method that steno lacks is never imitated: this shows the recipe that would run the real one. Given the
* request, the recipe has a slot for each of its words. An operation of `ch` becomes one of the project's own.
*/
function unknownMethod(method, known, request) {
	const flags = request?.command.modifiers.filter(({ sigil, name }) => sigil !== "-" && ![
		"method",
		"out",
		"dry"
	].includes(name));
	const slots = [
		(request?.sources.length ?? 1) > 1 ? "inputs" : "input",
		"output",
		...(flags ?? []).map(({ name }) => name)
	];
	const name = request ? `${request.command.verb}:${method}` : `ch:+${method}`;
	const run = `Rscript ${method}.R ${slots.map((slot) => `{${slot}}`).join(" ")}`;
	return notUnderstood("Method not built in", method, `${didYouMean(method, known)}Built in: ${known.join(", ")}.
To run your own${request ? "" : ` as ch:@FILE +${method}`}, add a recipe to .steno/config.json:
  {"recipes": {${JSON.stringify(name)}: ${JSON.stringify(run)}}}`);
}

// src/features/tables/samples/lineage.ts
const RANKS = [
	"kingdom",
	"phylum",
	"class",
	"order",
	"family",
	"genus",
	"species",
	"strain"
];
const LETTERS = "kpcofgst";
const PREFIX = /^(?:([a-z]|sk)|D_(\d))__/i;
const ROOT = /^(?:bacteria|archaea|eukaryota|fungi|viruses)(?:\(\d+\))?$/i;
/** The ranks of `k__Bacteria|p__Firmicutes`, of `d__Bacteria; p__; \u2026` or of `Bacteria(100);Firmicutes(98);`. */
function lineageOf(text) {
	const first = /^[^|;]*/.exec(text)?.[0].trim() ?? "";
	if (!PREFIX.test(first) && !ROOT.test(first)) return void 0;
	const between = text.includes("|") ? "|" : ";";
	let path = "";
	return text.replace(/[;\s]+$/, "").split(between).map((written, place) => {
		const piece = written.trim().replace(/\(\d+\)$/, "");
		const [prefix = "", letter, number] = PREFIX.exec(piece) ?? [];
		const known = letter === void 0 ? RANKS[Number(number ?? place)] : RANKS[LETTERS.indexOf(letter.toLowerCase())];
		path += place === 0 ? piece : between + piece;
		return {
			rank: /^(?:d|sk)$/i.test(letter ?? "") ? "domain" : known ?? "",
			name: /^_*$/.test(piece.slice(prefix.length)) ? "" : piece,
			path
		};
	});
}
/** Whether most of the first texts are lineages, and some have several ranks. */
function areLineages(count, textAt) {
	const texts = Array.from({ length: Math.min(count, 50) }, (_, at) => textAt(at)).filter((text) => text !== void 0);
	const found = texts.map(lineageOf).filter((lineage) => lineage !== void 0);
	return found.length * 2 > texts.length && found.some(({ length }) => length > 1);
}
const holdsLineages = (column, rows) => !column.values && areLineages(rows, (row) => labelAt(column, row));
const ranksIn = (lineages) => {
	const found = new Set(lineages.flatMap((lineage) => lineage?.map(({ rank }) => rank) ?? []));
	return ["domain", ...RANKS].filter((rank) => found.has(rank));
};
/** The rank that a user means. Tools call the top one a kingdom or a domain as they please. */
function findRank(typed, ranks) {
	const wanted = looseName(typed);
	const other = {
		kingdom: "domain",
		domain: "kingdom",
		sgb: "strain"
	}[wanted];
	return ranks.find((rank) => rank === wanted) ?? ranks.find((rank) => rank === other);
}
const isRankName = (name) => ["domain", ...RANKS].includes(looseName(name));
/** Each lineage by its last name, or whole where two would be called the same. */
function shortNames(paths) {
	const last = paths.map((path) => lineageOf(path)?.findLast(({ name }) => name)?.name ?? path);
	const times = /* @__PURE__ */ new Map();
	for (const name of last) times.set(name, (times.get(name) ?? 0) + 1);
	return last.map((name, at) => times.get(name) === 1 ? name : paths[at] ?? name);
}

// src/features/tables/samples/marks.ts
/** Ends the first name of a table that steno wrote with samples in columns, when nothing else would say so. */
const CORNER = "\\sample";
/** Ends the name of a column of numbers that describe the features, when the name would pass for a sample's. */
const ABOUT = "\\feature";
const isToolsId = (name) => name.startsWith("#") && /^#(?:otuid|featureid|cladename)$/.test(looseName(name));
/** The place of one of a tool's own columns, which a spreadsheet may have moved to the other end. */
function placeOf(names, name) {
	return names.findIndex((each, at) => (at < 50 || at >= names.length - 50) && name.test(looseName(each)));
}
const hasAll = (names, wanted) => wanted.every((name) => placeOf(names, new RegExp(`^${name}$`)) >= 0);
const MOTHUR = [
	"label",
	"group",
	"num(?:otus|asvs|phylotypes)"
];
/** Why a header says that its samples are in columns: a tool's name, or nothing for steno's own mark. */
function markOfHeader(names) {
	const [first = ""] = names;
	if (names.some(isToolsId)) return names.some((name) => /clade/i.test(name)) ? "MetaPhlAn" : "BIOM";
	if (/^#(?:pathway|genefamily)$/.test(looseName(first))) return "HUMAnN";
	if (looseName(first) === "cladename") return "MetaPhlAn";
	if (hasAll(names, [
		"geneid",
		"chr",
		"start",
		"end",
		"strand",
		"length"
	])) return "featureCounts";
	return first.toLowerCase().endsWith(CORNER) ? "" : void 0;
}
/** A test or a summary has a row a feature too, and its columns are no samples. */
const isResult = (names) => hasPValues(names) || names[0] === "feature" && names.includes("n");
/** The format by which a file has its samples in columns. */
function markOf(sheet) {
	const { names, tool, rows } = sheet;
	if (names.length < 2 || tool === void 0 && isResult(names)) return void 0;
	return tool ?? markOfHeader(names) ?? (holdsLineages(sheet.cells(0), rows) ? "lineages" : void 0);
}
const isMothur = (names) => hasAll(names, MOTHUR);
const DESCRIBES = /^(?:chr(?:om(?:osome)?)?|seqnames?|start|end|stop|strand|width|(?:gene|transcript|effective|exon)?length|gc(?:content)?|entrez(?:gene)?(?:id)?|(?:ncbi|clade)?tax(?:onomy)?id|confidence|coverage|estimatednumberofreadsfromtheclade|description|(?:gene)?symbol|genename|biotype|taxonomy|taxon|(?:consensus)?lineage|total|sum)$/;
/** A name that no sample would have. */
const describesFeatures = (name) => DESCRIBES.test(looseName(name)) || name.endsWith(ABOUT) || isRankName(name) || isIdName(name) && !/^(?:sample|subject|patient)/i.test(name);
const FEATURE_HEADER = /^#?(?:ensembl)?(?:gene|otu|asv|zotu|feature|transcript|probe|probeset|protein)s?(?:id|name|symbol)?$/;
const FEATURE_ID = /^(?:ENS[A-Z]*[GTP]\d{6}|(?:z?otu|asv|gene)[_ .-]?\d+$|[\da-f]{32}$|[ACGT]{50}|AT[1-5CM]G\d{5}|FBgn\d|[NX][MR]_\d)/i;
/** What suggests that a table's rows are features: the name of its ids, or one of them. */
function featureHint(table) {
	if (table.id === void 0 || table.rows === 0) return void 0;
	if (FEATURE_HEADER.test(looseName(table.id))) return table.id;
	const ids = rowNames({
		...table,
		rows: Math.min(table.rows, 20)
	});
	return ids.every((id) => FEATURE_ID.test(id)) ? ids[0] : void 0;
}
/** Whether a second table is about features and not about samples. */
const isTaxonomy = (table) => featureHint(table) !== void 0 || table.columns.filter(({ name }) => isRankName(name)).length > 1 || table.columns.some((column) => /^(?:taxon|taxonomy|lineage|phylum|genus)$/.test(looseName(column.name)) && !/^#?sample/i.test(table.id ?? ""));

// src/features/tables/samples/mothur.ts
function readShared(sheet, level) {
	const { name, names, rows, reading, place } = sheet;
	const own = MOTHUR.map((each) => placeOf(names, new RegExp(`^${each}$`)));
	const [labelAt = 0, groupAt = 1, countAt = 2] = own;
	const id = sheet.cells(groupAt);
	const columns = [id, ...names.flatMap((_, at) => own.includes(at) ? [] : sheet.column(at))];
	const labels = rowsByLabel(sheet.cells(labelAt), rows);
	const isSeveral = labels.size > 1 && rowsByLabel(id, rows).size < rows;
	const [first = ""] = labels.keys();
	const label = level !== void 0 && labels.has(level) ? level : first;
	if (isSeveral && label !== level) reading.notes.push(`read the label ${label}, of ${some([...labels.keys()])}. +level:LABEL chooses another.`);
	let table = {
		...newTable(name, rows, columns, id.name),
		place
	};
	if (isSeveral) {
		table = pickRows(table, labels.get(label) ?? []);
		table.columns = table.columns.filter(({ values }) => !values?.every(Number.isNaN));
	}
	return {
		...table,
		shared: {
			label,
			names: [names[labelAt] ?? "", names[countAt] ?? ""]
		},
		level: label === level ? level : void 0,
		reading: {
			...reading,
			tool: "mothur",
			samples: "rows"
		}
	};
}
/** Puts mothur's own columns back. */
function asShared(table) {
	const { shared, rows, columns: [id, ...rest] } = table;
	if (!shared || !id || id.name !== table.id) return table;
	const label = textColumn(shared.names[0], Array(rows).fill(shared.label));
	const count = numberColumn(shared.names[1], new Float64Array(rows).fill(rest.filter(({ values }) => values).length));
	return {
		...table,
		columns: [
			label,
			id,
			count,
			...rest
		]
	};
}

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

// src/features/tables/samples/turn.ts
/** Reads that HTSeq and STAR gave to no gene, and a row of labels that MetaPhlAn 2 leaves in a merged table. */
const NO_FEATURE = /^(?:(?:__)?(?:no_feature|too_low_aQual|not_aligned|alignment_not_unique)|__ambiguous|N_(?:unmapped|multimapping|noFeature|ambiguous)|#SampleID)$/;
/** A copy that does not hold on to the file's bytes. */
function detached(column, rows) {
	const { name, text, values, bad, na } = pickCells(column, rows);
	const cells = Array.from(rows, (_, row) => text(row));
	return {
		...textColumn(name, cells),
		values,
		bad,
		na
	};
}
/** The rows that are features, without a tool's counters or HUMAnN's split of each total by species. */
function featureRows({ rows, tool, names }, ids) {
	const texts = Array.from({ length: rows }, (_, row) => ids.text(row).trim());
	const totals = new Set(markOfHeader(names) === "HUMAnN" ? texts : []);
	const isOther = (text) => NO_FEATURE.test(text) || tool === "HTSeq" && text === "ambiguous" || totals.size > 0 && (/^(?:READS_)?UN(?:MAPPED|INTEGRATED|GROUPED)\b/.test(text) || totals.has(/^(.*)\|/.exec(text)?.[1] ?? "\0"));
	return rowsWhere(rows, (row) => !isOther(texts[row] ?? ""));
}
function idPlace({ names, column, rows, tool }, { id, samples }) {
	if (id === "none") return -1;
	const named = id === void 0 ? void 0 : findColumn(names.map((name) => textColumn(name, [])), id);
	if (named) return names.indexOf(named.name);
	if (tool !== void 0 || markOfHeader(names) !== void 0) return Math.max(0, placeOf(names, /^(?:#(?:otu|feature)id|#?cladename|geneid)$/));
	const first = column(0);
	return !first.values || !samples?.has(first.name) && isWhole(first) && isDistinct(first, rows) ? 0 : -1;
}
function sampleColumn(name, cells) {
	const values = Float64Array.from(cells, (cell) => parseNumber(cell));
	const numeric = cells.some((cell) => !isMissingText(cell)) && cells.every((cell, at) => isMissingText(cell) || !Number.isNaN(values[at]) && !/^0\d/.test(cell));
	return {
		...textColumn(name, cells),
		values: numeric ? values : void 0,
		describes: true
	};
}
/** A file of one sample does not name it, or calls every sample the same. */
function sampleNames({ names, name, reading }, places) {
	const own = places.map((place) => names[place] ?? "");
	const unnamed = reading.headerLine === 0 || /^(?:relative_abundance|Metaphlan\d?_Analysis)$/i.test(own[0] ?? "");
	return own.length === 1 && unnamed ? [stem(baseName(name))] : own;
}
/** Makes a table of one sample a row from a sheet of one sample a column. Undefined when no column is a sample. */
function turn(sheet, how) {
	const { name, names, reading, declared } = sheet;
	const id = idPlace(sheet, how);
	const ids = id < 0 ? void 0 : sheet.cells(id);
	const kept = how.allRows || !ids ? rowsWhere(sheet.rows, () => true) : featureRows(sheet, ids);
	const isDescribing = (place) => {
		const column = names[place] ?? "";
		if (place === id || how.describing?.has(column)) return true;
		if (declared) return place < declared.describing;
		return !how.samples?.has(column) && describesFeatures(column);
	};
	const candidates = [...names.keys()].filter((place) => !isDescribing(place));
	const room = candidates.length;
	checkShape(name, room, kept.length + 1);
	const matrix = new Float64Array(room * kept.length);
	const plain = sheet.fill?.(candidates, kept, matrix) ?? [];
	const slots = new Map(candidates.map((place, slot) => [place, slot]));
	const flaws = { bad: /* @__PURE__ */ new Map() };
	const about = [];
	const places = [];
	let before = 0;
	for (const place of names.keys()) {
		const slot = slots.get(place) ?? -1;
		const isKnown = how.samples?.has(names[place] ?? "");
		if (plain[slot] && (isKnown || kept.some((_, feature) => !Number.isNaN(matrix[feature * room + slot])))) {
			const sample = places.push(place) - 1;
			for (let at = 0; sample < slot && at < matrix.length; at += room) matrix[at + sample] = matrix[at + slot] ?? 0;
			continue;
		}
		const column = place === id && ids ? ids : sheet.column(place);
		if (isDescribing(place) || !(column.values || isKnown)) {
			about[place === id ? "unshift" : "push"](detached(column, kept));
			if (places.length === 0 || place === id) before++;
			continue;
		}
		const sample = places.push(place) - 1;
		const { values } = column;
		for (let feature = 0; feature < kept.length; feature++) {
			const row = kept[feature] ?? 0;
			const value = values ? values[row] ?? 0 : parseNumber(column.text(row).trim());
			matrix[feature * room + sample] = value;
			if (Number.isNaN(value) && !isMissing(column, row)) flaws.bad.set(feature, (flaws.bad.get(feature) ?? /* @__PURE__ */ new Map()).set(sample, column.text(row)));
		}
		flaws.ambiguous ??= column.ambiguous;
		flaws.clash ??= column.clash;
	}
	if (declared && !how.allRows && !how.describing?.size && (declared.features !== sheet.rows || declared.samples !== places.length)) throw new StenoError("Damaged file", `${name} says that it has ${declared.features} features and ${declared.samples} samples, and has ${sheet.rows} and ${places.length}.`, "If it was cut short, get it again. If it was edited, correct the sizes under its first line.");
	if (places.length === 0) return void 0;
	if (kept.length === 0) throw new StenoError("Empty table", `${name} has no features.`, "Check the step that made it.");
	if (kept.length < sheet.rows) reading.notes.push(`skipped ${sheet.rows - kept.length} rows that count no feature of their own. .all-rows keeps them.`);
	if (!ids) about.unshift(textColumn("feature", Array.from(kept, (row) => String(row + 1))));
	if (reading.headerLine === 0) about[0] = {
		...about[0],
		name: "feature"
	};
	const described = newTable(name, kept.length, about, about[0]?.name);
	const written = rowNames(described);
	const own = holdsLineages(about[0], kept.length) ? shortNames(written) : written;
	const extra = sheet.aboutSamples ?? [];
	const all = distinctNames([
		...own,
		"sample",
		...extra.map(([key]) => key || "about")
	], own, reading.notes, "feature");
	const features = own.map((_, feature) => {
		const values = matrix.subarray(feature * room, feature * room + places.length);
		return featureColumn(all[feature] ?? "", values, flaws, feature);
	});
	const samples = sampleNames(sheet, places);
	const sample = textColumn(all[own.length] ?? "", samples);
	const metadata = extra.map((cells, at) => sampleColumn(all[own.length + 1 + at] ?? "", places.map((place) => cells[place] ?? "")));
	return {
		...samplesTable(name, samples, [
			sample,
			...metadata,
			...features
		]),
		turned: {
			about: described,
			rowOf: new Map(features.map((each, row) => [each.name, row])),
			before: Math.max(1, before)
		}
	};
}
function featureColumn(name, values, { bad, ambiguous, clash }, feature) {
	const column = exactColumn(name, values);
	if (ambiguous ?? clash) Object.assign(column, {
		ambiguous,
		clash
	});
	const cells = bad.get(feature);
	if (!cells) return column;
	return {
		...column,
		bad: [...cells.keys()],
		copy: void 0,
		text: (row) => cells.get(row) ?? column.text(row)
	};
}
const samplesTable = (name, samples, columns) => ({
	...newTable(name, samples.length, columns, columns[0]?.name),
	place: (row) => `sample ${samples[row]}`
});
/** Columns that a layout of samples in columns has no place for, apart from what the file itself said of its samples. */
const addedToSamples = (table) => table.columns.filter(({ name, describes }) => name !== table.id && !describes && !table.turned?.rowOf.has(name));
/** The table with its samples in columns again, and with what described its features. */
function turnBack(table) {
	const { turned } = table;
	if (!turned) return table;
	const features = table.columns.filter(({ name }) => turned.rowOf.has(name));
	const rows = features.map(({ name }) => turned.rowOf.get(name) ?? -1);
	const about = turned.about.columns.map((column) => pickCells(column, rows));
	const flawed = [...features.keys()].filter((feature) => features[feature]?.bad?.length);
	const samples = rowNames(table).map((name, sample) => {
		let values;
		return {
			name,
			text: (feature) => features[feature]?.text(sample) ?? "",
			copy: (feature, sink) => features[feature]?.copy?.(sample, sink) ?? false,
			bad: flawed.filter((feature) => features[feature]?.bad?.includes(sample)),
			get values() {
				values ??= Float64Array.from(features, (feature) => feature.values?.[sample] ?? NaN);
				return values;
			}
		};
	});
	return newTable(table.name, features.length, about.toSpliced(turned.before, 0, ...samples), turned.about.id);
}
/** The same, with a header from which the next command reads it as this one did. */
function turnBackMarked(table) {
	const written = turnBack(table);
	const about = new Set(table.turned?.about.columns.map(({ name }) => name));
	const hasMark = markOfHeader(written.columns.map(({ name }) => name)) !== void 0;
	const suffix = ({ name, text }) => {
		if (name === written.id) return hasMark ? "" : CORNER;
		if (!about.has(name) || describesFeatures(name)) return "";
		return rowsWhere(written.rows, (row) => !Number.isNaN(parseNumber(text(row)))).length > 0 ? ABOUT : "";
	};
	const columns = written.columns.map((column) => suffix(column) ? {
		...column,
		name: column.name + suffix(column)
	} : column);
	return {
		...written,
		columns,
		id: columns[0]?.name
	};
}

// src/features/tables/samples/orient.ts
/** Tools name a sample by its file, and people by what is left without the folder and the extension. */
const bare = (name) => name.replace(/^.*[\\/]/, "").replace(/(?:[._]?Aligned\.\w+\.out|[._](?:sorted|sort|dedup))*\.(?:bam|sam|cram)$|_profile$|_Abundance(?:-\w+)?$/i, "");
const shares = (ids, names) => {
	const count = names.filter((name) => ids.has(name) || ids.has(bare(name))).length;
	return count > 0 && count * 2 >= Math.min(ids.size, names.length);
};
const idsOf = (table) => new Set(table.id === void 0 ? [] : rowNames(table));
function inColumns(sheet, options, why, samples) {
	const { reading } = sheet;
	const notes = reading.notes.length;
	const turned = turn(sheet, {
		...options,
		samples,
		describing: new Set(options.text)
	});
	if (!turned) {
		reading.notes.length = notes;
		return;
	}
	let table = options.allRows ? turned : oneRank(turned, options.level, reading.notes);
	const names = rowNames(table);
	const short = names.map(bare);
	if (samples && !names.some((name) => samples.has(name)) && short.some((name) => samples.has(name))) {
		reading.notes.push(`took ${names[0]} for the sample ${short[0]}, and the others likewise.`);
		table = {
			...table,
			columns: table.columns.with(0, textColumn(table.id ?? "", short))
		};
	}
	const about = turned.turned?.about.columns.slice(1).map(({ name }) => name) ?? [];
	const features = table.columns.filter(({ name }) => turned.turned?.rowOf.has(name)).length;
	const apart = about.length > 0 ? ` Not counted: ${some(about, 8)}.` : "";
	const other = options.samples ? "" : " .samples:rows reads it the other way.";
	reading.notes.unshift(`read with samples in columns, ${why}: ${plural(table.rows, "sample")} by ${plural(features, "feature")}.${apart}${other}`);
	return {
		...table,
		reading: {
			...reading,
			samples: "columns"
		}
	};
}
function inRows(sheet, options, isMarked = false) {
	if (isMothur(sheet.names)) return readShared(sheet, options.level);
	let table = tableFrom(sheet, options.id);
	const fixed = sheet.declared?.describing;
	if (isMarked) {
		const describes = (name, at) => fixed === void 0 ? describesFeatures(name) : at < fixed;
		table.columns = table.columns.map((each, at) => describes(each.name, at) ? {
			...each,
			describes: true
		} : each);
	} else if (!options.allRows) table = oneRank(table, options.level, sheet.reading.notes);
	return {
		...table,
		reading: {
			...sheet.reading,
			samples: "rows"
		}
	};
}
function byItsMark(sheet, options, samples) {
	const mark = markOf(sheet);
	if (mark === void 0) return void 0;
	if (options.samples === "rows") return inRows(sheet, options, true);
	const tool = mark !== "" && mark !== "lineages" ? mark : void 0;
	const table = inColumns(sheet, options, tool ? `as ${tool} has them` : mark ? "as its rows are lineages" : "as its first name says", samples);
	if (table && tool) table.reading.tool = tool;
	return table && {
		...table,
		profile: table.profile || mark === "MetaPhlAn"
	};
}
/** Why the other tables of a command, or `+level:`, show that this one has its samples in columns. */
function evidence(sheet, others, { level }) {
	if (isResult(sheet.names) || isMothur(sheet.names) || others.length === 0 && level === void 0) return void 0;
	const first = sheet.cells(0);
	const rows = Array.from({ length: sheet.rows }, (_, row) => first.text(row).trim());
	for (const other of others) {
		const ids = idsOf(other);
		const isAboutFeatures = isTaxonomy(other) || level !== void 0 && !!findColumn(other.columns, level);
		const [inRow, inHeader] = [rows.some((name) => ids.has(name)), shares(ids, sheet.names.slice(1))];
		const isKeyed = !isAboutFeatures && sheet.names.includes(other.id ?? "");
		if (!isAboutFeatures && inHeader && !inRow && !isKeyed) return `as they are the ids of ${other.name}`;
		if (isAboutFeatures && level !== void 0 && !inHeader && shares(ids, rows)) return `as ${other.name} describes its rows`;
		if (isAboutFeatures && inHeader) return void 0;
	}
	if (level === void 0) return void 0;
	const own = sheet.names.find((name, at) => at > 0 && (isRankName(level) && name.toLowerCase() === level.toLowerCase() || describesFeatures(name) && holdsLineages(sheet.cells(at), sheet.rows)));
	return own && `as ${own} classifies its rows`;
}
function hint(table, others) {
	const suggests = featureHint(table);
	const numeric = table.columns.filter(({ values, name }) => values && name !== table.id);
	if (suggests === void 0 || numeric.length < 2 || isResult(table.columns.map(({ name }) => name))) return;
	const rows = rowNames(table);
	if (others.some((other) => !isTaxonomy(other) && shares(idsOf(other), rows))) return;
	table.reading.notes.unshift(`read with one sample a row, though ${suggests} suggests that the rows are features. If so, add .samples:columns; .samples:rows confirms it.`);
}
/** A further table of the same features, as when each file is a group. */
function isSibling(first, other) {
	const about = first.turned?.about;
	if (!about || !idColumn(other)) return false;
	const known = (name) => name === other.id || about.columns.some((each) => each.name === name);
	const rest = other.columns.filter(({ name }) => !known(name));
	return rest.length > 0 && rest.every(({ values, name }) => values && !describesFeatures(name)) && shares(idsOf(about), rowNames(other));
}
/** The tables of a command, each with one sample a row. The first holds the data, and the others may say which way. */
function orient([sheet, ...rest], options) {
	if (!sheet) return [];
	const others = rest.map((each) => byItsMark(each, options) ?? inRows(each, options));
	const metadata = others.filter(({ turned }) => !turned);
	const samples = new Set(metadata.filter((each) => !isTaxonomy(each)).flatMap((each) => [...idsOf(each)]));
	let first = byItsMark(sheet, options, samples);
	if (!first && options.samples !== "rows") {
		const why = options.samples ? "as asked" : options.transposes ? void 0 : evidence(sheet, metadata, options);
		first = why === void 0 ? void 0 : inColumns(sheet, options, why, samples);
		if (!first && options.samples) throw new StenoError("No samples", `${sheet.name} has no column of numbers that could be a sample.`, "Remove .samples:columns. dx: shows how it was read.");
	}
	if (!first) {
		first = inRows(sheet, options);
		if (!options.samples && !options.transposes) hint(first, metadata);
	}
	const main = first;
	const like = (other, at) => other.turned || !isSibling(main, other) ? void 0 : inColumns(rest[at], options, `like ${main.name}`, samples);
	return [main, ...others.map((other, at) => like(other, at) ?? other)];
}

// src/features/tables/study/load.ts
const SEPARATORS = {
	comma: ",",
	semicolon: ";",
	tab: "	",
	"\\t": "	",
	pipe: "|",
	space: " "
};
function readOptions(options) {
	const typed = options.value("sep");
	const separator = typed === void 0 ? void 0 : SEPARATORS[typed] ?? typed;
	if (separator !== void 0 && !/^[\t !#-~]$/.test(separator)) throw notUnderstood("Invalid value", `.sep:${typed}`, "Try one character, or comma, semicolon, tab, pipe or space.");
	const list = (name) => options.has(name) ? options.values(name).flatMap((value) => [value, ...listOf(value)]) : void 0;
	return {
		separator,
		encoding: options.value("encoding"),
		decimal: options.value("decimal"),
		header: options.value("header") === "none" ? 0 : numberOption(options, "header", {
			least: 0,
			whole: true
		}),
		sheet: options.value("sheet"),
		na: list("na"),
		text: list("text"),
		id: options.value("id"),
		allRows: options.has("all-rows"),
		samples: options.value("samples"),
		level: options.values("level")[0],
		transposes: options.modifiers.find(({ sigil }) => sigil === "+")?.name === "transpose"
	};
}
/** Planners call this too, so that a file is refused before the engine has hashed it. */
function checkFile(request, path) {
	refuseForeign(path);
	const size = statSync(request.locate(path), { throwIfNoEntry: false })?.size ?? 0;
	checkLimit(path, size, MAX_TEXT_BYTES, "bytes", SPLIT_IT);
}
const pathsOf = (request, sources) => sources.flatMap((source) => source.kind === "file" ? source.path : request.files(source));
/** A turned table has no use for its file's bytes, which Bun's collector would keep while a figure is drawn. */
function release({ buffer, length }) {
	if (length > 1 << 20 && length === buffer.byteLength && "transfer" in buffer && typeof buffer.transfer === "function") buffer.transfer(0);
}
/** Reads tables, each with one sample a row. `.sep:` and `.header:` describe one file, so they are for the first. */
function readTables(request, paths, options, first = true) {
	const given = readOptions(options);
	for (const path of paths) checkFile(request, path);
	const contents = paths.map((path) => readFileSync(request.locate(path)));
	const sheets = contents.map((content, index) => {
		const own = first && index === 0 ? given : {
			...given,
			separator: void 0,
			header: void 0
		};
		return openSheet(content, paths[index] ?? "", own);
	});
	const tables = orient(sheets, first || given.samples === "rows" ? given : {
		...given,
		samples: void 0
	});
	for (const [index, content] of contents.entries()) if (tables[index]?.turned) release(content);
	return tables;
}
const loadTable = (request, path, options, first = true) => readTables(request, [path], options, first)[0];
/** Refuses a reading flag that none of the tables had a use for. */
function checkReadFlags(tables, options) {
	const all = tables.flatMap(({ columns, turned }) => [...columns, ...turned?.about.columns ?? []]);
	const columns = [...new Map(all.map((column) => [column.name, column])).values()];
	const once = {
		name: tables.map(({ name }) => name).join(", "),
		columns
	};
	const id = options.value("id");
	for (const name of [...options.values("text").flatMap(listOf), ...id && id !== "none" ? [id] : []]) needColumn(once, name);
	if (!tables.some(({ reading }) => reading.format === "xlsx")) refuseUnused(options, ["sheet"], "is for xlsx files");
	if (tables[0]?.reading.format !== "delimited") refuseUnused(options, ["sep"], "is for delimited text");
	if (tables[0]?.reading.format === "parquet") refuseUnused(options, ["header"], "does nothing for Parquet");
	if (tables.every(({ reading }) => reading.format === "parquet")) refuseUnused(options, ["decimal", "encoding"], "does nothing for Parquet");
}
/** Reads the tables that a command will work on, and says what was assumed about each. */
function loadTables(request, sources, options) {
	const [first, ...others] = readTables(request, pathsOf(request, sources), options).map((table) => {
		const [path, { notes }] = [table.name, table.reading];
		for (const note of notes.slice(0, 8)) options.note(`${path}: ${note}`);
		if (notes.length > 8) options.note(`${path}: ${notes.length - 8} more notes, which dx: lists.`);
		if (table.rows === 0) throw new StenoError("Empty table", `${path} has column names and no rows.`, "Check the step or export that made it.");
		return table;
	});
	if (!first) throw new StenoError("File not found", `no file matches ${sources[0]?.path}`, "Check the pattern.");
	checkReadFlags([first, ...others], options);
	return [first, ...others];
}
/** Adds to a result which way its table was read. */
function saying(table, made) {
	const samplesIn = table.turned ? "columns" : "rows";
	const summary = table.turned ? `${made.summary} (samples in columns)` : made.summary;
	return {
		...made,
		summary,
		result: {
			...made.result,
			samplesIn
		}
	};
}

// src/features/tables/study/join.ts
/** `7` and `007` are one id only when one of the files holds it as a number, and so has lost its zeros. */
function keyReader(own, other) {
	if (own.values || !other.values) return (row) => labelAt(own, row);
	return (row) => labelAt(own, row)?.replace(/^0+(?=\d+$)/, "");
}
function joinKeys(left, right, on) {
	if (on !== void 0) {
		const [ours = "", theirs = ours] = findColumn(left.columns, on) ? [on] : on.split("=");
		return [needColumn(left, ours), needColumn(right, theirs)];
	}
	const [leftId, rightId] = [idColumn(left), idColumn(right)];
	const inLeft = !left.turned && rightId && findColumn(left.columns, rightId.name);
	const inRight = leftId && findColumn(right.columns, leftId.name);
	if (inLeft && rightId) return [inLeft, rightId];
	if (leftId && (inRight ?? rightId)) return [leftId, inRight ?? rightId];
	throw new StenoError("No id column", `${(leftId ? right : left).name} has no column that names its rows, so ${right.name} cannot be matched to ${left.name}.`, "Name the column with .id:COLUMN");
}
/** For each row of `left`, the row of `right` with the same key, or -1. */
function matchRows(left, right, [ours, theirs]) {
	const [ourKey, theirKey] = [keyReader(ours, theirs), keyReader(theirs, ours)];
	const places = /* @__PURE__ */ new Map();
	for (let row = 0; row < right.rows; row++) {
		const key = theirKey(row);
		if (key === void 0) continue;
		const earlier = places.get(key);
		if (earlier !== void 0) throw new StenoError("Duplicate id", `${right.name} has ${theirs.name} ${key} on ${right.place(earlier)} and on ${right.place(row)}.`, `Keep one row for each: ch:@${right.name} +dedupe:${theirs.name}`);
		places.set(key, row);
	}
	return Int32Array.from({ length: left.rows }, (_, row) => places.get(ourKey(row)) ?? -1);
}
function joinColumns(left, right, options, on) {
	const keys = joinKeys(left, right, on);
	const [ours, theirs] = keys;
	const matches = matchRows(left, right, keys);
	const unmatched = [...matches.keys()].filter((row) => matches[row] === -1).map((row) => ours.text(row));
	if (unmatched.length === left.rows) {
		const labels = rowsByLabel(theirs, right.rows);
		const turned = left.columns.some(({ name }) => labels.has(name));
		throw new StenoError("No ids in common", `${left.name} has ${some(unmatched, 3)} in ${ours.name}, and ${right.name} has ${some([...labels.keys()], 3)} in ${theirs.name}.`, turned ? `${right.name} describes the columns of ${left.name}. For a taxonomy, add +level:RANK. If samples are in columns, add .samples:columns` : "Make the ids agree, or name their column with .id:COLUMN");
	}
	if (unmatched.length > 0) options.note(`${right.name} has no row for ${some(unmatched)}.`);
	const taken = new Set(left.columns.map(({ name }) => name));
	return {
		columns: right.columns.filter((column) => column !== theirs).map((column) => {
			let { name } = column;
			while (taken.has(name)) name += `_${stem(baseName(right.name))}`;
			taken.add(name);
			return {
				...pickCells(column, matches),
				name
			};
		}),
		matches
	};
}

// src/features/tables/study/level.ts
/** Whether the rows of `other` describe the columns of `table`, as a taxonomy does. */
function describesColumns(table, other) {
	const id = idColumn(other);
	if (!id || id.values && !table.turned) return false;
	const names = new Set(table.columns.filter(({ values }) => values).map(({ name }) => looseName(name)));
	const ids = rowNames(other);
	const matches = ids.filter((name) => names.has(looseName(name))).length;
	if (matches === 0 || matches * 2 < Math.min(names.size, other.rows)) return false;
	const rows = new Set(rowNames(table));
	return !ids.some((name) => rows.has(name));
}
const lineageColumn = ({ columns, rows }) => columns.find((column) => holdsLineages(column, rows));
/** What a table says of its own features: the columns that described them, or else their names. */
function ownTaxonomy({ name, turned }, counted) {
	const names = turned ? [...turned.rowOf.keys()] : counted.map((column) => column.name);
	const id = textColumn("", names);
	return newTable(name, names.length, [...turned?.about.columns ?? [], id], id.name);
}
/** The taxon of each row at this level. From lineages it is the whole path, so that namesakes stay apart. */
function taxaAt(taxonomy, level) {
	const column = findColumn(taxonomy.columns, level) ? void 0 : lineageColumn(taxonomy);
	const rows = [...Array(taxonomy.rows).keys()];
	if (!column) {
		const rank = needColumn(taxonomy, level);
		return [rank.name, rows.map((row) => labelAt(rank, row))];
	}
	const lineages = rows.map((row) => lineageOf(labelAt(column, row) ?? ""));
	const ranks = ranksIn(lineages);
	const rank = findRank(level, ranks);
	if (rank === void 0) {
		const fix = `${didYouMean(level, ranks)}Ranks: ${ranks.join(", ")}`;
		throw new StenoError("Rank not found", `the lineages of ${taxonomy.name} have no ${level}.`, fix);
	}
	return [rank, lineages.map((lineage) => lineage?.find((taxon) => taxon.rank === rank && taxon.name)?.path)];
}
/** Adds up the features of each taxon. Also returns the one of `others` that gave the taxa, if one did. */
function sumToLevel(table, others, level, options) {
	const fitting = others.filter((other) => describesColumns(table, other));
	if (table.level === level && fitting.length === 0) return [table, void 0];
	const counted = new Set(measurements(table, options));
	const candidates = [...fitting, ownTaxonomy(table, [...counted])];
	const taxonomy = candidates.find(({ columns }) => findColumn(columns, level)) ?? candidates.find(lineageColumn) ?? fitting[0];
	if (!taxonomy) throw new StenoError("No taxonomy", `+level:${level} needs a taxonomy column, or a table with one row for each feature of ${table.name}.`, `Add it: @${table.name} @taxonomy.csv +level:${level}`);
	const [rank, taxa] = taxaAt(taxonomy, level);
	const names = rowNames(taxonomy);
	const exact = new Map(names.map((name, row) => [name, row]));
	const loose = new Map(names.map((name, row) => [looseName(name), row]));
	const twice = names.find((name, row) => taxa[row] !== taxa[exact.get(name) ?? row]);
	if (twice !== void 0) throw new StenoError("Duplicate id", `${taxonomy.name} gives ${twice} two values of ${rank}.`, "Keep one.");
	const sums = /* @__PURE__ */ new Map();
	const unassigned = [];
	for (const column of counted) {
		const { values, name } = needNumbers(table, column);
		const label = taxa[exact.get(name) ?? loose.get(looseName(name)) ?? -1];
		if (label === void 0) unassigned.push(name);
		const sum = sums.get(label ?? "Unassigned") ?? new Float64Array(table.rows);
		for (let row = 0; row < table.rows; row++) sum[row] = (sum[row] ?? 0) + (values[row] ?? 0);
		sums.set(label ?? "Unassigned", sum);
	}
	if (unassigned.length > 0) options.note(`No ${rank} for ${some(unassigned)}, which count as Unassigned.`);
	const paths = [...sums.keys()].sort(compareText);
	const short = findColumn(taxonomy.columns, level) ? paths : shortNames(paths);
	const columns = paths.map((path, at) => numberColumn(short[at] ?? path, sums.get(path)));
	const id = table.turned?.about.id ?? "";
	const turned = table.turned && {
		about: newTable(table.name, paths.length, [textColumn(id, paths)], id),
		rowOf: new Map(short.map((name, row) => [name, row])),
		before: 1
	};
	return [{
		...table,
		turned,
		level,
		columns: [...table.columns.filter((column) => !counted.has(column)), ...columns]
	}, fitting.includes(taxonomy) ? taxonomy : void 0];
}

// src/features/tables/study/where.ts
const MAX_DEPTH = 100;
const TOKEN = /\s*(?:"([^"]*)"|'([^']*)'|`([^`]*)`|(<=|>=|===?|!==?|<>|&&?|\|\|?|%in%|[<>=!(),])|([^\s"`<>=!(),&|]+))/y;
const HOW = `Try: .where:"age > 30 and group == 'a'". A name with spaces goes in \`backticks\`.`;
const ORDERS = new Map([
	["<", (order) => order < 0],
	["<=", (order) => order <= 0],
	[">", (order) => order > 0],
	[">=", (order) => order >= 0],
	...[
		"=",
		"==",
		"==="
	].map((sign) => [sign, (order) => order === 0]),
	...[
		"!=",
		"!==",
		"<>"
	].map((sign) => [sign, (order) => order !== 0])
]);
const malformed = (why) => notUnderstood("Malformed condition", why, HOW);
function tokenize(source) {
	const tokens = [];
	const text = source.trim();
	for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
		TOKEN.lastIndex = at;
		const [, double, single, name, sign, word] = TOKEN.exec(text) ?? [];
		const found = double ?? single ?? name ?? sign ?? word;
		if (found === void 0 || word?.startsWith("'")) throw malformed(`a quote is not closed in ${source}`);
		tokens.push({
			text: found,
			kind: word ? "word" : sign ? "sign" : name === void 0 ? "text" : "name"
		});
	}
	return tokens;
}
const not = (test) => (row) => {
	const result = test(row);
	return result === void 0 ? void 0 : !result;
};
/** `or` when one true test decides, `and` when one false test does. */
function combine(tests, decisive) {
	if (tests.length === 1) return tests[0];
	return (row) => {
		let outcome = !decisive;
		for (const test of tests) {
			const result = test(row);
			if (result === decisive) return decisive;
			if (result === void 0) outcome = void 0;
		}
		return outcome;
	};
}
const onText = (column, holds) => (row) => {
	const label = labelAt(column, row);
	return label === void 0 ? void 0 : holds(label, row);
};
function comparison(table, column, sign, token, note) {
	const holds = ORDERS.get(sign);
	const ordered = holds(-1) !== holds(1);
	const number = parseNumber(token.text);
	const named = token.kind === "word" && Number.isNaN(number) && (column.values || table.columns.some(({ name }) => name === token.text));
	const other = token.kind === "name" ? needColumn(table, token.text) : named ? findColumn(table.columns, token.text) : void 0;
	if (!other && token.kind === "word" && token.text === "NA" && !ordered) return (row) => isMissing(column, row) === holds(0);
	if (column.values || ordered && token.kind === "word" && !Number.isNaN(number)) {
		const left = needNumbers(table, column, { infinite: true }).values;
		const right = other && needNumbers(table, other, { infinite: true }).values;
		if (!right && Number.isNaN(number)) throw malformed(`${column.name} holds numbers, and ${token.text} is not one.`);
		return (row) => {
			const [a, b] = [left[row] ?? 0, right ? right[row] ?? 0 : number];
			return Number.isNaN(a) || Number.isNaN(b) ? void 0 : holds(a < b ? -1 : a > b ? 1 : 0);
		};
	}
	if (other) return onText(column, (a, row) => onText(other, (b) => holds(compareText(a, b)))(row));
	const value = token.text.normalize("NFC");
	if (ordered) return onText(column, (label) => holds(compareText(label, value)));
	const labels = rowsByLabel(column, table.rows, 1e3);
	if (labels.size <= 1e3 && !labels.has(value)) note(`${column.name} is never ${value}. ${didYouMean(value, labels.keys())}`.trim());
	return onText(column, (label) => holds(label === value ? 0 : 1));
}
function parse(table, tokens, note) {
	let at = 0;
	const is = (words, ahead = 0) => {
		const token = tokens[at + ahead];
		return (token?.kind === "word" || token?.kind === "sign") && words.includes(token.text.toLowerCase());
	};
	const take = (...words) => is(words) && ++at > 0;
	const expected = (what) => malformed(`expected ${what} ${at < tokens.length ? `at ${tokens[at]?.text}` : "at the end"}.`);
	const operand = (what) => {
		const token = tokens[at];
		if (!token || token.kind === "sign") throw expected(what);
		at++;
		return token;
	};
	const close = (inner) => {
		if (!take(")")) throw expected(")");
		return inner;
	};
	function condition() {
		if (is(["is.na"]) && is(["("], 1)) {
			at += 2;
			const column = close(needColumn(table, operand("a column").text));
			return (row) => isMissing(column, row);
		}
		let name = operand("a column").text;
		while (tokens[at]?.kind === "word" && !is([
			"is",
			"not",
			"in",
			"contains",
			"and",
			"or"
		]) && !findColumn(table.columns, name)) name += ` ${operand("a column").text}`;
		const column = needColumn(table, name);
		if (take("is")) {
			const wanted = !take("not");
			if (!take("missing", "na", "null")) throw expected("missing");
			return (row) => isMissing(column, row) === wanted;
		}
		const negated = take("not");
		let test;
		if (take("contains")) {
			const piece = operand("text").text.normalize("NFC");
			test = onText(column, (label) => label.includes(piece));
		} else if (take("in", "%in%")) {
			take("c");
			if (!take("(")) throw expected("(");
			const tests = [];
			do
				tests.push(comparison(table, column, "==", operand("a value"), note));
			while (take(","));
			test = close(combine(tests, true));
		} else {
			const sign = tokens[at]?.text ?? "";
			if (!take(...ORDERS.keys())) throw expected("a comparison such as > or ==");
			test = comparison(table, column, sign, operand("a value"), note);
		}
		return negated ? not(test) : test;
	}
	function factor(depth) {
		if (depth > MAX_DEPTH) throw malformed(`it nests more than ${MAX_DEPTH} levels.`);
		if (take("not", "!")) return not(factor(depth + 1));
		return take("(") ? close(either(depth + 1)) : condition();
	}
	function series(next, words, decisive) {
		const tests = [next()];
		while (take(...words)) tests.push(next());
		return combine(tests, decisive);
	}
	function either(depth) {
		return series(() => series(() => factor(depth), [
			"and",
			"&",
			"&&"
		], false), [
			"or",
			"|",
			"||"
		], true);
	}
	const test = either(0);
	if (at < tokens.length) throw expected("and, or, or the end");
	return test;
}
/** The rows that meet a condition such as `age > 30 and group in (a, b)`. It is parsed, and never run as code. */
function rowsMeeting(table, condition, note) {
	const test = parse(table, tokenize(condition), note);
	let unknown = 0;
	const rows = rowsWhere(table.rows, (row) => {
		const result = test(row);
		if (result === void 0) unknown++;
		return result === true;
	});
	if (unknown > 0) note(`Left out ${unknown} of ${table.rows} rows, where a missing cell leaves ${condition} undecided.`);
	return rows;
}

// src/features/tables/study/study.ts
function sharesMeasurements(table, other) {
	const names = (of) => of.columns.filter(({ values, name }) => values && name !== of.id).map(({ name }) => looseName(name));
	const [ours, theirs] = [names(table), new Set(names(other))];
	const shared = ours.filter((name) => theirs.has(name)).length;
	return shared > 0 && shared * 2 >= Math.min(ours.length, theirs.size);
}
/** Gives each profile the taxa that only others found. */
function padded(tables) {
	if (!tables.every(({ profile }) => profile)) return tables;
	const taxa = new Set(tables.flatMap(({ columns }) => columns.filter(({ values }) => values).map(({ name }) => name)));
	return tables.map((table) => {
		const own = new Set(table.columns.map(({ name }) => name));
		const absent = [...taxa].filter((name) => !own.has(name));
		return {
			...table,
			columns: [...table.columns, ...absent.map((name) => numberColumn(name, new Float64Array(table.rows)))]
		};
	});
}
function stack(tables, options) {
	const [first] = tables;
	const owner = tables.flatMap((table) => Array.from({ length: table.rows }, (_, row) => ({
		table,
		row
	})));
	const lookups = tables.map(({ columns }) => ({
		exact: new Map(columns.map((column) => [column.name, column])),
		loose: new Map(columns.map((column) => [looseName(column.name), column]))
	}));
	const columns = first.columns.flatMap(({ name, values }) => {
		const found = lookups.map(({ exact, loose }) => exact.get(name) ?? loose.get(looseName(name)));
		const lacking = tables.find((_, index) => !found[index] || values && name !== first.id && !found[index].values);
		if (lacking) {
			if (values) options.note(`Left out ${name}, which ${lacking.name} does not hold as numbers.`);
			return [];
		}
		const parts = found;
		const text = (at) => {
			const { table, row } = owner[at];
			return parts[tables.indexOf(table)]?.text(row) ?? "";
		};
		if (parts.some((part) => !part.values)) return [{
			name,
			text,
			na: parts[0]?.na
		}];
		const all = new Float64Array(owner.length);
		let bad = [];
		let offset = 0;
		for (const part of parts) {
			all.set(part.values, offset);
			bad = bad.concat(part.bad?.map((row) => row + offset) ?? []);
			offset += part.values.length;
		}
		const [unit, ...units] = parts.flatMap((part) => part.unit ?? []);
		const other = units.find((each) => !sameUnit(each, unit ?? ""));
		const clash = parts.find((part) => part.clash)?.clash ?? (other && `${unit} and ${other}`);
		const ambiguous = parts.find((part) => part.ambiguous)?.ambiguous;
		return [{
			name,
			text,
			values: all,
			bad,
			ambiguous,
			clash,
			describes: parts[0]?.describes
		}];
	});
	const short = tables.map(({ name }) => stem(baseName(name)));
	const labels = new Set(short).size === short.length ? short : tables.map(({ name }) => name);
	if (new Set(labels).size < labels.length) throw new StenoError("Same table", `${first.name} is named twice.`, "Name two different tables.");
	let files = "file";
	while (findColumn(columns, files)) files += "2";
	const source = owner.map(({ table }) => labels[tables.indexOf(table)] ?? "");
	const place = (at) => `${owner[at]?.table.place(owner[at].row)} of ${owner[at]?.table.name}`;
	const name = tables.map((table) => table.name).join(" + ");
	return [{
		...first,
		name,
		rows: owner.length,
		columns: [...columns, textColumn(files, source)],
		place
	}, files];
}
/** `.subset:` takes a condition, or a value that only one column holds. */
function subset(table, typed, options) {
	const pair = /^([^<>=!:]+):([^<>=!]+)$/.exec(typed);
	let rows;
	if (pair) rows = rowsMeeting(table, `\`${pair[1]}\` == "${pair[2]}"`, options.note);
	else if (!/[<>=!(]|\s(?:is|contains)\s/.test(typed)) {
		const holders = table.columns.filter((column) => !column.values && rowsByLabel(column, table.rows).has(typed));
		const [holder] = holders;
		if (!holder || holders.length > 1) {
			const what = holder ? `${typed} is in ${holders.map(({ name }) => name).join(" and ")}.` : `no column holds ${typed}.`;
			throw new StenoError("Unclear subset", what, `Name the column: .subset:${holder?.name ?? "COLUMN"}=${typed}`);
		}
		rows = rowsByLabel(holder, table.rows).get(typed);
	}
	rows ??= rowsMeeting(table, typed, options.note);
	if (rows.length === 0) throw new StenoError("No rows", `no row meets .subset:${typed}`, "dx: lists the values.");
	return pickRows(table, rows);
}
function loadStudy(request, { sources, options }) {
	const [first, ...rest] = loadTables(request, sources, options);
	let table = first;
	let others = rest;
	let files;
	const grouping = options.value("by") ?? options.value("color");
	const isSibling = (other) => !!first.turned && !!other.turned || sharesMeasurements(first, other) && (!options.has("groups") || listOf(options.value("groups") ?? "").includes(stem(baseName(other.name)))) && (grouping === void 0 || grouping === "file" || !options.has("by") && !!findColumn(first.columns, grouping));
	const siblings = others.filter(isSibling);
	if (siblings.length > 0) {
		[table, files] = stack(padded([first, ...siblings]), options);
		others = others.filter((other) => !siblings.includes(other));
	}
	const level = options.value("level");
	if (level !== void 0) {
		const [summed, taxonomy] = sumToLevel(table, others, level, options);
		table = summed;
		others = others.filter((other) => other !== taxonomy);
	}
	let own = table.columns.length;
	for (const other of others) {
		if (level === void 0 && describesColumns(table, other)) {
			const fix = `To sum by one of its columns, add +level:${other.columns.filter(({ name }) => name !== other.id).map(({ name }) => name).at(-1)}. If samples are in columns, add .samples:columns`;
			throw new StenoError("No ids in common", `${other.name} describes the columns of ${table.name}, not its rows.`, fix);
		}
		table = {
			...table,
			columns: [...table.columns, ...joinColumns(table, other, options).columns]
		};
	}
	for (const condition of options.values("subset")) table = subset(table, condition, options);
	const samples = table.turned ? [...rowNames(table), ...table.turned.about.columns.map(({ name }) => name)] : [];
	const isSamples = (list) => listOf(list).every((name) => samples.includes(name));
	const gone = new Set(options.excluded.filter(isSamples).flatMap(listOf));
	if (gone.size > 0) table = pickRows(table, rowsWhere(table.rows, (row) => !gone.has(samples[row] ?? "")));
	const excluded = new Set(options.excluded.flatMap((list) => isSamples(list) ? [] : needColumns(table, list)));
	own -= table.columns.slice(0, own).filter((column) => excluded.has(column)).length;
	return {
		table: {
			...table,
			columns: table.columns.filter((column) => !excluded.has(column))
		},
		own,
		files,
		options
	};
}
/** The columns to analyse, without those that play another part. */
function featuresOf({ table, own, options }, ...apart) {
	return features(options.has("col") ? table : {
		...table,
		columns: table.columns.slice(0, own)
	}, options, apart);
}
/** The column that a flag names, if the flag was given. */
function columnOf({ table, options }, flag) {
	const name = options.value(flag);
	return name === void 0 ? void 0 : needColumn(table, name);
}
/** Keeps the rows where each of these columns has a number, and says how many went. */
function completeRows(study, columns) {
	const { table, options } = study;
	const gaps = new Uint8Array(table.rows);
	const gappy = columns.filter(({ values }) => values.includes(NaN));
	for (const { values } of gappy) for (let row = 0; row < table.rows; row++) if (Number.isNaN(values[row])) gaps[row] = 1;
	if (gappy.length === 0) return [study, [...columns]];
	const rows = [...gaps.keys()].filter((row) => !gaps[row]);
	const more = gappy.length > 1 ? ` and ${gappy.length - 1} more columns` : "";
	options.note(`Left out ${table.rows - rows.length} of ${table.rows} rows, for missing values in ${gappy[0]?.name}${more}.`);
	if (rows.length === 0) throw new StenoError("No rows", "every row has a missing value.", "Leave out the emptiest columns with -COLUMN.");
	return [{
		...study,
		table: pickRows(table, rows)
	}, columns.map((column) => pickCells(column, rows))];
}

export {
	addedToSamples,
	asShared,
	checkFile,
	checkReadFlags,
	columnOf,
	completeRows,
	describesColumns,
	describesFeatures,
	featureHint,
	featuresOf,
	holdsLineages,
	isResult,
	joinColumns,
	listOf,
	loadStudy,
	loadTable,
	loadTables,
	numberOption,
	optionsOf,
	pathsOf,
	readTables,
	refuseUnused,
	rowsMeeting,
	saying,
	seedOption,
	sumToLevel,
	turn,
	turnBack,
	turnBackMarked,
	unknownMethod,
	writtenName
};
