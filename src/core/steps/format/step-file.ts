import { sha256 } from '../../files/digest.ts';
import { label } from '../../files/source.ts';
import { conflictSides, parseShaped, toJson, withoutBom } from '../../json.ts';
import { declared, fileOf, type Method, nameOf, nodeId, type Pin, type Step } from '../step.ts';
import { parseRun, printRun, type Run } from './run-file.ts';
import { checked, corrupt, shapes } from './shapes.ts';
import { parseStep } from './whole.ts';

/** What people decided. `name` stands in for the first output where none was declared. */
export interface Decided extends Omit<Method, 'recipe'> {
  name?: string;
  inputs: Pin[];
  outputs: Pin[];
}

export const sealOf = ({ kind, command, argv, cwd, globs, trace, inputs, outputs }: Decided): string =>
  sha256(JSON.stringify([kind, command, argv, cwd, globs, trace, inputs.map(label), outputs.map(label)]));

function decidedOf(step: Step): Decided {
  const { kind, command, argv, cwd, globs, trace } = step;
  const bare = (pins: readonly Pin[]): Pin[] =>
    declared(pins).map(({ path, kind: of, part }) => ({
      path,
      ...(of && { kind: of }),
      ...(part !== undefined && { part }),
    }));
  // Any other kind works out its files from its command each time, so they may change while that does not.
  const isListed = kind === 'run' || kind === 'link';
  const outputs = bare(isListed ? step.outputs : step.outputs.slice(0, 1));
  const name = outputs.length === 0 ? (step.found?.name ?? nameOf(step)) : undefined;
  return {
    kind,
    command,
    argv,
    cwd,
    globs,
    trace,
    name,
    inputs: isListed ? bare(step.inputs) : [],
    outputs,
  } as Decided;
}

/** The text of a step's run and of its own file, by path. */
export function printRecord(step: Step): [path: string, text: string][] {
  const { rule, fault } = step.found ?? {};
  const base = fileOf(step).slice(0, -'.json'.length);
  if (rule) {
    // The rule's own file says who typed what, so that two branches write the same run for the same file.
    const run = printRun({ ...step, id: '', raw: '', seal: fault ? sha256('') : rule.seal });
    return [[`${base}.${run.name}.run`, run.text]];
  }
  const decided = decidedOf(step);
  const { name, text } = printRun({ ...step, seal: fault ? sha256('') : sealOf(decided) });
  return [
    [`${base}.${name}.run`, text],
    [fileOf(step), toJson({ version: 2, ...decided })],
  ];
}

/** A step whose runs are all of another command, or that has none: it reads and writes what its own file says. */
function unproven({ name = '.', inputs, outputs, ...method }: Decided, run: Run | undefined): Step {
  const pinned = (wanted: Pin[], held: Pin[] = []): Pin[] => [
    ...wanted.map((each) => held.find((pin) => label(pin) === label(each)) ?? each),
    ...held.filter(
      (pin) => (pin.traced || method.kind !== 'run') && !wanted.some((each) => label(each) === label(pin)),
    ),
  ];
  const [first = { path: name, traced: true }, ...others] = pinned(outputs, run?.outputs);
  const { seal: _seal, ...facts } = run ?? { id: nodeId(0), raw: method.command };
  return { ...facts, ...method, inputs: pinned(inputs, run?.inputs), outputs: [first, ...others] };
}

/** Reads a step of either format. `runs` holds the text of each of its runs, by path. */
export function parseRecord(text: string, file: string, runs: readonly (readonly [string, string])[]): Step {
  const files = runs.map(([path]) => path);
  if (!/"version": *2\b/.test(text)) {
    const step = parseStep(text, file);
    return { ...step, found: { ...step.found, runs: files } };
  }
  const sides = conflictSides(text);
  const read = parseShaped(withoutBom(sides?.[0] ?? text), shapes().step, corrupt(file));
  const { version: _version, ...decided } = shapes().step.parse(read) as Decided & { version: 2 };
  const found = { file, runs: files, ...(decided.name !== undefined && { name: decided.name }) };
  const all = runs.map(([path, content]) => parseRun(content, path));
  return stepOf(decided, sides ? undefined : sealOf(decided), all, found);
}

/** Joins what was decided with the runs that have its seal. Without a seal, its file has conflict markers. */
export function stepOf(
  decided: Decided,
  seal: string | undefined,
  all: readonly Run[],
  found: NonNullable<Step['found']>,
): Step {
  const { name: _name, inputs: _inputs, outputs: _outputs, ...method } = decided;
  const file = found.rule?.file ?? found.file ?? '';
  const [step, ...others] = all
    .filter((run) => seal !== undefined && run.seal === seal && run.outputs.length > 0)
    .map(({ seal: _seal, ...run }) => checked({ ...run, ...method, found } as Step, file));
  if (step) return all.length > 1 ? { ...step, found: { ...found, others } } : step;
  const fault = seal === undefined ? 'conflict' : all.length > 0 ? 'recipe' : 'unrun';
  return checked({ ...unproven(decided, all[0]), found: { ...found, fault } }, file);
}
