import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { project, until } from '../../rig.ts';
import { HAS_S3, hashOf, withStore } from './stores.ts';

const FILES = { '.gitignore': 'data/\nout/\n.env\n', 'data/raw.txt': 'b\na\n' };
/** Each run of it leaves a line in the home folder. */
const SORT = ['run', 'echo ran >> "$HOME/ran"; mkdir -p out; sort data/raw.txt > out/sorted.txt'];
const hasRun = (p) => fs.existsSync(path.join(p.home, 'ran'));
const allFresh = async (p) => expect([...new Set(Object.values(await p.states()))]).toEqual(['fresh']);

async function sorted(kind, more = {}) {
  const made = await withStore(kind, { ...FILES, ...more });
  await made.p.ok(SORT);
  made.p.commit();
  return made;
}

describe.skipIf(process.platform === 'win32').each(['folder', 's3'])('a store in %s', (kind) => {
  const it = test.skipIf(kind === 's3' && !HAS_S3);

  it('one pull makes every step of a clone fresh, and of an old commit, with no program run', async () => {
    const large = randomBytes(5_000_000);
    const { p, store, clone } = await sorted(kind, { 'data/large.bin': large, 'data/count': '70' });
    const many = 'mkdir -p out/many; for i in $(seq $(cat data/count)); do printf "$i\\r\\n" > out/many/$i.txt; done';
    await p.ok(['run', '-i', 'data/count', '-o', 'out/many/', many]);
    await p.ok(['run', '-i', 'data/large.bin', '-o', 'out/tool', 'cp data/large.bin out/tool; chmod +x out/tool']);
    await p.ok(['run', '-i', 'out/many', '-o', 'total.txt', 'cat out/many/* | wc -l > total.txt']);
    const old = p.commit();
    expect(await p.ok('push')).toMatch(/Sent 72 files.*\+data: data\/count, data\/large.bin, data\/raw.txt/s);
    expect(store.has('b\na\n')).toBe(false);
    expect(await p.json('push +data')).toMatchObject({ sent: ['data/count', 'data/raw.txt'], present: 73 });

    p.write({ 'data/raw.txt': 'z\ny\n', 'data/count': '75' });
    await p.ok('refresh');
    p.commit();
    await p.ok('push +data');

    const other = clone();
    expect(await other.ok('stale')).toMatch(/Unverified.*steno pull/s);
    await other.ok('pull');
    await allFresh(other);
    expect(other.read('out/sorted.txt')).toBe('y\nz\n');
    expect(other.bytes('out/tool').equals(large)).toBe(true);

    other.git('checkout', '-q', old);
    expect(await other.json('pull')).toMatchObject({
      pulled: ['data/count', 'data/raw.txt', 'out/sorted.txt'],
      removed: [71, 72, 73, 74, 75].map((n) => `out/many/${n}.txt`),
    });
    await allFresh(other);
    expect(other.read('out/sorted.txt')).toBe('a\nb\n');
    expect(hasRun(other)).toBe(false);
    expect(other.git('status', '--porcelain')).toBe('');
  });

  it('a damaged or missing file is named and never put in place, and push! mends it', async () => {
    const { p, store, clone } = await sorted(kind);
    await p.ok(['run', 'tac out/sorted.txt out/sorted.txt > out/twice.txt']);
    p.commit();
    await p.ok('push +data');
    // A Git LFS pointer has the digest of the file that it stands for.
    store.damage('a\nb\n', `version https://git-lfs.github.com/spec/v1\noid sha256:${hashOf('a\nb\n')}\nsize 4\n`);
    store.lose('b\na\nb\na\n');
    const other = clone();
    const pulled = await other.steno('pull');
    expect(pulled.code).toBe(1);
    expect(pulled.stdout).toMatch(/Damaged in the store: out\/sorted.txt.*Missing from the store: out\/twice.txt/s);
    expect([other.exists('out'), other.exists('data/raw.txt')]).toEqual([false, true]);

    store.damage('a\nb\n', 'x\ny\n');
    expect((await p.json('push')).sent).toEqual(['out/twice.txt']);
    await p.ok('push! out/sorted.txt');
    await other.ok('pull');
    await allFresh(other);
  });

  it('two people push at once', async () => {
    const { p, store, clone } = await withStore(kind, FILES);
    const other = clone();
    const make = (from) => [
      'run',
      '-o',
      'out/',
      `mkdir -p out; for i in $(seq ${from} ${from + 39}); do echo $i > out/$i; done`,
    ];
    await Promise.all([p.ok(make(1)), other.ok(make(21))]);
    await Promise.all([p.ok('push'), other.ok('push')]);
    expect(store.count()).toBe(60);
    for (const each of [p, other]) {
      each.remove('out');
      expect((await each.json('pull')).pulled).toHaveLength(40);
    }
  });

  it('refresh takes an absent output from the store, and runs the step where the store lacks it', async () => {
    const { p, store, clone } = await sorted(kind);
    await p.ok('push');
    const other = clone();
    other.write(FILES);
    expect(await other.json('refresh')).toMatchObject({ nodes: [], pulled: ['out/sorted.txt'] });
    expect(hasRun(other)).toBe(false);
    // What was pulled is a step's own output, and no edit by hand.
    p.write({ 'data/raw.txt': 'd\nc\n' });
    await p.ok('refresh');
    p.commit();
    other.git('pull', '-q');
    other.write({ 'data/raw.txt': 'd\nc\n' });
    await other.ok('refresh');
    expect([other.read('out/sorted.txt'), hasRun(other), store.has('c\nd\n')]).toEqual(['c\nd\n', true, false]);
  });
});

