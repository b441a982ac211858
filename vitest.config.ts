import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/fixtures/**'],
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
