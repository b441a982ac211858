import type { Context } from '../../core/running/context.ts';
import { notUnderstood } from '../../core/errors.ts';
import { reach } from '../../core/steps/graph.ts';
import { projectPath } from '../../core/files/paths.ts';
import { fileNotFound, knownTimeline } from '../../core/running/references.ts';
import { judge } from '../../core/steps/staleness.ts';
import type { StepReport } from '../../core/steps/states.ts';
import type { Step } from '../../core/steps/step.ts';
import { readersOf, stepsNamed, workingEvidence } from '../../core/survey.ts';
import { isNodeId, nodeNotFound } from '../../core/history/timeline.ts';
import { whyText } from './why-text.ts';
import type { Call, Outcome } from '../../commands/command.ts';
import { pathsNamed } from './select.ts';
import { reportOf, showPartChanges } from './verdicts.ts';

export interface Why {
  path: string;
  /** The steps that make it, or link it to sources. */
  steps: StepReport[];
  /** All that those are made from, nearest first. */
  upstream: StepReport[];
  /** All that depends on it. */
  downstream: StepReport[];
  /** Commands that wrote it and are not steps, newest first. */
  history: { id: string; raw: string }[];
}

export async function run(call: Call, context: Context): Promise<Outcome<Why>> {
  const [typed] = await pathsNamed(context, call.args);
  if (typed === undefined) throw notUnderstood('Missing path', 'why requires a file.', 'Try: steno why results.csv');
  const evidence = await workingEvidence(context);
  const { graph, tree } = evidence;
  const name = typed.replace(/^@(?=.)/, '');
  const makers = stepsNamed(context, graph.steps, typed);
  const isId = isNodeId(name) && !tree.kind(projectPath(context, name));
  const whole = isId ? (makers[0]?.outputs[0].path ?? name) : projectPath(context, name);
  const path = tree.kind(whole) ? whole : whole.replace(/(?<=.)#.*/s, '');
  const part = whole === path ? undefined : whole.slice(path.length + 1);
  const readsIt = (step: Step): boolean =>
    step.inputs.some((pin) => pin.path !== path || pin.part === undefined || pin.part === (part ?? pin.part));
  const readers = readersOf(graph, path).filter((step) => readsIt(step) && !makers.includes(step));
  const history = (await knownTimeline(context)).nodes.filter(
    (node) => node.method && !node.step && node.outputs.includes(path),
  );
  if (makers.length + readers.length + history.length === 0 && !tree.kind(path))
    throw isId ? nodeNotFound(name) : fileNotFound(context, name);

  const downstream = reach(graph, readers, graph.downstream);
  const verdicts = await judge(evidence, reach(graph, [...makers, ...downstream], graph.upstream));
  await showPartChanges(context, tree, verdicts);
  const reports = (steps: readonly Step[]): StepReport[] => {
    const chosen = new Set(steps);
    return verdicts.filter(({ step }) => chosen.has(step)).map(reportOf);
  };
  const data: Why = {
    path: whole,
    steps: reports(makers),
    upstream: reports(reach(graph, makers.flatMap(graph.upstream), graph.upstream)).reverse(),
    downstream: reports(downstream),
    history: history.reverse().map(({ id, raw }) => ({ id, raw })),
  };
  return { data, text: (style) => whyText(data, style) };
}
