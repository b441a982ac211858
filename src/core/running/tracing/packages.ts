import { posix } from 'node:path';
import type { Entry } from '../../steps/lock-files/entry.ts';
import { entriesByName, readLock } from '../../steps/lock-files/index.ts';
import { memoized, namesIn, type Package, packageFinder, real, slashed, textOf, within } from './installed.ts';

export { isInstalled } from './installed.ts';

export interface PackagesRead {
  /** Nearest first. Without `names`, only the whole file will do. */
  locks: { path: string; names: string[] | undefined }[];
  /** Read, but in no lock file of the project. */
  unlocked: string[];
  /** Installed at a version that the lock file does not give. */
  behind: string[];
}

/** A lock file's absolute path, and its entries by name if it can be read. */
type Listing = [path: string, entries: Map<string, Entry[]> | undefined];

const LOCKS = {
  javascript: /^(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/,
  python: /^(uv\.lock|poetry\.lock|(.*[-_.])?requirements.*\.txt)$/,
  r: /^renv\.lock$/,
};

async function locksIn(root: string, folder: string, pattern: RegExp): Promise<Listing[]> {
  const files = [...namesIn(folder), ...namesIn(`${folder}/requirements`).map((name) => `requirements/${name}`)];
  const paths = new Set(files.filter((file) => pattern.test(file)).map((file) => posix.join(folder, file)));
  if (paths.has(`${folder}/bun.lock`)) paths.delete(`${folder}/bun.lockb`);
  const found: Listing[] = [];
  for (const path of paths) {
    const text = within(root, path) ? textOf(path) : undefined;
    if (text === undefined) continue;
    const lock = await readLock(path, text);
    for (const file of lock?.includes ?? []) paths.add(posix.join(path, '..', file));
    found.push([path, lock && entriesByName(lock)]);
  }
  return found;
}

/** `1.0` is `1.0.0`, and a build such as `+cpu` meets a pin that names none. */
function sameVersion(installed: string, locked: string): boolean {
  const plain = (version: string): string => version.toLowerCase().replace(/^v|(\.0)+(?![.\d])|[-_.](?=[a-z])/g, '');
  return plain(locked.includes('+') ? installed : installed.replace(/\+.*/, '')) === plain(locked);
}

/** Which lock files install the packages that a program read, given the paths for which `isInstalled` holds. */
export async function packagesRead(root: string, cwd: string, read: readonly string[]): Promise<PackagesRead> {
  const top = slashed(root);
  const find = packageFinder(top);
  const all = read.flatMap((path) => find(posix.normalize(slashed(path))) ?? []);
  const packages = [...new Map(all.map((one) => [`${one.home} ${one.name} ${one.version}`, one])).values()];
  const upFrom = (folder: string): string[] =>
    within(top, folder) ? [folder, ...(folder === top ? [] : upFrom(posix.dirname(folder)))] : [];
  const started = upFrom(posix.join(top, cwd));
  const linked = started.map((folder) => real(`${folder}/node_modules`));
  const listings = memoized((language) =>
    memoized((folder) => locksIn(top, folder, LOCKS[language as Package['language']])),
  );
  // `poetry run` reads Poetry's own packages before it starts the project's.
  const launchers = packages
    .filter(({ language, name }) => language === 'python' && /^(poetry|pipenv|pdm|hatch)$/.test(name))
    .map(({ home }) => home)
    .filter((home) => packages.some((other) => other.language === 'python' && other.managed && other.home !== home));
  const locks = new Map<string, Set<string> | undefined>();
  const [unlocked, behind] = [new Set<string>(), new Set<string>()];

  for (const { language, name, version, home, managed } of packages) {
    const inside = within(top, home);
    const ours = inside || managed || linked.includes(`${home}/node_modules`);
    // A global tool, such as npm itself, has its own copies of packages that the project may also use.
    if (language === 'javascript' ? !ours && !within(home, top) : !inside && launchers.includes(home)) continue;
    if (!name && packages.some((other) => other.language === language && other.managed)) continue;
    const folders = language === 'javascript' && inside ? upFrom(home) : [...upFrom(home), ...started];
    const given: Entry[] = [];
    let listed = false;
    for (const folder of folders) {
      for (const [path, byName] of await listings(language)(folder)) {
        // Yarn's archives spell `@scope/name` as `@scope-name`.
        const archived = /^@[^/]*$/.test(name) ? [...(byName?.keys() ?? [])] : [name];
        const names = archived.filter((key) => byName?.has(key) && (key === name || key.replace('/', '-') === name));
        if (byName && name && !names.length) continue;
        listed = true;
        const before = locks.has(path) ? locks.get(path) : new Set<string>();
        locks.set(path, byName && name ? before : undefined);
        for (const key of names) before?.add(key);
        for (const entry of names.flatMap((key) => byName?.get(key) ?? [])) {
          given.push(entry);
          const patch = entry.patch && posix.join(folder, entry.patch);
          if (patch && within(top, patch)) locks.set(patch, undefined);
        }
      }
      if (listed) break;
    }
    const differs = (entry: Entry): boolean => !!version && !!entry.version && !sameVersion(version, entry.version);
    if (ours && given.length && given.every(differs))
      behind.add(name.startsWith('@') ? (given[0]?.names[0] ?? name) : name);
    if (!listed && ours && name && !(language === 'python' && /^(pip|setuptools)$/.test(name))) unlocked.add(name);
  }

  const depth = (path: string): number => path.split('/').length;
  return {
    locks: [...locks]
      .sort(([a], [b]) => depth(b) - depth(a) || (a < b ? -1 : 1))
      .map(([path, names]) => ({ path: path.slice(posix.join(top, '/').length), names: names && [...names].sort() })),
    unlocked: [...unlocked].sort(),
    behind: [...behind].sort(),
  };
}
