import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { has } from '../../rig.ts';
import { PYTHON, WORKS, watched } from '../tracers/ways.ts';
import { bare } from './cold.ts';
import { MANAGERS, useRegistry } from './managers.ts';

/** The steps that are not fresh in a commit of the folder, which has nothing installed and no facts of this machine. */
async function staleInClone(p, cwd = '.') {
  const { steps } = await p.json(['stale', '--commit', p.commit()], { cwd });
  return steps.filter(({ state }) => state !== 'fresh').flatMap(({ outputs }) => outputs);
}

const local = (folder, name) => ({
  [`${folder}/package.json`]: { name, version: '1.0.0' },
  [`${folder}/index.js`]: `module.exports = '${folder}';\n`,
});
const using = (name) => [
  'run',
  '-o',
  `${name}.txt`,
  `node -p 'try { require("${name}") } catch { "none" }' > ${name}.txt`,
];
const IGNORED = { '.gitignore': 'node_modules\n.yarn\n.venv\n__pycache__\n' };

for (const [manager, install] of Object.entries(MANAGERS))
  describe.skipIf(!install || !WORKS.strace)(manager, () => {
    const link = manager === 'npm' || manager === 'Bun' ? 'file' : 'link';

    test('a clone sees an edit to a local package, a link that is turned, a new package and a bump, each alone', async () => {
      const wanted = { copied: 'file:./copied', linked: `${link}:./a`, gen: '1.0.0', other: '1.0.0' };
      const p = watched('strace', {
        ...IGNORED,
        ...local('copied', 'copied'),
        ...local('a', 'linked'),
        ...local('b', 'linked'),
      });
      await useRegistry(p);
      const depend = (more) => {
        p.write({ 'package.json': { name: 'app', dependencies: Object.assign(wanted, more) } });
        return bare(p, install);
      };
      await depend();
      // Yarn's lock file does not say which versions a project asks for, so its package.json counts whole.
      p.write({ 'steps/package.json': {} });
      p.commit();
      for (const name of ['copied', 'linked', 'plugin', 'gen']) await p.ok(using(name), { cwd: 'steps' });
      const stale = async () => (await staleInClone(p)).map((path) => path.slice('steps/'.length, -4));
      await depend({ other: '2.0.0' });
      expect(await stale()).toEqual([]);
      await depend({ linked: `${link}:./b`, plugin: '1.0.0' });
      expect(await stale()).toEqual(['linked', 'plugin']);
      await p.ok('refresh && stale --check');
      expect([p.read('steps/linked.txt'), p.read('steps/plugin.txt')]).toEqual(['b\n', 'plugin 1\n']);
      await depend({ linked: '2.0.0', gen: '2.0.0' });
      p.write({ 'copied/index.js': "module.exports = 'edited';\n" });
      expect(await stale()).toEqual(['copied', 'linked', 'gen']);
    });

    test('a clone sees a bump in the workspace above the project, and a refresh before the install does not hide it', async () => {
      const p = watched('strace', {
        ...IGNORED,
        'package.json': { name: 'top', private: true, workspaces: ['app'] },
        'pnpm-workspace.yaml': 'packages: [app]\n',
        'app/.steno/config.json': {},
      });
      await useRegistry(p);
      const depend = (gen) => {
        p.write({ 'app/package.json': { name: 'app', version: '1.0.0', dependencies: { gen } } });
        return bare(p, install);
      };
      await depend('2.0.0');
      const bumped = p.commit();
      await depend('1.0.0');
      await p.ok(using('gen'), { cwd: 'app' });
      expect(await staleInClone(p, 'app')).toEqual([]);
      p.git('checkout', bumped, '--', '*lock*');
      expect(await staleInClone(p, 'app')).toEqual(['gen.txt']);
      expect((await p.steno('refresh', { cwd: 'app' })).stderr).toContain('Packages behind');
      expect(await staleInClone(p, 'app')).toEqual(['gen.txt']);
    });
  });

