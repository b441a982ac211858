import { basename, join } from 'node:path';
import {
  discard,
  filesBeneath,
  locate,
  lstat,
  move,
  type Owner,
  parentOf,
  privateFolder,
  sha256,
} from '../../system/index.ts';
import { STEPS } from '../records/step.ts';

/**
 * The old content is in the work folder under `saved`; with null, there was none. With `inPlace` it is a copy, and the
 * file itself stayed where people may go on working on it.
 */
export interface Saved {
  path: string;
  saved: string | null;
  inPlace?: true;
  /** It is no output, so what was only added to it stays. */
  mayGrow?: true;
}

/** A line of the journal, written before the change that it can take back. */
export type Entry =
  | Saved
  /** A cache, or what an earlier run left, is in the work folder under this name while a program runs. */
  | { path: string; setAside: string; isReplaceable: boolean }
  /** A version that may be a person's is in the backups of this name. */
  | { path: string; displaced: string }
  /** When the first change was made. */
  | { began: number }
  /** Files that appear in this folder are removed. */
  | { path: string; had: string[] }
  /** What is at `path` was renamed from `from`. */
  | { path: string; from: string }
  /** Folders were made from `made` down to `path`. */
  | { path: string; made: string }
  /** A program is running, which must be ended before anything is put back. */
  | { running: Owner }
  /** A running program had written these again, so one that is gone later was deleted. */
  | { seen: string[] }
  /** The state in which a program that has ended left each path. */
  | { left: [path: string, state: string][] }
  /** A program may destroy a file of this snapshot. */
  | { covered: string }
  /** The changes are final, and the old files are on their way to backups of this name. */
  | { committed: string }
  /** All that differs from this snapshot is taken back. */
  | { path: '.'; snapshot: string };

/** How often the journal of a running program is touched, so that what changes after a crash is known to be later. */
export const PULSE_MS = 500;

export const asideOf = (root: string, saved: string): string => join(root, '.steno/work', basename(saved));

/** Differs once anything at a path or beneath it has been written. */
export function stateAt(root: string, path: string): string {
  const stats = lstat(join(root, path));
  const all = stats?.isDirectory() ? filesBeneath(root, path).map((each) => lstat(join(root, each))) : [stats];
  // Not the change time, which arming a file's access time moves.
  return sha256(all.map((each) => `${each?.ino} ${each?.mtimeMs} ${each?.size}`).join()).slice(0, 16);
}

/** Moves a file to `.steno/backups/NAME/PATH`, and returns that path. */
export function backUp(root: string, absolute: string, name: string, path: string): string {
  privateFolder(root, 'backups');
  const backup = `.steno/backups/${name}/${path}`;
  discard(locate({ root }, backup));
  move(absolute, join(root, backup));
  return backup;
}

/** An old record is kept in another form, or not at all. */
export const isBackedUp = (path: string): boolean => parentOf(path) !== STEPS;

/** Moves the old files of a transaction to the backups, and returns where each is. */
export function keepBackups(root: string, entries: readonly Entry[], name: string): Record<string, string> {
  const backups: [string, string][] = [];
  for (const entry of entries) {
    const aside = 'saved' in entry && entry.saved && isBackedUp(entry.path) && asideOf(root, entry.saved);
    if (aside && 'path' in entry && lstat(aside)) backups.push([entry.path, backUp(root, aside, name, entry.path)]);
  }
  return Object.fromEntries(backups);
}
