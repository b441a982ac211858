import { inline, plural, type Style, some } from '../../text/style.ts';
import type { Pulled } from './bring.ts';
import { bytesText } from './progress.ts';

const MOST_NAMED = 20;

export function pullText(report: Pulled, style: Style): string {
  const { store, pulled, bytes, present, backups } = report;
  const line = (paths: readonly string[], start: string, fix?: string): string[] =>
    paths.length > 0 ? [`${start}: ${some([...new Set(paths)], MOST_NAMED)}${fix ? `\n  ${fix}` : ''}`] : [];
  const had = present > 0 ? ` ${plural(present, 'file was', 'files were')} already here.` : '';
  return [
    pulled.length > 0
      ? `Pulled ${plural(pulled.length, 'file')} (${bytesText(bytes)}) from ${inline(store)}.${had}\n→ ${style.bold(some(pulled))}`
      : `Nothing was pulled from ${inline(store)}.${had}`,
    ...line(report.removed, 'Removed, as files of another commit'),
    ...(backups ? [`What was here before is in ${backups}`] : []),
    ...line(
      report.damaged,
      style.bad('Damaged in the store'),
      'Whoever has a good copy can mend that: steno push! PATH +data',
    ),
    ...line(
      report.missing,
      style.warn('Missing from the store'),
      'Whoever has them can push them, and steno refresh makes outputs again.',
    ),
    ...line(report.missingData, 'Inputs missing from the store', 'Whoever has them can send them: steno push +data'),
    ...line(
      report.kept,
      style.warn('Left as they are'),
      'They hold changes that the store lacks. To replace them and keep a backup: steno pull!',
    ),
    ...line(report.refused, 'Never pulled, being secrets or behind a link'),
  ].join('\n');
}
