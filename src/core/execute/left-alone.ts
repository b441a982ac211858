import { join } from 'node:path';
import { endingOf, isWithinAny, lstat, parentOf } from '../../system/index.ts';
import { some } from '../../text/style.ts';
import { pathsIn } from '../records/run.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Trace } from '../trace/trace.ts';
import { patternOf } from '../tree/tree.ts';
import type { Engine, Host } from './engine.ts';
import type { Expected } from './expected.ts';
import type { Action } from './job.ts';
import { rewind } from './replaced.ts';

/**
 * The files among a program's outputs that it looked at and did not write, if it is one that looks before it writes.
 * Each is either right already, or a person's. With no outputs given, they are those that call themselves generated.
 */
function leftAlone(
  { root, tree, plugins }: Engine,
  { inputs, outputs }: Action,
  { isMatched, folderAbove }: Expected,
  { read, checked, missed, written }: Trace,
): string[] {
  const isFile = (path: string): boolean => lstat(join(root, path))?.isFile() ?? false;
  const isMarked = (path: string): boolean => !tree.ignored(path) && plugins.toolchains.isGenerated(join(root, path));
  const isAmongOutputs = (path: string): boolean =>
    (outputs.length === 0 || isMatched(path) || folderAbove(path) !== undefined) &&
    !inputs.some((input) => patternOf(input).matches(path)) &&
    isFile(path);
  const made = [...written].filter((path) => isAmongOutputs(path) && (outputs.length > 0 || !tree.ignored(path)));
  if (!made.every((path) => read.has(path) || checked.has(path) || missed.has(path))) return [];
  const unwritten = [...new Set([...read.keys(), ...checked])].filter((path) => !written.has(path)).sort();
  if (outputs.length > 0) return unwritten.filter(isAmongOutputs);
  const kindOf = (path: string): string => `${parentOf(path)} ${endingOf(path)}`;
  const kinds = new Set(made.map(kindOf));
  const marked = unwritten.filter((path) => isAmongOutputs(path) && isMarked(path));
  // A program that did write is tried again only if it left more of the same alone.
  return made.length === 0 || marked.some((path) => kinds.has(kindOf(path))) ? marked : [];
}

/**
 * Finds the outputs that a first run left alone since they were right, and has them made afresh. They are those that
 * it writes byte for byte when it is tried without them. `attempt` runs it again.
 */
export async function adoptLeftAlone(
  { project, emit, signal }: Host,
  transaction: Transaction,
  { plan, expected, trace }: { plan: Action; expected: Expected; trace: Trace },
  attempt: (tried: readonly string[]) => Promise<{ trace: Trace; hasEndedWell: boolean }>,
): Promise<void> {
  const { tree } = project;
  const unwritten = leftAlone(project, plan, expected, trace);
  const others =
    unwritten.length > 0 ? (await project.steps()).filter((step) => step.file !== expected.before?.file) : [];
  const made = new Set(others.flatMap(({ outputs }) => outputs.flatMap(pathsIn)));
  const paths = unwritten.filter((path) => !isWithinAny(made, path));
  if (paths.length === 0) return;
  rewind(project, transaction, trace);
  emit({ type: 'note', text: `It left ${some(paths)} alone. Trying it without, to see which of them it makes.` });
  const aside = paths.map((path) => ({ path, was: tree.digest(path), bringBack: transaction.setAside(path, false) }));
  const trial = (await attempt([])).trace;
  // The rollback brings them back.
  if (signal.aborted) return;
  const own = aside.filter(({ path, was }) => trial.written.has(path) && tree.digest(path) === was);
  for (const { path, bringBack } of aside) bringBack(!trial.written.has(path));
  rewind(project, transaction, trial);
  for (const { path } of own) transaction.remove(path);
  for (const { path } of (await attempt(paths)).hasEndedWell ? own : []) {
    const original = !tree.kind(path) && transaction.originalOf(path);
    if (original) transaction.copyIn(path, original);
  }
}
