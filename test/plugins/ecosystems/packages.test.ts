import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { emptyTrace } from '../../../src/core/index.ts';
import { packagesRead } from '../../../src/plugins/ecosystems/packages.ts';
import { packagesIn } from '../../../src/plugins/ecosystems/placing.ts';
import { TOOLCHAINS } from '../../../src/plugins/ecosystems/table.ts';
import { nearest } from '../../../src/system/index.ts';

const isInstalled = (path) => TOOLCHAINS.installed()(path);

/** Paths are relative to a project, and `../` leads out of it. */
function project(files) {
  const top = realpathSync(mkdtempSync(join(tmpdir(), 'steno-packages-')));
  onTestFinished(() => rmSync(top, { recursive: true }));
  const at = (path) => join(top, 'app', path);
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), text);
  }
  const read = async (paths, cwd = '.') => {
    const trace = { ...emptyTrace(), read: new Map(paths.map((path) => [at(path), 1])) };
    const { locks, unlocked, outOfSync } = await packagesRead(
      { root: at('.'), repository: nearest(at('.'), ['.git']) ?? at('.'), cwd },
      trace,
      packagesIn(at('.'), trace, isInstalled),
    );
    return { locks, unlocked, outOfSync };
  };
  return { at, read };
}

const installed = (folder, version = '1.0.0', more = {}) => ({
  [`${folder}/package.json`]: JSON.stringify({ version, ...more }),
});
const npmLock = (...names) =>
  JSON.stringify({
    lockfileVersion: 3,
    packages: Object.fromEntries(names.map((name) => [`node_modules/${name}`, { version: '1.0.0' }])),
  });
const wheel = (site, name, version, ...files) => ({
  [`${site}/${name}-${version}.dist-info/RECORD`]: files.map((file) => `${file},sha256=a,1\r\n`).join(''),
});
const only = (path, names, more = {}) => ({ locks: [{ path, names }], unlocked: [], outOfSync: [], ...more });
const NOTHING = { locks: [], unlocked: [], outOfSync: [] };
const SITE = 'env/lib/python3.12/site-packages';

test('tells installed files from the project’s own', () => {
  const { at } = project({ 'env/pyvenv.cfg': '', 'flat/pyvenv.cfg': '', 'flat/pyproject.toml': '' });
  const theirs = [
    'node_modules',
    '.yarn/cache/a.zip',
    '.pnp.cjs',
    'env/bin/tool',
    'dist-packages/a.py',
    'renv/library/a',
  ];
  const ours = ['my_node_modules/a.js', '.yarn/patches/a.patch', 'renv/activate.R', 'env.py', 'flat/plot.py', 'v5/a'];
  expect([...theirs, ...ours].filter((path) => isInstalled(at(path)))).toEqual(theirs);
  expect(isInstalled('C:\\app\\node_modules\\a\\index.js')).toBe(true);
});

test('Node packages go to the lock file beside their node_modules, all of which counts for one that it lacks', async () => {
  const folders = {
    ...installed('node_modules/@s/a', '1.0.0', { bundleDependencies: ['inner'] }),
    ...installed('node_modules/@s/a/node_modules/inner'),
    ...installed('node_modules/.pnpm/old@0.9.0/node_modules/old', '0.9.0'),
    ...installed('node_modules/stray'),
    ...installed('web/node_modules/b'),
  };
  const { read } = project({
    ...folders,
    'package-lock.json': npmLock('@s/a', 'old', 'b', 'unread'),
    'web/package-lock.json': npmLock('b'),
  });
  expect(await read([...Object.keys(folders), 'node_modules/.cache/x', 'node_modules/absent/package.json'])).toEqual({
    locks: [{ path: 'web/package-lock.json', names: ['b'] }, { path: 'package-lock.json' }],
    unlocked: ['stray'],
    outOfSync: ['old'],
  });
  expect((await read(Object.keys(folders).slice(0, 3))).locks).toEqual([
    { path: 'package-lock.json', names: ['@s/a', 'old'] },
  ]);
});

test('a hoisted package counts, and where a link leads, but not a global tool’s copy', async () => {
  const { at, read } = project({
    'package-lock.json': npmLock('a'),
    'node_modules/.keep': '',
    ...installed('../node_modules/a'),
    ...installed('../global/node_modules/a', '2.0.0'),
    ...installed('packages/w'),
  });
  symlinkSync(at('packages/w'), at('node_modules/w'), 'junction');
  expect(await read(['../node_modules/a/index.js'])).toEqual(only('package-lock.json', ['a']));
  expect(await read(['../global/node_modules/a/index.js'])).toEqual(NOTHING);
  expect(await read(['node_modules/w/package.json'])).toEqual(only('package-lock.json', ['w']));
});

test('a lock file that cannot be read counts whole, and so does a patch that Bun does not hash', async () => {
  const file = ['node_modules/a/index.js'];
  expect(await project({ 'bun.lockb': '\0', ...installed('node_modules/a') }).read(file)).toEqual(only('bun.lockb'));
  const lock = { lockfileVersion: 1, patchedDependencies: { 'a@1.0.0': 'a.patch' }, packages: { a: ['a@1.0.0'] } };
  const { locks } = await project({ 'bun.lock': JSON.stringify(lock), ...installed('node_modules/a') }).read(file);
  expect(locks).toEqual([{ path: 'a.patch' }, { path: 'bun.lock', names: ['a'] }]);
});

