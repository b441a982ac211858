import fs from 'node:fs';
import { expect, test } from 'vitest';
import { movedArgv } from '../../../src/features/adoption/move/words.ts';
import { has, project, STENO } from '../../rig.ts';

const TABLE = 'id,x,y\ns1,1,4\ns2,2,9\ns3,5,7\n';
const notFresh = async (p) =>
  Object.entries(await p.states()).flatMap(([name, state]) => (state === 'fresh' ? [] : name));
const records = (p) =>
  fs
    .readdirSync(p.path('.steno/steps'))
    .map((name) => `${name}\n${p.read(`.steno/steps/${name}`)}`)
    .join('\n');

test('a folder moves with every kind of step that names it, and each still makes the same', async () => {
  const p = project({
    'stuff/a.txt': '2\n1\n',
    'stuff/t.csv': TABLE,
    'stuff/up.sh': 'tr a-z A-Z < "$1" > "$2"',
    'stuff/api.json': { version: 1 },
    'guide.md': '# Use\n\nText.\n',
    '.steno/config.json': `{ "recipes": { "ch:+up": { "run": "sh stuff/up.sh {input} {output}", "inputs": ["./stuff/up.sh"] } } }`,
  });
  for (const command of [
    ['run', 'sort stuff/a.txt > sorted.out'],
    ['run', '-i', 'stuff/*.txt', '-o', 'glob.out', '--', 'sh', '-c', 'cat "stuff/"*.txt > glob.out'],
    'ch:@stuff/t.csv +normalize',
    'ch:@stuff/a.txt +up .out:up.out',
    'link guide.md#Use @stuff/api.json#version',
  ])
    await p.ok(command);
  await p.ok(['run', '-o', '../cwd.out', '*.gen', '--', 'sh', '-c', 'cp a.txt ../cwd.out; cp a.txt x.gen'], {
    cwd: 'stuff',
  });
  const before = Object.keys(await p.states());

  const { stale } = await p.json(['mv', 'stuff', "it's [new]"]);
  expect([stale, await notFresh(p)]).toEqual([[], []]);
  expect(Object.keys(await p.states())).toEqual(before.map((name) => name.replace('stuff', "it's [new]")));
  expect(records(p) + p.read('.steno/config.json')).not.toContain('stuff');
  const { steps } = await p.json('verify --all');
  expect(steps.map(({ verdict }) => verdict)).toEqual(['same', 'same', 'same', 'same', 'skipped', 'same']);
  p.write({ "it's [new]/b.txt": '3\n' });
  expect(await notFresh(p)).toContain('glob.out');
});

test('a rule follows its files and its outputs, and still takes up new ones', async () => {
  const p = project({ 'raw/a.txt': '2\n1\n', 'raw/b.txt': '4\n3\n', 'raw/t.csv': TABLE });
  await p.ok(['run', '--each', 'raw/*.txt', 'mkdir -p sorted; sort {} > sorted/{stem}.txt']);
  await p.ok('ch:@raw/*.csv +normalize .each');
  await p.ok('mv raw input');
  await p.ok('mv sorted output');
  expect(Object.values(await p.states())).toEqual(['fresh', 'fresh', 'fresh']);
  expect(records(p)).not.toMatch(/raw\/|sorted/);
  await p.ok('mv input/b.txt input/c.txt');
  await p.ok('refresh');
  expect([fs.readdirSync(p.path('output')), p.exists('sorted')]).toEqual([['a.txt', 'c.txt'], false]);
  await p.ok('verify --all');
});

test('a step that would fail or differ is stale, and the user is told why', async () => {
  const p = project({
    'stuff/a.txt': 'stuffing\n',
    'inside.sh': 'cat stuff/a.txt > inside.out',
    'built.sh': 'cat "$(echo stu)ff"/a.txt > built.out',
    'unseen.sh': 'cat stuff/a.txt > unseen.out',
  });
  for (const command of [
    'run -- sh inside.sh',
    'run -i stuff/a.txt -- sh built.sh',
    'run --no-trace -i unseen.sh -o unseen.out -- sh unseen.sh',
    ['run', 'wc -l stuff/a.txt > named.out'],
    ['run', 'gzip -c stuff/a.txt > packed.out'],
    ['run', 'grep -c stuff stuff/a.txt > word.out'],
    ['run', 'cat stuff/a.txt > plain.out'],
  ])
    await p.ok(command);
  const told = await p.ok('mv stuff raw');
  const stale = ['inside.out', 'built.out', 'unseen.out', 'named.out', 'packed.out', 'word.out'];
  expect(await notFresh(p)).toEqual(stale);
  expect(told.match(/\S+(?= is stale)/g)).toEqual(stale);
  expect(told).toContain('inside.sh has "stuff" inside it');
  expect(told).not.toContain('another process');
  p.write({ 'inside.sh': 'cat raw/a.txt > inside.out' });
  await p.ok('refresh inside.out named.out word.out');
  expect([p.read('named.out').trim(), p.read('word.out')]).toEqual(['1 raw/a.txt', '1\n']);
});

