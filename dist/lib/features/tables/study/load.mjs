import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { readFileSync, statSync } = require("node:fs");
import { StenoError, notUnderstood, plural, some } from "../../../start.mjs";
import { refuseForeign } from "../files/foreign.mjs";
import { openSheet } from "../files/read.mjs";
import { findColumn, needColumn } from "../model/columns.mjs";
import { MAX_TEXT_BYTES, SPLIT_IT, checkLimit } from "../model/limits.mjs";
import { listOf, numberOption, refuseUnused } from "../model/options.mjs";
import { tableFrom } from "../model/sheet.mjs";
import { idColumn, rowNames, textColumn } from "../model/table.mjs";
import { holdsLineages, isRankName } from "../samples/lineage.mjs";
import { describesFeatures, featureHint, isMothur, isResult, isTaxonomy, markOf } from "../samples/marks.mjs";
import { readShared } from "../samples/mothur.mjs";
import { oneRank } from "../samples/ranks.mjs";
import { turn } from "../samples/turn.mjs";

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

export { checkFile, checkReadFlags, loadTable, loadTables, pathsOf, readTables, saying };
