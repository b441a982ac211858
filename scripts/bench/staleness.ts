import fs from 'node:fs';
import { join } from 'node:path';
import { OPTIONS } from '../../src/plugins/tracers/strace.ts';
import { buildExecutable } from '../bundle/executable.ts';
import { type Bench, type Contender, isInstalled, once, peakMegabytes, REPOSITORY, race } from './measure.ts';
import * as workload from './workload.ts';

type Tool = (cwd: string) => Contender;

/** wireit and Snakemake, each set up and run once. wireit is started as npm would start it, without npm's own time. */
function slowPeers(bench: Bench, shape: workload.Shape): Record<string, Contender> {
  const cwd = workload.wireitProject(bench, shape);
  const env = {
    npm_lifecycle_event: 'all',
    npm_package_json: join(cwd, 'package.json'),
    npm_config_user_agent: 'npm/10',
    WIREIT_LOGGER: 'quiet',
  };
  const peers: Record<string, Contender> = {
    wireit: { argv: ['node', join(REPOSITORY, 'node_modules/wireit/bin/wireit.js')], cwd, env },
  };
  if (isInstalled('snakemake'))
    peers.Snakemake = { argv: ['snakemake', '--quiet', '-c2'], cwd: workload.snakemakeProject(bench, shape) };
  for (const peer of Object.values(peers)) once(peer);
  return peers;
}

const afterEdit = (contender: Contender, count: number): Contender => ({
  ...contender,
  prepare: () => workload.editSources(contender.cwd, count),
});

function beside(bench: Bench, executable: string, shape: workload.Shape, runs: number, isMain: boolean): void {
  const title = `${shape.chains * shape.length} steps:`;
  const [cwd, clone] = [workload.stenoProject(bench, shape), workload.stenoProject(bench, shape)];
  const stale: Tool = (folder) => ({ argv: [executable, 'stale', '--check'], cwd: folder });
  const turbo = { argv: [workload.turboProgram(), 'run', 'all'], cwd: workload.turboProject(bench, shape) };
  const make = { argv: ['make', '-s', '-j2'], cwd: workload.makeProject(bench, shape) };
  const installed = ['node', join(bench.dist, 'bin.js')];
  const most = (limit: number): number | undefined => (isMain ? limit : undefined);

  const check = race(
    {
      executable: stale(cwd),
      below: stale(join(cwd, 'data')),
      cold: {
        ...stale(clone),
        prepare: () => fs.rmSync(join(clone, '.steno/cache'), { recursive: true, force: true }),
      },
      node: { argv: [...bench.steno, 'stale', '--check'], cwd },
      installed: { argv: [...installed, 'stale', '--check'], cwd },
      empty: { argv: ['node', 'empty.js'], cwd: bench.scratch({ 'empty.js': '' }) },
      turbo: { ...turbo, argv: [...turbo.argv, '--dry'] },
      make: { ...make, argv: ['make', '-q'] },
      // Most of make's time goes to trying its built-in rules on the sources.
      bareMake: { ...make, argv: ['make', '-rq'] },
    },
    runs,
  );
  bench.ratio(`${title} stale, executable / turbo --dry`, check.executable, check.turbo, most(0.6));
  bench.ratio(`${title} stale, executable, no cache / turbo --dry`, check.cold, check.turbo, most(1.5));
  bench.ratio(`${title} stale, Node / turbo --dry`, check.node, check.turbo, most(1.5));
  bench.ratio(`${title} stale, executable / make -q`, check.executable, check.make, most(1.5));
  bench.ratio(`${title} stale, executable / make -rq`, check.executable, check.bareMake);
  bench.ratio(`${title} stale, executable, from a subfolder / make -q`, check.below, check.make);
  bench.ratio(`${title} stale, as installed / an empty Node script`, check.installed, check.empty, most(2.5));
  if (isInstalled('ninja')) {
    const times = race(
      { steno: stale(cwd), ninja: { argv: ['ninja'], cwd: workload.ninjaProject(bench, shape) } },
      runs,
    );
    bench.ratio(`${title} stale, executable / ninja`, times.steno, times.ninja);
  }
  if (isMain && !bench.quick && isInstalled('dvc')) {
    const dvc = { argv: ['dvc', 'status', '--quiet'], cwd: workload.dvcProject(bench, shape) };
    const times = race({ steno: stale(cwd), dvc }, 3);
    bench.ratio(`${title} stale, executable / dvc status`, times.steno, times.dvc);
  }

  const refresh: Contender = { argv: [executable, 'refresh', '--jobs', '2'], cwd };
  const underNode: Contender = { argv: [...installed, 'refresh', '--jobs', '2'], cwd };
  // In double quotes, make would start a shell for it.
  const strace = `strace ${OPTIONS.map((word) => `'${word.replaceAll('$', '$$$$')}'`).join(' ')} -o $@.log `;
  const all = race(
    {
      executable: afterEdit(refresh, shape.chains),
      node: afterEdit(underNode, shape.chains),
      traced: afterEdit({ ...underNode, cwd: workload.stenoProject(bench, shape, true) }, shape.chains),
      tracedMake: afterEdit({ ...make, cwd: workload.makeProject(bench, shape, strace) }, shape.chains),
      make: afterEdit(make, shape.chains),
    },
    isMain ? 5 : 1,
  );
  bench.ratio(`${title} refresh of everything, executable / make -j2`, all.executable, all.make, most(1.5));
  bench.ratio(`${title} refresh of everything, as installed / make -j2`, all.node, all.make, most(2.5));
  bench.ratio(
    `${title} refresh of everything, traced, as installed / make with strace`,
    all.traced,
    all.tracedMake,
    most(1.5),
  );
  if (bench.quick) return;

  // turbo's first run starts npm once for each step, which at ten times the size takes most of an hour.
  const peers = { ...slowPeers(bench, shape), ...(isMain && { turbo }) };
  for (const [name, peer] of Object.entries(peers)) {
    if (name !== 'turbo')
      bench.ratio(
        `${title} stale, Node / ${name}, nothing to do`,
        check.node,
        race({ peer }, 1).peer,
        name === 'wireit' ? most(0.1) : undefined,
      );
    const one = race({ steno: afterEdit(refresh, 1), peer: afterEdit(peer, 1) }, isMain ? 3 : 1);
    bench.ratio(`${title} refresh after one edit, executable / ${name}`, one.steno, one.peer, most(1));
  }
}

