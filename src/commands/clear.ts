import type { Context } from '../core/context.ts';
import { newSession, nextNumber } from '../core/history.ts';
import type { Call, Outcome } from './command.ts';

export async function run(_call: Call, { project }: Context): Promise<Outcome> {
  const cleared = await project.update(({ history }) => {
    const { length } = history.session.nodes;
    history.session = newSession(history.graph, nextNumber(history));
    return length;
  });
  return { data: { cleared }, text: () => 'Current session cleared. Previous sessions preserved in graph.json.' };
}
