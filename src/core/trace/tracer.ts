import fs from 'node:fs';
import { type Env, notUnderstood, pause, privateFolder, type Site } from '../../system/index.ts';
import { UNWATCHED } from '../records/run.ts';
import type { WorkingTree } from '../tree/working-tree.ts';
import type { Trace } from './trace.ts';

/** A program that is about to be watched. */
export interface Subject {
  site: Site;
  tree: WorkingTree;
  argv: readonly string[];
  /** Absolute. */
  cwd: string;
  env: Env;
  signal: AbortSignal;
  /** A file of our own, by which to ask the disk for the time. */
  clock: string;
  /** Each word of the command, as an absolute path. */
  words: ReadonlySet<string>;
  /** The absolute paths that it is declared to use, or used last time. */
  likely(): string[];
  /** It runs on another machine, behind a launcher. */
  isLaunched: boolean;
  /** What it writes must be found, even where what it reads cannot be. */
  findsWrites: boolean;
}

/** A tracer, set up for one run. */
export interface Observer {
  /** The words to start in place of the program's own. */
  argv: readonly string[];
  /** Undefined if the observing itself went wrong, or may be why the program failed. `since` is its start, by the disk's clock. */
  finish(succeeded: boolean, since: number): Promise<Trace | undefined>;
  /** Called last, even if the program could not be started. */
  release?(): void;
}

export interface Observe {
  (subject: Subject): Observer | Promise<Observer>;
  /** Programs that must take turns may be cheaper to see when their steps are started together. */
  together?: {
    size(): number;
    /** Says that a step has begun, and gives the way to say that it has ended. */
    join(): () => void;
  };
}

/** One way of seeing what a program reads and writes. */
export interface Tracer {
  /** What `STENO_TRACE` calls it. */
  name: string;
  /** What a run's record calls it. */
  seen: string;
  /** It tells which process did what, and in which order. Any other takes all that happens meanwhile for the program's. */
  followsProcesses: boolean;
  worksOnWorkers: boolean;
  /** What it cannot see, to end a sentence on why no stronger tracer was used. */
  limit: string;
  /** Tries it here. Gives why it cannot be used, if it cannot; `isUsual` is set where that is no news. */
  probe(work: string, env: Env, isLaunched: boolean): Promise<Observe | { refusal: string; isUsual?: boolean }>;
}

/** The tracer in use. */
export interface Tracing {
  tracer: Tracer;
  observe: Observe;
  /** What a person should be told of a tracer that is weaker than they may think. */
  caveat?: string;
}

/** The first of these tracers that works here. `passedOver` says why none before them is tried. */
export async function chooseTracer(
  root: string,
  tracers: readonly Tracer[],
  env: Env,
  { isLaunched = false, passedOver = [] as string[] } = {},
): Promise<Tracing> {
  const reasons = [...passedOver];
  for (const tracer of tracers.filter(({ worksOnWorkers }) => worksOnWorkers || !isLaunched)) {
    const found = await tracer.probe(privateFolder(root, 'work'), env, isLaunched);
    if (typeof found === 'function')
      return {
        tracer,
        observe: found,
        ...(reasons.length > 0 && { caveat: `${reasons.join(', and ')}, so ${tracer.limit}` }),
      };
    if (!found.isUsual || env.STENO_TRACE) reasons.push(found.refusal);
  }
  throw new Error('The last tracer must work everywhere.');
}

/** The strongest tracer that works here, from the one that `STENO_TRACE` asks for. The table has the strongest first. */
export function firstTracer(root: string, tracers: readonly Tracer[], env: Env, isLaunched: boolean): Promise<Tracing> {
  const at = env.STENO_TRACE ? tracers.findIndex(({ name }) => name === env.STENO_TRACE) : 0;
  const asked = tracers[at];
  if (!asked)
    throw notUnderstood(
      'Invalid value',
      `STENO_TRACE=${env.STENO_TRACE}`,
      `It takes: ${tracers.map(({ name }) => name).join(', ')}`,
    );
  const isBlind = asked.seen === UNWATCHED || (isLaunched && !asked.worksOnWorkers);
  return chooseTracer(root, tracers.slice(at), env, {
    isLaunched,
    passedOver: isBlind ? [`STENO_TRACE is ${asked.name}`] : [],
  });
}

/** A time that no earlier change on this disk has, and that no later one is before. `clock` is a file of our own there. */
export async function diskTime(clock: string): Promise<number> {
  const touch = (): number => {
    fs.utimesSync(clock, Date.now() / 1000, Date.now() / 1000);
    return fs.statSync(clock).ctimeMs;
  };
  const first = touch();
  let now = touch();
  // A disk that counts whole seconds is not waited for.
  for (let tries = 0; now === first && first % 1000 !== 0 && tries < 20; tries++, now = touch()) await pause(1);
  return now;
}
