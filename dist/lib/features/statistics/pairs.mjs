import { StenoError } from "../../start.mjs";
import { checkLimit } from "../tables/model/limits.mjs";
import { featuresOf } from "../tables/study/study.mjs";
import { needGrouping, valuesIn } from "../tables/study/groups.mjs";
import { cellsOf, groupingsOf, rowsInPlay, severalFactors } from "./cells.mjs";
import { rankedFeatures } from "./infinite.mjs";
import { CONSTANT, TOO_FEW, outcome } from "./math/outcome.mjs";
import { concatenate, rank, sum } from "../tables/math/moments.mjs";
import { lnPoisson, normalUpper } from "./math/distributions.mjs";
import { CONSTANT_WITHIN, splitSquares } from "./math/means.mjs";
import { exp, ln } from "../tables/model/result-columns.mjs";
import { MAX_TESTS, analysisPlan, testReport } from "./results.mjs";

// src/features/statistics/math/studentized-range.ts
/** 1 \u2212 (1 \u2212 chance)^times, without the subtraction that would lose a small chance. */
function atLeastOnce(chance, times) {
	let result = 0;
	for (let left = times, doubled = chance; left > 0; left >>= 1, doubled *= 2 - doubled) if (left & 1) result += doubled * (1 - result);
	return result;
}
/** The chance that some of `count` standard normal values lies more than `width` below the greatest. */
function rangeUpper(width, count) {
	const step = .1;
	let total = 0;
	for (let at = -90; at <= 90; at++) {
		const greatest = width / 2 + at * step;
		const below = normalUpper(-greatest);
		const density = exp((count - 1) * ln(below) - greatest * greatest / 2);
		if (density > 0) total += density * atLeastOnce(normalUpper(width - greatest) / below, count - 1);
	}
	return total * step * count / Math.sqrt(2 * Math.PI);
}
/** The range of `count` means, over a deviation that was estimated on `df` degrees of freedom. */
function studentizedRange(count, df) {
	const step = Math.min(1 / 32, .35 / Math.sqrt(df));
	const known = /* @__PURE__ */ new Map();
	const upper = (q) => {
		if (q < 1e-20) return 1;
		const term = (at) => {
			const width = exp(at * step);
			const tail = known.get(at) ?? rangeUpper(width, count);
			known.set(at, tail);
			return tail * exp(lnPoisson(df / 2, df / 2 * (width / q) * (width / q)));
		};
		const peak = Math.round(-ln(1 / (q * q) + 1 / (2 * df)) / 2 / step);
		let total = term(peak);
		for (const direction of [1, -1]) for (let at = peak + direction, last = 1; last > total * 1e-17; at += direction) {
			last = term(at);
			total += last;
		}
		return Math.min(1, total * df * step);
	};
	let [low, high] = [2, 200];
	while (high - low > 1e-14 * high) {
		const middle = (low + high) / 2;
		if (upper(middle) > .05) low = middle;
		else high = middle;
	}
	return {
		upper,
		critical: (low + high) / 2
	};
}

