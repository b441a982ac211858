import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
const fs = require("node:fs"); const { existsSync } = require("node:fs");
const { posix } = require("node:path");
import { MAX_GLOB_STARS, StenoError, groupBy, notUnderstood, parentOf, pathWord, patternOf, projectPath, some } from "../../../start.mjs";
import { fileNotFound } from "../../../shorthand/references.mjs";
import { exactly, scan } from "../scan.mjs";
import { enclosing, mayDefine, searchCallers, searchSymbol, searchText, symbolNamed } from "../search.mjs";
import { openWorkspace } from "../workspace.mjs";
import { isTestFile, machineMade } from "../formats.mjs";
import { findSection, groupDataItems, itemOf, noSuchSection, outlineOf, printItem } from "../outline.mjs";
import { MIN_BUDGET, counted, finish, moreFiles, numbered, printTokens, shorten, together } from "./page.mjs";
import { isData, isTest } from "../definitions.mjs";
import { languageOf } from "../languages/table.mjs";
import { importedFiles, reaches } from "../imports.mjs";
import { escapeRegExp } from "../text.mjs";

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

// src/features/reading/read/file.ts
/** A file of more tokens than this is shown as an outline. */
const OUTLINE_THRESHOLD = 6e3;
const OVERVIEW_LINES = 40;
const MAX_OUTLINE_ITEMS = 400;
function lineCount({ text }) {
	let count = text === "" || text.endsWith("\n") ? 0 : 1;
	for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
	return count;
}
/** A page with a file's title and facts, and nothing else yet. */
function bare(document, kind, notes = []) {
	const { path, shown, bytes, binary, language, format } = document;
	const lines = lineCount(document);
	const size = binary ? counted(bytes, "byte") : `${counted(lines, "line")}, ${printTokens(bytes)}`;
	const facts = binary ? { bytes } : {
		language: language?.name ?? format,
		lines,
		tokens: Math.ceil(bytes / 4)
	};
	return {
		title: `# ${shown} (${size}) [${kind}]`,
		rows: [],
		unit: ["line", "lines"],
		notes,
		data: () => ({
			kind,
			path,
			...facts
		})
	};
}
async function linesPage(document, kind, ranges, options) {
	const page = bare(document, kind);
	const lines = document.lines();
	const numbers = [...new Set(ranges.flatMap(([start, end]) => lines.slice(start - 1, end).map((_, index) => start + index)))];
	const whole = options.full || options.edit || options.level === "L5";
	const textOf = (line) => whole ? lines[line - 1] ?? "" : shorten(lines[line - 1] ?? "");
	const anchor = options.edit ? (await importFile("../anchors.mjs")).anchorsOf(document.text) : void 0;
	const rows = numbers.map((line) => anchor ? `${anchor(line)}|${textOf(line)}` : numbered(lines, line, line, whole)[0] ?? "");
	const isShortened = !whole && numbers.some((line) => textOf(line) !== lines[line - 1]);
	const example = anchor && `To change lines: steno edit ${pathWord(document.shown)} ${anchor(numbers[0] ?? 1)} [LAST] --with TEXT`;
	return {
		...page,
		rows,
		notes: [...isShortened ? ["Very long lines are cut. --full shows them whole."] : [], ...example ? [example] : []],
		data(shown) {
			const kept = numbers.slice(0, shown);
			const content = (anchor ? rows.slice(0, shown) : kept.map(textOf)).join("\n");
			return {
				...page.data(0),
				start: kept[0],
				end: kept.at(-1),
				content
			};
		},
		rest: (shown) => `Next: --section ${numbers[shown]}-${numbers.at(-1)}`
	};
}
function outlinePage(document, { items, note }, related, workspace) {
	const page = bare(document, "outline");
	const deepest = items.reduce((most, { depth }) => Math.max(most, depth), 0);
	return {
		...page,
		rows: items.map(printItem),
		unit: ["entry", "entries"],
		notes: [...note ? [note] : [], ...related.length > 0 ? [`Related: ${some(related.map(workspace.show), 4)}`] : []],
		data: (shown) => ({
			...page.data(0),
			outline: items.slice(0, shown),
			related
		}),
		async smaller() {
			const kept = items.filter(({ depth }) => depth < deepest);
			if (kept.length < 4) return void 0;
			return {
				page: outlinePage(document, {
					items: kept,
					note
				}, related, workspace),
				without: counted(items.length - kept.length, "nested entry", "nested entries")
			};
		}
	};
}
async function relatedTo(workspace, document) {
	if (document.language) return (await importFile("../imports.mjs")).importedFiles(workspace, document);
	if (document.format !== "markdown") return [];
	const files = new Set(workspace.list("."));
	const base = `file:///${document.path}`;
	const links = [...document.text.matchAll(/\]\(([\w./-]{1,300})[#)]/g)].map(([, link]) => decodeURI(new URL(link ?? "", base).pathname.slice(1)));
	return [...new Set(links)].filter((path) => files.has(path) && path !== document.path);
}
async function structurePage(workspace, document, options, keep = (_) => true) {
	const outline = await outlineOf(document);
	if (outline.items.length === 0) {
		const page = await linesPage(document, "head", [[1, OVERVIEW_LINES]], options);
		const more = lineCount(document) > OVERVIEW_LINES ? [`These are its first ${OVERVIEW_LINES} lines. --section and --full show more.`] : [];
		return {
			...page,
			notes: [
				...outline.note ? [outline.note] : [],
				...more,
				...page.notes
			]
		};
	}
	const items = (options.outline ? outline.items : groupDataItems(outline.items)).filter(keep);
	const most = options.limit ?? MAX_OUTLINE_ITEMS;
	const top = items.length > most ? items.filter(({ depth }) => depth < 2).slice(0, most) : items;
	const page = outlinePage(document, {
		...outline,
		items: top
	}, await relatedTo(workspace, document), workspace);
	if (top.length < items.length) page.notes.unshift(`${counted(items.length - top.length, "more entry", "more entries")}. --limit ${items.length} lists all.`);
	if (options.edit) page.notes.push("Add --section for lines with anchors.");
	return page;
}
async function rangesOf(document, section) {
	const [, first, dash, last] = /^(\d+)(?:\s*([-\u2013:])\s*(\d*))?$/.exec(section.trim()) ?? [];
	if (first === void 0) {
		const ranges = await findSection(document, section);
		if (ranges.length === 0) throw await noSuchSection(document, section);
		return ranges;
	}
	const lines = lineCount(document);
	const [start, end] = [Number(first), last ? Number(last) : dash ? 1e400 : Number(first)];
	if (start < 1 || end < start) throw notUnderstood("Invalid section", section, "Lines count from 1, and the lower comes first: --section 45-89");
	if (start > lines) throw new StenoError("Section not found", `${document.shown} has ${counted(lines, "line")}.`, `Try: --section 1-${lines}`);
	return [[start, Math.min(end, lines)]];
}
async function levelPage(workspace, document, options) {
	const { level } = options;
	if (level === "L0") return {
		...bare(document, "exists"),
		title: document.shown
	};
	if (level === "L1") return bare(document, "count");
	if (level === "L3") return linesPage(document, "overview", [[1, OVERVIEW_LINES]], options);
	if (level === "L4") {
		const page = await structurePage(workspace, document, options);
		return {
			...page,
			notes: [...page.notes, `L4 is one section. Name it: ${document.shown}#NAME`]
		};
	}
	const [first] = document.format === "markdown" ? (await outlineOf(document)).items : [];
	if (first?.kind === "front matter") return linesPage(document, "front matter", [[1, first.end]], options);
	return structurePage(workspace, document, options, ({ depth }) => depth === 0);
}
async function sectionPage(document, section, options) {
	const ranges = await rangesOf(document, section);
	const most = options.level === "L2" ? 5 : options.level === "L3" ? OVERVIEW_LINES : 1e400;
	const page = await linesPage(document, "section", ranges.map(([start, end]) => [start, Math.min(end, start + most - 1)]), options);
	const lines = lineCount(document);
	if (ranges.some(([start, end]) => Math.min(end, lines) - start >= most)) page.notes.push(`${options.level} shows the first ${most} lines of a section. L4 shows all of it.`);
	if (options.level !== "L0" && options.level !== "L1") return page;
	const [start, end] = [ranges[0]?.[0], ranges.at(-1)?.[1]];
	const title = `${document.shown}:${start}-${end}${options.level === "L1" ? ` (${counted(page.rows.length, "line")})` : ""}`;
	return {
		...page,
		title,
		rows: [],
		notes: [],
		data: () => ({
			...bare(document, "section").data(0),
			start,
			end
		})
	};
}
/** A file as its size and the options call for: whole, outlined, or one section of it. */
async function filePage(workspace, document, options) {
	const page = await chosenPage(workspace, document, options);
	return document.encodingNote && page.rows.length > 0 ? {
		...page,
		notes: [...page.notes, document.encodingNote]
	} : page;
}
async function chosenPage(workspace, document, options) {
	const { section, level, outline } = options;
	if (document.binary && level !== "L0") return bare(document, "binary", ["It is not text, so it is not shown."]);
	if (section !== void 0) return sectionPage(document, section, options);
	if (level && level !== "L5") return levelPage(workspace, document, options);
	if (document.text === "") return bare(document, "empty");
	const full = options.full || level === "L5";
	const made = full || outline ? void 0 : machineMade(document.path, document.text);
	if (made) return bare(document, made, ["A program wrote it, so it is not shown. --full, --outline and --section show it."]);
	if (outline || !full && document.bytes / 4 > OUTLINE_THRESHOLD) return structurePage(workspace, document, options);
	const page = await linesPage(document, "full", [[1, 1e400]], options);
	if (full || options.edit) return page;
	return {
		...page,
		async smaller() {
			const outlined = document.format === "table" ? void 0 : await structurePage(workspace, document, options);
			return outlined?.data(0).kind === "outline" ? {
				page: outlined,
				without: "the text"
			} : void 0;
		}
	};
}

// src/features/reading/read/map.ts
const MAX_LISTED = 200;
const MAX_OPENED = 30;
const MAX_PARSED_FOR_MAP = 300;
const MAX_PARSED_BYTES = 5e5;
const sizeOf = ({ root }, path) => fs.statSync(`${root}/${path}`, { throwIfNoEntry: false })?.size ?? 0;
/** The files that a glob matches, or each of them read at a depth level. */
async function listPage(workspace, name, paths, options) {
	const { level, section, outline, full } = options;
	const title = `# ${name} \u2014 ${counted(paths.length, "file")}`;
	const opens = section !== void 0 || outline || full || level !== void 0 && level > "L1";
	const kept = level === "L1" && !opens ? [] : paths.slice(0, options.limit ?? (opens ? MAX_OPENED : MAX_LISTED));
	const notes = kept.length > 0 ? moreFiles(kept.length, paths.length) : [];
	if (opens) {
		const pages = await Promise.allSettled(kept.map((path) => filePage(workspace, workspace.open(path), options)));
		const found = pages.flatMap((page) => page.status === "fulfilled" ? [page.value] : []);
		const failed = pages.find((page) => page.status === "rejected");
		if (failed && (found.length === 0 || section === void 0)) throw failed.reason;
		if (failed) notes.push(`${counted(kept.length - found.length, "file has", "files have")} no "${section}".`);
		return together(title, found, notes);
	}
	const files = kept.map((path) => ({
		path,
		bytes: sizeOf(workspace, path)
	}));
	return {
		title,
		rows: files.map(({ path, bytes }) => workspace.show(path) + (level ? "" : `  (${printTokens(bytes)})`)),
		unit: ["file", "files"],
		notes,
		data: (shown) => ({
			kind: "files",
			total: paths.length,
			files: files.slice(0, shown).map(({ path, bytes }) => ({
				path,
				tokens: Math.ceil(bytes / 4)
			}))
		})
	};
}
function mapEntriesOf(workspace, folder, paths) {
	const listed = /* @__PURE__ */ new Map();
	const depthOf = (path) => posix.relative(`/${folder}`, `/${path}`).split("/").length - 1;
	for (const path of paths) {
		const bytes = sizeOf(workspace, path);
		const above = [];
		for (let at = parentOf(path); at !== folder && at !== "." && path !== folder; at = parentOf(at)) above.unshift(at);
		for (const at of above) {
			const entry = listed.get(at) ?? {
				path: at,
				type: "folder",
				depth: depthOf(at),
				bytes: 0
			};
			listed.set(at, Object.assign(entry, {
				bytes: entry.bytes + bytes,
				files: (entry.files ?? 0) + 1
			}));
		}
		listed.set(path, {
			path,
			type: "file",
			depth: depthOf(path),
			bytes
		});
	}
	return [...listed.values()];
}
async function withSymbols(workspace, entry) {
	if (entry.type === "folder" || !languageOf(entry.path) || isTestFile(entry.path) || entry.bytes > MAX_PARSED_BYTES) return entry;
	const document = workspace.open(entry.path);
	const top = (machineMade(entry.path, document.text) ? [] : (await document.structure())?.definitions ?? []).filter((each) => !each.local && !isTest(each) && (!each.parent || each.parent.kind === "namespace"));
	return {
		...entry,
		symbols: [...new Set(top.sort((a, b) => Number(isData(a)) - Number(isData(b))).map(({ name }) => name))]
	};
}
function printEntry({ path, type, depth, bytes, files = 0, symbols = [] }) {
	const name = "  ".repeat(depth) + posix.basename(path);
	if (type === "folder") return `${name}/ (${counted(files, "file")}, ${printTokens(bytes)})`;
	return `${name} (${printTokens(bytes)})${symbols.length > 0 ? `: ${some(symbols, 6)}` : ""}`;
}
/** A folder as a tree, with what each file defines. A large one is shown to the depth that fits. */
async function mapPage(workspace, folder, where, paths, options) {
	const all = mapEntriesOf(workspace, folder, paths);
	const bytes = all.reduce((sum, entry) => sum + (entry.type === "file" ? entry.bytes : 0), 0);
	const languages = {};
	for (const { name } of paths.flatMap((path) => languageOf(path) ?? [])) languages[name] = (languages[name] ?? 0) + 1;
	const byLanguage = Object.entries(languages).sort((a, b) => b[1] - a[1]).map(([name, count]) => `${name} ${count}`);
	const title = `# Map: ${where} \u2014 ${counted(paths.length, "file")}, ${printTokens(bytes)}${byLanguage.length > 0 ? ` (${some(byLanguage)})` : ""}`;
	const pageOf = (listed, notes) => ({
		title,
		rows: listed.map(printEntry),
		unit: ["entry", "entries"],
		notes,
		data(shown) {
			const entries = listed.slice(0, shown).map(({ bytes: size, ...entry }) => ({
				...entry,
				tokens: Math.ceil(size / 4)
			}));
			return {
				kind: "map",
				path: folder,
				total: paths.length,
				tokens: Math.ceil(bytes / 4),
				languages,
				entries
			};
		},
		async smaller() {
			const bare = listed.map(({ symbols: _, ...entry }) => entry);
			if (listed.some(({ symbols }) => symbols)) return {
				page: pageOf(bare, notes),
				without: "symbols"
			};
			const deepest = listed.reduce((most, { depth }) => Math.max(most, depth), 0);
			const kept = listed.filter(({ depth }) => depth < deepest);
			return kept.length > 0 ? {
				page: pageOf(kept, notes),
				without: `level ${deepest + 1}`
			} : void 0;
		}
	});
	const code = paths.filter((path) => languageOf(path) && !isTestFile(path));
	const isSmall = options.full || code.length <= MAX_PARSED_FOR_MAP;
	const listed = [];
	for (const entry of all) listed.push(isSmall ? await withSymbols(workspace, entry) : entry);
	const lessDetail = ["It is large, so some detail is left out. --scope FOLDER looks closer, and --full shows all."];
	let page = pageOf(listed, isSmall ? [] : lessDetail);
	while (!options.full && page.rows.join("\n").length / 4 > (options.budget === void 0 ? OUTLINE_THRESHOLD : 1e400)) {
		const smaller = await page.smaller?.();
		if (!smaller) break;
		page = {
			...smaller.page,
			notes: lessDetail
		};
	}
	return page;
}

// src/features/reading/callees.ts
const MAX_CALLEE_FILES = 8;
/** Methods of every language's own strings and collections, which say nothing about what they are called on. */
const BUILT_IN = /^(?:get|set|add|put|has|map|new|len|pop|push|keys|values|items|join|split|append|update|insert|remove|filter|find|next|clone|iter|size|length|replace|contains|toString|equals|is_empty)$/;
const ownerOf = ({ qualified }) => qualified.split(".").at(-2) ?? "";
/** Names are all there is to go by, so a call is matched only where it could mean one thing. */
function choose({ name, receiver }, caller, candidates) {
	const isOwn = ({ definition }) => ownerOf(definition) === ownerOf(caller.definition);
	const isFree = ({ definition }) => !definition.parent || /^(?:namespace|mod)$/.test(definition.parent.kind);
	const isSelf = /^(?:\$?this|self|Self|cls)$/.test(receiver ?? "");
	if (receiver === void 0) return (/^(?:python|javascript|typescript|tsx|rust|php|go)$/.test(caller.document.language?.grammar ?? "") ? void 0 : candidates.find(isOwn)) ?? candidates.find((each) => isFree(each) || each.definition.kind === "class");
	const known = candidates.find((each) => isSelf ? isOwn(each) : ownerOf(each.definition) === receiver);
	if (known || BUILT_IN.test(name)) return known;
	const isModule = ({ document }) => document.path.split(/[/.]/).includes(receiver);
	const possible = candidates.filter((each) => ownerOf(each.definition) === "" ? isModule(each) || each.document !== caller.document && each.document.language?.grammar === "go" : true);
	return new Set(possible.map(({ definition }) => definition.qualified)).size === 1 ? possible[0] : void 0;
}
/** What a definition calls, among its own file and the files that it imports or shares names with. */
async function calleesOf(workspace, caller, wanted) {
	const { document, definition } = caller;
	const structure = await document.structure(wanted ?? { callsFrom: definition.qualified });
	const calls = structure?.calls.filter(({ at }) => at >= definition.from && at < definition.to) ?? [];
	const inFile = (each, definitions = []) => definitions.filter((found) => !found.local && !isTest(found) && found.kind !== "impl" && found.kind !== "field").map((found) => ({
		document: each,
		definition: found
	}));
	const known = inFile(document, structure?.definitions);
	const resolve = (call) => {
		const candidates = known.filter((each) => each.definition.name === call.name);
		candidates.sort((a, b) => Number(a.definition.secondary) - Number(b.definition.secondary));
		return choose(call, caller, candidates);
	};
	const unresolved = calls.filter((call) => !resolve(call) && !(call.receiver !== void 0 && BUILT_IN.test(call.name)));
	const missing = [...new Set(unresolved.map(({ name }) => escapeRegExp(name)))];
	if (missing.length > 0) {
		const near = document.language?.reach ? (await workspace.searchable(".")).filter((path) => reaches(path, document) && !isTestFile(path)) : [];
		const pattern = new RegExp(`(?<![\\w$])(?:${missing.join("|")})(?![\\w$])`, "gm");
		const paths = /* @__PURE__ */ new Set([...await importedFiles(workspace, document), ...near]);
		const { files } = scan(workspace, [...paths], { pattern });
		const likely = files.filter((file) => file.hits.some((hit) => mayDefine(file.document, hit)));
		for (const { document: other, hits } of likely.slice(0, MAX_CALLEE_FILES)) {
			const around = hits.filter((hit) => mayDefine(other, hit)).map(({ at }) => at);
			known.push(...inFile(other, (await other.structure({ around }))?.definitions));
		}
	}
	const isInside = (callee) => callee.document === document && callee.definition.from >= definition.from && callee.definition.to <= definition.to;
	return [...new Set(calls.flatMap((call) => resolve(call) ?? []))].filter((callee) => !isInside(callee));
}

// src/features/reading/read/matches.ts
const DEFAULT_LIMIT = 30;
const DEFAULT_EXPANDED = 2;
const MAX_EXPANDED_LINES = 100;
const MAX_FOOTER = 12;
const MAX_SIBLINGS = 4;
const CONTEXT_LINES = 2;
/** The definition or section that a match is in, or else the lines around it. */
async function surrounding({ document, hit, definition }) {
	const inside = definition ?? enclosing((await document.structure())?.definitions ?? [], hit.line);
	if (inside) return [Math.min(inside.start, hit.line), inside.end];
	const { items } = document.format === "code" || document.format === "table" ? { items: [] } : await outlineOf(document);
	const item = items.findLast(({ start, end }) => start <= hit.line && hit.line <= end);
	if (!item) return [Math.max(1, hit.line - 5), hit.line + 5];
	return (item.kind === "heading" ? await findSection(document, item.name) : []).find(([start, end]) => start <= hit.line && hit.line <= end) ?? [item.start, item.end];
}
function addCode(block, { document }, [start, end], whole) {
	const lines = document.lines();
	const last = Math.min(end, lines.length, whole ? end : start + MAX_EXPANDED_LINES - 1);
	block.lines.push("", ...numbered(lines, start, last));
	if (last < Math.min(end, lines.length)) block.lines.push(`  \u2026 ${counted(end - last, "more line")}: steno read ${pathWord(document.shown)} --section ${last + 1}-${end}`);
	const shown = lines.slice(start - 1, last).map((line) => shorten(line));
	block.data.code = {
		start,
		end: last,
		content: shown.join("\n")
	};
}
async function addDefinition(workspace, block, match, definition, search, expanded, whole) {
	const { document } = match;
	const all = (await document.structure(search.wanted))?.definitions ?? [];
	const owner = (each) => each.qualified.slice(0, -each.name.length);
	const scope = all.filter((each) => each.parent === definition.parent && each.local === definition.local);
	const place = scope.findIndex(({ nameAt }) => nameAt === definition.nameAt);
	const row = (each) => each ? [`  ${printItem(itemOf(document.path, each))}`] : [];
	const { label, start, end } = itemOf(document.path, definition);
	const [before, after] = expanded ? [row(scope[place - 1]), row(scope[place + 1])] : [[], []];
	block.lines.push(...before, `\u2192 [${start}-${end}] ${label}`, ...after);
	if (!expanded) return;
	const members = all.filter((each) => each.parent === definition && !each.local && !isData(each));
	if (!whole && end - start >= MAX_EXPANDED_LINES && members.length > 1) {
		block.lines.push("", "\u2500\u2500 members \u2500\u2500", ...members.flatMap(row));
		block.data.members = members.map((each) => itemOf(document.path, each));
	} else {
		addCode(block, match, [start, end], whole);
		const callees = await calleesOf(workspace, {
			document,
			definition
		}, search.wanted);
		const calls = callees.slice(0, MAX_FOOTER).map((each) => ({
			path: each.document.path,
			...itemOf(each.document.path, each.definition)
		}));
		const printed = calls.map((call) => `  ${call.name.split(".").at(-1)}  ${workspace.show(call.path)}:${call.start}-${call.end}  ${call.label}`);
		if (callees.length > calls.length) printed.push(`  \u2026 ${callees.length - calls.length} more`);
		if (calls.length > 0) block.lines.push("", "\u2500\u2500 calls \u2500\u2500", ...printed);
		block.data.calls = calls;
	}
	const near = (each) => Math.abs(each.line - definition.line);
	const nearest = scope.filter((each) => each.name !== definition.name && owner(each) === owner(definition)).sort((a, b) => near(a) - near(b)).slice(0, MAX_SIBLINGS).sort((a, b) => a.line - b.line);
	if (nearest.length > 0) block.lines.push("", "\u2500\u2500 siblings \u2500\u2500", ...nearest.flatMap(row));
	block.data.siblings = nearest.map((each) => itemOf(document.path, each));
}
async function blockOf(workspace, match, search, expanded, options) {
	const { document, hit, kind, definition } = match;
	const text = shorten(document.lineAt(hit.lineAt, hit.line), hit.at - hit.lineAt, 200).trim();
	const block = {
		lines: [],
		data: {
			kind,
			path: document.path,
			line: hit.line,
			text
		}
	};
	const whole = options.full === true || options.level === "L4";
	if (kind === "definition" && definition) {
		const { name, kind: type, label, start, end } = itemOf(document.path, definition);
		Object.assign(block.data, {
			name,
			type,
			label,
			start,
			end
		});
		block.lines.push(`## ${document.shown}:${start}-${end} [definition]`);
		await addDefinition(workspace, block, match, definition, search, expanded, whole);
	} else {
		const caller = kind === "call" ? definition?.qualified ?? null : void 0;
		if (caller !== void 0) block.data.caller = caller;
		const tag = caller === void 0 ? kind : `caller: ${caller ?? "top level"}`;
		block.lines.push(`## ${document.shown}:${hit.line} [${tag}]`, `\u2192 [${hit.line}]   ${text}`);
		if (expanded) addCode(block, match, await surrounding(match), whole);
	}
	if (options.level === "L2") addCode(block, match, [Math.max(1, hit.line - CONTEXT_LINES), hit.line + CONTEXT_LINES], true);
	return block;
}
function describe({ kind, query, where, found }, workspace) {
	const total = found.matches.length;
	const definitions = found.matches.filter((match) => match.kind === "definition").length;
	const split = kind === "symbol" && total > 0 ? ` (${counted(definitions, "definition")}, ${counted(total - definitions, "usage")})` : "";
	const notes = [...found.skipped].map(([reason, paths]) => `Skipped as ${reason}: ${some(paths.map(workspace.show), 3)}. --scope FILE searches one.`);
	if (found.unparsed > 0) notes.push(`${counted(found.unparsed, "file")} not parsed, so more may be definitions. Narrow it with --scope.`);
	const asText = found.matches.find(({ document }) => document.format === "text")?.document.shown;
	if (kind === "symbol" && definitions === 0 && asText) notes.push(`steno has no parser for files like ${asText}, so they are searched as text.`);
	return {
		title: kind === "callers" ? `# Callers of "${query}" in ${where} \u2014 ${counted(total, "call site")}` : `# Search: "${query}" in ${where} \u2014 ${counted(total, "match", "matches")}${split}`,
		facts: {
			kind,
			query,
			total,
			...kind === "symbol" && {
				definitions,
				usages: total - definitions
			}
		},
		notes
	};
}
/** The levels that answer file by file. */
async function filesPage(workspace, search, options) {
	const { title, facts, notes } = describe(search, workspace);
	const byFile = groupBy(search.found.matches, ({ document }) => document);
	const isList = options.level === "L0" || options.level === "L1";
	const files = [...byFile].slice(0, options.limit ?? (isList ? 1e400 : DEFAULT_LIMIT));
	notes.push(...moreFiles(files.length, byFile.size));
	if (!isList) return together(title, await Promise.all(files.map(([document]) => filePage(workspace, document, options))), notes);
	return {
		title,
		rows: files.map(([{ shown }, { length }]) => options.level === "L0" ? shown : `${shown}: ${length}`),
		unit: ["file", "files"],
		notes,
		data: (shown) => ({
			...facts,
			files: files.slice(0, shown).map(([{ path }, own]) => ({
				path,
				count: own.length
			}))
		})
	};
}
async function matchesPage(workspace, search, options) {
	const { level, expand, full } = options;
	if (level && level !== "L2" && level !== "L4") return filesPage(workspace, search, options);
	const { title, facts, notes } = describe(search, workspace);
	const all = search.found.matches;
	const matches = all.slice(0, options.limit ?? DEFAULT_LIMIT);
	if (matches.length < all.length) notes.unshift(`${counted(all.length - matches.length, "more match", "more matches")}. --limit ${all.length} shows all, and --level L1 counts them by file.`);
	const blocks = [];
	const shownCode = [];
	const most = expand ?? (full || level === "L4" ? 1e400 : level ? 0 : DEFAULT_EXPANDED);
	const onlyDefinitions = expand === void 0 && !full && !level;
	for (const match of matches) {
		const { document, hit, kind } = match;
		const isShown = shownCode.some((each) => each.match.document === document && each.range[0] <= hit.line && hit.line <= each.range[1]);
		const expanded = shownCode.length < most && (kind === "definition" || !onlyDefinitions && !isShown);
		if (expanded) shownCode.push({
			match,
			range: await surrounding(match)
		});
		blocks.push(await blockOf(workspace, match, search, expanded, options));
	}
	return {
		title,
		rows: blocks.map(({ lines }) => `${lines.join("\n")}\n`),
		unit: ["match", "matches"],
		notes,
		data: (shown) => ({
			...facts,
			matches: blocks.slice(0, shown).map(({ data }) => data)
		}),
		async smaller() {
			const fewer = Math.max(1, matches.filter(({ kind }) => kind === "definition").length, matches.length >> 1);
			if (search.isOneOfSeveral && fewer < matches.length) return {
				page: await matchesPage(workspace, search, {
					...options,
					limit: fewer
				}),
				without: "usages"
			};
			const [first] = search.isOneOfSeveral ? [] : blocks;
			if (shownCode.length === 0 || first && first.lines.join("\n").length + 300 < (options.budget ?? 0) * 4) return void 0;
			return {
				page: await matchesPage(workspace, search, {
					...options,
					expand: 0
				}),
				without: "the code"
			};
		}
	};
}

// src/features/reading/read/read.ts
/** What each kind of answer has a use for, beside a query, a scope and a budget. */
const TAKES = {
	"a file": [
		"section",
		"level",
		"full",
		"outline",
		"edit",
		"limit"
	],
	"a list of files": [
		"glob",
		"section",
		"level",
		"full",
		"outline",
		"limit"
	],
	"a search": [
		"glob",
		"level",
		"full",
		"expand",
		"limit",
		"callers"
	],
	"a map": [
		"map",
		"glob",
		"full"
	],
	"--deps": ["deps", "glob"],
	"--diff": [
		"diff",
		"glob",
		"full",
		"expand",
		"limit"
	]
};
function checkOptions(answer, options) {
	const takes = TAKES[answer];
	const given = Object.entries(options).flatMap(([name, value]) => value === void 0 || value === false ? [] : [name]);
	const unused = given.find((name) => ![
		"query",
		"scope",
		"budget",
		...takes
	].includes(name));
	if (unused) throw notUnderstood("Unused option", `--${unused} does not apply to ${answer}.`, `It takes: ${takes.map((name) => `--${name}`).join(" ")}`);
	const [one, other] = given.filter((name) => [
		"full",
		"outline",
		"level"
	].includes(name));
	const clash = other ?? (options.outline && options.section !== void 0 ? "section" : void 0);
	if (clash) throw notUnderstood("Conflicting options", `--${one} and --${clash} each say how much to show.`, "Give one of them.");
}
/** A glob with no `/` is about file names, at any depth. */
function globTest(glob, folder) {
	if ((glob.match(/\*+/g) ?? []).length > MAX_GLOB_STARS || glob.length > 1e3) throw notUnderstood("Glob too complex", glob, `Use at most ${MAX_GLOB_STARS} stars and 1,000 characters.`);
	if (glob.startsWith("!")) {
		const excludes = globTest(glob.slice(1), folder);
		return (path) => !excludes(path);
	}
	const { matches } = patternOf({
		path: posix.normalize(glob),
		kind: "glob"
	});
	return (path) => glob.includes("/") ? matches(posix.relative(`/${folder}`, `/${path}`)) || matches(path) : matches(posix.basename(path));
}
const placeName = (workspace, path) => workspace.show(path).replace(/(?<!^\.)$/, workspace.tree.kind(path) === "folder" ? "/" : "");
/** The file or folder that a query names, with the section that follows `#` or `:`. */
function findPath(context, scope, query) {
	const existing = (typed) => {
		const places = context.project.tree.kind(scope) === "folder" ? [{
			...context,
			cwd: scope
		}, context] : [context];
		for (const place of /^[^\0\n]{1,255}$/.test(posix.basename(typed)) ? places : []) try {
			const path = projectPath(place, typed);
			if (context.project.tree.kind(path)) return path;
		} catch (error) {
			const isSearch = /^\/.+\/i?$|\s/.test(typed) || typed.startsWith("/") && !existsSync(typed);
			if (place === context && !isSearch) throw error;
		}
	};
	for (const typed of /* @__PURE__ */ new Set([query, query.replace(/^@/, "")])) {
		const path = existing(typed);
		if (path) return isName(query) && !/^@|\./.test(query) && context.project.tree.kind(path) === "folder" ? void 0 : { path };
		const [, name, part, lines] = /^(.+?)(?:#(.+)|:(\d+(?:-\d+)?))$/s.exec(typed) ?? [];
		const holder = name && existing(name);
		if (holder && context.project.tree.kind(holder) === "file") return {
			path: holder,
			section: part ?? lines ?? ""
		};
	}
}
/** Searches a folder or a file for whatever kind of thing the query is. */
async function queryPage(workspace, query, folder, keep, options) {
	const where = placeName(workspace, folder);
	const isFile = workspace.tree.kind(folder) === "file";
	if (isFile) workspace.named.add(folder);
	const holding = async (literal) => (isFile ? [folder] : await workspace.searchable(folder, literal)).filter(keep);
	const asked = classify(query);
	if (asked.kind === "glob") {
		const files = (isFile ? [folder] : workspace.list(folder)).filter(keep).filter(globTest(query, folder));
		if (files.length > 0 || /^\*|\/\*/.test(query)) {
			checkOptions("a list of files", options);
			return listPage(workspace, `Glob: "${query}" in ${where}`, files, options);
		}
	}
	checkOptions("a search", options);
	const show = (search) => matchesPage(workspace, {
		...search,
		where
	}, options);
	const names = asked.kind === "symbol" ? asked.names : isName(query) ? [query] : [];
	if (options.callers && names.length === 0) throw notUnderstood("Not a name", query, "--callers takes a function: steno read login --callers");
	if (asked.kind === "regex") return show({
		kind: "regex",
		query,
		found: searchText(workspace, await holding(), asked.matcher)
	});
	const searches = [];
	for (const name of names) {
		const symbol = symbolNamed(name);
		const [paths] = await Promise.all([holding(symbol.matcher.literal), importFile("../structure.mjs").then(({ warmUp }) => warmUp())]);
		const found = await (options.callers ? searchCallers(workspace, paths, name) : searchSymbol(workspace, paths, symbol));
		searches.push({
			kind: options.callers ? "callers" : "symbol",
			query: name,
			found,
			isOneOfSeveral: names.length > 1,
			wanted: options.callers ? void 0 : symbol.wanted
		});
	}
	const isPlain = /^[\p{L}\p{N}_$@]+$/u.test(query);
	if (!searches.some(({ found }) => found.matches.some(({ kind }) => isPlain || kind === "definition")) && !options.callers) return show({
		kind: "text",
		query,
		found: searchText(workspace, await holding(query), exactly(query))
	});
	const pages = await Promise.all(searches.map(show));
	return pages.length === 1 && pages[0] ? pages[0] : together("", pages);
}
function folderPage(workspace, folder, paths, options) {
	const isList = !options.map && (options.level !== void 0 || options.section !== void 0 || options.outline);
	checkOptions(isList ? "a list of files" : "a map", options);
	const where = placeName(workspace, folder);
	return isList ? listPage(workspace, where, paths, options) : mapPage(workspace, folder, where, paths, options);
}
async function pageFor(context, options) {
	const { query } = options;
	const workspace = openWorkspace(context);
	const scope = options.scope === void 0 ? context.cwd : projectPath(context, options.scope);
	if (!workspace.tree.kind(scope)) throw new StenoError("Folder not found", options.scope ?? ".", "--scope takes a folder or a file that exists.");
	const keep = options.glob === void 0 ? () => true : globTest(options.glob, scope);
	const filesIn = (path) => (workspace.tree.kind(path) === "file" ? [path] : workspace.list(path)).filter(keep);
	if (options.diff) {
		checkOptions("--diff", options);
		return (await importFile("./diff.mjs")).diffPage(workspace, scope, keep, options);
	}
	if (query === void 0 && options.map) return folderPage(workspace, scope, filesIn(scope), options);
	if (!query?.trim()) throw notUnderstood("Missing query", "read needs a path, a name, a glob or some text.", "Try: steno read src/app.ts, or steno read --map");
	const named = options.callers ? void 0 : findPath(context, scope, query);
	if (!named) {
		if (options.deps || options.map || options.edit || options.section !== void 0 && classify(query).kind !== "glob") throw fileNotFound(context, query);
		const page = await queryPage(workspace, query, scope, keep, options);
		const { kind, total } = page.data(0);
		if (kind === "text" && total === 0 && looksLikePath(query)) throw fileNotFound(context, query);
		return page;
	}
	if (workspace.tree.kind(named.path) === "folder") return folderPage(workspace, named.path, filesIn(named.path), options);
	if (named.section !== void 0 && options.section !== void 0) throw notUnderstood("Conflicting options", `${query} names a section, and so does --section.`, "Give one of them.");
	const withSection = {
		...options,
		section: named.section ?? options.section
	};
	checkOptions(options.deps ? "--deps" : "a file", withSection);
	const document = workspace.open(named.path);
	if (options.deps) return (await importFile("./deps.mjs")).depsPage(workspace, document, filesIn(options.scope === void 0 ? "." : scope));
	const page = await filePage(workspace, document, withSection);
	if (options.limit !== void 0 && page.data(0).kind !== "outline") {
		const fix = `Add --outline, or for the first lines use --section 1-${options.limit}`;
		throw notUnderstood("Unused option", "--limit counts the entries of an outline, and this is not one.", fix);
	}
	return page;
}
/** Answers a query about the project's files, as text and as data. It changes nothing. */
async function read(context, options) {
	const { budget } = options;
	if (budget !== void 0 && !(budget >= MIN_BUDGET)) throw notUnderstood("Invalid value", `--budget ${budget}`, `A budget is at least ${MIN_BUDGET} tokens.`);
	return finish(await pageFor(context, options), budget);
}

export { classify, filePage, globTest, isName, listPage, mapPage, matchesPage, placeName, read };
