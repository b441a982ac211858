import fs from 'node:fs';
import { dirname, posix, sep } from 'node:path';
import { ifReadable, isSafePath, isStatePath, lstat } from '../../system/index.ts';
import { canReach, type Tree } from '../tree/tree.ts';
import { emptyTrace, type Trace } from './trace.ts';

const IN_REPOSITORY = /[/\\]\.git(?:[/\\]|$)/;
/** Tools read these in every folder above the one that they start in. */
const READ_IN_PASSING = /[/\\](?:\.git[a-z]+|package\.json)$/;

/** A program may ask about any path, and also about those that nobody may open. */
const lstatOf = (absolute: string): fs.Stats | undefined => ifReadable(() => lstat(absolute));

/** A trace by project path, with litter, packages and steno's own state taken out. `words` are the command's own, as absolute paths. */
export function inProject(
  { root, tree, repository }: { root: string; tree: Tree; repository: string },
  trace: Trace,
  words: ReadonlySet<string>,
  isPackage: (absolute: string) => boolean,
): Trace {
  const beneath = (folder: string, absolute: string): string | undefined => {
    const start = folder.endsWith(sep) ? folder : folder + sep;
    return absolute === folder
      ? '.'
      : absolute.startsWith(start)
        ? absolute.slice(start.length).replaceAll(sep, '/')
        : undefined;
  };
  const found: Trace = { ...emptyTrace(), blind: trace.blind, whole: trace };

  // A program that resolves links for itself opens only the far end, and the link counts too.
  const links = [...trace.checked, ...trace.read.keys()].flatMap((absolute) => {
    const path = beneath(root, absolute);
    const isLink = path && !isPackage(absolute) && lstatOf(absolute)?.isSymbolicLink();
    const real = isLink && ifReadable(() => fs.realpathSync.native(absolute));
    return path && real && lstat(real)?.isDirectory() ? [{ path, real }] : [];
  });

  function pathsOf(absolute: string, isFolder = false): string[] {
    const own = beneath(root, absolute);
    const paths = own === undefined ? [] : [own];
    for (const { path, real } of links) {
      const rest = beneath(real, absolute);
      if (rest !== undefined) paths.push(posix.join(path, rest));
    }
    if (paths.length === 0 || isPackage(isFolder ? `${absolute}/x` : absolute)) return [];
    return paths.filter(
      (path) => isSafePath(path) && !isStatePath(path) && (path === '.' || !tree.litter(isFolder ? `${path}/` : path)),
    );
  }

  // A program is the machine's, whether the command gives its path or its name.
  const isGiven = (absolute: string): boolean => words.has(absolute) && !trace.programs.has(absolute);
  const reachable = (path: string): boolean => canReach(tree, path) || !found.unreachable.add(path);
  for (const [absolute, at] of trace.read) {
    const paths = pathsOf(absolute);
    for (const path of paths.filter(reachable)) found.read.set(path, at);
    if (trace.named.has(absolute)) for (const path of paths) found.named.add(path);
    if (paths.length > 0 || isPackage(absolute)) continue;
    const inRepository = beneath(repository, absolute);
    if (IN_REPOSITORY.test(absolute)) {
      // A walk opens these folders on its way past.
      if (!lstatOf(absolute)?.isDirectory()) found.ofRepositories.set(absolute, at);
    } else if (beneath(root, absolute) === undefined && (inRepository !== undefined || isGiven(absolute))) {
      if (lstatOf(absolute)?.isFile() && !READ_IN_PASSING.test(absolute)) found.blind.add('outside');
    }
  }
  for (const absolute of trace.missed)
    if (IN_REPOSITORY.test(absolute) && !found.ofRepositories.has(absolute))
      found.ofRepositories.set(absolute, undefined);
  for (const absolute of trace.removed) {
    found.emptied.add(beneath(root, dirname(absolute)) ?? '');
    if (IN_REPOSITORY.test(absolute)) found.ofRepositories.set(absolute, undefined);
  }
  for (const listing of trace.listings)
    for (const folder of pathsOf(listing.folder, true).filter(reachable)) found.listings.push({ ...listing, folder });
  for (const [absolute, by] of trace.searched)
    for (const folder of pathsOf(absolute, true)) if (canReach(tree, folder)) found.searched.set(folder, by);
  for (const key of [
    'checked',
    'missed',
    'written',
    'appended',
    'created',
    'removed',
    'cleared',
    'retouched',
    'disputed',
  ] as const) {
    for (const absolute of trace[key])
      for (const path of pathsOf(absolute))
        if (key === 'written' ? reachable(path) : canReach(tree, path)) found[key].add(path);
  }
  return found;
}
