import betainc from '@stdlib/math-base-special-betainc';
import betaincinv from '@stdlib/math-base-special-betaincinv';
import erfc from '@stdlib/math-base-special-erfc';
import gammainc from '@stdlib/math-base-special-gammainc';

export { default as lnGamma } from '@stdlib/math-base-special-gammaln';

/** The standard normal's 97.5th percentile. */
export const Z_975 = 1.959963984540054;

export const normalUpper = (z: number): number => erfc(z / Math.SQRT2) / 2;

/** Works from whichever tail keeps its digits, so that a p-value of 1e-100 is as exact as one of 0.5. */
export function fUpper(f: number, df1: number, df2: number): number {
  if (f === Number.POSITIVE_INFINITY) return 0;
  const scaled = df1 * f;
  return scaled > df2
    ? betainc(df2 / (df2 + scaled), df2 / 2, df1 / 2, true, false)
    : betainc(scaled / (df2 + scaled), df1 / 2, df2 / 2, true, true);
}

export const tTwoSided = (t: number, df: number): number => fUpper(t * t, 1, df);

/** How many standard errors a 95% interval reaches to each side. */
export function tCritical(df: number): number {
  const share = betaincinv(0.05, 0.5, df / 2, true);
  return Math.sqrt((df * share) / (1 - share));
}

export const chiSquaredUpper = (x: number, df: number): number => (x <= 0 ? 1 : gammainc(x / 2, df / 2, true, true));
