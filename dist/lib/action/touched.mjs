import { withCommit } from "../core.mjs";
import { CONFIG, childOf, endingOf, entriesOf, filesOfRecord, isSamePin, isWithin, label, nameOf, patternOf, pinOf, sourceOf } from "../start.mjs";
import { isWrong } from "../features/staleness/verify-text.mjs";
import { mustGit } from "./remote.mjs";

// src/action/touched.ts
/** The project's files that differ between a commit and the workspace, or between two commits. */
const pathsBetween = (root, ...what) => entriesOf(mustGit(root, [
	"diff",
	"-z",
	"--name-only",
	"--no-renames",
	"--relative",
	...what,
	"--"
], process.env));
async function touchesPin({ paths, base, now }, pin) {
	const { matches } = patternOf(pin);
	const isOnTheWay = (path) => isWithin(path, pin.path) || pin.target !== void 0 && isWithin(pin.target, path);
	const changed = paths.filter((path) => matches(path) || isOnTheWay(path));
	if (pin.part === void 0 || pin.kind || changed.join() !== pin.path) return changed.length > 0;
	await base.tree.fetch?.(changed);
	const [was, is] = [await pinOf(base, sourceOf(pin)), await pinOf(now, sourceOf(pin))];
	return !(was && is && isSamePin(was, is));
}
function touchesLook({ paths, base, now }, look) {
	const beneath = paths.filter((path) => isWithin(look.path, path));
	const cameOrWent = (path) => base.tree.kind(path) !== now.tree.kind(path);
	if (look.saw === "folder") return beneath.length > 0 && cameOrWent(look.path);
	if (look.saw !== "names" && look.saw !== "modules") return beneath.length > 0;
	return beneath.some((path) => {
		const [name = "", ...deeper] = path.slice(look.path === "." ? 0 : look.path.length + 1).split("/");
		return (deeper.length > 0 || !look.like || look.like.includes(endingOf(name))) && cameOrWent(childOf(look.path, name));
	});
}
/** `ran` adds what the step was just seen to read and write, which a record that lags does not have. */
async function touchesStep(change, step, ran) {
	const pins = [...step.inputs, ...step.outputs];
	const known = new Set(pins.map(label));
	const others = [
		...filesOfRecord(step),
		...step.found?.rule ? [step.found.rule.file] : [],
		...step.kind === "recipe" ? [CONFIG] : [],
		...ran ? [...ran.inputs, ...ran.outputs].filter((name) => !known.has(name)) : []
	];
	for (const pin of [...pins, ...others.map((path) => ({ path }))]) if (await touchesPin(change, pin)) return true;
	return [...step.looks ?? [], ...ran?.looks ?? []].some((look) => touchesLook(change, look));
}
/**
* Which of these steps the change since `commit` answers for, all by name: it touched something that they read or
* write, or a step before them whose result is not in the commit.
*/
function touchedSince({ root, project, parts }, commit, due) {
	return withCommit(root, commit, async (tree) => {
		const change = {
			paths: pathsBetween(root, commit),
			base: {
				tree,
				parts
			},
			now: project
		};
		const { graph } = await project.evidence();
		const touched = /* @__PURE__ */ new Set();
		const passesOn = (step) => {
			const ran = due.get(nameOf(step));
			const isUnkept = step.outputs.some(({ path, kind }) => project.tree.ignored(kind ? `${path}/` : path));
			return touched.has(nameOf(step)) && (!ran || isWrong(ran) || isUnkept);
		};
		for (const step of graph.steps.filter((each) => due.has(nameOf(each)))) if (graph.upstream(step).some(passesOn) || await touchesStep(change, step, due.get(nameOf(step)))) touched.add(nameOf(step));
		return touched;
	});
}

export { pathsBetween, touchedSince };
