import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { constants } from 'node:os';
import type { Env } from './paths.ts';

export const PERL = '/usr/bin/perl';

/**
 * Takes requests of a folder, an environment and words, all joined by NUL. For each it answers with the process's id,
 * and then with its status; or with why it could not be started. A shell would change the environment, could not give
 * the program a process group, and would not tell a signal from an exit code.
 */
const SCRIPT = String.raw`
open(my $link, '+<&', 3) or exit; open(my $old, '+<&=', 3) and close $old; select $link; $| = 1; print "ready\n";
while (my $size = <$link>) {
  read($link, my $request, $size) == $size or exit;
  my ($cwd, $count, @words) = split /\0/, $request, -1;
  %ENV = map { split /=/, $_, 2 } splice @words, 0, $count;
  pipe(my $failure, my $tell);
  my $pid = fork;
  if (!defined $pid) { print 'errno ', $! + 0, "\n"; next }
  if (!$pid) { setpgrp; chdir $cwd and exec { $words[0] } @words; syswrite $tell, $! + 0; exit 127 }
  close $tell;
  sysread $failure, my $errno, 9;
  print "pid $pid\n" unless $errno;
  waitpid $pid, 0;
  print $errno ? "errno $errno\n" : "status $?\n";
}`;

export type Ending = [code: number | null, signal: string | null];

/** A small standing process that starts programs. Node takes longer to copy itself for one than a small one runs. */
export interface Starter {
  /** Undefined if it cannot take this program, and Node is to start it. */
  start(argv: readonly string[], cwd: string, env: Env, onStart: (pid: number) => void): Promise<Ending> | undefined;
  close(): void;
}

const nameOf = (names: object, number: number): string | undefined =>
  Object.entries(names).find(([, each]) => each === number)?.[0];

/** Its programs print to `log`, and have no standard input. */
export function openStarter(log: number): Starter {
  const child = spawn(PERL, ['-e', SCRIPT], { env: {}, cwd: '/', detached: true, stdio: ['ignore', log, log, 'pipe'] });
  const link = child.stdio[3] as Socket | undefined;
  let hear: ((word: string, value: number) => void) | undefined;
  let [isReady, unended] = [false, ''];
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
      const entries: string[] = [];
      for (const name in env) if (env[name] !== undefined) entries.push(`${name}=${env[name]}`);
      const fields = [cwd, `${entries.length}`, ...entries, ...argv];
      if (!link || !isReady || fields.some((field) => field.includes('\0'))) return undefined;
      const request = fields.join('\0');
      return new Promise<Ending>((resolve, reject) => {
        hear = (word, value) => {
          if (word === 'pid') return onStart(value);
          hear = undefined;
          link.unref();
          if (word === 'status')
            resolve(value & 127 ? [null, nameOf(constants.signals, value & 127) ?? 'SIGKILL'] : [value >> 8, null]);
          else if (word === 'errno') {
            const code = nameOf(constants.errno, value);
            reject(Object.assign(new Error(`spawn ${argv[0]} ${code}`), { code }));
          } else resolve([null, 'SIGKILL']);
        };
        link.ref().write(`${Buffer.byteLength(request)}\n${request}`);
      });
    },
    close: () => void link?.destroy(),
  };
}
