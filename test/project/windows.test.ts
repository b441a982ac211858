import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { has, project, RUNTIMES, STENO } from '../rig.ts';

const NODE = process.env.STENO_WINDOWS_NODE;

const FILES = {
  'Data/names.txt': 'b\na\n',
  'Data/t.csv': 'id,x,y\na,1,4\nb,2,9\nc,5,7\n',
  'up.js': `const fs = require('fs');
const text = fs.readFileSync(process.argv[2], 'utf8').toUpperCase();
if (process.argv[3]) fs.writeFileSync(process.argv[3], text);
else fs.writeSync(1, text);`,
  'up.cmd': '@echo off\r\nnode "%~dp0up.js" %*\r\n',
  'out/.keep': '',
};

/** Wine shows the whole disk as Z:. */
const onZ = (file) => `Z:${file.replaceAll('/', '\\')}`;
const words = (line, ...more) => [...line.split(' '), ...more];
const records = (p) => fs.readdirSync(p.path('.steno/steps')).map((name) => p.read(`.steno/steps/${name}`));

/** A project whose steno is Windows', and `linux`, which runs this system's in the same folder. */
function onWindows(files = {}) {
  const p = project({ ...FILES, ...files }, { runtime: 'wine' });
  return { p, linux: (...args) => p.launch([...RUNTIMES.node, ...args]).done };
}

