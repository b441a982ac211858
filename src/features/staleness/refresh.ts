import { availableParallelism } from 'node:os';
import { notUnderstood, StenoError } from '../../core/errors.ts';
import { interrupted } from '../../core/files/lock.ts';
import { label } from '../../core/files/source.ts';
import type { Call } from '../../core/language/options.ts';
import { quoteArgument } from '../../core/language/words.ts';
import type { Context } from '../../core/running/context.ts';
import type { Outcome } from '../../core/running/outcome.ts';
import { refresh } from '../../core/running/refresh.ts';
import type { Fate } from '../../core/running/remake.ts';
import { judge } from '../../core/steps/staleness.ts';
import { needsWork } from '../../core/steps/states.ts';
import { isPeoples, nameOf } from '../../core/steps/step.ts';
import { inline, plural, some } from '../../text/style.ts';
import { type Refreshed, refreshText } from './refresh-text.ts';
import { launcherOf, type Scope, stepsIn } from './scope.ts';

function dataOf(fates: readonly Fate[]): Refreshed {
  const data: Refreshed = { nodes: [], skipped: [] };
  for (const each of fates) {
    const { id, raw, kind } = each.step;
    const [inputs, outputs] = [each.step.inputs.map(label), each.step.outputs.map(label)];
    if (each.fate === 'failed') {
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
    } else if (each.fate === 'blocked' || each.fate === 'left') {
      data.skipped.push({
        id,
        raw,
        outputs,
        why: each.fate === 'blocked' ? 'blocked' : kind === 'link' ? 'link' : 'agent',
      });
    } else {
      const result = {
        ...each.result,
        changed: each.changed,
        ...(each.removed.length > 0 && { removed: each.removed }),
        restored: each.fate === 'restored',
      };
      data.nodes.push({ id, raw, status: 'complete', inputs, outputs, summary: each.summary, result });
    }
  }
  return data;
}

/** More failures of one kind than this are said once, with a count. */
const MOST_TOLD = 3;

/** The last failure is the command's error, and the others are warnings before it. */
function errorOf(context: Context, fates: readonly Fate[]): StenoError | undefined {
  if (context.signal.aborted) return interrupted();
  const kinds = new Map<string, Extract<Fate, { fate: 'failed' }>[]>();
  for (const each of fates)
    if (each.fate === 'failed' && !kinds.get(each.error.type)?.push(each)) kinds.set(each.error.type, [each]);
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
  const due = verdicts.filter(({ step, state }) => needsWork(state) && (scope.agent || !isPeoples(step)));
  const nodes = due.map(({ step, state }) => ({
    id: step.id,
    raw: step.raw,
    status: 'dry',
    inputs: step.inputs.map(label),
    outputs: step.outputs.map(label),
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
  const settings = {
    force: false,
    launcher: launcherOf(undefined, context),
    ...scope,
    jobs: scope.jobs ?? availableParallelism(),
  };
  const fates = await refresh(context, stepsIn(context, scope), settings);
  const error = errorOf(context, fates);
  return { data: dataOf(fates), text: (style) => refreshText(fates, style), ...(error && { error }) };
}

export async function run(call: Call, context: Context): Promise<Outcome> {
  const jobs = call.count('jobs');
  const scope: Scope = {
    paths: call.args,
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
  return refreshProject(context, scope);
}
