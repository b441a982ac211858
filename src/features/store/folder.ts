import fs from 'node:fs';
import { dirname, join } from 'node:path';
import type { Context } from '../../shorthand/index.ts';
import {
  discard,
  errorCode,
  ifPresent,
  interrupted,
  lstat,
  namesOnDisk,
  quietly,
  StenoError,
  scratchName,
  sha256,
  stampOf,
  writeWhole,
} from '../../system/index.ts';
import { keyOf, type Remote, SMALL_BYTES, type Upload } from './remote.ts';

/** A half-written copy that nobody has added to for this long was left by a push that was killed. */
const ABANDONED_MS = 24 * 60 * 60 * 1000;
const POLL_MS = 250;

/** A store in a folder. Each file is written under a name of its own and then renamed, so any number may push at once. */
export function folderRemote({ signal }: Context, folder: string): Remote {
  const notFound = (): StenoError =>
    new StenoError(
      'Store not found',
      folder,
      'Check that its disk is mounted, or name another: steno setup store PLACE',
    );
  const made = new Set<string>();

  /** What is made in the store is as open as the store itself, whatever the umask, or colleagues could not use it. */
  function subfolder(name: string, mode: number): string {
    const path = join(folder, name);
    if (made.has(name)) return path;
    try {
      fs.mkdirSync(path);
      quietly(() => fs.chmodSync(path, mode & 0o2777));
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    made.add(name);
    return path;
  }

  /** Returns whether the copy has the bytes that were meant. */
  async function copyTo(scratch: string, upload: Upload, copied: (bytes: number) => void): Promise<boolean> {
    const { absolute, size, hash, stamp } = upload;
    if (size <= SMALL_BYTES) {
      const bytes = fs.readFileSync(absolute);
      writeWhole(scratch, bytes);
      return sha256(bytes) === hash;
    }
    const timer = setInterval(() => quietly(() => copied(lstat(scratch)?.size ?? 0)), POLL_MS);
    await fs.promises.copyFile(absolute, scratch, fs.constants.COPYFILE_FICLONE).finally(() => clearInterval(timer));
    return stampOf(fs.statSync(absolute)) === stamp;
  }

  return {
    name: folder,
    async sizes(hashes) {
      if (!lstat(dirname(folder))) throw notFound();
      const sizes = new Map<string, number>();
      for (const hash of hashes) {
        const stats = lstat(`${folder}/${keyOf(hash)}`);
        if (stats?.isFile()) sizes.set(hash, stats.size);
      }
      return sizes;
    },
    async send(uploads, progress) {
      fs.mkdirSync(folder, { recursive: true });
      const { mode } = fs.statSync(folder);
      const partial = subfolder('partial', mode);
      for (const name of namesOnDisk(partial))
        if (Date.now() - (lstat(join(partial, name))?.ctimeMs ?? Infinity) > ABANDONED_MS)
          quietly(() => discard(join(partial, name)));
      const changed: Upload[] = [];
      let bytes = 0;
      for (const [index, upload] of uploads.entries()) {
        if (signal.aborted) throw interrupted();
        const scratch = `${partial}/${scratchName()}`;
        try {
          if (await copyTo(scratch, upload, (some) => progress(index, bytes + some))) {
            quietly(() => fs.chmodSync(scratch, mode & 0o666));
            fs.renameSync(scratch, `${subfolder(upload.hash.slice(0, 2), mode)}/${upload.hash}`);
          } else {
            changed.push(upload);
            discard(scratch);
          }
        } catch (error) {
          discard(scratch);
          throw error;
        }
        bytes += upload.size;
        progress(index + 1, bytes);
      }
      return changed;
    },
    async fetch() {
      if (!ifPresent(() => fs.statSync(folder))?.isDirectory()) throw notFound();
      return folder;
    },
  };
}
