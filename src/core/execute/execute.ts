import { interrupted, isLfsPointer, linkTarget, mayBeLfsPointer, notFetched, withLf } from '../../system/index.ts';
import { some } from '../../text/style.ts';
import { sortFacts } from '../judge/fact-kind.ts';
import { executableIn } from '../judge/judge.ts';
import { type Difference, differences, isUntouched, pinInput, pinOf } from '../records/pin.ts';
import { type Authorship, type Fact, filesIn, isPin, isTraced, type Pin, pathsIn, type Run } from '../records/run.ts';
import { isHandWritten, isInPlace, knowsOutputs, type Recorded, recorded, runOf, stepWith } from '../records/step.ts';
import { freeRecordPath } from '../records/write-step.ts';
import type { Transaction } from '../store/transaction.ts';
import { file, label, sourceOf, uniqueSources } from '../tree/source.ts';
import { canReach, filesOf } from '../tree/tree.ts';
import { cacheKey, restore } from './cached.ts';
import type { Engine, Host } from './engine.ts';
import { type Action, type Done, type Execution, namedOutputs } from './job.ts';
import { observe } from './observe.ts';
import { clearOutputs, type FolderUse, notWritten } from './outputs.ts';
import { checkOverwrite } from './overwrite.ts';
import { keepOldTimes, rewritten } from './replaced.ts';
import { shorten } from './shorten.ts';
import { type WatchOptions, watch } from './watch.ts';
import { workFor } from './work.ts';

export interface ExecuteOptions extends WatchOptions {
  /** Takes a known result from the store, if there is one. */
  restore?: boolean;
}

/** A job that has run. Its files are in place, but only until its transaction is rolled back. */
export interface Attempt {
  /** What it turned out to read and make. */
  plan: Action;
  done: Done;
  /** It has no outputs unless the job derives files. */
  run: Run;
  /** Every path that went through `Work`. */
  written: string[];
  /** Those whose old content could not be kept. */
  lost: string[];
  /** Outputs that people had edited into just what it makes. */
  confirmed: string[];
  /** It replaced bytes that are not known to be the step's own. */
  replacedOthers: boolean;
  /** Paths whose old bytes are in no other place, and must go to the backups. */
  onlyCopies: string[];
  /** It came from the store, and nothing ran. */
  restored: boolean;
  /** Records the step in place of `replaced`, and makes the changes final. With a name, the old files go to the backups. */
  commit(by: Authorship, replaced: Recorded | undefined, backups: string | undefined): Committed;
}

export interface Committed {
  step: Recorded | undefined;
  /** Where the old content of each path now is. */
  backups: Record<string, string>;
}

/** A checkout with other line ends has the same content, and must not make the record differ. */
function asBefore<Each extends Fact>(facts: readonly Each[], old: readonly Fact[] = []): Each[] {
  const olds = new Map(old.filter(isPin).map((pin) => [label(pin), pin]));
  const shapeOf = (pin: Pin): string =>
    JSON.stringify([
      withLf(pin.digest),
      pin.kind,
      pin.target,
      pin.traced,
      pin.kind !== 'file' && [pin.folder, pin.fold, pin.count],
    ]);
  return facts.map((fact) => {
    const was = isPin(fact) ? olds.get(label(fact)) : undefined;
    const isAlike = was && isPin(fact) && withLf(was.digest) === withLf(fact.digest) && shapeOf(was) === shapeOf(fact);
    return isAlike && (was.kind === 'file' || was.files) ? (was as Fact as Each) : fact;
  });
}

/** A pointer has the hash of the file that it stands for, so what was made from its text would pass for fresh. */
async function refusePointers({ tree }: Engine, facts: readonly Fact[]): Promise<void> {
  for (const [path] of facts.filter(isPin).flatMap(filesIn)) {
    const bytes = mayBeLfsPointer(tree.stat(path)?.size ?? 0) ? await tree.read(path) : undefined;
    if (bytes && isLfsPointer(bytes)) throw notFetched(path);
  }
}

async function pinDeclared(project: Engine, plan: Action, before: Recorded | undefined): Promise<Pin[]> {
  const without = [...namedOutputs(plan), ...(before?.outputs.filter(isTraced) ?? [])];
  const pins: Pin[] = [];
  for (const source of plan.effect === 'derive' ? uniqueSources(plan.inputs) : [])
    pins.push(await pinInput(project, sourceOf(source), without));
  return pins;
}

