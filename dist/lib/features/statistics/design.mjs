import { StenoError, notUnderstood } from "../../start.mjs";
import { checkLimit } from "../tables/model/limits.mjs";
import { findColumn, needColumn, needColumns, needNumbers, pickCells, rowsByLabel, sortLabels } from "../tables/model/columns.mjs";

// src/features/statistics/design.ts
const MAX_REGRESSORS = 1e3;
const MAX_DESIGN_CELLS = 5e7;
const FEWER = "Use fewer predictors, and none with a value for each row.";
const termName = (term) => term.map(({ name }) => name).join(":");
/** Reads `a + b + a:b`, `a * b` or `a,b`. Main effects come first, as in R. */
function parseTerms(table, text) {
	const whole = findColumn(table.columns, text);
	if (whole) return [[whole]];
	const column = (name) => {
		const bare = name.trim().replace(/^`(.*)`$/, "$1");
		if (findColumn(table.columns, bare) || !/[()^|/-]|^\d*$|^\.$/.test(bare)) return needColumn(table, bare);
		throw notUnderstood("Unsupported formula", text, "Join column names with +, : and *. Transform a column with ch: first, and make it a factor with .text:COLUMN");
	};
	const terms = text.split(/[+,]/).flatMap((piece) => {
		if (piece.includes("..")) return needColumns(table, piece.trim()).map((each) => [each]);
		const factors = piece.split("*").map((factor) => factor.split(":").map(column));
		checkLimit(text, factors.length, 8, "crossed predictors", FEWER);
		const made = [];
		for (const factor of factors) made.push(factor, ...made.map((term) => [...term, ...factor]));
		return made;
	});
	const key = (term) => term.map(({ name }) => name).sort().join("\0");
	const keys = terms.map(key);
	for (const term of terms.filter(({ length }) => length > 1)) {
		const lacking = term.map((_, at) => term.toSpliced(at, 1)).find((lower) => !keys.includes(key(lower)));
		if (lacking) throw notUnderstood("Unsupported formula", `${termName(term)} needs ${termName(lacking)} in the model too.`, `Write ${termName(term).replaceAll(":", "*")}.`);
	}
	return terms.filter((term, at) => keys.indexOf(key(term)) === at).sort((a, b) => a.length - b.length);
}
/** A number is itself. Text gives one indicator for each value after the first: R's treatment contrasts. */
function encode(table, column, rows) {
	if (column.values) needNumbers(table, column);
	const picked = pickCells(column, rows);
	if (picked.values) return [{
		name: column.name,
		values: picked.values
	}];
	const members = rowsByLabel(picked, rows.length);
	if (members.size < 2) throw new StenoError("Too few groups", `${column.name} has only one value here.`, "Leave it out of the model.");
	checkLimit(column.name, members.size, MAX_REGRESSORS, "values", FEWER);
	checkLimit(column.name, members.size * rows.length, MAX_DESIGN_CELLS, "cells in the model", FEWER);
	return sortLabels(column, members.keys()).slice(1).map((label) => {
		const values = new Float64Array(rows.length);
		for (const row of members.get(label) ?? []) values[row] = 1;
		return {
			name: column.name + label,
			values
		};
	});
}
/** The columns of the model for these rows, the intercept first. */
function regressors(table, terms, rows) {
	const all = [{
		name: "(Intercept)",
		values: new Float64Array(rows.length).fill(1),
		term: -1
	}];
	for (const [term, columns] of terms.entries()) {
		const parts = columns.map((column) => encode(table, column, rows));
		const count = all.length + parts.reduce((product, { length }) => product * length, 1);
		checkLimit(table.name, count, MAX_REGRESSORS, "coefficients", FEWER);
		checkLimit(table.name, count * rows.length, MAX_DESIGN_CELLS, "cells in the model", FEWER);
		const products = parts.reduce((made, part) => part.flatMap((b) => made.map((a) => ({
			name: `${a.name}:${b.name}`,
			values: a.values.map((value, at) => value * (b.values[at] ?? 0))
		}))));
		all.push(...products.map((product) => ({
			...product,
			term
		})));
	}
	return all;
}

export { parseTerms, regressors, termName };
