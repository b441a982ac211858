import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withContext } from '../../../src/app/open-context.ts';
import { read } from '../../../src/features/reading/read/read.ts';
import { project } from '../../rig.ts';
import { APP, LARGE, SHOPS, totalIn } from './samples.ts';

const reading = (p, options) => withContext({ folder: p.dir }, (context) => read(context, options));
const textOf = async (p, options) => (await reading(p, options)).text;

const GUIDE = `---
name: guide
# not a heading
---
# Guide

## Usage

\`\`\`sh
# not a heading
---
\`\`\`
Still usage.

---

After the rule.

Underlined
----------
Last words.
`;

test('a small file is shown whole, and reading leaves no trace', async () => {
  const p = project(APP);
  const shown = await p.ok('read src/users.ts');
  expect(shown).toMatch(/^# src\/users.ts \(3 lines, ~\d+ tokens\) \[full\]/);
  expect(shown).toContain('2 │   return { name };');
  expect(fs.readdirSync(p.dir)).toEqual(['src']);
});

test('a large file is outlined, and a range from the outline is that function', async () => {
  const p = project({ ...APP, 'src/large.ts': LARGE });
  const outline = await p.ok('read src/large.ts');
  expect(outline).toContain('[outline]');
  expect(outline).toContain('[17-29] export fn step1(input: number): number');
  expect(outline).toContain('> Related: src/auth.ts');
  const { content } = await p.json('read src/large.ts --section 17-29');
  expect(content).toBe(LARGE.split('\n').slice(16, 29).join('\n'));
  expect((await p.json('read src/large.ts#step1')).content).toBe(content);
  expect((await p.json('read src/large.ts --full')).content).toBe(LARGE.trimEnd());
});

test('a symbol search gives the definition, its calls and siblings, then usages', async () => {
  const shown = await project(APP).ok('read login --scope src/');
  expect(shown).toContain('# Search: "login" in src/ — 4 matches (1 definition, 3 usages)');
  expect(shown).toMatch(
    /## src\/auth.ts:8-11 \[definition\][\s\S]*10 │ {3}return findUser[\s\S]*## src\/app.ts:5 \[usage\]/,
  );
  expect(shown).toMatch(/── calls ──\n {2}validateToken {2}src\/auth.ts:3-5 .*\n {2}findUser {2}src\/users.ts:1-3/);
  expect(shown).toMatch(/── siblings ──\n.*validateToken.*\n.*Session/);
});

test.each(Object.keys(SHOPS))('definitions and callers are found in %s', async (name) => {
  const p = project({ [name]: SHOPS[name] });
  const total = totalIn(name);
  const [first] = (await reading(p, { query: total })).data.matches;
  expect(first).toMatchObject({ kind: 'definition', type: 'fn' });
  expect(first.code.content).toMatch(/round/i);
  const callee = { 'shop.sh': '_sum', 'shop.tsx': 'Amount', 'shop.py': 'add', 'Shop.cs': 'Sum' }[name] ?? 'sum';
  expect(first.calls.map((call) => call.name.split('.').at(-1))).toContain(callee);
  const { matches } = (await reading(p, { query: callee, callers: true })).data;
  expect(matches.map(({ caller }) => caller.split('.').at(-1))).toEqual([total]);
});

test.each([
  ['*.ts', 'files', 3],
  ['src/{app,users}.ts', 'files', 2],
  ['404', 'text', 1],
  ['TODO: fix', 'text', 1],
  ['/todo: \\w+/i', 'regex', 1],
  ['/^export f.*\\(name/', 'regex', 2],
  ['Session.close', 'symbol', 1],
  ['token.length', 'text', 1],
  ['alidateTok', 'text', 2],
  ['nothingLikeIt', 'text', 0],
])('%s is taken for %s', async (query, kind, total) => {
  const p = project(APP);
  expect((await reading(p, { query })).data).toMatchObject({ kind, total });
  p.commit();
  expect((await reading(p, { query })).data).toMatchObject({ kind, total });
});

test('several symbols each get their answer, under a budget too', async () => {
  const shown = await textOf(project(APP), { query: 'login, findUser', budget: 180 });
  expect(shown).toMatch(/"login"[\s\S]*auth.ts:8-11 \[definition\][\s\S]*"findUser"[\s\S]*users.ts:1-3 \[definition\]/);
});

test('--expand shows the function around a usage', async () => {
  const p = project(APP);
  expect(await p.ok(['read', 'no entry', '--expand'])).toContain('8 │ export function login');
  expect(await p.ok('read login --expand=0')).not.toContain('│');
});

test.each([
  [APP, 'src/auth.ts', 'src/users.ts', 'src/app.ts'],
  [
    { 'p/__init__.py': '', 'p/a.py': 'from . import b\ndef f(): pass', 'p/b.py': '', 'main.py': 'from p.a import f' },
    'p/a.py',
    'p/b.py',
    'main.py',
  ],
  [
    {
      'go.mod': 'module x.org/m',
      'a/a.go': 'package a\nimport "x.org/m/b"\nfunc Run() {}',
      'b/b.go': 'package b',
      'm.go': 'package m\nimport "x.org/m/a"\nvar _ = a.Run',
    },
    'a/a.go',
    'b/b.go',
    'm.go',
  ],
  [
    { 'src/lib.rs': 'mod a;', 'src/a.rs': 'use crate::b::{B};', 'src/b/mod.rs': 'struct B;' },
    'src/a.rs',
    'src/b/mod.rs',
    'src/lib.rs',
  ],
  [
    {
      'x/a/Aa.java': 'import x.b.Bb;\nclass Aa {}',
      'x/b/Bb.java': 'class Bb {}',
      'x/a/Cc.java': 'class Cc extends Aa {}',
    },
    'x/a/Aa.java',
    'x/b/Bb.java',
    'x/a/Cc.java',
  ],
  [{ 'a.h': '#include "b.h"\n', 'b.h': '', 'a.c': '#include "a.h"\n' }, 'a.h', 'b.h', 'a.c'],
])('--deps follows imports both ways: %#', async (files, query, imported, dependent) => {
  const { data } = await reading(project(files), { query, deps: true });
  expect(data.imports.flatMap((each) => each.files)).toEqual([imported]);
  expect(data.dependents.map(({ path }) => path)).toEqual([dependent]);
});

test('--map gives the tree with sizes and symbols', async () => {
  expect(await project(APP).ok('read --map')).toMatch(
    /src\/ \(3 files, ~\d+ tokens\)\n.*\n {2}auth.ts \(~\d+ tokens\): validateToken, login, Session/,
  );
});

test('--diff names the symbols that changed, and not those that were reformatted', async () => {
  const p = project(APP);
  p.commit();
  const edited = APP['src/auth.ts']
    .replace('(token: string): b', '(token: string, at: Date): b')
    .replace('void {}', 'void { end(); }');
  p.write({ 'src/auth.ts': edited.replaceAll("'", '"'), 'src/users.ts': 'export function findAll() {}\n' });
  const changes = ({ files }) => files.flatMap(({ symbols }) => symbols.map(({ name, change }) => `${name} ${change}`));
  const expected = ['validateToken signature', 'Session.close modified', 'findAll added', 'findUser removed'];
  expect(changes(await p.json('read --diff'))).toEqual(expected);
  p.commit();
  expect(changes(await p.json('read --diff HEAD~1..HEAD'))).toEqual(expected);
  expect(await p.ok('read --diff HEAD~1 --full')).toContain('+  close(): void { end(); }');
});

test('a budget is never exceeded, and a cut is always said', async () => {
  const p = project({ ...APP, 'src/large.ts': LARGE, 'guide.md': GUIDE.replace('Guide', '手引き') });
  const asks = [
    { query: 'src/large.ts' },
    { query: 'src/large.ts', full: true },
    { query: 'guide.md' },
    { query: 'login' },
    { query: 'input' },
    { query: '*.ts' },
    { map: true },
    { query: 'src/auth.ts', deps: true },
  ];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...asks), fc.integer({ min: 10, max: 400 }), async (ask, budget) => {
      const { text, data } = await reading(p, { ...ask, budget });
      expect(Buffer.byteLength(text)).toBeLessThan(budget * 4);
      expect(Buffer.byteLength(JSON.stringify({ ok: true, ...data }))).toBeLessThan(budget * 4);
      if (text !== (await textOf(p, ask))) expect(text).toMatch(/> (?:Cut to fit|All cut)/);
    }),
    { seed: 3, numRuns: 30 },
  );
  expect((await p.ok('fnd:input .budget:100')).length).toBeLessThanOrEqual(400);
});

