import { some } from '../../text/style.ts';
import { isTraced, unfolded } from '../records/run.ts';
import { describeStep, type Recorded, recorded } from '../records/step.ts';
import { writeStep } from '../records/write-step.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Trace } from '../trace/trace.ts';
import type { Host } from './engine.ts';
import { shorten } from './shorten.ts';

/** Whether an output of `owner` that another program wrote may become litter: nobody declares it, and nobody reads it. */
export function mayBeLitter(steps: readonly Recorded[], owner: Recorded, path: string, trace?: Trace): boolean {
  return (
    owner.kind === 'run' &&
    !owner.rule &&
    owner.standing.is === 'ran' &&
    owner.outputs.some((output) => output.path === path && isTraced(output)) &&
    !(trace?.read.has(path) && !trace.created.has(path)) &&
    !steps.some(({ inputs }) => inputs.some((input) => input.path === path))
  );
}

export const withLitter = (old: readonly string[] = [], more: Iterable<string>): string[] =>
  [...new Set([...old, ...more])].sort();

/** Rewrites a step's record with these outputs as its litter, unless they are all that it has. */
export async function disown(
  { project, root, emit }: Host,
  transaction: Transaction,
  owner: Recorded,
  paths: readonly string[],
): Promise<void> {
  const step = await project.again(owner);
  if (step?.standing.is !== 'ran') return;
  const { run } = step.standing;
  const isKept = (path: string): boolean => !paths.includes(path);
  const outputs = unfolded(run.outputs).filter(({ path }) => isKept(path));
  if (outputs.length === 0) return;
  const short = await shorten(project, { ...run, outputs, executable: run.executable?.filter(isKept) }, step.file);
  const litter = withLitter(step.litter, paths);
  const now = writeStep(root, transaction, recorded({ ...step, litter }, { is: 'ran', run: short }), step);
  project.machine.keep(now, project.machine.of(step));
  const text = `${describeStep(step)} writes ${some(paths)} too, so that is litter, and the output of neither.`;
  emit({ type: 'note', text });
}
