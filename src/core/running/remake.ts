import { explain, StenoError } from '../errors.ts';
import { interrupted } from '../files/lock.ts';
import { isWithin } from '../files/paths.ts';
import { label } from '../files/source.ts';
import { parseCommand } from '../language/grammar.ts';
import { quoteArgument } from '../language/words.ts';
import { isSamePin } from '../steps/pin.ts';
import { type Evidence, heldStill, ownReasons } from '../steps/staleness.ts';
import { needsWork, type Reason, stateOf } from '../steps/states.ts';
import { fileOf, isPeoples, nameOf, type Pin, printStep, type Step, sourceOf } from '../steps/step.ts';
import { chooseExecutor } from './choose-executor.ts';
import { editedOutputs } from './claims.ts';
import type { Context } from './context.ts';
import { type Made, make } from './make.ts';
import type { Job } from './plan.ts';
import { programPlan } from './program-plan.ts';
import { begin, type Transaction } from './transaction/transaction.ts';

/** The job that runs a step again. It needs no history, so it works in a fresh clone. */
async function jobOf(context: Context, step: Step, reasons: readonly Reason[]): Promise<Job> {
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
  const job = await chooseExecutor({ ...context, cwd: '.' }, parseCommand(command));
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
async function remake(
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

export interface Settings {
  jobs: number;
  /** Overwrites outputs that were edited by hand. */
  force: boolean;
  /** Runs every step, whatever its state, and never from the content store. */
  always?: boolean;
  /** Has the agent update stale links, and what an agent wrote. */
  agent?: boolean;
}

export type Fate =
  | {
      step: Step;
      fate: 'remade' | 'restored';
      summary: string;
      result: Record<string, unknown>;
      changed: string[];
      backups: string[];
    }
  | { step: Step; fate: 'failed'; error: StenoError }
  /** Something that it is made from failed. */
  | { step: Step; fate: 'blocked' }
  /** It is for people, or an agent, to bring up to date. */
  | { step: Step; fate: 'left'; reasons: Reason[] };

/** Whether a step is to be run, left to people, or needs nothing now that what it is made from is done. */
function decide(
  step: Step,
  reasons: readonly Reason[],
  always: boolean,
  isHere: (path: string) => boolean,
): 'run' | 'leave' | 'skip' {
  const isFailing = needsWork(stateOf(reasons));
  if (isPeoples(step)) return isFailing ? 'leave' : 'skip';
  if (isFailing) return 'run';
  const isOutput = (path: string): boolean => step.outputs.some((pin) => isWithin(pin.path, path));
  const absent = reasons.filter(({ change }) => change === 'absent');
  // An ignored output that is absent is made, if what it is made from is here.
  const canRun =
    absent.every(({ path }) => isOutput(path)) && step.inputs.every((pin) => pin.kind === 'glob' || isHere(pin.path));
  return (always || absent.length > 0) && canRun ? 'run' : 'skip';
}

/** Brings one step up to date, if it needs that. It never throws. */
export async function refreshStep(
  context: Context,
  evidence: Evidence,
  planned: Step,
  settings: Settings,
): Promise<Fate | undefined> {
  const { tree, store } = context.project;
  let step = planned;
  let transaction: Transaction | undefined;
  try {
    transaction = await begin(context, nameOf(step));
    // Another process may have remade or dropped the step since it was judged.
    if (step.found?.legacy === undefined) {
      const now = context.project.step(fileOf(step));
      if (!now) return undefined;
      step = now;
    }
    const reasons = await ownReasons({ ...evidence, tree: heldStill(tree) }, step);
    const decision = decide(step, reasons, settings.always ?? false, (path) => tree.kind(path) !== undefined);
    if (decision === 'skip') return undefined;
    if (decision === 'leave' && !settings.agent) return { step, fate: 'left', reasons };
    if (step.kind !== 'agent') checkInputs(step, reasons);
    const isOld = step.found?.legacy !== undefined;
    const mayBeEdited = reasons.some(({ change }) => change === 'edited');
    // What steno itself once wrote there is no one's edit: an undo leaves that, and so does a pull where git ignores the file.
    const edited = (mayBeEdited ? await editedOutputs(context, step) : []).filter(
      (path) => !store.made(path, tree.digest(path)),
    );
    if (edited[0] && !settings.force) {
      const name = quoteArgument(edited[0]);
      const fix = `To overwrite it: steno refresh! ${name}\nTo keep it: steno accept ${name}`;
      throw new StenoError('File edited', `${edited[0]} was changed by hand since ${step.id} made it.`, fix);
    }
    if (context.signal.aborted) throw interrupted();
    context.emit({ type: 'started', id: step.id, raw: step.raw });
    const job = await jobOf(context, step, reasons);
    if (job.plan.handOver) {
      context.emit({ type: 'note', text: job.plan.brief ?? '' });
      return { step, fate: 'left', reasons };
    }
    const [made, now] = await remake(context, step, job, transaction, !settings.always);
    // What steno did not make itself is kept.
    const isForeign =
      mayBeEdited || step.accepted || made.overwrote || isOld || step.found?.conflicted || isPeoples(step);
    const backups = transaction.commit(isForeign ? `refresh-${Date.now()}` : undefined);
    const isNew = (path: string): boolean => reasons.some((reason) => isWithin(path, reason.path));
    return {
      step: now,
      fate: made.restored ? 'restored' : 'remade',
      summary: made.done.summary,
      result: made.done.result ?? {},
      changed: now.outputs
        .filter((pin) => isNew(pin.path) || !step.outputs.some((old) => isSamePin(old, pin)))
        .map(({ path }) => path),
      backups: Object.entries(backups).flatMap(([path, backup]) => (path === fileOf(step) ? [] : [backup])),
    };
  } catch (error) {
    return { step, fate: 'failed', error: explain(error) };
  } finally {
    transaction?.rollBack();
  }
}

function checkInputs(step: Step, reasons: readonly Reason[]): void {
  const isInput = (path: string): boolean => step.inputs.some((pin) => !pin.kind && pin.path === path.split('#')[0]);
  const gone = reasons.find(({ change, path }) => ['removed', 'renamed', 'absent'].includes(change) && isInput(path));
  if (!gone) return;
  const fix = gone.to
    ? `It seems to be ${gone.to} now. Rename it back, or type the command again with the new name.\nThen, if its output has a new name too: steno forget ${quoteArgument(nameOf(step))}`
    : `Bring it back, or drop the step: steno forget ${quoteArgument(nameOf(step))}`;
  throw new StenoError(gone.path.includes('#') ? 'Part not found' : 'File not found', gone.path, fix);
}
