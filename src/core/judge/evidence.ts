import { once } from '../../system/index.ts';
import { buildGraph } from '../graph/graph.ts';
import type { Rule, RuleDialect } from '../records/rule.ts';
import type { Run } from '../records/run.ts';
import { type Recorded, recorded } from '../records/step.ts';
import type { Evidence } from './fact-kind.ts';
import { fetchFor, ownReasons } from './judge.ts';
import { needsWork, stateOf } from './states.ts';

/** Of the runs that a merge left, one that matches the tree stands for its step. */
export async function chooseRun(evidence: Evidence, step: Recorded): Promise<Recorded> {
  if (step.standing.is !== 'merged') return step;
  await fetchFor(evidence, [step]);
  const judged: { run: Run; cost: number }[] = [];
  for (const run of step.standing.runs) {
    const reasons = await ownReasons(evidence, recorded(step, { is: 'ran', run }));
    judged.push({ run, cost: (needsWork(stateOf(reasons)) ? 1e9 : 0) + reasons.length });
  }
  const [best] = judged.sort((a, b) => a.cost - b.cost);
  return recorded(
    step,
    best && best.cost < 1e9 ? { is: 'ran', run: best.run } : { is: 'merged', runs: judged.map(({ run }) => run) },
  );
}

/** Makes records ready to be judged against a tree. */
export async function gatherEvidence(
  given: Omit<Evidence, 'graph' | 'strays'>,
  steps: Recorded[],
  rules: readonly Rule[],
  dialect: RuleDialect,
): Promise<Evidence> {
  const { tree } = given;
  const all =
    rules.length > 0 ? await (await import('../graph/matches.ts')).withMatches(tree, steps, rules, dialect) : steps;
  const chosen = new Map<Recorded, Recorded>();

  function withChosen(): Evidence {
    const graph = buildGraph(chosen.size > 0 ? all.map((step) => chosen.get(step) ?? step) : all, given);
    const strays = once(() => {
      const read = new Set(graph.steps.flatMap((step) => step.inputs.map(({ path }) => path)));
      return tree.list('.').filter((path) => !read.has(path) && !graph.maker(path));
    });
    return { ...given, graph, strays };
  }

  let evidence = withChosen();
  // An ignored file that is absent has the hash that its own step gives it, so earlier steps are settled first.
  for (const step of evidence.graph.steps.filter(({ standing }) => standing.is === 'merged')) {
    const standsIn = (other: Recorded): boolean =>
      chosen.has(other) && other.outputs.some(({ path }) => tree.ignored(path));
    if (evidence.graph.upstream(step).some(standsIn)) evidence = withChosen();
    chosen.set(step, await chooseRun(evidence, step));
  }
  return chosen.size > 0 ? withChosen() : evidence;
}
