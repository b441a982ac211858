import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFile = (file) => process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
const { existsSync } = require("node:fs");
const { posix } = require("node:path");
import { MAX_GLOB_STARS, StenoError, notUnderstood, patternOf, projectPath } from "../../../start.mjs";
import { fileNotFound } from "../../../core/running/references.mjs";
import { exactly } from "../scan.mjs";
import { searchCallers, searchSymbol, searchText, symbolNamed } from "../search.mjs";
import { openWorkspace } from "../workspace.mjs";
import { classify, isName, looksLikePath } from "./classify.mjs";
import { filePage } from "./file.mjs";
import { listPage, mapPage } from "./map.mjs";
import { matchesPage } from "./matches.mjs";
import { MIN_BUDGET, finish, together } from "./page.mjs";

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
		const sought = symbolNamed(name);
		const [paths] = await Promise.all([holding(sought.matcher.literal), importFile("../structure.mjs").then(({ warmUp }) => warmUp())]);
		const found = await (options.callers ? searchCallers(workspace, paths, name) : searchSymbol(workspace, paths, sought));
		searches.push({
			kind: options.callers ? "callers" : "symbol",
			query: name,
			found,
			isOneOfSeveral: names.length > 1,
			wanted: options.callers ? void 0 : sought.wanted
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

export { globTest, placeName, read };
