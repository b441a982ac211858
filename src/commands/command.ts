import type { Context } from '../core/running/context.ts';
import type { StenoError } from '../core/errors.ts';
import type { Word } from '../core/language/words.ts';
import type { Style } from '../text/style.ts';

export interface OptionSpec {
  about: string;
  /** What the value stands for (`REF`). Without it the option is a switch. */
  value?: string;
  /** The value may be left out; it is then taken only from `--name=value` or a number that follows. */
  optional?: boolean;
  short?: string;
  repeats?: boolean;
  /** It takes every word up to the next option. */
  list?: boolean;
}

/** A `steno:command`, declared once for dispatch, validation, help, completion and the reference. */
export interface CommandSpec {
  name: string;
  group: 'staleness' | 'reading' | 'session' | 'branches' | 'power' | 'set-up';
  /** What follows the name, as help shows it. */
  usage: string;
  about: string;
  example?: string;
  /** `--name` options. */
  options?: Readonly<Record<string, OptionSpec>>;
  /** Modifiers, with their sigil (`+dry`, `.json`), and what each does. One that takes a value ends with `:`. */
  modifiers?: Readonly<Record<string, string>>;
  /** What `!` does. Without it, `!` is refused. */
  force?: string;
  /** The most words that may be left after options and modifiers. */
  words: number;
  /** Words that look like modifiers, or end in `!`, are passed on as they are: search terms, an alias's text. */
  freeText?: boolean;
  /** It is also written with its first word after the colon, as `fork:name`. */
  verb?: boolean;
  /** It takes words after `--`, as `Call.rest`. Otherwise they are ordinary words that may start with a dash. */
  rest?: boolean;
  /** It never runs what the project names, so no alias may stand in for it. */
  safe?: boolean;
  load(): Promise<{ run: Handler }>;
}

/** The words of a command, checked against its spec. */
export interface Call {
  /** The line as typed. */
  raw: string;
  args: string[];
  /** `args`, with what is known of their quoting. */
  words: Word[];
  rest: string[];
  force: boolean;
  /** Whether an option (`check`) or a modifier (`+dry`) was given. */
  has(name: string): boolean;
  value(name: string): string | undefined;
  values(name: string): string[];
  /** A whole number of at least `least`; refuses anything else. */
  count(name: string, least?: number): number | undefined;
}

export interface Outcome<Data extends object = object> {
  /** The fields beside `ok` under `--json`. */
  data: Data;
  text(style: Style): string;
  /** A check found something: exit 1, though the command worked. */
  found?: boolean;
  /** The work was handed to the calling agent, so what follows in a chain must wait. */
  pending?: boolean;
  /** The command failed after doing part of its work, which `data` and `text` still report. */
  error?: StenoError;
}

export type Handler = (call: Call, context: Context) => Outcome | Promise<Outcome>;
