import { setMaxListeners } from 'node:events';
import { editedOutputs } from './claims.ts';
import type { Context } from './context.ts';
import { explain, StenoError } from '../errors.ts';
import { interrupted } from '../files/lock.ts';
import { isWithin } from '../files/paths.ts';
import { isSamePin } from '../steps/pin.ts';
import { jobOf, remake } from './remake.ts';
import { type Evidence, heldStill, judge, ownReasons } from '../steps/staleness.ts';
import { needsWork, type Reason, stateOf } from '../steps/states.ts';
import { fileOf, isPeoples, nameOf, type Step } from '../steps/step.ts';
import { begin, type Transaction } from './transaction/transaction.ts';
import { quoteArgument } from '../language/words.ts';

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

/** Remakes those of `steps` that need it, in dependency order. `steps` holds all that each is made from. */
export async function refresh(
  context: Context,
  evidence: Evidence,
  steps: readonly Step[],
  settings: Settings,
): Promise<Fate[]> {
  const { graph } = evidence;
  const waiting = new Map<Step, number>();
  for (const { step, state, reasons } of await judge(evidence, steps)) {
    const before = graph.upstream(step).filter((other) => waiting.has(other)).length;
    const isAbsent = reasons.some(({ change }) => change === 'absent');
    if (settings.always || needsWork(state) || isAbsent || before > 0) waiting.set(step, before);
  }
  const ready = [...waiting]
    .filter(([, before]) => before === 0)
    .map(([step]) => step)
    .reverse();
  const fates = new Map<Step, Fate>();
  const isBroken = (step: Step): boolean => ['failed', 'blocked'].includes(fates.get(step)?.fate ?? '');
  // Whatever changes while an agent works is taken for its doing.
  const jobs = settings.agent && [...waiting.keys()].some(isPeoples) ? 1 : settings.jobs;
  let done = 0;
  // Each step that is running listens for the signal.
  setMaxListeners(0, context.signal);

  async function visit(step: Step): Promise<void> {
    const isBlocked = graph.upstream(step).some(isBroken);
    const fate = isBlocked ? { step, fate: 'blocked' as const } : await attempt(context, evidence, step, settings);
    if (fate) fates.set(step, fate);
    context.emit({ type: 'finished', id: step.id, done: ++done, total: waiting.size });
    for (const next of graph.downstream(step)) {
      const before = waiting.get(next);
      if (before === undefined) continue;
      waiting.set(next, before - 1);
      if (before === 1) ready.push(next);
    }
  }

  await new Promise<void>((resolve, reject) => {
    let running = 0;
    const fill = (): void => {
      while (running < jobs && !context.signal.aborted) {
        const step = ready.pop();
        if (!step) break;
        running++;
        visit(step).then(() => {
          running--;
          fill();
        }, reject);
      }
      if (running === 0) resolve();
    };
    fill();
  });
  context.project.forget();
  return steps.flatMap((step) => fates.get(step) ?? []);
}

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

async function attempt(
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
      const now = tree.record(fileOf(step));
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
