import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { constants } from 'node:os';
import { lstat } from './disk.ts';
import type { Env } from './paths.ts';

export const PERL = '/usr/bin/perl';

/**
 * Takes requests of a folder, changes to the environment and words, all joined by NUL. For each it answers with the
 * process's id, why it could not be started if so, and its status. The id waits a moment, so that one answer serves a
 * quick program, and a program whose id nobody hears is ended. A shell would change the environment, could not give the
 * program a process group, and would not tell a signal from an exit code.
 */
const SCRIPT = String.raw`
open(my $link, '+<&', 3) or exit; open(my $old, '+<&=', 3) and close $old; select $link; $| = 1; print "ready\n";
$SIG{CHLD} = $SIG{PIPE} = sub {};
while (my $size = <$link>) {
  read($link, my $request, $size) == $size or exit;
  my ($cwd, $count, @words) = split /\0/, $request, -1;
  for (splice @words, 0, $count) { my ($name, $value) = split /=/, $_, 2; defined $value ? ($ENV{$name} = $value) : delete $ENV{$name} }
  my $pid = fork;
  if (!defined $pid) { print 'errno ', $! + 0, "\nstatus 0\n"; next }
  if (!$pid) { setpgrp; chdir $cwd and exec { $words[0] } @words; print 'errno ', $! + 0, "\n"; exit 127 }
  my $isOver = waitpid $pid, 1;
  if (!$isOver) { select undef, undef, undef, 0.02; $isOver = waitpid $pid, 1 }
  if ($isOver && !kill 0, -$pid) { print "gone $pid\nstatus $?\n"; next }
  setpgrp $pid, $pid;
  print "pid $pid\n" or kill 'KILL', -$pid;
  waitpid $pid, 0 unless $isOver;
  print "status $?\n";
}`;

export type Ending = [code: number | null, signal: string | null];

/** A quicker way to start programs. On Linux, Node takes longer to copy itself for one than a small one runs. */
export interface Starter {
  /** Undefined if it cannot take this program, and Node is to start it. It may be gone, with all its group, by `onStart`. */
  start(
    argv: readonly string[],
    cwd: string,
    env: Env,
    onStart: (pid: number, isGone?: boolean) => void,
  ): Promise<Ending> | undefined;
  close(): void;
}

const nameOf = (names: object, number: number): string | undefined =>
  Object.entries(names).find(([, each]) => each === number)?.[0];

interface BunRuntime {
  spawn(
    argv: readonly string[],
    options: object,
  ): { pid: number; exited: Promise<unknown>; exitCode: number | null; signalCode: string | null };
}

const { Bun } = globalThis as { Bun?: BunRuntime };

/** Bun starts a program without copying itself, and twice as soon when it is not asked in Node's way. */
const inBun = (runtime: BunRuntime, log: number): Starter => ({
  async start(argv, cwd, env, onStart) {
    const child = runtime.spawn(argv, { cwd, env, stdio: ['ignore', log, log], detached: true });
    onStart(child.pid);
    await child.exited;
    return [child.exitCode, child.signalCode];
  },
  close() {},
});

/** Its programs print to `log`, and have no standard input. Undefined where nothing is quicker than Node's own way. */
export function openStarter(log: number): Starter | undefined {
  if (Bun) return inBun(Bun, log);
  return process.platform === 'linux' && lstat(PERL) ? inPerl(log) : undefined;
}

function inPerl(log: number): Starter {
  const child = spawn(PERL, ['-e', SCRIPT], { env: {}, cwd: '/', detached: true, stdio: ['ignore', log, log, 'pipe'] });
  const link = child.stdio[3] as Socket | undefined;
  let hear: ((word: string, value: number) => void) | undefined;
  let [isReady, unended] = [false, ''];
  const held = new Map<string, string>();
  const lose = (): void => {
    isReady = false;
    hear?.('lost', 0);
  };
  child.on('error', lose).unref();
  link?.on('error', lose).on('close', lose).setEncoding('latin1').unref();
  link?.on('data', (text: string) => {
    const lines = (unended + text).split('\n');
    unended = lines.pop() ?? '';
    for (const [word = '', value] of lines.map((line) => line.split(' ')))
      if (word === 'ready') isReady = true;
      else hear?.(word, Number(value));
  });

  return {
    start(argv, cwd, env, onStart) {
      const changes: string[] = [];
      for (const name of held.keys()) if (typeof env[name] !== 'string') changes.push(name);
      for (const name in env)
        if (env[name] !== undefined && env[name] !== held.get(name)) changes.push(`${name}=${env[name]}`);
      const fields = [cwd, `${changes.length}`, ...changes, ...argv];
      if (!link || !isReady || fields.some((field) => field.includes('\0'))) return undefined;
      const request = fields.join('\0');
      for (const [name = '', value] of changes.map((each) => each.split(/=(.*)/s)))
        value === undefined ? held.delete(name) : held.set(name, value);
      return new Promise<Ending>((resolve, reject) => {
        let code: string | undefined;
        hear = (word, value) => {
          if (word === 'pid' || word === 'gone') onStart(value, word === 'gone');
          else if (word === 'errno') code = nameOf(constants.errno, value) ?? 'UNKNOWN';
          else {
            hear = undefined;
            link.unref();
            if (code) reject(Object.assign(new Error(`spawn ${argv[0]} ${code}`), { code }));
            else if (word === 'lost') resolve([null, 'SIGKILL']);
            else
              resolve(value & 127 ? [null, nameOf(constants.signals, value & 127) ?? 'SIGKILL'] : [value >> 8, null]);
          }
        };
        link.ref().write(`${Buffer.byteLength(request)}\n${request}`);
      });
    },
    close: () => void link?.destroy(),
  };
}
