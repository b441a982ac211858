import fs from 'node:fs';
import { expect, test } from 'vitest';
import { project, until } from '../../rig.ts';

/** A step that runs a shell script, and notes in `ran` that it did. */
const step = (input, output, script) => [
  'run',
  '-i',
  ...input.split(' '),
  '-o',
  output,
  '--',
  'sh',
  '-c',
  `echo ${output} >> ran; ${script}`,
];

async function pipeline(files, ...steps) {
  const p = project(files);
  for (const each of steps) await p.ok(step(...each));
  p.write({ ran: '' });
  return Object.assign(p, { ran: () => p.read('ran').split('\n').filter(Boolean) });
}

const isRunning = (pid) => fs.existsSync(`/proc/${pid}`) && !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));

test('steps run in dependency order, whatever order they were typed in', async () => {
  const p = await pipeline({ a: '1', b: '1' }, ['b', 'c', 'cp b c'], ['a', 'b', 'cp a b']);
  p.write({ a: '2' });
  await p.ok('refresh');
  expect([p.ran(), p.read('c')]).toEqual([['b', 'c'], '2']);
  expect(await p.ok('refresh')).toBe('Nothing to refresh.\n');
});

test('it stops early where a remade file has the same bytes', async () => {
  const p = await pipeline({ a: 'one\n' }, ['a', 'b', 'wc -l < a > b'], ['b', 'c', 'cp b c']);
  p.write({ a: 'two\n' });
  await p.ok('refresh');
  expect(p.ran()).toEqual(['b']);
  await p.ok('stale --check');
});

test('independent steps run at the same time', async () => {
  // Each waits until the other has started, so one at a time would never end.
  const meet = (me, other) => `touch ${me}.on; until [ -e ${other}.on ]; do sleep 0.02; done; cp a ${me}`;
  const p = await pipeline({ a: '1', 'y.on': '' }, ['a', 'x', meet('x', 'y')], ['a', 'y', meet('y', 'x')]);
  p.remove('x.on');
  p.remove('y.on');
  p.write({ a: '2' });
  await p.ok('refresh --jobs 2');
  expect(p.read('x') + p.read('y')).toBe('22');
});

test.each([1, 2])('no more than %i programs run at once', async (jobs) => {
  const names = [...'bcdef'];
  const p = await pipeline({ a: '1' }, ...names.map((to) => ['a', to, `sleep 0.05; cp a ${to}; echo end >> ran`]));
  p.write({ a: '2' });
  await p.ok(`refresh --jobs ${jobs} && stale --check`);
  let running = 0;
  const counts = p.ran().map((line) => (line === 'end' ? --running : ++running));
  expect([counts.length, Math.max(...counts) <= jobs]).toEqual([names.length * 2, true]);
});

test('a failure shows its output, keeps the old files, and holds back only what depends on it', async () => {
  const fragile = 'echo half > b; if grep -q bad a; then echo "no good" >&2; exit 3; fi; cp a b';
  const p = await pipeline({ a: 'fine' }, ['a', 'b', fragile], ['b', 'c', 'cp b c'], ['a', 'd', 'cp a d']);
  const record = p.read('.steno/steps/b.json');
  p.write({ a: 'bad' });
  expect(await p.fails('refresh')).toMatch(/exited with 3\.\n {2}│ no good/);
  expect([p.read('b'), p.read('c'), p.read('d')]).toEqual(['fine', 'fine', 'bad']);
  expect(p.read('.steno/steps/b.json')).toBe(record);
  expect(await p.json('refresh')).toMatchObject({
    ok: false,
    nodes: [{ id: 'n_001', status: 'failed' }],
    skipped: [{ id: 'n_002' }],
  });
});

test('a command that ends well without writing its output has failed', async () => {
  const p = await pipeline({ a: 'write' }, ['a', 'b', 'if grep -q write a; then cp a b; fi']);
  p.write({ a: 'skip' });
  expect(await p.fails('refresh')).toContain('⚠ Output not written');
  expect(p.read('b')).toBe('write');
  await p.fails('run -o deep/new/file -- true');
  expect(p.exists('deep')).toBe(false);
});

test.each(['node', 'bun', 'deno'])(
  'under %s, Ctrl-C keeps the old output and leaves no child running',
  async (runtime) => {
    const p = project({ a: 'quick' }, { runtime });
    await p.ok(step('a', 'b', 'cp a b; if grep -q slow a; then trap "" TERM; sleep 300 & echo $! > pid; wait; fi'));
    p.write({ a: 'slow' });
    const { child, done, printed } = p.start('refresh');
    await until(() => p.exists('pid') && p.read('pid') && printed.stderr.includes('Running n_001'));
    child.kill('SIGINT');
    expect(await done).toMatchObject({ code: 1, stderr: expect.stringContaining('⚠ Interrupted') });
    expect(p.read('b')).toBe('quick');
    await until(() => !isRunning(p.read('pid').trim()));
  },
);

