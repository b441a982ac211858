import { append, explain, interrupted, isWithin, parentOf, type StenoError } from '../../system/index.ts';
import { outputConflict } from '../graph/makers.ts';
import { chooseRun } from '../judge/evidence.ts';
import type { Evidence } from '../judge/fact-kind.ts';
import { ownReasons } from '../judge/judge.ts';
import type { Reason } from '../judge/states.ts';
import { filesNamed, isSamePin } from '../records/pin.ts';
import { isFold, isPin, type Pin, pathsIn, unfolded } from '../records/run.ts';
import {
  filesOfRecord,
  isDropped,
  isHandWritten,
  isInPlace,
  lockName,
  nameOf,
  type Recorded,
} from '../records/step.ts';
import { transact } from '../store/transact.ts';
import { begin, type Transaction } from '../store/transaction.ts';
import type { Trace } from '../trace/trace.ts';
import { label } from '../tree/source.ts';
import { memoizedTree } from '../tree/tree.ts';
import { absentInputs, checkCheckedOut, checkInputs, decide } from './decide.ts';
import type { Host } from './engine.ts';
import { execute } from './execute.ts';
import type { Execution } from './job.ts';
import { disown, mayBeLitter, withLitter } from './litter.ts';
import type { WatchOptions } from './watch.ts';

export interface Settings {
  jobs: number;
  /** Overwrites outputs that were edited by hand. */
  force: boolean;
  /** Runs every step, whatever its state, and never from the store. */
  always?: boolean | ((step: Recorded) => boolean);
  /** Also updates the steps whose text is written by hand. */
  agent?: boolean;
  /** The words to put before each program. */
  launcher?: readonly string[] | undefined;
  /** The job that runs a step again. Undefined leaves it to people. */
  plan(step: Recorded, reasons: readonly Reason[]): Promise<Execution | undefined>;
}

export const isForced = ({ always = false }: Pick<Settings, 'always'>, step: Recorded): boolean =>
  typeof always === 'boolean' ? always : always(step);

/** What a refresh did with one step. */
export type StepResult =
  | {
      step: Recorded;
      /** `dropped`: its rule no longer matches its file. */
      status: 'remade' | 'restored' | 'dropped';
      summary: string;
      result: Record<string, unknown>;
      changed: string[];
      /** Outputs that it no longer writes. */
      removed: string[];
      backups: string[];
    }
  /** `wanted` is all that its program read or looked for; null if it was watched, but not so closely. */
  | { step: Recorded; status: 'failed'; error: StenoError; wanted?: Set<string> | null }
  /** Something that it is made from failed, or it `lacks` ignored files that nothing here makes. */
  | { step: Recorded; status: 'blocked'; lacks?: string[] }
  /** It is for people, or an agent, to bring up to date. */
  | { step: Recorded; status: 'left'; reasons: Reason[] };

/** What one refresh knows as it goes. */
export interface Round {
  evidence: Evidence;
  settings: Settings;
  /** The step that has each output that was found during it. */
  taken: Map<string, Recorded>;
}

/** Removes the outputs that a rule's step is to drop. */
export function takeAway({ project: { tree } }: Host, step: Recorded, transaction: Transaction): string[] {
  const paths = step.outputs
    .filter(({ path }) => isDropped(step.standing, path))
    .filter((output) => output.part === undefined && !step.inputs.some((input) => isInPlace([output], input)))
    .flatMap((output) =>
      isFold(output)
        ? filesNamed(tree, output)
        : 'folder' in output && output.folder === 'shared'
          ? pathsIn(output)
          : output.path,
    )
    .filter((path) => tree.kind(path));
  for (const path of paths) transaction.remove(path);
  return paths;
}

