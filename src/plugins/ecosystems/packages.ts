import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Trace } from '../../core/index.ts';
import { canonical, endingOf, groupBy, lstat, own } from '../../system/index.ts';
import type { PackageManagers } from './ecosystem.ts';
import { exists, foldersUp, memoized, namesIn, present, real, slashed, textOf, within } from './installed.ts';
import type { Entry } from './lock-file.ts';
import { entriesByName, readLock } from './locked.ts';
import type { Used } from './placing.ts';
import { MANAGERS } from './table.ts';

/** Paths are from the project, and start with `../` for a file above it in the repository. */
export interface PackagesRead {
  /** Nearest first. Without `names`, only the whole file will do. */
  locks: { path: string; names: string[] | undefined }[];
  /** Read, but in no lock file of the project. */
  unlocked: string[];
  /** Installed otherwise than the lock file or its source gives. */
  outOfSync: string[];
  /** The files and folders that packages were copied or patched from. */
  sources: string[];
  /** Folders in which a new file of an ending would patch one. */
  patches: { path: string; ending: string }[];
  /** Folders whose packages were looked for, where none are installed and no lock file says which would be. */
  uninstalled: string[];
}

/** A lock file by its absolute path, with its entries by name if it can be read. */
interface Found {
  path: string;
  byName: Map<string, Entry[]> | undefined;
}

/** An entry, and the lock file that has it. */
type Given = Entry & { lock: string };

async function lockAt(path: string): Promise<(Found & { includes: string[] }) | undefined> {
  const text = textOf(path);
  const lock = text === undefined ? undefined : await readLock(path, text);
  return text === undefined ? undefined : { path, byName: lock && entriesByName(lock), includes: lock?.includes ?? [] };
}

async function locksIn(top: string, folder: string, managers: PackageManagers): Promise<Found[]> {
  const paths = new Set(managers.locksIn(folder).map((name) => posix.join(folder, name)));
  const found: Found[] = [];
  for (const path of paths) {
    const lock = within(top, path) ? await lockAt(path) : undefined;
    for (const file of lock?.includes ?? []) paths.add(posix.join(path, '..', file));
    if (lock) found.push(lock);
  }
  return found;
}

/** `1.0` is `1.0.0`, and a build such as `+cpu` meets a pin that names none. */
function sameVersion(installed: string, locked: string): boolean {
  const plain = (version: string): string => version.toLowerCase().replace(/^v|(\.0)+(?![.\d])|[-_.](?=[a-z])/g, '');
  return plain(locked.includes('+') ? installed : installed.replace(/\+.*/, '')) === plain(locked);
}

const from = ({ lock }: Given, path: string): string => (posix.isAbsolute(path) ? path : posix.join(lock, '..', path));

/** Whether an entry could have installed this package. Undefined where it does not say. */
function fits(entry: Given, { version, link }: Used): boolean | undefined {
  if (entry.link !== undefined) return link !== undefined && real(from(entry, entry.link)) === link;
  // People link a package on purpose, to work on it.
  if (!version) return undefined;
  return entry.version ? sameVersion(version, entry.version) : entry.allows?.(version);
}

/** Whether the manager's copy of a lock file, from when it installed, has other code for a package. */
async function wasInstalledOtherwise(
  { name, by }: Used,
  given: readonly Given[],
  copyAt: typeof lockAt,
): Promise<boolean> {
  const lock = given[0]?.lock ?? '';
  const copy = own(by.copies, posix.basename(lock));
  const installed = copy === undefined ? undefined : (await copyAt(posix.join(lock, '..', copy)))?.byName?.get(name);
  const codes = new Set(given.map(({ code }) => canonical(code)));
  return installed?.some(({ code }) => !codes.has(canonical(code))) ?? false;
}

/** The files in a copied package's source that stand for those that were read, and whether each is the same. */
function originals({ folder = '', files }: Used, source: string): { path: string; isSame: boolean }[] {
  const textIn = (path: string): string | undefined => present(() => readFileSync(path, 'latin1').replaceAll('\r', ''));
  return files.flatMap((file) => {
    const inner = posix.relative(folder, file);
    const path = [inner, `src/${inner}`].map((each) => posix.join(source, each)).find((each) => lstat(each)?.isFile());
    // A manager may rewrite the manifest as it copies.
    return path === undefined ? [] : { path, isSame: file.endsWith('.json') || textIn(path) === textIn(file) };
  });
}

