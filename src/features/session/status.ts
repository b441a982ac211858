import type { Context } from '../../core/running/context.ts';
import { judge } from '../../core/steps/staleness.ts';
import { needsWork } from '../../core/steps/states.ts';
import { workingEvidence } from '../../core/survey.ts';
import { statusText } from './status-text.ts';
import type { Call, Outcome } from '../../commands/command.ts';

export interface Status {
  /** `id` is null before the session's first command. */
  session: { id: string | null; started: string | null; nodes: number };
  branch: string;
  last: string | null;
  bookmarks: Record<string, string>;
  steps: number;
  stale: number;
}

export async function run(_call: Call, context: Context): Promise<Outcome<Status>> {
  const verdicts = await judge(await workingEvidence(context));
  const { graph, session } = context.project.history();
  const begun = context.project.tree.kind('.steno/current-session.json') !== undefined;
  const data: Status = {
    session: {
      id: begun ? session.id : null,
      started: begun ? (session.started ?? null) : null,
      nodes: session.nodes.length,
    },
    branch: graph.currentBranch,
    last: session.nodes.at(-1)?.raw ?? null,
    bookmarks: graph.bookmarks,
    steps: verdicts.length,
    stale: verdicts.filter(({ state }) => needsWork(state)).length,
  };
  return { data, text: (style) => statusText(data, style) };
}
