import { counted, needsWork, plural, reasonText, some } from "../../start.mjs";
import { paragraphs } from "../../text/lines.mjs";
import { code, fence, unlinked } from "../../text/markdown.mjs";
import { mermaid } from "../../text/mermaid.mjs";
import { countText } from "../session/branches/branches-text.mjs";

// src/features/export/markdown.ts
const STYLES = {
	fresh: "fill:#dcfce7,stroke:#15803d,color:#14532d",
	stale: "fill:#fef3c7,stroke:#b45309,stroke-width:3px,color:#78350f"
};
function graph({ entries }) {
	const drawn = entries.filter(({ status }) => status !== "failed");
	const boxes = /* @__PURE__ */ new Map();
	for (const { key, id, raw, state, sources, outputs, ...rest } of drawn) {
		for (const path of sources) boxes.set(`file ${path}`, {
			key: `file ${path}`,
			lines: [path],
			shape: "round"
		});
		const isStale = state !== void 0 && needsWork(state);
		const lines = [
			`${id}${isStale ? ` ${state}` : ""}${counted(rest)}`,
			raw,
			...outputs.length > 0 ? [`\u2192 ${some(outputs)}`] : []
		];
		boxes.set(key, {
			key,
			lines,
			shape: isStale ? "hexagon" : "box",
			style: isStale ? "stale" : state ?? ""
		});
	}
	const edges = drawn.flatMap(({ key, from, sources }) => [...from, ...sources.map((path) => `file ${path}`)].map((start) => ({
		from: start,
		to: key
	})));
	const { text, leftOut } = mermaid({
		boxes: [...boxes.values()],
		edges,
		styles: STYLES
	});
	const note = leftOut > 0 ? `\n\nThe graph leaves out the last ${plural(leftOut, "box", "boxes")}; \`steno export .html\` draws more.` : "";
	return boxes.size > 0 ? `## Graph\n\n${fence(text, "mermaid")}${note}` : "";
}
function entryText(entry, index) {
	const { id, raw, status, state, reasons, branch, inputs, outputs, summary, error, made, tools = [] } = entry;
	const facts = {
		Status: unlinked(status),
		State: state && [state, ...reasons.slice(0, 8).map((reason) => reasonText(reason, code))].join("; "),
		Branch: branch === "main" ? "" : code(branch),
		Inputs: inputs.map(code).join(", "),
		Outputs: outputs.map(code).join(", "),
		Made: made,
		With: tools.map(code).join(", "),
		Summary: unlinked(summary),
		Error: error && code(error)
	};
	const lines = Object.entries(facts).flatMap(([name, value]) => value ? [`- **${name}:** ${value}`] : []);
	return [`### ${index + 1}. ${unlinked(id)}: ${code(raw)}`, ...lines].join("\n");
}
function contentText({ path, bytes, image, text, table, tooLarge }) {
	const absent = `${plural(bytes, "byte")}, ${tooLarge ? "too large to include" : table ? `${plural(table.rows, "row")}, not text` : "not text"}.`;
	return `### ${code(path)}\n\n${image ? `![](${image})` : text ? fence(text.shown, /\.(\w+)$/.exec(path)?.[1]) : absent}`;
}
function markdownExport(workflow, contents, conversations) {
	const { project, exported, entries, branches, bookmarks } = workflow;
	const branchLines = branches.map((branch) => {
		const notes = [
			countText(branch),
			...branch.parentNode ? [`from ${branch.parentNode}`] : [],
			...branch.status === "active" ? [] : [branch.status]
		];
		const gaps = branch.nodes.filter(({ status }) => status === "unknown").map(({ id }) => id);
		return `- **${unlinked(branch.name)}** (${unlinked(notes.join(", "))})${gaps.length > 0 ? `; not in this history: ${unlinked(gaps.join(", "))}` : ""}`;
	});
	const marks = bookmarks.map(({ name, id, key }) => `- ${code(`@${name}`)} \u2192 ${unlinked(id)}${key ? "" : " (not in this history)"}`);
	const blocks = [
		"# Steno Workflow Export",
		`**Project:** ${unlinked(project)}\\\n**Exported:** ${exported}\\\n**Nodes:** ${entries.length}${conversations ? ` (${conversations.transcripts.size} with transcripts)` : ""}`,
		graph(workflow),
		"## Workflow",
		...entries.flatMap((entry, index) => {
			const excerpt = conversations?.transcripts.get(entry.id);
			return [entryText(entry, index), excerpt && conversations?.excerptMarkdown(excerpt)];
		}),
		`## Branches\n\n${branchLines.join("\n")}`,
		marks.length > 0 && `## Bookmarks\n\n${marks.join("\n")}`,
		...contents?.size ? ["## Files", ...[...contents.values()].map(contentText)] : []
	];
	return `${paragraphs(blocks)}\n`;
}

export { markdownExport };
