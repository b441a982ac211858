import fs from 'node:fs';
import { join } from 'node:path';
import { StenoError } from '../../errors.ts';
import * as disk from '../../files/disk.ts';
import { acquire, journalName } from '../../files/lock.ts';
import { processNamed } from '../../files/owner.ts';
import { linkTarget, locate, parentOf } from '../../files/paths.ts';
import { STEPS } from '../../steps/step.ts';
import {
  type Entry,
  isBackedUp,
  keepBackups,
  PULSE_MS,
  type Scene,
  type Trial,
  takeBack,
  undo,
  undoAndKeep,
} from './journal.ts';
import { type Change, changesSince, listingAt } from './snapshot.ts';

/**
 * Changes to files that happen whole or not at all. The journal is also the claim on the step, so a second
 * process waits, and whoever finds the journal of a dead process takes its changes back.
 */
export interface Transaction {
  write(path: string, content: disk.Content, mode?: number): void;
  /** Puts a copy of another file at the path. */
  copyIn(path: string, from: string, mode?: number): void;
  /** Takes a file or folder out of the way. */
  remove(path: string): void;
  /** Renames a file or folder to a path where there is nothing. */
  move(from: string, to: string): void;
  /** Keeps a copy of a file that a program is about to change in place. */
  preserve(path: string): void;
  /** Notes the files in a folder that a program is about to write into. */
  watch(folder: string, files: string[]): void;
  /** As `Work.guard`. `lost` are the changed files whose old content was too large to keep. */
  guard(snapshot: string): () => { changed: string[]; lost: string[] };
  /** Takes in a file that a program has already written. `original` puts back what was there, if anything was. */
  adopt(path: string, original: Change['putBack']): void;
  /** Whether its old content is being kept. */
  holds(path: string): boolean;
  /** From now on, what is replaced may be a person's work, and is safe on the disk before it goes. */
  protect(): void;
  makeFolder(path: string): void;
  /** Notes a program that is writing, so that it can be ended should this process be killed. */
  started(pid: number): void;
  /** Makes the changes final. With a name, old content but for records moves to `.steno/backups/NAME/`, and is returned by path. */
  commit(backups?: string): Record<string, string>;
  rollBack(trial?: Trial): void;
}

const workFolders = new WeakMap<Scene, { work: string; mark: string }>();

/** Looked at once for all the steps of a refresh. */
function workFolder(context: Scene): { work: string; mark: string } {
  const known = workFolders.get(context);
  if (known && disk.lstat(known.work)) return known;
  const work = disk.privateFolder(context.root, 'work');
  const found = { work, mark: disk.markOf(work) };
  workFolders.set(context, found);
  return found;
}

