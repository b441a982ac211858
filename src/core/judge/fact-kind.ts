import type { Env, Site, StenoError } from '../../system/index.ts';
import { buildGraph, type FactEdges, type Graph } from '../graph/graph.ts';
import type { MemberLists } from '../records/fold.ts';
import { type Fact, isFold, isPin, type Pin, type Run, type Tool } from '../records/run.ts';
import type { Method, Recorded } from '../records/step.ts';
import type { FactFormat } from '../records/stored.ts';
import type { Trace } from '../trace/trace.ts';
import type { Tracer } from '../trace/tracer.ts';
import type { Move } from '../tree/move.ts';
import { label, type Source } from '../tree/source.ts';
import type { Tree, View } from '../tree/tree.ts';
import type { WorkingTree } from '../tree/working-tree.ts';
import type { FactReport, Reason } from './states.ts';

/** One kind of dependency, whole. The engine knows kinds only through this. */
export interface FactKind<Each extends Fact = Fact> extends FactFormat, FactEdges<Each> {
  /** Its word in a run's file. */
  type: Each['type'];
  /** The facts that a watched run shows. Kinds are asked in the order of their table. */
  infer?(observation: Observation): Promise<Fact[]> | Fact[];
  /** The facts that any run has because of its others. */
  implied?(tree: Tree, facts: readonly Fact[]): Fact[];
  /** The same fact, taken now, for a step with these outputs. It may give none, or one of another kind. */
  retake(view: Retaking, fact: Each, outputs: readonly Source[]): Promise<Fact[]> | Fact[];
  /** A quick test that it still holds. Where that fails, `check` decides. */
  holds?(tree: Tree, fact: Each): boolean;
  /** How it is no longer so. */
  check(evidence: Evidence, fact: Each, step: Recorded): Promise<Reason[]> | Reason[];
  /** The files whose digests `check` will ask for, so that a commit can hash them all at once. */
  hashes?(tree: Tree, fact: Each): string[];
  /** Whether it answers for a file that is not here. */
  vouches?(tree: Tree, fact: Each, path: string): boolean;
  /** Whether a change at this path could matter to it. */
  covers(fact: Each, path: string): boolean;
  /** What it becomes when a file or folder is moved. Without this, its path moves. */
  move?(fact: Each, move: Move): Fact[];
  /** What of it decides a run's result, for the cache; undefined if it does not. Without this, all of it does. */
  key?(fact: Each): unknown;
  /** Where it says only which names there are: the folders that it is about. A long run folds those. */
  aboutNames?(tree: Tree, fact: Each): NamesIn[];
  /** All the facts of a run, with some replaced by fewer that cover them. `room` is how many lines it may have. */
  shorten?(facts: Fact[], folding: Folding): Promise<Fact[]> | Fact[];
  /** Its fields in `--json`, beside its kind and path; undefined leaves it out. */
  report?(fact: Each): Partial<FactReport> | undefined;
  /** A step's facts of this kind in words: lines for `why`, things that `run` says it read, and warnings for both. */
  words(facts: FactReport[]): { why?: string[]; read?: string[]; caveats?: string[] };
}

export type FactKinds = ReadonlyMap<string, FactKind>;

/** The steps on record, for a kind that must know who makes what. */
interface Steps {
  kinds: FactKinds;
  records(): Promise<{ steps: Recorded[] }>;
}

/** Where a fact is taken: in the working folder, or in any tree that is ready to be judged. */
export type Retaking = (View & Site & Steps) | Evidence;

export const graphOf = async (view: Retaking): Promise<Graph> =>
  'graph' in view ? view.graph : buildGraph((await view.records()).steps, view);

/** The names in a folder with these endings, or with any. */
export interface NamesIn {
  folder: string;
  like: string[] | undefined;
  isIgnored: boolean;
  /** The room that the fact takes, in lines of a usual length. */
  lines: number;
}

export interface Folding extends View {
  kinds: FactKinds;
  lists: MemberLists;
  outputs: readonly Source[];
  room: number;
  /** The outputs of the project's other steps. */
  made(): Promise<Source[]>;
}

