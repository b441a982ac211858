import type { StepReport } from '../../core/steps/states.ts';
import { reasonText } from '../../features/staleness/index.ts';
import { code, fence, unlinked } from '../../text/markdown.ts';
import { mermaid } from '../../text/mermaid.ts';
import { shellLine } from '../../text/shell.ts';
import { indent, inline, plural } from '../../text/style.ts';
import type { FileFindings, Findings } from './findings.ts';
import { neighbourhood } from './graph.ts';

/** GitHub takes 65,536 characters in a comment and 1 MiB in a step's summary. Both are counted here in bytes. */
export const MAX_COMMENT = 65_000;
export const MAX_SUMMARY = 1_000_000;

const MAX_BOXES = 60;
const MAX_REASONS = 5;

export interface Links {
  run: string;
  artifact?: number | undefined;
}

const cut = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, '')}…` : text;
const name = (text: string): string => code(cut(text, 200));
const names = (paths: readonly string[]): string =>
  paths.slice(0, 3).map(name).join(', ') + (paths.length > 3 ? ` and ${paths.length - 3} more` : '');

/** A carriage return would end a line outside the indent, and so the fence. */
const diffBlock = (lines: string): string => fence(cut(lines, 4000).split(/\r?\n/).map(inline).join('\n'), 'diff');

const sentences = (text: string): string => cut(text, 1000).split('\n').map(unlinked).join('<br>');

function list<Item>(items: readonly Item[], most: number, write: (item: Item) => string): string {
  const more =
    items.length > most ? [`- … and ${items.length - most} more, left out here. The JSON report has all.`] : [];
  return [...items.slice(0, most).map((item) => `- ${indent(write(item)).trimStart()}`), ...more].join('\n');
}

const section = (title: string, body: string): string => body && `#### ${title}\n\n${body}`;
const folded = (title: string, body: string): string =>
  body && `<details><summary>${title}</summary>\n\n${body}\n\n</details>`;

function whyStale({ outputs, raw, state, reasons }: StepReport): string {
  const title = `**${state}** ${names(outputs)}`;
  const [only] = reasons;
  if (state === 'downstream' && only) return `${title}, made from ${names(reasons.map(({ path }) => path))}`;
  const why = (reason: StepReport['reasons'][number]): string =>
    reasonText(reason, name) + (reason.diff ? `\n${diffBlock(reason.diff)}` : '');
  return `${title}, from ${name(raw)}\n${list(reasons, MAX_REASONS, why)}`;
}

function howChanged({ path, facts, lines }: FileFindings): string {
  const fact = (parts: string[]): string =>
    parts
      .slice(0, 40)
      .map((part, index) => (index % 2 ? name(part) : unlinked(cut(part, 200))))
      .join('');
  if (facts.length === 1) return `${name(path)}: ${fact(facts[0] ?? [])}${lines ? `\n${diffBlock(lines)}` : ''}`;
  return `${name(path)}\n${list(facts, 30, fact)}`;
}

function verdict({ project, failed, error, stale, inherited, base, total, unverified }: Findings): string {
  const need = (count: number): string => `${plural(count, 'step')} ${count === 1 ? 'needs' : 'need'} work`;
  const title = `steno${project === '.' ? '' : ` in ${name(project)}`}`;
  if (error) return `### ❌ ${title} failed\n\n${sentences(error)}`;
  const mark = failed ? '❌' : stale.length > 0 ? '⚠️' : '✅';
  const count = stale.length + inherited.length;
  const unsure = unverified > 0 ? `, ${unverified} unverified` : '';
  if (total === 0) return `### ${mark} ${title}: no steps are recorded`;
  if (count === 0)
    return `### ${mark} ${title}: nothing is stale (${plural(total - unverified, 'step')} fresh${unsure})`;
  if (stale.length === 0 && !failed) return `### ${mark} ${title}: nothing newly stale (${count} inherited)`;
  if (!base || stale.length === 0) return `### ${mark} ${title}: ${need(count)}`;
  const old = inherited.length > 0 ? ` (${inherited.length} more inherited)` : '';
  return `### ${mark} ${title}: ${need(stale.length)} after this change${old}`;
}

