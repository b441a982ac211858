import betainc from "../../../../vendor/@stdlib/math-base-special-betainc.mjs";
import betaincinv from "../../../../vendor/@stdlib/math-base-special-betaincinv.mjs";
import erfc from "../../../../vendor/@stdlib/math-base-special-erfc.mjs";
import gammainc from "../../../../vendor/@stdlib/math-base-special-gammainc.mjs";
import lnGamma from "../../../../vendor/@stdlib/math-base-special-gammaln.mjs";

// src/features/statistics/math/distributions.ts
/** The standard normal's 97.5th percentile. */
const Z_975 = 1.959963984540054;
const normalUpper = (z) => erfc(z / Math.SQRT2) / 2;
/** Works from whichever tail keeps its digits, so that a p-value of 1e-100 is as exact as one of 0.5. */
function fUpper(f, df1, df2) {
	if (f === Number.POSITIVE_INFINITY) return 0;
	const scaled = df1 * f;
	return scaled > df2 ? betainc(df2 / (df2 + scaled), df2 / 2, df1 / 2, true, false) : betainc(scaled / (df2 + scaled), df1 / 2, df2 / 2, true, true);
}
const tTwoSided = (t, df) => fUpper(t * t, 1, df);
/** How many standard errors a 95% interval reaches to each side. */
function tCritical(df) {
	const share = betaincinv(.05, .5, df / 2, true);
	return Math.sqrt(df * share / (1 - share));
}
const chiSquaredUpper = (x, df) => x <= 0 ? 1 : gammainc(x / 2, df / 2, true, true);

export { Z_975, chiSquaredUpper, fUpper, lnGamma, normalUpper, tCritical, tTwoSided };
