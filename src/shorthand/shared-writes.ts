import { diskTime, disown, mayBeLitter, type Recorded, type Trace, type Transaction } from '../core/index.ts';
import { groupBy, isWithinAny, once } from '../system/index.ts';
import type { Context } from './context.ts';
import type { Job } from './plan.ts';

interface SharedWrites {
  /** What keeps litter from becoming an output of the program. */
  options: { isTaken(path: string): boolean; onTraced(trace: Trace | undefined): void };
  /** Once it has ended well: takes the new litter out of the records of the steps that had it, and gives its own. */
  release(): Promise<string[] | undefined>;
}

/**
 * A file that a typed program and another step both write is litter, if neither declares it, no step reads it, and
 * each writes something else too. Any other overlap is left to `claim`, which replaces the step or refuses.
 */
export async function sharedWrites(
  context: Context,
  transaction: Transaction,
  { plan }: Job,
  before: Recorded | undefined,
): Promise<SharedWrites> {
  const { project } = context;
  const steps = await project.steps();
  const others = steps.filter((step) => step !== before && step.kind === 'run');
  const owners = new Map(others.flatMap((step) => step.outputs.map(({ path }) => [path, step] as const)));
  const known = new Set(steps.flatMap((step) => step.litter ?? []));
  const since = owners.size > 0 ? await diskTime(transaction.journal) : Infinity;
  const declared = new Set(plan.outputs.map(({ path }) => path));
  const litter = new Set<string>();
  let trace: Trace | undefined;

  const isWritten = (path: string): boolean =>
    trace ? trace.written.has(path) : (project.tree.stat(path)?.mtimeMs ?? 0) >= since;
  const writesMore = once(
    () =>
      !trace ||
      [...trace.written].some((path) => !owners.has(path) && !known.has(path) && project.tree.kind(path) === 'file'),
  );
  const rewritten = once(() => new Set(others.filter(({ outputs }) => outputs.every(({ path }) => isWritten(path)))));

  function isTaken(path: string): boolean {
    const owner = owners.get(path);
    const isLitter = owner
      ? !rewritten().has(owner) && writesMore() && mayBeLitter(steps, owner, path, trace)
      : known.has(path);
    if (isLitter) litter.add(path);
    return isLitter;
  }

  async function release(): Promise<string[] | undefined> {
    // A program that declares its outputs is not asked about its other writes.
    for (const path of trace?.written ?? []) if (!isWithinAny(declared, path)) isTaken(path);
    for (const [owner, paths] of groupBy([...litter], (path) => owners.get(path)))
      if (owner) await disown(context, transaction, owner, paths);
    return litter.size > 0 ? [...litter].sort() : undefined;
  }

  const onTraced = (seen: Trace | undefined): void => {
    trace = seen;
  };
  return { options: { isTaken, onTraced }, release };
}
