import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { basename, join } = require("node:path");
import { STEPS, StenoError, branchNames, commitId, explain, filesIn, foldRules, git, groupBy, isDone, isGlob, isSafePath, isSame, isStatePath, isWithin, judge, label, lineage, lstat, nearest, needsWork, nodeReport, own, parentOf, patternOf, plural, runOf, showPartChanges, stateOf, toTheMinute } from "../../start.mjs";
import { byId, isShallowStart } from "../../core.mjs";
import { knownTimeline } from "../../shorthand/references.mjs";
import { redact } from "../../text/redact.mjs";
import { branchReports } from "../session/branches/branch-report.mjs";

// src/features/export/provenance.ts
/** The last commit to bring each record, from one walk through git's history. */
function commitsOf({ root, project }) {
	const found = /* @__PURE__ */ new Map();
	if (!nearest(root, [".git"]) || !commitId(root, "HEAD")) return found;
	const tracked = new Set(project.tree.tracked());
	const log = git(root, [
		"log",
		...[
			"-c",
			"-z",
			"--name-only",
			"--relative",
			"--root",
			"--no-renames",
			"--no-follow",
			"--no-show-signature"
		],
		"--diff-filter=AM",
		"--format=%x01%h %at %P",
		"HEAD",
		"--",
		STEPS
	]) ?? "";
	for (const entry of log.split("").slice(1)) {
		const [head = "", ...files] = entry.split(/\0\n?/);
		const [commit = "", seconds, parent] = head.split(" ");
		const made = {
			at: Number(seconds) * 1e3,
			isHere: false,
			commit,
			orEarlier: isShallowStart(root, parent)
		};
		for (const file of files) if (tracked.has(file) && !found.has(file)) found.set(file, made);
	}
	return found;
}
function madeText(all, isAccepted) {
	const sorted = all.toSorted((a, b) => a.at - b.at);
	const [first, last] = [sorted[0], sorted.at(-1)];
	if (!first || !last) return void 0;
	const [from, to] = [first, last].map(({ at }) => toTheMinute(new Date(at).toISOString()));
	return `${`${from === to ? "" : `from ${from} to `}${to} UTC${last.orEarlier && !last.isHere ? " or earlier" : ""}`}, ${last.commit ? `${last.isHere ? "committed in" : "the date of commit"} ${last.commit}` : "not committed"}${isAccepted ? "; accepted as it stood, with no run" : ""}`;
}
/** Gives when some steps were last made, and with which versions. */
function provenanceIn(context) {
	const commits = commitsOf(context);
	function madeOf(step) {
		const file = step.runFiles[0] ?? step.file;
		const [written, committed] = [lstat(join(context.root, file))?.mtimeMs, commits.get(file)];
		const isHere = written !== void 0 && (!committed || written < committed.at + 1e3);
		return isHere ? [{
			...committed,
			at: written,
			isHere
		}] : committed ? [committed] : [];
	}
	return (steps) => {
		const runs = steps.flatMap((step) => runOf(step) ?? []);
		const tools = runs.flatMap((run) => run.tools ?? []).map(({ name, version }) => `${name} ${version}`);
		const made = madeText(steps.filter(runOf).flatMap(madeOf), runs.some((run) => run.notRun || run.accepted));
		return {
			...made && { made },
			tools: [...new Set(tools)]
		};
	};
}

