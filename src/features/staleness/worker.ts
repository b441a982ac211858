import { notUnderstood, StenoError } from '../../core/errors.ts';
import { lstat, writeAtomic } from '../../core/files/disk.ts';
import { checkWritable, locate } from '../../core/files/paths.ts';
import { parseCommand } from '../../core/language/grammar.ts';
import type { Call } from '../../core/language/options.ts';
import { chooseExecutor } from '../../core/running/choose-executor.ts';
import type { Context } from '../../core/running/context.ts';
import type { Outcome } from '../../core/running/outcome.ts';
import type { Work } from '../../core/running/plan.ts';

/** Makes a built-in's outputs on this machine, for the steno that launched it, which holds the step's lock. */
export async function run(call: Call, context: Context): Promise<Outcome> {
  const [line, ...more] = call.rest;
  if (line === undefined || more.length > 0)
    throw notUnderstood(
      'Missing command',
      'worker requires one command after --.',
      'steno calls it by itself, with --launcher.',
    );
  const { plan, method } = await chooseExecutor(context, parseCommand(line));
  const refuse = (): never => {
    throw new StenoError(
      'Cannot launch',
      `${line} is not a built-in that makes files from files.`,
      'Run it without worker.',
    );
  };
  if (method.kind !== 'builtin' || plan.effect !== 'derive') refuse();
  const write: Work['write'] = (path, content) => {
    checkWritable(context.root, path);
    if (lstat(locate(context.root, path)))
      throw new StenoError('File exists', path, 'A worker overwrites nothing. Run the command without worker.');
    writeAtomic(context.root, path, content);
  };
  const { summary } = await plan.run({ write, remove: refuse, spawn: refuse, guard: refuse });
  return { data: { summary }, text: () => summary };
}
