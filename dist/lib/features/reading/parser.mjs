import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFile = (file) => process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { assetsAt } from "../../assets/load.mjs";
import { lineFinder } from "./text.mjs";

// src/features/reading/assets.ts
const asset = assetsAt({
	"tree-sitter.wasm": "node_modules/web-tree-sitter/tree-sitter.wasm",
	"typescript.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-typescript.wasm",
	"tsx.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-tsx.wasm",
	"javascript.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-javascript.wasm",
	"python.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-python.wasm",
	"go.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-go.wasm",
	"rust.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-rust.wasm",
	"java.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-java.wasm",
	"c.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-c.wasm",
	"cpp.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-cpp.wasm",
	"c_sharp.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-c_sharp.wasm",
	"ruby.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-ruby.wasm",
	"php.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-php.wasm",
	"kotlin.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-kotlin.wasm",
	"swift.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-swift.wasm",
	"scala.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-scala.wasm",
	"elixir.wasm": "node_modules/tree-sitter-wasms/out/tree-sitter-elixir.wasm",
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
let runtime;
const parsers = /* @__PURE__ */ new Map();
async function startRuntime() {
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
}
/** Loads the parser, which a caller may want done while it waits for something else. */
function warmUp() {
	runtime ??= startRuntime();
	return runtime;
}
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
		const source = language.mend?.(text) ?? text;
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

export { COMMENTS, MAX_PARSED_LENGTH, nodesIn, warmUp, withTree };
