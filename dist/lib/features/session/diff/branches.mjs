import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { StenoError, diffLines, indent, inline, isDone, isSafePath, lineage, nodeReport, plural, reasonLines, remedies, some, stepLine } from "../../../start.mjs";
import { diffFiles, tableOf, versionAt } from "./files.mjs";
import { isResultTable } from "../../tables/model/result-columns.mjs";
import { comparisonText } from "../../statistics/compare.mjs";
import { branchReports } from "../branches/branch-report.mjs";
import { countText } from "../branches/branches-text.mjs";
import { fileFacts } from "./file-facts.mjs";
import { paragraphs } from "../../../text/lines.mjs";
const { posix } = require("node:path");

// src/features/statistics/index.ts
const loadCompare = () => importFile("../../statistics/compare.mjs");

// src/features/session/diff/nodes.ts
const MAX_FILES = 200;
/** The files that nodes wrote, each as the last of them left it. */
async function outputsOf(context, timeline, nodes) {
	const { tree } = context.project;
	const writers = /* @__PURE__ */ new Map();
	for (const node of nodes.filter(isDone)) {
		const written = Object.entries(node.hashes ?? {}).flatMap(([path, digest]) => digest ? [path] : []);
		const listed = node.outputs.flatMap((path) => isSafePath(path) && tree.kind(path) === "folder" ? tree.list(path) : [path]);
		for (const path of written.length > 0 ? written : listed) writers.set(path, node);
	}
	return Promise.all([...writers].slice(0, MAX_FILES).map(([path, node]) => versionAt(context, timeline, node, path)));
}
/** Pairs files by path, then by name, then by ending in their order. */
function pairUp(a, b) {
	const pairs = /* @__PURE__ */ new Map();
	const free = new Set(b);
	for (const key of [
		(path) => path,
		posix.basename,
		posix.extname
	]) for (const one of a.filter((each) => !pairs.has(each))) {
		const other = [...free].find(({ path }) => key(path) === key(one.path));
		if (other && free.delete(other)) pairs.set(one, other);
	}
	const [one, other] = [a[0], b[0]];
	return a.length === 1 && b.length === 1 && one && other ? [[one, other]] : [...pairs];
}
async function statsOf(sides, names) {
	const { compareResults } = await loadCompare();
	const [a, b] = sides.map((side) => side.map(tableOf).findLast((table) => table && isResultTable(table)));
	if (a && b) return compareResults(a, b, { names });
	throw new StenoError("No statistics to compare", `${names[a ? 1 : 0]} has no table of test results.`, "+stats compares two tables with p-values, such as those of stat:diff. For any other files use +files.");
}
async function diffOutputs(context, timeline, sides, names, detail) {
	const [a, b] = [await outputsOf(context, timeline, sides[0]), await outputsOf(context, timeline, sides[1])];
	const pairs = pairUp(a, b);
	const paired = new Set(pairs.flat());
	const alone = (side) => side.filter((each) => !paired.has(each)).map(({ path }) => path);
	return {
		files: pairs.map(([one, other]) => diffFiles(one, other, detail.files)),
		only: [alone(a), alone(b)],
		...detail.stats && { stats: await statsOf([a, b], names) }
	};
}
async function diffNodes(context, timeline, [a, b], detail) {
	if (a === b) throw new StenoError("Same node", `Cannot diff ${a.id} with itself.`, `Use steno:diff ${a.id} n_XXX to compare different nodes.`);
	if (a.outputs.length + b.outputs.length === 0) {
		const lines = [a, b].map(({ id, raw }) => `${id}: ${raw} (${raw.startsWith("?") ? "planning" : "diagnostic"} only, no outputs)`);
		const others = timeline.nodes.filter(({ outputs }) => outputs.length > 0).slice(-2);
		const example = others.length === 2 ? [`Try: steno:diff ${others.map(({ id }) => id).join(" ")} (both have outputs)`] : [];
		const fix = [
			...lines,
			"Diff requires nodes with file outputs.",
			...example
		].join("\n");
		throw new StenoError("No outputs to compare", `${a.id} and ${b.id} wrote no file.`, fix, { headline: "No outputs to compare:" });
	}
	const side = (node) => [node.outputs.length > 0 ? node : {
		...node,
		outputs: node.inputs
	}];
	const branches = [timeline.branchOf(a), timeline.branchOf(b)];
	const names = branches[0] === branches[1] ? [a.id, b.id] : branches;
	const outputs = await diffOutputs(context, timeline, [side(a), side(b)], names, detail);
	return {
		kind: "nodes",
		a: nodeReport(timeline, a),
		b: nodeReport(timeline, b),
		...outputs
	};
}

