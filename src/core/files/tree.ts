import picomatch from 'picomatch/posix.js';
import { StenoError } from '../errors.ts';
import type { Digest } from './digest.ts';
import type { Submodule } from './git/checkout.ts';
import type { Litter } from './litter.ts';
import { isWithin, OUTSIDE, parentOf } from './paths.ts';
import type { Source } from './source.ts';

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
  litter: Litter;
  /** Whether git would hold a file as executable. Where git cannot tell, it is as `expected`. */
  executable(path: string, expected: boolean): boolean;
  submodules(): ReadonlyMap<string, Submodule>;
  /** Whether a sparse checkout leaves a file out, so that only git holds it. */
  isLeftOut?(path: string): boolean;
  /** Remembers what was worked out from a file's content, such as the hash of a part, for as long as that stands. */
  memo?(path: string, key: string, compute: () => Promise<string>): Promise<string>;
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

const patterns = new Map<string, Pattern>();

export function patternOf({ path, kind }: { path: string; kind?: Source['kind'] | undefined }): Pattern {
  if (kind !== 'glob') return { base: path, depth: Infinity, matches: (other) => isWithin(path, other) };
  let pattern = patterns.get(path);
  if (!pattern) {
    const { base, glob } = splitGlob(path);
    // Many stars in one name make the matching expression take exponential time.
    const isTame = path.length <= 1024 && (path.match(/\*+/g) ?? []).length <= MAX_GLOB_STARS;
    const matches = isTame ? picomatch(path, { nonegate: true, noextglob: true }) : () => false;
    const depth = glob.includes('**') ? Infinity : glob.split('/').length;
    pattern = { base: base || '.', depth, matches: (other) => matches(other) };
    patterns.set(path, pattern);
  }
  return pattern;
}

export const MAX_GLOB_STARS = 6;

/** The files that a source stands for, less those within `without`. */
export function filesOf(tree: Tree, source: Source, without: readonly { path: string }[] = []): string[] {
  if (source.kind === 'file') return [source.path];
  const { base, depth, matches } = patternOf(source);
  const left = new Set(without.map(({ path }) => path));
  const isLeftOut = (path: string): boolean => path !== '.' && (left.has(path) || isLeftOut(parentOf(path)));
  return tree.list(base, depth).filter((path) => matches(path) && !(left.size > 0 && isLeftOut(path)));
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
