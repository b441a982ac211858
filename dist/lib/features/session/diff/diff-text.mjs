import { diffLines, indent, inline, plural, reasonLines, remedies, some, stepLine } from "../../../start.mjs";
import { comparisonText } from "../../statistics/compare.mjs";
import { countText } from "../branches/branches-text.mjs";
import { fileFacts } from "./file-facts.mjs";

// src/features/session/diff/diff-text.ts
const paragraphs = (...blocks) => blocks.filter(Boolean).join("\n\n");
const section = (heading, lines) => lines.length > 0 ? `${heading}\n${indent(lines.join("\n"))}` : "";
function fileText(file, style, withLines = true) {
	const names = inline(file.before === file.after ? file.after : `${file.before} \u2192 ${file.after}`);
	const lines = withLines && file.lines?.text && !file.after.endsWith(".svg") ? file.lines.text : "";
	const patch = lines && `${inline(`--- ${file.before}`)}\n${inline(`+++ ${file.after}`)}\n${lines}`;
	return paragraphs(section(`File diff (${names}):`, fileFacts(file, inline).map((fact) => `- ${fact}`)), diffLines(patch, style));
}
function outputsText({ files, only, stats }, names, style) {
	const alone = only.flatMap((paths, side) => paths.length > 0 ? [`Only from ${inline(names[side] ?? "")}: ${some(paths, 20)}`] : []);
	return stats ? comparisonText(stats) : paragraphs(...files.map((file) => fileText(file, style)), alone.join("\n"));
}
function nodeBlock({ id, raw, outputs, status }) {
	return `${inline(`${id}: ${raw}`)}${status === "failed" ? " (failed)" : ""}\n  outputs: ${some(outputs, 10) || "(none)"}`;
}
function nodesText(diff, style, title = `Comparing ${diff.a.id} \u2192 ${diff.b.id}`) {
	return paragraphs(title && inline(title), nodeBlock(diff.a), nodeBlock(diff.b), outputsText(diff, [diff.a.id, diff.b.id], style));
}
function sinceText(name, toCurrent, since, diff, style) {
	const counts = [
		`${plural(since.commands, "command")} executed`,
		`${plural(since.created.length, "file")} created`,
		`${plural(since.modified.length, "file")} modified`
	];
	return paragraphs(inline(`Comparing bookmark "${name}" (${diff.a.id}) \u2192 ${toCurrent ? `current (${diff.b.id})` : diff.b.id}`), section(`Changes since ${inline(name)}:`, counts), nodesText(diff, style, ""));
}
function rangeText(from, to, { commands, created, modified, verbs }) {
	const share = (count) => `${Number((100 * count / commands).toFixed(1))}%`;
	const list = (title, lines) => [`${title}: ${lines.length}`, ...lines.map((line) => `  - ${inline(line)}`)].join("\n");
	return paragraphs(inline(`Change summary: ${from} \u2192 ${to} (${plural(commands, "command")})`), list("Files created", created.map(({ path, id }) => `${path} (${id})`)), list("Files modified", modified.map(({ path, times }) => `${path}: ${plural(times, "modification")}`)), section("Command types:", Object.entries(verbs).map(([verb, count]) => `${verb}: ${count} (${share(count)})`)));
}
function resultLine({ id, raw, outputs, summary }) {
	return inline(`${id}: ${raw}`) + (outputs.length > 0 ? ` \u2192 ${some(outputs)}` : "") + (summary && `\n       \u2192 ${inline(summary)}`);
}
function branchesDiffText(diff, style) {
	const { a, b, ancestor } = diff;
	const side = ({ name, after }) => [`${inline(name)} (${plural(after.length, "node")} after fork):`, ...after.map((node) => indent(resultLine(node)))].join("\n");
	return paragraphs(inline(`Branch comparison: ${a.name} \u2192 ${b.name}`), inline(`Diverged at: ${ancestor ? `${ancestor.id} (${ancestor.raw})` : "the start"}`), side(a), side(b), section("Output comparison:", [outputsText(diff, [a.name, b.name], style)].filter(Boolean)));
}
function compareText(diff, style) {
	const { a, b, ancestor, files } = diff;
	const side = (branch) => {
		const heading = inline(`Branch "${branch.name}" (${countText(branch)}${branch.parentNode ? `, from ${branch.parentNode}` : ""}):`);
		return [style.bold(heading), ...branch.nodes.map((node) => indent(resultLine(node)))].join("\n");
	};
	const did = ({ name, after }) => `- ${inline(name)}: ${some(after.map(({ raw }) => raw)) || "nothing since the fork"}`;
	const pair = (file) => `- ${inline(file.before === file.after ? file.after : `${file.before} vs ${file.after}`)}: ${fileFacts(file, inline).slice(0, 3).join("; ")}`;
	return paragraphs(side(a), side(b), inline(`Common ancestor: ${ancestor ? `${ancestor.id} on ${ancestor.branch}` : "(none)"}`), section("Differences:", [did(a), did(b)]), section("Files in both branches:", files.map(pair)));
}
function graphDiffText({ added, removed, changed, stale, inherited, files }, base, withLines, style) {
	const why = (step) => [`! ${stepLine(step, style)} [${step.state}]`, ...reasonLines(step.reasons, style).map((line) => indent(line, "    "))];
	const was = (step) => step.was === void 0 ? " (remade)" : `\n    was: ${inline(step.was)}`;
	return paragraphs(section(style.good("Added:"), added.map((step) => `+ ${stepLine(step, style)}`)), section(style.bad("Removed:"), removed.map((step) => `- ${stepLine(step, style)}`)), section("Changed:", changed.map((step) => `~ ${stepLine(step, style)}${was(step)}`)), section(style.warn(`Went stale since ${inline(base)}:`), stale.flatMap(why)), section(`Stale at ${inline(base)} already:`, inherited.map((step) => stepLine(step, style))), ...files.map((file) => fileText(file, style, withLines)), remedies([...stale, ...inherited]).join("\n")) || `No step was added, removed or changed since ${inline(base)}, and nothing is stale.`;
}

export { branchesDiffText, compareText, graphDiffText, nodesText, rangeText, sinceText };
