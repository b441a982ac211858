import { describe, expect, test } from 'vitest';
import { shellLine } from '../../../src/text/shell.ts';
import { has, RUNTIMES } from '../../rig.ts';
import { WORKS, watched } from './ways.ts';

const NAMES = Array.from({ length: 40 }, (_, index) => `f${`${index}`.padStart(2, '0')}`);
/** Sweeps are shared only where they are slow beside the programs. */
const BULK = Object.fromEntries(Array.from({ length: 600 }, (_, index) => [`bulk/${index}`, '']));

describe.skipIf(!WORKS['access-times'])('by access times', () => {
  test("each of a rule's steps has its own files, and a read that only some make is not missed", async () => {
    const p = watched('access-times', {
      ...BULK,
      ...Object.fromEntries(
        NAMES.flatMap((name) => [
          [`in/${name}.txt`, name],
          [`meta/${name}.json`, '{}'],
        ]),
      ),
      ...{ 'in/f30.txt': 'rare', 'in/f31.txt': 'rare', 'lib/rare': 'r', 'lib/head': 'h' },
      'gen.sh': `n=$(basename $1 .txt); mkdir -p out
{ cat lib/head $1 meta/$n.json; if grep -q rare $1; then cat lib/rare; fi; } > out/$n.out`,
    });
    p.commit();
    await p.ok(['run', '--each', 'in/*.txt', '--', 'sh', 'gen.sh', '{}']);
    const { steps } = await p.json('stale');
    expect(steps.map(({ outputs, state }) => [outputs, state])).toEqual(
      NAMES.map((name) => [[`out/${name}.out`], 'fresh']),
    );
    for (const [index, { inputs }] of steps.entries())
      expect(inputs.filter((path) => path !== 'lib/rare').sort()).toEqual([
        'gen.sh',
        `in/${NAMES[index]}.txt`,
        'lib/head',
        `meta/${NAMES[index]}.json`,
      ]);
    p.write({ 'lib/rare': 'R' });
    expect(await p.states()).toMatchObject({ 'out/f00.out': 'fresh', 'out/f30.out': 'stale', 'out/f31.out': 'stale' });
    p.write({ 'lib/head': 'H' });
    await p.ok('refresh && stale --check');
    expect(['f29', 'f31'].map((name) => p.read(`out/${name}.out`))).toEqual(['Hf29{}', 'Hrare{}R']);
  });

  test('a step that fails among others takes nothing of theirs with it', async () => {
    const p = watched('access-times', {
      ...BULK,
      ...Object.fromEntries(NAMES.map((name) => [`in/${name}.txt`, name])),
    });
    p.commit();
    await p.fails(['run', '--each', 'in/*.txt', 'cat {} > {stem}.out; ! grep -q f20 {}']);
    expect(NAMES.filter((name) => !p.exists(`${name}.out`))).toEqual(['f20']);
    expect(Object.values(await p.states()).filter((state) => state === 'fresh')).toHaveLength(39);
  });

  test('a hard link counts as a read of its file', async () => {
    const p = watched('access-times', { 'in.txt': 'a', 'gen.sh': 'ln in.txt out.txt' });
    await p.ok('run -- sh gen.sh');
    expect((await p.step()).inputs).toEqual(['gen.sh', 'in.txt']);
  });

  test.skipIf(!has('unshare', '-Urm', 'true'))('where listings leave no sign, every name counts', async () => {
    const p = watched('access-times', { 'm/.keep': '' });
    const script = `mount -t tmpfs -o nodiratime,relatime none m && cd m && mkdir d && : > d/a
steno() { ${shellLine(RUNTIMES.node)} "$@"; }
steno run 'ls d > list' >&2 && steno stale --check >&2 && echo fresh; : > d/b; steno stale --check >&2 || echo stale`;
    const { stdout, stderr } = await p.launch(['unshare', '-Urm', 'sh', '-c', script]).done;
    expect(stdout, stderr).toBe('fresh\nstale\n');
  });
});
