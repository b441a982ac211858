import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { similar } from "../../start.mjs";
import { FIRST_API_PART, essenceOf, isApiPart, readApi } from "./api.mjs";
import { codeIn } from "./cells.mjs";
import { findDefinitions, isTest, named, withTree } from "./definitions.mjs";
import { formatOf } from "./formats.mjs";
import { isFirstLanguage, languageOf } from "./languages/table.mjs";
import { byText, decode, escapeRegExp, isBinary, splitLines } from "./text.mjs";

// src/features/reading/parts.ts
/** The part of a page that an index lists. */
const INDEX_PART = "(index)";
const MAX_CANDIDATES = 500;
function symbols(language, forest, text) {
	const all = findDefinitions(language, forest, text);
	const parsed = new Map(all.map((each) => [each.definition, each]));
	const definitions = [...parsed.keys()];
	const lines = splitLines(text);
	function essence({ definition, found, outer, before, after }) {
		const owner = definition.kind === "variant" && definition.parent ? parsed.get(definition.parent)?.outer : void 0;
		const nodes = [
			...before,
			outer,
			...after,
			...owner ? [owner] : found.also ?? []
		];
		if (!forest.hasError) return essenceOf(nodes, text, language.layout);
		const column = lines[definition.start - 1]?.search(/\S/) ?? 0;
		const below = lines.slice(definition.end, definition.end + 50).find((line) => line.trim() !== "") ?? "";
		if (!outer.hasError && !outer.nextSibling?.isError && below.search(/\S/) <= column) return essenceOf(nodes, text, language.layout);
		const next = all.find((each) => each.definition.from >= definition.to && each.outer.startPosition.column <= column);
		return JSON.stringify(text.slice(definition.from, next?.definition.from).trimEnd());
	}
	return {
		names: () => definitions.filter((each) => !each.local && !isTest(each)).map(({ qualified }) => qualified),
		get(name) {
			const chosen = named(definitions, name);
			if (chosen.length === 0) return void 0;
			const pieces = chosen.flatMap((each) => {
				const found = parsed.get(each);
				const own = found ? essence(found) : "";
				return {
					own,
					order: each.secondary && each.kind !== "fn" ? `${each.qualified} ${own}` : each.qualified
				};
			});
			const shown = ({ top, end }) => lines.slice(top - 1, end).join("\n");
			return {
				text: [...new Set(chosen.map(shown))].join("\n"),
				essence: pieces.sort((a, b) => byText(a.order, b.order)).map(({ own }) => own).join("\n")
			};
		}
	};
}
/** With no way to find where a name's text ends, any change to the file may be a change to it. */
function wholeFile(text) {
	const mentions = (name) => new RegExp(`(?<!\\w)${escapeRegExp(name)}(?!\\w)`).test(text);
	return {
		names: () => [],
		get: (name) => mentions(name) ? {
			text,
			essence: text,
			whole: true
		} : void 0
	};
}
async function writtenParts(path, text) {
	const format = formatOf(path);
	if (format === "markdown") return (await importFile("./docs/markdown.mjs")).sectionParts(text);
	return format === "json" || format === "yaml" ? (await importFile("./docs/keys.mjs")).keyParts(format, text) : void 0;
}
/** A name that cells of several languages define stands for all of them. */
function together(all) {
	return {
		names: () => all.flatMap((each) => each.names()),
		get(name) {
			const found = all.flatMap((each) => each.get(name) ?? []);
			const joined = (key) => found.map((part) => part[key]).join("\n");
			return found.length > 0 ? {
				text: joined("text"),
				essence: joined("essence")
			} : void 0;
		}
	};
}
const orElse = (first, second) => ({
	names: () => [...first.names(), ...second.names()],
	get: (name) => first.get(name) ?? second.get(name)
});
/** Runs `use` while the syntax trees of all the code are alive. Undefined when some is too much to parse. */
async function withSymbols([code, ...rest], use, found = []) {
	if (!code) return { result: use(together(found)) };
	const { language, text } = code;
	return withTree(language, text, (forest) => withSymbols(rest, use, [...found, symbols(language, forest, text)]));
}
async function withParts(path, content, use) {
	const [language, isFirst] = [languageOf(path), isFirstLanguage(path)];
	if (!isFirst && isBinary(content)) return void 0;
	const text = decode(content);
	const written = await writtenParts(path, text);
	const all = (code) => written ? orElse(written, code) : isFirst ? code : orElse(code, wholeFile(text));
	const done = language && await withSymbols(await codeIn(language, text), (code) => use(all(code)));
	return done ? done.result : use(written ?? wholeFile(text));
}
async function apiPart(path, content) {
	const entries = await readApi(path, content);
	if (entries.length === 0) return void 0;
	return {
		text: entries.map(({ signatures, doc }) => [...signatures, doc].join("\n").trimEnd()).join("\n\n"),
		essence: entries.map(({ essence }) => essence).join("\n")
	};
}
const lastName = (name) => name.split(/\.|::|#/).at(-1) ?? name;
function likelyNames(parts, gone, isSame) {
	const names = [...new Set(parts.names())];
	const old = lastName(gone);
	const wasRenamed = (name) => {
		const essence = parts.get(name)?.essence ?? "";
		const own = (flags, word) => new RegExp(`(?<![\\w$])${escapeRegExp(word)}(?![\\w$])`, flags);
		const token = JSON.stringify(lastName(name));
		return [
			essence,
			essence.replace(own("g", lastName(name)), () => old),
			essence.replaceAll(token, () => JSON.stringify(old)),
			essence.replace(token, () => JSON.stringify(old)),
			essence.replace(own("", name), () => gone)
		].some(isSame);
	};
	const renamed = names.slice(0, MAX_CANDIDATES).filter(wasRenamed);
	const close = similar(old, names.map(lastName));
	const contains = (a, b) => b.length > 2 && a.toLowerCase().includes(b.toLowerCase());
	const alike = names.filter((name) => close.includes(lastName(name)) || contains(lastName(name), old));
	return [.../* @__PURE__ */ new Set([
		...renamed,
		...similar(gone, names),
		...alike
	])].slice(0, 3);
}
const parts = {
	async read(path, content, part) {
		if (isApiPart(part)) return part === FIRST_API_PART && !isFirstLanguage(path) ? void 0 : apiPart(path, content);
		if (part === INDEX_PART) return (await importFile("./docs/front-matter.mjs")).listingPart(path, content);
		return withParts(path, content, (found) => found.get(part));
	},
	madeFrom: async (path, content, part) => formatOf(path) === "markdown" ? (await importFile("./docs/markdown.mjs")).madeFromHeadings(decode(content), part) : [],
	async suggest(path, content, part, isSame) {
		if (isApiPart(part) || part === INDEX_PART) return [];
		return await withParts(path, content, (found) => likelyNames(found, part, isSame)) ?? [];
	}
};

export { INDEX_PART, parts, withParts };
