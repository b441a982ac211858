import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { has, until } from '../../rig.ts';
import { eachWay, PYTHON, WORKS, watched } from './ways.ts';

const traced = (files) => watched('strace', files);
const line = (text, ...options) => ['run', ...options, text];

/** After a change: the step is stale, and a refresh makes what the bare command makes from nothing. */
async function expectCaught(p, command, output = 'out') {
  const old = p.read(output);
  await p.fails('stale --check');
  await p.ok('refresh && stale --check');
  const refreshed = p.read(output);
  p.remove(output);
  await p.launch(['sh', '-c', command]).done;
  expect(refreshed).toBe(p.read(output));
  expect(refreshed).not.toBe(old);
}

/** Starts a server that copies in.txt to out for each client, and gives the command of a client. */
async function copier(p, address) {
  const script = `const s = require('net').createServer((c) => { require('fs').copyFileSync('in.txt', 'out'); c.end(); }).listen(${address}, () => console.log(JSON.stringify(s.address())))`;
  const { child, printed } = p.launch(['node', '-e', script]);
  onTestFinished(() => child.kill());
  await until(() => printed.stdout.endsWith('\n'));
  const at = JSON.parse(printed.stdout);
  return `node -e "require('net').connect(${at.port ? `${at.port}, '127.0.0.1'` : `'${at}'`}).resume()"`;
}

/** Runs a shell line as a step, and makes a change after the line and before the step ends. */
async function during(p, text, change) {
  const [began, go] = ['began', 'go'].map((name) => path.join(p.home, name));
  const { done } = p.start(line(`${text}; echo > ${began}; until test -e ${go}; do sleep 0.02; done`));
  await until(() => fs.existsSync(began));
  await new Promise((resolve) => setTimeout(resolve, 60));
  change();
  fs.writeFileSync(go, '');
  expect((await done).code).toBe(0);
}

describe.skipIf(!WORKS.strace)('work out of sight', () => {
  test.each(["'../s'", "0, '127.0.0.1'"])('a server at %s makes every file count', async (address) => {
    const p = traced({ 'in.txt': 'a', '.gitignore': '*.log\n' });
    const client = await copier(p, address);
    expect(await p.ok(line(client, '-o', 'out'))).toMatch(/by a server.*every file.*-i/s);
    await p.ok(line('cat out out > twice'));
    p.write({ 'x.log': '' });
    p.commit();
    expect(await p.clone().states()).toEqual({ out: 'fresh', twice: 'fresh' });
    await p.ok('stale --check --commit HEAD');
    p.write({ 'in.txt': 'b' });
    expect(await p.step()).toMatchObject({ reasons: [{ path: 'in.txt', change: 'modified' }] });
    await expectCaught(p, client);
    p.write({ notes: '' });
    await p.ok('accept && stale --check');
  });

  test('-i says which files a server reads', async () => {
    const p = traced({ 'in.txt': 'a' });
    const client = await copier(p, "'../s'");
    expect(await p.ok(line(client, '-i', 'in.txt', '-o', 'out'))).not.toContain('every file');
    p.write({ notes: '' });
    expect(await p.step()).toMatchObject({ state: 'fresh', blind: ['server'] });
  });

  test("a file on a server's command line counts beside those", async () => {
    const p = traced({ 'in.txt': 'a', 'settings.ini': '' });
    await p.ok(line(`${await copier(p, "'../s'")} settings.ini`, '-i', 'in.txt', '-o', 'out'));
    expect((await p.step()).inputs).toEqual(['in.txt', 'settings.ini']);
  });

  test('an output that no traced process wrote makes every file count', async () => {
    const p = traced({ 'in.txt': 'a' });
    const { child } = p.launch(['sh', '-c', 'while sleep 0.02; do test -e ../ask && cp in.txt out && rm ../ask; done']);
    onTestFinished(() => child.kill());
    const command = 'echo > ../ask; while test -e ../ask; do sleep 0.02; done';
    await p.ok(line(command, '-o', 'out'));
    p.write({ 'in.txt': 'b' });
    await expectCaught(p, command);
  });

  test.skipIf(!has('unshare', '-Urm', 'true'))('so does a mount namespace', async () => {
    const p = traced({ 'in.txt': 'a' });
    const command = `unshare -Urm sh -c 'mount --bind . ${p.home} && cat ${p.home}/in.txt' > out`;
    await p.ok(line(command));
    p.write({ 'in.txt': 'b' });
    await expectCaught(p, command);
  });

  test("a program's own sockets, and walking past .git, are no blind spots", async () => {
    const p = traced({
      'gen.js': `const net = require('net');
for (const at of [[0, '127.0.0.1'], ['../own']]) {
  const server = net.createServer((c) => c.end()).listen(...at, () => {
    const to = server.address().port ? server.address().port + ", 'localhost'" : "'../own'";
    require('child_process').execFile('node', ['-e', 'require("net").connect(' + to + ').resume()'], () => server.close());
  });
}`,
    });
    p.commit();
    await p.ok(line("node gen.js; find . -name '*.js' > out"));
    expect((await p.step()).blind).toBeUndefined();
  });
});

