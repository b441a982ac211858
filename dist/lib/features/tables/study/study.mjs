import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
import { StenoError, baseName, didYouMean, inline, notUnderstood, plural, quote, some, stem } from "../../../start.mjs";
import { DATE_ORDERS, DAY, dayOf, distinctNames, hasOffset, hasShortYear, isoText, needsOrder, openSheet, ordersOf, parseClock, parseDate, refuseForeign, respelled, sameUnit, sheetOf, tableFrom } from "../files/read.mjs";
import {
	cellInMessage,
	compareText,
	exactColumn,
	features,
	findColumn,
	idColumn,
	isDistinct,
	isIdName,
	isMissing,
	isMissingText,
	isWhole,
	labelAt,
	labelsOf,
	looseName,
	measurements,
	needColumn,
	needColumns,
	needNumbers,
	newTable,
	numberColumn,
	pickCells,
	pickRows,
	rowNames,
	rowTotals,
	rowsByLabel,
	rowsWhere,
	sampleLabels,
	textColumn
} from "../model/columns.mjs";
import { numberWithin, parseNumber } from "../model/number.mjs";
import { exp, hasPValues, ln } from "../model/result-columns.mjs";
const { readFileSync, statSync } = require("node:fs");
import { MAX_TEXT_BYTES, SPLIT_IT, checkLimit, checkShape } from "../model/limits.mjs";
import { sum } from "../math/moments.mjs";

// src/features/tables/model/date-columns.ts
const isDate = (label) => ordersOf(label).length > 0;
const mostly = (labels, test) => labels.length > 0 && labels.filter(test).length * 2 >= labels.length;
/** A column holds dates when at least half of its cells do. */
const holdsDates = (column, rows) => !column.values && mostly(sampleLabels(column, rows), isDate);
/** The orders that fit every date among the labels. None when the dates contradict each other. */
function ordersFitting(labels) {
	let fitting = DATE_ORDERS;
	for (const label of labels) {
		const own = needsOrder(label) ? ordersOf(label) : [];
		if (own.length > 0) fitting = fitting.filter((order) => own.includes(order));
	}
	return fitting;
}
/** The orders in which these labels of a column may be meant: one, unless nothing tells the day from the month. */
function possibleOrders(column, labels) {
	if (!labels.some(needsOrder)) return ["ymd"];
	const orders = column.dateOrders?.() ?? ordersFitting(labels);
	if (orders.length > 0) return orders;
	const examples = DATE_ORDERS.flatMap((order) => labels.find((label) => ordersOf(label).join() === order) ?? []);
	throw new StenoError("Mixed dates", `${column.name} has the day first in some dates and not in others${examples.length > 1 ? `: ${examples.join(" and ")}` : ""}.`, "Write them all one way, such as 2024-01-31.");
}
function ambiguousDates(column, labels, orders) {
	const readings = (label) => [...new Set(orders.flatMap((order) => respelled(label, order) ?? []))];
	const example = labels.find((label) => readings(label).length > 1) ?? "";
	return new StenoError("Ambiguous date", `${example} in column ${column.name} may be ${readings(example).join(" or ")}, and the result depends on which.`, `Name the order of day, month and year: ${orders.map((order) => `.dates:${order}`).join(" or ")}`);
}
function notADate(table, column, row, why = "") {
	const cell = cellInMessage(column.text(row).trim());
	return new StenoError("Not a date", `${table.name}, ${table.place(row)}: column ${column.name} holds "${cell}"${why}.`, `Correct the cell. .na:${quote(cell)} counts it as missing, which leaves it out of the result.`);
}
/** Each row's milliseconds from 1970, and NaN for a gap. Any other cell stops the command. */
function timesIn(table, column, parse) {
	const times = new Float64Array(table.rows);
	let [last, time] = [void 0, NaN];
	for (let row = 0; row < table.rows; row++) {
		const label = labelAt(column, row);
		if (label !== last) [last, time] = [label, label === void 0 ? NaN : parse(label)];
		if (label !== void 0 && Number.isNaN(time)) throw notADate(table, column, row);
		times[row] = time;
	}
	return times;
}
/** Says what the spelling of the dates left to be assumed. */
function noteDates(column, labels, order, note) {
	if (labels.find((label) => hasShortYear(label) && respelled(label, order))) note(`${column.name} has years of two digits, which are taken for 1969 to 2068.`);
	if (labels.some(hasOffset)) note(`${column.name} has time zones, so its dates and hours are those of UTC.`);
}
/** The milliseconds from 1970 of a column of dates, for an axis. Undefined when the column holds something else. */
function datesOf(table, column, note) {
	if (!holdsDates(column, table.rows)) return void 0;
	const labels = labelsOf(column, table.rows);
	const orders = possibleOrders(column, labels);
	const [order = "ymd"] = orders;
	const differs = (label) => orders.some((each) => respelled(label, each) !== respelled(label, order));
	if (orders.length > 1 && labels.some(differs)) throw ambiguousDates(column, labels, orders);
	noteDates(column, labels, order, note);
	return timesIn(table, column, (label) => parseDate(label, order));
}
function rewritten(column, spelling) {
	const text = (row) => spelling(labelAt(column, row) ?? "", row) ?? column.text(row);
	return {
		name: column.name,
		na: column.na,
		describes: column.describes,
		dateOrders: column.dateOrders,
		text
	};
}
const asIsoDates = (column, order) => rewritten(column, (label) => respelled(label, order));
/** The column with one spelling for each date, so that `1/5/22` and `01/05/2022` are one group. */
function oneSpelling(column, rows) {
	if (!holdsDates(column, rows)) return column;
	const labels = labelsOf(column, rows);
	const orders = possibleOrders(column, labels);
	const firsts = /* @__PURE__ */ new Map();
	const spellings = /* @__PURE__ */ new Map();
	for (const label of labels) {
		const key = orders.map((order) => respelled(label, order) ?? label).join();
		const first = firsts.get(key);
		if (first === void 0) firsts.set(key, label);
		else spellings.set(label, first);
	}
	return spellings.size === 0 ? column : rewritten(column, (label) => spellings.get(label));
}
/**
* Lets each column of a file ask for its order of day and month, which rows that are filtered out or another column
* may be the only ones to show. It is worked out when first needed.
*/
function withDateOrders(table) {
	const known = /* @__PURE__ */ new Map();
	const own = (column) => {
		if (!known.has(column)) known.set(column, holdsDates(column, table.rows) ? ordersFitting(labelsOf(column, table.rows)) : DATE_ORDERS);
		return known.get(column) ?? DATE_ORDERS;
	};
	const ordersFor = (column) => {
		if (own(column).length < 2) return own(column);
		const shared = own(column).filter((order) => table.columns.every((other) => own(other).includes(order)));
		return shared.length > 0 ? shared : own(column);
	};
	const columns = table.columns.map((column) => column.values ? column : {
		...column,
		dateOrders: () => ordersFor(column)
	});
	return {
		...table,
		columns
	};
}
/** `.dates:` turns the dates that it settles into ISO 8601, so that no later command has to be told. */
function settleDates(table, column, order, notes) {
	if (column.values || !mostly(sampleLabels(column, table.rows), (label) => needsOrder(label) || isDate(label))) return column;
	const labels = labelsOf(column, table.rows).filter(needsOrder);
	if (labels.length === 0) return column;
	const wrong = labels.find((label) => Number.isNaN(parseDate(label, order)));
	if (wrong !== void 0) {
		let row = 0;
		while (labelAt(column, row) !== wrong) row++;
		throw notADate(table, column, row, `, which is no date under .dates:${order}`);
	}
	noteDates(column, labels, order, (text) => notes.push(text));
	return asIsoDates(column, order);
}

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

