/** What every test gives. A number that does not apply, or cannot be computed, is NaN. */
export interface Outcome {
  statistic: number;
  df: number;
  p: number;
  estimate: number;
  /** The 95% interval of the estimate. */
  low: number;
  high: number;
  /** The effect size, on a scale that does not depend on the units. */
  effect: number;
  /** Why there is no result, or what to keep in mind about it. */
  note: string;
}

const { NaN: NONE } = Number;

export const outcome = (known: Partial<Outcome>): Outcome => ({
  statistic: NONE,
  df: NONE,
  p: NONE,
  estimate: NONE,
  low: NONE,
  high: NONE,
  effect: NONE,
  note: '',
  ...known,
});

export const TOO_FEW = outcome({ note: 'too few values' });
export const CONSTANT = outcome({ note: 'the values are constant' });
