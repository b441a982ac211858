import { type Evidence, judge, needsWork, reach, type StepReport, type Tree, type Verdict } from '../../core/index.ts';
import type { Call, Context, Outcome } from '../../shorthand/index.ts';
import { notUnderstood, once } from '../../system/index.ts';
import { pullHint } from '../store/index.ts';
import { lastVerdict, verdictKeeper } from './last-verdict.ts';
import { pathsNamed, select } from './select.ts';
import type { Compared } from './since-base.ts';
import { nothingStale, staleText } from './stale-text.ts';
import { reportOf, showPartChanges } from './verdicts.ts';

async function verdictsOf(context: Context, evidence: Evidence, paths: readonly string[]): Promise<Compared[]> {
  const { graph, tree } = evidence;
  const steps =
    paths.length > 0
      ? reach(graph, select(context, evidence, await pathsNamed(context, paths)), graph.upstream)
      : graph.steps;
  const verdicts = await judge(evidence, steps);
  await showPartChanges(context, tree, verdicts);
  return verdicts;
}

export async function run(call: Call, context: Context): Promise<Outcome<{ steps: StepReport[] }>> {
  if (call.has('staged') && call.has('commit')) {
    throw notUnderstood('Conflicting options', '--staged and --commit each name what to judge.', 'Give one of them.');
  }
  if (call.has('strict') && !call.has('check'))
    throw notUnderstood('Unused option', '--strict says what --check fails on.', 'Try: steno stale --check --strict');
  const base = call.value('base');
  const commit = call.value('commit');
  if (base === '' || commit === '')
    throw notUnderstood('Incomplete option', 'a commit is required.', 'Try: steno stale --base main');
  const isOfAll = call.args.length === 0 && !call.has('staged') && commit === undefined && base === undefined;
  const last = isOfAll && !call.has('all') ? lastVerdict(context) : undefined;
  if (last) {
    const data = {
      get steps() {
        return last.steps();
      },
    };
    return { data, text: (style) => nothingStale(style, last.count), found: false };
  }
  const keeper = isOfAll ? verdictKeeper(context) : undefined;
  const commits = once(() => import('../../plugins/git/commit-tree.ts'));
  async function judgeNow(): Promise<Verdict[]> {
    const ref = call.has('staged') ? (await commits()).stagedTree(context.root) : commit;
    if (ref === undefined) return verdictsOf(context, await context.project.evidence(keeper?.through), call.args);
    return (await commits()).withCommit(context, ref, async (tree) =>
      verdictsOf(context, await context.project.evidenceOf(tree), call.args),
    );
  }
  const compare = async (tree: Tree): Promise<Compared[]> =>
    (await (await import('./since-base.ts')).compareWith(context, judgeNow, tree)).steps;
  const verdicts = base === undefined ? await judgeNow() : await (await commits()).withCommit(context, base, compare);
  const steps = verdicts.map((verdict) => reportOf(context, verdict));
  keeper?.keep(steps, verdicts);
  return {
    data: { steps },
    text: (style) =>
      [
        staleText(steps, style, context.hint, { all: call.has('all'), base, isStrict: call.has('strict') }),
        ...(call.has('staged') || commit !== undefined ? [] : pullHint(context, steps)),
      ].join('\n'),
    found:
      call.has('check') && steps.some(({ state }) => needsWork(state) || (call.has('strict') && state !== 'fresh')),
  };
}
