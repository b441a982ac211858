// Runs steno beside its peers and prints ratios: `bench.ts [SUITE…] [--dist DIR] [--quick]`.
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { REPOSITORY, runSuite, type Suite } from './bench/measure.ts';

const SUITES: Record<string, () => Promise<{ suite: Suite }>> = {
  staleness: () => import('./bench/staleness.ts'),
  growth: async () => ({ suite: (await import('./bench/staleness.ts')).growth }),
  tenfold: async () => ({ suite: (await import('./bench/staleness.ts')).tenfold }),
  action: () => import('./bench/action.ts'),
  session: () => import('./bench/session.ts'),
  rules: () => import('./bench/rules.ts'),
  store: () => import('./bench/store.ts'),
  machine: () => import('./bench/machine.ts'),
  tracing: () => import('./bench/tracing.ts'),
  data: () => import('./bench/data.ts'),
  agent: () => import('./bench/agent.ts'),
  read: () => import('./bench/read.ts'),
};

const { values, positionals } = parseArgs({
  options: { dist: { type: 'string' }, quick: { type: 'boolean' } },
  allowPositionals: true,
});

for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  const load = SUITES[name];
  if (!load) throw new Error(`No suite is called ${name}. There are: ${Object.keys(SUITES).join(', ')}`);
  console.log(`\n${name}`);
  await runSuite((await load()).suite, resolve(values.dist ?? join(REPOSITORY, 'dist')), values.quick ?? false);
}
