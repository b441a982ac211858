import { inline, notUnderstood, plural, printCommand, some } from "../../start.mjs";
import { centred, concatenate, dot, present } from "../tables/math/moments.mjs";
import { columnOf, loadStudy, optionsOf, refuseUnused } from "../tables/study/study.mjs";
import { findGrouping, groupCandidates, needGrouping, valuesIn } from "../tables/study/groups.mjs";
import { needColumns, needNumbers } from "../tables/model/columns.mjs";
import { resolveInputs } from "../tables/study/behind.mjs";
import { chiSquared, compareCounts, crossings } from "./categories.mjs";
import { correlateColumns } from "./cor.mjs";
import { hasInfinity, rankedFeatures } from "./infinite.mjs";
import { compareMany } from "./many-groups.mjs";
import { analysisPlan } from "./results.mjs";
import { compareTwo } from "./two-groups.mjs";

// src/features/statistics/choose.ts
const GUIDE = `Name the data, and steno proposes one: stat:test @data.csv .by:group ?
  two groups            stat:ttest, or stat:wilcoxon when values are skewed
  more groups           stat:anova then stat:tukey, or stat:kruskal then stat:dunn
  two measurements      stat:cor or stat:lm
  two categories        stat:chisq, or stat:fisher when counts are small
  whole communities     stat:permanova`;
/** Whether values have a long tail about their own group's mean, or are mostly zeros. */
function isSkewed(groups) {
	const values = concatenate(groups);
	const gaps = concatenate(groups.map(centred));
	const spread = dot(gaps, gaps) / gaps.length;
	const skewness = dot(gaps.map((gap) => gap * gap), gaps) / gaps.length / (spread * Math.sqrt(spread));
	return Math.abs(skewness) > 1 || values.filter(Boolean).length * 2 < values.length;
}
const INFINITE = "only a test of ranks can use the infinite values";
const shape = (skewed, all) => all === 1 ? `the values are ${skewed ? "skewed or mostly zero" : "not strongly skewed"}` : `${skewed} of ${all} columns are skewed or mostly zero`;
function forCategories(study) {
	refuseUnused(study.options, ["paired", "pair"], "is for measurements, and these are categories");
	const small = crossings(study).some(({ counts }) => chiSquared(counts).note !== "");
	const form = small ? "fisher" : "chisq";
	return {
		form,
		why: `both columns are categories, and ${small ? "an expected count is below 5" : "every expected count is 5 or more"}`,
		more: [],
		analyse: (again) => compareCounts(again, form)
	};
}
function forMeasurements(study, columns) {
	refuseUnused(study.options, [
		"by",
		"groups",
		"paired",
		"pair"
	], "does nothing for a correlation");
	const skewed = columns.filter((values) => isSkewed([present(values)])).length;
	const infinite = columns.some(hasInfinity);
	const method = infinite || skewed * 2 >= columns.length ? "spearman" : "pearson";
	return {
		form: "cor",
		why: `there are measurements and no groups, and ${infinite ? INFINITE : shape(skewed, columns.length)}`,
		more: [{
			sigil: ".",
			name: "method",
			value: method
		}],
		analyse: (again) => correlateColumns(again, method)
	};
}
function forGroups(study) {
	const { options, files } = study;
	const paired = options.has("paired") || options.has("pair");
	const { column, groups } = needGrouping(study, paired);
	const columns = rankedFeatures(study, column, columnOf(study, "pair"));
	const skewed = columns.filter(({ values }) => isSkewed(groups.map(({ rows }) => valuesIn(values, rows)))).length;
	const tiny = groups.some(({ rows }) => rows.length < (paired ? 6 : 4));
	const infinite = columns.some(({ values }) => hasInfinity(values));
	const ranks = infinite || skewed * 2 >= columns.length && !tiny;
	const sizes = some(groups.map(({ label, rows }) => `${label} n=${rows.length}`));
	const caveat = tiny && skewed * 2 >= columns.length ? ", but a rank test has no power in groups this small" : "";
	const why = `${column.name} has ${plural(groups.length, paired ? "paired group" : "group")} (${sizes}), and ${infinite ? INFINITE : shape(skewed, columns.length) + caveat}`;
	const more = options.has("by") || column.name === files ? [] : [{
		sigil: ".",
		name: "by",
		value: column.name
	}];
	if (groups.length > 2) {
		const form = ranks ? "kruskal" : "anova";
		return {
			form,
			why,
			more,
			analyse: (again) => compareMany(again, form)
		};
	}
	const form = ranks ? "wilcoxon" : "ttest";
	return {
		form,
		why,
		more,
		analyse: (again) => compareTwo(again, form)
	};
}
function propose(study) {
	const { table, options } = study;
	const [x, y] = [columnOf(study, "x"), columnOf(study, "y")];
	if (x?.values && y?.values) {
		const pair = [x, y].map((column) => needNumbers(table, column, { infinite: true }).values);
		if (!options.has("paired")) return forMeasurements(study, pair);
		const skewed = isSkewed([present(pair[0].map((value, at) => value - (pair[1]?.[at] ?? 0)))]);
		const infinite = pair.some(hasInfinity);
		const form = infinite || skewed ? "wilcoxon" : "ttest";
		return {
			form,
			why: `the columns are paired, and ${infinite ? INFINITE : `their differences are ${skewed ? "" : "not strongly "}skewed`}`,
			more: [],
			analyse: (again) => compareTwo(again, form)
		};
	}
	if (x && y && !x.values && !y.values) return forCategories(study);
	if (x ?? y) throw notUnderstood("Unclear test", ".x: and .y: name two measurements or two categories.", "For a measurement in groups: .col:COLUMN .by:GROUPS");
	const list = options.value("col");
	if ((list === void 0 ? table.columns.filter(({ name }) => name !== table.id) : needColumns(table, list)).every(({ values }) => !values)) return forCategories(study);
	if (groupCandidates(study).length > 0 || findGrouping(study, { guessing: false })) return forGroups(study);
	return forMeasurements(study, rankedFeatures(study).map(({ values }) => values));
}
function plan(request) {
	if (request.sources.length === 0) throw notUnderstood("Which test", "that depends on the data.", GUIDE);
	const inputs = resolveInputs(request);
	const { form, why, more, analyse } = propose(loadStudy(request, inputs));
	const modifiers = [...inputs.options.modifiers, ...more];
	const { sources } = inputs;
	const refs = sources.map(({ path }) => `@${path}`);
	const command = inline(printCommand({
		verb: "stat",
		target: form,
		refs,
		modifiers,
		words: [],
		precision: []
	}));
	if (!request.command.precision.includes("?")) request.note(`Chose ${command}, because ${why}.`);
	const chosen = {
		...inputs,
		options: optionsOf(modifiers, inputs.options.note),
		plan: {
			inputs: sources,
			resolved: {
				sources,
				target: form,
				modifiers
			}
		}
	};
	return {
		...analysisPlan(request, form, analyse, chosen),
		describe: command,
		question: `Proposed: ${command}\nBecause ${why}.\nRun it?`
	};
}

export { plan };
