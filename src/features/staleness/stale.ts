import { notUnderstood } from '../../core/errors.ts';
import type { Call } from '../../core/language/options.ts';
import type { Context } from '../../core/running/context.ts';
import type { Outcome } from '../../core/running/outcome.ts';
import { evidenceOf } from '../../core/steps/evidence.ts';
import { reach } from '../../core/steps/graph.ts';
import { type Evidence, judge } from '../../core/steps/staleness.ts';
import { needsWork, type StepReport } from '../../core/steps/states.ts';
import { pathsNamed, select } from './select.ts';
import type { Compared } from './since-base.ts';
import { staleText } from './stale-text.ts';
import { reportOf, showPartChanges } from './verdicts.ts';

async function verdictsOf(context: Context, evidence: Evidence, paths: readonly string[]): Promise<Compared[]> {
  const { graph, tree } = evidence;
  const steps =
    paths.length > 0
      ? reach(graph, select(context, graph, await pathsNamed(context, paths)), graph.upstream)
      : graph.steps;
  const verdicts = await judge(evidence, steps);
  await showPartChanges(context, tree, verdicts);
  return verdicts;
}

export async function run(call: Call, context: Context): Promise<Outcome<{ steps: StepReport[] }>> {
  if (call.has('staged') && call.has('commit')) {
    throw notUnderstood('Conflicting options', '--staged and --commit each name what to judge.', 'Give one of them.');
  }
  const base = call.value('base');
  const commit = call.has('staged')
    ? (await import('../../core/files/commit-tree.ts')).stagedTree(context.root)
    : call.value('commit');
  if (base === '' || commit === '')
    throw notUnderstood('Incomplete option', 'a commit is required.', 'Try: steno stale --base main');
  let verdicts: Compared[];
  if (commit === undefined) verdicts = await verdictsOf(context, await context.project.evidence(), call.args);
  else {
    const { withCommit } = await import('../../core/files/commit-tree.ts');
    verdicts = await withCommit(context.root, commit, async (tree) =>
      verdictsOf(context, await evidenceOf(tree, context.parts), call.args),
    );
  }
  if (base !== undefined)
    verdicts = (await (await import('./since-base.ts')).compareWithCommit(context, verdicts, base)).steps;
  const steps = verdicts.map(reportOf);
  return {
    data: { steps },
    text: (style) => staleText(steps, style, { all: call.has('all'), base }),
    found: call.has('check') && steps.some(({ state }) => needsWork(state)),
  };
}
