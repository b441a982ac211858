import type { Env, Event, Site } from '../../system/index.ts';
import type { WorkingTree } from '../tree/working-tree.ts';
import type { Results } from './results.ts';
import type { Store } from './store.ts';

/** What version control holds, of which steno needs no copy. */
export interface Versions {
  /** The repository's absolute folder, or the project's if it lies in none. */
  top(): string;
  /**
   * The commit that is checked out, what may differ from it, and what is ignored. A folder ends with `/`, and stands
   * for all beneath it. Undefined where nothing is known to be committed.
   */
  status(): { commit: string; changed: string[]; ignored: string[] } | undefined;
  /** The files that differ between a commit and the one that is checked out. */
  changedSince(commit: string): string[];
  /** Writes those of these files that a commit has beneath a folder, as a checkout would, and returns them. */
  extract(commit: string, paths: readonly string[], folder: string): string[];
  /** When another commit was last checked out or made, and when any file was last checked out or staged. */
  activity(): { moved: number; touched: number };
}

/** A file's hash and mode; where a link points and 0; or, for a file that was not copied, its size and time and -1. */
export type Held = [content: string, mode: number];

/** The files that version control does not hold. It answers for all the others. */
export interface Snapshot {
  name: string;
  commit?: string | undefined;
  /** With null, a committed file that had been deleted. */
  files: Map<string, Held | null>;
  /** What was ignored then stays out of it, so a new ignore rule cannot make old files look new. */
  skipped: Set<string>;
  /** Files that count even if they are ignored. */
  named: string[];
  /** There were too many files to list. */
  isPartial?: boolean;
}

/** A snapshot in use by one program. */
export interface Cover {
  snapshot: Snapshot;
  /** When it was taken. */
  at: number;
  /** `unseen` is given where nothing tells what the program wrote, and is told of any file that was destroyed meanwhile. */
  release(unseen?: (text: string) => void): void;
}

/** Keeps a copy of people's uncommitted files for as long as programs run. */
export interface SafetyNet {
  /** `named` are ignored files to keep as well. */
  cover(named: string[]): Cover;
  /** When a transaction last took care of a path's old content. */
  handled: Map<string, number>;
  /** Ends the present snapshot, as after anything else has changed the files. */
  close(): void;
}

/** The files of a project, and what keeps copies of them. */
export interface Files extends Required<Site> {
  tree: WorkingTree;
  store: Store;
  results: Results;
  versions: Versions;
  net: SafetyNet;
  /** Gives a test of whether an absolute path lies among installed packages. */
  installed(): (absolute: string) => boolean;
  /** The absolute path of `.steno/work`, and its mark. */
  work(): { folder: string; mark: string };
  /** Deletes a file in the background, a moment later. */
  discardLater(absolute: string): void;
  /** Says that a record is being written or taken back. */
  recordsChanged(): void;
}

/** What changing files needs of the command that it serves. */
export interface Keeper {
  project: Files;
  signal: AbortSignal;
  /** The environment that programs are given. */
  env: Env;
  emit(event: Event): void;
}
