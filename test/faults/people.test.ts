import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { WORKS } from '../plugins/tracers/ways.ts';
import { DIST, project, RUNTIMES, until } from '../rig.ts';
import { GATE, lived, TRACERS } from './gates.ts';

const STENO = RUNTIMES.node.join(' ');
const isLink = (p, name) => fs.lstatSync(p.path(name)).isSymbolicLink();

describe.each(TRACERS)('seen by %s', (tracer) => {
  test('verify keeps a save to a file that the step writes, and says where', async () => {
    const p = lived(tracer, { 'README.md': '## Usage\n\nold\n\n## Other\n', u: 'v1' });
    await p.ok(['run', '-o', 'README.md#Usage', `sed -i "3s/.*/$(cat u)/" README.md; ${GATE}`]);
    const { said } = await p.during('verify --all', () => p.append('README.md', 'MINE\n'));
    expect(p.keeps('README.md', 'MINE', said)).toBe(true);
  });

  test('verify leaves a save to another file, a new file, and an output that is edited after its step', async () => {
    const p = lived(tracer, { 'in.txt': 'a', 'notes.md': 'n' });
    await p.ok(['run', 'cat in.txt > one.txt']);
    await p.ok(['run', `cat one.txt > two.txt; ${GATE}`]);
    const saves = { 'notes.md': 'MINE', 'new.md': 'NEW', 'one.txt': 'EDITED' };
    await p.during('verify --all', () => p.write(saves));
    for (const [name, text] of Object.entries(saves)) expect(p.read(name)).toBe(text);
  });

  test('a note that is saved during a first run is no output, and an input that is edited leaves it stale', async () => {
    const p = lived(tracer, { 'in.txt': 'a\n' });
    await p.during(['run', `cat in.txt > out.txt; ${GATE}`], () => {
      p.write({ 'notes.md': 'MINE' });
      p.append('in.txt', 'b\n');
    });
    expect(await p.step()).toMatchObject({ outputs: ['out.txt'], state: 'stale' });
    await p.ok('refresh && stale --check');
    expect([p.read('notes.md'), p.read('out.txt'), (await p.step()).outputs]).toEqual(['MINE', 'a\nb\n', ['out.txt']]);
  });

  test.each([
    ['', '', true],
    ['-o out/*.txt', '', false],
    ['', '; ! grep -q b in.txt', true],
    ['--no-trace -i in.txt -o out/a.txt', '', true],
  ])('a file in a folder that the step clears can be had back: %s %s', async (options, ending, inGit) => {
    const p = lived(tracer, { 'in.txt': 'a\n' });
    await p.ok(
      [
        'run',
        ...options.split(' ').filter(Boolean),
        '--',
        'sh',
        '-c',
        `rm -rf out; mkdir out; cat in.txt > out/a.txt${ending}`,
      ].filter((word) => word !== ''),
    );
    if (inGit) p.commit();
    p.write({ 'out/NOTES.md': 'MINE', 'in.txt': 'b\n' });
    expect(p.keeps('out/NOTES.md', 'MINE', await p.said('refresh -- out/a.txt'))).toBe(true);
  });

  test('so can an ignored file beside its outputs', async () => {
    const p = lived(tracer, { 'in.txt': 'a\n', '.gitignore': 'out/\n' });
    p.commit();
    await p.ok(['run', 'rm -rf out; mkdir out; cat in.txt > out/a.txt']);
    p.write({ 'out/NOTES.md': 'MINE', 'in.txt': 'b\n' });
    expect(p.keeps('out/NOTES.md', 'MINE', await p.said('refresh'))).toBe(true);
  });

  test.each([false, true])('a file that a failing step overwrote is not lost; committed: %s', async (inGit) => {
    const p = lived(tracer, { 'in.txt': 'a\n', 'gen.sh': 'cp in.txt a.txt\n' });
    await p.ok('run -- sh gen.sh');
    p.write({ 'hand.txt': 'MINE\n', 'gen.sh': 'cp in.txt a.txt; cp in.txt hand.txt; exit 1\n' });
    if (inGit) p.commit();
    const said = await p.fails('refresh');
    if (tracer === 'off') expect(inGit || p.keeps('hand.txt', 'MINE', said)).toBe(true);
    else expect(p.read('hand.txt')).toBe('MINE\n');
  });

  test('what a step does to an uncommitted source can be had back, on every run', async () => {
    const p = lived(tracer, { 'list.txt': 'b\na\n' });
    await p.ok([
      'run',
      '-i',
      'list.txt',
      '-o',
      'list.txt',
      '--',
      'sh',
      '-c',
      'head -n 1 list.txt > "$HOME/t"; cat "$HOME/t" > list.txt',
    ]);
    p.append('list.txt', 'MINE\n');
    expect(p.keeps('list.txt', 'MINE', await p.said('refresh'))).toBe(true);
  });

  test('a file that is saved into an output folder during the step is not lost by the next', async () => {
    const p = lived(tracer, { 'in.txt': 'a\n' });
    await p.ok(['run', '-o', 'site', '--', 'sh', '-c', `mkdir -p site; cat in.txt > site/a; ${GATE}`]);
    p.write({ 'in.txt': 'b\n' });
    await p.during('refresh', () => p.write({ 'site/NOTES.md': 'MINE' }));
    p.write({ 'in.txt': 'c\n' });
    expect(p.keeps('site/NOTES.md', 'MINE', await p.said('refresh'))).toBe(true);
    expect(p.read('site/a')).toBe('c\n');
  });

  test.each(['-o out.txt', ''])('an output that is a symlink stays one: %s', async (option) => {
    const p = lived(tracer, { 'in.txt': 'a\n', 'real/o.txt': '' });
    fs.symlinkSync('real/o.txt', p.path('out.txt'));
    await p.ok(`run ${option} -- sh -c "cat in.txt > out.txt"`);
    for (const text of ['b\n', 'c\n', 'b\n']) {
      p.write({ 'in.txt': text });
      await p.ok('refresh && stale --check && verify --all');
      expect([isLink(p, 'out.txt'), p.read('real/o.txt')]).toEqual([true, text]);
    }
  });
});