/** Runs a step again and writes its record. It keeps its id. */
async function remake(
  host: Host,
  step: Recorded,
  reasons: readonly Reason[],
  transaction: Transaction,
  { evidence, settings, taken }: Round,
  { onTraced, during }: Pick<WatchOptions, 'onTraced' | 'during'>,
): Promise<StepResult> {
  const { id, raw, branch, rule, file: key } = step;
  host.emit({ type: 'started', id, raw, key, name: (step.outputs.length === 0 && rule?.match) || nameOf(step) });
  const job = await settings.plan(step, reasons);
  if (!job) return { step, status: 'left', reasons: [...reasons] };
  const shared = new Map<Recorded, string[]>();
  let trace: Trace | undefined;
  const isTaken = (path: string): boolean => {
    if (step.litter?.includes(path)) return true;
    const other = taken.get(path) ?? evidence.graph.maker(path);
    if (!other) return evidence.graph.isLitter(path);
    if (other.file === step.file) return false;
    // A plain step goes on as it did before it was seen to write there. A rule's step has no such past.
    if (rule && (other.rule || step.standing.is === 'unrun')) throw outputConflict(path, other, step);
    if (!rule && mayBeLitter(evidence.graph.steps, other, path, trace)) append(shared, other, path);
    return true;
  };
  if (rule) for (const { path } of job.plan.outputs) isTaken(path);
  if (step.standing.is === 'changed') takeAway(host, step, transaction);
  const method = { ...job.method };
  const onLog = (text: string): void => host.emit({ type: 'printed', id, key, text });
  const attempt = await execute({ ...host, onLog }, { ...job, method }, transaction, {
    ...{ before: step, isTyped: false, force: settings.force, launcher: settings.launcher, isTaken, during },
    onTraced(seen) {
      trace = seen;
      onTraced?.(seen);
    },
    reasons,
    restore: !isForced(settings, step),
  });
  const outputs = unfolded(attempt.run.outputs);
  for (const { path, traced } of outputs) if (traced || rule) taken.set(path, step);
  for (const [other, paths] of shared) if (paths.length >= other.outputs.length) shared.delete(other);
  if (shared.size > 0) method.litter = withLitter(step.litter, [...shared.values()].flat());

  const olds = new Map(step.outputs.filter((old) => isPin(old) && !isFold(old)).map((pin) => [label(pin), pin]));
  const said = new Set<string>();
  for (const { path } of reasons) for (let at = path; !said.has(at); at = parentOf(at)) said.add(at);
  const isNew = (pin: Pin): boolean => !isSamePin(olds.get(label(pin)), pin) || said.has(label(pin));
  const changed = outputs
    .filter((pin) => isNew(pin) && !attempt.confirmed.some((path) => isWithin(pin.path, path)))
    .map(({ path }) => path);
  for (const pin of outputs) olds.delete(label(pin));
  const isOutput = (path: string): boolean => outputs.some((pin) => isWithin(pin.path, path));
  // What steno did not make itself is kept, and so is what it no longer makes.
  const name =
    attempt.replacedOthers || olds.size + attempt.onlyCopies.length > 0 ? `refresh-${Date.now()}` : undefined;
  const { step: now = step, backups } = attempt.commit({ id, raw, branch }, step, name);
  for (const { path } of outputs) if (taken.get(path) === step) taken.set(path, now);
  // Its own lock is free by now, so two steps cannot wait for each other.
  for (const [other, paths] of shared)
    await transact(host, { subject: lockName(other) }, (theirs) => disown(host, theirs, other, paths));
  return {
    step: now,
    status: attempt.restored ? 'restored' : 'remade',
    summary: attempt.done.summary,
    result: attempt.done.result ?? {},
    changed,
    removed: [...olds.keys()].filter((path) => !host.project.tree.kind(path)),
    backups: Object.entries(backups).flatMap(([path, backup]) =>
      (attempt.replacedOthers && isOutput(path)) || olds.has(path) || attempt.onlyCopies.includes(path) ? [backup] : [],
    ),
  };
}

/** Brings one step up to date, if it needs that. It never throws. */
export async function refreshStep(
  host: Host,
  planned: Recorded,
  round: Round,
  during: WatchOptions['during'],
): Promise<StepResult | undefined> {
  const { project } = host;
  const { evidence, settings } = round;
  let step = planned;
  let transaction: Transaction | undefined;
  let wanted: Set<string> | null | undefined;
  try {
    transaction = await begin(host, lockName(step));
    // Another process may have remade or dropped the step since it was judged.
    const isOnDisk = step.standing.is !== 'legacy' && !evidence.tree.notCheckedOut?.(step.rule?.file ?? step.file);
    const now = isOnDisk ? await project.again(step) : step;
    if (!now) return undefined;
    if (planned.standing.is === 'unmatched') {
      checkCheckedOut(evidence.tree, step);
      const removed = takeAway(host, { ...now, standing: planned.standing }, transaction);
      for (const path of filesOfRecord(now)) transaction.remove(path);
      const backups = Object.values(transaction.commit(`refresh-${Date.now()}`));
      return {
        step,
        status: 'dropped',
        summary: `${step.rule?.match} is gone`,
        result: {},
        changed: [],
        removed,
        backups,
      };
    }
    const still = { ...evidence, tree: memoizedTree(evidence.tree) };
    step = await chooseRun(still, now);
    const reasons = await ownReasons(still, step);
    const decision = decide(project.tree, step, reasons, isForced(settings, step));
    if (decision === 'skip') return undefined;
    if (decision === 'leave' && !settings.agent) return { step, status: 'left', reasons };
    checkCheckedOut(evidence.tree, step);
    if (step.kind !== 'agent') checkInputs(step, reasons);
    const lacks = settings.force || isHandWritten(step) ? [] : absentInputs(step, reasons);
    if (lacks.length > 0) return { step, status: 'blocked', lacks };
    if (host.signal.aborted) throw interrupted();
    const onTraced = (trace: Trace | undefined): void => {
      wanted = trace
        ? new Set([
            ...trace.read.keys(),
            ...trace.missed,
            ...trace.checked,
            ...trace.listings.map(({ folder }) => folder),
          ])
        : null;
    };
    return await remake(host, step, reasons, transaction, round, { onTraced, during });
  } catch (error) {
    return { step, status: 'failed', error: explain(error), ...(wanted !== undefined && { wanted }) };
  } finally {
    transaction?.rollBack();
  }
}
