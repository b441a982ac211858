import { readFileSync, readlinkSync } from 'node:fs';
import { explain } from '../../core/errors.ts';
import { digestFile, exact, isSame } from '../../core/files/digest.ts';
import { lstat } from '../../core/files/disk.ts';
import { interrupted } from '../../core/files/lock.ts';
import { locate } from '../../core/files/paths.ts';
import { label, type Part } from '../../core/files/source.ts';
import { canReach, type Tree } from '../../core/files/tree.ts';
import type { Call } from '../../core/language/options.ts';
import type { Context } from '../../core/running/context.ts';
import { checkInputs, decide, refuseLeftOut } from '../../core/running/decide.ts';
import { make } from '../../core/running/make.ts';
import type { Outcome } from '../../core/running/outcome.ts';
import { takeAway } from '../../core/running/remake.ts';
import { jobOf } from '../../core/running/step-job.ts';
import type { Trial } from '../../core/running/transaction/journal.ts';
import { hashesIn, keptAt, takeSnapshot } from '../../core/running/transaction/snapshot.ts';
import { begin, type Transaction } from '../../core/running/transaction/transaction.ts';
import type { Traced } from '../../core/running/watch-run.ts';
import { reach } from '../../core/steps/graph.ts';
import { filesIn } from '../../core/steps/pin.ts';
import { type Evidence, judge, ownReasons, type Verdict } from '../../core/steps/staleness.ts';
import { needsWork, type Reason } from '../../core/steps/states.ts';
import { isPeoples, lockName, type Pin, type Step } from '../../core/steps/step.ts';
import { lineDiff } from '../../text/line-diff.ts';
import { redact } from '../../text/redact.ts';
import { shellLine, shellWord } from '../../text/shell.ts';
import { inline } from '../../text/style.ts';
import { reasonText } from './reason-text.ts';
import { launcherOf, type Scope, stepsIn } from './scope.ts';
import { reportOf } from './verdicts.ts';
import { isWrong, type Mismatch, type Verified, verifyText } from './verify-text.ts';

const MAX_DIFF_BYTES = 1 << 20;
const MOST_DIFFS = 10;

/** All that the steps of one verification share. */
interface Trying {
  context: Context;
  evidence: Evidence;
  transaction: Transaction;
  trial: Trial;
  /** The hash of each file as it was. */
  before: Map<string, string>;
  launcher: readonly string[] | undefined;
}

export function commandOf({ argv, cwd, command }: Step): string {
  if (!argv) return shellLine(['steno', `${command} !`]);
  const line = argv.length === 3 && argv[0] === 'sh' && argv[1] === '-c' ? (argv[2] ?? '') : shellLine(argv);
  return cwd === undefined ? line : `(cd ${shellWord(cwd)} && ${line})`;
}

const filesNow = (tree: Tree, pins: readonly Pin[]): string[] =>
  pins.flatMap((pin) =>
    pin.kind && pin.folder !== 'shared' ? tree.list(pin.path) : pin.kind ? Object.keys(pin.files ?? {}) : [pin.path],
  );

async function diffOf(
  path: string,
  before: Uint8Array | string,
  after: Uint8Array | string,
): Promise<Pick<Mismatch, 'diff'>> {
  const [old, now] = [before, after].map((each) => Buffer.from(each).toString()) as [string, string];
  if (old.includes('\0') || now.includes('\0') || /\.svg$/i.test(path)) return {};
  return { diff: lineDiff(redact(old, path), redact(now, path), { most: 40 }).text };
}

async function mismatch(
  { context: { root, project }, before }: Trying,
  path: string,
  withDiff: boolean,
): Promise<Mismatch | undefined> {
  const [hash, now] = [before.get(path), project.tree.digest(path)];
  // What git ignores and is not here is no part of what is being checked.
  if (hash === undefined) return now && !project.tree.ignored(path) ? { path, change: 'added' } : undefined;
  if (!now) return { path, change: 'removed' };
  const stats = lstat(keptAt(root, hash));
  if (exact(now) === hash || (stats && isSame(digestFile(keptAt(root, hash)), now))) return undefined;
  if (lstat(locate(root, path))?.isSymbolicLink() && readlinkSync(locate(root, path)) === hash) return undefined;
  const isSmall = stats && Math.max(stats.size, project.tree.stat(path)?.size ?? 0) <= MAX_DIFF_BYTES;
  const lines =
    isSmall &&
    withDiff &&
    (await diffOf(path, readFileSync(keptAt(root, hash)), (await project.tree.read(path)) ?? ''));
  return { path, change: 'modified', ...lines };
}

