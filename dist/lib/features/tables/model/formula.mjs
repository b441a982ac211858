import { parseNumber } from "./number.mjs";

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

export { disarm, rearm };
