import fs from 'node:fs';
import { setOutput } from '@actions/core';
import { otherVersionsText } from '../core/index.ts';
import { staleText } from '../features/staleness/index.ts';
import { explain, isWithin } from '../system/index.ts';
import { redact } from '../text/redact.ts';
import { shellHint } from '../text/shell.ts';
import { PLAIN, plural, some } from '../text/style.ts';
import { annotate } from './annotate.ts';
import { findBase } from './base.ts';
import { type Checked, check, fails, isDue, type Judged } from './check.ts';
import { type Findings, findingsOf } from './comment/findings.ts';
import { findingsMarkdown, MAX_SUMMARY } from './comment/markdown.ts';
import type { JobContext } from './context.ts';
import type { Fixed } from './fix.ts';
import { errorMessage, fail, log, summarise } from './log.ts';
import { pathsBetween } from './touched.ts';
import type { Work } from './work.ts';

async function judgeProject(
  { context, settings }: JobContext,
  base: string | undefined,
  mayRun: boolean,
): Promise<Checked> {
  const checked = await check(context, base, settings);
  if (settings.verify && mayRun) return (await import('./verify.ts')).verify(context, base, checked, settings.strict);
  const doubt = (step: Judged): Judged => (step.state === 'unverified' ? { ...step, doubted: true } : step);
  return settings.strict ? { ...checked, steps: checked.steps.map(doubt) } : checked;
}

/** The pictures that steps make, of those that both commits hold and that differ. */
function changedFigures(root: string, steps: readonly Judged[], base: string, commit: string): string[] {
  const outputs = steps.flatMap((step) => step.outputs);
  const isFigure = (path: string): boolean => /\.(?:png|jpe?g|gif|webp|svg)$/i.test(path);
  return pathsBetween(root, '--diff-filter=M', base, commit).filter(
    (path) => isFigure(path) && outputs.some((output) => isWithin(output, path)),
  );
}

function unreachableNote(steps: readonly Judged[]): string[] {
  const unreachable = steps
    .filter((step) => !isDue(step))
    .map(({ reasons }) => reasons.flatMap(({ change, path }) => (change === 'unreachable' ? path : [])))
    .filter((paths) => paths.length > 0);
  if (unreachable.length === 0) return [];
  return [
    `${plural(unreachable.length, 'step')} could not be judged, since ${some([...new Set(unreachable.flat())], 3)} cannot be opened here. For a link to data outside the repository, name its folder in STENO_DATA_DIRS.`,
  ];
}

/** Checks the project, and gives the verdict everywhere that needs no request. */
export async function giveVerdict(job: JobContext, worked: Work | undefined, path: string): Promise<Findings> {
  const { context, runner, settings, project, head } = job;
  const found = settings.shard ? undefined : await findBase(runner, settings, context.root, head);
  const base = found && 'commit' in found ? found.commit : undefined;
  const failOn = settings.failOn === 'new' && !base ? 'any' : settings.failOn;
  const notes =
    found && 'why' in found
      ? [`${found.why}${failOn === 'any' ? ' Every stale step counts, as with fail-on: any.' : ''}`]
      : [];
  let error = worked?.error;
  let checked: Partial<Checked> = {};
  let fixed: Fixed = {};
  let figures: string[] = [];
  try {
    checked = await judgeProject(job, base, !error);
    if (settings.fix) fixed = await (await import('./fix.ts')).fix(job, checked.steps ?? [], base, failOn);
    error ??= fixed.done?.error;
    // Only a fix that reached the branch changes the verdict.
    if (fixed.fix?.commit) checked = await judgeProject(job, base, true);
    if (base && head) figures = changedFigures(context.root, checked.steps ?? [], base, fixed.fix?.commit ?? head.id);
  } catch (thrown) {
    error ??= explain(thrown);
  }
  const { steps = [], diff } = checked;
  const { done = worked, fix, note } = fixed;
  notes.push(...(note ? [note] : []), ...unreachableNote(steps));
  const versions = [...new Set([...context.project.otherVersions, ...(checked.versions ?? [])])];
  if (versions.length > 0) notes.unshift(otherVersionsText(versions));
  const stale = steps.filter(isDue);
  const failed = error !== undefined || stale.some((step) => fails(step, failOn));
  if (failed) process.exitCode = 1;
  // The runner masks secrets in its log, but in no comment or artifact.
  const compared = diff ? [diff.added, diff.removed, diff.changed, diff.stale, diff.inherited].flat() : [];
  for (const each of [...steps, ...compared]) {
    each.raw = redact(each.raw);
    if ('was' in each && typeof each.was === 'string') each.was = redact(each.was);
  }

  const commit = fix?.commit ?? runner.payload.pull_request?.head.sha ?? head?.id;
  const ran = done && { count: done.nodes.filter(({ status }) => status === 'complete').length, changed: done.changed };
  const findings = findingsOf(steps, diff, {
    project,
    commit,
    failed,
    notes,
    ran,
    fix,
    figures,
    error: error && redact(errorMessage(error)),
  });
  const untried = steps.filter(({ tried }) => !tried);
  if (checked.steps && (untried.length === steps.length || untried.some(isDue)))
    log(staleText(untried, PLAIN, shellHint, { base: base?.slice(0, 7), isStrict: settings.strict }));
  for (const each of notes) log(each);
  if (error) fail(error);
  annotate(steps, job, failOn);
  summarise(findingsMarkdown(findings, runner, MAX_SUMMARY));

  const fault = error && { type: error.type, message: redact(error.message), fix: redact(error.fix) };
  const work = done && { nodes: done.nodes, changed: done.changed };
  const report = { ok: !error, error: fault, failed, failOn, project, commit, base, steps, diff, fix, ...work };
  fs.writeFileSync(path, `${JSON.stringify(report)}\n`);
  setOutput('report-path', path);
  const differing = steps.flatMap(({ tried }) => tried?.differences.map((each) => each.path) ?? []);
  setOutput('changed-count', new Set([...(done?.changed ?? []), ...differing]).size);
  if (checked.steps) {
    setOutput('stale', stale.length > 0);
    setOutput('stale-count', stale.length);
    setOutput('new-count', findings.stale.length);
    if (settings.verify) setOutput('verified-count', findings.verified);
  }
  return findings;
}