// src/features/statistics/math/pairwise.ts
const ranges = /* @__PURE__ */ new Map();
/** Tukey's test, with Kramer's allowance for unequal groups. The statistic is q, and the effect Cohen's d. */
function tukey(groups) {
	const count = groups.filter(({ length }) => length > 0).length;
	const df = groups.reduce((total, { length }) => total + length, -count);
	if (count < 2 || df < 1) return () => TOO_FEW;
	const { means, between, within } = splitSquares(groups);
	if (within === 0) return () => between === 0 ? CONSTANT : CONSTANT_WITHIN;
	const range = ranges.get(`${count} ${df}`) ?? studentizedRange(count, df);
	ranges.set(`${count} ${df}`, range);
	const sd = Math.sqrt(within / df);
	return (first, second) => {
		const estimate = (means[first] ?? 0) - (means[second] ?? 0);
		const error = sd * Math.sqrt((1 / (groups[first]?.length ?? 0) + 1 / (groups[second]?.length ?? 0)) / 2);
		const statistic = Math.abs(estimate) / error;
		const reach = range.critical * error;
		const p = range.upper(statistic);
		return outcome({
			statistic,
			df,
			p,
			estimate,
			low: estimate - reach,
			high: estimate + reach,
			effect: estimate / sd
		});
	};
}
/** Dunn's test, on the ranks of all groups together. The estimate is the difference of mean ranks. */
function dunn(groups) {
	const { ranks, ties } = rank(concatenate(groups));
	const n = ranks.length;
	if (ties === n * n * n - n) return () => CONSTANT;
	const variance = (n * (n + 1) - ties / (n - 1)) / 12;
	let end = 0;
	const means = groups.map(({ length }) => {
		end += length;
		return sum(ranks.subarray(end - length, end)) / length;
	});
	return (first, second) => {
		const estimate = (means[first] ?? 0) - (means[second] ?? 0);
		const statistic = estimate / Math.sqrt(variance * (1 / (groups[first]?.length ?? 0) + 1 / (groups[second]?.length ?? 0)));
		return outcome({
			statistic,
			p: 2 * normalUpper(Math.abs(statistic)),
			estimate
		});
	};
}
/** Holm's adjustment. Missing p-values stay missing and do not count as tests. */
function holm(p) {
	const order = [...p.keys()].filter((at) => !Number.isNaN(p[at])).sort((a, b) => (p[a] ?? 0) - (p[b] ?? 0));
	const adjusted = [...p];
	let most = 0;
	for (const [place, at] of order.entries()) {
		most = Math.max(most, (order.length - place) * (p[at] ?? 0));
		adjusted[at] = Math.min(1, most);
	}
	return adjusted;
}

// src/features/statistics/pairs.ts
/** Pairs are named and signed as by R's `TukeyHSD`: the later group less the earlier. */
function comparePairs(study, method) {
	const several = severalFactors(study);
	const groupings = several ? groupingsOf(study, several) : [needGrouping(study)];
	const factors = groupings.map(({ column }) => column);
	const by = factors.map(({ name }) => name).join(":");
	const groups = cellsOf(study, groupings.toReversed());
	const labels = groups.map(({ levels }) => levels.toReversed().join(":"));
	if (groups.length < 2) throw new StenoError("Too few groups", `${by} has 1 group: ${labels[0]}.`, "A comparison needs two.");
	const columns = (method === "tukey" ? featuresOf : rankedFeatures)(study, ...factors);
	const count = columns.length * groups.length * (groups.length - 1) / 2;
	checkLimit(study.table.name, count, MAX_TESTS, "pairs to test", "Choose fewer columns with .col:");
	const pairs = labels.flatMap((_, second) => [...labels.keys()].slice(second + 1).map((first) => ({
		first,
		second
	})));
	const [rows = 0] = groupings.map(rowsInPlay);
	const tests = columns.flatMap(({ name, values }) => {
		const samples = groups.map((group) => valuesIn(values, group.rows));
		const sizes = samples.map(({ length }) => length);
		const n = sizes.reduce((total, size) => total + size);
		const test = (method === "tukey" ? tukey : dunn)(samples);
		const own = pairs.map(({ first, second }) => {
			const [group1 = "", group2 = "", n1 = 0, n2 = 0] = [
				labels[first],
				labels[second],
				sizes[first],
				sizes[second]
			];
			const pair = `${group1}-${group2}`;
			return {
				feature: name,
				about: { pair },
				...method === "tukey" && { family: pair },
				outcome: n1 > 0 && n2 > 0 ? test(first, second) : TOO_FEW,
				n,
				dropped: rows - n,
				more: {
					group1,
					group2,
					n1,
					n2
				}
			};
		});
		if (method === "tukey") return own;
		const adjusted = holm(own.map(({ outcome }) => outcome.p));
		return own.map((each, at) => ({
			...each,
			more: {
				p_holm: adjusted[at] ?? NaN,
				...each.more
			}
		}));
	});
	if (method === "tukey" && columns.length > 1) study.options.note("p allows for all pairs of one column, as R's p adj does. padj also allows for the other columns.");
	return testReport(study, method === "tukey" ? "Tukey's test" : "Dunn's test", `${groups.length} groups of ${by}`, tests);
}
function plan(request) {
	const method = request.command.target === "tukey" ? "tukey" : "dunn";
	return analysisPlan(request, method, (study) => comparePairs(study, method));
}

export { plan };
