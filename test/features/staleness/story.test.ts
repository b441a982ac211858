import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { project, REPO, RUNTIMES, STENO } from '../../rig.ts';

const COUNTS = 'site,oak,ash,elm,yew\nS1,4,0,7,1\nS2,6,2,5,0\nS3,0,9,1,3\nS4,1,7,0,4\nS5,5,1,8,2\n';
const SITES = 'site,Management\nS1,wild\nS2,wild\nS3,farmed\nS4,farmed\nS5,wild\n';
const OUTPUTS = ['counts_clr.csv', 'counts_clr_pca.svg', 'lines.txt'];

async function mainJob(runtime) {
  const p = project({ 'counts.csv': COUNTS, 'metadata.csv': SITES, 'notes.txt': 'x\n' }, { runtime });
  await p.ok('dx:@counts.csv');
  await p.ok(['ch:^', '+normalize', '.method:clr']);
  await p.ok(['viz:pca', '^', '@metadata.csv', '.color:Management']);
  await p.ok([
    'run',
    '-i',
    'counts_clr.csv',
    '-o',
    'lines.txt',
    '--',
    'sh',
    '-c',
    'wc -l < counts_clr.csv > lines.txt',
  ]);
  await p.ok('run -i notes.txt -o copy.txt -- cp notes.txt copy.txt');
  p.commit();

  const clone = p.clone();
  await clone.ok('stale --check');
  clone.write({ 'counts.csv': COUNTS.replace('S1,4', 'S1,40') });
  const check = await clone.steno('stale --check');
  expect(check.code).toBe(1);
  for (const name of ['n_002', 'counts.csv modified', 'n_003', 'n_004']) expect(check.stdout).toContain(name);
  expect(check.stdout).not.toContain('copy.txt');

  const { nodes } = await clone.json('refresh');
  expect(nodes.map((node) => node.outputs[0])).toEqual(OUTPUTS);
  await clone.ok('stale --check');
  expect(clone.read('counts_clr.csv')).not.toBe(p.read('counts_clr.csv'));
  return [p, clone].flatMap((each) => [...OUTPUTS, '.steno/steps/counts_clr_pca.svg.json'].map(each.read));
}

test('the main job works, with the same bytes, under Node, Bun and Deno', async () => {
  const node = await mainJob('node');
  expect(await mainJob('bun')).toEqual(node);
  expect(await mainJob('deno')).toEqual(node);
});

test.each(['commonjs', 'module'])('the one file runs by itself in a %s folder', async (type) => {
  const p = project({ 'package.json': { type }, 'counts.csv': COUNTS });
  fs.copyFileSync(STENO, p.path('steno.js'));
  for (const words of Object.values(RUNTIMES)) {
    const run = await p.launch([...words.slice(0, -1), 'steno.js', 'viz:pca @counts.csv .format:png']).done;
    expect(run.code, run.stderr).toBe(0);
    expect(p.bytes('counts_pca.png').subarray(1, 4).toString()).toBe('PNG');
    p.remove('counts_pca.png');
  }
});

test("--version is the package's", async () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(REPO, 'package.json'), 'utf8'));
  expect(await project().ok('--version')).toBe(`${version}\n`);
});

test('a step record holds hashes and no time, and an ordinary command writes no committed file', async () => {
  const p = project({ 'a.txt': 'abc' });
  await p.ok('run -i a.txt -o b.txt -- cp a.txt b.txt');
  // The SHA-256 of "abc", from FIPS 180-2.
  const sha256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
  const run = `.steno/steps/${fs.readdirSync(p.path('.steno/steps')).find((name) => name.endsWith('.run'))}`;
  expect(p.readJson('.steno/steps/b.txt.json')).toMatchObject({
    version: 2,
    inputs: [{ path: 'a.txt' }],
    outputs: [{ path: 'b.txt' }],
  });
  expect(p.read(run)).toContain(` in ${sha256} "a.txt" `);
  expect(p.read(run)).toContain(` out ${sha256} "b.txt" `);
  expect(p.read(run) + p.read('.steno/steps/b.txt.json')).not.toMatch(/\d{4}-\d\d-\d\d/);
  p.commit();
  await p.ok('dx:@a.txt && steno:stale && steno:refresh && steno:replay +steps');
  expect(p.git('status', '--porcelain')).toBe('');
  expect(p.git('ls-files', '.steno').split('\n')).toEqual([
    '.steno/.gitignore',
    '.steno/graph.json',
    '.steno/steps/.gitattributes',
    '.steno/steps/.gitignore',
    run,
    '.steno/steps/b.txt.json',
  ]);
  expect(p.read('.steno/graph.json') + p.read('.steno/current-session.json')).not.toContain(p.dir);
});

