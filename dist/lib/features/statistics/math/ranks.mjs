import { concatenate, rank, sum, tiesIn } from "../../tables/math/moments.mjs";
import { Z_975, chiSquaredUpper, normalUpper } from "./distributions.mjs";
import { anova } from "./means.mjs";
import { CONSTANT, TOO_FEW, outcome } from "./outcome.mjs";

// src/features/statistics/math/ranks.ts
/** R's test is exact below this many values in a group, when none are tied. */
const EXACT_BELOW = 50;
const cumulatives = /* @__PURE__ */ new Map();
function cumulative(key, count) {
	let known = cumulatives.get(key);
	if (!known) {
		const ways = count();
		const total = sum(ways);
		let running = 0;
		known = ways.map((each) => {
			running += each;
			return running / total;
		});
		cumulatives.set(key, known);
	}
	return known;
}
/** The ways to reach each rank sum, counted by additions alone so that small tails keep their digits. */
function rankSumWays(m, n) {
	const ways = Array.from({ length: m + 1 }, () => new Float64Array(m * n + 1).fill(1, 0, 1));
	for (let others = 1; others <= n; others++) for (let own = 1; own <= m; own++) {
		const [row, fewer] = [ways[own], ways[own - 1]];
		for (let total = others; total <= own * others; total++) row[total] = (row[total] ?? 0) + (fewer[total - others] ?? 0);
	}
	return ways[m];
}
function signedRankWays(n) {
	const ways = new Float64Array(n * (n + 1) / 2 + 1).fill(1, 0, 1);
	for (let place = 1; place <= n; place++) for (let total = ways.length - 1; total >= place; total--) ways[total] = (ways[total] ?? 0) + (ways[total - place] ?? 0);
	return ways;
}
/** The chance of each value of the statistic or a smaller one, when no values are tied. */
const rankSumLower = (m, n) => cumulative(`${m} ${n}`, () => rankSumWays(m, n));
const signedRankLower = (n) => cumulative(`${n}`, () => signedRankWays(n));
/** Stands for infinity in a search, with room to be added to itself. */
const HUGE = Number.MAX_VALUE / 8;
/** The k-th smallest `a[i] + b[j]` of two sorted lists (with `half`, only where j \u2265 i), without listing the sums. */
function kthSum(a, b, k, half) {
	if (![
		a[0],
		a.at(-1),
		b[0],
		b.at(-1)
	].every(Number.isFinite)) {
		if (Number.isNaN((a[0] ?? 0) + (b.at(-1) ?? 0)) || Number.isNaN((a.at(-1) ?? 0) + (b[0] ?? 0))) return NaN;
		const finite = (value) => Math.max(-HUGE, Math.min(HUGE, value));
		const found = kthSum(a.map(finite), b.map(finite), k, half);
		return Math.abs(found) > HUGE / 2 ? found / 0 : found;
	}
	let low = (a[0] ?? 0) + (b[0] ?? 0);
	let high = (a.at(-1) ?? 0) + (b.at(-1) ?? 0);
	while (low < high) {
		const between = low + (high - low) / 2;
		const middle = between < high ? between : low;
		let [count, below, above] = [
			0,
			low,
			high
		];
		for (let i = 0, j = b.length; i < a.length; i++) {
			const value = a[i] ?? 0;
			while (j > 0 && value + (b[j - 1] ?? 0) > middle) j--;
			count += half ? Math.max(0, j - i) : j;
			if (j > 0) below = Math.max(below, value + (b[j - 1] ?? 0));
			if (j < b.length) above = Math.min(above, value + (b[j] ?? 0));
		}
		if (count >= k) high = below;
		else low = above;
	}
	return low;
}
/** The estimate is Hodges and Lehmann's, and the effect the rank-biserial correlation. */
function wilcoxon(statistic, { pairs, exact, sd, shiftedSd }, kth) {
	if (sd === 0) return CONSTANT;
	const tail = Math.min(statistic, pairs - statistic);
	const p = exact ? Math.min(1, 2 * (exact[tail] ?? 0)) : 2 * normalUpper(Math.max(0, pairs / 2 - tail - .5) / sd);
	const k = exact ? exact.findIndex((share) => share >= .025 - 1e-14) : Math.floor(pairs / 2 - .5 - Z_975 * shiftedSd) + 1;
	const edge = Math.max(1, k);
	const estimate = (kth(Math.ceil(pairs / 2)) + kth(Math.floor(pairs / 2) + 1)) / 2;
	const notes = [
		exact ? "exact" : "normal approximation",
		k < 1 && "too few values for a 95% interval",
		Number.isNaN(estimate) && "infinite values leave no estimate"
	];
	return outcome({
		statistic,
		p,
		estimate,
		low: kth(edge),
		high: kth(pairs + 1 - edge),
		effect: (2 * statistic - pairs) / pairs,
		note: notes.filter(Boolean).join("; ")
	});
}
function rankSum(x, y, mu = 0) {
	const [m, n] = [x.length, y.length];
	if (m < 1 || n < 1) return TOO_FEW;
	const { ranks, ties } = rank(concatenate([x.map((value) => value - mu), y]));
	const [sorted, negated] = [x.slice().sort(), y.map((value) => -value).sort()];
	const sd = (tied) => Math.sqrt(m * n / 12 * (m + n + 1 - tied / ((m + n) * (m + n - 1))));
	const exact = Math.max(m, n) < EXACT_BELOW && ties === 0 ? rankSumLower(m, n) : void 0;
	const model = {
		pairs: m * n,
		exact,
		sd: sd(ties),
		shiftedSd: sd(tiesIn(sorted) + tiesIn(negated))
	};
	return wilcoxon(sum(ranks.subarray(0, m)) - m * (m + 1) / 2, model, (k) => kthSum(sorted, negated, k, false));
}
function signedRank(values, mu = 0) {
	if (values.length < 1) return TOO_FEW;
	const gaps = values.map((value) => value - mu).filter(Boolean);
	const n = gaps.length;
	if (n === 0) return outcome({ note: "every difference is zero" });
	const { ranks, ties } = rank(gaps.map(Math.abs));
	const sorted = gaps.slice().sort();
	const sd = (tied) => Math.sqrt(n * (n + 1) * (2 * n + 1) / 24 - tied / 48);
	const exact = n < EXACT_BELOW && ties === 0 && n === values.length ? signedRankLower(n) : void 0;
	const model = {
		pairs: n * (n + 1) / 2,
		exact,
		sd: sd(ties),
		shiftedSd: sd(tiesIn(sorted))
	};
	return wilcoxon(sum(ranks.filter((_, at) => (gaps[at] ?? 0) > 0)), model, (k) => kthSum(sorted, sorted, k, true) / 2 + mu);
}
/** Kruskal-Wallis, of groups that are not empty. The effect is epsilon squared. */
function kruskal(groups) {
	if (groups.length < 2) return TOO_FEW;
	const { ranks, ties } = rank(concatenate(groups));
	const n = ranks.length;
	if (ties === n * n * n - n) return CONSTANT;
	let [between, at] = [0, 0];
	const ranked = [];
	for (const { length } of groups) {
		const own = ranks.subarray(at, at + length);
		ranked.push(own);
		const gap = sum(own) - length * (n + 1) / 2;
		between += gap * gap / length;
		at += length;
	}
	const statistic = 12 * between / (n * (n + 1)) / (1 - ties / (n * n * n - n));
	const df = groups.length - 1;
	const effect = statistic / (n - 1);
	const { low, high } = anova(ranked);
	return outcome({
		statistic,
		df,
		p: chiSquaredUpper(statistic, df),
		estimate: effect,
		low,
		high,
		effect
	});
}

export { kruskal, rankSum, signedRank };