export async function begin(context: Scene, subject: string): Promise<Transaction> {
  const { root, signal } = context;
  const { work, mark } = workFolder(context);
  const lock = await acquire(join(work, journalName(subject)), {
    signal,
    onAbandoned: (...found) => takeBack(context, ...found),
    onWait: (pid) => context.emit({ type: 'note', text: `Waiting for process ${pid}, which is making ${subject}.` }),
  });
  const entries: Entry[] = [];
  const paths = new Set<string>();
  let open = true;
  let isProtecting = false;
  let isInPlace = false;
  let guarded: { listing: string; beat(): void; pulse: ReturnType<typeof setInterval> } | undefined;

  function note(entry: Entry): void {
    lock.append(`${entries.length === 0 ? `${mark}\n` : ''}${JSON.stringify(entry)}\n`);
    entries.push(entry);
  }

  /** Saves what is at a path, the first time that the path is touched. */
  function save(path: string, how: (absolute: string, aside: string) => void): string {
    const absolute = locate(root, path);
    if (paths.has(path)) return absolute;
    paths.add(path);
    const saved = disk.lstat(absolute) ? disk.scratchName() : null;
    note({ path, saved });
    const isPrecious = isProtecting && saved !== null && !path.startsWith(`${STEPS}/`);
    if (isPrecious) lock.flush();
    if (saved) how(absolute, join(work, saved));
    if (isPrecious) {
      if (disk.lstat(join(work, saved))?.isFile()) disk.flush(join(work, saved));
      disk.flush(work);
    }
    return absolute;
  }

  function copyAside(absolute: string, aside: string): void {
    if (disk.lstat(absolute)?.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(absolute), aside);
    else disk.placeAtomically(work, aside, (scratch) => disk.copy(absolute, scratch));
  }

  /** A file that is replaced by a rename keeps its old content under any other name that it has. */
  function linkAside(absolute: string, aside: string): void {
    try {
      fs.linkSync(absolute, aside);
    } catch {
      copyAside(absolute, aside);
    }
  }

  function makeFolder(path: string): void {
    if (path === '.' || disk.lstat(join(root, path))) return;
    let made = path;
    while (!disk.lstat(join(root, parentOf(made)))) made = parentOf(made);
    note({ path, made });
    disk.makeFolder(locate(root, path));
  }

  function adopt(path: string, original: Change['putBack']): void {
    const saved = original ? disk.scratchName() : null;
    if (saved) original?.(join(work, saved));
    note({ path, saved });
    paths.add(path);
    isInPlace = true;
  }

  function replace(path: string, fill: (scratch: string, mode: number | undefined) => void): void {
    const stats = disk.lstat(join(root, path));
    if (stats?.isSymbolicLink() && fs.existsSync(locate(root, path))) {
      const target = linkTarget(root, path);
      // A link to one file of allowed data is replaced, and the file that it stood for is left alone.
      if (target !== undefined) {
        replace(target, fill);
        paths.add(path);
        return;
      }
    }
    if (!stats) makeFolder(parentOf(path));
    disk.placeAtomically(work, save(path, linkAside), (scratch) =>
      fill(scratch, stats?.isFile() ? stats.mode : undefined),
    );
  }

  return {
    write: (path, content, mode) => replace(path, (scratch, old) => disk.writeWhole(scratch, content, mode ?? old)),
    copyIn(path, from, mode) {
      replace(path, (scratch) => {
        if (disk.lstat(from)?.isSymbolicLink()) return fs.symlinkSync(fs.readlinkSync(from), scratch);
        disk.copy(from, scratch);
        if (mode !== undefined) fs.chmodSync(scratch, mode);
      });
    },
    remove(path) {
      if (paths.has(path)) disk.discard(locate(root, path));
      else save(path, disk.move);
    },
    move(from, path) {
      makeFolder(parentOf(path));
      note({ path, from });
      disk.move(locate(root, from), locate(root, path));
    },
    preserve(path) {
      isInPlace = true;
      save(path, copyAside);
    },
    watch(path, had) {
      isInPlace = true;
      note({ path, had });
    },
    guard(snapshot) {
      note({ path: '.', snapshot });
      const listing = listingAt(root, snapshot);
      const beat = (): void => disk.ifPresent(() => fs.utimesSync(listing, new Date(), new Date()));
      beat();
      guarded = { listing, beat, pulse: setInterval(beat, PULSE_MS).unref() };
      return () => {
        const changes = changesSince(root, context.project.tree, snapshot);
        if (!changes)
          throw new StenoError('Snapshot lost', '.steno/cache/ was removed meanwhile.', 'The files stay as they are.');
        for (const { path, isNew, putBack } of changes) putBack || isNew ? adopt(path, putBack) : paths.add(path);
        const lost = changes.filter(({ isNew, putBack }) => !isNew && !putBack);
        return { changed: changes.map(({ path }) => path).sort(), lost: lost.map(({ path }) => path) };
      };
    },
    adopt,
    protect() {
      isProtecting = true;
    },
    holds: (path) => paths.has(path),
    makeFolder,
    started(pid) {
      const running = processNamed(pid);
      // The program runs on though the disk is full, and its own failure says so better.
      if (running) disk.quietly(() => note({ running }));
    },
    commit(name) {
      open = false;
      clearInterval(guarded?.pulse);
      try {
        // From this line on, whoever finds the journal finishes the backups rather than take anything back.
        if (name !== undefined) disk.quietly(() => note({ committed: name }));
        return name === undefined ? {} : keepBackups(root, entries, name);
      } finally {
        lock.release();
        if (guarded) disk.discard(guarded.listing);
        for (const entry of entries)
          if ('saved' in entry && entry.saved && (name === undefined || !isBackedUp(entry.path)))
            disk.discardLater(join(work, entry.saved));
      }
    },
    rollBack(trial) {
      if (!open) return;
      open = false;
      clearInterval(guarded?.pulse);
      guarded?.beat();
      // The user's own edits of these minutes cannot be told from the program's.
      const where =
        guarded || isInPlace
          ? undoAndKeep(root, entries, trial ? 'verify' : 'failed', trial)
          : undo(root, entries, disk.discard);
      if (where) context.emit({ type: 'note', text: `Put the files back.${where}` });
      lock.release();
    },
  };
}
