import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These wait for real toolchains, agents and kills, or try many seeded cases. `.ci/run` runs them, and so does naming one. */
const SLOW = [
  'faults/{kills,limits,people,person-and-step}',
  'action/{check,comment,faults,fix,run,verify}',
  'core/records/folding',
  'features/agents/{command,drive,inside}',
  'features/plots/{paper,plots}',
  'features/staleness/{advice,hints,last-verdict,rows,rules}',
  'features/transcripts/transcript',
  'plugins/ecosystems/{caches,managers,toolchains}',
  'plugins/git/checkouts',
  'plugins/machine/versions',
  'plugins/run-time',
  'plugins/tracers/{closed,generators,habits,left-alone,seeing}',
  'project/installs',
];
const isWhole =
  process.env.STENO_TEST_TIMES !== undefined ||
  process.argv.some((word) => word.includes('test/') && !word.includes('vitest'));
if (!isWhole) console.log('The slowest test files are skipped. STENO_TEST_TIMES=1 runs them too.');

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/fixtures/**', ...(isWhole ? [] : SLOW.map((name) => `test/${name}.test.ts`))],
    // The built library is loaded as it is, not transformed.
    server: { deps: { external: [/steno-build-/] } },
    globalSetup: 'test/build.ts',
    // Tests start real processes; the limit is there to end a hang, not to judge speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Tests spend their time waiting for those processes, so there are more workers than cores.
    maxWorkers: availableParallelism() + 1,
  },
});
