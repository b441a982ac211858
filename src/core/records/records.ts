import { readFileSync, type Stats } from 'node:fs';
import {
  explain,
  ifPresent,
  lstat,
  readState,
  type StenoError,
  sha256,
  stampOf,
  statCache,
  VERSION,
  writeAtomic,
} from '../../system/index.ts';
import { file, type Source } from '../tree/source.ts';
import type { Tree, View } from '../tree/tree.ts';
import type { WorkingTree } from '../tree/working-tree.ts';
import { type MemberLists, recall } from './fold.ts';
import { filesNamed, membersOf } from './pin.ts';
import { mayBeRule, parseMatch, parseRule, type Rule, type RuleDialect, ruleBehind, stepsOfRule } from './rule.ts';
import { type Fact, isFold, isPin, type Members, type Run, unfolded } from './run.ts';
import { RUN_ENDING } from './run-file.ts';
import { type Filing, methodOf, type Recorded, recorded, recordPath, runsOf, STEPS, type Step } from './step.ts';
import { parseRecord, printRecord } from './step-file.ts';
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
interface Shelf {
  text(path: string): string | undefined;
  cached<Value>(key: string, files: readonly string[], parse: () => Value | undefined): Value | undefined;
}

/** Reads the records with these files. Those of rules must come before their steps. */
function read({ kinds, fillRule }: Dialect, { text, cached }: Shelf, files: Iterable<[string, string[]]>): Records {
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
        // The rest follows from these, and would only make the cache slower to load.
        return (
          parsed && {
            ...methodOf(parsed),
            declared: parsed.declared,
            name: parsed.name,
            rule: parsed.rule,
            standing: parsed.standing,
          }
        );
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

function recordText(root: string, path: string, stats: Stats | undefined): string | undefined {
  const isOrdinary = stats?.isFile() && stats.size < 1 << 20;
  return isOrdinary
    ? ifPresent(() => readFileSync(`${root}/${path}`, 'utf8'))
    : stats && readState(root, path)?.toString();
}

/** The records of the working folder, each parsed only when one of its files has changed. */
export interface WorkingRecords {
  all(): Records;
  /** A step as it is now, which another process may have remade or dropped. */
  again(step: Recorded): Recorded | undefined;
  save(): void;
}

export function workingRecords(dialect: Dialect, root: string, tree: WorkingTree): WorkingRecords {
  const cache = statCache<[others: string, value: unknown]>(
    root,
    'records',
    `3 ${VERSION} ${[...dialect.kinds.keys()]}`,
  );

  /** The files of the record that is being read, which were asked about a moment ago. */
  const asked = new Map<string, Stats | undefined>();
  const shelf: Shelf = {
    text(path) {
      const stats = asked.get(path) ?? tree.stat(path);
      asked.delete(path);
      return recordText(root, path, stats);
    },
    cached<Value>(key: string, files: readonly string[], parse: () => Value | undefined): Value | undefined {
      // The file that changed last is the one whose times may not have settled, and the others' stamps go with the value.
      let newest: Stats | undefined;
      let others = '';
      asked.clear();
      for (const path of files) {
        const stats = tree.stat(path);
        asked.set(path, stats);
        const isNewest = stats && (!newest || stats.ctimeMs >= newest.ctimeMs);
        if (newest || !isNewest) others += stampOf(isNewest ? newest : stats);
        if (isNewest) newest = stats;
      }
      const known = newest && cache.get(key, newest);
      if (known?.[0] === others) return known[1] as Value;
      const readAt = Date.now();
      const value = parse();
      if (newest && value) cache.set(key, newest, readAt, [others, value]);
      return value;
    },
  };

  return {
    all: () => read(dialect, shelf, recordsIn(tree)),
    again(step) {
      const { file, runFiles, rule } = step;
      // What a rule makes of its step is not in the runs.
      if (rule && runFiles.every(tree.stat)) return tree.stat(rule.file) && step;
      // Whoever remakes a step deletes its runs, so the folder need be listed only then.
      const isAsListed =
        runFiles.length > 0 ? runFiles.every(tree.stat) : /"version": *1\b/.test(shelf.text(file) ?? '');
      const files = new Map(rule ? [[rule.file, [] as string[]]] : []);
      const { steps, faults } = read(
        dialect,
        shelf,
        files.set(file, isAsListed ? runFiles : (recordsIn(tree).get(file) ?? [])),
      );
      if (faults[0]) throw faults[0];
      return steps[0];
    },
    save: cache.save,
  };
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

/** No rule of the project's may hide a record from git, and a review folds the runs. */
const BESIDE = { '.gitignore': '!*.json\n!*.run\n!.git*\n', '.gitattributes': '*.run linguist-generated\n' };

export interface RecordWriter {
  write(path: string, text: string): void;
  remove(path: string): void;
}

/** Writes a step and its runs in place of `before`, and returns it as it would be read. */
export function writeStep(root: string, files: RecordWriter, step: Recorded, before: Recorded | undefined): Recorded {
  for (const [name, text] of before?.runFiles.length ? [] : Object.entries(BESIDE))
    if (!lstat(`${root}/${STEPS}/${name}`)) writeAtomic(root, `${STEPS}/${name}`, text);
  const texts = printRecord(step);
  const runFiles = texts.map(([path]) => path).filter((path) => path !== step.file);
  for (const [path, text] of texts)
    if (recordText(root, path, lstat(`${root}/${path}`))?.replaceAll('\r\n', '\n') !== text) files.write(path, text);
  for (const path of before?.runFiles ?? []) if (!runFiles.includes(path)) files.remove(path);
  return { ...step, runFiles };
}

/** Where a new step goes. A traced step may still lie under the name of a file that it no longer writes. */
export function freeRecordPath(root: string, name: string, command: string): string {
  return lstat(`${root}/${recordPath(name)}`) ? recordPath(`${name}~${sha256(command).slice(0, 8)}`) : recordPath(name);
}
