import {
  buildGraph,
  type Done,
  type Engine,
  type FactKind,
  type FactKinds,
  type FactReport,
  factsOf,
  isInPlace,
  isTraced,
  label,
  leftOutText,
  type Recorded,
  runOf,
  type StepReport,
  UNWATCHED,
} from '../core/index.ts';
import { groupBy, isWithinAny, own } from '../system/index.ts';
import { indent, inline, some } from '../text/style.ts';

const BLIND_SPOTS: Record<string, string> = {
  history: "reads git's history",
  network: 'uses the network',
  secrets: 'reads an ignored file of secrets',
  packages: 'uses packages that no lock file lists',
  server: 'has work done by a server or in a container',
  cache: 'uses an ignored file that may be a cache',
  outside: 'reads files outside the project',
};

type Dependencies = Pick<StepReport, 'seen' | 'tools' | 'looks' | 'blind' | 'leftOut'>;

/** The fields of a report that say what a step depends on, beside its inputs. */
export function dependencyReport(kinds: FactKinds, step: Recorded, leftOut: string[] = []): Dependencies {
  const { seen = UNWATCHED, blind, tools } = runOf(step) ?? {};
  const looks = factsOf(step).flatMap((fact): FactReport[] => {
    const kind = kinds.get(fact.type);
    const fields = kind?.report ? kind.report(fact) : {};
    return kind && fields ? [{ saw: fact.type, path: fact.path, ...fields }] : [];
  });
  return {
    seen,
    ...(tools && { tools }),
    ...(looks.length > 0 && { looks }),
    ...(blind && { blind }),
    ...(leftOut.length > 0 && { leftOut }),
  } as Dependencies;
}

/** The same in words. `caveats` are what steno cannot follow, a sentence each. */
export function dependencyWords(
  kinds: FactKinds,
  { looks = [], blind = [], leftOut = [] }: Dependencies,
): Required<ReturnType<FactKind['words']>> {
  const byKind = groupBy(looks, ({ saw }) => saw);
  const all = [...kinds.values()].flatMap((kind) =>
    byKind.has(kind.type) ? kind.words(byKind.get(kind.type) ?? []) : [],
  );
  return {
    why: all.flatMap(({ why = [] }) => why),
    read: all.flatMap(({ read = [] }) => read),
    caveats: [
      ...blind.map(
        (spot) => `It ${own(BLIND_SPOTS, spot) ?? `has the blind spot "${inline(spot)}"`}, which steno cannot pin.`,
      ),
      ...(leftOut.length > 0 ? [leftOutText(leftOut)] : []),
      ...all.flatMap(({ caveats = [] }) => caveats),
    ],
  };
}

/** What `run` says of what it found, briefly. */
export function foundText(project: Engine, step: Recorded, steps: readonly Recorded[]): Pick<Done, 'result' | 'text'> {
  const made = new Set(steps.flatMap((other) => (other === step ? [] : other.outputs.map(({ path }) => path))));
  const traced = step.inputs.filter(isTraced);
  const leftOut = traced.some(({ path }) => made.has(path)) ? buildGraph(steps, project).leftOut(step) : [];
  const report = dependencyReport(project.kinds, step, leftOut);
  const { read, caveats } = dependencyWords(project.kinds, report);
  const unshared = traced.filter(
    ({ path }) => project.tree.ignored(path) && !isWithinAny(made, path) && !isInPlace(step.outputs, { path }),
  );
  if (unshared.length > 0)
    caveats.push(
      `git ignores ${some(unshared.map(label))}, which no step makes, so a clone cannot judge this step. If a command makes it, record that too: steno run -- COMMAND`,
    );
  const found = [...(traced.length > 0 ? [some(traced.map(label))] : []), ...read];
  return {
    result: report,
    text: () => indent([...(found.length > 0 ? [`Read ${found.join('; ')}`] : []), ...caveats].join('\n')),
  };
}
