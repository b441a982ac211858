import { StenoError } from '../core/errors.ts';
import { allDiscarded, lstat, quietly } from '../core/files/disk.ts';
import type { Context, Feature } from '../core/running/context.ts';
import { findProject, openProject } from '../core/running/project.ts';
import { COMMANDS, EXECUTORS } from './commands.ts';
import { execute } from './dispatch.ts';
import { FEATURES } from './features.ts';

export interface Surroundings
  extends Partial<
    Pick<Context, 'env' | 'signal' | 'catchInterrupts' | 'emit' | 'ask' | 'stdin' | 'serve' | 'streams' | 'self'>
  > {
  /** The folder where the user stands. The default is the process's. */
  folder?: string;
}

function provided<Key extends 'parts' | 'agent'>(key: Key, type: string): NonNullable<Feature[Key]> {
  const absent = (): Promise<never> =>
    Promise.reject(new StenoError(type, 'this build of steno has none.', 'Install the whole of steno.'));
  return FEATURES.find((feature) => feature[key])?.[key] ?? absent;
}

/** Gives `use` the context for one command line, and writes the caches afterwards. */
export async function withContext<Value>(
  surroundings: Surroundings,
  use: (context: Context) => Promise<Value>,
): Promise<Value> {
  const {
    folder = '.',
    env = { ...process.env },
    signal = new AbortController().signal,
    emit = () => {},
    ...input
  } = surroundings;
  const [parts, agent] = [provided('parts', 'No reader'), provided('agent', 'No agent')];
  const place = findProject(folder);
  const project = openProject({ root: place.root, env, emit, parts });
  const context: Context = {
    ...place,
    ...input,
    env,
    signal,
    emit,
    project,
    parts,
    agent,
    executors: EXECUTORS,
    commands: COMMANDS,
    execute,
  };
  // A disk's clock may be a tick behind this one.
  const since = Date.now() - 20;
  try {
    return await use(context);
  } finally {
    if ((lstat(`${place.root}/.steno/backups`)?.mtimeMs ?? 0) >= since) {
      const { trimBackups } = await import('../core/running/trim-backups.ts');
      quietly(() => trimBackups(context, since));
    }
    project.save();
    await allDiscarded();
  }
}
