import { basename } from 'node:path';
import {
  filesIn,
  isGlob,
  judge,
  label,
  needsWork,
  patternOf,
  type Reason,
  type State,
  stateOf,
  type Verdict,
} from '../../core/index.ts';
import {
  branchNames,
  byId,
  type Context,
  foldRules,
  isDone,
  knownTimeline,
  lineage,
  type Node,
  type Timeline,
} from '../../shorthand/index.ts';
import {
  type Digest,
  explain,
  groupBy,
  isSafePath,
  isSame,
  isStatePath,
  isWithin,
  own,
  parentOf,
  StenoError,
} from '../../system/index.ts';
import { redact } from '../../text/redact.ts';
import { plural } from '../../text/style.ts';
import { type BranchReport, branchReports, type NodeReport, nodeReport } from '../session/index.ts';
import { showPartChanges } from '../staleness/index.ts';
import { type Provenance, provenanceIn } from './provenance.ts';

/** A node. If it is a step today, its files and summary are today's too. */
export interface Entry extends NodeReport, Partial<Provenance> {
  /** Unique where ids are not, and safe as an anchor. */
  key: string;
  /** Set if it is a step today. */
  state?: State;
  /** For a rule, how many steps it stands for, and its glob or table. */
  count?: number;
  each?: string | undefined;
  /** How many steps it has that need work. */
  failing: number;
  reasons: Reason[];
  /** The keys of the nodes that it was made from. */
  from: string[];
  /** Its inputs that no node made. */
  sources: string[];
  bookmarks: string[];
}

/** What every export shows, with secrets redacted. */
export interface Workflow {
  project: string;
  exported: string;
  branch?: string;
  entries: Entry[];
  branches: BranchReport[];
  bookmarks: { name: string; id: string; key?: string }[];
}

/** The history that an export covers. */
export interface Selection {
  timeline: Timeline;
  nodes: Node[];
  branch?: string;
  /** In dependency order. */
  verdicts: Verdict[];
}

export async function select(context: Context, branch?: string): Promise<Selection> {
  const timeline = await knownTimeline(context);
  if (branch !== undefined && !timeline.branch(branch)) {
    throw new StenoError('Branch not found', `"${branch}"`, `Available branches: ${branchNames(timeline).join(', ')}`);
  }
  const nodes = (branch === undefined ? timeline.nodes : lineage(timeline, branch)).toSorted(byId);
  const { bookmarks } = timeline.history.graph;
  if (nodes.length === 0 && Object.keys(bookmarks).length === 0) {
    throw new StenoError(
      'Nothing to export',
      'No commands in current session.',
      'Run some commands first, then export.',
    );
  }
  let verdicts: Verdict[] = [];
  try {
    verdicts = await judge(await context.project.evidence());
    await showPartChanges(context, context.project.tree, verdicts);
  } catch (error) {
    // History is still worth having when the steps cannot be judged.
    context.emit({ type: 'warning', error: explain(error) });
  }
  return { timeline, nodes, branch, verdicts };
}

/** A rule's verdict is made of those of its steps. */
type Folded = Verdict & { each?: Verdict[] };

export function verdictsByNode({ timeline, nodes, verdicts }: Selection): Map<Node, Folded> {
  const byStep = new Map<string, Folded>(verdicts.map((verdict) => [verdict.step.file, verdict]));
  for (const step of foldRules(verdicts.map((verdict) => verdict.step)).filter(({ each }) => each !== undefined)) {
    const each = verdicts.filter((verdict) => verdict.step.rule?.file === step.file);
    const reasons = each.flatMap((verdict) => verdict.reasons);
    byStep.set(step.file, { step, state: stateOf(reasons), reasons, each });
  }
  const old = new Map(
    verdicts
      .filter(({ step }) => step.standing.is === 'legacy')
      .map((each) => [`${each.step.id} ${each.step.raw}`, each]),
  );
  const pairs = nodes.map((node): [Node, Verdict | undefined] => {
    const step = timeline.stepOf(node);
    return [node, step ? byStep.get(step.file) : old.get(`${node.id} ${node.raw}`)];
  });
  return new Map(pairs.filter((pair): pair is [Node, Verdict] => pair[1] !== undefined));
}

