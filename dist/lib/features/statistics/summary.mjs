import { plural } from "../../start.mjs";
import { featuresOf } from "../tables/study/study.mjs";
import { findGrouping, valuesIn } from "../tables/study/groups.mjs";
import { mean, present, quantile, variance } from "../tables/model/columns.mjs";
import { tCritical } from "./math/distributions.mjs";
import { analysisPlan } from "./results.mjs";

// src/features/statistics/summary.ts
function summarize(values, rows) {
	const n = values.length;
	const centre = mean(values);
	const sd = Math.sqrt(variance(values, centre));
	const reach = n < 2 ? NaN : tCritical(n - 1) * sd / Math.sqrt(n);
	const sorted = values.slice().sort();
	const at = (share) => quantile(sorted, share);
	const spread = {
		min: at(0),
		q1: at(.25),
		median: at(.5),
		q3: at(.75),
		max: at(1)
	};
	return {
		n,
		missing: rows - n,
		mean: centre,
		sd,
		ci_low: centre - reach,
		ci_high: centre + reach,
		...spread
	};
}
function analyse(study) {
	const grouping = findGrouping(study, { guessing: false });
	const columns = featuresOf(study, grouping?.column);
	const rows = columns.flatMap(({ name, values }) => grouping ? grouping.groups.map((group) => ({
		feature: name,
		group: group.label,
		...summarize(valuesIn(values, group.rows), group.rows.length)
	})) : [{
		feature: name,
		...summarize(present(values), values.length)
	}]);
	if (rows.some(({ n }) => Number(n) < 2)) study.options.note("Where n is below 2, sd and the interval are NA.");
	return {
		rows,
		summary: `Summary of ${plural(columns.length, "column")}${grouping ? ` by ${grouping.column.name}` : ""}`,
		shown: [
			"feature",
			"group",
			"n",
			"missing",
			"mean",
			"sd",
			"min",
			"q1",
			"median",
			"q3",
			"max"
		]
	};
}
const plan = (request) => analysisPlan(request, "summary", analyse);

export { plan };
