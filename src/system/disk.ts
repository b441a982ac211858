import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode, StenoError } from './errors.ts';
import { thisProcess } from './owner.ts';
import { locate, parentOf, type Site } from './paths.ts';
import { walk } from './walk.ts';

export type Content = string | Uint8Array | Iterable<string | Uint8Array>;

/** No file of steno's own is read past this size. */
export const MAX_STATE_BYTES = 256 * 1024 * 1024;

/** Runs a read, and gives undefined if there is nothing at the path. */
export function ifPresent<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** Runs a read of something that may not be a path, may be gone or may be another user's, and gives undefined if it fails. */
export function ifReadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Waits where nothing else may run meanwhile. */
export const block = (ms: number): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const NO_THROW = { throwIfNoEntry: false } as const;

export function lstat(absolute: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(absolute, NO_THROW);
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** The first bytes of a file. */
export function headOf(absolute: string, most: number): Buffer {
  const [head, handle] = [Buffer.alloc(most), fs.openSync(absolute, 'r')];
  try {
    return head.subarray(0, fs.readSync(handle, head));
  } finally {
    fs.closeSync(handle);
  }
}

/** Differs once a file or folder has been written or replaced. */
export const stampOf = (stats: fs.Stats | undefined): string => `${stats?.ino} ${stats?.ctimeMs} ${stats?.size}`;

/** Reads one of steno's own files, by project path. */
export function readState(root: string, path: string): Buffer | undefined {
  const found = lstat(`${root}/${path}`);
  if (!found) return undefined;
  const absolute = locate({ root }, path);
  const stats = found.isSymbolicLink() ? fs.statSync(absolute, NO_THROW) : found;
  if (stats && (!stats.isFile() || stats.size > MAX_STATE_BYTES)) {
    throw new StenoError(
      'Cannot read',
      `${path} is not a file of at most 256 MB.`,
      'Restore it from git, or remove it.',
    );
  }
  return ifPresent(() => fs.readFileSync(absolute));
}

/** Makes a folder and those above it. Node's own way calls a full or read-only disk a missing file, so it is asked again. */
export function makeFolder(absolute: string): void {
  try {
    fs.mkdirSync(absolute, { recursive: true });
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' || dirname(absolute) === absolute) throw error;
    makeFolder(dirname(absolute));
    fs.mkdirSync(absolute);
  }
}

/**
 * Makes one of the folders that git must not see. Each ignores itself, so a `.steno/.gitignore` that
 * someone else wrote needs no change.
 */
export function privateFolder(root: string, name: 'work' | 'cache' | 'backups'): string {
  const folder = join(root, '.steno', name);
  for (const path of [dirname(folder), folder]) {
    if (lstat(path)?.isSymbolicLink())
      throw new StenoError('Unsafe state', `${path} is a symlink.`, 'Remove the link.');
  }
  if (!lstat(join(folder, '.gitignore'))?.size) {
    makeFolder(folder);
    fs.writeFileSync(join(folder, '.gitignore'), '*\n');
  }
  return folder;
}

/** The inode and creation time of a private folder, which a cloned repository cannot fake, nor foresee for a folder that is not made yet. */
export function markOf(folder: string): string {
  const stats = lstat(join(folder, '.gitignore'));
  return stats ? `${stats.ino}-${stats.mtimeMs}` : `none-${Math.random()}`;
}

/** A new name in the work folder. It starts with its owner, so that it can be swept up after a crash. */
export const scratchName = (): string => `${thisProcess()}.${Math.floor(Math.random() * 2 ** 52)}`;

export function writeWhole(absolute: string, content: Content, mode?: number): void {
  const handle = fs.openSync(absolute, 'wx');
  try {
    const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    for (const chunk of chunks) fs.writeFileSync(handle, chunk);
  } finally {
    fs.closeSync(handle);
  }
  if (mode !== undefined) fs.chmodSync(absolute, mode);
}

/** Renames, also into a folder that does not exist yet or onto another disk. */
export function move(from: string, to: string): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') {
      makeFolder(dirname(to));
      fs.renameSync(from, to);
    } else if (errorCode(error) === 'EXDEV') {
      const beside = `${to}.${scratchName()}`;
      fs.cpSync(from, beside, { recursive: true, verbatimSymlinks: true });
      fs.renameSync(beside, to);
      discard(from);
    } else if (errorCode(error) === 'EACCES') {
      // A program may leave its folders read-only. A folder that is moved must be writable itself, and so must both parents.
      const modes = [from, dirname(from), dirname(to)].map(makeWritable);
      try {
        fs.renameSync(from, to);
      } finally {
        for (const [index, folder] of [lstat(from) ? from : to, dirname(from), dirname(to)].entries())
          if (modes[index] !== undefined) fs.chmodSync(folder, modes[index]);
      }
    } else throw error;
  }
}

