import { conflictSides, isStatePath, parseShaped, sha256, shaped, toJson, withoutBom } from '../../system/index.ts';
import { file, label, type Source } from '../tree/source.ts';
import { isPin, type Pin, type Run } from './run.ts';
import { newerRecord, parseRun, printRun, type SealedRun } from './run-file.ts';
import {
  type Method,
  methodOf,
  nameOf,
  type Recorded,
  recorded,
  runOf,
  runsOf,
  type Standing,
  type Step,
  stepWith,
} from './step.ts';
import {
  corrupt,
  type FactFormats,
  factFrom,
  pinFrom,
  runFrom,
  type StoredPin,
  shapes,
  sourceFrom,
  storedHead,
  toStored,
} from './stored.ts';

/** The text of each run of a step, by path. */
export type RunTexts = readonly (readonly [path: string, text: string])[];

/** The seal of a run that proves nothing, since it fits no command. */
const NO_SEAL = (): string => sha256('');

export const sealOf = ({
  kind,
  command,
  argv,
  cwd,
  globs,
  trace,
  ignore = [],
  env = [],
  declared: { inputs, outputs },
}: Step): string =>
  sha256(
    JSON.stringify([
      kind,
      command,
      argv,
      cwd,
      globs,
      trace,
      inputs.map(label),
      outputs.map(label),
      ...ignore,
      ...env.map((name) => [name]),
    ]),
  );

const sealOfFormat1 = ({ kind, command, argv, cwd }: Method): string =>
  sha256(JSON.stringify([kind, command, argv ?? null, cwd ?? null]));

/** How a step stands, by which of its runs have its seal. */
export function standingOf(seal: string, all: readonly SealedRun[]): Standing {
  const runs = all.filter((each) => each.seal === seal && each.run.outputs.length > 0).map(({ run }) => run);
  const [[run], [other]] = [runs, all];
  if (run) return all.length > 1 ? { is: 'merged', runs } : { is: 'ran', run };
  return other ? { is: 'changed', run: other.run } : { is: 'unrun', expected: [] };
}

/** Refuses what no schema can tell. */
export function checked(step: Recorded): Recorded {
  const refuse = corrupt(step.rule?.file ?? step.file);
  if (step.outputs.some((output) => output.path === '.' || output.kind === 'glob' || isStatePath(output.path)))
    throw refuse('an output is not a file or folder of the project');
  if (step.kind === 'run' && !step.argv?.length) throw refuse('"argv" should name a program');
  if (nameOf(step) === '') throw refuse('it names no output');
  return step;
}

export function storedStep(step: Step): object {
  const { inputs, outputs } = step.declared;
  return { ...methodOf(step), name: step.name, inputs: inputs.map(toStored), outputs: outputs.map(toStored) };
}

export function stepFrom(stored: Method & { name?: string; inputs: StoredPin[]; outputs: StoredPin[] }): Step {
  const declared = { inputs: stored.inputs.map(sourceFrom), outputs: stored.outputs.map(sourceFrom) };
  return { ...methodOf(stored), declared, name: stored.name };
}

/** A step's own file is the same in formats 2 and 3, so that branches which wrote it with different releases still merge. */
export const stepText = (step: Step): string => toJson({ version: 2, ...storedStep(step) });

const IS_SPLIT = /"version": *2\b/;

/** Whether a step's own file needs neither an upgrade nor a conflict settled. */
export const isUpToFormat = (text: string): boolean => IS_SPLIT.test(text) && !conflictSides(text);

/** The text of a step's runs, and then of its own file. */
export function printRecord(step: Recorded): [path: string, text: string][] {
  const { standing, rule, file } = step;
  const seal = standing.is === 'ran' || standing.is === 'merged' ? (rule?.seal ?? sealOf(step)) : NO_SEAL();
  const runs = runsOf(step).map((run): [string, string] => {
    const row = standing.is === 'ran' ? rule?.row : run.row;
    const { name, text } = printRun({ run: { ...run, row, ...(rule && { by: undefined }) }, seal, match: rule?.match });
    return [file.replace(/json$/, `${name}.run`), text];
  });
  return rule ? runs : [...runs, [file, stepText(step)]];
}

/** Reads a step of any format. */
export function parseRecord(formats: FactFormats, text: string, file: string, texts: RunTexts): Recorded {
  const runFiles = texts.map(([path]) => path);
  if (!IS_SPLIT.test(text)) return { ...parseStep(formats, text, file), runFiles };
  const sides = conflictSides(text);
  const step = stepFrom(parseShaped(withoutBom(sides?.[0] ?? text), shapes().step, corrupt(file)));
  const all = texts.map(([path, content]) => parseRun(formats, content, path));
  const standing: Standing = sides
    ? { is: 'conflict', runs: all.map(({ run }) => run) }
    : standingOf(sealOf(step), all);
  return checked(recorded({ ...step, file, runFiles }, standing));
}

/** Reads a step and its run from one JSON value: a record of format 1, a backup, or an entry of an export. */
export function parseStep(formats: FactFormats, text: string, file: string): Recorded {
  if (Number(/"version": *(\d+)/.exec(text)?.[1]) > 2) throw newerRecord(file);
  const [refuse, sides] = [corrupt(file), conflictSides(text)];
  const stored = shaped(parseShaped(withoutBom(sides?.[0] ?? text), shapes().whole, refuse), shapes().whole, refuse);
  const pins = (side: StoredPin[]): Pin[] => side.flatMap((each) => pinFrom(each) ?? []);
  const run: Run = {
    ...runFrom(shaped(stored, shapes().head, refuse)),
    facts: [...pins(stored.inputs), ...(stored.looks ?? []).map((each) => factFrom(formats, each, refuse))],
    outputs: pins(stored.outputs),
  };
  const isSealed = stored.seal === undefined || stored.seal === sealOfFormat1(stored);
  if (!sides && isSealed && [...stored.inputs, ...stored.outputs].some((pin) => pin.sha256 === undefined))
    throw refuse('a file has no "sha256"');
  const sources = (side: StoredPin[]): Source[] => side.map((each) => pinFrom(each) ?? sourceFrom(each));
  const step = stepWith(stored, sources(stored.inputs), sources(stored.outputs));
  const standing: Standing = sides ? { is: 'conflict', runs: [run] } : { is: isSealed ? 'ran' : 'changed', run };
  return checked(recorded({ ...step, file, runFiles: [] }, standing));
}

export function printStep(step: Recorded): string {
  const { id, raw, branch, standing } = step;
  const run = runOf(step);
  const looks = run?.facts.filter((fact) => !isPin(fact)).map(toStored) ?? [];
  const { inputs, outputs } =
    standing.is === 'ran' ? { ...standing.run, inputs: standing.run.facts.filter(isPin) } : step;
  return toJson({
    version: 1,
    ...(run && storedHead(run)),
    ...{ id, raw, branch, ...methodOf(step), seal: standing.is === 'ran' ? sealOfFormat1(step) : NO_SEAL() },
    inputs: inputs.map(toStored),
    outputs: (outputs.length > 0 ? outputs : [file(nameOf(step))]).map(toStored),
    ...(looks.length > 0 && { looks }),
  });
}
