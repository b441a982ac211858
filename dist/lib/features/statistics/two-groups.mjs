import { StenoError, notUnderstood, plural } from "../../start.mjs";
import { columnOf, featuresOf, numberOption, refuseUnused, unknownMethod } from "../tables/study/study.mjs";
import { extent, mean, present } from "../tables/math/moments.mjs";
import { idColumn, isWhole, labelAt, needNumbers, pickValues, rowTotals } from "../tables/model/columns.mjs";
import { ln } from "../tables/model/result-columns.mjs";
import { needGrouping, valuesIn } from "../tables/study/groups.mjs";
import { rankedFeatures } from "./infinite.mjs";
import { oneSampleT, twoSampleT } from "./math/means.mjs";
import { rankSum, signedRank } from "./math/ranks.mjs";
import { analysisPlan, testReport } from "./results.mjs";

// src/features/statistics/two-groups.ts
const METHODS = ["ttest", "wilcoxon"];
const isPaired = (options) => options.has("paired") || options.has("pair");
function byKey(key, { rows }) {
	const labelled = rows.flatMap((row) => {
		const label = labelAt(key, row);
		return label === void 0 ? [] : [[label, row]];
	});
	const places = new Map(labelled);
	return places.size === labelled.length ? places : void 0;
}
/** The rows of each pair: by `.pair:`, by an id that both groups share, or else by order. */
function pairUp(study, a, b) {
	const named = columnOf(study, "pair");
	const key = named ?? idColumn(study.table);
	const [ours, theirs] = key ? [byKey(key, a), byKey(key, b)] : [];
	const shared = ours && theirs ? [...ours.keys()].filter((label) => theirs.has(label)) : [];
	if (shared.length > 0) {
		const alone = a.rows.length + b.rows.length - 2 * shared.length;
		study.options.note(`Paired by ${key?.name}${alone > 0 ? `, leaving ${plural(alone, "row")} with no partner` : ""}.`);
		return [shared.map((label) => ours?.get(label) ?? -1), shared.map((label) => theirs?.get(label) ?? -1)];
	}
	if (named || a.rows.length !== b.rows.length) {
		const why = named ? `${named.name} does not name one row in each group.` : `${a.label} has ${a.rows.length} rows, and ${b.label} has ${b.rows.length}.`;
		throw new StenoError("No pairs", why, "Name the column that each pair shares with .pair:COLUMN");
	}
	study.options.note("Paired by row order, as the groups share no ids. .pair:COLUMN pairs by a column.");
	return [a.rows, b.rows];
}
function noteDepths({ table, options }, columns) {
	if (columns.length < 5 || !columns.every((column) => isWhole(column) && !column.values.some((value) => value < 0))) return;
	const [least, most] = extent(rowTotals(columns, table.rows));
	if (most > least * 1.1) options.note(`These look like raw counts, with totals from ${least} to ${most} a sample. They are tested as they stand. ch: +normalize:tss or +rarefy evens the totals out, which changes the results.`);
}
function designOf(study, method, folds) {
	const infinite = method === "wilcoxon";
	const { table, options } = study;
	const [x, y] = [columnOf(study, "x"), columnOf(study, "y")];
	if (x && y) {
		refuseUnused(options, [
			"by",
			"groups",
			"col",
			"pair"
		], "does not go with .x: and .y:");
		const contrast = {
			feature: `${x.name} vs ${y.name}`,
			x: needNumbers(table, x, { infinite }).values,
			y: needNumbers(table, y, { infinite }).values
		};
		return {
			labels: [x.name, y.name],
			contrasts: [contrast],
			leftOut: 0
		};
	}
	if (x ?? y) throw notUnderstood("Missing flag", ".x: and .y: name two columns to compare.", "For one column in two groups: .col:COLUMN .by:GROUPS");
	const { column, groups, unlabelled } = needGrouping(study, true);
	const [a, b] = groups;
	const [first, second] = isPaired(options) ? pairUp(study, a, b) : [a.rows, b.rows];
	const columns = (infinite ? rankedFeatures : featuresOf)(study, column, columnOf(study, "pair"));
	if (folds) noteDepths(study, columns);
	return {
		labels: [a.label, b.label],
		contrasts: columns.map(({ name, values }) => ({
			feature: name,
			x: pickValues(values, first),
			y: pickValues(values, second)
		})),
		leftOut: unlabelled + a.rows.length + b.rows.length - first.length - second.length
	};
}
function oneSample(study, method, mu) {
	refuseUnused(study.options, ["pooled"], "is for two groups");
	const tests = (method === "ttest" ? featuresOf : rankedFeatures)(study).map(({ name, values }) => {
		const x = present(values);
		return {
			feature: name,
			outcome: (method === "ttest" ? oneSampleT : signedRank)(x, mu),
			n: x.length,
			dropped: values.length - x.length
		};
	});
	return testReport(study, method === "ttest" ? "One-sample t-test" : "Wilcoxon signed-rank test", `against ${mu}`, tests);
}
/** Estimates are of the first group less the second, as in R. `folds` adds the fold change of their means. */
function compareTwo(study, method, folds = false) {
	const { options } = study;
	const mu = numberOption(options, "mu");
	const hasTwo = [
		"by",
		"groups",
		"paired",
		"pair",
		"x",
		"y"
	].some(options.has);
	if (mu !== void 0 && !hasTwo) return oneSample(study, method, mu);
	const [paired, pooled] = [isPaired(options), options.has("pooled")];
	if (paired || method !== "ttest") refuseUnused(options, ["pooled"], "is for the t-test of unpaired groups");
	const { labels, contrasts, leftOut } = designOf(study, method, folds);
	const logged = contrasts.some(({ x, y }) => folds && (extent(x)[0] < 0 || extent(y)[0] < 0));
	const tests = contrasts.map((contrast) => {
		const whole = paired ? [...contrast.x.keys()].filter((at) => !Number.isNaN((contrast.x[at] ?? 0) - (contrast.y[at] ?? 0))) : void 0;
		if (paired && contrast.x.some((value, at) => Math.abs(value) === 1 / 0 && value === contrast.y[at])) options.note(`${contrast.feature}: a pair that is infinite on both sides has no difference, and counts as missing.`);
		const keep = (values) => whole ? valuesIn(values, whole) : present(values);
		const [x, y] = [keep(contrast.x), keep(contrast.y)];
		const unpaired = () => method === "ttest" ? twoSampleT(x, y, pooled, mu) : rankSum(x, y, mu);
		const outcome = paired ? (method === "ttest" ? oneSampleT : signedRank)(x.map((value, at) => value - (y[at] ?? 0)), mu) : unpaired();
		const [mean1, mean2] = [mean(x), mean(y)];
		const fold = folds && { log2fc: logged ? NaN : ln(mean1 / mean2) / Math.LN2 };
		return {
			feature: contrast.feature,
			outcome,
			n: paired ? x.length : x.length + y.length,
			dropped: leftOut + contrast.x.length + contrast.y.length - x.length - y.length,
			more: {
				...fold,
				group1: labels[0],
				group2: labels[1],
				n1: x.length,
				n2: y.length,
				mean1,
				mean2
			}
		};
	});
	if (logged) options.note("The table has negative values, so log2fc is NA. On a log scale, estimate is the log fold change.");
	const report = testReport(study, {
		ttest: paired ? "Paired t-test" : pooled ? "Student's t-test" : "Welch's t-test",
		wilcoxon: paired ? "Wilcoxon signed-rank test" : "Wilcoxon rank-sum test"
	}[method], `${labels.join(" vs ")}${mu === void 0 ? "" : `, against a difference of ${mu}`}`, tests);
	return folds ? {
		...report,
		shown: report.shown.toSpliced(1, 0, "log2fc")
	} : report;
}
function plan(request) {
	const form = request.command.target ?? "";
	const typed = request.value("method") ?? (form === "diff" ? "ttest" : form);
	const method = METHODS.find((name) => name === ({
		welch: "ttest",
		wilcox: "wilcoxon"
	}[typed] ?? typed));
	if (!method) throw unknownMethod(typed, METHODS, request);
	return analysisPlan(request, form, (study) => compareTwo(study, method, form === "diff"));
}

export { compareTwo, plan };
