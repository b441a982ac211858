import { featuresOf } from "../tables/study/study.mjs";
import { needGrouping, valuesIn } from "../tables/study/groups.mjs";
import { anova } from "./math/means.mjs";
import { kruskal } from "./math/ranks.mjs";
import { analysisPlan, testReport } from "./results.mjs";

// src/features/statistics/many-groups.ts
function compareMany(study, method) {
	const { column, groups, unlabelled } = needGrouping(study);
	const rows = groups.reduce((count, group) => count + group.rows.length, unlabelled);
	const tests = featuresOf(study, column).map(({ name, values }) => {
		const samples = groups.map((group) => valuesIn(values, group.rows)).filter(({ length }) => length > 0);
		const n = samples.reduce((count, { length }) => count + length, 0);
		const more = {
			...method === "anova" && { df_residual: n - samples.length },
			groups: samples.length
		};
		return {
			feature: name,
			outcome: (method === "anova" ? anova : kruskal)(samples),
			n,
			dropped: rows - n,
			more
		};
	});
	return testReport(study, method === "anova" ? "One-way ANOVA" : "Kruskal-Wallis test", `${groups.length} groups of ${column.name}`, tests);
}
function plan(request) {
	const method = request.command.target === "anova" ? "anova" : "kruskal";
	return analysisPlan(request, method, (study) => compareMany(study, method));
}

export { compareMany, plan };