test('a section ends at a rule, but not at one in a fence, and an underlined heading is a heading', async () => {
  const p = project({ 'guide.md': GUIDE });
  expect((await reading(p, { query: 'guide.md', section: '## Usage' })).data).toMatchObject({ start: 7, end: 13 });
  expect((await reading(p, { query: 'guide.md#underlined' })).data).toMatchObject({ start: 19, end: 21 });
  const { outline } = (await reading(p, { query: 'guide.md', outline: true })).data;
  expect(outline.map(({ name }) => name)).toEqual(['front matter', 'Guide', 'Usage', 'Underlined']);
  expect(await p.fails('read guide.md --section Usge')).toContain('Did you mean: Usage');
});

test('each depth level of a search shows more', async () => {
  const p = project({ 'a.md': `${GUIDE}${'more\n'.repeat(40)}the end\n`, 'b.md': 'nothing\n' });
  const [l0, l1, l2, l3, l4, l5] = await Promise.all(
    [0, 1, 2, 3, 4, 5].map((n) => textOf(p, { query: 'Still usage', level: `L${n}` })),
  );
  const lines = (text) => [...text.matchAll(/(\d+) │/g)].map(([, line]) => Number(line));
  expect(l0.split('\n').at(-1)).toBe('a.md');
  expect(l1.split('\n').at(-1)).toBe('a.md: 1');
  expect(lines(l2)).toEqual([11, 12, 13, 14, 15]);
  expect(lines(l3)).toHaveLength(40);
  expect(lines(l4)).toEqual([7, 8, 9, 10, 11, 12, 13]);
  expect(l5).toContain('the end');
  expect(lines(await p.ok('dx:@a.md .L3'))).toHaveLength(40);
  expect(lines(await p.ok('dx:@a.md .L2'))).toEqual([1, 2, 3, 4]);
  expect(lines(await p.ok('dx:@a.md#Usage .L4'))).toEqual(lines(l4));
  expect(await p.ok('read a.md --level L0')).toBe('a.md\n');
});

