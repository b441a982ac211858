import { looksNumeric } from "../model/number.mjs";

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

export { amountOf, digitsOf, looksLikeAmount, sameUnit };
