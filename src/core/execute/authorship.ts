import { join } from 'node:path';
import { between, ifReadable, isSafePath, linkTarget, lstat } from '../../system/index.ts';
import { pathsIn } from '../records/run.ts';
import { expectedOutputs, runOf } from '../records/step.ts';
import type { Trace } from '../trace/trace.ts';
import { label } from '../tree/source.ts';
import { canReach } from '../tree/tree.ts';
import type { Engine } from './engine.ts';
import type { Expected } from './expected.ts';

/** Any word of a command is tried, and most are not paths. */
const isLink = (absolute: string): boolean => ifReadable(() => lstat(absolute))?.isSymbolicLink() ?? false;

/**
 * Times do not tell whose write they show. A write is the program's if the command or its last run names the file,
 * or if the tracer found a sign of that. Any other is disputed: it is no output, is not taken back, and leaves the step
 * stale where it matters, so that a second run settles it.
 */
export function attribute(
  project: Engine,
  trace: Trace,
  { before, words, named, isNamed, isMatched, mayBeOutput }: Expected,
  isHeld: (path: string) => boolean,
): void {
  const { root, tree } = project;
  const known = new Set([...(before?.outputs.flatMap(pathsIn) ?? []), ...(runOf(before)?.unsettled ?? [])]);
  for (const path of before?.litter ?? []) known.add(path);
  for (const path of expectedOutputs(before?.standing).map(label)) known.add(path);
  // Writing through a link shows only as a read of the link, if at all.
  for (const path of new Set([...trace.read.keys(), ...[...words].map((word) => between(root, word))])) {
    const target = isSafePath(path) && isLink(join(root, path)) && canReach(tree, path) && linkTarget(project, path);
    if (!target || !trace.written.has(target)) continue;
    trace.written.add(path);
    for (const each of [path, target]) trace.read.delete(each);
    known.add(target);
  }
  for (const path of trace.disputed)
    if (known.has(path) || isNamed(path) || isMatched(path) || isHeld(path)) trace.disputed.delete(path);
  // It must have written something.
  const candidates = [...trace.written].filter(mayBeOutput);
  if (named.length > 0 || !candidates.every((path) => trace.disputed.has(path))) return;
  const created = candidates.filter((path) => trace.created.has(path));
  for (const path of created.length > 0 ? created : candidates) trace.disputed.delete(path);
}
