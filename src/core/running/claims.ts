import { pathWord } from '../../text/shell.ts';
import { StenoError } from '../errors.ts';
import { lstat } from '../files/disk.ts';
import { checkWritable, isWithin, locate } from '../files/paths.ts';
import { label, type Source } from '../files/source.ts';
import { patternOf } from '../files/tree.ts';
import { buildGraph, outputConflict } from '../steps/graph.ts';
import { differences } from '../steps/pin.ts';
import { isPeoples, isUnsure, type Method, nameOf, type Pin, type Step } from '../steps/step.ts';
import type { Context } from './context.ts';
import type { Made } from './make.ts';
import type { How, Job } from './plan.ts';
import { findsOutputs } from './program-plan.ts';

const asPin = ({ path, kind, part }: Source): Pin => ({
  path,
  ...(kind !== 'file' && { kind }),
  ...(part !== undefined && { part }),
});

/** The step that a job takes the place of: the one with its first output, or with its command if it names none. */
export function replacedBy(
  steps: readonly Step[],
  method: Method,
  outputs: readonly (Source | Pin)[],
): Step | undefined {
  const first = outputs.find(({ kind }) => kind !== 'glob');
  const isFound = !first || 'traced' in first;
  const same = isFound
    ? steps.find(({ kind, command, cwd }) => kind === method.kind && command === method.command && cwd === method.cwd)
    : undefined;
  const names = new Set((isFound ? outputs : [first]).map(label));
  return same ?? steps.find((other) => names.has(nameOf(other)));
}

/** Checks that a job may become a step: no other step claims its outputs, and it closes no cycle. */
function checkClaims({ project }: Context, steps: Step[], step: Step, replaced: Step | undefined): void {
  if (replaced && (replaced.kind === 'link') !== (step.kind === 'link'))
    throw outputConflict(nameOf(step), replaced, step);
  if (step.kind === 'link') return;
  const touches = ({ path }: Pin, other: Pin): boolean =>
    other.target !== undefined || isWithin(patternOf(other).base, path) || isWithin(path, other.path);
  const isNear = (other: Step): boolean =>
    step.outputs.some((output) =>
      [other.inputs, other.outputs].some((pins) => pins.some((pin) => touches(output, pin))),
    );
  const others = steps.filter((other) => other !== replaced);
  // Most steps are new leaves, which no other comes near.
  if (step.outputs.length > 8 || others.some(isNear)) buildGraph([...others, step], project.tree);
}

/** The outputs of a step that someone has changed since it ran. */
export async function editedOutputs({ project, root }: Context, step: Step): Promise<string[]> {
  const edited: string[] = [];
  for (const pin of isUnsure(step) ? [] : step.outputs) {
    // Nothing is lost where the step reads the file as it now stands, or where the output is only a link.
    if (pin.part === undefined && step.inputs.some((input) => isWithin(pin.path, input.path))) continue;
    for (const { path, change } of await differences(project, pin))
      if (change !== 'removed' && !lstat(locate(root, path))?.isSymbolicLink())
        edited.push(pin.kind ? path : label(pin));
  }
  return edited;
}

/** A file that steno did not make, or that was edited since, is overwritten only with `!`. */
async function checkOverwrite(
  context: Context,
  { plan, method }: Job,
  replaced: Step | undefined,
  force: boolean,
): Promise<void> {
  const { tree, store } = context.project;
  if (method.kind === 'link') return;
  for (const { path } of plan.outputs.filter(({ kind }) => kind !== 'glob')) {
    checkWritable(context.root, path);
    if (
      method.kind !== 'run' &&
      plan.effect === 'derive' &&
      plan.inputs.some((input) => input.path === path) &&
      method.kind !== 'agent'
    ) {
      throw new StenoError(
        'Invalid output',
        `${path} is also an input, so the step could not be run again.`,
        'Name another file with .out:',
      );
    }
  }
  if (force || plan.effect === 'edit' || plan.effect === 'read' || method.kind === 'agent') return;
  const again = method.kind === 'run' ? 'Use run! to overwrite it' : 'Add ! to overwrite it';
  const isOurs = (path: string): boolean => store.made(path, tree.digest(path));
  const edited =
    replaced && (await editedOutputs(context, replaced)).find((path) => isPeoples(replaced) || !isOurs(path));
  if (edited) {
    throw new StenoError(
      'File edited',
      `${edited} was changed by hand since ${replaced.id} made it.`,
      `${again}, or keep the edit: steno accept ${pathWord(edited)}`,
    );
  }
  // A first `run` adopts what is there, since that is how a grown repository starts.
  if (method.kind === 'run') return;
  const foreign = plan.outputs.find(
    ({ path }) => tree.kind(path) && !replaced?.outputs.some((pin) => pin.path === path) && !isOurs(path),
  );
  if (foreign) {
    const otherName = plan.effect === 'derive' ? ', or name another output with .out:' : '.';
    throw new StenoError(
      'File exists',
      foreign.path,
      `steno did not make it, or it was edited since. ${again}${otherName}`,
    );
  }
}

/** A job's right to its outputs. */
export interface Claim {
  replaced: Step | undefined;
  /** The same once it has run. It checks again only what may have changed: what the job found, or the steps. */
  renew(made: Made): Promise<Step | undefined>;
}

/** Refuses a job that would take another step's output, close a cycle, or overwrite someone's file. */
export async function claimOutputs(context: Context, job: Job, { raw, force = false }: How): Promise<Claim> {
  const { plan, method } = job;
  const claim = (steps: Step[], inputs: Pin[], [first, ...others]: Pin[]): Step | undefined => {
    const replaced = replacedBy(steps, method, first ? [first, ...others] : []);
    if (first)
      checkClaims(
        context,
        steps,
        { ...method, id: 'this command', raw, inputs, outputs: [first, ...others] },
        replaced,
      );
    return replaced;
  };
  const steps = plan.effect === 'derive' ? await context.project.steps() : undefined;
  const replaced =
    steps && claim(steps, plan.inputs.map(asPin), plan.outputs.filter(({ kind }) => kind !== 'glob').map(asPin));
  await checkOverwrite(context, job, replaced, force);
  return {
    replaced,
    async renew({ plan: ran, run }) {
      const now = await context.project.steps();
      return now === steps && ran === plan && !findsOutputs(plan) ? replaced : claim(now, run.inputs, run.outputs);
    },
  };
}
