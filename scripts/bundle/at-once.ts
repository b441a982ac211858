import { join } from 'node:path';
import { rolldown } from 'rolldown';
import { REPOSITORY } from './places.ts';

/** Only a terminal needs `tty`, which brings in the network stack. */
const LAZY_TTY = "export const isatty = (fd) => require('tty').isatty(fd);";

/** `cli/at-once.ts` with all that it uses, as a function expression that takes `require`. */
export async function atOnce(): Promise<string> {
  const bundle = await rolldown({
    cwd: REPOSITORY,
    input: join(REPOSITORY, 'src/cli/at-once.ts'),
    platform: 'node',
    external: (id, _, isResolved) => !isResolved && !/^(?:\.|\/|[A-Z]:|\0|node:tty$)/.test(id),
    plugins: [
      {
        name: 'lazy-tty',
        resolveId: (id) => (id === 'node:tty' ? '\0tty' : undefined),
        load: (id) => (id === '\0tty' ? LAZY_TTY : undefined),
      },
    ],
    treeshake: { moduleSideEffects: false, propertyReadSideEffects: false },
    logLevel: 'silent',
  });
  const { output } = await bundle.generate({ format: 'cjs', charset: 'ascii', comments: false });
  await bundle.close();
  return `(function (require) {\n${output[0].code}})`;
}
