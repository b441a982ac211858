import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Rewritten } from '../../core/index.ts';
import { lstat } from '../../system/index.ts';
import { hasFormat, MAX_BYTES, textOf } from './formats.ts';
import { newStamps, type Period } from './stamps.ts';

/** How much of a program's other files is searched. Past it, a time is taken for content. */
const MAX_SEARCHED_BYTES = 256 << 20;
/** A time of day with its date is no longer than this. */
const REACH = 80;
/** How far a worker's clock may be off. */
const SKEW_MS = 2000;

/** Most files that changed show at the first difference that no time is its cause. */
function mayBeTime(old: Buffer, now: Buffer, name: string): boolean {
  if (old.equals(now)) return false;
  if (hasFormat(now, name)) return true;
  let at = 0;
  while (old[at] === now[at]) at++;
  return /\d:\d\d/.test(now.toString('latin1', Math.max(0, at - REACH), at + REACH));
}

function stampsIn(old: Buffer, now: Buffer, name: string, period: Period | undefined): string[] | undefined {
  try {
    return mayBeTime(old, now, name) ? newStamps(textOf(old, name), textOf(now, name), period) : undefined;
  } catch {
    // What cannot be taken apart has changed.
    return undefined;
  }
}

/** Those of these texts that any of the files holds; all of them, if there is too much to search. */
function heldBy(paths: readonly string[], texts: readonly string[]): Set<string> {
  const [held, wanted] = [new Set<string>(), [...new Set(texts)]];
  let left = MAX_SEARCHED_BYTES;
  for (const path of wanted.length > 0 ? paths : []) {
    const stats = lstat(path);
    if (!stats || stats.isDirectory()) continue;
    left -= stats.size;
    if (left < 0) return new Set(texts);
    const bytes = readFileSync(path);
    for (const text of wanted) if (bytes.includes(text, 0, 'latin1')) held.add(text);
  }
  return held;
}

/** The starts of a file's checksums, as a manifest would give them. */
const checksumsOf = (bytes: Buffer): string[] =>
  ['md5', 'sha1', 'sha256', 'sha384', 'sha512'].flatMap((kind) => {
    const sum = createHash(kind).update(bytes).digest();
    return [sum.toString('hex').slice(0, 10), sum.toString('base64').slice(0, 10)];
  });

/**
 * The outputs that are what they were, but for the time of this run. A time that an input holds too is content, and
 * so is one in a file whose checksum another output gives.
 */
export function restamped(
  outputs: readonly Rewritten[],
  inputs: () => string[],
  began: number | undefined,
): Rewritten[] {
  const period = began === undefined ? undefined : { from: began - SKEW_MS, to: Date.now() + SKEW_MS };
  const found = outputs.flatMap((output) => {
    const sizes = [output.old, output.now].map((path) => {
      const stats = path === undefined ? undefined : lstat(path);
      return stats?.isFile() && (path === output.old || stats.nlink === 1) ? stats.size : Infinity;
    });
    const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
    if (!output.old || most > MAX_BYTES || least < 5 || most > 1.25 * least + REACH) return [];
    const now = readFileSync(output.now);
    if (!hasFormat(now, output.now) && !now.includes(':')) return [];
    const stamps = stampsIn(readFileSync(output.old), now, output.now, period);
    // An input that starts as an archive does was copied, with its dates.
    const start =
      hasFormat(now, '') && !/^(?:%PDF|.PNG)/.test(now.toString('latin1', 0, 4))
        ? [now.toString('latin1', 0, 512)]
        : [];
    return stamps ? { output, signs: [...stamps, ...start], sums: outputs.length > 1 ? checksumsOf(now) : [] } : [];
  });
  if (found.length === 0) return [];
  const own = new Set(outputs.map(({ now }) => now));
  const inInputs = heldBy(
    inputs().filter((path) => !own.has(path)),
    found.flatMap(({ signs }) => signs),
  );
  const inOutputs = heldBy(
    [...own],
    found.flatMap(({ sums }) => sums),
  );
  return found
    .filter(({ signs, sums }) => !signs.some((sign) => inInputs.has(sign)) && !sums.some((sum) => inOutputs.has(sum)))
    .map(({ output }) => output);
}
