import { join } from 'node:path';
import { didYouMean, StenoError } from '../../core/errors.ts';
import { isSafePath, isWithin, parentOf, projectPath } from '../../core/files/paths.ts';
import { label } from '../../core/files/source.ts';
import { isGlob, patternOf } from '../../core/files/tree.ts';
import { filesOfNode } from '../../core/history/timeline.ts';
import { own } from '../../core/json.ts';
import type { Context } from '../../core/running/context.ts';
import { type Graph, reach } from '../../core/steps/graph.ts';
import { isLike } from '../../core/steps/looks.ts';
import { fileOf, isNodeId, nameOf, type Step } from '../../core/steps/step.ts';

/** Paths as typed, with `^`, a bookmark or `@branch:ref` replaced by the files that it stands for. */
export async function pathsNamed(context: Context, names: readonly string[]): Promise<string[]> {
  const paths: string[] = [];
  for (const typed of names) {
    const name = typed.slice(1);
    const isMarked =
      typed.startsWith('@') && (/^[\w.-]+:/.test(name) || own(context.project.history().graph.bookmarks, name));
    if (typed === '^' || (isMarked && !context.project.tree.kind(projectPath(context, name)))) {
      const [{ pickNode }, { knownTimeline }] = await Promise.all([
        import('../../core/history/pick-node.ts'),
        import('../../core/running/references.ts'),
      ]);
      const node = pickNode(context, await knownTimeline(context), typed);
      paths.push(
        ...(filesOfNode(node).length > 0 ? filesOfNode(node).map((path) => join(context.root, path)) : [node.id]),
      );
    } else paths.push(typed);
  }
  return paths;
}

/** The steps that a typed name picks: by an output, a folder or glob of outputs, an id, or a record's file. */
export function stepsNamed(context: Context, steps: readonly Step[], typed: string): Step[] {
  const name = typed.replace(/^@(?=.)/, '');
  const hash = name.includes('#') ? name.indexOf('#') : name.length;
  const [whole, path] = [projectPath(context, name), projectPath(context, name.slice(0, hash) || '.')];
  const exact = steps.filter(
    (step) =>
      [fileOf(step), step.found?.rule?.file, step.found?.rule?.each].includes(whole) ||
      step.outputs.some((pin) => [whole, path + name.slice(hash)].includes(label(pin))),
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
  if (new Set(byId.map((step) => step.found?.rule?.file ?? step)).size <= 1) return byId;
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
  graph.steps.filter(
    (step) =>
      step.inputs.some((pin) => patternOf(pin).matches(path) || isWithin(path, pin.path)) ||
      step.looks?.some(
        (look) => look.path === path || (look.saw === 'names' && look.path === parentOf(path) && isLike(look, path)),
      ),
  );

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
