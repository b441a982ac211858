import { join } from 'node:path';
import { type Recorded, runOf, STEPS } from '../../core/index.ts';
import { commitId, git } from '../../plugins/git/git.ts';
import { isShallowStart } from '../../plugins/git/recorded.ts';
import type { Context } from '../../shorthand/index.ts';
import { lstat, nearest } from '../../system/index.ts';
import { toTheMinute } from '../../text/dates.ts';

/** When a step's result came about. A record holds no time, so the disk or git must say. */
interface Made {
  at: number;
  /** It was made in this folder. Otherwise `at` is the time of its commit. */
  isHere: boolean;
  commit?: string;
  orEarlier?: boolean;
}

export interface Provenance {
  /** In words, and absent for a step that has never run. */
  made?: string;
  /** Each as a name and a version. */
  tools: string[];
}

/** The last commit to bring each record, from one walk through git's history. */
function commitsOf({ root, project }: Context): Map<string, Made> {
  const found = new Map<string, Made>();
  if (!nearest(root, ['.git']) || !commitId(root, 'HEAD')) return found;
  const tracked = new Set(project.tree.tracked());
  const options = [
    '-c',
    '-z',
    '--name-only',
    '--relative',
    '--root',
    '--no-renames',
    '--no-follow',
    '--no-show-signature',
  ];
  const log = git(root, ['log', ...options, '--diff-filter=AM', '--format=%x01%h %at %P', 'HEAD', '--', STEPS]) ?? '';
  for (const entry of log.split('\x01').slice(1)) {
    const [head = '', ...files] = entry.split(/\0\n?/);
    const [commit = '', seconds, parent] = head.split(' ');
    const made = { at: Number(seconds) * 1000, isHere: false, commit, orEarlier: isShallowStart(root, parent) };
    for (const file of files) if (tracked.has(file) && !found.has(file)) found.set(file, made);
  }
  return found;
}

function madeText(all: readonly Made[], isAccepted: boolean): string | undefined {
  const sorted = all.toSorted((a, b) => a.at - b.at);
  const [first, last] = [sorted[0], sorted.at(-1)];
  if (!first || !last) return undefined;
  const [from, to] = [first, last].map(({ at }) => toTheMinute(new Date(at).toISOString()));
  const when = `${from === to ? '' : `from ${from} to `}${to} UTC${last.orEarlier && !last.isHere ? ' or earlier' : ''}`;
  const where = last.commit ? `${last.isHere ? 'committed in' : 'the date of commit'} ${last.commit}` : 'not committed';
  return `${when}, ${where}${isAccepted ? '; accepted as it stood, with no run' : ''}`;
}

/** Gives when some steps were last made, and with which versions. */
export function provenanceIn(context: Context): (steps: readonly Recorded[]) => Provenance {
  const commits = commitsOf(context);

  function madeOf(step: Recorded): Made[] {
    // A record of format 1 holds its own run.
    const file = step.runFiles[0] ?? step.file;
    const [written, committed] = [lstat(join(context.root, file))?.mtimeMs, commits.get(file)];
    // A file that is newer than its commit came from a checkout. git keeps whole seconds.
    const isHere = written !== undefined && (!committed || written < committed.at + 1000);
    return isHere ? [{ ...committed, at: written, isHere }] : committed ? [committed] : [];
  }

  return (steps) => {
    const runs = steps.flatMap((step) => runOf(step) ?? []);
    const tools = runs.flatMap((run) => run.tools ?? []).map(({ name, version }) => `${name} ${version}`);
    const made = madeText(
      steps.filter(runOf).flatMap(madeOf),
      runs.some((run) => run.notRun || run.accepted),
    );
    return { ...(made && { made }), tools: [...new Set(tools)] };
  };
}
