import { availableParallelism } from 'node:os';
import {
  type Evidence,
  isForced,
  isHandWritten,
  judge,
  label,
  nameOf,
  needsWork,
  outputNames,
  type Recorded,
  refresh,
  type StepResult,
} from '../../core/index.ts';
import { type Call, type Context, type Outcome, planner, quoteArgument } from '../../shorthand/index.ts';
import { groupBy, interrupted, notUnderstood, StenoError } from '../../system/index.ts';
import { inline, plural, some } from '../../text/style.ts';
import { loadAbsentOutputs, namedPlace } from '../store/index.ts';
import { lastVerdict, leaveVerdict } from './last-verdict.ts';
import { type Refreshed, refreshText } from './refresh-text.ts';
import { launcherOf, type Scope, stepsIn } from './scope.ts';
import { notTracked, pathsNamed, stepsNamed } from './select.ts';

function dataOf(results: readonly StepResult[]): Refreshed {
  const data: Refreshed = { nodes: [], skipped: [] };
  for (const each of results) {
    const { id, raw, kind } = each.step;
    const [inputs, outputs] = [each.step.inputs.map(label), outputNames(each.step)];
    if (each.status === 'failed') {
      const { type, headline, output } = each.error;
      const summary = `Failed: ${type.toLowerCase()}`;
      data.nodes.push({
        id,
        raw,
        status: 'failed',
        inputs,
        outputs,
        summary,
        result: output ? { output } : {},
        error: headline,
      });
    } else if (each.status === 'blocked' || each.status === 'left') {
      data.skipped.push({
        id,
        raw,
        outputs,
        why: each.status === 'blocked' ? (each.lacks ? 'absent' : 'blocked') : kind === 'link' ? 'link' : 'agent',
      });
    } else {
      const result = {
        ...each.result,
        changed: each.changed,
        ...(each.removed.length > 0 && { removed: each.removed }),
        restored: each.status === 'restored',
      };
      data.nodes.push({ id, raw, status: 'complete', inputs, outputs, summary: each.summary, result });
    }
  }
  return data;
}

/** More failures of one kind than this are said once, with a count. */
const MOST_TOLD = 3;

/** The last failure is the command's error, and the others are warnings before it. */
function errorOf(context: Context, results: readonly StepResult[]): StenoError | undefined {
  if (context.signal.aborted) return interrupted();
  const kinds = groupBy(
    results.filter((each) => each.status === 'failed'),
    ({ error }) => error.type,
  );
  const errors = [...kinds.values()].flatMap((alike) =>
    (alike.length > MOST_TOLD ? alike.slice(0, 1) : alike).map(({ step, error }) => {
      const { type, message, fix, headline, output } = error;
      const others = alike.length > MOST_TOLD ? alike.slice(1).map((each) => nameOf(each.step)) : [];
      const all =
        type === 'File edited'
          ? 'steno refresh! overwrites them all, and steno accept keeps them all.'
          : '--json gives each error.';
      const more =
        others.length > 0
          ? `
${plural(others.length, 'more step')} failed in the same way, ${alike.length} in all: ${some(others)}. ${all}`
          : '';
      const told = new StenoError(
        type,
        message,
        `In ${step.id}, which makes ${nameOf(step)}.
${fix}${more}`,
        { headline, ...(output && { output }) },
      );
      return Object.assign(told, { cause: error.cause });
    }),
  );
  for (const error of errors.slice(0, -1)) context.emit({ type: 'warning', error });
  return errors.at(-1);
}

