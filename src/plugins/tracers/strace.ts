import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { emptyTrace, type Observer, type Subject, type Trace, type Tracer } from '../../core/index.ts';
import {
  discard,
  type Env,
  filesBeneath,
  ifPresent,
  latencyMs,
  lstat,
  pause,
  scratchName,
} from '../../system/index.ts';
import { shellLine } from '../../text/shell.ts';
import { findAgain, findProgram } from '../ecosystems/find-program.ts';
import { withIndirect } from './indirect.ts';
import { type Log, logReader } from './strace-log.ts';

export const OPTIONS = [
  ...[
    '-f',
    '--seccomp-bpf',
    '-q',
    '-y',
    '-s',
    '0',
    '-e',
    'verbose=clone3,openat2,connect,bind,getsockname',
    '-e',
    'signal=none',
  ],
  '-e',
  'trace=/^(open|creat$|l?stat(64|x)?$|newfstatat|fstatat|f?access|readlink|execve|f?chdir|rename|(un|sym)?link|truncate|getdents|clone|v?fork|rmdir|chmod|fchmodat|connect|bind|listen$|getsockname|(move_)?mount$|pivot_root|chroot|setns|ptrace|io_uring_setup)',
  // Files that are opened through io_uring cannot be seen, and programs do without it where it is absent.
  ...['-e', 'inject=io_uring_setup:error=ENOSYS'],
];

/** How long strace is given to write the last line of its log. */
const PATIENCE_MS = 3000;

/** A worker with no strace says so in the log, and runs the program all the same. */
const NO_TRACER = '0 +++ no tracer +++';
/** A launcher may start several tasks. The first to make the log is traced, and the others leave a file of this ending. */
const OTHER_TASKS = '.others';
const ON_WORKER = [
  `(set -C; : > "$0") 2>/dev/null || { : > "$0${OTHER_TASKS}"; exec "$@"; }`,
  `watch() { log=$1; shift; exec strace ${shellLine(OPTIONS)} -o "$log" -- "$@"; }`,
  // An old strace refuses some of the options, and would not start the program.
  '(watch /dev/null true) 2>/dev/null && watch "$0" "$@"',
  `echo '${NO_TRACER}' > "$0"; exec "$@"`,
].join('; ');

/** The first to know `openat2`, through which a program's reads would otherwise pass unseen. */
const OLDEST = '5.6';

/** Why strace cannot be used here, if it cannot. */
function refusalOf(env: Env): { refusal: string; isUsual?: boolean } | undefined {
  const program = process.platform === 'linux' ? findProgram('strace', '/', env) : undefined;
  if (!program) return { refusal: 'strace is not installed', isUsual: true };
  const { status, stderr } = spawnSync(program, [...OPTIONS, '/bin/sh', '-c', ':'], {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    timeout: 10_000,
  });
  if (status === 0 && /execve\(/.test(stderr)) return undefined;
  const version = /version (\d+\.\d+)/.exec(
    spawnSync(program, ['-V'], { encoding: 'utf8', timeout: 10_000 }).stdout ?? '',
  )?.[1];
  if (version && version.localeCompare(OLDEST, 'en', { numeric: true }) < 0)
    return { refusal: `strace ${version} is too old (steno needs ${OLDEST} or later)` };
  return { refusal: `strace is not allowed here (${stderr?.trim().split('\n').at(-1) || 'it does not start'})` };
}

/** The kernel starts only what has a known head, and a shell takes any other file for its own script. */
function needsShell(path: string): boolean {
  try {
    const [head, handle] = [Buffer.alloc(4), fs.openSync(path, 'r')];
    fs.readSync(handle, head);
    fs.closeSync(handle);
    return !/^(?:#!|.ELF)/s.test(head.toString('latin1')) && !head.includes(0);
  } catch {
    return false;
  }
}

/** Reads a log that may still be growing, in memory that does not grow with it. */
async function readLog(path: string, cwd: string, patienceMs: number): Promise<Log> {
  const reader = logReader(cwd);
  const buffer = Buffer.allocUnsafe(1 << 16);
  let [at, rest, first, isEnded] = [0, '', '', false];
  for (const deadline = Date.now() + patienceMs; ; await pause(1)) {
    const handle = ifPresent(() => fs.openSync(path, 'r'));
    for (let length = 1; handle !== undefined && length > 0; at += length) {
      length = fs.readSync(handle, buffer, 0, buffer.length, at);
      const lines = (rest + buffer.toString('latin1', 0, length)).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) {
        first ||= line.slice(0, line.indexOf(' ') + 1);
        isEnded ||= line.startsWith(first) && line.endsWith(' +++') && !line.includes('superseded');
        reader.read(line);
      }
    }
    if (handle !== undefined) fs.closeSync(handle);
    if (isEnded || Date.now() >= deadline) return reader.end();
  }
}

/** Tells what was really written, by the files' times. `since` is by the disk's own clock. */
function settle({ trace, opened, renamed, existed }: Log, since: number): Trace {
  for (const path of renamed) {
    if (lstat(path)?.isDirectory()) for (const each of filesBeneath(path, '.')) trace.written.add(join(path, each));
  }
  for (const path of opened) if ((lstat(path)?.ctimeMs ?? since) >= since) trace.written.add(path);
  for (const path of trace.written) {
    const isBorn = (lstat(path)?.birthtimeMs ?? 0) >= since && !renamed.has(path);
    if ((trace.missed.has(path) || isBorn) && !existed.has(path)) trace.created.add(path);
  }
  return trace;
}

/** Behind a launcher, strace must itself be the process that the launcher waits for. */
function observer(work: string, { argv, cwd, env, isLaunched }: Subject): Observer {
  const path = join(work, scratchName());
  const program = findAgain(argv[0] ?? '', cwd, env);
  // Untraced, a program that is not there gets the usual error.
  if (!program && !isLaunched) return { argv, finish: async () => emptyTrace() };
  const words = program && needsShell(program) ? ['/bin/sh', program, ...argv.slice(1)] : argv;
  return {
    // With -DD the program stays our own child, with its own signals and exit code, and may leave a server running.
    argv: isLaunched
      ? ['sh', '-c', ON_WORKER, path, ...words]
      : ['strace', '-DD', ...OPTIONS, '-o', path, '--', ...words],
    async finish(succeeded, since) {
      try {
        // While strace ends its log, the next step can start its program.
        await new Promise(setImmediate);
        const log = await readLog(
          path,
          cwd,
          !succeeded ? 0 : isLaunched ? Math.max(PATIENCE_MS, latencyMs(env)) : PATIENCE_MS,
        );
        if (isLaunched && lstat(path + OTHER_TASKS)) log.trace.blind.add('server');
        const isPrivileged = (each: string): boolean =>
          ((ifPresent(() => fs.statSync(each))?.mode ?? 0) & 0o6000) !== 0;
        const isHindered = log.hindered || (process.getuid?.() !== 0 && [...log.startedIn.keys()].some(isPrivileged));
        return (succeeded ? log.ended && log.started : !isHindered && (log.started || isLaunched))
          ? settle(withIndirect(log), since)
          : undefined;
      } finally {
        discard(path);
        if (isLaunched) discard(path + OTHER_TASKS);
      }
    },
  };
}

export const strace: Tracer = {
  name: 'strace',
  seen: 'trace',
  followsProcesses: true,
  worksOnWorkers: true,
  limit: 'steno used strace.',
  // Behind a launcher, each worker tries it for itself.
  probe: async (work, env, isLaunched) =>
    (isLaunched ? undefined : refusalOf(env)) ?? ((subject) => observer(work, subject)),
};
