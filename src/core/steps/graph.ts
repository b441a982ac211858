import { pathWord } from '../../text/shell.ts';
import { StenoError } from '../errors.ts';
import { anyChildOf, parentOf } from '../files/paths.ts';
import { label } from '../files/source.ts';
import { patternOf, type Tree } from '../files/tree.ts';
import { fileOf, idNumber, isNodeId, nameOf, type Pin, type Step } from './step.ts';

export interface Graph {
  /** Each step stands after all that it is made from. */
  steps: Step[];
  upstream(step: Step): readonly Step[];
  downstream(step: Step): readonly Step[];
  /** The step that makes a path, or a folder that holds it. A link makes nothing. */
  maker(path: string): Step | undefined;
  /** Whether a path is made by this step, or by one that is made from it. */
  follows(step: Step, path: string): boolean;
  /** The traced inputs that do not count, since they would close a cycle. */
  leftOut(step: Step): Pin[];
}

export const describeStep = (step: Step): string =>
  `${step.id} (${step.raw})${step.match === undefined ? '' : ` for ${step.match}`}`;

export function outputConflict(path: string, one: Step, other: Step): StenoError {
  return new StenoError(
    'Output conflict',
    `${path} is claimed by both ${describeStep(one)} and ${describeStep(other)}.`,
    `Give one of them another output, or drop one: steno forget ${pathWord(one.found?.rule?.file ?? one.found?.file ?? nameOf(one))}`,
  );
}

/** Refuses a cycle of declared inputs, and two steps that claim one output. */
export function buildGraph(all: readonly Step[], tree: Pick<Tree, 'ignored'>): Graph {
  const steps = all
    .map((step) => ({ step, number: isNodeId(step.id) ? idNumber(step.id) : Number.MAX_SAFE_INTEGER }))
    .sort(
      (a, b) => a.number - b.number || ((a.step.match ?? nameOf(a.step)) < (b.step.match ?? nameOf(b.step)) ? -1 : 1),
    )
    .map(({ step }) => step);
  const makers = new Map<string, Step>();
  const made: [Pin, Step][] = [];
  /** The steps that each make a part of one file. */
  const sharers = new Map<string, Step[]>();
  let hasFolders = false;
  for (const step of steps) {
    for (const output of step.outputs) {
      const key = step.kind === 'link' || output.part !== undefined ? `\0${label(output)}` : output.path;
      const other = makers.get(key);
      if (other && other !== step) throw outputConflict(label(output), other, step);
      makers.set(key, step);
      if (step.kind !== 'link') made.push([output, step]);
      if (step.kind !== 'link' && output.part !== undefined)
        sharers.set(output.path, [...(sharers.get(output.path) ?? []), step]);
      hasFolders ||= output.kind === 'folder';
    }
  }

  function maker(path: string): Step | undefined {
    for (let at = path; at !== '.'; at = parentOf(at)) {
      const step = makers.get(at);
      if (step || !hasFolders) return step;
    }
    return undefined;
  }

  for (const [output, step] of hasFolders ? made : []) {
    const other = maker(parentOf(output.path));
    if (other && other !== step) throw outputConflict(output.path, other, step);
  }

  for (const [path, [step]] of sharers) {
    const other = maker(path);
    if (other && step && other !== step) throw outputConflict(path, other, step);
  }

  let byFolder: Map<string, [Pin, Step][]> | undefined;
  function madeBeneath(folder: string): [Pin, Step][] {
    if (!byFolder) {
      byFolder = new Map();
      for (const entry of made) {
        for (let at = entry[0].path; at !== '.'; at = parentOf(at))
          if (!byFolder.get(at)?.push(entry)) byFolder.set(at, [entry]);
      }
    }
    return folder === '.' ? made : (byFolder.get(folder) ?? []);
  }

  function makersOf(input: Pin): (Step | undefined)[] {
    if (!input.kind) {
      const parts = sharers.get(input.path);
      return parts ? [maker(input.path), ...parts] : [maker(input.path)];
    }
    const { base, matches } = patternOf(input);
    const reads = ({ path, kind, files = {} }: Pin): boolean => {
      const paths = kind === 'folder' && input.kind === 'glob' ? Object.keys(files) : [path];
      if (!paths.some(matches)) return false;
      // An ignored output beneath a folder is no part of that folder, unless the folder counts whole.
      if (!tree.ignored(kind === 'folder' ? `${path}/` : path)) return true;
      return path === base || (base !== '.' && tree.ignored(anyChildOf(base)));
    };
    return [
      maker(base),
      ...madeBeneath(base)
        .filter(([output]) => reads(output))
        .map(([, step]) => step),
    ];
  }

  /** The steps that a step is made from, by these of its inputs. */
  function makersBy(step: Step, inputs: readonly Pin[]): Step[] {
    const found: Step[] = [];
    for (const input of inputs) {
      if (sharers.get(input.path)?.includes(step)) continue;
      for (const other of makersOf(input)) if (other && other !== step) found.push(other);
      if (input.target === undefined) continue;
      for (const other of makersOf({ ...input, path: input.target })) if (other && other !== step) found.push(other);
    }
    return found;
  }

  function madeFrom(step: Step): Step[] {
    const found = makersBy(step, step.inputs);
    // Whoever gathers a rule's files from a folder gathers its new ones too.
    if (step.match === undefined && step.looks) {
      const rules = new Set(found.map((other) => other.found?.rule?.file));
      for (const { saw, path } of rules.size > 0 ? step.looks : [])
        for (const [, other] of saw === 'names' ? madeBeneath(path) : [])
          if (other.found?.rule && other.found.fault === 'unrun' && rules.has(other.found.rule.file)) found.push(other);
    }
    return found.length > 1 ? [...new Set(found)] : found;
  }

  const declaredMakers = (step: Step): Step[] =>
    makersBy(
      step,
      step.inputs.filter(({ traced }) => !traced),
    );
  const lists = new Map<Step, Step[]>();
  for (const step of steps) lists.set(step, madeFrom(step));
  let byFile: Map<string, Step> | undefined;
  /** A step that was read again, or as another run saw it, is still the same step. */
  function known(step: Step): Step {
    if (lists.has(step)) return step;
    byFile ??= new Map(steps.map((each) => [fileOf(each), each]));
    return byFile.get(fileOf(step)) ?? step;
  }
  const upstream = (step: Step): Step[] => lists.get(step) ?? lists.get(known(step)) ?? [];

  const cut = new Map<Step, Step[]>();
  let sorted = inOrder(steps, upstream);
  while ('cycle' in sorted) {
    const { cycle: ring } = sorted;
    const links = ring.map((step, index) => ({ step, from: ring.at(index - 1) as Step }));
    // The oldest step cannot have been made from what came after it.
    const [link] = links
      .filter(({ step, from }) => !declaredMakers(step).includes(from))
      .sort((a, b) => steps.indexOf(a.step) - steps.indexOf(b.step));
    if (!link) throw cycle(ring);
    cut.set(link.step, [...(cut.get(link.step) ?? []), link.from]);
    lists.set(
      link.step,
      upstream(link.step).filter((other) => other !== link.from),
    );
    sorted = inOrder(steps, upstream);
  }

  let after: Map<Step, Step[]> | undefined;
  function downstream(step: Step): Step[] {
    if (!after) {
      after = new Map(steps.map((each) => [each, []]));
      for (const each of steps) for (const other of upstream(each)) after.get(other)?.push(each);
    }
    return after.get(step) ?? [];
  }

  let later: { of: Step; all: Set<Step> } | undefined;
  function follows(given: Step, path: string): boolean {
    const step = known(given);
    const other = maker(path);
    if (!other || other === step) return other === step;
    if (later?.of !== step) {
      later = { of: step, all: new Set([step]) };
      for (const each of later.all) for (const next of downstream(each)) later.all.add(next);
    }
    return later.all.has(other);
  }

  function leftOut(step: Step): Pin[] {
    const others = cut.size > 0 ? cut.get(known(step)) : undefined;
    const isFromOne = ({ path, target = path }: Pin): boolean =>
      makersOf({ path: target }).some((each) => each && others?.includes(each));
    return others ? step.inputs.filter((pin) => pin.traced && isFromOne(pin)) : [];
  }

  return { steps: sorted.ordered, upstream, downstream, maker, follows, leftOut };
}

