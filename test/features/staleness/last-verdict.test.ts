import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WORKS } from '../../plugins/tracers/ways.ts';
import { library, project, runs } from '../../rig.ts';

const VERDICT = '.steno/cache/verdict-bin.js';
const settled = () => new Promise((resolve) => setTimeout(resolve, 60));
const first = (p, pattern) => p.glob(pattern).sort()[0];
const swap = (file, from, to) => fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to));

async function remembered() {
  const p = project({
    a: 'one',
    'pages/a.md': 'a',
    'raw/x.txt': 'x',
    'lib/k': 'k',
    'meta.json': { name: 'n', other: 1 },
    '.gitignore': '*.log\n',
    '.steno/config.json': { recipes: { 'stat:copy': 'cp {input} {output}' } },
  });
  p.commit();
  await p.ok('run -i a -o b -- cp a b && run -i lib -o lib.txt -- cp lib/k lib.txt && stat:copy @b .out:c');
  await p.ok('run -i meta.json#name -o name.txt --no-trace -- cp a name.txt');
  await p.ok(['run', '--each', 'raw/*.txt', '-o', 'big/{name}', 'cp {} big/{name}']);
  if (WORKS.strace) await p.ok(['run', 'test -e local || cat pages/*.md > book.txt']);
  p.commit();
  return p;
}

async function remember(p) {
  await settled();
  await p.ok('stale --check');
  await p.ok('stale --check');
  expect(p.exists(VERDICT)).toBe(true);
}

const EDITS = {
  nothing: () => {},
  'a touch': (p) => p.write({ a: 'one' }),
  'an input of the same size and time': (p) => {
    const { atime, mtime } = fs.statSync(p.path('a'));
    p.write({ a: 'two' });
    fs.utimesSync(p.path('a'), atime, mtime);
  },
  'an output': (p) => p.write({ c: 'mine' }),
  'a lost output': (p) => p.remove('b'),
  'a mode': (p) => fs.chmodSync(p.path('c'), 0o755),
  'a new file in a folder': (p) => p.write({ 'lib/new': '' }),
  'an ignored file in a folder': (p) => p.write({ 'lib/new.log': '' }),
  'an ignore rule': (p) => p.write({ '.gitignore': '', 'lib/new.log': '' }),
  'a rule for litter': (p) => swap(p.path('.steno/config.json'), '{', '{"ignore":["k"],'),
  'a recipe': (p) => swap(p.path('.steno/config.json'), 'cp', 'cp -p'),
  'a part': (p) => p.write({ 'meta.json': { name: 'm', other: 1 } }),
  'another part': (p) => p.write({ 'meta.json': { name: 'n', other: 2 } }),
  "a rule's new file": (p) => p.write({ 'raw/y.txt': 'y' }),
  'a listed name': (p) => p.write({ 'pages/b.md': 'b' }),
  'a file that was absent': (p) => p.write({ local: '' }),
  'a command': (p) => swap(p.path('.steno/steps/b.json'), '"cp"', '"mv"'),
  'a lost run': (p) => fs.rmSync(first(p, '.steno/steps/c.*.run')),
  'a damaged run': (p) => swap(first(p, '.steno/steps/b.*.run'), '"a"', '"c"'),
  'a lost step': (p) => p.remove('.steno/steps/lib.txt.json'),
  'an old node': (p) => {
    const session = p.readJson('.steno/current-session.json');
    session.nodes.push({ ...session.nodes[0], id: 'n_099', method: undefined, outputs: ['gone.csv'] });
    p.write({ '.steno/current-session.json': session });
  },
};

test('whatever has changed, the remembered verdict is the one that the long way gives', async () => {
  // The library keeps no verdict.
  const { steno } = await library();
  const original = await remembered();
  const agree = async (names) => {
    const p = project();
    fs.cpSync(original.dir, p.dir, { recursive: true });
    await remember(p);
    for (const name of names) EDITS[name](p);
    expect(await p.json('stale'), names.join()).toEqual((await steno('stale', { cwd: p.dir, env: p.env })).json);
  };
  for (const name of Object.keys(EDITS)) await agree([name]);
  await fc.assert(fc.asyncProperty(fc.subarray(Object.keys(EDITS), { minLength: 2, maxLength: 3 }), agree), {
    seed: 26,
    numRuns: runs(2),
  });
});