async function partText({ project }: Context, { path, part = '' }: Pin): Promise<Part | undefined> {
  const content = await project.tree.read(path);
  return content && (await project.parts()).read(path, content, part);
}

/** Runs one step, and compares. What it makes stays in place for the steps after it. */
async function tryStep(trying: Trying, step: Step, reasons: readonly Reason[]): Promise<[Step, Mismatch[]]> {
  const { context, transaction, trial, launcher } = trying;
  const { tree } = context.project;
  const parts = step.outputs.filter(({ part }) => part !== undefined);
  const texts = await Promise.all(parts.map((pin) => partText(context, pin)));
  const paths = new Set(filesNow(tree, step.outputs));
  for (const path of [...paths, ...step.outputs.map((pin) => pin.path)]) trial.written.add(path);
  const onTraced = (did: Traced | undefined): void => {
    trial.isAll &&= did !== undefined;
    for (const path of did?.written ?? []) trial.written.add(path);
  };
  refuseLeftOut(trying.evidence.tree, step);
  checkInputs(step, reasons);
  const modeOf = (path: string): boolean => tree.executable(path, step.executable?.includes(path) ?? false);
  const modes = new Map([...paths].map((path) => [path, tree.digest(path) && modeOf(path)]));
  const { run, written } = await make(context, await jobOf(context, step, reasons), transaction, {
    before: step,
    isTyped: false,
    launcher,
    onTraced,
  });
  for (const [path] of run.outputs.flatMap(filesIn)) paths.add(path);
  for (const path of [...paths, ...written]) trial.written.add(path);

  const found: Mismatch[] = [];
  for (const [index, pin] of parts.entries()) {
    const [old, now] = [texts[index], await partText(context, pin)];
    paths.delete(pin.path);
    if (old?.essence !== now?.essence)
      found.push({
        path: label(pin),
        change: old ? 'modified' : 'added',
        ...(await diffOf(pin.path, old?.text ?? '', now?.text ?? '')),
      });
  }
  for (const path of [...paths].sort()) {
    const each = await mismatch(trying, path, found.length < MOST_DIFFS);
    if (each) found.push(each);
    else if (modes.get(path) === !run.executable?.includes(path))
      found.push({ path, change: 'modified', diff: `${modes.get(path) ? '-' : '+'}executable` });
  }
  const all = (old: readonly Pin[], now: readonly Pin[]): Pin[] => [
    ...new Map([...old, ...now].map((pin) => [label(pin), pin])).values(),
  ];
  return [
    {
      ...step,
      ...run,
      inputs: all(step.inputs, run.inputs),
      outputs: all(step.outputs, run.outputs) as Step['outputs'],
    },
    found,
  ];
}

function verified(verdict: Verdict, found: Pick<Verified, 'verdict'> & Partial<Verified>): Verified {
  const { id, raw, kind, state, inputs, outputs, looks } = reportOf(verdict);
  return {
    id,
    raw,
    kind,
    state,
    inputs,
    outputs,
    ...(looks && { looks }),
    command: commandOf(verdict.step),
    differences: [],
    ...found,
  };
}

