import { posix } from 'node:path';
import { sha256 } from '../../files/digest.ts';
import { childOf, isSafePath, outside } from '../../files/paths.ts';
import { label } from '../../files/source.ts';
import { conflictSides, parseShaped, toJson, withoutBom } from '../../json.ts';
import { parseCommand, printCommand } from '../../language/grammar.ts';
import { quoteArgument } from '../../language/words.ts';
import { parseRun, type Run } from '../format/run-file.ts';
import { corrupt, shapes } from '../format/shapes.ts';
import { type Decided, sealOf, stepOf } from '../format/step-file.ts';
import { fileOf, type Pin, placeholderFor, recordPath, type Step } from '../step.ts';
import { fill, fillProgram, valuesOf } from './slots.ts';

/** A command that stands for one step a matching file. Its paths are as seen from `cwd`, and may hold slots. */
export interface Rule extends Decided {
  id: string;
  raw: string;
  each: string;
  /** What it is expected to write, so that a file that has never run has a place in the graph. */
  makes: string[];
  file: string;
}

const ENDING = '.each.json';
const OF_MATCH = /@[0-9a-f]{16}\.json$/;

/** A rule is named by what it writes, so that another for the same files takes its place. */
export function ruleFile({ outputs, makes, each, command, cwd = '.' }: Omit<Rule, 'id' | 'file'>): string {
  const named = outputs[0]?.path ?? makes[0];
  const name =
    named === undefined
      ? `${each}~${sha256(command).slice(0, 8)}`
      : childOf(cwd, named).replace('{dir}', posix.dirname(each));
  return recordPath(name).replace(/\.json$/, ENDING);
}

/** The command of a rule that runs a program. */
export function programOfRule(rule: Pick<Rule, 'each' | 'inputs' | 'outputs' | 'trace' | 'argv'>): string {
  const { each, inputs, outputs, trace, argv = [] } = rule;
  const listed = (option: string, pins: readonly Pin[]): string[] => pins.flatMap((pin) => [option, label(pin)]);
  const options = [...listed('-i', inputs), ...listed('-o', outputs), ...(trace === false ? ['--no-trace'] : [])];
  return ['run', '--each', each, ...options, '--', ...argv].map(quoteArgument).join(' ');
}

/** The rule that a step's file is named after, if it has that form. */
export const ruleBehind = (file: string): string | undefined =>
  file.includes('.each@') && OF_MATCH.test(file) ? file.replace(OF_MATCH, '.json') : undefined;

export const printRule = ({ file: _file, ...rule }: Rule): string => toJson({ version: 2, ...rule });

/** Undefined if the file is a step's. */
export function parseRule(text: string, file: string): Rule | undefined {
  if (!file.endsWith(ENDING) || !/"each":/.test(text)) return undefined;
  if (conflictSides(text)) throw corrupt(file)("it holds git's conflict markers, since two branches changed the rule");
  const { version: _version, ...rule } = shapes().rule.parse(
    parseShaped(withoutBom(text), shapes().rule, corrupt(file)),
  );
  return { ...rule, file } as Rule;
}

export const mayBeRule = (file: string): boolean => file.endsWith(ENDING);

/** A path of a rule, for one file. */
export function pathFor(rule: Pick<Rule, 'each' | 'cwd'>, template: string, match: string, isPattern = false): string {
  const plain = (value: string): string => (isPattern ? value.replace(/[*?[\]{}()\\]/g, '\\$&') : value);
  return posix.join(plain(rule.cwd ?? '.'), fill(template, valuesOf(rule.each, match, rule.cwd), plain));
}

function decidedFor(rule: Rule, match: string): Decided & Pick<Step, 'id' | 'raw' | 'match'> {
  const { id, raw, kind, cwd, trace } = rule;
  const values = valuesOf(rule.each, match, cwd);
  const pins = (templates: readonly Pin[]): Pin[] =>
    templates.map((pin) => ({ ...pin, path: pathFor(rule, pin.path, match, pin.kind === 'glob') }));
  const inputs = [{ path: match }, ...pins(rule.inputs).filter(({ path }) => path !== match)];
  const outputs = pins(rule.outputs);
  const unsafe = [...inputs, ...outputs].find(({ path }) => !isSafePath(path));
  if (unsafe) throw outside(unsafe.path);
  const shared = { id, raw, match, kind, ...(cwd !== undefined && { cwd }), inputs, name: placeholderFor(match) };
  if (kind !== 'run') {
    const command = parseCommand(rule.command);
    const refs = command.refs.map((ref) => fill(ref, values));
    const modifiers = command.modifiers.map((each) =>
      each.value ? { ...each, value: fill(each.value, values) } : each,
    );
    return { ...shared, command: printCommand({ ...command, refs, modifiers }), outputs };
  }
  const { argv } = fillProgram(rule.argv ?? [], values);
  const globs = outputs.filter((pin) => pin.kind === 'glob').map(({ path }) => path);
  const command = `${rule.command} for ${quoteArgument(match)}`;
  return {
    ...shared,
    command,
    argv,
    ...(globs.length > 0 && { globs }),
    ...(trace === false && { trace }),
    outputs: outputs.filter((pin) => pin.kind !== 'glob'),
  };
}

const seals = new WeakMap<Rule, string>();

/** The step that a rule stands for, for one file. */
export function stepFor(rule: Rule, match: string, runs: readonly Run[] = [], files: string[] = []): Step {
  const seal = seals.get(rule) ?? sha256(sealOf(rule) + rule.each);
  seals.set(rule, seal);
  const file = rule.file.replace(/\.json$/, `@${sha256(match).slice(0, 16)}.json`);
  const found = { file, runs: files, rule: { file: rule.file, each: rule.each, seal } };
  return stepOf(
    decidedFor(rule, match),
    seal,
    runs.filter((run) => run.match === match),
    found,
  );
}

/** The step whose runs these are. */
export function parseMatch(rule: Rule, file: string, texts: readonly (readonly [string, string])[]): Step {
  const runs = texts.map(([path, text]) => parseRun(text, path));
  const step = stepFor(
    rule,
    runs[0]?.match ?? '.',
    runs,
    texts.map(([path]) => path),
  );
  if (fileOf(step) !== file) throw corrupt(texts[0]?.[0] ?? file)('it is not a run of the file that its name says');
  return step;
}
