import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { library, runs } from '../../rig.ts';
import { bare } from '../ecosystems/cold.ts';
import { WORKS, watched } from './ways.ts';

const TAG = 'Signature: 8a477f597d28d172789f06886806bc55';
const name = fc.constantFrom('in/a.txt', 'in/b.txt', 'in/c.csv', 'in/deep/a.txt', 'top.txt');
const content = fc.constantFrom('b\na\n', 'a\nb\n', 'c\n');

/** What real generators do that hides, or seems to hide, what they depend on. Each prints its share of the output. */
const habit = fc.oneof(
  name.map((each) => `cat ${each}`),
  // A cache that is never checked, one that goes by times, and state that an earlier run left.
  name.map((each) => `mkdir -p c; echo '${TAG}' > c/CACHEDIR.TAG; test -f c/x || cat ${each} > c/x; cat c/x`),
  name.map((each) => `mkdir -p cache; test cache/y -nt ${each} || cat ${each} > cache/y; cat cache/y`),
  name.map((each) => `test -f z.state || cat ${each} > z.state; cat z.state`),
  name.map(
    (each) =>
      `node -e "const s = require('net').connect(process.env.HOME + '/s'); s.write('$PWD/${each}'); s.pipe(process.stdout)"`,
  ),
  fc.constantFrom('git ls-files in', 'git ls-files "*.txt" | xargs cat', 'git ls-files -co --exclude-standard in'),
  name.map((each) => `test -f ${each} && sort -o ${each} ${each}; head -n 1 ${each}`),
  fc.constant(`node -p "'at ' + new Date().toISOString()"`),
);

const timeless = (text) => text.replace(/^at .*$/gm, 'at');

test.skipIf(!WORKS.strace)(
  'whatever its habits, a generator that declares nothing is fresh only if a run from nothing agrees',
  async () => {
    const { steno, stale } = await library();
    const world = fc.record({
      files: fc.array(fc.tuple(name, content), { minLength: 2, maxLength: 5 }),
      lines: fc.array(habit, { minLength: 1, maxLength: 3 }),
      isBuiltIn: fc.boolean(),
      pick: fc.nat(),
      to: fc.option(content),
    });
    await fc.assert(
      fc.asyncProperty(world, async ({ files, lines, isBuiltIn, pick, to }) => {
        const p = watched('strace', {
          ...{ 'in/keep.md': '', '.gitignore': 'c/\ncache/\n*.state\n', ...Object.fromEntries(files) },
          'gen.sh': `(${lines.join('\n')}\ntrue) > out 2>/dev/null\n`,
        });
        const server = net.createServer((client) =>
          client.once('data', (asked) => client.end(fs.existsSync(asked) ? fs.readFileSync(asked) : '')),
        );
        server.listen(path.join(p.home, 's'));
        const options = { cwd: p.dir, env: p.env };
        async function expectRight() {
          p.commit();
          const clone = p.clone();
          const states = [await stale(options), await stale({ cwd: clone.dir, env: clone.env })].map(
            ([{ state }]) => state,
          );
          clone.env.HOME = p.home;
          await bare(clone, 'sh gen.sh');
          // State that was there first and is only read cannot be told from ignored data, so it is an input that a clone lacks.
          const isInput = (await stale(options))[0].inputs.includes('z.state');
          if (states.slice(isInput ? 1 : 0).includes('fresh'))
            expect(timeless(p.read('out'))).toBe(timeless(clone.read('out')));
        }
        try {
          p.commit();
          if (isBuiltIn) await bare(p, 'sh gen.sh');
          expect((await steno('run -- sh gen.sh', options)).json.error).toBeUndefined();
          const named = lines.join().match(/in\/[\w/]+\.\w+|top\.txt/g) ?? ['in/a.txt', 'in/new.txt'];
          const edited = named[pick % named.length];
          if (to !== null) p.write({ [edited]: to });
          else fs.rmSync(p.path(edited), { force: true });
          await expectRight();
          expect((await steno('refresh', options)).json.error).toBeUndefined();
          await expectRight();
        } finally {
          server.close();
        }
      }),
      { seed: 22, numRuns: runs(10) },
    );
  },
);
