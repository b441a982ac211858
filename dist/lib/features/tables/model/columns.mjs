import { StenoError, didYouMean, inline, quote, some } from "../../../start.mjs";
import { formatNumber, numberWithin } from "./number.mjs";

// src/features/tables/model/table.ts
const MISSING = /* @__PURE__ */ new Set([
	"",
	"NA",
	"N/A",
	"n/a",
	"NaN",
	"nan",
	"NULL",
	"null",
	"#N/A",
	"<NA>",
	"\\N"
]);
const isMissingText = (text) => text.length <= 4 && MISSING.has(text);
const isNumeric = (column) => column.values !== void 0;
/** What a cell means when cells are matched or grouped; undefined when it is missing. */
function labelAt(column, row) {
	const text = column.text(row).trim();
	if (isMissingText(text) || column.na?.has(text)) return void 0;
	if (column.values) {
		const value = column.values[row] ?? NaN;
		if (!Number.isNaN(value)) return String(value);
		if (!holds(column.bad ?? [], row)) return void 0;
	}
	return /[\u0300-\uffff]/.test(text) ? text.normalize("NFC") : text;
}
function holds(sorted, item) {
	let [low, high] = [0, sorted.length];
	while (low < high) {
		const middle = low + high >>> 1;
		if ((sorted[middle] ?? 0) < item) low = middle + 1;
		else high = middle;
	}
	return sorted[low] === item;
}
function isMissing(column, row) {
	return (!column.values || Number.isNaN(column.values[row])) && labelAt(column, row) === void 0;
}
const idColumn = (table) => table.columns.find(({ name }) => name === table.id);
/** Each row's id, or its number where it has none. */
function rowNames(table) {
	const id = idColumn(table);
	return Array.from({ length: table.rows }, (_, row) => id?.text(row).trim().normalize("NFC") || String(row + 1));
}
function numberColumn(name, values) {
	return {
		name,
		values,
		text: (row) => formatNumber(values[row] ?? NaN),
		copy: (row, sink) => sink.number(values[row] ?? NaN)
	};
}
/** Numbers that were read and not computed, and so keep all their digits. */
function exactColumn(name, values) {
	return {
		name,
		values,
		text: (row) => Number.isFinite(values[row]) ? String(values[row]) : formatNumber(values[row] ?? NaN),
		copy: (row, sink) => Number.isInteger(values[row]) && sink.number(values[row] ?? 0)
	};
}
const textColumn = (name, cells) => ({
	name,
	text: (row) => cells[row] ?? ""
});
function newTable(name, rows, columns, id) {
	return {
		name,
		rows,
		columns,
		id,
		idGiven: true,
		place: (row) => `row ${row + 1}`
	};
}
function pickValues(values, rows) {
	const picked = new Float64Array(rows.length);
	for (let at = 0; at < rows.length; at++) picked[at] = values[rows[at] ?? -1] ?? NaN;
	return picked;
}
function pickCopier(copy, rows) {
	const picked = (at, sink) => (rows[at] ?? -1) >= 0 && copy(rows[at] ?? 0, sink);
	picked.origin = copy.origin && {
		...copy.origin,
		picks: [rows, ...copy.origin.picks]
	};
	return picked;
}
/** A column of these rows, in this order. A row of -1 is a missing cell. */
function pickCells(column, rows) {
	const { text, copy, values } = column;
	const wasBad = new Set(column.bad);
	const bad = [];
	if (wasBad.size > 0) {
		for (let at = 0; at < rows.length; at++) if (wasBad.has(rows[at] ?? -1)) bad.push(at);
	}
	let picked;
	return {
		...column,
		alike: void 0,
		bad,
		get values() {
			picked ??= values && pickValues(values, rows);
			return picked;
		},
		text: (at) => (rows[at] ?? -1) < 0 ? "NA" : text(rows[at] ?? 0),
		copy: copy && pickCopier(copy, rows)
	};
}
function pickRows(table, rows) {
	const { place } = table;
	let same = 0;
	while (rows[same] === same) same++;
	if (same === table.rows && rows.length === same) return { ...table };
	const columns = table.columns.map((column) => pickCells(column, rows));
	return {
		...table,
		rows: rows.length,
		columns,
		place: (row) => place(rows[row] ?? 0)
	};
}
function rowsWhere(count, keep) {
	const rows = new Int32Array(count);
	let kept = 0;
	for (let row = 0; row < count; row++) if (keep(row)) rows[kept++] = row;
	return rows.subarray(0, kept);
}
/** Orders text as R's factors do in an English locale, without asking the machine for a locale. */
function compareText(a, b) {
	const [lowerA, lowerB] = [a.toLowerCase(), b.toLowerCase()];
	if (lowerA !== lowerB) return lowerA < lowerB ? -1 : 1;
	return a === b ? 0 : a < b ? 1 : -1;
}
/** The rows of each value of a column, in order of first appearance. Missing cells are in no group. */
function rowsByLabel(column, rows, most = Number.POSITIVE_INFINITY) {
	const groups = /* @__PURE__ */ new Map();
	for (let row = 0; row < rows && groups.size <= most; row++) {
		const label = labelAt(column, row);
		if (label === void 0) continue;
		const members = groups.get(label);
		if (members) members.push(row);
		else groups.set(label, [row]);
	}
	return groups;
}
/** For each row, the first row with the same label, or -1 where it has none. */
function firstAlike(column, rows) {
	const quick = column.values || column.na ? void 0 : column.alike?.();
	if (quick) return quick;
	const firsts = new Int32Array(rows);
	const seen = /* @__PURE__ */ new Map([[void 0, -1]]);
	for (let row = 0; row < rows; row++) {
		const label = labelAt(column, row);
		const first = seen.get(label);
		if (first === void 0) seen.set(label, row);
		firsts[row] = first ?? row;
	}
	return firsts;
}
/** Each label once, in order of first appearance. */
function labelsOf(column, rows) {
	const labels = /* @__PURE__ */ new Set();
	for (let row = 0; row < rows; row++) labels.add(labelAt(column, row));
	return [...labels].filter((label) => label !== void 0);
}
/** The labels of about a hundred rows from all the way down a column, however many of its cells are gaps. */
function sampleLabels(column, rows) {
	const labels = [];
	const step = Math.ceil(rows / 100);
	for (let row = 0; row < rows;) {
		const label = labelAt(column, row);
		if (label !== void 0) labels.push(label);
		row += label === void 0 ? 1 : step;
	}
	return labels;
}

