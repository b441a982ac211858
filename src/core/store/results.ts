import fs from 'node:fs';
import { join } from 'node:path';
import { append, type Digest, isSame, lstat, markOf, privateFolder, quietly, writeAtomic } from '../../system/index.ts';
import { filePin, filesIn, type Pin, type Tool } from '../records/run.ts';
import { pinFrom, type StoredPin, toStored } from '../records/stored.ts';
import type { Store } from './store.ts';

/** Larger outputs are not kept: copying them would cost more than it is likely to save. */
const MAX_OUTPUT_BYTES = 64 * 1024 * 1024;
const MAX_LOG_BYTES = 16 * 1024 * 1024;
const KEY_LENGTH = 64;
const LF = 10;

/** What one run made. */
export interface Result {
  outputs: Pin[];
  modes: Record<string, number>;
  summary: string;
  tools?: Tool[] | undefined;
  /** The machine's facts as it was made. It is the result only while they hold. */
  machine: string[];
}

/** A log of what steno has made, whose bytes are in the store. It is safe to lose. */
export interface Results {
  /** Keeps the outputs of a run. `key` covers the method and the exact bytes of every input. */
  keep(result: Omit<Result, 'modes'>, key?: string): void;
  /** What an earlier run with this key made, if the store still has all of it. */
  find(key: string): Result | undefined;
  /** Logs an output that came from elsewhere as its record pins it, and keeps no copy. */
  note(path: string, digest: Digest): void;
  /** Whether steno itself once wrote this content to this path. */
  made(path: string, digest: Digest | undefined): boolean;
  save(): void;
}

export function openResults(root: string, store: Store): Results {
  const name = (): string => `.steno/cache/results-${markOf(join(root, '.steno/cache'))}.jsonl`;
  const unsaved: string[] = [];
  let byKey: ((key: string) => string | undefined) | undefined;
  let byPath: Map<string, Digest[]> | undefined;

  /** Each line is a key, a space and a result. It is parsed only when it is asked for. */
  function bytes(): Buffer {
    const file = join(root, name());
    const saved = lstat(file)?.isFile() ? fs.readFileSync(file) : Buffer.alloc(0);
    return unsaved.length > 0 ? Buffer.concat([saved, Buffer.from(`\n${unsaved.join('\n')}\n`)]) : saved;
  }

  const lines = (): string[] => bytes().toString().split('\n').filter(Boolean);

  /** The log grows long, and few of its lines are ever wanted, so only where each one starts is noted. */
  function finder(): (key: string) => string | undefined {
    const [all, starts] = [bytes(), new Map<string, number>()];
    for (let at = 0, end = all.indexOf(LF); end >= 0; at = end + 1, end = all.indexOf(LF, at))
      starts.set(all.toString('latin1', at, at + KEY_LENGTH), at);
    return (key) => {
      const at = starts.get(key);
      return at === undefined ? undefined : all.toString('utf8', at, all.indexOf(LF, at));
    };
  }

  function parse(line = ''): Result | undefined {
    try {
      const { outputs, ...rest } = JSON.parse(line.slice(line.indexOf(' ')));
      return { ...rest, outputs: outputs.flatMap((stored: StoredPin) => pinFrom(stored) ?? []) };
    } catch {
      // There is none, or a process was killed while it wrote the line.
      return undefined;
    }
  }

  function keep({ outputs, ...rest }: Omit<Result, 'modes'>, key?: string): void {
    const modes: [string, number][] = [];
    let isWhole = true;
    for (const [path, digest] of outputs.flatMap(filesIn)) {
      const stats = fs.lstatSync(join(root, path));
      modes.push([path, stats.mode & 0o777]);
      isWhole &&= stats.isFile();
      if (stats.isFile() && stats.size <= Math.min(MAX_OUTPUT_BYTES, store.maxBytes))
        store.keep(join(root, path), digest, stats.size);
    }
    log((isWhole && key) || '-', { outputs, modes: Object.fromEntries(modes), ...rest });
  }

  function log(key: string, result: Result): void {
    unsaved.push(`${key} ${JSON.stringify({ ...result, outputs: result.outputs.map(toStored) })}`);
    if (byPath) index(byPath, result);
  }

  function index(found: Map<string, Digest[]>, result: Result | undefined): Map<string, Digest[]> {
    for (const [path, digest] of result?.outputs.flatMap(filesIn) ?? []) append(found, path, digest);
    return found;
  }

  function save(): void {
    byPath = undefined;
    if (unsaved.length === 0) return;
    privateFolder(root, 'cache');
    const stats = lstat(join(root, name()));
    if (stats && (!stats.isFile() || stats.size > MAX_LOG_BYTES)) {
      const all = lines();
      writeAtomic(root, name(), `${all.slice(Math.floor(all.length / 2)).join('\n')}\n`);
    } else fs.appendFileSync(join(root, name()), `${unsaved.join('\n')}\n`);
    byKey = undefined;
    unsaved.length = 0;
  }

  return {
    keep: (...args) => quietly(() => keep(...args)),
    note: (path, digest) => log('-', { outputs: [filePin(path, digest)], modes: {}, summary: '', machine: [] }),
    save: () => quietly(save),
    find(key) {
      byKey ??= finder();
      const line = byKey(key);
      const result = line === undefined ? undefined : parse(line);
      // A folder may hold more than its files tell: empty folders, and what git ignores.
      return result?.outputs.every((pin) => pin.kind === 'file' && store.has(pin.digest)) ? result : undefined;
    },
    made(path, digest) {
      if (digest === undefined) return false;
      byPath ??= lines().map(parse).reduce(index, new Map());
      return byPath.get(path)?.some((held) => isSame(held, digest)) ?? false;
    },
  };
}
