import { posix } from 'node:path';
import {
  childOf,
  conflictSides,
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
import { fill, valuesOf } from './slots.ts';
import { type Filing, type Method, methodOf, type Recorded, recorded, recordPath, type Step } from './step.ts';
import { checked, type RunTexts, sealOf, standingOf, stepFrom, storedStep } from './step-file.ts';
import { corrupt, type FactFormats, shapes } from './stored.ts';

/** A command that stands for one step a matching file. Its paths are as seen from `cwd`, and may hold slots. */
export interface Rule extends Step, Authorship {
  each: string;
  /** What it is expected to write, so that a file that has never run has a place in the graph. */
  makes: string[];
  file: string;
}

/** Fills the slots of a rule's command, whose language the engine does not know. */
export type FillRule = (rule: Rule, match: string) => Pick<Method, 'command' | 'argv'>;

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
  const { id, raw, each, makes } = rule;
  return toJson({ version: 2, id, raw, each, ...storedStep(rule), makes });
}

/** Undefined if the file is a step's. */
export function parseRule(text: string, file: string): Rule | undefined {
  if (!mayBeRule(file) || !/"each":/.test(text)) return undefined;
  if (conflictSides(text)) throw corrupt(file)("it holds git's conflict markers, since two branches changed the rule");
  if (Number(/"version": *(\d+)/.exec(text)?.[1]) > 2) throw newerRecord(file);
  const stored = parseShaped(withoutBom(text), shapes().rule, corrupt(file));
  return { ...stepFrom(stored), id: stored.id, raw: stored.raw, each: stored.each, makes: stored.makes, file };
}

/** A path of a rule, for one file. */
export function pathFor(rule: Pick<Rule, 'each' | 'cwd'>, template: string, match: string, isPattern = false): string {
  const plain = isPattern ? asGlob : String;
  return posix.join(
    plain(rule.cwd ?? '.'),
    fill(template, valuesOf(rule.each, match, rule.cwd), (value) => plain(value)),
  );
}

/** Gives the step that a rule stands for, for any one file. */
export function stepsOfRule(rule: Rule, fillRule: FillRule): (match: string) => Step & Required<Filing> {
  const { id, raw, each, kind, cwd, trace, ignore, env } = rule;
  const seal = sha256(sealOf(rule) + each);
  return (match) => {
    const filled = (templates: readonly Source[]): Source[] =>
      templates.map((source) => ({ ...source, path: pathFor(rule, source.path, match, source.kind === 'glob') }));
    const inputs = [file(match), ...filled(rule.declared.inputs).filter(({ path }) => path !== match)];
    const outputs = filled(rule.declared.outputs);
    const unsafe = [...inputs, ...outputs].find(({ path }) => !isSafePath(path));
    if (unsafe) throw outside(unsafe.path);
    const globs = outputs.filter((source) => source.kind === 'glob').map(({ path }) => path);
    return {
      ...methodOf({ kind, cwd, trace, ignore, env, ...fillRule(rule, match), ...(globs.length > 0 && { globs }) }),
      declared: { inputs, outputs: outputs.filter((source) => source.kind !== 'glob') },
      name: `(from ${match})`,
      file: rule.file.replace(/\.json$/, `@${sha256(match).slice(0, 16)}.json`),
      runFiles: [],
      rule: { id, raw, file: rule.file, each, seal, match },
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
  const step = stepFor(runs[0]?.match ?? '.');
  if (step.file !== file) throw corrupt(texts[0]?.[0] ?? file)('it is not a run of the file that its name says');
  const standing = standingOf(
    step.rule.seal,
    runs.filter(({ match }) => match === step.rule.match),
  );
  return checked(recorded({ ...step, runFiles: texts.map(([path]) => path) }, standing));
}
