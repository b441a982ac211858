import fs from 'node:fs';
import { join } from 'node:path';
import {
  between,
  copy,
  discard,
  exact,
  ifPresent,
  isStatePath,
  isWithinAny,
  locate,
  lstat,
  makeFolder,
  move,
  namesOnDisk,
  parentOf,
  StenoError,
  scratchName,
  walk,
  writeAtomic,
} from '../../system/index.ts';
import type { Files, Held, Snapshot } from './keeper.ts';

/** How much a snapshot lists and copies. Past the last three, a change is still noticed, and the old content is not kept. */
export interface Bounds {
  listed: number;
  copied: number;
  fileBytes: number;
  totalBytes: number;
  /** What it does with more files than it may list. */
  beyond: 'refuse' | 'leave out';
}

export const THOROUGH: Bounds = {
  listed: 500_000,
  copied: 500_000,
  fileBytes: 2 ** 28,
  totalBytes: 2 ** 32,
  beyond: 'refuse',
};

/** What was at a path: a file that can be put somewhere, nothing, or something that was not kept. */
export type Original =
  { is: 'copied' | 'committed'; put(absolute: string): void } | { is: 'absent' } | { is: 'unknown' };

function heldAt({ root, tree }: Files, path: string, isHashed = true, stats = lstat(join(root, path))): Held | null {
  if (stats?.isSymbolicLink()) return [fs.readlinkSync(join(root, path)), 0];
  if (!stats?.isFile()) return null;
  const digest = isHashed && isReadable(join(root, path)) && tree.digest(path);
  return digest ? [exact(digest), stats.mode] : [`${stats.size} ${stats.mtimeMs}`, -1];
}

