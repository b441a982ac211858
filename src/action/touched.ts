import {
  CONFIG,
  type Evidence,
  type Fact,
  factsOf,
  filesOfRecord,
  isPin,
  label,
  nameOf,
  type Recorded,
  retakeAll,
  type Source,
} from '../core/index.ts';
import { isWrong, type Verified } from '../features/staleness/index.ts';
import { withCommit } from '../plugins/git/commit-tree.ts';
import { entriesOf } from '../plugins/git/git.ts';
import type { Context } from '../shorthand/index.ts';
import { isWithinAny } from '../system/index.ts';
import { gitOrThrow } from './remote.ts';

/** The project's files that differ between a commit and the workspace, or between two commits. */
export const pathsBetween = (root: string, ...what: string[]): string[] =>
  entriesOf(gitOrThrow(root, ['diff', '-z', '--name-only', '--no-renames', '--relative', ...what, '--']));

/** The files that differ from the base, and the two sides. */
interface Change {
  paths: string[];
  base: Evidence;
  now: Evidence;
}

/** Whether a fact, had it been taken at the base, would no longer hold. */
async function touchesFact(
  { paths, base, now }: Change,
  step: Recorded,
  fact: Fact,
  outputs: readonly Source[],
): Promise<boolean> {
  const kind = now.kinds.get(fact.type);
  // `paths` has only the project's own files.
  if (!kind || !('above' in fact || paths.some((path) => kind.covers(fact, path)))) return !kind && paths.length > 0;
  const then = await retakeAll(base, [fact], outputs);
  if (then[0]?.type !== fact.type) return true;
  for (const each of then)
    if ((await kind.check(now, each, outputs.length > 0 ? step : { ...step, outputs: [] })).length > 0) return true;
  return false;
}

/** `ran` adds what the step was just seen to read and write, which a record that lags does not have. */
async function touchesStep(change: Change, step: Recorded, ran: Verified | undefined): Promise<boolean> {
  const known = new Set([...step.inputs, ...step.outputs].filter(isPin).map(label));
  const others = [
    ...filesOfRecord(step),
    ...(step.rule ? [step.rule.file] : []),
    ...(step.kind === 'recipe' ? [CONFIG] : []),
    ...[...step.inputs.map(label), ...step.outputs.map(label), ...(ran?.inputs ?? []), ...(ran?.outputs ?? [])].filter(
      (name) => !known.has(name),
    ),
  ];
  const named = new Set(others);
  if (change.paths.some((path) => isWithinAny(named, path))) return true;
  for (const pin of step.outputs.filter(isPin)) if (await touchesFact(change, step, pin, [])) return true;
  for (const fact of ran?.facts?.() ?? factsOf(step))
    if (await touchesFact(change, step, fact, step.outputs)) return true;
  return false;
}

/**
 * Which of these steps the change since `commit` is responsible for, by name: it touched something that they read or
 * write, or a step before them whose result is not in the commit.
 */
export function touchedSince(
  context: Context,
  commit: string,
  due: ReadonlyMap<string, Verified | undefined>,
): Promise<Set<string>> {
  const { root, project } = context;
  return withCommit(context, commit, async (tree) => {
    const now = await project.evidence();
    const { graph } = now;
    const change = { paths: pathsBetween(root, commit), base: { ...now, tree }, now };
    const touched = new Set<string>();
    const passesOn = (step: Recorded): boolean => {
      const ran = due.get(nameOf(step));
      const isUnkept = step.outputs.some(({ path, kind }) => project.tree.ignored(kind !== 'file' ? `${path}/` : path));
      return touched.has(nameOf(step)) && (!ran || isWrong(ran) || isUnkept);
    };
    for (const step of graph.steps.filter((each) => due.has(nameOf(each)))) {
      if (graph.upstream(step).some(passesOn) || (await touchesStep(change, step, due.get(nameOf(step)))))
        touched.add(nameOf(step));
    }
    return touched;
  });
}