/** The nodes that made an input. A step reads today's step, and any other node whichever wrote the file before it. */
function makersOf(input: string, writers: ReadonlyMap<string, Node>): Node[] {
  const path = input.replace(/(?<=.)#.*/s, '').replace(/\/$/, '');
  for (let at = path; at !== '.' && at !== ''; at = parentOf(at)) {
    const writer = writers.get(at);
    if (writer) return [writer];
  }
  if (/\.\w+$/.test(path) && !isGlob(path)) return [];
  const { matches } = patternOf({ path, kind: isGlob(path) ? 'glob' : 'folder' });
  return [...writers].flatMap(([output, writer]) => (matches(output) ? [writer] : []));
}

/** What a node said of its result, such as a p-value, holds only for the files that it wrote then. */
function summaryOf({ summary = '', hashes }: Node, { step, each }: Folded): string {
  if (each) {
    const states = [...groupBy(each, ({ state }) => state)].map(([state, { length }]) => `${length} ${state}`);
    return `A rule for ${plural(countOf(each), each[0]?.step.rule?.row ? 'row' : 'file')}: ${states.join(', ')}`;
  }
  const isAsThen = step.outputs
    .flatMap(filesIn)
    .every(([path, digest]) => !hashes || isSame(digest, own(hashes, path) as Digest));
  return isAsThen && step.kind !== 'run' ? summary : '';
}

const countOf = (each: readonly Verdict[]): number =>
  each.filter(({ step }) => step.standing.is !== 'unmatched').length;

/** More files of one folder than this would crowd the graph. */
const MOST_DRAWN = 5;

const byFolder = (paths: readonly string[]): string[] =>
  [...groupBy(paths, parentOf)].flatMap(([folder, files]) =>
    files.length > MOST_DRAWN && folder !== '.' ? `${folder}/*` : files,
  );

export function workflowOf(context: Context, selection: Selection): Workflow {
  const { timeline, nodes, branch } = selection;
  const verdicts = verdictsByNode(selection);
  const keys = new Map<Node, string>();
  const taken = new Set<string>();
  for (const node of nodes) {
    let key = node.id.replace(/\W/g, '_');
    while (taken.has(key)) key += '_';
    taken.add(key);
    keys.set(node, key);
  }
  const marks = Object.entries(timeline.history.graph.bookmarks).map(([name, id]) => ({
    name,
    id,
    node: timeline.withId(id).at(-1),
  }));
  const filesOf = (node: Node): Pick<Node, 'inputs' | 'outputs'> => {
    const { step, each = [] } = verdicts.get(node) ?? {};
    if (!step || step.standing.is === 'legacy') return node;
    const others = each.flatMap(({ step: { inputs, rule } }) => inputs.filter(({ path }) => path !== rule?.match));
    return { inputs: [...new Set([...step.inputs, ...others].map(label))], outputs: step.outputs.map(label) };
  };
  const provenanceOf = provenanceIn(context);
  const writes = (node: Node): string[] =>
    isDone(node) && node.method?.kind !== 'link' ? filesOf(node).outputs.map((path) => path.replace(/\/$/, '')) : [];
  const today = new Map([...verdicts.keys()].flatMap((node) => writes(node).map((path) => [path, node] as const)));
  const earlier = new Map<string, Node>();

  const entries = nodes.map((node): Entry => {
    const verdict = verdicts.get(node);
    const from = new Set<string>();
    const [{ inputs, outputs }, written] = [filesOf(node), writes(node)];
    const sources = inputs.filter((input) => {
      const makers = makersOf(input, verdict ? today : earlier).filter((maker) => maker !== node);
      for (const maker of makers) from.add(keys.get(maker) ?? '');
      return makers.length === 0 && !written.some((path) => isWithin(path, input));
    });
    for (const path of written) earlier.set(path, node);
    const report = nodeReport(timeline, node);
    const steps = verdict?.each ?? (verdict ? [verdict] : []);
    return {
      ...report,
      raw: redact(report.raw),
      inputs: verdict?.each ? byFolder(inputs) : inputs,
      outputs,
      ...(verdict && provenanceOf(steps.map(({ step }) => step))),
      ...(verdict?.each && { count: countOf(verdict.each), each: verdict.step.rule?.each }),
      failing: steps.filter(({ state }) => needsWork(state)).length,
      summary: redact(verdict ? summaryOf(node, verdict) : report.summary),
      ...(report.error && { error: redact(report.error) }),
      key: keys.get(node) ?? '',
      state: verdict?.state,
      reasons: verdict?.reasons ?? [],
      from: [...from],
      sources: byFolder(sources),
      bookmarks: marks.filter((mark) => mark.node === node).map(({ name }) => name),
    };
  });
  const included = new Set([branch, ...entries.map((entry) => entry.branch)]);
  return {
    project: basename(context.root),
    exported: new Date().toISOString().replace(/\.\d+/, ''),
    branch,
    entries,
    branches: branchReports(timeline).filter(({ name }) => branch === undefined || included.has(name)),
    bookmarks: marks.flatMap(({ name, id, node }) => {
      const key = node && keys.get(node);
      return key ? [{ name, id, key }] : branch === undefined ? [{ name, id }] : [];
    }),
  };
}

/** Each file that the nodes read or wrote, in order. */
export function filesNamed({ project }: Context, nodes: readonly Pick<Node, 'inputs' | 'outputs'>[]): string[] {
  const named = new Set(nodes.flatMap(({ inputs, outputs }) => [...inputs, ...outputs]));
  const files = [...named].flatMap((name) => {
    try {
      const exact = project.tree.kind(name);
      const path = exact ? name.replace(/\/$/, '') : name.replace(/(?<=.)#.*/s, '');
      const kind = exact ?? project.tree.kind(path);
      return kind === 'folder' ? project.tree.list(path) : kind ? [path] : [];
    } catch {
      // An old node may name a path outside the project, which is shown but never read.
      return [];
    }
  });
  return [...new Set(files)].filter((path) => isSafePath(path) && !isStatePath(path));
}
