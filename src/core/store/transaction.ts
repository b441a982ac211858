import fs from 'node:fs';
import { join } from 'node:path';
import {
  between,
  type Content,
  copy,
  discard,
  flush,
  isHardLinked,
  isSafePath,
  isStatePath,
  isWithinAny,
  linkTarget,
  locate,
  lstat,
  makeFolder,
  move,
  once,
  overwrite,
  parentOf,
  placeAtomically,
  processNamed,
  quietly,
  StenoError,
  scratchName,
  writeWhole,
} from '../../system/index.ts';
import { STEPS } from '../records/step.ts';
import { RULE_FILE } from '../tree/working-tree.ts';
import { asideOf, backUp, type Entry, isBackedUp, keepBackups, PULSE_MS, type Saved, stateAt } from './journal.ts';
import type { Keeper } from './keeper.ts';
import { rollBack } from './rollback.ts';
import { bringBack, settleDisplaced } from './set-aside.ts';
import { type Original, readSnapshot, withChanges } from './snapshot.ts';
import { lockOf } from './step-lock.ts';

/** So many outputs of a running program are looked for at each pulse. */
const MOST_SEEN = 200;

/** The old content of a path that a transaction holds. */
export interface Aside extends Saved {
  /** When the file had last changed, if the transaction found it in place. */
  changedAt?: number | undefined;
}

/**
 * Changes to files that happen whole or not at all. The journal is also the claim on the step, so a second
 * process waits, and whoever finds the journal of a dead process takes its changes back.
 */
export interface Transaction {
  write(path: string, content: Content, mode?: number): void;
  /** Puts a copy of another file at the path. */
  copyIn(path: string, from: string, mode?: number): void;
  /** Takes a file or folder out of the way. */
  remove(path: string): void;
  /**
   * Takes a file or folder out of a program's sight, until the function returned is called. What the program has
   * written anew then stays if `isReplaceable`, and is otherwise displaced. With `wasSaved`, the old one is instead.
   */
  setAside(path: string, isReplaceable: boolean): (wasSaved?: boolean) => void;
  /**
   * Moves away what is at a path, or this copy of it, where a person may have saved over the program's writing. It ends
   * in the backups and is named, unless the path comes to hold the same again.
   */
  displace(path: string, from?: string): void;
  /** Whether a path was set aside, alone or in a folder. */
  wasSetAside(path: string): boolean;
  /** Renames a file or folder to a path where there is nothing. */
  move(from: string, to: string): void;
  /** Keeps a copy of a file that a program is about to change in place. */
  preserve(path: string): void;
  /** Notes the files in a folder that a program is about to write into. */
  watch(folder: string, files: string[]): void;
  /** As `Work.guard`. `lost` are the changed files whose old content was too large to keep. */
  guard(snapshot: string): () => { changed: string[]; lost: string[] };
  /** Notes a snapshot that has what a program may destroy. */
  cover(snapshot: string): void;
  /** Takes in a file that a program has already written or removed. */
  adopt(path: string, original: Exclude<Original, { is: 'unknown' }>, mayGrow?: boolean): void;
  /** Whether its old content is being kept, alone or in a folder. */
  holds(path: string): boolean;
  asides(): Aside[];
  /** Where the old content of a path is; null if there was none. */
  originalOf(path: string): string | null | undefined;
  /** Writes a file's content over another that has more names than one, and puts that one in its place. */
  relink(path: string): void;
  /** Says that the programs so far have ended, so that any later change to these files is somebody else's. */
  seal(): void;
  /** Says which files a program that has ended is known not to have written. */
  spare(isOthers: (path: string) => boolean): void;
  /** From now on, what is replaced may be a person's work, and is safe on the disk before it goes. */
  protect(): void;
  /** The journal's absolute path. */
  journal: string;
  /** The value of `STEP_VARIABLE` for its programs. */
  variable: string;
  makeFolder(path: string): void;
  /** Notes a program that is writing, so that it can be ended should this process be killed. */
  started(pid?: number): void;
  /** Makes the changes final. With a name, old content but for records moves to `.steno/backups/NAME/`, and is returned by path. */
  commit(backups?: string): Record<string, string>;
  /** `why` starts the name of the backup, should anything need one. */
  rollBack(why?: string): void;
}

