import * as core from '@actions/core';
import { withContext } from '../commands/context.ts';
import { reportOf } from '../commands/verdicts.ts';
import { explain } from '../core/errors.ts';
import { judge, needsWork } from '../core/staleness.ts';
import { workingEvidence } from '../core/survey.ts';
import { reasonText } from '../report/reasons.ts';
import { inline } from '../report/style.ts';

async function check(): Promise<void> {
  const folder = process.env.GITHUB_WORKSPACE ?? '.';
  const steps = await withContext({ folder }, async (context) =>
    (await judge(await workingEvidence(context))).map(reportOf),
  );
  const failing = steps.filter(({ state }) => needsWork(state));
  for (const { outputs, state, reasons } of failing) {
    core.error(reasons.map((reason) => reasonText(reason, inline)).join('\n'), {
      file: outputs[0] ?? '',
      title: `steno: ${state}`,
    });
  }
  await core.summary.addHeading(`steno: ${failing.length} of ${steps.length} steps need work`, 2).write();
  if (failing.length > 0) core.setFailed('Run steno refresh and commit the result.');
}

check().catch((error) => core.setFailed(explain(error).headline));
