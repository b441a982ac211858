import { expect, test } from 'vitest';
import { project } from '../../rig.ts';

const copy = (from, to) => `run -i ${from} -o ${to} -- cp ${from} ${to}`;
const TABLES = {
  'one.csv': 'id,value,kind\na,1,x\nb,2,y\nc,3,z\n',
  'two.csv': 'id,raw,kind,extra\na,1,x,7\nb,2,w,8\n',
};

test('tables are compared by column and row, and code by line', async () => {
  const p = project({ ...TABLES, 'a.js': 'one\ntwo\n', 'b.js': 'one\nthree\n' });
  await p.ok(
    [copy('one.csv', 'p.csv'), copy('two.csv', 'q.csv'), copy('a.js', 'p.js'), copy('b.js', 'q.js')].join(' && '),
  );
  const text = await p.ok('diff n_001 n_002');
  for (const fact of [
    'Comparing n_001 → n_002',
    '1 row removed: c',
    '1 column added: extra',
    'value → raw (renamed)',
    'kind of row b: y → w',
  ]) {
    expect(text).toContain(fact);
  }
  expect(await p.ok('diff n_001 n_002 +files')).toContain('-id,value,kind\n');
  expect(await p.ok('diff n_003 n_004')).toContain(' one\n-two\n+three');
  expect(JSON.parse(await p.ok('diff n_003 n_004 .format:json')).files).toMatchObject([
    { kind: 'text', lines: { added: 1, removed: 1 } },
  ]);
});

test('a node whose output was replaced is compared as it was', async () => {
  const p = project(TABLES);
  await p.ok(`${copy('one.csv', 'out.csv')} && bookmark baseline && ${copy('two.csv', 'out.csv')}`);
  const text = await p.ok('diff @baseline ^');
  expect(text).toContain('Comparing bookmark "baseline" (n_001) → current (n_002)');
  expect(text).toContain('Rows: 3 → 2');
  p.remove('.steno/cache');
  expect(await p.ok('diff n_001 n_002')).toContain('Rows: 3 → 2');
});

test('branches, ranges and statistics', async () => {
  const p = project({
    'r.csv': 'feature,p,padj\nf1,0.001,0.002\nf2,0.01,0.02\nf3,0.5,0.6\n',
    's.csv': 'feature,p,padj\nf1,0.001,0.003\nf2,0.3,0.4\nf3,0.7,0.8\n',
  });
  await p.ok(`dx:@r.csv && fork:other && ${copy('s.csv', 'y.csv')} && switch:main && ${copy('r.csv', 'x.csv')}`);
  expect(await p.ok('diff @main @other')).toMatch(
    /Diverged at: n_001 \(dx:@r.csv\).*main \(1 node after fork\):\n {2}n_003.*x.csv → y.csv/s,
  );
  expect(await p.ok('diff @main:^ @other:^ +stats')).toContain(
    'Significant in both: 1 feature\n  main only: 1 feature\n  other only: 0 features',
  );
  expect(await p.ok('diff n_001..n_003')).toMatch(
    /Change summary: n_001 → n_003 \(3 commands\)\n\nFiles created: 2.*run: 2 \(66.7%\)/s,
  );
});

test("the spec's errors about diffs", async () => {
  const p = project(TABLES);
  await p.ok('dx:@one.csv && dx:@two.csv');
  expect(await p.fails('diff n_001 n_999')).toMatch(/^⚠ Node not found: n_999\n/);
  expect(await p.fails('diff n_001 n_001')).toMatch(/^⚠ Same node: Cannot diff n_001 with itself.\n/);
  expect(await p.fails('diff n_001 n_002')).toMatch(
    /^⚠ No outputs to compare:\n {2}n_001: dx:@one.csv \(diagnostic only, no outputs\)/,
  );
  expect(await p.fails('diff n_002..n_001')).toContain('Use: steno:diff n_001..n_002');
});

test('--base gives the steps added, removed and changed, and what went stale', async () => {
  const p = project({ ...TABLES, a: '1', b: '2' });
  await p.ok(
    [copy('one.csv', 'stale.csv'), copy('a', 'removed'), copy('a', 'changed'), copy('a', 'same')].join(' && '),
  );
  p.commit();
  expect(await p.ok('diff --base HEAD')).toMatch(/^No step was added/);
  await p.ok(`forget removed && ${copy('b', 'changed')} && ${copy('b', 'added')}`);
  p.write({ 'one.csv': TABLES['one.csv'].replace('b,2', 'b,20') });
  const diff = await p.json('diff --base HEAD');
  const outputs = ['added', 'removed', 'changed', 'stale'].map((name) => diff[name].flatMap((step) => step.outputs));
  expect(outputs).toEqual([['added'], ['removed'], ['changed'], ['stale.csv']]);
  expect(await p.ok('diff --base HEAD')).toContain('value of row b: 2 → 20');
});
