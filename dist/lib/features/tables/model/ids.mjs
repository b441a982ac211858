import { labelAt } from "./table.mjs";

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

export { findId, isDistinct, isIdName, isRowName, isWhole };