test('an edited output is overwritten only by refresh!, which keeps a copy', async () => {
  const p = await pipeline({ a: '1' }, ['a', 'b', 'cp a b']);
  p.write({ a: '2', b: 'by hand' });
  expect(await p.fails('refresh')).toContain('steno refresh! b');
  expect(p.read('b')).toBe('by hand');
  const backup = /The old content is in (.*)/.exec(await p.ok('refresh!'))[1];
  expect([p.read('b'), p.read(backup)]).toEqual(['2', 'by hand']);
});

test('a path refreshes its step and what that needs, and no more', async () => {
  const p = await pipeline(
    { a: '1' },
    ['a', 'b', 'cp a b'],
    ['b', 'c', 'cp b c'],
    ['c', 'd', 'cp c d'],
    ['a', 'e', 'cp a e'],
  );
  p.write({ a: '2' });
  await p.ok('refresh c');
  expect(p.ran()).toEqual(['b', 'c']);
});

const copiesIn = (p) => p.glob('.steno/cache/store-*/*');

test('a known result is restored, byte for byte, when an input goes back', async () => {
  const p = await pipeline({ a: 'one' }, ['a', 'b', 'printf "%s\\r\\n" "$(cat a)" > b; chmod +x b']);
  p.write({ a: 'two' });
  await p.ok('refresh');
  p.write({ a: 'one' });
  expect((await p.json('refresh')).nodes[0].result.restored).toBe(true);
  expect([p.ran(), p.read('b'), fs.statSync(p.path('b')).mode & 0o100]).toEqual([['b'], 'one\r\n', 0o100]);

  for (const copy of copiesIn(p)) fs.writeFileSync(copy, 'torn');
  p.write({ a: 'two' });
  await p.ok('refresh');
  expect(p.read('b')).toBe('two\r\n');
});

test('the content store keeps to its bound', async () => {
  const p = project();
  for (let turn = 0; turn < 5; turn++) {
    p.write({ a: String(turn).repeat(400_000) });
    await p.ok('run -i a -o b -- cp a b', { env: { STENO_CACHE_MB: '1' } });
  }
  expect(copiesIn(p).length).toBeLessThanOrEqual(2);
});

test('an input edited while its step runs leaves the step stale, even if it is changed back', async () => {
  const p = project({ a: '1' });
  const { done } = p.start(step('a', 'b', 'until [ -e go ]; do sleep 0.02; done; cp a b'));
  await until(() => p.exists('ran'));
  p.write({ a: '2', go: '' });
  expect((await done).stderr).toContain('a changed while the command ran');
  p.write({ a: '1' });
  expect(await p.states()).toEqual({ b: 'stale' });
  await p.ok('refresh');
  expect(p.read('b')).toBe('1');
});

test('an output folder is made afresh, so that nothing old is left in it', async () => {
  const p = await pipeline({ list: 'x y' }, [
    'list',
    'site',
    'mkdir site; for n in $(cat list); do echo $n > site/$n; done',
  ]);
  p.write({ list: 'y z' });
  await p.ok('refresh');
  expect(fs.readdirSync(p.path('site'))).toEqual(['y', 'z']);
  p.write({ 'site/extra': '' });
  expect(await p.states()).toEqual({ site: 'edited' });
  await p.fails('refresh');
  await p.ok('refresh!');
  expect(fs.readdirSync(p.path('site'))).toEqual(['y', 'z']);
});

test('a first run adopts what exists, backs it up, and never clears files that it did not write', async () => {
  const p = await pipeline(
    { list: 'x', old: 'old bytes', 'docs/guide': 'by hand', 'docs/x': 'old' },
    ['list', 'old', 'cp list old'],
    ['list', 'docs', 'for n in $(cat list); do echo $n > docs/$n; done; ! grep -q fail list'],
  );
  expect([p.read('.steno/backups/n_001/old'), p.read('.steno/backups/n_002/docs/x')]).toEqual(['old bytes', 'old']);
  p.write({ list: 'guide fail' });
  await p.fails('refresh');
  expect([fs.readdirSync(p.path('docs')), p.read('docs/guide')]).toEqual([['guide', 'x'], 'by hand']);
  p.write({ list: 'y' });
  await p.ok('refresh');
  expect(fs.readdirSync(p.path('docs'))).toEqual(['guide', 'y']);
  p.write({ 'docs/guide': 'rewritten', 'docs/notes': 'new' });
  await p.ok('stale --check');
  p.write({ list: 'notes' });
  expect(p.read(/\S+docs\/notes/.exec(await p.ok('refresh'))[0])).toBe('new');
});

