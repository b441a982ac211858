import { join } from 'node:path';
import { filesBeneath, locate, lstat, parentOf, StenoError, stampOf } from '../../system/index.ts';
import type { SetPin } from '../records/run.ts';
import { type Recorded, runOf } from '../records/step.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Source } from '../tree/source.ts';
import type { Host } from './engine.ts';

export function notWritten(path: string): StenoError {
  return new StenoError(
    'Output not written',
    `the command ended well, but did not write ${path}.`,
    'Check the name after -o. For a file that the command changes in place, name it with -i as well.',
  );
}

/** What a program did with an output folder that stayed in place. */
export interface FolderUse {
  folder: SetPin['folder'];
  /** Files in it that are not the step's. */
  others: string[];
  /** It wrote over a file that was not the step's. */
  overwrote: boolean;
}

/**
 * Takes what the step made before out of the way, so that a program starts as in a build from nothing and one
 * that writes nothing is found out. What the step also reads, and other people's files in its folder, stay where
 * they are. Returns the check to run afterwards.
 */
export function clearOutputs(
  { root, project }: Host,
  outputs: readonly Source[],
  reads: readonly { path: string }[],
  transaction: Transaction,
  before: Recorded | undefined,
  isUnwritten: (path: string) => boolean,
): () => Map<string, FolderUse> {
  const stamp = (path: string): string => stampOf(lstat(join(root, path)));
  const checks = new Map<string, () => FolderUse>();

  /** A file that a person saves into the folder while the program runs stays theirs. */
  function usedAfresh(path: string): FolderUse {
    const others = lstat(join(root, path))?.isDirectory() ? filesBeneath(root, path).filter(isUnwritten) : [];
    return { folder: others.length > 0 ? 'shared' : undefined, others, overwrote: false };
  }

  function clearFolder(path: string, old: SetPin | undefined, inPlace: boolean): void {
    locate(project, path);
    const files = filesBeneath(root, path);
    const followed = new Set(project.tree.list(path));
    const isOpen = !old || old.folder === 'shared';
    const isOthers = (each: string): boolean =>
      !Object.hasOwn(old?.files ?? {}, each) && (isOpen || !followed.has(each));
    const staying = new Map(files.filter((each) => inPlace || isOthers(each)).map((each) => [each, stamp(each)]));
    if (old && !old.folder && staying.size === 0 && !inPlace) {
      transaction.remove(path);
      checks.set(path, () => usedAfresh(path));
      return;
    }
    transaction.makeFolder(path);
    transaction.watch(path, files);
    for (const each of files) staying.has(each) ? transaction.preserve(each) : transaction.remove(each);
    checks.set(path, () => {
      if (inPlace) return { folder: 'kept', others: [], overwrote: false };
      const now = filesBeneath(root, path);
      const others = now.filter((each) => staying.get(each) === stamp(each) || isUnwritten(each));
      if (others.length === now.length) throw notWritten(`anything in ${path}`);
      const folder =
        old?.folder === 'shared' || others.some((each) => followed.has(each) || !staying.has(each))
          ? 'shared'
          : old
            ? old.folder
            : 'kept';
      return {
        folder,
        others,
        overwrote: [...staying].some(([each, was]) => followed.has(each) && stamp(each) !== was && !isUnwritten(each)),
      };
    });
  }

  const read = new Set<string>();
  for (const input of reads) for (let at = input.path; !read.has(at); at = parentOf(at)) read.add(at);
  const olds = new Map(
    runOf(before)?.outputs.flatMap((pin) => (pin.kind === 'file' || pin.fold ? [] : [[pin.path, pin] as const])),
  );
  for (const { path, part } of outputs) {
    const inPlace = part !== undefined || read.has(path);
    const old = olds.get(path);
    const stats = lstat(join(root, path));
    if (stats ? stats.isDirectory() : old?.folder) clearFolder(path, old, inPlace);
    else if (inPlace) transaction.preserve(path);
    else {
      if (!stats) transaction.makeFolder(parentOf(path));
      transaction.remove(path);
      if (stats?.isFile() !== true) checks.set(path, () => usedAfresh(path));
    }
  }
  return () => new Map([...checks].map(([path, check]) => [path, check()]));
}