test('stale, help, status and a dry run do not create .steno/', async () => {
  const p = project({ 'counts.csv': COUNTS });
  await p.ok('stale && help && status && history');
  expect(await p.ok('ch:@counts.csv +normalize .dry')).toMatch(
    /Would read: +counts.csv\n.*\nWould write: counts_zscore.csv/,
  );
  expect(fs.readdirSync(p.dir)).toEqual(['counts.csv']);
});

test('typed paths are relative to where the user stands, and stored ones to the project', async () => {
  const p = project({ 'data/counts.csv': COUNTS });
  p.commit();
  const { nodes } = await p.json(['-C', 'data', 'ch:@counts.csv +normalize .out:../out/z.csv']);
  expect(nodes).toMatchObject([
    { id: 'n_001', status: 'complete', inputs: ['data/counts.csv'], outputs: ['out/z.csv'] },
  ]);
  await p.ok(['run', '-i', 'counts.csv', '-o', 'n.txt', '--', 'sh', '-c', `wc -l < ${p.dir}/data/counts.csv > n.txt`], {
    cwd: 'data',
  });
  expect(p.read('.steno/steps/data%2Fn.txt.json')).not.toContain(p.dir);
  p.write({ 'data/counts.csv': `${COUNTS}S6,1,1,1,1\n` });
  await p.ok('refresh');
  expect(p.read('data/n.txt').trim()).toBe('7');
  expect(p.read('out/z.csv')).toContain('S6');
});

test('a workflow runs a line at a time, skips comments, and gives one JSON value', async () => {
  const p = project({
    'counts.csv': COUNTS,
    'flow.steno': '\ufeff# prepare\r\n\r\ndx:@counts.csv\r\nch:^ +normalize && viz:pca ^\r\n',
  });
  expect((await p.json(['-f', 'flow.steno'])).nodes.map((node) => node.raw)).toEqual([
    'dx:@counts.csv',
    'ch:^ +normalize',
    'viz:pca ^',
  ]);
  const failed = await p.json(['-f', '-'], { input: 'dx:@counts.csv\ndx:@gone.csv\ndx:@counts.csv\n' });
  expect(failed).toMatchObject({ ok: false, error: { type: 'File not found', message: 'gone.csv' } });
  expect(failed.error.fix).toContain('line 2');
  expect(failed.nodes.map((node) => node.status)).toEqual(['complete', 'failed']);
});

test('a malformed line stops a workflow before any line has run', async () => {
  const p = project({ 'counts.csv': COUNTS });
  expect(await p.fails(['-f', '-'], 2, { input: 'ch:@counts.csv +normalize\nch:^ +\n' })).toContain('line 2');
  expect(p.exists('counts_zscore.csv')).toBe(false);
});

test('with nobody to answer, ? prints its question and exits 2', async () => {
  const p = project({ 'counts.csv': COUNTS });
  expect(await p.fails('ch:@counts.csv +normalize ?', 2)).toContain('which writes counts_zscore.csv?');
  expect(p.exists('counts_zscore.csv')).toBe(false);
});

test('a file that steno did not make, or that was edited, is overwritten only with !', async () => {
  const p = project({ 'counts.csv': COUNTS, 'counts_zscore.csv': 'mine' });
  expect(await p.fails('ch:@counts.csv +normalize')).toContain('⚠ File exists: counts_zscore.csv');
  await p.ok('ch:@counts.csv +normalize !');
  await p.ok('ch:@counts.csv +normalize');
  p.write({ 'counts_zscore.csv': 'edited' });
  expect(await p.fails('ch:@counts.csv +normalize')).toContain('⚠ File edited');
  expect(p.read('counts_zscore.csv')).toBe('edited');
  expect(p.read('.steno/backups/n_002/counts_zscore.csv')).toBe('mine');
});

test('help comes from the declarations', async () => {
  const p = project();
  expect(await p.ok('steno:help')).toContain('VERBS: dx mk ch rm fnd viz stat ts doc');
  expect(await p.ok(['refresh', '--help'])).toMatch(/--jobs.*--split .*leaves what gathers them\n/s);
  expect(await p.ok('help viz:pca')).toContain('.color:');
});

test('a name with no ending means the one file that has it, and says so', async () => {
  const p = project({ 'treated.csv': COUNTS, 'control.csv': COUNTS });
  const run = await p.steno('stat:ttest @treated @control');
  expect([run.code, run.stderr]).toEqual([0, expect.stringContaining('@treated is taken to mean treated.csv.')]);
  p.write({ 'treated.tsv': '' });
  expect(await p.fails('dx:@treated')).toContain('Did you mean: treated.csv, treated.tsv');
});

test.skipIf(process.platform === 'win32')(
  'a marker in a shared folder such as /tmp does not make that the project',
  async () => {
    const p = project({ 'counts.csv': COUNTS, '../.steno/aliases.json': { status: 'run -o ran -- touch ran' } });
    fs.chmodSync(path.dirname(p.dir), 0o1777);
    await p.ok('status && dx:@counts.csv');
    expect([p.exists('ran'), p.exists('.steno')]).toEqual([false, true]);
  },
);
