import fs from 'node:fs';
import { discard, quietly } from './disk.ts';

const GATHER_MS = 100;

/** Deletes files in the background, many at a time. Freeing blocks, or waking a thread, takes as long as a small step. */
export function openBin(): { add(absolute: string): void; empty(): Promise<unknown> } {
  const waiting: string[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let done: Promise<unknown> = Promise.resolve();

  const remove = (absolute: string): Promise<void> =>
    new Promise((resolve) =>
      fs.unlink(absolute, (error) => resolve(error ? quietly(() => discard(absolute)) : undefined)),
    );

  function empty(): Promise<unknown> {
    clearTimeout(timer);
    done = Promise.all([done, ...waiting.splice(0).map(remove)]).then(() => {});
    return done;
  }

  return {
    empty,
    add(absolute) {
      if (waiting.push(absolute) === 1) timer = setTimeout(empty, GATHER_MS).unref();
    },
  };
}
