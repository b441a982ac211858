import { readFileSync, type Stats } from 'node:fs';
import { explain, type StenoError } from '../errors.ts';
import { sha256 } from '../files/digest.ts';
import { discard, ifPresent, lstat, readState, writeAtomic } from '../files/disk.ts';
import { locate } from '../files/paths.ts';
import { statCache } from '../files/stat-cache.ts';
import type { Tree } from '../files/tree.ts';
import type { WorkingTree } from '../files/working-tree.ts';
import { RUN_ENDING } from './format/run-file.ts';
import { parseRecord, printRecord } from './format/step-file.ts';
import { mayBeRule, parseMatch, parseRule, type Rule, ruleBehind } from './rules/rule.ts';
import { fileOf, recordPath, STEPS, type Step } from './step.ts';

export interface Records {
  /** Those of rules among them, where they have run. */
  steps: Step[];
  rules: Rule[];
  /** One for each record that could not be read. */
  faults: StenoError[];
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

/** The records of any tree, such as a commit. */
export async function readRecords(tree: Tree): Promise<Records> {
  const found: Records = { steps: [], rules: [], faults: [] };
  const read = async (path: string): Promise<[string, string]> => [path, (await tree.read(path))?.toString() ?? ''];
  const load = async ([file, runs]: [string, string[]]): Promise<void> => {
    try {
      const [[, text], ...texts] = await Promise.all([read(file), ...runs.map(read)]);
      const rule = parseRule(text, file);
      const behind = text === '' ? found.rules.find((each) => each.file === ruleBehind(file)) : undefined;
      if (rule) found.rules.push(rule);
      else found.steps.push(behind ? parseMatch(behind, file, texts) : parseRecord(text, file, texts));
    } catch (error) {
      found.faults.push(explain(error));
    }
  };
  const all = [...recordsIn(tree)];
  await Promise.all(all.filter(([file]) => mayBeRule(file)).map(load));
  await Promise.all(all.filter(([file]) => !mayBeRule(file)).map(load));
  return found;
}

/** The records of the working folder, each parsed only when it has changed. */
export interface WorkingRecords {
  all(): Records;
  /** A step as it is now, which another process may have remade or dropped. */
  again(step: Step): Step | undefined;
  save(): void;
}

export function workingRecords(root: string, tree: WorkingTree): WorkingRecords {
  const rules = statCache<Rule>(root, 'rules');
  const parsed = statCache<Step>(root, 'records');

  function read(path: string, stats = tree.stat(path)): string | undefined {
    const isOrdinary = stats?.isFile() && stats.size < 1 << 20;
    return isOrdinary ? ifPresent(() => readFileSync(`${root}/${path}`, 'utf8')) : readState(root, path)?.toString();
  }

  const texts = (runs: readonly string[]): [string, string][] =>
    runs.map((path) => [path, read(path)]).filter((pair): pair is [string, string] => pair[1] !== undefined);

  function ruleAt(file: string | undefined): [Rule, Stats] | undefined {
    const stats = file !== undefined && mayBeRule(file) ? tree.stat(file) : undefined;
    if (!stats || file === undefined) return undefined;
    const readAt = Date.now();
    const known = rules.get(file, stats);
    const rule = known ?? parseRule(read(file, stats) ?? '', file);
    if (rule && !known) rules.set(file, stats, readAt, rule);
    return rule && [rule, stats];
  }

  function one(file: string, runs: readonly string[], behind = ruleAt(ruleBehind(file))): Step | undefined {
    const [rule, stats = tree.stat(file)] = behind ?? [];
    const known = stats && parsed.get(file, stats);
    // A run is named by its hash, so its name tells whether it has changed.
    if (!stats || (known && known.found?.runs?.join() === runs.join())) return known;
    const readAt = Date.now();
    const text = rule ? '' : read(file, stats);
    if (text === undefined || (rule && runs.length === 0)) return undefined;
    const step = rule ? parseMatch(rule, file, texts(runs)) : parseRecord(text, file, texts(runs));
    parsed.set(file, stats, readAt, step);
    return step;
  }

  return {
    all() {
      const found: Records = { steps: [], rules: [], faults: [] };
      const ruled = new Map<string | undefined, [Rule, Stats]>();
      for (const [file, runs] of recordsIn(tree)) {
        try {
          const rule = ruleAt(file);
          const step = rule ? undefined : one(file, runs, ruled.get(ruleBehind(file)));
          if (rule) ruled.set(file, rule);
          if (step) found.steps.push(step);
        } catch (error) {
          found.faults.push(explain(error));
        }
      }
      return { ...found, rules: [...ruled.values()].map(([rule]) => rule) };
    },
    again(step) {
      const { runs = [], rule } = step.found ?? {};
      if (rule && runs.length === 0) return tree.stat(rule.file) && step;
      // Whoever remakes a step deletes its runs, so the folder need be listed only then.
      const isAsListed = runs.length > 0 ? runs.every(tree.stat) : /"version": *1\b/.test(read(fileOf(step)) ?? '');
      return one(fileOf(step), isAsListed ? runs : (recordsIn(tree).get(fileOf(step)) ?? []));
    },
    save() {
      parsed.save();
      rules.save();
    },
  };
}

/** No rule of the project's may hide a record from git, and GitHub folds the runs in a review. */
const BESIDE = { '.gitignore': '!*.json\n!*.run\n!.git*\n', '.gitattributes': '*.run linguist-generated\n' };

export interface RecordWriter {
  write(path: string, text: string): void;
  remove(path: string): void;
}

/** Writes a step with its one run in place of `before`, and returns it as it would be read. */
export function writeStep(root: string, files: RecordWriter, step: Step, before: Step | undefined): Step {
  for (const [name, text] of before?.found?.runs?.length ? [] : Object.entries(BESIDE))
    if (!lstat(`${root}/${STEPS}/${name}`)) writeAtomic(root, `${STEPS}/${name}`, text);
  const texts = printRecord(step);
  const runs = texts.slice(0, 1).map(([path]) => path);
  for (const [path, text] of texts)
    if (readState(root, path)?.toString().replaceAll('\r\n', '\n') !== text) files.write(path, text);
  for (const path of before?.found?.runs ?? []) if (!runs.includes(path)) files.remove(path);
  const { others: _others, legacy: _legacy, ...found } = step.found ?? {};
  return { ...step, found: { ...found, file: fileOf(step), runs } };
}

/** The files that hold a step. */
export const filesOfRecord = (step: Step): string[] => [
  ...(step.found?.rule ? [] : [fileOf(step)]),
  ...(step.found?.runs ?? []),
];

/** Where a new step goes. A traced step may still lie under the name of a file that it no longer writes. */
export function freeRecordPath(root: string, name: string, command: string): string {
  return lstat(`${root}/${recordPath(name)}`) ? recordPath(`${name}~${sha256(command).slice(0, 8)}`) : recordPath(name);
}

/** Writes records at once. A step's run comes before its old runs go, so a crash leaves at worst one too many. */
export const directly = (root: string): RecordWriter => ({
  write: (path, text) => writeAtomic(root, path, text),
  remove: (path) => discard(locate(root, path)),
});
