import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { posix } from 'node:path';
import { decodeLoosely, isPlainPath } from '../../system/index.ts';

export const slashed = (path: string): string => (/^([a-z]:)?\\/i.test(path) ? path.replaceAll('\\', '/') : path);
export const within = (folder: string, path: string): boolean =>
  `${path}/`.startsWith(folder[0] === '/' && isPlainPath(folder.slice(1)) ? `${folder}/` : posix.join(folder, '/'));

/** What is absent gives undefined; any other failure is not an empty answer. */
export function present<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (/^(ENOENT|ENOTDIR|EISDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
export const textOf = (path: string): string | undefined => present(() => decodeLoosely(readFileSync(path)));
export const namesIn = (folder: string): string[] => present(() => readdirSync(folder).sort()) ?? [];
export const real = (path: string): string | undefined => present(() => slashed(realpathSync(path)));

export function memoized<Value>(find: (key: string) => Value): (key: string) => Value {
  const cache = new Map<string, Value>();
  return (key) => (cache.has(key) ? cache : cache.set(key, find(key))).get(key) as Value;
}

/** Keeps what was worked out for each key, for as long as it is asked for with the same stamp. */
export function whileSame<Value>(): (key: string, stamp: string, find: () => Value) => Value {
  const cache = new Map<string, { stamp: string; value: Value }>();
  return (key, stamp, find) => {
    const known = cache.get(key);
    const value = known?.stamp === stamp ? known.value : find();
    cache.set(key, { stamp, value });
    return value;
  };
}

/** Deno refuses even a look into /proc, /sys and /dev, unless it was given every permission. */
export function exists(path: string): boolean {
  try {
    return existsSync(path);
  } catch {
    return false;
  }
}

/** Gives the nearest folder, from a given one upward, that passes a test. */
export function upward(test: (folder: string) => boolean): (folder: string) => string | undefined {
  const find: (folder: string) => string | undefined = memoized((folder) => {
    if (test(folder)) return folder;
    const parent = posix.dirname(folder);
    return parent === folder || parent === '.' ? undefined : find(parent);
  });
  return find;
}

/** A folder and those above it, as far as `top`. None if it lies elsewhere. */
export const foldersUp = (top: string, folder: string): string[] =>
  within(top, folder) ? [folder, ...(within(folder, top) ? [] : foldersUp(top, posix.dirname(folder)))] : [];

/** The files of a folder whose names match. */
export const matching = (folder: string, names: RegExp): string[] => namesIn(folder).filter((name) => names.test(name));
