import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { WORKS } from '../../plugins/tracers/ways.ts';
import { project, RUNTIMES, until } from '../../rig.ts';
import { HAS_SLURM, startSlurm } from './slurm.ts';

function withLauncher(files, script) {
  const p = project(files);
  fs.writeFileSync(path.join(p.home, 'launch'), `#!/bin/sh\necho "$1" >> ${p.home}/launched; shift\n${script}\n`, {
    mode: 0o755,
  });
  p.launcher = `${p.home}/launch --mem=8G`;
  p.launched = () => fs.readFileSync(path.join(p.home, 'launched'), 'utf8').trim().split('\n');
  return p;
}

test('programs and built-ins go through the launcher, which is no part of a record', async () => {
  const p = withLauncher({ 'a.csv': 'id,x\np,1\nq,3\n' }, 'exec "$@"');
  await p.ok('ch:@a.csv +normalize .method:minmax');
  await p.ok(['run', '--launcher', p.launcher, '--', 'cp', 'a_minmax.csv', 'b.csv']);
  p.write({ 'a.csv': 'id,x\np,3\nq,1\n' });
  await p.fails(['verify', '--launcher', p.launcher]);
  await p.ok('refresh && replay +steps', { env: { STENO_LAUNCHER: p.launcher } });
  expect([p.read('b.csv'), p.launched()]).toEqual(['id,x\np,1\nq,0\n', Array(5).fill('--mem=8G')]);
  p.commit();
  expect(() => p.git('grep', '-e', 'launch', 'HEAD')).toThrow();
});

test('an output that shows late is waited for, up to the stated time', async () => {
  const p = withLauncher(
    { a: '1' },
    '"$@"; mv b "$HOME/b"; setsid sh -c \'sleep 1; mv "$HOME/b" b\' >/dev/null 2>&1 &',
  );
  const command = ['run', '--launcher', p.launcher, '-o', 'b', '--', 'cp', 'a', 'b'];
  expect(await p.fails(command, 1, { env: { STENO_LATENCY: '0' } })).toContain('Output not written');
  await until(() => p.exists('b'));
  await p.ok(command);
  await p.ok('stale --check');
});

test.skipIf(!WORKS.strace)('an strace that is too old is named, and a worker runs its program without it', async () => {
  const p = withLauncher({ a: '1' }, 'exec "$@"');
  // What strace 5.5 answers: it knows no openat2.
  const old = `#!/bin/sh
case "$*" in
  -V) echo 'strace -- version 5.5' ;;
  *openat2*) echo "strace: invalid system call 'openat2'" >&2; exit 1 ;;
esac`;
  fs.writeFileSync(path.join(p.home, 'strace'), old, { mode: 0o755 });
  p.env.PATH = `${p.home}:${p.env.PATH}`;
  expect((await p.steno('run -o b -- cp a b')).stderr).toContain('strace 5.5 is too old');
  const { stderr } = await p.steno(['run', '--launcher', p.launcher, '-o', 'c', '--', 'cp', 'a', 'c']);
  expect([p.read('c'), stderr]).toEqual(['1', expect.stringContaining('The worker has no strace that it may use')]);
});

describe.skipIf(!HAS_SLURM)('on Slurm', () => {
  const slurm = {};
  beforeAll(async () => {
    Object.assign(slurm, await startSlurm());
  });
  afterAll(() => slurm.stop?.());

  async function cluster() {
    const p = project({ 'raw/a': 'a', 'raw/b': 'b', 'map.sh': 'cat "$1" > "$2"; echo $SLURMD_NODENAME >> "$2"\n' });
    Object.assign(p.env, { SLURM_CONF: slurm.conf, STENO_LAUNCHER: 'srun' });
    await p.ok(['run', '--each', 'raw/*', '-o', 'out/{name}', '--', 'sh', 'map.sh', '{}', 'out/{name}']);
    return p;
  }
  const began = (p) => until(() => fs.existsSync(path.join(p.home, 'began')));
  const hanging = (p) => ({
    'map.sh': `echo half > "$2"; test "$1" = raw/a || { echo > ${p.home}/began; sleep 100; }`,
  });

  test('a rule runs on the workers, and is traced there', async () => {
    const p = await cluster();
    expect(p.read('out/b')).toBe('bworker\n');
    if (WORKS.strace)
      expect((await p.json('stale')).steps[0]).toMatchObject({ seen: 'trace', inputs: ['raw/a', 'map.sh'] });
  });

  test('inside an allocation of several tasks, each step runs once, and steps run side by side', async () => {
    const p = await cluster();
    // Each waits for the other, which it could not do if one held the whole allocation.
    const meet = `echo "$1" >> ${p.home}/ran; for n in $(seq 300); do test $(sort -u ${p.home}/ran | wc -l) = 2 && break; sleep .1; done`;
    p.write({ 'map.sh': `${meet}; sort ${p.home}/ran > "$2"\n` });
    const allocated = (...words) => p.launch(['salloc', '--ntasks=2', ...RUNTIMES.node, ...words]).done;
    expect(await allocated('refresh', '--jobs', '2')).toMatchObject({ code: 0 });
    expect([p.read('out/a'), p.read('out/b')]).toEqual(Array(2).fill('raw/a\nraw/b\n'));
    // Where several tasks are asked for, one is traced, and the others are work out of sight.
    await allocated('run', '--launcher', 'srun -n2', '-o', 'both', 'echo $SLURM_PROCID >> both');
    expect(p.read('both').split('\n').sort()).toEqual(['', '0', '1']);
    if (WORKS.strace) expect((await p.json('why both')).steps[0].blind).toEqual(['server']);
  });

  test("a job that fails or is cancelled keeps its old outputs, and shows Slurm's reason", async () => {
    const p = await cluster();
    p.write({ 'map.sh': 'echo half > "$2"; exit 3', 'raw/a': 'A', 'raw/b': 'B' });
    expect(await p.fails('refresh')).toContain('Exited with exit code 3');
    p.write(hanging(p));
    const { done } = p.start('refresh out/b');
    await began(p);
    slurm.ask('scancel', '--user=root');
    // The words depend on whether the worker or srun hears of the cancellation first.
    expect([(await done).stderr, p.read('out/b')]).toEqual([
      expect.stringMatching(/CANCELLED|Force Terminated|srun: Job step aborted|task 0: (Terminated|Killed)/),
      'bworker\n',
    ]);
  });

  test('Ctrl-C cancels the jobs, and the next refresh goes on where that one stopped', async () => {
    const p = await cluster();
    p.write({ ...hanging(p), 'raw/a': 'A', 'raw/b': 'B' });
    const { child, done } = p.start('refresh --jobs 1');
    await began(p);
    child.kill('SIGINT');
    expect((await done).stderr).toContain('Interrupted');
    await until(() => slurm.ask('squeue', '-h') === '');
    expect([await p.states(), p.read('out/b')]).toEqual([{ 'out/a': 'fresh', 'out/b': 'stale' }, 'bworker\n']);
  });

  // Slurm looks at time limits twice a minute.
  test.skipIf(!process.env.STENO_TEST_SLOW)('a job that runs out of time says so', async () => {
    const p = await cluster();
    p.write({ ...hanging(p), 'raw/b': 'B' });
    const { done } = p.start('refresh out/b');
    await began(p);
    slurm.ask('scontrol', 'update', `JobId=${slurm.ask('squeue', '-h', '-o', '%i')}`, 'EndTime=now+2');
    expect([(await done).stderr, p.read('out/b')]).toEqual([expect.stringContaining('TIME LIMIT'), 'bworker\n']);
  });
});
