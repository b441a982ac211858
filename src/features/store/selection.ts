import { isGlob, patternOf } from '../../core/index.ts';
import type { Context } from '../../shorthand/index.ts';
import { isWithin, projectPath, StenoError } from '../../system/index.ts';
import { didYouMean } from '../../text/similar.ts';
import type { PinnedFile, PinnedSet } from './pinned.ts';

/** What the paths that were typed pick. With none, everything. */
export interface Selection {
  isAll: boolean;
  hasFile(path: string): boolean;
  hasSet(set: PinnedSet): boolean;
  /** Refuses a typed path that picks none of these. */
  check(files: readonly PinnedFile[], sets: readonly PinnedSet[]): void;
}

export function selectionOf(context: Context, names: readonly string[]): Selection {
  const patterns = names.map((typed) => {
    const path = projectPath(context, typed.replace(/^@(?=.)/, ''));
    const { base, matches } = patternOf({ path, kind: isGlob(typed) ? 'glob' : 'folder' });
    const hasFile = (other: string): boolean => other === path || matches(other);
    const hasSet = (set: PinnedSet): boolean => isWithin(base, set.path) || isWithin(set.path, base);
    return { typed, hasFile, hasSet };
  });
  const isAll = names.length === 0;
  return {
    isAll,
    hasFile: (path) => isAll || patterns.some(({ hasFile }) => hasFile(path)),
    hasSet: (set) => isAll || patterns.some(({ hasSet }) => hasSet(set)),
    check(files, sets) {
      const paths = files.map(({ path }) => path);
      const unused = patterns.find(({ hasFile, hasSet }) => !paths.some(hasFile) && !sets.some(hasSet));
      if (unused)
        throw new StenoError(
          'Not pinned',
          `no record pins an ignored file at ${unused.typed}.`,
          `${didYouMean(unused.typed, paths)}The store is for what git ignores and a step reads or makes.`,
        );
    },
  };
}
