import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { has, project, RUNTIMES, STENO } from '../rig.ts';

const TABLE = 'id,x,y\na,1,4\nb,2,9\nc,5,7\n';
const inShell = (p, script) => p.launch(['bash', '-c', script, 'bash', ...RUNTIMES.node]).done;

test('in a read-only folder, reading works and writing ends cleanly', async () => {
  const p = project({ 'data.csv': TABLE });
  await p.ok('ch:@data.csv +normalize');
  p.write({ 'data.csv': `${TABLE}d,1,1\n` });
  fs.copyFileSync(STENO, p.path('steno.js'));
  fs.chmodSync(path.dirname(p.dir), 0o755);
  execFileSync('chmod', ['-R', 'a-w,a+rX', p.dir]);
  onTestFinished(() => execFileSync('chmod', ['-R', 'u+w', p.dir]));
  // Nothing is read-only to root, so there the command gives up root first.
  const drop =
    "if (process.getuid() === 0) process.setuid(65534); process.argv.splice(1, 0, 'steno.js'); require('./steno.js')";
  const steno = (line) => p.launch([process.execPath, '-e', drop, line]).done;
  expect(await steno('stale')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('data.csv modified'),
    stderr: '',
  });
  expect(await steno('dx:@data.csv')).toMatchObject({ code: 0, stderr: expect.stringContaining('not in history') });
  for (const line of ['refresh', 'viz:pca @data.csv', 'bookmark x', 'undo!']) {
    expect(await steno(line)).toMatchObject({ code: 1, stderr: expect.stringContaining('⚠ Permission denied') });
  }
});

test.skipIf(!has('unshare', '-rm', 'mount', '--bind', '.', '.'))('a read-only disk is called that', async () => {
  const p = project({ 'data.csv': TABLE });
  const script = 'mount --bind -o ro "$0" "$0" && cd "$0" && "$@" ch:@data.csv +normalize';
  const { code, stderr } = await p.launch(['unshare', '-rm', 'sh', '-c', script, p.dir, ...RUNTIMES.node]).done;
  expect([code, stderr]).toEqual([1, expect.stringContaining('⚠ Read-only folder')]);
});

test('an output that the system refuses half way leaves the old one', async () => {
  const p = project({ 'data.csv': TABLE });
  await p.ok('ch:@data.csv +normalize');
  const old = p.read('data_zscore.csv');
  p.write({ 'data.csv': TABLE + Array.from({ length: 5000 }, (_, n) => `r${n},${n},${n % 7}\n`).join('') });
  const run = await inShell(p, 'trap "" XFSZ; ulimit -f 50; "$@" refresh');
  expect([run.code, run.stderr.split(':')[0], p.read('data_zscore.csv')]).toEqual([1, '⚠ File too large', old]);
});

test('a closed pipe ends quietly, and a full one is said', async () => {
  const p = project({ 'long.txt': 'a line of text\n'.repeat(50_000) });
  expect(await inShell(p, 'set -o pipefail; "$@" read long.txt --full | head -c 1')).toMatchObject({
    code: 0,
    stderr: '',
  });
  if (!fs.existsSync('/dev/full')) return;
  expect(await inShell(p, '"$@" help > /dev/full')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('⚠ Disk full'),
  });
});

test('an edit of the same size, at once and with the time set back, is seen', async () => {
  const p = project({ a: '000' });
  await p.ok('run -i a -o b -- cp a b');
  for (const text of ['111', '000', '222', '000']) {
    const { mtime } = fs.statSync(p.path('a'));
    p.write({ a: text });
    fs.utimesSync(p.path('a'), mtime, mtime);
    expect(await p.states()).toEqual({ b: text === '000' ? 'fresh' : 'stale' });
  }
});

test('an unchanged large input is not read again, and a broken cache costs nothing but time', async () => {
  const spy =
    "const fs = require('fs'), { openSync } = fs; fs.openSync = (path, ...rest) => (console.error(path), openSync(path, ...rest));";
  const p = project({ large: Buffer.alloc(40 * 2 ** 20, 'x'), '../spy.cjs': spy });
  const reads = async () =>
    (await p.launch([process.execPath, '-r', '../spy.cjs', STENO, 'stale --check']).done).stderr.includes('/large');
  await p.ok('run -i large -o out -- touch out');
  expect(await reads()).toBe(false);
  p.write({ '.steno/cache/files.json': '[1, [["large", nul' });
  expect([await reads(), await reads()]).toEqual([true, false]);
});
