import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { some } from '../../text/style.ts';
import { StenoError } from '../errors.ts';
import { lstat, quietly } from '../files/disk.ts';
import { pause } from '../files/lock.ts';
import { between, locate } from '../files/paths.ts';
import { label } from '../files/source.ts';
import type { Context } from './context.ts';
import type { Job, Plan } from './plan.ts';
import { latencyMs } from './programs/latency.ts';

/** Waits until files that a worker wrote show here, or the time is up. The paths are absolute. */
export async function awaitFiles(
  { env, signal, emit, root }: Pick<Context, 'env' | 'signal' | 'emit' | 'root'>,
  paths: readonly string[],
): Promise<void> {
  const started = Date.now();
  let isSaid = false;
  for (
    let absent = paths.filter((path) => !lstat(path));
    absent.length > 0 && !signal.aborted;
    absent = absent.filter((path) => !lstat(path))
  ) {
    if (Date.now() - started >= latencyMs(env)) return;
    if (!isSaid && Date.now() - started > 1000) {
      isSaid = true;
      emit({
        type: 'note',
        text: `Waiting up to ${latencyMs(env) / 1000} s for ${some(absent.map((path) => between(root, path)))} to show.`,
      });
    }
    await pause(100);
    // Listing a folder makes NFS ask the server again.
    for (const folder of new Set(absent.map(dirname))) quietly(() => readdirSync(folder));
  }
}

/** A built-in's plan, with its work done by another steno behind the launcher. */
export function launched(context: Context, { plan, method }: Job, launcher: readonly string[]): Plan {
  return {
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
        plan.outputs.map(({ path }) => locate(context.root, path)),
      );
      return { summary: `Made ${some(plan.outputs.map(label))}` };
    },
  };
}
