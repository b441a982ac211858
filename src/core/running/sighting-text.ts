import { indent, plural, some } from '../../text/style.ts';
import { label } from '../files/source.ts';
import type { Tree } from '../files/tree.ts';
import { buildGraph } from '../steps/graph.ts';
import type { StepReport } from '../steps/states.ts';
import type { BlindSpot, Step } from '../steps/step.ts';
import type { Done } from './plan.ts';

const BLIND: Record<BlindSpot, string> = {
  history: "reads git's history",
  network: 'uses the network',
  secrets: 'reads an ignored file of secrets',
  packages: 'uses packages that no lock file lists',
  outside: 'reads files outside the project',
};

/** What a step depends on that steno cannot follow, a sentence to a line. */
export const caveats = ({
  blind = [],
  leftOut = [],
  looks = [],
}: Pick<StepReport, 'blind' | 'leftOut' | 'looks'>): string[] => {
  const unknown = looks.filter(({ saw }) => saw === 'unknown').map(({ path }) => path);
  return [
    ...blind.map((spot) => `It ${BLIND[spot]}, which steno cannot pin.`),
    ...(leftOut.length > 0
      ? [`It reads ${some(leftOut)}, which is made from its own output. That would close a cycle, and is left out.`]
      : []),
    ...(unknown.length > 0
      ? [
          `It uses ${some(unknown)}, which steno cannot open, so it is unverified. For a link to data elsewhere: steno setup data DIR`,
        ]
      : []),
  ];
};

/** The fields of a report that say what tracing found. */
export function sightingReport(
  step: Step,
  leftOut: string[] = [],
): Pick<StepReport, 'seen' | 'looks' | 'blind' | 'leftOut'> {
  const looks = step.looks?.map(({ saw, path, like, names }) => ({
    saw,
    path,
    ...(like && { like }),
    ...(saw === 'packages' && names && { packages: names }),
  }));
  return {
    seen: step.seen ?? 'declared',
    ...(looks && { looks }),
    ...(step.blind && { blind: step.blind }),
    ...(leftOut.length > 0 && { leftOut }),
  };
}

/** What `run` says of what it found, briefly. */
export function sightingOf(step: Step, steps: readonly Step[], tree: Tree): Pick<Done, 'result' | 'text'> {
  const made = new Set(steps.flatMap((other) => (other === step ? [] : other.outputs.map(({ path }) => path))));
  const read = step.inputs.filter(({ traced }) => traced);
  const report = sightingReport(
    step,
    read.some(({ path }) => made.has(path)) ? buildGraph(steps, tree).leftOut(step).map(label) : [],
  );
  const locks = (report.looks ?? []).flatMap(({ path, packages }) =>
    packages ? `${plural(packages.length, 'package')} of ${path}` : [],
  );
  const found = [...(read.length > 0 ? [some(read.map(label))] : []), ...locks];
  const lines = [...(found.length > 0 ? [`Read ${found.join('; ')}`] : []), ...caveats(report)];
  return { result: report, text: () => indent(lines.join('\n')) };
}
