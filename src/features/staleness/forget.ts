import { notUnderstood } from '../../core/errors.ts';
import { discard } from '../../core/files/disk.ts';
import { locate, parentOf, projectPath } from '../../core/files/paths.ts';
import { label } from '../../core/files/source.ts';
import { legacySteps } from '../../core/history/old-nodes.ts';
import type { Call } from '../../core/language/options.ts';
import type { Context } from '../../core/running/context.ts';
import type { Outcome } from '../../core/running/outcome.ts';
import { begin } from '../../core/running/transaction/transaction.ts';
import { filesOfRecord, recordsIn } from '../../core/steps/records.ts';
import { fileOf, lockName, recordPath, STEPS, type Step } from '../../core/steps/step.ts';
import { inline } from '../../text/style.ts';
import { notTracked, pathsNamed, stepsNamed } from './select.ts';
import { stepLine } from './stale-text.ts';

/** It builds no graph and needs no record to be readable, since it is how a cycle or a corrupt record is mended. */
export async function run(call: Call, context: Context): Promise<Outcome> {
  if (call.args.length === 0)
    throw notUnderstood('Missing path', 'forget requires an output.', 'Try: steno forget results.csv');
  const { project, root } = context;
  const { steps: recorded } = await project.records();
  const steps = [...recorded, ...legacySteps(project.history(), recorded, project.tree)];
  const chosen = new Set<Step>();
  const unreadable: string[] = [];
  for (const typed of await pathsNamed(context, call.args)) {
    const named = stepsNamed(context, steps, typed);
    const path = projectPath(context, typed);
    const record = [typed, path, recordPath(path)].find((each) => parentOf(each) === STEPS && project.tree.kind(each));
    const exact = recorded.find((step) => fileOf(step) === record && [typed, path].includes(record));
    for (const step of exact ? [exact] : named) chosen.add(step);
    if (exact || named.length > 0) continue;
    if (!record) throw notTracked(typed, steps);
    unreadable.push(record);
  }

  const old = [...chosen].filter((step) => step.found?.legacy !== undefined);
  if (old.length > 0) {
    await project.update(({ nodes }) => {
      for (const node of nodes)
        if (old.some(({ id, raw }) => id === node.id && raw === node.raw)) node.forgotten = true;
    });
  }
  const runs = recordsIn(project.tree);
  for (const path of unreadable.flatMap((each) => [each, ...(runs.get(each) ?? [])])) discard(locate(root, path));
  for (const step of [...chosen].filter((each) => each.found?.file)) {
    // A refresh that is running the step would write its record again, so it is waited for.
    const transaction = await begin(context, lockName(step));
    try {
      for (const path of filesOfRecord(project.again(step) ?? step)) transaction.remove(path);
      transaction.commit();
    } finally {
      transaction.rollBack();
    }
  }
  project.forget();
  const forgotten = [...chosen].map(({ id, raw, outputs }) => ({ id, raw, outputs: outputs.map(label) }));
  return {
    data: { forgotten, unreadable },
    text: (style) =>
      [
        ...forgotten.map((step) => `Forgot ${stepLine(step, style)}`),
        ...unreadable.map((path) => `Dropped ${inline(path)}`),
        'The files are kept.',
      ].join('\n'),
  };
}
