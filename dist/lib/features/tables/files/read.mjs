import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
var __defProp = Object.defineProperty;
var __exportAll = (all, flags) => {
	let target = Object.setPrototypeOf({}, null);
	for (var name in all) {
		__defProp(target, name, {
			get: all[name],
			enumerable: true
		});
	}
	if (!(flags & 1)) {
		__defProp(target, Symbol.toStringTag, { value: "Module" });
	}
	return flags & 2 ? target : Object.preventExtensions(target);
};
const { Buffer, isUtf8 } = require("node:buffer");
let loaded$brotliDecompressSync;
const brotliDecompressSync = (...args) => (loaded$brotliDecompressSync ??= require("node:zlib")).brotliDecompressSync(...args);
const gunzipSync = (...args) => (loaded$brotliDecompressSync ??= require("node:zlib")).gunzipSync(...args);
import { StenoError, didYouMean, errorCode, notUnderstood, some, stem } from "../../../start.mjs";
import { MAX_PARSED_BYTES, MAX_TEXT_BYTES, SPLIT_IT, checkLimit, checkShape, grouped, mostRows } from "../model/limits.mjs";
import { exactColumn, findColumn, findId, isMissingText, isRowName, looseName, textColumn } from "../model/columns.mjs";
import { POWERS_OF_TEN, looksNumeric, markOf, numberWithin, parseNumber, plainSpelling } from "../model/number.mjs";
import { extent, mean, quantile, sum, variance } from "../math/moments.mjs";
import { NeedsAgent } from "../../../core.mjs";
let loaded$parquetMetadata;
const parquetMetadata = (...args) => (loaded$parquetMetadata ??= require("../../../../vendor/hyparquet.cjs")).parquetMetadata(...args);
const parquetSchema = (...args) => (loaded$parquetMetadata ??= require("../../../../vendor/hyparquet.cjs")).parquetSchema(...args);
let loaded$readColumn;
const readColumn = (...args) => (loaded$readColumn ??= require("../../../../vendor/hyparquet/src/column.cjs")).readColumn(...args);
let loaded$decompressLz4;
const decompressLz4 = (...args) => (loaded$decompressLz4 ??= require("../../../../vendor/hyparquet-compressors.cjs")).decompressLz4(...args);
const decompressLz4Raw = (...args) => (loaded$decompressLz4 ??= require("../../../../vendor/hyparquet-compressors.cjs")).decompressLz4Raw(...args);
const decompressZstd = (...args) => (loaded$decompressLz4 ??= require("../../../../vendor/hyparquet-compressors.cjs")).decompressZstd(...args);
import { DEFAULT_PARSERS } from "../../../../vendor/hyparquet/src/convert.mjs";
const { posix } = require("node:path");
let loaded$unzipSync;
const unzipSync = (...args) => (loaded$unzipSync ??= require("../../../../vendor/fflate.cjs")).unzipSync(...args);
import { Parser } from "../../../../vendor/saxen.mjs";

