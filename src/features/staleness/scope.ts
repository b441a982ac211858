import { type Evidence, type Graph, type Recorded, reach, type Settings } from '../../core/index.ts';
import { type Context, hasShellSyntax, splitLine, withOneTask } from '../../shorthand/index.ts';
import { notUnderstood } from '../../system/index.ts';
import { pathsNamed, select } from './select.ts';
import { shards } from './shards.ts';

const MAX_SHARDS = 1024;

export interface Scope extends Partial<Omit<Settings, 'plan'>> {
  paths?: readonly string[];
  /** The file of a rule, whose steps are the ones meant. */
  rule?: string;
  shard?: string | undefined;
  split?: boolean;
}

function shardOf(graph: Graph, typed: string, isSplit: boolean): Recorded[] {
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
): () => Promise<[Evidence, Recorded[]]> {
  // What runs may change the graph, and neither a shard's share nor what a path meant may change with it.
  let dealt: Set<string> | undefined;
  let meant: Set<string> | undefined;
  return async () => {
    const evidence = await context.project.evidence();
    const { graph } = evidence;
    if (paths.length > 0)
      meant ??= new Set(select(context, evidence, await pathsNamed(context, paths)).map(({ file }) => file));
    if (shard !== undefined) dealt ??= new Set(shardOf(graph, shard, split).map(({ file }) => file));
    const named = graph.steps.filter(
      (step) => (meant?.has(step.file) ?? true) && (rule === undefined || step.rule?.file === rule),
    );
    const steps = named.length < graph.steps.length ? reach(graph, named, graph.upstream) : named;
    return [evidence, steps.filter((step) => dealt?.has(step.file) ?? true)];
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
  return words.length > 0
    ? withOneTask(
        words.map(({ text }) => text),
        env,
      )
    : undefined;
}
