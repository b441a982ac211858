import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { join } = require("node:path");
import { anyChildOf, exact, explain, inline, judge, makeFolder, parentOf, plural, removeEmptyFolders, some } from "../../start.mjs";
import { backUp, bring, emptyPull, fetchLists, isWritable, withDownloads } from "./bring.mjs";
import { keepHeapSmall, selectionOf } from "./selection.mjs";
import { openRemote } from "./open.mjs";
import { bytesText, pinnedFiles, pinnedSets } from "./lists.mjs";

// src/features/store/pull-text.ts
const MOST_NAMED = 20;
function pullText(report, style) {
	const { store, pulled, bytes, present, backups } = report;
	const line = (paths, start, fix) => paths.length > 0 ? [`${start}: ${some([...new Set(paths)], MOST_NAMED)}${fix ? `\n  ${fix}` : ""}`] : [];
	const had = present > 0 ? ` ${plural(present, "file was", "files were")} already here.` : "";
	return [
		pulled.length > 0 ? `Pulled ${plural(pulled.length, "file")} (${bytesText(bytes)}) from ${inline(store)}.${had}\n\u2192 ${style.bold(some(pulled))}` : `Nothing was pulled from ${inline(store)}.${had}`,
		...line(report.removed, "Removed, as files of another commit"),
		...backups ? [`What was here before is in ${backups}`] : [],
		...line(report.damaged, style.bad("Damaged in the store"), "Whoever has a good copy can mend that: steno push! PATH +data"),
		...line(report.missing, style.warn("Missing from the store"), "Whoever has them can push them, and steno refresh makes outputs again."),
		...line(report.missingData, "Inputs missing from the store", "Whoever has them can send them: steno push +data"),
		...line(report.kept, style.warn("Left as they are"), "They hold changes that the store lacks. To replace them and keep a backup: steno pull!"),
		...line(report.refused, "Never pulled, being secrets or behind a link")
	].join("\n");
}

// src/features/store/pull.ts
/**
* Moves away the ignored files that no record here pins, that keep a step from being fresh, and that the store has:
* they are another commit's. One that it lacks is new work, and stays.
*/
async function removeExtras(pull, selection, pinned) {
	const { context, remote, report } = pull;
	const { tree } = context.project;
	const evidence = await context.project.evidence();
	const named = (await judge(evidence)).flatMap(({ step, reasons }) => reasons.filter(({ change }) => change === "added" || change === "edited").flatMap(({ path }) => [path, ...step.standing.is === "unrun" ? step.outputs.map((each) => each.path) : []]));
	const extras = [...new Set(named)].flatMap((path) => isWritable(context, anyChildOf(path)) && tree.kind(path) === "folder" ? tree.list(path) : path).filter((path) => !pinned.has(path) && selection.hasFile(path) && isWritable(context, path));
	const hashOf = (path) => [tree.digest(path) ?? []].flat().map(exact);
	const held = await remote.sizes([...new Set(extras.flatMap(hashOf))]);
	for (const path of extras) {
		if (!hashOf(path).some((hash) => held.has(hash))) continue;
		await backUp(pull, path);
		removeEmptyFolders(context.root, parentOf(path));
		report.removed.push(path);
	}
}
async function pullSelected(pull, selection) {
	const { context, report } = pull;
	const { project, root } = context;
	const records = {
		...await project.records(),
		steps: await project.steps()
	};
	const sets = pinnedSets(context, records).filter(selection.hasSet);
	const lists = await fetchLists(pull, sets);
	const files = pinnedFiles(context, records, lists);
	const isListed = sets.every(({ pin }) => pin.files ?? lists.has(exact(pin.digest)));
	selection.check(files, sets.filter(({ pin }) => !pin.count || !isListed));
	const selected = files.filter(({ path }) => selection.hasFile(path));
	const isNew = selected.every(({ path }) => !isWritable(context, path) || !project.tree.kind(parentOf(path) === "." ? path : parentOf(path)));
	await bring(pull, selected);
	for (const { pin } of sets) {
		const members = lists.get(exact(pin.digest));
		if (members) project.store.keepList(pin.digest, members);
	}
	if (!isNew && isListed) await removeExtras(pull, selection, new Set(files.map(({ path }) => path)));
	for (const { pin, path, isOutput } of sets) if (isOutput && !pin.count && isWritable(context, anyChildOf(path))) makeFolder(join(root, path));
	if (!selection.isAll) report.missing.push(...report.missingData.splice(0));
}
async function run(call, context) {
	const remote = openRemote(context);
	await keepHeapSmall(context);
	const selection = selectionOf(context, call.args);
	const report = emptyPull(remote.name);
	const text = (style) => pullText(report, style);
	try {
		await withDownloads(context, remote, (download) => pullSelected({
			context,
			remote,
			download,
			report,
			force: call.force
		}, selection));
	} catch (error) {
		if (report.pulled.length === 0 && !report.backups) throw error;
		return {
			data: report,
			text,
			error: explain(error)
		};
	}
	return {
		data: report,
		text,
		found: report.missing.length + report.damaged.length + report.kept.length > 0
	};
}

export { run };
