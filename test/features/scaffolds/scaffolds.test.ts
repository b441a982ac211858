import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BUN, project, REPO } from '../../rig.ts';

const tool = (name) => [process.execPath, path.join(REPO, 'node_modules', name)];

async function passes(p, words) {
  const run = await p.launch(words).done;
  expect(run.code, run.stdout + run.stderr).toBe(0);
  return run.stdout + run.stderr;
}

function typescriptProject() {
  const compilerOptions = {
    strict: true,
    jsx: 'react-jsx',
    module: 'nodenext',
    target: 'es2022',
    skipLibCheck: true,
    outDir: 'built',
    rootDir: '.',
    types: ['bun-types'],
  };
  const p = project({ 'package.json': { name: 'app' }, 'tsconfig.json': { compilerOptions } });
  fs.symlinkSync(path.join(REPO, 'node_modules'), p.path('node_modules'), 'junction');
  return p;
}

test('what the built-in templates write compiles, and its tests pass under Jest', async () => {
  const p = typescriptProject();
  expect(await p.ok('template react-component Button')).toContain('Template complete: 4 commands executed.');
  await p.ok('template react-component user-card style:styled && template react-component Nav style:scss');
  await p.ok('template api-endpoint users && template api-endpoint orders method:post && template test-suite billing');
  await p.ok('mk:components/Old.tsx +class && mk:components/Old.test.tsx +jest');
  expect(p.read('components/index.ts')).toBe(
    "export * from './Button';\nexport * from './user-card';\nexport * from './Nav';\n",
  );
  await passes(p, tool('typescript/bin/tsc'));
  expect(
    await passes(p, [...tool('jest/bin/jest.js'), '--rootDir', 'built', '-i', '--cacheDirectory', p.home]),
  ).toContain('11 passed, 11 total');
  expect(await p.states()).toEqual({});
});

test('test-suite writes for each framework', async () => {
  const p = typescriptProject();
  p.write({ 'src/sums.ts': 'export const add = (a: number, b: number) => a + b;\n' });
  await p.ok(
    'template test-suite sums framework:vitest && template test-suite b framework:bun && template test-suite n framework:node',
  );
  await passes(p, tool('typescript/bin/tsc'));
  expect(await passes(p, [...tool('vitest/vitest.mjs'), 'run', '--no-color', 'sums.test.ts'])).toContain('2 passed');
  expect(await passes(p, [BUN, 'test', './tests/b.test.ts'])).toContain('1 pass');
  expect(await passes(p, [process.execPath, '--test', 'built/tests/n.test.js'])).toContain('pass 1');
});

test('refactor runs to the end, with or without tests', async () => {
  const p = project({ 'src/sums.js': 'exports.add = (a, b) => a + b;\n' });
  expect(await p.ok('template refactor src/sums.js')).toContain('Template complete');
  p.write({
    'package.json': { scripts: { test: 'node --test' } },
    'src/sums.test.js': "require('node:assert').equal(require('./sums').add(1, 1), 3);\n",
  });
  expect(await p.fails('template refactor src/sums.js')).toContain('⚠ Template stopped');
});

test('a value that is not allowed gives a warning and the default', async () => {
  const p = project();
  const run = await p.steno('template react-component Button style:invalid');
  expect(run.stderr).toBe('⚠ Invalid parameter value: style must be one of: css, scss, styled\n  Using default: css\n');
  expect(p.exists('components/Button.css')).toBe(true);
});

test("scaffolds never overwrite people's source, and +export can be undone", async () => {
  const p = project({ 'c/A.tsx': 'mine', 'c/index.ts': '// café\r\nexport {};' });
  expect(await p.fails('mk:c/A.tsx +functional')).toContain('⚠ File exists: c/A.tsx');
  await p.ok('ch:@c/index.ts +export A');
  expect(p.read('c/index.ts')).toBe("// café\r\nexport {};\r\nexport * from './A';\r\n");
  expect(await p.ok('ch:@c/index.ts +export A')).toContain('already exports A');
  await p.ok('undo! n_002');
  expect(p.read('c/index.ts')).toBe('// café\r\nexport {};');
});