// src/features/tables/model/order.ts
const MONTH_AND_DIGIT = /^(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|q[1-4])[a-z]*\W+\d/i;
/** Text that people would order by what it stands for: `12 kg`, `<5`, `5 mars 2022`, `Jan-22`, `Q1 2020`. */
const looksOrdered = (label) => /^[<>\u2264\u2265~+\-\u2212.\p{Sc} ]*\d/u.test(label) || MONTH_AND_DIGIT.test(label) || /^\p{L}+,? \d.*\d{4}/u.test(label);
/** Whether the order of the text is that of its meaning, as with `2019Q4` and `2020Q1`, or `007` and `012`. */
function sortsAsText(labels) {
	const shape = (label) => label.replace(/\d/g, "0");
	const first = shape(labels[0] ?? "");
	return /^0+$|^0000\D(?!.*:.*[+ap-])/i.test(first) && labels.every((label) => shape(label) === first);
}
/** The labels that have a value in the order of that, and then the others. */
function byValue$1(labels, measure) {
	const last = (value) => Number(Number.isNaN(value));
	return labels.map((label) => ({
		label,
		value: measure(label)
	})).sort((a, b) => a.value - b.value || last(a.value) - last(b.value) || compareText(a.label, b.label)).map(({ label }) => label);
}
/** Undefined unless at least half of the labels are dates, or are times of day. */
function byTime(column, labels) {
	const most = (test) => labels.filter((label) => /\d/.test(label) && test(label)).length * 2 >= labels.length;
	if (most((label) => !Number.isNaN(parseClock(label)))) return byValue$1(labels, parseClock);
	if (!most((label) => ordersOf(label).length > 0)) return void 0;
	const orders = possibleOrders(column, labels);
	const [sorted = [], ...others] = orders.map((order) => byValue$1(labels, (label) => parseDate(label, order)));
	if (others.some((other) => other.some((label, at) => label !== sorted[at]))) throw ambiguousDates(column, labels, orders);
	return sorted;
}
/** The order of groups: numbers and dates by value, and text as R orders the levels of a factor. */
function sortLabels(column, labels) {
	const all = [...labels];
	if (column.values) return all.sort((a, b) => Number(a) - Number(b) || compareText(a, b));
	return (sortsAsText(all) ? void 0 : byTime(column, all)) ?? all.sort(compareText);
}
/** The order of rows by a column of text. Numbers in it go by value, and what only looks like one is pointed out. */
function sortCells(column, labels, note) {
	if (sortsAsText(labels) || !labels.some(looksOrdered)) return sortLabels(column, labels);
	const timed = byTime(column, labels);
	const isPlaced = (label) => timed ? ordersOf(label).length > 0 || !Number.isNaN(parseClock(label)) : !Number.isNaN(parseNumber(label));
	const odd = labels.find((label) => !isPlaced(label) && (timed || looksOrdered(label)));
	if (odd !== void 0) {
		const after = labels.some(isPlaced) ? `, after the ${timed ? "dates" : "numbers"}` : "";
		note(`Cells of ${column.name} such as "${odd}" are no number or date that steno knows, and were sorted as text${after}.`);
	}
	return timed ?? byValue$1(labels, parseNumber);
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

// src/features/tables/samples/counts.ts
/** What is recorded about a sample, with or without a unit or a word before it: `pH`, `depth_m`, `Sampling year`. */
const METADATA = /^(?:(?:sampl(?:e|ing)|collection|soil|water|air|host|body|read|seq|sequencing|grand|row) )?(?:year|yr|month|week|day|date|hour|time|timepoint|age|sex|ph|depth|lat|latitude|lon|long|longitude|elevation|altitude|temp|temperature|salinity|moisture|weight|height|bmi|dose|rep|replicate|batch|block|plot|site|station|transect|run|lane|plate|visit|group|treatment|total|sum|richness|library size|lib size)(?: (?:no|nr|num|number|reads|counts?|[ck]?m|kg|g|c|f|h|d|days|years|yrs|months|ppt|psu))?$/;
const isMetadata = ({ name }) => METADATA.test(name.toLowerCase().replace(/[^a-z\d]+/g, " ").trim());
/** Counts that belong to no named feature. */
const isRemainder = ({ name }) => /^(?:un(?:assigned|classified|known|identified)|other)/i.test(name);
/** Among columns named by lineage, as QIIME 2's bar plot exports them, the other numbers describe the samples. */
function besideLineages(table, notes) {
	const numeric = table.columns.filter(({ values, name }) => values && name !== table.id);
	const isLineage = ({ name }) => /__|[;|]/.test(name);
	if (numeric.filter((column) => isLineage(column) && lineageOf(column.name)).length < 2) return table;
	const others = new Set(numeric.filter((column) => !isLineage(column) && !isRemainder(column)));
	if (others.size === 0) return table;
	const names = [...others].map(({ name }) => name);
	notes.push(`took ${some(names, 20)} for metadata beside the lineages, which is analysed only when named.`);
	return {
		...table,
		columns: table.columns.map((each) => others.has(each) ? {
			...each,
			describes: true
		} : each)
	};
}
/** The measurements, less those that are named as facts about a sample. */
function countable(table, options, apart = []) {
	const all = measurements(table, options, apart);
	const named = table.turned ? [] : all.filter(isMetadata);
	if (named.length === 0 || all.length - named.length < 2) return all;
	const names = named.map(({ name }) => name);
	options.note(`${table.name}: left out ${some(names, 20)}, which by name cannot be counts. .col: chooses what to count.`);
	return all.filter((column) => !named.includes(column));
}
const MOST_UNLIKE = 10;
/** The few columns that fail a test which at least three, and three quarters of all, pass. */
function exceptions(columns, passes) {
	const failing = columns.filter((column) => !passes(column));
	return failing.length <= MOST_UNLIKE && failing.length * 4 <= columns.length ? failing : [];
}
/** Columns that are unlike the rest, and how. */
function unlike({ rows }, columns) {
	const pattern = ({ name }) => name.replace(/\d+/g, "0");
	const middle = columns[columns.length >> 1];
	const totals = rowTotals(columns, rows);
	const isYears = ({ values }) => values.every((value) => Number.isInteger(value) && value >= 1900 && value <= 2100);
	const isSerial = ({ values }) => rows > 4 && values.every((value, row) => value === row + 1);
	const isTotal = ({ values }) => columns.length > 2 && values.some(Boolean) && values.every((value, row) => Math.abs(value * 2 - (totals[row] ?? 0)) <= value * 1e-9);
	return [
		[exceptions(columns, (each) => pattern(each) === pattern(middle) || isRemainder(each)), `is not named like ${middle.name}`],
		[columns.filter(({ name }) => describesFeatures(name)), "is named as if the rows were features and not samples"],
		[rows > 2 ? columns.filter(isTotal) : [], "is the sum of the others"],
		[rows > 2 && !columns.every(isYears) ? columns.filter(isYears) : [], "holds what look like years"],
		[columns.length > 1 ? columns.filter(isSerial) : [], "numbers the rows"],
		[exceptions(columns.filter(({ values }) => values.some(Boolean)), isWhole), "has fractions, and the others are whole"]
	].find(([odd]) => odd.length > 0);
}
/** The columns of a command that adds them up as counts. Unless `.col:` names them, it checks and says which. */
function counts(table, options, apart = []) {
	const columns = options.has("col") || table.turned ? [] : countable(table, options, apart).map((each) => needNumbers(table, each));
	const [first, last] = [columns[0]?.name, columns.at(-1)?.name];
	if (first === void 0) return features(table, options, apart);
	const [odd, how] = unlike(table, columns) ?? [];
	if (odd) {
		const names = odd.map(({ name }) => name);
		const more = names.length > 1 ? ` So may ${some(names.slice(1), MOST_UNLIKE)}.` : "";
		const all = columns.length > 6 ? `${first}..${last}` : columns.map(({ name }) => name).join(",");
		throw new StenoError("Unlike the counts", `${names[0]} in ${table.name} ${how}, so it may be something other than a count.${more}`, `To count without, add .text:${quote(names.join(","))}. To count it too, name the columns: .col:${quote(all)}`);
	}
	const listed = columns.length > 4 ? `${first} to ${last}` : columns.map(({ name }) => name).join(", ");
	options.note(`Counted ${plural(columns.length, "column")}: ${listed}.`);
	return columns;
}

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
function sampleNames$1({ names, name, reading }, places) {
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
	const samples = sampleNames$1(sheet, places);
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
	} else {
		table = besideLineages(table, sheet.reading.notes);
		if (!options.allRows) table = oneRank(table, options.level, sheet.reading.notes);
	}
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

// src/features/tables/samples/profiles.ts
const FORMATS = [
	{
		tool: "Salmon",
		columns: [
			"Name",
			"NumReads",
			"EffectiveLength"
		]
	},
	{
		tool: "kallisto",
		columns: [
			"target_id",
			"est_counts",
			"eff_length"
		]
	},
	{
		tool: "RSEM",
		columns: [
			"transcript_id",
			"expected_count",
			"IsoPct"
		]
	},
	{
		tool: "RSEM",
		columns: [
			"gene_id",
			"expected_count",
			"effective_length"
		]
	},
	{
		tool: "STAR",
		columns: [
			"gene",
			"unstranded",
			"forward",
			"reverse"
		]
	},
	{
		tool: "Bracken",
		columns: [
			"name",
			"new_est_reads",
			"kraken_assigned_reads"
		],
		sparse: true
	}
];
const placeIn = ({ names }, name) => names.findIndex((each) => looseName(each) === looseName(name));
function formatOf(sheet, counts) {
	const known = (sheet.names.length > 50 ? [] : FORMATS).find(({ columns }) => columns.every((name) => placeIn(sheet, name) >= 0));
	if (known || counts === void 0 || placeIn(sheet, counts) < 0) return known;
	return {
		tool: ".counts:",
		columns: [sheet.names[0] ?? "", counts],
		sparse: true
	};
}
const TOOLS_NAME = /(?:^|[._-]+)(?:quant(?:\.genes)?|abundance|bracken|genes|isoforms)$|[._-]*ReadsPerGene\.out$/i;
/** Each file by its name, or by its folder where the tool calls every file the same. */
function sampleNames(paths) {
	const pieces = paths.map((path) => stem(path).split("/").reverse());
	for (let depth = 0; pieces.every(({ length }) => depth < length); depth++) {
		const names = pieces.map((each) => (depth === 0 ? each[0]?.replace(TOOLS_NAME, "") : each[depth]) ?? "");
		if (!names.includes("") && new Set(names).size === names.length) return names;
	}
	if (new Set(paths).size < paths.length) throw new StenoError("Same table", `one of ${some(paths)} is named twice.`, "Name each file once.");
	return new Set(paths.map(stem)).size === paths.length ? paths.map(stem) : [...paths];
}
function combined(sheets, { tool, columns, sparse }, asked) {
	const [first] = sheets;
	const rowOf = /* @__PURE__ */ new Map();
	const ids = [];
	const parts = sheets.map((sheet) => {
		if (sheet.rows === 0) throw new StenoError("Empty table", `${sheet.name} has column names and no rows.`, "Check the step that made it.");
		const all = sheet.names.map((name) => textColumn(name, []));
		const place = all.indexOf(needColumn({
			name: sheet.name,
			columns: all
		}, asked ?? columns[1]));
		const counts = needNumbers({
			...sheet,
			columns: [],
			id: void 0
		}, sheet.column(place));
		const names = sheet.cells(Math.max(0, placeIn(sheet, columns[0])));
		const seen = /* @__PURE__ */ new Set();
		return {
			sheet,
			counts,
			rows: Array.from({ length: sheet.rows }, (_, row) => {
				let key = names.text(row).trim();
				while (seen.has(key)) key += "\0";
				seen.add(key);
				if (!rowOf.has(key)) rowOf.set(key, ids.push(names.text(row).trim()) - 1);
				return rowOf.get(key) ?? 0;
			})
		};
	});
	const partial = parts.find(({ rows }) => rows.length < ids.length);
	if (partial && !sparse) throw new StenoError("Different features", `${partial.sheet.name} has ${partial.rows.length} of the ${ids.length} features of these files.`, `Run ${tool} on each sample with the same index.`);
	const names = sampleNames(sheets.map(({ name }) => name));
	const samples = parts.map(({ counts, rows }, at) => {
		const values = new Float64Array(ids.length);
		for (const [from, to] of rows.entries()) values[to] = counts.values[from] ?? 0;
		return exactColumn(names[at] ?? "", values);
	});
	const notes = [
		`each file is one sample, with the counts of ${parts[0]?.counts.name}.${asked ? "" : " .counts:COLUMN takes another column."}`,
		...partial ? ["a feature that a file does not list counts as zero there."] : [],
		...sheets.flatMap(({ name, reading }, at) => reading.notes.map((note) => at === 0 ? note : `in ${name}, ${note}`))
	];
	const table = newTable(first.name, ids.length, [textColumn(columns[0], ids), ...samples], columns[0]);
	const declared = {
		describing: 1,
		features: ids.length,
		samples: samples.length
	};
	return {
		...sheetOf(table, {
			...first.reading,
			headerLine: 1,
			notes
		}),
		tool,
		declared
	};
}
/** Makes one sheet, with a column a sample, of the files that hold one sample each. It comes first. */
function joinProfiles(sheets, { counts, bySample }) {
	const [first, ...rest] = sheets;
	const format = first && formatOf(first, counts);
	if (first && !format && counts !== void 0) needColumn({
		name: first.name,
		columns: first.names.map((name) => textColumn(name, []))
	}, counts);
	if (!first || !format) return sheets;
	const alike = rest.filter((sheet) => formatOf(sheet, counts)?.tool === format.tool);
	if (alike.length === 0 && !bySample && counts === void 0) return sheets;
	return [combined([first, ...alike], format, counts), ...rest.filter((sheet) => !alike.includes(sheet))];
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
		marks: list("marks"),
		skip: numberOption(options, "skip", {
			least: 0,
			whole: true
		}),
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
const SAMPLE_FORMS = [
	"alpha",
	"beta",
	"permanova",
	"pcoa",
	"barplot"
];
const SAMPLE_MODIFIERS = [
	"qc",
	"rarefy",
	"min-count",
	"prevalence",
	"min-depth",
	"samples"
];
/** Whether the command adds up the counts of a sample, and does not name columns of its own. */
function isBySample({ command }, options) {
	return (["normalize", "method"].flatMap(options.values).some((each) => [
		"tss",
		"cpm",
		"clr"
	].includes(each)) || SAMPLE_FORMS.includes(command.target ?? "") || SAMPLE_MODIFIERS.some(options.has)) && ![
		"col",
		"x",
		"y"
	].some(options.has);
}
function withDates(tables, options) {
	const order = DATE_ORDERS.find((each) => each === options.value("dates"));
	if (order === void 0) return tables.map(withDateOrders);
	const settled = tables.map((table) => ({
		...table,
		columns: table.columns.map((column) => settleDates(table, column, order, table.reading.notes))
	}));
	if (settled.every(({ columns }, at) => columns.every((column, place) => column === tables[at]?.columns[place]))) refuseUnused(options, ["dates"], "is for dates such as 1/5/22, and no column holds those");
	return settled;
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
			header: void 0,
			skip: void 0
		};
		return openSheet(content, paths[index] ?? "", own);
	});
	const profiling = {
		counts: first ? options.value("counts") : void 0,
		bySample: isBySample(request, options)
	};
	if (given.samples === "rows") refuseUnused(options, ["counts"], "does not go with .samples:rows");
	const joined = given.samples === "rows" ? sheets : joinProfiles(sheets, profiling);
	const tables = orient(joined, first || given.samples === "rows" ? given : {
		...given,
		samples: void 0
	});
	for (const [index, content] of contents.entries()) if (tables[joined.indexOf(sheets[index])]?.turned) release(content);
	return withDates(tables, options);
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
	if (tables[0]?.reading.format === "parquet") refuseUnused(options, ["header", "skip"], "does nothing for Parquet");
	if (tables.every(({ reading }) => reading.format === "parquet")) refuseUnused(options, [
		"decimal",
		"encoding",
		"marks"
	], "does nothing for Parquet");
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

