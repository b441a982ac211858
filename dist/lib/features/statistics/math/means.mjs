import { concatenate, mean, squaresAbout, variance } from "../../tables/model/columns.mjs";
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
/** One-way analysis of variance of groups that are not empty. The estimate and effect are eta squared. */
function anova(groups) {
	const all = concatenate(groups);
	const [df, residual] = [groups.length - 1, all.length - groups.length];
	if (df < 1 || residual < 1) return TOO_FEW;
	const origin = mean(all);
	const shifted = groups.map((values) => values.map((value) => value - origin));
	const grand = mean(concatenate(shifted));
	let [between, within] = [0, 0];
	for (const values of shifted) {
		const centre = mean(values);
		between += values.length * (centre - grand) * (centre - grand);
		within += squaresAbout(values, centre);
	}
	if (within === 0) return between === 0 ? CONSTANT : outcome({ note: "the values are constant within each group" });
	const statistic = between / df / (within / residual);
	const effect = between / (between + within);
	const upper = (j) => fUpper(statistic * df / (df + 2 * j), df + 2 * j, residual);
	const [low, high] = noncentrality(statistic * df, upper).map((bound) => bound / (bound + all.length));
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

export { anova, oneSampleT, tTest, twoSampleT };
