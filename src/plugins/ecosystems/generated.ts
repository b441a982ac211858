import fs from 'node:fs';
import { ifReadable } from '../../system/index.ts';

const MARK =
  /^\W{1,8}.{0,200}(?:\bgenerated (?:by|from|with|file)\b|@generated\b|\bauto-?generated\b|\bdo not (?:edit|modify)\b)/im;
/** A licence may stand before the mark. */
const START_BYTES = 2000;

/** Whether a comment near the start of a file says that a program made it. */
export const isGenerated = (absolute: string): boolean =>
  ifReadable(() => {
    const [handle, start] = [fs.openSync(absolute, 'r'), Buffer.alloc(START_BYTES)];
    try {
      return MARK.test(start.toString('latin1', 0, fs.readSync(handle, start)));
    } finally {
      fs.closeSync(handle);
    }
  }) ?? false;