test.runIf(WORKS.strace)('a save that the running program goes on to destroy can be had back', async () => {
  const p = lived('strace', { 'in.txt': 'a', 'source.txt': 'old', 'out/old': '' });
  p.commit();
  const line = `echo x > scratch; ${GATE}; rm -rf out scratch; mkdir out; cat in.txt > out/a; echo tidied > source.txt`;
  const { said } = await p.during(['run', line], async () => {
    p.write({ 'out/NOTES.md': 'NOTE', 'source.txt': 'EDIT' });
    // The first read of a new file moves its access time, which is the sign that steno has looked.
    const wasRead = (name) => fs.statSync(p.path(name)).atimeMs > fs.statSync(p.path(name)).mtimeMs + 5;
    await (WORKS['access-times']
      ? until(() => wasRead('out/NOTES.md'))
      : new Promise((resolve) => setTimeout(resolve, 5000)));
  });
  expect(p.backedUp(said).sort()).toEqual(['EDIT', 'NOTE']);
});

test.runIf(WORKS.strace)('a file can be had back whose folder the program renamed before it removed it', async () => {
  const p = lived('strace', { 'out/NOTES.md': 'MINE' });
  expect(p.keeps('out/NOTES.md', 'MINE', await p.said(['run', 'mv out old; rm -r old; echo x > made']))).toBe(true);
});

test('litter and packages in an output folder are no sign of a person', async () => {
  const p = project({ 'in.txt': 'a' });
  const line =
    'mkdir -p site/node_modules/m site/__pycache__; tee site/a site/node_modules/m/x site/__pycache__/y < in.txt';
  await p.ok(['run', '-i', 'in.txt', '-o', 'site', '--', 'sh', '-ec', line]);
  p.write({ 'in.txt': 'b' });
  await p.ok('refresh && stale --check');
  p.write({ 'site/node_modules/m/x': 'edited' });
  expect(await p.states()).toEqual({ site: 'edited' });
});

test.runIf(WORKS.strace).each(['sort list > tidy; mv tidy list', 'sort list > tidy; rm list; cp tidy list; rm tidy'])(
  'a source that is replaced by a new file is not taken away before the next run: %s',
  async (line) => {
    const p = lived('strace', { list: 'b\na\n' });
    await p.ok(['run', line]);
    p.append('list', 'MINE\n');
    await p.ok('refresh');
    expect(p.read('list').split('\n').sort()).toEqual(['', 'MINE', 'a', 'b']);
  },
);