/** What in the repository decides the packages that a program used. The trace is by absolute path. */
export async function packagesRead(
  { root: project, repository, cwd }: { root: string; repository: string; cwd: string },
  trace: Trace,
  all: readonly Used[],
): Promise<PackagesRead> {
  const root = slashed(project);
  const top = slashed(repository);
  const started = foldersUp(top, posix.join(root, cwd));
  const locks = new Map<string, Set<string> | undefined>();
  const [unlocked, outOfSync, sources] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const [patches, uninstalled] = [new Map<string, string>(), new Set<string>()];
  const copyAt = memoized(lockAt);

  /** Has what these lock files say of a package count, even that they lack it. An empty name is for all that they say. */
  function depend(name: string, files: readonly Found[]): Given[] {
    return files.flatMap(({ path, byName }) => {
      // An archive may spell `@scope/name` as `@scope-name`.
      const archived = /^@[^/]*$/.test(name) ? [...(byName?.keys() ?? [])] : [];
      const key = archived.find((each) => each.replace('/', '-') === name) ?? name;
      const before = locks.has(path) ? locks.get(path) : new Set<string>();
      locks.set(path, byName && name ? before?.add(key) : undefined);
      return (byName?.get(key) ?? []).map((entry) => ({ ...entry, lock: path }));
    });
  }

  /** Notes the files of the repository that hold a package's code, where no entry can. */
  function addSources(one: Used, given: readonly Given[], files: readonly Found[]): void {
    for (const entry of given) if (entry.patch) locks.set(from(entry, entry.patch), undefined);
    const copied = [one.source ?? [], given.flatMap((entry) => (entry.source ? from(entry, entry.source) : []))].flat();
    for (const source of one.link ? [] : new Set(copied.filter((path) => within(top, path)))) {
      const read = originals(one, source);
      // A project that installs itself holds its own outputs too.
      for (const path of [...read.map((each) => each.path), ...(within(source, root) ? [] : [source])])
        sources.add(path);
      if (new Set(copied).size === 1 && read.some(({ isSame }) => !isSame)) outOfSync.add(one.name);
    }
    const { patcher } = one.by;
    for (const { path, byName } of files) {
      const folder = posix.join(path, '..', patcher?.folder ?? '');
      if (!patcher || !(byName?.has(patcher.name) || exists(folder))) continue;
      patches.set(folder, patcher.ending);
      for (const file of namesIn(folder)) if (patcher.isFor(file, one.name)) sources.add(`${folder}/${file}`);
    }
  }

  const used = groupBy(all, ({ by }) => by);
  for (const managers of MANAGERS) {
    const read = used.get(managers) ?? [];
    const filesIn = memoized((folder) => locksIn(top, folder, managers));
    const installation = { root, top, started, read };
    for (const one of read) {
      const { name, home, link } = one;
      const scope = managers.scope(one, installation);
      if (!scope || (!name && read.some(({ managed }) => managed))) continue;
      const files: Found[] = [];
      let given: Given[] = [];
      for (const folder of [...foldersUp(top, home), ...(scope.look === 'either' ? started : [])]) {
        const here = await filesIn(folder);
        files.push(...here);
        given = depend(name, here);
        if (given.length > 0 || here.some(({ byName }) => !byName || !name)) break;
      }
      addSources(one, given, files);
      const answers = given.map((entry) => fits(entry, one));
      const isOther = answers.includes(false) && !given.some((entry, at) => answers[at] ?? entry.source);
      if (scope.isOurs && (isOther || (await wasInstalledOtherwise(one, given, copyAt))))
        outOfSync.add(name.startsWith('@') ? (given[0]?.names[0] ?? name) : name);
      const isPlaced = given.length > 0 || link !== undefined || files.some(({ byName }) => !byName);
      if (!scope.isOurs || isPlaced || !name || managers.builtIn?.includes(name)) continue;
      depend('', files);
      if (!one.source || !within(top, one.source)) unlocked.add(name);
    }

    for (const { name, home } of managers.sought?.(trace) ?? []) {
      // With no folder of packages, a resolver does not say which it wanted.
      const files = await Promise.all(
        foldersUp(top, home)
          .slice(0, name ? undefined : 1)
          .map(filesIn),
      );
      depend(name, files.find((each) => each.length > 0) ?? []);
      if (!name && files[0]?.length === 0 && read.length === 0) uninstalled.add(home);
    }
    const { imports } = managers;
    const theirs = new Set(read.flatMap(({ files }) => files));
    const code = [...trace.read.keys()]
      .map(slashed)
      .filter((path) => endingOf(path) === imports?.ending && within(root, path) && !theirs.has(path));
    const files = code.length > 0 ? (await Promise.all(started.map(filesIn))).flat() : [];
    const wanted = files.length > 0 ? code.flatMap((path) => imports?.namesIn(textOf(path) ?? '') ?? []) : [];
    // One that is listed and was not read is not used.
    for (const name of wanted) if (!files.some(({ byName }) => byName?.has(name))) depend(name, files);
    // A program that reads a lock file itself has it as an input, but only where it lies in the project.
    for (const folder of started.filter((each) => !within(root, each)))
      for (const name of managers.locksIn(folder))
        if (trace.read.has(`${folder}/${name}`)) locks.set(`${folder}/${name}`, undefined);
  }

  const depth = (path: string): number => path.split('/').length;
  const fromRoot = (path: string): string => posix.relative(root, path) || '.';
  return {
    locks: [...locks]
      .filter(([path]) => within(top, path))
      .sort(([a], [b]) => depth(b) - depth(a) || (a < b ? -1 : 1))
      .map(([path, names]) => ({ path: fromRoot(path), names: names && [...names].sort() })),
    unlocked: [...unlocked].sort(),
    outOfSync: [...outOfSync].sort(),
    sources: [...sources].map(fromRoot),
    patches: [...patches].map(([path, ending]) => ({ path: fromRoot(path), ending })),
    uninstalled: [...uninstalled].map(fromRoot),
  };
}
