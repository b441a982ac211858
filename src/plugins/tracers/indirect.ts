import { resolve } from 'node:path';
import { ifReadable } from '../../system/index.ts';
import { interpreterOf } from '../ecosystems/find-program.ts';
import { realOf } from './resolve.ts';
import type { Log } from './strace-log.ts';

/** Linux follows no more interpreters. */
const MOST_INTERPRETERS = 5;

/** Adds the files that the kernel used on a program's behalf, and that no call in the log names. */
export function withIndirect(log: Log): Log {
  const { trace, startedIn, unmoved } = log;
  for (const [program, cwd] of startedIn) {
    let next: string | undefined = program;
    for (let hops = 0; next !== undefined && hops <= MOST_INTERPRETERS; hops++) {
      const path: string = resolve(cwd, next);
      trace.programs.add(path);
      // It counts as read before any listing, since none found it.
      for (const each of [path, realOf(path) ?? path])
        if (!trace.read.has(each) && !trace.written.has(each)) trace.read.set(each, 0);
      next = ifReadable(() => interpreterOf(path));
    }
  }
  for (const path of unmoved) if (!trace.written.has(path)) trace.missed.add(path);
  return log;
}
