import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { library, project, runs } from '../rig.ts';

const { steno, stale } = await library();

const SOURCES = ['s0', 's1', 'dir/x', 'dir/y'];
const OUTPUTS = ['o0', 'o1', 'o2', 'o3'];
/** The second loses information, so that some remade files come out the same. */
const FILTERS = ['cat', 'wc -c', 'tr a-z A-Z'];

const index = (list) => fc.nat(list.length - 1);
const move = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({ edit: fc.constantFrom(...SOURCES), text: fc.constantFrom('a', 'b', 'ab', 'ba') }),
  },
  {
    weight: 6,
    arbitrary: fc.record({
      make: index(OUTPUTS),
      from: fc.array(fc.nat(6), { minLength: 1, maxLength: 2 }),
      filter: fc.constantFrom(...FILTERS),
    }),
  },
  fc.record({ spoil: fc.constantFrom(...OUTPUTS) }),
  fc.record({ remove: fc.constantFrom(...OUTPUTS, 'dir/y', '.steno/cache') }),
  {
    weight: 5,
    arbitrary: fc.record({
      line: fc.constantFrom('undo', 'undo!', 'redo', 'refresh', 'refresh o1', 'replay +steps', 'new-session'),
    }),
  },
  { weight: 2, arbitrary: fc.record({ git: fc.constantFrom('commit', 'reset') }) },
);

async function play(p, { edit, text, make, from, filter, spoil, remove, line, git }) {
  const options = { cwd: p.dir, env: p.env };
  if (edit) p.write({ [edit]: text });
  else if (spoil) p.write({ [spoil]: 'by hand' });
  else if (remove) p.exists(remove) && p.remove(remove);
  else if (git === 'commit') p.commit();
  else if (git) p.git('reset', '-q', '--hard');
  else {
    // A step reads only sources and lower outputs, so there is never a cycle.
    const readable = ['s0', 's1', 'dir', ...OUTPUTS.slice(0, make)];
    const inputs = from?.map((each) => readable[each % readable.length]);
    const script = `cat ${inputs?.join(' ').replaceAll('dir', 'dir/*')} | ${filter} > ${OUTPUTS[make]}`;
    const { json } = await steno(
      line ?? ['run!', '-i', ...inputs, '-o', OUTPUTS[make], '--', 'sh', '-c', script],
      options,
    );
    expect(json.error?.type).not.toBe('Internal error');
  }
}

test('after any edits, commits, undos and refreshes, refresh ends where a build from nothing does', {
  timeout: 900_000,
}, async () => {
  let compared = 0;
  const property = fc.asyncProperty(fc.array(move, { minLength: 8, maxLength: 24 }), async (moves) => {
    const p = project(Object.fromEntries(SOURCES.map((name) => [name, name])));
    p.commit();
    for (const each of moves) await play(p, each);
    const steps = (await stale({ cwd: p.dir })).toSorted((a, b) => a.outputs[0].localeCompare(b.outputs[0]));
    const made = steps.map((step) => step.outputs[0]);
    // An output whose step was undone is a source now, and must exist for those that read it.
    for (const name of OUTPUTS) if (!made.includes(name) && !p.exists(name)) p.write({ [name]: 'source' });
    expect((await steno('refresh! && stale --check', { cwd: p.dir, env: p.env })).exitCode).toBe(0);

    const kept = [...SOURCES, ...OUTPUTS].filter((name) => !made.includes(name) && p.exists(name));
    const clean = project(Object.fromEntries(kept.map((name) => [name, p.read(name)])));
    for (const { raw } of steps) execFileSync('sh', ['-c', /"(.*)"$/.exec(raw)[1]], { cwd: clean.dir });
    expect(made.map(p.read)).toEqual(made.map(clean.read));
    compared += made.length;
  });
  await fc.assert(property, { seed: 8, numRuns: runs(15) });
  expect(compared).toBeGreaterThan(15);
});