test('a link that the step itself made is replaced when it writes a file there', async () => {
  const p = project({ 'gen.sh': 'ln -s mine.txt out.txt\n', 'mine.txt': 'MINE' });
  await p.ok('run --no-trace -i gen.sh -o out.txt -- sh gen.sh');
  p.write({ 'gen.sh': 'echo new > out.txt\n' });
  await p.ok('refresh');
  expect([isLink(p, 'out.txt'), p.read('mine.txt')]).toEqual([false, 'MINE']);
});

test('a hard link stays one, through a refresh, a restore and a failure', async () => {
  const p = project({ 'in.txt': 'a\n' });
  await p.ok('run -i in.txt -o out.txt -- sh -c "cat in.txt > out.txt; ! grep -q bad in.txt"');
  fs.linkSync(p.path('out.txt'), p.path('other.txt'));
  for (const [text, expected] of [
    ['b\n', 'b\n'],
    ['a\n', 'a\n'],
    ['bad\n', 'a\n'],
  ]) {
    p.write({ 'in.txt': text });
    await p.steno('refresh');
    expect([p.read('out.txt'), p.read('other.txt'), fs.statSync(p.path('out.txt')).nlink]).toEqual([
      expected,
      expected,
      2,
    ]);
  }
});

test.runIf(WORKS.strace)('what a failing step wrote through a hard link is taken back under both names', async () => {
  const p = project({ 'mine.txt': 'MINE' });
  fs.linkSync(p.path('mine.txt'), p.path('out.txt'));
  await p.fails(['run', 'echo x > out.txt; exit 1']);
  expect([p.read('mine.txt'), p.read('out.txt')]).toEqual(['MINE', 'MINE']);
});

test.runIf(WORKS.strace)('a change that git is told not to look for is kept all the same', async () => {
  const p = lived('strace', { 'local.conf': 'shared', 'in.txt': 'a' });
  p.commit();
  p.git('update-index', '--assume-unchanged', 'local.conf');
  p.write({ 'local.conf': 'MINE' });
  await p.fails(['run', 'rm local.conf; exit 1']);
  expect(p.read('local.conf')).toBe('MINE');
});

test.runIf(WORKS.strace)('committed files are not copied, and come back from git, in a subfolder too', async () => {
  const p = project({
    'sub/.steno/config.json': '{}',
    'sub/a b.txt': 'one\r\n',
    'sub/run.sh': '',
    '.gitattributes': '*.txt text eol=crlf\n',
  });
  fs.chmodSync(p.path('sub/run.sh'), 0o755);
  p.commit();
  await p.fails(['run', 'rm *.txt; echo x > run.sh; exit 1'], 1, { cwd: 'sub' });
  expect([p.read('sub/a b.txt'), p.git('status', '--porcelain', '--', 'sub/a b.txt', 'sub/run.sh')]).toEqual([
    'one\r\n',
    '',
  ]);
  expect(p.glob('sub/.steno/cache/store-*/*')).toEqual([]);
});

test.runIf(WORKS.strace)('a file that is too large to keep is named, and is not deleted to put it back', async () => {
  const p = project({ big: Buffer.alloc(17 << 20) });
  expect(await p.fails(['run', 'echo x >> big; exit 1'])).toMatch(/Not kept: the old content of big/);
  expect(fs.statSync(p.path('big')).size).toBe((17 << 20) + 2);
});

describe.runIf(process.platform === 'linux')('after a kill', () => {
  async function killed(command) {
    const p = lived('off', { 'in.txt': 'a\n', 'notes.md': 'n' });
    await p.ok(['run', '-i', 'in.txt', '-o', 'out.txt', `cat in.txt > out.txt; ${GATE}`]);
    p.commit();
    p.git('checkout', '-q', '-b', 'other');
    p.write({ 'in.txt': 'other\n' });
    await p.ok('refresh');
    p.commit();
    p.git('checkout', '-q', 'main');
    p.write({ 'in.txt': 'b\n' });
    const { child, done } = await p.hold(command);
    await until(() => p.glob('.steno/work/*.journal').some((file) => fs.readFileSync(file, 'utf8').includes('"seen"')));
    child.kill('SIGKILL');
    await done;
    return p;
  }

  test('a tree that was stashed and switched stays clean and fresh', async () => {
    const p = await killed('refresh');
    p.git('stash');
    p.git('checkout', '-q', 'other');
    await p.ok('stale --check');
    expect([p.read('out.txt'), p.git('status', '--porcelain')]).toEqual(['other\n', '']);
  });

  test('text that was committed since stays', async () => {
    const p = await killed('refresh');
    p.write({ 'out.txt': 'MINE' });
    p.commit();
    await p.steno('stale');
    expect(p.read('out.txt')).toBe('MINE');
  });

  test('files that were deleted since stay deleted', async () => {
    const p = await killed('verify');
    for (const name of ['notes.md', 'out.txt']) p.remove(name);
    await p.steno('stale');
    expect([p.exists('notes.md'), p.exists('out.txt')]).toEqual([false, false]);
  });

  test('what the program had destroyed can be had back', async () => {
    const p = lived('off', { 'notes.md': 'MINE' });
    const { child, done } = await p.hold(['run', '-o', 'out', `rm notes.md; ${GATE}`]);
    child.kill('SIGKILL');
    await done;
    expect(p.keeps('notes.md', 'MINE', await p.said('stale'))).toBe(true);
  });
});

