import type { Step } from '../step.ts';

/** Each rule's steps as one, which stands where the last of them did. */
export function foldRules(steps: readonly Step[]): Step[] {
  const groups = new Map<string, Step[]>();
  for (const step of steps)
    if (step.found?.rule && !groups.get(step.found.rule.file)?.push(step)) groups.set(step.found.rule.file, [step]);
  return steps.flatMap((step) => {
    const rule = step.found?.rule;
    const group = rule && groups.get(rule.file);
    if (!rule || !group) return step;
    if (group.at(-1) !== step) return [];
    const matches = new Set(group.map(({ match }) => match));
    const shared = step.inputs.filter(
      (pin) => !matches.has(pin.path) && group[0]?.inputs.some(({ path }) => path === pin.path),
    );
    const outputs = group.flatMap((each) => each.outputs) as Step['outputs'];
    const { id, raw, kind } = step;
    return {
      id,
      raw,
      kind,
      command: raw,
      each: rule.each,
      inputs: [{ path: rule.each, kind: 'glob' }, ...shared],
      outputs,
      found: { file: rule.file },
    };
  });
}
