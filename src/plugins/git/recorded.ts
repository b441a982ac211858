import { join } from 'node:path';
import { type Recorded, runOf } from '../../core/index.ts';
import { lstat, nearest } from '../../system/index.ts';
import { commitId, commonFolderOf, git } from './git.ts';

export interface Commit {
  commit: string;
  /** When it was authored, in ISO 8601. */
  date: string;
  /** It is where a shallow clone begins, and so seems to have brought every file. */
  orEarlier?: true;
}

/** Whether a commit with this first parent, or none, is where a shallow clone begins. */
export const isShallowStart = (root: string, parent: string | undefined): boolean =>
  !parent && lstat(join(commonFolderOf(nearest(root, ['.git']) ?? root), 'shallow')) !== undefined;

/** The commit, up to `ref`, that brought a step's run. Null if none did, and undefined where there is no run or no git. */
export function recordedIn(root: string, ref: string, step: Recorded): Commit | null | undefined {
  if (!nearest(root, ['.git']) || !runOf(step)) return undefined;
  const last = commitId(root, ref);
  // A record of format 1 holds its own run.
  const file = step.runFiles[0] ?? step.file;
  if (!last || !git(root, ['ls-tree', last, '--', file])) return null;
  const log = [
    'log',
    '-1',
    '--no-renames',
    '--no-follow',
    '--no-show-signature',
    '--format=%H %aI %P',
    last,
    '--',
    file,
  ];
  const [commit = '', date = '', parent] = git(root, log)?.trim().split(' ') ?? [];
  return { commit, date, ...(isShallowStart(root, parent) && { orEarlier: true }) };
}
