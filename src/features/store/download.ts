import fs from 'node:fs';
import { transact } from '../../core/index.ts';
import type { Context } from '../../shorthand/index.ts';
import {
  discard,
  ifPresent,
  interrupted,
  locate,
  lstat,
  markOf,
  privateFolder,
  scratchName,
  sha256,
  writeWhole,
} from '../../system/index.ts';
import { copyHashed, hashLarge } from './large-files.ts';
import { progressOf } from './progress.ts';
import { keyOf, type Remote, SMALL_BYTES } from './remote.ts';

/** A copy that has been checked, for the taker to move or delete; or why there is none. */
export type Arrival = { absolute: string; size: number } | 'missing' | 'damaged';

/** Gives each wanted thing to `take` as it arrives. */
export type Download = <Wanted extends { hash: string }>(
  wanted: readonly Wanted[],
  take: (each: Wanted, arrival: Arrival) => Promise<void> | void,
) => Promise<void>;

/** Lets `use` download from the store. One process at a time does so, and what a killed one had fetched is used. */
export function withDownloads<Value>(
  context: Context,
  remote: Remote,
  use: (download: Download) => Promise<Value>,
): Promise<Value> {
  const { project, root, signal } = context;
  // The mark keeps a folder that came through git from being used.
  const incoming = locate({ root }, `.steno/cache/incoming-${markOf(privateFolder(root, 'cache'))}`);
  const work = project.work().folder;

  const download: Download = async (wanted, take) => {
    if (wanted.length === 0) return;
    const last = new Map(wanted.map((each) => [each.hash, each]));
    const folder = await remote.fetch([...last.keys()], incoming, progressOf(context, 'Fetching', last.size));
    const progress = progressOf(context, folder === incoming ? 'Checking' : 'Fetching', wanted.length);
    let [files, bytes] = [0, 0];

    function counted(more: number): void {
      if (signal.aborted) throw interrupted();
      bytes += more;
      progress(files, bytes);
    }

    async function arrive(hash: string, isMovable: boolean): Promise<Arrival> {
      const from = `${folder}/${keyOf(hash)}`;
      const stats = lstat(from);
      if (!stats?.isFile()) return stats ? 'damaged' : 'missing';
      const to = isMovable ? undefined : `${work}/${scratchName()}`;
      const small = stats.size <= SMALL_BYTES ? ifPresent(() => fs.readFileSync(from)) : undefined;
      if (small && to) writeWhole(to, small);
      if (small) counted(small.length);
      // Not a file's digest, which a Git LFS pointer to the right hash would share.
      const found = small ? sha256(small) : await (to ? copyHashed(from, to, counted) : hashLarge(from, counted));
      if (found === hash) return { absolute: to ?? from, size: stats.size };
      discard(to ?? from);
      return 'damaged';
    }

    for (const each of wanted) {
      await take(each, await arrive(each.hash, folder === incoming && last.get(each.hash) === each));
      files++;
    }
  };

  return transact(context, { subject: 'a download from the store' }, async () => {
    const value = await use(download);
    discard(incoming);
    return value;
  });
}
