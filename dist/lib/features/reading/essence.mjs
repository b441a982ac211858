import { COMMENTS } from "./parser.mjs";

// src/features/reading/essence.ts
const MAX_DEPTH = 500;
const LITERAL = /string|heredoc|nowdoc|regex|char|sigil|rune|symbol|subshell|shell_command|quoted|template_literal|^text$/;
const JOINED = /^(?:concatenated_string|chained_string|string_array|symbol_array)$/;
const CLOSERS = /* @__PURE__ */ new Set([
	")",
	"]",
	"}",
	">"
]);
/** Marks that stand for layout. No token of a program is a number. */
const [END, OPEN, CLOSE] = [
	0,
	1,
	2
];
function plain(node, text, parent, depth) {
	if (depth > MAX_DEPTH) return void 0;
	const { type, isNamed: named, startIndex: start, endIndex: end } = node;
	const syntax = {
		type,
		named,
		start,
		end,
		text: text.slice(start, end),
		parent,
		children: []
	};
	for (const each of node.children) {
		const inner = each && plain(each, text, syntax, depth + 1);
		if (!inner) return void 0;
		syntax.children.push(inner);
	}
	return syntax;
}
/** A comment's opening mark, and its lines without the marks that frame them. */
function readComment(comment) {
	const marker = /^(?:\/\*[*!]?|\/\/[/!]?|#)/.exec(comment)?.[0] ?? "";
	const body = comment.trimEnd().slice(marker.length);
	if (!marker.startsWith("/*")) return {
		marker,
		lines: body.split("\n")
	};
	return {
		marker,
		lines: body.replace(/\*?\/$/, "").split("\n").map((line, index) => index === 0 ? line : line.replace(/^\s*\*(?!\S)/, ""))
	};
}
const wordsOf = (text) => text.trim().replace(/\s+/g, " ");
function isLayout({ type, parent }, next, layout) {
	if (!parent || type !== "," && type !== ";") return false;
	if (type === ";") {
		if (!layout.semicolons) return false;
		if (layout.grouping || layout.lists?.includes(parent.type)) return true;
		const isClause = parent.parent?.type === "for_statement" && parent.parent.children.at(-1) !== parent;
		return !next && !isClause && parent.type !== "empty_statement";
	}
	if (layout.lists?.includes(parent.type)) return true;
	if (!next || !CLOSERS.has(next.type)) return false;
	const code = parent.children.filter((each) => !COMMENTS.includes(each.type));
	const previous = code[code.indexOf(next) - 2]?.type;
	if (previous === "," || previous === "[") return false;
	return !layout.tuples?.includes(parent.type) || code.filter((each) => each.type === ",").length > 1;
}
function tokenize(roots, layout, until) {
	const tokens = [];
	/** A mark goes before the comments that end the line, wherever the grammar hangs them. */
	const mark = (token, ...more) => {
		const at = tokens.findLastIndex((each) => typeof each !== "object") + 1;
		if (token !== END || tokens[at - 1] !== END) tokens.splice(at, 0, token, ...more);
	};
	function comment(text) {
		const { marker, lines } = readComment(text);
		const words = /^\/\/[a-z]+:\S/.test(text) ? text.trim() : wordsOf(lines.join(" "));
		const last = tokens.at(-1);
		if (typeof last === "object" && last.marker === marker) last.words = `${last.words} ${words}`.trim();
		else tokens.push({
			marker,
			words
		});
	}
	/** Some grammars leave tokens out of the tree, so the text between nodes counts too. */
	function pieces(node) {
		const found = [];
		let at = node.start;
		const skipped = (to) => {
			const gap = at < until ? node.text.slice(at - node.start, to - node.start).replaceAll("\\\n", "").trim() : "";
			if (gap !== "" && !(layout.semicolons && /^[;\s]+$/.test(gap))) found.push(gap);
		};
		for (const [index, each] of node.children.entries()) {
			skipped(each.start);
			at = each.end;
			let after = index + 1;
			while (!each.named && COMMENTS.includes(node.children[after]?.type ?? "")) after++;
			if (!isLayout(each, node.children[after], layout)) found.push(each);
		}
		skipped(node.end);
		return found;
	}
	function visit(node) {
		if (typeof node === "string") tokens.push(node);
		else if (node.start >= until) return;
		else if (COMMENTS.includes(node.type)) comment(node.text);
		else code(node);
	}
	function code(node) {
		const respelled = layout.respell?.(node);
		if (!respelled && (node.children.length === 0 || node.named && LITERAL.test(node.type) && !JOINED.test(node.type))) {
			const isText = node.named && node.type !== "preproc_arg";
			if (node.text.trim() !== "") tokens.push(isText ? node.text : node.text.trim());
			return;
		}
		const inner = respelled ?? pieces(node);
		const isList = layout.lists?.includes(node.type) ?? false;
		const kept = inner.filter((each) => typeof each === "string" || !COMMENTS.includes(each.type) && each.text.trim());
		const isGroup = layout.grouping ? kept.length > 1 : isList && node.type === "block" && !node.text.startsWith("{");
		if (isGroup) mark(OPEN, ...layout.grouping ? [node.type] : []);
		for (const each of inner) {
			const isStatement = isList && typeof each !== "string" && each.named && !COMMENTS.includes(each.type);
			if (isStatement && each.type === "empty_statement") continue;
			visit(each);
			if (isStatement) mark(END);
		}
		if (isGroup) mark(CLOSE);
	}
	for (const root of roots) visit(root);
	return tokens;
}
/**
* Code as a list of tokens, equal for two texts that differ only in layout. It reads up to the offset `until`.
* Code that did not parse, or is nested very deep, counts character by character.
*/
function essenceOf(nodes, text, layout, until = 1e400) {
	const roots = nodes.map((node) => plain(node, text, void 0, 0));
	const isSound = (root) => root !== void 0;
	if (!roots.every(isSound) || until === 1e400 && nodes.some((node) => node.hasError)) return JSON.stringify(nodes.map((node) => text.slice(node.startIndex, Math.min(node.endIndex, until))).join("\n"));
	const tokens = tokenize(roots, layout, until);
	return JSON.stringify(tokens.map((token) => typeof token === "object" ? [token.marker, token.words] : token));
}

export { essenceOf, readComment, wordsOf };
