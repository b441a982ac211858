import fs from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../../rig.ts';

const each = (glob, line, ...options) => ['run', '--each', glob, ...options, line];
const ran = async (p, line = 'refresh') => (await p.json(line)).nodes.map(({ outputs }) => outputs.join());

/** Two rules, the second on what the first makes, and a step that gathers. */
async function chain(names = ['a', 'b']) {
  const p = project(Object.fromEntries(names.map((name) => [`raw/${name}.txt`, `z\n${name}\n`])));
  await p.ok(each('raw/*.txt', 'sort {} > sorted/{stem}.txt'));
  await p.ok(each('sorted/*.txt', 'head -n 1 {} > top/{stem}.top'));
  await p.ok(['run', '-i', 'top/*.top', '-o', 'all', 'cat top/*.top > all']);
  p.commit();
  return p;
}

test('a new file is named, and one refresh makes its chain and the gather, and nothing else', async () => {
  const p = await chain();
  p.write({ 'raw/c.txt': 'z\nc\n' });
  expect(await p.states()).toMatchObject({
    'sorted/b.txt': 'fresh',
    'sorted/c.txt': 'missing',
    'top/c.top': 'missing',
    all: 'downstream',
  });
  p.commit();
  expect(await p.ok('stale --commit HEAD')).toMatch(/\(1 file\) → sorted\/c.txt\n +input raw\/c.txt added/);
  expect(await ran(p)).toEqual(['sorted/c.txt', 'top/c.top', 'all']);
  expect(p.read('all')).toBe('a\nb\nc\n');
  await p.ok('stale --check');
});

test('when a file goes, its steps are stale, and refresh takes them and their outputs away', async () => {
  const p = await chain();
  p.remove('raw/a.txt');
  expect(await p.states()).toMatchObject({ 'sorted/a.txt': 'stale', 'top/a.top': 'stale' });
  expect((await p.json('verify')).steps.map(({ verdict }) => verdict)).toEqual(['different', 'different', 'different']);
  expect(await p.ok('refresh')).toContain('the old content is in .steno/backups/');
  expect([p.exists('sorted/a.txt'), p.read('all'), await p.states()]).toEqual([
    false,
    'b\n',
    { 'sorted/b.txt': 'fresh', 'top/b.top': 'fresh', all: 'fresh' },
  ]);
});

test('two branches that each add a file merge cleanly', async () => {
  const p = await chain(['m', 'n', 'o', 'p']);
  for (const name of ['a', 'y']) {
    p.git('checkout', '-q', '-b', name, 'main');
    p.write({ [`raw/${name}.txt`]: `${name}\n` });
    await p.ok('refresh');
    p.commit();
  }
  p.git('merge', '--no-edit', 'a');
  expect(await ran(p)).toEqual(['all']);
});

test.each([
  ['bare', ['cat {} > out/{stem}']],
  ['in double quotes', ['printf "%s\\n" "$(cat "{}")" > "out/{stem}"']],
  ['in single quotes', ["cat '{}' > 'out/{stem}'"]],
  ['as a word', ['-o', 'out/{stem}', '--', 'cp', '{}', 'out/{stem}']],
])('a name is data, %s', async (_, words) => {
  const names = ['$(touch pwned)', '`touch pwned`', 'it\'s; "x" & *', '-n', '{stem}', 'a\nb'];
  const p = project(Object.fromEntries(names.map((name) => [`${name}.txt`, `${name}\n`])));
  await p.ok(['run', '--each', '*.txt', ...words]);
  expect(names.map((name) => p.read(`out/${name}`))).toEqual(names.map((name) => `${name}\n`));
  expect(p.exists('pwned')).toBe(false);
  await p.ok('stale --check');
});

test('a name that an interpreter would take as code is refused', async () => {
  const p = project({ "in/x');process.exit(9)('.txt": '' });
  const code = "require('fs').copyFileSync('{}', '{stem}.out')";
  for (const words of [['--', 'node', '-e', code], [`node -e "${code}"`]])
    expect(await p.fails(['run', '--each', 'in/*.txt', ...words])).toContain('Unsafe name');
  expect(await p.states()).toEqual({});
});

test('{stem} and {*} name paired files, from any folder', async () => {
  const p = project({ 'lab/reads/s1_R1.fq': '1', 'lab/reads/s1_R2.fq': '2' });
  p.commit();
  await p.ok(
    each('reads/*_R1.fq', 'cat {} reads/{*}_R2.fq > {*}.both', '--no-trace', '-i', 'reads/{*}_R2.fq', '-o', '{*}.both'),
    { cwd: 'lab' },
  );
  p.write({ 'lab/reads/s1_R2.fq': '3' });
  expect((await p.json('stale')).steps).toMatchObject([
    { state: 'stale', match: 'lab/reads/s1_R1.fq', outputs: ['lab/s1.both'] },
  ]);
  await p.ok('refresh');
  expect(p.read('lab/s1.both')).toBe('13');
});

