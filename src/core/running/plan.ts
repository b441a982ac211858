import type { Source } from '../files/source.ts';
import type { Modifier } from '../language/grammar.ts';
import type { Method, Pin } from '../steps/step.ts';
import type { Exit, SpawnOptions } from './programs/spawn.ts';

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
  /** A program of the project's own, which is watched as it runs. With no outputs or a glob among them, they are found too. */
  program?: { argv: readonly string[]; cwd: string };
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

/** A command that is ready to run. */
export interface Job {
  plan: Plan;
  method: Method;
  /** The node that its `^` stood for. */
  previous?: string | undefined;
}

export interface How {
  /** The command as typed. */
  raw: string;
  force?: boolean;
  dry?: boolean;
  /** The words to put before its program. */
  launcher?: readonly string[] | undefined;
  /** Asks the user before going on. */
  confirm?: boolean;
  /** The node being replayed. A step with the same method keeps its record's id, so that git stays clean. */
  replayOf?: string;
}