test('a remembered verdict is used here, and is worth nothing in a copy or when it is damaged', async () => {
  const p = await remembered();
  await remember(p);
  swap(p.path(VERDICT), '"raw":"run', '"raw":"remembered');
  const isUsed = async (each) => JSON.stringify(await each.json('stale')).includes('remembered');
  const copy = project();
  fs.cpSync(p.dir, copy.dir, { recursive: true, preserveTimestamps: true });
  expect([await isUsed(p), await isUsed(copy)]).toEqual([true, false]);
  expect(await p.ok('stale')).toBe(await copy.ok('stale'));
  for (const text of ['', '[', '["",1,[["constructor","a",null]]]\n[]']) {
    p.write({ [VERDICT]: text, a: 'two' });
    expect((await p.states()).b).toBe('stale');
  }
});

const FLAT = `.steno/cache/fresh-${path.basename(process.execPath)}-bin.js`;

/** A project whose verdict rests on files, a variable and a program alone. */
async function flat() {
  const p = project({
    a: 'one',
    'meta.json': { name: 'n', other: 1 },
    '.steno/config.json': { recipes: { 'stat:copy': 'cp {input} {output}' } },
  });
  fs.mkdirSync(`${p.home}/first`);
  fs.mkdirSync(`${p.home}/bin`);
  fs.writeFileSync(`${p.home}/bin/gen`, '#!/bin/sh\necho 1\n', { mode: 0o755 });
  Object.assign(p.env, { MODE: 'a', PATH: `${p.home}/first:${p.home}/bin:${p.env.PATH}` });
  p.commit();
  await p.ok('run -i a -o b -- cp a b && stat:copy @b .out:c');
  await p.ok('run -i meta.json#name -o name.txt --no-trace -- cp a name.txt');
  await p.ok(['run', '-o', 'made', 'test -e local || gen $MODE > made']);
  await remember(p);
  expect(p.exists(FLAT)).toBe(true);
  return p;
}

const OF_MACHINE = {
  'a variable': (p) => Object.assign(p.env, { MODE: 'b' }),
  'a program': (p) => fs.writeFileSync(`${p.home}/bin/gen`, '#!/bin/sh\necho 2\n'),
  'a program that hides another': (p) => fs.writeFileSync(`${p.home}/first/gen`, '#!/bin/sh\n', { mode: 0o755 }),
};
const NOT_HERE = /folder|ignore rule|litter|rule's|listed|lost step/;

test.each(Object.entries({ ...EDITS, ...OF_MACHINE }).filter(([name]) => !NOT_HERE.test(name)))(
  'the door agrees with the long way after %s',
  async (_, edit) => {
    const p = await flat();
    edit(p);
    const { code, stdout } = await p.steno(['stale', '--check']);
    p.remove('.steno/cache/files.json');
    for (const file of p.glob('.steno/cache/{verdict,fresh}-*')) fs.rmSync(file);
    expect(await p.steno(['stale', '--check'])).toMatchObject({ code, stdout });
  },
);

test("the door's list is used here, and not in a copy, when it is forged, or while a step is unfinished", async () => {
  const p = await flat();
  const said = async (each) => (await each.steno(['stale'])).stdout;
  const counted = Buffer.concat([Buffer.from('[9'), p.bytes(FLAT).subarray(2)]);
  p.write({ [FLAT]: counted });
  const copy = project();
  fs.cpSync(p.dir, copy.dir, { recursive: true, preserveTimestamps: true });
  expect(await said(p)).toBe('Nothing is stale: 9 steps fresh.\n');
  expect(await said(copy)).not.toContain('9 steps');
  p.write({ '.steno/work/left.journal': '' });
  expect(await said(p)).not.toContain('9 steps');
  p.write({ [FLAT]: '[9,[],[]]\n', a: 'two' });
  await p.fails(['stale', '--check']);
});

test('a refresh of many steps leaves the verdict ready, and the next has nothing to do until a file changes', async () => {
  const names = Array.from({ length: 101 }, (_, index) => `in/${index}.txt`);
  const p = project(Object.fromEntries(names.map((name) => [name, name])));
  await p.ok(['run', '--no-trace', '--each', 'in/*.txt', '-o', 'out/{name}', '--', 'cp', '{}', 'out/{name}']);
  p.write({ 'in/1.txt': 'new' });
  await p.ok('refresh');
  expect(p.exists(VERDICT)).toBe(true);
  expect(await p.json('refresh')).toEqual(await p.json('refresh out/1.txt'));
  p.write({ 'in/2.txt': 'newer' });
  await p.ok('refresh');
  expect(p.read('out/2.txt')).toBe('newer');
});
