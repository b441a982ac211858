import type { Call } from '../../../core/language/options.ts';
import type { Context } from '../../../core/running/context.ts';
import type { Outcome } from '../../../core/running/outcome.ts';
import { knownTimeline } from '../../../core/running/references.ts';
import { branchReports } from './branch-report.ts';
import { branchesText } from './branches-text.ts';

export async function run(_call: Call, context: Context): Promise<Outcome> {
  const branches = branchReports(await knownTimeline(context));
  return { data: { branches }, text: (style) => branchesText(branches, style) };
}
