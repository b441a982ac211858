import { type Job, prepare } from './choose-executor.ts';
import type { Context } from './context.ts';
import { StenoError } from '../errors.ts';
import { parseCommand } from '../language/grammar.ts';
import { type Made, make } from './make.ts';
import { programPlan } from './program-plan.ts';
import { label } from '../files/source.ts';
import type { Reason } from '../steps/states.ts';
import { fileOf, isPeoples, type Pin, printStep, type Step, sourceOf } from '../steps/step.ts';
import type { Transaction } from './transaction/transaction.ts';
import { quoteArgument } from '../language/words.ts';

/** The job that runs a step again. It needs no history, so it works in a fresh clone. */
export async function jobOf(context: Context, step: Step, reasons: readonly Reason[]): Promise<Job> {
  const { kind, command, argv, cwd } = step;
  if (isPeoples(step))
    return { plan: await (await context.agent()).update(context, step, reasons), method: { kind, command } };
  if (kind === 'run') {
    const plan = programPlan({
      argv: argv ?? [],
      cwd,
      inputs: step.inputs.map(sourceOf),
      outputs: step.outputs.map(sourceOf),
    });
    return { plan, method: { kind, command, argv: argv ?? [], ...(cwd !== undefined && { cwd }) } };
  }
  const job = await prepare({ ...context, cwd: '.' }, parseCommand(command));
  if (job.method.kind === 'agent' && kind !== 'agent') {
    throw new StenoError(
      'Cannot refresh',
      `no recipe or built-in takes ${command}`,
      'Restore its recipe, or run the command again by hand.',
    );
  }
  const [planned, recorded] = [job.plan.outputs.map(label).join(', '), step.outputs.map(label).join(', ')];
  if (job.plan.effect !== 'derive' || planned !== recorded) {
    const fix = `Run the command again by hand, or drop the step: steno forget ${quoteArgument(step.outputs[0].path)}`;
    throw new StenoError('Cannot refresh', `${command} would now write ${planned || 'nothing'}, not ${recorded}.`, fix);
  }
  return job;
}

/** Runs a step again and rewrites its record, if that has changed. The step keeps its id. */
export async function remake(
  context: Context,
  step: Step,
  job: Job,
  transaction: Transaction,
  restore: boolean,
): Promise<[Made, Step]> {
  const made = await make(context, job, transaction, { before: step, restore, quiet: true });
  const { recipe: _recipe, unsettled: _unsettled, accepted: _accepted, ...kept } = step;
  const now: Step = {
    ...kept,
    ...job.method,
    inputs: made.inputs,
    outputs: made.outputs as [Pin, ...Pin[]],
    found: { file: fileOf(step) },
  };
  if (made.unsettled.length > 0) now.unsettled = made.unsettled;
  const text = printStep(now);
  const isAsRead = Object.keys(step.found ?? {}).join() === 'file';
  if (!isAsRead || text !== printStep(step)) transaction.write(fileOf(step), text);
  return [made, now];
}
