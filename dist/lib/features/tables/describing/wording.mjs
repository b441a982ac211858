import { StenoError, plural, some } from "../../../start.mjs";
import { cellInMessage, firstAlike, idColumn, isDistinct, isIdName, isNumeric, isWhole, labelAt, rowNames, rowTotals } from "../model/columns.mjs";
import { brief, rounded } from "../model/number.mjs";
import { REDACTED, redact } from "../../../text/redact.mjs";
import { extent, mean, present, quantile, variance } from "../math/moments.mjs";
import { datesOf, holdsDates } from "../study/study.mjs";
import { isoText } from "../files/read.mjs";
import { nearDuplicates } from "../study/groups.mjs";

// src/features/tables/describing/describe.ts
const MOST_COUNTED = 1e4;
const MOST_GROUPS = 20;
const SECRET_NAME = /pass(?:word|wd|phrase)|secret|token|api[\s_-]?key|private[\s_-]?key|access[\s_-]?key|credential/i;
const isSecret = ({ name }) => SECRET_NAME.test(name) && !/tokens|count/i.test(name);
/** A cell as it may be shown. */
const shownCell = (column, text) => isSecret(column) ? REDACTED : redact(text);
const shownNumber = (value) => Number.isFinite(value) ? rounded(value) : value > 0 ? "Inf" : "-Inf";
function describeNumbers(table, column, warnings) {
	const { name, bad = [], ambiguous } = column;
	const numbers = present(column.values);
	const missing = table.rows - numbers.length - bad.length;
	const [row] = bad;
	if (row !== void 0) {
		const cell = cellInMessage(shownCell(column, column.text(row)));
		const more = bad.length > 1 ? `, and ${bad.length - 1} more cells are not numbers` : "";
		warnings.push(`${name} is numeric, but ${table.place(row)} holds "${cell}"${more}. Correct it, or use .na: or .text:`);
	}
	const type = isWhole(column) ? "integer" : "number";
	if (isSecret(column)) return {
		name,
		type,
		missing
	};
	if (ambiguous !== void 0) {
		warnings.push(`${ambiguous} in ${name} may have decimals or thousands. Add .decimal:comma or .decimal:point.`);
		return {
			name,
			type: "number",
			missing
		};
	}
	if (column.clash !== void 0) {
		warnings.push(`${name} holds both ${column.clash}. Convert them to one unit.`);
		return {
			name,
			type: "number",
			missing
		};
	}
	if (type === "integer" && !table.turned && isIdName(name)) return {
		name,
		type: "id",
		missing
	};
	const [low, high] = extent(numbers);
	const range = {
		name,
		type,
		missing,
		min: shownNumber(low),
		max: shownNumber(high)
	};
	if (!Number.isFinite(high - low)) {
		warnings.push(`${name} holds an infinite value.`);
		return range;
	}
	const centre = mean(numbers);
	const spread = numbers.length > 1 ? { sd: rounded(Math.sqrt(variance(numbers, centre))) } : {};
	return {
		...range,
		mean: rounded(centre),
		...spread
	};
}
function dateRange(table, column, warnings) {
	try {
		const times = datesOf(table, column, (text) => warnings.push(text)) ?? /* @__PURE__ */ new Float64Array();
		const [min = "", max = ""] = extent(times).map((time) => {
			const label = labelAt(column, times.indexOf(time)) ?? "";
			return /^\d{4}-\d\d-\d\d/.test(label) ? label : isoText(time);
		});
		return {
			min,
			max
		};
	} catch (error) {
		if (!(error instanceof StenoError)) throw error;
		warnings.push(redact(`${error.message} ${error.fix}`));
		return {};
	}
}
function describeText(table, column, warnings) {
	const { name } = column;
	const counts = /* @__PURE__ */ new Map();
	let missing = 0;
	const dates = holdsDates(column, table.rows);
	const times = new Uint32Array(table.rows);
	for (const first of firstAlike(column, table.rows)) if (first < 0) missing++;
	else times[first] = (times[first] ?? 0) + 1;
	for (let row = 0; row < table.rows && counts.size <= MOST_COUNTED; row++) {
		const label = times[row] ? labelAt(column, row) : void 0;
		if (label !== void 0) counts.set(label, times[row] ?? 0);
	}
	const distinct = counts.size;
	if (distinct === 0) return {
		name,
		type: "empty",
		missing
	};
	if (dates && !isSecret(column)) return {
		name,
		type: "date",
		missing,
		distinct,
		...dateRange(table, column, warnings)
	};
	if (distinct > MOST_GROUPS || isSecret(column)) return {
		name,
		type: "text",
		missing,
		distinct
	};
	const slip = nearDuplicates(counts.keys())?.map((label) => cellInMessage(redact(label)));
	if (slip) warnings.push(`${name} holds both "${slip[0]}" and "${slip[1]}", which count as different groups.`);
	const groups = [...counts].sort((a, b) => b[1] - a[1]).map(([value, rows]) => ({
		value: redact(value),
		rows
	}));
	return {
		name,
		type: "text",
		missing,
		distinct,
		groups
	};
}
function describeTable(table) {
	const warnings = [];
	const duplicates = /* @__PURE__ */ new Set();
	const id = idColumn(table);
	const columns = table.columns.map((column) => {
		const grouping = column === id && !column.values && !table.idGiven && !isIdName(id.name) && isGrouping(table, id);
		if (column !== id || grouping) return isNumeric(column) ? describeNumbers(table, column, warnings) : describeText(table, column, warnings);
		const firsts = firstAlike(column, table.rows);
		let [missing, distinct] = [0, 0];
		for (let row = 0; row < table.rows; row++) if (firsts[row] === -1) missing++;
		else if (firsts[row] === row) distinct++;
		else duplicates.add(labelAt(column, row) ?? "");
		return {
			name: column.name,
			type: "id",
			missing,
			distinct
		};
	});
	return {
		path: table.name,
		rows: table.rows,
		columns,
		id: columns.some(({ name, type }) => name === table.id && type === "id") ? table.id ?? null : null,
		missing: columns.reduce((sum, { missing }) => sum + missing, 0),
		duplicateIds: id ? [...duplicates].slice(0, 100).map((label) => shownCell(id, label)) : [],
		duplicateIdCount: duplicates.size,
		warnings,
		read: {
			...table.reading,
			notes: table.reading.notes.map((note) => redact(note))
		}
	};
}
function isGrouping({ rows }, column) {
	if (isDistinct(column, rows)) return false;
	const labels = /* @__PURE__ */ new Set();
	for (let row = 0; row < rows && labels.size <= MOST_GROUPS; row++) labels.add(labelAt(column, row));
	return labels.size <= MOST_GROUPS && labels.size * 2 <= rows;
}
function qualityOf(table, columns) {
	const depths = rowTotals(columns, table.rows);
	const id = idColumn(table);
	let zeros = 0;
	const samples = rowNames(table).map((name, row) => {
		let [observed, empty] = [0, 0];
		for (const { values } of columns) if (values[row] === 0) empty++;
		else if (values[row]) observed++;
		zeros += empty;
		return {
			id: id ? shownCell(id, name) : name,
			depth: rounded(depths[row] ?? 0),
			observed,
			sparsity: rounded(empty / columns.length)
		};
	});
	const sorted = depths.slice().sort();
	const [min = 0, median = 0, max = 0] = [
		0,
		.5,
		1
	].map((share) => rounded(quantile(sorted, share)));
	return {
		sparsity: rounded(zeros / (columns.length * table.rows)),
		depth: {
			min,
			median,
			max
		},
		samples
	};
}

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

export { cautions, describeTable, isSecret, qualityOf, readingText, shapeText, shownCell, valuesText };
