import { type Digest, isSame } from '../files/digest.ts';
import { anyChildOf, isWithin } from '../files/paths.ts';
import { label } from '../files/source.ts';
import { filesOf, patternOf, type Tree } from '../files/tree.ts';
import { parseCommand } from '../language/grammar.ts';
import { CONFIG, type Config, findRecipe } from './config.ts';
import type { Graph } from './graph.ts';
import { type Difference, differences, filesIn, isUntouched, type View } from './pin.ts';
import { renamedFile, renamedPart } from './renames.ts';
import { needsWork, type Reason, type State, stateOf } from './states.ts';
import { fileOf, isPeoples, nameOf, type Pin, type Step, sourceOf } from './step.ts';

export interface Verdict {
  step: Step;
  state: State;
  reasons: Reason[];
}

/** All that a verdict depends on. */
export interface Evidence extends View {
  graph: Graph;
  config: Config;
  /** Judges an old node, which has no hashes. */
  legacy?(step: Step): Reason[];
}

/** The state of every step, in the graph's order. It depends on the records and the tree, and on nothing else. */
export async function judge(given: Evidence, steps: readonly Step[] = given.graph.steps): Promise<Verdict[]> {
  const evidence = { ...given, tree: heldStill(given.tree) };
  const { graph, tree } = evidence;
  await tree.fetch?.(
    steps.flatMap((step) => [...step.inputs, ...step.outputs].flatMap((pin) => filesOf(tree, sourceOf(pin)))),
  );
  const failing = new Set<Step>();
  const verdicts: Verdict[] = [];
  for (const step of steps) {
    const reasons = isPlainlyFresh(evidence, step) ? [] : await ownReasons(evidence, step);
    for (const other of graph.upstream(step)) {
      if (failing.has(other)) reasons.push({ path: readFrom(step, other), change: 'upstream', step: other.id });
    }
    const state = stateOf(reasons);
    if (needsWork(state)) failing.add(step);
    verdicts.push({ step, state, reasons });
  }
  return verdicts;
}

/** A file that several steps name is looked at once, so they all see the same. */
export function heldStill(tree: Tree): Tree {
  const seen = new Map<string, Digest>();
  return {
    ...tree,
    digest(path) {
      const digest = seen.get(path) ?? tree.digest(path);
      if (digest) seen.set(path, digest);
      return digest;
    },
  };
}

function readFrom(step: Step, maker: Step): string {
  const isRead = (output: Pin): boolean => step.inputs.some((input) => isWithin(output.path, input.path));
  return maker.outputs.find(isRead)?.path ?? nameOf(maker);
}

function isPlainlyFresh({ tree, config }: Evidence, step: Step): boolean {
  const untouched = (pin: Pin): boolean => isUntouched(tree, pin);
  return methodReasons(config, step).length === 0 && step.inputs.every(untouched) && step.outputs.every(untouched);
}

/** Why a step needs work, leaving aside the state of the steps before it. */
export async function ownReasons(evidence: Evidence, step: Step): Promise<Reason[]> {
  if (step.found?.legacy !== undefined) return evidence.legacy?.(step) ?? [{ path: nameOf(step), change: 'unhashed' }];
  const reasons = methodReasons(evidence.config, step);
  for (const pin of step.inputs) {
    const isOwn = step.kind !== 'link' && step.outputs.some((output) => isWithin(output.path, pin.path));
    if (isOwn || step.unsettled?.includes(label(pin)) || isUntouched(evidence.tree, pin)) continue;
    for (const reason of await inputReasons(evidence, step, pin)) reasons.push(reason);
  }
  for (const pin of step.found?.conflicted ? [] : step.outputs) {
    if (isUntouched(evidence.tree, pin)) continue;
    for (const reason of await outputReasons(evidence, step, pin)) reasons.push(reason);
  }
  return reasons;
}

function methodReasons(config: Config, step: Step): Reason[] {
  const reasons: Reason[] = (step.unsettled ?? []).map((path) => ({ path, change: 'modified' }));
  if (step.found?.conflicted) reasons.push({ path: fileOf(step), change: 'conflict' });
  else if (step.found?.resealed) reasons.push({ path: fileOf(step), change: 'recipe' });
  else if (step.kind === 'recipe' || (step.kind === 'builtin' && config.recipes)) {
    if (recipeHash(config, step) !== step.recipe) reasons.push({ path: CONFIG, change: 'recipe' });
  }
  return reasons;
}