describe.runIf(process.platform === 'linux').each(TRACERS)("a program's children, seen by %s", (tracer) => {
  test.each([
    ['holds the file', '(sleep 2; cat in.txt) > out.txt &', 'with out.txt open'],
    ['has yet to open it', '(sleep 2; cat in.txt > out.txt) &', 'Waiting for'],
    ['has left the group', 'exec > out.txt; setsid sh -c "sleep 2; cat in.txt" &', 'with out.txt open'],
  ])('one that %s is waited for', async (_, line, words) => {
    const p = lived(tracer, { 'in.txt': 'a\n' });
    expect(await p.said(['run', line])).toContain(words);
    expect([p.read('out.txt'), await p.states()]).toEqual(['a\n', { 'out.txt': 'fresh' }]);
  });
});

test.runIf(process.platform === 'linux')('a server does not hang the step, and is not ended in silence', async () => {
  const p = lived('off', {
    'serve.js': "require('net').createServer().listen(0, '127.0.0.1', () => console.log(process.pid))",
  });
  const serve = (start) =>
    p.said(['run', '-o', 'out', `${start} ${process.execPath} serve.js > "$HOME/pid" & echo x > out`]);
  const pid = async () => {
    await until(() => fs.readFileSync(path.join(p.home, 'pid'), 'utf8'));
    return Number(fs.readFileSync(path.join(p.home, 'pid'), 'utf8'));
  };
  expect(await serve('')).toMatch(/Ended \S+, which the program left running/);
  expect(await serve('setsid')).not.toContain('Ended');
  expect(process.kill(await pid(), 'SIGKILL')).toBe(true);
});

test.each(['', 'env -u STENO_STEP'])('a step that calls steno is refused with the reason: %s', async (prefix) => {
  const p = project({ 'in.txt': 'a\n' });
  await p.ok([
    'run',
    '-i',
    'in.txt',
    '-o',
    'out.txt',
    `${prefix} ${STENO} refresh 2> "$HOME/said"; cat in.txt > out.txt`,
  ]);
  p.write({ 'in.txt': 'b\n' });
  await p.ok('refresh');
  expect([p.read('out.txt'), fs.readFileSync(path.join(p.home, 'said'), 'utf8')]).toEqual([
    'b\n',
    expect.stringContaining('Called from a step'),
  ]);
});

test("a step that calls steno takes no other step's output, and may use it to read, or in another project", async () => {
  const [p, other] = [project({ 'in.txt': 'a\n' }), project({ x: 'x' })];
  await p.ok('run -i in.txt -o mid.txt -- cp in.txt mid.txt');
  p.write({ 'in.txt': 'b\n' });
  expect(await p.fails(['run', `${STENO} refresh mid.txt && cp mid.txt end.txt`])).toContain('Called from a step');
  await p.ok(['run', '-o', 'report', `${STENO} -C ${other.dir} run -o y -- cp x y && ${STENO} stale > report`]);
  expect([(await p.json('stale')).steps[0].raw, other.read('y')]).toEqual([
    'run -i in.txt -o mid.txt -- cp in.txt mid.txt',
    'x',
  ]);
});

