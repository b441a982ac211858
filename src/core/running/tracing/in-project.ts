import fs from 'node:fs';
import { isAbsolute, posix, sep } from 'node:path';
import { lstat } from '../../files/disk.ts';
import { isSafePath, isStatePath, nearest } from '../../files/paths.ts';
import { canReach, type Tree } from '../../files/tree.ts';
import type { BlindSpot } from '../../steps/step.ts';
import { type Activity, noActivity } from './activity.ts';
import { isInstalled } from './installed.ts';

/** An activity by project path, with litter, packages and steno's own state taken out. */
export interface InProject extends Omit<Activity, 'network'> {
  /** What it read of installed packages, absolute. */
  installed: string[];
  /** Links that it went through to a place that steno may not look in. */
  unreachable: Set<string>;
  blind: Set<BlindSpot>;
}

const BYTECODE = /(?<=^|\/)__pycache__\/([^/.]+)\.[^/]*\.pyc$/;

const realPath = (absolute: string): string | undefined => {
  try {
    return fs.realpathSync.native(absolute);
  } catch {
    return undefined;
  }
};

/** `words` are the command's own, as absolute paths. */
export function inProject(root: string, tree: Tree, activity: Activity, words: ReadonlySet<string>): InProject {
  const repository = nearest(root, ['.git']) ?? root;
  const beneath = (folder: string, absolute: string): string | undefined => {
    const start = folder.endsWith(sep) ? folder : folder + sep;
    return absolute === folder
      ? '.'
      : absolute.startsWith(start)
        ? absolute.slice(start.length).replaceAll(sep, '/')
        : undefined;
  };
  // A project that itself lies in an environment is not all packages.
  const isHosted = isInstalled(`${root}/x`);
  const isPackage = (absolute: string): boolean =>
    isInstalled(isHosted ? `/${beneath(root, absolute) ?? absolute}` : absolute);
  const found: InProject = {
    ...noActivity(),
    installed: [],
    unreachable: new Set(),
    blind: new Set(activity.network ? ['network'] : []),
  };

  // A program that resolves links for itself opens only the far end, and the link counts too.
  const links = [...activity.checked, ...activity.read.keys()].flatMap((absolute) => {
    const path = beneath(root, absolute);
    const real = path && !isPackage(absolute) && lstatOf(absolute)?.isSymbolicLink() && realPath(absolute);
    return path && real && lstat(real)?.isDirectory() ? [{ path, real }] : [];
  });

  function pathsOf(absolute: string, isFolder = false): string[] {
    if (!isAbsolute(absolute) || isPackage(isFolder ? `${absolute}/x` : absolute)) return [];
    const through = links.flatMap(({ path, real }) => {
      const rest = beneath(real, absolute);
      return rest === undefined ? [] : posix.join(path, rest);
    });
    return [beneath(root, absolute) ?? [], through]
      .flat()
      .map((path) =>
        path.replace(BYTECODE, (cache, name) =>
          activity.read.has(absolute) && !activity.written.has(absolute) ? `${name}.py` : cache,
        ),
      )
      .filter(
        (path) =>
          isSafePath(path) && !isStatePath(path) && (path === '.' || !tree.litter(isFolder ? `${path}/` : path)),
      );
  }

  const reachable = (path: string): boolean => canReach(tree, path) || !found.unreachable.add(path);
  for (const [absolute, at] of activity.read) {
    const paths = pathsOf(absolute);
    for (const path of paths.filter(reachable)) found.read.set(path, at);
    if (activity.named.has(absolute)) for (const path of paths) found.named.add(path);
    if (paths.length > 0) continue;
    const inRepository = beneath(repository, absolute);
    if (isPackage(absolute)) found.installed.push(absolute);
    else if (inRepository !== undefined && /^\.git(?:\/|$)/.test(inRepository)) found.blind.add('history');
    else if (beneath(root, absolute) === undefined && (inRepository !== undefined || words.has(absolute))) {
      if (lstatOf(absolute)?.isFile() && !/(?:^|\/)(?:\.[^/]+|package\.json)$/.test(absolute))
        found.blind.add('outside');
    }
  }
  for (const [absolute, listing] of activity.listed)
    for (const path of pathsOf(absolute, true).filter(reachable)) found.listed.set(path, listing);
  for (const key of ['checked', 'missed', 'searched', 'written', 'created', 'disputed'] as const) {
    for (const absolute of activity[key])
      for (const path of pathsOf(absolute, key === 'searched'))
        if (key === 'written' ? reachable(path) : canReach(tree, path)) found[key].add(path);
  }
  return found;
}

function lstatOf(absolute: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(absolute, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
