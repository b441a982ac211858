import { basename, join } from 'node:path';
import {
  between,
  copy,
  discard,
  filesBeneath,
  hasGrownFrom,
  isCopy,
  isSafePath,
  isStatePath,
  isWithin,
  isWithinAny,
  locate,
  lstat,
  move,
  once,
  overwrite,
  parentOf,
  removeEmptyFolders,
  scratchName,
} from '../../system/index.ts';
import { some } from '../../text/style.ts';
import { asideOf, backUp, type Entry, type Saved, stateAt } from './journal.ts';
import type { Files } from './keeper.ts';
import { rescue } from './safety-net.ts';
import { bringBack, settleDisplaced } from './set-aside.ts';
import { readSnapshot, withChanges } from './snapshot.ts';

export interface Circumstances {
  /** Starts the name of the backup. */
  why: string;
  /** No program ran and no time has passed, so all that is taken back is steno's own writing. */
  isOwnWork?: boolean;
  /** The process was killed no later than this. */
  killedAt?: number;
  /** Whether a file in a program's folder is known not to be the program's. */
  isOthers?(path: string): boolean;
}

/** The journal of an earlier release does not say. */
const beginningOf = (entries: readonly Entry[]): number | undefined => entries.find((entry) => 'began' in entry)?.began;

/** Gives the test of whether a path has been changed by someone else, since the program or steno left it. */
function laterChanges(
  { root, tree, versions }: Files,
  entries: readonly Entry[],
  killedAt = Infinity,
): (entry: Saved) => boolean {
  const left = new Map(entries.flatMap((entry) => ('left' in entry ? entry.left : [])));
  const seen = new Set(entries.flatMap((entry) => ('seen' in entry ? entry.seen : [])));
  const began = beginningOf(entries) ?? killedAt;
  const [activity, status] = [once(versions.activity), once(() => versions.status() ?? false)];
  const isCommitted = (path: string): boolean => {
    const now = status();
    const overlaps = (other: string): boolean => isWithin(path, other) || isWithin(other.replace(/\/$/, ''), path);
    return now !== false && !tree.ignored(path) && !now.changed.some(overlaps);
  };
  return ({ path, inPlace }) => {
    if (left.has(path)) return left.get(path) !== stateAt(root, path);
    const stats = lstat(join(root, path));
    if ((stats ? activity().touched : activity().moved) >= began && isCommitted(path)) return true;
    if (killedAt === Infinity) return false;
    let nearest = path;
    while (!lstat(join(root, nearest))) nearest = parentOf(nearest);
    const isLater = (lstat(join(root, nearest))?.ctimeMs ?? 0) > killedAt;
    // A program outlives a killed steno, so a later change to an output that was taken away may still be its own.
    return inPlace ? isLater : !stats && seen.has(path);
  };
}

/**
 * Takes a journal's changes back, by the one rule on lost work: a file goes back only while nobody else has changed
 * it, and whichever of its two versions does not stay in place goes to the backups. Returns sentences that say where.
 */
