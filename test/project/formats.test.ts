import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { project } from '../rig.ts';

// Each folder in fixtures/released was written by the release, or in the format, that it is named after.
// It is never edited or made again: a change of format adds a folder, and a migration that keeps these tests passing.
function opened(release) {
  const p = project();
  fs.cpSync(`test/fixtures/released/${release}`, p.dir, { recursive: true });
  return p;
}

const notFresh = async (p) =>
  Object.fromEntries(Object.entries(await p.states()).filter(([, state]) => state !== 'fresh'));

describe('a folder written by 0.1.0', () => {
  test('opens with every kind of step fresh', async () => {
    const { steps } = await opened('0.1.0').json('stale');
    expect(steps.map(({ state }) => state)).toEqual(Array(8).fill('fresh'));
    expect(new Set(steps.map(({ kind }) => kind))).toEqual(new Set(['builtin', 'recipe', 'run', 'link', 'agent']));
  });

  test('keeps the meaning of its hashes of parts', async () => {
    const p = opened('0.1.0');
    // A changed file is parsed again, so each part must come to the hash that was stored.
    for (const name of ['src/auth.ts', 'src/rate.py', 'meta.json', 'guide.md'])
      p.write({ [name]: `\n${p.read(name)}` });
    expect(await notFresh(p)).toEqual({ 'rate.md': 'stale' });
  });

  test('has its history, bookmark, branch, alias, template and backups', async () => {
    const p = opened('0.1.0');
    expect((await p.json('history')).sessions.map(({ count }) => count)).toEqual([8, 2]);
    expect(await p.ok('redo && undo && undo! n_010')).toContain('Reverted: stamp.txt');
    expect(p.read('stamp.txt')).toBe('first\n');
    const { nodes } = await p.json('dx:@scaled && dx:@alt:^ && look && template peek');
    expect(nodes.flatMap(({ inputs }) => inputs)).toEqual([
      'counts_clr.csv',
      'counts_minmax_alt.csv',
      'counts.csv',
      'counts.csv',
    ]);
  });

  test('refreshes', async () => {
    const p = opened('0.1.0');
    p.write({ 'counts.csv': `${p.read('counts.csv')}S4,1,1,1\n`, 'notes/c.txt': 'three\n' });
    expect((await p.json('refresh')).nodes).toHaveLength(4);
    await p.ok('stale --check');
  });
});

describe('a folder in format 2', () => {
  /** As a clone finds it: no Python, shell, tracer or installed package. */
  function withoutTools() {
    const p = opened('format-2');
    p.env.PATH = '';
    return p;
  }
  const swap = (name, from, to) => (p) => {
    expect(p.read(name)).toContain(from);
    p.write({ [name]: p.read(name).replaceAll(from, to) });
  };
  const add = (name) => (p) => p.write({ [name]: 'new\n' });

  test('opens with every step fresh, and knows how each was seen', async () => {
    const { steps } = await withoutTools().json('stale');
    expect(steps.map(({ state }) => state)).toEqual(Array(13).fill('fresh'));
    expect(new Set(steps.map(({ kind }) => kind))).toEqual(new Set(['builtin', 'recipe', 'run', 'link']));
    const making = (path) => steps.find(({ outputs }) => outputs.includes(path));
    expect([making('book.txt').seen, making('stamp.txt').seen]).toEqual(['trace', 'declared']);
    expect(making('sorted/s2.txt')).toMatchObject({ each: 'raw/*.txt', match: 'raw/s2.txt' });
    expect(making('client/user.go').outputs).toEqual(['client/team.go', 'client/user.go']);
  });

  test('stays fresh after every edit that is no change', async () => {
    const p = withoutTools();
    for (const edit of [
      add('pages/photo.png'),
      add('tools/unrelated.py'),
      add('tools/__pycache__/style.pyc'),
      add('notes/build.log'),
      add('client/own.go'),
      add('unseen.txt'),
      swap('package-lock.json', '1.4.0', '1.5.0'),
      swap('package.json', '"other": "^1.0.0"', '"other": "^1.5.0"'),
      swap('README.md', 'Written by hand', 'Written again'),
      swap('src/auth.ts', 'logout', 'leave'),
      swap('src/auth.ts', "'user'", '"user"'),
      swap('notes/dos.txt', '\r\n', '\n'),
      swap('counts.csv', '\n', '\r\n'),
    ])
      edit(p);
    // An editor may save a record or a lock file in its own way.
    for (const name of fs.readdirSync(p.path('.steno/steps')).filter((each) => /\.(run|json)$/.test(each)))
      p.write({ [`.steno/steps/${name}`]: `\ufeff${p.read(`.steno/steps/${name}`).replaceAll('\n', ' \r\n')} \r\n` });
    p.write({ 'package-lock.json': Buffer.from(`\ufeff${p.read('package-lock.json')}`, 'utf16le') });
    expect(await notFresh(p)).toEqual({});
  });

  test.each([
    ['an imported module', swap('tools/style.py', 'Pages', 'Leaves'), { 'book.txt': 'stale' }],
    ['a path that was absent', add('title.txt'), { 'book.txt': 'stale' }],
    ['a listed folder', add('pages/c.md'), { 'book.txt': 'stale' }],
    ['a package in the lock file', swap('package-lock.json', '1.2.0', '1.3.0'), { 'banner.txt': 'stale' }],
    ['package.json', swap('package.json', '"name"', '"type": "module", "name"'), { 'banner.txt': 'stale' }],
    ['a part that is an output', swap('README.md', 'sample FILE', 'other'), { 'README.md#Usage': 'edited' }],
    ['an output under a glob', add('client/user.go'), { 'client/team.go': 'edited' }],
    ['an output folder', add('site/extra.txt'), { site: 'edited' }],
    ["a rule's match", add('raw/s1.txt'), { 'sorted/s1.txt': 'stale', 'all.txt': 'downstream' }],
    ["a rule's matches", add('raw/s3.txt'), { 'sorted/s3.txt': 'missing', 'all.txt': 'downstream' }],
    ['a table', swap('counts.csv', 'S1,4', 'S1,5'), { 'counts_clr.csv': 'stale', 'counts_top.csv': 'stale' }],
    ['a recipe', swap('.steno/config.json', '{n:1}', '{n:3}'), { 'counts_top.csv': 'stale' }],
    ['a linked function', swap('src/auth.ts', "'user'", "'admin'"), { 'README.md#Signing in': 'stale' }],
    ['what an untraced step declares', add('stamp.in'), { 'stamp.txt': 'stale' }],
  ])('notices a change to %s', async (_, edit, states) => {
    const p = withoutTools();
    edit(p);
    expect(await notFresh(p)).toEqual(states);
  });

  test.skipIf(process.platform === 'win32')('notices that an output is no longer executable', async () => {
    const p = withoutTools();
    fs.chmodSync(p.path('hello.sh'), 0o644);
    expect(await notFresh(p)).toEqual({ 'hello.sh': 'edited' });
  });

  test('has its history, bookmark and alias', async () => {
    const p = withoutTools();
    expect((await p.json('history')).sessions.map(({ count }) => count)).toEqual([11, 2]);
    const { nodes } = await p.json('dx:@scaled && look');
    expect(nodes.flatMap(({ inputs }) => inputs)).toEqual(['counts_clr.csv', 'counts.csv']);
  });

  test.skipIf(process.platform === 'win32')('refreshes', async () => {
    const p = opened('format-2');
    p.write({ 'raw/s3.txt': 'f\ne\n', 'models.txt': 'user\n', 'counts.csv': `${p.read('counts.csv')}S4,1,1,1\n` });
    await p.ok('refresh');
    expect(p.read('all.txt')).toBe('a\nb\nc\nd\ne\nf\n');
    expect(fs.readdirSync(p.path('client')).sort()).toEqual(['own.go', 'user.go']);
    await p.ok('stale --check');
  });
});

