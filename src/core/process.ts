import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { errorCode, StenoError } from './errors.ts';
import type { Exit, SpawnOptions } from './executor.ts';

/** How much of the end of a program's output is kept to show when it fails. */
const KEPT_OUTPUT = 64 * 1024;
/** How long a program has to end by itself before it is killed. */
const GRACE_MS = 1500;

const IS_WINDOWS = process.platform === 'win32';

function signalAll(child: ChildProcess, signal: 'SIGTERM' | 'SIGKILL'): void {
  if (child.pid === undefined) return;
  try {
    if (IS_WINDOWS) spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
    else process.kill(-child.pid, signal);
  } catch {
    // The whole group has ended already.
  }
}

function cannotStart(program: string, error: unknown): StenoError {
  if (errorCode(error) === 'ENOENT') {
    const fix = /\s/.test(program) ? `Shell text needs a shell: sh -c '…'` : 'Install it, or give its path.';
    return new StenoError('Program not found', program, fix);
  }
  const why = error instanceof Error ? error.message : String(error);
  return new StenoError('Cannot run program', `${program}: ${why}`, 'Check that it is a program and may be executed.');
}

/** Runs a program in a process group of its own, so that nothing it started outlives it. `cwd` is absolute. */
export async function runProgram(argv: readonly string[], options: SpawnOptions): Promise<Exit> {
  const [program = '', ...args] = argv;
  const { cwd, env, input, onOutput, signal } = options;
  // Windows starts .cmd shims such as npm's only through its shell, and cross-spawn quotes for that.
  const start = IS_WINDOWS ? (await import('cross-spawn')).default : spawn;
  let child: ChildProcess;
  try {
    child = start(program, args, {
      cwd,
      env,
      detached: !IS_WINDOWS,
      windowsHide: true,
      stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
    });
  } catch (error) {
    throw cannotStart(program, error);
  }
  child.stdin?.on('error', () => {}).end(input);

  let output = '';
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream]?.setEncoding('utf8').on('data', (text: string) => {
      output = (output + text).slice(-KEPT_OUTPUT);
      onOutput?.(text, stream);
    });
  }

  let deadline: ReturnType<typeof setTimeout> | undefined;
  const killSoon = (): void => {
    deadline ??= setTimeout(() => {
      signalAll(child, 'SIGKILL');
      child.stdout?.destroy();
      child.stderr?.destroy();
    }, GRACE_MS);
  };
  const stop = (): void => {
    signalAll(child, 'SIGTERM');
    killSoon();
  };
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);

  try {
    return await new Promise<Exit>((resolve, reject) => {
      child.on('error', (error) => reject(cannotStart(program, error)));
      // Something that it left in the background may hold the pipes open.
      child.on('exit', killSoon);
      child.on('close', (code, ended) => resolve({ code, signal: ended, output }));
    });
  } finally {
    clearTimeout(deadline);
    signal?.removeEventListener('abort', stop);
    if (!IS_WINDOWS) signalAll(child, 'SIGKILL');
  }
}
