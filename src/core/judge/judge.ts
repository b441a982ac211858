import { anyChildOf, isWithin } from '../../system/index.ts';
import { differences, isUntouched } from '../records/pin.ts';
import { type Fact, isFold, isPin, type Pin, pathsIn } from '../records/run.ts';
import { editedCells } from '../records/slots.ts';
import {
  factsOf,
  isHandWritten,
  isInPlace,
  knowsOutputs,
  nameOf,
  type Recorded,
  runOf,
  runsOf,
} from '../records/step.ts';
import { file, label, type Source } from '../tree/source.ts';
import { CONFIG, canReach, memoizedTree, type Tree } from '../tree/tree.ts';
import { type Evidence, gone } from './fact-kind.ts';
import { needsWork, type Reason, type State, stateOf } from './states.ts';

export interface Verdict {
  step: Recorded;
  state: State;
  reasons: Reason[];
  /** Traced inputs that do not count, since they would close a cycle. */
  leftOut?: string[];
}

/** The state of every step, in the graph's order. For a commit, it depends on its records and files alone. */
export async function judge(given: Evidence, steps: readonly Recorded[] = given.graph.steps): Promise<Verdict[]> {
  const evidence = { ...given, tree: memoizedTree(given.tree) };
  const { graph } = evidence;
  await fetchFor(evidence, steps);
  const failing = new Set<Recorded>();
  const verdicts: Verdict[] = [];
  for (const step of steps) {
    const reasons = isPlainlyFresh(evidence, step) ? [] : await ownReasons(evidence, step);
    // Its outputs may be half written, which is nobody's edit.
    if (reasons.length > 0 && evidence.isBeingMade?.(step))
      reasons.splice(0, reasons.length, { path: nameOf(step), change: 'running' });
    for (const other of graph.upstream(step))
      if (failing.has(other)) reasons.push({ path: readFrom(step, other), change: 'upstream', step: other.id });
    const state = stateOf(reasons);
    if (needsWork(state)) failing.add(step);
    const leftOut = graph.leftOut(step);
    verdicts.push({ step, state, reasons, ...(leftOut.length > 0 && { leftOut }) });
  }
  return verdicts;
}

/** Has a commit hash all that these steps name, at once. */
export async function fetchFor({ tree, kinds }: Evidence, steps: readonly Recorded[]): Promise<void> {
  const facts = (step: Recorded): Fact[] => runsOf(step).flatMap((run) => [...run.facts, ...run.outputs]);
  await tree.fetch?.(steps.flatMap(facts).flatMap((fact) => kinds.get(fact.type)?.hashes?.(tree, fact) ?? []));
}

function readFrom(step: Recorded, maker: Recorded): string {
  const isRead = (output: Source): boolean => step.inputs.some((input) => isWithin(output.path, input.path));
  return maker.outputs.find(isRead)?.path ?? nameOf(maker);
}

function isPlainlyFresh(evidence: Evidence, step: Recorded): boolean {
  const { tree, kinds } = evidence;
  const { standing } = step;
  return (
    standing.is === 'ran' &&
    methodReasons(evidence, step).length === 0 &&
    standing.run.facts.every((fact) => kinds.get(fact.type)?.holds?.(tree, fact)) &&
    standing.run.outputs.every((pin) => isUntouched(tree, pin)) &&
    withOtherMode(tree, step).length === 0 &&
    !evidence.machineReasons?.(step).length
  );
}

/** Why a step needs work, leaving aside the state of the steps before it. */
export async function ownReasons(evidence: Evidence, step: Recorded): Promise<Reason[]> {
  const { standing, rule } = step;
  const name = nameOf(step);
  if (standing.is === 'legacy') return evidence.legacy?.(step) ?? [{ path: name, change: 'unhashed' }];
  if (rule && standing.is === 'unmatched') return [{ path: rule.match, change: 'removed' }];
  if (rule && standing.is === 'unrun')
    return [
      { path: rule.match, change: 'added' },
      { path: name, change: 'missing' },
    ];
  if (standing.is === 'unrun') return [{ path: name, change: 'unrun' }];
  const reasons = [...methodReasons(evidence, step), ...(await factReasons(evidence, step))];
  const run = knowsOutputs(step) ? runOf(step) : undefined;
  for (const pin of run?.outputs ?? [])
    if (!isUntouched(evidence.tree, pin))
      for (const reason of await outputReasons(evidence, step, pin)) reasons.push(reason);
  for (const path of run ? withOtherMode(evidence.tree, step) : [])
    if (!reasons.some((each) => each.path === path)) reasons.push({ path, change: changeTo(step, file(path)) });
  const { tree, kinds } = evidence;
  const isVouched = (path: string): boolean =>
    factsOf(step).some((fact) => kinds.get(fact.type)?.vouches?.(tree, fact, path));
  return reasons
    .filter(({ change, path }) => change !== 'absent' || !isVouched(path))
    .concat(evidence.machineReasons?.(step) ?? []);
}