describe.skipIf(!WORKS.strace)('what is read without a plain open', () => {
  test('git lists the sources', async () => {
    const p = traced({ 'a.proto': 'a', 'README.md': '' });
    p.commit();
    const command = 'cat $(git ls-files "*.proto" "*.thrift") > out';
    await p.ok(line(command));
    p.write({ 'docs/more.md': '' });
    p.commit();
    p.write({ 'api/b.proto': 'b' });
    expect(await p.step()).toMatchObject({ state: 'fresh' });
    expect((await p.step()).blind).toBeUndefined();
    p.commit();
    const reasons = [{ path: 'api/b.proto', change: 'added' }];
    expect((await p.clone().json('stale')).steps[0].reasons).toEqual(reasons);
    expect((await p.json('stale --commit HEAD')).steps[0].reasons).toEqual(reasons);
    await expectCaught(p, command);
    p.write({ 'c.thrift': 'c' });
    p.git('add', 'c.thrift');
    await expectCaught(p, command);
  });

  test('the commit is history, also with a detached HEAD and in a worktree', async () => {
    const p = traced({ a: '' });
    p.commit();
    p.git('worktree', 'add', '-q', '--detach', '../other');
    const at = { cwd: '../other' };
    await p.ok(line('(git ls-files; git rev-parse HEAD) > out'), at);
    expect((await p.json('stale', at)).steps[0]).toMatchObject({
      blind: ['history'],
      looks: expect.arrayContaining([{ saw: 'tracked', path: '.' }]),
    });
  });

  test.each([
    ['cd sub && cat ../now/x > ../out', 'v2'],
    ['cd now && cat x > ../out', 'v2'],
  ])('a link that is turned under %s', async (command, to) => {
    const p = traced({ 'sub/keep': '', 'v1/x': '1', 'v2/x': '2' });
    fs.symlinkSync('v1', p.path('now'));
    await p.ok(line(command));
    fs.unlinkSync(p.path('now'));
    fs.symlinkSync(to, p.path('now'));
    await expectCaught(p, command);
  });

  test('.. after a link leads to the folder above its target', async () => {
    const p = traced({ 'deep/er/keep': '', 'deep/x': '1' });
    fs.symlinkSync('deep/er', p.path('link'));
    const command = 'test -f link/../x && echo has > out; test -f link/../y && echo more >> out; true';
    await p.ok(line(command));
    expect(await p.step()).toMatchObject({ state: 'fresh', inputs: ['deep/x'] });
    p.write({ 'deep/y': '' });
    await expectCaught(p, command);
  });

  test.skipIf(!has('make')).each([
    ['$(wildcard *.yml */*.yml)', 'fresh'],
    ["$$(find . -name '*.yml')", 'stale'],
  ])('a new ending in a hidden folder leaves make with %s %s', async (sources, state) => {
    const p = traced({ Makefile: `out:\n\tcat in ${sources} > out\n`, in: '1' });
    await p.ok('run -- make');
    p.write({ '.github/ci.yml': 'hidden' });
    expect((await p.step()).state).toBe(state);
    p.write({ 'conf/a.yml': 'a' });
    await expectCaught(p, 'make');
  });

  test('an ignored folder that is listed for its own sake', async () => {
    const p = traced({ '.gitignore': 'raw/\n', 'raw/a': '' });
    const command = 'ls > /dev/null; ls raw > out';
    await p.ok(line(command));
    p.write({ 'raw/b': '' });
    await expectCaught(p, command);
  });

  test("a script's interpreter", async () => {
    const p = traced({ gen: '#!./interpreter\n' });
    fs.copyFileSync('/bin/echo', p.path('interpreter'));
    fs.chmodSync(p.path('gen'), 0o755);
    await p.ok(line('./gen > out'));
    fs.copyFileSync('/bin/cat', p.path('interpreter'));
    await expectCaught(p, './gen > out');
  });

  test.each([
    'du -b d/* > out',
    'cat d/head.md > out; for f in d/*.txt; do test -s $f && echo 1; done >> out; true',
    // A cache that goes by times: when it is warm, the source is only asked about.
    'for f in d/*.txt; do test ../cache -nt $f || cp $f ../cache; done; cat ../cache > out',
  ])('listed files that are only asked about by %s', async (command) => {
    const p = traced({ 'd/a.txt': '', 'd/head.md': 'h' });
    await new Promise((resolve) => setTimeout(resolve, 20));
    await p.launch(['sh', '-c', `${command}; rm out`]).done;
    await p.ok(line(command));
    p.write({ 'd/a.txt': 'longer' });
    await expectCaught(p, command);
  });

  test('a file that could not be linked must stay absent', async () => {
    const p = traced({});
    const command = `node -e "try { require('fs').linkSync('extra', '../linked'); console.log('has') } catch {}" > out; rm -f ../linked`;
    await p.ok(line(command));
    p.write({ extra: '' });
    await expectCaught(p, command);
  });

  test.skipIf(!PYTHON)('a file that is written with no name and then linked is an output', async () => {
    const p = traced({
      a: 'a',
      'gen.py': `import os
handle = os.open('.', os.O_TMPFILE | os.O_WRONLY)
os.write(handle, open('a', 'rb').read())
os.link(f'/proc/self/fd/{handle}', 'out', src_dir_fd=handle)`,
    });
    await p.ok('run -- python3 gen.py');
    expect(await p.step()).toMatchObject({ state: 'fresh', inputs: ['a', 'gen.py'], outputs: ['out'] });
  });
});

