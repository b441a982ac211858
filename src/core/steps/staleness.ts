import { type Digest, isSame } from '../files/digest.ts';
import { CONFIG } from '../files/litter.ts';
import { anyChildOf, isWithin } from '../files/paths.ts';
import { label } from '../files/source.ts';
import { canReach, patternOf, type Tree } from '../files/tree.ts';
import { parseCommand } from '../language/grammar.ts';
import { type Config, findRecipe } from './config.ts';
import type { Graph } from './graph.ts';
import { lookReasons } from './looks.ts';
import { type Difference, differences, filesIn, isUntouched, type View } from './pin.ts';
import { renamedFile, renamedPart } from './renames.ts';
import { needsWork, type Reason, type State, stateOf } from './states.ts';
import { fileOf, isInPlace, isPeoples, isUnsure, nameOf, type Pin, type Step } from './step.ts';
import { fetchFor, heldStill } from './still-tree.ts';

export interface Verdict {
  step: Step;
  state: State;
  reasons: Reason[];
  /** Traced inputs that do not count, since they would close a cycle. */
  leftOut?: string[];
}

/** All that a verdict depends on. */
export interface Evidence extends View {
  graph: Graph;
  config: Config;
  /** Whether some process holds the step's lock. */
  isBeingMade?(step: Step): boolean;
  /** Judges an old node, which has no hashes. */
  legacy?(step: Step): Reason[];
}

/** The state of every step, in the graph's order. It depends on the records and the tree, and on nothing else. */
export async function judge(given: Evidence, steps: readonly Step[] = given.graph.steps): Promise<Verdict[]> {
  const evidence = { ...given, tree: heldStill(given.tree) };
  const { graph, tree } = evidence;
  await fetchFor(tree, steps);
  const failing = new Set<Step>();
  const verdicts: Verdict[] = [];
  for (const step of steps) {
    const reasons = isPlainlyFresh(evidence, step) ? [] : await ownReasons(evidence, step);
    // Its outputs may be half written, which is nobody's edit.
    if (reasons.length > 0 && evidence.isBeingMade?.(step))
      reasons.splice(0, reasons.length, { path: nameOf(step), change: 'running' });
    for (const other of graph.upstream(step)) {
      if (failing.has(other)) reasons.push({ path: readFrom(step, other), change: 'upstream', step: other.id });
    }
    const state = stateOf(reasons);
    if (needsWork(state)) failing.add(step);
    const leftOut = graph.leftOut(step).map(label);
    verdicts.push({ step, state, reasons, ...(leftOut.length > 0 && { leftOut }) });
  }
  return verdicts;
}

function readFrom(step: Step, maker: Step): string {
  const isRead = (output: Pin): boolean => step.inputs.some((input) => isWithin(output.path, input.path));
  return maker.outputs.find(isRead)?.path ?? nameOf(maker);
}

function isPlainlyFresh({ tree, config }: Evidence, step: Step): boolean {
  const untouched = (pin: Pin): boolean => isUntouched(tree, pin);
  return (
    !step.looks &&
    !step.found?.isGone &&
    methodReasons(config, step).length === 0 &&
    step.inputs.every(untouched) &&
    step.outputs.every(untouched) &&
    withOtherMode(tree, step).length === 0
  );
}

/** Why a step needs work, leaving aside the state of the steps before it. */
export async function ownReasons(evidence: Evidence, step: Step): Promise<Reason[]> {
  if (step.found?.legacy !== undefined) return evidence.legacy?.(step) ?? [{ path: nameOf(step), change: 'unhashed' }];
  const { match } = step;
  if (match !== undefined && step.found?.isGone) return [{ path: match, change: 'removed' }];
  if (match !== undefined && step.found?.fault === 'unrun')
    return [
      { path: match, change: 'added' },
      { path: nameOf(step), change: 'missing' },
    ];
  const reasons = methodReasons(evidence.config, step);
  const { tree, graph } = evidence;
  const add = async (pin: Pin, find: typeof inputReasons): Promise<void> => {
    if (isUntouched(tree, pin)) return;
    if (!canReach(tree, patternOf(pin).base)) reasons.push({ path: label(pin), change: 'unreachable' });
    else for (const reason of await find(evidence, step, pin)) reasons.push(reason);
  };
  if (step.found?.fault === 'unrun') return reasons;
  const leftOut = graph.leftOut(step).map(label);
  for (const pin of step.inputs) {
    if (isUntouched(tree, pin) || step.unsettled?.includes(label(pin)) || leftOut.includes(label(pin))) continue;
    if (pin.sha256 !== undefined && (step.kind === 'link' || !isInPlace(step.outputs, pin)))
      await add(pin, inputReasons);
  }
  for (const pin of isUnsure(step) ? [] : step.outputs) await add(pin, outputReasons);
  for (const path of isUnsure(step) ? [] : withOtherMode(tree, step))
    if (!reasons.some((each) => each.path === path)) reasons.push({ path, change: 'edited' });
  const said = new Set(reasons.flatMap(({ path, to }) => [path, to]));
  for (const look of step.looks ?? []) {
    for (const reason of await lookReasons(evidence, step, look)) {
      if (!said.has(reason.path)) reasons.push(reason);
      said.add(reason.path);
    }
  }
  // The commit that git pins answers for the files of a submodule that are not here.
  const pinned =
    step.looks?.filter(({ commit, path }) => commit && tree.submodules().get(path)?.isHere === false) ?? [];
  return reasons.filter(({ change, path }) => change !== 'absent' || !pinned.some((look) => isWithin(look.path, path)));
}

/** The outputs that have lost their executable bit, or gained it. */
function withOtherMode(tree: Tree, step: Step): string[] {
  const { executable } = step;
  if (!executable || isPeoples(step)) return [];
  const was = new Set(executable);
  const paths = step.outputs.flatMap((pin) =>
    pin.part === undefined ? Object.keys(pin.files ?? { [pin.path]: '' }) : [],
  );
  return paths.filter((path) => {
    try {
      return tree.digest(path) !== undefined && tree.executable(path, was.has(path)) !== was.has(path);
    } catch (error) {
      if (canReach(tree, path)) throw error;
      return false;
    }
  });
}

function methodReasons(config: Config, step: Step): Reason[] {
  const reasons: Reason[] = (step.unsettled ?? []).map((path) => ({ path, change: 'modified' }));
  const fault = step.found?.fault;
  if (fault)
    reasons.push({
      path: fault === 'merged' || fault === 'unrun' ? nameOf(step) : (step.found?.rule?.file ?? fileOf(step)),
      change: fault,
    });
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
  const maker = graph.maker(path);
  const output = maker?.found?.isGone ? undefined : maker?.outputs.find((each) => isWithin(each.path, path));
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
  if (!canReach(tree, path)) return { path: named, change: 'unreachable' };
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
    return isPeoples(step) ? [] : [{ path: pin.kind ? path : label(pin), change: 'edited' }];
  });
}
