// The door loads this file before all else, so it may import nothing of steno's that does work.
import fs from 'node:fs';
import type { Env } from '../../system/index.ts';

/** What a verdict of all fresh rests on. */
export interface Grounds {
  /** From the project, or absolute. Some may be absent. */
  paths: string[];
  variables: string[];
}

/** Each form of the command has its own, or a hook and a terminal that use different ones would keep replacing it. */
export const allFreshFile = (): string =>
  `.steno/cache/fresh-${[process.execPath, process.argv[1] ?? ''].map((path) => path.replace(/^.*[/\\]/s, '')).join('-')}`;

/** No values are kept, and loading `crypto` would take a tenth of the whole time. */
function mixed(text: string): number {
  let [low, high] = [1, 2];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at) ^ (high >>> 13), 0x9e3779b1);
    high = Math.imul(high ^ text.charCodeAt(at) ^ (low >>> 15), 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

const NO_THROW = { throwIfNoEntry: false } as const;

/**
 * The inode and change time of each path, of steno itself and of the cache, which a cloned repository cannot fake.
 * `base` goes before a relative path. `see` is given each file but the cache's own.
 */
function stampsOf(base: string, { paths, variables }: Grounds, env: Env, see?: (stats: fs.Stats) => void): Buffer {
  const all = ['.steno/cache/.gitignore', process.execPath, process.argv[1] ?? ''].concat(paths);
  const numbers = new Float64Array(all.length * 2 + 1);
  for (let index = 0; index < all.length; index++) {
    const path = all[index] ?? '';
    const stats = fs.statSync(base === '' || /^(?:[A-Za-z]:)?[/\\]/.test(path) ? path : base + path, NO_THROW);
    if (!stats) continue;
    if (index > 0) see?.(stats);
    numbers[index * 2] = stats.ino;
    numbers[index * 2 + 1] = stats.ctimeMs;
  }
  numbers[all.length * 2] = mixed(JSON.stringify(variables.map((name) => env[name])));
  return Buffer.from(numbers.buffer);
}

/** The content of `allFreshFile`: a line of JSON, and the stamps. */
export function printAllFresh(
  root: string,
  count: number,
  grounds: Grounds,
  env: Env,
  see: (stats: fs.Stats) => void,
): Buffer {
  const line = JSON.stringify([count, grounds.paths, grounds.variables]);
  return Buffer.concat([Buffer.from(`${line}\n`), stampsOf(`${root}/`, grounds, env, see)]);
}

/** How many steps were fresh, if the process stands in the project's folder and none of the grounds has changed since. */
export function allFresh(): number | undefined {
  try {
    const stats = fs.lstatSync(allFreshFile(), NO_THROW);
    // Anything in the work folder is a step that runs, or one that was killed.
    if (!stats?.isFile() || stats.size > 1 << 28 || fs.readdirSync('.steno/work').length > 1) return undefined;
    const bytes = fs.readFileSync(allFreshFile());
    const end = bytes.indexOf(10);
    const [count, paths, variables]: [number, string[], string[]] = JSON.parse(bytes.toString('utf8', 0, end));
    if (stampsOf('', { paths, variables }, process.env).equals(bytes.subarray(end + 1))) return Number(count);
    // The next verdict writes it anew.
    if (!fs.lstatSync('.steno').isSymbolicLink() && !fs.lstatSync('.steno/cache').isSymbolicLink())
      fs.unlinkSync(allFreshFile());
  } catch {
    // Whatever is wrong with the cache or the files, the long way finds and says.
  }
  return undefined;
}
