import type { Recorded } from '../../core/index.ts';
import { groupBy } from '../../system/index.ts';

/** A step, or with `each` all the steps of a rule. */
export type StepOrRule = Recorded & { each?: string };

/** Each rule's steps as one, which stands where the last of them did. */
export function foldRules(steps: readonly Recorded[]): StepOrRule[] {
  const groups = groupBy(steps, ({ rule }) => rule?.file);
  return steps.flatMap((step): StepOrRule[] => {
    const { rule, id, raw, kind, declared, standing } = step;
    const group = groups.get(rule?.file) ?? [];
    if (!rule || group.at(-1) !== step) return rule ? [] : [step];
    const matches = new Set(group.map((each) => each.rule?.match));
    const shared = step.inputs.filter(
      (input) =>
        !matches.has(input.path) &&
        input.path !== rule.each &&
        group[0]?.inputs.some(({ path }) => path === input.path),
    );
    const [inputs, outputs] = [
      [{ path: rule.each, kind: rule.row ? 'file' : 'glob' } as const, ...shared],
      group.flatMap((each) => each.outputs),
    ];
    return [
      {
        id,
        raw,
        kind,
        command: raw,
        each: rule.each,
        declared,
        standing,
        inputs,
        outputs,
        file: rule.file,
        runFiles: [],
      },
    ];
  });
}
