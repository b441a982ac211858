import { dirname, join } from 'node:path';
import { emptyTrace, type Observe, type Observer, type Subject, type Trace } from '../../../core/index.ts';
import { acquire, type Lock, lstat } from '../../../system/index.ts';
import type { Arming } from './arm.ts';
import { disputedIn, stemOf } from './authorship.ts';
import { type Sweep, sweep } from './sweep.ts';

/** Each step that waits holds its journal open. */
const MOST_TOGETHER = 128;
/** More programs share a sweep for as long as it takes over this share of their time. */
const SWEEP_SHARE = 1 / 10;
/** A step that has not come by then may be waiting for one that has. */
const PATIENCE_MS = 1000;
/** So many paths that every program uses are looked at after each. */
const MOST_SHARED = 2000;

/** More files than this of one stem are not one input's. */
const MOST_ALIKE = 20;

/** A program that waits for its turn. */
interface Waiting {
  subject: Subject;
  start(observer: Observer): void;
  fail(error: unknown): void;
}

/** One that has had it. */
interface Ran {
  subject: Subject;
  trace: Trace;
  since: number;
  give(trace: Trace): void;
  fail(error: unknown): void;
}

const usedIn = ({ read, listings }: Trace): string[] => [...read.keys(), ...listings.map(({ folder }) => folder)];

/** Hands out what no look between two programs found. A write has its time, and a read may have been anyone's. */
function shareOut(stray: Trace, all: readonly Ran[]): void {
  for (const { trace } of all) {
    for (const [absolute, at] of stray.read) trace.read.set(absolute, at);
    trace.listings = trace.listings.concat(stray.listings);
  }
  for (const absolute of stray.written) {
    const { ctimeMs = Infinity, atimeMs = 0, mtimeMs = 0 } = lstat(absolute) ?? {};
    const at = Math.max(
      0,
      all.findLastIndex(({ since }) => since <= ctimeMs),
    );
    all[at]?.trace.written.add(absolute);
    if (stray.created.has(absolute)) all[at]?.trace.created.add(absolute);
    if (atimeMs <= mtimeMs) continue;
    for (const { trace } of all.slice(at + 1)) trace.read.set(absolute, 1);
    stray.read.set(absolute, 1);
  }
}

/**
 * Times do not tell whose doing they show, so programs take turns. Looking at the whole project for each would make a
 * rule's time grow with the square of its files, so those that are started together share one sweep, and between them
 * only the paths that each is likely to use are looked at. While that leaves reads unexplained, each has its own sweep.
 */
export function inTurns(work: string, arming: Arming | undefined): Observe {
  const waiting: Waiting[] = [];
  let [size, expected] = [1, 0];
  let shared: string[] = [];
  let isRunning = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** Undefined if the program could not be started. */
  function turn({ subject, start }: Waiting, times: Sweep, stray: Trace, isAlone: boolean): Promise<Ran | undefined> {
    const own = [...subject.words, ...subject.likely()];
    const likely = own.flatMap((path) => [path, dirname(path)]);
    const stems = new Set(own.map(stemOf));
    const paths = new Set([
      ...likely,
      ...[...stems]
        .map(times.withStem)
        .filter(({ length }) => length <= MOST_ALIKE)
        .flat(),
      ...shared,
    ]);
    for (const path of isAlone ? [] : paths) times.look(stray, path);
    return new Promise((ended) =>
      start({
        argv: subject.argv,
        finish: (_, since) =>
          new Promise((give, fail) => {
            const trace = emptyTrace();
            for (const path of paths) times.look(trace, path);
            ended({ subject, trace, since, give, fail });
          }),
        release: () => ended(undefined),
      }),
    );
  }

  async function runAll(group: readonly Waiting[], first: Subject): Promise<void> {
    const all: Ran[] = [];
    let lock: Lock | undefined;
    try {
      lock = await acquire(join(work, 'watching.lock'), { signal: first.signal });
      const began = performance.now();
      const [times, stray] = [sweep(first, arming), emptyTrace()];
      const swept = performance.now();
      for (const each of group) {
        const ran = await turn(each, times, stray, group.length === 1);
        if (ran) all.push(ran);
      }
      const isWorthSharing = 2 * (swept - began) > SWEEP_SHARE * (performance.now() - swept);
      times.close(stray);
      shareOut(stray, all);
      const unexplained = usedIn(stray);
      const used = new Set(all.flatMap(({ trace }) => usedIn(trace)));
      shared = [...new Set([...shared.filter((path) => used.has(path)), ...unexplained])].slice(0, MOST_SHARED);
      // A disk that counts whole seconds cannot tell two programs' writes apart.
      const canShare = unexplained.length === 0 && all.some(({ since }) => since % 1000 !== 0);
      size = canShare ? Math.min(MOST_TOGETHER, group.length * (isWorthSharing ? 2 : 1)) : 1;
      for (const { subject, trace, give } of all) {
        times.widen(trace);
        for (const path of disputedIn(subject, trace)) trace.disputed.add(path);
        give(trace);
      }
    } catch (error) {
      for (const { fail } of [...all, ...group]) fail(error);
    } finally {
      lock?.release();
    }
  }

  /** What steno reads for another step would pass for a program's, so all must be waiting before any starts. */
  function go(isOverdue = false): void {
    clearTimeout(timer);
    const first = waiting[0]?.subject;
    if (isRunning || !first) return;
    if (waiting.length < expected && !isOverdue) {
      timer = setTimeout(go, PATIENCE_MS, true);
      return;
    }
    isRunning = true;
    runAll(waiting.splice(0), first).then(() => {
      isRunning = false;
      if (isOverdue) size = 1;
      go();
    });
  }

  const observe: Observe = (subject) =>
    new Promise((start, fail) => {
      waiting.push({ subject, start, fail });
      go();
    });
  observe.together = {
    size: () => size,
    join() {
      expected++;
      return () => {
        expected--;
        go();
      };
    },
  };
  return observe;
}
