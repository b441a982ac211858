import { withCommit } from '../core/files/commit-tree.ts';
import type { Context } from '../core/running/context.ts';
import { shards } from '../core/steps/shards.ts';
import { judge } from '../core/steps/staleness.ts';
import { needsWork, type StepReport } from '../core/steps/states.ts';
import { type GraphDiff, graphDiff } from '../features/session/index.ts';
import { reportOf, showPartChanges } from '../features/staleness/index.ts';
import type { FailOn, Settings } from './settings.ts';

export interface Checked {
  steps: StepReport[];
  diff?: GraphDiff;
}

/** Judges the workspace, or one shard of it. It runs nothing that the project names. */
export async function check(context: Context, base: string | undefined, shard: Settings['shard']): Promise<Checked> {
  context.project.forget();
  context.project.tree.forget();
  if (base !== undefined) {
    const [diff, { steps }] = await withCommit(context.root, base, (tree) => graphDiff(context, tree));
    return { steps: steps.map(reportOf), diff };
  }
  const evidence = await context.project.evidence();
  const { graph, tree } = evidence;
  const dealt = shard && new Set(shards(graph, shard.count)[shard.index - 1]);
  const verdicts = await judge(evidence, dealt ? graph.steps.filter((step) => dealt.has(step)) : graph.steps);
  await showPartChanges(context, tree, verdicts);
  return { steps: verdicts.map(reportOf) };
}

export const fails = ({ state, since }: StepReport, failOn: FailOn): boolean =>
  needsWork(state) && (failOn === 'any' || (failOn === 'new' && since !== 'inherited'));
