import picomatch from 'picomatch/posix.js';
import { type Digest, isWithin, isWithinAny, OUTSIDE, once, parentOf, StenoError } from '../../system/index.ts';
import type { PartReader, Source } from './source.ts';

export const CONFIG = '.steno/config.json';

/** Whether a path is never an input or an output. End it with `/` to ask about a folder. */
export type Litter = (path: string) => boolean;

/** What to leave out of a folder. One that is litter itself, and was named all the same, counts whole. */
export const skipsLitter = ({ litter }: { litter: Litter }, folder: string): Litter =>
  folder !== '.' && litter(`${folder}/`) ? () => false : litter;

export interface Submodule {
  /** The commit that is checked out, or else the one that is pinned. */
  commit: string;
  isHere: boolean;
  /** Whether its files differ from that commit's. */
  isChanged(): boolean;
}

/** The files of a project at one moment: the working folder, or a git commit. All paths are project paths. */
export interface Tree {
  kind(path: string): 'file' | 'folder' | undefined;
  /** Undefined unless the path is a file. A commit answers only for paths that it was told to `fetch`. */
  digest(path: string): Digest | undefined;
  /** Hashes many files at once, where that is cheaper than one by one. */
  fetch?(paths: Iterable<string>): Promise<void>;
  read(path: string): Promise<Uint8Array | undefined>;
  /** The files beneath a folder, sorted, without `.steno/`, litter or what git ignores. An ignored folder counts whole. */
  list(folder: string, depth?: number): string[];
  /** Whether git ignores a path. End it with `/` to ask about a folder. */
  ignored(path: string): boolean;
  /** All the names in a folder, ignored ones too. Those of folders end with `/`. */
  names(folder: string): string[];
  /** The files that git has been told of: those of its index, or of the commit. */
  tracked(): string[];
  litter: Litter;
  /** Whether git would hold a file as executable. Where git cannot tell, it is as `expected`. */
  executable(path: string, expected: boolean): boolean;
  submodules(): ReadonlyMap<string, Submodule>;
  /** Set for a path that can be judged, but is not on the disk for a program to use. */
  notCheckedOut?(path: string): StenoError | undefined;
  /** A file of the repository that lies above the project and is not ignored, by a path that starts with `../`. */
  above?(path: string): Promise<Uint8Array | undefined>;
  /** Asks of the commits in which a file was new or last seen, until one of them answers. */
  inPast?<Value>(file: string, ask: (tree: Tree) => Promise<Value | undefined>): Promise<Value | undefined>;
  /** Remembers what was worked out from a file's content, such as the hash of a part, for as long as that stands. */
  memo?(path: string, key: string, compute: () => Promise<string>): Promise<string>;
}

/** A tree, and the means to find parts of its files. */
export interface View {
  tree: Tree;
  parts(): Promise<PartReader>;
}

export const isGlob = (text: string): boolean => /[*?]|\[.+\]|\{.*,.*\}/.test(text);

export interface Pattern {
  /** The folder beneath which it can match. */
  base: string;
  depth: number;
  matches(path: string): boolean;
}

/** The folders before the first wildcard, and the rest. A backslash makes the next character plain. */
function splitGlob(path: string): { base: string; glob: string } {
  const [folders = ''] = /^(?:(?:\\.|[^\\*?[{/])+\/)*/.exec(path) ?? [];
  return { base: folders.slice(0, -1).replace(/\\(.)/g, '$1'), glob: path.slice(folders.length) };
}

export function patternOf({ path, kind }: Pick<Source, 'path' | 'kind'>): Pattern {
  if (kind !== 'glob') return { base: path, depth: Infinity, matches: (other) => isWithin(path, other) };
  const { base, glob } = splitGlob(path);
  // Many stars in one name make the matching expression take exponential time.
  const isTame = path.length <= 1024 && (path.match(/\*+/g) ?? []).length <= MAX_GLOB_STARS;
  const matcher = once(() => picomatch(path, { nonegate: true, noextglob: true }));
  const depth = glob.includes('**') ? Infinity : glob.split('/').length;
  return { base: base || '.', depth, matches: (other) => isTame && isWithin(base || '.', other) && matcher()(other) };
}

/** Whether a path, or a folder above it, matches one of these globs. */
export function matchesAny(globs: readonly string[] = []): (path: string) => boolean {
  const patterns = globs.map((path) => patternOf({ path, kind: 'glob' }));
  const test = (path: string): boolean =>
    path !== '.' && (patterns.some(({ matches }) => matches(path)) || test(parentOf(path)));
  return patterns.length > 0 ? test : () => false;
}

export const MAX_GLOB_STARS = 6;

/** The files that a source stands for, less those within `without`. */
export function filesOf(tree: Tree, source: Source, without: readonly { path: string }[] = []): string[] {
  if (source.kind === 'file') return [source.path];
  const { base, depth, matches } = patternOf(source);
  const left = new Set(without.map(({ path }) => path));
  return tree.list(base, depth).filter((path) => matches(path) && !isWithinAny(left, path));
}

/** False where a symlink leads to a place that steno may not look in. */
export function canReach(tree: Tree, path: string): boolean {
  try {
    tree.kind(path);
    return true;
  } catch (error) {
    if (error instanceof StenoError && error.type === OUTSIDE) return false;
    throw error;
  }
}

/** macOS may spell an accent as two characters, where git and other systems have one. */
const spellings = (path: string): string[] =>
  /[^\0-\x7f]/.test(path) ? [...new Set([path, path.normalize('NFC'), path.normalize('NFD')])] : [path];

/** A tree for judging: a file that several steps name is looked at once, and is found under either spelling. */
export function memoizedTree(tree: Tree): Tree {
  const seen = new Map<string, Digest>();
  const spelled = (path: string): string => {
    const all = spellings(path);
    return (all.length > 1 && all.find((each) => tree.kind(each))) || path;
  };
  return {
    ...tree,
    kind: (path) => (seen.has(path) ? 'file' : tree.kind(spelled(path))),
    read: (path) => tree.read(spelled(path)),
    executable: (path, expected) => tree.executable(spelled(path), expected),
    ...(tree.fetch && { fetch: async (paths: Iterable<string>) => tree.fetch?.([...paths].map(spelled)) }),
    list(folder, depth) {
      const real = spelled(folder);
      return real === folder
        ? tree.list(folder, depth)
        : tree.list(real, depth).map((path) => folder + path.slice(real.length));
    },
    digest(path) {
      const digest = seen.get(path) ?? tree.digest(spelled(path));
      if (digest) seen.set(path, digest);
      return digest;
    },
  };
}
