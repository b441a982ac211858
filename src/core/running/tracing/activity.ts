/** What a program and its children were seen to do. Every path is absolute. */
export interface Activity {
  /** Files that it read or started, before writing them, each with the last moment at which it did. */
  read: Map<string, number>;
  /** Those that it named by a relative path, as a script does and a runtime does not. */
  named: Set<string>;
  /** What it asked about, and found. */
  checked: Set<string>;
  /** What it asked about, and did not find. */
  missed: Set<string>;
  listed: Map<string, Listing>;
  /** Folders that Python listed to find modules in them. */
  searched: Set<string>;
  /** Some may be gone again. */
  written: Set<string>;
  /** Those that it last removed, or renamed. */
  removed: Set<string>;
  /** Those of them that surely were not there before. */
  created: Set<string>;
  /** Those that it read and that someone changed, where nothing tells whether that was the program. */
  disputed: Set<string>;
  network: boolean;
}

export interface Listing {
  /** The first moment at which it was listed. */
  at: number;
  /** The process that did, where that is known. */
  by?: object;
}

export const noActivity = (): Activity => ({
  read: new Map(),
  named: new Set(),
  checked: new Set(),
  missed: new Set(),
  listed: new Map(),
  searched: new Set(),
  written: new Set(),
  removed: new Set(),
  created: new Set(),
  disputed: new Set(),
  network: false,
});

/** One way of seeing, set up for one run. */
export interface Observer {
  /** The words to start in place of the program's own. */
  argv: readonly string[];
  /** Undefined if the observing itself went wrong, or may be why the program failed. */
  finish(succeeded: boolean): Promise<Activity | undefined>;
}

export const isRemoved = (activity: Activity, path: string): boolean =>
  activity.removed.has(path) ||
  (path.lastIndexOf('/') > 0 && isRemoved(activity, path.slice(0, path.lastIndexOf('/'))));
