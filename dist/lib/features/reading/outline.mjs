import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { StenoError, didYouMean, groupBy, pathWord, plural, some } from "../../start.mjs";
import { redact } from "../../text/redact.mjs";
import { loadTableReader } from "../tables/index.mjs";
import { isData, isTest, named } from "./definitions.mjs";
import { extensionOf } from "./languages/table.mjs";
import { clip, lineFinder } from "./text.mjs";

// src/features/reading/outline.ts
const MAX_LABEL = 72;
const TABLE_SAMPLE_LINES = 1e3;
function itemOf(path, { qualified, kind, label, start, end }, depth = 0) {
	return {
		name: qualified,
		kind,
		label: redact(label, path),
		start,
		end,
		depth
	};
}
const printItem = ({ label, start, end, depth }) => `${"  ".repeat(depth)}[${start === end ? start : `${start}-${end}`}] ${clip(label, MAX_LABEL)}`;
function importsItem(imports) {
	const all = imports.filter(({ top }) => top);
	const far = all.findIndex(({ start }, index) => start - (all[index - 1]?.end ?? start) > 30);
	const leading = far < 0 ? all : all.slice(0, far);
	const packages = groupBy(leading, ({ module }) => /^(?:crate|self|super)::\w+|^.*?(?=::)/.exec(module)?.[0] ?? module);
	const label = `imports: ${some([...packages].map(([name, { length }]) => length > 1 ? `${name}(${length})` : name))}`;
	const [first, last] = [leading[0], leading.at(-1)];
	return first && last ? [{
		name: "imports",
		kind: "imports",
		label,
		start: first.start,
		end: last.end,
		depth: 0
	}] : [];
}
async function codeOutline(document) {
	const structure = await document.structure();
	if (!structure) return {
		items: [],
		note: "It is too large or too unlike code to parse, so it is read as text."
	};
	const depths = /* @__PURE__ */ new Map([[void 0, -1]]);
	const items = importsItem(structure.imports);
	for (const definition of structure.definitions) {
		const { parent, local, kind } = definition;
		const above = depths.get(parent);
		const isDetail = isData(definition) && parent && !/^(?:mod|module|namespace)$/.test(parent.kind) || local && (parent || isData(definition)) && !isTest(definition);
		if (above === void 0 || isDetail || kind === "test" && above > 0 || kind === "mod" && definition.start === definition.end) continue;
		depths.set(definition, above + 1);
		items.push(itemOf(document.path, definition, above + 1));
	}
	const { errorLine } = structure;
	const note = errorLine && `There is a syntax error at or after line ${errorLine}, so the outline may have gaps.`;
	return {
		items: items.sort((a, b) => a.start - b.start),
		note: note || void 0
	};
}
async function markdownOutline({ lines }) {
	const { frontMatter, headings } = (await importFile("./docs/markdown.mjs")).readMarkdown(lines().join("\n"));
	const top = headings.reduce((least, { level }) => Math.min(least, level), 6);
	const items = headings.map(({ title, level, start, end }) => {
		return {
			name: title,
			kind: "heading",
			label: `${"#".repeat(level)} ${title}`,
			start,
			end,
			depth: level - top
		};
	});
	const name = "front matter";
	return { items: frontMatter > 0 ? [{
		name,
		kind: name,
		label: name,
		start: 1,
		end: frontMatter,
		depth: 0
	}, ...items] : items };
}
async function keysOutline({ lines }, format) {
	const text = lines().join("\n");
	if (text.length > 2e7) return {
		items: [],
		note: "It is too large to parse, so it is read as text."
	};
	const { root, errorAt } = await (await importFile("./docs/keys.mjs")).readKeys(format, text);
	const lineAt = lineFinder(text);
	const items = [];
	const add = ({ type, children }, prefix, depth) => {
		for (const child of type === "array" ? children.slice(0, depth === 0 ? 3 : 1) : children) {
			const size = plural(child.children.length, child.type === "array" ? "item" : "key");
			const value = child.type === "scalar" ? child.value : child.type === "array" ? `[${size}]` : `{${size}}`;
			const [name, label] = [prefix + child.key, `${child.key}: ${clip(value, 200)}`];
			items.push({
				name,
				kind: "key",
				label,
				start: lineAt(child.from),
				end: lineAt(child.to - 1),
				depth
			});
			if (depth < 1) add(child, `${name}.`, depth + 1);
		}
	};
	if (root) add(root, "", 0);
	const listed = root?.type === "array" ? `It is a list of ${plural(root.children.length, "item")}.` : void 0;
	return {
		items,
		note: errorAt === void 0 ? listed : `There is a syntax error on line ${lineAt(errorAt)}, so the outline may have gaps.`
	};
}
async function tableOutline({ path, shown, text }) {
	const { readTable } = await loadTableReader();
	const sample = text.split("\n", TABLE_SAMPLE_LINES);
	try {
		const { columns, reading } = readTable(Buffer.from(sample.join("\n")), path);
		const start = reading.headerLine || 1;
		return {
			items: columns.map(({ name, values }) => {
				return {
					name,
					kind: "column",
					label: redact(`${name}: ${values ? "number" : "text"}`),
					start,
					end: start,
					depth: 0
				};
			}),
			note: `${plural(columns.length, "column")}. For a summary of the rows: dx:@${shown}`
		};
	} catch (error) {
		if (!(error instanceof StenoError)) throw error;
		return {
			items: [],
			note: `It is read as text. ${redact(error.headline)}`
		};
	}
}
/** A run of constants or variables as one item, since a line for each would say no more than the code. */
function groupDataItems(items) {
	const runs = [];
	for (const item of items) {
		const last = runs.at(-1)?.at(-1);
		if (!(last && isData(item) && last.kind === item.kind && last.depth === item.depth && item.end - item.start < 3 && last.end - last.start < 3) || !runs.at(-1)?.push(item)) runs.push([item]);
	}
	return runs.flatMap((run) => {
		const [first, last] = [run[0], run.at(-1)];
		if (!first || !last || run.length < 5) return run;
		const names = run.map(({ name }) => name);
		return {
			...first,
			label: `${first.kind} ${some(names, 3)}`,
			end: last.end
		};
	});
}
/** Puts what a notebook's cells define under the heading or key that holds it. */
async function withCells(document, own) {
	if (!document.language) return own;
	const code = await codeOutline(document);
	const under = ({ start }) => (own.items.findLast((item) => item.start <= start && start <= item.end)?.depth ?? -1) + 1;
	const inside = code.items.map((item) => ({
		...item,
		depth: item.depth + under(item)
	}));
	return {
		items: [...own.items, ...inside].sort((a, b) => a.start - b.start),
		note: own.note ?? code.note
	};
}
async function outlineOf(document) {
	const { format, path } = document;
	if (format === "code") return codeOutline(document);
	if (format === "markdown") return withCells(document, await markdownOutline(document));
	if (format === "json" || format === "yaml") return withCells(document, await keysOutline(document, format));
	if (format === "table") return tableOutline(document);
	const extension = extensionOf(path);
	return {
		items: [],
		note: `steno has no parser for ${extension ? `.${extension} files` : "this file"}, so it is read as text.`
	};
}
/** The lines of a heading, symbol or key. A rule ends a section of Markdown, unless `pastRules`. */
async function findSection(document, name, pastRules = false) {
	const { format, text } = document;
	if (format === "markdown") {
		const { readMarkdown, findHeadings } = await importFile("./docs/markdown.mjs");
		const headings = findHeadings(readMarkdown(text), name);
		if (headings.length > 0) return headings.map(({ start, end, endAtRule }) => [start, pastRules ? end : endAtRule]);
	}
	if (format === "json" || format === "yaml") {
		const { readKeys, findKey } = await importFile("./docs/keys.mjs");
		const entry = findKey((await readKeys(format, text)).root, name);
		const lineAt = lineFinder(text);
		if (entry) return [[lineAt(entry.from), lineAt(entry.to - 1)]];
	}
	return named((await document.structure())?.definitions ?? [], name).map(({ top, end }) => [top, end]);
}
async function noSuchSection(document, name) {
	const { items, note } = await outlineOf(document);
	const names = items.flatMap((item) => [item.name, ...document.language ? item.name.split(".").slice(-1) : []]);
	const fix = items.length > 0 ? `steno read ${pathWord(document.shown)} --outline lists what it has.` : `${note ?? ""} Give a range of lines, such as 1-40.`.trim();
	return new StenoError("Section not found", `${document.shown} has no "${name}".`, didYouMean(name.replace(/^#+ /, ""), names) + fix);
}

export { findSection, groupDataItems, itemOf, noSuchSection, outlineOf, printItem };