async function pinOutputs(
  project: Engine,
  plan: Action,
  found: string[],
  folders?: Map<string, FolderUse>,
): Promise<Pin[]> {
  const pins: Pin[] = [];
  for (const source of plan.effect === 'derive' ? namedOutputs(plan) : []) {
    const { folder, others = [] } = folders?.get(source.path) ?? {};
    const as = (kind = source.kind): Promise<Pin | undefined> =>
      pinOf(project, { ...sourceOf(source), kind }, others.map(file));
    const pin = (source.kind === 'file' && (await as())) || (await as(project.tree.kind(source.path)));
    if (!pin) throw notWritten(label(source));
    pins.push(folder && pin.kind !== 'file' ? { ...pin, folder } : pin);
  }
  for (const path of found) {
    const pin = await pinOf(project, file(path));
    if (!pin) throw notWritten(path);
    pins.push({ ...pin, traced: true });
  }
  return pins;
}

/** The declared inputs that changed while the job ran. What it wrote into one is no change, and that one is pinned again. */
async function settle(project: Engine, plan: Action, inputs: Pin[], outputs: readonly Pin[]): Promise<string[]> {
  const unsettled: string[] = [];
  const found = new Set(outputs.filter(isTraced).map(({ path }) => path));
  for (const [index, pin] of inputs.entries()) {
    if (isInPlace(outputs, pin) || isUntouched(project.tree, pin)) continue;
    const isOwn = ({ path }: Difference): boolean =>
      pin.kind === 'file'
        ? plan.program !== undefined && outputs.some((each) => each.part !== undefined && each.path === path)
        : found.has(path);
    const changes = await differences(project, pin, outputs);
    if (!changes.every(isOwn)) unsettled.push(label(pin));
    else if (changes.length > 0) inputs[index] = { ...pin, ...(await pinOf(project, pin, outputs)) } as Pin;
  }
  return unsettled;
}

type Performed = Pick<Attempt, 'plan' | 'done' | 'run' | 'written' | 'lost' | 'replacedOthers' | 'onlyCopies'> & {
  machine: string[];
};

/** Runs a job, and pins what it read and wrote. */
async function perform(
  host: Host,
  job: Execution,
  open: Transaction | undefined,
  pinned: Pin[],
  options: WatchOptions,
): Promise<Performed> {
  const { project } = host;
  const { method } = job;
  const { before, isTyped, launcher } = options;
  if (method.kind !== 'link') await refusePointers(project, pinned);
  const watcher = job.plan.program && open && watch(host, job, open, options);
  const reads = [...job.plan.inputs, ...(watcher?.old.length ? (before?.inputs.filter(isTraced) ?? []) : [])];
  const clear = (transaction: Transaction): (() => Map<string, FolderUse>) =>
    clearOutputs(
      host,
      [...namedOutputs(job.plan), ...(watcher?.old ?? [])],
      reads,
      transaction,
      before,
      (path) => watcher?.isOthers(path) ?? false,
    );
  const isCleared = job.plan.effect === 'derive' && !isHandWritten(method);
  const { work, effects } = workFor(host, open, {
    watcher,
    isShown: isTyped,
    isLaunched: launcher !== undefined,
    ...(isCleared && { clear }),
  });
  const began = Date.now();
  const done = await job.plan.run(work);
  // A signal that came during synchronous work is seen only after a turn of the event loop.
  if (method.kind === 'builtin') await new Promise(setImmediate);
  if (host.signal.aborted) throw interrupted();

  const plan = { ...job.plan, ...done.found };
  const declared = done.found ? await pinDeclared(project, plan, before) : pinned;
  await plan.annotate?.(declared);
  const folders = effects.checkWritten?.();
  const watched = watcher?.finish();
  if (watched && open) {
    const made = [...namedOutputs(plan), ...watched.found.map(file)].flatMap((output) => filesOf(project.tree, output));
    const inputs = (): string[] =>
      [...declared.flatMap(pathsIn), ...watched.trace.read.keys()].filter((path) => canReach(project.tree, path));
    const same = await keepOldTimes(project, open, { outputs: made, inputs, began });
    const text = `Only the time of the run is new in ${some(same)}, so the old bytes stay. Delete a file to have it anew.`;
    if (same.length > 0 && isTyped) host.emit({ type: 'note', text });
  }
  const outputs = await pinOutputs(project, plan, watched?.found ?? [], folders);
  for (const pin of outputs) {
    const target = watcher?.links.has(pin.path) ? linkTarget(project, pin.path) : undefined;
    if (target !== undefined) pin.target = target;
  }
  const same = before && (before.command === method.command || !isTyped) ? before : undefined;
  const {
    facts = [],
    blind = [],
    unsettled = [],
    machine = [],
    ...how
  }: Partial<Run & { machine: string[] }> = watched && watcher
    ? await observe(
        host,
        job,
        { ...watched, words: watcher.words },
        { declared, outputs, before: same, isLaunched: launcher !== undefined },
      )
    : {};
  await refusePointers(project, facts);
  unsettled.push(...(await settle(project, plan, declared, outputs)));
  const all = [...declared, ...facts];
  for (const kind of project.kinds.values()) all.push(...(kind.implied?.(project.tree, all) ?? []));
  return {
    plan,
    done: watcher ? { ...done, summary: `Made ${some(outputs.map(label))}` } : done,
    run: {
      facts: sortFacts(all),
      outputs,
      ...how,
      ...(blind.length > 0 && { blind: blind.sort() }),
      ...(unsettled.length > 0 && { unsettled }),
    },
    machine,
    written: [...effects.written],
    lost: [...effects.lost, ...(watcher?.lost ?? [])],
    onlyCopies: (await watcher?.onlyCopies(outputs)) ?? [],
    replacedOthers: [...(folders?.values() ?? [])].some((use) => use.overwrote),
  };
}

