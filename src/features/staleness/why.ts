import { type Evidence, isNodeId, judge, type Recorded, reach, type StepReport } from '../../core/index.ts';
import { recordedIn } from '../../plugins/git/recorded.ts';
import {
  type Call,
  type Context,
  fileNotFound,
  knownTimeline,
  nodeNotFound,
  type Outcome,
} from '../../shorthand/index.ts';
import { notUnderstood, projectPath, StenoError } from '../../system/index.ts';
import { pathsNamed, readersOf, stepsNamed } from './select.ts';
import { reportOf, showPartChanges } from './verdicts.ts';
import { type Why, whyText } from './why-text.ts';

/** Each costs a walk through git's history, and a rule may have thousands of steps. */
const MOST_DATED = 10;

const notInCommit = (name: string, commit: string): StenoError =>
  new StenoError(
    'File not found',
    `${name} is not in ${commit.slice(0, 7)}.`,
    'Check its name then with git log --follow.',
  );

/** `commit` is the one that is being judged, if it is not the working folder. */
async function whyIn(context: Context, evidence: Evidence, typed: string, commit?: string): Promise<Outcome<Why>> {
  const { graph, tree } = evidence;
  const name = typed.replace(/^@(?=.)/, '');
  const makers = stepsNamed(context, graph.steps, typed);
  const isId = isNodeId(name) && !tree.kind(projectPath(context, name));
  const whole = isId ? (makers[0]?.outputs[0]?.path ?? name) : projectPath(context, name);
  const path = tree.kind(whole) ? whole : whole.replace(/(?<=.)#.*/s, '');
  const part = whole === path ? undefined : whole.slice(path.length + 1);
  const readsIt = (step: Recorded): boolean =>
    step.inputs.length === 0 ||
    step.inputs.some((pin) => pin.path !== path || pin.part === undefined || pin.part === (part ?? pin.part));
  const readers = readersOf(evidence, path).filter((step) => readsIt(step) && !makers.includes(step));
  const history = (commit ? [] : (await knownTimeline(context)).nodes).filter(
    (node) => node.method && !node.step && node.outputs.includes(path),
  );
  if (makers.length + readers.length + history.length === 0 && !tree.kind(path))
    throw isId ? nodeNotFound(name) : commit ? notInCommit(name, commit) : fileNotFound(context, name);

  const downstream = reach(graph, readers, graph.downstream);
  const verdicts = await judge(evidence, reach(graph, [...makers, ...downstream], graph.upstream));
  await showPartChanges(context, tree, verdicts);
  const reports = (steps: readonly Recorded[]): StepReport[] => {
    const chosen = new Set(steps);
    return verdicts.filter(({ step }) => chosen.has(step)).map((verdict) => reportOf(context, verdict));
  };
  const isMaker = new Set(makers);
  const data: Why = {
    path: whole,
    steps: verdicts
      .filter(({ step }) => isMaker.has(step))
      .map((verdict, at) => ({
        ...reportOf(context, verdict),
        command: verdict.step.command,
        ...(at < MOST_DATED && { recorded: recordedIn(context.root, commit ?? 'HEAD', verdict.step) }),
      })),
    upstream: reports(reach(graph, makers.flatMap(graph.upstream), graph.upstream)).reverse(),
    downstream: reports(downstream),
    history: history.reverse().map(({ id, raw }) => ({ id, raw })),
  };
  return { data, text: (style) => whyText(data, evidence.kinds, style, context.hint) };
}

export async function run(call: Call, context: Context): Promise<Outcome<Why>> {
  const [typed] = await pathsNamed(context, call.args);
  if (typed === undefined) throw notUnderstood('Missing path', 'why requires a file.', 'Try: steno why results.csv');
  const ref = call.value('commit');
  if (ref === '')
    throw notUnderstood('Incomplete option', 'a commit is required.', 'Try: steno why PATH --commit v1.0');
  if (ref === undefined) return whyIn(context, await context.project.evidence(), typed);
  const { withCommit } = await import('../../plugins/git/commit-tree.ts');
  return withCommit(context, ref, async (tree) =>
    whyIn(context, await context.project.evidenceOf(tree), typed, tree.commit),
  );
}