async function factReasons(evidence: Evidence, step: Recorded): Promise<Reason[]> {
  const { tree, kinds, graph } = evidence;
  const skipped = new Set([...(runOf(step)?.unsettled ?? []), ...graph.leftOut(step)]);
  const reasons: Reason[] = [];
  const said = new Set<string | undefined>();
  for (const fact of factsOf(step)) {
    const kind = kinds.get(fact.type);
    if (kind?.holds?.(tree, fact)) continue;
    if (isPin(fact) && (skipped.has(label(fact)) || (step.kind !== 'link' && isInPlace(step.outputs, fact)))) continue;
    const found: Reason[] = (await kind?.check(evidence, fact, step)) ?? [
      { path: step.runFiles[0] ?? step.file, change: 'newer' },
    ];
    for (const reason of found) if (!said.has(reason.path)) reasons.push(reason);
    for (const { path, to } of found) said.add(path).add(to);
  }
  return reasons;
}

function methodReasons({ recipeOf, tree }: Evidence, step: Recorded): Reason[] {
  const { standing, rule } = step;
  const { is } = standing;
  const run = runOf(step);
  const reasons: Reason[] = (run?.unsettled ?? []).map((path) => ({ path, change: 'modified' }));
  if (rule?.row && !canReach(tree, rule.each)) reasons.push({ path: rule.each, change: 'unreachable' });
  else if (rule?.row && tree.kind(rule.each) !== 'file') reasons.push(gone(tree, rule.each));
  const edited = is === 'changed' ? editedCells(run?.row, rule?.row) : [];
  if (rule && edited.length > 0) {
    const diff = edited.map((name) => `-${name}: ${run?.row?.[name]}\n+${name}: ${rule.row?.[name]}`).join('\n');
    reasons.push({ path: rule.match, change: 'modified', diff });
  } else if (is === 'merged') reasons.push({ path: nameOf(step), change: is });
  else if (is !== 'ran')
    reasons.push({ path: step.rule?.file ?? step.file, change: is === 'conflict' ? is : 'recipe' });
  else if (recipeOf(step) !== run?.recipe) reasons.push({ path: CONFIG, change: 'recipe' });
  return reasons;
}

/** The files among these outputs whose executable bit is set. Where nothing can tell, they are as `before`. */
export function executableIn(tree: Tree, outputs: readonly Source[], before: readonly string[] = []): string[] {
  const was = new Set(before);
  const files = presentFiles(tree, outputs, (path) => tree.kind(path) === 'file');
  return files.filter((path) => tree.executable(path, was.has(path)));
}

function presentFiles(tree: Tree, outputs: readonly Source[], isFile: (path: string) => unknown): string[] {
  return outputs
    .flatMap((each) => (each.part === undefined ? pathsIn(each) : []))
    .filter((path) => {
      try {
        return isFile(path);
      } catch (error) {
        if (canReach(tree, path)) throw error;
        return false;
      }
    });
}

/** The outputs that have lost their executable bit, or gained it. */
function withOtherMode(tree: Tree, step: Recorded): string[] {
  const executable = runOf(step)?.executable;
  if (!executable || isHandWritten(step)) return [];
  const was = new Set(executable);
  // A verdict has the digests already.
  return presentFiles(tree, step.outputs, tree.digest).filter(
    (path) => tree.executable(path, was.has(path)) !== was.has(path),
  );
}

/** What a step reads and then rewrites is a source, which people are meant to edit. */
function changeTo({ inputs }: Recorded, output: Source): 'modified' | 'edited' {
  return inputs.some((input) => !isFold(input) && isInPlace([output], input)) ? 'modified' : 'edited';
}

async function outputReasons(evidence: Evidence, step: Recorded, pin: Pin): Promise<Reason[]> {
  const { tree, graph } = evidence;
  if (!canReach(tree, pin.path)) return [{ path: label(pin), change: 'unreachable' }];
  const lost = (path: string, asked = path): Reason => ({ path, change: tree.ignored(asked) ? 'absent' : 'missing' });
  const found = await differences(evidence, pin, isFold(pin) ? runOf(step)?.outputs : []);
  const isSet = pin.kind !== 'file';
  // git does not keep an empty folder, so its absence says nothing.
  if (isSet && found.length === 0 && !tree.kind(pin.path)) return [{ path: pin.path, change: 'absent' }];
  if (isSet && !pin.files && found[0]?.change === 'removed')
    return [{ path: pin.path, change: pin.fold?.ignored || tree.ignored(anyChildOf(pin.path)) ? 'absent' : 'missing' }];
  if (isSet && found.length > 0 && !tree.kind(pin.path)) return [lost(pin.path, found[0]?.path)];
  return found.flatMap(({ path, change }): Reason[] => {
    if (change === 'removed') return [lost(isSet ? path : label(pin), path)];
    // A fold stands only while its folder holds no one else's file. A run leaves that file alone, and folds less.
    if (change === 'added' && isFold(pin)) return graph.maker(path) ? [] : [{ path, change }];
    if (isHandWritten(step)) return [];
    return [{ path: isSet ? path : label(pin), change: changeTo(step, isFold(pin) ? file(path) : pin) }];
  });
}
