import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import {
	MOST_LISTED,
	StenoError,
	UNWATCHED,
	counted,
	dependencyWords,
	endingOf,
	foldInto,
	foldReports,
	globsOf,
	indent,
	inline,
	isNodeId,
	judge,
	listLine,
	needsWork,
	nodeNotFound,
	notUnderstood,
	own,
	parentOf,
	pathsNamed,
	plural,
	projectPath,
	reach,
	readersOf,
	reasonLines,
	remedies,
	reportOf,
	showPartChanges,
	some,
	stepLine,
	stepsNamed
} from "../../start.mjs";
import { recordedIn } from "../../core.mjs";
import { fileNotFound, knownTimeline } from "../../shorthand/references.mjs";

// src/features/staleness/why-text.ts
const MAX_LISTED = 30;
const MAX_GROUPS = 12;
const stateText = (state, style) => (state === "fresh" ? style.good : needsWork(state) ? style.warn : style.dim)(state);
function listed(heading, all, style) {
	const steps = foldReports(all);
	const lines = steps.slice(0, MAX_LISTED).flatMap((step) => {
		const reasons = step.reasons.filter(({ change }) => change !== "upstream");
		return [`  ${stepLine(step, style)} [${stateText(step.state, style)}]`, ...reasonLines(reasons, style, 3).map((line) => indent(line, "         "))];
	});
	if (steps.length > MAX_LISTED) lines.push(`  and ${steps.length - MAX_LISTED} more`);
	return steps.length > 0 ? [[heading, ...lines].join("\n")] : [];
}
const FOUND = {
	trace: "Found by tracing it.",
	"access-times": "Found by access times.",
	declared: "Its last run was not watched, so it may read more."
};
function dependencyLines(kinds, step) {
	const { why, caveats } = dependencyWords(kinds, step);
	return [
		...why,
		...listLine("With", step.tools?.map(({ name, version }) => `${name} ${version}`) ?? []),
		...step.kind === "run" || step.kind === "recipe" ? [own(FOUND, step.seen ?? UNWATCHED) ?? ""] : [],
		...step.accepted ? ["It was accepted as it stood, and has not run since."] : [],
		...caveats
	];
}
function recordedLine({ recorded }) {
	if (!recorded) return recorded === null ? ["  This result is not committed."] : [];
	const { commit, date, orEarlier } = recorded;
	return [`  Recorded in ${commit.slice(0, 7)} on ${date.slice(0, 10)}${orEarlier ? ", or before this shallow clone begins" : ""}.`];
}
/** Paths one by one, or if there are many, by folder and ending. */
function pathsText(paths) {
	if (paths.length <= MOST_LISTED) return some(paths, MOST_LISTED);
	const items = paths.map((item) => ({
		item,
		folder: parentOf(item),
		like: [endingOf(item)],
		isIgnored: false,
		lines: 1
	}));
	const groups = foldInto(MAX_GROUPS, items, () => ".");
	const folded = new Set(groups.flatMap((group) => group.items));
	const named = groups.map(({ folder, fold, items: all }) => {
		const globs = globsOf({
			saw: "",
			path: folder,
			like: fold.like,
			...!fold.flat && { deep: true }
		});
		return `${plural(all.length, "file")} of ${some(globs, 4).replaceAll(", ", " ")}`;
	});
	return some([...named.sort(), ...paths.filter((path) => !folded.has(path))], MOST_LISTED);
}
function whyText({ path, steps, upstream, downstream, history }, kinds, style, hint) {
	const made = foldReports(steps).map((step) => [
		`${style.bold(some(step.outputs))} is ${stateText(step.state, style)}`,
		`  ${step.kind === "link" ? "Linked" : "Made"} by ${inline(`${step.id}: ${step.raw}`)}${step.count === 1 ? `, for ${inline(step.match ?? "")}` : counted(step)}`,
		...step.kind !== "run" && step.kind !== "link" && !step.each && step.command !== step.raw ? [`  Which is ${inline(step.command)}`] : [],
		`  From ${((step.count ?? 1) > 1 ? some(step.inputs, 20) : pathsText(step.inputs)) || "no tracked input"}`,
		...dependencyLines(kinds, step).map((line) => indent(line)),
		...(step.count ?? 1) > 1 ? [] : recordedLine(step),
		...reasonLines(step.reasons, style, 50).map((line) => indent(line))
	].join("\n"));
	const written = history.slice(0, 10).map(({ id, raw }) => inline(`  Written by ${id}: ${raw}`));
	return [
		[...made.length > 0 ? made : [`${style.bold(inline(path))} is a source: no step makes it.`], ...written].join("\n"),
		...listed("Upstream:", upstream, style),
		...downstream.length > 0 ? listed("Used by:", downstream, style) : ["Nothing depends on it."],
		remedies([
			...upstream,
			...steps,
			...downstream
		], hint).join("\n")
	].filter(Boolean).join("\n\n");
}