// src/features/tables/math/power.ts
const LN2 = [Math.LN2, 23190468138462996e-33];
/** Cuts a number into two halves whose products are exact (Dekker). */
const SPLITTER = 0x8000001;
function add(x, y) {
	const a = x[0];
	const b = y[0];
	const sum = a + b;
	const part = sum - a;
	const low = a - (sum - part) + (b - part) + x[1] + y[1];
	return [sum + low, low - (sum + low - sum)];
}
function times(x, y) {
	const a = x[0];
	const b = y[0];
	const product = a * b;
	const a1 = SPLITTER * a - (SPLITTER * a - a);
	const b1 = SPLITTER * b - (SPLITTER * b - b);
	const low = a1 * b1 - product + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1) + (a * y[1] + x[1] * b);
	return [product + low, low - (product + low - product)];
}
function over(a, b) {
	const first = a[0] / b[0];
	return add([first, 0], [add(a, times(b, [-first, 0]))[0] / b[0], 0]);
}
const inverse = (value) => over([1, 0], [value, 0]);
const factorial = (count) => count < 2 ? 1 : count * factorial(count - 1);
const ATANH = Array.from({ length: 15 }, (_, term) => inverse(2 * term + 1));
const EXP = Array.from({ length: 19 }, (_, term) => inverse(factorial(term)));
/** The terms after these are so small that plain numbers are exact enough. */
const WIDE_TERMS = 5;
function series(terms, x) {
	let tail = 0;
	for (let at = terms.length - 1; at >= WIDE_TERMS; at--) tail = tail * x[0] + terms[at][0];
	let sum = [tail, 0];
	for (let at = 4; at >= 0; at--) sum = add(times(sum, x), terms[at]);
	return sum;
}
const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
function twoTo(exponent) {
	bits.setFloat64(0, 0);
	bits.setUint16(0, exponent + 1023 << 4);
	return bits.getFloat64(0);
}
/** In two steps, since the power of two may itself be out of range. */
const scaled = (value, exponent) => value * twoTo(exponent >> 1) * twoTo(exponent - (exponent >> 1));
function wideLn(value) {
	if (value < 1e-300) return add(wideLn(scaled(value, 128)), times(LN2, [-128, 0]));
	bits.setFloat64(0, value * Math.SQRT1_2);
	const exponent = (bits.getUint16(0) >> 4) - 1022;
	const rest = scaled(value, -exponent);
	const ratio = over([rest - 1, 0], add([rest, 0], [1, 0]));
	return add(times(LN2, [exponent, 0]), times(add(ratio, ratio), series(ATANH, times(ratio, ratio))));
}
/**
* `base ** exponent` in plain arithmetic, since Node, Bun and Deno each give another last bit. It is worked out to more
* digits than are kept, so `8^(1/3)` is 2, as in R.
*/
function power(base, exponent) {
	if (base === 1) return 1;
	if (exponent === 2) return base * base;
	if (base === 0 || exponent === 0 || !Number.isFinite(base) || !Number.isFinite(exponent)) return base ** exponent;
	if (base < 0) return Number.isInteger(exponent) ? (exponent % 2 ? -1 : 1) * power(-base, exponent) : NaN;
	if (exponent === .5) return Math.sqrt(base);
	const logarithm = wideLn(base);
	const twos = Math.round(logarithm[0] * exponent / Math.LN2);
	if (Math.abs(twos) > 1100) return twos > 0 ? Number.POSITIVE_INFINITY : 0;
	return scaled(series(EXP, add(times(logarithm, [exponent, 0]), times(LN2, [-twos, 0])))[0], twos);
}

