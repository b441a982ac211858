import { newSession, nextNumber } from '../../core/history/history.ts';
import type { Call } from '../../core/language/options.ts';
import type { Context } from '../../core/running/context.ts';
import type { Outcome } from '../../core/running/outcome.ts';

export async function run(_call: Call, { project }: Context): Promise<Outcome> {
  const cleared = await project.update(({ history }) => {
    const { length } = history.session.nodes;
    history.session = newSession(history.graph, nextNumber(history));
    return length;
  });
  return { data: { cleared }, text: () => 'Current session cleared. Previous sessions preserved in graph.json.' };
}
