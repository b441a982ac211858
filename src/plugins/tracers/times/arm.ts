import fs from 'node:fs';
import { join } from 'node:path';
import { diskTime } from '../../../core/index.ts';
import { discard, ifReadable, scratchName } from '../../../system/index.ts';

/** How this disk can be made to show reads. */
export interface Arming {
  /** Makes the next read of a file show in its access time. */
  arm(absolute: string, stats: fs.Stats): void;
  /** Whether the next read will show as it is. */
  isArmed(stats: fs.Stats): boolean;
  /** False under `nodiratime`. */
  showsListings: boolean;
  /** It can copy a file by sharing its blocks, and that does not show as a read. */
  hidesClones: boolean;
}

type Way = Pick<Arming, 'arm' | 'isArmed'>;

const DAY_MS = 86_400_000;

const backdate: Way = {
  arm: (absolute, stats) =>
    (stats.isSymbolicLink() ? fs.lutimesSync : fs.utimesSync)(
      absolute,
      (stats.mtimeMs - DAY_MS) / 1000,
      stats.mtimeMs / 1000,
    ),
  // NTFS does not note a read within an hour of the last.
  isArmed: ({ atimeMs, mtimeMs }) => atimeMs <= Math.min(mtimeMs - 1, Date.now() - DAY_MS / 2),
};

/** Linux also notes a read after any change to a file's mode, and this way its modification time stays exact. */
const remode: Way = {
  arm: (absolute, stats) =>
    stats.isSymbolicLink() ? backdate.arm(absolute, stats) : fs.chmodSync(absolute, stats.mode),
  isArmed: ({ atimeMs, ctimeMs, mtimeMs }) => atimeMs <= Math.max(ctimeMs, mtimeMs),
};

/** Tries each way of arming on files of steno's own. Undefined if this disk does not note reads. */
export async function findArming(work: string): Promise<Arming | undefined> {
  const folder = join(work, scratchName());
  const [file, clock] = [join(folder, 'file'), join(folder, 'clock')];
  /** As for a file that was read after it was written, which is when a disk stops noting reads. */
  async function shows({ arm }: Way, path: string, read: () => unknown): Promise<boolean> {
    await diskTime(clock);
    read();
    await diskTime(clock);
    arm(path, fs.lstatSync(path));
    const before = fs.lstatSync(path).atimeMs;
    read();
    return fs.lstatSync(path).atimeMs !== before;
  }
  const clone = (): boolean => {
    fs.copyFileSync(file, join(folder, scratchName()), fs.constants.COPYFILE_FICLONE_FORCE);
    return true;
  };
  try {
    fs.mkdirSync(folder);
    for (const path of [file, clock]) fs.writeFileSync(path, '.');
    for (const way of [remode, backdate])
      if (await shows(way, file, () => fs.readFileSync(file)))
        return {
          ...way,
          showsListings: await shows(way, folder, () => fs.readdirSync(folder)),
          hidesClones: ifReadable(clone) === true && !(await shows(way, file, clone)),
        };
    return undefined;
  } catch {
    return undefined;
  } finally {
    discard(folder);
  }
}
