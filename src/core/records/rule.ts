import { posix } from 'node:path';
import {
  childOf,
  conflictSides,
  type Digest,
  isSafePath,
  outside,
  parseShaped,
  sha256,
  toJson,
  withoutBom,
} from '../../system/index.ts';
import { asGlob } from '../tree/move.ts';
import { file, type Source } from '../tree/source.ts';
import type { Authorship } from './run.ts';
import { newerRecord, parseRun } from './run-file.ts';
import { fill, type Match, type Row, slotsFor } from './slots.ts';
import { type Filing, type Method, methodOf, type Recorded, recorded, recordPath, type Step } from './step.ts';
import { checked, type RunTexts, sealOf, standingOf, stepFrom, storedStep } from './step-file.ts';
import { corrupt, type FactFormats, shapes } from './stored.ts';

/** A command that stands for one step a matching file, or a row of a table. Its paths are as seen from `cwd`, and may hold slots. */
export interface Rule extends Step, Authorship {
  /** Its glob, or its table. */
  each: string;
  /** Set for a table: the columns that are its slots. */
  columns?: string[] | undefined;
  /** What an ignored table held at the last refresh, so that a store can hold it. It is no part of the seal. */
  table?: Digest | undefined;
  /** What it is expected to write, so that a file that has never run has a place in the graph. */
  makes: string[];
  file: string;
}

/** The engine knows neither the language of a rule's command, nor any format of table. */
export interface RuleDialect {
  fillRule(rule: Rule, match: Match): Pick<Method, 'command' | 'argv'>;
  /** Each has a key of its own. */
  rowsOf(rule: Rule, table: Uint8Array): Promise<Row[]>;
}

const ENDING = '.each.json';
const OF_MATCH = /@[0-9a-f]{16}\.json$/;

/** A rule is named by what it writes, so that another for the same files takes its place. */
export function ruleFile({ declared, makes, each, command, cwd = '.' }: Omit<Rule, 'id' | 'file'>): string {
  const named = declared.outputs[0]?.path ?? makes[0];
  const name =
    named === undefined
      ? `${each}~${sha256(command).slice(0, 8)}`
      : childOf(cwd, named).replace('{dir}', posix.dirname(each));
  return recordPath(name).replace(/\.json$/, ENDING);
}

export const mayBeRule = (file: string): boolean => file.endsWith(ENDING);

/** The rule that a step's file is named after, if it has that form. */
export const ruleBehind = (file: string): string | undefined =>
  file.includes('.each@') && OF_MATCH.test(file) ? file.replace(OF_MATCH, '.json') : undefined;

export function printRule(rule: Rule): string {
  const { id, raw, each, columns, makes, table } = rule;
  // A release that knows no tables would take this one for a glob.
  return toJson({ version: columns ? 3 : 2, id, raw, each, columns, table, ...storedStep(rule), makes });
}

/** Undefined if the file is a step's. */
export function parseRule(text: string, file: string): Rule | undefined {
  if (!mayBeRule(file) || !/"each":/.test(text)) return undefined;
  if (conflictSides(text)) throw corrupt(file)("it holds git's conflict markers, since two branches changed the rule");
  if (Number(/"version": *(\d+)/.exec(text)?.[1]) > 3) throw newerRecord(file);
  const stored = parseShaped(withoutBom(text), shapes().rule, corrupt(file));
  const { id, raw, each, columns, table, makes } = stored;
  return { ...stepFrom(stored), id, raw, each, columns, table: table as Digest | undefined, makes, file };
}

/** A path of a rule, for one match. */
export function pathFor(rule: Pick<Rule, 'each' | 'cwd'>, template: string, match: Match, isPattern = false): string {
  const plain = isPattern ? asGlob : String;
  const path = fill(template, slotsFor(rule, match), (value) => plain(value));
  return posix.isAbsolute(path) ? path : posix.join(plain(rule.cwd ?? '.'), path);
}

/** Gives the step that a rule stands for, for any one match. */
export function stepsOfRule(rule: Rule, fillRule: RuleDialect['fillRule']): (match: Match) => Step & Required<Filing> {
  const { id, raw, each, kind, cwd, trace, ignore, env } = rule;
  const seal = sha256(sealOf(rule) + each + (rule.columns ?? ''));
  return (given) => {
    const { match, row } = given;
    const filled = (templates: readonly Source[]): Source[] =>
      templates.map((source) => ({ ...source, path: pathFor(rule, source.path, given, source.kind === 'glob') }));
    // An empty cell names no file, as for a sample with no second read.
    const named = rule.declared.inputs.filter(({ path }) => !row || fill(path, slotsFor(rule, given)) !== '');
    const inputs = [...(row ? [] : [file(match)]), ...filled(named).filter(({ path }) => path !== match)];
    const outputs = filled(rule.declared.outputs);
    const unsafe = [...inputs, ...outputs].find(({ path }) => !isSafePath(path));
    if (unsafe) throw outside(unsafe.path);
    const globs = outputs.filter((source) => source.kind === 'glob').map(({ path }) => path);
    return {
      ...methodOf({ kind, cwd, trace, ignore, env, ...fillRule(rule, given), ...(globs.length > 0 && { globs }) }),
      declared: { inputs, outputs: outputs.filter((source) => source.kind !== 'glob') },
      name: `(from ${match})`,
      file: rule.file.replace(/\.json$/, `@${sha256(match).slice(0, 16)}.json`),
      runFiles: [],
      rule: { id, raw, file: rule.file, each, seal, match, row },
    };
  };
}

/** The step of a rule whose runs these are. */
export function parseMatch(
  formats: FactFormats,
  stepFor: ReturnType<typeof stepsOfRule>,
  file: string,
  texts: RunTexts,
): Recorded {
  const runs = texts.map(([path, text]) => parseRun(formats, text, path));
  const step = stepFor({ match: runs[0]?.match ?? '.', row: runs[0]?.run.row });
  if (step.file !== file) throw corrupt(texts[0]?.[0] ?? file)('it is not a run of the file that its name says');
  const standing = standingOf(
    step.rule.seal,
    runs.filter(({ match }) => match === step.rule.match),
  );
  return checked(recorded({ ...step, runFiles: texts.map(([path]) => path) }, standing));
}
