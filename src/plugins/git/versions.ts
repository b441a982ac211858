import { join } from 'node:path';
import type { Versions } from '../../core/index.ts';
import { between, discard, isWithin, lstat, makeFolder, move, nearest, once, StenoError } from '../../system/index.ts';
import { entriesOf, git, gitFolderOf, SUBMODULE } from './git.ts';

const STATUS = ['status', '--porcelain=v2', '-z', '--branch', '--no-ahead-behind', '--no-renames'];

/** How many fields stand before the path, in each kind of line that `git status` prints. */
const FIELDS: Record<string, number> = { 1: 8, u: 10, '?': 1, '!': 1 };

/** So many paths fit on any system's command line. */
const BATCH = 100;

export function versionsOf(root: string): Versions {
  const top = once(() => nearest(root, ['.git']) ?? root);
  const prefix = once(() => between(top(), root));
  const inProject = (path: string): string => (prefix() === '.' ? path : path.slice(prefix().length + 1) || './');

  function status(): ReturnType<Versions['status']> {
    const lines = entriesOf(git(root, [...STATUS, '--untracked-files=normal', '--ignored=matching', '--', '.']));
    const commit = lines.map((line) => /^# branch\.oid ([0-9a-f]+)$/.exec(line)?.[1]).find(Boolean);
    const [changed, ignored]: [string[], string[]] = [[], []];
    for (const line of lines.filter((each) => each[0] !== '#')) {
      const words = line.split(' ');
      const path = words.slice(FIELDS[line[0] ?? '']).join(' ');
      if (line[0] === '!' && isWithin(path.replace(/\/$/, ''), prefix())) return undefined;
      const isSubmodule = /^[1u] .. S/.test(line);
      (line[0] === '!' ? ignored : changed).push(inProject(path) + (isSubmodule ? '/' : ''));
    }
    // `git status` does not look at a file that is marked assume-unchanged or skip-worktree.
    const unwatched = git(root, ['ls-files', '-vz'])?.match(/(?<=(?:^|\0)[a-zS] )[^\0]+/g) ?? [];
    return commit ? { commit, changed: changed.concat(unwatched), ignored } : undefined;
  }

  return {
    top,
    status() {
      try {
        return lstat(join(top(), '.git')) && status();
      } catch (error) {
        // Then no file counts as committed, and all are copied.
        if (error instanceof StenoError) return undefined;
        throw error;
      }
    },
    changedSince: (commit) =>
      entriesOf(git(root, ['diff', '-z', '--name-only', '--no-renames', '--relative', commit, 'HEAD', '--'])),
    extract(commit, paths, folder) {
      const entries: string[] = [];
      for (let at = 0; at < paths.length; at += BATCH)
        entries.push(...entriesOf(git(root, ['ls-tree', '-z', commit, '--', ...paths.slice(at, at + BATCH)])));
      const files = entries.filter((entry) => !entry.startsWith(SUBMODULE) && !entry.startsWith('040000'));
      if (files.length === 0) return [];
      const env = { GIT_INDEX_FILE: `${folder}.index` };
      const input = files
        .map((entry) => `${prefix() === '.' ? entry : entry.replace('\t', () => `\t${prefix()}/`)}\0`)
        .join('');
      makeFolder(folder);
      try {
        git(top(), ['-c', 'core.splitIndex=false', 'update-index', '-z', '--index-info'], { env, input });
        git(top(), ['checkout-index', '-a', `--prefix=${folder}/`], { env });
      } finally {
        discard(env.GIT_INDEX_FILE);
      }
      const found = files.map((entry) => entry.slice(entry.indexOf('\t') + 1));
      // git wrote them by their paths from the top of the repository.
      if (prefix() !== '.') {
        move(join(folder, prefix()), env.GIT_INDEX_FILE);
        discard(folder);
        move(env.GIT_INDEX_FILE, folder);
      }
      return found;
    },
    activity() {
      const changed = (name: string): number => lstat(join(gitFolderOf(top()), name))?.mtimeMs ?? 0;
      const moved = Math.max(changed('HEAD'), changed('logs/HEAD'));
      return { moved, touched: Math.max(moved, changed('index')) };
    },
  };
}
