import { finish } from '../core/index.ts';
import { type Context, callerOf, type Feature, findProject, openProject } from '../shorthand/index.ts';
import { StenoError } from '../system/index.ts';
import { shellHint, shorthandHint } from '../text/shell.ts';
import { COMMANDS, EXECUTORS } from './commands.ts';
import { execute } from './dispatch.ts';
import { FEATURES } from './features.ts';

export interface Surroundings
  extends Partial<
    Pick<
      Context,
      | 'env'
      | 'signal'
      | 'catchInterrupts'
      | 'emit'
      | 'ask'
      | 'stdin'
      | 'serve'
      | 'streams'
      | 'self'
      | 'credentials'
      | 'hint'
    >
  > {
  /** The folder where the user stands. The default is the process's. */
  folder?: string;
}

function provided<Key extends 'parts' | 'rowsOf' | 'agent'>(key: Key, type: string): NonNullable<Feature[Key]> {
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
    hint = callerOf(env) === 'person' ? shellHint : shorthandHint,
    ...input
  } = surroundings;
  const [parts, agent] = [provided('parts', 'No reader'), provided('agent', 'No agent')];
  const rowsOf = provided('rowsOf', 'No reader');
  const idFiles = FEATURES.flatMap(({ idFile }) => idFile ?? []);
  const opening = { ...findProject(folder, env), ...input, env, emit, parts, rowsOf, idFiles };
  const context: Context = {
    ...opening,
    signal,
    hint,
    project: openProject(opening),
    agent,
    executors: EXECUTORS,
    commands: COMMANDS,
    execute,
  };
  const since = Date.now();
  try {
    return await use(context);
  } finally {
    await finish(context, since);
  }
}
