import { StenoError, explain, judge, some } from "../../start.mjs";
import { bring, emptyPull, fetchLists, withDownloads } from "./bring.mjs";
import { openRemote } from "./open.mjs";
import { pinnedFiles, pinnedSets } from "./lists.mjs";

// src/features/store/absent-outputs.ts
/**
* Before a refresh, takes from the store the absent outputs of steps that nothing else is wrong with. Whatever the
* store fails to give, the refresh makes, so a failure is only a warning. Returns the files that came.
*/
async function takeAbsentOutputs(context, [evidence, all], isForced) {
	const report = emptyPull("");
	const steps = (await judge(evidence, all)).filter(({ step, reasons }) => !isForced(step) && reasons.some(({ change }) => change === "absent")).filter(({ reasons }) => reasons.every(({ change }) => change === "absent" || change === "upstream")).map(({ step }) => step);
	if (steps.length === 0) return [];
	const warn = (type, message, fix) => context.emit({
		type: "warning",
		error: new StenoError(type, message, fix)
	});
	try {
		const remote = openRemote(context);
		await withDownloads(context, remote, async (download) => {
			const pull = {
				context,
				remote,
				download,
				report,
				force: false
			};
			const sets = pinnedSets(context, {
				steps,
				rules: []
			}).filter(({ isOutput }) => isOutput);
			const files = pinnedFiles(context, {
				steps,
				rules: []
			}, await fetchLists(pull, sets));
			await bring(pull, files.filter(({ maker }) => maker));
		});
	} catch (thrown) {
		const { type, message, fix } = explain(thrown);
		if (!context.signal.aborted) warn(type, message, `${fix}\nGoing on without the store.`);
	}
	if (report.damaged.length > 0) warn("Damaged in the store", some(report.damaged), "Once it is made again, this mends the store: steno push! PATH");
	return report.pulled;
}

export { takeAbsentOutputs };
