import { notUnderstood } from '../../core/errors.ts';
import type { Context } from '../../core/running/context.ts';
import type { Settings } from '../../core/running/remake.ts';
import { type Graph, reach, shards } from '../../core/steps/graph.ts';
import type { Evidence } from '../../core/steps/staleness.ts';
import type { Step } from '../../core/steps/step.ts';
import { pathsNamed, select } from './select.ts';

const MAX_SHARDS = 1024;

function shardOf(graph: Graph, typed: string): Set<Step> {
  const [, index = 0, count = 0] = (/^(\d+)\/(\d+)$/.exec(typed) ?? []).map(Number);
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return new Set(shards(graph, count)[index - 1]);
  throw notUnderstood(
    'Invalid value',
    `--shard ${typed}`,
    `Give I/N, from 1/N to N/N, with N at most ${MAX_SHARDS}. Try: --shard 1/4`,
  );
}

export interface Scope extends Partial<Settings> {
  paths?: readonly string[];
  shard?: string | undefined;
}

/** The steps that a command is about, with all that they are made from. */
export async function inScope(context: Context, { paths = [], shard }: Scope): Promise<[Evidence, Step[]]> {
  context.project.tree.forget();
  const evidence = await context.project.evidence();
  const { graph } = evidence;
  const named =
    paths.length > 0
      ? reach(graph, select(context, graph, await pathsNamed(context, paths)), graph.upstream)
      : graph.steps;
  const dealt = shard === undefined ? undefined : shardOf(graph, shard);
  return [evidence, dealt ? named.filter((step) => dealt.has(step)) : named];
}
