import { parseNumber } from './number.ts';

const FORMULA = /^'*\s*[=+\-@]\s*\S/;

/** Puts an apostrophe before text that a spreadsheet would run. */
export function disarm(text: string): string {
  // Signs alone, as in the strands `+;+;-`, compute nothing.
  if (/^[+\-;.]*$/.test(text)) return text;
  return FORMULA.test(text) && Number.isNaN(parseNumber(text.trim())) ? `'${text}` : text;
}

/** Undoes `disarm`. */
export function rearm(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