test('Yarn’s archives name their packages; its map alone stands for all', async () => {
  const { read } = project({
    'yarn.lock': '__metadata: {version: 8}\n"@s/a-b@npm:1": {version: 1.0.0, resolution: "@s/a-b@npm:1.0.0"}',
  });
  const zip = (version) => `../.yarn/berry/cache/@s-a-b-npm-${version}-7cad05c55e-10c0.zip`;
  expect(await read(['.pnp.cjs', zip('1.0.0')])).toEqual(only('yarn.lock', ['@s/a-b']));
  expect((await read([zip('1.0.0-rc.1')])).outOfSync).toEqual(['@s/a-b']);
  expect(await read(['.pnp.cjs'])).toEqual(only('yarn.lock'));
});

test.each([
  [`${SITE}/yaml/__pycache__/nodes.cpython-312.pyc`, 'pyyaml'],
  [`${SITE}/__pycache__/solo.cpython-312.opt-1.pyc`, 'a-tool'],
  [`${SITE}/hook.pth`, 'a-tool'],
  ['env/bin/tool', 'a-tool'],
  [`${SITE}/a_tool-2.0+cpu.dist-info/METADATA`, 'a-tool'],
  [`${SITE}/legacy/x.py`, 'egg'],
])('%s belongs to %s', async (path, name) => {
  const { read } = project({
    'env/pyvenv.cfg': '',
    'requirements.txt': '-r pins/base.txt',
    'pins/base.txt': '-r ../requirements.txt\nPyYAML==6.0.0\nA.Tool==2\negg>=1',
    ...wheel(SITE, 'PyYAML', '6.0', 'yaml/nodes.py'),
    ...wheel(SITE, 'a_tool', '2.0+cpu', 'solo.py', 'hook.pth', '../../../bin/tool'),
    [`${SITE}/egg-3-py3.12.egg-info/top_level.txt`]: 'legacy\n',
    [`${SITE}/legacy/x.py`]: '',
    [`${SITE}/_virtualenv.py`]: '',
  });
  const noise = [SITE, `${SITE}/_virtualenv.py`, `${SITE}/PyYAML-6.0.dist-info/entry_points.txt`, 'env/pyvenv.cfg'];
  expect(await read([path, ...noise])).toEqual({
    ...NOTHING,
    locks: ['pins/base.txt', 'requirements.txt'].map((lock) => ({ path: lock, names: [name] })),
  });
});

test('requirements that PowerShell saved as UTF-16 are read', async () => {
  const { read } = project({
    'env/pyvenv.cfg': '',
    'requirements.txt': Buffer.from('\ufeffPyYAML==6.0\r\n', 'utf16le'),
    ...wheel(SITE, 'PyYAML', '6.0', 'yaml/nodes.py'),
  });
  expect(await read([`${SITE}/yaml/nodes.py`])).toEqual(only('requirements.txt', ['pyyaml']));
});

test('an environment outside the project counts, but not Poetry’s own or the system’s other packages', async () => {
  const { read } = project({
    'sub/poetry.lock': '[[package]]\nname = "a"\nversion = "2"\n[metadata]\nlock-version = "2.1"',
    '../env/pyvenv.cfg': '',
    ...wheel(`../${SITE}`, 'a', '1', 'a.py'),
    ...wheel(`../${SITE}`, 'extra', '1', 'extra.py'),
    ...wheel(`../${SITE}`, 'pip', '1', 'pip.py'),
    '../pipx/pyvenv.cfg': '',
    ...wheel('../pipx/site-packages', 'poetry', '2', 'poetry.py'),
    ...wheel('../usr/dist-packages', 'apt', '1', 'apt.py'),
  });
  const files = ['a', 'extra', 'pip'].map((name) => `../${SITE}/${name}.py`);
  expect(await read([...files, '../pipx/site-packages/poetry.py', '../usr/dist-packages/apt.py'], 'sub')).toEqual(
    only('sub/poetry.lock', undefined, { unlocked: ['extra'], outOfSync: ['a'] }),
  );
});

test('R packages count once loaded, from renv’s library or its cache', async () => {
  const library = 'renv/library/linux-debian-bookworm/R-4.4/x86_64-pc-linux-gnu';
  const cached = `../cache/v5/R-4.4/x86_64-pc-linux-gnu/bb/0.9/${'a'.repeat(32)}/bb`;
  const { read } = project({
    'renv.lock': JSON.stringify({
      Packages: { aa: { Version: '1.0-2' }, bb: { Version: '1.0' }, cc: { Version: '1' } },
    }),
    [`${library}/aa/DESCRIPTION`]: 'Package: aa\nVersion: 1.0-2\n',
    [`${library}/cc/DESCRIPTION`]: 'Version: 1\n',
    [`${cached}/DESCRIPTION`]: 'Version: 0.9\n',
  });
  expect(await read([`${library}/aa/R/aa.rdb`, `${cached}/R/bb.rdb`, `${library}/cc/DESCRIPTION`])).toEqual(
    only('renv.lock', ['aa', 'bb'], { outOfSync: ['bb'] }),
  );
});
