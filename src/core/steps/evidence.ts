import { label } from '../files/source.ts';
import type { Tree } from '../files/tree.ts';
import { readConfig } from './config.ts';
import { buildGraph } from './graph.ts';
import type { View } from './pin.ts';
import { type Records, readRecords } from './records.ts';
import { type Evidence, ownReasons } from './staleness.ts';
import { needsWork, type Reason, stateOf } from './states.ts';
import type { Step } from './step.ts';
import { fetchFor } from './still-tree.ts';

/** One run that matches the tree stands for its step. With none, the step is `merged`, and has the files of all. */
export async function chooseRun(evidence: Evidence, step: Step): Promise<Step> {
  const { others, ...found } = step.found ?? {};
  if (!others) return step;
  const runs = [step, ...others].map((run): Step => ({ ...run, found }));
  await fetchFor(evidence.tree, runs);
  const judged: { run: Step; reasons: Reason[] }[] = [];
  for (const run of runs) judged.push({ run, reasons: await ownReasons(evidence, run) });
  const cost = ({ reasons }: { reasons: Reason[] }): number =>
    Number(needsWork(stateOf(reasons))) * 1e9 + reasons.length;
  const [{ run, reasons }] = judged.sort((a, b) => cost(a) - cost(b)) as [(typeof judged)[0]];
  if (!needsWork(stateOf(reasons))) return run;
  const union = <Item>(of: (run: Step) => Item[] | undefined, key: (item: Item) => string): Item[] => {
    const items = new Map<string, Item>();
    for (const item of [run, ...runs].flatMap((each) => of(each) ?? []))
      if (!items.has(key(item))) items.set(key(item), item);
    return [...items.values()];
  };
  return {
    ...run,
    inputs: union(({ inputs }) => inputs, label),
    outputs: union(({ outputs }) => outputs, label) as Step['outputs'],
    looks: union(
      ({ looks }) => looks,
      ({ saw, path }) => `${saw} ${path}`,
    ),
    found: { ...found, fault: 'merged' },
  };
}

/** Makes records ready to be judged against a tree. */
export async function evidenceFrom(view: View, { steps, rules }: Omit<Records, 'faults'>): Promise<Evidence> {
  const { tree, parts } = view;
  const records = rules.length > 0 ? (await import('./rules/expand.ts')).withMatches(tree, steps, rules) : steps;
  const evidence = { tree, parts, graph: buildGraph(records, tree), config: await readConfig(tree) };
  const chosen = new Map<Step, Step>();
  // An ignored file that is absent has the hash that its own step gives it, so earlier steps are settled first.
  for (const step of evidence.graph.steps.filter(({ found }) => found?.others)) {
    if (
      evidence.graph
        .upstream(step)
        .some((other) => chosen.has(other) && other.outputs.some(({ path }) => tree.ignored(path)))
    )
      evidence.graph = buildGraph(
        records.map((each) => chosen.get(each) ?? each),
        tree,
      );
    chosen.set(step, await chooseRun(evidence, step));
  }
  return chosen.size > 0
    ? {
        ...evidence,
        graph: buildGraph(
          records.map((each) => chosen.get(each) ?? each),
          tree,
        ),
      }
    : evidence;
}

/** The steps of any other tree, such as a commit. */
export async function evidenceOf(tree: Tree, parts: Evidence['parts']): Promise<Evidence> {
  const { faults, ...records } = await readRecords(tree);
  if (faults[0]) throw faults[0];
  return evidenceFrom({ tree, parts }, records);
}