// src/features/session/diff/branches.ts
async function diffBranches(context, timeline, names, detail) {
	const reports = branchReports(timeline);
	const [lineA = [], lineB = []] = names.map((name) => lineage(timeline, name));
	const [inA, inB] = [new Set(lineA), new Set(lineB)];
	const [ownA, ownB] = [lineA.filter((node) => !inB.has(node)), lineB.filter((node) => !inA.has(node))];
	const side = (name, own) => {
		const report = reports.find((each) => each.name === name);
		const gaps = report.nodes.filter(({ status }) => status === "unknown");
		const isFork = (id) => reports.some(({ parentNode }) => parentNode === id);
		return {
			...report,
			after: [...own.map((node) => nodeReport(timeline, node)), ...gaps.filter(({ id }) => !isFork(id))]
		};
	};
	const [a, b] = [side(names[0], ownA), side(names[1], ownB)];
	const shared = lineA.findLast((node) => inB.has(node) && isDone(node));
	const lost = [a, b].find(({ parentNode }) => parentNode && timeline.withId(parentNode).length === 0);
	const ancestor = lost?.parentNode ? {
		id: lost.parentNode,
		raw: "not in this history",
		branch: lost.parentBranch ?? ""
	} : shared && {
		id: shared.id,
		raw: shared.raw,
		branch: timeline.branchOf(shared)
	};
	const outputs = await diffOutputs(context, timeline, [ownA, ownB], names, detail);
	return {
		kind: "branches",
		a,
		b,
		ancestor: ancestor ?? null,
		...outputs
	};
}

// src/features/session/diff/diff-text.ts
const section = (heading, items, line = String) => items.length > 0 ? `${heading}\n${indent(items.map(line).join("\n"))}` : "";
function fileText(file, style, withLines = true) {
	const names = inline(file.before === file.after ? file.after : `${file.before} \u2192 ${file.after}`);
	const lines = withLines && file.lines?.text && !file.after.endsWith(".svg") ? file.lines.text : "";
	const patch = lines && `${inline(`--- ${file.before}`)}\n${inline(`+++ ${file.after}`)}\n${lines}`;
	return paragraphs(section(`File diff (${names}):`, fileFacts(file, inline), (fact) => `- ${fact}`), diffLines(patch, style));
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
	const list = (title, items, line) => [`${title}: ${items.length}`, ...items.map((item) => `  - ${inline(line(item))}`)].join("\n");
	return paragraphs(inline(`Change summary: ${from} \u2192 ${to} (${plural(commands, "command")})`), list("Files created", created, ({ path, id }) => `${path} (${id})`), list("Files modified", modified, ({ path, times }) => `${path}: ${plural(times, "modification")}`), section("Command types:", Object.entries(verbs), ([verb, count]) => `${verb}: ${count} (${share(count)})`));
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
	return paragraphs(side(a), side(b), inline(`Common ancestor: ${ancestor ? `${ancestor.id} on ${ancestor.branch}` : "(none)"}`), section("Differences:", [did(a), did(b)]), section("Files in both branches:", files, pair));
}
function graphDiffText({ added, removed, changed, stale, inherited, files }, base, withLines, style, hint) {
	const why = (step) => [`! ${stepLine(step, style)} [${step.state}]`, ...reasonLines(step.reasons, style).map((line) => indent(line, "    "))];
	const was = (step) => step.was === void 0 ? " (remade)" : `\n    was: ${inline(step.was)}`;
	return paragraphs(section(style.good("Added:"), added, (step) => `+ ${stepLine(step, style)}`), section(style.bad("Removed:"), removed, (step) => `- ${stepLine(step, style)}`), section("Changed:", changed, (step) => `~ ${stepLine(step, style)}${was(step)}`), section(style.warn(`Went stale since ${inline(base)}:`), stale.flatMap(why)), section(`Stale at ${inline(base)} already:`, inherited, (step) => stepLine(step, style)), ...files.map((file) => fileText(file, style, withLines)), remedies([...stale, ...inherited], hint).join("\n")) || `No step was added, removed or changed since ${inline(base)}, and nothing is stale.`;
}

export { branchesDiffText, compareText, diffBranches, diffNodes, graphDiffText, nodesText, rangeText, sinceText };
