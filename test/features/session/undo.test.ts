import { expect, test } from 'vitest';
import { project } from '../../rig.ts';

const copy = (from, to) => `run -i ${from} -o ${to} -- cp ${from} ${to}`;

async function chain() {
  const p = project({ a: 'one', other: 'two' });
  await p.ok(`${copy('a', 'b')} && ${copy('b', 'c')}`);
  return p;
}

test('undo keeps the files and drops the step, and redo brings it back', async () => {
  const p = await chain();
  const text = await p.ok('undo n_001');
  expect(text).toContain('Undoing n_001: run -i a -o b -- cp a b\n  Removed from session graph.\n  Files kept: b');
  expect(text).toContain('Dependent nodes (will be orphaned):\n    n_002');
  expect([await p.states(), p.read('b')]).toEqual([{ c: 'fresh' }, 'one']);
  expect(await p.ok('redo')).toContain('Note: Files were not deleted, so outputs still exist.');
  expect(await p.states()).toEqual({ b: 'fresh', c: 'fresh' });
  expect(p.readJson('.steno/current-session.json').nodes.map((node) => node.id)).toEqual(['n_001', 'n_002']);
});

test('undo! deletes what was made, with all that was built on it', async () => {
  const p = await chain();
  expect(await p.ok('undo! n_001')).toContain('Deleted: b, c\n  Dependent nodes removed: n_002');
  expect([p.exists('b'), p.exists('c'), await p.states()]).toEqual([false, false, {}]);
  expect(await p.ok('redo')).toContain('⚠ Files were deleted. Re-run command to recreate:');
  await p.ok('redo && refresh');
  expect(p.read('c')).toBe('one');
});

test('undo! of a step that replaced another brings back the old file and the old record', async () => {
  const p = await chain();
  const record = p.read('.steno/steps/c.json');
  await p.ok(copy('other', 'c'));
  expect(await p.ok('undo!')).toContain('Reverted: c (restored from before edit)');
  expect([p.read('c'), p.read('.steno/steps/c.json')]).toEqual(['one', record]);
});

test('undo! restores a whole folder', async () => {
  const p = project({ list: 'x y', 'out/kept': 'mine', 'out/x': 'old' });
  await p.ok(['run', '-i', 'list', '-o', 'out', '--', 'sh', '-c', 'for n in $(cat list); do echo new > out/$n; done']);
  await p.ok('undo!');
  expect([p.read('out/kept'), p.read('out/x'), p.exists('out/y')]).toEqual(['mine', 'old', false]);
});

test('undo! stops at a change that someone made since, and changes nothing', async () => {
  const p = await chain();
  p.write({ c: 'by hand' });
  expect(await p.fails('undo! n_001')).toContain('⚠ Cannot undo: c was changed after n_002 wrote it.');
  expect([p.read('b'), p.read('c'), Object.keys(await p.states())]).toEqual(['one', 'by hand', ['b', 'c']]);
});

test("what refresh has remade is steno's own, and can be undone", async () => {
  const p = await chain();
  p.write({ a: 'new' });
  await p.ok('refresh && undo!');
  expect(p.exists('c')).toBe(false);
});

test('with no backup, undo! says so and keeps the files', async () => {
  const p = await chain();
  await p.ok(copy('other', 'c'));
  p.remove('.steno/backups');
  const run = await p.steno('undo!');
  expect(run.stderr).toMatch(/^⚠ No backup available for c\n {2}Cannot revert file changes\./);
  expect([run.code, p.read('c')]).toEqual([0, 'two']);
});

test('an undone node takes its bookmark along, and leaves no fork dangling', async () => {
  const p = await chain();
  await p.ok('bookmark last && fork:x && undo');
  expect(p.readJson('.steno/graph.json')).toMatchObject({
    bookmarks: {},
    branches: [{ nodes: ['n_001'] }, { parentNode: 'n_001' }],
  });
  await p.ok('redo');
  expect(p.readJson('.steno/graph.json')).toMatchObject({
    bookmarks: { last: 'n_002' },
    branches: [{}, { parentNode: 'n_002' }],
  });
});

test('an earlier session cannot be undone', async () => {
  const p = await chain();
  await p.ok('new-session');
  expect(await p.fails('undo n_001')).toContain('⚠ Cannot undo: n_001 is from a previous session.');
});

test('after a soft undo of a second run, refresh remakes the first', async () => {
  const p = await chain();
  await p.ok(`${copy('other', 'c')} && undo && refresh && stale --check`);
  expect(p.read('c')).toBe('one');
});

test('a replaced step stays away if another has taken one of its outputs since', async () => {
  const p = project({ a: '1' });
  await p.ok(`run -o x -o y -- touch x y && ${copy('a', 'x')} && ${copy('a', 'y')} && undo n_002`);
  expect(await p.states()).toEqual({ y: 'fresh' });
});

test('undo! also deletes what refresh has added to a folder', async () => {
  const p = project({ list: 'x' });
  await p.ok(['run', '-i', 'list', '-o', 'out', '--', 'sh', '-c', 'mkdir out; cd out; touch $(cat ../list)']);
  p.write({ list: 'x y' });
  await p.ok('refresh && undo!');
  expect(p.exists('out')).toBe(false);
});