describe.skipIf(!WORKS.strace)('patches and listings', () => {
  async function installed(manager, more = {}) {
    const p = watched('strace', { ...IGNORED, 'package.json': { dependencies: { gen: '1.0.0' } }, ...more });
    await useRegistry(p);
    await bare(p, MANAGERS[manager]);
    return p;
  }
  const patch = (text) =>
    `diff --git a/index.js b/index.js\n--- a/index.js\n+++ b/index.js\n@@ -1 +1 @@\n-module.exports = 'gen 1';\n+module.exports = '${text}';\n`;

  test('a listing of node_modules depends on which packages there are', async () => {
    const p = await installed('npm');
    await p.ok(['run', 'ls node_modules > out']);
    await bare(p, `${MANAGERS.npm} plugin@1.0.0`);
    expect(await staleInClone(p)).toEqual(['out']);
  });

  test('a patch of patch-package counts for its own package, when it is new too', async () => {
    const p = await installed('npm', { 'patches/other+1.0.0.patch': patch('a') });
    await p.ok(using('gen'));
    p.write({ 'patches/other+1.0.0.patch': patch('b') });
    expect(await staleInClone(p)).toEqual([]);
    p.write({ 'patches/gen+1.0.0.patch': patch('a') });
    expect(await staleInClone(p)).toEqual(['gen.txt']);
    await p.ok('refresh');
    p.write({ 'patches/gen+1.0.0.patch': patch('b') });
    expect(await staleInClone(p)).toEqual(['gen.txt']);
  });

  test.skipIf(!MANAGERS['pnpm 9'])('a pnpm patch that is locked and not installed keeps the step stale', async () => {
    const manifest = { dependencies: { gen: '1.0.0' }, pnpm: { patchedDependencies: { 'gen@1.0.0': 'gen.patch' } } };
    const p = await installed('pnpm 9', { 'package.json': manifest, 'gen.patch': patch('a') });
    await p.ok(using('gen'));
    p.write({ 'gen.patch': patch('b') });
    await bare(p, `${MANAGERS['pnpm 9']} --lockfile-only`);
    await p.ok('refresh');
    expect([p.read('gen.txt'), await staleInClone(p)]).toEqual(['a\n', ['gen.txt']]);
    await bare(p, MANAGERS['pnpm 9']);
    await p.ok('refresh');
    expect([p.read('gen.txt'), await staleInClone(p)]).toEqual(['b\n', []]);
  });

  test.skipIf(!MANAGERS['pnpm 11'])('a pnpm lock file whose first document locks its own plug-ins', async () => {
    const p = await installed('pnpm 11');
    await bare(p, MANAGERS['pnpm 11'].replace(/install$/, 'add --config plugin@1.0.0'));
    await bare(p, MANAGERS['pnpm 11']);
    expect(p.read('pnpm-lock.yaml').match(/^lockfileVersion/gm)).toHaveLength(2);
    await p.ok(using('gen'));
    await bare(p, MANAGERS['pnpm 11'].replace(/install$/, 'add other@1.0.0'));
    expect(await staleInClone(p)).toEqual([]);
    await bare(p, MANAGERS['pnpm 11'].replace(/install$/, 'add gen@2.0.0'));
    expect(await staleInClone(p)).toEqual(['gen.txt']);
  });
});

describe.skipIf(!WORKS.strace || !PYTHON || !has('uv'))('uv', () => {
  const wheel = (name, version) => {
    const info = `${name}-${version}.dist-info`;
    const files = {
      [`${name}.py`]: `TEXT = '${name} ${version}'\n`,
      [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n`,
      [`${info}/WHEEL`]: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    };
    files[`${info}/RECORD`] = [...Object.keys(files), `${info}/RECORD`].map((path) => `${path},,\n`).join('');
    const entries = Object.entries(files).map(([path, text]) => [path, Buffer.from(text)]);
    return [`../wheels/${name}-${version}-py3-none-any.whl`, zipSync(Object.fromEntries(entries))];
  };
  function withWheels(files) {
    const wheels = ['gen', 'other'].flatMap((name) => ['1.0', '2.0'].map((version) => wheel(name, version)));
    const p = watched('strace', { ...IGNORED, ...Object.fromEntries(wheels), ...files });
    Object.assign(p.env, {
      UV_OFFLINE: '1',
      UV_PYTHON_DOWNLOADS: 'never',
      UV_FIND_LINKS: p.path('../wheels'),
      UV_LINK_MODE: 'copy',
    });
    p.write({ 'g.py': 'import gen\nprint(gen.TEXT)\n', 'uv.toml': 'no-index = true\n' });
    return p;
  }
  const RUN = ['run', '.venv/bin/python g.py > out'];

  test('a clone sees an edit to a package that was copied from the project', async () => {
    const p = withWheels({
      'pyproject.toml':
        '[project]\nname = "app"\nversion = "1"\ndependencies = ["gen"]\n[tool.uv.sources]\ngen = { path = "lib" }\n',
      'lib/pyproject.toml':
        '[project]\nname = "gen"\nversion = "1"\n[build-system]\nrequires = ["uv_build"]\nbuild-backend = "uv_build"\n',
      'lib/src/gen/__init__.py': "TEXT = 'a'\n",
    });
    await bare(p, 'uv sync');
    await p.ok(RUN);
    expect(await staleInClone(p)).toEqual([]);
    p.write({ 'lib/src/gen/__init__.py': "TEXT = 'b'\n" });
    expect((await p.steno('refresh')).stderr).toContain('Packages behind');
    expect(await staleInClone(p)).toEqual(['out']);
    await bare(p, 'uv sync --reinstall-package gen');
    await p.ok('refresh');
    expect([p.read('out'), await staleInClone(p)]).toEqual(['b\n', []]);
  });

  test('a clone sees a file of requirements that is exchanged, a constraint, and a range that is raised', async () => {
    const files = {
      'requirements.txt': '-r deps/v1.txt\n-c constraints.txt\n',
      'constraints.txt': '',
      'deps/v1.txt': 'gen>=1,<2\nother==1.0\n',
      'deps/v2.txt': 'gen==2.0\n',
    };
    const p = withWheels(files);
    await bare(p, 'uv venv && uv pip install --python .venv -r requirements.txt');
    await p.ok(RUN);
    const after = (edit) => {
      p.write({ ...files, ...edit });
      return staleInClone(p);
    };
    expect(await after({ 'deps/v1.txt': 'gen>=1,<2\nother==2.0\n' })).toEqual([]);
    expect(await after({ 'requirements.txt': '-r deps/v2.txt\n-c constraints.txt\n' })).toEqual(['out']);
    expect(await after({ 'constraints.txt': 'gen==1.0\n' })).toEqual(['out']);
    expect(await after({ 'deps/v1.txt': 'gen>=2\n' })).toEqual(['out']);
    await p.ok('refresh');
    expect(await staleInClone(p)).toEqual(['out']);
  });
});
