import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFile = (file) => process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
const availableParallelism = (...args) => require("node:os").availableParallelism(...args);
import { StenoError, counted, indent, inline, interrupted, isPeoples, judge, label, nameOf, needsWork, notUnderstood, pathWord, plural, quoteArgument, reasonLines, some } from "../../start.mjs";
import { refresh } from "../../core.mjs";
import { launcherOf, stepsIn } from "./scope.mjs";

// src/features/staleness/refresh-text.ts
/** What a rule's steps made, as one fate. */
function foldFates(fates) {
	const groups = /* @__PURE__ */ new Map();
	for (const each of fates) {
		const key = each.step.found?.rule && each.fate !== "failed" ? `${each.step.found.rule.file} ${each.fate}` : each;
		if (!groups.get(key)?.push(each)) groups.set(key, [each]);
	}
	return [...groups.values()].map((group) => {
		const first = group[0];
		if (!first.step.found?.rule || first.fate === "failed") return first;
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
function fateText(each, style) {
	const { id, raw, outputs, kind, match } = each.step;
	const title = inline(`${id}: ${raw}${each.count === void 0 && match !== void 0 ? `, for ${match}` : counted(each.count)}`);
	if (each.fate === "failed") return `${style.bad("Failed")} ${title}`;
	if (each.fate === "blocked") return `${style.warn("Skipped")} ${title}\n  Something that it is made from failed.`;
	if (each.fate === "left") {
		const next = `When it is up to date: steno accept ${inline(pathWord(nameOf(each.step)))}`;
		const lines = [
			...reasonLines(each.reasons, style),
			next,
			...kind === "agent" ? ["Or have the agent do it: steno refresh +agent"] : []
		];
		return `${style.warn("Left to you")} ${title}\n${indent(lines.join("\n"))}`;
	}
	if (each.fate === "dropped") return `Dropped ${title}, which it no longer matches${each.backups.length > 0 ? `\n  Removed ${style.bold(some(each.removed))}; the old content is in ${some(each.backups, 1)}` : ""}`;
	const changed = new Set(each.changed);
	const same = outputs.map(({ path }) => path).filter((path) => !changed.has(path));
	return [
		`${each.fate === "restored" ? "Restoring" : "Re-running"} ${title}`,
		...each.changed.length > 0 ? [`  Updated ${style.bold(some(each.changed))}`] : [],
		...same.length > 0 ? [style.dim(`  Unchanged ${some(same)}`)] : [],
		...each.removed.length > 0 ? [`  Removed ${style.bold(some(each.removed))}, which it no longer writes`] : [],
		...each.backups.length > 0 ? [`  The old content is in ${some(each.backups)}`] : []
	].join("\n");
}
function refreshText(fates, style) {
	if (fates.length === 0) return "Nothing to refresh.";
	const count = (...kinds) => fates.filter(({ fate }) => kinds.includes(fate)).length;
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
	return `${foldFates(fates).filter(({ fate }) => fate !== "failed" && fate !== "blocked" || ++shown[fate] <= 5).map((fate) => fateText(fate, style)).join("\n")}\n\n${total}.`;
}

// src/features/staleness/refresh.ts
function dataOf(fates) {
	const data = {
		nodes: [],
		skipped: []
	};
	for (const each of fates) {
		const { id, raw, kind } = each.step;
		const [inputs, outputs] = [each.step.inputs.map(label), each.step.outputs.map(label)];
		if (each.fate === "failed") {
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
		} else if (each.fate === "blocked" || each.fate === "left") data.skipped.push({
			id,
			raw,
			outputs,
			why: each.fate === "blocked" ? "blocked" : kind === "link" ? "link" : "agent"
		});
		else {
			const result = {
				...each.result,
				changed: each.changed,
				...each.removed.length > 0 && { removed: each.removed },
				restored: each.fate === "restored"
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
function errorOf(context, fates) {
	if (context.signal.aborted) return interrupted();
	const kinds = /* @__PURE__ */ new Map();
	for (const each of fates) if (each.fate === "failed" && !kinds.get(each.error.type)?.push(each)) kinds.set(each.error.type, [each]);
	const errors = [...kinds.values()].flatMap((alike) => (alike.length > MOST_TOLD ? alike.slice(0, 1) : alike).map(({ step, error }) => {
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
	const nodes = (await judge(...await stepsIn(context, scope)())).filter(({ step, state }) => needsWork(state) && (scope.agent || !isPeoples(step))).map(({ step, state }) => ({
		id: step.id,
		raw: step.raw,
		status: "dry",
		inputs: step.inputs.map(label),
		outputs: step.outputs.map(label),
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
	const settings = {
		force: false,
		launcher: launcherOf(void 0, context),
		...scope,
		jobs: scope.jobs ?? availableParallelism()
	};
	const fates = await refresh(context, stepsIn(context, scope), settings);
	const error = errorOf(context, fates);
	return {
		data: dataOf(fates),
		text: (style) => refreshText(fates, style),
		...error && { error }
	};
}
async function run(call, context) {
	const jobs = call.count("jobs");
	const scope = {
		paths: call.args,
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
	return refreshProject(context, scope);
}

export { refreshProject, run };