test('JSON, YAML and tables have outlines, and other files say that they are text', async () => {
  const p = project({
    'a.json': { scripts: { test: 'x' } },
    'a.yml': 'db:\n  port: 1\n',
    'a.csv': 'id,size\na,1\nb,2\n',
    'a.lua': 'x = 1\n',
  });
  expect(await textOf(p, { query: 'a.json', outline: true })).toContain('[2-4] scripts: {1 key}\n  [3] test: "x"');
  expect(await textOf(p, { query: 'a.yml', outline: true })).toContain('[2] port: 1');
  expect(await textOf(p, { query: 'a.csv', outline: true })).toContain('size: number');
  expect(await textOf(p, { query: 'a.lua', outline: true })).toContain('no parser for .lua files');
});

test('secrets are hidden in files, searches, outlines and diffs', async () => {
  const p = project({ 'keep.txt': '' });
  p.commit();
  p.write({
    '.env': 'API_KEY=hunter2\n',
    'db.yml': 'password: hunter2\n',
    'db.py': "def connect(password='hunter2'):\n    pass\n",
    'users.csv': 'name,password\nann,hunter2\n',
  });
  for (const command of [
    'read .env',
    'read API_KEY',
    'read connect',
    'read password --full',
    'dx:@db.yml',
    'dx:@db.py',
    'read users.csv',
    'read --diff --full',
    'read .env --edit',
  ]) {
    const shown = await p.ok(command);
    expect(shown, command).toContain('<REDACTED>');
    expect(shown + JSON.stringify(await p.json(command)), command).not.toContain('hunter2');
  }
});

