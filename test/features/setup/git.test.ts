import { expect, test } from 'vitest';
import { project } from '../../rig.ts';

const copy = (from, to) => `run -i ${from} -o ${to} -- cp ${from} ${to}`;
const inputsOf = async (p, reference) => (await p.json(`dx:${reference} .dry`)).nodes[0].inputs;

/** Two clones that each add a step, a bookmark, a branch, an alias and a session, with the same ids. */
async function diverged() {
  const origin = project({ a: '1', b: '2' });
  await origin.ok(`${copy('a', 'base')} && bookmark base && alias hello status && new-session`);
  origin.commit();
  const [ours, theirs] = [origin.clone(), origin.clone()];
  for (const [p, name] of [
    [ours, 'ours'],
    [theirs, 'theirs'],
  ]) {
    await p.ok(
      `${copy('b', name)} && bookmark mark-${name} && bookmark shared && fork:try && dx:@${name} && switch:main && alias ${name} history && new-session`,
    );
    p.commit();
  }
  ours.git('fetch', '-q', theirs.dir, 'main:theirs');
  return [ours, theirs];
}

async function expectNothingLost(p) {
  const graph = p.readJson('.steno/graph.json');
  const ids = graph.sessions.flatMap((session) => session.nodes.map((node) => node.id));
  expect([ids.length, new Set(ids).size, graph.sessions.length]).toEqual([5, 5, 3]);
  const marks = {
    base: 'base',
    'mark-ours': 'ours',
    'mark-theirs': 'theirs',
    shared: 'ours',
    'shared-2': 'theirs',
    'try:^': 'ours',
    'try-2:^': 'theirs',
  };
  for (const [name, file] of Object.entries(marks)) expect(await inputsOf(p, `@${name}`)).toEqual([file]);
  expect(Object.keys(p.readJson('.steno/aliases.json')).sort()).toEqual(['hello', 'ours', 'theirs']);
  expect(await p.states()).toEqual({ base: 'fresh', ours: 'fresh', theirs: 'fresh' });
  expect((await p.json('history')).total).toBe(5);
}

test('with the driver, two branches merge with every bookmark still on its own node', async () => {
  const [ours] = await diverged();
  await ours.ok('setup git && setup git');
  ours.commit();
  ours.git('merge', '-q', '--no-edit', 'theirs');
  await expectNothingLost(ours);
});

test.each([false, true])(
  'without it, the markers are recognised and setup git mends them (committed: %s)',
  async (committed) => {
    const [ours] = await diverged();
    expect(() => ours.git('merge', '-q', 'theirs')).toThrow();
    if (committed) ours.commit();
    expect((await ours.steno('steno:history')).stderr).toContain(
      'git conflict markers. To merge both sides: steno setup git',
    );
    expect(await ours.ok('setup git')).toContain('Merged both sides of .steno/graph.json');
    await expectNothingLost(ours);
  },
);

test('steps alone merge with plain git; colliding ids both survive, and a path names either', async () => {
  const origin = project({ a: '1' });
  await origin.ok(copy('a', 'base'));
  origin.commit();
  const [ours, theirs] = [origin.clone(), origin.clone()];
  await ours.ok(copy('a', 'x'));
  await theirs.ok(copy('a', 'y'));
  ours.commit();
  theirs.commit();
  ours.git('pull', '-q', '--no-rebase', '--no-edit', theirs.dir, 'main');
  expect((await ours.json('stale')).steps.map((step) => step.id)).toEqual(['n_001', 'n_002', 'n_002']);
  expect(await ours.fails('replay n_002')).toContain('⚠ Ambiguous node');
  expect((await ours.json('replay y')).nodes).toMatchObject([{ id: 'n_003', outputs: ['y'] }]);
  await ours.ok('bookmark theirs y && bookmark mine x');
  expect([await inputsOf(ours, '@theirs'), await inputsOf(ours, '@mine')]).toEqual([['y'], ['x']]);
});

test("a pulled bookmark stays on its node, though this session's has the same id", async () => {
  const origin = project({ a: '1', b: '2' });
  await origin.ok('dx:@a');
  origin.commit();
  const clone = origin.clone();
  await origin.ok('dx:@a && bookmark theirs');
  origin.commit();
  await clone.ok('dx:@b && dx:@b');
  clone.git('pull', '-q');
  await clone.ok('bookmark mine && new-session');
  expect([await inputsOf(clone, '@theirs'), await inputsOf(clone, '@mine')]).toEqual([['a'], ['b']]);
});

test('a record that both sides refreshed is stale, and refresh rewrites it', async () => {
  const p = project({ a: '1\n', b: '1\n' });
  await p.ok('run -i a b -o sum -- sh -c "cat a b > sum"');
  p.commit();
  for (const [branch, file] of [
    ['one', 'a'],
    ['two', 'b'],
  ]) {
    p.git('checkout', '-q', '-b', branch, 'main');
    p.write({ [file]: '2\n' });
    await p.ok('refresh');
    p.commit();
  }
  expect(() => p.git('merge', '-q', 'one')).toThrow();
  expect(await p.states()).toEqual({ sum: 'stale' });
  await p.ok('refresh && stale --check');
  expect([p.read('sum'), (await p.json('stale')).steps[0].id]).toEqual(['2\n2\n', 'n_001']);
});

test('the pre-commit check judges what is staged, beside a hook that was there', async () => {
  const p = project({ a: '1' });
  await p.ok(copy('a', 'b'));
  p.commit();
  const hook = '#!/bin/sh\ntouch .git/ran\nexit 0\n';
  p.write({ '.git/hooks/pre-commit': hook });
  await p.ok('setup git');
  p.write({ a: '2' });
  await p.ok('refresh');
  p.git('add', 'a');
  expect(() => p.git('commit', '-m', 'forgets the output')).toThrow(/input a modified/);
  p.commit();
  expect(p.exists('.git/ran')).toBe(true);
  await p.ok('setup git --remove');
  expect(p.read('.git/hooks/pre-commit')).toBe(hook);
  expect(p.read('.git/config')).not.toContain('merge');
});
