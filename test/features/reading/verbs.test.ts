import { expect, test } from 'vitest';
import { project } from '../../rig.ts';
import { APP, AUTH, SHOPS, totalIn } from './samples.ts';

const resultOf = async (p, command) => (await p.json(command)).nodes[0].result;

test('dx outlines a file and maps a folder', async () => {
  const p = project({ ...APP, 'package.json': { name: 'shop' }, 'config.yaml': 'port: 1\n' });
  expect(await p.ok('dx:@src/auth.ts')).toContain('[13-15] export class Session\n  [14] fn close(): void');
  expect(await p.ok('dx:@src/')).toMatch(/3 files.*TypeScript 3[\s\S]*users.ts.*findUser/);
  expect(await p.ok('dx:@package.json')).toContain('name: "shop"');
  expect(await p.ok('dx:@config.yaml')).toContain('port: 1');
  expect(await p.fails('dx:@src/ .L1 .L2', 2)).toContain('Conflicting');
});

test('fnd finds every spelling, and with ! only the one typed', async () => {
  const p = project({
    'a.py': 'use(auth_handlers)\n# TODO: more\ntoDo = oauthhandlers\n',
    'b.ts': 'export const authHandlers = [];\nconst all = AUTH_HANDLERS;\nfunction getAuthHandlers() {}\n',
  });
  const places = async (command) => (await resultOf(p, command)).matches.map(({ path, line }) => `${path}:${line}`);
  expect(await places('fnd:auth-handlers')).toEqual(['b.ts:1', 'b.ts:3', 'a.py:1', 'b.ts:2']);
  expect(await places('fnd:auth-handlers @a.py')).toEqual(['a.py:1']);
  expect(await places('fnd:auth-handlers @b.ts#all')).toEqual(['b.ts:2']);
  expect(await places('fnd:authHandlers!')).toEqual(['b.ts:1']);
  expect(await places('fnd:TODO')).toEqual(['a.py:2']);
  expect((await resultOf(p, 'fnd:auth-handlers .L1')).files).toEqual([
    { path: 'b.ts', count: 3 },
    { path: 'a.py', count: 1 },
  ]);
});

test('doc writes a reference that goes stale only with signatures and doc comments', async () => {
  const p = project(APP);
  await p.ok('doc:@src/');
  const page = p.read('src_reference.md');
  expect(page).toContain(
    '### `login`\n\n```typescript\nexport function login(name: string, token: string)\n```\n\nLets a user in.',
  );
  const [head, ...rest] = AUTH.replace('no entry', 'go away').split('\n\n');
  p.write({
    'src/auth.ts': [head, 'function hidden() {}', ...rest.reverse()].join('\n\n'),
    'src/a.test.ts': 'export const x = 1;',
    'src/notes.txt': 'x',
  });
  expect(await p.states()).toEqual({ 'src_reference.md': 'fresh' });
  await p.ok('doc:@src/');
  expect(p.read('src_reference.md')).toBe(page);

  for (const change of [
    { 'src/auth.ts': AUTH.replace('a user', '<b>all</b>') },
    { 'src/users.ts': 'export function findUser(id: number) {}' },
    { 'src/new.py': 'def fresh(): pass' },
  ]) {
    p.write(change);
    expect(await p.states()).toEqual({ 'src_reference.md': 'stale' });
    await p.ok('refresh');
  }
  expect(p.read('src_reference.md')).toMatch(/Lets &lt;b>all[\s\S]*def fresh\(\)[\s\S]*id: number/);
});

