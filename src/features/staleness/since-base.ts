import { StenoError } from '../../core/errors.ts';
import { withCommit } from '../../core/files/commit-tree.ts';
import { isSame } from '../../core/files/digest.ts';
import { label } from '../../core/files/source.ts';
import type { Tree } from '../../core/files/tree.ts';
import type { Context } from '../../core/running/context.ts';
import { evidenceOf } from '../../core/steps/evidence.ts';
import { isSamePin } from '../../core/steps/pin.ts';
import { judge, type Verdict } from '../../core/steps/staleness.ts';
import { needsWork } from '../../core/steps/states.ts';
import { lockName, type Pin, type Step } from '../../core/steps/step.ts';

/** How a step of today stands to a base commit. */
export interface Compared extends Verdict {
  /** Set on a step that needs work: whether it did so at the base already. */
  since?: 'new' | 'inherited';
  /** Set where its record differs: `changed` runs something else, `refreshed` only has other hashes. */
  record?: 'added' | 'changed' | 'refreshed';
  before?: Verdict;
}

export interface Comparison {
  steps: Compared[];
  removed: Step[];
}

function recordChange(now: Step, before: Step | undefined): Compared['record'] {
  if (!before) return now.found?.legacy === undefined ? 'added' : undefined;
  if (now.command !== before.command || now.recipe !== before.recipe) return 'changed';
  const isAlike = (a: readonly Pin[], b: readonly Pin[]): boolean => {
    const others = new Map(b.map((pin) => [label(pin), pin]));
    return a.length === b.length && a.every((pin) => isSamePin(pin, others.get(label(pin)) ?? { path: '' }));
  };
  return isAlike(now.inputs, before.inputs) && isAlike(now.outputs, before.outputs) ? undefined : 'refreshed';
}

/** Compares today's verdicts with those of a base tree. Steps are matched by their name. */
export async function compareWith(context: Context, now: readonly Verdict[], base: Tree): Promise<Comparison> {
  let verdicts: Verdict[] = [];
  try {
    verdicts = await judge(await evidenceOf(base, context.parts));
  } catch (error) {
    // A change that mends a broken base must still be judged.
    if (!(error instanceof StenoError)) throw error;
    context.emit({
      type: 'note',
      text: `The base could not be judged, so everything counts as new. ${error.headline}`,
    });
  }
  const before = new Map(verdicts.map((verdict) => [lockName(verdict.step), verdict]));
  const old = now.filter(({ step }) => step.found?.legacy !== undefined);
  await base.fetch?.(old.flatMap(({ reasons }) => reasons.map(({ path }) => path)));
  const isAsAtBase = ({ path }: { path: string }): boolean =>
    isSame(base.digest(path), context.project.tree.digest(path));

  const steps = now.map((verdict): Compared => {
    const was = before.get(lockName(verdict.step));
    before.delete(lockName(verdict.step));
    const record = recordChange(verdict.step, was?.step);
    const inherited = was ? needsWork(was.state) : old.includes(verdict) && verdict.reasons.every(isAsAtBase);
    return {
      ...verdict,
      ...(needsWork(verdict.state) && { since: inherited ? 'inherited' : 'new' }),
      ...(record && { record }),
      ...(was && { before: was }),
    };
  });
  return { steps, removed: [...before.values()].map(({ step }) => step) };
}

export function compareWithCommit(context: Context, now: readonly Verdict[], ref: string): Promise<Comparison> {
  return withCommit(context.root, ref, (base) => compareWith(context, now, base));
}