// src/features/export/workflow.ts
async function select(context, branch) {
	const timeline = await knownTimeline(context);
	if (branch !== void 0 && !timeline.branch(branch)) throw new StenoError("Branch not found", `"${branch}"`, `Available branches: ${branchNames(timeline).join(", ")}`);
	const nodes = (branch === void 0 ? timeline.nodes : lineage(timeline, branch)).toSorted(byId);
	const { bookmarks } = timeline.history.graph;
	if (nodes.length === 0 && Object.keys(bookmarks).length === 0) throw new StenoError("Nothing to export", "No commands in current session.", "Run some commands first, then export.");
	let verdicts = [];
	try {
		verdicts = await judge(await context.project.evidence());
		await showPartChanges(context, context.project.tree, verdicts);
	} catch (error) {
		context.emit({
			type: "warning",
			error: explain(error)
		});
	}
	return {
		timeline,
		nodes,
		branch,
		verdicts
	};
}
function verdictsByNode({ timeline, nodes, verdicts }) {
	const byStep = new Map(verdicts.map((verdict) => [verdict.step.file, verdict]));
	for (const step of foldRules(verdicts.map((verdict) => verdict.step)).filter(({ each }) => each !== void 0)) {
		const each = verdicts.filter((verdict) => verdict.step.rule?.file === step.file);
		const reasons = each.flatMap((verdict) => verdict.reasons);
		byStep.set(step.file, {
			step,
			state: stateOf(reasons),
			reasons,
			each
		});
	}
	const old = new Map(verdicts.filter(({ step }) => step.standing.is === "legacy").map((each) => [`${each.step.id} ${each.step.raw}`, each]));
	const pairs = nodes.map((node) => {
		const step = timeline.stepOf(node);
		return [node, step ? byStep.get(step.file) : old.get(`${node.id} ${node.raw}`)];
	});
	return new Map(pairs.filter((pair) => pair[1] !== void 0));
}
/** The nodes that made an input. A step reads today's step, and any other node whichever wrote the file before it. */
function makersOf(input, writers) {
	const path = input.replace(/(?<=.)#.*/s, "").replace(/\/$/, "");
	for (let at = path; at !== "." && at !== ""; at = parentOf(at)) {
		const writer = writers.get(at);
		if (writer) return [writer];
	}
	if (/\.\w+$/.test(path) && !isGlob(path)) return [];
	const { matches } = patternOf({
		path,
		kind: isGlob(path) ? "glob" : "folder"
	});
	return [...writers].flatMap(([output, writer]) => matches(output) ? [writer] : []);
}
/** What a node said of its result, such as a p-value, holds only for the files that it wrote then. */
function summaryOf({ summary = "", hashes }, { step, each }) {
	if (each) {
		const states = [...groupBy(each, ({ state }) => state)].map(([state, { length }]) => `${length} ${state}`);
		return `A rule for ${plural(countOf(each), each[0]?.step.rule?.row ? "row" : "file")}: ${states.join(", ")}`;
	}
	return step.outputs.flatMap(filesIn).every(([path, digest]) => !hashes || isSame(digest, own(hashes, path))) && step.kind !== "run" ? summary : "";
}
const countOf = (each) => each.filter(({ step }) => step.standing.is !== "unmatched").length;
/** More files of one folder than this would crowd the graph. */
const MOST_DRAWN = 5;
const byFolder = (paths) => [...groupBy(paths, parentOf)].flatMap(([folder, files]) => files.length > MOST_DRAWN && folder !== "." ? `${folder}/*` : files);
function workflowOf(context, selection) {
	const { timeline, nodes, branch } = selection;
	const verdicts = verdictsByNode(selection);
	const keys = /* @__PURE__ */ new Map();
	const taken = /* @__PURE__ */ new Set();
	for (const node of nodes) {
		let key = node.id.replace(/\W/g, "_");
		while (taken.has(key)) key += "_";
		taken.add(key);
		keys.set(node, key);
	}
	const marks = Object.entries(timeline.history.graph.bookmarks).map(([name, id]) => ({
		name,
		id,
		node: timeline.withId(id).at(-1)
	}));
	const filesOf = (node) => {
		const { step, each = [] } = verdicts.get(node) ?? {};
		if (!step || step.standing.is === "legacy") return node;
		const others = each.flatMap(({ step: { inputs, rule } }) => inputs.filter(({ path }) => path !== rule?.match));
		return {
			inputs: [...new Set([...step.inputs, ...others].map(label))],
			outputs: step.outputs.map(label)
		};
	};
	const provenanceOf = provenanceIn(context);
	const writes = (node) => isDone(node) && node.method?.kind !== "link" ? filesOf(node).outputs.map((path) => path.replace(/\/$/, "")) : [];
	const today = new Map([...verdicts.keys()].flatMap((node) => writes(node).map((path) => [path, node])));
	const earlier = /* @__PURE__ */ new Map();
	const entries = nodes.map((node) => {
		const verdict = verdicts.get(node);
		const from = /* @__PURE__ */ new Set();
		const [{ inputs, outputs }, written] = [filesOf(node), writes(node)];
		const sources = inputs.filter((input) => {
			const makers = makersOf(input, verdict ? today : earlier).filter((maker) => maker !== node);
			for (const maker of makers) from.add(keys.get(maker) ?? "");
			return makers.length === 0 && !written.some((path) => isWithin(path, input));
		});
		for (const path of written) earlier.set(path, node);
		const report = nodeReport(timeline, node);
		const steps = verdict?.each ?? (verdict ? [verdict] : []);
		return {
			...report,
			raw: redact(report.raw),
			inputs: verdict?.each ? byFolder(inputs) : inputs,
			outputs,
			...verdict && provenanceOf(steps.map(({ step }) => step)),
			...verdict?.each && {
				count: countOf(verdict.each),
				each: verdict.step.rule?.each
			},
			failing: steps.filter(({ state }) => needsWork(state)).length,
			summary: redact(verdict ? summaryOf(node, verdict) : report.summary),
			...report.error && { error: redact(report.error) },
			key: keys.get(node) ?? "",
			state: verdict?.state,
			reasons: verdict?.reasons ?? [],
			from: [...from],
			sources: byFolder(sources),
			bookmarks: marks.filter((mark) => mark.node === node).map(({ name }) => name)
		};
	});
	const included = /* @__PURE__ */ new Set([branch, ...entries.map((entry) => entry.branch)]);
	return {
		project: basename(context.root),
		exported: (/* @__PURE__ */ new Date()).toISOString().replace(/\.\d+/, ""),
		branch,
		entries,
		branches: branchReports(timeline).filter(({ name }) => branch === void 0 || included.has(name)),
		bookmarks: marks.flatMap(({ name, id, node }) => {
			const key = node && keys.get(node);
			return key ? [{
				name,
				id,
				key
			}] : branch === void 0 ? [{
				name,
				id
			}] : [];
		})
	};
}
/** Each file that the nodes read or wrote, in order. */
function filesNamed({ project }, nodes) {
	const files = [...new Set(nodes.flatMap(({ inputs, outputs }) => [...inputs, ...outputs]))].flatMap((name) => {
		try {
			const exact = project.tree.kind(name);
			const path = exact ? name.replace(/\/$/, "") : name.replace(/(?<=.)#.*/s, "");
			const kind = exact ?? project.tree.kind(path);
			return kind === "folder" ? project.tree.list(path) : kind ? [path] : [];
		} catch {
			return [];
		}
	});
	return [...new Set(files)].filter((path) => isSafePath(path) && !isStatePath(path));
}

export { filesNamed, select, verdictsByNode, workflowOf };
