import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { scratchName } from './disk.ts';

/** How much of the end of a program's output is kept to show when it fails. */
export const KEPT_OUTPUT = 64 * 1024;
const FOLLOW_MS = 40;

/**
 * A file with no name that a program prints to. It costs far less than two pipes, and a script can reopen it
 * as /dev/stderr, which it cannot do with the sockets that Node and Bun give for pipes.
 */
export interface OutputLog {
  handle: number;
  tail(): string;
  close(): void;
}

function create(): number | undefined {
  const path = join(tmpdir(), `steno-${scratchName()}`);
  try {
    const handle = fs.openSync(path, 'ax+', 0o600);
    fs.unlinkSync(path);
    return handle;
  } catch {
    return undefined;
  }
}

function readRange(handle: number, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(end - start);
  return bytes.subarray(0, end > start ? fs.readSync(handle, bytes, 0, bytes.length, start) : 0);
}

/**
 * `follow` is given the text as it comes. Undefined where no temporary file can be made. Logs are emptied and kept in
 * `idle` to be used again, since making a file takes as long as a small step.
 */
export function openLog(idle: number[], follow?: (text: string) => void): OutputLog | undefined {
  const handle = idle.pop() ?? create();
  if (handle === undefined) return undefined;
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let seen = 0;
  let size = 1;

  const catchUp = (): void => {
    ({ size } = fs.fstatSync(handle));
    // `> /dev/stderr` empties the file before it writes.
    if (size < seen) seen = 0;
    for (; follow && seen < size; seen = Math.min(size, seen + KEPT_OUTPUT)) {
      decoder ??= new TextDecoder();
      follow(decoder.decode(readRange(handle, seen, Math.min(size, seen + KEPT_OUTPUT)), { stream: true }));
    }
  };
  const timer = follow && setInterval(catchUp, FOLLOW_MS);

  return {
    handle,
    tail() {
      catchUp();
      return size === 0 ? '' : readRange(handle, Math.max(0, size - KEPT_OUTPUT), size).toString();
    },
    close() {
      clearInterval(timer);
      if (size > 0) fs.ftruncateSync(handle);
      idle.push(handle);
    },
  };
}
