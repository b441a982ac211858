import { currentNode, gapAtEnd } from '../../../core/history/timeline.ts';
import type { Call } from '../../../core/language/options.ts';
import type { Context } from '../../../core/running/context.ts';
import type { Outcome } from '../../../core/running/outcome.ts';
import { inline } from '../../../text/style.ts';
import { existingBranch, nameGiven } from '../names.ts';

export async function run(call: Call, { project }: Context): Promise<Outcome> {
  const name = nameGiven(call, 'switch', 'main');
  const data = await project.update((timeline) => {
    const { status } = existingBranch(timeline, name);
    timeline.history.graph.currentBranch = name;
    return { branch: name, status, node: gapAtEnd(timeline) ?? currentNode(timeline)?.id ?? null };
  });
  const status = data.status === 'active' ? '' : ` (${data.status})`;
  return {
    data,
    text: () =>
      [`Switched to branch "${name}"${status}`, `Current node: ${data.node ?? '(none)'}`].map(inline).join('\n'),
  };
}
