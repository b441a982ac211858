import { checkWritable, locate, lstat, StenoError } from '../../system/index.ts';
import { pathWord } from '../../text/shell.ts';
import type { Reason } from '../judge/states.ts';
import { differences, isSamePin, pinOf } from '../records/pin.ts';
import { isPin, type Pin } from '../records/run.ts';
import { isHandWritten, isInPlace, knowsOutputs, type Recorded } from '../records/step.ts';
import { file, label, type Source } from '../tree/source.ts';
import type { Engine, Host } from './engine.ts';
import { type Execution, namedOutputs } from './job.ts';

export interface Permission {
  /** The step that it runs again, or takes the place of. */
  before?: Recorded | undefined;
  /** Someone typed it just now, and is told more. */
  isTyped: boolean;
  /** Overwrites what people wrote, and keeps a backup of that. */
  force?: boolean | undefined;
  /** What a verdict has just found against that step. */
  reasons?: readonly Reason[];
}

/** Whether a file is there that steno itself never wrote there. An undo leaves steno's own, and so does a pull where git ignores it. */
export const isForeignFile = ({ tree, results }: Engine, path: string): boolean =>
  tree.kind(path) !== undefined && !results.made(path, tree.digest(path));

/** The outputs of a step that someone has changed since it ran. */
async function editedOutputs(project: Engine, step: Recorded): Promise<Source[]> {
  const edited: Source[] = [];
  for (const pin of knowsOutputs(step) ? step.outputs.filter(isPin) : []) {
    // Nothing is lost where the step reads the file as it now stands, or where the output is only a link.
    if (step.inputs.some((input) => isInPlace([pin], input))) continue;
    for (const { path, change } of await differences(project, pin)) {
      if (change === 'removed' || lstat(locate(project, path))?.isSymbolicLink()) continue;
      if (isHandWritten(step) || !project.results.made(path, project.tree.digest(path)))
        edited.push(path === pin.path ? pin : file(path));
    }
  }
  return edited;
}

/**
 * The one rule on overwriting: a file that steno did not make, or that was edited since, goes only with `force`.
 * An edit of a step's own output may be just what the step makes, so that is left to the check that this returns,
 * for after the run. It gives the files that were edited so.
 */
export async function checkOverwrite(
  { project }: Host,
  { plan, method }: Execution,
  permission: Permission,
): Promise<() => Promise<string[]>> {
  const { before, isTyped, force, reasons } = permission;
  const isEdit = ({ change }: Reason): boolean => change === 'edited';
  const isChecked = method.kind !== 'link' && method.kind !== 'agent';
  for (const { path } of method.kind === 'link' ? [] : namedOutputs(plan)) {
    checkWritable(project, path);
    if (
      isChecked &&
      method.kind !== 'run' &&
      plan.effect === 'derive' &&
      plan.inputs.some((input) => input.path === path)
    )
      throw new StenoError(
        'Invalid output',
        `${path} is also an input, so the step could not be run again.`,
        'Name another file with .out:',
      );
  }
  if (force || !isChecked || plan.effect === 'edit' || plan.effect === 'read') return async () => [];
  const again = method.kind === 'run' ? 'Use run! to overwrite it' : 'Add ! to overwrite it';
  const refuse = async (source: Source): Promise<StenoError> => {
    const name = pathWord(label(source));
    // To accept the edit would call it fresh, though it was not made from what the inputs now hold.
    const changesTo = (pin: Pin): Promise<unknown[]> => differences(project, pin, before?.outputs);
    const isKeepable =
      reasons?.every(isEdit) ??
      (await Promise.all(before?.inputs.filter(isPin).map(changesTo) ?? [])).flat().length === 0;
    const overwrite = isTyped
      ? `${again}, which keeps a backup.`
      : `To overwrite it, and keep a backup: steno refresh! ${name}`;
    const fix = !isKeepable
      ? overwrite
      : isTyped
        ? `${again}, or keep the edit: steno accept ${name}`
        : `To overwrite it: steno refresh! ${name}\nTo keep it: steno accept ${name}`;
    return new StenoError('File edited', `${label(source)} was changed by hand since ${before?.id} made it.`, fix);
  };
  const edited = before && (reasons?.some(isEdit) ?? true) ? await editedOutputs(project, before) : [];
  if (edited[0] && isTyped && before?.command !== method.command) throw await refuse(edited[0]);
  // A first `run` adopts what is there, since that is how a grown repository starts.
  const isNew = ({ path }: Source): boolean =>
    isTyped && method.kind !== 'run' && !before?.outputs.some((own) => own.path === path);
  const foreign = plan.outputs.find((output) => isNew(output) && isForeignFile(project, output.path));
  if (foreign) {
    const otherName = plan.effect === 'derive' ? ', or name another output with .out:' : '.';
    throw new StenoError(
      'File exists',
      foreign.path,
      `steno did not make it, or it was edited since. ${again}${otherName}`,
    );
  }
  const contents = (): Promise<(Pin | undefined)[]> => Promise.all(edited.map((source) => pinOf(project, source)));
  const edits = await contents();
  return async () => {
    const made = await contents();
    const differing = edited.find((_, index) => !isSamePin(edits[index], made[index]));
    if (differing) throw await refuse(differing);
    return edited.map(({ path }) => path);
  };
}
