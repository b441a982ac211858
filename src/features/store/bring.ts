import fs from 'node:fs';
import { join } from 'node:path';
import { canReach, type Members, transact } from '../../core/index.ts';
import { isSecretName } from '../../plugins/facts/visible.ts';
import type { Context } from '../../shorthand/index.ts';
import {
  type Digest,
  discard,
  exact,
  ifReadable,
  isSame,
  isStatePath,
  linkTarget,
  lstat,
  MAX_STATE_BYTES,
  move,
  stampOf,
} from '../../system/index.ts';
import type { Download } from './download.ts';
import { parseList } from './lists.ts';
import type { PinnedFile, PinnedSet } from './pinned.ts';
import type { Remote } from './remote.ts';

export interface Pulled {
  store: string;
  pulled: string[];
  bytes: number;
  /** How many files were already as the records pin them. */
  present: number;
  /** Outputs that the store lacks. A folder ends with `/`. */
  missing: string[];
  /** Inputs that the store lacks. */
  missingData: string[];
  /** The store has other bytes under their hash. */
  damaged: string[];
  /** These stay as they are, since they may be the only copy of someone's work. */
  kept: string[];
  /** `pull` never writes these: secrets, and what a link leads to that is not an ignored file of the project. */
  refused: string[];
  /** Files of other commits that were moved out of the way. */
  removed: string[];
  /** The folder that has what was replaced or removed. */
  backups?: string;
}

export const emptyPull = (store: string): Pulled => ({
  ...{ store, pulled: [], bytes: 0, present: 0 },
  ...{ missing: [], missingData: [], damaged: [], kept: [], refused: [], removed: [] },
});

/** One pull under way. */
export interface Pull {
  context: Context;
  remote: Remote;
  download: Download;
  force: boolean;
  report: Pulled;
}

function lacks({ report }: Pull, path: string, isOutput: boolean, why: 'missing' | 'damaged'): void {
  (why === 'damaged' ? report.damaged : isOutput ? report.missing : report.missingData).push(path);
}

/** Whether writing at a path writes an ignored file of the project, wherever links on the way lead. */
export function isWritable({ project: { tree }, root }: Context, path: string): boolean {
  if (isSecretName(path) || !canReach(tree, path) || !tree.ignored(path)) return false;
  // Without the allowed data folders, a link into one of those leaves the project too.
  const real = ifReadable(() => linkTarget({ root }, path) ?? path);
  return real === path || (real !== undefined && !isStatePath(real) && !isSecretName(real) && tree.ignored(real));
}

/** Moves a file to the backups. */
export async function backUp({ context, report }: Pull, path: string): Promise<void> {
  report.backups ??= `.steno/backups/pull-${Date.now()}/`;
  await transact(context, { subject: path, backups: report.backups.split('/')[2] ?? '' }, (files) =>
    files.remove(path),
  );
}

/** The files of these sets, by the hash of each. */
export async function fetchLists(pull: Pull, sets: readonly PinnedSet[]): Promise<Map<string, Members>> {
  const lists = new Map<string, Members>();
  const unknown = sets.filter(({ pin }) => !pin.files).map((set) => ({ ...set, hash: exact(set.pin.digest) }));
  await pull.download(unknown, ({ pin, path, isOutput, hash }, arrival) => {
    if (typeof arrival === 'string') return lacks(pull, `${path}/`, isOutput, arrival);
    const members = arrival.size < MAX_STATE_BYTES && parseList(pin, fs.readFileSync(arrival.absolute, 'utf8'));
    discard(arrival.absolute);
    if (members) lists.set(hash, members);
    else lacks(pull, `${path}/`, isOutput, 'damaged');
  });
  return lists;
}

/**
 * Puts these files in place as the records pin them. What is there now goes to the backups, and without `force` only
 * if a step made it or the store has it too.
 */
export async function bring(pull: Pull, files: readonly PinnedFile[]): Promise<void> {
  const { context, remote, report } = pull;
  const { root, project } = context;
  const { tree, results, isBeingMade } = project;
  const due: (PinnedFile & { hash: string; stamp: string; old: Digest | undefined })[] = [];
  for (const file of files) {
    const { path, digests, maker } = file;
    const stamp = stampOf(lstat(join(root, path)));
    const old = canReach(tree, path) ? tree.digest(path) : undefined;
    if (digests.some((digest) => isSame(digest, old))) report.present++;
    else if (!isWritable(context, path)) report.refused.push(path);
    else if (maker && isBeingMade(maker)) report.kept.push(path);
    else due.push({ ...file, hash: exact(digests[0]), stamp, old });
  }
  const doubted = due.filter(({ path, old }) => !pull.force && tree.kind(path) && !results.made(path, old));
  const held = await remote.sizes([...new Set(doubted.flatMap(({ old }) => (old ? exact(old) : [])))]);
  const kept = new Set(doubted.filter(({ old }) => !old || !held.has(exact(old))));
  for (const { path } of kept) report.kept.push(path);

  await pull.download(
    due.filter((file) => !kept.has(file)),
    async ({ path, digests, maker, isExecutable, stamp }, arrival) => {
      if (typeof arrival === 'string') return lacks(pull, path, maker !== undefined, arrival);
      const now = lstat(join(root, path));
      // Someone saved it while the download ran.
      if (stampOf(now) !== stamp) {
        report.kept.push(path);
        return discard(arrival.absolute);
      }
      if (isExecutable) fs.chmodSync(arrival.absolute, fs.statSync(arrival.absolute).mode | 0o111);
      if (now) await backUp(pull, path);
      move(arrival.absolute, join(root, path));
      if (maker) results.note(path, digests[0]);
      report.pulled.push(path);
      report.bytes += arrival.size;
    },
  );
}
