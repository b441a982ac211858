import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import type { Cache, Tree } from '../../core/index.ts';
import { isWithin, once, parentOf } from '../../system/index.ts';
import type { Ecosystem, Suspect } from './ecosystem.ts';
import { memoized } from './installed.ts';

interface Search {
  root: string;
  tree: Tree;
  touched: ReadonlySet<string> | undefined;
}

/** Matches a path up to the end of the first of these names in it. */
const upTo = (names: readonly (RegExp | undefined)[]): RegExp =>
  new RegExp(`^(?:.*?/)??(?:${names.flatMap((name) => name?.source ?? []).join('|')})(?=/|$)`);

/** The names of the caches that hide reads, and of those that do not. */
export const cacheNames = (ecosystems: readonly Ecosystem[]): [hiding: RegExp, kept: RegExp] => [
  upTo(ecosystems.map(({ caches }) => caches?.['set aside'])),
  upTo(ecosystems.flatMap(({ caches, litterFolders }) => [caches?.kept, litterFolders])),
];

/** Gives the outermost cache that holds a path: one that an ecosystem knows, or a folder with a `CACHEDIR.TAG`. */
export function cacheFinder(
  ecosystems: readonly Ecosystem[],
  [hiding, kept]: ReturnType<typeof cacheNames>,
  isInstalled: (absolute: string) => boolean,
  { root, tree, touched }: Search,
): (path: string) => Cache | undefined {
  const tracked = once(() => tree.tracked());
  const parents = new Set<string>();
  for (const path of touched ?? []) for (let at = parentOf(path); !parents.has(at); at = parentOf(at)) parents.add(at);

  function byName(path: string): Cache | undefined {
    const hidden = hiding.exec(path)?.[0];
    const found = hidden ?? kept.exec(path)?.[0];
    // The config can take a name back from the litter.
    const isLitter = found !== undefined && tree.litter(found === path ? `${path}/` : path);
    return isLitter ? { path: found, hidesReads: hidden !== undefined } : undefined;
  }

  const around = memoized((folder): Cache | 'none' | undefined => {
    if (folder === '.') return undefined;
    const outer = around(parentOf(folder)) ?? byName(folder);
    if (outer) return outer;
    if (isInstalled(`${root}/${folder}/x`)) return 'none';
    const has = memoized((name) => existsSync(posix.join(root, folder, name)));
    const isUsed = (path: string): boolean => !touched || touched.has(path) || parents.has(path);
    const suspect: Suspect = {
      name: posix.basename(folder),
      has,
      used: (...names) => names.some((name) => has(name) && isUsed(posix.join(folder, name))),
    };
    const treatment =
      ecosystems.map((each) => each.cacheAt?.(suspect)).find(Boolean) ?? (has('CACHEDIR.TAG') && 'set aside');
    if (!treatment || treatment === 'none') return treatment || undefined;
    // What git tracks is people's, whatever lies beside it.
    const isTracked = !tree.ignored(`${folder}/`) && tracked().some((path) => isWithin(folder, path));
    return isTracked ? undefined : { path: folder, hidesReads: treatment === 'set aside' };
  });

  return (path) => {
    const found = around(!touched || parents.has(path) ? path : parentOf(path));
    return found === undefined || found === 'none' ? byName(path) : found;
  };
}
