// src/features/reading/languages/language.ts
const field = (node, name) => node?.childForFieldName(name) ?? void 0;
const fields = (node, name) => node.childrenForFieldName(name).filter((found) => found?.isNamed === true);
const children = (node, ...types) => (node?.namedChildren ?? []).filter((found) => found !== null && (types.length === 0 || types.includes(found.type)));
const child = (node, ...types) => children(node, ...types)[0];
const token = (node, ...types) => node?.children.find((found) => found !== null && types.includes(found.type)) ?? void 0;
const unquote = (node) => node?.text.slice(1, -1);
/** `'a'` and `"a"` as one token, unless the text holds something that only one of them expands. */
function eitherQuote({ text }, expands) {
	return [/^['"]/.test(text) && !expands.test(text) ? `"${text.slice(1, -1)}"` : text];
}
/** A string's content, the same whichever quote had to be escaped in it. */
const unescapeQuotes = (content) => content.replace(/\\(.)/gs, (all, char) => char === "\"" || char === "'" ? char : all);
/** `mayDefine` for languages that put a type before a name. */
const AFTER_A_TYPE = /^(?!\s*(?:return|new|throw|else|import|await)\b)(?:[^=("/]|\([^()]*\))*[\w>\]*&?}:~,]\s*\u00A7\s*(?:[(<[{=;,:]|$|\w)|^\s*~?\u00A7\s*(?:[,=;{]|$|\((?!.*;))|^\s*\u00A7\(.*[,{]$|#\s*define\s+\u00A7|\(\s*\*\s*\u00A7|\benum\b.*\u00A7|,\s*\u00A7\s*=/;

export { AFTER_A_TYPE, child, children, eitherQuote, field, fields, token, unescapeQuotes, unquote };
