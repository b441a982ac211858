import fs from 'node:fs';
import { basename, join } from 'node:path';
import type { Context } from './context.ts';
import { sha256 } from './digest.ts';
import * as disk from './disk.ts';
import { StenoError } from './errors.ts';
import { acquire, breakIfAbandoned, pause } from './lock.ts';
import { isAlive, type Owner, processNamed } from './owner.ts';
import { between, childOf, isSafePath, locate, parentOf } from './paths.ts';
import { signalGroup } from './process.ts';
import { changesSince, listingAt } from './snapshot.ts';
import { workingTree } from './working-tree.ts';

/** A line of the journal, written before the change that it can take back. */
type Entry =
  /** The old content is in the work folder under `saved`; with null, there was none. */
  | { path: string; saved: string | null }
  /** Files that appear in this folder are removed. */
  | { path: string; had: string[] }
  /** Folders were made from `made` down to `path`. */
  | { path: string; made: string }
  /** A program is running, which must be ended before anything is put back. */
  | { running: Owner }
  /** Any file may differ from this snapshot. */
  | { path: '.'; snapshot: string };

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
  /** Keeps a copy of a file that a program is about to change in place. */
  preserve(path: string): void;
  /** Notes the files in a folder that a program is about to write into. */
  watch(folder: string, files: string[]): void;
  /** As `Work.guard`. `lost` are the changed files whose old content was too large to keep. */
  guard(snapshot: string): () => { changed: string[]; lost: string[] };
  makeFolder(path: string): void;
  /** Notes a program that is writing, so that it can be ended should this process be killed. */
  started(pid: number): void;
  /** Makes the changes final. With a name, old content moves to `.steno/backups/NAME/`, and is returned by path. */
  commit(backups?: string): Record<string, string>;
  rollBack(): void;
}

const workFolders = new WeakMap<Context, { work: string; mark: string }>();

/** Looked at once for all the steps of a refresh. */
function workFolder(context: Context): { work: string; mark: string } {
  const known = workFolders.get(context);
  if (known && disk.lstat(known.work)) return known;
  const work = disk.privateFolder(context.root, 'work');
  const found = { work, mark: disk.markOf(work) };
  workFolders.set(context, found);
  return found;
}

export async function begin(context: Context, subject: string): Promise<Transaction> {
  const { root, signal } = context;
  const { work, mark } = workFolder(context);
  const lock = await acquire(join(work, `${sha256(subject).slice(0, 24)}.journal`), {
    signal,
    onAbandoned: (...found) => takeBack(context, ...found),
    onWait: (pid) => context.emit({ type: 'note', text: `Waiting for process ${pid}, which is making ${subject}.` }),
  });
  const entries: Entry[] = [];
  const paths = new Set<string>();
  let open = true;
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
    if (saved) how(absolute, join(work, saved));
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
    fs.mkdirSync(locate(root, path), { recursive: true });
  }

  function replace(path: string, fill: (scratch: string, mode: number | undefined) => void): void {
    const stats = disk.lstat(join(root, path));
    if (stats?.isSymbolicLink() && fs.existsSync(locate(root, path))) {
      replace(between(root, fs.realpathSync(join(root, path))), fill);
      paths.add(path);
      return;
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
    preserve: (path) => void save(path, copyAside),
    watch: (path, had) => note({ path, had }),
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
        for (const { path, isNew, putBack } of changes) {
          const saved = putBack ? disk.scratchName() : null;
          if (saved) putBack?.(join(work, saved));
          if (saved || isNew) note({ path, saved });
          paths.add(path);
        }
        const lost = changes.filter(({ isNew, putBack }) => !isNew && !putBack);
        return { changed: changes.map(({ path }) => path).sort(), lost: lost.map(({ path }) => path) };
      };
    },
    makeFolder,
    started(pid) {
      const running = processNamed(pid);
      // The program runs on though the disk is full, and its own failure says so better.
      if (running) disk.quietly(() => note({ running }));
    },
    commit(name) {
      open = false;
      lock.release();
      clearInterval(guarded?.pulse);
      if (guarded) disk.discard(guarded.listing);
      const backups: [string, string][] = [];
      for (const entry of entries) {
        if (!('saved' in entry) || !entry.saved) continue;
        if (name === undefined) disk.discardLater(join(work, entry.saved));
        else backups.push([entry.path, backUp(root, join(work, entry.saved), name, entry.path)]);
      }
      return Object.fromEntries(backups);
    },
    rollBack() {
      if (!open) return;
      open = false;
      clearInterval(guarded?.pulse);
      guarded?.beat();
      // The user's own edits of these minutes cannot be told from the program's.
      const where = guarded ? undoAndKeep(root, entries, 'failed') : undo(root, entries, disk.discard);
      if (where) context.emit({ type: 'note', text: `Put the files back.${where}` });
      lock.release();
    },
  };
}

/** Moves a file to `.steno/backups/NAME/PATH`, and returns that path. */
export function backUp(root: string, absolute: string, name: string, path: string): string {
  disk.privateFolder(root, 'backups');
  const backup = `.steno/backups/${name}/${path}`;
  disk.discard(locate(root, backup));
  disk.move(absolute, join(root, backup));
  return backup;
}

