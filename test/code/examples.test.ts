import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { project, REPO, STENO } from '../rig.ts';

test.skipIf(process.platform === 'win32').each([
  ['reading.md', /── calls ──[\s\S]*\[~:sig\][\s\S]*Tests passed[\s\S]*Indexed 1 page/],
  ['parts.md', /\+.*admin/],
])('the examples in %s run as written', async (name, printed) => {
  const page = fs.readFileSync(path.join(REPO, 'docs', name), 'utf8');
  const blocks = [...page.matchAll(/^```sh\n([\s\S]*?)^```$/gm)].map(([, block]) => block);
  const script = ['steno() { "$NODE" "$STENO" "$@"; }', ...blocks].join('\n');
  const run = await project().launch(['sh', '-ec', script], { env: { NODE: process.execPath, STENO } }).done;
  expect(run.code, run.stdout + run.stderr).toBe(0);
  expect(run.stdout).toMatch(printed);
});
