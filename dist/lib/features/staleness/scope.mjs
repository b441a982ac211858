import { hasShellSyntax, notUnderstood, pathsNamed, reach, select, splitLine } from "../../start.mjs";
import { withOneTask } from "../../core.mjs";
import { shards } from "./shards.mjs";

// src/features/staleness/scope.ts
const MAX_SHARDS = 1024;
function shardOf(graph, typed, isSplit) {
	const [, index = 0, count = 0] = (/^(\d+)\/(\d+)$/.exec(typed) ?? []).map(Number);
	if (index >= 1 && index <= count && count <= MAX_SHARDS) return shards(graph, count, isSplit)[index - 1] ?? [];
	throw notUnderstood("Invalid value", `--shard ${typed}`, `Give I/N, from 1/N to N/N, with N at most ${MAX_SHARDS}. Try: --shard 1/4`);
}
/** Gives the steps that a command is about, with all that they are made from, as they are each time it is asked. */
function stepsIn(context, { paths = [], rule, shard, split = false }) {
	let dealt;
	let meant;
	return async () => {
		const evidence = await context.project.evidence();
		const { graph } = evidence;
		if (paths.length > 0) meant ??= new Set(select(context, evidence, await pathsNamed(context, paths)).map(({ file }) => file));
		if (shard !== void 0) dealt ??= new Set(shardOf(graph, shard, split).map(({ file }) => file));
		const named = graph.steps.filter((step) => (meant?.has(step.file) ?? true) && (rule === void 0 || step.rule?.file === rule));
		return [evidence, (named.length < graph.steps.length ? reach(graph, named, graph.upstream) : named).filter((step) => dealt?.has(step.file) ?? true)];
	};
}
/** The words to put before each program: from `--launcher`, or else from `STENO_LAUNCHER`. */
function launcherOf(typed, { env }) {
	const [words = [], more] = splitLine(typed ?? env.STENO_LAUNCHER ?? "");
	if (more || hasShellSyntax(words)) throw notUnderstood("Invalid value", "a launcher is one program and its options, with no shell syntax.", "Try: --launcher 'srun --mem=8G'");
	return words.length > 0 ? withOneTask(words.map(({ text }) => text), env) : void 0;
}

export { launcherOf, stepsIn };
