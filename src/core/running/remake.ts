import { pathWord } from '../../text/shell.ts';
import { explain, StenoError } from '../errors.ts';
import { isSame } from '../files/digest.ts';
import { interrupted } from '../files/lock.ts';
import { isWithin } from '../files/paths.ts';
import { label, type Source } from '../files/source.ts';
import { chooseRun } from '../steps/evidence.ts';
import { outputConflict } from '../steps/graph.ts';
import { isSamePin, pinOf } from '../steps/pin.ts';
import { filesOfRecord, writeStep } from '../steps/records.ts';
import { type Evidence, ownReasons } from '../steps/staleness.ts';
import type { Reason } from '../steps/states.ts';
import {
  digestOf,
  fileOf,
  isPeoples,
  isUnsure,
  lockName,
  namesOf,
  type Pin,
  type Step,
  sourceOf,
} from '../steps/step.ts';
import { heldStill } from '../steps/still-tree.ts';
import { editedOutputs } from './claims.ts';
import type { Context } from './context.ts';
import { checkInputs, decide, refuseLeftOut } from './decide.ts';
import { type MakeOptions, make } from './make.ts';
import { jobOf } from './step-job.ts';
import { begin, type Transaction } from './transaction/transaction.ts';

/** Removes the outputs of a rule's step whose file has gone. */
export function takeAway({ project }: Context, step: Step, transaction: Transaction): string[] {
  const own = step.outputs.filter(
    (pin) => pin.part === undefined && !step.inputs.some(({ path }) => isWithin(pin.path, path)),
  );
  const paths = own
    .flatMap((pin) => (pin.folder === 'shared' ? Object.keys(pin.files ?? {}) : pin.path))
    .filter((path) => project.tree.kind(path));
  for (const path of paths) transaction.remove(path);
  return paths;
}

export interface Settings {
  jobs: number;
  /** Overwrites outputs that were edited by hand. */
  force: boolean;
  /** Runs every step, whatever its state, and never from the content store. */
  always?: boolean | ((step: Step) => boolean);
  /** Has the agent update stale links, and what an agent wrote. */
  agent?: boolean;
  /** The words to put before each program. */
  launcher?: readonly string[] | undefined;
}

export const isForced = ({ always = false }: Settings, step: Step): boolean =>
  typeof always === 'boolean' ? always : always(step);

export type Fate =
  | {
      step: Step;
      /** `dropped`: its rule no longer matches its file. */
      fate: 'remade' | 'restored' | 'dropped';
      summary: string;
      result: Record<string, unknown>;
      changed: string[];
      /** Outputs that it no longer writes. */
      removed: string[];
      backups: string[];
    }
  /** `looked` is all that its program read or looked for; null if it was watched, but not so closely. */
  | { step: Step; fate: 'failed'; error: StenoError; looked?: Set<string> | null }
  /** Something that it is made from failed. */
  | { step: Step; fate: 'blocked' }
  /** It is for people, or an agent, to bring up to date. */
  | { step: Step; fate: 'left'; reasons: Reason[] };

/** What is at each of these outputs or parts now. */
async function contentOf({ project }: Context, labels: readonly string[], step: Step): Promise<(Pin | undefined)[]> {
  const sourceNamed = (name: string): Source =>
    sourceOf(step.outputs.find((pin) => label(pin) === name) ?? { path: name });
  return Promise.all(labels.map((name) => pinOf(project, sourceNamed(name))));
}

/** What one refresh knows as it goes. */
export interface Round {
  evidence: Evidence;
  settings: Settings;
  /** The step that has each output that was found during it. */
  taken: Map<string, Step>;
}

