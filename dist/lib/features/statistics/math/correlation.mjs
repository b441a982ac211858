import { centred, dot, rank } from "../../tables/math/moments.mjs";
import { eachOrder } from "../../tables/math/random.mjs";
import { exp, ln } from "../../tables/model/result-columns.mjs";
import { Z_975, normalUpper, tTwoSided } from "./distributions.mjs";
import { CONSTANT, TOO_FEW, outcome } from "./outcome.mjs";

// src/features/statistics/math/correlation.ts
function correlate(x, y) {
	const [a, b] = [centred(x), centred(y)];
	const r = dot(a, b) / (Math.sqrt(dot(a, a)) * Math.sqrt(dot(b, b)));
	return 1 - Math.abs(r) < 2 * Number.EPSILON ? Math.sign(r) : r;
}
/** The 95% interval by Fisher's transformation, whose standard error is given. */
function interval(r, error) {
	if (!Number.isFinite(error)) return {};
	const z = ln((1 + r) / (1 - r)) / 2;
	const tanh = (value) => 1 - 2 / (exp(2 * value) + 1);
	return {
		low: tanh(z - Z_975 * error),
		high: tanh(z + Z_975 * error)
	};
}
const tOf = (r, df) => Math.sqrt(df) * r / Math.sqrt(1 - r * r);
function pearson(x, y) {
	const df = x.length - 2;
	if (df < 1) return TOO_FEW;
	const r = correlate(x, y);
	if (Number.isNaN(r)) return CONSTANT;
	const statistic = tOf(r, df);
	return outcome({
		statistic,
		df,
		p: tTwoSided(statistic, df),
		estimate: r,
		effect: r,
		...interval(r, 1 / Math.sqrt(df - 1))
	});
}
const tallies = /* @__PURE__ */ new Map();
/** The chance that n ranks in random order have a sum of squared differences of at least `s`. */
function exactTail(s, n) {
	let tally = tallies.get(n);
	if (!tally) {
		const counts = new Float64Array((n * n * n - n) / 3 + 1);
		eachOrder(n, (order) => {
			let squares = 0;
			for (let at = 0; at < n; at++) squares += ((order[at] ?? 0) - at) * ((order[at] ?? 0) - at);
			counts[squares] = (counts[squares] ?? 0) + 1;
		});
		tally = counts;
		tallies.set(n, tally);
	}
	const add = (a, b) => a + b;
	return tally.subarray(s).reduce(add, 0) / tally.reduce(add, 0);
}
/** The same chance by the Edgeworth series of Best and Roberts (1975, algorithm AS 89), as R has it. */
function edgeworthTail(s, n) {
	const b = 1 / n;
	const x = (6 * (s - 1) * b / (n * n - 1) - 1) * Math.sqrt(n - 1);
	const y = x * x;
	const third = .0879 + .0151 * b - y * (.0072 - .0831 * b + y * b * (.0131 - 46e-5 * y));
	const series = .2274 + b * (.2531 + .1745 * b) + y * (-.0758 + b * (.1033 + .3932 * b) - y * b * third);
	return Math.max(0, x * b * series / exp(y / 2) + normalUpper(x));
}
const spearmanUpper = (s, n) => (n > 9 ? edgeworthTail : exactTail)(s, n);
/** The statistic is S, the sum of squared differences of rank. The interval is Bonett and Wright's. */
function spearman(x, y) {
	const n = x.length;
	if (n < 3) return TOO_FEW;
	const [a, b] = [rank(x), rank(y)];
	const r = correlate(a.ranks, b.ranks);
	if (Number.isNaN(r)) return CONSTANT;
	const middle = (n * n * n - n) / 6;
	const exact = a.ties + b.ties === 0 && n <= 1290;
	const statistic = exact ? Math.round(middle * (1 - r)) : middle * (1 - r);
	const upper = Math.max(statistic, 2 * middle - statistic);
	const p = exact ? Math.min(1, 2 * spearmanUpper(upper, n)) : tTwoSided(tOf(r, n - 2), n - 2);
	return outcome({
		statistic,
		p,
		estimate: r,
		effect: r,
		note: exact ? n > 9 ? "Edgeworth series" : "exact" : "t approximation",
		...interval(r, Math.sqrt((1 + r * r / 2) / (n - 3)))
	});
}

export { pearson, spearman };