test.runIf(WORKS.strace)('a step whose ignored input is absent is skipped, and not run', async () => {
  const p = project({
    'db.sqlite': 'rows',
    'q.sh': ': <> db.sqlite; cat db.sqlite > out.txt\n',
    '.gitignore': '*.sqlite\n',
  });
  p.commit();
  await p.ok('run -- sh q.sh');
  p.commit();
  const clone = p.clone();
  clone.write({ 'q.sh': `${p.read('q.sh')}\n` });
  expect((await clone.json('refresh')).skipped).toMatchObject([{ outputs: ['out.txt'], why: 'absent' }]);
  expect((await clone.json('verify')).steps).toMatchObject([
    { verdict: 'skipped', why: expect.stringContaining('db.sqlite') },
  ]);
  expect([clone.exists('db.sqlite'), clone.read('out.txt')]).toEqual([false, 'rows']);
  const hint = /steno (refresh! \S+)/.exec((await clone.steno('refresh')).stdout)[1];
  await clone.ok(hint);
});

test.runIf(process.platform !== 'win32')('verify and mv of 300 steps need few open files', async () => {
  const p = project(Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`raw/${index}.txt`, `${index}`])));
  await p.ok('run --no-trace --each raw/*.txt -o out/{name} -- cp {} out/{name}');
  const limited = await p.launch(['sh', '-c', `ulimit -n 128; ${STENO} mv raw in && ${STENO} verify --all`], {
    env: { STENO_TRACE: 'off' },
  }).done;
  expect([limited.code, limited.stdout], limited.stderr).toEqual([0, expect.stringContaining('300 same')]);
});

test.runIf(process.platform === 'linux')('a step may make its output folder read-only', async () => {
  const p = project({ 'in.txt': 'a' });
  // Nothing is read-only to root, so the commands run as another user.
  const isRoot = process.getuid() === 0;
  const bin = isRoot ? path.join(p.home, 'dist/bin.js') : path.join(DIST, 'bin.js');
  if (isRoot) fs.cpSync(DIST, path.dirname(bin), { recursive: true });
  const as = isRoot ? ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'] : [];
  if (isRoot) await p.launch(['chown', '-R', '65534', path.dirname(p.dir)]).done;
  const steno = async (line) =>
    expect(await p.launch([...as, process.execPath, bin, line]).done).toMatchObject({ code: 0 });
  await steno('run -i in.txt -o site -- sh -c "mkdir -p site/sub; cp in.txt site/sub/a; chmod -R a-w site"');
  p.write({ 'in.txt': 'b' });
  await steno('refresh && verify --all && stale --check');
  expect([p.read('site/sub/a'), fs.readdirSync(p.path('.steno/work'))]).toEqual(['b', ['.gitignore']]);
  await p.launch(['chmod', '-R', 'u+w', 'site']).done;
});

test('settings of over 256 MB are not read', async () => {
  const p = project({ '.steno/config.json': '' });
  fs.truncateSync(p.path('.steno/config.json'), 300 << 20);
  expect(await p.fails('stale')).toContain('at most 256 MB');
});

describe.each(TRACERS.filter((tracer) => tracer !== 'off'))('a file that steno takes back, seen by %s', (tracer) => {
  const LEAVES = `cat in.txt > out.txt; ${GATE}; grep -q fail in.txt`;

  test.each(['b', 'fail'])('a save over what the step left behind is kept: %s', async (text) => {
    const p = lived(tracer, { 'in.txt': 'a', '.gitignore': 'state\n' });
    p.commit();
    await p.ok(['run', '-o', 'out.txt', '--', 'sh', '-c', `echo 1 > state; ${LEAVES.replace('grep', '! grep')}`]);
    p.write({ 'in.txt': text, state: text === 'b' ? 'FIRST' : p.read('state') });
    const { said } = await p.during('refresh', () => p.write({ state: 'SECOND' }));
    expect(p.keeps('state', 'SECOND', said)).toBe(true);
    if (text === 'b') expect(p.keeps('state', 'FIRST', said)).toBe(true);
  });

  test('a save over an output, during a first run that is then repeated cold, is kept', async () => {
    const p = lived(tracer, { 'in.txt': 'a', '.gitignore': 'c/\n', 'c/CACHEDIR.TAG': '', 'c/x': 'x' });
    p.commit();
    p.write({ 'c/CACHEDIR.TAG': 'Signature: 8a477f597d28d172789f06886806bc55\n' });
    const line = `cat c/x > /dev/null; cat in.txt > out.txt; ${GATE}`;
    const { said } = await p.during(['run', '-o', 'out.txt', '--', 'sh', '-c', line], () =>
      p.write({ 'out.txt': 'MINE' }),
    );
    expect(said).toContain('Running it again');
    expect([p.read('out.txt'), p.backedUp(said)]).toEqual(['a', ['MINE']]);
  });
});
