import { join } from 'node:path';
import type { Context } from './context.ts';
import { filesBeneath, lstat } from './disk.ts';
import { StenoError } from './errors.ts';
import type { Plan } from './executor.ts';
import { isWithin, locate, parentOf } from './paths.ts';
import type { Step } from './step.ts';
import type { Transaction } from './transaction.ts';

export function notWritten(path: string): StenoError {
  return new StenoError(
    'Output not written',
    `the command ended well, but did not write ${path}.`,
    'Check the name after -o. For a file that the command changes in place, name it with -i as well.',
  );
}

/**
 * Takes what the step made before out of the way, so that a program starts as in a build from nothing and one
 * that writes nothing is found out. What the step also reads, and files in its folder that it never made,
 * stay where they are. Returns the check to run afterwards, which gives each folder's files that are not the step's.
 */
export function clearOutputs(
  { root }: Context,
  plan: Plan,
  transaction: Transaction,
  before?: Step,
): () => Map<string, string[]> {
  const stamp = (path: string): string | undefined => {
    const stats = lstat(join(root, path));
    return stats && `${stats.ino} ${stats.ctimeMs} ${stats.size}`;
  };
  const shared = new Map<string, { others: Map<string, string | undefined>; inPlace: boolean }>();
  for (const { path } of plan.outputs) {
    const inPlace = plan.inputs.some((input) => isWithin(path, input.path));
    const old = before?.outputs.find((pin) => pin.path === path);
    const stats = lstat(locate(root, path));
    const files = stats?.isDirectory() ? filesBeneath(root, path) : [];
    const kept = new Set(old?.kept);
    const others = new Set(files.filter((each) => inPlace || kept.has(each) || !Object.hasOwn(old?.files ?? {}, each)));
    if (stats?.isDirectory() ? others.size > 0 || !old || old.kept : old?.kept) {
      transaction.makeFolder(path);
      transaction.watch(path, files);
      for (const each of files) others.has(each) ? transaction.preserve(each) : transaction.remove(each);
      shared.set(path, { others: new Map([...others].map((each) => [each, stamp(each)])), inPlace });
    } else if (inPlace) transaction.preserve(path);
    else {
      if (!stats) transaction.makeFolder(parentOf(path));
      transaction.remove(path);
    }
  }
  return () => {
    const kept = new Map<string, string[]>();
    for (const [folder, { others, inPlace }] of shared) {
      const files = filesBeneath(root, folder);
      const untouched = files.filter((each) => others.has(each) && others.get(each) === stamp(each));
      if (untouched.length === files.length && !inPlace) throw notWritten(`anything in ${folder}`);
      kept.set(folder, untouched);
    }
    return kept;
  };
}
