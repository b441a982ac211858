import { sha256, VERSION } from '../../system/index.ts';
import { retakeAll } from '../judge/fact-kind.ts';
import { isFold, isPin, isTraced, type Pin, type Run } from '../records/run.ts';
import { factsOf, isHandWritten, isInPlace, type Recorded, runOf } from '../records/step.ts';
import type { Transaction } from '../store/transaction.ts';
import { label, type Source } from '../tree/source.ts';
import type { Engine } from './engine.ts';
import type { Execution } from './job.ts';

/** Covers the method and the exact bytes of all that a run depended on. Undefined where its result is no function of those. */
export function cacheKey({ kinds }: Engine, { method, recipe }: Execution, run: Run): string | undefined {
  const { kind, command, argv, cwd, env = [] } = method;
  const keys = run.facts.map((fact) => {
    const own = kinds.get(fact.type);
    return own?.key ? own.key(fact) : own && Object.entries(fact).sort();
  });
  const isRepeatable =
    !isHandWritten(method) &&
    !run.unsettled &&
    !run.blind &&
    !keys.includes(undefined) &&
    !run.outputs.some(({ part }) => part !== undefined) &&
    !run.facts.some((fact) => isTraced(fact) && !isFold(fact) && isInPlace(run.outputs, fact));
  // A built-in's result may differ between releases.
  return isRepeatable
    ? sha256(JSON.stringify([kind === 'builtin' ? VERSION : '', command, argv, cwd, env, recipe, run.seen, keys]))
    : undefined;
}

/** Writes what an earlier run made of these very inputs, with the variables and tools that are here now, if the store has it. */
export async function restore(
  project: Engine,
  job: Execution,
  transaction: Transaction,
  declared: Pin[],
  before: Recorded,
): Promise<{ run: Run; summary: string; machine: string[] } | undefined> {
  const old = runOf(before);
  // A record from before tracing does not say all that the program reads.
  if (!old || (job.plan.program && (!old.seen || old.best))) return undefined;
  const found = factsOf(before).filter((fact) => !isPin(fact) || fact.traced);
  const run = { ...old, facts: [...declared, ...(await retakeAll(project, found, before.outputs))] };
  const key = cacheKey(project, job, run);
  const known = key === undefined ? undefined : project.results.find(key);
  const names = (outputs: readonly Source[]): string => outputs.map(label).sort().join('\0');
  if (!known || names(known.outputs) !== names(before.outputs)) return undefined;
  const { outputs, tools, summary, machine } = known;
  if (project.machine.changes(machine).length > 0) return undefined;
  for (const { path, digest } of outputs)
    transaction.copyIn(path, project.store.pathOf(digest), known.modes[path] ?? 0o644);
  return { run: { facts: run.facts, outputs, seen: old.seen, tools }, summary, machine };
}