describe.skipIf(!WORKS.strace)('a change while the step runs', () => {
  test.each([
    ['a listed file arrives', 'cat d/*.txt > out', (p) => p.write({ 'd/c.txt': 'c' })],
    ['a file of a new ending arrives', 'cat d/*.txt d/*.csv > out', (p) => p.write({ 'd/c.csv': 'c' })],
    ['a folder arrives', 'find d -type f | sort > out', (p) => p.write({ 'd/e/c.txt': 'c' })],
    ['an absent file arrives', 'cat d/a.txt extra > out', (p) => p.write({ extra: 'c' })],
    ['a file that was read goes', 'cat d/a.txt d/b.txt > out', (p) => p.remove('d/b.txt')],
    ['a file that was only listed goes', 'ls d > out', (p) => p.remove('d/b.txt')],
  ])('%s', async (_, command, change) => {
    const p = traced({ 'd/a.txt': 'a', 'd/b.txt': 'b', 'd/notes.md': '' });
    await during(p, command, () => change(p));
    await expectCaught(p, command);
  });

  test('git is told of a file', async () => {
    const p = traced({ 'a.txt': 'a' });
    p.commit();
    p.write({ 'b.txt': 'b' });
    const command = 'cat $(git ls-files "*.txt") > out';
    await during(p, command, () => p.git('add', 'b.txt'));
    await expectCaught(p, command);
  });

  test('linking to an input, or setting its mode, is no change', async () => {
    const p = traced({ a: 'a', gen: '#!/bin/sh\nln a out' });
    await p.ok(line('chmod +x gen && ./gen'));
    expect(await p.step()).toMatchObject({ state: 'fresh', inputs: ['a', 'gen'] });
  });

  test('an edit to a file that was passed over, and its own scratch files, do not count', async () => {
    const p = traced({ 'd/a.txt': 'a', 'd/notes.md': '' });
    const command = 'cat d/*.txt > out; ls . > /dev/null; mkdir t; test -d t; echo > t/x; sleep 0.05; rm t/x; rmdir t';
    await during(p, command, () => p.write({ 'd/notes.md': 'more' }));
    expect((await p.step()).reasons).toEqual([]);
  });
});

