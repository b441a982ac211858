import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { LANGUAGES, field } from "./languages/table.mjs";
import { once } from "../../start.mjs";
import { assetsAt } from "../../assets/load.mjs";
import { clip, lineFinder } from "./text.mjs";

// src/features/reading/assets.ts
const grammars = LANGUAGES.map(({ grammar }) => [`${grammar}.wasm`, `node_modules/tree-sitter-wasms/out/tree-sitter-${grammar}.wasm`]);
const asset = assetsAt({
	"tree-sitter.wasm": "node_modules/web-tree-sitter/tree-sitter.wasm",
	...Object.fromEntries(grammars),
	"r.wasm": "node_modules/@davisvaughan/tree-sitter-r/tree-sitter-r.wasm",
	"bash.wasm": "node_modules/tree-sitter-bash/tree-sitter-bash.wasm"
});

// src/features/reading/parser.ts
const COMMENTS = [
	"comment",
	"line_comment",
	"block_comment",
	"multiline_comment"
];
const MAX_PARSED_LENGTH = 5e6;
/** Counted in the parser's steps, not in time, so that every machine gives up on the same files. */
const MAX_PROGRESS_REPORTS = 5e4;
const parsers = /* @__PURE__ */ new Map();
/** Loads the parser, which a caller may want done while it waits for something else. */
const warmUp = once(async () => {
	const library = await importFile("../../../vendor/web-tree-sitter.mjs");
	const wasmBinary = asset("tree-sitter.wasm");
	const v8 = process.versions.bun || process.versions.deno ? void 0 : await importFile("node:v8");
	v8?.setFlagsFromString("--wasm-tiering-budget=1000000000");
	await library.Parser.init({
		wasmBinary,
		locateFile: (name) => name
	});
	v8?.setFlagsFromString("--no-wasm-dynamic-tiering");
	v8?.setFlagsFromString("--no-wasm-tier-up");
	return library;
});
async function loadParser(grammar) {
	const library = await warmUp();
	return new library.Parser().setLanguage(await library.Language.load(asset(`${grammar}.wasm`)));
}
const nodesIn = (root, types) => root.descendantsOfType([...new Set(types)]).filter((node) => node?.isNamed === true);
/** One walk of the tree finds every type that the language names, since a walk costs half as much as parsing. */
function forestOf(language, roots) {
	const { definitions, prefixes = {}, calls, imports, scopes = [] } = language;
	const types = [
		...COMMENTS,
		...scopes,
		...[
			definitions,
			prefixes,
			calls,
			imports
		].flatMap(Object.keys)
	];
	const all = roots.flatMap((root) => nodesIn(root, types)).map((node) => ({
		node,
		type: node.type
	}));
	return {
		roots,
		hasError: roots.some((root) => root.hasError),
		nodesOf: (wanted) => all.filter(({ type }) => wanted.includes(type)).map(({ node }) => node)
	};
}
/** Where top-level blocks seem to start: at the margin, after an empty line. */
function blockStarts(text) {
	const starts = [...text.matchAll(/\n\r?\n(?=[\w@/#])(?!(?:end|else|elif|except|finally|public:|private:|protected:)\b)/g)];
	const isAfterDoc = (at) => at > 0 && text.slice(Math.max(0, at - 4), at).trimEnd().endsWith("*/");
	return [0, ...starts.filter(({ index }) => !isAfterDoc(index)).map((match) => match.index + match[0].length)];
}
/** Starts of blocks, if an error has run over any. Parsing each block alone then keeps the damage to one. */
function startsAroundErrors(language, root, text) {
	const spans = (root.isError ? [root] : root.children.filter((node) => node !== null)).map((node) => ({
		from: node.startIndex,
		to: node.endIndex,
		isBad: language.flat ? node.isError : node.hasError
	}));
	let at = 0;
	let isOverrun = false;
	const starts = blockStarts(text).filter((start) => {
		while ((spans[at]?.to ?? 1e400) <= start) at++;
		const span = spans[at];
		const isInside = span !== void 0 && span.from < start;
		isOverrun ||= isInside && span.isBad;
		return !isInside || span.isBad;
	});
	return isOverrun ? starts : void 0;
}
/** Code favours some characters by far. Text that does not is all errors, which a parser is slow to get past. */
function isNoise(text) {
	if (text.length < 2e4) return false;
	const counts = /* @__PURE__ */ new Uint32Array(128);
	for (let at = 0; at < text.length; at++) {
		const code = text.charCodeAt(at);
		if (code < 128) counts[code] = (counts[code] ?? 0) + 1;
	}
	const visible = counts.subarray(33, 127);
	return Math.max(...visible) < 3 * Math.min(...visible);
}
/**
* Runs `use` on a text's syntax trees, which are freed afterwards. Undefined when the text is too much to parse.
* With `around`, it is enough to parse the blocks that hold those offsets.
*/
async function withTree(language, text, use, around) {
	if (text.length > MAX_PARSED_LENGTH || isNoise(text)) return void 0;
	const loading = parsers.get(language.grammar) ?? loadParser(language.grammar);
	parsers.set(language.grammar, loading);
	const parser = await loading;
	const trees = [];
	let reports = 0;
	function parse(source, range) {
		const progressCallback = () => ++reports > MAX_PROGRESS_REPORTS;
		const tree = parser.parse(source, null, {
			progressCallback,
			...range && { includedRanges: [range] }
		});
		if (tree) trees.push(tree);
		else parser.reset();
		return tree?.rootNode;
	}
	function parseBlocks(source, starts, keep = (_from, _to) => true) {
		const lineAt = lineFinder(source);
		const roots = starts.flatMap((startIndex, index) => {
			const endIndex = starts[index + 1] ?? source.length;
			const [startPosition, endPosition] = [{
				row: lineAt(startIndex) - 1,
				column: 0
			}, {
				row: lineAt(endIndex),
				column: 0
			}];
			return keep(startIndex, endIndex) ? [parse(source, {
				startIndex,
				endIndex,
				startPosition,
				endPosition
			})] : [];
		});
		return roots.every((root) => root !== void 0) ? roots : void 0;
	}
	function parseAll() {
		const splits = language.grammar !== "php";
		const some = around && splits && parseBlocks(text, blockStarts(text), (from, to) => around.some((at) => from <= at && at < to));
		if (some && !some.some((root) => root.hasError)) return some;
		const first = parse(text);
		if (!first?.hasError) return first && [first];
		const source = language.repair?.(text) ?? text;
		const root = source !== text && parse(source) || first;
		const starts = root.hasError && splits ? startsAroundErrors(language, root, source) : void 0;
		return (starts && parseBlocks(source, starts)) ?? [root];
	}
	try {
		const roots = parseAll();
		return roots && await use(forestOf(language, roots));
	} finally {
		for (const tree of trees) tree.delete();
	}
}

// src/features/reading/definitions.ts
const DATA = /* @__PURE__ */ new Set([
	"const",
	"let",
	"var",
	"val",
	"static",
	"field"
]);
const RUNS = /* @__PURE__ */ new Set([
	"fn",
	"test",
	"suite",
	"property"
]);
/** After a syntax error, a statement can be taken for a method. */
const STATEMENT = /^(?:if|for|while|switch|return)$/;
const MAX_LABEL = 160;
const MAX_NESTING = 100;
const isData = ({ kind }) => DATA.has(kind) || kind === "variant";
const isTest = ({ kind }) => kind === "test" || kind === "suite";
/** A signature on one line, spaced the same however it was wrapped. */
const oneLine = (text) => text.replace(/\s+/g, " ").replace(/([([<]) /g, (all, open) => open === "<" ? all : open).replace(/,? ([)\]])/g, "$1").replace(/ ?(?:=>|[=:;,{])? ?$/, "");
function label(found, name, head, rest) {
	if (found.kind === "impl" && head.startsWith("impl")) return oneLine(head + name + rest).replace(/^impl<.*?> /, "impl ");
	const marks = [
		/^export\b/.test(head) && "export",
		/\basync\b/.test(head) && "async",
		found.kind
	];
	const shown = found.owner ? `${found.owner}.${name}` : name;
	const parameters = found.kind !== "fn" ? "" : oneLine(rest.replace(/\s(?:\/\/|#) .*/g, "")).replace(/^< /, "<").replace(/^[\w$]+$/, "($&)");
	return `${marks.filter(Boolean).join(" ")} ${shown}${parameters}`;
}
/** Finds the comments and decorators that belong to a definition by where they stand, whatever the tree's shape. */
function surroundings(text, nodes) {
	const ending = new Map(nodes.map((node) => [node.startIndex + node.text.trimEnd().length, node]));
	const starting = new Map(nodes.map((node) => [node.startIndex, node]));
	const skipBack = (from, space) => {
		let at = from;
		while (at > 0 && space.test(text.charAt(at - 1))) at--;
		return at;
	};
	return (outer, end) => {
		const before = [];
		for (let next = outer.startIndex;;) {
			const gap = skipBack(next, /\s/);
			const node = ending.get(gap);
			if (!node) break;
			if (COMMENTS.includes(node.type)) {
				const space = text.slice(gap, next);
				const indent = skipBack(node.startIndex, /[ \t]/);
				const trailsCode = space.includes("\n") && indent > 0 && text.charAt(indent - 1) !== "\n";
				const isDoc = (indent > 0 ? /^(?:\/\*\*|\/\/\/)/ : /^\/\/\/ [^<]/).test(node.text) && !COMMENTS.includes(before[0]?.type ?? "");
				const trailsDecorator = trailsCode && ending.has(indent);
				if (/^(?:\/[/*]!|#!)/.test(node.text) || trailsCode && !trailsDecorator) break;
				if (/\n\s*\n/.test(space) && !isDoc) break;
			}
			before.unshift(node);
			next = node.startIndex;
		}
		const trailing = starting.get(end + (/^[ \t;,]*/.exec(text.slice(end, end + 200))?.[0].length ?? 0));
		const after = trailing && COMMENTS.includes(trailing.type) ? [trailing] : [];
		for (let next = outer.text.includes("<<") ? outer.nextSibling : null; next; next = next.nextSibling) if (next.type === "heredoc_body") after.push(next);
		else if (next.id !== trailing?.id) break;
		return [before, after];
	};
}
function apply(language, node) {
	const rule = language.definitions[node.type];
	return typeof rule === "string" ? [{
		kind: rule,
		name: field(node, "name")
	}] : [rule?.(node) ?? []].flat();
}
function unwrap(language, node) {
	let outer = node;
	for (let up = language.wrappers && node.parent; up && language.wrappers?.includes(up.type); up = up.parent) outer = up;
	return outer;
}
/** The suffixes that follow a definition, with the comments among them. */
function suffixesOf({ suffixes }, outer) {
	if (!suffixes || suffixes.includes(outer.type)) return [];
	const run = [];
	const types = [...suffixes, ...COMMENTS];
	for (let next = outer.nextNamedSibling; next && types.includes(next.type); next = next.nextNamedSibling) run.push(next);
	return run.slice(0, run.findLastIndex(({ type }) => suffixes.includes(type)) + 1);
}
/** Everything that a file defines, in order. Of local variables, only those called `variable` are included. */
function findDefinitions(language, forest, text, variable) {
	const { prefixes = {}, scopes = [] } = language;
	const lineAt = lineFinder(text);
	const around = surroundings(text, forest.nodesOf([...COMMENTS, ...Object.keys(prefixes)]).filter((node) => prefixes[node.type]?.test(node.text) ?? true));
	const all = [];
	const open = [];
	for (const node of forest.nodesOf([...Object.keys(language.definitions), ...scopes])) {
		while ((open.at(-1)?.end ?? 1e400) <= node.startIndex) open.pop();
		if (open.length > MAX_NESTING) continue;
		const enclosing = open.findLast(({ start }) => start <= node.startIndex);
		const opened = [];
		for (const found of apply(language, node)) {
			const local = enclosing?.local ?? false;
			if (!found.name || found.name.isMissing || local && DATA.has(found.kind) && (!variable || found.name.text !== variable)) continue;
			if (forest.hasError && STATEMENT.test(found.name.text)) continue;
			const outer = found.outer ?? unwrap(language, node);
			const suffixes = suffixesOf(language, outer);
			const last = suffixes.at(-1) ?? outer;
			const end = outer.startIndex + outer.text.trimEnd().length;
			const [before, trailing] = around(outer, last === outer ? end : last.startIndex + last.text.trimEnd().length);
			const after = [...suffixes, ...trailing];
			const called = found.called ?? /^(['"`])(.*)\1$/.exec(found.name.text)?.[2];
			const path = called === void 0 ? found.name.text.split(/\.|::/) : [called];
			const name = path.at(-1) ?? "";
			const parent = enclosing?.parent?.to === (after.at(-1)?.endIndex ?? end) && outer.type === "type_definition" ? enclosing?.parent?.parent : enclosing?.parent;
			const bodyAt = (found.body === void 0 ? field(node, "body") ?? field(node, "value") : found.body)?.startIndex ?? end;
			const nameAt = found.name.startIndex;
			const restAt = found.parameters?.startIndex ?? found.name.endIndex;
			const modifiers = text.slice(Math.max(outer.startIndex, text.lastIndexOf("\n", nameAt) + 1, nameAt - 200), nameAt) + text.slice(found.name.endIndex, restAt);
			const rest = text.slice(restAt, Math.min(bodyAt, restAt + 640));
			const from = before[0]?.startIndex ?? outer.startIndex;
			const to = after.at(-1)?.endIndex ?? end;
			const definition = {
				name,
				qualified: [
					parent && !isTest(parent) && parent.qualified,
					found.owner,
					...path
				].filter(Boolean).join("."),
				kind: found.kind,
				label: clip(label(found, path.join("."), modifiers.trimStart(), rest), MAX_LABEL),
				line: lineAt(nameAt),
				start: lineAt(outer.startIndex),
				end: lineAt(to - 1),
				top: lineAt(from),
				from,
				to,
				nameAt,
				parent,
				local,
				secondary: found.secondary ?? false,
				flatName: language.flatNames ?? false
			};
			all.push({
				definition,
				found,
				node,
				outer,
				before,
				after,
				bodyAt
			});
			const holds = found.holds ?? outer;
			opened.unshift({
				start: holds.startIndex,
				end: holds.endIndex,
				parent: definition,
				local: local || RUNS.has(found.kind)
			});
		}
		if (opened.length === 0 && !enclosing?.local && scopes.includes(node.type)) opened.push({
			start: node.startIndex,
			end: node.endIndex,
			parent: enclosing?.parent,
			local: true
		});
		open.push(...opened);
	}
	return all;
}
/** `Cart::total` and `Cart#total` as `Cart.total`. */
const dotted = (name) => name.replace(/(?<=[\w$])(?:::|#|->)/g, ".").replace(".prototype.", ".");
function answersTo({ name, qualified, flatName }, wanted) {
	if (name === wanted || qualified === wanted) return true;
	if (flatName && wanted.length <= name.length) return dotted(name) === wanted;
	return qualified.endsWith(`.${wanted}`);
}
/** What a name stands for in one file: the outermost things with that name, with all their overloads. */
function named(definitions, name) {
	const wanted = definitions.some((each) => each.name === name) ? name : dotted(name);
	const all = definitions.filter((each) => answersTo(each, wanted));
	const visible = all.some((each) => !each.local) ? all.filter((each) => !each.local) : all;
	const exact = visible.filter((each) => each.qualified === wanted);
	const chosen = new Set(exact.length > 0 ? exact : visible);
	return [...chosen].filter(({ parent }) => !parent || !chosen.has(parent));
}

export { COMMENTS, MAX_PARSED_LENGTH, answersTo, dotted, findDefinitions, isData, isTest, named, nodesIn, oneLine, warmUp, withTree };
