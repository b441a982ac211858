import { isGlob, needsWork, type Reason, type State, type StepReport, stateOf } from '../../core/index.ts';
import { type Hint, pathWord } from '../../text/shell.ts';
import { indent, inline, plural, type Style, some } from '../../text/style.ts';
import { type Folded, foldReports } from './fold.ts';
import { reasonText } from './reason-text.ts';

const HEADINGS: Record<State, string> = {
  stale: 'Stale:',
  missing: 'Missing:',
  edited: 'Edited by hand:',
  downstream: 'Affected downstream:',
  unverified: 'Unverified:',
  fresh: 'Fresh:',
};

const MAX_REASONS = 8;

/** How many steps of a rule a line stands for. A rule has one for each file of a glob, or each row of a table. */
export const counted = ({ count, each }: Folded<{ each?: string | undefined }>): string =>
  count === undefined ? '' : ` (${plural(count, each === undefined || isGlob(each) ? 'file' : 'row')})`;

export function stepLine(step: Folded<Pick<StepReport, 'id' | 'raw' | 'outputs' | 'each'>>, style: Style): string {
  const { id, raw, outputs } = step;
  return `${inline(id)}: ${inline(raw)}${counted(step)} ${style.dim('→')} ${style.bold(some(outputs))}`;
}

export function diffLines(diff: string, style: Style): string {
  return diff.replace(/^[+-].*$/gm, (line) => (line.startsWith('+') ? style.good(line) : style.bad(line)));
}

export function reasonLines(reasons: readonly Reason[], style: Style, most = MAX_REASONS): string[] {
  const lines = reasons.slice(0, most).flatMap((reason) => {
    const text = reasonText(reason, inline);
    return reason.diff ? [text, indent(diffLines(reason.diff, style))] : [text];
  });
  return reasons.length > most ? [...lines, `and ${reasons.length - most} more`] : lines;
}

function entry(step: Folded<StepReport>, style: Style, base: string | undefined): string {
  const since = step.since
    ? style.dim(` [${step.since === 'new' ? `new since ${base}` : `inherited from ${base}`}]`)
    : '';
  if (step.state === 'downstream') {
    const ids = [...new Set(step.reasons.flatMap((reason) => reason.step ?? []))];
    return `  ${inline(step.id)}: ${inline(step.raw)}${counted(step)} (depends on ${some(ids)}) ${style.dim('→')} ${style.bold(some(step.outputs))}${since}`;
  }
  const own = step.reasons.filter(({ change }) => change !== 'upstream');
  return [
    `  ${stepLine(step, style)}${since}`,
    ...reasonLines(own, style).map((line) => indent(line, '         ')),
  ].join('\n');
}

/** Whether an edit of an output is all that is wrong. Accepting more would call fresh what was made from old inputs. */
export const isOnlyEdited = ({ reasons }: Pick<StepReport, 'reasons'>): boolean =>
  reasons.some(({ change }) => change === 'edited') &&
  !needsWork(stateOf(reasons.filter(({ change }) => change !== 'edited' && change !== 'upstream')));

/** The commands that mend what was found. */
export function remedies(steps: readonly StepReport[], hint: Hint): string[] {
  const isRunning = ({ reasons }: StepReport): boolean => reasons[0]?.change === 'running';
  const failing = steps.filter((step) => needsWork(step.state) && !isRunning(step));
  const paths = (list: StepReport[]): string =>
    list.length > 3 ? 'PATH' : list.map((step) => inline(pathWord(step.outputs[0] ?? ''))).join(' ');
  const edited = failing.filter(({ reasons }) => reasons.some(({ change }) => change === 'edited'));
  const acceptable = edited.filter(isOnlyEdited);
  const elsewhere = failing.filter(({ reasons }) => reasons.every(({ change }) => change === 'machine'));
  const links = failing.filter(({ kind, state }) => kind === 'link' && state !== 'downstream');
  const agents = failing.filter(({ kind, state }) => kind === 'agent' && state !== 'downstream');
  const isPlain = (step: StepReport): boolean =>
    step.state !== 'downstream' && ![edited, links, agents].some((list) => list.includes(step));
  return [
    ...(steps.some(isRunning) ? ['Ask again when the other process has ended.'] : []),
    ...(failing.some(isPlain) ? [`Run ${hint('refresh')} to re-run stale commands.`] : []),
    ...(elsewhere.length > 0
      ? [`If what changed on this machine makes no difference: steno accept ${paths(elsewhere)}`]
      : []),
    ...(acceptable.length > 0
      ? [`Keep an edit with steno accept ${paths(acceptable)}, or overwrite it with steno refresh!`]
      : []),
    ...(edited.length > acceptable.length
      ? ['Where more has changed than an edited output, remake it and keep a backup: steno refresh!']
      : []),
    ...(links.length > 0 ? [`Bring the linked text up to date, then: steno accept ${paths(links)}`] : []),
    ...(agents.length > 0
      ? [
          `Have the agent update its work with steno refresh +agent, or do so yourself and: steno accept ${paths(agents)}`,
        ]
      : []),
  ];
}

export const nothingStale = (style: Style, fresh: number, unverified = 0): string =>
  style.good(`Nothing is stale: ${plural(fresh, 'step')} fresh${unverified > 0 ? `, ${unverified} unverified` : ''}.`);

export function staleText(
  steps: readonly StepReport[],
  style: Style,
  hint: Hint,
  { all, base, isStrict }: { all?: boolean; isStrict?: boolean; base?: string | undefined } = {},
): string {
  if (steps.length === 0) return 'No steps yet. A command that makes a file records one: steno run -- COMMAND';
  const sections = Object.entries(HEADINGS).flatMap(([state, heading]) => {
    const members = state === 'fresh' && !all ? [] : steps.filter((step) => step.state === state);
    const paint = state === 'fresh' ? style.good : state === 'unverified' ? style.dim : style.warn;
    return members.length > 0
      ? [[paint(heading), ...foldReports(members).map((step) => entry(step, style, base))].join('\n')]
      : [];
  });
  const fresh = steps.filter(({ state }) => state === 'fresh').length;
  const doubted = isStrict ? steps.filter(({ state }) => state === 'unverified').length : 0;
  const doubt = `--strict fails on ${plural(doubted, 'unverified step')}. Bring the files named above, then: ${hint('refresh')}`;
  const next =
    [...remedies(steps, hint), ...(doubted > 0 ? [doubt] : [])].join('\n') ||
    nothingStale(style, fresh, steps.length - fresh);
  return [...sections, next].join('\n\n');
}
