import type { Digest } from '../../system/index.ts';
import { some } from '../../text/style.ts';
import type { Source } from '../tree/source.ts';
import type { Row } from './slots.ts';

/** One thing that a run depended on. `type` names its `FactKind`, which knows its other fields. */
export interface Fact {
  type: string;
  path: string;
  digest?: Digest;
}

/** A fact of a kind that only a later steno knows. It is kept as it was stored, and its path is never opened. */
export interface ForeignFact extends Fact {
  type: 'foreign';
  stored: Record<string, unknown>;
}

/** The digest of each file of a folder, a glob or a fold, by path. */
export type Members = Record<string, Digest>;

/** Which files beneath a folder one line of a run stands for. */
export interface Fold {
  /** Their endings. Without it, any. */
  like?: string[];
  /** Only those in the folder itself. */
  flat?: true;
  /** Only those that are ignored. Without it, only those that are not. */
  ignored?: true;
  /** Outputs of other steps, which the run did not use. */
  except?: string[];
}

interface Pinned extends Fact, Source {
  type: 'content';
  digest: Digest;
  /** Where an input that is a symlink, or lies behind one, really is. Another step may make that. */
  target?: string;
  /** Nobody declared it: a run was seen to read or write it. */
  traced?: true;
}

export interface FilePin extends Pinned {
  kind: 'file';
  /** The whole file that held the part. While that is unchanged, nothing is parsed. */
  file?: Digest;
  /** The part as it read, to show how it changed where there is no history. */
  text?: string;
}

export interface SetPin extends Pinned {
  kind: 'folder' | 'glob';
  /** Absent where the run keeps only their `count`, and nothing at hand can tell which they were. */
  files?: Members;
  /** Set where there are too many files for a line each. */
  count?: number;
  /** Set where it stands for files that were found one by one. */
  fold?: Fold;
  /** The output folder was there before the step. If `shared`, it holds other files too, and only `files` are the step's. */
  folder?: 'kept' | 'shared';
}

/** An input or output, with what it held when the step ran. */
export type Pin = FilePin | SetPin;

/** The command that made a step, as history has it. */
export interface Authorship {
  id: string;
  raw: string;
  branch?: string;
}

/** A program or a package that a run used. */
export interface Tool {
  name: string;
  version: string;
}

/** What one execution observed. */
export interface Run {
  /** Absent for a rule's step, so that two branches write the same run for the same file. */
  by?: Authorship;
  /** The hash of the recipe that ran. */
  recipe?: string;
  /** The cells that a table's rule filled in. */
  row?: Row | undefined;
  facts: Fact[];
  outputs: Pin[];
  /** The files among its outputs that are executable. Format 1 does not say. */
  executable?: string[];
  /** The `seen` of the tracer that watched it. */
  seen?: string;
  /** A stronger tracer watched an earlier run, and what it found is still held. */
  best?: string;
  /** What made it, by name. They explain a difference, and decide no verdict. */
  tools?: Tool[];
  /** What it used that no fact pins. */
  blind?: string[];
  /** Inputs that changed while it ran, so that no hash tells what it read. */
  unsettled?: string[];
  /** Its outputs are a person's edit that `accept` pinned, so the next refresh keeps a copy. */
  accepted?: true;
  /** `accept` pinned it, and the command never ran on these files. */
  notRun?: true;
}

/** The `seen` of a run of which only what was declared is known. */
export const UNWATCHED = 'declared';

export const isPin = (each: Fact | Source): each is Pin => 'type' in each && each.type === 'content';
export const isForeign = (fact: Fact): fact is ForeignFact => fact.type === 'foreign';
export const isTraced = (each: Fact | Source): boolean => isPin(each) && each.traced === true;
export const isFold = (each: Fact | Source): each is SetPin & { fold: Fold } => 'fold' in each && isPin(each);

export const filePin = (path: string, digest: Digest): FilePin => ({ type: 'content', path, kind: 'file', digest });

/** Every file of a pin that is known, with its digest. */
export function filesIn(source: Source): [path: string, digest: Digest][] {
  if (!isPin(source)) return [];
  return source.kind === 'file' ? [[source.path, source.digest]] : Object.entries(source.files ?? {});
}

/** The known files of a folder or glob, and otherwise its own path. */
export const pathsIn = (source: Source): string[] =>
  isPin(source) && source.kind !== 'file' && source.files ? Object.keys(source.files) : [source.path];

/** Pins as they were found: a fold gives way to its files, where those are known. */
export const unfolded = (pins: Pin[]): Pin[] =>
  pins.some(isFold)
    ? pins.flatMap((pin): Pin[] =>
        isFold(pin) && pin.files ? filesIn(pin).map((each) => ({ ...filePin(...each), traced: true })) : [pin],
      )
    : pins;

/** Each tool that two runs share at different versions, as `protoc 26.0 (was 25.1)`. */
export function otherVersions(before: readonly Tool[] = [], now: readonly Tool[] = []): string[] {
  return now.flatMap(({ name, version }) => {
    const was = before.filter((each) => each.name === name).map((each) => each.version);
    return was.length === 0 || was.includes(version) ? [] : `${name} ${version} (was ${was.join(' and ')})`;
  });
}

export const otherVersionsText = (versions: readonly string[]): string =>
  `Made with other versions than before: ${some(versions, 8)}.`;