export function recipeHash(config: Config, step: Step): string | undefined {
  try {
    return findRecipe(config, parseCommand(step.command))?.hash;
  } catch {
    // A command that does not parse has no recipe, and `refresh` will say what is wrong with it.
    return undefined;
  }
}

/** What the step that makes a file recorded for it. */
function recorded(graph: Graph, path: string): Digest | undefined {
  const output = graph.maker(path)?.outputs.find((each) => isWithin(each.path, path));
  return output && (output.files ? output.files[path] : filesIn(output)[0]?.[1]);
}

async function inputReasons(evidence: Evidence, step: Step, pin: Pin): Promise<Reason[]> {
  const found = await differences(evidence, pin, step.outputs);
  const reasons: Reason[] = [];
  for (const difference of found) {
    const reason = await explainInput(evidence, pin, difference, found);
    if (reason) reasons.push(reason);
  }
  const renamed = new Set(reasons.map((reason) => reason.to));
  return [
    ...reasons.filter(({ path, change }) => change !== 'added' || !renamed.has(path)),
    ...unseen(evidence, step, pin),
  ];
}

async function explainInput(
  evidence: Evidence,
  pin: Pin,
  difference: Difference,
  all: Difference[],
): Promise<Reason | undefined> {
  const { tree, graph } = evidence;
  const { path, change, was } = difference;
  const named = pin.kind ? path : label(pin);
  if (change !== 'removed') return { path: named, change };
  if (tree.kind(path) === 'file') {
    const to = pin.kind ? undefined : await renamedPart(evidence, pin);
    return { path: named, change, ...(to !== undefined && { to }) };
  }
  const whole = pin.part === undefined ? was : pin.file;
  const standIn = recorded(graph, (pin.kind ? undefined : pin.target) ?? path);
  if (standIn && isSame(standIn, whole)) return undefined;
  // A part cannot be judged from the hash of the file that holds it.
  if (standIn) return { path: named, change: pin.part === undefined ? 'modified' : 'absent' };
  // An ignored output folder lists all its files, so one that it does not list is really gone.
  const isListed = graph
    .maker(path)
    ?.outputs.some((output) => isWithin(output.path, path) && tree.ignored(`${output.path}/`));
  if (tree.ignored(path) && !isListed) return { path: named, change: 'absent' };
  const added = pin.kind && all.filter((other) => other.change === 'added').map((other) => other.path);
  const to = whole && (await renamedFile(evidence, path, whole, added));
  return to ? { path: named, change: 'renamed', to } : { path: named, change };
}

/** Ignored files that another step has since added to a folder input, and that are not here to be listed. */
function unseen({ graph, tree }: Evidence, step: Step, pin: Pin): Reason[] {
  if (!pin.kind || pin.part !== undefined) return [];
  const { base, matches } = patternOf(pin);
  if (base === '.' || !tree.ignored(anyChildOf(base))) return [];
  return graph
    .upstream(step)
    .flatMap((other) => other.outputs.flatMap(filesIn))
    .filter(([path]) => matches(path) && !Object.hasOwn(pin.files ?? {}, path) && !tree.kind(path))
    .map(([path]) => ({ path, change: 'added' }));
}

async function outputReasons(evidence: Evidence, step: Step, pin: Pin): Promise<Reason[]> {
  const { tree } = evidence;
  const gone = (path: string, asked = path): Reason => ({ path, change: tree.ignored(asked) ? 'absent' : 'missing' });
  const found = await differences(evidence, pin);
  // git does not keep an empty folder, so its absence says nothing.
  if (pin.kind && found.length === 0 && !tree.kind(pin.path)) return [{ path: pin.path, change: 'absent' }];
  if (pin.kind && found.length > 0 && !tree.kind(pin.path)) return [gone(pin.path, found[0]?.path)];
  return found.flatMap(({ path, change }): Reason[] => {
    if (change === 'removed') return [gone(pin.kind ? path : label(pin), path)];
    return isPeoples(step) ? [] : [{ path, change: 'edited' }];
  });
}
