import { featuresOf } from "../tables/study/study.mjs";
import { needGrouping, valuesIn } from "../tables/study/groups.mjs";
import { groupingsOf, rowsInPlay } from "./cells.mjs";
import { StenoError, notUnderstood, quote, some } from "../../start.mjs";
import { centred, dot, extent } from "../tables/math/moments.mjs";
import { findColumn, isMissing, pickValues, rowsWhere, textColumn } from "../tables/model/columns.mjs";
import { parseTerms, regressors, termName } from "./design.mjs";
import { orthogonalize, project } from "./math/least-squares.mjs";
import { CONSTANT_WITHIN, anova, fTest } from "./math/means.mjs";
import { CONSTANT, TOO_FEW, outcome } from "./math/outcome.mjs";
import { analysisPlan, testReport } from "./results.mjs";
import { rankedFeatures } from "./infinite.mjs";
import { kruskal } from "./math/ranks.mjs";

// src/features/statistics/factorial.ts
/** The terms of `.by:a,b`, which crosses its factors, or of `.by:a+b`. Undefined for a single column. */
function factorialTerms({ table, options }) {
	const by = options.value("by");
	if (by === void 0 || !/[,+*]/.test(by) || findColumn(table.columns, by)) return void 0;
	return parseTerms(table, by, { comma: "*" });
}
/** A column that says which group each row is in, whatever the groups' own labels look like. */
function asFactor({ rows }, { column, groups }) {
	const cells = new Array(rows).fill("");
	for (const [level, group] of groups.entries()) for (const row of group.rows) cells[row] = `level ${level}`;
	return textColumn(column.name, cells);
}
/** How many of the rows have each combination of these factors that occurs. */
function cellSizes(factors, rows) {
	const sizes = /* @__PURE__ */ new Map();
	for (const row of rows) {
		const cell = factors.map((factor) => factor.text(row)).join();
		sizes.set(cell, (sizes.get(cell) ?? 0) + 1);
	}
	return [...sizes.values()];
}
function modelOf(table, terms, rows) {
	const factors = [...new Set(terms.flat())];
	const levels = new Map(factors.map((factor) => [factor, cellSizes([factor], rows).length]));
	if ([...levels.values()].some((count) => count < 2)) return void 0;
	const design = regressors(table, terms, rows);
	const { vectors, kept } = orthogonalize(design.map(({ values }) => values));
	const meetings = terms.flatMap((term, at) => terms.slice(0, at).map((other) => factors.filter((factor) => term.includes(factor) || other.includes(factor))));
	const unbalanced = [...new Map(meetings.map((crossed) => [termName(crossed), crossed])).values()].map((crossed) => {
		const sizes = cellSizes(crossed, rows);
		const possible = crossed.reduce((product, factor) => product * (levels.get(factor) ?? 1), 1);
		return extent(sizes.length < possible ? [0, ...sizes] : sizes);
	}).findLast(([least, most]) => least < most);
	return {
		vectors,
		owners: kept.map(({ column }) => design[column]?.term ?? -1),
		unbalanced
	};
}
/** Sequential sums of squares: each term is tested after those before it. */
function testTerms({ vectors, owners }, response) {
	const residuals = centred(response);
	const total = dot(residuals, residuals);
	const coordinates = project(vectors, residuals);
	const [unexplained, residual] = [dot(residuals, residuals), response.length - vectors.length];
	return (term) => {
		const own = Float64Array.from(coordinates.filter((_, at) => owners[at] === term));
		const squares = dot(own, own);
		const test = () => {
			if (own.length === 0) return outcome({ note: "it follows from the terms before it" });
			if (residual < 1) return TOO_FEW;
			if (total === 0) return CONSTANT;
			if (unexplained <= total * 1e-26) return CONSTANT_WITHIN;
			return fTest(squares, own.length, unexplained, residual);
		};
		return {
			outcome: test(),
			more: {
				df_residual: residual,
				sum_sq: squares,
				sum_sq_residual: unexplained
			}
		};
	};
}
const UNTESTED = {
	outcome: outcome({ note: "a factor has fewer than two groups" }),
	more: {
		df_residual: NaN,
		sum_sq: NaN,
		sum_sq_residual: NaN
	}
};
function factorialAnova(study, typed) {
	const { table, options } = study;
	const columns = [...new Set(typed.flat())];
	if (columns.length < 2) throw notUnderstood("Invalid value", `.by:${options.value("by")}`, "Name each column once.");
	const groupings = groupingsOf(study, columns);
	for (const { name, values } of columns) if (values) options.note(`Each value of ${name} is a group, as with R's factor(). stat:lm fits it as a trend.`);
	const factors = groupings.map((grouping) => asFactor(table, grouping));
	const terms = typed.map((term) => term.map((column) => factors[columns.indexOf(column)]));
	const known = rowsWhere(table.rows, (row) => !factors.some((factor) => isMissing(factor, row)));
	const shared = modelOf(table, terms, known);
	if (shared?.vectors.length === known.length && terms.length > factors.length) {
		const additive = quote(columns.map(({ name }) => name).join("+"));
		throw new StenoError("Too few rows", "each combination of groups has one row, which leaves no error to test against.", `.by:${additive} tests another model, which assumes that there is no interaction.`);
	}
	const [inPlay = 0] = groupings.map(rowsInPlay);
	const features = featuresOf(study, ...columns);
	const unbalanced = /* @__PURE__ */ new Map();
	const tests = features.flatMap(({ name, values }) => {
		const rows = known.filter((row) => !Number.isNaN(values[row]));
		const model = rows.length < known.length ? modelOf(table, terms, rows) : shared;
		if (model?.unbalanced) unbalanced.set(name, model.unbalanced);
		const test = model && testTerms(model, pickValues(values, rows));
		return terms.map(termName).map((term, at) => ({
			feature: name,
			about: { term },
			family: term,
			n: rows.length,
			dropped: inPlay - rows.length,
			...test?.(at) ?? UNTESTED
		}));
	});
	if (unbalanced.size > 0) {
		const [least, most] = extent([...unbalanced.values()].flat());
		const which = unbalanced.size < features.length ? ` for ${some([...unbalanced.keys()])}` : "";
		options.note(`The design is unbalanced${which}, with ${least} to ${most} rows a cell. Each term is tested after those before it (type I, as R's anova does), so another order in .by: can give other p-values.`);
	}
	const method = factors.length === 2 ? "Two-way ANOVA" : `${factors.length}-way ANOVA`;
	return testReport(study, method, terms.map(termName).join(" + "), tests);
}

// src/features/statistics/many-groups.ts
function compareMany(study, method) {
	const terms = method === "anova" && factorialTerms(study);
	if (terms) return factorialAnova(study, terms);
	const grouping = needGrouping(study);
	const { column, groups } = grouping;
	const rows = rowsInPlay(grouping);
	const tests = (method === "anova" ? featuresOf : rankedFeatures)(study, column).map(({ name, values }) => {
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
