import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export { REPOSITORY } from '../bundle/places.ts';

/** What a suite is given. */
export interface Bench {
  /** `dist/steno.js` under Node, as the start of a command. */
  steno: string[];
  /** The folder of that build. */
  dist: string;
  /** Makes an empty folder with these files. It is removed when the suite ends. */
  scratch(files?: Record<string, string | Uint8Array>): string;
  /** Prints one result: `ours` over `theirs`, beside the most that the ratio should be. */
  ratio(what: string, ours: number, theirs: number, most?: number, unit?: string): void;
  /** Fewer runs and smaller inputs, to see that the suite works. */
  quick: boolean;
}

export type Suite = (bench: Bench) => void | Promise<void>;

export interface Contender {
  argv: readonly string[];
  cwd: string;
  env?: Record<string, string>;
  /** Runs before each run, untimed. */
  prepare?(): void;
  /** The exit code that it should end with. */
  exit?: number;
}

// An extra certificate file adds 80 ms to every start of Node, which would flatter every ratio.
const { NODE_EXTRA_CA_CERTS: _certificates, ...inherited } = process.env;
const ENV = {
  ...inherited,
  TURBO_TELEMETRY_DISABLED: '1',
  TURBO_NO_UPDATE_NOTIFIER: '1',
  DO_NOT_TRACK: '1',
  DVC_NO_ANALYTICS: '1',
};

/** Runs a program once, and returns its wall time in milliseconds and what it printed. */
export function once({ argv: [program = '', ...args], cwd, env, prepare, exit = 0 }: Contender): {
  ms: number;
  stdout: string;
  stderr: string;
} {
  prepare?.();
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env: { ...ENV, ...env },
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
  const ms = performance.now() - start;
  if (status !== exit)
    throw new Error(`${program} ${args.join(' ')} ended with ${status}: ${error?.message ?? stderr.slice(-2000)}`);
  return { ms, stdout, stderr };
}

/** The median time of each contender. They take turns, after a run to warm up, so that noise falls on all alike. */
export function race<Name extends string>(contenders: Record<Name, Contender>, runs = 11): Record<Name, number> {
  const entries = Object.entries<Contender>(contenders).map(([name, contender]) => ({
    name,
    contender,
    times: [] as number[],
  }));
  for (let run = 0; run <= runs; run++) for (const { contender, times } of entries) times.push(once(contender).ms);
  const median = (times: number[]): number => times.slice(1).sort((a, b) => a - b)[Math.floor(runs / 2)] ?? Number.NaN;
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

/** The most memory that a program held, in megabytes, by GNU time. */
export function peakMegabytes(contender: Contender): number {
  const { stderr } = once({ ...contender, argv: ['/usr/bin/time', '-f', '%M', ...contender.argv] });
  return Number(stderr.trim().split('\n').at(-1)) / 1024;
}

export const isInstalled = (program: string): boolean => !spawnSync(program, ['--version'], { stdio: 'ignore' }).error;

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>): void {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
}

export async function runSuite(suite: Suite, dist: string, quick: boolean): Promise<void> {
  const base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'steno-bench-')));
  try {
    await suite({
      steno: ['node', join(dist, 'steno.js')],
      dist,
      quick,
      scratch(files = {}) {
        const folder = fs.mkdtempSync(join(base, 'project-'));
        writeFiles(folder, files);
        return folder;
      },
      ratio(what, ours, theirs, most, unit = 'ms') {
        const verdict =
          most === undefined ? '' : `  ${ours / theirs <= most ? 'within' : 'OVER'} ${most.toPrecision(2)}`;
        console.log(
          `${what.padEnd(66)} ${`${ours.toFixed(0)} / ${theirs.toFixed(0)} ${unit}`.padStart(20)} = ${(ours / theirs).toFixed(2)}${verdict}`,
        );
      },
    });
  } finally {
    fs.rmSync(base, { recursive: true, force: true });
  }
}