test('doc covers every language, without what is private', async () => {
  const p = project(SHOPS);
  await p.ok('doc:@.');
  const files = p.read('reference.md').split(/^## /m).slice(1);
  expect(files).toHaveLength(18);
  for (const text of files) {
    const [, name] = /^\[(.*?)\]/.exec(text);
    expect(text).toMatch(
      new RegExp(`${totalIn(name)}\`\n[^#]*(?:#\\[inline[^#]*)?(?:[Aa]dds up the prices|Shows the total)`),
    );
    expect(text).not.toMatch(/audit|hidden|private|defp|round/);
  }
});

const TESTED = {
  'package.json': { type: 'module', scripts: { test: 'node --test' } },
  'src/utils.js': 'export const twice = (n) => n * 2;\n',
  'src/other.js': 'export const other = 1;\n',
  'tests/utils.test.js':
    "import assert from 'node:assert';\nimport test from 'node:test';\nimport { twice } from '../src/utils.js';\ntest('twice doubles', () => assert.equal(twice(2), 4));\n",
  'tests/failing.test.js': "throw new Error('always');\n",
};

test("ts runs the project's own runner on the tests of a file", async () => {
  const p = project(TESTED);
  const passed = await p.steno('ts:@src/utils.js +coverage');
  expect(passed.code, passed.stderr).toBe(0);
  expect(passed.stdout + passed.stderr).toMatch(/twice doubles[\s\S]*coverage report/);
  expect(await p.fails('ts:@tests/')).toContain('Tests failed');
  expect(await p.fails('ts:@src/other.js')).toContain('No tests');
  expect(await project(APP).fails('ts:@src/')).toContain('No test runner');
});

test.each([
  [{ 'go.mod': '', 'a/x.go': '' }, 'a/x.go +coverage', 'go test -cover ./a'],
  [{ 'Cargo.toml': '', 'src/a/mod.rs': '' }, 'src/a/mod.rs', 'cargo test -- a::'],
  [{ 'pytest.ini': '', 'a.py': '', 'tests/test_a.py': '' }, 'a.py', 'pytest tests/test_a.py'],
  [{ 'pom.xml': '', 'src/main/A.java': '', 'src/test/ATest.java': '' }, 'src/main/A.java', 'mvn test -Dtest=ATest'],
  [{ 'mix.exs': '', 'lib/a.ex': '', 'test/a_test.exs': '' }, 'lib/a.ex', 'mix test test/a_test.exs'],
  [
    { 'pnpm-lock.yaml': '', 'web/package.json': { scripts: { test: 'vitest' } }, 'web/a.spec.ts': '' },
    'web/a.spec.ts',
    'pnpm run test a.spec.ts (in web)',
  ],
  [{ Makefile: 'check:\n', 'a.c': '' }, 'a.c', 'make check'],
])('ts chooses the runner: %#', async (files, target, command) => {
  expect((await resultOf(project(files), `ts:@${target} .dry`)).runs).toContain(command);
});

test('rm takes out a symbol with its comment, and warns of what still uses it', async () => {
  const p = project({ ...APP, 'src/auth.ts': AUTH.replaceAll('\n', '\r\n') });
  const { code, stderr } = await p.steno('rm:@src/auth.ts#login');
  expect(code).toBe(0);
  expect(stderr).toMatch(/Still used[\s\S]*src\/app.ts:5/);
  expect(p.read('src/auth.ts')).toBe(AUTH.split('\n\n').toSpliced(2, 1).join('\n\n').replaceAll('\n', '\r\n'));
});

test('rm leaves sound code, or refuses', async () => {
  const p = project({
    'a.py': 'class A:\n    def only(self):\n        return 1\n',
    'a.js': 'const one = 1, two = 2;\nfunction only() {}\n',
    'a.md': '# A\n\n## B\n\nb\n\n## C\n',
  });
  expect(await p.fails('rm:only')).toContain('Ambiguous');
  await p.ok('rm:A.only');
  expect(p.read('a.py')).toBe('class A:\n    pass\n');
  expect(await p.fails('rm:@a.js#one')).toContain('in one statement with two');
  await p.ok('rm:@a.md#B');
  expect(p.read('a.md')).toBe('# A\n\n## C\n');
  expect(await p.fails('rm:@.', 2)).toContain('Cannot remove');
});

test('rm takes all of a definition and nothing of another', async () => {
  const p = project({
    'a.py': 'one = two = 3\n',
    'a.rb': 'class A\n  sig { void }\n  private def gone\n  end\n\n  def kept\n  end\nend\n',
    'a.kt': 'val gone: Int\n  get() = 1\n\nval kept = 2\n',
  });
  expect(await p.fails('rm:@a.py#one')).toContain('in one statement with two');
  await p.ok('rm:@a.rb#gone');
  expect(p.read('a.rb')).toBe('class A\n\n  def kept\n  end\nend\n');
  await p.ok('rm:@a.kt#gone');
  expect(p.read('a.kt')).toBe('val kept = 2\n');
});

test('rm of a folder can keep its tests', async () => {
  const p = project({
    'deprecated/old.js': 'export const old = 1;',
    'deprecated/old.test.js': "import { old } from './old.js';",
    'gone/a.txt': '',
  });
  await p.ok('rm:@deprecated -keep-tests .dry');
  expect(p.exists('deprecated/old.js')).toBe(true);
  expect(await resultOf(p, 'rm:@deprecated -keep-tests')).toEqual({
    removed: ['deprecated/old.js'],
    kept: ['deprecated/old.test.js'],
    uses: [{ path: 'deprecated/old.test.js', of: 'deprecated/old.js' }],
  });
  expect([p.exists('deprecated/old.js'), p.exists('deprecated/old.test.js')]).toEqual([false, true]);
  await p.ok('rm:@gone');
  expect(p.exists('gone')).toBe(false);
});

test('undo! brings back what rm removed', async () => {
  const p = project(APP);
  for (const target of ['src/auth.ts#login', 'src/users.ts', 'src']) {
    await p.ok(`rm:@${target}`);
    await p.ok('undo!');
    for (const [name, text] of Object.entries(APP)) expect(p.read(name)).toBe(text);
  }
});

test('doc of a folder of tables is a report of them', async () => {
  const p = project({ 'results/a.csv': 'id,size\na,1\nb,2\n' });
  const [node] = (await p.json('doc:@results/')).nodes;
  expect(p.read(node.outputs[0])).toContain('size');
});
