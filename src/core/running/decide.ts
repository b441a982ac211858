import { pathWord, shellWord } from '../../text/shell.ts';
import { StenoError } from '../errors.ts';
import { isWithin, parentOf } from '../files/paths.ts';
import { canReach, type Tree } from '../files/tree.ts';
import { filesIn } from '../steps/pin.ts';
import { filesOfRecord } from '../steps/records.ts';
import { needsWork, type Reason, stateOf } from '../steps/states.ts';
import { declared, isPeoples, nameOf, type Pin, type Step } from '../steps/step.ts';

/** Whether a step is to be run, left to people, or needs nothing now that what it is made from is done. */
export function decide(tree: Tree, step: Step, reasons: readonly Reason[], always: boolean): 'run' | 'leave' | 'skip' {
  const isFailing = needsWork(stateOf(reasons));
  if (isPeoples(step)) return isFailing ? 'leave' : 'skip';
  if (isFailing) return 'run';
  const isOutput = (path: string): boolean => step.outputs.some((pin) => isWithin(pin.path, path));
  const isHere = (pin: Pin): boolean =>
    pin.kind === 'glob' || (canReach(tree, pin.path) && tree.kind(pin.path) !== undefined);
  // An ignored output that is absent is made, if what it is made from is here.
  const absent = reasons.filter(({ change }) => change === 'absent' || change === 'unreachable');
  const canRun = absent.every(({ path, change }) => change === 'absent' && isOutput(path)) && step.inputs.every(isHere);
  return (always || absent.length > 0) && canRun ? 'run' : 'skip';
}

/** A traced input that is gone may be one that the program no longer wants, so only a declared one stops it. */
export function checkInputs(step: Step, reasons: readonly Reason[]): void {
  const isInput = (path: string): boolean =>
    declared(step.inputs).some((pin) => !pin.kind && pin.path === path.split('#')[0]);
  const gone = reasons.find(({ change, path }) => ['removed', 'renamed', 'absent'].includes(change) && isInput(path));
  if (!gone) return;
  const fix = gone.to
    ? `It seems to be ${gone.to} now. Rename it back, or type the command again with the new name.\nThen, if its output has a new name too: steno forget ${pathWord(nameOf(step))}`
    : `Bring it back, or drop the step: steno forget ${pathWord(nameOf(step))}`;
  throw new StenoError(gone.path.includes('#') ? 'Part not found' : 'File not found', gone.path, fix);
}

/** A checkout that is sparse or lacks a submodule can be judged whole, but a program sees only what is on the disk. */
export function refuseLeftOut({ isLeftOut, submodules }: Tree, step: Step): void {
  for (const { saw, path } of step.looks ?? []) {
    if (saw === 'submodule' && submodules().get(path)?.isHere === false)
      throw new StenoError(
        'Not checked out',
        `the submodule ${path} is empty.`,
        `Fetch it: git submodule update --init ${shellWord(path)}`,
      );
  }
  const paths = isLeftOut
    ? [...filesOfRecord(step), ...[...step.inputs, ...step.outputs].flatMap(filesIn).map(([path]) => path)]
    : [];
  const path = paths.find((each) => isLeftOut?.(each));
  if (path !== undefined)
    throw new StenoError(
      'Not checked out',
      `${path} is outside the sparse checkout.`,
      `Add it: git sparse-checkout add ${shellWord(parentOf(path))}`,
    );
}
