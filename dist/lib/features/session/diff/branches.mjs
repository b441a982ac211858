import { isDone, lineage, nodeReport } from "../../../start.mjs";
import { branchReports } from "../branches/branch-report.mjs";
import { diffOutputs, outputsOf } from "./nodes.mjs";

// src/features/session/diff/branches.ts
async function diffBranches(context, timeline, names, detail) {
	const reports = branchReports(timeline);
	const [lineA = [], lineB = []] = names.map((name) => lineage(timeline, name));
	const [inA, inB] = [new Set(lineA), new Set(lineB)];
	const [ownA, ownB] = [lineA.filter((node) => !inB.has(node)), lineB.filter((node) => !inA.has(node))];
	const side = (name, own) => {
		const report = reports.find((each) => each.name === name);
		const gaps = report.nodes.filter(({ status }) => status === "unknown");
		const isFork = (id) => reports.some(({ parentNode }) => parentNode === id);
		return {
			...report,
			after: [...own.map((node) => nodeReport(timeline, node)), ...gaps.filter(({ id }) => !isFork(id))]
		};
	};
	const [a, b] = [side(names[0], ownA), side(names[1], ownB)];
	const shared = lineA.findLast((node) => inB.has(node) && isDone(node));
	const lost = [a, b].find(({ parentNode }) => parentNode && timeline.withId(parentNode).length === 0);
	const ancestor = lost?.parentNode ? {
		id: lost.parentNode,
		raw: "not in this history",
		branch: lost.parentBranch ?? ""
	} : shared && {
		id: shared.id,
		raw: shared.raw,
		branch: timeline.branchOf(shared)
	};
	const outputs = await diffOutputs(await outputsOf(context, timeline, ownA), await outputsOf(context, timeline, ownB), names, detail);
	return {
		kind: "branches",
		a,
		b,
		ancestor: ancestor ?? null,
		...outputs
	};
}

export { diffBranches };
