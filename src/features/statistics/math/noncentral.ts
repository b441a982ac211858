import { exp, ln } from '../../tables/index.ts';
import { lnGamma } from './distributions.ts';

/** Past this, the interval is as narrow as the digits of the sum that finds it. */
const LARGEST = 1e8;

/**
 * The 95% interval of a noncentrality near `guess`. A noncentral F or chi-squared is a Poisson mixture of central
 * ones, and `upper(j)` is the chance of a larger statistic under the one with 2j more degrees of freedom.
 */
export function noncentrality(guess: number, upper: (j: number) => number): [low: number, high: number] {
  if (!(guess < LARGEST)) return [Number.NaN, Number.NaN];
  const known = new Map<number, [tail: number, lnFactorial: number]>();
  const excess = (root: number, share: number): number => {
    const centre = (root * root) / 2;
    if (centre === 0) return upper(0) - share;
    const [spread, logCentre] = [Math.sqrt(centre), ln(centre)];
    // Both factors are smooth on the scale of the spread, so a few terms to each stand for all.
    const stride = 1 << Math.max(0, 29 - Math.clz32(spread));
    let [weighted, all] = [0, 0];
    for (
      let j = stride * Math.floor(Math.max(0, centre - 7 * spread) / stride);
      j < centre + 7 * spread + 8;
      j += stride
    ) {
      if (!known.has(j)) known.set(j, [upper(j), lnGamma(j + 1)]);
      const [tail, lnFactorial] = known.get(j) as [number, number];
      const weight = exp(j * logCentre - centre - lnFactorial);
      weighted += weight * tail;
      all += weight;
    }
    return weighted / all - share;
  };
  // False position with the Illinois step, on the square root, along which the chance rises most evenly.
  const solve = (share: number): number => {
    let [low, high] = [0, Math.sqrt(guess) + 2];
    let [below, above] = [excess(low, share), excess(high, share)];
    if (below >= 0) return 0;
    for (; above < 0; above = excess(high, share)) [low, below, high] = [high, above, high * 1.5];
    for (let turn = 0, side = 0; turn < 100 && high - low > high * 1e-11; turn++) {
      const next = (low * above - high * below) / (above - below);
      const gap = excess(next, share);
      if (Math.abs(gap) < 1e-13) return next * next;
      if (gap < 0) [low, below, above] = [next, gap, side < 0 ? above / 2 : above];
      else [high, above, below] = [next, gap, side > 0 ? below / 2 : below];
      side = gap;
    }
    return low * high;
  };
  return [solve(0.025), solve(0.975)];
}