// src/features/tables/delimited/decode.ts
const isGzip = (bytes) => bytes[0] === 31 && bytes[1] === 139;
function gunzip(bytes, name) {
	try {
		const unpacked = bytes.length > 18 && bytes.readUInt32LE(bytes.length - 4);
		if (unpacked && unpacked < bytes.length * 1032 && bytes.length > 5e5) checkLimit(name, unpacked, MAX_TEXT_BYTES, "bytes by its gzip trailer", `If the file is whole: ${SPLIT_IT}`);
		return gunzipSync(bytes, { maxOutputLength: MAX_TEXT_BYTES });
	} catch (error) {
		if (error instanceof StenoError) throw error;
		if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") throw new StenoError("Too large", `${name} unpacks to more than ${grouped(MAX_TEXT_BYTES)} bytes.`, SPLIT_IT);
		throw new StenoError("Damaged file", `${name} is not a whole gzip file.`, "Download or compress it again.");
	}
}
function lineAt(bytes, offset) {
	let line = 1;
	for (let at = 0; at < offset; at++) if (bytes[at] === 10 || bytes[at] === 13 && bytes[at + 1] !== 10) line++;
	return line;
}
const CODE_PAGES = {
	cp932: "shift_jis",
	cp936: "gbk",
	cp949: "euc-kr",
	cp950: "big5",
	cp874: "windows-874",
	utf16: "utf-16le",
	utf16le: "utf-16le",
	utf16be: "utf-16be",
	macroman: "macintosh"
};
const NAME_IT = "Save it as UTF-8, or name its encoding: .encoding:cp1252 (Western), cp1250, cp1251 (Cyrillic), gbk, cp932, cp949.";
function convert(bytes, encoding, name) {
	let decoder;
	try {
		decoder = new TextDecoder(CODE_PAGES[encoding.toLowerCase()] ?? encoding, { fatal: true });
	} catch {
		throw notUnderstood("Unknown encoding", encoding, NAME_IT);
	}
	try {
		const parts = [];
		for (let at = 0; at < bytes.length; at += 1 << 24) parts.push(Buffer.from(decoder.decode(bytes.subarray(at, at + (1 << 24)), { stream: true })));
		return Buffer.concat([...parts, Buffer.from(decoder.decode())]);
	} catch {
		throw new StenoError("Wrong encoding", `${name} is not valid ${encoding}.`, NAME_IT);
	}
}
function utf16(bytes) {
	if (bytes[0] === 255 && bytes[1] === 254) return "utf-16le";
	if (bytes[0] === 254 && bytes[1] === 255) return "utf-16be";
	if (bytes[0] && bytes[1] === 0 && bytes[2] && bytes[3] === 0) return "utf-16le";
	return bytes[0] === 0 && bytes[1] && bytes[2] === 0 && bytes[3] ? "utf-16be" : void 0;
}
/** Western text has its accents one or two at a time among ASCII letters. Other scripts come in runs. */
function looksWestern(bytes) {
	const text = bytes.toString("latin1", 0, 1 << 26);
	return !/[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|[\xc2-\xdf][\x80-\xbf]|(?<![a-z])[\x80-\xff]{2}(?![a-z])/i.test(text);
}
/** The text of a file as UTF-8 with no byte-order mark, and the encoding that it was in. */
function toUtf8(bytes, name, given, notes) {
	const marked = bytes[0] === 239 && bytes[1] === 187 && bytes[2] === 191;
	const body = marked ? bytes.subarray(3) : bytes;
	const wide = utf16(bytes);
	if (wide) return {
		bytes: convert(bytes, wide, name),
		encoding: wide
	};
	if (isUtf8(body) && !/^utf-?16/i.test(given ?? "")) {
		if (given !== void 0) convert(Buffer.alloc(0), given, name);
		return {
			bytes: body,
			encoding: "utf-8"
		};
	}
	if (given !== void 0) return {
		bytes: convert(body, given, name),
		encoding: given
	};
	if (body.subarray(0, 4096).includes(0)) throw new StenoError("Not a table", `${name} is a binary file.`, "Save it as CSV, TSV, JSON or xlsx.");
	const start = body.toString("utf8", 0, 1 << 26);
	const line = lineAt(body, Buffer.byteLength(start.slice(0, Math.max(0, start.indexOf("\uFFFD")))));
	if (marked || !looksWestern(body)) throw new StenoError("Unknown encoding", `${name} is not UTF-8 (line ${line}).`, NAME_IT);
	notes.push(`not UTF-8 (line ${line}), so it was read as windows-1252. If letters look wrong, set .encoding:`);
	return {
		bytes: convert(body, "windows-1252", name),
		encoding: "windows-1252"
	};
}

// src/features/tables/model/sheet.ts
/** Adds `_2` to a name that came before, or that steno made up and the file also has. Empty names stay empty. */
function distinctNames(wanted, own, notes, what = "column") {
	const tidy = (name) => /^[!-~]*$/.test(name) ? name : name.replace(/\s+/g, " ").normalize("NFC");
	const [written, taken] = [new Set(own.map(tidy)), /* @__PURE__ */ new Set()];
	const copies = /* @__PURE__ */ new Map();
	const renamed = [];
	const names = wanted.map(tidy).map((base, index) => {
		let name = base;
		while (name !== "" && (taken.has(name) || (name !== base || !own[index]) && written.has(name))) {
			copies.set(base, (copies.get(base) ?? 1) + 1);
			name = `${base}_${copies.get(base)}`;
		}
		if (own[index] && name !== base) renamed.push(name);
		taken.add(name);
		return name;
	});
	if (renamed.length > 0) notes.push(`${what} names repeat, so the later ones are called ${some(renamed)}.`);
	return names;
}
/** A sheet of columns that are typed already. */
function sheetOf({ name, rows, columns, place }, reading) {
	const column = (index) => columns[index];
	return {
		name,
		names: columns.map((each) => each.name),
		rows,
		reading,
		column,
		cells: column,
		place
	};
}
/** The sheet as it stands. */
function tableFrom(sheet, id) {
	const { name, names, rows, reading, column, place } = sheet;
	const columns = sheet.columns?.() ?? names.map((_, index) => column(index));
	const chosen = id === void 0 ? void 0 : findColumn(columns, id);
	const idGiven = chosen !== void 0 || id === "none";
	return {
		name,
		rows,
		columns,
		id: (idGiven ? chosen : findId(columns, rows))?.name,
		idGiven,
		reading,
		place
	};
}

// src/features/tables/delimited/aligned.ts
/** The text with one space between its cells and none around them. Quoted cells and line numbers stay. */
function squeezed(bytes) {
	const out = Buffer.allocUnsafe(bytes.length);
	let length = 0;
	let [lineStart, gap, quoted, comment] = [
		true,
		false,
		false,
		false
	];
	for (let at = 0; at < bytes.length; at++) {
		const byte = bytes[at] ?? 0;
		if (!quoted && (byte === 32 || byte === 9)) {
			gap = !lineStart;
			continue;
		}
		const ends = byte === 10 || byte === 13;
		if (lineStart) comment = byte === 35;
		if (gap && !ends) out[length++] = 32;
		if (byte === 34 && !comment && (quoted || lineStart || gap || bytes[at - 1] === 34)) quoted = !quoted;
		out[length++] = byte;
		gap = false;
		lineStart = ends && !quoted;
	}
	return out.subarray(0, length);
}

// src/features/tables/model/formula.ts
const FORMULA = /^'*\s*[=+\-@]\s*\S/;
/** Puts an apostrophe before text that a spreadsheet would run. */
function disarm(text) {
	if (/^[+\-;.]*$/.test(text)) return text;
	return FORMULA.test(text) && Number.isNaN(parseNumber(text.trim())) ? `'${text}` : text;
}
/** Undoes `disarm`. */
function rearm(text) {
	return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

// src/features/tables/delimited/grid.ts
const QUOTE = 34;
const SPACE = 32;
const LF = 10;
const CR = 13;
function closingQuote({ bytes, name }, open) {
	for (let at = open + 1; at < bytes.length; at++) if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) return at;
	throw new StenoError("Unclosed quote", `${name}, line ${lineAt(bytes, open)}: a cell opens with " and never closes.`, "Close the quote. A quote inside a quoted cell is written twice.");
}
/** Moves past one record, writes the offsets of its first `width` cells, and returns how many cells it has. */
function cut(cursor, bounds, base, width) {
	const { bytes, separator } = cursor;
	const end = bytes.length;
	let { at } = cursor;
	let count = 0;
	for (;; at++) {
		if (count <= width) bounds[base + count] = at;
		count++;
		if (separator !== SPACE) while (at < end && bytes[at] === SPACE) at++;
		if (at < end && bytes[at] === QUOTE) at = closingQuote(cursor, at);
		let byte = 0;
		for (; at < end; at++) {
			byte = bytes[at] ?? 0;
			if (byte === separator || byte === LF || byte === CR) break;
		}
		if (at >= end || byte !== separator) break;
	}
	if (count <= width) bounds[base + count] = at + 1;
	for (let cell = count + 1; cell <= width; cell++) bounds[base + cell] = at + 1;
	cursor.at = at + (at + 1 < end && bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
	return count;
}
/** As `cut`, in half the time, for a record with no quotes and all its cells. It returns where the next starts, or 0. */
function cutUsual(bytes, start, separator, bounds, base, last) {
	let cell = base;
	bounds[cell] = start;
	for (let at = start, end = bytes.length; at < end; at++) {
		const byte = bytes[at] ?? 0;
		if (byte === separator) {
			if (++cell === last) return 0;
			bounds[cell] = at + 1;
		} else if (byte <= QUOTE) {
			if (byte === QUOTE) return 0;
			if (byte !== LF && byte !== CR) continue;
			bounds[last] = at + 1;
			return cell + 1 < last ? 0 : at + (byte === CR && bytes[at + 1] === LF ? 2 : 1);
		}
	}
	return 0;
}
/** Moves past one record, and returns how many cells it has. */
const countCells = (cursor) => cut(cursor, /* @__PURE__ */ new Uint32Array(1), 0, 0);
function textBetween(bytes, start, end) {
	if (end <= start) return "";
	const text = bytes.toString("utf8", start, end).trim();
	const quoted = text.length > 1 && text.startsWith("\"") && text.endsWith("\"");
	return rearm(quoted ? text.slice(1, -1).replaceAll("\"\"", "\"") : text);
}
function cellText({ bytes, bounds, width }, row, column) {
	const at = row * (width + 1) + column;
	return textBetween(bytes, bounds[at] ?? 0, (bounds[at + 1] ?? 0) - 1);
}
const startOf = ({ bounds, width }, row) => bounds[row * (width + 1)] ?? 0;
const lineOf = (grid, row) => lineAt(grid.bytes, startOf(grid, row));
const cellsAt = (grid, row, width = grid.width) => Array.from({ length: width }, (_, column) => cellText(grid, row, column).trim());
const withoutFirst = (grid, rows) => ({
	...grid,
	rows: grid.rows - rows,
	bounds: grid.bounds.subarray(rows * (grid.width + 1))
});
/** Whether an empty line stands between this row and the one before. */
function followsBlank(grid, row) {
	return (grid.bytes.toString("latin1", (grid.bounds[row * (grid.width + 1) - 1] ?? 1) - 1, startOf(grid, row)).match(/\r\n?|\n/g)?.length ?? 0) > 1;
}
function isBlank({ bytes, separator }, start, end) {
	for (let at = start; at < end && at < bytes.length; at++) {
		const byte = bytes[at] ?? 0;
		if (byte > SPACE && byte !== separator && byte !== QUOTE) return false;
	}
	return true;
}
/** How many rows the rest of the text will bring, with some to spare, going by those so far. */
const roomFor = (rows, read, left) => Math.ceil(rows * (1.1 + 1.1 * left / read));
const where = (bytes, [first = 0, ...others]) => `line ${lineAt(bytes, first)}${others.length > 0 ? ` and ${others.length} more` : ""}`;
/** Asked once the notes under a table are set aside, as those may have any number of cells. */
function checkRows(name, grid, uneven, notes, aligned) {
	const { bytes, rows, width } = grid;
	const isKept = (start) => rows > 0 && start >= startOf(grid, 0) && start <= startOf(grid, rows - 1);
	const [start, count] = uneven.long.find(([each]) => isKept(each)) ?? [];
	if (start !== void 0) throw new StenoError("Uneven row", `${name}, line ${lineAt(bytes, start)} has ${count} cells, and the header has ${width}.`, "Put quotes around a cell that holds the separator. If the header or the separator was misjudged, set .header:LINE or .sep:");
	const short = uneven.short.filter(isKept);
	if (short.length > 0 && aligned) throw new StenoError("Uneven row", `${name} has too few cells on ${where(bytes, short)}, and spaces do not show which are missing.`, "Write NA in each gap, and put quotes around a name or a cell that holds a space. .skip:N leaves out rows under the header.");
	if (short.length > 0) notes.push(`too few cells on ${where(bytes, short)}; the rest count as missing.`);
}
/** Cuts every record from the cursor on, leaving out empty rows and comments. */
function cutRows(cursor, width, notes) {
	const { bytes, name, separator } = cursor;
	const top = cursor.at;
	let bounds = new Uint32Array(Math.ceil(2e4 / width) * (width + 1));
	const { short, long } = {
		short: [],
		long: []
	};
	const comments = [];
	let rows = 0;
	while (cursor.at < bytes.length) {
		const start = cursor.at;
		const base = rows * (width + 1);
		if (base === bounds.length) {
			if (rows > mostRows(width)) checkShape(name, lineAt(bytes, bytes.length - 1) - lineAt(bytes, top) + 1, width);
			const larger = new Uint32Array(Math.min(roomFor(rows, start - top, bytes.length - start), mostRows(width) + 1) * (width + 1));
			larger.set(bounds);
			bounds = larger;
		}
		const next = cutUsual(bytes, start, separator, bounds, base, base + width);
		if (next > 0) cursor.at = next;
		const count = next > 0 ? width : cut(cursor, bounds, base, width);
		if (isBlank(cursor, start, cursor.at)) continue;
		const directive = bytes[start] === 35 ? /^#q2:(?:types)?/.exec(bytes.toString("latin1", start, start + 9))?.[0] : "";
		if (bytes[start] === 35 && (directive ? directive === "#q2:" || rows > 0 : count < width)) {
			comments.push(start);
			continue;
		}
		if (count < width) short.push(start);
		if (count > width && long.length < 100 && !isBlank(cursor, bounds[base + width] ?? 0, cursor.at)) long.push([start, count]);
		rows++;
	}
	checkShape(name, rows, width);
	if (comments.length > 0) notes.push(`skipped the comment on ${where(bytes, comments)}.`);
	return [{
		bytes,
		rows,
		width,
		bounds
	}, {
		short,
		long
	}];
}

// src/features/tables/delimited/digits.ts
/** Any cell of plain digits, or NaN. With 15 digits or fewer, one division by an exact power of ten rounds correctly. */
function parseLong(bytes, from, to) {
	const quoted = to - from > 1 && bytes[from] === 34 && bytes[to - 1] === 34;
	const start = quoted ? from + 1 : from;
	const end = quoted ? to - 1 : to;
	const negative = start < end && bytes[start] === 45;
	let at = negative ? start + 1 : start;
	let whole = 0;
	let point = -1;
	for (; at < end; at++) {
		const digit = (bytes[at] ?? 0) - 48;
		if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
		else if (digit === -2 && point < 0) point = at;
		else break;
	}
	const digits = at - start - (negative ? 1 : 0) - (point < 0 ? 0 : 1);
	let places = point < 0 ? 0 : at - point - 1;
	if (end - at > 2 && bytes[at] === 101 && bytes[at + 1] === 45) {
		let power = 0;
		for (at += 2; at < end && (bytes[at] ?? 0) >= 48 && (bytes[at] ?? 0) <= 57; at++) power = power * 10 + (bytes[at] ?? 0) - 48;
		places += power;
	}
	if (at < end || digits <= 0) return NaN;
	if (whole > Number.MAX_SAFE_INTEGER || places > 22) return Number(bytes.toString("latin1", start, end));
	return (negative ? -whole : whole) / (POWERS_OF_TEN[places] ?? 1);
}
const newParsed = (length) => ({
	values: new Float64Array(length),
	others: [],
	numbers: 0,
	short: 0
});
/** Parses the cells `from` to `to` of a line of cells that lie a `step` apart, straight from their bytes. */
function parseCells({ bytes, bounds }, first, step, into, from, to) {
	const { values } = into;
	let short = 0;
	for (let place = from, cell = first + from * step; place < to; place++, cell += step) {
		const start = (bounds[cell] ?? 0) | 0;
		const end = (bounds[cell + 1] ?? 0) - 1 | 0;
		let at = start;
		let whole = 0;
		let point = end;
		for (const stop = end - start > 9 ? start : end; at < stop; at++) {
			const digit = (bytes[at] ?? 0) - 48;
			if (digit >= 0 && digit <= 9) whole = Math.imul(whole, 10) + digit | 0;
			else if (digit === -2 && point === end && at > start) point = at;
			else break;
		}
		if (at === end && at > start && (point - start === 1 || bytes[start] !== 48)) {
			values[place] = point === end ? whole : whole / (POWERS_OF_TEN[end - point - 1] ?? 1);
			short++;
			continue;
		}
		const value = parseLong(bytes, start, end);
		values[place] = value;
		if (!Number.isNaN(value)) into.numbers++;
		else if (end - start > (bytes[start] === 34 && bytes[end - 1] === 34 ? 2 : 0)) into.others.push(place);
	}
	into.short += short;
	into.numbers += short;
}
const BLOCK_ROWS = 512;
/** Going a block of rows at a time reads the file from memory once, and not once for each column. */
function parseColumns(grid, columns) {
	const { rows, width } = grid;
	const parsed = columns.map(() => newParsed(rows));
	for (let row = 0; row < rows; row += BLOCK_ROWS) for (let at = 0; at < columns.length; at++) parseCells(grid, columns[at] ?? 0, width + 1, parsed[at], row, Math.min(rows, row + BLOCK_ROWS));
	return parsed;
}
/** As `Sheet.fill`. Going along rows keeps a wide file in the processor's cache, which going down columns does not. */
function fillPlain(grid, columns, rows, matrix) {
	const plain = columns.map(() => true);
	const places = new Map(columns.map((column, at) => [column, at]));
	const parsed = newParsed(grid.width);
	const cells = parsed.values;
	for (let at = 0; at < rows.length; at++) {
		const row = rows[at] ?? 0;
		parseCells(grid, row * (grid.width + 1), 1, parsed, 0, grid.width);
		for (const column of parsed.others.splice(0)) {
			const place = places.get(column) ?? -1;
			if (!plain[place]) continue;
			const text = cellText(grid, row, column);
			cells[column] = parseNumber(text);
			if (Number.isNaN(cells[column]) && !isMissingText(text)) plain[place] = false;
		}
		const base = at * columns.length;
		for (let place = 0; place < columns.length; place++) matrix[base + place] = cells[columns[place] ?? 0] ?? 0;
	}
	return plain;
}

// src/features/tables/delimited/amounts.ts
const SIGN = String.raw`[A-Z]{0,2}\p{Sc}`;
const CODE = String.raw`USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR|kr\.?|zł|Kč|元|円`;
const AMOUNT = new RegExp(String.raw`^([(+-]?) *(${SIGN}|(?:${CODE})(?= ))? *([(+-]?)([\d.,][\d.,'’ ]*?(?:[eE][+-]?\d+)?)? *(\)?) *(%|${SIGN}|${CODE})?(\)?)$`, "u");
function amountOf(text) {
	if (text.length > 48 || !/[^\d.,-]/.test(text)) return void 0;
	const match = AMOUNT.exec(/^[ -~]*$/.test(text) ? text : text.normalize("NFKC").replace(/[\u2212\u2013]/, "-"));
	if (!match) return void 0;
	const [, outer, before = "", inner, digits, close, after = "", last] = match;
	const [sign, unit] = [`${outer}${inner}`, before + after];
	const bracketed = sign === "(";
	if (before && after || sign.length > 1 || `${close}${last}` !== (bracketed ? ")" : "")) return void 0;
	if (digits === void 0) return sign === "-" && unit && unit !== "%" ? {
		digits: "0",
		unit,
		bracketed
	} : void 0;
	if (!unit && !bracketed) return void 0;
	return {
		digits: `${bracketed || sign === "-" ? "-" : ""}${digits}`,
		unit,
		bracketed
	};
}
const digitsOf = (text) => amountOf(text)?.digits ?? text;
const looksLikeAmount = (text) => looksNumeric(digitsOf(text));
const CODES = {
	$: "USD",
	US$: "USD",
	"\u20AC": "EUR",
	"\u00A3": "GBP",
	"kr.": "kr"
};
const sameUnit = (a, b) => (CODES[a] ?? a) === (CODES[b] ?? b);

// src/features/tables/delimited/first-lines.ts
const SAMPLE_LINES = 200;
const SAMPLE_BYTES = 2e5;
/** Enough for the first records of the widest table. */
const HEAD_BYTES = 4e7;
/** Calls `visit` at the start of each of the first records. A comment is never cut, as it may hold a lone quote. */
function eachRecord(from, visit) {
	const cursor = { ...from };
	const { bytes } = cursor;
	for (let seen = 0, full = 0; cursor.at < bytes.length && seen < SAMPLE_LINES;) {
		const start = cursor.at;
		if (bytes[start] === 35) {
			let end = start;
			while (end < bytes.length && bytes[end] !== 10 && bytes[end] !== 13) end++;
			const line = bytes.subarray(0, end);
			if (line.toString("latin1", start).split("\"").length % 2 === 1) visit({
				...cursor,
				bytes: line
			}, true);
			cursor.at = end + (bytes[end] === 13 && bytes[end + 1] === 10 ? 2 : 1);
			if (++full > 1e5) return;
		} else {
			visit(cursor, false);
			if (++seen >= 8 && cursor.at - from.at > SAMPLE_BYTES) return;
		}
	}
}
/** The commonest count and how often it comes; the larger on a tie. */
function commonest(counts) {
	const times = /* @__PURE__ */ new Map();
	for (const count of counts) times.set(count, (times.get(count) ?? 0) + 1);
	return [...times].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
}
function sample(from) {
	const lines = [];
	eachRecord(from, (cursor, comment) => {
		const start = cursor.at;
		const width = countCells({ ...cursor });
		checkShape(from.name, 1, width);
		const bounds = new Uint32Array(width + 1);
		cut(cursor, bounds, 0, width);
		const cells = Array.from(bounds.subarray(1), (end, index) => textBetween(from.bytes, bounds[index] ?? 0, end - 1).trim());
		lines.push({
			start,
			end: cursor.at,
			cells,
			filled: cells.filter(Boolean).length,
			comment
		});
	});
	return lines;
}
/** The separator that cuts the most lines into the same number of cells. */
function findSeparator(name, bytes, at) {
	const agreement = (separator) => {
		const counts = [];
		const hashed = [];
		try {
			eachRecord({
				name,
				bytes,
				at,
				separator: separator.charCodeAt(0)
			}, (cursor, comment) => {
				const start = cursor.at;
				const count = countCells(cursor);
				if (cursor.at - start > 2) (comment ? hashed : counts).push(count);
			});
		} catch {}
		const [width, times] = commonest(counts.filter((count) => count > 1));
		return times * 3 >= counts.length ? times + (hashed.includes(width) ? .5 : 0) : 0;
	};
	const [best] = [
		"	",
		";",
		",",
		"|"
	].map((separator) => ({
		separator,
		score: agreement(separator)
	})).sort((a, b) => b.score - a.score);
	if (best?.score) return best.separator;
	const lines = spaced(name, squeezed(bytes.subarray(at, at + HEAD_BYTES)));
	const [width, times] = commonest(lines.map(({ filled }) => filled));
	const [header, ...rows] = times > 2 ? lines.slice(lines.findIndex(({ filled }) => filled >= width - 1)) : lines;
	return (header?.filled ?? 0) > 1 && times * 3 >= lines.length && (times > 1 || lines.length === 2) && rows.every((line) => line.filled > 1) && mostHaveNumbers(rows) ? " " : ",";
}
/** The first rows as single spaces cut them. */
function spaced(name, bytes) {
	try {
		return sample({
			name,
			bytes,
			at: 0,
			separator: 32
		}).filter((line) => line.filled && !line.comment);
	} catch {
		return [];
	}
}
/** Whether runs of spaces line the columns up. Otherwise each space ends a cell, and two have an empty one between. */
function isAligned(name, bytes) {
	const lines = spaced(name, bytes.subarray(0, HEAD_BYTES));
	const agree = (counts) => commonest(counts)[1];
	return lines.some(({ cells }) => cells.includes("") || cells.some((cell) => cell.includes("	"))) && agree(lines.map(({ filled }) => filled)) >= agree(lines.map(({ cells }) => cells.length));
}
const hasNumber = (line) => line.cells.some(looksLikeAmount);
const mostHaveNumbers = (lines) => lines.filter(hasNumber).length * 2 > lines.length;

// src/features/tables/delimited/preamble.ts
const BANNERS = [
	[/^# Constructed from biom file/i, "BIOM"],
	[/^# Program:featureCounts/i, "featureCounts"],
	[/^#mpa_v/i, "MetaPhlAn"]
];
/** Names that look like comments. */
const HASHED_ID = /^#(?:(?:otu|feature)[ _]?id|clade_name| ?pathway| ?gene family)$/i;
function gct(lines) {
	const at = lines.findIndex(({ cells, filled }) => filled === 1 && /^#1\.[23]$/.test(cells.find(Boolean) ?? ""));
	const sizes = at < 0 ? "" : lines[at + 1]?.cells.join(" ").trim() ?? "";
	if (!/^\d+(?:\s+\d+){1,3}$/.test(sizes)) return void 0;
	const [features = 0, samples = 0, aboutFeatures = 1, aboutSamples = 0] = sizes.split(/\s+/).map(Number);
	return {
		tool: "GCT",
		header: lines.slice(at + 2).find(({ filled }) => filled > samples) ?? lines[at + 2],
		shape: {
			features,
			samples,
			aboutFeatures,
			aboutSamples
		}
	};
}
/** `htseq-count` ends with its counters, and writes a header only when asked, whose first cell is empty. */
function htseq({ bytes }, lines) {
	const tail = bytes.toString("latin1", Math.max(0, bytes.length - 2e5));
	if (!/^\W*(?:__no_feature|(?:__)?alignment_not_unique)\b/m.test(tail)) return void 0;
	const counts = ({ cells }) => looksNumeric(cells.findLast(Boolean) ?? "");
	const width = (line) => line?.cells.findLastIndex(Boolean);
	const first = lines.find((line) => !line.comment && width(line) === width(lines.findLast(counts)));
	const id = first?.cells[0] ?? "";
	const bare = first !== void 0 && id !== "" && !isRowName(id) && counts(first);
	return {
		tool: "HTSeq",
		header: bare ? first : void 0,
		bare
	};
}
/** STAR's counts begin with its counters, and have a column for each way that a library may be stranded. */
function star(lines) {
	const at = lines.findIndex(({ cells, filled }) => filled === 4 && cells[0] === "N_unmapped");
	if (at < 0 || lines[at - 1]?.filled === 4) return void 0;
	return {
		header: lines[at],
		bare: true,
		names: [
			"gene",
			"unstranded",
			"forward",
			"reverse"
		]
	};
}
function preambleOf(cursor, all) {
	const lines = all.filter(({ filled }) => filled > 0);
	const top = lines.slice(0, 20);
	const known = gct(top) ?? star(top) ?? htseq(cursor, lines);
	if (known) return known;
	const header = top.find(({ cells, filled }) => filled > 1 && HASHED_ID.test(cells[0] ?? ""));
	const tool = BANNERS.find(([banner]) => top.some(({ cells }) => banner.test(cells.join(" "))))?.[1];
	if (tool) return {
		tool,
		header
	};
	const id = header?.cells[0] ?? "";
	return header && {
		tool: /clade/i.test(id) ? "MetaPhlAn" : /id$/i.test(id) ? "BIOM" : "HUMAnN",
		header
	};
}

// src/features/tables/model/dates.ts
const DATE_ORDERS = [
	"dmy",
	"mdy",
	"ymd"
];
const DAY = 864e5;
const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const TIME = /(?:^|T|,? +(?:at )?|:)(\d{1,2}):([0-5]\d)(?::([0-5]\d)([.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?(?:([+-])(\d\d)(?::?(\d\d))?)?$/i;
const YEAR_FIRST = /^(\d{4})(?:([-/.])(\d\d?)\2(\d\d?)|[-/](\d\d)|[\u5E74\uB144] ?(\d\d?)[\u6708\uC6D4] ?(\d\d?)[\u65E5\uC77C])$/;
const IN_SOME_ORDER = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)(?![\d/.-])/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[ /-]?([a-z]{3,9})\.?,?[ /-]?(\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[ /-](?:(\d\d?)(?:st|nd|rd|th)?,?[ /-])?(\d{4})$/i;
const YEAR_THEN_NAME = /^(\d{4})[ /-]([a-z]{3,9})(?:[ /-](\d\d?))?$/i;
/** Milliseconds from 1970 to the start of a day, or NaN where the calendar has no such day. */
function dayOf(year, month, day) {
	const date = /* @__PURE__ */ new Date(0);
	const time = date.setUTCFullYear(year, month - 1, day);
	return date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? time : NaN;
}
/** Two digits stand for a year from 1969 to 2068, as in R. */
const yearOf = (digits = "") => Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 69 ? 2e3 : 1900);
const monthOf = (name = "") => MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
function parseDay(text, order) {
	let match = YEAR_FIRST.exec(text);
	if (match) return dayOf(Number(match[1]), Number(match[3] ?? match[5] ?? match[6]), Number(match[4] ?? match[7] ?? 1));
	match = IN_SOME_ORDER.exec(text);
	if (match?.[0] === text) {
		const [, a, , b, c] = match;
		const [year, month, day] = order === "dmy" ? [
			c,
			b,
			a
		] : order === "mdy" ? [
			c,
			a,
			b
		] : [
			a,
			b,
			c
		];
		return dayOf(yearOf(year), Number(month), Number(day));
	}
	match = DAY_THEN_NAME.exec(text);
	if (match) return dayOf(yearOf(match[3]), monthOf(match[2]), Number(match[1]));
	match = NAME_THEN_DAY.exec(text);
	if (match) return dayOf(yearOf(match[3]), monthOf(match[1]), Number(match[2] ?? 1));
	match = YEAR_THEN_NAME.exec(text);
	return match ? dayOf(yearOf(match[1]), monthOf(match[2]), Number(match[3] ?? 1)) : NaN;
}
function sinceMidnight([, hour, minute, second, fraction, half, sign, hours, minutes]) {
	if (Number(hour) > (half ? 12 : 24)) return NaN;
	const full = half ? Number(hour) % 12 + (/p/i.test(half) ? 12 : 0) : Number(hour);
	const offset = (sign === "-" ? -1 : 1) * (Number(hours ?? 0) * 60 + Number(minutes ?? 0));
	const milliseconds = Number(`0.${fraction?.slice(1) ?? 0}e3`);
	return ((full * 60 + Number(minute) - offset) * 60 + Number(second ?? 0)) * 1e3 + milliseconds;
}
const plain = (text) => (/^[ -~]*$/.test(text) ? text : text.normalize("NFKC")).replace(WEEKDAY, "");
/** Milliseconds from 1970, or NaN. A time with no zone is taken as UTC, so that results are the same everywhere. */
function parseDate(written, order) {
	if (written.length > 60) return NaN;
	const text = plain(written);
	const time = text.includes(":") ? TIME.exec(text) : null;
	return time ? parseDay(text.slice(0, time.index), order) + sinceMidnight(time) : parseDay(text, order);
}
/** Milliseconds from midnight of a time with no date, such as `9:05` or `2:30 pm`, or NaN. */
function parseClock(text) {
	const time = text.length > 30 ? null : TIME.exec(plain(text));
	return time?.index === 0 && /^\d/.test(text) ? sinceMidnight(time) : NaN;
}
/** Whether it is all digits with the year last or short, so that the spelling does not tell the day from the month. */
const needsOrder = (text) => IN_SOME_ORDER.test(plain(text));
const hasShortYear = (text) => !/\d{4}/.test(text.replace(TIME, ""));
const hasOffset = (text) => /[1-9]/.test(TIME.exec(text)?.slice(7).join("") ?? "");
/** The orders in which a text is a date, when nobody has said which it has. None if it is no date. */
function ordersOf(text) {
	const [digits, , mark, , last = ""] = IN_SOME_ORDER.exec(plain(text)) ?? [];
	if (digits === void 0) return Number.isNaN(parseDate(text, "ymd")) ? [] : DATE_ORDERS;
	if (last.length === 2 && mark !== "/" && digits.length < 8) return [];
	const valid = DATE_ORDERS.filter((order) => !Number.isNaN(parseDate(text, order)));
	return mark === "-" || valid.length === 1 ? valid : valid.filter((order) => order !== "ymd");
}
/** `2024-01-31`, and then the time of day unless it is midnight. */
function isoText(time) {
	if (!(Math.abs(time) < 8e15)) return "NA";
	return new Date(Math.round(time)).toISOString().replace(/(?:T00:00:00)?\.000Z$|0*Z$/, "").replace("T", " ");
}
/** A whole second and the digits of its fraction, of which a number could not hold nine. */
function exactIsoText(second, digits) {
	const [whole, fraction] = [isoText(second), digits.replace(/0+$/, "")];
	return fraction === "" ? whole : `${whole}${whole.includes(" ") ? "" : " 00:00:00"}.${fraction}`;
}
/** A written date as ISO 8601, or undefined if it is none. */
function respelled(text, order) {
	const fraction = /(?<=:\d\d)[.,](\d+)/;
	const second = parseDate(text.replace(fraction, ""), order);
	return Number.isNaN(second) ? void 0 : exactIsoText(second, fraction.exec(text)?.[1] ?? "");
}

// src/features/tables/delimited/subheaders.ts
const TEXT_TYPE = /^(?:categorical|category|factor|nominal|ordinal|discrete|string|str|character|chr|fct|text|varchar)$/;
const NUMBER_TYPE = /^(?:numeric|number|continuous|integer|int(?:32|64)?|float(?:32|64)?|double|dbl|real|decimal)$/;
const OTHER_TYPE = /^(?:date|datetime|dttm|time|timestamp|bool|boolean|logical|lgl)$/;
/** The types in a row such as QIIME 2's `#q2:types`, or undefined if the row holds anything else. */
function declaredBy(cells) {
	const words = cells.map((cell) => cell.toLowerCase().replace(/^#\s*|^<(?=.*>$)|>$/g, ""));
	const types = words.map((word) => TEXT_TYPE.test(word) ? "text" : NUMBER_TYPE.test(word) ? "number" : void 0);
	if (words.includes("q2:types")) return types;
	return words.every((word, at) => at === 0 || word === "" || types[at] || OTHER_TYPE.test(word)) && types.filter(Boolean).length > 1 ? types : void 0;
}
const MOST_SUBHEADERS = 3;
const isValue = (cell) => looksLikeAmount(cell) || ordersOf(cell).length > 0;
const shape$1 = (cell) => cell.replace(/\d+/g, "0");
const isGap$1 = (cell) => isMissingText(cell) || !/[\p{L}\p{N}]/u.test(cell);
/**
* How a row stands to the rows below it: `header` when it has different words over several columns of numbers or
* dates, `odd` when nothing in it is like the data, and otherwise `data`.
*/
function judge(cells, below) {
	const overValues = [];
	let strangers = 0;
	for (const [at, cell] of cells.entries()) {
		if (isGap$1(cell)) continue;
		const others = below.map((row) => row[at] ?? "").filter((other) => !isGap$1(other));
		if (isValue(cell) || others.filter((other) => shape$1(other) === shape$1(cell)).length > 1) return "data";
		if (others.length > 1 && others.filter(isValue).length >= others.length * .75) overValues.push(cell);
		else if (others.length >= 8 && new Set(others).size * 3 <= others.length) strangers++;
	}
	const words = overValues.filter((cell) => Number.isNaN(numberWithin(cell)));
	if (new Set(words).size > 1) return "header";
	return words.length + strangers > 1 ? "odd" : "data";
}
const lines = (grid, count) => count === 1 ? `line ${lineOf(grid, 0)}` : `lines ${lineOf(grid, 0)} to ${lineOf(grid, count - 1)}`;
/** How many rows a known export puts under its names: Qualtrics' questions and ids, or the widths of an RDB file. */
function knownRows(rows) {
	const most = (cells = [], pattern) => cells.filter((cell) => pattern.test(cell)).length >= Math.max(2, cells.filter(Boolean).length * .75);
	if (most(rows[0], /^\d+[sdn]$/) && !most(rows[1], /^\d+[sdn]$/)) return 1;
	return rows.slice(0, MOST_SUBHEADERS).findIndex((cells) => most(cells, /^\{["']ImportId["']/)) + 1;
}
function skipRows(name, grid, count) {
	if (count < grid.rows) return withoutFirst(grid, count);
	throw new StenoError("Empty table", `${name} has no rows after the ${count} of .skip:`, "Skip fewer.");
}
/** Takes off a row of types that stands under the header, if the rows below bear it out. */
function withoutTypes(grid) {
	const cells = grid.rows > 0 ? cellsAt(grid, 0) : [];
	const declared = declaredBy(cells);
	return cells.some((cell) => /^#q2:types$/i.test(cell)) || declared && grid.rows > 1 && cellsAt(grid, 1).some((cell, at) => declared[at] && looksLikeAmount(cell)) ? [withoutFirst(grid, 1), declared] : [grid, void 0];
}
/** Leaves out further header rows, and points out a first row that may be one. */
function withoutSubheaders(grid, notes) {
	const most = Math.min(grid.rows, Math.max(8, Math.min(200, Math.floor(2e4 / grid.width))));
	const narrow = (row) => cellsAt(grid, row, Math.min(grid.width, 2500));
	const rows = Array.from({ length: most }, (_, row) => narrow(row));
	const verdict = (row) => judge(rows[row] ?? [], rows.slice(row + 1));
	let count = knownRows(rows);
	while (count < MOST_SUBHEADERS && verdict(count) === "header") count++;
	if (count > 0) notes.push(`skipped ${lines(grid, count)}, which ${count === 1 ? "describes" : "describe"} the columns. .all-rows keeps ${count === 1 ? "it" : "them"}.`);
	const body = withoutFirst(grid, count);
	if (verdict(count) === "odd") notes.push(`${lines(body, 1)} is unlike the rows under it, and was kept as data. If it is a second header, .skip:${count + 1} leaves it out.`);
	return body;
}

// src/features/tables/delimited/header.ts
const reach = (line) => line.cells.findLastIndex(Boolean) + 1;
/** Whether a line has numbers where the next has them, and they are not years, doses or codes that name columns. */
function isData(line, next) {
	const isNumber = (cell, at) => looksNumeric(cell) || looksLikeAmount(cell) && amountOf(cell)?.unit === amountOf(next?.cells[at] ?? "")?.unit;
	const numbers = line.cells.filter(isNumber).map(digitsOf);
	if (numbers.length === 0) return false;
	const differs = (cell, at) => !isMissingText(cell) && !isNumber(cell, at) && looksLikeAmount(next?.cells[at] ?? "");
	if (line.cells.some(differs)) return false;
	const isYear = (cell) => Number.isInteger(Number(cell)) && Number(cell) >= 1800 && Number(cell) <= 2200;
	const years = numbers.every(isYear);
	if (years && numbers.length > 1 && next && !next.cells.some(isYear)) return false;
	const label = line.cells[0] ?? "";
	const shape = (cell = "") => cell.replace(/\d+/g, "0");
	if (/\d/.test(label) && (looksNumeric(label) || shape(label) === shape(next?.cells[0]))) return true;
	const values = numbers.map((cell) => Number(cell.replace(",", ".")));
	const steps = new Set(values.slice(1).map((value, at) => Math.sign(value - (values[at] ?? 0))));
	const ordered = steps.size === 1 && !steps.has(0) && (values.length > 2 || label === "");
	const codes = (label === "" || isRowName(label)) && new Set(numbers).size === numbers.length;
	return !ordered && !years && !codes;
}
/** The place of the first line that is about as full as the rows of data. */
function firstFull(lines, width) {
	const index = lines.findIndex((line, at) => {
		if (line.filled >= width) return true;
		if (line.filled < width - 1) return false;
		const next = lines[at + 1];
		const isFromR = next?.start === line.end && next.cells.length === line.cells.length + 1 && hasNumber(next);
		return width > 3 || reach(line) === width || isFromR;
	});
	const [above, line] = [lines[index - 1], lines[index]];
	if (above && above.cells.length >= width && (above.filled > 1 || above.cells[0] === "") && line && above.end === line.start && !hasNumber(above) && isData(line, lines[index + 1])) return index - 1;
	return Math.max(0, index);
}
/** Notes, details of an export, or a row of group names, can be as wide as the names under them. */
function pastPreamble(lines, index, width) {
	const spans = new Set(lines[index]?.cells.slice(1, width).filter(Boolean)).size < width - 1;
	const names = lines.findIndex((line, at) => {
		if (at <= index || at > 20 || at === lines.length - 1 || hasNumber(line)) return false;
		if (new Set(line.cells.filter((cell) => !isMissingText(cell))).size < width) return false;
		const above = lines.slice(index, at);
		const apart = lines[at - 1]?.end !== line.start && above.every((each) => each.filled <= 2 || !hasNumber(each));
		const ragged = spans && (at === index + 1 || above.every((each) => each.filled < width && !hasNumber(each)));
		return (apart || ragged) && mostHaveNumbers(lines.slice(at + 1, at + 4));
	});
	return Math.max(index, names);
}
/** Cut at its spaces, a sentence above the table has more cells than the rows. */
function pastSentences(lines) {
	const [width] = commonest(lines.map(reach));
	const rows = lines.findIndex((_, at) => [
		0,
		1,
		2
	].every((next) => lines[at + next]?.filled === width));
	const last = lines.slice(0, Math.max(0, rows)).findLastIndex((line) => line.filled > width);
	return lines.slice(last + 1).some((line, at) => at < 3 && !hasNumber(line)) ? lines.slice(last + 1) : lines;
}
function guessHeader(lines, separator) {
	const full = lines.filter((line) => line.filled > 0 && !line.comment);
	const used = separator === 32 ? pastSentences(full) : full;
	const [usual, times] = commonest(used.map(reach));
	const [numeric, rows] = commonest(used.filter(hasNumber).map(reach));
	const width = numeric > usual && rows > 1 && times < 12 ? numeric : usual;
	const header = used[pastPreamble(used, firstFull(used, width), width)];
	if (!header) return lines.find((line) => line.filled > 0);
	const above = lines.filter((line) => line.start < header.start && line.filled > 0);
	const last = above.at(-1);
	if (last?.cells[0]?.startsWith("#q2:")) return above.at(-2) ?? header;
	return last?.comment && last.filled > 1 && last.filled === header.cells.length && (isData(header, used[used.indexOf(header) + 1]) || /^#(?:sample|otu|feature) ?id$/i.test(last.cells[0] ?? "")) ? last : header;
}
function checkIsHeader({ name, bytes }, header, next) {
	if (!isData(header, next)) return;
	const line = lineAt(bytes, header.start);
	throw new StenoError("No header", `${name}, line ${line} holds numbers where column names should be.`, `If the table has no names, add .header:none. If these are its names, add .header:${line}.`);
}
/** Finds the column names, and leaves the cursor on the first row of data. */
function readHeader(cursor, asked, notes) {
	const { name, bytes } = cursor;
	const top = cursor.at;
	const first = asked && bytes[top] !== 35 ? void 0 : sample(cursor);
	const preamble = preambleOf(cursor, first ?? []);
	const given = asked ?? (preamble?.bare ? 0 : void 0);
	const fixed = asked === void 0 ? preamble?.header : void 0;
	for (let line = lineAt(bytes, top); given && line < given && cursor.at < bytes.length;) {
		const byte = bytes[cursor.at++];
		if (byte === 10 || byte === 13 && bytes[cursor.at] !== 10) line++;
	}
	const lines = cursor.at === top && first || sample(cursor);
	const header = fixed ?? (given === void 0 ? guessHeader(lines, cursor.separator) : lines.find((line) => line.filled > 0 && (given > 0 || !line.comment)));
	if (!header) {
		const what = given ? `has nothing on line ${given} or after it` : "is empty";
		throw new StenoError("Empty table", `${name} ${what}.`, "A table needs a line of column names and rows under it.");
	}
	if (given === 0) {
		cursor.at = header.start;
		return {
			names: preamble?.names ?? header.cells.slice(0, fixed && reach(fixed)).map((_, index) => `V${index + 1}`),
			line: 0,
			preamble
		};
	}
	const rows = lines.filter((line) => line.start > header.start && line.filled > 0 && !line.comment);
	const line = lineAt(bytes, header.start);
	const width = header.cells.length;
	const rowNames = rows.length > 0 && rows.every((row) => row.cells.length === width + 1) && rows.some((row) => reach(row) > width);
	if (given === void 0 && !fixed) {
		if (!preamble || !isRowName(header.cells[0] ?? "")) checkIsHeader(cursor, header, rows[0]);
		const split = (row) => /^-?\d+,\d+\s*$/.test(bytes.toString("latin1", row.start, row.end));
		if (rowNames && rows.every(split)) throw new StenoError("Ambiguous number", `${name}: ${rows[0]?.cells.join(",")} may be one number with a decimal comma, or a row name and a number.`, `For one number, add .sep:semicolon. For two cells, add .header:${line}.`);
		if (!preamble && bytes.toString("latin1", top, header.start).trim() !== "") notes.push(`took line ${line} as the header and skipped what is above it. .header:LINE chooses another.`);
	}
	cursor.at = header.end + (header.comment && bytes[header.end - 1] === 13 && bytes[header.end] === 10 ? 1 : 0);
	const above = lines.filter((each) => each.comment && each.start < header.start && each.cells.length === width);
	const declared = rowNames ? void 0 : above.map(({ cells }) => declaredBy(cells)).find(Boolean);
	return {
		names: rowNames ? ["", ...header.cells] : header.cells,
		line,
		preamble,
		declared
	};
}

// src/features/tables/delimited/footnotes.ts
const MOST_NOTES = 30;
const OPENS_A_NOTE = /^(?:[*\u2020\u2021\u00A9#]|(?:notes?|sources?|exported|generated|printed|page|end of|rows|records)\b)|:$|^\(?\d+ rows/i;
const words = (cell) => cell.split(/\s+/).length;
const shape = (cell) => cell.replace(/\d+/g, "0");
/** What the first rows show that a row of data looks like. */
function habitsOf(grid) {
	const most = Math.max(3, Math.min(200, Math.floor(2e4 / grid.width)));
	const rows = Array.from({ length: Math.min(grid.rows, most) }, (_, row) => cellsAt(grid, row)).filter((cells, row) => row * 2 < grid.rows || cells.every(Boolean) && cells.some(looksLikeAmount));
	const columns = Array.from({ length: grid.width }, (_, column) => {
		const cells = rows.map((row) => row[column] ?? "").filter((cell) => !isMissingText(cell));
		return {
			numeric: cells.filter(looksLikeAmount).length * 2 > cells.length,
			full: cells.length === rows.length,
			shapes: new Set(cells.map(shape)),
			words: Math.max(0, ...cells.map(words))
		};
	});
	const lead = columns.findIndex(({ shapes }) => shapes.size > 0);
	const opens = (cells) => OPENS_A_NOTE.test(cells.find(Boolean) ?? "");
	const isProse = (cell, at) => words(cell) > Math.max(2, (columns[at]?.words ?? 0) + 1);
	return {
		isData(cells) {
			const filled = cells.filter(Boolean).length;
			const familiar = (cell, at) => cell !== "" && (isMissingText(cell) || !columns[at]?.numeric && !!columns[at]?.shapes.has(shape(cell)));
			if (cells.some(familiar)) return true;
			if (cells.some((cell, at) => columns[at]?.numeric && looksLikeAmount(cell))) return !opens(cells) || filled > 2;
			return filled > 1 && !columns.some(({ numeric }) => numeric);
		},
		isNote(cells) {
			const first = cells.findIndex(Boolean);
			const numbers = cells.some((cell, at) => columns[at]?.numeric && looksLikeAmount(cell));
			const unnamed = first > lead && !!columns[lead]?.full && cells.some((cell, at) => cell && columns[at]?.numeric);
			return !numbers && (opens(cells) || isProse(cells[first] ?? "", first) || unnamed);
		}
	};
}
/** Leaves out last rows that share nothing with the data, when an empty row or their wording sets them apart. */
function withoutFootnotes(grid, notes) {
	if (grid.rows < 2 || grid.width < 2) return grid;
	const { isData, isNote } = habitsOf(grid);
	let first = grid.rows;
	while (first > 1 && grid.rows - first < MOST_NOTES && !isData(cellsAt(grid, first - 1))) first--;
	const start = first;
	while (first < grid.rows && !followsBlank(grid, first) && !isNote(cellsAt(grid, first))) first++;
	if (first === grid.rows) return grid;
	const isLone = (row) => cellsAt(grid, row).filter(Boolean).length === 1;
	while (first > start && !followsBlank(grid, first) && !cellsAt(grid, first)[0] && isLone(first - 1)) first--;
	const [from, to] = [lineOf(grid, first), lineOf(grid, grid.rows - 1)];
	const where = from === to ? `the note on line ${from}` : `the notes on lines ${from} to ${to}`;
	notes.push(`skipped ${where}. .all-rows keeps ${from === to ? "it" : "them"}.`);
	return {
		...grid,
		rows: first
	};
}

// src/features/tables/delimited/margins.ts
const UNIT = /^[([].*[)\]]$|^(?:%|\p{Sc}|\u00B0[CF]|units?|[km\u00B5\u03BCun]?(?:g|m|l|s|mol)(?:\/\S+)?|cm|h|min|years?|days?|count|usd|eur)$/iu;
function isUnits(grid) {
	if (grid.rows < 3) return false;
	const [first, second, third] = [
		cellsAt(grid, 0),
		cellsAt(grid, 1),
		cellsAt(grid, 2)
	];
	if (first.some(looksLikeAmount)) return false;
	const isNumeric = (column) => looksLikeAmount(second[column] ?? "") && looksLikeAmount(third[column] ?? "");
	const above = first.filter((cell, column) => isNumeric(column) && !isMissingText(cell));
	const isUnit = (cell) => UNIT.test(cell) || cell === "-" && /^-?$/.test(first[0] ?? "");
	return above.length > 0 && (above.every(isUnit) || first[0] === "" && above.length > 1);
}
/** By the sample's formula and by the population's. */
const variances = (values) => [1, 1 - 1 / values.length].map((by) => variance(values) * by);
const SUMMARIES = [
	{
		name: "totals",
		label: /^(?:(?:grand|sub)?totals?|sum|summe|gesamt|totaal|totale|\u0438\u0442\u043E\u0433\u043E|\u5408\u8BA1|\u5408\u8A08)$/,
		of: (values) => [sum(values)]
	},
	{
		name: "means",
		label: /^(?:(?:grand|overall)?(?:means?|averages?)|avg|ave|mittelwert|moyenne|m[e\u00E9]dia|promedio|\u0441\u0440\u0435\u0434\u043D\u0435\u0435|\u5E73\u5747)$/,
		of: (values) => [mean(values)]
	},
	{
		name: "medians",
		label: /^median$/,
		of: (values) => [quantile(values.slice().sort(), .5)]
	},
	{
		name: "SDs",
		label: /^(?:sd|std|std?dev[sp]?|standarddeviation|stabw)$/,
		of: (values) => variances(values).map(Math.sqrt)
	},
	{
		name: "standard errors",
		label: /^(?:se|sem|std?err(?:or)?|standarderror)$/,
		of: (values) => [Math.sqrt(variance(values) / values.length)]
	},
	{
		name: "variances",
		label: /^(?:var|variance)$/,
		of: variances
	},
	{
		name: "minima",
		label: /^min(?:imum)?$/,
		of: (values) => [extent(values)[0]]
	},
	{
		name: "maxima",
		label: /^max(?:imum)?$/,
		of: (values) => [extent(values)[1]]
	},
	{
		name: "counts",
		label: /^(?:n|counts?|anzahl)$/,
		of: (values, rows) => [values.length, rows]
	}
];
const labelOf = (grid, row) => cellsAt(grid, row).find((cell) => cell !== "" && !looksLikeAmount(cell)) ?? "";
function summaryAt(grid, row) {
	const word = labelOf(grid, row).toLowerCase().replace(/\(.*\)|[\s.:=_]/g, "");
	return SUMMARIES.find(({ label }) => label.test(word));
}
/** Whether a cell is that summary of the first `rows` cells above it, to the digits that it shows. */
function agrees(grid, rows, row, column, summary) {
	return ["point", "comma"].some((mark) => {
		const plain = (at) => plainSpelling(digitsOf(cellText(grid, at, column).trim()), mark);
		const shown = plain(row);
		if (shown === void 0) return false;
		const values = Float64Array.from({ length: rows }, (_, at) => Number(plain(at))).filter(Number.isFinite);
		const rounding = .5001 * 10 ** -(/\.(\d*)/.exec(shown)?.[1]?.length ?? 0);
		const slack = Math.max(rounding, summary.name === "counts" ? 0 : Math.abs(Number(shown)) * .002);
		return values.length > 0 && summary.of(values, rows).some((value) => Math.abs(value - Number(shown)) <= slack);
	});
}
/** A row of totals often averages its rates, so one sum is enough. `Max` and `N` are also names, and need most. */
function matches(grid, rows, row) {
	const summary = summaryAt(grid, row);
	const cells = [...cellsAt(grid, row).entries()].filter(([, cell]) => looksLikeAmount(cell));
	const telling = cells.filter(([, cell]) => /[1-9]/.test(cell));
	const agreeing = ([column]) => !!summary && agrees(grid, rows, row, column, summary);
	if (summary?.name === "totals") return telling.some(agreeing);
	const tried = cells.slice(0, 25);
	return tried.filter(agreeing).length * 2 > tried.length;
}
function withoutSummaries(grid, notes) {
	let first = grid.rows;
	while (first > 2 && grid.rows - first < 12 && summaryAt(grid, first - 1)) first--;
	for (; first < grid.rows && !matches(grid, first, first); first++) {
		const [label, name] = [labelOf(grid, first), summaryAt(grid, first)?.name];
		const what = name === "totals" ? "is not the sum" : `does not hold the ${name}`;
		if (label.length > 3 || /^(?:sd|sum|avg)$/i.test(label)) notes.push(`line ${lineOf(grid, first)} is called ${label} but ${what} of the rows, so it was kept as data.`);
	}
	for (let row = first; row < grid.rows; row++) {
		const doubt = matches(grid, first, row) ? "" : ", though it does not match the rows";
		notes.push(`skipped the row of ${summaryAt(grid, row)?.name} on line ${lineOf(grid, row)}${doubt}. .all-rows keeps it.`);
	}
	return {
		...grid,
		rows: first
	};
}
/** Leaves out a row of units under the header. */
function withoutUnits(grid, notes) {
	if (!isUnits(grid)) return grid;
	notes.push(`skipped the row of units on line ${lineOf(grid, 0)}. .all-rows keeps it.`);
	return withoutFirst(grid, 1);
}
/** Leaves out the summaries and notes at the foot. */
function withoutFoot(whole, notes) {
	const grid = withoutFootnotes(whole, notes);
	const body = withoutSummaries(grid, notes);
	return body.rows < grid.rows ? withoutFootnotes(body, notes) : body;
}

// src/features/tables/delimited/repeats.ts
/**
* For each row of a column, the first row with the same cell, or -1 for a gap. It compares bytes, as a million strings
* in a set take longer than all else that `dx` does. Undefined when two cells could differ in bytes and mean the same.
*/
function alikeByBytes({ bytes, bounds, rows, width }, column) {
	const firsts = new Int32Array(rows);
	const mask = (2 << 32 - Math.clz32(rows)) - 1;
	const slots = new Int32Array(mask + 1).fill(-1);
	const [starts, ends] = [new Uint32Array(rows), new Uint32Array(rows)];
	for (let row = 0, cell = column; row < rows; row++, cell += width + 1) {
		let start = bounds[cell] ?? 0;
		let end = Math.max(start, (bounds[cell + 1] ?? 0) - 1);
		if (end - start > 1 && bytes[start] === 34 && bytes[end - 1] === 34) {
			start++;
			end--;
		}
		if (end > start && (bytes[start] === 32 || bytes[start] === 39 || bytes[end - 1] === 32)) return void 0;
		let hash = -0x7ee3623b;
		for (let at = start; at < end; at++) {
			const byte = bytes[at] ?? 0;
			if (byte < 32 || byte > 126 || byte === 34) return void 0;
			hash = Math.imul(hash ^ byte, 16777619);
		}
		starts[row] = start;
		ends[row] = end;
		for (let slot = (hash ^ hash >>> 15) & mask, tries = 0;; slot = slot + 1 & mask) {
			if (++tries > 1e3) return void 0;
			const other = slots[slot] ?? -1;
			if (other < 0) {
				slots[slot] = row;
				firsts[row] = end - start <= 4 && isMissingText(bytes.toString("latin1", start, end)) ? -1 : row;
				break;
			}
			const from = starts[other] ?? 0;
			let same = (ends[other] ?? 0) - from === end - start;
			for (let at = end - start - 1; same && at >= 0; at--) same = bytes[start + at] === bytes[from + at];
			if (!same) continue;
			firsts[row] = firsts[other] ?? -1;
			break;
		}
	}
	return firsts;
}

// src/features/tables/delimited/typing.ts
/** Among numbers these can only mean that there is none. Among words they may be words. */
const NO_NUMBER = /^(?:n\.?\/?a\.?|nan|none|null|nil|missing|[.?:\u2013\u2014\u2026]|-{1,3}|\.{2,3}|\*{3,})$/i;
function marksPattern(marks) {
	const each = marks.filter(Boolean).map((mark) => mark.replace(/[^\p{L}\p{N}]/gu, "\\$&"));
	return new RegExp(`(?<=[\\d:]) ?(?:${each.join("|")}){1,4}$`);
}
/** Says so when the least number is one such as -999, far below the rest, which old formats write for a gap. */
function noteSentinel(column, values, notes) {
	let [least, next] = [0, 0];
	for (let row = 0; row < values.length; row++) {
		const value = values[row] ?? 0;
		if (value >= next || value === least) continue;
		if (value < least) [least, next] = [value, least];
		else if (value < next) next = value;
	}
	if (next < least / 2 || !/^-99+(?:\.9+)?$/.test(String(least))) return;
	const cell = column.text(values.indexOf(least)).trim();
	notes.push(`took ${cell} in ${column.name} for a number. If it stands for a missing value, add .na:${cell}`);
}
const isGap = (text, { na }) => isMissingText(text) || NO_NUMBER.test(text) || na?.has(text) === true;
/** Up to `most` cells that are not missing, from all the way down the column. */
function spread(grid, column, most, conventions) {
	const cells = [];
	const step = Math.max(1, Math.floor(grid.rows / most));
	for (let row = 0; row < grid.rows; row += step) {
		const text = cellText(grid, row, column).trim();
		if (!isGap(text, conventions)) cells.push(text);
	}
	return cells;
}
function vote(cells) {
	let lead = 0;
	let unsure;
	for (const cell of cells) {
		const mark = markOf(cell);
		if (mark === "either") unsure ??= cell;
		else if (mark) lead += mark === "point" ? 1 : -1;
		if (Math.abs(lead) > 50) break;
	}
	return {
		mark: lead === 0 ? void 0 : lead > 0 ? "point" : "comma",
		unsure
	};
}
function* cellsOf(grid, columns, rows) {
	for (let row = 0; row < rows; row++) for (const column of columns) yield digitsOf(cellText(grid, row, column).trim());
}
function markOfFile(grid) {
	return vote(cellsOf(grid, Array.from({ length: grid.width }, (_, index) => index), Math.min(grid.rows, Math.ceil(5e4 / grid.width)))).mark;
}
/** Digits that are a name: padded with zeros, or too long for a number to hold. */
function codeIn(grid, column, values) {
	const { bytes, bounds, width, rows } = grid;
	let code;
	for (let row = 0; row < rows; row++) {
		const value = values[row] ?? 0;
		if (Number.isNaN(value)) continue;
		if (value < 0 || !Number.isInteger(value)) return void 0;
		let at = bounds[row * (width + 1) + column] ?? 0;
		if (bytes[at] === 34 || bytes[at] === 32) at++;
		const next = bytes[at + 1] ?? 0;
		if (code === void 0 && (value > Number.MAX_SAFE_INTEGER || bytes[at] === 48 && next >= 48 && next <= 57)) code = /^\d+$/.exec(cellText(grid, row, column))?.[0];
	}
	return code;
}
function copier(grid, column, values) {
	const { bytes, bounds, width } = grid;
	const copy = (row, sink) => {
		const start = bounds[row * (width + 1) + column] ?? 0;
		const end = (bounds[row * (width + 1) + column + 1] ?? 0) - 1;
		if (end <= start) return false;
		if (bytes[start] === 45 && Number.isNaN(values?.[row] ?? NaN)) return false;
		return sink.plain(bytes, start, end);
	};
	copy.origin = {
		grid,
		index: column,
		values,
		picks: []
	};
	return copy;
}
function rawColumn(grid, index, name, { na }) {
	return {
		name,
		na,
		text: (row) => cellText(grid, row, index),
		copy: copier(grid, index),
		alike: () => alikeByBytes(grid, index)
	};
}
function noteSign(signs, { unit, bracketed }, text) {
	if (bracketed) signs.bracketed ??= text;
	if (unit === "") return;
	signs.count++;
	signs.unit ??= unit;
	signs.example ??= text;
	if (!sameUnit(signs.unit, unit)) signs.clash ??= `${signs.example} and ${text}`;
}
/** Whether a long column is so plainly words that its cells need not be parsed. */
function isWords(grid, index, conventions) {
	if (grid.rows <= 2e3 || conventions.marks || looksLikeAmount(cellText(grid, 0, index))) return false;
	const cells = spread(grid, index, 500, conventions);
	return cells.length > 100 && cells.filter(looksLikeAmount).length < cells.length / 4;
}
/** A column is numeric when at least half of what it holds is numbers. The rest are its bad cells. */
function typeColumn(grid, index, name, conventions, parsed, declared) {
	const raw = rawColumn(grid, index, name, conventions);
	const { values, others } = parsed;
	const { separator, decimal, na, marks, notes } = conventions;
	const trimmed = (row) => marks ? raw.text(row).trim().replace(marks, "") : raw.text(row).trim();
	let mark = decimal;
	let ambiguous;
	const commas = others.some((row) => trimmed(row).includes(","));
	const points = () => others.some((row) => /\.\d{3}\./.test(trimmed(row)));
	if (!mark && (commas || separator === ";" || points() || separator !== "," && conventions.fileMark() === "comma")) {
		const own = vote(marks ? Array.from(values, (_, row) => digitsOf(trimmed(row))) : cellsOf(grid, [index], grid.rows));
		mark = own.mark ?? (own.unsure === void 0 ? "point" : conventions.fileMark());
		if (!mark && separator !== ",") ambiguous = own.unsure;
		else if (!mark) notes.push(`read ${own.unsure} in ${name} as thousands. If it has decimals, add .decimal:comma.`);
	}
	const style = mark ?? "point";
	const bad = [];
	let respelled = false;
	let { numbers } = parsed;
	const signs = { count: 0 };
	const everyRow = style === "comma" || na !== void 0;
	for (const row of everyRow ? values.keys() : others) {
		const text = trimmed(row);
		const gap = isGap(text, conventions);
		const amount = gap ? void 0 : amountOf(text);
		const plain = gap ? void 0 : plainSpelling(amount?.digits ?? text, style);
		if (amount && plain !== void 0) noteSign(signs, amount, text);
		numbers += Number(plain !== void 0) - Number(!Number.isNaN(values[row]));
		values[row] = plain === void 0 ? NaN : parseNumber(plain);
		if (plain === void 0 && !gap) bad.push(row);
		else if ((plain ?? text) !== (marks ? raw.text(row).trim() : text)) respelled = true;
	}
	if (declared ? numbers + bad.length === 0 : numbers === 0 || numbers < bad.length) {
		const [first] = bad;
		if (first !== void 0 && index > 0 && numbers * 3 >= bad.length) {
			const share = `${bad.length} of its ${bad.length + numbers} values are not numbers`;
			notes.push(`${name} is text, because ${share}, such as ${trimmed(first)}. .na:TEXT counts one as missing, and so leaves it out.`);
		}
		return raw;
	}
	if (!declared && /(?:^|[\s_.-])(?:date|datum|dob)(?:$|[\s_.-])/i.test(name) && values.every((value) => !(value < 1 || value > 8e4)) && values.filter((value) => value >= 1e4).length * 2 > numbers) {
		notes.push(`${name} is text, because its numbers look like a spreadsheet's dates. Format them as dates there.`);
		return raw;
	}
	const allShort = parsed.short === parsed.numbers && others.length === 0;
	const code = declared || allShort ? void 0 : codeIn(grid, index, values);
	if (code !== void 0) {
		if (index > 0) notes.push(`${name} is text, because it holds codes such as ${code}.`);
		return raw;
	}
	const { unit, bracketed } = signs;
	let { clash } = signs;
	if (unit === "%" && signs.count < numbers) {
		const row = values.findIndex((value, at) => !!value && amountOf(trimmed(at))?.unit !== "%");
		if (row >= 0) clash ??= `${signs.example} and ${trimmed(row)}`;
	}
	if (unit === "%" && !clash) notes.push(`read the percentages in ${name} as shown, so that 12% is 12.`);
	if (bracketed) notes.push(`read ${bracketed} in ${name} as negative.`);
	if (!allShort) noteSentinel(raw, values, notes);
	const typed = {
		values,
		bad,
		ambiguous,
		unit,
		clash
	};
	if (!respelled || ambiguous) return {
		...raw,
		...typed,
		copy: copier(grid, index, values)
	};
	const text = (row) => {
		const amount = amountOf(trimmed(row));
		if (Number.isNaN(values[row]) || amount && style === "point") return marks ? trimmed(row) : raw.text(row);
		const plain = plainSpelling(amount?.digits ?? trimmed(row), style) ?? "";
		return amount?.unit ? `${plain}${amount.unit === "%" ? "" : " "}${amount.unit}` : plain;
	};
	return {
		name,
		na,
		...typed,
		text
	};
}

// src/features/tables/delimited/sheet.ts
/** The places of the columns that have a name or hold anything. */
function usedColumns(header, grid) {
	return [...header.keys()].filter((index) => {
		let row = 0;
		while (header[index] === "" && row < grid.rows && cellText(grid, row, index) === "") row++;
		return header[index] !== "" || row < grid.rows;
	});
}
/** Finds the table in delimited text. JSON and workbooks come here as CSV, and `reading` says which it was. */
function cutSheet(text, name, options, reading) {
	const { notes } = reading;
	const delimited = reading.format === "delimited";
	const json = reading.format.startsWith("json");
	const hint = delimited ? /^"?sep=(.)"?[,;\t]*(?:\r\n?|\n)/i.exec(text.toString("latin1", 0, 200)) : null;
	const at = hint?.[0].length ?? 0;
	const separator = delimited ? options.separator ?? hint?.[1] ?? findSeparator(name, text, at) : ",";
	const aligned = separator === " " && !hint && isAligned(name, text);
	const cursor = {
		name,
		bytes: aligned ? squeezed(text) : text,
		at,
		separator: separator.charCodeAt(0)
	};
	const header = readHeader(cursor, options.header ?? (json ? 1 : void 0), notes);
	if (delimited) reading.separator = separator;
	if (!json) reading.headerLine = header.line;
	const [whole, uneven] = cutRows(cursor, header.names.length, notes);
	const { tool, shape } = header.preamble ?? {};
	const body = withoutFirst(whole, Math.min(whole.rows, shape?.aboutSamples ?? 0));
	const [typed, declared = header.declared] = json ? [body] : withoutTypes(body);
	if (typed.rows < body.rows) notes.push(`took the columns' types from line ${lineOf(body, 0)}.`);
	let grid = options.skip === void 0 ? typed : skipRows(name, typed, options.skip);
	if (!options.allRows && !json) {
		if (options.skip === void 0) grid = withoutSubheaders(withoutUnits(grid, notes), notes);
		grid = withoutFoot(grid, notes);
	}
	checkRows(name, grid, uneven, notes, aligned);
	let fileMark;
	const conventions = {
		separator,
		notes,
		decimal: options.decimal,
		na: options.na && new Set(options.na),
		marks: options.marks && marksPattern(options.marks),
		fileMark() {
			fileMark ??= [markOfFile(grid)];
			return fileMark[0];
		}
	};
	const used = usedColumns(header.names, grid);
	const names = distinctNames(header.names.map((own, index) => own || (!used.includes(index) ? "" : index === used[0] ? "id" : `V${index + 1}`)), header.names, notes).filter(Boolean);
	const asText = new Set(options.text?.map(looseName));
	const cells = (index) => rawColumn(grid, used[index] ?? 0, names[index] ?? "", conventions);
	const typeAt = (index) => declared?.[used[index] ?? 0];
	const textBy = (index) => asText.size > 0 && asText.has(looseName(names[index] ?? "")) ? "user" : typeAt(index) === "text" ? "file" : void 0;
	const columnsAt = (indexes) => {
		const open = indexes.filter((index) => !textBy(index) && (typeAt(index) || !isWords(grid, used[index] ?? 0, conventions)));
		const all = parseColumns(grid, open.map((index) => used[index] ?? 0));
		const parsed = new Map(open.map((index, at) => [index, all[at]]));
		return indexes.map((index) => {
			const numbers = parsed.get(index);
			if (!numbers) return {
				...cells(index),
				textBy: textBy(index)
			};
			return typeColumn(grid, used[index] ?? 0, names[index] ?? "", conventions, numbers, typeAt(index) === "number");
		});
	};
	return {
		name,
		names,
		rows: grid.rows,
		reading,
		tool,
		declared: shape && {
			describing: shape.aboutFeatures + 1,
			features: shape.features,
			samples: shape.samples
		},
		aboutSamples: Array.from({ length: whole.rows - body.rows }, (_, row) => {
			const all = cellsAt(whole, row);
			return used.map((index) => all[index] ?? "");
		}),
		cells,
		fill: separator === ";" || separator !== "," && conventions.fileMark() === "comma" || options.decimal || options.na || declared || options.text ? void 0 : (columns, rows, matrix) => fillPlain(grid, columns.map((index) => used[index] ?? 0), rows, matrix),
		column: (index) => columnsAt([index])[0],
		columns: () => columnsAt([...names.keys()]),
		place: (row) => json ? `record ${row + 1}` : `${delimited ? "line" : "row"} ${lineOf(grid, row)}`
	};
}

// src/features/tables/files/biom.ts
const isBiom = (bytes, name) => /^\s*\{/.test(bytes.toString("latin1", 0, 200)) && (/\.biom(?:\.gz)?$/i.test(name) || bytes.includes("\"matrix_type\"") && bytes.includes("\"matrix_element_type\""));
const damaged = (name, why) => new StenoError("Damaged file", `${name} is not a whole BIOM table: ${why}.`, "Export it again.");
function shown$1(value) {
	if (Array.isArray(value)) return value.map(shown$1).join("; ");
	return value === null || value === void 0 ? "" : typeof value === "object" ? JSON.stringify(value) : String(value);
}
/** Each field of the entries' metadata, as its name and a cell an entry. */
function metadataOf(entries) {
	const fields = entries.map(({ metadata }) => Array.isArray(metadata) ? { taxonomy: metadata } : metadata ?? {});
	return [...new Set(fields.flatMap((each) => Object.keys(each)))].map((key) => [key, fields.map((each) => shown$1(new Map(Object.entries(each)).get(key)))]);
}
function countsOf(name, data, sparse, features, samples) {
	const counts = Array.from({ length: samples }, () => new Float64Array(features));
	const put = (feature, sample, value) => {
		const column = typeof sample === "number" ? counts[sample] : void 0;
		if (typeof feature !== "number" || column?.[feature] === void 0) throw damaged(name, `its data names the cell ${shown$1(feature)}, ${shown$1(sample)}, which it does not have`);
		if (typeof value !== "number" && value !== null) throw damaged(name, "a value is not a number");
		column[feature] += value ?? NaN;
	};
	if (!sparse && data.length !== features) throw damaged(name, "its data and its rows differ in number");
	for (const [at, entry] of data.entries()) {
		if (!Array.isArray(entry) || entry.length !== (sparse ? 3 : samples)) throw damaged(name, `entry ${at + 1} of its data has the wrong length`);
		const cells = entry.map((cell) => typeof cell === "string" && !Number.isNaN(parseNumber(cell)) ? parseNumber(cell) : cell);
		if (sparse) put(cells[0], cells[1], cells[2]);
		else for (const [sample, value] of cells.entries()) put(at, sample, value);
	}
	return counts;
}
function biomSheet(text, name, reading) {
	let whole;
	try {
		whole = JSON.parse(text);
	} catch {
		throw damaged(name, "its JSON cannot be parsed");
	}
	const entries = (key) => {
		const list = whole[key];
		if (Array.isArray(list) && list.every((entry) => shown$1(entry?.id) !== "")) return list;
		throw damaged(name, `its ${key} are not a list with ids`);
	};
	const [features, samples, kind] = [
		entries("rows"),
		entries("columns"),
		shown$1(whole.matrix_type).toLowerCase()
	];
	if (!Array.isArray(whole.data) || kind !== "sparse" && kind !== "dense") throw damaged(name, "it has no sparse or dense data");
	const about = metadataOf(features);
	checkShape(name, features.length, samples.length + about.length);
	const counts = countsOf(name, whole.data, kind === "sparse", features.length, samples.length);
	const own = [
		"#OTU ID",
		...samples.map(({ id }) => shown$1(id)),
		...about.map(([key]) => key || "metadata")
	];
	const cells = [
		features.map(({ id }) => shown$1(id)),
		...counts,
		...about.map(([, each]) => each)
	];
	const columns = distinctNames(own, own, reading.notes).map((column, at) => {
		const held = cells[at] ?? [];
		return held instanceof Float64Array ? exactColumn(column, held) : textColumn(column, held);
	});
	return {
		...sheetOf({
			name,
			rows: features.length,
			columns,
			place: (row) => `row ${row + 1}`
		}, reading),
		tool: "BIOM",
		aboutSamples: metadataOf(samples).map(([key, each]) => [key, ...each])
	};
}

// src/features/tables/files/foreign.ts
const HDF5 = "\u0089HDF";
const inR = (read) => `Rscript -e 'a <- commandArgs(TRUE); write.csv(${read}, a[2]${read.includes("::") ? ", row.names = FALSE" : ""})' IN OUT`;
const inPython = (code) => `python3 -c 'import sys, ${code}' IN OUT`;
const FOREIGN = [
	{
		what: "a BIOM table in HDF5",
		name: /\.biom$/i,
		magic: HDF5,
		extension: "json",
		convert: "biom convert -i IN -o OUT --to-json"
	},
	{
		what: "a QIIME 2 artifact",
		name: /\.qza$/i,
		extension: "biom",
		convert: `sh -c 'unzip -p "$0" "*/data/feature-table.biom" > "$1"' IN OUT`
	},
	{
		what: "an R object",
		name: /\.rds$/i,
		extension: "csv",
		convert: inR("readRDS(a[1])")
	},
	{
		what: "an R workspace",
		name: /\.(?:rdata|rda)$/i,
		extension: "csv",
		convert: inR("get(load(a[1])[1])")
	},
	{
		what: "an AnnData file",
		name: /\.h5ad$/i,
		extension: "csv",
		convert: inPython("anndata; anndata.read_h5ad(sys.argv[1]).to_df().to_csv(sys.argv[2])")
	},
	{
		what: "an HDF5 file",
		name: /\.(?:h5|hdf5)$/i,
		extension: "csv",
		convert: inPython("pandas; pandas.read_hdf(sys.argv[1]).to_csv(sys.argv[2])")
	},
	{
		what: "an Arrow file",
		name: /\.(?:feather|arrow)$/i,
		extension: "parquet",
		convert: inPython("pandas; pandas.read_feather(sys.argv[1]).to_parquet(sys.argv[2])")
	},
	{
		what: "an SPSS file",
		name: /\.sav$/i,
		extension: "csv",
		convert: inR("haven::read_sav(a[1])")
	},
	{
		what: "a Stata file",
		name: /\.dta$/i,
		extension: "csv",
		convert: inR("haven::read_dta(a[1])")
	}
];
/** One word to a POSIX shell, which no program takes for an option. */
function shellWord(path) {
	const word = path.startsWith("-") ? `./${path}` : path;
	return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
/** Names a format that steno knows and cannot read, with the step that converts it. */
function refuseForeign(path, content) {
	const start = content?.toString("latin1", 0, 4);
	if (start === "\u00D0\u00CF\u00E0") throw new StenoError("Unsupported format", `${path} is an old or locked Excel file.`, "Save it as xlsx or CSV.");
	const format = FOREIGN.find(({ name, magic }) => name.test(path) && (!magic || magic === start));
	if (!format) return;
	const [from, to] = [shellWord(path), shellWord(`${stem(path)}.${format.extension}`)];
	const program = format.convert.replace(/\b(?:IN|OUT)\b/g, (slot) => slot === "IN" ? from : to);
	throw new NeedsAgent("Unreadable format", `${path} is ${format.what}, which steno cannot read.`, `Convert it, as a step that steno keeps fresh:\n  steno run -i ${from} -o ${to} -- ${program}`);
}

// src/features/tables/files/json.ts
const MAX_DEPTH = 32;
const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"(\s*:)?|-?(?:\d[\d.eE+-]*|Infinity)|NaN/g;
/**
* Gives each string a leading letter, and makes strings of numbers. A 20-digit id and `1.10` then keep their
* text, and a key such as "2024" keeps its place.
*/
function parse(text) {
	return JSON.parse(text.replace(TOKEN, (token) => token.startsWith("\"") ? `"s${token.slice(1)}` : `"n${token}"`));
}
function parseOrExplain(text, where) {
	try {
		return parse(text);
	} catch {
		const cause = /,\s*[\]}]/.test(text) ? ": a comma stands before a closing bracket" : /^\s*\/[/*]/m.test(text) ? ": it holds a comment" : "";
		throw new StenoError("Invalid JSON", `${where} cannot be parsed${cause}.`, "Correct the JSON, or export it again.");
	}
}
const isFields = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
function cell(value) {
	if (value === null || value === void 0) return "";
	if (typeof value === "string") return value.slice(1);
	return JSON.stringify(value).replace(/"([ns])((?:[^"\\]|\\.)*)"/g, (_, kind, text) => kind === "n" ? text : `"${text}"`);
}
function fromRecords(records, name) {
	const places = /* @__PURE__ */ new Map();
	const spread = (fields, prefix, row, depth) => {
		if (depth > MAX_DEPTH) throw new StenoError("Too deep", `${name} nests more than ${MAX_DEPTH} levels.`, "Flatten its records.");
		for (const [key, value] of Object.entries(fields)) {
			const path = prefix + key.slice(1);
			if (isFields(value)) spread(value, `${path}.`, row, depth + 1);
			else {
				if (!places.has(path)) {
					places.set(path, places.size);
					checkShape(name, records.length, places.size);
				}
				row[places.get(path) ?? 0] = cell(value);
			}
		}
		return row;
	};
	const rows = records.map((record) => spread(record, "", [], 1));
	return [[...places.keys()], ...rows];
}
function tabulate(value, name) {
	if (Array.isArray(value)) {
		if (value.length === 0) return void 0;
		if (value.every(isFields)) return fromRecords(value, name);
		return value.every(Array.isArray) ? value.map((row) => row.map(cell)) : void 0;
	}
	if (!isFields(value)) return void 0;
	const { scolumns: names, sdata: data } = value;
	if (Array.isArray(names) && Array.isArray(data) && data.every(Array.isArray)) return tabulate([names, ...data], name);
	const members = Object.values(value);
	const lists = members.filter(Array.isArray);
	const records = lists.filter((list) => list.length > 0 && list.every(isFields));
	if (records.length === 1) return fromRecords(records[0], name);
	const length = lists[0]?.length;
	if (!length || lists.length < members.length || lists.some((list) => list.length !== length)) return void 0;
	const rows = Array.from({ length }, (_, row) => lists.map((list) => cell(list[row])));
	return [Object.keys(value).map((key) => key.slice(1)), ...rows];
}
/** The header and rows of JSON or JSON Lines. */
function jsonRows(text, name) {
	if (text.trim() === "") throw new StenoError("Empty table", `${name} is empty.`, "Export it again.");
	const lines = /\.(?:jsonl|ndjson)(?:\.gz)?$/i.test(name) ? !/^\s*\[\s*\{/.test(text) : /^\s*\{.*\}\s*\n\s*\{/.test(text);
	const value = lines ? text.split(/\r\n?|\n/).flatMap((line, at) => line.trim() ? [parseOrExplain(line, `${name}, line ${at + 1}`)] : []) : parseOrExplain(text, name);
	const rows = tabulate(value, name);
	if (rows?.[0]?.length) return {
		rows,
		lines,
		nested: isFields(value) && !Object.values(value).every(Array.isArray)
	};
	throw new StenoError("Not a table", `${name} holds no list of records.`, "A table in JSON is a list of objects, a list of rows, or an object of equally long lists.");
}

// src/features/tables/files/parquet-values.ts
var Decimal = class {
	text;
	/** False for a whole number that is too long to hold, which is more likely a code. */
	fits;
	constructor(units, scale) {
		const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
		const [whole, fraction] = [digits.slice(0, digits.length - scale), digits.slice(digits.length - scale)];
		this.text = `${units < 0n ? "-" : ""}${whole}${`.${fraction}`.replace(/\.?0*$/, "")}`;
		this.fits = scale > 0 || Number.isSafeInteger(Number(whole));
	}
	toString() {
		return this.text;
	}
};
const DIGITS = {
	MILLIS: 3,
	MICROS: 6,
	NANOS: 9
};
/** A count of thousandths, millionths or billionths of a second from 1970. */
function timestamp(count, digits) {
	const perSecond = 10n ** BigInt(digits);
	const fraction = (BigInt(count) % perSecond + perSecond) % perSecond;
	const second = Number((BigInt(count) - fraction) / perSecond);
	return exactIsoText(second * 1e3, String(fraction).padStart(digits, "0"));
}
const PARSERS = {
	...DEFAULT_PARSERS,
	timestampFromMilliseconds: (count) => timestamp(count, 3),
	timestampFromMicroseconds: (count) => timestamp(count, 6),
	timestampFromNanoseconds: (count) => timestamp(count, 9),
	dateFromDays: (days) => timestamp(days * 86400, 0)
};
const isDecimal = (element) => element.converted_type === "DECIMAL" || element.logical_type?.type === "DECIMAL";
/** The field as the library should see it, so that it leaves a decimal's digits alone. */
function undecoded(element) {
	const { converted_type: _, logical_type: __, ...plain } = element;
	return isDecimal(element) ? plain : element;
}
const hex = (bytes) => Buffer.from(bytes).toString("hex");
const unitsOf = (value) => value instanceof Uint8Array ? BigInt.asIntN(value.length * 8, BigInt(`0x0${hex(value)}`)) : BigInt(String(value));
/** What the library left undone: decimals, times of day, and bytes that are all text. */
function plainValues(values, element) {
	const { type, logical_type: logical, converted_type: converted } = element;
	const each = (convert) => values.map((value) => value === null || value === void 0 ? value : convert(value));
	if (isDecimal(element)) {
		const scale = element.scale ?? (logical?.type === "DECIMAL" ? logical.scale : 0);
		return each((value) => new Decimal(unitsOf(value), Math.min(Math.max(scale, 0), 400)));
	}
	const digits = DIGITS[logical?.type === "TIME" ? logical.unit : /^TIME_(.*)/.exec(converted ?? "")?.[1] ?? ""];
	if (digits !== void 0) return each((value) => timestamp(unitsOf(value), digits).slice(11) || "00:00:00");
	if (type !== "BYTE_ARRAY" || values.some((value) => value instanceof Uint8Array && !isUtf8(value))) return values;
	return each((value) => value instanceof Uint8Array ? Buffer.from(value).toString() : value);
}
function shown(value) {
	if (value === null || value === void 0) return "";
	if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
	if (value instanceof Uint8Array) return hex(value);
	return typeof value === "object" && !(value instanceof Decimal) ? JSON.stringify(value) : String(value);
}

// src/features/tables/files/parquet.ts
const COMPRESSORS = {
	GZIP: (input, length) => gunzipSync(input, { maxOutputLength: length || 1 }),
	BROTLI: (input, length) => brotliDecompressSync(input, { maxOutputLength: length || 1 }),
	ZSTD: (input, length) => decompressZstd(input, new Uint8Array(length)),
	LZ4: decompressLz4,
	LZ4_RAW: decompressLz4Raw
};
/** What pandas calls an index that has no name. */
const INDEX = "__index_level_0__";
function orDamaged(name, read) {
	try {
		return read();
	} catch (error) {
		if (error instanceof StenoError) throw error;
		const why = error instanceof Error ? error.message : String(error);
		throw new StenoError("Damaged file", `${name} cannot be read as Parquet: ${why}.`, "Export it again.");
	}
}
/** The schema from its root to each field that has one value a row. Fields of a struct count. */
function flatFields(path, skipped) {
	const { element, children, path: names } = path.at(-1);
	const kind = element.converted_type ?? element.logical_type?.type ?? "";
	if (path.length > 1 && (element.repetition_type === "REPEATED" || /^(?:LIST|MAP|VARIANT|INTERVAL|BSON)/.test(kind))) {
		skipped.push(names.join("."));
		return [];
	}
	return element.type ? [path] : children.flatMap((child) => flatFields([...path, child], skipped));
}
function valuesOf(bytes, { row_groups }, schemaPath, place) {
	const { element, path } = schemaPath.at(-1);
	const values = [];
	for (const { columns, num_rows } of row_groups) {
		const chunk = columns[place]?.meta_data;
		if (!chunk || columns[place]?.file_path) throw new Error(`${path.join(".")} is not in the file`);
		const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
		const { buffer, byteOffset, length } = bytes.subarray(start, start + Number(chunk.total_compressed_size));
		const rows = Number(num_rows);
		const { data } = readColumn({
			view: new DataView(buffer, byteOffset, length),
			offset: 0
		}, {
			groupStart: 0,
			selectStart: 0,
			selectEnd: rows,
			groupRows: rows
		}, {
			...chunk,
			pathInSchema: path,
			element: undecoded(element),
			schemaPath,
			parsers: PARSERS,
			utf8: false,
			compressors: COMPRESSORS
		});
		const end = values.length + rows;
		for (const page of data) for (const value of page) values.push(Array.isArray(value) && path.length > 1 ? value.flat(path.length)[0] : value);
		if (values.length !== end) throw new Error(`${path.join(".")} has the wrong number of rows`);
	}
	return plainValues(values, element);
}
/** Whole numbers too long to hold exactly are text, as they are in CSV. */
function typed(name, values, na) {
	const numbers = new Float64Array(values.length);
	let any = false;
	for (let row = 0; row < values.length; row++) {
		const value = values[row];
		if (value === null || value === void 0 || na?.has(String(value))) numbers[row] = NaN;
		else if (typeof value === "number" || value instanceof Decimal && value.fits || typeof value === "bigint" && Number.isSafeInteger(Number(value))) {
			numbers[row] = Number(value);
			any = true;
		} else return void 0;
	}
	if (!any) return void 0;
	const column = exactColumn(name, numbers);
	const text = (row) => Number.isNaN(numbers[row]) ? "NA" : String(values[row]);
	return values.some((value) => value instanceof Decimal) ? {
		...column,
		text,
		copy: void 0
	} : column;
}
function parquetSheet(bytes, name, options, reading) {
	const skipped = [];
	const [metadata, all] = orDamaged(name, () => {
		const footer = bytes.subarray(-(bytes.length < 12 ? 0 : bytes.readUInt32LE(bytes.length - 8) + 8));
		const read = parquetMetadata(Uint8Array.from(footer).buffer);
		return [read, flatFields([parquetSchema(read)], skipped)];
	});
	if (skipped.length > 0) reading.notes.push(`skipped ${some(skipped)}, where a cell holds several values.`);
	const pathOf = (field) => field.at(-1)?.path ?? [];
	const fields = all.toSorted((a, b) => Number(pathOf(b)[0] === INDEX) - Number(pathOf(a)[0] === INDEX));
	const rows = metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0);
	checkShape(name, rows, fields.length);
	const unpacked = metadata.row_groups.flatMap(({ columns }) => columns).reduce((total, chunk) => total + Number(chunk.meta_data?.total_uncompressed_size ?? 0), 0);
	checkLimit(name, unpacked, MAX_TEXT_BYTES, "bytes when unpacked", SPLIT_IT);
	const places = new Map(metadata.row_groups[0]?.columns.map((chunk, at) => [String(chunk.meta_data?.path_in_schema.join("\0")), at]));
	const own = fields.map((field) => pathOf(field).join(".").replace(INDEX, ""));
	const names = distinctNames(own.map((each, at) => each || (at === 0 ? "id" : `V${at + 1}`)), own, reading.notes);
	const [asText, na] = [new Set(options.text?.map(looseName)), options.na && new Set(options.na)];
	const read = (index, isText) => orDamaged(name, () => {
		const [field = [], column = ""] = [fields[index], names[index]];
		const values = valuesOf(bytes, metadata, field, places.get(pathOf(field).join("\0")) ?? -1);
		return (isText ? void 0 : typed(column, values, na)) ?? {
			...textColumn(column, values.map(shown)),
			na,
			...isText && { textBy: "user" }
		};
	});
	return {
		name,
		names,
		rows,
		reading,
		cells: (index) => read(index, true),
		column: (index) => read(index, asText.has(looseName(names[index] ?? ""))),
		place: (row) => `row ${row + 1}`
	};
}

// src/features/tables/files/xlsx.ts
function walk(bytes, name, path, { open, close, text }) {
	const [entry] = Object.values(unzipSync(bytes, { filter(file) {
		if (file.name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase() !== path.toLowerCase()) return false;
		checkLimit(name, file.originalSize, MAX_PARSED_BYTES, "bytes when unpacked", "Save the sheet as CSV.");
		return true;
	} }));
	if (!entry) return;
	const local = (tag) => tag.slice(tag.indexOf(":") + 1);
	const parser = new Parser();
	parser.on("openTag", (tag, attributes, decode) => open?.(local(tag), () => Object.fromEntries(Object.entries(attributes()).map(([k, v]) => [local(k), decode(v)]))));
	parser.on("closeTag", (tag) => close?.(local(tag)));
	parser.on("text", (value, decode) => text?.(decode(value)));
	parser.parse(new TextDecoder().decode(entry));
}
/** The parts that a part points to, or with `''` those that the package does. ECMA-376 fixes no other path. */
function relationships(bytes, name, source) {
	const found = [];
	const folder = posix.dirname(`/${source}`);
	walk(bytes, name, posix.join(folder, "_rels", `${posix.basename(source)}.rels`).slice(1), { open(tag, attributes) {
		if (tag !== "Relationship") return;
		const { Id: id, Type = "", Target = "", TargetMode } = attributes();
		if (TargetMode === "External") return;
		found.push({
			id,
			kind: posix.basename(Type),
			part: posix.resolve(folder, decodeURI(Target)).slice(1)
		});
	} });
	return found;
}
const partOf = (links, kind, usual) => links.find((link) => link.kind === kind)?.part ?? usual;
/** Gathers the text of each `item` element, without formulas and phonetic guides. */
function gather(item, done, open) {
	let [content, inside, phonetic] = [
		"",
		false,
		false
	];
	return {
		open(tag, attributes) {
			if (tag === item) content = "";
			if (tag === "rPh") phonetic = true;
			inside = !phonetic && (tag === "t" || tag === "v");
			open?.(tag, attributes);
		},
		text(text) {
			if (inside) content += text;
		},
		close(tag) {
			inside = false;
			if (tag === "rPh") phonetic = false;
			if (tag === item) done(content.replace(/_x([\dA-F]{4})_/g, (_, hex) => String.fromCharCode(Number(`0x${hex}`))));
		}
	};
}
const ELAPSED = /\[(?:h+|m+|s+)\]/i;
/** The number format of each cell style. */
function readFormats(bytes, name, part) {
	const codes = /* @__PURE__ */ new Map();
	for (const id of [
		14,
		15,
		16,
		17,
		22,
		27,
		28,
		29,
		30,
		31,
		36,
		57,
		58
	]) codes.set(String(id), "ymd");
	for (const id of [
		18,
		19,
		20,
		21,
		45,
		47
	]) codes.set(String(id), "hms");
	codes.set("46", "[h]:mm:ss");
	for (const id of [9, 10]) codes.set(String(id), "0%");
	const formats = [];
	let inCells = false;
	walk(bytes, name, part, {
		open(tag, attributes) {
			if (tag === "numFmt" && formats.length === 0) codes.set(attributes().numFmtId, attributes().formatCode ?? "");
			if (tag === "cellXfs") inCells = true;
			if (tag === "xf" && inCells) formats.push(codes.get(attributes().numFmtId) ?? "");
		},
		close(tag) {
			if (tag === "cellXfs") inCells = false;
		}
	});
	return formats.map((code) => ({
		duration: ELAPSED.test(code),
		code: ELAPSED.test(code) ? "" : code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, ""),
		currency: /\[\$([^\]-]+)/.exec(code)?.[1] ?? /\p{Sc}/u.exec(code.replace(/\[[^\]]*\]/g, ""))?.[0]
	}));
}
function showNumber(text, format, from1904) {
	const value = Number(text);
	if (text === "" || !Number.isFinite(value)) return text;
	if (format.includes("%")) return `${Number((value * 100).toPrecision(15))}%`;
	if (/^00+$/.test(format) && Number.isInteger(value) && value >= 0) return String(value).padStart(format.length, "0");
	if (!/[ydhs]/i.test(format) || value < 0 || value > 29e5) return /^\d+$/.test(text) ? text : String(value);
	const milliseconds = Math.round(value * DAY);
	if (!/[yd]/i.test(format) && value < 1e3) return String(Math.floor(milliseconds / 36e5)).padStart(2, "0") + (isoText(milliseconds).slice(13) || ":00:00");
	const stamp = isoText(milliseconds - (from1904 ? 24107 : value < 60 ? 25568 : 25569) * DAY);
	return Number.isInteger(value) || stamp.includes(" ") ? stamp : `${stamp} 00:00:00`;
}
function readBook(bytes, name, wanted, notes) {
	const sheets = [];
	let from1904 = false;
	const book = partOf(relationships(bytes, name, ""), "officeDocument", "xl/workbook.xml");
	const links = relationships(bytes, name, book);
	walk(bytes, name, book, { open(tag, attributes) {
		if (tag === "sheet") sheets.push(attributes());
		if (tag === "workbookPr") from1904 ||= /^(?:1|true)$/.test(attributes().date1904 ?? "");
	} });
	if (sheets.length === 0) throw new Error("no sheets");
	const names = sheets.map((sheet) => sheet.name ?? "");
	const isChart = ({ id }) => links.some((link) => link.id === id && link.kind === "chartsheet");
	const sheet = wanted === void 0 ? sheets.find((each) => (each.state ?? "visible") === "visible" && !isChart(each)) ?? sheets[0] : sheets.find((each) => each.name?.toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
	if (!sheet) {
		const fix = `${didYouMean(wanted ?? "", names)}Sheets: ${some(names, 20)}`;
		throw new StenoError("Sheet not found", `${name} has no sheet ${wanted}.`, fix);
	}
	if (wanted === void 0 && sheets.length > 1) notes.push(`read the sheet ${sheet.name}, of ${some(names)}. .sheet:NAME chooses another.`);
	const target = links.find(({ id }) => id === sheet.id);
	if (!target) throw new Error("no part for the sheet");
	const strings = [];
	const keepString = gather("si", (text) => strings.push(text));
	walk(bytes, name, partOf(links, "sharedStrings", "xl/sharedStrings.xml"), keepString);
	const formats = readFormats(bytes, name, partOf(links, "styles", "xl/styles.xml"));
	const rows = [];
	let [row, column, width, formulas] = [
		-1,
		-1,
		0,
		0
	];
	let cell = {};
	let hasFormula = false;
	let durations;
	/** For each column, the rows in each currency. */
	const money = [];
	const keep = (text) => {
		if (text === "" && hasFormula && cell.t !== "str") formulas++;
		if (text === "") return;
		width = Math.max(width, column + 1);
		checkShape(name, row + 1, width);
		rows[row] ??= [];
		const cells = rows[row];
		if (cell.t === "s") cells[column] = strings[Number(text)] ?? "";
		else if (cell.t === "b") cells[column] = text === "1" ? "TRUE" : "FALSE";
		else if ((cell.t ?? "n") !== "n") cells[column] = text;
		else {
			const { code = "", currency, duration } = formats[Number(cell.s)] ?? {};
			if (duration) durations ??= cell.r ?? `row ${row + 1}`;
			cells[column] = showNumber(text, code, from1904);
			if (currency === void 0) return;
			const held = money[column] ?? /* @__PURE__ */ new Map();
			money[column] = held;
			if (!held.get(currency)?.push(row)) held.set(currency, [row]);
		}
	};
	const visitor = gather("c", keep, (tag, attributes) => {
		if (tag === "row") [row, column] = [Number(attributes().r ?? row + 2) - 1, -1];
		if (tag === "f") hasFormula = true;
		if (tag !== "c") return;
		[cell, hasFormula] = [attributes(), false];
		const letters = /^[A-Z]+/.exec(cell.r ?? "")?.[0];
		column = letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : column + 1;
	});
	walk(bytes, name, target.part, visitor);
	for (const [at, held] of money.entries()) for (const [currency, places] of held && held.size > 1 ? held : []) for (const cells of places.map((place) => rows[place])) cells[at] += ` ${currency}`;
	if (durations) notes.push(`read durations, such as that in ${durations}, as numbers of days.`);
	if (formulas > 0) notes.push(`${formulas} formulas have no saved value and count as missing. Open and save the file.`);
	return {
		rows,
		sheet: sheet.name ?? ""
	};
}
function sheetRows(bytes, name, wanted, notes) {
	try {
		return readBook(bytes, name, wanted, notes);
	} catch (error) {
		if (error instanceof StenoError) throw error;
		throw new StenoError("Damaged file", `${name} is not a whole xlsx workbook.`, "Save it again, as xlsx or CSV.");
	}
}

// src/features/tables/files/read.ts
var read_exports = /* @__PURE__ */ __exportAll({
	openSheet: () => openSheet,
	readTable: () => readTable
});
/** Rows from JSON or a workbook as CSV, so that they are typed and checked by the same code as text. */
function asCsv(rows) {
	const width = rows.reduce((most, row) => Math.max(most, row?.length ?? 0), 0);
	const quoted = (cell = "") => /^[\w.]*$/.test(cell) ? cell : `"${disarm(cell).replaceAll("\"", "\"\"")}"`;
	const lines = Array.from(rows, (row) => Array.from({ length: width }, (_, at) => quoted(row?.[at])).join(","));
	return Buffer.from(lines.join("\n"));
}
/** Blanks a Markdown code fence around the text, keeping its line numbers. */
function unfenced(bytes) {
	const open = /^\s*```[\w-]*(?=[\r\n])/.exec(bytes.toString("latin1", 0, 40));
	const close = open ? bytes.lastIndexOf("```") : 0;
	return open ? bytes.subarray(open[0].length, close > open[0].length ? close : void 0) : bytes;
}
/** Opens delimited text, JSON, JSON Lines, BIOM, xlsx or Parquet. Throws a `StenoError` for what it cannot read. */
function openSheet(file, name, options = {}) {
	checkLimit(name, file.length, MAX_TEXT_BYTES, "bytes", SPLIT_IT);
	const packed = Buffer.from(file.buffer, file.byteOffset, file.length);
	refuseForeign(name, packed);
	const reading = {
		format: "delimited",
		gzip: isGzip(packed),
		notes: []
	};
	const content = reading.gzip ? gunzip(packed, name) : packed;
	const magic = content.toString("latin1", 0, 4);
	if (/\.(?:parquet|pq)$/i.test(name) || magic === "PAR1" && content.toString("latin1", content.length - 4) === magic) return parquetSheet(content, name, options, {
		...reading,
		format: "parquet"
	});
	if (magic === "PK") {
		const { rows, sheet } = sheetRows(content, name, options.sheet, reading.notes);
		return cutSheet(asCsv(rows), name, options, {
			...reading,
			format: "xlsx",
			sheet
		});
	}
	const decoded = toUtf8(content, name, options.encoding, reading.notes);
	const bytes = unfenced(decoded.bytes);
	reading.encoding = decoded.encoding;
	const biom = isBiom(bytes, name);
	const isJson = /\.(?:json|jsonl|ndjson)(?:\.gz)?$/i.test(name) || /^\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:|^\s*\[\s*\[\s*"/.test(bytes.toString("latin1", 0, 1e3));
	if (!biom && !isJson) return cutSheet(bytes, name, options, reading);
	checkLimit(name, bytes.length, MAX_PARSED_BYTES, "bytes of JSON", "Save it as CSV.");
	if (biom) return biomSheet(bytes.toString(), name, {
		...reading,
		format: "json"
	});
	const { rows, lines, nested } = jsonRows(bytes.toString(), name);
	return cutSheet(asCsv(rows), name, options, {
		...reading,
		format: lines ? "jsonl" : "json",
		...nested && { nested }
	});
}
/** The table as its file lays it out, wherever the samples are. */
const readTable = (file, name, options = {}) => tableFrom(openSheet(file, name, options), options.id);

export { DATE_ORDERS, DAY, HASHED_ID, dayOf, disarm, distinctNames, hasOffset, hasShortYear, isoText, needsOrder, openSheet, ordersOf, parseClock, parseDate, readTable, read_exports, refuseForeign, respelled, sameUnit, sheetOf, tableFrom };
