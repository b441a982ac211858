import { StenoError, didYouMean, isLfsPointer, isSafePath, isStatePath, notFetched, pathFor, slotsIn, some } from "../../start.mjs";
import { findColumn } from "../tables/model/columns.mjs";
import { loadTableReader } from "../tables/index.mjs";

// src/features/staleness/rows.ts
/** Other text between braces, such as `{1..3}` or `{print $1}`, is a slot only if a column has that name. */
const NAME = /^[\p{L}_][\p{L}\p{N}_.-]*$/u;
async function openTable(path, content) {
	if (isLfsPointer(content)) throw notFetched(path);
	try {
		return (await loadTableReader()).openSheet(content, path, { allRows: true });
	} catch (error) {
		if (!(error instanceof StenoError) || !/\s\.\w+:/.test(error.fix)) throw error;
		throw new StenoError(error.type, error.message, "Save it as UTF-8, with column names on its first line, and quotes around a cell that holds the separator.");
	}
}
function columnOf({ name: table, names, cells }, name) {
	const column = findColumn(names.map((_, index) => cells(index)), name);
	if (column) return column;
	throw new StenoError("Unknown slot", `{${name}} is no column of ${table}.`, `${didYouMean(name, names)}Its columns are ${some(names, 12)}. For plain braces, write {{${name}}}.`);
}
/** The columns that these templates name, in the order of their names. */
function columnsNamed(sheet, templates) {
	return [...new Set(templates.flatMap((text) => slotsIn(text, true)))].filter((name) => NAME.test(name) ? columnOf(sheet, name) : sheet.names.includes(name)).sort();
}
/** A cell may be any text, but must not make an output of something that cannot be one. */
function checkOutputs(rule, row, place) {
	for (const template of [...rule.declared.outputs.map(({ path }) => path), ...rule.makes]) {
		const path = pathFor(rule, template, {
			match: "",
			row
		});
		if (!isSafePath(path) || isStatePath(path) || path.endsWith("/") || [
			rule.cwd,
			".",
			rule.each
		].includes(path)) throw new StenoError("Invalid output", `${rule.each}, ${place()} makes ${JSON.stringify(path)} of ${template}.`, "An output is a file or folder of its own within the project. Change that row.");
	}
}
/** Each row of a rule's table, with its cells as they are written there: 007 stays 007, and NA stays NA. */
async function rowsOf(rule, content) {
	const sheet = await openTable(rule.each, content);
	const columns = ["", ...rule.columns ?? []].map((name) => ({
		name,
		text: (name === "" ? sheet.cells(0) : columnOf(sheet, name)).text
	}));
	const fix = `A row is known by its first column, ${sheet.names[0]}, so give each a value of its own there.`;
	const seen = /* @__PURE__ */ new Map();
	return Array.from({ length: sheet.rows }, (_, at) => {
		const row = Object.fromEntries(columns.map(({ name, text }) => [name, text(at)]));
		const key = row[""] ?? "";
		const first = seen.get(key);
		if (key === "") throw new StenoError("Missing key", `${rule.each}, ${sheet.place(at)} starts with no value.`, fix);
		if (first !== void 0) throw new StenoError("Repeated key", `${rule.each} has ${key} on ${sheet.place(first)} and ${sheet.place(at)}.`, fix);
		if (Object.values(row).some((cell) => cell.includes("\0"))) throw new StenoError("Invalid cell", `${rule.each}, ${sheet.place(at)} holds a NUL byte.`, "No program can be given one. Take it out.");
		seen.set(key, at);
		checkOutputs(rule, row, () => sheet.place(at));
		return row;
	});
}

export { columnsNamed, openTable, rowsOf };
