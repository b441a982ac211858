import type { Context } from '../core/running/context.ts';
import { allDiscarded } from '../core/files/disk.ts';
import { findProject } from '../core/files/paths.ts';
import { openProject } from '../core/running/project.ts';
import { EXECUTORS } from './features.ts';

export interface Surroundings
  extends Partial<Pick<Context, 'env' | 'signal' | 'catchInterrupts' | 'emit' | 'ask' | 'stdin'>> {
  /** The folder where the user stands. The default is the process's. */
  folder?: string;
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
  const parts: Context['parts'] = async () => (await import('../features/reading/parts.ts')).parts;
  const agent: Context['agent'] = () => import('../features/agents/plan.ts');
  const place = findProject(folder);
  const project = openProject({ root: place.root, env, emit, parts });
  try {
    return await use({ ...place, ...input, env, signal, emit, project, parts, agent, executors: EXECUTORS });
  } finally {
    project.tree.save();
    project.store.save();
    await allDiscarded();
  }
}
