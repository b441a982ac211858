import {
  CONFIG,
  type Evidence,
  filesOfRecord,
  freeRecordPath,
  isHandWritten,
  isPin,
  isTraced,
  label,
  lockName,
  type Move,
  printRule,
  type Recorded,
  type Rule,
  type Run,
  recorded,
  runOf,
  runsOf,
  type Transaction,
  UNWATCHED,
  withRuns,
  writeStep,
} from '../../../core/index.ts';
import { type Context, jobOf, recipeHashes } from '../../../shorthand/index.ts';
import { decodeText, explain, isWithin, readState, StenoError } from '../../../system/index.ts';
import { doubtAbout } from './doubt.ts';
import { names } from './paths.ts';
import { movedConfig } from './recipes.ts';
import { movedRule } from './rule.ts';
import { movedStep } from './step.ts';

export interface Rewritten {
  before: Recorded;
  now: Recorded;
  doubt?: string;
}

export const refuse = (why: string, fix: string): StenoError => new StenoError('Cannot move', why, fix);

const mapRuns = (step: Recorded, change: (run: Run) => Run): Recorded => withRuns(step, runsOf(step).map(change));

/** The rules that the move changes, as they will be, by their present files. */
export async function movedRules({ project }: Context, move: Move): Promise<Map<string, Rule>> {
  const pairs = (await project.records()).rules.map((rule) => [rule, movedRule(move, rule)] as const);
  return new Map(pairs.flatMap(([rule, now]) => (now === rule ? [] : [[rule.file, now]])));
}

/** Whether a step's record may have to change. With no trace, it may read what its record does not name. */
export function mayUse(step: Recorded, { from }: Move, rules: ReadonlyMap<string, Rule>): boolean {
  const { kind, outputs, rule, runFiles, standing } = step;
  if (standing.is === 'legacy' || (rule && runFiles.length === 0)) return false;
  if (rule && rules.has(rule.file)) return true;
  // A rule that stays as it is still says what its steps read and write.
  const filled = rule ? [rule.match, ...Object.values(rule.row ?? {}), ...outputs.map(({ path }) => path)] : [];
  if (filled.some((path) => isWithin(from, path))) return false;
  return names(step, from) || kind === 'recipe' || (kind === 'run' && (runOf(step)?.seen ?? UNWATCHED) === UNWATCHED);
}

/** The words of a step's program, and any sign that its command now means other files. */
async function planAgain(
  context: Context,
  { to }: Move,
  step: Recorded,
): Promise<{ argv?: readonly string[]; doubt?: string }> {
  if (step.kind === 'run' || isHandWritten(step)) return { argv: step.argv };
  try {
    const { plan } = await jobOf({ ...context, emit: () => {} }, step, []);
    const known = new Set([...step.inputs.filter((each) => !isTraced(each)), ...step.outputs].map(label));
    const planned = new Set([...plan.inputs, ...plan.outputs].map(label));
    const other = [...known, ...planned].find((name) => !known.has(name) || !planned.has(name));
    return { argv: plan.program?.argv, ...(other !== undefined && { doubt: `whether it uses ${other} has changed` }) };
  } catch (thrown) {
    const error = explain(thrown);
    // Several outputs take their names from one, so they move together or not at all.
    const isParted = step.outputs.length > 1 && step.outputs.some(({ path }) => isWithin(to, path));
    if (error.type !== 'Cannot refresh' || !isParted) return { doubt: error.headline };
    throw refuse(error.message, 'Move their whole folder, or run the command again with another .out:');
  }
}

/** Writes a moved step in place of the old one. A merge's several runs stay several, and no run stays none. */
function writeMoved({ root, project }: Context, transaction: Transaction, step: Recorded, before: Recorded): Recorded {
  for (const path of filesOfRecord(before)) transaction.remove(path);
  const isRenamed = lockName(step) !== lockName(before) && !step.rule;
  for (const pin of runsOf(step).flatMap(({ facts, outputs }) => [...facts.filter(isPin), ...outputs]))
    if (pin.kind !== 'file' && pin.count && pin.files) project.store.keepList(pin.digest, pin.files);
  const file = isRenamed ? freeRecordPath(root, lockName(step), step.command) : step.file;
  const written = writeStep(root, transaction, { ...step, file }, undefined);
  project.machine.keep(written, project.machine.of(before));
  return written;
}

/** Moves the files, and rewrites the recipes, rules and steps. */
export async function moveRecords(
  context: Context,
  evidence: Evidence,
  move: Move & { isHere: boolean },
  transaction: Transaction,
): Promise<Rewritten[]> {
  const { root, project } = context;
  const [{ rules: olds }, config] = [await project.records(), await project.config()];
  const rules = await movedRules(context, move);
  if (move.isHere) transaction.move(move.from, move.to);
  for (const [file, rule] of rules) {
    transaction.remove(file);
    if (project.tree.kind(rule.file))
      throw refuse(`another rule has the outputs of ${rule.raw}.`, 'Choose another name.');
    transaction.write(rule.file, printRule(rule));
  }
  const bytes = readState(root, CONFIG);
  const text = bytes ? decodeText(bytes, CONFIG) : '';
  const edited = movedConfig(move, text, config);
  if (edited !== text) transaction.write(CONFIG, edited);
  const recipeNow = recipeHashes(await project.config());

  const rewritten: Rewritten[] = [];
  for (const before of evidence.graph.steps.filter((step) => mayUse(step, move, rules))) {
    if (before.standing.is === 'conflict')
      throw refuse(`${before.file} has conflict markers.`, 'Finish the merge first.');
    const ruleFile = before.rule?.file;
    const rule = rules.get(ruleFile ?? '') ?? olds.find(({ file }) => file === ruleFile);
    const step = movedStep(project.kinds, move, before, rule);
    const isCurrent = ({ recipe }: Run): boolean => recipe !== undefined && recipe === evidence.recipeOf(before);
    const now = mapRuns(step, (run) => (isCurrent(run) ? { ...run, recipe: recipeNow(step) } : run));
    const { argv, doubt: ofPlan } = await planAgain(context, move, now);
    const isChanged =
      names(before, move.from) ||
      rules.has(ruleFile ?? '') ||
      now.command !== before.command ||
      runOf(now)?.recipe !== runOf(before)?.recipe;
    // A rule's table is read by steno, and is nothing to the program unless a run pins it.
    const inputs = now.inputs.filter((input) => isPin(input) || input.path !== rule?.each);
    const doubt =
      (isChanged && ofPlan) || (await doubtAbout({ move, tree: project.tree, step: { ...now, inputs }, argv }));
    if (!doubt && !isChanged) continue;
    // A merged step stays so, since its outputs are nobody's edit.
    const doubted =
      now.standing.is === 'ran'
        ? recorded(now, { ...now.standing, is: 'changed' })
        : mapRuns(now, (run) => ({ ...run, unsettled: [move.to] }));
    rewritten.push({
      before,
      now: writeMoved(context, transaction, doubt && now.standing.is !== 'changed' ? doubted : now, before),
      doubt,
    });
  }
  return rewritten;
}
