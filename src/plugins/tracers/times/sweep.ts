import fs from 'node:fs';
import { dirname, join } from 'node:path';
import type { Subject, Trace } from '../../../core/index.ts';
import {
  between,
  childOf,
  groupBy,
  ifReadable,
  leadsToData,
  lstat,
  nearest,
  once,
  type Site,
  walk,
} from '../../../system/index.ts';
import type { Arming } from './arm.ts';
import { stemOf } from './authorship.ts';

interface Times {
  accessed: number;
  modified: number;
  size: number;
  inode: number;
  isFolder: boolean;
}

/** The times of all of a project's files, noted before programs run. Paths are absolute. */
export interface Sweep {
  /** Adds to a trace what has happened to a path since the last look, if it was there at the start. */
  look(trace: Trace, absolute: string): void;
  /** The same for every path, new ones too. Nothing can be looked at afterwards. */
  close(trace: Trace): void;
  withStem(stem: string): string[];
  /** Adds what times do not show and may have happened: reads by a link or a clone, and listings. */
  widen(trace: Trace): void;
}

/**
 * Visits every entry. A folder is visited before it is listed, and again after. Links are entered where they lead to
 * allowed data.
 */
function visitAll(site: Site, visit: (path: string, stats: fs.Stats, isListed: boolean) => void): void {
  const statOf = (path: string): fs.Stats | undefined => lstat(`${site.root}/${path}`);
  const names = (folder: string): string[] => {
    // What this user cannot list, the program cannot either.
    const listed = (ifReadable(() => fs.readdirSync(join(site.root, folder))) ?? []).filter(
      (name) => name !== '.git' && name !== '.steno',
    );
    const own = folder === '.' ? undefined : statOf(folder);
    if (own) visit(folder, own, true);
    return listed.flatMap((name) => {
      const [path, stats] = [childOf(folder, name), statOf(childOf(folder, name))];
      const isEntered = stats?.isDirectory() || (stats?.isSymbolicLink() && leadsToData(site, path));
      if (stats) visit(path, stats, !isEntered);
      return isEntered ? `${name}/` : [];
    });
  };
  walk(names, '.').next();
}

/** Sees by the times of the project's files: what was written, and with `arming` what was read. */
export function sweep({ site, tree }: Subject, arming: Arming | undefined): Sweep {
  const { root } = site;
  const before = new Map<string, Times>();
  const head = join(nearest(root, ['.git']) ?? root, '.git/HEAD');

  function note(absolute: string, stats: fs.Stats, path?: string): void {
    let now = stats;
    let isArmed = true;
    if (arming && !arming.isArmed(stats)) {
      try {
        if (path === undefined) arming.arm(absolute, stats);
        else tree.retouch(path, () => arming.arm(absolute, stats));
        now = fs.lstatSync(absolute);
      } catch {
        // Someone else's file may have been read without a sign, so it counts as read.
        isArmed = false;
      }
    }
    const [accessed, isFolder] = [isArmed ? now.atimeMs : Number.NaN, now.isDirectory()];
    before.set(absolute, { accessed, modified: now.mtimeMs, size: now.size, inode: now.ino, isFolder });
  }

  visitAll(site, (path, stats, isListed) => isListed && note(join(root, path), stats, path));
  for (const absolute of [root, head]) {
    const stats = lstat(absolute);
    if (stats) note(absolute, stats);
  }

  function compare(trace: Trace, absolute: string, stats: fs.Stats): void {
    const was = before.get(absolute);
    const isRead = arming !== undefined && was !== undefined && stats.atimeMs !== was.accessed;
    if (stats.isDirectory()) {
      if (isRead) trace.listings.push({ folder: absolute, at: 0 });
    } else if (!was) {
      trace.written.add(absolute);
      trace.created.add(absolute);
    } else if (stats.mtimeMs !== was.modified || stats.size !== was.size || stats.ino !== was.inode) {
      trace.written.add(absolute);
      // Adding to a file, or replacing it, leaves no sign of whether its old content counted.
      if (isRead || !arming || stats.ino !== was.inode || stats.size > was.size) trace.read.set(absolute, 1);
    } else if (isRead) trace.read.set(absolute, 1);
  }

  const files = once(() => [...before].flatMap(([absolute, { isFolder }]) => (isFolder ? [] : absolute)));
  const [byStem, byInode, bySize] = [
    once(() => groupBy(files(), stemOf)),
    once(() => groupBy(files(), (absolute) => before.get(absolute)?.inode)),
    once(() => groupBy(files(), (absolute) => before.get(absolute)?.size)),
  ];
  const followed = once(() =>
    [...before.keys()].filter(
      (each) => before.get(each)?.isFolder && (each === root || !tree.ignored(`${between(root, each)}/`)),
    ),
  );

  /** The files of which a written one may be a link or a clone. */
  function sourcesOf(absolute: string, { read }: Trace): string[] {
    const stats = lstat(absolute);
    if (!stats?.isFile()) return [];
    if (stats.nlink > 1) return byInode().get(stats.ino) ?? [];
    const alike = arming?.hidesClones && stats.size > 0 ? (bySize().get(stats.size) ?? []) : [];
    const digestOf = (each: string): unknown =>
      each !== head && lstat(each)?.isFile() && tree.digest(between(root, each));
    const isCopy = (each: string): boolean => each !== absolute && digestOf(each) === digestOf(absolute);
    return alike.some((each) => read.has(each) && isCopy(each)) ? [] : alike.filter(isCopy);
  }

  return {
    look(trace, absolute) {
      const stats = before.has(absolute) && lstat(absolute);
      if (!stats) return;
      compare(trace, absolute, stats);
      note(absolute, stats, absolute === root || absolute === head ? undefined : between(root, absolute));
    },
    close(trace) {
      const seen = new Set<string>();
      for (const absolute of [root, head]) {
        const stats = before.has(absolute) && lstat(absolute);
        if (stats) compare(trace, absolute, stats);
      }
      visitAll(site, (path, stats) => {
        if (!seen.has(path)) compare(trace, join(root, path), stats);
        if (!stats.isFile()) seen.add(path);
      });
    },
    withStem: (stem) => byStem().get(stem) ?? [],
    widen(trace) {
      if (!arming) return;
      for (const source of [...trace.written].flatMap((absolute) => sourcesOf(absolute, trace)))
        if (!trace.written.has(source)) trace.read.set(source, 1);
      if (arming.showsListings) return;
      const holding = [...trace.read.keys()]
        .filter((absolute) => absolute !== head)
        .map((absolute) => dirname(absolute));
      for (const folder of new Set([...followed(), ...holding])) trace.listings.push({ folder, at: 0 });
    },
  };
}
