import { readConfig } from './steps/config.ts';
import type { Context } from './running/context.ts';
import { didYouMean, StenoError } from './errors.ts';
import { buildGraph, type Graph, reach } from './steps/graph.ts';
import { legacyJudge, legacySteps } from './history/old-nodes.ts';
import { isSafePath, isWithin, projectPath } from './files/paths.ts';
import { label } from './files/source.ts';
import type { Evidence } from './steps/staleness.ts';
import { fileOf, nameOf, type Step } from './steps/step.ts';
import { isNodeId } from './history/timeline.ts';
import { isGlob, patternOf, type Tree } from './files/tree.ts';

/** The steps of the working folder, old nodes among them, ready to be judged. */
export async function workingEvidence({ project, root }: Context): Promise<Evidence> {
  const { tree, parts } = project;
  const steps = await project.steps();
  const old = legacySteps(project.history(), steps, tree);
  const graph = buildGraph(old.length > 0 ? [...steps, ...old] : steps, tree);
  return { tree, parts, graph, config: await project.config(), legacy: legacyJudge(root, tree, old) };
}

/** The steps of any other tree, such as a commit. */
export async function evidenceOf(tree: Tree, parts: Evidence['parts']): Promise<Evidence> {
  const { steps, faults } = await tree.records();
  if (faults[0]) throw faults[0];
  return { tree, parts, graph: buildGraph(steps, tree), config: await readConfig(tree) };
}

/** The steps that a typed name picks: by an output, a folder or glob of outputs, an id, or a record's file. */
export function stepsNamed(context: Context, steps: readonly Step[], typed: string): Step[] {
  const name = typed.replace(/^@(?=.)/, '');
  const hash = name.includes('#') ? name.indexOf('#') : name.length;
  const [whole, path] = [projectPath(context, name), projectPath(context, name.slice(0, hash) || '.')];
  const exact = steps.filter(
    (step) =>
      fileOf(step) === whole || step.outputs.some((pin) => [whole, path + name.slice(hash)].includes(label(pin))),
  );
  const { matches } = patternOf({ path: whole, kind: isGlob(name) ? 'glob' : 'folder' });
  const within = steps.filter((step) => step.outputs.some((pin) => matches(pin.path) || isWithin(pin.path, whole)));
  const named = [...new Set([...exact, ...within])];
  // Reports name files from the project's top, and what is copied from one should work anywhere.
  if (named.length === 0 && context.cwd !== '.' && isSafePath(name) && !context.project.tree.kind(path)) {
    return stepsNamed({ ...context, cwd: '.' }, steps, typed);
  }
  if (named.length > 0 || !isNodeId(name)) return named;
  const byId = steps.filter((step) => step.id === name);
  if (byId.length <= 1) return byId;
  throw new StenoError(
    'Ambiguous node',
    `${name} names ${byId.length} steps.`,
    `Name one by its output: ${byId.map(nameOf).join(', ')}`,
  );
}

export function notTracked(typed: string, steps: readonly Step[]): StenoError {
  const fix = `${didYouMean(typed, steps.map(nameOf))}steno stale --all lists every step.`;
  return new StenoError('Not tracked', `no step makes ${typed}.`, fix);
}

export const readersOf = (graph: Graph, path: string): Step[] =>
  graph.steps.filter((step) => step.inputs.some((pin) => patternOf(pin).matches(path) || isWithin(path, pin.path)));

/** The steps that make each named path, and for what no step makes there, all that depend on it. */
export function select(context: Context, graph: Graph, names: readonly string[]): Step[] {
  return names.flatMap((typed) => {
    const path = projectPath(context, typed.replace(/^@(?=.)/, '').replace(/(?<=.)#.*/s, ''));
    const makers = stepsNamed(context, graph.steps, typed);
    const readsSource = (step: Step): boolean =>
      step.inputs.some((pin) => isWithin(path, pin.path) && !graph.maker(pin.path));
    const isFolder = context.project.tree.kind(path) === 'folder';
    const readers = makers.length === 0 ? readersOf(graph, path) : isFolder ? graph.steps.filter(readsSource) : [];
    if (makers.length + readers.length === 0) throw notTracked(typed, graph.steps);
    return [...makers, ...reach(graph, readers, graph.downstream)];
  });
}
