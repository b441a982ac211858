import { StenoError } from '../errors.ts';
import type { Source } from '../files/source.ts';
import { quoteArgument } from '../language/words.ts';
import type { Method } from '../steps/step.ts';
import type { Job, Plan } from './plan.ts';

interface Program {
  argv: readonly string[];
  cwd?: string | undefined;
  inputs: Source[];
  outputs: Source[];
}

/** The plan for any program: `run`, or a recipe. */
export function programPlan({ argv, cwd = '.', inputs, outputs }: Program, effect: 'derive' | 'read'): Plan {
  const shown = argv.map(quoteArgument).join(' ');
  return {
    effect,
    inputs,
    outputs,
    describe: shown,
    ...(effect === 'derive' && { program: { argv, cwd } }),
    async run(work) {
      const { code, signal, output } = await work.spawn(argv, { cwd, show: true });
      if (code === 0) return { summary: `Ran ${argv[0]}`, result: { exitCode: 0 } };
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

/** The job of a `run` step, from what was declared of it. */
export function programJob(method: Method, inputs: readonly Source[], outputs: readonly Source[]): Job {
  const { kind, command, argv = [], cwd, globs, trace } = method;
  const all = [...outputs, ...(globs ?? []).map((path): Source => ({ path, kind: 'glob' }))];
  return {
    plan: programPlan({ argv, cwd, inputs: [...inputs], outputs: all }, 'derive'),
    method: {
      kind,
      command,
      argv,
      ...(cwd !== undefined && { cwd }),
      ...(globs && { globs }),
      ...(trace === false && { trace }),
    },
  };
}

/** Whether a plan leaves some of its outputs to be found. */
export const findsOutputs = ({ program, outputs }: Plan): boolean =>
  program !== undefined && (outputs.length === 0 || outputs.some(({ kind }) => kind === 'glob'));
