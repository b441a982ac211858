import fs from 'node:fs';
import { posix } from 'node:path';
import { ifReadable, isPlainPath } from '../../system/index.ts';
import { memoized } from '../ecosystems/installed.ts';

/** Undefined for what is gone again, or may be started and not read. */
export const realOf = (path: string): string | undefined => ifReadable(() => fs.realpathSync.native(path));

/**
 * Gives a function that makes a program's path absolute. It keeps the links in the path, since each may be turned, but
 * `..` after a link leads somewhere else than its spelling says.
 */
export function pathResolver(): (base: string, typed: string) => string {
  const climbed = memoized((folder) => {
    const [spelled, real] = [posix.resolve(folder), realOf(folder)];
    return real === undefined || real === spelled || real === realOf(spelled) ? spelled : real;
  });
  return (base, typed) => {
    if (typed[0] === '/' && isPlainPath(typed.slice(1))) return typed;
    const [, up, rest = ''] = (typed.includes('..') && /^((?:.*\/)?\.\.)(?:\/+(.*))?$/s.exec(typed)) || [];
    if (up === undefined) return posix.resolve(base, typed);
    return posix.resolve(climbed(up.startsWith('/') ? up : `${base}/${up}`), rest);
  };
}