function isReadable(absolute: string): boolean {
  try {
    fs.accessSync(absolute, fs.constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/** The project's own files among these paths and beneath them. What is ignored is added to `skipped`. */
export function* filesAmong(
  { root, tree, installed }: Files,
  paths: readonly string[],
  skipped: Set<string>,
): Generator<string> {
  const isInstalled = installed();
  const isOwn = (named: string): boolean => {
    const path = named.replace(/\/$/, '');
    const isOthers = named !== path && (tree.litter(named) || isInstalled(`${root}/${named}x`));
    return !isOthers && !isStatePath(path) && !/(?:^|\/)\.git$/.test(path) && !isWithinAny(skipped, path);
  };
  const keeps = (named: string): boolean =>
    isOwn(named) && (!tree.ignored(named) || !skipped.add(named.replace(/\/$/, '')));
  const names = (folder: string): string[] => (isReadable(join(root, folder)) ? namesOnDisk(join(root, folder)) : []);
  for (const path of paths.filter((each) => each === './' || isOwn(each)))
    yield* path.endsWith('/') ? walk(names, path.slice(0, -1), keeps) : [path];
}

/** Copies aside what is not committed, the newest first. Only what the store lacks is copied. */
export function takeSnapshot(project: Files, named: string[], bounds = THOROUGH): Snapshot {
  const { root, store, versions } = project;
  const { commit, changed = ['./'], ignored = [] } = versions.status() ?? {};
  const skipped = new Set(ignored.map((path) => path.replace(/\/$/, '')));
  const snapshot: Snapshot = { name: scratchName(), commit, files: new Map(), skipped, named };
  const paths = new Set(named);
  for (const path of filesAmong(project, changed, skipped)) {
    snapshot.isPartial = paths.add(path).size > bounds.listed;
    if (snapshot.isPartial && bounds.beyond === 'refuse')
      throw new StenoError(
        'Too many files',
        `over ${bounds.listed} would have to be watched.`,
        'Commit them, or list what is generated or fetched in .gitignore.',
      );
    if (snapshot.isPartial) break;
  }
  const found = [...paths].map((path) => ({ path, stats: lstat(join(root, path)) }));
  let [count, bytes] = [bounds.copied, bounds.totalBytes];
  for (const { path, stats } of found.sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0))) {
    const size = stats?.size ?? 0;
    const held = heldAt(project, path, count > 0 && size <= Math.min(bytes, bounds.fileBytes), stats);
    snapshot.files.set(path, held);
    if (!held || held[1] <= 0) continue;
    [count, bytes] = [count - 1, bytes - size];
    ifPresent(() => store.keep(join(root, path), held[0], size));
  }
  const stored = { ...snapshot, files: [...snapshot.files], skipped: [...skipped] };
  writeAtomic(root, between(root, store.listingOf(snapshot.name)), JSON.stringify(stored));
  return snapshot;
}

export function readSnapshot({ store }: Files, name: string): Snapshot | undefined {
  const stored = ifPresent(() => JSON.parse(fs.readFileSync(store.listingOf(name), 'utf8')));
  return stored && { ...stored, name, files: new Map(stored.files), skipped: new Set(stored.skipped) };
}

/** Whether a file that a snapshot lists is no longer as it was. */
export function hasChanged(project: Files, { files }: Snapshot, path: string): boolean {
  const held = files.get(path);
  locate(project, parentOf(path));
  return heldAt(project, path, held?.[1] !== -1)?.join() !== held?.join();
}

/** Gives `use` what each of these paths held when the snapshot was taken. */
export function withOriginals<Value>(
  project: Files,
  snapshot: Snapshot,
  paths: readonly string[],
  use: (originals: Map<string, Original>) => Value,
): Value {
  if (paths.length === 0) return use(new Map());
  const { store, versions } = project;
  const { commit, files, skipped, isPartial } = snapshot;
  const folder = join(project.work().folder, scratchName());
  const unlisted = paths.filter((path) => !files.has(path) && !isWithinAny(skipped, path));
  const isAsked = commit !== undefined && unlisted.length > 0 && !isPartial;

  function originalOf(path: string, committed: ReadonlySet<string>): Original {
    if (committed.has(path)) return { is: 'committed', put: (absolute) => move(join(folder, path), absolute) };
    const held = files.get(path);
    if (!held) {
      const isUnseen =
        isPartial || isWithinAny(skipped, path) || isWithinAny(new Set(project.tree.submodules().keys()), path);
      return { is: held === undefined && isUnseen ? 'unknown' : 'absent' };
    }
    const [content, mode] = held;
    if (mode < 0 || (mode > 0 && !store.hasBytes(content))) return { is: 'unknown' };
    const put = (absolute: string): void => {
      makeFolder(join(absolute, '..'));
      mode === 0 ? fs.symlinkSync(content, absolute) : copy(store.pathOf(content), absolute);
      if (mode > 0) fs.chmodSync(absolute, mode);
    };
    return { is: 'copied', put };
  }

  try {
    const committed = new Set(isAsked ? versions.extract(commit, unlisted, folder) : []);
    return use(new Map(paths.map((path) => [path, originalOf(path, committed)])));
  } finally {
    if (isAsked) discard(folder);
  }
}

/** Gives `use` each file that differs from a snapshot, with what it was. */
export function withChanges<Value>(
  project: Files,
  snapshot: Snapshot,
  use: (changes: Map<string, Original>) => Value,
): Value {
  const { tree, versions } = project;
  const { commit, files, named, skipped } = snapshot;
  tree.reopen();
  const now = commit === undefined ? undefined : versions.status();
  const suspects =
    commit && now ? [...now.changed, ...(now.commit === commit ? [] : versions.changedSince(commit))] : ['./'];
  const others = [...new Set([...named, ...filesAmong(project, suspects, new Set(skipped))])].filter(
    (path) => !files.has(path),
  );
  const changed = [...others, ...[...files.keys()].filter((path) => hasChanged(project, snapshot, path))];
  return withOriginals(project, snapshot, changed, (originals) =>
    use(new Map([...originals].filter(([path, { is }]) => is !== 'absent' || heldAt(project, path, false)))),
  );
}
