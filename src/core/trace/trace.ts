import type { Env, Site } from '../../system/index.ts';
import type { Tree } from '../tree/tree.ts';

/** One listing of a folder. */
export interface Listing {
  folder: string;
  /** When, in the order of the trace. */
  at: number;
  /** The process that listed it, where that is known. */
  by?: object;
  /** Where it was opened by its full path: how often it was asked about just before, and the path that came next. */
  asks?: number;
  next?: string;
}

/** What a program and its children were seen to do. A tracer gives absolute paths, and `inProject` makes them the project's. */
export interface Trace {
  /** Files that it read or started, before writing them, each with the last moment at which it did. */
  read: Map<string, number>;
  /** Those that it named by a relative path, as a script does and a runtime does not. */
  named: Set<string>;
  /** What it asked about, and found. */
  checked: Set<string>;
  /** What it asked about, and did not find. */
  missed: Set<string>;
  listings: Listing[];
  /** Folders that a runtime listed only to find modules in them, each with the name of its ecosystem. */
  searched: Map<string, string>;
  /** Some may be gone again. */
  written: Set<string>;
  /** Those that it opened only to add to them. */
  appended: Set<string>;
  /** Those that it last removed, or renamed. */
  removed: Set<string>;
  /** Those that surely were not there before. */
  created: Set<string>;
  /** Those whose change time it moved, and not their content: by linking to them, or setting their mode. */
  retouched: Set<string>;
  /** Those that it removed without having written them first. */
  cleared: Set<string>;
  /** Those among `written` for which nothing tells whether the program or a person changed them. */
  disputed: Set<string>;
  /** The programs that it started, in order. Only `whole` has them. */
  programs: Set<string>;
  /** The trace that `inProject` was given, which also has what lies among packages and outside the project. */
  whole?: Trace;
  /** Files of version control that it read, with the moment, or looked for in vain, or removed. These stay absolute. */
  ofRepositories: Map<string, number | undefined>;
  /** Folders from which it removed a name, even that of litter. Only `inProject` tells. */
  emptied: Set<string>;
  /** Links that it went through to a place that steno may not look in. */
  unreachable: Set<string>;
  /** What it used that no fact can pin. */
  blind: Set<string>;
}

export const emptyTrace = (): Trace => ({
  ...{ read: new Map(), named: new Set(), checked: new Set(), missed: new Set(), listings: [], searched: new Map() },
  ...{
    written: new Set(),
    appended: new Set(),
    removed: new Set(),
    cleared: new Set(),
    created: new Set(),
    retouched: new Set(),
    disputed: new Set(),
  },
  ...{ programs: new Set(), ofRepositories: new Map(), emptied: new Set(), unreachable: new Set(), blind: new Set() },
});

export const isRemoved = (trace: Trace, path: string): boolean =>
  trace.removed.has(path) || (path.lastIndexOf('/') > 0 && isRemoved(trace, path.slice(0, path.lastIndexOf('/'))));

/** A trace, as if the program had not read, listed or asked about these paths. */
export function without(trace: Trace, isLeft: (path: string) => boolean): Trace {
  const kept = (paths: Set<string>): Set<string> => new Set([...paths].filter((path) => !isLeft(path)));
  return {
    ...trace,
    ...{ checked: kept(trace.checked), missed: kept(trace.missed) },
    ...{ disputed: kept(trace.disputed), unreachable: kept(trace.unreachable) },
    read: new Map([...trace.read].filter(([path]) => !isLeft(path))),
    searched: new Map([...trace.searched].filter(([path]) => !isLeft(path))),
    listings: trace.listings.filter(({ folder }) => !isLeft(folder)),
  };
}

/** A file or folder in which a tool keeps earlier work. It is never an input or an output. */
export interface Cache {
  path: string;
  /** With it, the tool may skip a source without asking about it, or leave an output unwritten. */
  hidesReads: boolean;
}

/** What the engine asks of the toolchains, all of them as one. */
export interface Toolchains {
  /** Gives a test of whether an absolute path lies among installed packages. It may remember what it finds. */
  installed(): (absolute: string) => boolean;
  /** Gives the cache that holds a project path. `touched` is all that a run used; without it, any tool may be at work. */
  caches(root: string, tree: Tree, touched: ReadonlySet<string> | undefined): (path: string) => Cache | undefined;
  /** The variables that tell tools to do their work themselves, with no cache or daemon. */
  bypass(env: Env): Env;
  /** Rewrites a trace by what the runtimes are known to do, such as reading a cache in place of its source. */
  interpret(trace: Trace, argv: readonly string[]): void;
  /** Clears what could make a program overlook a changed input. `changed` gives those with an ending. */
  prepare(site: Site, changed: (ending: string) => string[]): void;
  /** Whether a file says of itself that a program made it. */
  isGenerated(absolute: string): boolean;
  /** What to try when this program wrote nothing. */
  adviceOn(argv: readonly string[]): string | undefined;
}
