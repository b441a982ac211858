import { caveats } from '../../core/running/sighting-text.ts';
import { needsWork, type State, type StepReport } from '../../core/steps/states.ts';
import { indent, inline, type Style, some } from '../../text/style.ts';
import { foldReports } from './fold.ts';
import { counted, reasonLines, remedies, stepLine } from './stale-text.ts';

const MAX_LISTED = 30;

const stateText = (state: State, style: Style): string =>
  (state === 'fresh' ? style.good : needsWork(state) ? style.warn : style.dim)(state);

function listed(heading: string, all: readonly StepReport[], style: Style): string[] {
  const steps = foldReports(all);
  const lines = steps.slice(0, MAX_LISTED).flatMap((step) => {
    const own = step.reasons.filter(({ change }) => change !== 'upstream');
    return [
      `  ${stepLine(step, style)} [${stateText(step.state, style)}]`,
      ...reasonLines(own, style, 3).map((line) => indent(line, '         ')),
    ];
  });
  if (steps.length > MAX_LISTED) lines.push(`  and ${steps.length - MAX_LISTED} more`);
  return steps.length > 0 ? [[heading, ...lines].join('\n')] : [];
}

const FOUND = {
  trace: 'Found by tracing it.',
  'access-times': 'Found by access times.',
  declared: 'Its last run was not watched, so it may read more.',
};

function sightingLines(step: StepReport): string[] {
  const of = (saw: string): NonNullable<StepReport['looks']> => step.looks?.filter((look) => look.saw === saw) ?? [];
  const line = (start: string, items: string[]): string[] =>
    items.length > 0 ? [`${start} ${some(items, Infinity)}`] : [];
  const folder = (path: string): string => (path === '.' ? './' : `${path}/`);
  const patterns = of('names').flatMap(({ path, like = [''] }) => like.map((ending) => `${folder(path)}*${ending}`));
  return [
    ...line('And the names of', [...new Set(patterns)]),
    ...line(
      'And the modules that it could import from',
      of('modules').map(({ path }) => folder(path)),
    ),
    ...line(
      'And there being a folder',
      of('folder').map(({ path }) => folder(path)),
    ),
    ...line(
      'And the commit of the submodule',
      of('submodule').map(({ path }) => path),
    ),
    ...line(
      'And the absence of',
      of('absent').map(({ path }) => path),
    ),
    ...line(
      'And all but the versions in',
      of('manifest').map(({ path }) => path),
    ),
    ...of('packages').flatMap(({ path, packages = [] }) => line(`And from ${inline(path)}:`, packages)),
    ...(step.kind === 'run' || step.kind === 'recipe' ? [FOUND[step.seen ?? 'declared']] : []),
    ...caveats(step),
  ];
}

export function whyText({ path, steps, upstream, downstream, history }: Why, style: Style): string {
  const made = foldReports(steps).map((step) =>
    [
      `${style.bold(some(step.outputs))} is ${stateText(step.state, style)}`,
      `  ${step.kind === 'link' ? 'Linked' : 'Made'} by ${inline(`${step.id}: ${step.raw}`)}${step.count === 1 ? `, for ${inline(step.match ?? '')}` : counted(step.count)}`,
      `  From ${some(step.inputs, (step.count ?? 1) > 1 ? 20 : Infinity) || 'no tracked input'}`,
      ...sightingLines(step).map((line) => indent(line)),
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
    remedies([...upstream, ...steps, ...downstream]).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export interface Why {
  path: string;
  /** The steps that make it, or link it to sources. */
  steps: StepReport[];
  /** All that those are made from, nearest first. */
  upstream: StepReport[];
  /** All that depends on it. */
  downstream: StepReport[];
  /** Commands that wrote it and are not steps, newest first. */
  history: { id: string; raw: string }[];
}
