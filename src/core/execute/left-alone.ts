import { join } from 'node:path';
import { lstat } from '../../system/index.ts';
import { some } from '../../text/style.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Trace } from '../trace/trace.ts';
import type { Host } from './engine.ts';

/**
 * The files among a program's outputs that it looked at and did not write, if it is one that looks before it writes.
 * Each is either right already, or a person's.
 */
export function leftAlone(
  root: string,
  { read, checked, missed, written }: Trace,
  isAmongOutputs: (path: string) => boolean,
): string[] {
  const made = [...written].filter((path) => isAmongOutputs(path) && lstat(join(root, path))?.isFile());
  if (!made.every((path) => read.has(path) || checked.has(path) || missed.has(path))) return [];
  return [...new Set([...read.keys(), ...checked])]
    .filter((path) => !written.has(path) && isAmongOutputs(path) && lstat(join(root, path))?.isFile())
    .sort();
}

/**
 * Tries a program without these files, and returns those that it then wrote byte for byte, which are its own. All are
 * back afterwards. `attempt` gives the files that it wrote, or undefined if it was stopped, which leaves them to the rollback.
 */
export async function ownAmong(
  { project: { tree }, emit }: Host,
  transaction: Transaction,
  paths: readonly string[],
  attempt: () => Promise<ReadonlySet<string> | undefined>,
): Promise<string[]> {
  emit({ type: 'note', text: `It left ${some(paths)} alone. Trying it without, to see which of them it makes.` });
  const aside = paths.map((path) => ({ path, was: tree.digest(path), bringBack: transaction.setAside(path, false) }));
  const written = await attempt();
  const own: string[] = [];
  for (const { path, was, bringBack } of written ? aside : []) {
    if (written?.has(path) && tree.digest(path) === was) own.push(path);
    bringBack(!written?.has(path));
  }
  return own;
}
