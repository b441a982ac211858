import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
let loaded$setTimeout;
const setTimeout = (...args) => (loaded$setTimeout ??= require("node:timers/promises")).setTimeout(...args);
import { CONFIG, PLAIN, explain, factsOf, filesNamed, isPin, isSafePath, judge, nameOf, needsWork } from "../../start.mjs";

// src/features/staleness/watch.ts
/** Looking is a `stale` from the stat cache, which works on any disk; it never takes more than a tenth of the time. */
const LEAST_PAUSE_MS = 150;
async function survey(context) {
	try {
		const evidence = await context.project.evidence();
		const { graph, tree } = evidence;
		const failing = (await judge(evidence)).filter(({ state }) => needsWork(state) && state !== "downstream");
		const read = graph.steps.flatMap((step) => step.inputs.flatMap((pin) => filesNamed(tree, pin, step.outputs)));
		const looked = failing.flatMap(({ step, reasons }) => factsOf(step).some((fact) => !isPin(fact)) ? reasons.filter(({ change }) => change === "added" || change === "modified").map(({ path }) => path) : []);
		return {
			sources: [CONFIG, ...[...read, ...looked.filter((path) => !read.includes(path))].filter((path) => !graph.maker(path))].map((path) => `${path} ${isSafePath(path) && tree.digest(path)}`).join("\n"),
			failing: failing.map(({ step, state }) => `${nameOf(step)} ${state} ${step.command}`)
		};
	} catch (error) {
		return {
			sources: "",
			failing: [explain(error).headline]
		};
	}
}
/** Refreshes now, and again whenever something new goes stale. A step that fails is tried again only after a change. */
async function watch(context, refresh) {
	const { signal, emit, project } = context;
	const nodes = [];
	context.catchInterrupts?.();
	let tried;
	let last = await survey(context);
	while (!signal.aborted) {
		const started = Date.now();
		const now = await survey(context);
		const pause = Math.max(LEAST_PAUSE_MS, 10 * (Date.now() - started));
		const isNew = now.failing.some((each) => now.sources !== tried?.sources || !tried.failing.includes(each));
		if (!tried || isNew && now.sources === last.sources) {
			const outcome = await refresh().catch((error) => {
				if (!tried) throw error;
				return {
					data: { nodes: [] },
					text: () => "",
					error: explain(error)
				};
			});
			nodes.push(...outcome.data.nodes);
			emit({
				type: "report",
				text: outcome.text(PLAIN)
			});
			if (outcome.error && !signal.aborted) emit({
				type: "warning",
				error: outcome.error
			});
			await project.save();
			const after = await survey(context);
			tried = {
				sources: now.sources,
				failing: after.failing
			};
			if (!signal.aborted) emit({
				type: "note",
				text: "Watching for changes. Ctrl-C stops."
			});
		} else if (now.failing.length === 0) tried = now;
		last = now;
		await setTimeout(pause, void 0, { signal }).catch(() => {});
	}
	return {
		data: { nodes },
		text: () => ""
	};
}

export { watch };
