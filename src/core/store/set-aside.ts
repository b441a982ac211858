import fs from 'node:fs';
import { basename, join } from 'node:path';
import { discard, isCopy, isSafePath, lstat, move, parentOf, removeEmptyFolders } from '../../system/index.ts';
import { some } from '../../text/style.ts';
import type { Entry } from './journal.ts';

/**
 * Moves what was set aside back among what a program has written in its place. Where both have a file, the old one
 * stays aside, unless `displace` is given to take the new one away. A link is a person's doing, and always goes back.
 */
export function bringBack(aside: string, absolute: string, displace?: (absolute: string) => void): void {
  const [old, now] = [lstat(aside), lstat(absolute)];
  if (!old) return;
  if (old.isDirectory() && now?.isDirectory()) {
    for (const name of fs.readdirSync(aside)) bringBack(join(aside, name), join(absolute, name), displace);
  } else if (!now || displace || !old.isFile()) {
    if (now) (displace ?? discard)(absolute);
    move(aside, absolute);
  }
}

/** Drops each displaced version that is what now stands in its place, and returns a sentence that names the others. */
export function settleDisplaced(root: string, entries: readonly Entry[]): string | undefined {
  const kept = entries.flatMap((entry) => {
    const backup = 'displaced' in entry && `.steno/backups/${basename(entry.displaced)}/${entry.path}`;
    if (!backup || !isSafePath(backup) || !isSafePath(entry.path) || !lstat(join(root, backup))) return [];
    if (!isCopy(join(root, backup), join(root, entry.path))) return entry;
    discard(join(root, backup));
    removeEmptyFolders(root, parentOf(backup), '.steno/backups');
    return [];
  });
  const folders = new Set(kept.map(({ displaced }) => `.steno/backups/${displaced}/`));
  const paths = some([...new Set(kept.map(({ path }) => path))]);
  return kept.length > 0 ? `Another version of ${paths} is in ${[...folders].join(' and ')}.` : undefined;
}
