import { once, StenoError } from '../../system/index.ts';
import { some } from '../../text/style.ts';
import { type Fact, isFold, isPin, isTraced, type Pin } from '../records/run.ts';
import { factsOf, idNumber, isNodeId, nameOf, type Recorded } from '../records/step.ts';
import { file, label, type Source } from '../tree/source.ts';
import type { Tree } from '../tree/tree.ts';
import { indexOutputs } from './makers.ts';
import { inOrder } from './order.ts';

/** What the graph needs of a kind of fact. */
export interface FactEdges<Each extends Fact = Fact> {
  /** Whatever makes one of these comes before the step. A fold among them covers more than was surely read. */
  reads?(fact: Each): Source[];
  /** The folder whose new files the step would take in. */
  gathers?(fact: Each): string;
}

export interface Graph {
  /** Each step stands after all that it is made from. */
  steps: Recorded[];
  upstream(step: Recorded): readonly Recorded[];
  downstream(step: Recorded): readonly Recorded[];
  /** The step that makes a path, or a folder that holds it. A link makes nothing. */
  maker(path: string): Recorded | undefined;
  /** Whether several steps write a path, so that it is the output of none. */
  isLitter(path: string): boolean;
  /** Whether a path is written by this step, or made by one that is made from it. */
  follows(step: Recorded, path: string): boolean;
  /** The traced inputs that do not count, since they would close a cycle. */
  leftOut(step: Recorded): string[];
}

export interface Surveyor {
  tree: Pick<Tree, 'ignored'>;
  kinds: ReadonlyMap<string, FactEdges>;
}

