import type { Context } from '../core/context.ts';
import { knownTimeline } from '../core/references.ts';
import { graphText } from '../report/branches.ts';
import { branchReports } from './branches.ts';
import type { Call, Outcome } from './command.ts';

export async function run(_call: Call, context: Context): Promise<Outcome> {
  const timeline = await knownTimeline(context);
  const data = { branches: branchReports(timeline), bookmarks: timeline.history.graph.bookmarks };
  return { data, text: (style) => graphText(data.branches, data.bookmarks, style) };
}
