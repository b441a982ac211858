import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
const fs = require("node:fs");
import { StenoError, file, filesBeneath, inline, isStatePath, isWithin, label, notUnderstood, plural, some } from "../../../start.mjs";
import { named } from "../definitions.mjs";
import { formatOf, isTestFile } from "../formats.mjs";
import { languageOf } from "../languages/table.mjs";
import { readStructure } from "../structure.mjs";
import { clip, decode, decodeExactly, encode } from "../text.mjs";
import { dependentsOf } from "../dependents.mjs";
import { scan } from "../scan.mjs";
import { searchSymbol, symbolNamed } from "../search.mjs";
import { documentOf, openWorkspace, readBytes } from "../workspace.mjs";

// src/features/reading/cut.ts
/** Takes out a span, with its lines if it has them to itself, and leaves the wider of the gaps around it. */
function without(text, from, to, filler = "") {
	const lineAt = text.lastIndexOf("\n", from - 1) + 1;
	const [before, indent] = [text.slice(0, from === 0 ? 0 : lineAt), text.slice(lineAt, from)];
	const after = text.slice(to).replace(/^[ \t]*[;,]?[ \t]*/, "");
	if (filler || indent.trim() !== "" || !/^(?:\r?\n|$)/.test(after)) return text.slice(0, from) + filler + after;
	const below = after.replace(/^\r?\n/, "");
	const gapBelow = /^(?:[ \t]*\r?\n)*/.exec(below)?.[0] ?? "";
	const kept = before.trimEnd();
	const above = kept === "" ? "" : before.slice(0, before.indexOf("\n", kept.length) + 1);
	const [gapAbove, rest] = [before.slice(above.length), below.slice(gapBelow.length)];
	if (above === "" || rest === "" || /^\s*(?:[})]|end\b)/.test(rest)) return above + rest;
	return above + (gapAbove.length > gapBelow.length || /[{(:]$/.test(kept) ? gapAbove : gapBelow) + rest;
}
async function withoutSymbol(path, text, name) {
	const language = languageOf(path);
	const structure = language?.cells ? void 0 : language && await readStructure(language, text);
	const chosen = named(structure?.definitions ?? [], name);
	if (!language || !structure || chosen.length === 0) return void 0;
	const refuse = (why, fix = "Edit the file by hand.") => new StenoError("Cannot remove", `${path}#${name} ${why}.`, fix);
	const [first, other] = new Set(chosen.map(({ qualified }) => qualified));
	if (other) throw refuse(`could be ${first} or ${other}`, `Name one: rm:@${path}#${first}`);
	const isTwin = ({ kind, name: own, from, to }) => !/^(?:struct|enum|type)$/.test(kind) && chosen.some((each) => each.from === from && each.to === to && each.name !== own);
	const twin = structure.definitions.find(isTwin);
	if (twin) throw refuse(`is defined in one statement with ${twin.name}`);
	if (structure.errorLine !== void 0 && chosen.some(({ end }) => end >= (structure.errorLine ?? 0))) throw refuse(`may not end where it seems to, after the syntax error on line ${structure.errorLine}`);
	let rest = text;
	for (const { from, to } of chosen.toReversed()) {
		const shorter = without(rest, from, to);
		const indentOf = (line = "") => line.length - line.trimStart().length;
		const code = (piece) => piece.split("\n").filter((line) => /^\s*[^\s#]/.test(line));
		const [above, [below]] = [code(rest.slice(0, from)).at(-1), code(rest.slice(to))];
		rest = language.grammar === "python" && /:\s*(?:#.*)?$/.test(above ?? "") && indentOf(below) < from - rest.lastIndexOf("\n", from) - 1 ? without(rest, from, to, "pass") : shorter;
	}
	if (structure.errorLine === void 0 && (await readStructure(language, rest))?.errorLine) throw refuse("cannot go without leaving a syntax error");
	return rest;
}
async function withoutSection(text, content, name) {
	const { findHeadings, readMarkdown } = await importFile("../docs/markdown.mjs");
	const [heading, other] = findHeadings(readMarkdown(decode(content)), name);
	if (other) throw new StenoError("Cannot remove", `more than one heading is called ${name}.`, "Edit the file by hand.");
	const lines = text.split(/(?<=\n)/);
	const offset = (line) => lines.slice(0, line).join("").length;
	return heading && without(text, offset(heading.start - 1), text.slice(0, offset(heading.end)).trimEnd().length);
}
/** A file's bytes without a symbol or a section. Undefined if it has none, unless it is `required` to. */
async function cutOut(path, content, part, required) {
	const { text, encoding } = decodeExactly(content);
	const rest = formatOf(path) === "markdown" ? await withoutSection(text, content, part) : await withoutSymbol(path, text, part);
	if (rest !== void 0) return encode(rest, encoding);
	if (!required) return void 0;
	throw new StenoError("Cannot remove", `${path}#${part} is not a symbol of code or a section of Markdown.`, "Edit the file by hand.");
}

// src/features/reading/verbs/remove.ts
const MAX_TRACED_FILES = 200;
const MAX_SHOWN_USES = 20;
/** `rm:name` is a path if there is one, and otherwise a symbol that one file defines. */
async function sourcesOf(request, workspace) {
	const { command, sources, context } = request;
	if (command.target === void 0) return sources;
	const path = request.path(command.target);
	const kind = workspace.tree.kind(path);
	if (kind) return [{
		path,
		kind
	}, ...sources];
	const paths = sources.length > 0 ? sources.flatMap(request.files) : workspace.list(context.cwd);
	const { matches } = await searchSymbol(workspace, paths, symbolNamed(command.target));
	const found = matches.flatMap(({ document, definition }) => definition && !definition.local ? [`${document.path}#${definition.qualified}`] : []);
	const [only, ...others] = new Set(found);
	const [match] = matches;
	if (!only || !match?.definition) throw new StenoError("Not found", `no file or symbol is called ${command.target}.`, `Try: fnd:${command.target}`);
	if (others.length > 0) throw new StenoError("Ambiguous symbol", `${command.target} is ${some([only, ...others])}.`, `Name one: rm:@${only}`);
	return [{
		...file(match.document.path),
		part: match.definition.qualified
	}];
}
async function cutParts(request, sources, isKept) {
	const contents = /* @__PURE__ */ new Map();
	const cut = [];
	for (const source of sources) {
		const { part } = source;
		if (part === void 0) continue;
		for (const path of request.files(source).filter((each) => !isKept(each))) {
			const before = contents.get(path) ?? readBytes(request.context, path);
			const content = await cutOut(path, before, part, source.kind === "file");
			if (!content) continue;
			contents.set(path, content);
			cut.push({
				...file(path),
				part
			});
		}
	}
	return {
		contents,
		cut
	};
}
async function usesOf(workspace, removed, cut, contents) {
	const gone = new Set(removed);
	const left = workspace.list(".").filter((path) => !gone.has(path));
	const unedited = left.filter((path) => !contents.has(path));
	const uses = [];
	for (const path of removed.filter(languageOf).slice(0, MAX_TRACED_FILES)) for (const dependent of await dependentsOf(workspace, workspace.open(path), left)) uses.push({
		path: dependent.path,
		of: path
	});
	for (const { path, part = "" } of cut.filter((source) => languageOf(source.path))) {
		const { matcher } = symbolNamed(part);
		const others = scan(workspace, unedited, matcher).files.map(({ document }) => document);
		const edited = [...contents].map(([each, content]) => documentOf(each, workspace.show(each), content));
		for (const document of [...edited, ...others]) for (const [index, text] of document.lines().entries()) if (text.search(matcher.pattern) >= 0) uses.push({
			path: document.path,
			line: index + 1,
			of: label({
				path,
				part
			}),
			text: clip(text.trim(), 120)
		});
	}
	return uses;
}
async function plan(request) {
	const workspace = openWorkspace(request.context);
	const sources = await sourcesOf(request, workspace);
	const kept = /* @__PURE__ */ new Set();
	const isKept = (path) => request.excluded.includes("keep-tests") && isTestFile(path) && Boolean(kept.add(path));
	const whole = sources.filter(({ part }) => part === void 0);
	const guarded = whole.find(({ path }) => path === "." || isStatePath(path));
	if (guarded) throw notUnderstood("Cannot remove", `${guarded.path} is the project itself, or steno's record of it.`, "Name a file or folder inside the project.");
	const removed = [...new Set(whole.flatMap(request.files))].filter((path) => !isKept(path));
	const gone = new Set(removed);
	const { contents, cut } = await cutParts(request, sources, (path) => gone.has(path) || isKept(path));
	const folders = whole.filter(({ kind }) => kind === "folder").map(({ path }) => path);
	const isLink = (path) => fs.lstatSync(request.locate(path)).isSymbolicLink();
	const emptied = folders.filter((path) => isLink(path) || filesBeneath(request.context.root, path).every((each) => gone.has(each)));
	if (removed.length + cut.length + emptied.length === 0) {
		const why = kept.size > 0 ? "only tests, and -keep-tests keeps those" : "nothing that git does not ignore";
		throw new StenoError("Nothing to remove", `${some(sources.map(label))} holds ${why}.`, "Name the files to remove.");
	}
	const uses = await usesOf(workspace, removed, cut, contents);
	const names = [...cut.map(label), ...removed.length === 1 ? removed : removed.length > 0 ? [plural(removed.length, "file")] : emptied];
	const used = uses.length > 0 ? `Still used in ${some([...new Set(uses.map(({ path }) => path))])}` : "";
	return {
		effect: "edit",
		inputs: [...removed.map(file), ...cut],
		outputs: [...contents.keys()].map(file),
		resolved: { sources },
		describe: [`remove ${some([...cut.map(label), ...removed], 20)}`, used].filter(Boolean).join(". "),
		question: `${used && `${used}. `}Remove ${some(names)}?`,
		run(work) {
			for (const [path, content] of contents) work.write(path, content);
			for (const path of removed) if (!emptied.some((folder) => isWithin(folder, path))) work.remove(path);
			for (const path of emptied) if (!emptied.some((other) => other !== path && isWithin(other, path))) work.remove(path);
			const places = uses.map(({ path, line, of, text }) => inline(`  ${workspace.show(path)}${line ? `:${line}  ${text}` : `  uses ${of}`}`));
			const more = uses.length > MAX_SHOWN_USES ? [`  and ${uses.length - MAX_SHOWN_USES} more`] : [];
			if (uses.length > 0) request.note([
				`\u26A0 Still used in ${plural(uses.length, "place")}:`,
				...places.slice(0, MAX_SHOWN_USES),
				...more
			].join("\n"));
			const stays = folders.filter((path) => !emptied.includes(path) && kept.size === 0);
			const lines = [
				kept.size > 0 && `Kept: ${some([...kept])}`,
				stays.length > 0 && `What git ignores in ${some(stays)} stays.`,
				"To bring it back: steno undo!"
			];
			return {
				summary: `Removed ${some(names)}`,
				result: {
					removed: [...cut.map(label), ...removed],
					kept: [...kept],
					uses
				},
				text: () => lines.filter(Boolean).join("\n")
			};
		}
	};
}

export { plan };
