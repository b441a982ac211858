import { existsSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { errorCode, StenoError } from '../errors.ts';

export interface Place {
  root: string;
  cwd: string;
}

/** The project is the nearest folder upward that holds `.steno/` or `.git`, else the folder itself. */
export function findProject(folder: string): Place {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new StenoError('Folder not found', folder, 'Name a folder that exists.');
  }
  const start = realpathSync(folder);
  const root = nearest(start, ['.steno', '.git']) ?? start;
  return { root, cwd: between(root, start) };
}

/** Sticky, and writable by all. */
const isShared = (folder: string): boolean => (statSync(folder).mode & 0o1002) === 0o1002;

export function nearest(start: string, names: readonly string[]): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    // Anyone can put a marker in a shared folder such as /tmp, so that is a project only to one who stands in it.
    if (names.some((name) => existsSync(join(folder, name))) && (folder === start || !isShared(folder))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

export const between = (from: string, to: string): string => relative(from, to).split(sep).join('/') || '.';

export const parentOf = (path: string): string => (path.includes('/') ? path.slice(0, path.lastIndexOf('/')) : '.');

export const childOf = (folder: string, name: string): string => (folder === '.' ? name : `${folder}/${name}`);

/** A path that only a rule for all of a folder's files would ignore. */
export const anyChildOf = (folder: string): string => childOf(folder, 'any name at all');

export function isWithin(folder: string, path: string): boolean {
  return folder === '.' || (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/'));
}

// Windows and macOS also open .git as ".GIT", ".git." and "git~1".
const UNSAFE = /^[/\\]|^[A-Za-z]:[/\\]|\0|(?:^|[/\\])(?:\.\.|\.git[. ]*|git~1)(?:[/\\:]|$)/i;

/** Whether a stored path stays in the project and out of `.git/`, going by its text alone. */
export const isSafePath = (path: string): boolean => path !== '' && !UNSAFE.test(path);

export const isStatePath = (path: string): boolean => /(?:^|\/)\.steno(?:\/|$)/i.test(path);

export function outside(path: string): StenoError {
  return new StenoError(
    'Path outside the project',
    path,
    'steno keeps to the project folder and out of .git/, also through symlinks. Copy the file into the project.',
  );
}

/** Where a path really leads, though its end may not exist yet. */
function destination(absolute: string, hops = 0): string {
  try {
    return realpathSync.native(absolute);
  } catch (error) {
    if (!['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '') || hops > 40) throw error;
    if (dirname(absolute) === absolute) return absolute;
    const parent = destination(dirname(absolute), hops);
    const dangling = errorCode(error) === 'ENOENT' && lstatSync(absolute, { throwIfNoEntry: false })?.isSymbolicLink();
    return dangling ? destination(resolve(parent, readlinkSync(absolute)), hops + 1) : join(parent, basename(absolute));
  }
}

/** The absolute form of a project path. Refuses one that leaves the project or enters `.git/`. */
export function locate(root: string, path: string): string {
  if (!isSafePath(path)) throw outside(path);
  const absolute = join(root, path);
  if (hasLink(root, path) && !isSafePath(between(realpathSync.native(root), destination(absolute))))
    throw outside(path);
  return absolute;
}

/** The project path that a path leads to, if a link makes that another. */
export function linkTarget(root: string, path: string): string | undefined {
  return hasLink(root, path) ? between(root, destination(locate(root, path))) : undefined;
}

/** Cheaper than asking for the real path, above all of a file that is not there. */
function hasLink(root: string, path: string): boolean {
  let absolute = root;
  for (const name of path.split(sep === '/' ? '/' : /[/\\]/)) {
    absolute += sep + name;
    const stats = lstatSync(absolute, { throwIfNoEntry: false });
    if (!stats?.isDirectory()) return stats?.isSymbolicLink() ?? false;
  }
  return false;
}

/** A path as the user typed it, as a project path. */
export function projectPath({ root, cwd }: Place, typed: string): string {
  if (typed === '' || typed.includes('\0'))
    throw new StenoError('Invalid path', `"${typed}"`, 'Name a file or folder.');
  const absolute = resolve(root, cwd, typed);
  let path = between(root, absolute);
  // An absolute path may reach the project by a link, as /tmp does on macOS.
  if (!isSafePath(path) && isAbsolute(typed)) path = between(root, destination(absolute));
  if (!isSafePath(path)) throw outside(typed);
  locate(root, path);
  return path;
}

/** A path that steno may write to for the user. */
export function checkWritable(root: string, path: string): void {
  locate(root, path);
  if (path === '.' || isStatePath(path)) {
    throw new StenoError('Invalid output', path, 'Name a file or folder inside the project, and outside .steno/.');
  }
}
