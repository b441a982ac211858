import fs from 'node:fs';
import { join } from 'node:path';
import { type Digest, digestFile, exact, isSame, withLf } from '../files/digest.ts';
import {
  copy,
  discard,
  ifPresent,
  lstat,
  markOf,
  placeAtomically,
  privateFolder,
  quietly,
  writeAtomic,
} from '../files/disk.ts';
import { filesIn } from '../steps/pin.ts';
import type { Pin } from '../steps/step.ts';
import type { Transaction } from './transaction/transaction.ts';

/** Larger files are not kept: copying them would cost more than it is likely to save. */
export const MAX_OBJECT_BYTES = 64 * 1024 * 1024;
const MAX_LIST_BYTES = 16 * 1024 * 1024;
const DEFAULT_MEGABYTES = 512;

/** What one run made. */
interface Result {
  outputs: Pin[];
  modes: Record<string, number>;
  summary: string;
}

/** Copies of what steno has made, by exact content. All of it is safe to lose. */
export interface ContentStore {
  /** Keeps the outputs of a run. `key` covers the method and the exact bytes of every input. */
  keep(outputs: Pin[], summary: string, key?: string): void;
  read(digest: Digest): Buffer | undefined;
  /** Writes the outputs of an earlier run with this key, if they are the ones wanted. */
  restore(key: string, transaction: Transaction, wanted: (outputs: Pin[]) => boolean): Result | undefined;
  /** Whether steno itself once wrote this content to this path. */
  made(path: string, digest: Digest | undefined): boolean;
  /** Writes the list of results, and drops the oldest copies if the store has outgrown its bound. */
  save(): void;
}

export function contentStore(root: string, megabytes = DEFAULT_MEGABYTES): ContentStore {
  const cache = join(root, '.steno/cache');
  const object = (digest: Digest): string => join(cache, 'objects', exact(digest));
  const unsaved: string[] = [];
  let addedBytes = 0;
  let work: string | undefined;
  let byKey: Map<string, string> | undefined;

  const listName = (): string => `results-${markOf(cache)}.jsonl`;

  /** Each line is a key, a space and a result. It is parsed only when it is asked for. */
  function lines(): string[] {
    const list = join(cache, listName());
    return [...(lstat(list)?.isFile() ? fs.readFileSync(list, 'utf8').split('\n').filter(Boolean) : []), ...unsaved];
  }

  function parse(line: string | undefined): Result | undefined {
    try {
      return line === undefined ? undefined : JSON.parse(line.slice(line.indexOf(' ')));
    } catch {
      // A process was killed while it wrote the line.
      return undefined;
    }
  }

  /** An object is checked when it is used, so a torn or forged one is never served. */
  function isIntact(digest: Digest): boolean {
    return (
      /^[0-9a-f/]+$/.test(digest) && Boolean(lstat(object(digest))?.isFile()) && digestFile(object(digest)) === digest
    );
  }

  function keep(outputs: Pin[], summary: string, key?: string): void {
    if (!work) {
      privateFolder(root, 'cache');
      if (lstat(join(cache, 'objects'))?.isSymbolicLink()) discard(join(cache, 'objects'));
      work = privateFolder(root, 'work');
    }
    const modes: [string, number][] = [];
    let whole = true;
    for (const [path, digest] of outputs.flatMap(filesIn)) {
      const stats = fs.lstatSync(join(root, path));
      modes.push([path, stats.mode & 0o777]);
      whole &&= stats.isFile();
      if (!stats.isFile() || stats.size > Math.min(MAX_OBJECT_BYTES, megabytes * 2 ** 20) || lstat(object(digest)))
        continue;
      placeAtomically(work, object(digest), (scratch) => copy(join(root, path), scratch));
      addedBytes += Math.max(stats.size, 4096);
    }
    const result: Result = { outputs, modes: Object.fromEntries(modes), summary };
    unsaved.push(`${(whole && key) || '-'} ${JSON.stringify(result)}`);
  }

  /** Sizes are added up in a small file, so that the folder is listed only when it may be too large. */
  function trim(): void {
    let total = Number(ifPresent(() => fs.readFileSync(join(cache, 'size'), 'utf8')) ?? 0) + addedBytes;
    addedBytes = 0;
    if (!(total <= megabytes * 2 ** 20)) {
      const folder = join(cache, 'objects');
      const objects = fs.readdirSync(folder).map((name) => ({ name, stats: lstat(join(folder, name)) }));
      total = 0;
      for (const { name, stats } of objects.sort((a, b) => (b.stats?.ctimeMs ?? 0) - (a.stats?.ctimeMs ?? 0))) {
        const size = Math.max(stats?.size ?? 0, 4096);
        if (total + size > megabytes * 2 ** 20 * 0.75) discard(join(folder, name));
        else total += size;
      }
    }
    writeAtomic(root, '.steno/cache/size', String(total));
  }

  function save(): void {
    if (unsaved.length === 0) return;
    const list = join(cache, listName());
    const stats = lstat(list);
    if (stats && (!stats.isFile() || stats.size > MAX_LIST_BYTES)) {
      const all = lines();
      writeAtomic(root, `.steno/cache/${listName()}`, `${all.slice(Math.floor(all.length / 2)).join('\n')}\n`);
    } else fs.appendFileSync(list, `${unsaved.join('\n')}\n`);
    byKey = undefined;
    unsaved.length = 0;
    if (addedBytes > 0) trim();
  }

  return {
    keep: (...args) => quietly(() => keep(...args)),
    save: () => quietly(save),
    read: (digest) => (isIntact(digest) ? fs.readFileSync(object(digest)) : undefined),
    restore(key, transaction, wanted) {
      byKey ??= new Map(lines().map((line) => [line.slice(0, key.length), line]));
      const result = parse(byKey.get(key));
      // A folder may hold more than its files tell: empty folders, and what git ignores.
      if (!result || !wanted(result.outputs) || result.outputs.some((pin) => pin.kind)) return undefined;
      const files = result.outputs.flatMap(filesIn);
      if (!files.every(([, digest]) => isIntact(digest))) return undefined;
      for (const [path, digest] of files) transaction.copyIn(path, object(digest), result.modes[path] ?? 0o644);
      return result;
    },
    made(path, digest) {
      const isIt = ([other, held]: [string, Digest]): boolean => other === path && isSame(held, digest);
      return (
        digest !== undefined &&
        lines().some((line) => line.includes(withLf(digest)) && parse(line)?.outputs.flatMap(filesIn).some(isIt))
      );
    },
  };
}