// src/features/tables/model/ids.ts
const ENDS_IN_ID = /(?:^|[\s_.#-])(?:id|Id|ID|uuid|barcode)$|[a-z](?:Id|ID)$|^id[\s_.-]|^ID[\s_.-]/;
const NAMES_A_ROW = /^#?(?:sample|subject|patient|participant|specimen|site|plot|otu|asv|gene|feature|record|row|index|key|name|no|nr|unnamed: 0)(?:[\s_.-]?(?:id|no|nr|number|name)s?)?\.?$/i;
/** A name that no measurement would have, wherever its column stands. */
const isIdName = (name) => ENDS_IN_ID.test(name) || /^(?:sample|subject|patient|participant)(?:id)?$/i.test(name);
/** A name for the column that names the rows, when that is the first. */
const isRowName = (name) => isIdName(name) || NAMES_A_ROW.test(name);
/** Judged by the first rows, which is enough to tell names from groups. */
function isDistinct(column, rows) {
	const count = Math.min(rows, 2e3);
	return new Set(Array.from({ length: count }, (_, row) => labelAt(column, row))).size === count;
}
function isWhole({ values }) {
	if (!values) return false;
	for (let row = 0; row < values.length; row++) if (!Number.isInteger(values[row]) && !Number.isNaN(values[row])) return false;
	return true;
}
function countsRows({ values, name }) {
	const first = values?.[0];
	if (!values || values.length < 3 || first !== 0 && first !== 1) return false;
	if (/^(?:x|y|t|a|time|day|week|month|year|hour|dose|step|epoch|value|count)s?$/.test(name.toLowerCase()) && name !== "X") return false;
	return values.every((value, row) => value === first + row);
}
/** The column that names the rows: the first, unless it is data and another is plainly the id. */
function findId(columns, rows) {
	const [first] = columns;
	if (!first) return void 0;
	const canName = (column) => !column.values || isWhole(column);
	if (canName(first) && isRowName(first.name)) return first;
	if (!first.values && isDistinct(first, rows)) return first;
	const named = columns.find((column) => isIdName(column.name) && canName(column) && isDistinct(column, rows));
	if (named) return named;
	if (!first.values || columns.length > 1 && countsRows(first)) return first;
	return columns.filter((column) => !column.values).find((column) => NAMES_A_ROW.test(column.name) && isDistinct(column, rows));
}

// src/features/tables/model/columns.ts
/** A name without the letter case, spaces and separators that people vary. */
const looseName = (name) => name.normalize("NFKC").toLowerCase().replace(/[\s_.-]+/g, "");
function findColumn(columns, name) {
	const exact = columns.find((column) => column.name === name);
	if (exact) return exact;
	const loose = looseName(name);
	const close = columns.filter((column) => looseName(column.name) === loose);
	if (close.length < 2) return close[0];
	const names = some(close.map((column) => column.name));
	throw new StenoError("Ambiguous column", `${name} could be any of ${names}.`, "Write the name exactly.");
}
function needColumn({ name: file, columns, turned }, name) {
	const column = findColumn(columns, name);
	if (column) return column;
	const names = columns.map((each) => each.name);
	const way = turned ? "\nIts samples are in columns, so these are its features. .samples:rows reads it as it stands." : "";
	const fix = `${didYouMean(name, names.map(inline))}Columns: ${some(names, 12)}${way}`;
	throw new StenoError("Column not found", `${file} has no column ${name}.`, fix);
}
/** The columns of a list such as `a,b`, `ASV*` or `first..last`. */
function needColumns(table, list) {
	const { columns } = table;
	const whole = findColumn(columns, list);
	if (whole) return [whole];
	const found = list.split(",").flatMap((typed) => {
		const item = typed.trim();
		const [from, to] = item.split("..");
		if (columns.some(({ name }) => name === item)) return needColumn(table, item);
		if (from && to) {
			const ends = [from, to].map((end) => columns.indexOf(needColumn(table, end)));
			return columns.slice(Math.min(...ends), Math.max(...ends) + 1);
		}
		const matches = item.includes("*") ? columns.filter(({ name }) => fits(name, item)) : [];
		return matches.length > 0 ? matches : needColumn(table, item);
	});
	return [...new Set(found)];
}
function fits(name, pattern) {
	const text = name.toLowerCase();
	const [head = "", ...pieces] = pattern.toLowerCase().split("*");
	const tail = pieces.pop() ?? "";
	let at = head.length;
	for (const piece of pieces) {
		at = text.indexOf(piece, at);
		if (at < 0) return false;
		at += piece.length;
	}
	return text.startsWith(head) && text.endsWith(tail) && at <= text.length - tail.length;
}
const cellInMessage = (text) => inline(text.length > 40 ? `${text.slice(0, 40)}\u2026` : text);
/** A cell of a text column that holds mostly numbers, with marks or too many digits. */
function numberLike(column, rows) {
	const labels = sampleLabels(column, rows);
	const like = labels.filter((label) => !Number.isNaN(numberWithin(label.replace(",", "."))));
	return like.length * 2 >= labels.length ? like.find((label) => /\D$/.test(label)) ?? like[0] : void 0;
}
/** How to get at the number in a cell such as `11 b`, if it has one. */
function marksHint({ name }, cell) {
	const mark = /^[+-]?[\d.,]*\d ?([^\d,]{1,12})$/.exec(cell)?.[1];
	if (mark) return `.marks:${quote(mark)} reads ${cellInMessage(cell)} as its number alone. `;
	const derive = quote(`\`${name}\` = number(\`${name}\`)`);
	return Number.isNaN(numberWithin(cell)) ? "" : `ch: with +derive:${derive} keeps the number alone, and loses the rest. `;
}
/** The column, once every cell of it is known to be a number or missing. */
function needNumbers(table, column, { infinite = false } = {}) {
	const { name } = column;
	if (!isNumeric(column)) {
		const example = table.rows > 0 ? `, such as "${cellInMessage(column.text(0))}"` : "";
		const numeric = table.columns.filter(isNumeric).map((each) => each.name);
		const fix = numeric.length > 0 ? `Numeric columns: ${some(numeric, 12)}` : "dx: shows how the file was read.";
		const like = column.textBy ? void 0 : numberLike(column, table.rows);
		throw new StenoError("Not numeric", `${name} in ${table.name} holds text${example}.`, (like ? marksHint(column, like) : "") + fix);
	}
	if (column.ambiguous !== void 0) throw new StenoError("Ambiguous number", `${column.ambiguous} in column ${name} of ${table.name} may have decimals or thousands.`, "Name the decimal mark: .decimal:comma or .decimal:point.");
	if (column.clash !== void 0) throw new StenoError("Mixed units", `column ${name} of ${table.name} holds both ${column.clash}.`, `Convert them to one unit, or keep the column as text with .text:${quote(name)}`);
	const { values, bad = [] } = column;
	let row = bad[0] ?? -1;
	if (row < 0 && !infinite) row = Math.max(values.indexOf(1 / 0), values.indexOf(-1 / 0));
	if (row < 0) return column;
	const cell = cellInMessage(column.text(row).trim());
	const more = bad.length > 1 ? `, and ${bad.length - 1} more cells are not numbers` : "";
	if (bad.length === 0) throw new StenoError("Not a number", `${table.name}, ${table.place(row)}: column ${name} holds "${cell}", and this needs finite numbers.`, `stat:wilcoxon and stat:kruskal rank it as it is. .na:${quote(cell)} leaves out those extreme cells, which changes the answer.`);
	throw new StenoError("Not a number", `${table.name}, ${table.place(row)}: column ${name} holds "${cell}"${more}.`, `Correct the cell, or count it as missing with .na:${quote(cell)}, which leaves it out and can change the answer.
${marksHint(column, column.text(row).trim())}.text:${quote(name)} leaves the whole column out of the analysis.`);
}
/** A column of mostly numbers never drops out of a result unnamed. */
function noteTextOfNumbers(table, options, roles) {
	const found = table.columns.flatMap((column) => {
		const isId = column.name === table.id && (table.idGiven || isRowName(column.name));
		if (column.values || column.textBy || column.describes || isId || roles.has(column.name)) return [];
		const cell = numberLike(column, table.rows);
		return cell === void 0 ? [] : [{
			column,
			cell
		}];
	});
	const [first] = found;
	if (!first) return;
	const names = found.map(({ column }) => column.name).join(", ");
	const why = `whose cells such as "${cellInMessage(first.cell)}" are text`;
	const hint = /^\d+$/.test(first.cell) ? "" : marksHint(first.column, first.cell);
	options.note(`${table.name}: left out ${names}, ${why}. ${hint}`.trim());
}
/** The numeric columns that are measurements. Says which were passed over as ids, and which may be ids. */
function measurements(table, options, apart = []) {
	const roles = new Set(apart.map((column) => column?.name));
	const numeric = table.columns.filter((column) => column.values && !column.describes && !roles.has(column.name));
	const isId = (column) => column.name === table.id || !table.turned && isIdName(column.name) && !(table.idGiven && table.id === void 0) && isWhole(column);
	const ids = numeric.filter((column) => isId(column) && !(table.idGiven && column.name === table.id));
	if (ids.length > 0) {
		const names = some(ids.map(({ name }) => name));
		options.note(`${table.name}: the numbers in ${names} are taken for ids, and not analysed. .id:none makes them data.`);
	}
	noteTextOfNumbers(table, options, roles);
	const [first] = table.columns;
	const unnamed = table.id === void 0 && !table.idGiven && table.rows > 2 && numeric.length > 1;
	if (first && unnamed && numeric[0] === first && isWhole(first) && isDistinct(first, table.rows)) options.note(`${table.name}: analysed ${first.name} as data. If it names the rows, add .id:${quote(first.name)}`);
	return numeric.filter((column) => !isId(column));
}
/** The columns to analyse: those of `.col:`, or else every measurement. */
function features(table, options, apart = [], { infinite = false } = {}) {
	const list = options.value("col");
	const chosen = list === void 0 ? measurements(table, options, apart) : needColumns(table, list);
	if (chosen.length === 0) throw new StenoError("No numbers", `${table.name} has no numeric column to analyse.`, "dx: shows how it was read.");
	return chosen.map((column) => needNumbers(table, column, { infinite }));
}
function refuseCell(table, columns, isWrong, [type, why, fix]) {
	for (const column of columns) {
		const row = column.values.findIndex(isWrong);
		if (row < 0) continue;
		const cell = `${table.name}, ${table.place(row)}: column ${column.name} holds "${cellInMessage(column.text(row))}"`;
		throw new StenoError(type, `${cell}, and ${why}.`, fix);
	}
}
/** Refuses what cannot be an abundance: a gap, a negative number and, with `whole`, a fraction. */
function needCounts(table, columns, use, whole = false) {
	const raw = "Use the table of counts from before any transformation, or choose columns with .col:";
	const fill = `If a gap means none, write 0 there. Or lose those samples: ch:@${quote(table.name)} +filter-nulls`;
	refuseCell(table, columns, Number.isNaN, [
		"Missing value",
		`${use} needs every count`,
		fill
	]);
	refuseCell(table, columns, (value) => value < 0, [
		"Negative count",
		`${use} needs counts of 0 or more`,
		raw
	]);
	if (whole) refuseCell(table, columns, (value) => value % 1 !== 0, [
		"Not a count",
		`${use} needs whole numbers`,
		raw
	]);
}
function rowTotals(columns, rows) {
	const totals = new Float64Array(rows);
	for (const { values } of columns) for (let row = 0; row < rows; row++) totals[row] = (totals[row] ?? 0) + (values[row] || 0);
	return totals;
}

export {
	cellInMessage,
	compareText,
	exactColumn,
	features,
	findColumn,
	findId,
	firstAlike,
	idColumn,
	isDistinct,
	isIdName,
	isMissing,
	isMissingText,
	isNumeric,
	isRowName,
	isWhole,
	labelAt,
	labelsOf,
	looseName,
	measurements,
	needColumn,
	needColumns,
	needCounts,
	needNumbers,
	newTable,
	numberColumn,
	pickCells,
	pickRows,
	pickValues,
	rowNames,
	rowTotals,
	rowsByLabel,
	rowsWhere,
	sampleLabels,
	textColumn
};
