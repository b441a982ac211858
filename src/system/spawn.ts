import { type ChildProcess, type StdioOptions, spawn, spawnSync } from 'node:child_process';
import { awaitChildren, type Children } from './children.ts';
import { pause } from './disk.ts';
import { errorCode, explain, messageOf, StenoError } from './errors.ts';
import { KEPT_OUTPUT, type Logs, openLog } from './output-log.ts';
import type { Env } from './paths.ts';
import type { Ending } from './starter.ts';

/** How long a program has to end by itself before it is killed. */
const GRACE_MS = 1500;

const SMALL_MS = 50;

const IS_WINDOWS = process.platform === 'win32';

/** Signals a process and all that it started. Returns whether any of them was still there. */
export function signalGroup(pid: number | undefined, signal: 'SIGTERM' | 'SIGKILL' | 0): boolean {
  if (pid === undefined) return false;
  if (IS_WINDOWS) return signal !== 0 && spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']).status === 0;
  try {
    return process.kill(-pid, signal);
  } catch {
    return false;
  }
}

function cannotStart(program: string, error: unknown): StenoError {
  if (errorCode(error) === 'ENOENT') {
    const fix = /\s/.test(program) ? `Shell text needs a shell: sh -c '…'` : 'Install it, or give its path.';
    return new StenoError('Program not found', program, fix);
  }
  if (['EMFILE', 'ENFILE', 'EAGAIN', 'ENOMEM', 'E2BIG'].includes(errorCode(error) ?? '')) return explain(error);
  return new StenoError(
    'Cannot run program',
    `${program}: ${messageOf(error)}`,
    'Check that it is a program and may be executed.',
  );
}

/** Which of steno's own streams a program is given. */
export interface Streams {
  input: boolean;
  /** It prints straight to the terminal, and stays among the terminal's processes. */
  terminal: boolean;
}

export interface Launch extends SpawnOptions {
  /** Given what the program prints, a moment later and with both streams as one. */
  onLog?: ((text: string) => void) | undefined;
  logs: Logs;
  /** With no id, it is gone already. */
  onStart?(pid?: number): void;
  /** How long it has to end by itself once it is told to. */
  graceMs?: number;
  streams?: Streams | undefined;
  /** With this, what it leaves running is waited for. Without, that is ended in a moment. */
  children?: Children | undefined;
}

/** Runs a program in a process group of its own, so that nothing it started outlives it. `cwd` is absolute. */
export async function runProgram(argv: readonly string[], launch: Launch): Promise<Exit> {
  const shell =
    IS_WINDOWS && argv[0] === 'sh' && argv[1] === '-c'
      ? (await import('./windows-shell.ts')).windowsShell(argv.slice(2), launch.env ?? process.env)
      : undefined;
  const [program = '', ...args] = shell?.argv ?? argv;
  const { cwd, input, onLog, onOutput, onStart, signal, streams } = launch;
  // Windows starts .cmd shims such as npm's only through its shell, and cross-spawn quotes for that.
  const start = IS_WINDOWS ? (await import('cross-spawn')).default : spawn;
  const log =
    onOutput || streams?.terminal || IS_WINDOWS || 'Deno' in globalThis ? undefined : openLog(launch.logs, onLog);
  const timers: ReturnType<typeof setTimeout>[] = [];
  let child: ChildProcess | undefined;
  let pid: number | undefined;
  let output = '';
  let isGone = false;
  const began = Date.now();
  let closed: Promise<unknown> | undefined;

  function killSoon(): void {
    const kill = (): void => {
      if (!signalGroup(pid, 'SIGKILL')) child?.kill('SIGKILL');
      child?.stdout?.destroy();
      child?.stderr?.destroy();
    };
    timers.push(setTimeout(kill, signal?.aborted ? (launch.graceMs ?? GRACE_MS) : GRACE_MS));
  }

  function stop(): void {
    if (!signalGroup(pid, 'SIGTERM')) child?.kill('SIGTERM');
    killSoon();
  }

  function started(id: number, hasEnded = false): void {
    [pid, isGone] = [id, hasEnded];
    onStart?.(hasEnded ? undefined : id);
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
  }

  try {
    const ending = await new Promise<Ending>((resolve, reject) => {
      const starter = input === undefined && !streams?.input ? log?.starter() : undefined;
      const quicker = starter?.start(argv, cwd ?? process.cwd(), launch.env ?? process.env, started);
      if (quicker) return resolve(quicker);
      const printsTo = streams?.terminal ? 2 : (log?.handle ?? 'pipe');
      const stdio: StdioOptions = [input !== undefined ? 'pipe' : streams?.input ? 0 : 'ignore', printsTo, printsTo];
      child = start(program, args, {
        cwd,
        env: shell?.env ?? launch.env,
        stdio,
        detached: !IS_WINDOWS && !streams?.terminal,
        windowsHide: true,
        windowsVerbatimArguments: shell?.isVerbatim,
      });
      child.on('error', reject).on('exit', (...exit) => resolve(exit));
      closed = new Promise((done) => child?.on('close', done));
      child.stdin?.on('error', () => {}).end(input);
      for (const stream of ['stdout', 'stderr'] as const) {
        child[stream]?.setEncoding('utf8').on('data', (text: string) => {
          output = (output + text).slice(-KEPT_OUTPUT);
          onOutput?.(text, stream);
          onLog?.(text);
        });
      }
      if (child.pid) started(child.pid);
    }).catch((error) => {
      if (errorCode(error) !== 'ENOEXEC') throw cannotStart(program, error);
    });
    // Node takes a file with no #! line for a shell script, as a shell does, and Bun does not.
    if (!ending) return await runProgram(['/bin/sh', '-c', 'exec "$@"', 'sh', ...argv], launch);
    const [code, ended] = ending;
    if (Date.now() - began < SMALL_MS) launch.logs.quick++;
    // What it left in the background, such as a `tee`, may still be writing an output.
    // Looking for a daemon takes as long as a small step, and one that is over at once, with no shell, starts none.
    const isSmall =
      Date.now() - began < SMALL_MS &&
      !streams?.terminal &&
      !argv.some((word) => /(?:^|[/.])(?:ba|da|z)?sh$/.test(word));
    if (isSmall && (isGone || !signalGroup(pid, 0))) isGone = true;
    else if (code === 0 && pid && launch.children)
      await awaitChildren(pid, !streams?.terminal, launch.children, () => signalGroup(pid, 0), signal);
    else if (code === 0 && log)
      for (let waited = 0; waited < GRACE_MS && signalGroup(pid, 0); waited += 10) await pause(10);
    // It may hold the pipes open, too.
    if (!log) killSoon();
    if (!log) await closed;
    return { code, signal: ended, output: log?.tail() ?? output };
  } finally {
    if (!IS_WINDOWS && !isGone) signalGroup(pid, 'SIGKILL');
    log?.close();
    for (const timer of timers) clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
}

export interface SpawnOptions {
  /** A project path. The default is the project. */
  cwd?: string;
  env?: Env;
  input?: string;
  /** Lets the user watch what it prints, unless several steps are running at once. */
  show?: boolean;
  onOutput?(text: string, stream: 'stdout' | 'stderr'): void;
  /** Stops the program early, as a time limit does. */
  signal?: AbortSignal;
}

export interface Exit {
  /** Null when a signal ended it. */
  code: number | null;
  signal: string | null;
  /** The end of what it printed, both streams together. */
  output: string;
}
