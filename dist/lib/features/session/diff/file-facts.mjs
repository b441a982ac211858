import { plural } from "../../../start.mjs";
import { brief } from "../../tables/model/number.mjs";

// src/features/session/diff/file-facts.ts
const MAX_LISTED = 8;
function listed(items, count, name) {
	const shown = items.slice(0, MAX_LISTED).map(name).join(", ");
	return count > MAX_LISTED ? `${shown} and ${count - MAX_LISTED} more` : shown;
}
function tableFacts({ before, after, columns, rows, cells, same }, name) {
	const ofRows = (verb) => rows[verb].count > 0 ? [`${plural(rows[verb].count, "row")} ${verb}: ${listed(rows[verb].sample, rows[verb].count, name)}`] : [];
	const ofColumns = (verb) => columns[verb].length > 0 ? [`${plural(columns[verb].length, "column")} ${verb}: ${listed(columns[verb], columns[verb].length, name)}`] : [];
	const range = (ends = []) => ends.map((end) => brief(end, 4)).join(" to ");
	const moved = columns.changed.filter((column) => range(column.before) !== range(column.after));
	const changed = `${plural(cells.count, "cell")} changed, in ${plural(rows.changed.count, "row")}`;
	return [
		before.rows === after.rows ? `Same row count (${after.rows})` : `Rows: ${before.rows} \u2192 ${after.rows}`,
		...same ? ["Same values; only their order or spelling differs"] : [],
		...ofRows("added"),
		...ofRows("removed"),
		...ofColumns("added"),
		...ofColumns("removed"),
		...columns.renamed.slice(0, MAX_LISTED).map(({ from, to }) => `Column ${name(from)} \u2192 ${name(to)} (renamed)`),
		...cells.count > 0 ? [changed] : [],
		...cells.sample.slice(0, 5).map((cell) => `${name(cell.column)} of row ${name(cell.row)}: ${name(cell.before)} \u2192 ${name(cell.after)}`),
		...moved.slice(0, 5).map((column) => `Range of ${name(column.name)}: ${range(column.before)} \u2192 ${range(column.after)}`),
		...moved.length > 5 ? [`The range of ${plural(moved.length - 5, "more column")} changed`] : []
	];
}
/** How two files differ, a fact to a line. `name` dresses users' text for where the lines are going. */
function fileFacts({ kind, table, lines, bytes }, name) {
	if (table) return tableFacts(table, (text) => name(text.length > 60 ? `${text.slice(0, 60)}\u2026` : text));
	if (lines) return [`${plural(lines.added, "line")} added, ${lines.removed} removed`];
	if (bytes) return [`Binary: ${bytes[0]} \u2192 ${bytes[1]} bytes`];
	return [kind === "same" ? "Identical" : "Not compared: one side is gone, too large, or beyond the number of files compared"];
}

export { fileFacts };