/** This machine as it is now. */
export interface Here {
  root: string;
  env: Env;
  /** A file's hash; empty if it is absent. A file of over `mostBytes` goes by its size and time. */
  fingerprint(path: string, mostBytes?: number): string;
  /** What was worked out from a file, kept for as long as its size, times and inode stay. Empty if it is absent. */
  memo(path: string, key: string, compute: (absolute: string) => string): string;
}

/** A watched run that ended well, by project path. */
export interface Observation extends View, Site, Steps {
  /** The absolute folder of the repository that the project lies in, or the project's own. */
  repository: string;
  tree: WorkingTree;
  lists: MemberLists;
  /** When it started, by the disk's clock. */
  since: number;
  trace: Trace;
  tracer: Tracer;
  argv: readonly string[];
  cwd: string;
  machine: Here;
  /** It ran on another machine, behind a launcher. */
  isLaunched: boolean;
  /** The variables after `--env`. */
  variables: readonly string[];
  /** Each word of the command line, as an absolute path. */
  words: readonly string[];
  /** The step's last run. */
  before: Run | undefined;
  /** The versions that the kinds have found. */
  tools: Tool[];
  /** Files of the project that the command line names. */
  named: string[];
  declared: readonly Pin[];
  outputs: readonly Source[];
  /** The files whose content is to count. A kind that stands for one takes it out, and one that needs a file whole adds it. */
  files: Set<string>;
  /** What the kinds before this one found. */
  facts: readonly Fact[];
  /** Inputs for which no fact can tell what the program read. */
  unsettled: string[];
  /** Whether an absolute path lies among installed packages. */
  isInstalled(absolute: string): boolean;
  /** Whether `--ignore` names a path. */
  isLeftOut(path: string): boolean;
  /** Whether a path is an output, was written before it was read, or is left out. */
  isOwn(path: string): boolean;
  /** Whether a file was declared, as an input or an output. */
  isDeclared(path: string): boolean;
  /** The outputs' names and text. `isWhole` is false if some could not be searched. */
  shown(): { text: string; isWhole: boolean };
  warn(error: StenoError): void;
  /** Says something once, however many steps it is true of. */
  note(text: string): void;
}

/** All that a verdict depends on. */
export interface Evidence extends View, Site {
  graph: Graph;
  kinds: FactKinds;
  lists: MemberLists;
  /** The hash of the recipe that would run a step now. */
  recipeOf(step: Method): string | undefined;
  /** Files that no step reads or makes, among which a renamed one is looked for. */
  strays(): string[];
  /** Whether some process holds the step's lock. */
  isBeingMade?(step: Recorded): boolean;
  /** What has changed on this machine since the step ran on it. Only the working folder has this. */
  machineReasons?(step: Recorded): Reason[];
  /** Judges an old node, which has no hashes. */
  legacy?(step: Recorded): Reason[];
}

/** Facts as they would be taken now. One of an unknown kind stays as it is. */
export async function retakeAll(view: Retaking, facts: readonly Fact[], outputs: readonly Source[]): Promise<Fact[]> {
  const taken: Fact[] = [];
  for (const fact of facts) taken.push(...((await view.kinds.get(fact.type)?.retake(view, fact, outputs)) ?? [fact]));
  return sortFacts(taken);
}

/** Declared inputs as they were given, then traced ones and the rest by path, each once. */
export function sortFacts(facts: readonly Fact[]): Fact[] {
  const keyOf = (fact: Fact): string =>
    isPin(fact)
      ? `0 ${label(fact)}\0${isFold(fact) ? JSON.stringify(fact.fold) : ''}`
      : `1 ${fact.path} ${fact.type} ${JSON.stringify(fact)}`;
  const declared = facts.filter((fact) => isPin(fact) && !fact.traced);
  if (declared.length === facts.length) return declared;
  const others = new Map(facts.map((fact) => [keyOf(fact), fact]));
  for (const fact of declared) others.delete(keyOf(fact));
  return [...declared, ...[...others].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, fact]) => fact)];
}

/** The reason for a file that is not there. End the path with `/` for a folder. */
export const gone = (tree: Tree, path: string): Reason => ({
  path: path.replace(/\/$/, ''),
  change: tree.ignored(path) ? 'absent' : 'removed',
});