test.each([['sort {} > out/{stem}'], ['sh gen.sh {}']])(
  'two files that would write one output are an error that names both: %s',
  async (line) => {
    const p = project({ 'raw/a.txt': '1', 'raw/a.md': '2', 'gen.sh': 'cp "$1" one' });
    expect(await p.fails(each('raw/*', line, '-j', '1'))).toMatch(/Output conflict.*for raw\/a.md.*for raw\/a.txt/s);
  },
);

test('.each makes a rule of a built-in or a recipe, which never matches its own outputs', async () => {
  const p = project({
    't/a.csv': 'id,x\np,1\nq,3\n',
    '.steno/config.json': { recipes: { 'stat:copy': { run: 'cp {input} {output}', output: '{stem}.bak' } } },
  });
  await p.ok('ch:@t/*.csv +normalize .method:minmax .each && stat:copy @t/*_minmax.csv .each');
  p.write({ 't/b.csv': 'id,x\np,5\nq,1\n' });
  expect(await ran(p)).toEqual(['t/b_minmax.csv', 't/b_minmax.bak']);
  expect([p.read('t/b_minmax.bak'), await ran(p)]).toEqual(['id,x\np,1\nq,0\n', []]);
  expect(await p.fails('ch:@t/a.csv +normalize .each', 2)).toContain('Not a rule');
  expect(await p.fails('dx:@t/*.csv .each', 2)).toContain('Not a rule');
});

test('a rule whose outputs nobody named learns them, and a changed rule makes its steps again', async () => {
  const p = project({ 'raw/a.txt': 'a', 'gen.sh': 'cp "$1" "$(basename "$1" .txt).out"' });
  await p.ok(each('raw/*.txt', 'sh gen.sh {}'));
  p.write({ 'raw/b.txt': 'b' });
  expect(await p.states()).toEqual({ 'a.out': 'fresh', 'b.out': 'missing' });
  await p.ok(each('raw/*.txt', 'cat {} > {stem}.copy'));
  await p.ok(each('raw/*.txt', 'cat {} {} > {stem}.copy'));
  expect(p.read('a.copy')).toBe('aa');
  await p.ok('undo && refresh && stale --check');
  expect([p.read('a.copy'), p.read('b.out')]).toEqual(['a', 'b']);
});

test('why, forget, replay, undo and the exports know rules', async () => {
  const p = await chain();
  expect(await p.ok('why sorted/a.txt')).toMatch(/Made by n_001: run --each .*, for raw\/a.txt/);
  expect(await p.ok('why all')).toMatch(/n_002: .* \(2 files\) → top\/a.top, top\/b.top \[fresh\]/);
  await p.ok('replay +steps');
  expect(p.git('status', '--porcelain')).toBe('');
  await p.ok('export .md && export .json && export .sh');
  expect(p.read('workflow.md')).toMatch(/n_001.*2 files/);
  const other = project({
    'raw/q.txt': 'q\n',
    'workflow.json': p.read('workflow.json'),
    'workflow.sh': p.read('workflow.sh'),
  });
  await other.ok('import! workflow.json && refresh');
  expect(other.read('all')).toBe('q\n');
  expect(await p.fails('forget top/a.top')).toContain('steno forget n_002');
  await p.ok('forget n_002');
  expect([Object.keys(await p.states()), p.exists('top/a.top')]).toEqual([
    ['sorted/a.txt', 'sorted/b.txt', 'all'],
    true,
  ]);
  await p.ok(each('raw/*.txt', 'cp {} {stem}.again'));
  await p.ok('undo!');
  expect([p.exists('a.again'), Object.keys(await p.states()).length]).toEqual([false, 3]);
});

test('with --split four shards make two of eight steps each, and the end is what one machine makes', async () => {
  const samples = Object.fromEntries([...'abcdefgh'].map((name) => [`raw/${name}`, name]));
  const p = project({ ...samples, reference: '1' });
  await p.ok(['run', 'cat reference > index']);
  await p.ok(each('raw/*', 'cat index {} > mapped/{name}'));
  await p.ok(['run', 'cat mapped/* > all']);
  p.write({ reference: '2' });
  p.commit();
  const [alone, gathered] = [p.clone(), p.clone()];
  expect((await p.json('refresh .dry --shard 1/4')).nodes).toHaveLength(10);
  for (const [index, pair] of ['ab', 'cd', 'ef', 'gh'].entries()) {
    const shard = p.clone();
    expect(await ran(shard, `refresh --shard ${index + 1}/4 --split`)).toEqual([
      'index',
      ...[...pair].map((name) => `mapped/${name}`),
    ]);
    shard.git('add', '-A');
    for (const line of shard.git('diff', '--cached', '--no-renames', '--name-status').split('\n')) {
      const [status, name] = line.split('\t');
      if (status === 'D') fs.rmSync(gathered.path(name), { force: true });
      else gathered.write({ [name]: shard.bytes(name) });
    }
  }
  expect(await ran(gathered)).toEqual(['all']);
  await alone.ok('refresh');
  const [one, many] = [alone, gathered].map((each) => each.commit() && each.git('rev-parse', 'HEAD^{tree}'));
  expect(many).toBe(one);
  await p.fails('refresh --split', 2);
});
