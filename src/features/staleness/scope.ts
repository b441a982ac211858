import { notUnderstood } from '../../core/errors.ts';
import { hasShellSyntax, splitLine } from '../../core/language/words.ts';
import type { Context } from '../../core/running/context.ts';
import type { Settings } from '../../core/running/remake.ts';
import { type Graph, reach } from '../../core/steps/graph.ts';
import { shards } from '../../core/steps/shards.ts';
import type { Evidence } from '../../core/steps/staleness.ts';
import { fileOf, type Step } from '../../core/steps/step.ts';
import { pathsNamed, select } from './select.ts';

const MAX_SHARDS = 1024;

export interface Scope extends Partial<Settings> {
  paths?: readonly string[];
  /** The file of a rule, whose steps are the ones meant. */
  rule?: string;
  shard?: string | undefined;
  split?: boolean;
}

function shardOf(graph: Graph, typed: string, isSplit: boolean): Step[] {
  const [, index = 0, count = 0] = (/^(\d+)\/(\d+)$/.exec(typed) ?? []).map(Number);
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return shards(graph, count, isSplit)[index - 1] ?? [];
  throw notUnderstood(
    'Invalid value',
    `--shard ${typed}`,
    `Give I/N, from 1/N to N/N, with N at most ${MAX_SHARDS}. Try: --shard 1/4`,
  );
}

/** Gives the steps that a command is about, with all that they are made from, as they are each time it is asked. */
export function stepsIn(
  context: Context,
  { paths = [], rule, shard, split = false }: Scope,
): () => Promise<[Evidence, Step[]]> {
  // What runs may change the graph, and neither a shard's share nor what a path meant may change with it.
  let dealt: Set<string> | undefined;
  let meant: Set<string> | undefined;
  return async () => {
    context.project.tree.forget();
    const evidence = await context.project.evidence();
    const { graph } = evidence;
    if (paths.length > 0) meant ??= new Set(select(context, graph, await pathsNamed(context, paths)).map(fileOf));
    if (shard !== undefined) dealt ??= new Set(shardOf(graph, shard, split).map(fileOf));
    const named = graph.steps.filter(
      (step) => (meant?.has(fileOf(step)) ?? true) && (rule === undefined || step.found?.rule?.file === rule),
    );
    const steps = named.length < graph.steps.length ? reach(graph, named, graph.upstream) : named;
    return [evidence, steps.filter((step) => dealt?.has(fileOf(step)) ?? true)];
  };
}

/** The words to put before each program: from `--launcher`, or else from `STENO_LAUNCHER`. */
export function launcherOf(typed: string | undefined, { env }: Context): string[] | undefined {
  const [words = [], more] = splitLine(typed ?? env.STENO_LAUNCHER ?? '');
  if (more || hasShellSyntax(words))
    throw notUnderstood(
      'Invalid value',
      'a launcher is one program and its options, with no shell syntax.',
      "Try: --launcher 'srun --mem=8G'",
    );
  return words.length > 0 ? words.map(({ text }) => text) : undefined;
}
