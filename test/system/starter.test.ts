import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { closeLogs, noLogs, runProgram } from '../../src/system/index.ts';
import { PERL } from '../../src/system/starter.ts';
import { BUN, DIST, project, REPO, until } from '../rig.ts';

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

    test('has its own environment, with nothing left of the one before', async () => {
      const { run } = await warm();
      const envOf = async (more) => (await run(['/usr/bin/env'], { env: more })).output.split('\n').sort().join(' ');
      expect(await envOf({ A: '1', B: '2=3', constructor: 'c' })).toBe(' A=1 B=2=3 constructor=c');
      expect(await envOf({ A: undefined, B: '', C: '1' })).toBe(' B= C=1');
      await run(['true'], { env: { A: '1', C: 'a\0b' } }).catch(() => {});
      expect(await envOf({ A: '1', C: '1' })).toBe(' A=1 C=1');
    });

    test('is waited for with what it leaves running, though it is over at once', async () => {
      const { p, run } = await warm();
      await run(['sh', '-c', '(sleep 0.2; echo late > ../late) &']);
      expect(p.read('late')).toBe('late\n');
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

    test('is ended if steno is killed before it learns of it', async () => {
      const p = project({
        'die.mjs': `import { noLogs, runProgram } from ${JSON.stringify(`${REPO}/src/system/index.ts`)};
          const logs = { ...noLogs(), quick: 100 };
          while ((await runProgram(['sh', '-c', 'cat /proc/$PPID/comm'], { logs })).output !== 'perl\\n');
          runProgram(['sh', '-c', 'sleep 1; : > late'], { logs });
          process.kill(process.pid, 'SIGKILL');`,
      });
      await p.launch([BUN, 'build', 'die.mjs', '--target=node', '--outfile=built.mjs']).done;
      expect((await p.launch([process.execPath, 'built.mjs']).done).code).toBeNull();
      await p.launch(['sleep', '1.5']).done;
      expect(p.exists('late')).toBe(false);
    });

    test('fails if that process is killed, and Node starts the next', async () => {
      const { run } = await warm();
      expect((await run(['sh', '-c', 'sleep 0.2; kill -KILL $PPID; sleep 100'])).code).toBeNull();
      expect((await run(['echo', 'a'])).output).toBe('a\n');
    });
  },
);

test.skipIf(process.platform === 'win32').each([process.execPath, BUN])(
  'after many quick programs, %s still tells how each of the next one ends',
  async (runtime) => {
    const names = Array.from({ length: 30 }, (_, at) => `in/${at + 10}`);
    const p = project(Object.fromEntries(names.map((name) => [name, 'true'])));
    await p.ok(['run', '--no-trace', '--each', 'in/*', '-i', '{}', '-o', '{}.out', '. ./{}; echo $M > {}.out']);
    p.write(Object.fromEntries(names.map((name) => [name, ':'])));
    p.write({ 'in/37': 'echo no good; exit 3', 'in/38': 'kill -TERM $$' });
    p.env.M = 'given';
    const { stdout } = await p.launch([runtime, `${DIST}/bin.js`, 'refresh', '--jobs', '1', '--json']).done;
    expect(JSON.parse(stdout).nodes.filter(({ status }) => status === 'failed')).toMatchObject([
      { error: expect.stringContaining('exited with 3'), result: { output: 'no good\n' } },
      { error: expect.stringContaining('was ended by SIGTERM') },
    ]);
    expect(p.read('in/39.out')).toBe('given\n');
  },
);

test.skipIf(process.platform === 'win32').each([process.execPath, BUN])(
  '%s runs a script with no #! line',
  async (runtime) => {
    const p = project({ gen: 'echo "$1" > out' });
    fs.chmodSync(p.path('gen'), 0o755);
    await p.launch([runtime, `${DIST}/bin.js`, 'run', '--no-trace', '-o', 'out', '--', './gen', 'a b']).done;
    expect(p.read('out')).toBe('a b\n');
  },
);
