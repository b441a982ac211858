import { expect, test } from 'vitest';
import { project } from '../../rig.ts';

const DATA = { 'data.csv': 'id,x,y\na,1,4\nb,2,9\nc,5,7\n', 'config.csv': 'k,v\na,1\n' };
const ids = (nodes) => nodes.map((node) => node.id);

test('history spans sessions, newest first, and logs failures', async () => {
  const p = project(DATA);
  await p.ok('dx:@data.csv && bookmark start');
  expect(await p.ok('steno:new-session')).toMatch(
    /^Archived session sess_\d{8}_\d{6} \(1 node\) to graph.json\nStarting new session: sess_/,
  );
  expect(await p.fails('ch:^ +normalize')).toContain('⚠ No previous output');
  await p.ok('ch:@start +normalize');
  expect(await p.ok('history')).toMatch(
    /^Session .* \(current, 2 commands\):\n {2}n_003: ch:@start \+normalize -> data_zscore.csv\n {2}n_002: .*failed.*\n\nSession .* \(1 command\):\n {2}n_001: dx:@data.csv\n$/,
  );
  await p.fails('dx:@missing.csv');
  expect(p.readJson('.steno/current-session.json').nodes.at(-1)).toMatchObject({
    status: 'failed',
    error: 'File not found: missing.csv',
    inputs: [],
    outputs: [],
    summary: 'Failed: file not found',
  });
  expect(await p.ok('status')).toMatch(/Nodes: 3\nLast command: dx:@missing.csv\nBookmarks: start\nSteps: 1\nStale: 0/);
});

test('clear drops the session, and its ids are not given out again', async () => {
  const p = project(DATA);
  await p.ok('dx:@data.csv && new-session && dx:@data.csv');
  expect(await p.ok('clear')).toBe('Current session cleared. Previous sessions preserved in graph.json.\n');
  await p.ok('dx:@data.csv');
  expect((await p.json('history')).sessions.map((session) => ids(session.nodes))).toEqual([['n_001'], ['n_003']]);
});

test('reset asks first, and keeps the steps', async () => {
  const p = project(DATA);
  await p.ok('ch:@data.csv +normalize && bookmark one && fork:x');
  expect(await p.fails('reset')).toContain('Type "steno:reset!" to confirm.');
  expect(await p.ok('steno:reset!')).toContain('- Cleared: 1 node, 2 branches, 1 bookmark');
  expect(p.readJson('.steno/graph.json')).toMatchObject({ sessions: [], bookmarks: {}, currentBranch: 'main' });
  expect(await p.states()).toEqual({ 'data_zscore.csv': 'fresh' });
});

test('with a corrupt graph.json, steno warns, runs untracked and leaves the file alone', async () => {
  const p = project({ ...DATA, '.steno/graph.json': '{ "version": ' });
  const run = await p.steno('ch:@data.csv +normalize');
  expect(run.code).toBe(0);
  expect(run.stderr).toMatch(
    /^⚠ Session state corrupted: .steno\/graph.json could not be parsed.\n.*Proceeding without session tracking\.\.\./s,
  );
  await p.fails('bookmark x');
  expect([p.read('.steno/graph.json'), p.exists('.steno/current-session.json'), p.exists('data_zscore.csv')]).toEqual([
    '{ "version": ',
    false,
    true,
  ]);
  await p.ok('reset!');
  expect((await p.steno('dx:@data.csv')).stderr).toBe('');
});

test('search takes every filter, and they combine', async () => {
  const p = project(DATA);
  await p.ok(
    'dx:@data.csv && ch:^ +normalize && new-session && dx:@config.csv && fork:alt && viz:pca @data.csv && ch:@data.csv +normalize',
  );
  await p.fails('dx:@gone.csv');
  const found = async (query) => ids((await p.json(`search ${query}`)).matches);
  expect(await found('NORMALIZE')).toEqual(['n_005', 'n_002']);
  expect(await found('PC1')).toEqual(['n_004']);
  expect(await found(':dx')).toEqual(['n_006', 'n_003', 'n_001']);
  expect(await found('+normalize')).toEqual(['n_005', 'n_002']);
  expect(await found('+norm')).toEqual([]);
  expect(await found('@config')).toEqual(['n_003']);
  expect(await found('@alt:normalize')).toEqual(['n_005']);
  expect(await found(':dx -n 1')).toEqual(['n_006']);
  expect(await found('--failed')).toEqual(['n_006']);
  expect(await found(':ch @data @main:')).toEqual(['n_002']);
  expect(await p.ok('search :viz')).toMatch(/^Found 1 viz command:\n {2}n_004: viz:pca @data.csv/);
  expect(await p.ok('search quantum-computing')).toMatch(/^No matches found for "quantum-computing"\./);
});
