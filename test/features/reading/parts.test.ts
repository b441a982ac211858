import fs from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../../rig.ts';
import { APP, AUTH } from './samples.ts';

const GUIDE = '# Guide\n\n## Login\n\nCall login.\n\n---\n\nThen wait.\n\n## Errors\n\nNone.\n';
const write = (p, input) =>
  p.ok([
    'run',
    '-i',
    input,
    '-o',
    'out.txt',
    '--',
    process.execPath,
    '-e',
    "require('fs').writeFileSync('out.txt', 'x')",
  ]);
const state = async (p) => Object.values(await p.states())[0];

test('a step on a function stays fresh through moves, reformatting and edits beside it', async () => {
  const p = project(APP);
  await write(p, 'src/auth.ts#login');
  const [head, valid, login, session] = AUTH.split('\n\n');
  const reformatted = login
    .replaceAll("'", '"')
    .replaceAll(';', '')
    .replace('(name: string, token: string)', '(\n  name: string,\n  token: string,\n)');
  p.write({ 'src/auth.ts': [head, session, reformatted, valid.replace('> 0', '> 8')].join('\n\n') });
  expect(await state(p)).toBe('fresh');

  p.write({ 'src/auth.ts': AUTH.replace('Lets a user in', 'Lets anyone in') });
  expect(await state(p)).toBe('stale');
  await p.ok('refresh');
  expect(await state(p)).toBe('fresh');
});

test('a renamed function is stale, with its new name', async () => {
  const p = project(APP);
  await write(p, 'src/auth.ts#login');
  p.write({ 'src/auth.ts': AUTH.replace('function login', 'function authenticate') });
  expect(await state(p)).toBe('stale');
  expect(await p.ok('stale')).toContain('authenticate');
});

test('a part that was never there is refused, with what was meant', async () => {
  const p = project(APP);
  expect(await p.fails('dx:@src/auth.ts#logn')).toContain('login');
});

test('a step on a JSON key follows that key alone', async () => {
  const p = project({ 'package.json': { name: 'a', version: '1.0.0' } });
  await write(p, 'package.json#version');
  p.write({ 'package.json': '{"version":"1.0.0","name":"b"}' });
  expect(await state(p)).toBe('fresh');
  p.write({ 'package.json': { name: 'b', version: '1.0.1' } });
  expect(await state(p)).toBe('stale');
});

test('a section as an input runs past a rule, to the next heading', async () => {
  const p = project({ 'guide.md': GUIDE });
  await write(p, 'guide.md#Login');
  p.write({ 'guide.md': GUIDE.replace('None.', 'Many.') });
  expect(await state(p)).toBe('fresh');
  p.write({ 'guide.md': GUIDE.replace('Then wait.', 'Then go.') });
  expect(await state(p)).toBe('stale');
});

test('a link shows how its symbol changed, in a shallow clone too, until it is accepted', async () => {
  const p = project({ ...APP, 'guide.md': GUIDE });
  await p.ok('link guide.md#Login @src/auth.ts#login');
  p.commit();
  p.write({ 'guide.md': GUIDE.replace('Call login.', 'Call it.') });
  expect(await state(p)).toBe('fresh');
  p.write({ 'src/auth.ts': AUTH.replace('no entry', 'go away') });
  p.commit();

  const clone = p.clone('--depth', '1');
  for (const command of ['stale', 'why guide.md'])
    expect(await clone.ok(command)).toMatch(/-.*no entry.*\n.*\+.*go away/);
  expect((await clone.steno('stale --check')).code).toBe(1);
  await clone.ok('accept guide.md');
  await clone.ok('stale --check');
});

test('stale parses nothing while the bytes are the same, even in a fresh clone', async () => {
  const p = project(APP);
  await write(p, 'src/auth.ts#login');
  p.commit();
  const clone = p.clone();
  const blocker = `${clone.home}/no-wasm.cjs`;
  fs.writeFileSync(blocker, 'delete globalThis.WebAssembly;');
  const options = { env: { NODE_OPTIONS: `--require ${JSON.stringify(blocker)}` } };
  await clone.ok('stale --check', options);
  clone.write({ 'src/auth.ts': `${AUTH}\n` });
  expect((await clone.steno('stale --check', options)).code).not.toBe(0);
  await clone.ok('stale --check');
});

test.each(['bun', 'deno'])('%s agrees with Node on a part', async (runtime) => {
  const p = project(APP);
  await write(p, 'src/auth.ts#Session.close');
  const other = project({ ...APP, 'src/auth.ts': `\n${AUTH}`, 'out.txt': 'x' }, { runtime });
  fs.cpSync(p.path('.steno/steps'), other.path('.steno/steps'), { recursive: true });
  expect(await state(other)).toBe('fresh');
});
