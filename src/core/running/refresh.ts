import { setMaxListeners } from 'node:events';
import { type Evidence, judge } from '../steps/staleness.ts';
import { needsWork } from '../steps/states.ts';
import { isPeoples, type Step } from '../steps/step.ts';
import type { Context } from './context.ts';
import { type Fate, refreshStep, type Settings } from './remake.ts';

/** Remakes those of `steps` that need it, in dependency order. `steps` holds all that each is made from. */
export async function refresh(
  context: Context,
  evidence: Evidence,
  steps: readonly Step[],
  settings: Settings,
): Promise<Fate[]> {
  const { graph } = evidence;
  const waiting = new Map<Step, number>();
  for (const { step, state, reasons } of await judge(evidence, steps)) {
    const before = graph.upstream(step).filter((other) => waiting.has(other)).length;
    const isAbsent = reasons.some(({ change }) => change === 'absent');
    if (settings.always || needsWork(state) || isAbsent || before > 0) waiting.set(step, before);
  }
  const ready = [...waiting]
    .filter(([, before]) => before === 0)
    .map(([step]) => step)
    .reverse();
  const fates = new Map<Step, Fate>();
  const isBroken = (step: Step): boolean => ['failed', 'blocked'].includes(fates.get(step)?.fate ?? '');
  // Whatever changes while an agent works is taken for its doing.
  const jobs = settings.agent && [...waiting.keys()].some(isPeoples) ? 1 : settings.jobs;
  let done = 0;
  // Each step that is running listens for the signal.
  setMaxListeners(0, context.signal);

  async function visit(step: Step): Promise<void> {
    const isBlocked = graph.upstream(step).some(isBroken);
    const fate = isBlocked ? { step, fate: 'blocked' as const } : await refreshStep(context, evidence, step, settings);
    if (fate) fates.set(step, fate);
    context.emit({ type: 'finished', id: step.id, done: ++done, total: waiting.size });
    for (const next of graph.downstream(step)) {
      const before = waiting.get(next);
      if (before === undefined) continue;
      waiting.set(next, before - 1);
      if (before === 1) ready.push(next);
    }
  }

  await new Promise<void>((resolve, reject) => {
    let running = 0;
    const fill = (): void => {
      while (running < jobs && !context.signal.aborted) {
        const step = ready.pop();
        if (!step) break;
        running++;
        visit(step).then(() => {
          running--;
          fill();
        }, reject);
      }
      if (running === 0) resolve();
    };
    fill();
  });
  context.project.forget();
  return steps.flatMap((step) => fates.get(step) ?? []);
}
