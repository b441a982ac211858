import type { Host, Reason, Recorded, Source } from '../core/index.ts';
import type { Place } from '../system/index.ts';
import type { Hint } from '../text/shell.ts';
import type { Command } from './language/grammar.ts';
import type { ModifierSpec } from './language/modifiers.ts';
import type { Call, CommandSpec } from './language/options.ts';
import type { Word } from './language/words.ts';
import type { Chain, Outcome } from './outcome.ts';
import type { Plan } from './plan.ts';
import type { Opening, Project } from './project.ts';

/** All that a command knows of the world around it. A door makes one. */
export interface Context extends Host, Place, Opening {
  /** Asks the user for a line; undefined at the end of input. Absent when nobody can answer. */
  ask?: (question: string) => Promise<string | undefined>;
  /** Reads all of standard input. Absent when the door has none. */
  stdin?: () => Promise<string>;
  /** The words that start this steno again, where the door knows them. */
  self?: () => string[];
  /** For hints in results. An error's fix has one spelling, whoever reads it. */
  hint: Hint;
  project: Project;
  executors: readonly Executor[];
  commands: readonly NamedCommand[];
  /** Runs commands in turn in this context, and stops at the first that fails. It never throws. */
  execute(this: Context, commands: readonly Word[][], chain?: Chain): Promise<Outcome>;
  /** Answers an MCP client on standard input and output. Absent when the door has neither. */
  serve?: (context: Context) => Promise<void>;
  agent(): Promise<Agent>;
}

/** With no agent set, each of these throws an error of type `No agent`. */
export interface Agent {
  /** Plans what no recipe or built-in takes. */
  plan: Planner;
  /** Plans bringing a link's or an agent's text up to date. */
  update(context: Context, step: Recorded, reasons: readonly Reason[]): Promise<Plan>;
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
  /** It takes parts of files. Otherwise a reference with `#` is refused. */
  parts?: boolean;
  /** A reference may name a file that does not exist yet. `accepts` is then asked with no sources. */
  creates?: boolean;
  /** It answers `?` itself, with `Plan.question`, rather than have steno ask whether to go on. */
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

/** A `steno:command`. Like an executor, it is loaded on every start, and its code only by `load`. */
export interface NamedCommand extends CommandSpec {
  load(): Promise<{ run(call: Call, context: Context): Outcome | Promise<Outcome> }>;
}

/** Words that a project gives to command lines of its own. */
export interface Aliases {
  /** Nothing is loaded unless the project has this file. */
  file: string;
  load(): Promise<{
    readAliases(root: string): Record<string, string>;
    /** Undefined if there is no alias of that name. */
    runAlias(context: Context, name: string, args: readonly Word[], isCommand: boolean): Promise<Outcome | undefined>;
  }>;
}

/** All that a feature adds to steno. */
export interface Feature extends Partial<Pick<Context, 'commands' | 'executors' | 'parts' | 'rowsOf' | 'agent'>> {
  aliases?: Aliases;
  /** A file of its own that names nodes, whose ids must not be given out again. */
  idFile?: string;
  /** Runs a verb that has `.each`. */
  each?(): Promise<(context: Context, command: Command, raw: string) => Promise<Outcome>>;
}

export const findCommand = ({ commands }: Context, name: string): NamedCommand | undefined =>
  commands.find((spec) => spec.name === name);
