import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { closeLogs, noLogs, runProgram } from '../../src/system/index.ts';
import { PERL } from '../../src/system/starter.ts';
import { project, until } from '../rig.ts';

/** Runs programs as a refresh does once it has run many quick ones. */
async function warm() {
  const p = project({ 'sub dir/é': '', plain: 'not a program' });
  const logs = { ...noLogs(), quick: 100 };
  onTestFinished(() => closeLogs(logs));
  const run = (argv, more) => runProgram(argv, { cwd: p.path('sub dir'), env: p.env, logs, ...more });
  await until(async () => (await run(['sh', '-c', 'cat /proc/$PPID/comm'])).output === 'perl\n');
  return { p, run };
}

describe.skipIf(process.platform !== 'linux' || !fs.existsSync(PERL))(
  'a program that a standing process starts',
  () => {
    const env = { PATH: process.env.PATH, 'odd-name': 'a=b\nc', EMPTY: '', ü: '✓', UNSET: undefined };

    test.each([
      [['env']],
      [['printf', '%s|', '', 'a b', '$x;*', 'é\n', '']],
      [['sh', '-c', 'pwd; cat; ls /proc/self/fd; grep "^Sig[IB]" /proc/self/status; exit 130']],
      [['sh', '-c', 'kill -TERM $$']],
    ])('is as one that Node starts: %j', async (argv) => {
      const { p, run } = await warm();
      const lines = (text) => text.split('\n').sort();
      const own = spawnSync(argv[0], argv.slice(1), { cwd: p.path('sub dir'), env, encoding: 'utf8' });
      const { code, signal, output } = await run(argv, { env });
      expect([code, signal, lines(output)]).toEqual([own.status, own.signal, lines(own.stdout)]);
    });

    test('says why it cannot be started, and the next one runs', async () => {
      const { run } = await warm();
      await expect(run(['no such program'])).rejects.toMatchObject({ type: 'Program not found' });
      await expect(run(['../plain'])).rejects.toMatchObject({ type: 'Cannot run program' });
      expect((await run(['true'])).code).toBe(0);
    });

    test('is stopped with all that it started', async () => {
      const { p, run } = await warm();
      const stop = new AbortController();
      const running = run(['sh', '-c', 'sleep 100 & echo $! > ../pid; wait'], { signal: stop.signal });
      await until(() => p.exists('pid') && p.read('pid').endsWith('\n'));
      stop.abort();
      expect((await running).signal).toBe('SIGTERM');
      const status = `/proc/${p.read('pid').trim()}/stat`;
      await until(() => !fs.existsSync(status) || fs.readFileSync(status, 'utf8').includes(') Z'));
    });

    test('fails if that process is killed, and Node starts the next', async () => {
      const { run } = await warm();
      expect((await run(['sh', '-c', 'kill -KILL $PPID; sleep 100'])).code).toBeNull();
      expect((await run(['echo', 'a'])).output).toBe('a\n');
    });
  },
);