describe('a folder in format 3, written by 0.2.0', () => {
  /** The step whose work was done out of sight depends on every file, so it goes unless it is asked for. */
  function cloned(keepsServer = false) {
    const p = opened('format-3');
    for (const path of keepsServer ? [] : p.glob('**/served.all*')) fs.rmSync(path);
    p.commit();
    return p;
  }
  const edit = (name, from, to) => (p) => p.write({ [name]: from ? p.read(name).replaceAll(from, to) : 'new\n' });

  test('opens with every step fresh, and with its history and versions', async () => {
    const p = cloned(true);
    expect(Object.values(await p.states())).toEqual(Array(16).fill('fresh'));
    expect(await p.ok('why banner.txt')).toContain('node 20.20.2');
    expect((await p.json('dx:@scaled && look')).nodes.flatMap(({ inputs }) => inputs)).toEqual([
      'counts_clr.csv',
      'counts.csv',
    ]);
    p.write({ 'anything.md': '' });
    expect(await notFresh(p)).toEqual({ 'served.all': 'stale' });
  });

  test('stays fresh after every edit that is no change', async () => {
    const p = cloned();
    for (const name of ['pages/icon.svg', 'skipped.txt', 'LOG', 'src/untracked.ts']) edit(name)(p);
    edit('package-lock.json', '1.4.0', '1.5.0')(p);
    edit('src/auth.ts', 'logout', 'leave')(p);
    p.write({ 'sheet.csv': 'id,word\ntwo,blue\none,red\n' });
    expect(await notFresh(p)).toEqual({});
  });

  test.each([
    ['a folded input', edit('many/40.txt'), { 'many.all': 'stale', 'parts/10.txt': 'stale' }],
    ['a folded output', edit('parts/40.txt'), { 'parts/10.txt': 'edited' }],
    ['a new ending', edit('pages/c.rst'), { 'book.all': 'stale' }],
    ['a path that was absent', edit('title.txt'), { 'book.all': 'stale' }],
    ['a layout', edit('deep/10/more/x'), { 'deep.all': 'stale' }],
    ['the tracked names', (p) => [edit('src/new.ts')(p), p.commit()], { 'sources.all': 'stale' }],
    ['a package', edit('package-lock.json', '1.2.0', '1.3.0'), { 'banner.txt': 'stale' }],
    ["a tool's pin", edit('.nvmrc', '20', '22'), { 'banner.txt': 'stale' }],
    ['a row', edit('sheet.csv', 'red', 'green'), { 'words/one.word': 'stale' }],
    ["a rule's match", edit('raw/s1.txt'), { 'sorted/s1.txt': 'stale' }],
    ['a linked function', edit('src/auth.ts', 'user', 'admin'), { 'README.md#Signing in': 'stale' }],
  ])('notices a change to %s', async (_, change, states) => {
    const p = cloned();
    change(p);
    expect(await notFresh(p)).toEqual(states);
  });

  test.skipIf(process.platform === 'win32')('refreshes', async () => {
    const p = cloned();
    p.write({ 'many/72.txt': '72\n', 'sheet.csv': 'id,word\none,green\nthree,black\n' });
    await p.ok('refresh && stale --check');
    expect(['parts/72.txt', 'words/one.word', 'words/three.word'].map(p.read)).toEqual(['72\n', 'green\n', 'black\n']);
  });
});
