import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Subject, Trace } from '../../../core/index.ts';
import { between, endingOf, ifReadable, lstat } from '../../../system/index.ts';

/** How much of what a program read is searched for the names of what it wrote. */
const MAX_FILE_BYTES = 1 << 18;
const MAX_TOTAL_BYTES = 1 << 22;

/** Any word of a command is tried as a path. */
function textOf(absolute: string): string {
  const stats = ifReadable(() => lstat(absolute));
  const isSmall = stats?.isFile() && stats.size <= MAX_FILE_BYTES;
  return (isSmall && ifReadable(() => fs.readFileSync(absolute, 'utf8'))) || '';
}

const kindOf = (path: string): string => `${dirname(path)}/*${endingOf(path)}`;
export const stemOf = (path: string): string => basename(path).replace(/(?<=.)\..*/s, '');

/**
 * The written files of which times alone cannot tell the author. A program's are those that it did not read, and that
 * its command or sources name: by their name, or for a new file by its folder, its ending or an input with its stem.
 */
export function disputedIn(
  { site: { root }, argv, words: given }: Subject,
  { written, read, created }: Trace,
): string[] {
  const sources = [...new Set([...given, ...read.keys()])].filter((path) => !written.has(path));
  let text = argv.join(' ');
  for (const path of written.size > 0 ? sources : []) if (text.length < MAX_TOTAL_BYTES) text += `\n${textOf(path)}`;
  const words = new Set(text.split(/[^\p{L}\p{N}_.-]+/u));
  const stems = new Set([...read.keys()].map(stemOf));
  const kinds = new Set([...read.keys()].map(kindOf));
  const hasSign = (path: string): boolean => {
    const name = basename(path);
    if (/[^\p{L}\p{N}_.-]/u.test(name) ? text.includes(name) : words.has(name)) return true;
    // A file like its sources, and beside them, is more likely a new source.
    if (kinds.has(kindOf(path))) return false;
    const folders = between(root, dirname(path)).split('/');
    const isInNamed = folders.some((folder) => folder !== '.' && words.has(folder));
    return created.has(path) ? isInNamed || words.has(endingOf(name)) || stems.has(stemOf(name)) : isInNamed;
  };
  return [...written].filter((path) => read.has(path) || !hasSign(path));
}