/** Runs a step again and writes its record. It keeps its id. Without `force`, it must come to what people edited. */
async function remake(
  context: Context,
  step: Step,
  reasons: readonly Reason[],
  transaction: Transaction,
  round: Round,
  onTraced: MakeOptions['onTraced'],
): Promise<Fate> {
  const { tree, store } = context.project;
  const { evidence, settings, taken } = round;
  const mayBeEdited = reasons.some(({ change }) => change === 'edited');
  // What steno itself once wrote there is no one's edit: an undo leaves that, and so does a pull where git ignores the file.
  const edited = (mayBeEdited && !settings.force ? await editedOutputs(context, step) : []).filter(
    (path) => !store.made(path, tree.digest(path)),
  );
  if (mayBeEdited || step.accepted || isUnsure(step) || isPeoples(step) || step.found?.legacy !== undefined)
    transaction.protect();
  const edits = await contentOf(context, edited, step);
  context.emit({ type: 'started', id: step.id, raw: step.raw });
  const job = await jobOf(context, step, reasons);
  if (job.plan.handOver) {
    context.emit({ type: 'note', text: job.plan.brief ?? '' });
    return { step, fate: 'left', reasons: [...reasons] };
  }
  const isTaken = (path: string): boolean => {
    const other = taken.get(path) ?? evidence.graph.maker(path);
    if (!other || fileOf(other) === fileOf(step)) return false;
    // A plain step goes on as it did before it was seen to write there. A rule's step has no such past.
    if (step.found?.rule && (other.found?.rule || step.found.fault === 'unrun'))
      throw outputConflict(path, other, step);
    return true;
  };
  if (step.found?.rule) for (const { path } of job.plan.outputs) isTaken(path);
  const { launcher } = settings;
  const made = await make(context, job, transaction, {
    before: step,
    restore: !isForced(settings, step),
    isTyped: false,
    launcher,
    isTaken,
    onTraced,
  });
  const remade = await contentOf(context, edited, step);
  const differing = edited.find(
    (_, index) => !isSame(digestOf(edits[index] ?? { path: '' }), digestOf(remade[index] ?? { path: '' })),
  );
  if (differing !== undefined) {
    const name = pathWord(differing);
    const fix = `To overwrite it: steno refresh! ${name}\nTo keep it: steno accept ${name}`;
    throw new StenoError('File edited', `${differing} was changed by hand since ${step.id} made it.`, fix);
  }
  for (const { path, traced } of made.run.outputs) if (traced || step.found?.rule) taken.set(path, step);

  const { id, raw, branch, match } = step;
  const outputs = made.run.outputs as Step['outputs'];
  const next = {
    ...job.method,
    id,
    raw,
    ...(branch && { branch }),
    ...(match !== undefined && { match }),
    ...made.run,
    outputs,
    found: namesOf(step),
  };
  const now = writeStep(context.root, transaction, next, step);
  const olds = new Map(step.outputs.filter((pin) => pin.sha256).map((pin) => [label(pin), pin]));
  const isNew = (pin: Pin): boolean =>
    !isSamePin(olds.get(label(pin)) ?? { path: '' }, pin) || reasons.some(({ path }) => isWithin(label(pin), path));
  const changed = outputs.filter(isNew).map(({ path }) => path);
  for (const pin of outputs) olds.delete(label(pin));
  // What steno did not make itself is kept, and so is what it no longer makes.
  const isForeign =
    (mayBeEdited && edited.length === 0) ||
    step.accepted ||
    made.overwrote ||
    step.found?.legacy !== undefined ||
    isUnsure(step) ||
    isPeoples(step);
  const backups = transaction.commit(isForeign || olds.size > 0 ? `refresh-${Date.now()}` : undefined);
  return {
    step: now,
    fate: made.restored ? 'restored' : 'remade',
    summary: made.done.summary,
    result: made.done.result ?? {},
    changed:
      edited.length > 0
        ? changed.filter((path) => !edited.some((each) => isWithin(path, each.replace(/#.*/s, ''))))
        : changed,
    removed: [...olds.keys()].filter((path) => !tree.kind(path)),
    backups: Object.entries(backups).flatMap(([path, backup]) => (isForeign || olds.has(path) ? [backup] : [])),
  };
}

/** Brings one step up to date, if it needs that. It never throws. */
export async function refreshStep(context: Context, planned: Step, round: Round): Promise<Fate | undefined> {
  const { project } = context;
  const { evidence, settings } = round;
  let step = planned;
  let transaction: Transaction | undefined;
  let looked: Set<string> | null | undefined;
  try {
    transaction = await begin(context, lockName(step));
    // Another process may have remade or dropped the step since it was judged.
    const now =
      step.found?.legacy === undefined && !evidence.tree.isLeftOut?.(step.found?.rule?.file ?? fileOf(step))
        ? project.again(step)
        : step;
    if (!now) return undefined;
    if (planned.found?.isGone) {
      refuseLeftOut(evidence.tree, step);
      const removed = takeAway(context, now, transaction);
      for (const path of filesOfRecord(now)) transaction.remove(path);
      const backups = Object.values(transaction.commit(`refresh-${Date.now()}`));
      return { step, fate: 'dropped', summary: `${step.match} is gone`, result: {}, changed: [], removed, backups };
    }
    const still = { ...evidence, tree: heldStill(evidence.tree) };
    step = await chooseRun(still, now);
    const reasons = await ownReasons(still, step);
    const decision = decide(project.tree, step, reasons, isForced(settings, step));
    if (decision === 'skip') return undefined;
    if (decision === 'leave' && !settings.agent) return { step, fate: 'left', reasons };
    refuseLeftOut(evidence.tree, step);
    if (step.kind !== 'agent') checkInputs(step, reasons);
    if (context.signal.aborted) throw interrupted();
    return await remake(context, step, reasons, transaction, round, (did) => {
      looked = did ? new Set([...did.read.keys(), ...did.missed, ...did.checked, ...did.listed.keys()]) : null;
    });
  } catch (error) {
    return { step, fate: 'failed', error: explain(error), ...(looked !== undefined && { looked }) };
  } finally {
    transaction?.rollBack();
  }
}
