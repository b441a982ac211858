import fs from 'node:fs';
import { join } from 'node:path';
import { discard, lstat, scratchName } from '../../files/disk.ts';
import { pause } from '../../files/lock.ts';
import { childOf, leadsToData, nearest } from '../../files/paths.ts';
import type { WorkingTree } from '../../files/working-tree.ts';
import { type Activity, noActivity, type Observer } from './activity.ts';

/** Makes the next read of a file show in its access time. */
type Arm = (absolute: string, stats: fs.Stats) => void;

const DAY_MS = 86_400_000;

const backdate: Arm = (absolute, stats) =>
  (stats.isSymbolicLink() ? fs.lutimesSync : fs.utimesSync)(
    absolute,
    (stats.mtimeMs - DAY_MS) / 1000,
    stats.mtimeMs / 1000,
  );

/** Linux also notes a read after any change to a file's mode, and this way its modification time stays exact. */
const remode: Arm = (absolute, stats) =>
  stats.isSymbolicLink() ? backdate(absolute, stats) : fs.chmodSync(absolute, stats.mode);

/** A time that no earlier change on this disk has, and that no later one is before. */
export async function diskTime(work: string): Promise<number> {
  const path = join(work, scratchName());
  const touch = (): number => {
    fs.writeFileSync(path, '.');
    return fs.statSync(path).ctimeMs;
  };
  try {
    const first = touch();
    let now = touch();
    // A disk that counts whole seconds is not waited for.
    for (let tries = 0; now === first && first % 1000 !== 0 && tries < 20; tries++, now = touch()) await pause(1);
    return now;
  } finally {
    discard(path);
  }
}

/** Tries each way of arming on a file of steno's own. Undefined if this disk does not note reads. */
export async function findArm(work: string): Promise<Arm | undefined> {
  const path = join(work, scratchName());
  try {
    fs.writeFileSync(path, '.');
    for (const arm of [remode, backdate]) {
      // As for a file that was read after it was written, which is when a disk stops noting reads.
      await diskTime(work);
      fs.readFileSync(path);
      await diskTime(work);
      arm(path, fs.lstatSync(path));
      const before = fs.lstatSync(path).atimeMs;
      fs.readFileSync(path);
      if (fs.lstatSync(path).atimeMs !== before) return arm;
    }
    return undefined;
  } catch {
    return undefined;
  } finally {
    discard(path);
  }
}

interface Times {
  accessed: number;
  modified: number;
  size: number;
  inode: number;
}

/** Visits every entry, a folder before it is listed and again after. Links are entered where they lead to allowed data. */
function walk(root: string, folder: string, visit: (path: string, stats: fs.Stats, isDone: boolean) => void): void {
  for (const name of quietlyList(join(root, folder))) {
    const path = childOf(folder, name);
    const stats = name === '.git' || name === '.steno' ? undefined : lstat(`${root}/${path}`);
    if (!stats) continue;
    visit(path, stats, !stats.isDirectory() && !stats.isSymbolicLink());
    if (stats.isDirectory() || (stats.isSymbolicLink() && leadsToData(root, path))) walk(root, path, visit);
    if (stats.isDirectory() || stats.isSymbolicLink()) visit(path, lstat(`${root}/${path}`) ?? stats, true);
  }
}

function quietlyList(absolute: string): string[] {
  try {
    return fs.readdirSync(absolute);
  } catch {
    // What this user cannot list, the program cannot either.
    return [];
  }
}

/**
 * Sees by the times of the project's files: what was written, and with `arm` what was read. It cannot tell whose
 * doing that was, so nothing else of steno's may run meanwhile.
 */
export function watchTimes(root: string, tree: WorkingTree, argv: readonly string[], arm: Arm | undefined): Observer {
  const before = new Map<string, Times>();
  const head = join(nearest(root, ['.git']) ?? root, '.git/HEAD');

  function note(absolute: string, stats: fs.Stats, path?: string): void {
    let now = stats;
    let isArmed = true;
    // NTFS does not note a read within an hour of the last.
    const latest =
      arm === remode ? Math.max(stats.ctimeMs, stats.mtimeMs) : Math.min(stats.mtimeMs - 1, Date.now() - DAY_MS / 2);
    const isNoted = stats.atimeMs <= latest;
    if (arm && !isNoted) {
      try {
        if (path === undefined) arm(absolute, stats);
        else tree.retouch(path, () => arm(absolute, stats));
        now = fs.lstatSync(absolute);
      } catch {
        // Someone else's file may have been read without a sign, so it counts as read.
        isArmed = false;
      }
    }
    before.set(absolute, {
      accessed: isArmed ? now.atimeMs : Number.NaN,
      modified: now.mtimeMs,
      size: now.size,
      inode: now.ino,
    });
  }

  walk(root, '.', (path, stats, isDone) => isDone && note(join(root, path), stats, path));
  for (const absolute of [root, head]) {
    const stats = lstat(absolute);
    if (stats) note(absolute, stats);
  }

  function compare(activity: Activity, absolute: string, stats: fs.Stats | undefined): void {
    const was = before.get(absolute);
    before.delete(absolute);
    if (!stats) return;
    const isRead = arm !== undefined && was !== undefined && stats.atimeMs !== was.accessed;
    if (stats.isDirectory()) {
      if (isRead) activity.listed.set(absolute, { at: 0 });
    } else if (!was) {
      activity.written.add(absolute);
      activity.created.add(absolute);
    } else if (stats.mtimeMs !== was.modified || stats.size !== was.size || stats.ino !== was.inode) {
      activity.written.add(absolute);
      if (isRead || (arm && stats.ino !== was.inode)) activity.disputed.add(absolute);
      // Adding to a file, or replacing it, leaves no sign of whether its old content counted.
      if (isRead || !arm || stats.ino !== was.inode || stats.size > was.size) activity.read.set(absolute, 1);
    } else if (isRead) activity.read.set(absolute, 1);
  }

  return {
    argv,
    async finish() {
      const activity = noActivity();
      const seen = new Set<string>();
      for (const absolute of [root, head]) if (before.has(absolute)) compare(activity, absolute, lstat(absolute));
      walk(root, '.', (path, stats) => {
        if (!seen.has(path)) compare(activity, join(root, path), stats);
        if (!stats.isFile()) seen.add(path);
      });
      return activity;
    },
  };
}
