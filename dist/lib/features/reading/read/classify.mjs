import { notUnderstood } from "../../../start.mjs";

// src/features/reading/read/classify.ts
/** R's private names start with a dot, and a shell's may hold a hyphen. */
const NAME = /^\.?[\p{L}_$@#][\p{L}\p{N}_$]*(?:(?:\.|::|#|->?)[\p{L}_$][\p{L}\p{N}_$]*)*[?!]?$/u;
const MAX_NAMES = 10;
const isName = (text) => NAME.test(text);
const looksLikePath = (text) => /^\S+$/.test(text) && (/^\.{0,2}\/|^[\w@.-]+\/[\w./-]*$/.test(text) || /\.(?:[jt]sx?|py|R|Rmd|qmd|ipynb|sh|go|rs|java|md|json|ya?ml|csv|txt)$/.test(text));
function compile(source, flags) {
	try {
		return new RegExp(source, `gm${flags}${/\\[pP]\{/.test(source) ? "u" : ""}`);
	} catch (error) {
		const reason = (error instanceof Error ? error.message : "").split(": ").at(-1);
		throw notUnderstood("Invalid regular expression", `/${source}/: ${reason}`, "Put a backslash before ( [ { * + ? to match it, or leave out the slashes to search for text.");
	}
}
/** What a query that names no file asks for. */
function classify(query) {
	const [, source, flags = ""] = /^\/(.+)\/(i?)$/s.exec(query) ?? [];
	if (source !== void 0) return {
		kind: "regex",
		matcher: {
			pattern: compile(source, flags),
			untrusted: true
		}
	};
	if (/[*?{[]/.test(query) && !/\s/.test(query)) return { kind: "glob" };
	const names = query.split(",").map((name) => name.trim());
	return names.every(isName) && names.length <= MAX_NAMES ? {
		kind: "symbol",
		names: [...new Set(names)]
	} : { kind: "text" };
}

export { classify, isName, looksLikePath };
