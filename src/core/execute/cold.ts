import { join, sep } from 'node:path';
import {
  acquire,
  anyChildOf,
  childOf,
  isSafePath,
  isStatePath,
  isWithin,
  type Lock,
  lstat,
  once,
  parentOf,
  removeEmptyFolders,
  sha256,
  withSlashes,
} from '../../system/index.ts';
import { some } from '../../text/style.ts';
import { isTraced, pathsIn } from '../records/run.ts';
import type { Recorded } from '../records/step.ts';
import { stateAt } from '../store/journal.ts';
import { readLeftovers, writeLeftovers } from '../store/leftovers.ts';
import type { Transaction } from '../store/transaction.ts';
import { type Trace, without } from '../trace/trace.ts';
import { file } from '../tree/source.ts';
import { canReach, patternOf, skipsLitter } from '../tree/tree.ts';
import type { Engine, Host } from './engine.ts';
import type { Expected } from './expected.ts';
import type { Action, Execution } from './job.ts';

/** Keeps caches, and what a program's earlier runs left behind, from hiding what it reads. */
export interface ColdRuns {
  /** Sets aside all that is known to hide reads, until `end`. */
  begin(): Promise<void>;
  /** Notes what the program left, and gives a tracer's trace without the caches. `warm` are those that hid reads. */
  sift(trace: Trace, since: number): Promise<{ trace: Trace; warm: string[] }>;
  /** `written` is all that the program wrote, where a tracer can tell. */
  end(hasFailed: boolean, written: ReadonlySet<string> | undefined): void;
}

interface Claims {
  holds(path: string): boolean;
  liesIn(folder: string): boolean;
}

/** What people named, or another step makes, is an input or an output wherever it lies. */
async function claimsOn(project: Engine, plan: Action, before: Recorded | undefined): Promise<Claims> {
  const { tree } = project;
  const made = (await project.records()).steps
    .filter((step) => step.file !== before?.file)
    .flatMap(({ outputs }) => outputs.flatMap((output) => (isTraced(output) ? pathsIn(output).map(file) : output)));
  const patterns = [...plan.inputs, ...plan.outputs, ...made].map(patternOf).filter(({ base }) => base !== '.');
  // A folder stands neither for its litter nor, unless all of it is ignored, for its ignored files.
  const isMember = (base: string, path: string): boolean =>
    !skipsLitter(tree, base)(path) && (tree.ignored(anyChildOf(base)) || !tree.ignored(path));
  return {
    holds: (path) => patterns.some(({ base, matches }) => matches(path) && (base === path || isMember(base, path))),
    liesIn: (folder) => patterns.some(({ base }) => isWithin(folder, base)),
  };
}

/** The project path of each absolute path that a program touched there. */
function touchedIn(root: string, { read, checked, missed, written, listings }: Trace): Map<string, string> {
  const paths = new Map<string, string>();
  for (const absolute of [...read.keys(), ...checked, ...missed, ...written, ...listings.map(({ folder }) => folder)]) {
    const path = absolute.startsWith(root + sep) && withSlashes(absolute.slice(root.length + 1));
    if (path && isSafePath(path) && !isStatePath(path)) paths.set(absolute, path);
  }
  return paths;
}

const keyOf = ({ cwd = '.', command }: { cwd?: string | undefined; command: string }): string => `${cwd} ${command}`;