eachWay((way) => {
  test('a first file of a new ending counts, and one more of an ending that was passed over does not', async () => {
    const p = watched(way, { 'img/a.png': 'a', 'img/notes.txt': 'n', 'img/raw/x.tif': '' });
    const command = 'cat img/*.png img/*.jpg > out; true';
    await p.ok(line(command));
    p.write({ 'img/more.txt': '', 'img/raw/y.cr2': '' });
    expect((await p.step()).reasons).toEqual([]);
    p.write({ 'img/b.jpg': 'b' });
    p.commit();
    expect((await p.json('stale --commit HEAD')).steps[0].reasons).toEqual([{ path: 'img/b.jpg', change: 'added' }]);
    await expectCaught(p, command);
  });

  test('a new ending counts in any of many listed folders', async () => {
    const folders = [1, 2, 3, 4, 5, 6].map((each) => `d${each}`);
    const p = watched(
      way,
      Object.fromEntries(
        folders.flatMap((each) => [
          [`${each}/a.png`, each],
          [`${each}/n.txt`, ''],
        ]),
      ),
    );
    p.write({ 'README.md': '' });
    const command = `for d in ${folders.join(' ')}; do cat $d/*.png $d/*.jpg; done > out; true`;
    await p.ok(line(command));
    await p.ok('stale --check');
    p.write({ 'd4/b.jpg': 'b' });
    await expectCaught(p, command);
  });

  test('an ignored file with the name of a secret counts if a step makes it', async () => {
    const p = watched(way, { '.gitignore': 'build/\n', 'build/keep': '', colours: 'red' });
    await p.ok(line('tr a-z A-Z < colours > build/tokens.css'));
    expect(await p.ok(line('cat build/tokens.css > out'))).not.toMatch(/secrets|a clone/);
    p.write({ colours: 'blue' });
    await p.ok('refresh');
    expect(p.read('out')).toBe('BLUE');
    expect(await p.ok(line('cat build/keep > kept'))).toMatch(/git ignores build\/keep.*a clone cannot judge/);
  });
});

test.runIf(WORKS.strace)(
  'a source that a formatter rewrites is an input beside -o, and a log that is added to is not',
  async () => {
    const p = watched('strace', { source: 'b\na\n', log: '' });
    await p.ok(['run', '-o', 'out', 'sort source > tidy; mv tidy source; wc -l < source > out; echo ran >> log']);
    p.write({ log: 'other' });
    expect(await p.step()).toMatchObject({ state: 'fresh', inputs: ['source'] });
    p.write({ source: 'c\nb\na\n' });
    await p.ok('refresh && stale --check');
    expect(p.read('out').trim()).toBe('3');
  },
);

test.skipIf(!WORKS.strace)('a program that is named by its path is no blind spot', async () => {
  const p = traced({ a: '1' });
  await p.ok('run -- /bin/cp a b');
  expect((await p.step()).blind).toBeUndefined();
});

test('a step whose variables were edited in its record is stale', async () => {
  const p = watched('off', { a: '1' });
  await p.ok('run --env ONE -i a -o b -- cp a b');
  const record = p.readJson('.steno/steps/b.json');
  p.write({ '.steno/steps/b.json': { ...record, env: ['TWO'] } });
  expect((await p.step()).reasons).toMatchObject([{ change: 'recipe' }]);
});
