import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { scratchName } from './disk.ts';
import { openStarter, type Starter } from './starter.ts';

/** How much of the end of a program's output is kept to show when it fails. */
export const KEPT_OUTPUT = 64 * 1024;
const FOLLOW_MS = 40;

/**
 * A file with no name that a program prints to. It costs far less than two pipes, and a script can reopen it
 * as /dev/stderr, which it cannot do with the sockets that Node and Bun give for pipes.
 */
export interface OutputLog {
  handle: number;
  /** What starts programs that print here, once that has come to pay. */
  starter(): Starter | undefined;
  tail(): string;
  close(): void;
}

/** What one command's programs share. Making a file takes as long as a small step, so logs are emptied and used again. */
export interface Logs {
  idle: number[];
  starters: Map<number, Starter | undefined>;
  /** How many programs were over at once. */
  quick: number;
}

export const noLogs = (): Logs => ({ idle: [], starters: new Map(), quick: 0 });

export function closeLogs({ idle, starters }: Logs): void {
  for (const starter of starters.values()) starter?.close();
  starters.clear();
  for (const handle of idle.splice(0)) fs.closeSync(handle);
}

/** After so many quick programs, more are likely. */
const WORTH_A_STARTER = 10;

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

/** `follow` is given the text as it comes. Undefined where no temporary file can be made. */
export function openLog(logs: Logs, follow?: (text: string) => void): OutputLog | undefined {
  const { idle, starters } = logs;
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
    starter() {
      if (logs.quick >= WORTH_A_STARTER && !starters.has(handle)) starters.set(handle, openStarter(handle));
      return starters.get(handle);
    },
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