export function rollBack(project: Files, entries: readonly Entry[], circumstances: Circumstances): string {
  const { root, store } = project;
  const { why, isOwnWork, killedAt, isOthers } = circumstances;
  const name = `${why}-${Date.now()}`;
  const isLater = isOwnWork ? () => false : laterChanges(project, entries, killedAt);
  const began = beginningOf(entries) ?? Infinity;
  const handled = new Set(entries.flatMap((entry) => ('saved' in entry ? entry.path : [])));
  const [staying, said]: [string[], string[]] = [[], []];
  let [hasWritten, hasEarlier] = [false, false];

  /** The parent is what is checked: the path itself may now be a link that a failed program left. */
  const placeOf = (path: string): string => join(locate(project, parentOf(path)), basename(path));

  function clear(absolute: string, path: string): void {
    hasWritten ||= !isOwnWork;
    isOwnWork ? discard(absolute) : backUp(root, absolute, name, path);
  }

  function putBack(entry: Saved): void {
    const { path, saved } = entry;
    const absolute = placeOf(path);
    const [aside, stats] = [saved && asideOf(root, saved), lstat(absolute)];
    if (aside ? !lstat(aside) : !stats) return;
    if (aside && entry.inPlace && (entry.mayGrow ? hasGrownFrom : isCopy)(aside, absolute)) discard(aside);
    else if (isLater(entry) && !(aside && isCopy(aside, absolute))) {
      staying.push(path);
      if (aside) hasEarlier = Boolean(backUp(root, aside, name, path));
    } else if (
      aside &&
      entry.inPlace &&
      stats?.isFile() &&
      stats.nlink > 1 &&
      stats.mtimeMs >= began &&
      lstat(aside)?.isFile()
    ) {
      // It was written through a hard link, so its other names need the old content too.
      const scratch = asideOf(root, scratchName());
      copy(absolute, scratch);
      clear(scratch, path);
      overwrite(aside, absolute);
      discard(aside);
    } else {
      if (stats) aside && isCopy(aside, absolute) ? discard(absolute) : clear(absolute, path);
      if (aside) move(aside, absolute);
    }
  }

  for (const entry of entries.toReversed()) {
    if (!('path' in entry) || 'displaced' in entry || !isSafePath(entry.path)) continue;
    if ('saved' in entry) putBack(entry);
    else if ('setAside' in entry && lstat(asideOf(root, entry.setAside))?.isFile())
      putBack({ path: entry.path, saved: entry.setAside });
    else if ('setAside' in entry) {
      // After a kill, or where people work, what stands in its place may be anybody's.
      const displace = (absolute: string): void =>
        killedAt === undefined && entry.isReplaceable ? discard(absolute) : clear(absolute, between(root, absolute));
      bringBack(asideOf(root, entry.setAside), placeOf(entry.path), displace);
    } else if ('made' in entry) removeEmptyFolders(root, entry.path, parentOf(entry.made));
    else if ('had' in entry) {
      const had = new Set(entry.had);
      for (const path of filesBeneath(root, entry.path))
        if (!had.has(path) && !isOthers?.(path) && !handled.has(path)) putBack({ path, saved: null });
    } else if ('from' in entry) {
      const [from, to] = [placeOf(entry.path), placeOf(entry.from)];
      if (isSafePath(entry.from) && lstat(from) && !lstat(to) && !isLater({ path: entry.path, saved: null }))
        move(from, to);
    } else {
      const snapshot = readSnapshot(project, entry.snapshot);
      if (!snapshot) continue;
      withChanges(project, snapshot, (changes) => {
        for (const [path, original] of changes) {
          if (original.is === 'unknown' || handled.has(path)) continue;
          const saved = 'put' in original ? scratchName() : null;
          if (saved && 'put' in original) original.put(asideOf(root, saved));
          putBack({ path, saved, inPlace: true });
          if (!saved) removeEmptyFolders(root, parentOf(path));
        }
      });
      discard(store.listingOf(snapshot.name));
    }
  }
  for (const entry of killedAt === undefined ? [] : entries) {
    const snapshot = 'covered' in entry && readSnapshot(project, entry.covered);
    const isHandled = (path: string): boolean => isWithinAny(handled, path.replace(/\/$/, '')) || isStatePath(path);
    const rescued = snapshot && rescue(project, snapshot, name, isHandled, project.versions.status()?.changed);
    if (rescued) said.push(rescued);
    if (snapshot) discard(store.listingOf(snapshot.name));
  }
  const where = `.steno/backups/${name}/`;
  if (staying.length > 0)
    said.push(
      `Left ${some(staying)}, which changed since.${hasEarlier ? ` What was there before is in ${where}.` : ''}`,
    );
  if (hasWritten) said.push(`What it had written is in ${where}.`);
  const displaced = settleDisplaced(root, entries);
  if (displaced) said.push(displaced);
  return said.map((sentence) => ` ${sentence}`).join('');
}
