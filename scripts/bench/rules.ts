import { join } from 'node:path';
import { buildExecutable } from '../bundle/executable.ts';
import { type Bench, type Contender, isInstalled, once, peakMegabytes, race } from './measure.ts';

const samples = (count: number, folder = 'raw'): Record<string, string> =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${folder}/s${index}.txt`, `${index}\n`]));

const SNAKEFILE = `NAMES = glob_wildcards("raw/{name}.txt").name
rule all:
    input: expand("out/{name}.txt", name=NAMES)
rule copy:
    input: "raw/{name}.txt"
    output: "out/{name}.txt"
    shell: "cp {input} {output}"
`;
const MAKEFILE = 'all: $(patsubst raw/%,out/%,$(wildcard raw/*.txt))\nout/%.txt: raw/%.txt\n\tcp $< $@\n';

/** One traced rule that copies each file, beside Snakemake's wildcards and a pattern rule of make. */
export async function suite(bench: Bench): Promise<void> {
  const executable = join(bench.scratch(), 'steno');
  await buildExecutable(executable);
  const [few, many] = bench.quick ? [100, 1000] : [1000, 10_000];
  const measure = (
    count: number,
    env: Record<string, string> = {},
  ): { stale: Contender; madeMs: number; madeMb: number } => {
    const cwd = bench.scratch(samples(count));
    const start = performance.now();
    const madeMb = peakMegabytes({
      argv: [executable, 'run', '--each', 'raw/*.txt', '-o', 'out/{name}', '--', 'cp', '{}', 'out/{name}'],
      cwd,
      env,
    });
    return { stale: { argv: [executable, 'stale', '--check'], cwd }, madeMs: performance.now() - start, madeMb };
  };
  const [small, large] = [measure(few), measure(many)];
  const peer = bench.scratch({ ...samples(many), ...samples(many, 'out'), Snakefile: SNAKEFILE, Makefile: MAKEFILE });
  const times = race({ small: small.stale, large: large.stale, make: { argv: ['make', '-q'], cwd: peer } }, 7);
  const sizes = `${many} files / ${few}`;
  if (isInstalled('snakemake')) {
    const dry = { argv: ['snakemake', '--quiet', '--dry-run'], cwd: peer };
    once(dry);
    bench.ratio(`stale on ${many} files / Snakemake's dry run`, times.large, once(dry).ms, 0.05);
  }
  bench.ratio(`stale on ${many} files / make -q`, times.large, times.make);
  bench.ratio(`stale: ${sizes}`, times.large, times.small, 11);
  bench.ratio(`stale: memory, ${sizes}`, peakMegabytes(large.stale), peakMegabytes(small.stale), 11, 'MB');
  bench.ratio(`run --each: ${sizes}`, large.madeMs, small.madeMs, 11);
  const [some, more] = [200, 2000].map((count) => measure(count, { STENO_TRACE: 'access-times' }).madeMs);
  bench.ratio('run --each by access times: 2000 files / 200', more ?? 0, some ?? 0, 11);
  bench.ratio(`run --each: memory, ${sizes}`, large.madeMb, small.madeMb, 11, 'MB');
}
