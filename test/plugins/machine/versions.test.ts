import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { has } from '../../rig.ts';
import { eachWay, PYTHON, WORKS, watched } from '../tracers/ways.ts';
import { install, reasonsOf } from './tools.ts';

const said = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' }).trim();

/** One machine has one real protoc, so this stands in for an upgrade. It notes each time that it is asked. */
const protoc = (p, version) =>
  install(p, 'protoc', `test "$1" = --version && echo asked >> "$HOME/asked"; echo libprotoc ${version}`);

eachWay((way) => {
  test('a run holds its tools’ versions, and a refresh with another says so', async () => {
    const p = watched(way, { 'g.cjs': '' });
    protoc(p, '25.1');
    await p.ok(['run', 'node g.cjs; protoc > out']);
    p.commit();
    expect((await p.clone().json('why out')).steps[0].tools).toEqual([
      { name: 'node', version: process.versions.node },
      { name: 'protoc', version: '25.1' },
    ]);
    protoc(p, '26.0');
    await p.fails('stale --check && why out');
    expect(p.read('../home/asked')).toBe('asked\n');
    expect((await p.steno('refresh')).stderr).toContain('other versions than before: protoc 26.0 (was 25.1)');
  });
});

describe.skipIf(!WORKS.strace)('with strace', () => {
  test('no unknown program is asked, nor a script of the project with a known name', async () => {
    const p = watched('strace', {});
    install(p, 'gen', 'echo "gen $*" >> "$HOME/calls"');
    install(p, 'go', 'echo "go $*" >> "$HOME/calls"', '../project');
    await p.ok(['run', 'gen a; ./go b; echo > out']);
    expect([p.read('../home/calls'), (await p.step()).tools]).toEqual(['gen a\ngo b\n', undefined]);
  });

  test('a wrapper is asked anew, since the program behind it may have changed', async () => {
    const p = watched('strace', { '../home/version': 'libprotoc 25.1\n' });
    install(p, 'protoc', 'cat "$HOME/version"');
    await p.ok(['run', 'protoc > out']);
    p.write({ '../home/version': 'libprotoc 26.0\n' });
    await p.ok('refresh');
    expect((await p.step()).tools).toEqual([{ name: 'protoc', version: '26.0' }]);
  });

  test.skipIf(!has('protoc'))('the real protoc gives its version, and a clone sees its pin raised', async () => {
    const version = said('protoc', '--version').split(' ')[1];
    const p = watched('strace', { 'a.proto': 'syntax = "proto3";', Dockerfile: `ARG PROTOC_VERSION=${version}\n` });
    await p.ok('run -- protoc --python_out=. a.proto');
    expect(await p.ok('why a_pb2.py')).toContain(`With protoc ${version}`);
    p.write({ Dockerfile: 'ARG PROTOC_VERSION=99.0\n' });
    await p.fails(['stale', '--check', '--commit', p.commit()]);
  });

  test.skipIf(!has('Rscript', '-e', 'library(xfun)'))('R and its packages, of the system’s library too', async () => {
    const [r, xfun] = said('Rscript', '-e', 'cat(format(getRversion()), packageDescription("xfun")$Version)').split(
      ' ',
    );
    const lock = (Version, other = '1.0') => ({ Packages: { xfun: { Version }, other: { Version: other } } });
    const p = watched('strace', { 'g.R': 'writeLines(xfun::file_ext("a.b"), "out")', 'renv.lock': lock(xfun) });
    await p.ok('run -- Rscript g.R');
    expect((await p.step()).tools).toEqual([
      { name: 'R', version: r },
      { name: 'xfun', version: xfun },
    ]);
    p.write({ 'renv.lock': lock(xfun, '2.0') });
    await p.ok('stale --check');
    p.write({ 'renv.lock': lock('99.0') });
    await p.fails('stale --check');
  });

  const workflow = (version, other = '1.2') =>
    `jobs:\n  a:\n    steps:\n      - uses: arduino/setup-protoc@v3\n        with:\n          version: "${version}"\n      - run: other ${other}\n`;
  const pixi = (version, other = '1.2') => {
    const urls = [`libprotobuf-${version}-h1_0.conda`, `other-${other}-h1_0.conda`].map(
      (file) => `- conda: https://example.com/linux-64/${file}`,
    );
    return `version: 6\nenvironments:\n  default:\n    packages:\n      linux-64:\n      ${urls.join('\n      ')}\npackages:\n${urls.join('\n')}\n`;
  };
  const PINS = {
    '.tool-versions': (version, other = '1.2') => `other ${other}\nprotoc ${version} # for the API\n`,
    'mise.toml': (version, other = '1.2') =>
      `[tools]\nother = "${other}"\n"aqua:protocolbuffers/protobuf/protoc" = "${version}"\n`,
    'environment.yml': (version, other = '1.2') =>
      `dependencies:\n  - other=${other}\n  - conda-forge::protobuf=${version}\n`,
    'pixi.lock': pixi,
    'ci/Dockerfile': (version, other = '1.2') => `FROM debian\nRUN install protoc=${version} other=${other}\n`,
    '.github/workflows/ci.yml': workflow,
  };

  test.each(Object.keys(PINS))('a bump in %s is stale in a clone, and an unrelated one is quiet', async (file) => {
    const p = watched('strace', { [file]: PINS[file]('25.1'), 'api/.keep': '' });
    protoc(p, '25.1');
    p.commit();
    await p.ok(['run', 'protoc > out'], { cwd: 'api' });
    p.commit();
    const clone = p.clone();
    clone.write({ [file]: PINS[file]('25.1', '1.3') });
    await clone.ok('stale --check');
    clone.write({ [file]: PINS[file]('25.10') });
    expect(await reasonsOf(clone)).toEqual([{ path: file, change: 'modified' }]);
  });

  test.each(['.tool-versions', 'ci/Dockerfile'])(
    'a refresh does not hide a bump in %s until the tool follows',
    async (file) => {
      const p = watched('strace', { [file]: PINS[file]('25.1') });
      protoc(p, '25.1');
      p.commit();
      await p.ok(['run', 'protoc > out']);
      p.write({ [file]: PINS[file]('26.0') });
      for (const _ of [1, 2])
        expect((await p.steno('refresh')).stderr).toContain(`protoc 25.1 ran, which ${file} no longer gives`);
      await p.fails(['stale', '--check', '--commit', p.commit()]);
      protoc(p, '26.0');
      await p.ok('refresh && stale --check');
      p.write({ [file]: PINS[file]('27.0') });
      await p.fails('stale --check');
      await p.ok('accept out && stale --check');
    },
  );

  test('each pin concerns its own tool, above the project too', async () => {
    const files = {
      '.nvmrc': ['node', 'lts/iron\n', 'lts/jod\n'],
      '.python-version': ['python', '3.11\n', '3.12\n'],
      'rust-toolchain.toml': ['rust', '[toolchain]\nchannel = "stable"\n', '[toolchain]\nchannel = "nightly"\n'],
      'go.mod': [
        'stringer',
        ...['1', '2'].map((n) => `tool x.org/tools/cmd/stringer\nrequire (\n\tx.org/tools v0.${n}.0\n)\n`),
      ],
      'Cargo.lock': ['cbindgen', ...['1', '2'].map((n) => `[[package]]\nname = "cbindgen"\nversion = "0.${n}.0"\n`)],
    };
    const p = watched('strace', { 'app/.steno/config.json': {} });
    p.write(Object.fromEntries(Object.entries(files).map(([file, [, text]]) => [file, text])));
    p.commit();
    for (const [tool] of Object.values(files)) {
      const program = tool === 'rust' ? 'rustc' : tool;
      if (tool !== 'node') install(p, program, 'echo 3.11.2');
      await p.ok(['run', `${program} --version > ${tool}`], { cwd: 'app' });
    }
    for (const [file, [tool, , bumped]] of Object.entries(files)) {
      const old = p.read(file);
      p.write({ [file]: bumped });
      const { steps } = await p.json(['stale', '--commit', p.commit()], { cwd: 'app' });
      const stale = steps.filter(({ state }) => state !== 'fresh');
      expect(stale).toMatchObject([{ outputs: [tool], reasons: [{ path: `../${file}` }] }]);
      p.write({ [file]: old });
    }
  });

  test.skipIf(!has('actionlint'))(
    'a program that Go built depends on its own module, whatever it is called',
    async () => {
      const modules = (own, other) =>
        `module a\nrequire github.com/rhysd/actionlint v1.${own}.0\nrequire google.golang.org/protobuf v1.${other}.0\n`;
      const p = watched('strace', { 'go.mod': modules(1, 1) });
      protoc(p, '25.1');
      fs.symlinkSync(said('sh', '-c', 'command -v actionlint'), p.path('../home/bin/checker'));
      await p.ok(['run', 'protoc; checker -version > out']);
      p.write({ 'go.mod': modules(1, 2) });
      await p.ok('stale --check');
      p.write({ 'go.mod': modules(2, 1) });
      await p.fails('stale --check');
    },
  );

  test.skipIf(!PYTHON)('a library of a conda environment is found under the name of its conda package', async () => {
    const site = '../home/env/lib/python3.11/site-packages';
    const environment = (version, other) => `dependencies:\n  - pytables=${version}\n  - pip:\n    - other==${other}\n`;
    const p = watched('strace', {
      [`${site}/tables/__init__.py`]: '',
      [`${site}/tables-3.9.dist-info/RECORD`]: 'tables/__init__.py,,\n',
      '../home/env/conda-meta/pytables-3.9-py311_0.json': {
        files: ['lib/python3.11/site-packages/tables/__init__.py'],
      },
      'environment.yml': environment('3.9', 1),
    });
    await p.ok(['run', `python3 -c 'import tables' > out`], { env: { PYTHONPATH: p.path(site) } });
    expect((await p.step()).tools).toContainEqual({ name: 'tables', version: '3.9' });
    p.write({ 'environment.yml': environment('3.9', 2) });
    await p.ok('stale --check');
    p.write({ 'environment.yml': environment('3.10', 1) });
    await p.fails('stale --check');
  });

  test('why gives the commit and date of a result, and of an older one', async () => {
    const p = watched('strace', { in: '1' });
    protoc(p, '25.1');
    p.commit();
    await p.ok(['run', 'protoc | cat - in > out']);
    expect(await p.ok('why out')).toContain('This result is not committed.');
    p.env.GIT_AUTHOR_DATE = '2021-03-04T10:00:00+01:00';
    const first = p.commit();
    p.env.GIT_AUTHOR_DATE = '2022-05-06T10:00:00+01:00';
    protoc(p, '26.0');
    await p.ok('refresh');
    const second = p.commit();
    p.write({ other: '' });
    p.commit();
    expect(await p.ok('why out')).toContain(
      `With protoc 26.0\n  Found by tracing it.\n  Recorded in ${second.slice(0, 7)} on 2022-05-06.`,
    );
    expect((await p.json(`why out --commit ${first}`)).steps).toMatchObject([
      { inputs: ['in'], tools: [{ version: '25.1' }], recorded: { commit: first, date: '2021-03-04T10:00:00+01:00' } },
    ]);
    expect(await p.clone('--depth=1').ok('why out')).toContain('or before this shallow clone begins');
  });
});
