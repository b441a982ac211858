import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
const fs = require("node:fs");
const { posix } = require("node:path");
import { StenoError, entriesOf, gitEnvironment, locate, nearest } from "../../start.mjs";
import { redact } from "../../text/redact.mjs";
let loaded$spawn;
const spawn = (...args) => (loaded$spawn ??= require("node:child_process")).spawn(...args);
import { formatOf } from "./formats.mjs";
import { languageOf } from "./languages/table.mjs";
import { decodeToShow, isBinary, splitLines } from "./text.mjs";

// src/features/reading/candidates.ts
/** What git printed, or undefined if it failed. It runs beside this process, which has a parser to load. */
function gitEntries(cwd, args) {
	const env = gitEnvironment(cwd);
	const child = spawn("git", args, {
		cwd,
		env,
		stdio: [
			"ignore",
			"pipe",
			"ignore"
		]
	});
	const chunks = [];
	child.stdout.on("data", (chunk) => chunks.push(chunk));
	return new Promise((resolve) => {
		child.on("error", () => resolve(void 0));
		child.on("close", (code) => resolve(code === 0 || code === 1 ? entriesOf(Buffer.concat(chunks).toString()) : void 0));
	});
}
/**
* Asks git for the files beneath a folder, and which of them hold some text. It lists and reads them several
* times faster than a script can. Undefined where git cannot say: outside a repository, or in an ignored folder.
*/
async function askGit(root, folder, literal) {
	if (!nearest(root, [".git"])) return void 0;
	const letters = [...literal ?? ""].map((char) => char.replace(/\W/, "\\$&"));
	const grep = [
		"grep",
		"-lzP",
		"--no-color",
		"--no-full-name",
		"--no-recurse-submodules",
		...[
			"-e",
			letters.join(""),
			"-e",
			letters.join("\\x00")
		],
		"--",
		folder
	];
	const [matching, listed] = await Promise.all([literal !== void 0 && /^[ -~]{1,1000}$/.test(literal) ? gitEntries(root, grep) : void 0, gitEntries(root, [
		"ls-files",
		"-zcost",
		"--exclude-standard",
		"--",
		folder
	])]);
	if (!listed?.length) return void 0;
	const found = {
		all: [],
		likely: matching ?? [],
		nested: []
	};
	for (const entry of listed) {
		const isUntracked = entry.startsWith("?");
		const path = entry.slice(isUntracked ? 2 : entry.indexOf("	") + 1);
		if (path.endsWith("/") || !isUntracked && entry.startsWith("160000", 2)) found.nested.push(path.replace(/\/$/, ""));
		else if (found.all.at(-1) !== path) {
			found.all.push(path);
			if (isUntracked || !matching) found.likely.push(path);
		}
	}
	return found;
}

// src/features/reading/workspace.ts
const MAX_READ_BYTES = 268435456;
/** Other people's code and caches, which are skipped even where no .gitignore says so. */
const INSTALLED = /(?:^|\/)(?:node_modules|__pycache__|\.venv|\.tox|\.hg|\.svn|\.steno)\//;
function documentOf(path, shown, content) {
	const binary = isBinary(content);
	const { text, encodingNote } = decodeToShow(binary ? /* @__PURE__ */ new Uint8Array() : content);
	const language = languageOf(path);
	const structures = /* @__PURE__ */ new Map();
	let lines;
	return {
		path,
		shown,
		bytes: content.length,
		binary,
		text,
		encodingNote,
		format: formatOf(path),
		language,
		lines() {
			lines ??= splitLines(redact(text, path));
			return lines;
		},
		lineAt(offset, line) {
			if (lines || this.format === "yaml" || this.format === "table" || text.includes("PRIVATE KEY")) return this.lines()[line - 1] ?? "";
			const end = text.indexOf("\n", offset);
			return redact(text.slice(offset, end < 0 ? void 0 : end), path);
		},
		async structure(wanted) {
			if (!language) return void 0;
			const key = JSON.stringify(wanted ?? {});
			const found = structures.get(wanted ? key : [...structures.keys()].find((each) => !each.includes("around")) ?? key) ?? importFile("./structure.mjs").then(({ readStructure }) => readStructure(language, text, wanted));
			structures.set(key, found);
			return found;
		}
	};
}
function readBytes(site, path) {
	const absolute = locate(site, path);
	const stats = fs.statSync(absolute);
	if (!stats.isFile()) throw new StenoError("Not a file", path, "Name an ordinary file.");
	if (stats.size > MAX_READ_BYTES) throw new StenoError("File too large", `${path} is over 256 MB.`, `Read a piece of it with head, or try: dx:@${path}`);
	return fs.readFileSync(absolute);
}
function openWorkspace({ root, cwd, project }) {
	const documents = /* @__PURE__ */ new Map();
	const listings = /* @__PURE__ */ new Map();
	const show = (path) => cwd === "." ? path : posix.relative(`/${cwd}`, `/${path}`) || ".";
	const searchables = /* @__PURE__ */ new Map();
	const ownIn = (folder, paths) => paths.filter((path) => !INSTALLED.test(folder === "." ? path : path.slice(folder.length)));
	function list(folder) {
		const files = listings.get(folder) ?? ownIn(folder, project.tree.list(folder));
		listings.set(folder, files);
		return files;
	}
	async function searchable(folder, literal) {
		const known = listings.get(folder) ?? (literal === void 0 ? searchables.get(folder) : void 0);
		const found = known ? void 0 : await askGit(root, folder, literal);
		if (!found) return known ?? list(folder);
		const nested = found.nested.flatMap(list);
		searchables.set(folder, ownIn(folder, [...found.all, ...nested]));
		return ownIn(folder, [...found.likely, ...nested]).sort();
	}
	return {
		root,
		tree: project.tree,
		named: /* @__PURE__ */ new Set(),
		show,
		list,
		searchable,
		open(path, content) {
			const document = documents.get(path) ?? documentOf(path, show(path), content ?? readBytes(project, path));
			if (!content || languageOf(path)) documents.set(path, document);
			return document;
		}
	};
}

export { documentOf, openWorkspace, readBytes };
