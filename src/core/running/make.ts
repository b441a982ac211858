import { some } from '../../text/style.ts';
import { sha256 } from '../files/digest.ts';
import { interrupted } from '../files/lock.ts';
import { file, label, type Source } from '../files/source.ts';
import { differences, isSamePin, isUntouched, pinOf } from '../steps/pin.ts';
import { isInPlace, isPeoples, type Method, type Pin, type Step, sourceOf } from '../steps/step.ts';
import { VERSION } from '../version.ts';
import type { Context } from './context.ts';
import { headingsRead, pinInputs, refusePointers, submodulesRead, tracedAgain } from './inputs.ts';
import { launched } from './launcher.ts';
import { clearOutputs, executableIn, type FolderUse, notWritten } from './outputs.ts';
import type { Done, Job, Plan } from './plan.ts';
import type { Transaction } from './transaction/transaction.ts';
import type { WatchOptions } from './watch-run.ts';
import { workFor } from './work.ts';

export interface Made {
  /** The plan, with what it found out while it ran. */
  plan: Plan;
  done: Done;
  /** What a step's record keeps of the run. */
  run: Pick<Step, 'inputs' | 'looks' | 'seen' | 'best' | 'blind' | 'unsettled' | 'executable'> & { outputs: Pin[] };
  /** Every path that went through `Work`. */
  written: string[];
  /** Those of them whose old content could not be kept. */
  lost: string[];
  /** It wrote over someone's file in its output folder. */
  overwrote: boolean;
  /** It came from the content store, and nothing ran. */
  restored: boolean;
}

export interface MakeOptions extends WatchOptions {
  /** Takes a known result from the content store, if there is one. */
  restore?: boolean;
}

type Run = Made['run'];

/** Covers the method and the exact bytes of all that a run depended on. */
function keyOf(
  { kind, command, argv, cwd, recipe }: Method,
  { inputs, looks = [], seen }: Omit<Run, 'outputs'>,
): string {
  // A built-in's result may differ between releases.
  const facts = looks.map(({ file: _file, ...look }) => Object.entries(look).sort());
  return sha256(JSON.stringify([kind === 'builtin' ? VERSION : '', command, argv, cwd, recipe, seen, inputs, facts]));
}

/** An agent's or a link's result is no function of its inputs, nor is one that used what cannot be pinned. */
const isRepeatable = (method: Method, run: Run): boolean =>
  !isPeoples(method) &&
  !run.unsettled &&
  !run.blind &&
  !run.looks?.some(({ saw }) => saw === 'unknown') &&
  !run.outputs.some(({ part }) => part !== undefined) &&
  !run.inputs.some((pin) => pin.traced && isInPlace(run.outputs, pin));

/** Writes what an earlier run made of these very inputs, if the content store has it. */
async function restore(
  context: Context,
  { plan, method }: Job,
  transaction: Transaction,
  inputs: Pin[],
  before: Step,
): Promise<[Run, Done] | undefined> {
  // A record from before tracing does not say all that the program reads.
  if (!isRepeatable(method, before) || (plan.program && (!before.seen || before.best))) return undefined;
  const { pins, looks } = await tracedAgain(context, before);
  const run = {
    inputs: [...inputs, ...pins],
    ...(looks.length > 0 && { looks }),
    ...(before.seen && { seen: before.seen }),
  };
  const isOurs = (outputs: readonly Pin[]): boolean => outputs.map(label).join() === before.outputs.map(label).join();
  const known = context.project.store.restore(keyOf(method, run), transaction, isOurs);
  return known && [{ ...run, outputs: known.outputs }, { summary: known.summary }];
}

/** A checkout with other line ends has the same content, and must not make the record differ. */
function asBefore(pins: readonly Pin[], old: readonly Pin[] = []): Pin[] {
  const olds = new Map(old.map((pin) => [label(pin), pin]));
  return pins.map((pin) => {
    const was = olds.get(label(pin));
    const isAlike =
      was &&
      isSamePin(was, pin) &&
      (was.lf ?? was.sha256) === (pin.lf ?? pin.sha256) &&
      was.folder === pin.folder &&
      was.target === pin.target &&
      was.traced === pin.traced;
    return isAlike ? was : pin;
  });
}