test.each([false, true])('searches skip what people did not write (in git: %s)', async (inGit) => {
  const line = 'function needle() {}\n';
  const p = project({
    '.gitignore': 'out/\n',
    'a.js': line,
    'out/a.js': line,
    'node_modules/x/a.js': line,
    'a.min.js': line,
    'gen.js': `// @generated\n${line}`,
    'a.bin': `\0${line}`,
    'wide.txt': Buffer.from('\ufeffneedle\n', 'utf16le'),
  });
  fs.symlinkSync('.', p.path('loop'));
  fs.symlinkSync('self', p.path('self'));
  if (inGit) p.commit();
  p.write({ 'new.js': 'needle();\n' });
  const found = await p.json('read needle');
  expect(found.matches.map(({ path }) => path)).toEqual(['a.js', 'new.js', 'wide.txt']);
  expect(found.notes.join()).toMatch(/minified: a.min.js.*generated: gen.js/);
  expect((await p.json('read needle --scope out')).total).toBe(1);
  expect((await p.json('read needle --scope gen.js')).total).toBe(1);
  expect(await p.ok('read a.bin')).toContain('[binary]');
  expect(await p.ok('read gen.js')).toContain('[generated]');
  expect(await p.fails('read self')).toContain('Symlink loop');
});

test('a file with a syntax error gives the rest, and a huge line is cut', async () => {
  const p = project({
    'a.py': 'def broken(:\n    x = (\n\ndef sound():\n    pass\n',
    'a.txt': `${'x'.repeat(5e6)}needle\n`,
  });
  expect(await p.ok('dx:@a.py')).toMatch(/\[4-5\] fn sound\(\)[\s\S]*syntax error/);
  for (const command of ['read a.txt', 'read xneedle']) {
    const shown = await p.ok(command);
    expect(shown.length).toBeLessThan(2000);
    expect(shown).toContain('line of 5,000,006 characters');
  }
});

test('a slow regular expression is stopped', async () => {
  const p = project({ 'a.txt': `${'a'.repeat(50)}!\n` });
  expect(await p.fails(['read', '/(a+)+$/'])).toContain('Slow regular expression');
});

test.each([
  ['read', 2, 'Missing query'],
  ['read src/auht.ts', 1, 'Did you mean: src/auth.ts'],
  ['read /(/', 2, 'Invalid regular expression'],
  ['read src/auth.ts --section 9-2', 2, 'Invalid section'],
  ['read src/auth.ts --section 900', 1, 'has 15 lines'],
  ['read src/auth.ts --expand', 2, '--expand does not apply'],
  ['read src/auth.ts --limit 3', 2, '--section 1-3'],
  ['read src/auth.ts --level L9', 2, 'L0, L1'],
  ['read login --scope nowhere', 1, 'Folder not found'],
  ['read ../home', 1, 'outside the project'],
])('%s is refused', async (command, code, message) => {
  expect(await project(APP).fails(command, code)).toContain(message);
});

test('a section that a level cuts short says so', async () => {
  const p = project(APP);
  expect(await p.ok('read src/auth.ts:1-6 --level L2')).toContain('L2 shows the first 5 lines');
  expect(await p.ok('read src/auth.ts:1-5 --level L2')).not.toContain('L2 shows');
});

test('paths are shown from where the user stands', async () => {
  expect(await project(APP).ok('read findUser', { cwd: 'src' })).toContain('## users.ts:1-3 [definition]');
});

test('a file that is not UTF-8 is read, and says so', async () => {
  const p = project({
    'old.txt': Buffer.from('café\n', 'latin1'),
    'stray.txt': Buffer.concat([Buffer.from('déjà '), Buffer.of(0xff)]),
  });
  expect(await textOf(p, { query: 'old.txt' })).toMatch(/café[\s\S]*Latin-1/);
  expect(await textOf(p, { query: 'stray.txt' })).toMatch(/déjà[\s\S]*not UTF-8/);
  expect((await reading(p, { query: 'café' })).data.total).toBe(1);
});

test('random characters under the name of a source file are read as text', async () => {
  let seed = 1;
  const next = () => {
    seed = (seed * 48271) % 2147483647;
    return seed % 96;
  };
  const noise = Array.from({ length: 60_000 }, next).map((n) => String.fromCharCode(n === 95 ? 10 : 32 + n));
  expect(await project({ 'a.cpp': noise.join('') }).ok('read a.cpp --outline')).toContain('as text');
});
