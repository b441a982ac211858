import { StenoError, didYouMean, notUnderstood, quote, some } from "../../start.mjs";
import { brief } from "../tables/model/number.mjs";
import { centred, dot, mean } from "../tables/math/moments.mjs";
import { DAY } from "../tables/files/read.mjs";
import { datesOf, featuresOf, listOf, refuseUnused } from "../tables/study/study.mjs";
import { findColumn, isMissing, needNumbers, numberColumn, pickValues, rowsByLabel, rowsWhere } from "../tables/model/columns.mjs";
import { parseTerms, parseVariable, regressors, termName } from "./design.mjs";
import { fUpper } from "./math/distributions.mjs";
import { orthogonalize, project, solve, unitVariances } from "./math/least-squares.mjs";
import { tTest } from "./math/means.mjs";
import { CONSTANT, TOO_FEW, outcome } from "./math/outcome.mjs";
import { analysisPlan, testReport } from "./results.mjs";

// src/features/statistics/baseline.ts
/** Reads `.baseline:west` or `.baseline:clinic=west,arm=treated`: the level that a factor's others are compared with. */
function baselinesOf({ table, options }, predictors) {
	const baselines = /* @__PURE__ */ new Map();
	if (!options.has("baseline")) return baselines;
	const factors = predictors.filter(({ values }) => !values).map((column) => ({
		column,
		levels: [...rowsByLabel(column, table.rows).keys()]
	}));
	const holders = (level) => factors.filter(({ levels }) => levels.includes(level));
	const items = options.values("baseline").map((typed) => typed.normalize("NFC")).flatMap((typed) => holders(typed.replace(/^[^=]*=/, "")).length > 0 ? typed : listOf(typed));
	for (const item of items) {
		const [, name, rest] = holders(item).length > 0 ? [] : /^([^=]+)=(.*)$/.exec(item) ?? [];
		const level = rest?.trim() ?? item;
		const named = name === void 0 ? void 0 : findColumn(predictors, name.trim());
		const fitting = factors.filter(({ column }) => name === void 0 || column === named);
		const [factor, other] = fitting.filter(({ levels }) => levels.includes(level));
		const trend = named ?? predictors.find(({ values }) => values?.includes(Number(level)));
		if (!factor && trend?.values) throw new StenoError("Not a factor", `${trend.name} is numeric, so it is fitted as a trend, which has no baseline.`, `.text:${quote(trend.name)} fits another model, in which each of its values is a group.`);
		if (!factor) {
			const known = factors.map(({ column, levels }) => `${column.name} (${some(levels, 8)})`);
			const close = didYouMean(level, fitting.flatMap(({ levels }) => levels));
			throw new StenoError("Group not found", `no factor of the model has ${item}.`, known.length > 0 ? `${close}Factors: ${some(known)}` : "Every predictor is numeric. Remove .baseline:");
		}
		if (other) throw notUnderstood("Unclear baseline", `${level} is in both ${factor.column.name} and ${other.column.name}.`, `Name the column: .baseline:${quote(`${factor.column.name}=${level}`)}`);
		if (baselines.has(factor.column)) throw notUnderstood("Invalid value", `.baseline: names two levels of ${factor.column.name}.`, "Keep one.");
		baselines.set(factor.column, level);
	}
	return baselines;
}

