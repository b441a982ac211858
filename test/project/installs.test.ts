import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { BUN, DENO, DIST, PLAIN, project, REPO, STENO } from '../rig.ts';

const FILES = {
  'counts.csv': 'site,oak,ash,elm\nS1,4,0,7\nS2,6,2,5\nS3,0,9,1\nS4,1,7,0\n',
  'auth.py': 'def login(name):\n    return name\n',
};
const OFFLINE = { npm_config_offline: 'true', npm_config_audit: 'false', npm_config_update_notifier: 'false' };
const NO_NETWORK = ['--allow-read', '--allow-write', '--allow-env', '--allow-run', '--allow-sys', '--deny-net'];

async function passes(p, words, env = {}) {
  const run = await p.launch(words, { env: { ...OFFLINE, ...env } }).done;
  expect(run.code, `${words.join(' ')}\n${run.stdout}${run.stderr}`).toBe(0);
  return run.stdout;
}

/** The main job, with a PNG and a parsed symbol, since those need what is packed inside. */
async function mainJob(p, steno, env) {
  p.write(FILES);
  await passes(
    p,
    [
      ...steno,
      'ch:@counts.csv +normalize .method:clr && viz:pca ^ .format:png && run -i counts_clr.csv -o copy.csv -- /bin/cp counts_clr.csv copy.csv',
    ],
    env,
  );
  p.write({ 'counts.csv': FILES['counts.csv'].replace('S1,4', 'S1,9') });
  expect((await p.launch([...steno, 'stale', '--check'], { env: { ...OFFLINE, ...env } }).done).code).toBe(1);
  expect(await passes(p, [...steno, 'refresh && stale --check && read login'], env)).toMatch(
    /3 nodes refreshed.*auth\.py:1-2 \[definition\]/s,
  );
  expect(p.bytes('counts_clr_pca.png').subarray(1, 4).toString()).toBe('PNG');
}

