import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { loadExcerptText } from "../transcripts/index.mjs";
import { filesNamed, select, workflowOf } from "./workflow.mjs";

// src/features/export/render.ts
const FORMATS = [
	"md",
	"json",
	"sh",
	"html"
];
/** The Action renders one selection in two formats. */
const workflows = /* @__PURE__ */ new WeakMap();
/** An export as text. It reads the project and runs nothing. */
async function render(context, selection, format, { full = false, transcripts } = {}) {
	const conversations = transcripts && {
		transcripts,
		...await loadExcerptText()
	};
	const workflow = () => {
		const made = workflows.get(selection) ?? workflowOf(context, selection);
		workflows.set(selection, made);
		return made;
	};
	const named = () => {
		const { entries } = workflow();
		const results = entries.filter(({ state }) => state && format === "html").map(({ outputs }) => ({
			inputs: [],
			outputs
		}));
		return filesNamed(context, [...results, ...entries]);
	};
	const found = full || format === "html" ? await (await importFile("./contents.mjs")).contentsOf(context, named(), full) : void 0;
	return {
		text: await {
			md: async () => (await importFile("./markdown.mjs")).markdownExport(workflow(), found, conversations),
			html: async () => (await importFile("./html.mjs")).htmlExport(workflow(), found ?? /* @__PURE__ */ new Map(), conversations),
			sh: async () => (await importFile("./script.mjs")).scriptExport(workflow(), selection),
			json: async () => (await importFile("./json.mjs")).jsonExport(context, selection, found)
		}[format](),
		contents: [...found?.values() ?? []]
	};
}

export { FORMATS, render, select };
