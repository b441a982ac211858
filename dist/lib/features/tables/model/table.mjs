import { formatNumber } from "./number.mjs";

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
/** A column of these rows, in this order. A row of -1 is a missing cell. */
function pickCells(column, rows) {
	const { text, copy, values } = column;
	const wasBad = new Set(column.bad);
	const bad = [];
	if (wasBad.size > 0) {
		for (let at = 0; at < rows.length; at++) if (wasBad.has(rows[at] ?? -1)) bad.push(at);
	}
	return {
		...column,
		alike: void 0,
		bad,
		values: values && pickValues(values, rows),
		text: (at) => (rows[at] ?? -1) < 0 ? "NA" : text(rows[at] ?? 0),
		copy: copy && ((at, sink) => (rows[at] ?? -1) >= 0 && copy(rows[at] ?? 0, sink))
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
function sortLabels(column, labels) {
	return [...labels].sort(column.values ? (a, b) => Number(a) - Number(b) || compareText(a, b) : compareText);
}

export { compareText, exactColumn, firstAlike, idColumn, isMissing, isMissingText, isNumeric, labelAt, newTable, numberColumn, pickCells, pickRows, pickValues, rowNames, rowsByLabel, rowsWhere, sortLabels, textColumn };