// src/features/staleness/why.ts
/** Each costs a walk through git's history, and a rule may have thousands of steps. */
const MOST_DATED = 10;
const notInCommit = (name, commit) => new StenoError("File not found", `${name} is not in ${commit.slice(0, 7)}.`, "Check its name then with git log --follow.");
/** `commit` is the one that is being judged, if it is not the working folder. */
async function whyIn(context, evidence, typed, commit) {
	const { graph, tree } = evidence;
	const name = typed.replace(/^@(?=.)/, "");
	const makers = stepsNamed(context, graph.steps, typed);
	const isId = isNodeId(name) && !tree.kind(projectPath(context, name));
	const whole = isId ? makers[0]?.outputs[0]?.path ?? name : projectPath(context, name);
	const path = tree.kind(whole) ? whole : whole.replace(/(?<=.)#.*/s, "");
	const part = whole === path ? void 0 : whole.slice(path.length + 1);
	const readsIt = (step) => step.inputs.length === 0 || step.inputs.some((pin) => pin.path !== path || pin.part === void 0 || pin.part === (part ?? pin.part));
	const readers = readersOf(evidence, path).filter((step) => readsIt(step) && !makers.includes(step));
	const history = (commit ? [] : (await knownTimeline(context)).nodes).filter((node) => node.method && !node.step && node.outputs.includes(path));
	if (makers.length + readers.length + history.length === 0 && !tree.kind(path)) throw isId ? nodeNotFound(name) : commit ? notInCommit(name, commit) : fileNotFound(context, name);
	const downstream = reach(graph, readers, graph.downstream);
	const verdicts = await judge(evidence, reach(graph, [...makers, ...downstream], graph.upstream));
	await showPartChanges(context, tree, verdicts);
	const reports = (steps) => {
		const chosen = new Set(steps);
		return verdicts.filter(({ step }) => chosen.has(step)).map((verdict) => reportOf(context, verdict));
	};
	const isMaker = new Set(makers);
	const data = {
		path: whole,
		steps: verdicts.filter(({ step }) => isMaker.has(step)).map((verdict, at) => ({
			...reportOf(context, verdict),
			command: verdict.step.command,
			...at < MOST_DATED && { recorded: recordedIn(context.root, commit ?? "HEAD", verdict.step) }
		})),
		upstream: reports(reach(graph, makers.flatMap(graph.upstream), graph.upstream)).reverse(),
		downstream: reports(downstream),
		history: history.reverse().map(({ id, raw }) => ({
			id,
			raw
		}))
	};
	return {
		data,
		text: (style) => whyText(data, evidence.kinds, style, context.hint)
	};
}
async function run(call, context) {
	const [typed] = await pathsNamed(context, call.args);
	if (typed === void 0) throw notUnderstood("Missing path", "why requires a file.", "Try: steno why results.csv");
	const ref = call.value("commit");
	if (ref === "") throw notUnderstood("Incomplete option", "a commit is required.", "Try: steno why PATH --commit v1.0");
	if (ref === void 0) return whyIn(context, await context.project.evidence(), typed);
	const { withCommit } = await importFile("../../core.mjs").then((n) => n.commit_tree_exports);
	return withCommit(context, ref, async (tree) => whyIn(context, await context.project.evidenceOf(tree), typed, tree.commit));
}

export { run };