// src/features/statistics/lm.ts
function modelOf(columns, rows) {
	const basis = orthogonalize(columns.map(({ values }) => values));
	return {
		rows,
		columns,
		basis,
		variances: unitVariances(basis)
	};
}
function fit({ rows, columns, basis, variances }, { name, values }) {
	const response = pickValues(values, rows);
	const residuals = centred(response);
	const total = dot(residuals, residuals);
	const estimates = solve(basis, project(basis.vectors, residuals));
	const rank = basis.kept.length;
	const df = rows.length - rank;
	const unexplained = dot(residuals, residuals);
	const perfect = unexplained <= total * 1e-26;
	const f = perfect || df < 1 || rank < 2 ? NaN : (total - unexplained) / (rank - 1) / (unexplained / df);
	const more = {
		r2: 1 - unexplained / total,
		adj_r2: df < 1 ? NaN : 1 - unexplained / total * (rows.length - 1) / df,
		model_f: f,
		model_p: Number.isNaN(f) ? f : fUpper(Math.max(0, f), rank - 1, df)
	};
	return columns.map((column, index) => {
		const at = basis.kept.findIndex((kept) => kept.column === index);
		const estimate = (estimates[at] ?? NaN) + (index === 0 ? mean(response) : 0);
		const se = df < 1 ? NaN : perfect ? 0 : Math.sqrt((variances[at] ?? NaN) * unexplained / df);
		const test = () => {
			if (at < 0) return outcome({ note: "it follows from the other predictors" });
			if (df < 1) return TOO_FEW;
			if (total === 0) return CONSTANT;
			if (perfect) return outcome({
				estimate,
				df,
				statistic: estimate / 0,
				p: 0,
				low: estimate,
				high: estimate,
				note: "the fit is perfect"
			});
			const statistic = estimate / se;
			const effect = index === 0 ? NaN : statistic / Math.sqrt(statistic * statistic + df);
			return {
				...tTest(estimate, se, df),
				effect
			};
		};
		const isNoise = perfect && total > 0 && Math.abs(estimate) * Math.sqrt(dot(column.values, column.values)) < 1e-12 * Math.sqrt(dot(response, response));
		return {
			feature: name,
			about: { term: column.name },
			family: column.name,
			outcome: isNoise ? outcome({
				estimate: 0,
				df,
				note: "the fit is perfect without it"
			}) : test(),
			n: rows.length,
			dropped: values.length - rows.length,
			more: {
				se,
				...more
			}
		};
	});
}
/** As in R, a date is a number of days since 1970. `.text:` keeps it a factor. */
function withDays({ table, options }, terms) {
	const days = /* @__PURE__ */ new Map();
	for (const source of new Set(terms.flat())) {
		const times = source.textBy ? void 0 : datesOf(table, source, options.note);
		if (!times) continue;
		days.set(source, {
			...numberColumn(source.name, times.map((time) => time / DAY)),
			source
		});
		options.note(`${source.name} holds dates, and is fitted as days since 1970. .text:${quote(source.name)} fits another model, in which each date is a group.`);
	}
	return terms.map((term) => term.map((variable) => days.get(variable) ?? variable));
}
function regress(study) {
	const { table, options } = study;
	const formula = options.value("formula");
	if (formula !== void 0) refuseUnused(options, ["x", "y"], "does not go with .formula:");
	const [left, right, extra] = formula?.split("~") ?? [options.value("y"), options.value("x")];
	if (!right?.trim() || extra !== void 0) throw notUnderstood("Missing flag", "stat:lm needs a model.", "Try: .y:weight .x:age,sex or .formula:\"weight ~ age * sex\"");
	const terms = withDays(study, parseTerms(table, right.trim(), { functions: true }));
	const predictors = [...new Set(terms.flat())];
	for (const column of predictors) if (column.values) needNumbers(table, column);
	const named = left?.trim();
	if (named) refuseUnused(options, ["col"], "does not go with a named response");
	const responses = named ? [needNumbers(table, parseVariable(table, named))] : featuresOf(study, ...predictors.map((each) => each.source ?? each));
	const baselines = baselinesOf(study, predictors);
	const modelFor = (rows) => modelOf(regressors(table, terms, rows, baselines), rows);
	const known = rowsWhere(table.rows, (row) => !predictors.some((column) => isMissing(column, row)));
	let shared;
	const tests = responses.flatMap((response) => {
		const rows = known.filter((row) => !Number.isNaN(response.values[row]));
		if (rows.length < known.length) return fit(modelFor(rows), response);
		shared ??= modelFor(known);
		return fit(shared, response);
	});
	if (tests.some((test) => test.outcome.note === "the fit is perfect")) options.note("The fit is perfect, so its p-values mean little.");
	const one = responses.length === 1;
	const subject = `${one ? responses[0]?.name : "each feature"} ~ ${terms.map(termName).join(" + ")}`;
	const report = testReport(study, "Linear regression", one ? `${subject} (R\u00B2=${brief(Number(tests[0]?.more?.r2), 3)})` : subject, tests);
	const shown = [
		"term",
		"estimate",
		"se",
		"ci_low",
		"ci_high",
		"statistic",
		"df",
		"p"
	];
	return {
		...report,
		shown: one ? [...shown, "n"] : [
			"feature",
			...shown,
			"padj",
			"n"
		]
	};
}
const plan = (request) => analysisPlan(request, "lm", regress);

export { plan };
