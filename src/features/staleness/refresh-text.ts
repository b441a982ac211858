import { nameOf, type StepResult } from '../../core/index.ts';
import type { Ran } from '../../shorthand/index.ts';
import { groupBy } from '../../system/index.ts';
import { pathWord } from '../../text/shell.ts';
import { indent, inline, plural, type Style, some } from '../../text/style.ts';
import type { Folded } from './fold.ts';
import { counted, reasonLines } from './stale-text.ts';

/** What a rule's steps made, as one result. */
function foldResults(results: readonly StepResult[]): Folded<StepResult>[] {
  const groups = groupBy(results, (each) =>
    each.step.rule && each.status !== 'failed' ? `${each.step.rule.file} ${each.status}` : each,
  );
  return [...groups.values()].map((group) => {
    const first = group[0] as StepResult;
    if (!first.step.rule || first.status === 'failed') return first;
    const all = (key: 'changed' | 'removed' | 'backups'): string[] =>
      group.flatMap((each) => ('changed' in each ? each[key] : []));
    const step = { ...first.step, outputs: group.flatMap((each) => each.step.outputs) };
    return {
      ...first,
      step,
      count: group.length,
      ...('changed' in first && { changed: all('changed'), removed: all('removed'), backups: all('backups') }),
    };
  });
}

function resultText(each: Folded<StepResult>, style: Style): string {
  const { id, raw, outputs, kind, rule } = each.step;
  const title = inline(
    `${id}: ${raw}${each.count === undefined && rule ? `, for ${rule.match}` : counted({ ...each, each: rule?.each })}`,
  );
  if (each.status === 'failed') return `${style.bad('Failed')} ${title}`;
  if (each.status === 'blocked') {
    const why = each.lacks
      ? `It reads ${some(each.lacks)}, which git ignores and is not here. If a store has it: steno pull\n  To run it all the same: steno refresh! ${inline(pathWord(nameOf(each.step)))}`
      : 'Something that it is made from failed, or was skipped.';
    return `${style.warn('Skipped')} ${title}\n  ${why}`;
  }
  if (each.status === 'left') {
    const next = `When it is up to date: steno accept ${inline(pathWord(nameOf(each.step)))}`;
    const lines = [
      ...reasonLines(each.reasons, style),
      next,
      ...(kind === 'agent' ? ['Or have the agent do it: steno refresh +agent'] : []),
    ];
    return `${style.warn('Left to you')} ${title}\n${indent(lines.join('\n'))}`;
  }
  if (each.status === 'dropped') {
    const kept =
      each.backups.length > 0
        ? `\n  Removed ${style.bold(some(each.removed))}; the old content is in ${some(each.backups, 1)}`
        : '';
    return `Dropped ${title}, which it no longer matches${kept}`;
  }
  const changed = new Set(each.changed);
  const same = outputs.map(({ path }) => path).filter((path) => !changed.has(path));
  return [
    `${each.status === 'restored' ? 'Restoring' : 'Re-running'} ${title}`,
    ...(each.changed.length > 0 ? [`  Updated ${style.bold(some(each.changed))}`] : []),
    ...(same.length > 0 ? [style.dim(`  Unchanged ${some(same)}`)] : []),
    ...(each.removed.length > 0 ? [`  Removed ${style.bold(some(each.removed))}, which it no longer writes`] : []),
    ...(each.backups.length > 0 ? [`  The old content is in ${some(each.backups)}`] : []),
  ].join('\n');
}

export function refreshText(results: readonly StepResult[], pulled: readonly string[], style: Style): string {
  const taken = pulled.length > 0 ? `Pulled ${style.bold(some(pulled))} from the store\n` : '';
  if (results.length === 0) return `${taken}Nothing ${taken ? 'else ' : ''}to refresh.`;
  const count = (...kinds: StepResult['status'][]): number =>
    results.filter(({ status }) => kinds.includes(status)).length;
  const others = [
    [count('dropped'), 'dropped'],
    [count('failed'), 'failed'],
    [count('blocked'), 'skipped'],
    [count('left'), 'left to you'],
  ].filter(([n]) => n !== 0);
  const total = [
    `${plural(count('remade', 'restored'), 'node')} refreshed`,
    ...others.map((pair) => pair.join(' ')),
  ].join(', ');
  // The error names the rest.
  const shown = { failed: 0, blocked: 0 };
  const told = foldResults(results).filter(
    ({ status }) => (status !== 'failed' && status !== 'blocked') || ++shown[status] <= 5,
  );
  return `${taken}${told.map((each) => resultText(each, style)).join('\n')}\n\n${total}.`;
}

export interface Refreshed {
  nodes: Ran[];
  /** Absent outputs that came from the shared store. */
  pulled?: string[];
  /** Steps that still need work and were not run. */
  skipped: { id: string; raw: string; outputs: string[]; why: 'blocked' | 'absent' | 'link' | 'agent' }[];
}
