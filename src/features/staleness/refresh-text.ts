import type { Ran } from '../../core/running/outcome.ts';
import type { Fate } from '../../core/running/remake.ts';
import { nameOf, type Step } from '../../core/steps/step.ts';
import { pathWord } from '../../text/shell.ts';
import { indent, inline, plural, type Style, some } from '../../text/style.ts';
import type { Folded } from './fold.ts';
import { counted, reasonLines } from './stale-text.ts';

/** What a rule's steps made, as one fate. */
function foldFates(fates: readonly Fate[]): Folded<Fate>[] {
  const groups = new Map<unknown, Fate[]>();
  for (const each of fates) {
    const key = each.step.found?.rule && each.fate !== 'failed' ? `${each.step.found.rule.file} ${each.fate}` : each;
    if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  }
  return [...groups.values()].map((group) => {
    const first = group[0] as Fate;
    if (!first.step.found?.rule || first.fate === 'failed') return first;
    const all = (key: 'changed' | 'removed' | 'backups'): string[] =>
      group.flatMap((each) => ('changed' in each ? each[key] : []));
    const step = { ...first.step, outputs: group.flatMap((each) => each.step.outputs) as Step['outputs'] };
    return {
      ...first,
      step,
      count: group.length,
      ...('changed' in first && { changed: all('changed'), removed: all('removed'), backups: all('backups') }),
    };
  });
}

function fateText(each: Folded<Fate>, style: Style): string {
  const { id, raw, outputs, kind, match } = each.step;
  const title = inline(
    `${id}: ${raw}${each.count === undefined && match !== undefined ? `, for ${match}` : counted(each.count)}`,
  );
  if (each.fate === 'failed') return `${style.bad('Failed')} ${title}`;
  if (each.fate === 'blocked') return `${style.warn('Skipped')} ${title}\n  Something that it is made from failed.`;
  if (each.fate === 'left') {
    const next = `When it is up to date: steno accept ${inline(pathWord(nameOf(each.step)))}`;
    const lines = [
      ...reasonLines(each.reasons, style),
      next,
      ...(kind === 'agent' ? ['Or have the agent do it: steno refresh +agent'] : []),
    ];
    return `${style.warn('Left to you')} ${title}\n${indent(lines.join('\n'))}`;
  }
  if (each.fate === 'dropped') {
    const kept =
      each.backups.length > 0
        ? `\n  Removed ${style.bold(some(each.removed))}; the old content is in ${some(each.backups, 1)}`
        : '';
    return `Dropped ${title}, which it no longer matches${kept}`;
  }
  const changed = new Set(each.changed);
  const same = outputs.map(({ path }) => path).filter((path) => !changed.has(path));
  return [
    `${each.fate === 'restored' ? 'Restoring' : 'Re-running'} ${title}`,
    ...(each.changed.length > 0 ? [`  Updated ${style.bold(some(each.changed))}`] : []),
    ...(same.length > 0 ? [style.dim(`  Unchanged ${some(same)}`)] : []),
    ...(each.removed.length > 0 ? [`  Removed ${style.bold(some(each.removed))}, which it no longer writes`] : []),
    ...(each.backups.length > 0 ? [`  The old content is in ${some(each.backups)}`] : []),
  ].join('\n');
}

export function refreshText(fates: readonly Fate[], style: Style): string {
  if (fates.length === 0) return 'Nothing to refresh.';
  const count = (...kinds: Fate['fate'][]): number => fates.filter(({ fate }) => kinds.includes(fate)).length;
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
  const told = foldFates(fates).filter(({ fate }) => (fate !== 'failed' && fate !== 'blocked') || ++shown[fate] <= 5);
  return `${told.map((fate) => fateText(fate, style)).join('\n')}\n\n${total}.`;
}

export interface Refreshed {
  nodes: Ran[];
  /** Steps that still need work and were not run. */
  skipped: { id: string; raw: string; outputs: string[]; why: 'blocked' | 'link' | 'agent' }[];
}