test('shards are independent, and together do everything once', async () => {
  const steps = ['p', 'q', 'r'].flatMap((name) => [
    ['a', `${name}1`, `cp a ${name}1`],
    [`${name}1`, `${name}2`, `cp ${name}1 ${name}2`],
  ]);
  const p = await pipeline({ a: '1' }, ...steps);
  p.write({ a: '2' });
  await p.ok('refresh --shard 2/2');
  expect(p.ran()).toEqual(['q1', 'q2']);
  await p.ok('refresh --shard 1/2');
  expect(p.ran().sort()).toEqual(['p1', 'p2', 'q1', 'q2', 'r1', 'r2']);
});

test('two refreshes at once run each step once', async () => {
  const p = await pipeline({ a: '1' }, ['a', 'b', 'sleep 0.3; cp a b'], ['b', 'c', 'cp b c']);
  p.write({ a: '2' });
  await Promise.all([p.ok('refresh'), p.ok('refresh')]);
  expect([p.ran(), p.read('c')]).toEqual([['b', 'c'], '2']);
});

test('20 processes at once lose no node and no step', async () => {
  const p = project({ a: '1' });
  await Promise.all(
    Array.from({ length: 20 }, (_, n) => p.ok(`run -i a -o out${n} -- cp a out${n} && bookmark mark${n} out${n}`)),
  );
  const { nodes } = p.readJson('.steno/current-session.json');
  expect(new Set(nodes.map((node) => node.id)).size).toBe(20);
  expect(Object.values(await p.states())).toEqual(Array(20).fill('fresh'));
  const { bookmarks } = p.readJson('.steno/graph.json');
  for (const node of nodes) expect(bookmarks[node.outputs[0].replace('out', 'mark')]).toBe(node.id);
});

test('a script may write to /dev/stderr, and what a first run prints is shown', async () => {
  const p = project({ a: '1', '.steno/config.json': { ignore: ['ran'] } });
  const run = await p.steno(step('a', 'b', 'set -e; echo seen > /dev/stderr; echo also; cp a b'));
  expect(run).toMatchObject({ code: 0, stderr: 'seen\nalso\n', stdout: 'Made b (n_001)\n' });
});

test('--watch refreshes on each change, tries a failing step once, and ends on Ctrl-C', async () => {
  const p = await pipeline({ a: '1' }, ['a', 'b', 'grep -qv bad a && cp a b'], ['b', 'c', 'cp b c']);
  const { child, done, printed } = p.start('refresh --watch');
  const rounds = (count) => until(() => printed.stderr.split('Watching for changes').length > count);
  await rounds(1);
  p.write({ a: '2' });
  await rounds(2);
  expect(p.read('c')).toBe('2');
  p.write({ a: 'bad' });
  await rounds(3);
  p.write({ a: '3' });
  await rounds(4);
  p.remove('c');
  await rounds(5);
  child.kill('SIGINT');
  expect((await done).code).toBe(0);
  expect([p.read('c'), p.ran()]).toEqual(['3', ['b', 'c', 'b', 'b', 'c']]);
});

test('an accepted edit is kept when a later refresh replaces it, and .dry runs nothing', async () => {
  const p = await pipeline({ a: '1', 'sub/x': '' }, ['a', 'b', 'cp a b']);
  p.write({ b: 'by hand' });
  await p.ok('accept b', { cwd: 'sub' });
  p.write({ a: '2' });
  expect((await p.json('refresh .dry')).nodes).toMatchObject([{ id: 'n_001', status: 'dry' }]);
  expect(p.ran()).toEqual([]);
  expect(p.read(/The old content is in (.*)/.exec(await p.ok('refresh'))[1])).toBe('by hand');
});

test('what someone writes in a shared folder while a step fails is kept', async () => {
  const p = await pipeline({ a: 'ok', 'docs/guide': 'old' }, [
    'a',
    'docs',
    'cp a docs/made; grep -q ok a || { until [ -e go ]; do sleep 0.02; done; false; }',
  ]);
  p.write({ a: 'fails' });
  const { done } = p.start('refresh');
  await until(() => p.ran().length);
  p.write({ 'docs/guide': 'new', go: '' });
  expect(p.read(`${/is in (\S+)\.\n/.exec((await done).stderr)[1]}docs/guide`)).toBe('new');
});
