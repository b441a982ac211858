import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { error, notice, warning } from '@actions/core';
import { childOf } from '../core/files/paths.ts';
import { needsWork, type StepReport } from '../core/steps/states.ts';
import { reasonText, remedies } from '../features/staleness/index.ts';
import { inline, some } from '../text/style.ts';
import { fails } from './check.ts';
import type { FailOn } from './settings.ts';
import type { Site } from './site.ts';

/** GitHub shows ten annotations of each level from a step. Two are kept for what else may need saying. */
const MOST = 8;

const LEVELS = { error, warning, notice };
const TITLES: Record<string, string> = { missing: 'Missing output', edited: 'Output edited by hand' };

/** Marks each stale output, and each changed input that made one so. */
export function annotate(steps: readonly StepReport[], { context, project }: Site, failOn: FailOn): void {
  const left = { error: MOST, warning: MOST, notice: MOST };
  const mark = (level: keyof typeof left, label: string, title: string, lines: string[]): void => {
    if (left[level]-- <= 0) return;
    const isWhole = !label.includes('#') || existsSync(join(context.root, label));
    const file = childOf(project, isWhole ? label : label.replace(/(?<=.)#.*/s, ''));
    LEVELS[level](lines.join('\n'), { file, title: `steno: ${title}` });
  };
  const rank = (step: StepReport): number =>
    Number(step.since === 'inherited') * 2 + Number(step.state === 'downstream');
  const stale = steps.filter(({ state }) => needsWork(state)).sort((a, b) => rank(a) - rank(b));
  const causes = new Map<string, string[]>();
  for (const step of stale) {
    const { state, reasons, outputs, since } = step;
    const level = fails(step, failOn) ? 'error' : since === 'inherited' ? 'notice' : 'warning';
    const own = reasons.filter(({ change }) => change === 'edited' || change === 'missing').map(({ path }) => path);
    const why = reasons.slice(0, 5).map((reason) => reasonText(reason, inline));
    const title = `${TITLES[state] ?? 'Stale output'}${since === 'inherited' ? ', inherited' : ''}`;
    for (const path of own.length > 0 ? own : outputs)
      mark(level, path, title, [`${inline(path)}: ${why.join('; ')}.`, ...remedies([step])]);
    for (const { path, change, to } of since === 'inherited' ? [] : reasons) {
      if (!['modified', 'added', 'renamed', 'recipe'].includes(change)) continue;
      causes.set(to ?? path, [...(causes.get(to ?? path) ?? []), ...outputs]);
    }
  }
  for (const [path, outputs] of causes)
    mark('warning', path, 'Changed input', [`${inline(path)} changed, which leaves ${some(outputs)} stale.`]);
}
