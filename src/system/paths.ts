import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path';
import { shellWord } from '../text/shell.ts';
import { errorCode, StenoError } from './errors.ts';

export type Env = Record<string, string | undefined>;

/** A project's folder. */
export interface Site {
  /** Real and absolute. */
  root: string;
  /** The real folders outside it that its symlinks may lead into. They are asked for only when a link leaves it. */
  dataFolders?: () => readonly string[];
}

export interface Place extends Required<Site> {
  /** Where the user stands, as a project path. */
  cwd: string;
}

/** Sticky, and writable by all. */
const isShared = (folder: string): boolean => (statSync(folder).mode & 0o1002) === 0o1002;

/** An empty `.git` is no repository, to git either. Codex's sandbox puts one in the folder where it starts. */
function isMarker(folder: string, name: string): boolean {
  const path = join(folder, name);
  if (!existsSync(path)) return false;
  return name !== '.git' || existsSync(join(path, 'HEAD')) || statSync(path).isFile() || readdirSync(path).length > 0;
}

export function nearest(start: string, names: readonly string[]): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    // Anyone can put a marker in a shared folder such as /tmp, so that is a project only to one who stands in it.
    if (names.some((name) => isMarker(folder, name)) && (folder === start || !isShared(folder))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

/** A path with no `.`, `..` or empty name in it, which Node's slow functions would leave as it is. */
export const isPlainPath = (path: string): boolean => !/(?:^|\/)\.{0,2}(?:\/|$)/.test(path);

export function between(from: string, to: string): string {
  const rest = to.startsWith(from) && to[from.length] === '/' && sep === '/' ? to.slice(from.length + 1) : '';
  return isPlainPath(rest) ? rest : relative(from, to).split(sep).join('/') || '.';
}

export const parentOf = (path: string): string => (path.includes('/') ? path.slice(0, path.lastIndexOf('/')) : '.');

export const childOf = (folder: string, name: string): string => (folder === '.' ? name : `${folder}/${name}`);

export const endingOf = (path: string): string => posix.extname(path).toLowerCase();

/** Whether a path, or a folder above it, is one of these. */
export const isWithinAny = (paths: ReadonlySet<string>, path: string): boolean =>
  paths.size > 0 && (paths.has(path) || (path !== '.' && isWithinAny(paths, parentOf(path))));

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

export const OUTSIDE = 'Path outside the project';

/** `folder` is where a link led, which the user may want to allow. */
export function outside(path: string, folder?: string): StenoError {
  const fix =
    folder === undefined
      ? 'steno keeps to the project folder and out of .git/. For data elsewhere, make a symlink to it and allow its folder: steno setup data DIR'
      : `A symlink leads to a folder that you have not allowed. To allow it: steno setup data ${shellWord(folder)}`;
  return new StenoError(OUTSIDE, path, fix);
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

function isData({ root, dataFolders }: Site, real: string): boolean {
  const isBeneath = (folder: string): boolean => isSafePath(between(folder, real));
  // A folder that holds the project must not open the project's own .git/.
  return !real.startsWith(root + sep) && (dataFolders?.().some(isBeneath) ?? false);
}

/** Whether a link leads out of the project, to a folder that this user has allowed. */
export function leadsToData(site: Site, path: string): boolean {
  const { root } = site;
  try {
    const real = realpathSync.native(join(root, path));
    return isData(site, real) && !isSafePath(between(real, realpathSync.native(join(root, parentOf(path)))));
  } catch {
    return false;
  }
}

/** The absolute form of a project path. Refuses one that leaves the project or enters `.git/`. */
export function locate(site: Site, path: string): string {
  const { root } = site;
  if (!isSafePath(path)) throw outside(path);
  const absolute = join(root, path);
  const real = hasLink(root, path) ? destination(absolute) : undefined;
  if (real === undefined || isSafePath(between(realpathSync.native(root), real)) || isData(site, real)) return absolute;
  throw outside(path, isSafePath(real.replace(/^(?:[A-Za-z]:)?[/\\]+/, '')) ? linkedFolder(root, path) : undefined);
}

/** The folder outside the project that a path's links lead into. */
function linkedFolder(root: string, path: string): string {
  let link = path;
  while (link.includes('/') && !isSafePath(between(root, destination(join(root, parentOf(link))))))
    link = parentOf(link);
  const real = destination(join(root, link));
  return link !== path || statSync(real, { throwIfNoEntry: false })?.isDirectory() ? real : dirname(real);
}

/** The project path that a path leads to, if a link makes that another. */
export function linkTarget(site: Site, path: string): string | undefined {
  const { root } = site;
  const target = hasLink(root, path) ? between(root, destination(locate(site, path))) : undefined;
  return target !== undefined && isSafePath(target) ? target : undefined;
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

/** What was typed, with `/` between its names. Elsewhere than on Windows, a backslash is a letter. */
export const withSlashes = (typed: string): string => typed.replaceAll(sep, '/');

/** Windows and macOS open a name in any case. A record must have the one that git and Linux know. */
export function spelledAsOnDisk(root: string, path: string): string {
  if (process.platform === 'linux' || path === '.') return path;
  const folder = spelledAsOnDisk(root, parentOf(path));
  const name = path.slice(path.lastIndexOf('/') + 1);
  const names = existsSync(join(root, path)) ? namesIn(join(root, folder)) : [];
  const known = names.includes(name) ? name : names.find((each) => each.toLowerCase() === name.toLowerCase());
  return childOf(folder, known ?? name);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A folder may be open to pass through, and not to list.
    return [];
  }
}

/** A path as the user typed it, as a project path. */
export function projectPath(place: Place, typed: string): string {
  const { root, cwd } = place;
  if (typed === '' || typed.includes('\0'))
    throw new StenoError('Invalid path', `"${typed}"`, 'Name a file or folder.');
  const absolute = resolve(root, cwd, typed);
  let path = between(root, absolute);
  // An absolute path may reach the project by a link, as /tmp does on macOS.
  if (!isSafePath(path) && isAbsolute(typed)) path = between(root, destination(absolute));
  if (!isSafePath(path)) throw outside(typed);
  locate(place, path);
  return spelledAsOnDisk(root, path);
}

/** Devices, and what Windows drops or takes for a stream. Node can make such a file, and little else can open it. */
const RESERVED = /(?:^|\/)(?:con|prn|aux|nul|com\d|lpt\d) *(?:[./]|$)|[<>:"|?*]|[. ](?:\/|$)/i;

/** A path that steno may write to for the user. */
export function checkWritable(site: Site, path: string): void {
  locate(site, path);
  if (path === '.' || isStatePath(path)) {
    throw new StenoError('Invalid output', path, 'Name a file or folder inside the project, and outside .steno/.');
  }
  if (sep === '\\' && RESERVED.test(path)) {
    const fix = 'Windows keeps CON, PRN, AUX, NUL, COM1 and LPT1 for devices, and allows no <>:"|?* and no last dot.';
    throw new StenoError('Invalid output', path, `${fix} Choose another name.`);
  }
}
