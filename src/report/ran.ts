import type { Ran } from '../core/running/record-job.ts';
import { inline, type Style, some } from '../text/style.ts';

function dryText({ inputs, outputs, result }: Ran, style: Style): string {
  const list = (paths: readonly string[]): string => some(paths, 20) || '(nothing)';
  return [
    `Would read:  ${list(inputs)}`,
    `Would run:   ${result.runs} ${style.dim(`(${result.by})`)}`,
    `Would write: ${result.brief && outputs.length === 0 ? '(whatever the brief below calls for)' : list(outputs)}`,
    ...(result.brief ? ['', result.brief] : []),
  ].join('\n');
}

export function ranText(ran: Ran, style: Style): string {
  if (ran.status === 'dry') return dryText(ran, style);
  const id = ran.id === null ? '' : style.dim(` (${ran.id})`);
  const unsaid = ran.status !== 'pending' && ran.outputs.some((path) => !ran.summary.includes(path));
  const lines = [
    inline(ran.summary) + (unsaid ? '' : id),
    ran.text?.().trimEnd(),
    unsaid && `→ ${style.bold(some(ran.outputs, 10))}${id}`,
  ];
  return lines.filter(Boolean).join('\n');
}
