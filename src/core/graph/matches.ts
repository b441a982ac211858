import { posix } from 'node:path';
import { append, isSafePath, isStatePath, isWithinAny, parentOf } from '../../system/index.ts';
import { withRuns } from '../records/records.ts';
import { pathFor, type Rule, type RuleDialect, stepsOfRule } from '../records/rule.ts';
import { isPin, pathsIn, type Run } from '../records/run.ts';
import { editedCells, fill, type Match, type Row, slotsFor, slotWords } from '../records/slots.ts';
import {
  expectedOutputs,
  type Filing,
  isDropped,
  isInPlace,
  type Recorded,
  recorded,
  runsOf,
  type Step,
} from '../records/step.ts';
import { checked } from '../records/step-file.ts';
import { file, type Source } from '../tree/source.ts';
import { canReach, filesOf, patternOf, type Tree } from '../tree/tree.ts';

type RuleStep = Step & Required<Filing>;

/** How an output's path is made of its match, as far as one example shows. */
export function templateOf(
  rule: Pick<Rule, 'each' | 'cwd' | 'argv'>,
  match: Match,
  output: string,
): string | undefined {
  const slots = slotsFor(rule, match);
  const seen = posix.relative(`/${rule.cwd ?? '.'}`, `/${output}`);
  const slot = slots.isRow ? '{}' : '{stem}';
  const name = slot + posix.basename(seen).slice(fill(slot, slots).length);
  return [...slotWords(rule.argv ?? [], slots.isRow), `{dir}/${name}`, `${posix.dirname(seen)}/${name}`].find(
    (template) => pathFor(rule, template, match) === output,
  );
}

/** Gives what a step that is yet to run is expected to write, going by the rule or by one of its steps that ran. */
function expectations(rule: Rule, own: readonly Recorded[]): (step: RuleStep) => Source[] {
  const { outputs = [], rule: match } = own.find(({ standing }) => standing.is === 'ran') ?? {};
  const templates =
    rule.makes.length > 0 ? rule.makes : outputs.flatMap(({ path }) => (match && templateOf(rule, match, path)) ?? []);
  return (step) =>
    templates
      .map((template) => pathFor(rule, template, step.rule))
      .filter((path) => isSafePath(path) && !isStatePath(path) && !isInPlace(step.declared.outputs, { path }))
      .filter((path) => path !== step.rule.match)
      .map(file);
}

const unmatched = (step: Recorded): Recorded[] =>
  step.runFiles.length > 0 ? [recorded(step, { is: 'unmatched', runs: runsOf(step) })] : [];

const pathsMade = ({ kind, outputs }: Recorded): string[] => (kind === 'link' ? [] : outputs.flatMap(pathsIn));

/** Every path that a rule's steps write, or that is made from one. It must not match those, or it would feed on itself. */
function madeAfter(rule: Rule, steps: readonly Recorded[]): Set<string> {
  const readers = new Map<string, Recorded[]>();
  for (const step of steps) for (const path of step.inputs.flatMap(pathsIn)) append(readers, path, step);
  const after = new Set(steps.filter((step) => step.rule?.file === rule.file));
  const made = new Set<string>();
  for (const step of after) {
    for (const path of pathsMade(step)) {
      // What is changed in place was a source first.
      if (path !== step.rule?.match) made.add(path);
      for (const reader of readers.get(path) ?? []) after.add(reader);
    }
  }
  return made;
}

/** One rule's turn: its steps whose file has gone are marked, and each new file gets a step. `here` is what it matches on disk. */
function matchFiles(
  tree: Tree,
  rule: Rule,
  here: Set<string> | undefined,
  given: Recorded[],
  { fillRule }: RuleDialect,
): Recorded[] {
  const { matches } = patternOf({ path: rule.each, kind: 'glob' });
  const isOwn = (step: Recorded): boolean => step.rule?.file === rule.file;
  const [coming, going] = [new Set<string>(), new Set<string>()];
  for (const step of given)
    for (const path of pathsMade(step).filter(matches)) (isDropped(step.standing, path) ? going : coming).add(path);
  // A clone lacks ignored files, and that is not their going away.
  const isAway = (path: string): boolean =>
    tree.ignored(path) && (here?.size === 0 || (!tree.kind(path) && !tree.kind(parentOf(path))));
  const isThere = (path: string): boolean =>
    matches(path) && (coming.has(path) || (!going.has(path) && (!here || here.has(path) || isAway(path))));
  const steps = given.flatMap((step) =>
    !isOwn(step) || step.standing.is === 'unmatched' || isThere(step.rule?.match ?? '') ? step : unmatched(step),
  );
  const own = steps.filter(isOwn);
  const known = new Set(own.map((step) => step.rule?.match));
  const fresh = [...new Set([...(here ?? []), ...coming])].filter((path) => !known.has(path) && isThere(path));
  if (fresh.length === 0) return steps;
  const [later, stepFor, expect] = [madeAfter(rule, steps), stepsOfRule(rule, fillRule), expectations(rule, own)];
  const added = fresh
    .filter((path) => !isWithinAny(later, path))
    .sort()
    .map((match) => stepFor({ match }))
    .map((step) => checked(recorded(step, { is: 'unrun', expected: expect(step) })));
  const written = new Set(added.flatMap(pathsMade));
  return steps.concat(added.filter((step) => !written.has(step.rule?.match ?? '')));
}