/** Runs a job inside a transaction, and pins what it read and wrote. The caller commits or rolls back. */
export async function make(
  context: Context,
  job: Job,
  open: Transaction | undefined,
  options: MakeOptions,
): Promise<Made> {
  const { project, signal } = context;
  const { method } = job;
  const { before } = options;
  let { plan } = job;
  const named = (): Source[] => plan.outputs.filter(({ kind }) => kind !== 'glob');
  const pinDeclared = async (): Promise<Pin[]> =>
    plan.effect === 'derive'
      ? pinInputs(context, plan.inputs, [
          ...named(),
          ...(before?.outputs.filter(({ traced }) => traced).map(sourceOf) ?? []),
        ])
      : [];
  const finish = (run: Run, done: Done, more: Partial<Made>): Made => ({
    plan,
    done,
    run: {
      ...run,
      ...(!isPeoples(method) && { executable: executableIn(project.tree, run.outputs, before) }),
      inputs: asBefore(run.inputs, before?.inputs),
      outputs: asBefore(run.outputs, before?.outputs),
    },
    ...{ written: [], lost: [], overwrote: false, restored: false, ...more },
  });

  let inputs = await pinDeclared();
  const known = options.restore && before && open ? await restore(context, job, open, inputs, before) : undefined;
  if (known) return finish(...known, { restored: true });
  if (method.kind !== 'link') await refusePointers(context, inputs);

  const watcher =
    plan.program && open && (await (await import('./watch-run.ts')).watchRun(context, job, open, options));
  const reads = [...plan.inputs, ...(watcher?.old.length ? (before?.inputs.filter(({ traced }) => traced) ?? []) : [])];
  const clear = (transaction: Transaction): (() => Map<string, FolderUse>) =>
    clearOutputs(context, [...named(), ...(watcher?.old ?? [])], reads, transaction, before);
  const { work, effects } = workFor(context, open, {
    watcher,
    isShown: options.isTyped,
    isLaunched: options.launcher !== undefined,
    ...(plan.effect === 'derive' && !isPeoples(method) && { clear }),
  });
  const { launcher } = options;
  const isSent = launcher && method.kind === 'builtin' && plan.effect === 'derive';
  let done = await (isSent ? launched(context, job, launcher) : plan).run(work);
  // A signal that came during synchronous work is seen only after a turn of the event loop.
  if (method.kind === 'builtin') await new Promise(setImmediate);
  if (signal.aborted) throw interrupted();

  if (done.found) {
    plan = { ...plan, ...done.found };
    inputs = await pinDeclared();
  }
  await plan.annotate?.(inputs);
  const folders = effects.checkWritten?.();
  const outputs: Pin[] = [];
  for (const source of plan.effect === 'derive' ? named() : []) {
    const kind = project.tree.kind(source.path) ?? source.kind;
    const { folder, others = [] } = folders?.get(source.path) ?? {};
    const pin = await pinOf(project, { ...source, kind }, others.map(file));
    if (!pin) throw notWritten(label(source));
    outputs.push(folder ? { ...pin, folder } : pin);
  }
  const {
    inputs: read = [],
    outputs: found = [],
    unsettled = [],
    looks = [],
    blind = [],
    ...how
  } = (await watcher?.sighting(inputs)) ?? {};
  await refusePointers(context, read);
  for (const path of found) outputs.push({ ...((await pinOf(project, file(path))) ?? { path }), traced: true });
  // What it writes into a file or folder that it also reads is no change of that input.
  const shares = (pin: Pin): boolean =>
    pin.kind
      ? found.length > 0
      : plan.program !== undefined && outputs.some(({ path, part }) => part !== undefined && path === pin.path);
  for (const [index, pin] of inputs.entries()) {
    if (isInPlace(outputs, pin) || isUntouched(project.tree, pin)) continue;
    const changes = await differences(project, pin, outputs);
    if (changes.some(({ path }) => !shares(pin) || (pin.kind && !found.includes(path)))) unsettled.push(label(pin));
    else if (changes.length > 0)
      inputs[index] = { ...pin, ...(await pinOf(project, sourceOf(pin), outputs.map(sourceOf))) };
  }
  looks.push(...submodulesRead(project.tree, [...inputs, ...read], looks));
  const run: Run = {
    inputs: [...inputs, ...(await headingsRead(context, job, outputs)), ...read],
    outputs,
    ...(looks.length > 0 && { looks: looks.sort((a, b) => (`${a.path} ${a.saw}` < `${b.path} ${b.saw}` ? -1 : 1)) }),
    ...how,
    ...(blind.length > 0 && { blind }),
    ...(unsettled.length > 0 && { unsettled }),
  };
  if (watcher) done = { ...done, summary: `Made ${some(outputs.map(label))}` };
  if (outputs.length > 0 && method.kind !== 'link')
    project.store.keep(
      outputs.filter(({ part }) => part === undefined),
      done.summary,
      isRepeatable(method, run) ? keyOf(method, run) : undefined,
    );
  return finish(run, done, {
    written: [...effects.written],
    lost: [...effects.lost, ...(watcher?.lost ?? [])],
    overwrote: [...(folders?.values() ?? [])].some((use) => use.overwrote),
  });
}