/** Refuses a cycle of declared inputs, and two steps that claim one output. */
export function buildGraph(all: readonly Recorded[], { tree, kinds }: Surveyor): Graph {
  const sortName = (step: Recorded): string => step.rule?.match ?? nameOf(step);
  const steps = all
    .map((step) => ({ step, number: isNodeId(step.id) ? idNumber(step.id) : Number.MAX_SAFE_INTEGER }))
    .sort((a, b) => a.number - b.number || (sortName(a.step) < sortName(b.step) ? -1 : 1))
    .map(({ step }) => step);
  const { maker, makersOf, madeBeneath, shares } = indexOutputs(steps, tree);

  /** The steps that a step is made from, by these of its inputs. */
  function makersBy(step: Recorded, inputs: readonly Source[]): Recorded[] {
    const found: Recorded[] = [];
    for (const input of inputs)
      if (!shares(step, input.path))
        for (const other of makersOf(input)) if (other && other !== step) found.push(other);
    return found.length > 1 ? [...new Set(found)] : found;
  }

  function readsOf(step: Recorded): Source[] {
    const reads: Source[] =
      step.standing.is === 'ran' && !step.rule?.row ? [] : step.inputs.filter((input) => !isPin(input));
    for (const fact of factsOf(step)) reads.push(...(kinds.get(fact.type)?.reads?.(fact) ?? []));
    return reads;
  }

  /** Whoever gathers a rule's files from a folder gathers its new ones too. */
  function withGathered(step: Recorded, makers: Recorded[]): Recorded[] {
    if (step.rule || !makers.some(({ rule }) => rule)) return makers;
    const rules = new Set(makers.map(({ rule }) => rule?.file));
    const gathered = factsOf(step)
      .flatMap((fact) => kinds.get(fact.type)?.gathers?.(fact) ?? [])
      .flatMap((folder) => madeBeneath(folder).map(([, other]) => other))
      .filter(({ rule, standing }) => rule && standing.is === 'unrun' && rules.has(rule.file));
    return [...new Set([...makers, ...gathered])];
  }

  const lists = new Map<Recorded, Recorded[]>();
  const folds = new Map<Recorded, Source[]>();
  for (const step of steps) {
    const reads = readsOf(step);
    if (reads.some(isFold)) folds.set(step, reads.filter(isFold));
    lists.set(
      step,
      withGathered(step, makersBy(step, folds.has(step) ? reads.filter((each) => !isFold(each)) : reads)),
    );
  }
  const byFile = once(() => new Map(steps.map((each) => [each.file, each])));
  /** A step that was read again, or as another run saw it, is still the same step. */
  const known = (step: Recorded): Recorded => (lists.has(step) ? step : (byFile().get(step.file) ?? step));
  const upstream = (step: Recorded): Recorded[] => lists.get(step) ?? lists.get(known(step)) ?? [];

  const cut = new Map<Recorded, Recorded[]>();
  let sorted = inOrder(steps, upstream);
  while ('cycle' in sorted) {
    const { cycle: ring } = sorted;
    // The oldest step cannot have been made from what came after it.
    const [link] = ring
      .map((step, index) => ({ step, from: ring.at(index - 1) as Recorded }))
      .filter(
        ({ step, from }) =>
          !makersBy(
            step,
            readsOf(step).filter((each) => !isTraced(each)),
          ).includes(from),
      )
      .sort((a, b) => steps.indexOf(a.step) - steps.indexOf(b.step));
    if (!link) throw cycle(ring);
    cut.set(link.step, [...(cut.get(link.step) ?? []), link.from]);
    lists.set(
      link.step,
      upstream(link.step).filter((other) => other !== link.from),
    );
    sorted = inOrder(steps, upstream);
  }

  const readers = once(() => {
    const found = new Map(steps.map((each): [Recorded, Recorded[]] => [each, []]));
    for (const each of steps) for (const other of upstream(each)) found.get(other)?.push(each);
    return found;
  });
  const downstream = (step: Recorded): Recorded[] => readers().get(step) ?? [];

  // A fold may cover files that were never read, so it orders only the steps that nothing else does. The newest
  // step is the likeliest to have read what the others make.
  for (const [step, sources] of [...folds].reverse()) {
    const later = closure([step], downstream);
    const earlier = withGathered(step, makersBy(step, sources)).filter((other) => !later.has(other));
    lists.set(step, [...new Set([...upstream(step), ...earlier])]);
    for (const other of earlier) if (!downstream(other).includes(step)) downstream(other).push(step);
  }
  if (folds.size > 0) sorted = inOrder(steps, upstream);

  let later: { of: Recorded; all: Set<Recorded> } | undefined;
  function follows(given: Recorded, path: string): boolean {
    const [step, other] = [known(given), maker(path)];
    if (!other) return step.litter?.includes(path) ?? false;
    if (other === step) return true;
    if (later?.of !== step) later = { of: step, all: closure([step], downstream) };
    return later.all.has(other);
  }

  function leftOut(step: Recorded): string[] {
    const others = cut.size > 0 ? cut.get(known(step)) : undefined;
    const isFromOne = ({ path, target = path }: Pin): boolean =>
      makersOf(file(target)).some((each) => each && others?.includes(each));
    return others
      ? factsOf(step)
          .filter(isPin)
          .filter((pin) => pin.traced && !isFold(pin) && isFromOne(pin))
          .map(label)
      : [];
  }

  const litter = once(() => new Set(steps.flatMap((step) => step.litter ?? [])));
  const isLitter = (path: string): boolean => litter().has(path);
  const ordered = 'ordered' in sorted ? sorted.ordered : steps;
  return { steps: ordered, upstream, downstream, maker, isLitter, follows, leftOut };
}

function cycle(steps: Recorded[]): StenoError {
  const names = steps.map((step) => `${nameOf(step)} (${step.id})`);
  const shown = names.length > 12 ? [...names.slice(0, 10), `${names.length - 10} more`] : names;
  return new StenoError(
    'Cycle',
    `${[...shown, names[0]].join(' → ')}: each is made from the one before.`,
    'Give one of them another output, or drop one: steno forget PATH',
  );
}

function closure(from: Iterable<Recorded>, next: (step: Recorded) => readonly Recorded[]): Set<Recorded> {
  const seen = new Set(from);
  for (const step of seen) for (const other of next(step)) seen.add(other);
  return seen;
}

/** The steps given, and all that can be reached from them by `next`, in the graph's order. */
export function reach(
  graph: Graph,
  from: Iterable<Recorded>,
  next: (step: Recorded) => readonly Recorded[],
): Recorded[] {
  const seen = closure(from, next);
  return graph.steps.filter((step) => seen.has(step));
}

export const leftOutText = (paths: readonly string[]): string =>
  `It reads ${some(paths)}, which is made from its own output. That would close a cycle, and is left out.`;
