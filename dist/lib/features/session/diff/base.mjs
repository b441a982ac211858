import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { filesIn, isLfsPointer, isSafePath, isSame, judge, label, reportOf, showPartChanges } from "../../../start.mjs";
import { compareWith } from "../../staleness/since-base.mjs";

// src/features/session/diff/base.ts
/** How many changed files are compared by content. */
const MAX_FILES = 20;
async function changedFiles(context, base, steps, withLines) {
	const named = steps.flatMap(({ step, reasons, record }) => [...reasons.filter(({ change }) => change === "modified" || change === "edited").map(({ path }) => path), ...record ? [...step.inputs, ...step.outputs].filter(({ part }) => part === void 0).flatMap(filesIn).map(([path]) => path) : []]);
	const paths = [...new Set(named)].filter((path) => isSafePath(path) && base.kind(path) === "file" && context.project.tree.kind(path) === "file");
	await base.fetch?.(paths);
	const differing = paths.filter((path) => !isSame(base.digest(path), context.project.tree.digest(path)));
	if (differing.length === 0) return [];
	const { diffFiles, presentVersion } = await importFile("./files.mjs").then((n) => n.files_exports);
	const diffs = [];
	for (const path of differing.slice(0, MAX_FILES)) {
		const now = await presentVersion(context, path);
		const bytes = now.bytes && await base.read(path).catch(() => void 0);
		const isPointer = bytes && isLfsPointer(bytes);
		diffs.push(diffFiles({
			path,
			bytes: isPointer ? void 0 : bytes
		}, now, withLines));
	}
	return [...diffs, ...differing.slice(MAX_FILES).map((path) => ({
		before: path,
		after: path,
		kind: "unknown"
	}))];
}
async function graphDiff(context, base, withLines = false) {
	const comparison = await compareWith(context, async () => judge(await context.project.evidence()), base);
	await showPartChanges(context, context.project.tree, comparison.steps);
	const { steps, removed } = comparison;
	const where = (test) => steps.filter(test).map((each) => reportOf(context, each));
	const changed = steps.filter(({ record }) => record === "changed" || record === "refreshed");
	const touched = steps.filter(({ since, record }) => since === "new" || record);
	return [{
		kind: "base",
		base: base.commit,
		added: where(({ record }) => record === "added"),
		removed: removed.map(({ id, raw, rule, inputs, outputs }) => ({
			id,
			raw,
			...rule && { each: rule.each },
			inputs: inputs.map(label),
			outputs: outputs.map(label)
		})),
		changed: changed.map((each) => ({
			...reportOf(context, each),
			...each.record === "changed" && { was: each.before?.step.raw ?? "" }
		})),
		stale: where(({ since }) => since === "new"),
		inherited: where(({ since }) => since === "inherited"),
		files: await changedFiles(context, base, touched, withLines)
	}, comparison];
}

export { graphDiff };
