import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { eachWay, PYTHON, WORKS, watched } from '../tracers/ways.ts';
import { install, reasonsOf } from './tools.ts';

const changed = (of, name) => [{ change: 'machine', of, path: name }];

eachWay((way) => {
  test.skipIf(!PYTHON)('a variable that a script names counts when it is changed, unset or newly set', async () => {
    const p = watched(way, {
      'g.py': 'import os\nopen("cfg.txt", "w").write(os.environ.get("API_URL", "dev") + os.getenv("SUFFIX", ""))',
    });
    p.env.API_URL = 'staging-7f3a';
    await p.ok('run -- python3 g.py');
    p.commit();
    expect(await reasonsOf(p, { UNRELATED: '1', TERM: 'dumb' })).toEqual([]);
    expect(await reasonsOf(p, { API_URL: undefined })).toEqual(changed('variable', 'API_URL'));
    expect(await reasonsOf(p, { SUFFIX: '' })).toEqual(changed('variable', 'SUFFIX'));
    p.env.API_URL = 'prod-91c2';
    const { stdout, code } = await p.steno('stale --check');
    expect([code, stdout]).toEqual([1, expect.stringContaining('variable API_URL has changed on this machine')]);
    expect(stdout).not.toMatch(/7f3a|91c2/);
    // The repository's verdict knows nothing of this machine.
    await p.ok('stale --check --commit HEAD && stale --check --staged');
    await p.clone().ok('stale --check', { env: { API_URL: 'other' } });
    await p.ok('refresh && stale --check');
    expect(p.read('cfg.txt')).toBe('prod-91c2');
  });

  test('a secret file counts, whether it was there or not, and no trace of it reaches git or an export', async () => {
    const p = watched(way, { '.gitignore': '.env*\n', '.env': 'K=hunter2\n' });
    p.commit();
    p.env.TOKEN = 'swordfish';
    await p.ok(['run', 'echo $TOKEN | cat - .env .env.local | wc -c > n']);
    p.write({ '.env': 'K=hunter22\n' });
    expect(await reasonsOf(p)).toEqual(changed('secret file', '.env'));
    await p.ok('export page.html && refresh');
    p.commit();
    const all = p.git('log', '-p');
    const hash = (text) => createHash('sha256').update(text).digest('hex').slice(0, 12);
    for (const secret of ['K=hunter2\n', 'K=hunter22\n', 'swordfish', '["swordfish"]'])
      for (const form of [secret.trim(), hash(secret)]) expect(all).not.toContain(form);
    p.write({ '.env.local': 'L=1\n' });
    if (way === 'strace') expect(await reasonsOf(p)).toEqual(changed('secret file', '.env.local'));
  });

  test('a program counts by its content, and when another hides it', async () => {
    const p = watched(way, { in: 'a' });
    install(p, 'render', 'echo one');
    await p.ok(['run', 'cat in | render > out']);
    install(p, 'render', 'echo one');
    expect(await reasonsOf(p)).toEqual([]);
    install(p, 'render', 'echo two');
    expect(await reasonsOf(p)).toEqual(changed('program', 'render'));
    await p.ok('refresh');
    install(p, 'render', 'echo three', 'local');
    expect(await reasonsOf(p)).toEqual(changed('program', 'render'));
    await p.ok('refresh && stale --check');
    expect(p.read('out')).toBe('three\n');
  });

  test('a large program that a package installs again is the same program', async () => {
    const p = watched(way, { in: 'a', '.gitignore': 'node_modules\n' });
    const reinstall = (word) => {
      install(p, 'render', `echo ${word}; exit`, '../project/node_modules/.bin');
      fs.truncateSync(p.path('node_modules/.bin/render'), 65 << 20);
    };
    reinstall('one');
    await p.ok(['run', 'cat in | render > out']);
    reinstall('one');
    expect(await reasonsOf(p)).toEqual([]);
    reinstall('two');
    expect(await reasonsOf(p)).toContainEqual(changed('program', 'render')[0]);
  });

  test('a data file outside the project counts, and a log that the step writes there does not', async () => {
    const p = watched(way, { '../data/d.csv': '1\n', '../data/log': '' });
    await p.ok(['run', 'cat ../data/d.csv > out; echo ran >> ../data/log']);
    p.write({ '../data/d.csv': '1\n', '../data/log': 'rotated\n' });
    expect(await reasonsOf(p)).toEqual([]);
    p.write({ '../data/d.csv': '2\n' });
    expect(await reasonsOf(p)).toEqual(changed('file', '../data/d.csv'));
  });

  test('a file that was read of an installed package counts, and no other', async () => {
    const p = watched(way, {
      '.gitignore': 'node_modules\n',
      'g.cjs': "require('fs').writeFileSync('out', require('gen'))",
      'node_modules/gen/index.js': "module.exports = 'a'",
      'node_modules/gen/unused.js': '',
    });
    await p.ok('run -- node g.cjs');
    p.write({ 'node_modules/gen/unused.js': '1', 'node_modules/gen/index.js': "module.exports = 'a'" });
    expect(await reasonsOf(p)).toEqual([]);
    p.write({ 'node_modules/gen/index.js': "module.exports = 'b'" });
    expect(await reasonsOf(p)).toEqual(changed('package', 'gen'));
    await p.ok('refresh');
    expect(p.read('out')).toBe('b');
  });
});

