import fs from 'node:fs';
import { setOutput } from '@actions/core';
import { explain } from '../core/errors.ts';
import { needsWork } from '../core/steps/states.ts';
import { staleText } from '../features/staleness/index.ts';
import { redact } from '../text/redact.ts';
import { PLAIN } from '../text/style.ts';
import { annotate } from './annotate.ts';
import { type Commit, findBase } from './base.ts';
import { type Checked, check, fails } from './check.ts';
import { type Findings, findingsOf } from './comment/findings.ts';
import { findingsMarkdown, MAX_SUMMARY } from './comment/markdown.ts';
import { fail, log, summarise, wordsOf } from './log.ts';
import { runUrl } from './runner.ts';
import type { Site } from './site.ts';
import type { Work } from './work.ts';

/** Checks the project, and gives the verdict everywhere that needs no request. */
export async function giveVerdict(
  site: Site,
  head: Commit | undefined,
  done: Work | undefined,
  path: string,
): Promise<Findings> {
  const { context, runner, settings, project } = site;
  const found = settings.shard ? undefined : await findBase(runner, settings, context.root, head);
  const base = found && 'commit' in found ? found.commit : undefined;
  const failOn = settings.failOn === 'new' && !base ? 'any' : settings.failOn;
  const notes =
    found && 'why' in found
      ? [`${found.why}${failOn === 'any' ? ' Every stale step counts, as with fail-on: any.' : ''}`]
      : [];
  let error = done?.error;
  const checked = await check(context, base, settings.shard).catch((thrown): Partial<Checked> => {
    error ??= explain(thrown);
    return {};
  });
  const { steps = [], diff } = checked;
  const stale = steps.filter(({ state }) => needsWork(state));
  const failed = error !== undefined || stale.some((step) => fails(step, failOn));
  if (failed) process.exitCode = 1;
  // The runner masks secrets in its log, but in no comment or artifact.
  for (const each of [
    ...steps,
    ...(diff ? [diff.added, diff.removed, diff.changed, diff.stale, diff.inherited].flat() : []),
  ]) {
    each.raw = redact(each.raw);
    if ('was' in each && typeof each.was === 'string') each.was = redact(each.was);
  }

  const commit = runner.payload.pull_request?.head.sha ?? head?.id;
  const ran = done && { count: done.nodes.filter(({ status }) => status === 'complete').length, changed: done.changed };
  const findings = findingsOf(steps, diff, {
    project,
    commit,
    failed,
    notes,
    ran,
    error: error && redact(wordsOf(error)),
  });
  if (checked.steps) log(staleText(steps, PLAIN, { base: base?.slice(0, 7) }));
  for (const note of notes) log(note);
  if (error) fail(error);
  annotate(steps, site, failOn);
  summarise(findingsMarkdown(findings, { run: runUrl(runner) }, MAX_SUMMARY));

  const fault = error && { type: error.type, message: redact(error.message), fix: redact(error.fix) };
  const work = done && { nodes: done.nodes, changed: done.changed };
  const report = { ok: !error, error: fault, failed, failOn, project, commit, base, steps, diff, ...work };
  fs.writeFileSync(path, `${JSON.stringify(report)}\n`);
  setOutput('report-path', path);
  setOutput('changed-count', done?.changed.length ?? 0);
  if (checked.steps) {
    setOutput('stale', stale.length > 0);
    setOutput('stale-count', stale.length);
    setOutput('new-count', findings.stale.length);
  }
  return findings;
}
