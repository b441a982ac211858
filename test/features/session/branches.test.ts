import { expect, test } from 'vitest';
import { project } from '../../rig.ts';

const DATA = { 'data.csv': 'id,x,y\na,1,4\nb,2,9\nc,5,7\n' };
const inputsOf = async (p, line) => (await p.json(line)).nodes.at(-1).inputs;

async function forked() {
  const p = project(DATA);
  await p.ok('dx:@data.csv && ch:^ +normalize');
  expect(await p.ok('fork:logs')).toBe('Created branch "logs" from n_002\nSwitched to branch "logs"\n');
  await p.ok('ch:@data.csv +normalize && ch:^ +filter-nulls');
  return p;
}

test('^ follows the current branch, and results on two branches both survive', async () => {
  const p = await forked();
  expect(p.exists('data_zscore.csv') && p.exists('data_zscore_logs.csv')).toBe(true);
  expect(await p.ok('switch:main')).toBe('Switched to branch "main"\nCurrent node: n_002\n');
  await p.fails('dx:@gone.csv');
  expect(await inputsOf(p, 'dx:^')).toEqual(['data_zscore.csv']);
  expect(await inputsOf(p, 'fork:fresh && dx:^')).toEqual(['data_zscore.csv']);
});

test('a reference is a file first, then a branch, a bookmark or a node', async () => {
  const p = await forked();
  await p.ok('switch:main && bookmark scaled');
  expect(await inputsOf(p, 'dx:@logs:-2')).toEqual(['data_zscore_logs.csv']);
  expect(await inputsOf(p, 'dx:@logs:n_003')).toEqual(['data_zscore_logs.csv']);
  expect(await inputsOf(p, 'dx:@logs:^')).toEqual(await inputsOf(p, 'dx:@logs:-1'));
  expect(await inputsOf(p, 'dx:@n_001')).toEqual(['data.csv']);
  expect(await inputsOf(p, 'new-session && dx:@scaled')).toEqual(['data_zscore.csv']);
  p.write({ scaled: 'x', 'logs:^': 'x' });
  expect(await inputsOf(p, 'run -i @scaled @logs:^ -o o -- touch o')).toEqual(['scaled', 'logs:^']);
});

test("the spec's errors about branches", async () => {
  const p = await forked();
  await p.ok('fork:empty && fork:gone && switch:main && merge:logs && abandon:gone');
  const errors = {
    'dx:@logs:n_999': '⚠ Node not found: n_999 not on branch "logs"\n  Nodes on logs: n_003, n_004',
    'dx:@empty:^': '⚠ Branch empty: "empty" has no nodes yet.\n  Switch to it and run commands first: switch:empty',
    'fork:logs': '⚠ Branch exists: "logs" already exists. Switch to it: switch:logs',
    'switch:nope': '⚠ Branch not found: "nope". Available: main, logs, empty, gone',
    'merge:main': '⚠ Cannot merge main: main is the current branch. Switch away first.',
    'abandon:logs': '⚠ Cannot abandon: "logs" was already merged. Use steno:graph to view history.',
    'merge:gone': '⚠ Cannot merge: "gone" was abandoned.',
  };
  for (const [line, text] of Object.entries(errors)) expect(await p.fails(line)).toContain(text);
  expect(await p.fails('merge:logs')).toMatch(
    /^⚠ Already merged: "logs" was merged at \w{3} \d+, \d{4}\. See steno:graph\.\n$/,
  );
});

test('graph, branches and compare draw what was done', async () => {
  const p = await forked();
  expect(await p.ok('steno:branches')).toBe('* logs (current, 2 nodes)\n  └─ from n_002 on main\n  main (2 nodes)\n');
  expect(await p.ok('switch:main && dx:@data.csv && merge:logs')).toContain('Outputs adopted: data_zscore_logs.csv');
  expect((await p.ok('steno:graph')).split('\n')).toEqual([
    'main',
    '├── n_001 dx:@data.csv',
    '├── n_002 ch:^ +normalize',
    '│   └── logs (merged)',
    '│       ├── n_003 ch:@data.csv +normalize',
    '│       └── n_004 ch:^ +filter-nulls',
    '└── n_005 dx:@data.csv',
    '',
  ]);
  const compared = await p.ok('compare:main logs');
  expect(compared).toContain('Branch "logs" (2 nodes, from n_002):');
  expect(compared).toContain('Common ancestor: n_002 on main');
});

test('a bookmark and a fork point bring their nodes into a clone', async () => {
  const p = await forked();
  await p.ok('dx:@data.csv && bookmark look');
  p.commit();
  const graph = p.readJson('.steno/graph.json');
  const ids = graph.sessions.flatMap((session) => session.nodes.map((node) => node.id));
  expect(ids).toEqual(['n_002', 'n_005']);
  expect(graph.branches.flatMap((branch) => branch.nodes)).toEqual(ids);
  expect((await p.clone().json('dx:@look')).nodes).toMatchObject([{ id: 'n_006', inputs: ['data.csv'] }]);
});
