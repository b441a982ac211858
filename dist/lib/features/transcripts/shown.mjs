import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { stripVTControlCharacters } = require("node:util");
import { redact } from "../../text/redact.mjs";

// src/features/transcripts/shown.ts
/** A secret that the cut would halve must still be found, so this much more is redacted than is shown. */
const MARGIN = 5e3;
/** A number before each line would hide from the redactor where a setting starts. */
const LINE_NUMBER = /^ {0,8}\d{1,8}[\t\u2192]/;
function redacted(text, path) {
	const hide = (bare) => redact(path === void 0 ? bare : redact(bare, path));
	if (!/\d[\t\u2192]/.test(text)) return hide(text);
	const lines = text.split("\n");
	const numbers = lines.map((line) => LINE_NUMBER.exec(line)?.[0] ?? "");
	return hide(lines.map((line, index) => line.slice(numbers[index]?.length)).join("\n")).split("\n").map((line, index) => (numbers[index] ?? "") + line).join("\n");
}
/** Text from a conversation as it may be shown: redacted, and cut at `most` characters with a word on that. */
function shown(text, most, path) {
	const head = text.slice(0, most + MARGIN);
	const whole = redacted(head.includes("\x1B") ? stripVTControlCharacters(head) : head, path);
	if (text.length <= most) return whole;
	return `${whole.slice(0, Math.max(0, whole.length - (head.length - most)))}\n\u2026 ${(text.length - most).toLocaleString("en")} more characters`;
}
/** A tool call's input, as the code that a reader would want to see. */
function inputOf({ name, input }, most) {
	const { command, content, old_string: before, new_string: after, file_path } = input;
	const path = typeof file_path === "string" ? file_path : void 0;
	if (typeof command === "string") return {
		text: shown(command, most),
		language: name === "Bash" ? "bash" : ""
	};
	if (typeof content === "string") return {
		text: shown(content, most, path),
		language: /\.(\w+)$/.exec(path ?? "")?.[1] ?? ""
	};
	if (typeof before === "string" && typeof after === "string") {
		const signed = (text, sign) => shown(text, most, path).replace(/^/gm, sign);
		return {
			text: `${signed(before, "- ")}\n${signed(after, "+ ")}`,
			language: "diff"
		};
	}
	const each = (_key, value) => typeof value === "string" ? shown(value, most, path) : value;
	try {
		return {
			text: shown(JSON.stringify(input, each, 2), most),
			language: "json"
		};
	} catch {
		return {
			text: "The input is nested too deeply to show.",
			language: ""
		};
	}
}

export { inputOf, shown };
