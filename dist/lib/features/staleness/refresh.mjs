import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
let loaded$availableParallelism;
const availableParallelism = (...args) => (loaded$availableParallelism ??= require("node:os")).availableParallelism(...args);
import { isForced, planner, refresh } from "../../core.mjs";
import { StenoError, counted, groupBy, indent, inline, interrupted, isHandWritten, judge, label, lastVerdict, leaveVerdict, nameOf, namedPlace, needsWork, notTracked, notUnderstood, outputNames, pathWord, pathsNamed, plural, quoteArgument, reasonLines, some, stepsNamed } from "../../start.mjs";
import { loadAbsentOutputs } from "../store/index.mjs";
import { launcherOf, stepsIn } from "./scope.mjs";

// src/features/staleness/refresh-text.ts
/** What a rule's steps made, as one result. */
function foldResults(results) {
	return [...groupBy(results, (each) => each.step.rule && each.status !== "failed" ? `${each.step.rule.file} ${each.status}` : each).values()].map((group) => {
		const first = group[0];
		if (!first.step.rule || first.status === "failed") return first;
		const all = (key) => group.flatMap((each) => "changed" in each ? each[key] : []);
		const step = {
			...first.step,
			outputs: group.flatMap((each) => each.step.outputs)
		};
		return {
			...first,
			step,
			count: group.length,
			..."changed" in first && {
				changed: all("changed"),
				removed: all("removed"),
				backups: all("backups")
			}
		};
	});
}
function resultText(each, style) {
	const { id, raw, outputs, kind, rule } = each.step;
	const title = inline(`${id}: ${raw}${each.count === void 0 && rule ? `, for ${rule.match}` : counted({
		...each,
		each: rule?.each
	})}`);
	if (each.status === "failed") return `${style.bad("Failed")} ${title}`;
	if (each.status === "blocked") {
		const why = each.lacks ? `It reads ${some(each.lacks)}, which git ignores and is not here. If a store has it: steno pull\n  To run it all the same: steno refresh! ${inline(pathWord(nameOf(each.step)))}` : "Something that it is made from failed, or was skipped.";
		return `${style.warn("Skipped")} ${title}\n  ${why}`;
	}
	if (each.status === "left") {
		const next = `When it is up to date: steno accept ${inline(pathWord(nameOf(each.step)))}`;
		const lines = [
			...reasonLines(each.reasons, style),
			next,
			...kind === "agent" ? ["Or have the agent do it: steno refresh +agent"] : []
		];
		return `${style.warn("Left to you")} ${title}\n${indent(lines.join("\n"))}`;
	}
	if (each.status === "dropped") return `Dropped ${title}, which it no longer matches${each.backups.length > 0 ? `\n  Removed ${style.bold(some(each.removed))}; the old content is in ${some(each.backups, 1)}` : ""}`;
	const changed = new Set(each.changed);
	const same = outputs.map(({ path }) => path).filter((path) => !changed.has(path));
	return [
		`${each.status === "restored" ? "Restoring" : "Re-running"} ${title}`,
		...each.changed.length > 0 ? [`  Updated ${style.bold(some(each.changed))}`] : [],
		...same.length > 0 ? [style.dim(`  Unchanged ${some(same)}`)] : [],
		...each.removed.length > 0 ? [`  Removed ${style.bold(some(each.removed))}, which it no longer writes`] : [],
		...each.backups.length > 0 ? [`  The old content is in ${some(each.backups)}`] : []
	].join("\n");
}
function refreshText(results, pulled, style) {
	const taken = pulled.length > 0 ? `Pulled ${style.bold(some(pulled))} from the store\n` : "";
	if (results.length === 0) return `${taken}Nothing ${taken ? "else " : ""}to refresh.`;
	const count = (...kinds) => results.filter(({ status }) => kinds.includes(status)).length;
	const others = [
		[count("dropped"), "dropped"],
		[count("failed"), "failed"],
		[count("blocked"), "skipped"],
		[count("left"), "left to you"]
	].filter(([n]) => n !== 0);
	const total = [`${plural(count("remade", "restored"), "node")} refreshed`, ...others.map((pair) => pair.join(" "))].join(", ");
	const shown = {
		failed: 0,
		blocked: 0
	};
	return `${taken}${foldResults(results).filter(({ status }) => status !== "failed" && status !== "blocked" || ++shown[status] <= 5).map((each) => resultText(each, style)).join("\n")}\n\n${total}.`;
}

