import { setMaxListeners } from 'node:events';
import { isWithin, parentOf } from '../../system/index.ts';
import { type Graph, leftOutText, reach } from '../graph/graph.ts';
import type { Evidence } from '../judge/fact-kind.ts';
import { judge } from '../judge/judge.ts';
import { needsWork } from '../judge/states.ts';
import { isFold, isPin, UNWATCHED } from '../records/run.ts';
import { factsOf, isHandWritten, nameOf, type Recorded, runOf } from '../records/step.ts';
import type { Observe } from '../trace/tracer.ts';
import type { Host } from './engine.ts';
import { type Place, placesFor } from './places.ts';
import { isForced, type Round, refreshStep, type Settings, type StepResult } from './remake.ts';

/** Remakes those of `steps` that need it, in dependency order. `steps` holds all that each is made from. */
async function refreshOnce(
  host: Host,
  evidence: Evidence,
  steps: readonly Recorded[],
  settings: Settings,
  settled: ReadonlyMap<string, StepResult>,
): Promise<StepResult[]> {
  const { graph } = evidence;
  const waiting = new Map<Recorded, number>();
  for (const { step, state, reasons } of await judge(evidence, steps)) {
    const before = graph.upstream(step).filter((other) => waiting.has(other)).length;
    const isAbsent = reasons.some(({ change }) => change === 'absent');
    if (isForced(settings, step) || needsWork(state) || isAbsent || before > 0) waiting.set(step, before);
  }
  /** In the order in which they became so. By its turn a step's new inputs have settled, and are hashed only once. */
  const ready = [...waiting].flatMap(([step, before]) => (before === 0 ? step : []));
  let next = 0;
  const results = new Map<Recorded, StepResult>();
  const isBroken = (step: Recorded): boolean => ['failed', 'blocked'].includes(results.get(step)?.status ?? '');
  // Whatever changes while an agent works is taken for its doing.
  const jobs = settings.agent && [...waiting.keys()].some(isHandWritten) ? 1 : settings.jobs;
  const round: Round = { evidence, settings, taken: new Map() };
  const isWatched = (step: Recorded): boolean =>
    (step.kind === 'run' || step.kind === 'recipe') && step.trace !== false;
  const all = [...waiting.keys()];
  const tracing = all.some(isWatched) ? await host.project.tracing(settings.launcher !== undefined) : undefined;
  const untraced = all.some((step) => step.rule && step.trace === false) ? await host.project.untraced() : undefined;
  const tracer = tracing?.tracer;
  const hasPart = (step: Recorded): boolean =>
    step.kind === 'run' && step.outputs.some(({ part }) => part !== undefined);
  // Times do not tell whose read or write they show, and two programs that each own part of a file would race.
  const runsAlone = (step: Recorded): boolean =>
    (isWatched(step) && !tracer?.followsProcesses && tracer?.seen !== UNWATCHED) ||
    ((step.trace === false || tracer?.seen === UNWATCHED) &&
      (step.globs !== undefined || step.declared.outputs.length === 0)) ||
    hasPart(step);
  const togetherOf = (step: Recorded): Observe['together'] =>
    step.rule && runsAlone(step) && !hasPart(step) && !settings.launcher
      ? (step.trace === false ? untraced : tracing)?.observe.together
      : undefined;
  let done = 0;
  // Each step that is running listens for the signal.
  setMaxListeners(0, host.signal);

  async function visit(step: Recorded, during: Place['during'] | undefined): Promise<void> {
    const isBlocked = graph.upstream(step).some(isBroken);
    const result =
      settled.get(step.file) ??
      (isBlocked ? { step, status: 'blocked' as const } : await refreshStep(host, step, round, during));
    if (result) results.set(step, result);
    host.emit({ type: 'finished', id: step.id, key: step.file, done: ++done, total: waiting.size });
    for (const later of graph.downstream(step)) {
      const before = waiting.get(later);
      if (before === undefined) continue;
      waiting.set(later, before - 1);
      if (before === 1) ready.push(later);
    }
  }

  await new Promise<void>((resolve, reject) => {
    let active = 0;
    let isAlone = false;
    const places = placesFor(jobs, fill);
    function fill(): void {
      for (let step = ready[next]; step && places.isFree() && !host.signal.aborted; step = ready[next]) {
        if (active > 0 && (isAlone || runsAlone(step))) break;
        isAlone = runsAlone(step);
        const together = togetherOf(step);
        const first = next++;
        while (together && next - first < together.size() && ready[next]?.rule?.file === step.rule?.file) next++;
        const group = ready.slice(first, next);
        active += group.length;
        for (const [each, leave] of group.map((member) => [member, together?.join()] as const)) {
          const place = places.take();
          visit(each, isAlone || jobs === 1 ? undefined : place.during)
            .finally(leave)
            .then(() => {
              active--;
              place.leave();
              fill();
            }, reject);
        }
      }
      if (active === 0) resolve();
    }
    fill();
  });
  host.project.net.close();
  return steps.flatMap((step) => results.get(step) ?? []);
}

