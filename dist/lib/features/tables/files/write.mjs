import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
import { notUnderstood } from "../../../start.mjs";
import { HASHED_ID, disarm } from "./read.mjs";
import { POWERS_OF_TEN, formatNumber, rounded } from "../model/number.mjs";
const { Buffer } = require("node:buffer");
import { isMissing, newTable, numberColumn, textColumn } from "../model/columns.mjs";

// src/features/tables/model/sink.ts
const CHUNK = 1 << 20;
const ZERO = 48;
const EXPONENTS = Array.from({ length: 12 }, (_, power) => `e-${power}`);
/** Collects the bytes of a table. Ten million cells made into strings first would take several times as long. */
var Sink = class {
	bytes = Buffer.allocUnsafe(CHUNK * 2);
	length = 0;
	get isFull() {
		return this.length >= CHUNK;
	}
	take() {
		const taken = Buffer.from(this.bytes.subarray(0, this.length));
		this.length = 0;
		return taken;
	}
	reserve(more) {
		if (this.length + more > this.bytes.length) this.bytes = Buffer.concat([this.bytes], (this.length + more) * 2);
	}
	byte(value) {
		this.reserve(1);
		this.bytes[this.length++] = value;
	}
	text(text) {
		this.reserve(text.length * 3);
		this.length += this.bytes.write(text, this.length);
	}
	/** Copies a cell made only of characters that mean nothing to any table format. */
	plain(source, start, end) {
		this.reserve(end - start);
		const { bytes } = this;
		let to = this.length;
		for (let at = start; at < end; at++) {
			const byte = source[at] ?? 0;
			if (byte < 45 || byte === 59 || byte === 61 || byte === 64 || byte > 122) return false;
			bytes[to++] = byte;
		}
		this.length = to;
		return true;
	}
	/** Writes what `formatNumber` gives. */
	number(value) {
		const size = Math.abs(value);
		if (size === 0) {
			this.byte(ZERO);
			return true;
		}
		if (size >= 1e-10 && size < 1e11) {
			let places = 1;
			while (size * (POWERS_OF_TEN[places] ?? 0) < 1e11) places++;
			const scaled = size * (POWERS_OF_TEN[places] ?? 0);
			const digits = Math.round(scaled);
			if (Math.abs(scaled - digits) < .499 && digits < 1e12) {
				if (places < 18) return this.decimal(value < 0, digits, places);
				this.decimal(value < 0, digits, 11);
				this.text(EXPONENTS[places - 11] ?? "");
				return true;
			}
		}
		this.text(formatNumber(value));
		return true;
	}
	decimal(negative, digits, places) {
		this.reserve(24);
		const { bytes } = this;
		if (negative) bytes[this.length++] = 45;
		const count = Math.max(12, places + 1);
		let end = this.length + count + 1;
		const high = Math.floor(digits / 1e6);
		let part = digits - high * 1e6 | 0;
		for (let index = 0, at = end; index < count; index++) {
			if (index === 6) part = high | 0;
			if (index === places) bytes[--at] = 46;
			const rest = part / 10 | 0;
			bytes[--at] = ZERO + part - rest * 10;
			part = rest;
		}
		while (bytes[end - 1] === ZERO) end--;
		this.length = bytes[end - 1] === 46 ? end - 1 : end;
		return true;
	}
};

// src/features/tables/files/write.ts
/** Where a table goes: `.out:`, or else this name with the extension of `.format:`. */
function tableOutput(request, name, usualFormat = "csv") {
	const format = request.value("format");
	const path = request.output(`${name}.${format ?? usualFormat}`);
	const extension = /\.(csv|tsv|txt|json|jsonl)$/i.exec(path)?.[1]?.toLowerCase();
	if (extension === void 0) throw notUnderstood("Unsupported format", path, "Tables are written as .csv, .tsv, .txt, .json or .jsonl.");
	if (format !== void 0 && format !== extension) throw notUnderstood("Conflicting flags", `.format:${format} and ${path}`, "Remove .format: or change the extension.");
	return path;
}
function field(cell, needsQuotes) {
	const text = disarm(cell);
	return needsQuotes.test(text) ? `"${text.replaceAll("\"", "\"\"")}"` : text;
}
function* delimited({ columns, rows }, separator) {
	const sink = new Sink();
	const between = separator.charCodeAt(0);
	const isBiom = separator === "	" && HASHED_ID.test(columns[0]?.name ?? "");
	const needsQuotes = isBiom ? /["\t\r\n]|^[\s#]|\s$/ : /[",;\t\r\n]|^[\s#]|\s$/;
	const names = columns.map(({ name }, at) => at === 0 && isBiom ? name : field(name, needsQuotes));
	sink.text(`${names.join(separator)}\n`);
	const last = columns.length - 1;
	for (let row = 0; row < rows; row++) {
		for (let index = 0; index <= last; index++) {
			const column = columns[index];
			if (!column.copy?.(row, sink)) sink.text(field(column.text(row), needsQuotes) || (last === 0 ? "NA" : ""));
			sink.byte(index === last ? 10 : between);
		}
		if (sink.isFull) yield sink.take();
	}
	yield sink.take();
}
function jsonCell(column, row) {
	if (isMissing(column, row)) return "null";
	const text = column.text(row);
	const value = column.values?.[row] ?? NaN;
	if (!Number.isFinite(value)) return JSON.stringify(text);
	return /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text) ? text : String(value);
}
function* json({ columns, rows }, lines) {
	const sink = new Sink();
	const keys = columns.map(({ name }) => JSON.stringify(name));
	if (!lines) sink.text("[\n");
	for (let row = 0; row < rows; row++) {
		const record = columns.map((column, index) => `${keys[index]}:${jsonCell(column, row)}`).join(",");
		sink.text(`{${record}}${lines || row === rows - 1 ? "" : ","}\n`);
		if (sink.isFull) yield sink.take();
	}
	if (!lines) sink.text("]\n");
	yield sink.take();
}
/** The bytes of a table, in the format that the path names. */
function tableBytes(table, path) {
	if (/\.jsonl?$/i.test(path)) return json(table, /l$/i.test(path));
	return delimited(table, /\.(?:tsv|txt)$/i.test(path) ? "	" : ",");
}
function tableOf(name, rows) {
	const columns = Object.entries(rows[0] ?? {}).map(([key, first]) => typeof first === "number" ? numberColumn(key, new Float64Array(rows.map((row) => Number(row[key])))) : textColumn(key, rows.map((row) => String(row[key] ?? ""))));
	return newTable(name, rows.length, columns, columns[0]?.name);
}
/** A number as `--json` gives it. JSON has no infinity, so that is spelled as in the file. */
function jsonNumber(value) {
	if (Number.isNaN(value)) return null;
	return Number.isFinite(value) ? rounded(value) : value > 0 ? "Inf" : "-Inf";
}
function jsonRow(row) {
	return Object.fromEntries(Object.entries(row).map(([k, v]) => [k, typeof v === "number" ? jsonNumber(v) : v]));
}

export { jsonRow, tableBytes, tableOf, tableOutput };
