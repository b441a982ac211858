import { counted, type Folded, mismatchText, reasonText } from '../../features/staleness/index.ts';
import { paragraphs } from '../../text/lines.ts';
import { code, fence, unlinked } from '../../text/markdown.ts';
import { mermaid } from '../../text/mermaid.ts';
import { indent, plural } from '../../text/style.ts';
import { type Judged, statusOf } from '../check.ts';
import { artifactUrl, type Links, runUrl } from '../runner.ts';
import { figuresText } from './figures.ts';
import { type FileFindings, type Findings, foldRules, type Shown } from './findings.ts';
import { neighbourhood } from './graph.ts';
import { mend } from './mend.ts';
import { block, cut, folded, list, name, names, section, sentences } from './pieces.ts';

/** GitHub takes 65,536 characters in a comment and 1 MiB in a step's summary. Both are counted here in bytes. */
export const MAX_COMMENT = 65_000;
export const MAX_SUMMARY = 1_000_000;

const MAX_BOXES = 60;
const MAX_REASONS = 5;

const diffBelow = (lines: string | undefined): string => (lines ? `\n${block(lines, 'diff')}` : '');

function howTried({ differences, why, output }: NonNullable<Judged['tried']>): string {
  if (why !== undefined) return `- ${sentences(why)}${output ? `\n${indent(block(output))}` : ''}`;
  return list(differences, MAX_REASONS, (each) => mismatchText(each, name) + diffBelow(each.diff));
}

function whyStale(step: Folded<Judged>): string {
  const { outputs, raw, state, reasons, tried } = step;
  const title = `**${statusOf(step)}** ${names(outputs)}${counted(step)}`;
  if (tried) return `${title}, from ${name(tried.command)}\n${howTried(tried)}`;
  if (state === 'downstream' && reasons[0]) return `${title}, made from ${names(reasons.map(({ path }) => path))}`;
  const why = (reason: Judged['reasons'][number]): string => reasonText(reason, name) + diffBelow(reason.diff);
  return `${title}, from ${name(raw)}\n${list(reasons, MAX_REASONS, why)}`;
}

function howChanged({ path, facts, lines }: FileFindings): string {
  const fact = (parts: string[]): string =>
    parts
      .slice(0, 40)
      .map((part, index) => (index % 2 ? name(part) : unlinked(cut(part, 200))))
      .join('');
  if (facts.length === 1) return `${name(path)}: ${fact(facts[0] ?? [])}${diffBelow(lines)}`;
  return `${name(path)}\n${list(facts, 30, fact)}`;
}

function verdict(findings: Findings): string {
  const { project, failed, error, stale, inherited, base, total, unverified, verified = 0 } = findings;
  const need = (count: number): string => `${plural(count, 'step')} ${count === 1 ? 'needs' : 'need'} work`;
  const title = `steno${project === '.' ? '' : ` in ${name(project)}`}`;
  if (error) return `### ❌ ${title} failed\n\n${sentences(error)}`;
  const mark = failed ? '❌' : stale.length > 0 ? '⚠️' : '✅';
  const count = stale.length + inherited.length;
  const unsure = unverified > 0 ? `, ${unverified} unverified` : '';
  if (total === 0) return `### ${mark} ${title}: no steps are recorded`;
  const fresh = `${plural(total - unverified - verified, 'step')} fresh${verified > 0 ? `, ${verified} verified by running` : ''}`;
  if (count === 0) return `### ${mark} ${title}: nothing is stale (${fresh}${unsure})`;
  if (stale.length === 0 && !failed) return `### ${mark} ${title}: nothing newly stale (${count} inherited)`;
  if (!base || stale.length === 0) return `### ${mark} ${title}: ${need(count)}`;
  const old = inherited.length > 0 ? ` (${inherited.length} more inherited)` : '';
  return `### ${mark} ${title}: ${need(stale.length)} after this change${old}`;
}

function graph(findings: Findings, most: number): string {
  const diagram = neighbourhood(findings);
  if (diagram.boxes.length === 0) return '';
  const { text, leftOut } = mermaid(diagram, { most: Math.min(MAX_BOXES, most * 3), characters: 20_000 });
  const note = leftOut > 0 ? `\n\n${plural(leftOut, 'box', 'boxes')} left out of the graph.` : '';
  return (leftOut < diagram.boxes.length ? fence(text, 'mermaid') : '') + note;
}

function records({ added, changed, removed }: Shown, most: number): string {
  const rows = [
    ...added.map((step) => ({ ...step, word: 'added', was: undefined })),
    ...changed.map((step) => ({ ...step, word: step.was === undefined ? 'remade' : 'changed' })),
    ...removed.map((step) => ({ ...step, word: 'removed', was: undefined })),
  ];
  return list(
    rows,
    most,
    ({ word, outputs, raw, was, ...rest }) =>
      `**${word}** ${names(outputs)}${counted(rest)}, from ${name(raw)}${was ? ` (was ${name(was)})` : ''}`,
  );
}

function ranText({ ran, fix }: Findings, most: number): string {
  if (!ran) return '';
  const different = ran.changed.length > 0 ? ` ${plural(ran.changed.length, 'output')} came out different:\n\n` : '';
  const pushed = fix?.commit
    ? `, and pushed ${code(fix.commit.slice(0, 7))} to this branch. Pull before you push again`
    : '';
  return `Ran ${plural(ran.count, 'command')}${pushed}.${different}${list(ran.changed, most, name)}`;
}

export const artifactLink = (run: Links, id: number): string =>
  `[Download the whole graph as HTML and Markdown](${artifactUrl(run, id)})`;

function footer({ commit, base }: Findings, links: Links): string {
  const { artifact } = links;
  const at = commit && `${code(commit.slice(0, 7))}${base ? ` against ${code(base.slice(0, 7))}` : ''}`;
  return [artifact !== undefined && artifactLink(links, artifact), `[Run](${runUrl(links)})`, at]
    .filter(Boolean)
    .join(' · ');
}

/** Shortens every list alike until the text fits. */
function fit(bytes: number, write: (most: number) => string[]): string {
  for (let most = bytes > MAX_COMMENT ? 1000 : 50; ; most = Math.floor(most * 0.6)) {
    const text = paragraphs(write(most));
    if (most === 0 || Buffer.byteLength(text) <= bytes) return text;
  }
}

/** A comment or a summary: the verdict first, and at most `bytes` long. */
export function findingsMarkdown(findings: Findings, links: Links, bytes: number): string {
  const shown = foldRules(findings);
  const { stale, inherited, files, notes } = shown;
  const causesFirst = stale.toSorted(
    (a, b) => Number(statusOf(a) === 'downstream') - Number(statusOf(b) === 'downstream'),
  );
  return fit(bytes, (most) => [
    verdict(findings),
    ...notes.slice(0, 4).map((note) => `> ${sentences(note)}`),
    ranText(findings, most),
    graph(shown, most),
    section('Why', list(causesFirst, most, whyStale)),
    section('Steps that changed', records(shown, most)),
    section('Figures that changed', figuresText(findings, links, most)),
    (files.length > 3 ? folded : section)('How files changed', list(files, most, howChanged)),
    folded(
      `Inherited: ${plural(findings.inherited.length, 'step')} needed work at the base already`,
      list(inherited, most, whyStale),
    ),
    section('To mend it', mend(findings, links)),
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
