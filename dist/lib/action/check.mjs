import { isHandWritten, isTraced, judge, label, needsWork, otherVersions, reportOf, runOf, showPartChanges } from "../start.mjs";
import { graphDiff } from "../features/session/diff/base.mjs";
import { shards } from "../features/staleness/shards.mjs";
import { withCommit } from "../core.mjs";

// src/action/check.ts
const firstOutput = ({ outputs }) => outputs[0] ?? "";
/** A program that was only seen to read a file may no longer want it, and is simply run again. */
function judgedOf(context, verdict) {
	const { step, reasons } = verdict;
	const isNamed = (path) => path !== step.rule?.match && step.inputs.some((input) => !isTraced(input) && input.kind === "file" && label(input) === path);
	const isLost = reasons.some(({ change, path }) => (change === "removed" || change === "renamed") && isNamed(path));
	return {
		...reportOf(context, verdict),
		...isLost && !isHandWritten(step) && { lostInput: true }
	};
}
/** Judges the workspace, or one shard of it. It runs nothing that the project names. */
async function check(given, base, { shard, split }) {
	const evidenceOfFiles = async () => ({
		...await given.project.evidence(),
		machineReasons: void 0
	});
	const context = {
		...given,
		project: {
			...given.project,
			evidence: evidenceOfFiles
		}
	};
	if (base !== void 0) {
		const [diff, { steps }] = await withCommit(context, base, (tree) => graphDiff(context, tree));
		const versions = steps.flatMap(({ step, before }) => otherVersions(runOf(before?.step)?.tools, runOf(step)?.tools));
		return {
			steps: steps.map((verdict) => judgedOf(context, verdict)),
			diff,
			versions
		};
	}
	const evidence = await context.project.evidence();
	const { graph, tree } = evidence;
	const inShard = shard && new Set(shards(graph, shard.count, split)[shard.index - 1]);
	const verdicts = await judge(evidence, inShard ? graph.steps.filter((step) => inShard.has(step)) : graph.steps);
	await showPartChanges(context, tree, verdicts);
	return { steps: verdicts.map((verdict) => judgedOf(context, verdict)) };
}
/** Whether a step needs work. Where it was run, its files decide and not its record. */
const isDue = ({ state, tried, doubted }) => tried ? tried.verdict !== "same" : needsWork(state) || doubted === true;
const fails = (step, failOn) => isDue(step) && (failOn === "any" || failOn === "new" && step.since !== "inherited");
/** The word for what is wrong with a step. */
const statusOf = ({ state, tried }) => tried ? tried.verdict === "skipped" ? "downstream" : tried.verdict : state;

export { check, fails, firstOutput, isDue, statusOf };
