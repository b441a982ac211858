import { setMaxListeners } from 'node:events';
import { isWithin, parentOf } from '../files/paths.ts';
import { label } from '../files/source.ts';
import { once } from '../json.ts';
import { type Graph, reach } from '../steps/graph.ts';
import { type Evidence, judge } from '../steps/staleness.ts';
import { needsWork } from '../steps/states.ts';
import { fileOf, isPeoples, nameOf, type Step } from '../steps/step.ts';
import type { Context } from './context.ts';
import { type Fate, isForced, type Round, refreshStep, type Settings } from './remake.ts';
import { caveats } from './sighting-text.ts';

/** Remakes those of `steps` that need it, in dependency order. `steps` holds all that each is made from. */
async function refreshOnce(
  context: Context,
  evidence: Evidence,
  steps: readonly Step[],
  settings: Settings,
  settled: ReadonlyMap<string, Fate>,
): Promise<Fate[]> {
  const { graph } = evidence;
  const waiting = new Map<Step, number>();
  for (const { step, state, reasons } of await judge(evidence, steps)) {
    const before = graph.upstream(step).filter((other) => waiting.has(other)).length;
    const isAbsent = reasons.some(({ change }) => change === 'absent');
    if (isForced(settings, step) || needsWork(state) || isAbsent || before > 0) waiting.set(step, before);
  }
  const ready = [...waiting]
    .filter(([, before]) => before === 0)
    .map(([step]) => step)
    .reverse();
  const fates = new Map<Step, Fate>();
  const isBroken = (step: Step): boolean => ['failed', 'blocked'].includes(fates.get(step)?.fate ?? '');
  // Whatever changes while an agent works is taken for its doing.
  const jobs = settings.agent && [...waiting.keys()].some(isPeoples) ? 1 : settings.jobs;
  // Every built-in asks for the records, which change with each step. What it wants of them does not.
  const running = { ...context, project: { ...context.project, records: once(context.project.records) } };
  const round: Round = { evidence, settings, taken: new Map() };
  const isWatched = (step: Step): boolean => (step.kind === 'run' || step.kind === 'recipe') && step.trace !== false;
  const seen = [...waiting.keys()].some(isWatched) ? (await context.project.way(settings.launcher)).seen : 'trace';
  // Times do not tell whose read or write they show, and two programs that each own part of a file would race.
  const runsAlone = (step: Step): boolean =>
    (isWatched(step) && seen === 'access-times') ||
    ((step.trace === false || seen === 'declared') && step.outputs.some(({ traced }) => traced)) ||
    (step.kind === 'run' && step.outputs.some(({ part }) => part !== undefined));
  let done = 0;
  // Each step that is running listens for the signal.
  setMaxListeners(0, context.signal);

  async function visit(step: Step): Promise<void> {
    const isBlocked = graph.upstream(step).some(isBroken);
    const fate =
      settled.get(fileOf(step)) ??
      (isBlocked ? { step, fate: 'blocked' as const } : await refreshStep(running, step, round));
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
    let active = 0;
    let isAlone = false;
    const fill = (): void => {
      for (let step = ready.at(-1); step && active < jobs && !context.signal.aborted; step = ready.at(-1)) {
        if (active > 0 && (isAlone || runsAlone(step))) break;
        ready.pop();
        active++;
        isAlone = runsAlone(step);
        visit(step).then(() => {
          active--;
          fill();
        }, reject);
      }
      if (active === 0) resolve();
    };
    fill();
  });
  context.project.forget();
  return steps.flatMap((step) => fates.get(step) ?? []);
}

/** A program that rewrites what it reads could go on for ever. */
const MAX_ROUNDS = 20;

/**
 * Remakes what needs it. A run may show that a step reads what another makes, so that they ran in the wrong order;
 * then `scope` is asked again for the steps, and what is still not right goes round again.
 */
export async function refresh(
  context: Context,
  scope: () => Promise<[Evidence, Step[]]>,
  settings: Settings,
): Promise<Fate[]> {
  const fates = new Map<string, Fate>();
  const settled = new Map<string, Fate>();
  const unsettled = new Set<string>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const [evidence, steps] = await scope();
    const { graph } = evidence;
    for (const step of round > 0 ? steps : []) {
      const now = graph.leftOut(step).map(label);
      if (now.length > 0 && round === 1 && fates.has(fileOf(step)))
        context.emit({ type: 'note', text: `${nameOf(step)}: ${caveats({ leftOut: now })}` });
    }
    const latest = await refreshOnce(
      context,
      evidence,
      steps,
      round === 0 ? settings : { ...settings, always: false },
      settled,
    );
    const made = latest.filter((each) => 'changed' in each && !settled.has(fileOf(each.step)));
    const written = made.flatMap(({ step }) => step.outputs.map(({ path }) => path));
    let isOpen =
      made.some(({ step }) => step.seen !== undefined && step.seen !== 'declared') ||
      (made.length > 0 && graph.steps.some(({ looks, match }) => looks || match !== undefined));
    for (const each of latest) {
      const file = fileOf(each.step);
      const earlier = fates.get(file);
      fates.set(
        file,
        earlier && 'changed' in earlier && 'changed' in each && earlier !== each ? together(earlier, each) : each,
      );
      if (each.fate === 'failed' && !settled.has(file) && wantedOneOf(each.looked, written, graph, each.step))
        isOpen = true;
      else if (each.fate === 'failed' || each.fate === 'left') settled.set(file, each);
      // One that is stale from its own run gets one more, in case it only met another step's writing.
      else if ('changed' in each && each.step.unsettled && (unsettled.has(file) || made.length === 1))
        settled.set(file, fates.get(file) ?? each);
      if (each.step.unsettled) unsettled.add(file);
    }
    if (!isOpen || context.signal.aborted) break;
  }
  return [...fates.values()];
}

/** Whether a failed program may have wanted a file that another step was making. */
function wantedOneOf(
  looked: Set<string> | null | undefined,
  written: readonly string[],
  graph: Graph,
  step: Step,
): boolean {
  const isWanted = (path: string): boolean =>
    !looked || looked.has(path) || looked.has(parentOf(path)) || [...looked].some((each) => isWithin(path, each));
  const earlier = new Set(reach(graph, graph.upstream(step), graph.upstream));
  return looked !== undefined && written.some((path) => !earlier.has(graph.maker(path) as Step) && isWanted(path));
}

type Remade = Extract<Fate, { changed: string[] }>;

const together = (first: Remade, second: Remade): Remade => ({
  ...second,
  changed: [...new Set([...first.changed, ...second.changed])],
  removed: [...new Set([...first.removed, ...second.removed])].filter((path) => !second.changed.includes(path)),
  backups: [...first.backups, ...second.backups],
});
