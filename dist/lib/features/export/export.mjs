import { StenoError, checkWritable, inline, notUnderstood, pathWord, plural, projectPath, writeAtomic } from "../../start.mjs";
import { loadExcerpts } from "../transcripts/index.mjs";
import { FORMATS, render } from "./render.mjs";
import { select } from "./workflow.mjs";

// src/features/export/export.ts
const ENDINGS = {
	markdown: "md",
	htm: "html",
	bash: "sh"
};
function formatOf(call, name) {
	const ending = /\.(\w+)$/.exec(name ?? "")?.[1]?.toLowerCase();
	const flags = FORMATS.filter((format) => call.has(`.${format}`));
	const byName = FORMATS.find((format) => format === ending || format === ENDINGS[ending ?? ""]);
	if (ending !== void 0 && !byName && (flags.length === 0 || name === `.${ending}`)) throw notUnderstood("Unsupported format", `.${ending}`, "Supported formats: .md (default), .json, .sh, .html");
	const [format = "md", other] = /* @__PURE__ */ new Set([...flags, ...byName ? [byName] : []]);
	if (other) throw notUnderstood("Conflicting formats", `.${format} and .${other}`, "Give one format.");
	return format;
}
function sizeOf({ table, text, bytes, tooLarge }) {
	if (tooLarge) return "left out: too large";
	return table ? plural(table.rows, "row") : text ? plural(text.lines, "line") : plural(bytes, "byte");
}
async function run(call, context) {
	const [reference, ...moreBranches] = call.args.filter((arg) => arg.startsWith("@"));
	const [name, ...moreNames] = [...call.args.filter((arg) => !arg.startsWith("@")), ...call.values(".out")];
	const extra = moreBranches[0] ?? moreNames[0];
	if (extra !== void 0) throw notUnderstood("Unexpected word", `export has no use for "${extra}".`, "Give one file name and one @branch.");
	const format = formatOf(call, name);
	const full = call.has("+full");
	if (full && format === "sh") throw notUnderstood("Unused modifier", "a shell script holds no file contents.", "Use +full with .md, .html or .json.");
	const wantsTalk = call.has("+transcript");
	if (wantsTalk && format !== "md" && format !== "html") throw notUnderstood("Unused modifier", `.${format} holds no conversations.`, "Use +transcript with .md or .html.");
	const branch = reference?.slice(1);
	const selection = await select(context, branch);
	const excerpts = wantsTalk ? await (await loadExcerpts()).excerptsOf(context, selection.nodes) : void 0;
	const ending = `${excerpts && format === "md" ? "-with-context" : ""}${full ? "-full" : ""}.${format}`;
	const typed = name ?? `${branch === void 0 ? "" : `${branch.replace(/[^\p{L}\p{N}_.-]/gu, "-")}-`}workflow${ending}`;
	const path = projectPath(context, typed);
	checkWritable(context.root, path);
	if (context.project.tree.kind(path) && !call.force) throw new StenoError("File exists", typed, wantsTalk ? `Use a different name: steno:export my-export.${format} +transcript\nOr overwrite with: ${call.raw.replace("export", "export!")}` : `Use steno:export ${pathWord(typed)} ! to overwrite.\nOr choose a different filename.`);
	const { text, contents } = await render(context, selection, format, {
		full,
		transcripts: excerpts?.byNode
	});
	writeAtomic(context.root, path, text, format === "sh" ? 493 : void 0);
	const lines = [
		`Exported${branch === void 0 ? "" : ` branch "${branch}"`} to ${typed}${wantsTalk && !excerpts?.byNode.size ? " (no conversation context)" : ""}`,
		...excerpts?.notes.length ? ["", ...excerpts.notes] : [],
		...full ? [
			"",
			"Includes embedded file contents for:",
			...contents.map((content) => `- ${content.path} (${sizeOf(content)})`)
		] : []
	];
	return {
		data: {
			path,
			format,
			count: selection.nodes.length,
			...wantsTalk && { transcripts: [...excerpts?.byNode.keys() ?? []] }
		},
		text: () => lines.map(inline).join("\n")
	};
}

export { run };
