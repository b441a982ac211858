import { label } from '../core/index.ts';
import { awaitFiles, type Env, locate, StenoError } from '../system/index.ts';
import { some } from '../text/style.ts';
import type { Context } from './context.ts';
import type { Job, Plan } from './plan.ts';

/** The same job, but that a built-in's work is done by another steno behind the launcher. */
export function launched(context: Context, job: Job, launcher: readonly string[] | undefined): Job {
  const { plan, method } = job;
  if (!launcher || method.kind !== 'builtin' || plan.effect !== 'derive') return job;
  const sent: Plan = {
    ...plan,
    async run(work) {
      const steno = context.self?.() ?? ['steno'];
      const { code, signal, output } = await work.spawn([
        ...launcher,
        ...steno,
        '-C',
        context.root,
        'steno:worker',
        '--',
        method.command,
      ]);
      if (code !== 0) {
        const how = code === null ? `was ended by ${signal}` : `exited with ${code}`;
        throw new StenoError(
          'Command failed',
          `${method.command} ${how}.`,
          'The old outputs are kept. Mend the cause and run it again.',
          { output },
        );
      }
      await awaitFiles(
        context,
        plan.outputs.map(({ path }) => locate(context, path)),
      );
      return { summary: `Made ${some(plan.outputs.map(label))}` };
    },
  };
  return { ...job, plan: sent };
}

/**
 * Inside an allocation, srun starts as many tasks as that has, and gives one job step all of its processors. Unless its
 * words say otherwise, it is asked for one task, with only what that needs.
 */
export function withOneTask([program = '', ...options]: readonly string[], env: Env): string[] {
  const says = (pattern: RegExp): boolean => options.some((word) => pattern.test(word));
  if (!/(?:^|\/)srun$/.test(program)) return [program, ...options];
  const tasks = says(/^(?:-n|--ntasks)/) ? [] : [...(says(/^(?:-N|--nodes\b)/) ? [] : ['--nodes=1']), '--ntasks=1'];
  const share = env.SLURM_JOB_ID && !says(/^--(?:exact|exclusive|overlap|whole)/) ? ['--exact'] : [];
  return [program, ...tasks, ...share, ...options];
}
