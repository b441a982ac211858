import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, REPO } from '../../rig.ts';
import { TABLES } from './tables.ts';

test("every example in the analyst's guide runs, and writes the file that it names", { timeout: 120_000 }, async () => {
  const examples = [...readFileSync(join(REPO, 'docs/data.md'), 'utf8').matchAll(/^steno '?(.*?)'?(?: +# (\S+))?$/gm)];
  expect(examples.length).toBeGreaterThan(15);
  const { nodes, error } = await project(TABLES).json(['-f', '-'], {
    input: examples.map(([, line]) => line).join('\n'),
  });
  expect(error).toBeUndefined();
  expect(nodes.flatMap(({ outputs }) => outputs)).toEqual(
    expect.arrayContaining(examples.flatMap(([, , file]) => file ?? [])),
  );
});
