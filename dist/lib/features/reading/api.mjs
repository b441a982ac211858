import { codeIn } from "./cells.mjs";
import { findDefinitions, isData, isTest, oneLine } from "./definitions.mjs";
import { essenceOf, readComment, wordsOf } from "./essence.mjs";
import { isTestFile, machineMade } from "./formats.mjs";
import { children } from "./languages/language.mjs";
import { languageOf } from "./languages/table.mjs";
import { COMMENTS, nodesIn, withTree } from "./parser.mjs";
import { byText, decode, isBinary } from "./text.mjs";

// src/features/reading/api.ts
/** The part of a file that is its public signatures and doc comments. */
const API_PART = "(public)";
/** The same in 0.1.0, which passed over R, shell and notebooks. Its records keep that meaning, or an upgrade would stale them. */
const FIRST_API_PART = "(api)";
const isApiPart = (part) => part === API_PART || part === FIRST_API_PART;
/** Kinds that are shown whole, unless they hold code or something private. */
const SHAPES = /* @__PURE__ */ new Set([
	"type",
	"interface",
	"enum",
	"struct",
	"protocol"
]);
/** Kinds that are only worth a heading when they are documented. */
const FRAMES = /* @__PURE__ */ new Set([
	"impl",
	"extension",
	"namespace"
]);
function dedent(lines) {
	const least = lines.filter((line) => line.trim() !== "").map((line) => line.length - line.trimStart().length).reduce((a, b) => Math.min(a, b), 1e400);
	return lines.map((line) => line.slice(least).trimEnd()).join("\n").trim();
}
function documentation(language, { node, before }) {
	const written = language.docstring?.(node, before)?.text;
	if (written !== void 0) {
		const [opening = "", quote = ""] = /^~?[A-Za-z]*("""|'''|.)/.exec(written) ?? [];
		const [first = "", ...rest] = written.slice(opening.length, -quote.length).split("\n");
		return `${first.trim()}\n${dedent(rest).replace(/^/, rest[0]?.trim() === "" ? "\n" : "")}`.trim();
	}
	const comments = before.filter(({ type }) => COMMENTS.includes(type)).map(({ text }) => readComment(text));
	const marked = comments.filter(({ marker }) => marker === "/**" || marker === "///");
	return dedent((marked.length > 0 ? marked : comments).flatMap((comment) => comment.lines).map((line) => language.docMark ? line.replace(language.docMark, "") : line).filter((line) => !/^\s*(?:eslint-|biome-ignore|@ts-|prettier-ignore|go:\w|nolint|noqa)/.test(line)));
}
function signatureOf(parsed, text, decorators, whole) {
	const { outer, bodyAt } = parsed;
	if (whole) {
		const indent = /[ \t]*$/.exec(text.slice(Math.max(0, outer.startIndex - 200), outer.startIndex))?.[0] ?? "";
		return [...decorators.map((each) => oneLine(each.text)), dedent((indent + text.slice(outer.startIndex, outer.endIndex)).split("\n"))].join("\n");
	}
	let [head, at] = ["", outer.startIndex];
	for (const inner of nodesIn(outer, [...COMMENTS, "decorator"])) {
		if (inner.startIndex >= bodyAt || inner.startIndex < at) continue;
		head += text.slice(at, inner.startIndex) + (inner.type === "decorator" ? `${inner.text}\0` : "");
		at = inner.endIndex;
	}
	const lines = [...decorators.map((each) => each.text), ...(head + text.slice(at, bodyAt)).split("\0")];
	const arrow = /=>\s*$/.test(lines.at(-1) ?? "") ? " => \u2026" : "";
	return lines.map((line) => oneLine(line.trim())).join("\n") + arrow;
}
/** A file's public definitions, sorted by name so that moving one changes nothing. */
function findApi(language, forest, text) {
	const all = findDefinitions(language, forest, text).filter(({ definition }) => !definition.local && !isTest(definition));
	const exported = language.exported?.(forest.roots.flatMap((root) => children(root)), text);
	const visible = /* @__PURE__ */ new Set();
	const opaque = /* @__PURE__ */ new Set();
	const hiddenTypes = /* @__PURE__ */ new Set();
	for (const { definition, found, node, outer, before, bodyAt } of all) {
		const { name, kind, parent, nameAt } = definition;
		const head = before.filter(({ type }) => !COMMENTS.includes(type)).map((each) => `${each.text} `).join("") + text.slice(outer.startIndex, nameAt);
		const isPublic = language.isPublic({
			name,
			kind,
			node,
			head,
			owner: found.owner,
			inside: parent?.kind,
			exported
		});
		if (isPublic && (!parent || visible.has(parent)) && !(FRAMES.has(kind) && hiddenTypes.has(name))) visible.add(definition);
		else if (SHAPES.has(kind)) hiddenTypes.add(name);
		if (!isPublic || bodyAt < outer.endIndex) {
			if (kind !== "variant") opaque.add(parent);
		}
	}
	const entries = /* @__PURE__ */ new Map();
	const covered = /* @__PURE__ */ new Set();
	for (const parsed of all) {
		const { definition, outer, before, bodyAt } = parsed;
		const { qualified: name, kind, parent } = definition;
		const whole = SHAPES.has(kind) && !opaque.has(definition);
		if (whole || covered.has(parent)) covered.add(definition);
		if (!visible.has(definition) || covered.has(parent)) continue;
		const doc = documentation(language, parsed);
		if (FRAMES.has(kind) && doc === "") continue;
		const decorators = before.filter((each) => !COMMENTS.includes(each.type) && !/^@(?:type)?doc\b/.test(each.text));
		const entry = entries.get(name) ?? {
			name,
			kind,
			grammar: language.grammar,
			signatures: [],
			doc: "",
			essence: ""
		};
		entries.set(name, entry);
		entry.signatures.push(signatureOf(parsed, text, decorators, whole));
		entry.doc = [entry.doc, doc].filter(Boolean).join("\n\n");
		const tokens = essenceOf([...decorators, outer], text, {
			...language.layout,
			grouping: false
		}, whole ? outer.endIndex : bodyAt);
		entry.essence += JSON.stringify([
			name,
			withoutComments(tokens, whole),
			wordsOf(doc)
		]);
	}
	return [...entries.values()].sort((a, b) => byText(a.name, b.name));
}
/** Comments inside a signature are not shown, and neither is the layout of the body that was left out. */
function withoutComments(essence, whole) {
	const tokens = JSON.parse(essence);
	return Array.isArray(tokens) && !whole ? tokens.filter((token) => typeof token === "string") : tokens;
}
/** Nothing for a test, a generated file or a file that is not code. */
async function readApi(path, content) {
	const language = languageOf(path);
	if (!language || isTestFile(path) || /(?:^|\/)node_modules\//.test(path) || isBinary(content)) return [];
	const text = decode(content);
	if (machineMade(path, text)) return [];
	const entries = [];
	for (const code of await codeIn(language, text)) entries.push(...await withTree(code.language, code.text, (forest) => findApi(code.language, forest, code.text)) ?? []);
	return language.cells ? entries.filter((entry) => !isData(entry)) : entries;
}

export { API_PART, FIRST_API_PART, isApiPart, readApi };