export function coldRuns(
  { root, project, signal, emit }: Host,
  { plan, method }: Execution,
  transaction: Transaction,
  { before, named, mayBeOutput }: Expected,
): ColdRuns {
  const { tree } = project;
  const known =
    readLeftovers(root, keyOf(method)) ??
    (before && before.command !== method.command ? readLeftovers(root, keyOf(before)) : undefined);
  const [caches, files, folders] = [new Set(known?.caches), new Map(known?.files), new Set(known?.folders)];
  const claims = once(() => claimsOn(project, plan, before));
  const kindOf = (path: string): string | undefined => (canReach(tree, path) ? tree.kind(path) : undefined);
  const isLeftover = (path: string): boolean => kindOf(path) === 'file' && (tree.ignored(path) || tree.litter(path));
  /** What is aside, each with the way back. */
  const aside = new Map<string, (wasSaved: boolean) => void>();
  /** The stamp that each leftover had before the first run, if it was as the program had left it. */
  const found = new Map<string, string>();
  const changed = new Set<string>();
  const locks: Lock[] = [];

  async function begin(): Promise<void> {
    if (caches.size + files.size === 0) return;
    // Steps that share a cache take turns.
    for (const path of [...caches].sort())
      locks.push(await acquire(join(project.work().folder, `${sha256(path).slice(0, 16)}.lock`), { signal }));
    const { holds, liesIn } = await claims();
    const take = (path: string, isOwn: boolean): void => {
      if (!kindOf(path) || holds(path)) return;
      if (!liesIn(path)) aside.set(path, transaction.setAside(path, isOwn));
      else for (const name of tree.names(path)) take(childOf(path, name.replace(/\/$/, '')), isOwn);
    };
    // A folder may have come to hold people's files since.
    const cacheOf = project.plugins.toolchains.caches(root, tree, undefined);
    for (const path of caches) cacheOf(path)?.path === path ? take(path, true) : caches.delete(path);
    for (const [path, stamps] of files) {
      if (!isLeftover(path) || holds(path)) continue;
      const stamp = stateAt(root, path);
      if (!stamps.includes(stamp)) changed.add(path);
      else if (!found.has(path)) found.set(path, stamp);
      take(path, !changed.has(path));
    }
    for (const folder of [...folders].sort().reverse())
      if (kindOf(folder) && !liesIn(folder)) removeEmptyFolders(root, folder, parentOf(folder));
  }

  async function sift(trace: Trace, since: number): Promise<{ trace: Trace; warm: string[] }> {
    const touched = touchedIn(root, trace);
    if (touched.size + aside.size === 0) return { trace, warm: [] };
    const cacheOf = project.plugins.toolchains.caches(root, tree, new Set(touched.values()));
    const isInstalled = project.installed();
    const isBorn = (path: string): boolean => (lstat(join(root, path))?.birthtimeMs ?? 0) >= since;
    const listed = new Set(trace.listings.map(({ folder }) => folder));
    const [inCaches, warm] = [new Set<string>(), new Set<string>()];
    for (const [absolute, path] of touched) {
      const [cache, isNew, isWritten] = [cacheOf(path), trace.created.has(absolute), trace.written.has(absolute)];
      if (cache) {
        // Litter leaves the trace in any case, and asking costs a look at every record.
        if ((cache.hidesReads || !tree.litter(path)) && (await claims()).holds(path)) continue;
        inCaches.add(absolute);
        if (!cache.hidesReads || caches.has(cache.path) || !kindOf(cache.path) || kindOf(path) === 'folder') continue;
        // A walk asks about every file that it passes.
        const isAsked = trace.checked.has(absolute) && !isWritten && !listed.has(join(absolute, '..'));
        const isOld = !isNew && (cache.path === path || !isBorn(cache.path));
        if (isOld && (trace.read.has(absolute) || isAsked)) warm.add(cache.path);
      } else if (isWritten && (aside.has(path) || (isNew && !trace.disputed.has(absolute)))) {
        if (named.some((output) => output.path === path) || (mayBeOutput(path) && !tree.litter(path))) continue;
        if (isInstalled(absolute) || !isLeftover(path)) continue;
        if ((await claims()).holds(path)) continue;
        // After a rollback, the version that was found is there again.
        files.set(path, [stateAt(root, path), found.get(path) ?? []].flat());
        for (let at = parentOf(path); at !== '.' && isBorn(at) && tree.ignored(`${at}/`); at = parentOf(at))
          folders.add(at);
      }
    }
    for (const absolute of inCaches) {
      const cache = trace.written.has(absolute) ? cacheOf(touched.get(absolute) ?? '.') : undefined;
      if (cache?.hidesReads && kindOf(cache.path)) caches.add(cache.path);
    }
    for (const path of warm) caches.add(path);
    if (caches.size + files.size + inCaches.size === 0) return { trace, warm: [] };

    const isLeft = (absolute: string, path = touched.get(absolute) ?? '.'): boolean =>
      inCaches.has(absolute) || aside.has(path) || (folders.has(path) && isBorn(path));
    const sifted = without(trace, isLeft);
    for (const key of ['written', 'created', 'cleared'] as const)
      sifted[key] = new Set([...trace[key]].filter((absolute) => !inCaches.has(absolute)));
    // Coming back moves a file's change time.
    for (const path of aside.keys()) sifted.retouched.add(join(root, path));
    return { trace: sifted, warm: [...warm].sort() };
  }

  function end(hasFailed: boolean, written: ReadonlySet<string> | undefined): void {
    const missed = hasFailed ? [...aside.keys()] : [...changed];
    try {
      for (const [path, bringBack] of aside)
        bringBack(changed.has(path) && written !== undefined && !written.has(join(root, path)));
    } finally {
      aside.clear();
      for (const lock of locks.splice(0)) lock.release();
    }
    if (missed.length > 0) {
      const text = `Ran without ${some(missed)}, as in a clone, and put that back. If the program needs it, name it with -i.`;
      emit({ type: 'note', text });
    }
    if (!known && caches.size + files.size === 0) return;
    const left = [...files].filter(([path]) => kindOf(path) === 'file');
    writeLeftovers(root, keyOf(method), { caches: [...caches], files: left, folders: [...folders].filter(kindOf) });
  }

  return { begin, sift, end };
}
