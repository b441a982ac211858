import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { posix } = require("node:path");
import { parentOf } from "../../start.mjs";
import { isData, isTest } from "./definitions.mjs";
import { FOLDER_FILE, familyOf, importedFiles, reaches, withoutExtension } from "./imports.mjs";
import { languageOf } from "./languages/table.mjs";
import { scan } from "./scan.mjs";
import { escapeRegExp } from "./text.mjs";

// src/features/reading/dependents.ts
const MAX_NAMES = 500;
/** The files among `paths` that import a file, or use its names where no import is needed. */
async function dependentsOf(workspace, document, paths) {
	const definitions = (await document.structure())?.definitions ?? [];
	const frames = /* @__PURE__ */ new Set(["namespace", "module"]);
	const outermost = definitions.filter((each) => !each.local && !isTest(each) && !each.secondary && each.kind !== "namespace").filter(({ parent, kind, name, qualified }) => parent ? frames.has(parent.kind) && kind !== "fn" : kind !== "fn" || name === qualified);
	const header = document.language?.grammar === "cpp" ? definitions.filter((each) => each.secondary && !each.parent && !isData(each)) : [];
	const names = [...new Set([...outermost, ...header].map(({ name }) => name))].filter((name) => /^[\w$]{2,}$/.test(name) && !/^(?:default|main|init)$/.test(name));
	const stem = withoutExtension(document.path);
	const isFolder = FOLDER_FILE.test(stem) || document.path.endsWith(".go");
	const module = escapeRegExp(posix.basename(isFolder ? parentOf(stem) : stem));
	const words = names.slice(0, MAX_NAMES).map(escapeRegExp);
	const mentions = new RegExp(`(?<![\\w$])(?:${words.join("|") || "(?!)"})(?![\\w$])`, "g");
	const relative = isFolder ? `|['"]\\.[./]*(?:index[.\\w]*)?['"]|from \\.+ import|\\b(?:crate|super)::|^import` : "";
	const pattern = new RegExp(`${module}|${mentions.source}${relative}`, "gm");
	const family = familyOf(document.language) ?? "javascript";
	const candidates = paths.filter((path) => path !== document.path && familyOf(languageOf(path)) === family);
	const dependents = [];
	for (const { document: other } of scan(workspace, candidates, { pattern }).files) {
		const uses = [...new Set(other.text.match(mentions) ?? [])];
		const imports = async () => (await importedFiles(workspace, other)).includes(document.path);
		const isWholePackage = family === "go" && uses.length === 0;
		if (uses.length > 0 && reaches(other.path, document) || !isWholePackage && await imports()) dependents.push({
			path: other.path,
			uses
		});
	}
	return dependents;
}

export { dependentsOf };
