import { pathWord, some } from "../../../start.mjs";
import { isData, isTest } from "../definitions.mjs";
import { isTestFile } from "../formats.mjs";
import { importedFiles, reaches } from "../imports.mjs";
import { scan } from "../scan.mjs";
import { enclosing, mayDefine } from "../search.mjs";
import { escapeRegExp } from "../text.mjs";
import { findSection, itemOf, outlineOf, printItem } from "../outline.mjs";
import { filePage } from "./file.mjs";
import { counted, numbered, shorten, together } from "./page.mjs";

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
		return choose(call, caller, known.filter((each) => each.definition.name === call.name).sort((a, b) => Number(a.definition.secondary) - Number(b.definition.secondary)));
	};
	const unresolved = calls.filter((call) => !resolve(call) && !(call.receiver !== void 0 && BUILT_IN.test(call.name)));
	const missing = [...new Set(unresolved.map(({ name }) => escapeRegExp(name)))];
	if (missing.length > 0) {
		const near = document.language?.reach ? (await workspace.searchable(".")).filter((path) => reaches(path, document) && !isTestFile(path)) : [];
		const pattern = new RegExp(`(?<![\\w$])(?:${missing.join("|")})(?![\\w$])`, "gm");
		const { files } = scan(workspace, [.../* @__PURE__ */ new Set([...await importedFiles(workspace, document), ...near])], { pattern });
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
	block.data.code = {
		start,
		end: last,
		content: lines.slice(start - 1, last).map((line) => shorten(line)).join("\n")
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
	const counts = /* @__PURE__ */ new Map();
	for (const { document } of search.found.matches) counts.set(document, (counts.get(document) ?? 0) + 1);
	const isList = options.level === "L0" || options.level === "L1";
	const files = [...counts].slice(0, options.limit ?? (isList ? 1e400 : DEFAULT_LIMIT));
	if (files.length < counts.size) notes.push(`${counted(counts.size - files.length, "more file")}. --limit ${counts.size} shows all.`);
	if (!isList) return together(title, await Promise.all(files.map(([document]) => filePage(workspace, document, options))), notes);
	return {
		title,
		rows: files.map(([{ shown }, count]) => options.level === "L0" ? shown : `${shown}: ${count}`),
		unit: ["file", "files"],
		notes,
		data: (shown) => ({
			...facts,
			files: files.slice(0, shown).map(([{ path }, count]) => ({
				path,
				count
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

export { matchesPage };