export async function growth(bench: Bench): Promise<void> {
  const executable = await withExecutable(bench);
  const shapes = {
    small: { chains: 100, length: 10 },
    large: { chains: 1000, length: 10 },
    deep: { chains: 1, length: 10_000 },
  };
  const [small, large, deep] = Object.values(shapes).map((shape) => workload.stenoProject(bench, shape)) as [
    string,
    string,
    string,
  ];
  const stale: Tool = (cwd) => ({ argv: [executable, 'stale', '--check'], cwd });
  const times = race({ small: stale(small), large: stale(large), deep: stale(deep) }, 7);
  bench.ratio('stale: 10,000 steps / 1,000', times.large, times.small, 11);
  bench.ratio(
    'stale: memory, 10,000 steps / 1,000',
    peakMegabytes(stale(large)),
    peakMegabytes(stale(small)),
    11,
    'MB',
  );
  bench.ratio('stale: one chain 10,000 deep / 1,000 chains of 10', times.deep, times.large);
  const refresh = (cwd: string, chains: number): Contender =>
    afterEdit({ argv: [executable, 'refresh', '--jobs', '2'], cwd }, chains);
  const remade = race({ small: refresh(small, 100), large: refresh(large, 1000), deep: refresh(deep, 1) }, 3);
  bench.ratio('refresh of everything: 10,000 steps / 1,000', remade.large, remade.small, 11);
  bench.ratio(
    'refresh: memory, 10,000 steps / 1,000',
    peakMegabytes(refresh(large, 1000)),
    peakMegabytes(refresh(small, 100)),
    11,
    'MB',
  );
  bench.ratio('refresh: one chain 10,000 deep / 1,000 chains of 10', remade.deep, remade.large);
}

async function withExecutable(bench: Bench): Promise<string> {
  const executable = join(bench.scratch(), 'steno');
  await buildExecutable(executable);
  return executable;
}

export async function suite(bench: Bench): Promise<void> {
  beside(bench, await withExecutable(bench), { chains: 100, length: 10 }, bench.quick ? 9 : 21, true);
}

/** The same at ten times the size. The peers' first runs take many minutes. */
export async function tenfold(bench: Bench): Promise<void> {
  beside(bench, await withExecutable(bench), { chains: 1000, length: 10 }, 3, false);
}
