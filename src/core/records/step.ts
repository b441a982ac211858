import { isWithin, sha256 } from '../../system/index.ts';
import { file as fileAt, label, type Source, sourceOf, uniqueSources } from '../tree/source.ts';
import { type Authorship, type Fact, isFold, isPin, isTraced, type Pin, type Run, unfolded } from './run.ts';
import type { Match } from './slots.ts';

export const STEPS = '.steno/steps';

/** How a step is run. */
export interface Method {
  kind: 'builtin' | 'recipe' | 'run' | 'link' | 'agent';
  /** The command with its references resolved, as it would be typed in the project's top folder. */
  command: string;
  /** For `run`: the program, and the folder that it runs in. */
  argv?: string[];
  cwd?: string;
  /** For `run`: the globs after `-o`, and `--no-trace`. */
  globs?: string[];
  trace?: false;
  /** For `run`: the paths and globs after `--ignore`, on which it never comes to depend. */
  ignore?: string[];
  /** For `run`: the variables after `--env`, on which it depends wherever it has run. */
  env?: string[];
  /** Files that it and another step were both found to write. No step has them as outputs unless it declares them. */
  litter?: string[];
}

/** What people decided. */
export interface Step extends Method {
  declared: { inputs: Source[]; outputs: Source[] };
  /** What it is called, where it declares no output. */
  name?: string;
}

/** What is known of a step's runs. */
export type Standing =
  | { is: 'ran'; run: Run }
  /** Nothing is on record. A rule tells what its new step is `expected` to write. */
  | { is: 'unrun'; expected: Source[] }
  /** Its run is of another command, or of other cells. Then the outputs that only those named are to be `dropped`. */
  | { is: 'changed'; run: Run; expected?: Source[]; dropped?: Source[] }
  /** Two branches each ran it, and no one run is known to match the files. */
  | { is: 'merged'; runs: Run[] }
  /** Two branches each changed its command, and its file has conflict markers. */
  | { is: 'conflict'; runs: Run[] }
  /** Its rule no longer matches its file. */
  | { is: 'unmatched'; runs: Run[] }
  /** It is an old node with no hashes, which ran at this time. */
  | { is: 'legacy'; at: string };

/** Where a step's record lies. */
export interface Filing {
  /** For a rule's step this is only a name, beside which its runs lie. */
  file: string;
  runFiles: string[];
  /** The rule that stands for it, and the file or row for which it does. */
  rule?: Authorship & Match & { file: string; each: string; seal: string };
}

/** A step of a project. `inputs` and `outputs` follow from the rest, and are pins wherever a run gives one. */
export interface Recorded extends Step, Filing, Authorship {
  standing: Standing;
  inputs: Source[];
  outputs: Source[];
}

const runsIn = (standing: Standing): Run[] =>
  'run' in standing ? [standing.run] : 'runs' in standing ? standing.runs : [];

export const runsOf = (step: Pick<Recorded, 'standing'>): Run[] => runsIn(step.standing);

/** The run that says most about a step, if it has any. */
export const runOf = (step: Recorded | undefined): Run | undefined => step && runsOf(step)[0];

export const factsOf = (step: Recorded): Fact[] =>
  step.standing.is === 'ran' ? step.standing.run.facts : runsOf(step).flatMap(({ facts }) => facts);

export const expectedOutputs = (standing?: Standing): Source[] =>
  (standing && 'expected' in standing && standing.expected) || [];

/** Whether an output of a rule's step is to go, with its match or with the cell that named it. */
export const isDropped = (standing: Standing, path: string): boolean =>
  standing.is === 'unmatched' || (standing.is === 'changed' && isInPlace(standing.dropped ?? [], { path }));

const pinsOf = (run: Run, side: 'inputs' | 'outputs'): Pin[] =>
  unfolded(side === 'inputs' ? run.facts.filter(isPin) : run.outputs);

/** What a step reads or writes: what its runs pinned, and where they prove nothing, what was declared too. */
function sourcesOf(step: Step, standing: Standing, side: 'inputs' | 'outputs'): Source[] {
  if (standing.is === 'ran') return pinsOf(standing.run, side);
  const pins = runsIn(standing).flatMap((run) => pinsOf(run, side));
  return uniqueSources([
    ...step.declared[side].map((each) => pins.find((pin) => label(pin) === label(each)) ?? each),
    ...pins.filter((pin) => pin.traced || step.kind !== 'run' || isDropped(standing, pin.path)),
    ...(side === 'outputs' ? expectedOutputs(standing) : []),
  ]);
}

