import fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { GATE, lived, TRACERS } from '../../faults/gates.ts';
import { project } from '../../rig.ts';

/** Longer than a file's times take to settle. */
const SETTLED_MS = 100;
const isPosix = process.platform !== 'win32';

test.runIf(isPosix)('what a refresh caches of the records that it writes is what parsing them gives', async () => {
  const p = project({
    'a.txt': 'one\r\n',
    'doc.md': '# Title\n\n## Usage\n\nold\n',
    'in/x.txt': 'x\n',
    'table.csv': 'id,n\na,1\nb,3\n',
  });
  fs.symlinkSync('a.txt', p.path('link.txt'));
  p.commit();
  await p.ok('run --no-trace -i a.txt -o declared.txt -- cp a.txt declared.txt');
  await p.ok('run -i link.txt -o linked.txt -- cp link.txt linked.txt');
  await p.ok(['run', '--', 'sh', '-c', 'cat a.txt > found.sh; chmod +x found.sh']);
  await p.ok(['run', '--no-trace', '-i', 'doc.md#Usage', '-o', 'part.txt', '--', 'cp', 'doc.md', 'part.txt']);
  await p.ok(['run', '-i', 'in', '-o', 'folder.txt', '--', 'sh', '-c', 'cat in/* > folder.txt']);
  await p.ok('ch:@table.csv +normalize');
  p.write({
    'a.txt': 'two\r\n',
    'doc.md': '# Title\n\n## Usage\n\nnew\n',
    'in/x.txt': 'y\n',
    'table.csv': 'id,n\na,2\nb,7\n',
  });
  const cached = () => Object.fromEntries(p.readJson('.steno/cache/records.json')[1]);

  await pause(SETTLED_MS);
  await p.ok('refresh');
  await pause(SETTLED_MS);
  await p.ok('stale --check');
  const warm = cached();
  for (const file of p.glob('.steno/cache/{records.json,verdict-*,fresh-*}')) fs.rmSync(file);
  await p.ok('stale --check');
  expect(Object.keys(warm)).toHaveLength(6);
  expect(warm).toEqual(cached());
});

test("a step's file stays as a formatter left it", async () => {
  const p = project({ a: '1' });
  await p.ok('run -i a -o b -- cp a b');
  const formatted = `${JSON.stringify(p.readJson('.steno/steps/b.json'), null, '\t')}\n`;
  p.write({ '.steno/steps/b.json': formatted, a: '2' });
  await p.ok('refresh && stale --check');
  expect([p.read('b'), p.read('.steno/steps/b.json')]).toEqual(['2', formatted]);
});

test.runIf(isPosix).each(TRACERS)(
  'seen by %s, a command that is edited while it runs keeps the edit',
  async (tracer) => {
    const p = lived(tracer, { a: 'one\n' });
    await p.ok(['run', '-i', 'a', '-o', 'b', '--', 'sh', '-c', `cat a > b; ${GATE}`]);
    p.write({ a: 'two\n' });
    await pause(SETTLED_MS);
    const edited = p.read('.steno/steps/b.json').replaceAll('cat a', 'cat a a');
    await p.during('refresh', () => p.write({ '.steno/steps/b.json': edited }));
    expect(p.read('.steno/steps/b.json')).toBe(edited);
    expect((await p.states()).b).toBe(p.read('b') === 'two\ntwo\n' ? 'fresh' : 'stale');
    await p.ok('refresh && stale --check');
    expect(p.read('b')).toBe('two\ntwo\n');
  },
);

test.runIf(isPosix).each(TRACERS)(
  'seen by %s, a step that reads a hard link runs once after it is remade',
  async (tracer) => {
    const p = lived(tracer, { a: 'one\n' });
    await p.ok('run -i a -o b -- ln a b');
    await p.ok(['run', '-o', 'c', '--', 'sh', '-c', 'echo >> "$HOME/ran"; cat b > c; sleep 0.3', 'b']);
    fs.writeFileSync(`${p.home}/ran`, '');
    await p.ok('refresh --again b --again c && stale --check');
    expect([p.read('c'), fs.readFileSync(`${p.home}/ran`, 'utf8')]).toEqual(['one\n', '\n']);
  },
);