test('an output takes its record and its history along, also after git has moved it', async () => {
  const p = project({ 't.csv': TABLE });
  await p.ok('ch:@t.csv +normalize .out:n.csv');
  p.commit();
  fs.mkdirSync(p.path('out'));
  await p.ok('mv n.csv out');
  await p.ok('dx:^');
  p.git('mv', 't.csv', 'table.csv');
  expect(await p.ok('mv t.csv table.csv')).toContain('Recorded the move');
  expect(await p.states()).toEqual({ 'out/n.csv': 'fresh' });
  expect(fs.readdirSync(p.path('.steno/steps')).filter((name) => name.startsWith('n.csv'))).toEqual([]);
  await p.ok('why n_001');
  p.write({ 'table.csv': `${TABLE}s4,1,1\n` });
  await p.ok('refresh');
  expect([p.read('out/n.csv').includes('s4'), p.exists('n.csv')]).toEqual([true, false]);
  await p.ok('mv out/n.csv out/other.tsv');
  expect(await p.states()).toEqual({ 'out/other.tsv': 'stale' });
});

test('a move that is refused, early or late, changes nothing', async () => {
  const p = project({ 'a.txt': 'a\n', 'b.txt': 'b\n' });
  await p.ok('run -o one.out -- cp a.txt one.out');
  await p.ok('run -o deep/two.out -- cp b.txt deep/two.out');
  await p.ok(['run', '-o', 'made/', '--', 'sh', '-c', 'mkdir -p made; cp a.txt made/x']);
  p.remove('deep');
  p.commit();
  for (const [words, said] of [
    ['a.txt b.txt', 'File exists'],
    ['none.txt c.txt', 'File not found'],
    ['made made/in', 'into itself'],
    ['made/x y', 'whole folder'],
    ['a.txt ../a.txt', 'outside the project'],
    ['a.txt .steno/a', 'outside .steno/'],
    ['one.out deep/two.out', 'Output conflict'],
  ])
    expect(await p.fails(`mv ${words}`)).toContain(said);
  expect([p.git('status', '--porcelain'), p.exists('deep')]).toEqual(['', false]);
});

test.skipIf(!has('strace', '-f', 'true'))(
  'a move that is killed half way is taken back by the next command',
  async () => {
    const p = project({ 'stuff/a.txt': 'a\n' });
    await p.ok('run -o one.out -- cp stuff/a.txt one.out');
    p.commit();
    // By the third rename, the folder has moved and the old record is set aside.
    const calls = 'rename,renameat,renameat2';
    const kill = ['strace', '-o', '/dev/null', '-e', `trace=${calls}`, '-e', `inject=${calls}:signal=KILL:when=3`];
    await p.launch([...kill, process.execPath, STENO, 'mv', 'stuff', 'raw']).done;
    expect(p.exists('raw/a.txt')).toBe(true);
    expect(await p.states()).toEqual({ 'one.out': 'fresh' });
    expect(p.git('status', '--porcelain')).toBe('');
  },
);

test.for([
  ['prog --in=data/a ./data/b database data.txt x/data/a', 'prog --in=raw/a ./raw/b database data.txt x/data/a'],
  ['mkdir -p data && cp a data/a', 'mkdir -p raw && cp a raw/a'],
  ['grep data data/a >data/b', 'grep data raw/a >raw/b'],
  ['make data', 'make data'],
  ['data -x', 'data -x'],
  ['cat "data/$NAME" data/*.txt', 'cat "raw/$NAME" raw/*.txt'],
  ['cd sub && cat data/a', 'cd sub && cat data/a'],
  [`node -e 'read("data/a")'`, `node -e 'read("raw/a")'`],
])('in the line %s, only paths are rewritten', ([line, expected]) => {
  expect(movedArgv({ from: 'data', to: 'raw' }, ['sh', '-c', line], '.')[2]).toBe(expected);
});

test('words follow a step whose own folder goes deeper, and a program that goes to the top stays a path', () => {
  expect(movedArgv({ from: 'w', to: 'a/w' }, ['cp', 'in', '../out'], 'w')).toEqual(['cp', 'in', '../../out']);
  expect(movedArgv({ from: 'bin/go', to: 'go' }, ['bin/go'], '.')).toEqual(['./go']);
});
