import fs from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Bench, type Contender, once, race } from './measure.ts';

const PACKAGE_FILES = 200;

/** Steps that share a variable, a program and a package, beside the same steps with this machine's facts deleted. */
export function suite(bench: Bench): void {
  const count = bench.quick ? 50 : 1000;
  const files = (length: number, name: (at: number) => string): [string, string][] =>
    Array.from({ length }, (_, at) => [name(at), `${at}\n`]);
  const programs = bench.scratch({ render: '#!/bin/sh\ncat node_modules/gen/*.js "$2"\n' });
  fs.chmodSync(join(programs, 'render'), 0o755);
  const env = { PATH: [programs, process.env.PATH].join(delimiter), MODE: 'full' };
  const steno = ['node', join(bench.dist, 'bin.js')];

  function project(): Contender {
    const cwd = bench.scratch({
      ...Object.fromEntries(files(count, (at) => `in/${at}.txt`)),
      ...Object.fromEntries(files(PACKAGE_FILES, (at) => `node_modules/gen/${at}.js`)),
      '.gitignore': 'node_modules\n',
    });
    once({ argv: ['git', 'init', '-q'], cwd });
    once({ argv: [...steno, 'run', '--each', 'in/*', '-o', 'out/{name}', 'render "$MODE" {} > out/{name}'], cwd, env });
    return { argv: [...steno, 'stale', '--check'], cwd, env };
  }

  const [known, unknown] = [project(), project()];
  const cache = join(unknown.cwd, '.steno/cache');
  for (const name of fs.readdirSync(cache)) if (name.startsWith('machine')) fs.rmSync(join(cache, name));
  once({ ...known, env: { ...env, MODE: 'other' }, exit: 1 });
  once({ ...unknown, env: { ...env, MODE: 'other' } });
  const all = (each: Contender): Contender => ({ ...each, argv: [...each.argv, '--all'] });
  const times = race({ known, unknown, judged: all(known), judgedUnknown: all(unknown) }, bench.quick ? 3 : 41);
  bench.ratio(`${count} steps: stale, with this machine's facts / without`, times.known, times.unknown, 1.1);
  bench.ratio(`${count} steps: the same, with no last verdict`, times.judged, times.judgedUnknown, 1.1);
}
