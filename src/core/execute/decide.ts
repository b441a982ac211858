import { isWithin, StenoError } from '../../system/index.ts';
import { pathWord } from '../../text/shell.ts';
import { needsWork, type Reason, stateOf } from '../judge/states.ts';
import { isTraced, pathsIn } from '../records/run.ts';
import { factsOf, filesOfRecord, isHandWritten, nameOf, type Recorded, runsOf } from '../records/step.ts';
import type { Source } from '../tree/source.ts';
import { canReach, type Tree } from '../tree/tree.ts';

const isOutput = (step: Recorded, path: string): boolean =>
  runsOf(step).some(({ outputs }) => outputs.some((pin) => isWithin(pin.path, path)));

/** The ignored inputs that are not here. A program that went ahead without one might fail, or make an empty one. */
export const absentInputs = (step: Recorded, reasons: readonly Reason[]): string[] =>
  reasons
    .filter(
      ({ path, change }) =>
        change === 'absent' &&
        !isOutput(step, path) &&
        step.inputs.some((input) => isWithin(input.path, path.split('#')[0] ?? '')),
    )
    .map(({ path }) => path);

/** Whether a step is to be run, left to people, or needs nothing now that what it is made from is done. */
export function decide(
  tree: Tree,
  step: Recorded,
  reasons: readonly Reason[],
  always: boolean,
): 'run' | 'leave' | 'skip' {
  const isFailing = needsWork(stateOf(reasons));
  if (isHandWritten(step)) return isFailing ? 'leave' : 'skip';
  if (isFailing) return 'run';
  const isHere = ({ kind, path }: Source): boolean =>
    kind === 'glob' || (canReach(tree, path) && tree.kind(path) !== undefined);
  // An ignored output that is absent is made, if what it is made from is here.
  const absent = reasons.filter(({ change }) => change === 'absent' || change === 'unreachable');
  const canRun =
    absent.every(({ path, change }) => change === 'absent' && isOutput(step, path)) && step.inputs.every(isHere);
  return (always || absent.length > 0) && canRun ? 'run' : 'skip';
}

/** A checkout that is sparse or lacks a submodule can be judged whole, but a program sees only what is on the disk. */
export function checkCheckedOut({ notCheckedOut }: Tree, step: Recorded): void {
  for (const path of [
    ...filesOfRecord(step),
    ...factsOf(step).map((fact) => fact.path),
    ...[...step.inputs, ...step.outputs].flatMap(pathsIn),
  ]) {
    const error = notCheckedOut?.(path);
    if (error) throw error;
  }
}

/** A traced input that is gone may be one that the program no longer wants, so only a declared one stops it. */
export function checkInputs(step: Recorded, reasons: readonly Reason[]): void {
  const isInput = (path: string): boolean =>
    step.inputs.some((input) => !isTraced(input) && input.kind === 'file' && input.path === path.split('#')[0]);
  const lost = reasons.find(({ change, path }) => ['removed', 'renamed', 'absent'].includes(change) && isInput(path));
  if (!lost) return;
  const fix =
    lost.to && !step.rule?.row
      ? `It seems to be ${lost.to} now. Rename it back, or have the step follow: steno mv ${pathWord(lost.path)} ${pathWord(lost.to)}`
      : `Bring it back, or drop the ${step.rule ? 'rule' : 'step'}: steno forget ${pathWord(step.rule?.file ?? nameOf(step))}`;
  throw new StenoError(lost.path.includes('#') ? 'Part not found' : 'File not found', lost.path, fix);
}