/** Every file and link beneath a folder. */
export function filesBeneath(root: string, folder: string): string[] {
  const entries = disk.ifPresent(() => fs.readdirSync(join(root, folder), { withFileTypes: true })) ?? [];
  return entries.flatMap((entry) => {
    const path = childOf(folder, entry.name);
    if (!isSafePath(path)) return [];
    return entry.isDirectory() ? filesBeneath(root, path) : [path];
  });
}

function undo(root: string, entries: Entry[], clear: (absolute: string, path: string) => void): void {
  for (const entry of entries.toReversed()) {
    if ('running' in entry || !isSafePath(entry.path)) continue;
    // The parent is what is checked: the path itself may now be a link that a failed program left.
    const absolute = join(locate(root, parentOf(entry.path)), basename(entry.path));
    if ('had' in entry) {
      const had = new Set(entry.had);
      for (const path of filesBeneath(root, entry.path)) if (!had.has(path)) clear(join(root, path), path);
    } else if ('snapshot' in entry) restore(root, entry.snapshot, clear);
    else if ('made' in entry) removeEmptyFolders(root, entry.path, parentOf(entry.made));
    else {
      const aside = entry.saved && join(root, '.steno/work', basename(entry.saved));
      if (aside && !disk.lstat(aside)) continue;
      if (disk.lstat(absolute)) clear(absolute, entry.path);
      if (aside) disk.move(aside, absolute);
    }
  }
}

/** How often a snapshot is marked as in use, so that what people change after a crash is not taken for the program's. */
const PULSE_MS = 500;

function restore(root: string, snapshot: string, clear: (absolute: string, path: string) => void): void {
  const ended = (disk.lstat(listingAt(root, snapshot))?.mtimeMs ?? 0) + 4 * PULSE_MS;
  for (const { path, isNew, putBack } of changesSince(root, workingTree(root), snapshot) ?? []) {
    const stats = disk.lstat(join(root, path));
    if ((stats && stats.ctimeMs > ended) || !(isNew || putBack)) continue;
    if (stats) clear(join(root, path), path);
    if (putBack) putBack(join(root, path));
    else removeEmptyFolders(root, parentOf(path));
  }
  disk.discard(listingAt(root, snapshot));
}

/** Takes changes back and keeps what was there. Returns a sentence that says where, if there was anything. */
function undoAndKeep(root: string, entries: Entry[], why: string): string {
  const name = `${why}-${Date.now()}`;
  undo(root, entries, (absolute, path) => backUp(root, absolute, name, path));
  return disk.lstat(join(root, '.steno/backups', name)) ? ` What it had written is in .steno/backups/${name}/.` : '';
}

/** Removes a folder and its parents below `stop`, for as long as they are empty. */
export function removeEmptyFolders(root: string, folder: string, stop = '.'): void {
  try {
    for (let path = folder; path !== stop && path !== '.'; path = parentOf(path)) fs.rmdirSync(join(root, path));
  } catch {
    // It holds something, so it stays.
  }
}

/** How long a program is given that was started too late to be noted in the journal, or that was just told to end. */
const SETTLING_MS = 250;

async function takeBack({ root, emit }: Context, journal: string, touchedMs: number): Promise<void> {
  const [, mark, ...lines] = journal.split('\n');
  if (mark !== disk.markOf(disk.privateFolder(root, 'work'))) return;
  // What follows the last line break is empty, or was cut short before its change was made.
  const entries = lines.slice(0, -1).map((line): Entry => JSON.parse(line));
  for (const entry of entries) {
    const pid = 'running' in entry ? Number(entry.running.split('-')[1]) : 0;
    if ('running' in entry && processNamed(pid) === entry.running) signalGroup(pid, 'SIGKILL');
  }
  await pause(Math.min(SETTLING_MS, Math.max(20, touchedMs + SETTLING_MS - Date.now())));
  // Someone may have worked on these files since the crash, so what is there now is kept too.
  const where = undoAndKeep(root, entries, 'interrupted');
  emit({ type: 'note', text: `Put back the files of a command that was killed.${where}` });
}

/** Finishes after processes that were killed: their changes are taken back, and their scratch files removed. */
export async function recover(context: Context): Promise<void> {
  const list = (): string[] => disk.ifPresent(() => fs.readdirSync(join(context.root, '.steno/work'))) ?? [];
  const names = list().filter((name) => name !== '.gitignore');
  if (names.length === 0) return;
  const work = disk.privateFolder(context.root, 'work');
  // Chosen before the journals are read, so that no journal that still needs one of these can be missed.
  const orphans = names.filter((name) => {
    const owner = /^(\w*-\d+-\w+)\.\d+$/.exec(name)?.[1];
    return owner !== undefined && !isAlive(owner, Date.now());
  });
  for (const name of list().filter((each) => each.endsWith('.journal'))) {
    await breakIfAbandoned(join(work, name), (...found) => takeBack(context, ...found));
  }
  for (const name of orphans) disk.discard(join(work, name));
}