describe.skipIf(!NODE || !has('wine'))("Windows' Node under Wine (needs wine, and STENO_WINDOWS_NODE)", () => {
  let base: string;
  const settings = () => ({
    WINEPREFIX: path.join(base, 'prefix'),
    WINEDEBUG: 'fixme-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    LANG: 'C.UTF-8',
  });
  const wine = (program, ...args) =>
    spawnSync(program, args, { env: { PATH: process.env.PATH, HOME: base, ...settings() }, stdio: 'ignore' }).status;

  beforeAll(() => {
    base = fs.mkdtempSync(path.join(os.tmpdir(), 'steno-wine-'));
    fs.mkdirSync(settings().WINEPREFIX);
    wine('wineserver', '-p60');
    expect(wine('wine', 'winecfg', '-v', 'win10')).toBe(0);
    fs.copyFileSync(NODE, path.join(base, 'prefix/drive_c/windows/node.exe'));
    // Node cannot write to one of this system's pipes from under Wine.
    const throughFiles =
      '"$@" >"$HOME/out" 2>"$HOME/err" </dev/null; c=$?; cat "$HOME/out"; cat "$HOME/err" >&2; exit $c';
    const variables = Object.entries(settings()).map((pair) => pair.join('='));
    RUNTIMES.wine = ['sh', '-c', throughFiles, 'sh', 'env', ...variables, 'wine', 'node.exe', onZ(STENO)];
  });

  afterAll(() => {
    wine('wineserver', '-k');
    fs.rmSync(base, { recursive: true, force: true, maxRetries: 3 });
  });

  test('backslashes, drive letters and any letter case make a record that holds on Linux', async () => {
    const { p, linux } = onWindows();
    const root = onZ(p.dir);
    await p.ok(`ch:@${root.toLowerCase()}\\data\\T.CSV +normalize .out:OUT\\z.csv`);
    await p.ok(words('run -i data\\NAMES.txt -o OUT\\a.txt -- node UP.js', `${root}\\Data\\names.txt`, 'out\\a.txt'));
    await p.ok(words(`run -i data\\*.txt -i ${root}\\Data\\*.csv -o b.txt -- node up.js Data/names.txt b.txt`));
    await p.ok(words('-C DATA run -- node ../up.js names.txt c.txt'));
    const fresh = { 'out/z.csv': 'fresh', 'out/a.txt': 'fresh', 'b.txt': 'fresh', 'Data/c.txt': 'fresh' };
    await p.ok('refresh');
    expect(await p.states()).toEqual(fresh);
    expect(await linux('stale', '--check')).toMatchObject({ code: 0 });
    expect(p.read('.steno/steps/out%2Fa.txt.json')).not.toContain('steno-test-');
    expect(p.readJson('.steno/steps/Data%2Fc.txt.json').cwd).toBe('Data');
    expect(await p.ok('why Out\\A.TXT')).toContain('Data/names.txt');

    p.write({ 'Data/names.txt': 'c\n', 'Data/more.csv': '' });
    expect(await p.states()).toEqual({ ...fresh, 'out/a.txt': 'stale', 'b.txt': 'stale', 'Data/c.txt': 'stale' });
    await p.ok('refresh');
    expect(p.read('out/a.txt')).toBe('C\n');
    expect(await p.fails('mv b.txt B.txt')).toContain('third name');
    expect(await p.fails('dx:@C:\\windows\\win.ini')).toContain('Path outside the project');
    expect(await p.fails('dx:@..\\home\\x.csv')).toContain('Path outside the project');
  });

  test('a name that Windows reserves is refused', async () => {
    const { p } = onWindows();
    for (const name of ['nul.csv', 'out\\COM1.csv', 'aux\\z.csv', 'z.csv:stream.csv', 'dot.\\z.csv'])
      expect(await p.fails(`ch:@Data/t.csv +normalize .out:${name}`)).toContain('Invalid output');
    await p.ok('ch:@Data/t.csv +normalize .out:null.csv');
    expect(await p.states()).toEqual({ 'null.csv': 'fresh' });
  });

  test('run finds what a .cmd program wrote, follows the program, and takes back a failure', async () => {
    const { p } = onWindows();
    await p.ok(words('run -- up data\\names.txt', 'out\\a & b.txt'));
    expect(p.read('out/a & b.txt')).toBe('B\nA\n');
    p.write({ 'up.cmd': `${FILES['up.cmd']}echo half>%2\r\nexit /b 3\r\n` });
    expect(await p.states()).toEqual({ 'out/a & b.txt': 'stale' });
    expect(await p.fails('refresh')).toContain('exited with 3');
    expect(p.read('out/a & b.txt')).toBe('B\nA\n');
    expect(await p.fails(words('run -- node -e 0'))).toContain('Nothing written');
  });

  test('with no sh, cmd runs a line that it reads as sh does, and no other', async () => {
    const { p, linux } = onWindows();
    await p.ok(['run', 'node up.js "Data/names.txt" > out/a.txt && node up.js out/a.txt > out/b.txt']);
    expect([p.read('out/a.txt'), p.read('out/b.txt')]).toEqual(['B\nA\n', 'B\nA\n']);
    p.write({ 'Data/names.txt': 'c\n' });
    expect(await linux('refresh')).toMatchObject({ code: 0 });
    expect([p.read('out/b.txt'), await p.states()]).toEqual(['C\n', { 'out/a.txt': 'fresh' }]);
    expect(await p.fails(['run', "echo 'a' > q.txt"])).toContain('Git for Windows');
    expect(p.exists('q.txt')).toBe(false);
  });

  test('a line goes to the sh beside Git', async () => {
    // Node stands in for that sh, and writes down what it was given.
    const spy = `if (process.execPath.endsWith('sh.exe')) {
  require('fs').writeFileSync('given.txt', process.env.STENO_LINE);
  process.exit(0);
}`;
    const { p } = onWindows({ '../Git/cmd/git.exe': '', '../Git/bin/spy.js': spy });
    fs.symlinkSync(path.resolve(NODE), p.path('../Git/bin/sh.exe'));
    const env = { WINEPATH: onZ(p.path('../Git/cmd')), NODE_OPTIONS: `-r ${onZ(p.path('../Git/bin/spy.js'))}` };
    await p.ok(['run', "echo 'a' $((1 + 1)) > q.txt"], { env });
    await p.launch(['sh', 'given.txt']).done;
    expect(p.read('q.txt')).toBe('a 2\n');
  });

  test("a rule's file names never become syntax", async () => {
    const names = ['plain', 'a b', 'x&echo bad', 'p(1)^!', "it's é"];
    const { p } = onWindows(Object.fromEntries(names.map((name) => [`raw/${name}.txt`, 'a\n'])));
    await p.ok(['run', '--each', 'RAW\\*.txt', 'node up.js {} > out/{stem}.txt']);
    await p.ok(words('run --each raw\\*.txt -o two\\{stem}.txt -- node up.js {} two\\{stem}.txt'));
    for (const name of names) expect([p.read(`out/${name}.txt`), p.read(`two/${name}.txt`)]).toEqual(['A\n', 'A\n']);
    expect(new Set(Object.values(await p.states()))).toEqual(new Set(['fresh']));
    p.write({ 'raw/%OS%.txt': 'a\n' });
    expect(await p.fails('refresh')).toContain('cmd would read the name raw/%OS%.txt as syntax');
    expect(fs.readdirSync(p.path('out')).sort()).toEqual(['.keep', ...names.map((name) => `${name}.txt`)].sort());
    expect(await p.fails(words('run --each raw/x*.txt -- cmd /c copy {} {stem}.bak'))).toContain('Unsafe name');
  });

  test('what Linux recorded is fresh in a checkout with CRLF, and is remade there', async () => {
    const made = project({ ...FILES, 'raw/a.txt': 'a\n' });
    await made.ok('ch:@Data/t.csv +normalize .out:out/z.csv && viz:pca ^');
    await made.ok(['run', 'node up.js Data/names.txt > out/names.txt']);
    await made.ok(['run', '--each', 'raw/*.txt', 'node up.js {} > out/{stem}.txt']);
    made.commit();
    const p = project({}, { runtime: 'wine' });
    p.git('clone', '-q', '-c', 'core.autocrlf=true', made.dir, '.');
    expect(p.read('Data/names.txt')).toBe('b\r\na\r\n');
    expect(records(p).join('')).toContain('\r\n');
    const fresh = await made.states();
    expect(await p.states()).toEqual(fresh);

    p.write({ 'Data/names.txt': 'c\r\n', 'Data/t.csv': `${p.read('Data/t.csv')}d,9,1\r\n`, 'raw/b.txt': 'b\r\n' });
    await p.ok('refresh');
    expect([p.read('out/names.txt'), p.read('out/b.txt')]).toEqual(['C\r\n', 'B\r\n']);
    p.commit();
    made.git('pull', '-q', p.dir, 'main');
    expect(await made.states()).toEqual({ ...fresh, 'out/b.txt': 'fresh' });
  });
});