/** Returns the mode that a folder had, if it was our own and read-only. */
function makeWritable(absolute: string): number | undefined {
  const stats = lstat(absolute);
  if (
    !stats?.isDirectory() ||
    stats.mode & 0o200 ||
    stats.uid !== process.getuid?.() ||
    lstat(join(absolute, '.steno'))
  )
    return undefined;
  fs.chmodSync(absolute, stats.mode | 0o700);
  return stats.mode;
}

export function discard(absolute: string): void {
  try {
    fs.unlinkSync(absolute);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return;
    const names = (folder: string): string[] => {
      makeWritable(join(absolute, folder));
      return namesOnDisk(join(absolute, folder)).filter((name) => name.endsWith('/'));
    };
    if (lstat(absolute)?.isDirectory() && process.getuid?.()) walk(names, '.').next();
    fs.rmSync(absolute, { recursive: true, force: true });
  }
}

/** For writes that only save work later. A full or read-only disk must not fail the work that was done. */
export function quietly(write: () => void): void {
  try {
    write();
  } catch {
    // The next command does without.
  }
}

/** Has `fill` make a file in the work folder, then renames it into place: a reader sees all of it or none. */
export function placeAtomically(work: string, absolute: string, fill: (scratch: string) => void): void {
  const scratch = join(work, scratchName());
  try {
    fill(scratch);
    move(scratch, absolute);
  } catch (error) {
    discard(scratch);
    throw error;
  }
}

/** Has the disk keep a file, or a folder's list of names, through a power cut. */
export function flush(absolute: string): void {
  let handle: number | undefined;
  try {
    handle = fs.openSync(absolute, process.platform === 'win32' ? 'r+' : 'r');
    fs.fsyncSync(handle);
  } catch (error) {
    // Not every system flushes a folder, or a file that cannot be written. A disk that fails must still be heard.
    if (['EIO', 'ENOSPC', 'EDQUOT'].includes(errorCode(error) ?? '')) throw error;
  } finally {
    if (handle !== undefined) fs.closeSync(handle);
  }
}

/** For what cannot be made again: the new content is on the disk before the old is replaced. */
export function writeDurably(root: string, path: string, content: Content): void {
  placeAtomically(privateFolder(root, 'work'), locate({ root }, path), (scratch) => {
    writeWhole(scratch, content);
    flush(scratch);
  });
}

export function placeFile(site: Site, path: string, content: Content, mode?: number): void {
  placeAtomically(privateFolder(site.root, 'work'), locate(site, path), (scratch) =>
    writeWhole(scratch, content, mode),
  );
}

/** Writes one of steno's own files. */
export const writeAtomic = (root: string, path: string, content: Content): void => placeFile({ root }, path, content);

/** A copy that shares its blocks with the original where the disk can do that. */
export function copy(from: string, to: string): void {
  fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
}

/** Whether a file has other names, which writing to it would change too. */
export const isHardLinked = (stats: fs.Stats): boolean =>
  stats.isFile() && stats.nlink > 1 && (stats.mode & 0o200) !== 0;

/** Writes one file's content and mode over another, which keeps its inode and so its other names. */
export function overwrite(from: string, to: string): void {
  const [source, target] = [fs.openSync(from, 'r'), fs.openSync(to, 'w')];
  try {
    const buffer = Buffer.allocUnsafe(1 << 20);
    for (let length = fs.readSync(source, buffer); length > 0; length = fs.readSync(source, buffer))
      fs.writeFileSync(target, buffer.subarray(0, length));
    fs.fchmodSync(target, fs.fstatSync(source).mode);
  } finally {
    for (const handle of [source, target]) fs.closeSync(handle);
  }
}

/** The names in a folder, or none if it is absent. Those of folders end with `/`. */
export const namesOnDisk = (absolute: string): string[] =>
  (ifPresent(() => fs.readdirSync(absolute, { withFileTypes: true })) ?? []).map((entry) =>
    entry.isDirectory() ? `${entry.name}/` : entry.name,
  );

/** Every file and link beneath a folder. */
export const filesBeneath = (root: string, folder: string): string[] => [
  ...walk((each) => namesOnDisk(join(root, each)), folder),
];

/** Removes a folder and its parents below `stop`, for as long as they are empty. */
export function removeEmptyFolders(root: string, folder: string, stop = '.'): void {
  try {
    for (let path = folder; path !== stop && path !== '.'; path = parentOf(path)) fs.rmdirSync(join(root, path));
  } catch {
    // It holds something, so it stays.
  }
}

export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