/** One line to paste. What belongs to people is accepted only after they have read it. */
function mend({ project, stale, inherited, failed }: Findings): string {
  const steps = stale.length > 0 ? stale : failed ? inherited : [];
  const command = (words: string[], among: StepReport[] = []): string => {
    const paths = among.map(({ outputs }) => (outputs[0] ?? '').replace(/^(?=[-+@^]|\.[^/]*$)/, './'));
    const fits = paths.length <= 8 && paths.join('').length < 1000;
    const folder = project === '.' ? [] : ['-C', cut(project, 1000)];
    return fence(inline(shellLine(['steno', ...folder, ...words, ...(fits ? paths : ['PATH'])])), 'sh');
  };
  const isPeoples = ({ kind }: StepReport): boolean => kind === 'link' || kind === 'agent';
  const edited = steps.filter(({ reasons }) => reasons.some(({ change }) => change === 'edited'));
  const written = steps.filter((step) => isPeoples(step) && step.state !== 'downstream');
  const moved = steps.some(
    (step) =>
      !isPeoples(step) &&
      step.reasons.some(({ change, path }) => ['renamed', 'removed'].includes(change) && step.inputs.includes(path)),
  );
  const isPlain = steps.some((step) => !isPeoples(step) && step.state !== 'downstream' && !edited.includes(step));
  return [
    moved && 'An input is gone. Run its command again with the new name, or drop the step with `steno forget`.',
    isPlain && `Run this, and commit the result:\n\n${command(['refresh'])}`,
    edited.length > 0 &&
      `Keep what was edited by hand, or overwrite it with \`steno refresh!\`:\n\n${command(['accept'], edited)}`,
    written.length > 0 && `Bring the text up to date, then:\n\n${command(['accept'], written)}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function graph(findings: Findings, most: number): string {
  const diagram = neighbourhood(findings);
  if (diagram.boxes.length === 0) return '';
  const { text, leftOut } = mermaid(diagram, { most: Math.min(MAX_BOXES, most * 3), characters: 20_000 });
  const note = leftOut > 0 ? `\n\n${plural(leftOut, 'box', 'boxes')} left out of the graph.` : '';
  return (leftOut < diagram.boxes.length ? fence(text, 'mermaid') : '') + note;
}

function records({ added, changed, removed }: Findings, most: number): string {
  const rows = [
    ...added.map((step) => ({ ...step, word: 'added', was: undefined })),
    ...changed.map((step) => ({ ...step, word: step.was === undefined ? 'remade' : 'changed' })),
    ...removed.map((step) => ({ ...step, word: 'removed', was: undefined })),
  ];
  return list(
    rows,
    most,
    ({ word, outputs, raw, was }) =>
      `**${word}** ${names(outputs)}, from ${name(raw)}${was ? ` (was ${name(was)})` : ''}`,
  );
}

function ranText({ ran }: Findings, most: number): string {
  if (!ran) return '';
  const different = ran.changed.length > 0 ? ` ${plural(ran.changed.length, 'output')} came out different:\n\n` : '';
  return `Ran ${plural(ran.count, 'command')}.${different}${list(ran.changed, most, name)}`;
}

export const artifactLink = (run: string, id: number): string =>
  `[Download the whole graph as HTML and Markdown](${run}/artifacts/${id})`;

function footer({ commit, base }: Findings, { run, artifact }: Links): string {
  const at = commit && `${code(commit.slice(0, 7))}${base ? ` against ${code(base.slice(0, 7))}` : ''}`;
  return [artifact !== undefined && artifactLink(run, artifact), `[Run](${run})`, at].filter(Boolean).join(' · ');
}

/** Shortens every list alike until the text fits. */
function fit(bytes: number, write: (most: number) => string[]): string {
  for (let most = bytes > MAX_COMMENT ? 1000 : 50; ; most = Math.floor(most * 0.6)) {
    const text = write(most).filter(Boolean).join('\n\n');
    if (most === 0 || Buffer.byteLength(text) <= bytes) return text;
  }
}

/** A comment or a summary: the verdict first, and at most `bytes` long. */
export function findingsMarkdown(findings: Findings, links: Links, bytes: number): string {
  const { stale, inherited, files, notes } = findings;
  const causesFirst = stale.toSorted((a, b) => Number(a.state === 'downstream') - Number(b.state === 'downstream'));
  return fit(bytes, (most) => [
    verdict(findings),
    ...notes.slice(0, 3).map((note) => `> ${sentences(note)}`),
    ranText(findings, most),
    graph(findings, most),
    section('Why', list(causesFirst, most, whyStale)),
    section('Steps that changed', records(findings, most)),
    (files.length > 3 ? folded : section)('How files changed', list(files, most, howChanged)),
    folded(
      `Inherited: ${plural(inherited.length, 'step')} needed work at the base already`,
      list(inherited, most, whyStale),
    ),
    section('To mend it', mend(findings)),
    footer(findings, links),
  ]);
}

/** The description of a pull request that holds what a run changed. */
export function proposalMarkdown(paths: readonly string[], files: readonly FileFindings[], run: string): string {
  const compared = new Map(files.map((file) => [file.path, file]));
  const write = (path: string): string => {
    const file = compared.get(path);
    return file ? howChanged(file) : name(path);
  };
  return fit(MAX_COMMENT, (most) => [
    paths.length > 0
      ? `${plural(paths.length, 'file')} came out different in [this run](${run}).`
      : `Only steno's records changed in [this run](${run}).`,
    list(paths, most, write),
    'The next run rewrites this branch, unless someone else has pushed to it.',
  ]);
}
