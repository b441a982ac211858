import { fileFacts } from "../../features/session/diff/file-facts.mjs";
import { foldReports, inline } from "../../start.mjs";
import { isDue } from "../check.mjs";

// src/action/comment/findings.ts
/** The one file of a patch's artifact. */
const PATCH = "steno.patch";
const filesOf = ({ files }) => files.map((file) => ({
	path: file.after,
	facts: fileFacts(file, (text) => `\0${inline(text)}\0`).map((fact) => fact.split("\0")),
	...file.lines && !/\.svg$/i.test(file.after) && { lines: file.lines.text }
}));
/** With no diff there was no base, and all that needs work counts as new. */
function findingsOf(steps, diff, rest) {
	return {
		...rest,
		base: diff?.base,
		total: steps.length,
		unverified: steps.filter(({ state, tried }) => state === "unverified" && !tried).length,
		verified: steps.filter(({ tried }) => tried?.verdict === "same").length,
		stale: steps.filter((step) => isDue(step) && step.since !== "inherited"),
		inherited: steps.filter((step) => isDue(step) && step.since === "inherited"),
		added: diff?.added ?? [],
		changed: diff?.changed.filter(({ was, reasons }) => was !== void 0 || reasons[0]?.change !== "unrun") ?? [],
		removed: diff?.removed ?? [],
		files: diff ? filesOf(diff).filter(({ path }) => !rest.figures?.includes(path)) : []
	};
}
/** Whether the change touches anything of steno's, or fails. */
const isWorthSaying = ({ failed, stale, added, changed, removed, figures = [], fix }) => failed || fix !== void 0 || [
	stale,
	added,
	changed,
	removed,
	figures
].some((each) => each.length > 0);
/** A rule is listed and drawn once for each thing that became of its steps. What a run of one step found stays its own. */
function foldRules(findings) {
	const { stale, inherited, added, changed, removed } = findings;
	const apart = ({ tried, outputs }) => tried && (tried.verdict === "skipped" || outputs);
	return {
		...findings,
		stale: foldReports(stale, apart),
		inherited: foldReports(inherited, apart),
		added: foldReports(added),
		changed: foldReports(changed, ({ was }) => was),
		removed: foldReports(removed)
	};
}

export { PATCH, filesOf, findingsOf, foldRules, isWorthSaying };
