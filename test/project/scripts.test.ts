import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BUN, DENO, DIST, project, REPO } from '../rig.ts';

const STARTS = { bun: [BUN], deno: [DENO, 'run', '-A'] };

async function script(runtime, name, ...args) {
  const p = project();
  const words = [...STARTS[runtime], path.join(REPO, 'scripts', name), ...args];
  return p.launch(words, { cwd: path.relative(p.dir, REPO), env: { TMPDIR: p.home } }).done;
}

test.each(Object.keys(STARTS))("the README's demo runs under %s", async (runtime) => {
  const { code, stdout, stderr } = await script(runtime, 'demo.ts', '--dist', DIST);
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/counts.csv modified.*3 nodes refreshed.*Nothing is stale/s);
});

test.each(Object.keys(STARTS))('the reference is what the code declares, under %s', async (runtime) => {
  const { stdout } = await script(runtime, 'reference.ts', '--print');
  expect(stdout, 'Run: npm run refresh').toBe(fs.readFileSync(path.join(REPO, 'docs/reference.md'), 'utf8'));
});

test('the check of a build passes on a current one, and names what is behind', async () => {
  const copy = project();
  fs.cpSync(DIST, copy.dir, { recursive: true });
  expect((await script('bun', 'bundle.ts', '--check', '--out', copy.dir)).code).toBe(0);
  copy.write({ 'action.js': 'old' });
  expect(await script('deno', 'bundle.ts', '--check', '--out', copy.dir)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('behind src/: action.js\n'),
  });
});

test.each(Object.keys(STARTS))('the benchmark starts under %s', async (runtime) => {
  expect((await script(runtime, 'bench.ts', 'none')).stderr).toContain('There are: staleness');
});

test('the linter keeps the core from importing outward', async () => {
  const p = project({
    'biome.json': { ...JSON.parse(fs.readFileSync(path.join(REPO, 'biome.json'), 'utf8')), vcs: { enabled: false } },
    'src/core/leak.ts': "export { plural } from '../report/style.ts';\n",
  });
  const run = await p.launch([
    process.execPath,
    path.join(REPO, 'node_modules/@biomejs/biome/bin/biome'),
    'lint',
    'src',
  ]).done;
  expect([run.code, run.stderr]).toEqual([1, expect.stringContaining('The core imports nothing else from src/')]);
});
