import { inline } from "../start.mjs";

// src/text/markdown.ts
const ENTITIES = {
	"&": "&amp;",
	"<": "&lt;",
	">": "&gt;"
};
const longestRun = (text) => (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
/** Inline code. Inside it nothing is markup, a link or a mention. */
function code(text) {
	const line = inline(text) || " ";
	const ticks = "`".repeat(longestRun(line) + 1);
	return /^`|`$/.test(line) || /^ .*\S.* $/.test(line) ? `${ticks} ${line} ${ticks}` : ticks + line + ticks;
}
/** Text that shows as it is written, in a paragraph, a heading or a table's cell. */
function prose(text) {
	return inline(text).replace(/[&<>]/g, (char) => ENTITIES[char] ?? char).replace(/[\\`*[\]|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[-+](?![\p{L}\p{N}])|(?<=^|\s)#(?!\d)|(?<=^\d+)[.)](?=\s)|:(?=\/\/)/gu, "\\$&");
}
/** Prose for GitHub, where an invisible joiner keeps it from becoming a mention or a link. */
const unlinked = (text) => prose(text).replace(/@(?=\w)|#(?=\d)|:(?=\/\/)|\bwww(?=\.)/g, "$&&#8288;");
const oneLineOf = (text) => text.replace(/\s+/g, " ");
function fence(text, language = "") {
	const ticks = "`".repeat(Math.max(3, longestRun(text) + 1));
	return `${ticks}${language.replace(/\W/g, "")}\n${text}\n${ticks}`;
}

export { code, fence, oneLineOf, prose, unlinked };