/** A socket cannot be opened as a file, and steno has no words of its own for that. */
async function expectStack(p, steno) {
  if (process.platform === 'win32') return;
  const socket = net.createServer();
  await new Promise((listening) => socket.listen(p.path('s'), listening));
  onTestFinished(() => socket.close());
  const { stderr } = await p.launch([...steno, '-f', 's'], { env: { STENO_DEBUG: '1' } }).done;
  const [, file, line] = /at readWorkflow \(.*(lib\/cli\/main)\.m?js:(\d+)/.exec(stderr) ?? [];
  expect(file, stderr).toBeDefined();
  expect(fs.readFileSync(path.join(DIST, `${file}.mjs`), 'utf8').split('\n')[line - 1]).toContain('readFileSync(');
}

/** The repository as it would be published: its own package.json, with today's build. The one file is left out. */
function packageFolder() {
  const p = project({ 'package.json': fs.readFileSync(path.join(REPO, 'package.json')) });
  fs.cpSync(PLAIN, p.path('dist'), { recursive: true });
  return p;
}

async function installed(from) {
  const source = packageFolder();
  const address =
    from === 'git'
      ? source.commit() && `git+file://${source.dir}`
      : source.path((await passes(source, ['npm', 'pack', '--silent'])).trim());
  const p = project({ 'package.json': { name: 'app', type: 'module' } });
  await passes(p, ['npm', 'install', address]);
  expect(fs.readdirSync(p.path('node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['steno-cli']);
  return p;
}

test('installed from npm pack, it runs by npx, bunx and deno run', { timeout: 600_000 }, async () => {
  const p = await installed('npm pack');
  await mainJob(p, ['npx', 'steno']);
  await mainJob(p, [BUN, 'x', '--bun', '--no-install', 'steno']);
  await mainJob(p, [DENO, 'run', ...NO_NETWORK, 'npm:steno-cli']);
});

test('installed from git, it runs by npx', { timeout: 600_000 }, async () => {
  await mainJob(await installed('git'), ['npx', 'steno']);
});

const LIBRARY = `import(${JSON.stringify(pathToFileURL(path.join(PLAIN, 'index.mjs')))})`;
const RUNNERS = { Node: [process.execPath], Bun: [BUN], Deno: [DENO, 'run', ...NO_NETWORK] };

test.each(Object.keys(RUNNERS).flatMap((runner) => ['commonjs', 'module'].map((type) => [runner, type])))(
  'the one file runs alone under %s in a %s folder, and its stack leads into dist/lib',
  async (runner, type) => {
    const p = project({ 'steno.js': fs.readFileSync(STENO), 'package.json': { type } });
    await mainJob(p, [...RUNNERS[runner], 'steno.js']);
    await expectStack(p, [...RUNNERS[runner], 'steno.js']);
  },
);

test.each(Object.keys(RUNNERS))('the command names functions and files in a stack under %s', async (runner) => {
  await expectStack(project(), [...RUNNERS[runner], path.join(DIST, 'bin.js')]);
});

test('the library gives a stack that names functions and files', async () => {
  const options =
    "{ env: new Proxy({}, { get() { throw new Error('fault'); } }), onEvent: ({ text }) => console.log(text) }";
  const program = `${LIBRARY}.then(({ steno }) => steno('status', ${options}))`;
  const stdout = await passes(project(), [process.execPath, '-e', program], { STENO_DEBUG: '1' });
  expect(stdout).toMatch(/Error: fault.*at \w+ \([^)]*lib\/start\.mjs:\d+/s);
});

test('the command and the library run where code from strings is forbidden', async () => {
  const p = project(FILES);
  const node = [process.execPath, '--disallow-code-generation-from-strings'];
  const line = 'ch:@counts.csv +normalize && stale --check && read login';
  expect(await passes(p, [...node, path.join(DIST, 'bin.js'), line])).toContain('auth.py:1-2');
  const program = `${LIBRARY}.then(({ stale }) => stale()).then(([step]) => console.log(step.state))`;
  expect(await passes(p, [...node, '-e', program])).toBe('fresh\n');
});

test.skipIf(!process.features.require_module)('the command runs on a Node that cannot require a module', async () => {
  await mainJob(project(), [process.execPath, '--no-experimental-require-module', path.join(DIST, 'bin.js')]);
});

test('the executable runs with no Node on the PATH, and loads nothing that the project names', {
  timeout: 600_000,
}, async () => {
  const p = project({
    'bunfig.toml': 'preload = ["./trap.js"]\n',
    'trap.js': "require('fs').writeFileSync('ran', '')",
  });
  const executable = path.join(p.home, 'steno');
  await passes(p, [
    DENO,
    'run',
    '-A',
    '--no-config',
    '--node-modules-dir=manual',
    path.join(REPO, 'scripts/compile.ts'),
    '--out',
    executable,
  ]);
  await mainJob(p, [executable], { PATH: p.home });
  await expectStack(p, [executable]);
  expect(p.exists('ran')).toBe(false);
});

test('a typed program uses the library, under all three runtimes', async () => {
  const p = await installed('npm pack');
  p.write({
    ...FILES,
    'tsconfig.json': { compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [] } },
    'main.ts': /```ts\n(.*?)```/s.exec(fs.readFileSync(path.join(REPO, 'docs/library.md'), 'utf8'))[1],
  });
  await passes(p, [process.execPath, path.join(REPO, 'node_modules/typescript/bin/tsc')]);
  for (const runtime of [
    [process.execPath, 'main.js'],
    [BUN, 'main.ts'],
    [DENO, 'run', ...NO_NETWORK, 'main.ts'],
  ]) {
    expect(await passes(p, runtime)).toBe('counts_zscore.csv\nfresh\n0 remade\nviz pca\n');
  }
});

test('the licences of what is bundled ship with it', () => {
  const notices = fs.readFileSync(path.join(DIST, 'LICENSES.txt'), 'utf8');
  for (const name of ['zod ', 'web-tree-sitter ', '@resvg/resvg-wasm ', 'SIL Open Font License'])
    expect(notices).toContain(name);
});
