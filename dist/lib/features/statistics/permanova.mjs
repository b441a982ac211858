import { StenoError } from "../../start.mjs";
import { checkLimit } from "../tables/model/limits.mjs";
import { distancesOf, innerProducts } from "../tables/study/distances.mjs";
import { dot } from "../tables/math/moments.mjs";
import { eachOrder, seeded, shuffled } from "../tables/math/random.mjs";
import { groupsOf, needGrouping } from "../tables/study/groups.mjs";
import { isMissing, pickRows, rowsWhere } from "../tables/model/columns.mjs";
import { numberOption, seedOption } from "../tables/study/study.mjs";
import { parseTerms, regressors, termName } from "./design.mjs";
import { orthogonalize } from "./math/least-squares.mjs";
import { outcome } from "./math/outcome.mjs";
import { analysisPlan, testReport } from "./results.mjs";

// src/features/statistics/permanova.ts
const MAX_WORK = 2e11;
/** vegan's allowance for a permuted statistic that equals the observed one but for rounding. */
const TIE = Math.sqrt(Number.EPSILON);
/** The sum of squares along a unit vector, when the samples are taken in this order. */
function along(products, vector, order) {
	const moved = new Float64Array(vector.length);
	for (const [at, sample] of order.entries()) moved[sample] = vector[at] ?? 0;
	let total = 0;
	for (const [at, row] of products.entries()) {
		const own = moved[at] ?? 0;
		total += own * (2 * dot(row.subarray(0, at), moved) + (row[at] ?? 0) * own);
	}
	return total;
}
function analyse(study) {
	const { table, options } = study;
	const by = options.value("by");
	const terms = by === void 0 ? [[needGrouping(study).column]] : parseTerms(table, by);
	const predictors = [...new Set(terms.flat())];
	for (const { name, values } of predictors) if (values) options.note(`${name} is numeric, so it is tested as a trend. .text:${name} tests it as groups.`);
	const grouping = options.has("groups") ? groupsOf(study, predictors[0], options.value("groups")) : void 0;
	const chosen = grouping && new Set(grouping.groups.flatMap((group) => group.rows));
	const rows = rowsWhere(table.rows, (row) => (chosen?.has(row) ?? true) && !predictors.some((column) => isMissing(column, row)));
	const n = rows.length;
	const design = regressors(table, terms, rows);
	const { vectors, kept } = orthogonalize(design.map(({ values }) => values));
	const spans = terms.map((_, term) => vectors.filter((_, at) => design[kept[at]?.column ?? 0]?.term === term));
	const residual = n - vectors.length;
	if (residual < 1) throw new StenoError("Too few rows", `${n} samples cannot test ${vectors.length} coefficients.`, "Choose a column whose values repeat.");
	const wanted = numberOption(options, "permutations", {
		least: 1,
		most: 1e6,
		whole: true
	}) ?? 999;
	checkLimit(table.name, n * n * vectors.length * wanted / 2, MAX_WORK, "products to permute", "Lower .permutations:, which makes p coarser.");
	const [distances, metric] = distancesOf(study, predictors, pickRows(table, rows), [...rows]);
	const products = innerProducts(distances);
	const total = products.reduce((sum, row, at) => sum + (row[at] ?? 0), 0);
	if (!(total > 0)) throw new StenoError("Nothing to test", "every sample is the same.", "Check the columns with dx:");
	const partition = (order) => {
		const squares = spans.map((span) => span.reduce((sum, vector) => sum + along(products, vector, order), 0));
		const rest = squares.reduce((left, each) => left - each, total);
		const error = Math.abs(rest) < total * 1e-13 ? 0 : rest / residual;
		return squares.map((each, term) => ({
			squares: each,
			f: each / (spans[term]?.length ?? 0) / error
		}));
	};
	const observed = partition(Int32Array.from(rows, (_, at) => at));
	const asLarge = observed.map(() => 0);
	const tally = (order) => {
		for (const [term, { f }] of partition(order).entries()) if (f >= (observed[term]?.f ?? 0) - TIE) asLarge[term] = (asLarge[term] ?? 0) + 1;
	};
	const orders = rows.reduce((product, _, at) => product * (at + 1), 1);
	const permutations = Math.min(wanted, orders - 1);
	const seed = seedOption(options);
	if (permutations === orders - 1) eachOrder(n, tally);
	else {
		const random = seeded(seed);
		asLarge.fill(1);
		for (let turn = 0; turn < permutations; turn++) tally(shuffled(n, random));
	}
	const tests = observed.map(({ squares, f }, term) => {
		const df = spans[term]?.length ?? 0;
		const feature = termName(terms[term] ?? []);
		return {
			feature,
			family: feature,
			outcome: outcome(df === 0 ? { note: "it follows from the terms before it" } : {
				statistic: f,
				df,
				p: (asLarge[term] ?? 0) / (permutations + 1),
				effect: squares / total
			}),
			n,
			dropped: (chosen ? chosen.size + (grouping?.unlabelled ?? 0) : table.rows) - n,
			more: {
				r2: squares / total,
				sum_sq: squares,
				df_residual: residual,
				permutations,
				seed
			}
		};
	});
	return {
		...testReport(study, "PERMANOVA", `${metric} distances`, tests),
		shown: [
			"feature",
			"r2",
			"statistic",
			"df",
			"p",
			"n",
			"permutations"
		]
	};
}
const plan = (request) => analysisPlan(request, "permanova", analyse);

export { plan };