describe.skipIf(process.platform === 'win32')('whatever the store', () => {
  test('pull leaves work that the store lacks, and pull! keeps it in the backups', async () => {
    const { p } = await sorted('folder');
    await p.ok('push +data');
    p.write({ 'data/raw.txt': 'my new data\n', 'out/sorted.txt': 'my edit\n' });
    expect(await p.json('pull')).toMatchObject({ pulled: [], kept: ['data/raw.txt', 'out/sorted.txt'] });
    expect((await p.json('push +data')).changed).toEqual(['data/raw.txt', 'out/sorted.txt']);
    const [backups] = /\.steno\/backups\/\S+/.exec(await p.ok('pull! data'));
    expect([p.read(`${backups}data/raw.txt`), p.read('data/raw.txt'), p.read('out/sorted.txt')]).toEqual([
      'my new data\n',
      'b\na\n',
      'my edit\n',
    ]);
    expect(await p.fails('pull out/sortd.txt')).toMatch(/Not pinned.*out\/sorted.txt/s);
  });

  test('a large file is checked too, and does not take the mode that it has in the store', async () => {
    const [good, bad] = [randomBytes(20_000_000), randomBytes(2_000_000)];
    const { p, store, clone } = await withStore('folder', { ...FILES, 'data/good': good, 'data/bad': bad });
    await p.ok(['run', '-i', 'data', '-o', 'size', 'cat data/* | wc -c > size']);
    p.commit();
    await p.ok('push +data');
    store.damage(bad, randomBytes(bad.length));
    for (const key of store.keys()) fs.chmodSync(path.join(p.env.STENO_STORE, key), 0o777);
    const other = clone();
    expect(await other.json('pull')).toMatchObject({ pulled: ['data/good', 'data/raw.txt'], damaged: ['data/bad'] });
    expect(other.bytes('data/good').equals(good)).toBe(true);
    expect(fs.statSync(other.path('data/good')).mode).toBe(fs.statSync(p.path('data/good')).mode);
  });

  test('a new file in an ignored folder of inputs stays', async () => {
    const { p } = await withStore('folder', FILES);
    await p.ok(['run', '-i', 'data', '-o', 'all.txt', 'cat data/* > all.txt']);
    await p.ok('push +data');
    p.write({ 'data/new.txt': 'new\n' });
    expect(await p.json('pull!')).toMatchObject({ removed: [], present: 1 });
    expect(p.read('data/new.txt')).toBe('new\n');
  });

  test('push shows all that it sends, and no secret goes, under any name', async () => {
    const { p, store } = await withStore('folder', { ...FILES, '.env': 'KEY=1\n' });
    fs.symlinkSync('../.env', p.path('data/settings'));
    await p.ok([
      'run',
      '-i',
      '.env',
      'data/settings',
      'data/raw.txt',
      '-o',
      'out/key.pem',
      'mkdir -p out; echo 2 > out/key.pem',
    ]);
    expect(await p.ok('push +data .dry')).toMatch(/Would send 1 file.*\n {2}data\/raw.txt\n/);
    expect(store.count()).toBe(0);
    const { stdout, stderr } = await p.steno('push! +data');
    expect(stderr).toBe('Sending:\n  data/raw.txt\n');
    expect(stdout).toContain('secret: .env, data/settings, out/key.pem');
    expect(store.count()).toBe(1);
  });

  test("a stranger's records and links make pull write only ignored files of the project", async () => {
    const { p, clone } = await withStore('folder', { '.gitignore': 'a/\nb/\nc/\nd/\n', 'src/main.txt': 'mine\n' });
    const all = ['a/new.txt', 'b/new.txt', 'c/hooks/new.txt', 'd/new.txt'];
    await p.ok(['run', '-o', ...all, '--', 'sh', '-c', `for f in ${all.join(' ')}; do echo theirs > $f; done`]);
    await p.ok('push');
    p.commit();
    const other = clone();
    other.env.STENO_DATA_DIRS = other.home;
    other.write({ '.gitignore': 'a\nb\nc\n' });
    for (const [link, target] of [
      ['a', 'src'],
      ['b', other.home],
      ['c', '.git'],
    ])
      fs.symlinkSync(target, other.path(link));
    expect(await other.json('pull!')).toMatchObject({ pulled: [], refused: all.slice(0, 3) });
    expect([...other.glob('**/new.txt'), ...fs.readdirSync(other.home)]).toEqual([]);
  });

  test('setup store is the setting of the user, and an alias called push keeps its meaning', async () => {
    const p = project({ ...FILES, '.steno/aliases.json': { push: 'status' }, '.steno/config.json': {} });
    await p.ok(SORT);
    expect(await p.fails('pull')).toMatch(/No store.*setup store/s);
    expect(await p.fails('setup store s3://bucket')).toContain('rclone config');
    expect(await p.fails('setup store ../no/such')).toContain('Folder not found');
    expect(await p.fails('pull', 1, { env: { STENO_STORE: 'store' } })).toContain('not a full path');
    expect(await p.fails('steno:push', 1, { env: { STENO_STORE: 'lab:x', PATH: p.home } })).toContain('rclone.org');
    await p.ok('setup store ../shared');
    fs.chmodSync(p.path('../shared'), 0o2777);
    expect(await p.ok('setup store')).toBe(`${path.resolve(p.dir, '../shared')}\n`);
    expect(await p.ok('push')).toContain('Running alias "push"');
    expect(await p.ok('steno:push')).toContain('Sent 1 file');
    // A colleague must be able to add to it, whatever the umask was.
    for (const name of fs.readdirSync(p.path('../shared')))
      expect(fs.statSync(p.path(`../shared/${name}`)).mode & 0o777).toBe(0o777);
    await p.ok('setup store --remove');
    expect(await p.ok('setup store')).toContain('No store');
  });

  test.skipIf(!HAS_S3)(
    'a store that refuses is an error and not an empty store, and refresh goes on without it',
    async () => {
      const { p } = await sorted('s3');
      p.env.RCLONE_CONFIG_LAB_SECRET_ACCESS_KEY = 'wrong';
      expect(await p.fails('push')).toMatch(/Store failed.*403/);
      p.remove('out');
      expect(await p.fails('pull')).toMatch(/Store failed.*403/);
      expect(await p.steno('refresh')).toMatchObject({
        code: 0,
        stderr: expect.stringContaining('Going on without the store'),
      });
      expect(p.read('out/sorted.txt')).toBe('a\nb\n');
    },
  );

  test.skipIf(!HAS_S3)('a push and a pull that are killed go on from what they had finished', async () => {
    const parts = Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`data/${n}.bin`, randomBytes(200_000)]));
    const { p, store, clone } = await withStore('s3', { '.gitignore': 'data/\n', ...parts });
    await p.ok(['run', '-i', 'data', '-o', 'size.txt', 'cat data/* | wc -c > size.txt']);
    p.commit();
    const env = { RCLONE_BWLIMIT: '400k', RCLONE_TRANSFERS: '1' };
    const pushing = p.start('push +data', { env });
    await until(() => /Sending: \d of 6 files/.test(pushing.printed.stderr) && store.count() > 0);
    pushing.child.kill('SIGKILL');
    await pushing.done;
    expect((await p.json('push +data')).present).toBeGreaterThan(0);

    const other = clone();
    const pulling = other.start('pull', { env });
    const arrived = () => other.glob('.steno/cache/incoming-*/*/*').filter((file) => /\w{64}$/.test(file));
    await until(() => arrived().length > 0);
    pulling.child.kill('SIGKILL');
    await pulling.done;
    store.lose(fs.readFileSync(arrived()[0]));
    await other.ok('pull');
    await allFresh(other);
    expect(arrived()).toEqual([]);
  });
});