/** Depth first with a stack of our own, since a chain may be deeper than the runtime's. */
function inOrder(
  steps: readonly Step[],
  upstream: (step: Step) => readonly Step[],
): { ordered: Step[] } | { cycle: Step[] } {
  const ordered: Step[] = [];
  const placed = new Map<Step, boolean>();
  for (const start of steps) {
    if (placed.has(start)) continue;
    const stack = [{ step: start, next: 0 }];
    placed.set(start, false);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const step = upstream(top.step)[top.next++];
      if (!step) {
        ordered.push(top.step);
        placed.set(top.step, true);
        stack.pop();
      } else if (!placed.has(step)) {
        placed.set(step, false);
        stack.push({ step, next: 0 });
      } else if (!placed.get(step)) {
        const open = stack.map((frame) => frame.step);
        return { cycle: open.slice(open.indexOf(step)).reverse() };
      }
    }
  }
  return { ordered };
}

function cycle(steps: Step[]): StenoError {
  const names = steps.map((step) => `${nameOf(step)} (${step.id})`);
  const shown = names.length > 12 ? [...names.slice(0, 10), `${names.length - 10} more`] : names;
  return new StenoError(
    'Cycle',
    `${[...shown, names[0]].join(' → ')}: each is made from the one before.`,
    'Give one of them another output, or drop one: steno forget PATH',
  );
}

/** The steps given, and all that can be reached from them by `next`, in the graph's order. */
export function reach(graph: Graph, from: Iterable<Step>, next: (step: Step) => readonly Step[]): Step[] {
  const seen = new Set(from);
  for (const step of seen) for (const other of next(step)) seen.add(other);
  return graph.steps.filter((step) => seen.has(step));
}