/**
 * Runs a job inside a transaction, for `run`, `refresh`, `replay` and `verify` alike. The caller commits the attempt,
 * or discards it by rolling the transaction back. A job that only reads needs none.
 */
export async function execute(
  host: Host,
  job: Execution,
  open: Transaction | undefined,
  options: ExecuteOptions,
): Promise<Attempt> {
  const { project } = host;
  const { method, recipe } = job;
  const { before, isTyped, reasons } = options;
  const mayBeEdited = reasons?.some(({ change }) => change === 'edited');
  const old = runOf(before);
  const isUnsure =
    before !== undefined && (mayBeEdited || old?.accepted || !knowsOutputs(before) || isHandWritten(before));
  if (isTyped || isUnsure) open?.protect();
  const confirm = await checkOverwrite(host, job, options);
  const declared = await pinDeclared(project, job.plan, before);
  let known = options.restore && before && open ? await restore(project, job, open, declared, before) : undefined;
  // Only a run tells whether an edited time is that of somebody's run.
  const restored = open && known && mayBeEdited && !options.force && known.run.outputs.map(({ path }) => path);
  if (restored && (await project.plugins.restamped(rewritten(project, open, restored), () => [])).length > 0)
    known = undefined;
  const made: Performed = known
    ? {
        plan: job.plan,
        done: { summary: known.summary },
        run: known.run,
        machine: known.machine,
        written: [],
        lost: [],
        replacedOthers: false,
        onlyCopies: [],
      }
    : await perform(host, job, open, declared, options);
  const confirmed = await confirm();

  const { outputs, tools } = made.run;
  const { machine } = made;
  const short = await shorten(project, made.run, before?.file);
  if (!known && outputs.length > 0 && method.kind !== 'link')
    project.results.keep(
      { outputs: outputs.filter(({ part }) => part === undefined), summary: made.done.summary, tools, machine },
      cacheKey(project, job, short),
    );
  const run: Run = {
    ...short,
    recipe,
    executable: isHandWritten(method) ? undefined : executableIn(project.tree, outputs, old?.executable),
    facts: asBefore(short.facts, old?.facts),
    outputs: asBefore(short.outputs, old?.outputs),
  };

  function commit(by: Authorship, replaced: Recorded | undefined, backups: string | undefined): Committed {
    const [first] = outputs;
    if (!open || !first) return { step: undefined, backups: open?.commit(backups) ?? {} };
    const { file = freeRecordPath(host.root, label(first), method.command), rule, name } = replaced ?? {};
    const decided = rule && replaced && !isTyped ? replaced : stepWith(method, run.facts.filter(isPin), outputs, name);
    const step = recorded({ ...decided, file, runFiles: [], rule }, { is: 'ran', run: { ...run, by } });
    const written = project.write(open, step, replaced);
    project.machine.keep(written, machine);
    return { step: written, backups: open.commit(backups) };
  }

  const replacedOthers = made.replacedOthers || Boolean(isUnsure && confirmed.length === 0);
  return { ...made, run, confirmed, replacedOthers, restored: known !== undefined, commit };
}
