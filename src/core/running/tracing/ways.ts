import { join } from 'node:path';
import { notUnderstood } from '../../errors.ts';
import { privateFolder } from '../../files/disk.ts';
import { acquire } from '../../files/lock.ts';
import type { WorkingTree } from '../../files/working-tree.ts';
import type { Seen } from '../../steps/step.ts';
import type { Exit } from '../programs/spawn.ts';
import { diskTime, findArm, watchTimes } from './access-times.ts';
import { type Activity, noActivity } from './activity.ts';
import { straceRefusal, traceByStrace } from './strace.ts';

/** How programs can be seen on this machine. */
export interface Way {
  seen: Seen;
  /** What a person should be told of a way that is weaker than they may think. */
  caveat?: string;
  arm?: Awaited<ReturnType<typeof findArm>>;
}

const CHOICES = ['strace', 'access-times', 'off'];

export const UNTRACED: Way = { seen: 'declared' };

/** The way after strace, which was passed over for this reason, if any. */
export async function withoutStrace(root: string, why?: string): Promise<Way> {
  const arm = await findArm(privateFolder(root, 'work'));
  const start = why ? `${why}, and this` : 'This';
  if (arm) {
    const caveat = `${why}, so steno went by access times. They do not show a look for a file that is absent.`;
    return { seen: 'access-times', arm, ...(why && { caveat }) };
  }
  return {
    seen: 'declared',
    caveat: `${start} disk does not note reads, so steno cannot see what a program reads.`,
  };
}

/** The strongest way that works here, or the one that `STENO_TRACE` asks for. */
export async function chooseWay(root: string, env: Record<string, string | undefined>): Promise<Way> {
  const asked = env.STENO_TRACE || undefined;
  if (asked !== undefined && !CHOICES.includes(asked))
    throw notUnderstood('Invalid value', `STENO_TRACE=${asked}`, `It takes: ${CHOICES.join(', ')}`);
  if (asked === 'off')
    return { seen: 'declared', caveat: 'STENO_TRACE is off, so steno cannot see what a program reads.' };
  if (asked === 'access-times') return withoutStrace(root);
  const refusal = straceRefusal(env);
  if (refusal === undefined) return { seen: 'trace' };
  // Where nobody has strace, or asked for it, its absence is no news.
  return withoutStrace(root, asked || !refusal.includes('not installed') ? refusal : undefined);
}

const ON_WORKERS: Way = { seen: 'trace' };
const BLIND_WORKERS: Way = {
  seen: 'declared',
  caveat: 'The worker has no strace that it may use, so steno cannot see what a program reads.',
};

/** Behind a launcher each worker tries strace for itself. A shared disk's access times are not to be trusted. */
export const wayOfWorkers = ({ STENO_TRACE }: Record<string, string | undefined>): Way =>
  !STENO_TRACE || STENO_TRACE === 'strace' ? ON_WORKERS : BLIND_WORKERS;

export interface Watched {
  exit: Exit;
  way: Way;
  activity: Activity;
  /** When the program started, by the disk's clock. */
  since: number;
}

export interface Watching {
  root: string;
  tree: WorkingTree;
  /** Absolute. */
  cwd: string;
  env: Record<string, string | undefined>;
  signal: AbortSignal;
  way: Way;
  /** What it writes must be found, even where what it reads cannot be. */
  findsWrites: boolean;
  isLaunched: boolean;
  start(argv: readonly string[]): Promise<Exit>;
}

/** Runs a program while watching it. Should the tracer be what made it fail, it is run again without. */
export async function watchProgram(argv: readonly string[], watching: Watching): Promise<Watched> {
  const { root, tree, cwd, env, signal, way, start } = watching;
  if (way.seen === 'declared' && !watching.findsWrites)
    return { exit: await start(argv), way, activity: noActivity(), since: Number.POSITIVE_INFINITY };
  const work = privateFolder(root, 'work');
  const lock = way.seen === 'trace' ? undefined : await acquire(join(work, 'watching.lock'), { signal });
  try {
    const timed = way.seen === 'trace' ? undefined : watchTimes(root, tree, argv, way.arm);
    const since = await diskTime(work);
    const observer = timed ?? traceByStrace(work, argv, cwd, env, since, watching.isLaunched);
    const exit = await start(observer.argv);
    const activity = await observer.finish(exit.code === 0);
    if (activity || signal.aborted) return { exit, way, activity: activity ?? noActivity(), since };
    if (watching.isLaunched && (exit.code !== 0 || !watching.findsWrites))
      return { exit, way: BLIND_WORKERS, activity: noActivity(), since };
  } finally {
    lock?.release();
  }
  return watchProgram(argv, {
    ...watching,
    way: watching.isLaunched ? BLIND_WORKERS : await withoutStrace(root, `${argv[0]} does not run under strace`),
  });
}