export function recorded(step: Step & Filing & Partial<Authorship>, standing: Standing): Recorded {
  const { kind, command, argv, cwd, globs, trace, ignore, env, litter, declared, name, file, runFiles, rule } = step;
  const { id = nodeId(0), raw = command, branch } = rule ?? runsIn(standing)[0]?.by ?? step;
  const read = sourcesOf(step, standing, 'inputs');
  // A table is never pinned for its rule, since a step depends on its own row alone.
  const inputs = rule?.row ? uniqueSources([...read, fileAt(rule.each)]) : read;
  const outputs = sourcesOf(step, standing, 'outputs');
  // One literal, since this runs for every step at every start, and a spread here takes several times as long.
  return {
    kind,
    command,
    argv,
    cwd,
    globs,
    trace,
    ignore,
    env,
    litter,
    declared,
    name,
    file,
    runFiles,
    rule,
    id,
    raw,
    branch,
    standing,
    inputs,
    outputs,
  };
}

export function methodOf({ kind, command, argv, cwd, globs, trace, ignore, env, litter }: Method): Method {
  return {
    kind,
    command,
    ...(argv && { argv }),
    ...(cwd && { cwd }),
    ...(globs && { globs }),
    ...(trace === false && { trace }),
    ...(ignore && { ignore }),
    ...(env && { env }),
    ...(litter && { litter }),
  };
}

/** The step that a method stands for, with these files. `name` stays what it was, if it declares no output. */
export function stepWith(method: Method, inputs: readonly Source[], outputs: readonly Source[], name?: string): Step {
  const named = (sources: readonly Source[]): Source[] => sources.filter((each) => !isTraced(each)).map(sourceOf);
  // Any other kind works out its files from its command each time, so they may change while that does not.
  const isListed = method.kind === 'run' || method.kind === 'link';
  const declared = { inputs: isListed ? named(inputs) : [], outputs: named(isListed ? outputs : outputs.slice(0, 1)) };
  return { ...methodOf(method), declared, name: declared.outputs[0] ? undefined : (name ?? outputs.map(label)[0]) };
}

/** What names a step: its first output. */
export const nameOf = ({ outputs: [first], name }: Recorded): string => (first ? label(first) : (name ?? ''));

/** Its outputs as reports name them. A rule's new step may not know any yet. */
export const outputNames = (step: Recorded): string[] =>
  step.outputs.length > 0 ? step.outputs.map(label) : [nameOf(step)];

/** What a step's lock is called. Unlike its first output, it stays the same from run to run. */
export const lockName = (step: Recorded): string => (step.rule ? step.file : (step.name ?? nameOf(step)));

export const describeStep = ({ id, raw, rule }: Recorded): string =>
  `${id} (${raw})${rule ? ` for ${rule.match}` : ''}`;

/** The files that hold a step. */
export const filesOfRecord = ({ rule, file, runFiles }: Filing): string[] => (rule ? runFiles : [file, ...runFiles]);

/**
 * Records lie side by side, with `/` escaped, so that a project's ignore rule for `build/` or `*.csv`
 * cannot hide one. Names are kept to what every file system takes.
 */
export function recordPath(name: string): string {
  const escaped = name.replace(/^\.|[%/\\:*?"<>|\p{Cc}]/gu, (char) => {
    return `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  });
  const short = Buffer.byteLength(escaped) <= 150;
  return `${STEPS}/${short ? escaped : `${[...escaped].slice(-30).join('')}~${sha256(name).slice(0, 16)}`}.json`;
}

/** Text under a link, or that an agent wrote, is no function of its inputs, and people may edit it. */
export const isHandWritten = ({ kind }: Method): boolean => kind === 'link' || kind === 'agent';

/** Whether the record tells what the step last wrote, so that a difference from it is a person's edit. */
export const knowsOutputs = ({ standing }: Recorded): boolean => standing.is === 'ran' || standing.is === 'changed';

/** Whether an input is a file that the step changes in place, which its output's pin then covers. */
export const isInPlace = (outputs: readonly Source[], { path }: { path: string }): boolean =>
  outputs.some((output) => output.part === undefined && !isFold(output) && isWithin(output.path, path));

export const idNumber = (id: string): number => (id.startsWith('n_') ? Number(id.slice(2)) || 0 : 0);
export const nodeId = (number: number): string => `n_${String(number).padStart(3, '0')}`;
export const isNodeId = (text: string): boolean => /^n_\d+$/.test(text);
