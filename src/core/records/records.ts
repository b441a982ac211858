import { explain, type StenoError } from '../../system/index.ts';
import { file, type Source } from '../tree/source.ts';
import type { Tree, View } from '../tree/tree.ts';
import { type MemberLists, recall } from './fold.ts';
import { filesNamed, membersOf } from './pin.ts';
import { mayBeRule, parseMatch, parseRule, type Rule, type RuleDialect, ruleBehind, stepsOfRule } from './rule.ts';
import { type Fact, isFold, isPin, type Members, type Run, unfolded } from './run.ts';
import { RUN_ENDING } from './run-file.ts';
import { type Filing, methodOf, type Recorded, recorded, runsOf, STEPS, type Step } from './step.ts';
import { parseRecord } from './step-file.ts';
import type { FactFormats } from './stored.ts';

export interface Records {
  /** Those of rules among them, where they have run. */
  steps: Recorded[];
  rules: Rule[];
  /** One for each record that could not be read. */
  faults: StenoError[];
}

/** What reading records needs from outside the engine. */
export interface Dialect extends RuleDialect {
  kinds: FactFormats;
}

/** The file of each step or rule, with the files of its runs. A rule comes before its steps. */
export function recordsIn(tree: Tree): Map<string, string[]> {
  const names = tree
    .names(STEPS)
    .filter((name) => name[0] !== '.')
    .sort();
  const runs = new Map<string, string[]>();
  for (const name of names) if (name.endsWith('.json')) runs.set(`${STEPS}/${name}`, []);
  for (const name of names) {
    if (!name.endsWith('.run')) continue;
    const file = `${STEPS}/${name.replace(RUN_ENDING, '.json')}`;
    if (!runs.get(file)?.push(`${STEPS}/${name}`) && runs.has(ruleBehind(file) ?? ''))
      runs.set(file, [`${STEPS}/${name}`]);
  }
  return runs;
}

/** Where records are read from. `cached` may answer for a record whose files have not changed, in place of `parse`. */
export interface Shelf {
  text(path: string): string | undefined;
  cached<Value>(key: string, files: readonly string[], parse: () => Value | undefined): Value | undefined;
}

export type Cached = Step & Pick<Recorded, 'rule' | 'standing'>;

/** The rest of a step follows from these, and would only make the cache slower to load. */
export function toCache(step: Recorded): Cached {
  const { declared, name, rule, standing } = step;
  return Object.assign(methodOf(step), { declared, name, rule, standing });
}

/** Reads the records with these files. Those of rules must come before their steps. */
export function read(
  { kinds, fillRule }: Dialect,
  { text, cached }: Shelf,
  files: Iterable<[string, string[]]>,
): Records {
  const found: Records = { steps: [], rules: [], faults: [] };
  const rules = new Map<string | undefined, ReturnType<typeof stepsOfRule>>();
  for (const [file, runs] of files) {
    try {
      const rule = mayBeRule(file)
        ? cached(`rule ${file}`, [file], () => parseRule(text(file) ?? '', file))
        : undefined;
      if (rule) {
        found.rules.push(rule);
        rules.set(file, stepsOfRule(rule, fillRule));
        continue;
      }
      const behind = ruleBehind(file);
      const stepFor = rules.get(behind);
      const step = cached(file, [stepFor && behind ? behind : file, ...runs], () => {
        const texts = runs
          .map((path) => [path, text(path)])
          .filter((pair): pair is [string, string] => pair[1] !== undefined);
        const own = stepFor ? undefined : text(file);
        const parsed = stepFor
          ? texts[0] && parseMatch(kinds, stepFor, file, texts)
          : own === undefined
            ? undefined
            : parseRecord(kinds, own, file, texts);
        return parsed && toCache(parsed);
      });
      if (step) found.steps.push(recorded(Object.assign({ file, runFiles: runs }, step), step.standing));
    } catch (error) {
      found.faults.push(explain(error));
    }
  }
  return found;
}

/** The records of any tree, such as a commit. */
export async function readRecords(dialect: Dialect, tree: Tree): Promise<Records> {
  const files = recordsIn(tree);
  const load = async (path: string): Promise<[string, string | undefined]> => [
    path,
    (await tree.read(path))?.toString(),
  ];
  const texts = new Map(await Promise.all([...files].flat(2).map(load)));
  return read(dialect, { text: (path) => texts.get(path), cached: (_key, _files, parse) => parse() }, files);
}

const lacksFiles = (fact: Fact): boolean => isPin(fact) && fact.kind !== 'file' && !fact.files;

const isShortRun = (run: Run): boolean => run.facts.some(lacksFiles) || run.outputs.some(lacksFiles);
const isShort = (step: Recorded): boolean => runsOf(step).some(isShortRun);

/** The same steps, with the files of each long folder, glob and fold filled in wherever they can be found out. */
export async function withMembers(view: View & { lists: MemberLists }, steps: Recorded[]): Promise<Recorded[]> {
  if (!steps.some(isShort)) return steps;
  const made = steps.flatMap((step) => (step.kind === 'link' ? [] : step.outputs));

  async function complete(step: Recorded, run: Run): Promise<Run> {
    const filled = async <Each extends Fact>(pin: Each, without: readonly Source[]): Promise<Each> => {
      if (!isPin(pin) || !lacksFiles(pin)) return pin;
      const take = (tree: Tree): Promise<Members> => membersOf({ ...view, tree }, pin, without);
      return { ...pin, files: await recall(view, pin.digest, step.runFiles[0], take) };
    };
    // Another step may since have written beside the files of a fold.
    const outputs = await Promise.all(run.outputs.map((pin) => filled(pin, isFold(pin) ? made : [])));
    const own = outputs.flatMap((pin) =>
      isFold(pin) && !pin.files ? filesNamed(view.tree, pin).map(file) : unfolded([pin]),
    );
    return { ...run, outputs, facts: await Promise.all(run.facts.map((fact) => filled(fact, own))) };
  }

  const completed = async (step: Recorded): Promise<Recorded> =>
    withRuns(step, await Promise.all(runsOf(step).map((run) => complete(step, run))));
  return Promise.all(steps.map((step) => (isShort(step) ? completed(step) : step)));
}

/** A step that stands as it did, with these in place of its runs. */
export function withRuns(step: Step & Filing & Pick<Recorded, 'standing'>, runs: Run[]): Recorded {
  const { standing } = step;
  return recorded(
    step,
    'run' in standing && runs[0]
      ? { ...standing, run: runs[0] }
      : 'runs' in standing
        ? { ...standing, runs }
        : standing,
  );
}
