import { label } from '../../core/files/source.ts';
import type { Tree } from '../../core/files/tree.ts';
import type { Context } from '../../core/running/context.ts';
import { sightingReport } from '../../core/running/sighting-text.ts';
import type { Verdict } from '../../core/steps/staleness.ts';
import type { StepReport } from '../../core/steps/states.ts';
import type { Compared } from './since-base.ts';

export function reportOf({ step, state, reasons, since, leftOut }: Compared): StepReport {
  const { id, raw } = step;
  const kind = step.found?.legacy === undefined ? step.kind : 'legacy';
  return {
    id,
    raw,
    kind,
    inputs: step.inputs.map(label),
    outputs: step.outputs.map(label),
    state,
    reasons,
    ...(step.found?.rule && { each: step.found.rule.each, match: step.match }),
    ...sightingReport(step, leftOut),
    ...(since && { since }),
  };
}

/** Adds to each reason about a part how that part has changed, where the record kept its old text. */
export async function showPartChanges(context: Context, tree: Tree, verdicts: readonly Verdict[]): Promise<void> {
  for (const { step, reasons } of verdicts) {
    for (const reason of reasons) {
      const pin =
        reason.change === 'modified'
          ? step.inputs.find((each) => each.text !== undefined && label(each) === reason.path)
          : undefined;
      const content = pin && (await tree.read(pin.path));
      const part = pin && content && (await (await context.parts()).read(pin.path, content, pin.part ?? ''));
      if (!pin || !part) continue;
      const [{ lineDiff }, { redact }] = await Promise.all([
        import('../../text/line-diff.ts'),
        import('../../text/redact.ts'),
      ]);
      reason.diff = lineDiff(pin.text ?? '', redact(part.text, pin.path), { most: 40, headers: false }).text;
    }
  }
}
