import fs from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../../rig.ts';
import { withStore } from '../store/stores.ts';

const eachRow = (table, ...words) => ['run', '--each-row', table, ...words];
const ran = async (p, line = 'refresh') => (await p.json(line)).nodes.map(({ outputs }) => outputs.join()).sort();
const sheet = (...rows) => ({ 'samples.csv': ['id,reads,k,note', ...rows, ''].join('\n') });
const [A, B, C] = ['a,raw/1.txt,1,first', 'b,raw/2.txt,2,second', 'c,raw/1.txt,2,third'];
const RAW = { 'raw/1.txt': 'p\nq\nr\n', 'raw/2.txt': 'x\ny\nz\n' };

/** A rule over rows, a rule over what that makes, and a step that gathers. */
async function chain(words = ['head -n {k} {reads} > out/{id}.txt']) {
  const p = project({ ...RAW, ...sheet(A, B) });
  await p.ok(eachRow('samples.csv', ...words));
  await p.ok(['run', '--each', 'out/*.txt', 'tail -n 1 {} > last/{name}']);
  await p.ok(['run', '-i', 'last/*.txt', '-o', 'all', 'cat last/*.txt > all']);
  p.commit();
  return p;
}

test('adding, editing, removing or reordering rows remakes only what they change', async () => {
  const p = await chain();
  p.write({ 'samples.csv': 'ID;k;new;Reads\r\nb;2;x;raw/2.txt\r\na;1;y;raw/1.txt\r\n' });
  await p.ok('stale --check');

  p.write(sheet(C, A, 'b,raw/2.txt,3,second'));
  expect(await p.states()).toMatchObject({ 'out/a.txt': 'fresh', 'out/b.txt': 'stale', 'last/c.txt': 'missing' });
  p.commit();
  expect(await p.ok('stale --commit HEAD')).toMatch(/samples.csv#b modified.*-k: 2.*\+k: 3.*samples.csv#c added/s);
  expect(await p.ok('stale')).toMatch(/--each-row .* \(1 row\).*--each .* \(1 file\)/s);
  expect(await ran(p)).toEqual(['all', 'last/b.txt', 'last/c.txt', 'out/b.txt', 'out/c.txt']);
  expect(p.read('all')).toBe('p\nz\nq\n');

  p.write({ ...sheet(C, 'b,raw/2.txt,3,second'), 'raw/1.txt': 'p\nQ\n' });
  expect(await p.ok('refresh')).toContain('.steno/backups/');
  expect([p.exists('out/a.txt'), p.exists('last/a.txt'), p.read('all')]).toEqual([false, false, 'z\nQ\n']);
  p.commit();
  await p.clone().ok('stale --check --strict');
});

test.each([
  ['a redirection', ['head -n {k} {reads} > out/{k}.txt']],
  ['-o', ['-o', 'out/{k}.txt', '-i', '{reads}', '--', 'sh', '-c', 'head -n {k} {reads} > out/{k}.txt']],
])('an output named by %s follows its cell, and may pass to another row', async (_, words) => {
  const p = await chain(words);
  const made = () => [fs.readdirSync(p.path('out')), fs.readdirSync(p.path('last')), p.read('all')].join(' ');
  p.write(sheet(A, 'b,raw/2.txt,3,'));
  await p.ok('refresh');
  expect(made()).toBe('1.txt,3.txt 1.txt,3.txt p\nz\n');
  p.write(sheet('renamed,raw/1.txt,3,', 'b,raw/2.txt,1,'));
  await p.ok('refresh');
  expect(made()).toBe('1.txt,3.txt 1.txt,3.txt x\nr\n');
  await p.ok('stale --check');
  p.write(sheet(A, 'b,raw/2.txt,1,'));
  expect(await p.fails('stale')).toMatch(/Output conflict.*samples.csv#a.*samples.csv#b/s);
});

test('a cell reaches the program as it is written', async () => {
  const cells = [
    '$(touch owned); `touch owned`',
    `it's "so"`,
    '-0.50',
    '007',
    'NA',
    '',
    '{id} *',
    'two\nlines',
    '=1+1',
  ];
  const rows = cells.map((cell, at) => `r${at},"${cell.replaceAll('"', '""')}"`);
  const p = project({ 't.csv': ['id,the cell', ...rows].join('\n'), 'n.csv': 'n\n4\n' });
  await p.ok(eachRow('t.csv', `printf '%s|%s|{{id}}' {the cell} "<{the cell}>" > out/{}`));
  expect(cells.map((_, at) => p.read(`out/r${at}`))).toEqual(cells.map((cell) => `${cell}|<${cell}>|{id}`));
  expect(await p.fails(eachRow('t.csv', `node -e 'console.log("{the cell}")' > code/{id}`))).toContain('as code');
  await p.ok(eachRow('n.csv', 'echo $(( {n} * 2 )) > twice/{n}'));
  expect(p.read('twice/4')).toBe('8\n');
  p.write({ 'n.csv': 'n\nx[$(touch owned)]\n' });
  expect(await p.fails('refresh twice')).toContain('as code');
  expect(p.exists('owned')).toBe(false);
});

test('a fault in the table is named, and nothing is made or removed', async () => {
  const p = await chain();
  expect(await p.fails(eachRow('samples.csv', 'cat {read} > x/{id}'))).toMatch(/\{read\} is no column.*reads/s);
  expect(await p.fails(eachRow('samples.csv', 'date > x'), 2)).toContain('the same for every row');
  for (const [files, said] of [
    [sheet(A, B, A), 'samples.csv has a on line 2 and line 4'],
    [sheet(A, ',raw/1.txt,1,'), 'line 3 starts with no value'],
    [sheet('../../up,raw/1.txt,1,'), 'line 2 makes "../up.txt"'],
    [{ 'samples.csv': 'id,reads\na,raw/1.txt\n' }, '{k} is no column'],
    [sheet(A, 'b,raw/2.txt,1\0,'), 'NUL'],
    [{ 'samples.csv': '' }, 'is empty'],
  ]) {
    p.write(files);
    expect(await p.fails('refresh')).toContain(said);
  }
  p.remove('samples.csv');
  expect(await p.fails('refresh')).toContain('File not found: samples.csv');
  expect(p.git('status', '--porcelain')).toBe('D samples.csv');
});

test('a program that reads the table itself depends on all of it', async () => {
  const p = project(sheet(A, B));
  await p.ok(eachRow('samples.csv', 'grep -c {id} samples.csv > out/{id}'));
  p.write(sheet(A, B, C));
  expect(await p.states()).toEqual({ 'out/a': 'stale', 'out/b': 'stale', 'out/c': 'missing' });
});

test('a table that a step makes, of any format, gives its rows in the same refresh', async () => {
  const p = project({ ...RAW, ...sheet(A, B) });
  await p.ok('ch:@samples.csv .out:grid.jsonl');
  await p.ok(eachRow('../grid.jsonl', 'head -n {k} ../{reads} > {id}.out'), { cwd: 'raw' });
  p.write(sheet('a,raw/1.txt,3,', C));
  expect(await p.states()).toMatchObject({ 'raw/a.out': 'downstream' });
  await p.ok('refresh');
  expect([p.read('raw/a.out'), p.exists('raw/b.out'), p.read('raw/c.out')]).toEqual(['p\nq\nr\n', false, 'p\nq\n']);
});

test('branches that edit other rows merge cleanly, and of two edits of one row the kept one counts', async () => {
  const p = project({ ...RAW, ...sheet(A, B, C) });
  await p.ok(eachRow('samples.csv', 'echo {k} > /dev/null; cat {reads} > out/{id}'));
  p.commit();
  const edits = {
    one: sheet('a,raw/2.txt,1,', B, C),
    two: sheet(A, B, 'c,raw/1.txt,8,'),
    three: sheet(A, B, 'c,raw/1.txt,9,'),
  };
  for (const [name, files] of Object.entries(edits)) {
    p.git('checkout', '-q', '-b', name, 'main');
    p.write(files);
    await p.ok('refresh');
    p.commit();
  }
  p.git('merge', '--no-edit', 'one');
  await p.ok('stale --check');
  p.git('merge', '--no-edit', '-X', 'theirs', 'two');
  await p.ok('stale --check');
  p.write(sheet('a,raw/2.txt,1,', B, 'c,raw/1.txt,7,'));
  expect(await ran(p)).toEqual(['out/c']);
});

test('shards, a launcher, verify, accept, mv, import and forget know rows', async () => {
  const p = await chain();
  p.write(sheet('a,raw/1.txt,2,', 'b,raw/2.txt,1,'));
  expect((await p.json('verify out')).steps.map(({ verdict }) => verdict)).toEqual(['different', 'different']);
  expect(await ran(p, ['refresh', '--shard', '2/2', '--split', '--launcher', 'env'])).toEqual([
    'last/b.txt',
    'out/b.txt',
  ]);
  await p.ok('accept out/a.txt');
  await p.ok('refresh');
  expect(p.read('all')).toBe('p\nx\n');
  await p.ok('mv samples.csv sheet.csv');
  await p.ok('stale --check');
  expect(await p.ok('why out/b.txt')).toContain('sheet.csv#b');

  await p.ok('export all.json');
  const other = project({ ...RAW, 'sheet.csv': p.read('sheet.csv'), 'all.json': p.read('all.json') });
  await other.ok('import! all.json');
  await other.ok('refresh!');
  expect(other.read('all')).toBe('q\nx\n');
  await p.ok('forget sheet.csv');
  expect(Object.keys(await p.states())).not.toContain('out/a.txt');
});

test('an ignored table goes to the store with the data, and a clone without it drops nothing', async () => {
  const files = { '.gitignore': 'samples.csv\nraw/\n', ...RAW, ...sheet(A, B, C) };
  const { p, clone } = await withStore('folder', files);
  await p.ok(eachRow('samples.csv', 'head -n {k} {reads} > out/{id}'));
  p.write(sheet(B, A));
  await p.ok('refresh');
  p.commit();
  await p.ok('push +data');
  const other = clone();
  await other.ok('refresh');
  expect(await other.states()).toEqual({ 'out/a': 'unverified', 'out/b': 'unverified' });
  await other.ok('pull');
  await other.ok('stale --check --strict');
  expect(other.read('samples.csv')).toBe(p.read('samples.csv'));
});
