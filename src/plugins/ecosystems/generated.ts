import { headOf, ifReadable } from '../../system/index.ts';

const MARK =
  /^\W{1,8}.{0,200}(?:\bgenerated (?:by|from|with|file)\b|@generated\b|\bauto-?generated\b|\bdo not (?:edit|modify)\b)/im;
/** A licence may stand before the mark. */
const START_BYTES = 2000;

/** Whether a comment near the start of a file says that a program made it. */
export const isGenerated = (absolute: string): boolean =>
  ifReadable(() => MARK.test(headOf(absolute, START_BYTES).toString('latin1'))) ?? false;
