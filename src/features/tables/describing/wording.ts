import { plural, some } from '../../../text/style.ts';
import { cellInMessage } from '../model/columns.ts';
import { brief } from '../model/number.ts';
import type { Reading } from '../model/table.ts';
import { type ColumnDescription, type Description, MOST_COUNTED } from './describe.ts';

const SEPARATORS: Record<string, string> = { ',': 'comma', ';': 'semicolon', '\t': 'tab', '|': 'pipe', ' ': 'space' };

export function readingText({
  format,
  gzip,
  encoding,
  separator = '',
  sheet,
  headerLine,
  tool,
  samples,
}: Reading): string {
  const kinds = {
    delimited: `${SEPARATORS[separator] ?? separator}-separated text`,
    json: 'JSON',
    jsonl: 'JSON Lines',
    parquet: 'Parquet',
    xlsx: `the sheet ${sheet} of a workbook`,
  };
  const header = headerLine === undefined ? '' : headerLine > 0 ? `header on line ${headerLine}` : 'no header';
  return [tool, kinds[format], gzip && 'gzip', encoding?.toUpperCase(), header, samples && `samples in ${samples}`]
    .filter(Boolean)
    .join(', ');
}

export function shapeText({ rows, columns, missing, duplicateIdCount }: Description): string {
  const numeric = columns.filter(({ type }) => type === 'number' || type === 'integer').length;
  const parts = [`${plural(rows, 'row')} × ${plural(columns.length, 'column')} (${numeric} numeric)`];
  parts.push(missing > 0 ? `${missing} missing` : 'none missing');
  if (duplicateIdCount > 0) parts.push(plural(duplicateIdCount, 'duplicate id'));
  return parts.join(', ');
}

export function valuesText({ min, max, mean, sd, distinct, groups }: ColumnDescription): string {
  const show = (value: number | string): string => (typeof value === 'number' ? brief(value) : value);
  if (min !== undefined && max !== undefined) {
    if (min === max) return `always ${show(min)}`;
    const spread = mean === undefined || sd === undefined ? '' : `, mean ${brief(mean)}, sd ${brief(sd)}`;
    return `${show(min)} to ${show(max)}${spread}`;
  }
  if (groups)
    return some(
      groups.map(({ value, rows }) => `${cellInMessage(value)} (${rows})`),
      8,
    );
  if (distinct === undefined) return '';
  return distinct === MOST_COUNTED + 1 ? `over ${MOST_COUNTED} distinct` : `${distinct} distinct`;
}

/** What deserves a look before the table is analysed. */
export function cautions({ warnings, read, duplicateIds, duplicateIdCount, id }: Description): string[] {
  const more = duplicateIdCount > 8 ? ` and ${duplicateIdCount - 8} more` : '';
  const repeated = duplicateIdCount > 0 ? [`Duplicate ids in ${id}: ${some(duplicateIds.slice(0, 8), 8)}${more}.`] : [];
  return [
    ...repeated,
    ...warnings,
    ...read.notes.map((note) =>
      note.replace(
        /^(?:skipped|took|read|not|too|column|feature|line|its)\b/,
        (word) => word.charAt(0).toUpperCase() + word.slice(1),
      ),
    ),
  ];
}
