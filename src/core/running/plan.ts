import type { Context } from './context.ts';
import type { Command, Modifier } from '../language/grammar.ts';
import type { Source } from '../files/source.ts';
import type { Method, Pin } from '../steps/step.ts';

/** One modifier that an executor takes. To a built-in, `+name` and `.name` are the same thing. */
export interface ModifierSpec {
  about: string;
  /** What the value stands for, as help shows it (`COLUMN`), or the values allowed. Without it, no value is taken. */
  value?: string | readonly string[];
  /** The value may be left out. */
  optional?: boolean;
  /** Help writes it with `+`, as an operation, rather than with `.`. */
  operation?: boolean;
  /** It may be given more than once. */
  repeats?: boolean;
}

/**
 * What an operation is called and what it takes. Help, completion, validation and the reference all come
 * from this, so it is loaded on every start: keep code out of it, behind `load`.
 */
export interface Executor {
  verb: string;
  /** The target that selects it: `pca` for `viz:pca`. */
  form?: string;
  /** What a target that is not a form stands for, as in `fnd:NAME`. Without it or `form`, the target is a reference. */
  target?: string;
  about: string;
  example: string;
  /** The least and most references, counted after `^` and bookmarks are resolved. */
  refs: readonly [least: number, most: number];
  modifiers?: Readonly<Record<string, ModifierSpec>>;
  /** What `-name` does. The key `*` takes any name. */
  exclusions?: Readonly<Record<string, string>>;
  /** What free words stand for. Without it they are refused. */
  words?: string;
  /** It takes parts of files. Otherwise the engine refuses a reference with `#`. */
  parts?: boolean;
  /** A reference may name a file that does not exist yet. `accepts` is then asked with no sources. */
  creates?: boolean;
  /** It answers `?` itself, with `Plan.question`, rather than have the engine ask whether to go on. */
  asks?: boolean;
  /** Chooses between executors with the same verb and form. The first in the table that accepts runs. */
  accepts?(command: Command, sources: readonly Source[]): boolean;
  load(): Promise<{ plan: Planner }>;
}

export type Planner = (request: Request) => Plan | Promise<Plan>;

/** The command that made a file, with its references resolved to `inputs`. */
export interface Origin {
  command: Command;
  inputs: Source[];
}

/** A command whose modifiers have been checked against its executor, and whose references have been resolved. */
export interface Request {
  command: Command;
  /** One for each reference, in order; `^` and bookmarks may stand for several. Each exists. */
  sources: Source[];
  context: Context;
  /** The value of `.name:value` or `+name:value`. */
  value(name: string): string | undefined;
  /** Whether `.name` or `+name` was given. */
  has(name: string): boolean;
  /** The names after `-`. */
  excluded: string[];
  /** Where to write: `.out:` if it was given, else this project path, marked with the steno branch. */
  output(usual: string): string;
  /** A path that the user typed in a target or a value, as a project path. Refuses one outside the project. */
  path(typed: string): string;
  /** A project path as an absolute one, for reading. Refuses one outside the project. */
  locate(path: string): string;
  /** The files of a source, sorted, without what git ignores. */
  files(source: Source): string[];
  origin(path: string): Origin | undefined;
  /** Tells the user something on standard error that is not part of the result. */
  note(text: string): void;
}

export interface Plan {
  /**
   * `read` changes nothing. `derive` makes outputs from inputs, and is kept as a step. `create` writes new
   * files for people to own, and `edit` changes or removes files in place: both are history, and can be undone.
   */
  effect: 'read' | 'derive' | 'create' | 'edit';
  inputs: Source[];
  outputs: Source[];
  /**
   * What `refresh` should run, where that is not the command as typed: after going back to the table behind
   * a result, say. Paths in its target and values are project paths.
   */
  resolved?: { sources: Source[]; target?: string; modifiers?: Modifier[] };
  /** What `.dry` shows as the thing that would run, where the command does not say it all. */
  describe?: string;
  /** With `?`, what to ask before going on. */
  question?: string;
  /** What an agent would be told. */
  brief?: string;
  /** Set when the caller is itself the agent: it gets the brief, nothing runs, and `steno done` records the work. */
  handOver?(typed: Typed): void;
  /** Adds to the step's input pins before they are written. */
  annotate?(inputs: Pin[]): Promise<void>;
  run(work: Work): Done | Promise<Done>;
}

/** What history keeps of a command. */
export interface Typed {
  raw: string;
  method: Method;
  previous?: string | undefined;
}

/** How a running plan changes files. If it throws or steno is stopped, every change is taken back. */
export interface Work {
  /** Chunks are written as they come, so a large output need not be held in memory. */
  write(path: string, content: string | Uint8Array | Iterable<string | Uint8Array>): void;
  remove(path: string): void;
  /** Runs a program with no shell, and ends it and its children if steno is stopped. */
  spawn(argv: readonly string[], options?: SpawnOptions): Promise<Exit>;
  /**
   * Covers a program that may change any file, from this snapshot on. The function returned is called once,
   * when the program has ended, and gives the files that it changed.
   */
  guard(snapshot: string): () => string[];
}

export interface SpawnOptions {
  /** A project path. The default is the project. */
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
  /** Lets the user watch what it prints, unless several steps are running at once. */
  show?: boolean;
  onOutput?(text: string, stream: 'stdout' | 'stderr'): void;
  /** Stops the program early, as a time limit does. */
  signal?: AbortSignal;
}

export interface Exit {
  /** Null when a signal ended it. */
  code: number | null;
  signal: string | null;
  /** The end of what it printed, both streams together. */
  output: string;
}

export interface Done {
  /** One line, kept in history. */
  summary: string;
  /** The node's `result` under `--json`. */
  result?: Record<string, unknown>;
  /** What a person sees below the summary. It is not called under `--json` or by `refresh`. */
  text?: () => string;
  /** What it turned out to read and make, where the plan could not know. */
  found?: Pick<Plan, 'effect' | 'inputs' | 'outputs'>;
}