export async function begin(context: Keeper, subject: string): Promise<Transaction> {
  const { project } = context;
  const { root, net } = project;
  const lock = await lockOf(context, subject);
  const { work, mark, journal } = lock;
  const entries: Entry[] = [];
  const paths = new Map<string, Aside | undefined>();
  const setAside = new Set<string>();
  /** The old files that have no other name. */
  const lone = new Set<string | null>();
  const displaced = new Map<string, number>();
  const startedAt = Date.now();
  let open = true;
  let isProtecting = false;
  /** A program was started, or may have been. */
  let hasRun = false;
  let isOthers: ((path: string) => boolean) | undefined;
  let guarded: string | undefined;
  let pulse: ReturnType<typeof setInterval> | undefined;

  /** Records are written in one go, and a link among them is itself what is moved. */
  const records = once(() => locate(project, STEPS));

  function note(entry: Entry): void {
    // A disk's clock may be a tick behind this one.
    const added = entries.length === 0 ? [{ began: Date.now() - 10 }, entry] : [entry];
    lock.append(
      `${entries.length === 0 ? `${mark}\n` : ''}${added.map((each) => `${JSON.stringify(each)}\n`).join('')}`,
    );
    entries.push(...added);
  }

  function hold(entry: Saved, changedAt?: number): void {
    note(entry);
    paths.set(entry.path, { ...entry, changedAt });
    net.handled.set(entry.path, Date.now());
  }

  function startPulse(): void {
    hasRun = true;
    const seen = new Set<string>();
    const beat = (): void => {
      const taken = [...paths.values()].slice(-MOST_SEEN).flatMap((each) => (each && !each.inPlace ? each.path : []));
      const back = taken.filter((path) => !seen.has(path) && lstat(join(root, path)) && seen.add(path));
      back.length > 0 ? note({ seen: back }) : lock.touch();
    };
    pulse ??= setInterval(() => quietly(beat), PULSE_MS).unref();
  }

  /** Saves what is at a path, the first time that the path is touched. */
  function save(path: string, how: (absolute: string, aside: string) => void): string {
    const isRecord = parentOf(path) === STEPS;
    const absolute = isRecord && isSafePath(path) ? records() + path.slice(STEPS.length) : locate(project, path);
    if (isRecord) project.recordsChanged();
    else if (RULE_FILE.test(path)) project.tree.reopen();
    if (paths.has(path)) return absolute;
    const stats = lstat(absolute);
    const saved = stats ? scratchName() : null;
    hold({ path, saved, ...(how === copyAside && { inPlace: true }) }, stats?.ctimeMs);
    if (stats?.isFile() && stats.nlink === 1) lone.add(saved);
    const isPrecious = isProtecting && saved !== null && !path.startsWith(`${STEPS}/`);
    if (isPrecious) lock.flush();
    if (saved) how(absolute, join(work, saved));
    if (isPrecious) {
      if (lstat(join(work, saved))?.isFile()) flush(join(work, saved));
      flush(work);
    }
    return absolute;
  }

  function copyAside(absolute: string, aside: string): void {
    if (lstat(absolute)?.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(absolute), aside);
    else placeAtomically(work, aside, (scratch) => copy(absolute, scratch));
  }

  /** A file that is replaced by a rename keeps its old content under any other name that it has. */
  function linkAside(absolute: string, aside: string): void {
    try {
      fs.linkSync(absolute, aside);
    } catch {
      copyAside(absolute, aside);
    }
  }

  function addFolder(path: string): void {
    if (path === '.' || lstat(join(root, path))) return;
    let made = path;
    while (!lstat(join(root, parentOf(made)))) made = parentOf(made);
    note({ path, made });
    makeFolder(locate(project, path));
  }

  function displace(path: string, from = locate(project, path)): void {
    const count = displaced.get(path) ?? 0;
    const name = `meanwhile-${startedAt + count}`;
    displaced.set(path, count + 1);
    note({ path, displaced: name });
    backUp(root, from, name, path);
  }

  function adopt(path: string, original: Exclude<Original, { is: 'unknown' }>, mayGrow?: boolean): void {
    const saved = 'put' in original ? scratchName() : null;
    if (saved && 'put' in original) original.put(join(work, saved));
    hold({ path, saved, inPlace: true, ...(mayGrow && { mayGrow }) }, original.is === 'committed' ? 0 : undefined);
  }

  /** Deleting a name moves the change time of a file's other names, which a later step would take for an edit. */
  const drop = (saved: string): void =>
    lone.has(saved) ? project.discardLater(join(work, saved)) : quietly(() => discard(join(work, saved)));

  /** The nearest path at or above this one whose old content is kept. */
  function holder(path: string): string | undefined {
    return paths.has(path) ? path : path === '.' ? undefined : holder(parentOf(path));
  }

  function replace(path: string, fill: (scratch: string, mode: number | undefined) => void): void {
    const stats = lstat(join(root, path));
    if (stats?.isSymbolicLink() && fs.existsSync(locate(project, path))) {
      const target = linkTarget(project, path);
      // A link to one file of allowed data is replaced, and the file that it stood for is left alone.
      if (target !== undefined) {
        replace(target, fill);
        if (!paths.has(path)) paths.set(path, undefined);
        return;
      }
    }
    if (!stats) addFolder(parentOf(path));
    if (stats && isHardLinked(stats) && !isStatePath(path) && !paths.has(path)) {
      const scratch = join(work, scratchName());
      fill(scratch, stats.mode);
      const isFile = lstat(scratch)?.isFile();
      if (isFile) overwrite(scratch, save(path, copyAside));
      discard(scratch);
      if (isFile) return;
    }
    placeAtomically(work, save(path, linkAside), (scratch) => fill(scratch, stats?.isFile() ? stats.mode : undefined));
  }

  return {
    write: (path, content, mode) => replace(path, (scratch, old) => writeWhole(scratch, content, mode ?? old)),
    copyIn(path, from, mode) {
      replace(path, (scratch) => {
        if (lstat(from)?.isSymbolicLink()) return fs.symlinkSync(fs.readlinkSync(from), scratch);
        copy(from, scratch);
        if (mode !== undefined) fs.chmodSync(scratch, mode);
      });
    },
    remove(path) {
      const wasSaved = paths.has(path);
      const absolute = save(path, move);
      if (wasSaved) discard(absolute);
    },
    setAside(path, isReplaceable) {
      const [absolute, name] = [locate(project, path), scratchName()];
      note({ path, setAside: name, isReplaceable });
      if (!isReplaceable) lock.flush();
      setAside.add(path);
      net.handled.set(path, Date.now());
      move(absolute, join(work, name));
      return (wasSaved) => {
        if (wasSaved && lstat(absolute)) displace(path, join(work, name));
        bringBack(
          join(work, name),
          absolute,
          isReplaceable ? undefined : (each) => displace(between(root, each), each),
        );
      };
    },
    displace,
    wasSetAside: (path) => isWithinAny(setAside, path),
    move(from, path) {
      project.tree.reopen();
      addFolder(parentOf(path));
      note({ path, from });
      move(locate(project, from), locate(project, path));
    },
    preserve: (path) => void save(path, copyAside),
    watch: (path, had) => note({ path, had }),
    cover: (covered) => note({ covered }),
    guard(name) {
      note({ path: '.', snapshot: name });
      guarded = project.store.listingOf(name);
      startPulse();
      return () => {
        const snapshot = readSnapshot(project, name);
        if (!snapshot)
          throw new StenoError('Snapshot lost', '.steno/cache/ was removed meanwhile.', 'The files stay as they are.');
        return withChanges(project, snapshot, (changes) => {
          for (const [path, original] of changes)
            original.is === 'unknown' ? paths.set(path, undefined) : adopt(path, original);
          const changed = [...changes.keys()].sort();
          return { changed, lost: changed.filter((path) => changes.get(path)?.is === 'unknown') };
        });
      };
    },
    adopt,
    asides: () => [...paths.values()].filter((each) => each !== undefined),
    originalOf(path) {
      const above = holder(path);
      const saved = above === undefined ? undefined : paths.get(above)?.saved;
      const aside = saved && join(asideOf(root, saved), path.slice(above?.length));
      return aside ? (above === path || lstat(aside) ? aside : null) : saved;
    },
    relink(path) {
      const [absolute, linked] = [locate(project, path), asideOf(root, paths.get(path)?.saved ?? '')];
      const [fresh, saved] = [join(work, scratchName()), scratchName()];
      copyAside(linked, join(work, saved));
      move(absolute, fresh);
      hold({ path, saved, inPlace: true }, 0);
      move(linked, absolute);
      overwrite(fresh, absolute);
      discard(fresh);
    },
    seal() {
      const sealed = new Set(entries.flatMap((entry) => ('left' in entry ? entry.left.map(([path]) => path) : [])));
      const files = [...setAside].filter((path) => !lstat(join(root, path))?.isDirectory());
      const unsealed = [...paths.keys(), ...files].filter((path) => !sealed.has(path));
      note({ left: unsealed.map((path) => [path, stateAt(root, path)]) });
    },
    spare(test) {
      const earlier = isOthers;
      isOthers = earlier ? (path) => earlier(path) && test(path) : test;
    },
    protect() {
      isProtecting = true;
    },
    holds: (path) => holder(path) !== undefined,
    journal: join(work, journal),
    variable: `${mark} ${journal}`,
    makeFolder: addFolder,
    started(pid) {
      hasRun = true;
      if (pid === undefined) return;
      startPulse();
      const running = processNamed(pid);
      // The program runs on though the disk is full, and its own failure says so better.
      if (running) quietly(() => note({ running }));
    },
    commit(name) {
      if (!open) return {};
      open = false;
      clearInterval(pulse);
      try {
        const said = settleDisplaced(root, entries);
        if (said) context.emit({ type: 'note', text: said });
        // From this line on, whoever finds the journal finishes the backups rather than take anything back.
        if (name !== undefined) quietly(() => note({ committed: name }));
        return name === undefined ? {} : keepBackups(root, entries, name);
      } finally {
        lock.release();
        if (guarded) discard(guarded);
        for (const entry of entries)
          if ('saved' in entry && entry.saved && (name === undefined || !isBackedUp(entry.path))) drop(entry.saved);
          else if ('setAside' in entry) drop(entry.setAside);
      }
    },
    rollBack(why = 'failed') {
      if (!open) return;
      open = false;
      clearInterval(pulse);
      const said =
        entries.length > 0 && rollBack(project, entries, { why, isOwnWork: !hasRun && why === 'failed', isOthers });
      if (entries.length > 0) project.recordsChanged();
      if (entries.length > 0) project.tree.reopen();
      if (said) context.emit({ type: 'note', text: `Put the files back.${said}` });
      lock.release();
    },
  };
}
