import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFile = (file) => process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
const { posix } = require("node:path");
import { StenoError, isDone, isSafePath, nodeReport } from "../../../start.mjs";
import { isResultTable } from "../../tables/model/result-columns.mjs";
import { diffFiles, tableOf, versionAt } from "./files.mjs";

// src/features/statistics/index.ts
const loadCompare = () => importFile("../../statistics/compare.mjs");

// src/features/session/diff/nodes.ts
const MAX_FILES = 200;
/** The files that nodes wrote, each as the last of them left it. */
async function outputsOf(context, timeline, nodes) {
	const { tree } = context.project;
	const writers = /* @__PURE__ */ new Map();
	for (const node of nodes.filter(isDone)) {
		const written = Object.entries(node.hashes ?? {}).flatMap(([path, digest]) => digest ? [path] : []);
		const listed = node.outputs.flatMap((path) => isSafePath(path) && tree.kind(path) === "folder" ? tree.list(path) : [path]);
		for (const path of written.length > 0 ? written : listed) writers.set(path, node);
	}
	return Promise.all([...writers].slice(0, MAX_FILES).map(([path, node]) => versionAt(context, timeline, node, path)));
}
/** Pairs files by path, then by name, then by ending in their order. */
function pairUp(a, b) {
	const pairs = /* @__PURE__ */ new Map();
	const free = new Set(b);
	for (const key of [
		(path) => path,
		posix.basename,
		posix.extname
	]) for (const one of a.filter((each) => !pairs.has(each))) {
		const other = [...free].find(({ path }) => key(path) === key(one.path));
		if (other && free.delete(other)) pairs.set(one, other);
	}
	const [one, other] = [a[0], b[0]];
	return a.length === 1 && b.length === 1 && one && other ? [[one, other]] : [...pairs];
}
async function statsOf(sides, names) {
	const { compareResults } = await loadCompare();
	const [a, b] = sides.map((side) => side.map(tableOf).findLast((table) => table && isResultTable(table)));
	if (a && b) return compareResults(a, b, { names });
	throw new StenoError("No statistics to compare", `${names[a ? 1 : 0]} has no table of test results.`, "+stats compares two tables with p-values, such as those of stat:diff. For any other files use +files.");
}
async function diffOutputs(a, b, names, detail) {
	const pairs = pairUp(a, b);
	const paired = new Set(pairs.flat());
	const alone = (side) => side.filter((each) => !paired.has(each)).map(({ path }) => path);
	return {
		files: pairs.map(([one, other]) => diffFiles(one, other, detail.files)),
		only: [alone(a), alone(b)],
		...detail.stats && { stats: await statsOf([a, b], names) }
	};
}
async function diffNodes(context, timeline, [a, b], detail) {
	if (a === b) throw new StenoError("Same node", `Cannot diff ${a.id} with itself.`, `Use steno:diff ${a.id} n_XXX to compare different nodes.`);
	if (a.outputs.length + b.outputs.length === 0) {
		const lines = [a, b].map(({ id, raw }) => `${id}: ${raw} (${raw.startsWith("?") ? "planning" : "diagnostic"} only, no outputs)`);
		const others = timeline.nodes.filter(({ outputs }) => outputs.length > 0).slice(-2);
		const example = others.length === 2 ? [`Try: steno:diff ${others.map(({ id }) => id).join(" ")} (both have outputs)`] : [];
		const fix = [
			...lines,
			"Diff requires nodes with file outputs.",
			...example
		].join("\n");
		throw new StenoError("No outputs to compare", `${a.id} and ${b.id} wrote no file.`, fix, { headline: "No outputs to compare:" });
	}
	const filesOf = (node) => outputsOf(context, timeline, [node.outputs.length > 0 ? node : {
		...node,
		outputs: node.inputs
	}]);
	const branches = [timeline.branchOf(a), timeline.branchOf(b)];
	const outputs = await diffOutputs(await filesOf(a), await filesOf(b), branches[0] === branches[1] ? [a.id, b.id] : branches, detail);
	return {
		kind: "nodes",
		a: nodeReport(timeline, a),
		b: nodeReport(timeline, b),
		...outputs
	};
}

export { diffNodes, diffOutputs, outputsOf };
