import { explain, StenoError } from '../../../core/errors.ts';
import { readState } from '../../../core/files/disk.ts';
import { decodeText } from '../../../core/files/encoding.ts';
import { CONFIG } from '../../../core/files/litter.ts';
import { isWithin } from '../../../core/files/paths.ts';
import { label } from '../../../core/files/source.ts';
import type { Context } from '../../../core/running/context.ts';
import { jobOf } from '../../../core/running/step-job.ts';
import type { Transaction } from '../../../core/running/transaction/transaction.ts';
import { filesOfRecord, freeRecordPath, writeStep } from '../../../core/steps/records.ts';
import { printRule, type Rule } from '../../../core/steps/rules/rule.ts';
import { type Evidence, recipeHash } from '../../../core/steps/staleness.ts';
import { declared, fileOf, isPeoples, lockName, type Step } from '../../../core/steps/step.ts';
import { doubtAbout } from './doubt.ts';
import { type Move, names } from './paths.ts';
import { movedConfig } from './recipes.ts';
import { movedRule } from './rule.ts';
import { movedStep } from './step.ts';

export interface Carried {
  before: Step;
  now: Step;
  doubt?: string | undefined;
}

export const refuse = (why: string, fix: string): StenoError => new StenoError('Cannot move', why, fix);

/** The rules that the move changes, as they will be, by their present files. */
export async function movedRules({ project }: Context, move: Move): Promise<Map<string, Rule>> {
  const pairs = (await project.records()).rules.map((rule) => [rule, movedRule(move, rule)] as const);
  return new Map(pairs.flatMap(([rule, now]) => (now === rule ? [] : [[rule.file, now]])));
}

/** Whether a step's record may have to change. With no trace, it may read what its record does not name. */
export function mayUse(step: Step, { from }: Move, rules: ReadonlyMap<string, Rule>): boolean {
  const { kind, seen = 'declared', match = '', outputs, found: { rule, runs = [], legacy } = {} } = step;
  if (legacy !== undefined || (rule && runs.length === 0)) return false;
  if (rule && rules.has(rule.file)) return true;
  // A rule that stays as it is still says what its steps read and write.
  if (rule && [match, ...outputs.map(({ path }) => path)].some((path) => isWithin(from, path))) return false;
  return names(step, from) || kind === 'recipe' || (kind === 'run' && seen === 'declared');
}

/** The words of a step's program, and any sign that its command now means other files. */
async function planAgain(
  context: Context,
  { to }: Move,
  step: Step,
): Promise<{ argv?: readonly string[]; doubt?: string }> {
  if (step.kind === 'run' || isPeoples(step)) return { argv: step.argv };
  try {
    const { plan } = await jobOf({ ...context, emit: () => {} }, step, []);
    const known = new Set([...declared(step.inputs), ...step.outputs].map(label));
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
function writeMoved(root: string, transaction: Transaction, runs: readonly Step[], before: Step): Step {
  const [step = before] = runs;
  const isRenamed = lockName(step) !== lockName(before);
  for (const path of filesOfRecord(before)) transaction.remove(path);
  const file = isRenamed && !step.found?.rule ? freeRecordPath(root, lockName(step), step.command) : fileOf(step);
  const isKept = (path: string): boolean => before.found?.fault !== 'unrun' || path === file;
  const files = {
    ...transaction,
    write: (path: string, text: string) => isKept(path) && transaction.write(path, text),
  };
  const written = runs.map((run) => writeStep(root, files, { ...run, found: { ...run.found, file } }, undefined));
  return written[0] ?? step;
}

/** Moves the files, and rewrites the recipes, rules and steps. */
export async function carry(
  context: Context,
  evidence: Evidence,
  move: Move & { isHere: boolean },
  transaction: Transaction,
): Promise<Carried[]> {
  const { root, project } = context;
  const { steps, rules: olds } = await project.records();
  const records = new Map(steps.map((step) => [fileOf(step), step]));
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
  const edited = movedConfig(move, text, evidence.config);
  if (edited !== text) transaction.write(CONFIG, edited);
  project.tree.forget();
  const config = await project.config();

  const carried: Carried[] = [];
  for (const before of evidence.graph.steps.filter((step) => mayUse(step, move, rules))) {
    const { fault } = before.found ?? {};
    if (fault === 'conflict') throw refuse(`${fileOf(before)} has conflict markers.`, 'Finish the merge first.');
    const record = records.get(fileOf(before)) ?? before;
    const ruleFile = before.found?.rule?.file;
    const rule = rules.get(ruleFile ?? '') ?? olds.find(({ file }) => file === ruleFile);
    const runs = (fault === 'merged' ? [record, ...(record.found?.others ?? [])] : [before]).map((run) => {
      const now = movedStep(move, run, rule);
      const isCurrent = run.recipe !== undefined && run.recipe === recipeHash(evidence.config, run);
      return isCurrent ? { ...now, recipe: recipeHash(config, now) } : now;
    });
    const [now = before] = runs;
    const { argv, doubt: ofPlan } = await planAgain(context, move, now);
    const isChanged =
      names(before, move.from) ||
      rules.has(ruleFile ?? '') ||
      now.command !== before.command ||
      now.recipe !== before.recipe;
    const doubt = (isChanged && ofPlan) || (await doubtAbout({ move, tree: project.tree, step: now, argv }));
    if (!doubt && !isChanged) continue;
    // A fault would hide that a merged step's outputs are nobody's edit.
    const doubted = (run: Step): Step =>
      fault === 'merged' ? { ...run, unsettled: [move.to] } : { ...run, found: { ...run.found, fault: 'recipe' } };
    carried.push({ before, now: writeMoved(root, transaction, doubt ? runs.map(doubted) : runs, before), doubt });
  }
  return carried;
}