/** A program that rewrites what it reads could go on for ever. */
const MAX_ROUNDS = 20;

/**
 * Remakes what needs it. A run may show that a step reads what another makes, so that they ran in the wrong order;
 * then `scope` is asked again for the steps, and what is still not right goes round again.
 */
export async function refresh(
  host: Host,
  scope: () => Promise<[Evidence, Recorded[]]>,
  settings: Settings,
): Promise<StepResult[]> {
  const results = new Map<string, StepResult>();
  const settled = new Map<string, StepResult>();
  const unsettled = new Set<string>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const [evidence, steps] = await scope();
    const { graph } = evidence;
    for (const step of round === 1 ? steps : []) {
      const leftOut = graph.leftOut(step);
      if (leftOut.length > 0 && results.has(step.file))
        host.emit({ type: 'note', text: `${nameOf(step)}: ${leftOutText(leftOut)}` });
    }
    const latest = await refreshOnce(
      host,
      evidence,
      steps,
      round === 0 ? settings : { ...settings, always: false },
      settled,
    );
    const made = latest.filter((each) => 'changed' in each && !settled.has(each.step.file));
    const written = made.flatMap(({ step }) => step.outputs.map(({ path }) => path));
    let isOpen =
      made.some(({ step }) => (runOf(step)?.seen ?? UNWATCHED) !== UNWATCHED) ||
      (made.length > 0 &&
        graph.steps.some((step) => step.rule || factsOf(step).some((fact) => !isPin(fact) || isFold(fact))));
    for (const each of latest) {
      const file = each.step.file;
      const earlier = results.get(file);
      results.set(
        file,
        earlier && 'changed' in earlier && 'changed' in each && earlier !== each ? together(earlier, each) : each,
      );
      if (each.status === 'failed' && !settled.has(file) && wantedOneOf(each.wanted, written, graph, each.step))
        isOpen = true;
      else if (each.status === 'failed' || each.status === 'left') settled.set(file, each);
      // One that is stale from its own run gets one more, in case it only met another step's writing.
      else if ('changed' in each && runOf(each.step)?.unsettled && (unsettled.has(file) || made.length === 1))
        settled.set(file, results.get(file) ?? each);
      if (runOf(each.step)?.unsettled) unsettled.add(file);
    }
    if (!isOpen || host.signal.aborted) break;
  }
  return [...results.values()];
}

/** Whether a failed program may have wanted a file that another step was making. */
function wantedOneOf(
  wanted: Set<string> | null | undefined,
  written: readonly string[],
  graph: Graph,
  step: Recorded,
): boolean {
  const isWanted = (path: string): boolean =>
    !wanted || wanted.has(path) || wanted.has(parentOf(path)) || [...wanted].some((each) => isWithin(path, each));
  const earlier = new Set(reach(graph, graph.upstream(step), graph.upstream));
  return wanted !== undefined && written.some((path) => !earlier.has(graph.maker(path) as Recorded) && isWanted(path));
}

type Remade = Extract<StepResult, { changed: string[] }>;

const together = (first: Remade, second: Remade): Remade => ({
  ...second,
  changed: [...new Set([...first.changed, ...second.changed])],
  removed: [...new Set([...first.removed, ...second.removed])].filter((path) => !second.changed.includes(path)),
  backups: [...first.backups, ...second.backups],
});
