import { shards, withCommit } from "../core.mjs";
import { declared, isPeoples, judge, label, needsWork, reportOf, showPartChanges } from "../start.mjs";
import { graphDiff } from "../features/session/diff/base.mjs";

// src/action/check.ts
const firstOutput = ({ outputs }) => outputs[0] ?? "";
/** A program that was only seen to read a file may no longer want it, and is simply run again. */
function judgedOf(verdict) {
	const { step, reasons } = verdict;
	const isNamed = (path) => path !== step.match && declared(step.inputs).some((pin) => !pin.kind && label(pin) === path);
	const isLost = reasons.some(({ change, path }) => (change === "removed" || change === "renamed") && isNamed(path));
	return {
		...reportOf(verdict),
		...isLost && !isPeoples(step) && { lostInput: true }
	};
}
/** Judges the workspace, or one shard of it. It runs nothing that the project names. */
async function check(context, base, { shard, split }) {
	context.project.forget();
	context.project.tree.forget();
	if (base !== void 0) {
		const [diff, { steps }] = await withCommit(context.root, base, (tree) => graphDiff(context, tree));
		return {
			steps: steps.map(judgedOf),
			diff
		};
	}
	const evidence = await context.project.evidence();
	const { graph, tree } = evidence;
	const dealt = shard && new Set(shards(graph, shard.count, split)[shard.index - 1]);
	const verdicts = await judge(evidence, dealt ? graph.steps.filter((step) => dealt.has(step)) : graph.steps);
	await showPartChanges(context, tree, verdicts);
	return { steps: verdicts.map(judgedOf) };
}
/** Whether a step needs work. Where it was run, its files decide and not its record. */
const isDue = ({ state, tried }) => tried ? tried.verdict !== "same" : needsWork(state);
const fails = (step, failOn) => isDue(step) && (failOn === "any" || failOn === "new" && step.since !== "inherited");
/** The word for what is wrong with a step. */
const wordFor = ({ state, tried }) => tried ? tried.verdict === "skipped" ? "downstream" : tried.verdict : state;

export { check, fails, firstOutput, isDue, wordFor };
