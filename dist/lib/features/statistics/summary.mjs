import { plural } from "../../start.mjs";
import { featuresOf } from "../tables/study/study.mjs";
import { findGrouping, valuesIn } from "../tables/study/groups.mjs";
import { mean, present, quantile, variance } from "../tables/math/moments.mjs";
import { cellsOf, groupingsOf, severalFactors } from "./cells.mjs";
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
const SHOWN = [
	"n",
	"missing",
	"mean",
	"sd",
	"min",
	"q1",
	"median",
	"q3",
	"max"
];
/** One factor's column is `group`. Several keep their own names, unless the summary has a column of that name. */
function headings(factors) {
	if (factors.length === 1) return ["group"];
	const taken = /* @__PURE__ */ new Set([
		"feature",
		"ci_low",
		"ci_high",
		...SHOWN
	]);
	return factors.map(({ name }) => {
		let free = name;
		while (taken.has(free)) free = `by_${free}`;
		taken.add(free);
		return free;
	});
}
function analyse(study) {
	const several = severalFactors(study);
	const groupings = several ? groupingsOf(study, several) : [findGrouping(study, { guessing: false }) ?? []].flat();
	const factors = groupings.map(({ column }) => column);
	const names = headings(factors);
	const cells = factors.length > 0 ? cellsOf(study, groupings) : void 0;
	const columns = featuresOf(study, ...factors);
	const rows = columns.flatMap(({ name, values }) => cells?.map(({ levels, rows: members }) => ({
		feature: name,
		...Object.fromEntries(names.map((heading, at) => [heading, levels[at] ?? ""])),
		...summarize(valuesIn(values, members), members.length)
	})) ?? [{
		feature: name,
		...summarize(present(values), values.length)
	}]);
	if (rows.some(({ n }) => Number(n) < 2)) study.options.note("Where n is below 2, sd and the interval are NA.");
	const by = cells ? ` by ${factors.map(({ name }) => name).join(" and ")}` : "";
	return {
		rows,
		summary: `Summary of ${plural(columns.length, "column")}${by}`,
		shown: [
			"feature",
			...names,
			...SHOWN
		]
	};
}
const plan = (request) => analysisPlan(request, "summary", analyse);

export { plan };
