import { type FactKinds, MOST_LISTED, needsWork, type State, type StepReport, UNWATCHED } from '../../core/index.ts';
import { foldInto, globsOf } from '../../plugins/facts/folding.ts';
import { listLine } from '../../plugins/facts/visible.ts';
import type { Commit } from '../../plugins/git/recorded.ts';
import { dependencyWords } from '../../shorthand/index.ts';
import { endingOf, own, parentOf } from '../../system/index.ts';
import type { Hint } from '../../text/shell.ts';
import { indent, inline, plural, type Style, some } from '../../text/style.ts';
import { foldReports } from './fold.ts';
import { counted, reasonLines, remedies, stepLine } from './stale-text.ts';

const MAX_LISTED = 30;
const MAX_GROUPS = 12;

const stateText = (state: State, style: Style): string =>
  (state === 'fresh' ? style.good : needsWork(state) ? style.warn : style.dim)(state);

function listed(heading: string, all: readonly StepReport[], style: Style): string[] {
  const steps = foldReports(all);
  const lines = steps.slice(0, MAX_LISTED).flatMap((step) => {
    const reasons = step.reasons.filter(({ change }) => change !== 'upstream');
    return [
      `  ${stepLine(step, style)} [${stateText(step.state, style)}]`,
      ...reasonLines(reasons, style, 3).map((line) => indent(line, '         ')),
    ];
  });
  if (steps.length > MAX_LISTED) lines.push(`  and ${steps.length - MAX_LISTED} more`);
  return steps.length > 0 ? [[heading, ...lines].join('\n')] : [];
}

const FOUND: Record<string, string> = {
  trace: 'Found by tracing it.',
  'access-times': 'Found by access times.',
  declared: 'Its last run was not watched, so it may read more.',
};

function dependencyLines(kinds: FactKinds, step: StepReport): string[] {
  const { why, caveats } = dependencyWords(kinds, step);
  return [
    ...why,
    ...listLine('With', step.tools?.map(({ name, version }) => `${name} ${version}`) ?? []),
    ...(step.kind === 'run' || step.kind === 'recipe' ? [own(FOUND, step.seen ?? UNWATCHED) ?? ''] : []),
    ...(step.accepted ? ['It was accepted as it stood, and has not run since.'] : []),
    ...caveats,
  ];
}

function recordedLine({ recorded }: Made): string[] {
  if (!recorded) return recorded === null ? ['  This result is not committed.'] : [];
  const { commit, date, orEarlier } = recorded;
  return [
    `  Recorded in ${commit.slice(0, 7)} on ${date.slice(0, 10)}${orEarlier ? ', or before this shallow clone begins' : ''}.`,
  ];
}

/** Paths one by one, or if there are many, by folder and ending. */
function pathsText(paths: readonly string[]): string {
  if (paths.length <= MOST_LISTED) return some(paths, MOST_LISTED);
  const items = paths.map((item) => ({
    item,
    folder: parentOf(item),
    like: [endingOf(item)],
    isIgnored: false,
    lines: 1,
  }));
  const groups = foldInto(MAX_GROUPS, items, () => '.');
  const folded = new Set(groups.flatMap((group) => group.items));
  const named = groups.map(({ folder, fold, items: all }) => {
    const globs = globsOf({ saw: '', path: folder, like: fold.like, ...(!fold.flat && { deep: true }) });
    return `${plural(all.length, 'file')} of ${some(globs, 4).replaceAll(', ', ' ')}`;
  });
  return some([...named.sort(), ...paths.filter((path) => !folded.has(path))], MOST_LISTED);
}

export function whyText(
  { path, steps, upstream, downstream, history }: Why,
  kinds: FactKinds,
  style: Style,
  hint: Hint,
): string {
  const made = foldReports(steps).map((step) =>
    [
      `${style.bold(some(step.outputs))} is ${stateText(step.state, style)}`,
      `  ${step.kind === 'link' ? 'Linked' : 'Made'} by ${inline(`${step.id}: ${step.raw}`)}${step.count === 1 ? `, for ${inline(step.match ?? '')}` : counted(step)}`,
      ...(step.kind !== 'run' && step.kind !== 'link' && !step.each && step.command !== step.raw
        ? [`  Which is ${inline(step.command)}`]
        : []),
      `  From ${((step.count ?? 1) > 1 ? some(step.inputs, 20) : pathsText(step.inputs)) || 'no tracked input'}`,
      ...dependencyLines(kinds, step).map((line) => indent(line)),
      ...((step.count ?? 1) > 1 ? [] : recordedLine(step)),
      ...reasonLines(step.reasons, style, 50).map((line) => indent(line)),
    ].join('\n'),
  );
  const written = history.slice(0, 10).map(({ id, raw }) => inline(`  Written by ${id}: ${raw}`));
  return [
    [...(made.length > 0 ? made : [`${style.bold(inline(path))} is a source: no step makes it.`]), ...written].join(
      '\n',
    ),
    ...listed('Upstream:', upstream, style),
    ...(downstream.length > 0 ? listed('Used by:', downstream, style) : ['Nothing depends on it.']),
    remedies([...upstream, ...steps, ...downstream], hint).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

interface Made extends StepReport {
  /** What runs, with its references resolved. */
  command: string;
  /** The commit that brought its run; null while no commit has that. */
  recorded?: Commit | null;
}

export interface Why {
  path: string;
  /** The steps that make it, or link it to sources. */
  steps: Made[];
  /** All that those are made from, nearest first. */
  upstream: StepReport[];
  /** All that depends on it. */
  downstream: StepReport[];
  /** Commands that wrote it and are not steps, newest first. */
  history: { id: string; raw: string }[];
}