async function tryAll(trying: Trying, due: readonly Verdict[], all: boolean): Promise<Verified[]> {
  const { context, evidence } = trying;
  const { graph, tree } = evidence;
  const needed = new Set(
    reach(
      graph,
      due.filter(({ state }) => needsWork(state)).map(({ step }) => step),
      graph.upstream,
    ),
  );
  const broken = new Set<Step>();
  const differing = new Set<Step>();
  const results: Verified[] = [];

  async function judgeOne(verdict: Verdict): Promise<Verified> {
    const { step } = verdict;
    const skipped = (why: string): Verified => verified(verdict, { verdict: 'skipped', why });
    if (graph.upstream(step).some((other) => broken.has(other))) {
      broken.add(step);
      return skipped('Something that it is made from failed.');
    }
    if (step.found?.isGone) {
      const left = filesNow(tree, step.outputs).filter((path) => tree.kind(path) && !tree.ignored(path));
      takeAway(context, step, trying.transaction);
      return verified(verdict, {
        verdict: left.length > 0 ? 'different' : 'same',
        differences: left.map((path) => ({ path, change: 'removed' })),
      });
    }
    const reasons = await ownReasons(evidence, step);
    // A file that is no longer made has its record to stand in for it, so its readers would seem untouched.
    const decision = decide(tree, step, reasons, all || graph.upstream(step).some((other) => differing.has(other)));
    if (decision === 'leave') return skipped('People or an agent keep it up, so there is nothing to run.');
    // Its record still holds for what the steps before it have just made.
    if (reasons.length === 0 && decision === 'skip')
      return isPeoples(step) && all && verdict.state === 'fresh'
        ? skipped('There is nothing to run.')
        : verified(verdict, { verdict: 'same' });
    if (decision === 'skip' || !(all || needed.has(step)))
      return verified(
        { ...verdict, state: 'unverified' },
        { verdict: 'skipped', why: reasonText(reasons[0] as Reason, inline) },
      );
    context.emit({ type: 'started', id: step.id, raw: step.raw });
    try {
      const [ran, differences] = await tryStep(trying, step, reasons);
      return verified(
        { ...verdict, step: ran },
        { verdict: differences.length > 0 ? 'different' : 'same', differences },
      );
    } catch (thrown) {
      if (context.signal.aborted) throw interrupted();
      const { headline, output } = explain(thrown);
      broken.add(step);
      return verified(verdict, { verdict: 'failed', why: headline, ...(output && { output: redact(output) }) });
    }
  }

  for (const verdict of due) {
    results.push(await judgeOne(verdict));
    if (results.at(-1)?.differences.some(({ change }) => change === 'removed')) differing.add(verdict.step);
    context.emit({ type: 'finished', id: verdict.step.id, done: results.length, total: due.length });
  }
  return results;
}

/** Runs the steps that are not fresh, compares what they make with what is there, and puts everything back. */
export async function verifyProject(context: Context, scope: Scope): Promise<Verified[]> {
  const { root, project } = context;
  const [evidence, steps] = await stepsIn(context, scope)();
  const due = (await judge(evidence, steps)).filter(({ state }) => scope.always || state !== 'fresh');
  if (due.length === 0) return [];
  const locks: Transaction[] = [];
  const trial: Trial = { written: new Set(), isAll: true };
  try {
    for (const name of due.map(({ step }) => lockName(step)).sort()) locks.push(await begin(context, name));
    const transaction = await begin(context, 'a verification');
    locks.push(transaction);
    transaction.protect();
    const outputs = due.flatMap(({ step }) => step.outputs).filter((pin) => canReach(project.tree, pin.path));
    const willRun = due.some(({ state }) => scope.always || needsWork(state));
    const snapshot = willRun ? takeSnapshot(root, project.tree, filesNow(project.tree, outputs)) : undefined;
    if (snapshot) transaction.guard(snapshot);
    const before = snapshot ? hashesIn(root, snapshot) : new Map();
    return await tryAll(
      { context, evidence, transaction, trial, before, launcher: scope.launcher },
      due,
      scope.always === true,
    );
  } finally {
    for (const each of locks.reverse()) each.rollBack(trial);
    project.tree.forget();
  }
}

export async function run(call: Call, context: Context): Promise<Outcome<{ steps: Verified[] }>> {
  const steps = await verifyProject(context, {
    paths: call.args,
    always: call.has('all'),
    launcher: launcherOf(call.value('launcher'), context),
  });
  return { data: { steps }, text: (style) => verifyText(steps, style), found: steps.some(isWrong) };
}