// src/features/staleness/refresh.ts
function dataOf(results) {
	const data = {
		nodes: [],
		skipped: []
	};
	for (const each of results) {
		const { id, raw, kind } = each.step;
		const [inputs, outputs] = [each.step.inputs.map(label), outputNames(each.step)];
		if (each.status === "failed") {
			const { type, headline, output } = each.error;
			const summary = `Failed: ${type.toLowerCase()}`;
			data.nodes.push({
				id,
				raw,
				status: "failed",
				inputs,
				outputs,
				summary,
				result: output ? { output } : {},
				error: headline
			});
		} else if (each.status === "blocked" || each.status === "left") data.skipped.push({
			id,
			raw,
			outputs,
			why: each.status === "blocked" ? each.lacks ? "absent" : "blocked" : kind === "link" ? "link" : "agent"
		});
		else {
			const result = {
				...each.result,
				changed: each.changed,
				...each.removed.length > 0 && { removed: each.removed },
				restored: each.status === "restored"
			};
			data.nodes.push({
				id,
				raw,
				status: "complete",
				inputs,
				outputs,
				summary: each.summary,
				result
			});
		}
	}
	return data;
}
/** More failures of one kind than this are said once, with a count. */
const MOST_TOLD = 3;
/** The last failure is the command's error, and the others are warnings before it. */
function errorOf(context, results) {
	if (context.signal.aborted) return interrupted();
	const errors = [...groupBy(results.filter((each) => each.status === "failed"), ({ error }) => error.type).values()].flatMap((alike) => (alike.length > MOST_TOLD ? alike.slice(0, 1) : alike).map(({ step, error }) => {
		const { type, message, fix, headline, output } = error;
		const others = alike.length > MOST_TOLD ? alike.slice(1).map((each) => nameOf(each.step)) : [];
		const all = type === "File edited" ? "steno refresh! overwrites them all, and steno accept keeps them all." : "--json gives each error.";
		const more = others.length > 0 ? `
${plural(others.length, "more step")} failed in the same way, ${alike.length} in all: ${some(others)}. ${all}` : "";
		const told = new StenoError(type, message, `In ${step.id}, which makes ${nameOf(step)}.
${fix}${more}`, {
			headline,
			...output && { output }
		});
		return Object.assign(told, { cause: error.cause });
	}));
	for (const error of errors.slice(0, -1)) context.emit({
		type: "warning",
		error
	});
	return errors.at(-1);
}
async function preview(context, scope) {
	const nodes = (await judge(...await stepsIn(context, scope)())).filter(({ step, state }) => isHandWritten(step) ? needsWork(state) && scope.agent : needsWork(state) || isForced(scope, step)).map(({ step, state }) => ({
		id: step.id,
		raw: step.raw,
		status: "dry",
		inputs: step.inputs.map(label),
		outputs: outputNames(step),
		summary: state,
		result: {
			runs: step.argv?.map(quoteArgument).join(" ") ?? step.command,
			by: step.kind
		}
	}));
	const lines = nodes.map(({ id, result, summary }) => inline(`  ${id}: ${result.runs} [${summary}]`));
	return {
		data: { nodes },
		text: () => nodes.length > 0 ? ["Would run, at most:", ...lines].join("\n") : "Nothing to refresh."
	};
}
async function refreshProject(context, scope) {
	const launcher = "launcher" in scope ? scope.launcher : launcherOf(void 0, context);
	const settings = {
		force: false,
		...scope,
		launcher,
		jobs: scope.jobs ?? availableParallelism(),
		plan: planner(context, launcher)
	};
	const inScope = stepsIn(context, scope);
	let last;
	const steps = async () => {
		const found = await inScope();
		[last] = found;
		return found;
	};
	const pulled = namedPlace(context.env) ? await (await loadAbsentOutputs()).takeAbsentOutputs(context, await steps(), (step) => isForced(scope, step)) : [];
	const results = await refresh(context, steps, settings);
	if (last?.graph.steps.some(({ rule }) => rule?.row)) await (await importFile("./pin-tables.mjs")).pinTables(context, last);
	const error = errorOf(context, results);
	return {
		found: results.some(({ status }) => status === "blocked"),
		data: {
			...dataOf(results),
			...pulled.length > 0 && { pulled }
		},
		text: (style) => refreshText(results, pulled, style),
		...error && { error }
	};
}
/** Whether a step is one that `--again` names. */
async function namedAgain(context, names) {
	const { steps } = (await context.project.evidence()).graph;
	const files = /* @__PURE__ */ new Set();
	for (const typed of await pathsNamed(context, names)) {
		const named = stepsNamed(context, steps, typed);
		if (named.length === 0) throw notTracked(typed, steps);
		if (named.every(isHandWritten)) throw new StenoError("Nothing to run", `people or an agent keep ${typed} up.`, "Leave it out of --again.");
		for (const { file } of named) files.add(file);
	}
	return ({ file }) => files.has(file);
}
async function run(call, context) {
	const jobs = call.count("jobs");
	const again = call.values("again");
	if (again.length > 0 && call.has("watch")) throw notUnderstood("Conflicting options", "--again runs a step once, and --watch goes on.", "Give one of them.");
	const scope = {
		paths: call.args.length > 0 ? [...call.args, ...again] : [],
		...again.length > 0 && { always: await namedAgain(context, again) },
		shard: call.value("shard"),
		split: call.has("split"),
		launcher: launcherOf(call.value("launcher"), context),
		force: call.force,
		agent: call.has("+agent"),
		...jobs !== void 0 && { jobs }
	};
	if (scope.split && scope.shard === void 0) throw notUnderstood("Unused option", "--split says how --shard deals the steps.", "Try: steno refresh --shard 1/4 --split");
	if (call.has(".dry") && call.has("watch")) throw notUnderstood("Conflicting options", ".dry runs nothing, so there is nothing to watch.", "Give one of them.");
	if (call.has(".dry")) return preview(context, scope);
	if (call.has("watch")) return (await importFile("./watch.mjs")).watch(context, () => refreshProject(context, scope));
	const isOfAll = scope.paths?.length === 0 && scope.shard === void 0 && again.length === 0;
	if (isOfAll && lastVerdict(context)) return {
		data: dataOf([]),
		text: (style) => refreshText([], [], style),
		found: false
	};
	const outcome = await refreshProject(context, scope);
	if (isOfAll && !outcome.error && outcome.data.skipped.length === 0) await leaveVerdict(context);
	return outcome;
}

export { refreshProject, run };
