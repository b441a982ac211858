import { branchNames, idNumber, nodeReport } from "../../../start.mjs";

// src/features/session/branches/branch-report.ts
function branchReports(timeline) {
	const { branches, currentBranch } = timeline.history.graph;
	return branchNames(timeline).map((name) => {
		const { status = "active", parentNode = null, parentBranch = null, nodes: listed = [] } = timeline.branch(name) ?? {};
		const forks = branches.flatMap((other) => other.parentBranch === name && other.parentNode || []);
		const gaps = [.../* @__PURE__ */ new Set([...listed, ...forks])].filter((id) => timeline.withId(id).length === 0);
		const nodes = [...timeline.on(name).map((node) => nodeReport(timeline, node)), ...gaps.map((id) => gap(id, name))];
		nodes.sort((a, b) => idNumber(a.id) - idNumber(b.id));
		return {
			name,
			status,
			current: name === currentBranch,
			parentNode,
			parentBranch,
			nodes
		};
	});
}
function gap(id, branch) {
	return {
		id,
		timestamp: null,
		raw: "(not in this history)",
		status: "unknown",
		branch,
		inputs: [],
		outputs: [],
		summary: ""
	};
}

export { branchReports };
