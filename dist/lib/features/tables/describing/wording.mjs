import { plural, some } from "../../../start.mjs";
import { cellInMessage } from "../model/columns.mjs";
import { brief } from "../model/number.mjs";
import { MOST_COUNTED } from "./describe.mjs";

// src/features/tables/describing/wording.ts
const SEPARATORS = {
	",": "comma",
	";": "semicolon",
	"	": "tab",
	"|": "pipe",
	" ": "space"
};
function readingText({ format, gzip, encoding, separator = "", sheet, headerLine, tool, samples }) {
	const kinds = {
		delimited: `${SEPARATORS[separator] ?? separator}-separated text`,
		json: "JSON",
		jsonl: "JSON Lines",
		parquet: "Parquet",
		xlsx: `the sheet ${sheet} of a workbook`
	};
	const header = headerLine === void 0 ? "" : headerLine > 0 ? `header on line ${headerLine}` : "no header";
	return [
		tool,
		kinds[format],
		gzip && "gzip",
		encoding?.toUpperCase(),
		header,
		samples && `samples in ${samples}`
	].filter(Boolean).join(", ");
}
function shapeText({ rows, columns, missing, duplicateIdCount }) {
	const numeric = columns.filter(({ type }) => type === "number" || type === "integer").length;
	const parts = [`${plural(rows, "row")} \u00D7 ${plural(columns.length, "column")} (${numeric} numeric)`];
	parts.push(missing > 0 ? `${missing} missing` : "none missing");
	if (duplicateIdCount > 0) parts.push(plural(duplicateIdCount, "duplicate id"));
	return parts.join(", ");
}
function valuesText({ min, max, mean, sd, distinct, groups }) {
	const show = (value) => typeof value === "number" ? brief(value) : value;
	if (min !== void 0 && max !== void 0) {
		if (min === max) return `always ${show(min)}`;
		const spread = mean === void 0 || sd === void 0 ? "" : `, mean ${brief(mean)}, sd ${brief(sd)}`;
		return `${show(min)} to ${show(max)}${spread}`;
	}
	if (groups) return some(groups.map(({ value, rows }) => `${cellInMessage(value)} (${rows})`), 8);
	if (distinct === void 0) return "";
	return distinct === MOST_COUNTED + 1 ? `over ${MOST_COUNTED} distinct` : `${distinct} distinct`;
}
/** What deserves a look before the table is analysed. */
function cautions({ warnings, read, duplicateIds, duplicateIdCount, id }) {
	const more = duplicateIdCount > 8 ? ` and ${duplicateIdCount - 8} more` : "";
	return [
		...duplicateIdCount > 0 ? [`Duplicate ids in ${id}: ${some(duplicateIds.slice(0, 8), 8)}${more}.`] : [],
		...warnings,
		...read.notes.map((note) => note.replace(/^(?:skipped|took|read|not|too|column|feature|line|its)\b/, (word) => word.charAt(0).toUpperCase() + word.slice(1)))
	];
}

export { cautions, readingText, shapeText, valuesText };