describe.skipIf(!WORKS.strace)('with strace', () => {
  test('the cache restores only what these variables made', async () => {
    const p = watched('strace', { in: '1\n' });
    const refresh = async (text, M) => {
      p.write({ in: text });
      const { nodes } = await p.json('refresh', { env: { M } });
      return [p.read('out'), nodes[0].result.restored];
    };
    await p.ok(['run', 'echo $M | cat - in > out'], { env: { M: 'a' } });
    expect(await refresh('2\n', 'b')).toEqual(['b\n2\n', false]);
    expect(await refresh('1\n', 'b')).toEqual(['b\n1\n', false]);
    expect(await refresh('2\n', 'b')).toEqual(['b\n2\n', true]);
    expect(await reasonsOf(p, { M: 'a' })).toEqual(changed('variable', 'M'));
  });

  test('the last verdict does not answer for another environment', async () => {
    const p = watched('strace', {});
    await p.ok(['run', 'echo $M > out']);
    await sleep(50);
    await p.ok('stale --check');
    expect(p.glob('.steno/cache/verdict-*')).toHaveLength(1);
    await p.fails('stale --check', 1, { env: { M: 'b' } });
  });

  test('accept clears a change with no run and nothing to commit, and mv keeps the facts', async () => {
    const p = watched('strace', { in: '1\n' });
    await p.ok(['run', '--env', 'LANG', '--no-trace', '-i', 'in', '-o', 'out', '--', 'sort', 'in', '-o', 'out']);
    p.commit();
    p.env.LANG = 'C';
    expect(await p.ok('stale')).toContain('steno accept out');
    await p.ok('accept out && stale --check');
    expect(p.git('status', '--porcelain')).toBe('');
    await p.ok('mv out sorted && stale --check');
    expect(await reasonsOf(p, { LANG: 'POSIX' })).toEqual(changed('variable', 'LANG'));
  });

  test('each branch keeps the facts of its own run', async () => {
    const p = watched('strace', {});
    await p.ok(['run', 'echo $M > out'], { env: { M: 'a' } });
    const first = p.commit();
    await p.ok('refresh', { env: { M: 'b' } });
    p.commit();
    p.git('checkout', '-q', first);
    expect([await reasonsOf(p, { M: 'a' }), await reasonsOf(p, { M: 'b' })]).toEqual([[], changed('variable', 'M')]);
  });

  test('data that a script opens by itself counts, and is stale if it changed during the run', async () => {
    const p = watched('strace', {
      '../d': '1',
      'g.sh': 'cat ../d > out; (cd ../home; cat .cache/x)',
      '../home/.cache/x': '',
    });
    await p.ok('run -- sh g.sh');
    p.write({ '../home/.cache/x': 'warm' });
    expect(await reasonsOf(p)).toEqual([]);
    p.write({ 'g.sh': 'cat ../d > out; : > ../began; while ! test -e ../go; do sleep .02; done' });
    const { done } = p.start('refresh');
    await expect.poll(() => p.exists('../began'), { timeout: 30_000 }).toBe(true);
    p.write({ '../d': '2', '../go': '' });
    await done;
    expect(p.read('out')).toBe('2');
  });

  test('the ways in which scripts name a variable', async () => {
    const scripts = {
      'a.js': 'const { JS_A, JS_B: b } = process.env; process.env.JS_C; process.env["JS_D"]; Deno.env.get("JS_E")',
      'b.py': "os.environ['py_a']; 'PY_B' in os.environ; setting('PY_SET')",
      'c.R': 'Sys.getenv("R_A", "x")',
      'd.rs': 'std::env::var("RS_A"); env!("RS_B")',
      'e.go': 'os.LookupEnv("GO_A")',
      'f.rb': "ENV['RB_A']; ENV.fetch('RB_B')",
      Makefile: 'all:\n\techo $(MK_A) $$MK_B',
      'bin/h': '#!/bin/sh\necho "$SH_A" $HOME $CI $GITHUB_SHA',
      'notes.md': 'Set $NOT_CODE, which os.getenv("NOT_CODE") gives.',
    };
    const p = watched('strace', scripts);
    p.env.PY_SET = '1';
    await p.ok(['run', `cat ${Object.keys(scripts).join(' ')} > out`]);
    const named = 'GO_A JS_A JS_B JS_C JS_D JS_E MK_A MK_B PY_B PY_SET RB_A RB_B RS_A RS_B R_A SH_A py_a'.split(' ');
    const env = Object.fromEntries([...named, 'NOT_CODE', 'CI', 'GITHUB_SHA'].map((name) => [name, '2']));
    expect((await reasonsOf(p, env)).map((reason) => reason.path)).toEqual(named);
  });

  test('what npm sets for a script counts only where the script asks for it', async () => {
    const p = watched('strace', { 'a.js': 'const COLOR = process.env.A', 'b.js': 'process.env.COLOR' });
    const env = { npm_execpath: 'npm-cli.js', COLOR: '0' };
    await p.ok(['run', 'cat a.js > a'], { env });
    expect(await reasonsOf(p, {})).toEqual([]);
    await p.ok(['run', 'cat b.js > b'], { env });
    expect(await reasonsOf(p, {})).toEqual(changed('variable', 'COLOR'));
  });

  test('a long log is cut, and keeps the facts of every run on record', async () => {
    const p = watched('strace', {});
    await p.ok(['run', 'echo $M > first']);
    const [log] = p.glob('.steno/cache/machine-*.log');
    const id = (at) => String(at).padStart(16, '0');
    fs.appendFileSync(log, Array.from({ length: 150_000 }, (_, at) => `${id(at)} ${id(at % 2)}\n`).join(''));
    const { size } = fs.statSync(log);
    await p.ok(['run', 'echo $N > second']);
    expect(fs.statSync(log).size).toBeLessThan(size * 0.6);
    expect(await reasonsOf(p, { M: '1' })).toEqual(changed('variable', 'M'));
  });

  test('a copy that keeps the times of the files keeps the facts', async () => {
    const p = watched('strace', {});
    await p.ok(['run', 'echo $M > out']);
    await p.launch(['cp', '-a', '.', '../copy']).done;
    await p.ok('stale --check', { cwd: '../copy' });
    await p.fails('stale --check', 1, { cwd: '../copy', env: { M: 'b' } });
  });

  test('a log of facts that a repository brings is not read, and a damaged one fails closed', async () => {
    const p = watched('strace', {});
    await p.ok(['run', 'echo $M > out']);
    const [log] = p.glob('.steno/cache/machine-*.log');
    p.commit();
    const clone = p.clone();
    fs.cpSync(path.dirname(log), clone.path('.steno/cache'), { recursive: true });
    await clone.ok('stale --check', { env: { M: 'b' } });
    clone.remove('.steno/cache');
    clone.write({ '.steno/cache/machine-undefined-undefined.log': fs.readFileSync(log) });
    await clone.ok('stale --check', { env: { M: 'b' } });
    fs.writeFileSync(log, fs.readFileSync(log, 'utf8').replace(']]]', ''));
    await p.fails('stale --check');
    await p.ok('refresh && stale --check');
  });
});
