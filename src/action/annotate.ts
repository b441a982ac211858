import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { error, notice, warning } from '@actions/core';
import { mismatchText, reasonText, remedies } from '../features/staleness/index.ts';
import { append } from '../system/index.ts';
import { shellHint } from '../text/shell.ts';
import { inline, some } from '../text/style.ts';
import { fails, isDue, type Judged, statusOf } from './check.ts';
import { prerequisites } from './comment/mend.ts';
import type { JobContext } from './context.ts';
import type { FailOn } from './settings.ts';

/** GitHub shows ten annotations of each level from a step. Two are kept for what else may need saying. */
const MOST = 8;

const LEVELS = { error, warning, notice };
const TITLES: Record<string, string> = {
  missing: 'Missing output',
  edited: 'Output edited by hand',
  merged: 'Not remade since the merge',
  unrun: 'No run on record',
  unverified: 'Cannot be judged',
  different: 'Not what its command makes',
  failed: 'Its command failed',
};

/** The files of a step to mark, each with what to say there. */
function marksOf(step: Judged): [path: string, lines: string[]][] {
  const { reasons, outputs, tried } = step;
  const first = prerequisites([step]).map((line) => line.replaceAll('`', ''));
  if (tried) {
    const mend = [...first, `Run this, and commit the result: ${inline(tried.command)}`];
    return tried.why === undefined
      ? tried.differences.map((each) => [each.path, [`${mismatchText(each, inline)}.`, ...mend]])
      : [[outputs[0] ?? '', [inline(tried.why), ...first]]];
  }
  const own = reasons.filter(({ change }) => change === 'edited' || change === 'missing').map(({ path }) => path);
  const why = reasons.slice(0, 5).map((reason) => reasonText(reason, inline));
  const mend = [...first, ...(step.lostInput ? [] : remedies([step], shellHint))];
  return (own.length > 0 ? own : outputs).map((path) => [path, [`${inline(path)}: ${why.join('; ')}.`, ...mend]]);
}

/** Marks each stale output, and each changed input that made one so. */
export function annotate(steps: readonly Judged[], { context, project }: JobContext, failOn: FailOn): void {
  const left = { error: MOST, warning: MOST, notice: MOST };
  const mark = (level: keyof typeof left, label: string, title: string, lines: string[]): void => {
    if (left[level]-- <= 0) return;
    const isWhole = !label.includes('#') || existsSync(join(context.root, label));
    const file = posix.join(project, isWhole ? label : label.replace(/(?<=.)#.*/s, ''));
    LEVELS[level](lines.join('\n'), { file, title: `steno: ${title}` });
  };
  const rank = (step: Judged): number =>
    Number(step.since === 'inherited') * 2 + Number(statusOf(step) === 'downstream');
  const stale = steps.filter(isDue).sort((a, b) => rank(a) - rank(b));
  const causes = new Map<string, string[]>();
  for (const step of stale) {
    const { reasons, outputs, since, tried } = step;
    const level = fails(step, failOn) ? 'error' : since === 'inherited' ? 'notice' : 'warning';
    const fault = tried ? undefined : reasons.find(({ change }) => change === 'merged' || change === 'unrun')?.change;
    const title = `${TITLES[fault ?? statusOf(step)] ?? 'Stale output'}${since === 'inherited' ? ', inherited' : ''}`;
    for (const [path, lines] of marksOf(step)) mark(level, path, title, lines);
    // A record that lags or was merged also names inputs that some other change touched.
    for (const { path, change, to } of since === 'inherited' || tried || fault ? [] : reasons) {
      if (!['modified', 'added', 'renamed', 'recipe'].includes(change)) continue;
      for (const output of outputs) append(causes, to ?? path, output);
    }
  }
  for (const [path, outputs] of causes)
    mark('warning', path, 'Changed input', [`${inline(path)} changed, which leaves ${some(outputs)} stale.`]);
}
