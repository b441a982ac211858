import { concatenate, mean, squaresAbout, variance } from "../../tables/math/moments.mjs";
import { fUpper, tCritical, tTwoSided } from "./distributions.mjs";
import { noncentrality } from "./noncentral.mjs";
import { CONSTANT, TOO_FEW, outcome } from "./outcome.mjs";

// src/features/statistics/math/means.ts
/** Tests an estimate that has this standard error against `mu`. */
function tTest(estimate, error, df, mu = 0) {
	const statistic = (estimate - mu) / error;
	const reach = tCritical(df) * error;
	return outcome({
		statistic,
		df,
		p: tTwoSided(statistic, df),
		estimate,
		low: estimate - reach,
		high: estimate + reach
	});
}
function tOutcome(estimate, error, df, sd, scale, mu = 0) {
	if (error === 0 || error < 10 * Number.EPSILON * scale) return CONSTANT;
	return {
		...tTest(estimate, error, df, mu),
		effect: (estimate - mu) / sd
	};
}
/** The effect is Cohen's d. */
function oneSampleT(x, mu = 0) {
	if (x.length < 2) return TOO_FEW;
	const centre = mean(x);
	const spread = variance(x, centre);
	return tOutcome(centre, Math.sqrt(spread / x.length), x.length - 1, Math.sqrt(spread), Math.abs(centre), mu);
}
/** Welch's test, or Student's when `pooled`. The effect is Cohen's d, with the pooled deviation. */
function twoSampleT(x, y, pooled, mu = 0) {
	const [m, n] = [x.length, y.length];
	if (Math.min(m, n) < (pooled ? 1 : 2) || m + n < 3) return TOO_FEW;
	const [meanX, meanY] = [mean(x), mean(y)];
	const [squaresX, squaresY] = [squaresAbout(x, meanX), squaresAbout(y, meanY)];
	const common = (squaresX + squaresY) / (m + n - 2);
	const scale = Math.max(Math.abs(meanX), Math.abs(meanY));
	if (pooled) return tOutcome(meanX - meanY, Math.sqrt(common * (1 / m + 1 / n)), m + n - 2, Math.sqrt(common), scale, mu);
	const [a, b] = [squaresX / (m - 1) / m, squaresY / (n - 1) / n];
	const [shareA, shareB] = [a / (a + b), b / (a + b)];
	const df = 1 / (shareA * shareA / (m - 1) + shareB * shareB / (n - 1));
	return tOutcome(meanX - meanY, Math.sqrt(a + b), df, Math.sqrt(common), scale, mu);
}
const CONSTANT_WITHIN = outcome({ note: "the values are constant within each group" });
/** The sums of squares between and within groups, and each group's mean from an origin that all share. */
function splitSquares(groups) {
	const origin = mean(concatenate(groups));
	const shifted = groups.map((values) => values.map((value) => value - origin));
	const grand = mean(concatenate(shifted));
	let [between, within] = [0, 0];
	return {
		means: shifted.map((values) => {
			const centre = values.length > 0 ? mean(values) : grand;
			between += values.length * (centre - grand) * (centre - grand);
			within += squaresAbout(values, centre);
			return centre;
		}),
		between,
		within
	};
}
/** Tests a term's sum of squares against the residual one. The estimate and effect are partial eta squared. */
function fTest(squares, df, unexplained, residual) {
	const statistic = squares / df / (unexplained / residual);
	const effect = squares / (squares + unexplained);
	const upper = (j) => fUpper(statistic * df / (df + 2 * j), df + 2 * j, residual);
	const [low, high] = noncentrality(statistic * df, upper).map((bound) => bound / (bound + (df + residual + 1)));
	return outcome({
		statistic,
		df,
		p: upper(0),
		estimate: effect,
		low,
		high,
		effect
	});
}
/** One-way analysis of variance of groups that are not empty. */
function anova(groups) {
	const [df, residual] = [groups.length - 1, groups.reduce((count, { length }) => count + length - 1, 0)];
	if (df < 1 || residual < 1) return TOO_FEW;
	const { between, within } = splitSquares(groups);
	if (within === 0) return between === 0 ? CONSTANT : CONSTANT_WITHIN;
	return fTest(between, df, within, residual);
}

export { CONSTANT_WITHIN, anova, fTest, oneSampleT, splitSquares, tTest, twoSampleT };