// src/features/tables/expressions/values.ts
const HOW = `Try: +filter:"age > 30 and group == 'a'" or +derive:"ratio = log2(a / b)". A name with spaces goes in \`backticks\`.`;
const malformed = (why) => notUnderstood("Malformed condition", why, HOW);
const isGap = (value) => value.kind === "written" && !value.quoted && value.shown === "NA";
const TRUTHS = /* @__PURE__ */ new Map([["true", 1], ["false", 0]]);
const NOUNS = {
	number: "a number",
	truth: "a test",
	date: "a date",
	time: "a time of day",
	text: "text"
};
const wrongKind = (value, kind, wanted) => malformed(`${value.shown} is ${NOUNS[kind]}, where ${NOUNS[wanted]} is needed.`);
const isClock = (label) => !Number.isNaN(parseClock(label));
/** What a value is when nothing beside it decides. */
function kindOf({ table }, value) {
	if (value.kind === "column") {
		if (value.column.values) return "number";
		if (holdsDates(value.column, table.rows)) return "date";
		const labels = sampleLabels(value.column, table.rows);
		if (labels.length === 0) return "number";
		if (labels.every((label) => TRUTHS.has(label.toLowerCase()))) return "truth";
		return labels.filter(isClock).length * 2 >= labels.length ? "time" : "text";
	}
	if (value.kind !== "written") return value.kind;
	if (ordersOf(value.shown).length > 0) return "date";
	if (isClock(value.shown)) return "time";
	if (value.quoted) return "text";
	if (TRUTHS.has(value.shown.toLowerCase())) return "truth";
	return isGap(value) || !Number.isNaN(parseNumber(value.shown)) ? "number" : "text";
}
function asNumbers(scope, value) {
	if (value.kind === "number" || value.kind === "truth") return value.at;
	const kind = kindOf(scope, value);
	if (kind === "truth") return asTruths(scope, value);
	if (value.kind === "column" && (kind === "number" || kind === "text")) {
		if (kind === "number" && !value.column.values) return () => NaN;
		const { values } = needNumbers(scope.table, value.column, { infinite: true });
		return (row) => values[row] ?? NaN;
	}
	const number = value.kind === "written" ? parseNumber(value.shown) : NaN;
	if (Number.isNaN(number) && !isGap(value)) throw wrongKind(value, kind, "number");
	return () => number;
}
function asTruths(scope, value) {
	if (value.kind === "truth") return value.at;
	if (kindOf(scope, value) !== "truth" && !isGap(value)) throw malformed(`expected a comparison such as > or == after ${value.shown}.`);
	const text = asText(value);
	return (row) => {
		const label = text(row);
		const truth = label === void 0 ? NaN : TRUTHS.get(label.toLowerCase());
		if (truth !== void 0) return truth;
		const cell = `${scope.table.name}, ${scope.table.place(row)}: column ${value.shown} holds "${cellInMessage(label ?? "")}"`;
		throw new StenoError("Not true or false", `${cell}.`, `Correct the cell, or write ${value.shown} == TRUE.`);
	};
}
function asText(value) {
	if (value.kind === "text") return value.at;
	if (value.kind === "column") return (row) => labelAt(value.column, row);
	if (value.kind !== "written") throw wrongKind(value, value.kind, "text");
	const text = isGap(value) ? void 0 : value.shown.normalize("NFC");
	return () => text;
}
/** The days of a column of numbers such as 20240131, or undefined if it holds any other. */
function compactDates({ values, bad }) {
	const times = values?.map((value) => value >= 1e7 && value < 1e8 ? dayOf(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100) : NaN);
	return times?.every((time, row) => !Number.isNaN(time) || Number.isNaN(values?.[row])) && !bad?.length ? times : void 0;
}
function writtenDate(text) {
	const orders = ordersOf(text);
	const times = new Set(orders.map((order) => parseDate(text, order)));
	if (needsOrder(text) && times.size > 1) throw notUnderstood("Ambiguous date", `${text} may have its day or its month first.`, "Write it as 2024-01-31.");
	return [...times][0] ?? NaN;
}
function asDates(scope, value) {
	if (value.kind === "date") return value.at;
	const { table, note } = scope;
	const kind = kindOf(scope, value);
	let times = value.kind === "column" ? compactDates(value.column) : void 0;
	if (value.kind === "column" && !times && (kind === "date" || kind === "text" || !value.column.values)) {
		const { column } = value;
		const labels = labelsOf(column, table.rows);
		const order = scope.orderOf(column, labels, possibleOrders(column, labels));
		times = timesIn(table, column, (label) => parseDate(label, order));
		noteDates(column, labels, order, note);
	}
	if (times) return (row) => times[row] ?? NaN;
	if (value.kind === "column" && kind === "number") {
		const fix = `If they are a spreadsheet's day numbers, ch: with +derive:${quote(`\`${value.shown}\` = 1899-12-30 + \`${value.shown}\``)} makes dates of them.`;
		throw new StenoError("Not a date", `${value.shown} in ${table.name} holds numbers, where dates are needed.`, fix);
	}
	if (value.kind !== "written" || kind !== "date" && !isGap(value)) throw wrongKind(value, kind, "date");
	const time = writtenDate(value.shown);
	return () => time;
}
function asTimes(scope, value) {
	if (value.kind === "time") return value.at;
	const kind = kindOf(scope, value);
	if (kind !== "time" && !isGap(value)) throw wrongKind(value, kind, "time");
	if (value.kind !== "column") {
		const time = parseClock(value.shown);
		return () => time;
	}
	const times = timesIn(scope.table, value.column, parseClock);
	return (row) => times[row] ?? NaN;
}
const AS_KIND = {
	number: asNumbers,
	truth: asTruths,
	date: asDates,
	time: asTimes
};
function missingIn(value) {
	if (value.kind === "column") return (row) => Number(isMissing(value.column, row));
	if (value.kind === "written") return () => Number(isGap(value));
	if (value.kind === "text") return (row) => Number(value.at(row) === void 0);
	return (row) => Number(Number.isNaN(value.at(row)));
}

// src/features/tables/expressions/arithmetic.ts
const OPERATORS = {
	"+": (a, b) => (row) => a(row) + b(row),
	"-": (a, b) => (row) => a(row) - b(row),
	"*": (a, b) => (row) => a(row) * b(row),
	"/": (a, b) => (row) => a(row) / b(row),
	"^": (a, b) => (row) => power(a(row), b(row))
};
/** Dates count in days: two of them differ by a number, and a number moves one. */
function calculate(scope, left, sign, right) {
	const shown = `${left.shown} ${sign} ${right.shown}`;
	const operate = OPERATORS[sign];
	const [first, second] = [kindOf(scope, left) === "date", kindOf(scope, right) === "date"];
	if (!first && !second) return {
		kind: "number",
		at: operate(asNumbers(scope, left), asNumbers(scope, right)),
		shown
	};
	if (sign === "-" && second) {
		const span = operate(asDates(scope, left), asDates(scope, right));
		return {
			kind: "number",
			at: (row) => span(row) / DAY,
			shown
		};
	}
	if (sign !== "+" && sign !== "-" || first && second) throw malformed(`${shown} has no meaning. A date takes + or - a number of days, or - another date.`);
	const [date, days] = [asDates(scope, first ? left : right), asNumbers(scope, first ? right : left)];
	return {
		kind: "date",
		at: operate(date, (row) => days(row) * DAY),
		shown
	};
}

// src/features/tables/expressions/compare.ts
const SIGNS = new Map([
	["<", [
		1,
		0,
		0
	]],
	["<=", [
		1,
		1,
		0
	]],
	[">", [
		0,
		0,
		1
	]],
	[">=", [
		0,
		1,
		1
	]],
	...[
		"=",
		"==",
		"==="
	].map((sign) => [sign, [
		0,
		1,
		0
	]]),
	...[
		"!=",
		"!==",
		"<>"
	].map((sign) => [sign, [
		1,
		0,
		1
	]])
]);
function byValue(left, right, [less, equal, greater]) {
	return (row) => {
		const a = left(row);
		const b = right(row);
		return a < b ? less : a > b ? greater : a === b ? equal : NaN;
	};
}
/** Text is never ordered where it looks like a number or a date, unless that gives the same order. */
function checkOrderable({ table }, sides) {
	const labels = sides.flatMap((side) => {
		if (side.kind === "written") return side.shown;
		return labelsOf({
			name: side.shown,
			text: (row) => asText(side)(row) ?? ""
		}, table.rows);
	});
	const odd = sortsAsText(labels) ? void 0 : labels.find(looksOrdered);
	if (odd === void 0) return;
	throw notUnderstood("Unordered text", `${sides.map(({ shown }) => shown).join(" and ")} would be compared letter by letter, and "${cellInMessage(odd)}" looks like a number or a date.`, "Write dates as 2024-01-31. For the number in such cells use number(COLUMN), or list the values with in (A, B).");
}
function byText(scope, left, right, outcomes) {
	const [less, equal, greater] = outcomes;
	const [ours, theirs] = [asText(left), asText(right)];
	if (less !== greater) checkOrderable(scope, [left, right]);
	else if (left.kind === "column" && right.kind === "written") {
		const [labels, value] = [rowsByLabel(left.column, scope.table.rows, 1e3), right.shown.normalize("NFC")];
		if (labels.size <= 1e3 && !labels.has(value)) scope.note(`${left.shown} is never ${value}. ${didYouMean(value, labels.keys())}`.trim());
	}
	return (row) => {
		const [a, b] = [ours(row), theirs(row)];
		if (a === void 0 || b === void 0) return NaN;
		return a === b ? equal : less === greater || compareText(a, b) < 0 ? less : greater;
	};
}
const isNumber = (value) => value.kind === "written" && !Number.isNaN(parseNumber(value.shown));
/**
* Whether a column of text and a value are compared as they are spelled: where that is their order, and for `==`
* unless they are surely dates or times. `9/5/21` asks for that cell, and `baseline` may stand among dates.
*/
function isSpelled(scope, left, right, ordered) {
	if (left.kind !== "column" || left.column.values || right.kind !== "written") return false;
	const kind = kindOf(scope, left);
	if (!ordered && (!(kind === "date" || kind === "time") || needsOrder(right.shown) || kindOf(scope, right) === "text")) return true;
	const labels = labelsOf(left.column, scope.table.rows);
	if (ordered) return sortsAsText([...labels, right.shown]);
	return kind === "date" && labels.some((label) => ordersOf(label).length === 0) && labels.includes(right.shown);
}
function compare(scope, left, sign, right) {
	const outcomes = SIGNS.get(sign);
	const [less, equal, greater] = outcomes;
	const ordered = less !== greater;
	if (!ordered && isGap(right)) return byValue(missingIn(left), () => 1, [
		1 - equal,
		equal,
		0
	]);
	if (isSpelled(scope, left, right, ordered)) return byText(scope, left, right, outcomes);
	const kinds = [kindOf(scope, left), kindOf(scope, right)];
	if (kinds.includes("date") && (isNumber(left) || isNumber(right))) {
		const [date, number] = isNumber(left) ? [right, left] : [left, right];
		throw malformed(`${date.shown} holds dates, and ${number.shown} is not one. For its year, write year(${date.shown}).`);
	}
	if (kinds[0] === "number" && kinds[1] === "text" && right.kind === "written" && !isNumber(right)) throw malformed(`${left.shown} holds numbers, and ${right.shown} is not one.`);
	const kind = [
		"date",
		"time",
		"number",
		"truth"
	].find((each) => kinds.includes(each));
	const textual = !ordered && kinds.includes("text") && left.kind === "column" && right.kind === "column";
	if (kind === void 0 || textual) return byText(scope, left, right, outcomes);
	return byValue(AS_KIND[kind](scope, left), AS_KIND[kind](scope, right), outcomes);
}
const not = (test) => (row) => 1 - test(row);
/** `or` when one true test decides, `and` when one false test does. */
function combine(tests, decisive) {
	return (row) => {
		let outcome = 1 - decisive;
		for (const test of tests) {
			const result = test(row);
			if (result === decisive) return decisive;
			if (Number.isNaN(result)) outcome = NaN;
		}
		return outcome;
	};
}

// src/features/tables/expressions/functions.ts
const powerOfTen = (power) => Number(`1e${power}`);
/** Exact at whole powers, so that `log10(x) >= 3` holds for 1000. */
function logarithm(value, base) {
	const near = ln(value) / ln(base);
	const whole = Math.round(near);
	return Math.abs(near - whole) < 1e-12 && (base === 10 ? powerOfTen(whole) : power(base, whole)) === value ? whole : near;
}
/** As R 4 rounds: to the nearer of the two candidates as they are stored, and to the even one on a tie. */
function round(value, digits) {
	const [size, places] = [Math.abs(value), Math.floor(digits + .5)];
	if (Number.isNaN(places)) return NaN;
	if (places > 308 || places > 0 && places + (Math.floor(Math.log2(size)) + .5) * Math.LOG10E * Math.LN2 > 15) return value;
	const scale = powerOfTen(Math.max(places, -308));
	const below = Math.floor(size * scale);
	const [down, up] = [below / scale, Math.ceil(size * scale) / scale];
	const nearer = size - down < up - size || size - down === up - size && below % 2 === 0 ? down : up;
	return Math.sign(value) * nearer;
}
/** A function of one number, or of two where the second has a usual value. */
const numeric = (apply, usual) => ({
	takes: usual === void 0 ? [1] : [1, 2],
	make(scope, first, second) {
		const [x, y] = [asNumbers(scope, first), second ? asNumbers(scope, second) : () => usual ?? 0];
		return {
			kind: "number",
			at: (row) => apply(x(row), y(row))
		};
	}
});
const datePart = (part, ofTimes = false) => ({
	takes: [1],
	make(scope, value) {
		const time = (ofTimes && kindOf(scope, value) === "time" ? asTimes : asDates)(scope, value);
		return {
			kind: "number",
			at: (row) => part(new Date(Math.floor(time(row))))
		};
	}
});
const choice = {
	takes: [3],
	make(scope, condition, ...branches) {
		const test = asTruths(scope, condition);
		const kinds = new Set(branches.filter((each) => !isGap(each)).map((each) => kindOf(scope, each)));
		if (kinds.has("number")) kinds.delete("truth");
		if (kinds.size > 1 && !(kinds.has("text") && branches.every((each) => each.kind === "written"))) throw malformed(`${branches.map(({ shown }) => shown).join(" and ")} cannot stand in one column.`);
		const [kind = "number"] = kinds;
		if (kind === "text" || kinds.size > 1) {
			const [yes, no] = branches.map(asText);
			return {
				kind: "text",
				at: (row) => [no, yes][test(row)]?.(row)
			};
		}
		const picks = branches.map((each) => AS_KIND[kind](scope, each)).reverse();
		return {
			kind,
			at: (row) => picks[test(row)]?.(row) ?? NaN
		};
	}
};
const FUNCTIONS = new Map(Object.entries({
	abs: numeric(Math.abs),
	sqrt: numeric(Math.sqrt),
	exp: numeric(exp),
	ln: numeric(ln),
	log: numeric((value, base) => base === Math.E ? ln(value) : logarithm(value, base), Math.E),
	log2: numeric((value) => logarithm(value, 2)),
	log10: numeric((value) => logarithm(value, 10)),
	round: numeric(round, 0),
	floor: numeric(Math.floor),
	ceiling: numeric(Math.ceil),
	if: choice,
	ifelse: choice,
	"is.na": {
		takes: [1],
		make: (_, value) => ({
			kind: "truth",
			at: missingIn(value)
		})
	},
	number: {
		takes: [1],
		make(scope, value) {
			const isColumn = value.kind === "column";
			if (!isColumn && kindOf(scope, value) !== "text") return {
				kind: "number",
				at: asNumbers(scope, value)
			};
			if (isColumn && (value.column.ambiguous ?? value.column.clash)) asNumbers(scope, value);
			const text = asText(value);
			return {
				kind: "number",
				at: (row) => numberWithin(text(row) ?? "")
			};
		}
	},
	date: {
		takes: [1, 3],
		make(scope, first, ...others) {
			const [month, day] = others.map((each) => asNumbers(scope, each));
			if (month && day) {
				const year = asNumbers(scope, first);
				return {
					kind: "date",
					at: (row) => dayOf(year(row), month(row), day(row))
				};
			}
			const time = asDates(scope, first);
			return {
				kind: "date",
				at: (row) => Math.floor(time(row) / DAY) * DAY
			};
		}
	},
	year: datePart((each) => each.getUTCFullYear()),
	month: datePart((each) => each.getUTCMonth() + 1),
	day: datePart((each) => each.getUTCDate()),
	weekday: datePart((each) => (each.getUTCDay() + 6) % 7 + 1),
	yday: datePart((each) => Math.floor((each.getTime() - dayOf(each.getUTCFullYear(), 1, 1)) / DAY) + 1),
	hour: datePart((each) => each.getUTCHours(), true),
	minute: datePart((each) => each.getUTCMinutes(), true),
	second: datePart((each) => each.getUTCSeconds() + each.getUTCMilliseconds() / 1e3, true)
}));
const isFunction = (name) => FUNCTIONS.has(name.toLowerCase());
const functionsHint = (name) => `${didYouMean(name, FUNCTIONS.keys())}Functions: ${[...FUNCTIONS.keys()].join(", ")}`;
function call(scope, name, first, others) {
	const { takes, make } = FUNCTIONS.get(name.toLowerCase());
	const shown = `${name}(${[first, ...others].map((each) => each.shown).join(", ")})`;
	if (!takes.includes(others.length + 1)) throw notUnderstood("Malformed condition", shown, `${name} takes ${takes.join(" or ")} between its brackets.`);
	return {
		...make(scope, first, ...others),
		shown
	};
}

// src/features/tables/expressions/tokens.ts
const TOKEN = /\s*(?:"([^"]*)"|'([^']*)'|`([^`]*)`|(<=|>=|===?|!==?|<>|&&?|\|\|?|%in%|[<>=!(),])|([^\s"`<>=!(),&|]+))/y;
const OPERATOR = /[-+*/^]/;
/** Arithmetic stays inside the words here, since `north-west` may be a value and `sample-id` a column. */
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
const MOST_PIECES = 12;
/** The first operand or operator of a word such as `a/b-1`, and the rest. The longest name, number or date wins. */
function splitWord(word, columns) {
	const cuts = [...word.slice(0, 1e3).matchAll(new RegExp(OPERATOR, "g"))].map(({ index }) => index);
	const [first] = cuts;
	if (first === void 0) return [{
		text: word,
		kind: "word"
	}];
	const [day] = /^(?:\d{4}([-/])\d\d?\1\d\d?|\d\d?([-/])\d\d?\2\d{4})(?=$|[-+*/^])/.exec(word) ?? [];
	if (day && ordersOf(day).length === 0 && !findColumn(columns, day)) throw notUnderstood("Not a date", `the calendar has no ${day}.`, "Correct it. For arithmetic, put spaces in.");
	const isOperand = (text) => !Number.isNaN(parseNumber(text)) || !!findColumn(columns, text);
	const isWhole = (text) => {
		if (OPERATOR.test(text.at(-1) ?? "+")) return columns.some(({ name }) => name === text);
		if (first > 0 && (!Number.isNaN(parseNumber(text)) || ordersOf(text).length > 0)) return true;
		const column = first > 0 ? findColumn(columns, text) : columns.find(({ name }) => name === text);
		if (column && OPERATOR.test(text) && text.split(OPERATOR).every(isOperand)) {
			const spaced = text.replace(new RegExp(OPERATOR, "g"), " $& ");
			const fix = `Write \`${column.name}\` in backticks, or ${spaced} with spaces.`;
			throw notUnderstood("Ambiguous column", `${text} may be the column ${column.name}, or arithmetic.`, fix);
		}
		return column !== void 0;
	};
	const end = [...cuts.slice(0, MOST_PIECES), word.length].findLast((cut) => isWhole(word.slice(0, cut))) ?? first;
	const head = end === 0 ? {
		text: word.charAt(0),
		kind: "sign"
	} : {
		text: word.slice(0, end),
		kind: "word"
	};
	const rest = word.slice(head.text.length);
	if (rest === "") return [head];
	if (end === 0) return [head, {
		text: rest,
		kind: "word"
	}];
	return [
		head,
		{
			text: rest.charAt(0),
			kind: "sign"
		},
		...rest.length > 1 ? [{
			text: rest.slice(1),
			kind: "word"
		}] : []
	];
}

// src/features/tables/expressions/parse.ts
const MAX_DEPTH = 100;
const MAX_OPERATORS = 2e3;
const KEYWORDS = [
	"is",
	"not",
	"in",
	"contains",
	"and",
	"or"
];
/** What follows the left side of a test. */
const TESTS = [
	...SIGNS.keys(),
	"is",
	"not",
	"in",
	"%in%",
	"contains"
];
const ofColumn = (column) => ({
	kind: "column",
	column,
	shown: column.name
});
const written = ({ text, kind }) => ({
	kind: "written",
	quoted: kind === "text",
	shown: text
});
/** Reads an expression into a function of the row. No part of it is ever run as code. */
function parse(scope, source) {
	const { table } = scope;
	const tokens = tokenize(source);
	let [at, depth, operators] = [
		0,
		0,
		0
	];
	const is = (words, ahead = 0) => {
		const token = tokens[at + ahead];
		return (token?.kind === "word" || token?.kind === "sign") && words.includes(token.text.toLowerCase());
	};
	const take = (...words) => is(words) && ++at > 0;
	const expected = (what) => malformed(`expected ${what} ${at < tokens.length ? `at ${tokens[at]?.text}` : "at the end"}.`);
	const isExact = (name) => table.columns.some((column) => column.name === name);
	const truth = (test, from) => {
		return {
			kind: "truth",
			at: test,
			shown: tokens.slice(from, Math.min(at, from + 20)).map(({ text }) => text).join(" ")
		};
	};
	function operand(what) {
		const token = tokens[at];
		if (!token || token.kind === "sign") throw expected(what);
		at++;
		return token;
	}
	function close(inner) {
		if (!take(")")) throw expected(")");
		return inner;
	}
	function nested(inner) {
		if (++depth > MAX_DEPTH) throw malformed(`it nests more than ${MAX_DEPTH} levels.`);
		const value = inner();
		depth--;
		return value;
	}
	/** Takes one of these operators, which may have to be cut off the front of a word. */
	function operator(...signs) {
		const token = tokens[at];
		const sign = token?.text.charAt(0) ?? "";
		if (!token || token.kind !== "word" && token.kind !== "sign" || !signs.includes(sign)) return void 0;
		if (++operators > MAX_OPERATORS) throw malformed(`it has more than ${MAX_OPERATORS} operators.`);
		if (token.text.length > 1) tokens.splice(at + 1, 0, {
			text: token.text.slice(1),
			kind: "word"
		});
		tokens[at++] = {
			text: sign,
			kind: "sign"
		};
		return sign;
	}
	/** A name of several words with no backticks. The longest that is a column wins. */
	function spacedName() {
		let end = at;
		while (end < at + 12 && tokens[end]?.kind === "word" && (end === at || !is(KEYWORDS, end - at))) end++;
		for (; end > at + 1; end--) {
			const words = tokens.slice(at, end).map(({ text }) => text);
			const name = words.join(" ");
			const column = words.some((word) => /^[-+*/^]|[-+*/^]$/.test(word)) && (!isExact(name) || isExact(words[0] ?? "")) ? void 0 : findColumn(table.columns, name);
			if (!column) continue;
			at = end;
			return column;
		}
	}
	function word(token, alone) {
		const { text } = token;
		const value = written(token);
		if (kindOf(scope, value) === "text") return ofColumn(needColumn(table, text));
		if (!isExact(text)) return value;
		if (alone || Number.isNaN(parseNumber(text))) return ofColumn(needColumn(table, text));
		throw notUnderstood("Ambiguous column", `${text} may be the column of that name, or a number.`, `Write \`${text}\` in backticks for the column, or ${text}${text.includes(".") ? "0" : ".0"} for the number.`);
	}
	function atom(leads) {
		if (take("(")) return close(nested(either));
		const spaced = spacedName();
		if (spaced) return ofColumn(spaced);
		const token = operand("a value");
		const alone = leads && is(TESTS);
		if (token.kind === "name" || token.kind === "text" && alone && findColumn(table.columns, token.text)) return ofColumn(needColumn(table, token.text));
		if (token.kind === "text") return written(token);
		if (!take("(")) return word(token, alone);
		if (!isFunction(token.text)) {
			const fix = `A name with brackets goes in \`backticks\`. ${functionsHint(token.text)}`;
			throw new StenoError("Column not found", `${table.name} has no column ${token.text}, and it is no function.`, fix);
		}
		const [first, others] = [nested(either), []];
		while (take(",")) others.push(nested(either));
		return call(scope, token.text, first, close(others));
	}
	function signed(leads = false) {
		const token = tokens[at];
		if (token?.kind === "word" && !(leads && is(TESTS, 1) && isExact(token.text))) tokens.splice(at, 1, ...splitWord(token.text, table.columns));
		const sign = tokens[at]?.kind === "sign" ? operator("-", "+") : void 0;
		if (sign) return calculate(scope, written({
			text: `${sign}1`,
			kind: "word"
		}), "*", nested(signed));
		const base = atom(leads);
		return operator("^") ? calculate(scope, base, "^", nested(signed)) : base;
	}
	function chain(next, signs, leads) {
		let value = next(leads);
		for (let sign = operator(...signs); sign; sign = operator(...signs)) value = calculate(scope, value, sign, next());
		return value;
	}
	const product = (leads = false) => chain(signed, ["*", "/"], leads);
	const sum = (leads = false) => chain(product, ["+", "-"], leads);
	/** A lone word beside text is a value, unless it is the exact name of another column. */
	function rightOf(left) {
		const token = tokens[at];
		const isLast = at + 1 === tokens.length || is([
			")",
			",",
			"and",
			"&",
			"&&",
			"or",
			"|",
			"||"
		], 1);
		if (token?.kind !== "word" || !isLast) return sum();
		const value = written(token);
		const isNumber = !Number.isNaN(parseNumber(token.text));
		if (!isNumber && isExact(token.text)) return ofColumn(needColumn(table, operand("a value").text));
		const kind = kindOf(scope, left);
		const [head, ...rest] = kind === "number" || kind === "date" ? splitWord(token.text, table.columns) : [];
		const isColumn = kind === "number" && findColumn(table.columns, token.text);
		const computes = head && rest.length > 0 && (kind === "number" || kindOf(scope, written(head)) === "date" || findColumn(table.columns, head.text));
		if (!isNumber && (isColumn || computes)) return sum();
		at++;
		return value;
	}
	function test(left) {
		if (take("contains")) {
			const [text, piece] = [asText(left), operand("text").text.normalize("NFC")];
			return (row) => Number(text(row)?.includes(piece));
		}
		if (take("in", "%in%")) {
			take("c");
			if (!take("(")) throw expected("(");
			const tests = [];
			do
				tests.push(compare(scope, left, "==", rightOf(left)));
			while (take(","));
			return close(combine(tests, 1));
		}
		const sign = tokens[at]?.text ?? "";
		if (!take(...SIGNS.keys())) throw expected("a comparison such as > or ==");
		return compare(scope, left, sign, rightOf(left));
	}
	function comparison() {
		const from = at;
		if (take("not", "!")) return truth(not(asTruths(scope, nested(comparison))), from);
		const left = sum(true);
		if (!is(TESTS)) return left;
		const isMissing = take("is");
		const negated = take("not");
		if (isMissing && !take("missing", "na", "null")) throw expected("missing");
		const holds = isMissing ? missingIn(left) : test(left);
		return truth(negated ? not(holds) : holds, from);
	}
	function series(next, words, decisive) {
		const [from, first] = [at, next()];
		if (!is(words)) return first;
		const tests = [asTruths(scope, first)];
		while (take(...words)) tests.push(asTruths(scope, next()));
		return truth(combine(tests, decisive), from);
	}
	function either() {
		return series(() => series(comparison, [
			"and",
			"&",
			"&&"
		], 0), [
			"or",
			"|",
			"||"
		], 1);
	}
	const value = either();
	if (at < tokens.length) throw expected("and, or, or the end");
	return value;
}

// src/features/tables/expressions/evaluate.ts
/** Where dates could have the day or the month first, the work is done each way, and must come out the same. */
function everyWay(table, note, work, same) {
	const doubts = [];
	const under = (wanted) => work({
		table,
		note,
		orderOf(column, labels, orders) {
			if (orders.length > 1 && !wanted) doubts.push([
				column,
				labels,
				orders
			]);
			return orders.find((order) => order === wanted) ?? orders[0] ?? "ymd";
		}
	});
	const result = under();
	const others = new Set(doubts.flatMap(([, , orders]) => orders.slice(1)));
	const [doubt] = doubts;
	if (doubt && [...others].some((order) => !same(result, under(order)))) throw ambiguousDates(...doubt);
	return result;
}
/** The rows that meet a condition such as `age > 30 and group in (a, b)`. */
function rowsMeeting(table, condition, note) {
	let unknown = 0;
	const work = (scope) => {
		const test = asTruths(scope, parse(scope, condition));
		unknown = 0;
		return rowsWhere(table.rows, (row) => {
			const result = test(row);
			if (Number.isNaN(result)) unknown++;
			return result === 1;
		});
	};
	const rows = everyWay(table, note, work, (a, b) => a.length === b.length && a.every((row, at) => row === b[at]));
	if (unknown > 0) note(`Left out ${unknown} of ${table.rows} rows, where a missing cell leaves ${condition} undecided.`);
	return rows;
}
const SPELLINGS = {
	truth: (value) => value ? "TRUE" : "FALSE",
	date: isoText,
	time: (value) => isoText(value).slice(11) || "00:00:00"
};
/** The column that an expression gives. */
function columnFrom(table, name, expression, note) {
	const { rows } = table;
	const work = (scope) => {
		const value = parse(scope, expression);
		const kind = kindOf(scope, value);
		if (kind === "text") {
			const text = asText(value);
			return textColumn(name, Array.from({ length: rows }, (_, row) => text(row) ?? "NA"));
		}
		const [at, values] = [AS_KIND[kind](scope, value), new Float64Array(rows)];
		for (let row = 0; row < rows; row++) values[row] = at(row);
		if (kind === "number") return numberColumn(name, values);
		return {
			name,
			text: (row) => Number.isNaN(values[row]) ? "NA" : SPELLINGS[kind](values[row] ?? 0)
		};
	};
	return everyWay(table, note, work, (a, b) => rowsWhere(rows, (row) => a.text(row) !== b.text(row)).length === 0);
}

// src/features/tables/study/join.ts
/** Dates match by their day, however each file spells them. */
function comparable(left, right, key) {
	if (!holdsDates(key[0], left.rows) || !holdsDates(key[1], right.rows)) return key;
	const sides = key.map((column, at) => {
		const labels = labelsOf(column, (at === 0 ? left : right).rows);
		return {
			column,
			labels,
			orders: possibleOrders(column, labels)
		};
	});
	const shared = sides.every(({ labels }) => labels.some(needsOrder)) ? sides[0]?.orders.find((order) => sides[1]?.orders.includes(order)) : void 0;
	return sides.map(({ column, labels, orders }) => {
		if (!shared && orders.length > 1) throw ambiguousDates(column, labels, orders);
		return asIsoDates(column, shared ?? orders[0] ?? "ymd");
	});
}
/** `7` and `007` are one id only when one of the files holds it as a number, and so has lost its zeros. */
function cellReader(own, other) {
	if (own.values || !other.values) return (row) => labelAt(own, row);
	return (row) => labelAt(own, row)?.replace(/^0+(?=\d+$)/, "");
}
/** A row with a gap in any key matches nothing. */
function keyReader(keys) {
	const readers = keys.map((key) => cellReader(...key));
	if (readers.length === 1) return readers[0];
	return (row) => {
		const cells = readers.map((read) => read(row));
		return cells.includes(void 0) ? void 0 : JSON.stringify(cells);
	};
}
function namedKeys(left, right, on) {
	return (findColumn(left.columns, on) ? [on] : listOf(on)).map((item) => {
		const [ours = "", ...theirs] = findColumn(left.columns, item) ? [item] : item.split("=");
		return [needColumn(left, ours), needColumn(right, theirs.length > 0 ? theirs.join("=") : ours)];
	});
}
function idKey(left, right) {
	const [leftId, rightId] = [idColumn(left), idColumn(right)];
	const inLeft = !left.turned && rightId && findColumn(left.columns, rightId.name);
	const inRight = leftId && findColumn(right.columns, leftId.name);
	if (inLeft && rightId) return [inLeft, rightId];
	if (leftId && (inRight ?? rightId)) return [leftId, inRight ?? rightId];
	throw new StenoError("No id column", `${(leftId ? right : left).name} has no column that names its rows, so ${right.name} cannot be matched to ${left.name}.`, "Name the column with .id:COLUMN");
}
/** For each row of `left`, the row of `right` with the same keys, or -1. Or else two rows of `right` that share theirs. */
function matchRows(left, right, written) {
	const keys = written.map((key) => comparable(left, right, key));
	const [ourKey, theirKey] = [keyReader(keys), keyReader(keys.map(([ours, theirs]) => [theirs, ours]))];
	const places = /* @__PURE__ */ new Map();
	for (let row = 0; row < right.rows; row++) {
		const key = theirKey(row);
		if (key === void 0) continue;
		const earlier = places.get(key);
		if (earlier !== void 0) return [earlier, row];
		places.set(key, row);
	}
	return Int32Array.from({ length: left.rows }, (_, row) => places.get(ourKey(row)) ?? -1);
}
/** The other columns that both tables have, and that could name a row. */
function furtherKeys(left, right, used) {
	const canName = (column) => !column.values || isWhole(column);
	return (left.turned ? [] : right.columns).flatMap((theirs) => {
		const ours = left.columns.find(({ name }) => name === theirs.name);
		return ours && canName(ours) && canName(theirs) && !used.flat().includes(theirs) ? [[ours, theirs]] : [];
	});
}
const namesOf = (keys, side) => keys.map((key) => key[side].name).join(",");
const cellsOf = (keys, side, row) => keys.map((key) => key[side].text(row).trim()).join(" ");
function match(left, right, options, on) {
	const keys = on === void 0 ? [idKey(left, right)] : namedKeys(left, right, on);
	const found = matchRows(left, right, keys);
	if (!Array.isArray(found)) return [keys, found];
	const further = furtherKeys(left, right, keys);
	const sure = [...keys, ...further.filter(([ours]) => !ours.values)];
	const again = on === void 0 && sure.length > 1 ? matchRows(left, right, sure) : found;
	if (!Array.isArray(again)) {
		options.note(`Joined ${right.name} on ${namesOf(sure, 1)}, as ${namesOf(keys, 1)} alone repeats in it.`);
		return [sure, again];
	}
	const more = `${namesOf(keys, 0)},${further.length > 0 ? namesOf(further, 0) : "COLUMN"}`;
	throw new StenoError("Duplicate id", `${right.name} has ${namesOf(keys, 1)} ${cellsOf(keys, 1, found[0])} on ${right.place(found[0])} and on ${right.place(found[1])}.`, `If another column tells them apart, join on both, with ch: and +join .on:${quote(more)}
If they are repeats, ch:@${quote(right.name)} +dedupe:${quote(namesOf(keys, 1))} keeps the first and discards what the others hold.`);
}
function joinColumns(left, right, options, on) {
	const [keys, matches] = match(left, right, options, on);
	const unmatched = [...matches.keys()].filter((row) => matches[row] === -1).map((row) => cellsOf(keys, 0, row));
	if (unmatched.length === left.rows) {
		const labels = rowsByLabel({
			name: "",
			text: (row) => cellsOf(keys, 1, row)
		}, right.rows);
		const turned = left.columns.some(({ name }) => labels.has(name));
		throw new StenoError("No ids in common", `${left.name} has ${some(unmatched, 3)} in ${namesOf(keys, 0)}, and ${right.name} has ${some([...labels.keys()], 3)} in ${namesOf(keys, 1)}.`, turned ? `${right.name} describes the columns of ${left.name}. For a taxonomy, add +level:RANK. If samples are in columns, add .samples:columns` : "Make the ids agree, or name their column with .id:COLUMN");
	}
	if (unmatched.length > 0) options.note(`${right.name} has no row for ${some(unmatched)}.`);
	const taken = new Set(left.columns.map(({ name }) => name));
	return {
		columns: right.columns.filter((column) => !keys.some(([, theirs]) => theirs === column)).map((column) => {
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
	const counted = new Set(countable(table, options));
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
		if (tables.find((_, index) => !found[index] || values && name !== first.id && !found[index].values)) return [];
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
	const numeric = new Set(columns.filter(({ values }) => values).map(({ name }) => looseName(name)));
	const partial = tables.flatMap((table) => table.columns.filter(({ name, values }) => values && name !== table.id && !numeric.has(looseName(name))));
	const names = [...new Set(partial.map(({ name }) => name))];
	if (names.length > 0) options.note(`Left out ${some(names, 20)}, which not every file holds as numbers.`);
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
const dataOf = ({ table, own, options }) => options.has("col") ? table : {
	...table,
	columns: table.columns.slice(0, own)
};
/** The columns to analyse, without those that play another part. */
const featuresOf = (study, ...apart) => features(dataOf(study), study.options, apart, { infinite: study.ranked });
/** The same for a command that adds them up as counts. */
const countsOf = (study, ...apart) => counts(dataOf(study), study.options, apart);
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
	columnFrom,
	columnOf,
	completeRows,
	countable,
	counts,
	countsOf,
	datesOf,
	describesColumns,
	describesFeatures,
	featureHint,
	featuresOf,
	holdsDates,
	holdsLineages,
	isResult,
	joinColumns,
	listOf,
	loadStudy,
	loadTable,
	loadTables,
	numberOption,
	oneSpelling,
	optionsOf,
	pathsOf,
	readTables,
	refuseUnused,
	rowsMeeting,
	saying,
	seedOption,
	sortCells,
	sortLabels,
	sumToLevel,
	turn,
	turnBack,
	turnBackMarked,
	unknownMethod,
	writtenName
};