/** An edited row may no longer want a file that has gone, as when it gives that file's new name. */
const withoutLost = (tree: Tree, run: Run): Run => ({
  ...run,
  facts: run.facts.filter(
    (fact) => !isPin(fact) || fact.kind !== 'file' || !canReach(tree, fact.path) || tree.kind(fact.path),
  ),
});

/** The same for a table, with one step for each of these rows. */
function matchRows(tree: Tree, rule: Rule, rows: Row[], given: Recorded[], { fillRule }: RuleDialect): Recorded[] {
  const own = given.filter((step) => step.rule?.file === rule.file);
  const left = new Map(own.map((step) => [step.rule?.match, step]));
  const [stepFor, expect] = [stepsOfRule(rule, fillRule), expectations(rule, own)];
  const steps = rows.map((row) => {
    const match = `${rule.each}#${row['']}`;
    const old = left.get(match);
    left.delete(match);
    if (old?.standing.is === 'ran' && editedCells(old.rule?.row, row).length === 0) return old;
    const step = { ...stepFor({ match, row }), runFiles: old?.runFiles ?? [] };
    const all = old ? runsOf(old) : [];
    const runs = old?.standing.is === 'merged' ? all.filter((run) => editedCells(run.row, row).length === 0) : [];
    if (runs.length > 0) return recorded(step, { is: 'merged', runs });
    const [run] = all.map((each) => withoutLost(tree, each));
    const expected = expect(step);
    if (!run || !old?.rule) return checked(recorded(step, { is: 'unrun', expected }));
    const named = [...step.declared.outputs, ...expected];
    const dropped = [...old.declared.outputs, ...expect({ ...old, rule: old.rule })].filter(
      (each) => !isInPlace(named, each),
    );
    return checked(recorded(step, { is: 'changed', run, expected, dropped }));
  });
  return [...given.filter((step) => step.rule?.file !== rule.file), ...steps, ...[...left.values()].flatMap(unmatched)];
}

/** An output that a new match is to write, as after a renaming, is no longer that of the match which made it. */
function handedOver(steps: Recorded[]): Recorded[] {
  const heirs = new Map<string, Recorded>();
  for (const step of steps)
    if (step.rule && 'expected' in step.standing)
      for (const { path } of [...step.declared.outputs, ...expectedOutputs(step.standing)]) heirs.set(path, step);
  return steps.map((step) => {
    const isKept = ({ path }: Source): boolean => [undefined, step].includes(heirs.get(path));
    if (!step.rule || !['unmatched', 'changed'].includes(step.standing.is) || step.outputs.every(isKept)) return step;
    const { inputs, outputs } = step.declared;
    const declared = { inputs, outputs: step.standing.is === 'unmatched' ? outputs.filter(isKept) : outputs };
    const runs = runsOf(step).map((run) => ({ ...run, outputs: run.outputs.filter(isKept) }));
    return withRuns({ ...step, declared }, runs);
  });
}

/** The recorded steps, with one more for each new match of a rule, and a mark on each whose match has gone. */
export async function withMatches(
  tree: Tree,
  given: Recorded[],
  all: readonly Rule[],
  dialect: RuleDialect,
): Promise<Recorded[]> {
  let steps = given;
  for (const rule of all.filter(({ columns }) => columns)) {
    // Without its table, a rule keeps the steps that it has, and each of them says what is lacking.
    const table = canReach(tree, rule.each) && tree.kind(rule.each) === 'file' && (await tree.read(rule.each));
    if (table) steps = matchRows(tree, rule, await dialect.rowsOf(rule, table), steps, dialect);
  }
  const rules = all.filter(({ columns }) => !columns);
  const listed = rules.map(({ each: path }) =>
    canReach(tree, patternOf({ path, kind: 'glob' }).base) ? new Set(filesOf(tree, { path, kind: 'glob' })) : undefined,
  );
  // One rule may match what another is yet to make, or is about to take away.
  for (let turn = 0; turn <= rules.length; turn++) {
    const before = steps;
    for (const [index, rule] of rules.entries()) steps = matchFiles(tree, rule, listed[index], steps, dialect);
    if (steps.length === before.length && steps.every((step, index) => step === before[index])) break;
  }
  return handedOver(steps);
}
