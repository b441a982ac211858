import { StenoError } from '../errors.ts';
import { lstat } from '../files/disk.ts';
import { checkWritable, isWithin, locate } from '../files/paths.ts';
import { label, type Source } from '../files/source.ts';
import { patternOf } from '../files/tree.ts';
import { quoteArgument } from '../language/words.ts';
import { buildGraph, outputConflict } from '../steps/graph.ts';
import { differences } from '../steps/pin.ts';
import { isPeoples, nameOf, type Pin, STEP_VERSION, type Step } from '../steps/step.ts';
import type { Context } from './context.ts';
import type { How, Job } from './plan.ts';

const asPin = ({ path, kind, part }: Source): Pin => ({
  path,
  ...(kind !== 'file' && { kind }),
  ...(part !== undefined && { part }),
});

/**
 * Checks that a job may become a step: no other step claims its outputs, and it closes no cycle.
 * Returns the step that it replaces, which is the one with the same first output.
 */
function checkClaims({ project }: Context, steps: Step[], { plan, method }: Job, raw: string): Step | undefined {
  const [first, ...others] = plan.outputs.map(asPin);
  if (!first) return undefined;
  const inputs = plan.inputs.map(asPin);
  const step: Step = { ...method, version: STEP_VERSION, id: 'this command', raw, inputs, outputs: [first, ...others] };
  const replaced = steps.find((other) => nameOf(other) === label(first));
  if (replaced && (replaced.kind === 'link') !== (method.kind === 'link'))
    throw outputConflict(label(first), replaced, step);
  if (method.kind === 'link') return replaced;

  let isRead = false;
  for (const other of steps) {
    if (other === replaced || other.kind === 'link') continue;
    for (const { path } of step.outputs) {
      const shared = other.outputs.find((output) => isWithin(output.path, path) || isWithin(path, output.path));
      if (shared) throw outputConflict(shared.path, other, step);
      isRead ||= other.inputs.some(
        (input) => input.target !== undefined || isWithin(patternOf(input).base, path) || isWithin(path, input.path),
      );
    }
  }
  // Only a step whose output is already read can close a cycle, and most are new leaves.
  if (isRead) buildGraph([...steps.filter((other) => other !== replaced), step], project.tree);
  return replaced;
}

/** The outputs of a step that someone has changed since it ran. */
export async function editedOutputs({ project, root }: Context, step: Step): Promise<string[]> {
  const edited: string[] = [];
  for (const pin of step.found?.conflicted ? [] : step.outputs) {
    // Nothing is lost where the step reads the file as it now stands, or where the output is only a link.
    if (step.inputs.some((input) => isWithin(pin.path, input.path))) continue;
    for (const { path, change } of await differences(project, pin))
      if (change !== 'removed' && !lstat(locate(root, path))?.isSymbolicLink()) edited.push(path);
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
  for (const { path } of plan.outputs) {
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
      `${again}, or keep the edit: steno accept ${quoteArgument(edited)}`,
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
  /** The step with the same first output. */
  replaced: Step | undefined;
  /** The same once the job has run. It checks again only if the plan or the steps have changed meanwhile. */
  renew(job: Job): Promise<Step | undefined>;
}

/** Refuses a job that would take another step's output, close a cycle, or overwrite someone's file. */
export async function claimOutputs(context: Context, job: Job, { raw, force = false }: How): Promise<Claim> {
  const steps = job.plan.effect === 'derive' ? await context.project.steps() : undefined;
  const replaced = steps && checkClaims(context, steps, job, raw);
  await checkOverwrite(context, job, replaced, force);
  return {
    replaced,
    async renew(ran) {
      const now = await context.project.steps();
      return now === steps && ran.plan === job.plan ? replaced : checkClaims(context, now, ran, raw);
    },
  };
}
