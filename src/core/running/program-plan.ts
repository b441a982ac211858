import { StenoError } from '../errors.ts';
import type { Source } from '../files/source.ts';
import { quoteArgument } from '../language/words.ts';
import type { Plan } from './plan.ts';

interface Program {
  argv: readonly string[];
  cwd?: string | undefined;
  inputs: Source[];
  outputs: Source[];
}

/** The plan for any program: `run`, or a recipe. */
export function programPlan({ argv, cwd, inputs, outputs }: Program): Plan {
  const shown = argv.map(quoteArgument).join(' ');
  return {
    effect: outputs.length > 0 ? 'derive' : 'read',
    inputs,
    outputs,
    describe: shown,
    async run(work) {
      const { code, signal, output } = await work.spawn(argv, { cwd: cwd ?? '.', show: true });
      if (code === 0) {
        const summary = outputs.length > 0 ? `Made ${outputs.map(({ path }) => path).join(', ')}` : `Ran ${argv[0]}`;
        return { summary, result: { exitCode: 0 } };
      }
      const how = code === null ? `was ended by ${signal}` : `exited with ${code}`;
      throw new StenoError(
        'Command failed',
        `${shown} ${how}.`,
        'The old outputs are kept. Mend the cause and run it again.',
        { output },
      );
    },
  };
}
