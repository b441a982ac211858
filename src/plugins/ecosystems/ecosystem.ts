import type { Recorded, Toolchains, Trace, Tree } from '../../core/index.ts';
import type { LockFile } from './lock-file.ts';
import type { PinFile } from './pin-file.ts';

/** An installed package that a program read. All paths here have forward slashes. */
export interface Package {
  /** Empty for a map of all packages, such as Yarn's. */
  name: string;
  version: string | undefined;
  /** The folder that it was installed in or for. */
  home: string;
  /** In a store or an environment that serves projects, wherever that lies. */
  managed: boolean;
  /** Where its files lie. */
  folder?: string;
  /** The folder or archive that it was copied from, where the installed package says so. */
  source?: string | undefined;
  /** It is a link to files that are not installed, in this folder. */
  link?: string;
}

/** Where a run's packages were looked for. */
export interface Installation {
  root: string;
  /** The top of the repository, or else the project. */
  top: string;
  /** The folder where the program started, and those above it in the repository. */
  started: readonly string[];
  /** All that it read of this ecosystem. */
  read: readonly Package[];
}

/** How an ecosystem installs packages, and writes down which. */
export interface PackageManagers {
  /** Matches the name of a folder or file that holds installed packages, or their manager's state. */
  places: RegExp;
  /** Gives a test for those that no name tells. */
  hidden?(): (path: string) => boolean;
  /**
   * Gives the package that holds a path, which lies in `place` within `home`. With no place, only `hidden` found it.
   * Undefined for what is no package's code, such as the manager's own state.
   */
  finder(root: string): (path: string, place: string, home: string) => Package | undefined;
  /**
   * The packages that a run looked for and did not find, each with the folder that it would be installed in. The trace
   * is by absolute path. An empty name is any package, and one that ends with `*` the names that start so.
   */
  sought?(trace: Trace): { name: string; home: string; path: string }[];
  /** The packages that a source of the project may ask for, where a trace does not show such a look. */
  imports?: { ending: string; namesIn(text: string): string[] };
  /** Where an installation keeps a copy of the lock file that it was made from, by the lock file's name. */
  copies?: Record<string, string>;
  /** A package that patches others from a folder beside the lock file, and tells whether a file there is for one. */
  patcher?: { name: string; folder: string; ending: string; isFor(file: string, name: string): boolean };
  /** Its packages' versions go into the run. */
  showsVersions?: true;
  /** The lock files in a folder, by their paths from it. */
  locksIn(folder: string): string[];
  /** The reader for a lock file of this name, which throws on what it does not understand. */
  reader(name: string): ((text: string) => LockFile | Promise<LockFile>) | undefined;
  /**
   * Where the lock files of a package are looked for. `beside`: above where it is installed. `either`: there, and above
   * where the program started. Undefined for one that is no business of the project's. `isOurs`: the project installed it.
   */
  scope(one: Package, installation: Installation): { look: 'beside' | 'either'; isOurs: boolean } | undefined;
  /** Packages that come with every environment, and that no lock file lists. */
  builtIn?: readonly string[];
  /** The lock files that count whole when a tracer cannot see packages outside the project. */
  unseen?(argv: readonly string[], trace: Trace): string[];
}

/**
 * `set aside`: it can hide reads. `kept`: its tool asks about every source all the same, or is told to bypass it.
 * `none`: the folder only looks like a cache, and its files count as any others do.
 */
export type Treatment = 'set aside' | 'kept' | 'none';

/** A folder of the project that may be a cache. Names are paths from it, and may start with `../`. */
export interface Suspect {
  name: string;
  has(name: string): boolean;
  /** Whether the run touched one of these, which shows that the folder's own tool was at work. */
  used(...names: string[]): boolean;
}

/** A program that is safe to ask for its version. */
export interface KnownTool {
  name: string;
  /** The names of its files, less any version at their end, where that is not just `name`. The first that ran is asked. */
  programs?: readonly string[];
  /** The words that make it print its version, where those are not `--version`. */
  ask?: readonly string[];
  /** Finds the version in what it prints, where that is not the first number with a dot. */
  says?: RegExp;
  /** What else the files that pin it may call it. */
  aliases?: readonly string[];
}

/** One toolchain, whole. Every part may be left out. */
export interface Ecosystem {
  name: string;
  /** The names of what it leaves beside people's files, which is never an input or an output. */
  litterFolders?: RegExp;
  litterFiles?: RegExp;
  /** The names of its caches, whether files or folders. They are litter too. */
  caches?: Partial<Record<Exclude<Treatment, 'none'>, RegExp>>;
  /** Tells a cache that no name does. Undefined for a folder that it does not know. */
  cacheAt?(folder: Suspect): Treatment | undefined;
  /** Matches what its tools keep for themselves outside the project, where the path does not call that a cache. */
  state?: RegExp;
  /** The variables that tell its tools where their packages are. */
  variables?: readonly string[];
  tools?: readonly KnownTool[];
  pins?: readonly PinFile[];
  packages?: PackageManagers;
  /** A file that holds both settings and the versions asked for. A lock file answers for those. */
  manifest?: {
    name: string;
    split(text: string): { rest: string; versions: string[] } | undefined;
    /** Matches a version that names files of the project, and so matters where no lock file answers for it. */
    local: RegExp;
    /** With this lock file, the versions asked for matter too. */
    countsWholeWith: string;
  };
  /** Its runtime lists a folder to import from it. */
  modules?: {
    /** Of what it can import, sources first. */
    endings: readonly string[];
    /** Tells which new modules a step could come to import. */
    importable(tree: Tree, step: Recorded): Promise<(module: string) => boolean>;
  };
  /** Matches a file that its tool reads, and for which it lists that folder whatever the file says. */
  listsBeside?: RegExp;
  /** As in `Toolchains`. */
  bypass?: Toolchains['bypass'];
  interpret?: Toolchains['interpret'];
  prepare?: Toolchains['prepare'];
  adviceOn?: Toolchains['adviceOn'];
}