async function preview(context: Context, scope: Scope): Promise<Outcome> {
  const verdicts = await judge(...(await stepsIn(context, scope)()));
  const due = verdicts.filter(({ step, state }) =>
    isHandWritten(step) ? needsWork(state) && scope.agent : needsWork(state) || isForced(scope, step),
  );
  const nodes = due.map(({ step, state }) => ({
    id: step.id,
    raw: step.raw,
    status: 'dry',
    inputs: step.inputs.map(label),
    outputs: outputNames(step),
    summary: state,
    result: { runs: step.argv?.map(quoteArgument).join(' ') ?? step.command, by: step.kind },
  }));
  const lines = nodes.map(({ id, result, summary }) => inline(`  ${id}: ${result.runs} [${summary}]`));
  return {
    data: { nodes },
    text: () => (nodes.length > 0 ? ['Would run, at most:', ...lines].join('\n') : 'Nothing to refresh.'),
  };
}

export async function refreshProject(context: Context, scope: Scope): Promise<Outcome<Refreshed>> {
  const launcher = 'launcher' in scope ? scope.launcher : launcherOf(undefined, context);
  const settings = {
    force: false,
    ...scope,
    launcher,
    jobs: scope.jobs ?? availableParallelism(),
    plan: planner(context, launcher),
  };
  const inScope = stepsIn(context, scope);
  let last: Evidence | undefined;
  const steps: typeof inScope = async () => {
    const found = await inScope();
    [last] = found;
    return found;
  };
  const pulled = namedPlace(context.env)
    ? await (await loadAbsentOutputs()).takeAbsentOutputs(context, await steps(), (step) => isForced(scope, step))
    : [];
  const results = await refresh(context, steps, settings);
  if (last?.graph.steps.some(({ rule }) => rule?.row)) await (await import('./pin-tables.ts')).pinTables(context, last);
  const error = errorOf(context, results);
  const found = results.some(({ status }) => status === 'blocked');
  const data = { ...dataOf(results), ...(pulled.length > 0 && { pulled }) };
  return { found, data, text: (style) => refreshText(results, pulled, style), ...(error && { error }) };
}

/** Whether a step is one that `--again` names. */
async function namedAgain(context: Context, names: readonly string[]): Promise<(step: Recorded) => boolean> {
  const { steps } = (await context.project.evidence()).graph;
  const files = new Set<string>();
  for (const typed of await pathsNamed(context, names)) {
    const named = stepsNamed(context, steps, typed);
    if (named.length === 0) throw notTracked(typed, steps);
    if (named.every(isHandWritten))
      throw new StenoError('Nothing to run', `people or an agent keep ${typed} up.`, 'Leave it out of --again.');
    for (const { file } of named) files.add(file);
  }
  return ({ file }) => files.has(file);
}

export async function run(call: Call, context: Context): Promise<Outcome> {
  const jobs = call.count('jobs');
  const again = call.values('again');
  if (again.length > 0 && call.has('watch'))
    throw notUnderstood('Conflicting options', '--again runs a step once, and --watch goes on.', 'Give one of them.');
  const scope: Scope = {
    paths: call.args.length > 0 ? [...call.args, ...again] : [],
    ...(again.length > 0 && { always: await namedAgain(context, again) }),
    shard: call.value('shard'),
    split: call.has('split'),
    launcher: launcherOf(call.value('launcher'), context),
    force: call.force,
    agent: call.has('+agent'),
    ...(jobs !== undefined && { jobs }),
  };
  if (scope.split && scope.shard === undefined)
    throw notUnderstood(
      'Unused option',
      '--split says how --shard deals the steps.',
      'Try: steno refresh --shard 1/4 --split',
    );
  if (call.has('.dry') && call.has('watch'))
    throw notUnderstood('Conflicting options', '.dry runs nothing, so there is nothing to watch.', 'Give one of them.');
  if (call.has('.dry')) return preview(context, scope);
  if (call.has('watch')) return (await import('./watch.ts')).watch(context, () => refreshProject(context, scope));
  const isOfAll = scope.paths?.length === 0 && scope.shard === undefined && again.length === 0;
  if (isOfAll && lastVerdict(context))
    return { data: dataOf([]), text: (style) => refreshText([], [], style), found: false };
  const outcome = await refreshProject(context, scope);
  if (isOfAll && !outcome.error && outcome.data.skipped.length === 0) await leaveVerdict(context);
  return outcome;
}
