import { StenoError } from '../../../core/errors.ts';
import { some } from '../../../text/style.ts';
import { findColumn, looseName, measurements, needColumn, needNumbers } from '../model/columns.ts';
import type { Options } from '../model/options.ts';
import { compareText, idColumn, labelAt, numberColumn, rowNames, type Table } from '../model/table.ts';

/** Whether the rows of `other` describe the columns of `table`, as a taxonomy does. */
export function describesColumns(table: Table, other: Table): boolean {
  const id = idColumn(other);
  if (!id || id.values) return false;
  const names = new Set(table.columns.filter(({ values }) => values).map(({ name }) => looseName(name)));
  const ids = rowNames(other);
  const matches = ids.filter((name) => names.has(looseName(name))).length;
  if (matches === 0 || matches * 2 < Math.min(names.size, other.rows)) return false;
  // In a table of distances the samples name the columns too.
  const rows = new Set(rowNames(table));
  return !ids.some((name) => rows.has(name));
}

/** Adds up the features that share a value in a column of the taxonomy. */
export function sumToLevel(table: Table, others: readonly Table[], level: string, options: Options): [Table, Table] {
  const fitting = others.filter((other) => describesColumns(table, other));
  const taxonomy = fitting.find(({ columns }) => findColumn(columns, level)) ?? fitting[0];
  if (!taxonomy) {
    throw new StenoError(
      'No taxonomy',
      `+level:${level} needs a table with one row for each column of ${table.name}.`,
      `Add it: @${table.name} @taxonomy.csv +level:${level}`,
    );
  }
  const rank = needColumn(taxonomy, level);
  const names = rowNames(taxonomy);
  const exact = new Map(names.map((name, row) => [name, row]));
  const loose = new Map(names.map((name, row) => [looseName(name), row]));
  const twice = names.find((name, row) => labelAt(rank, row) !== labelAt(rank, exact.get(name) ?? row));
  if (twice !== undefined) {
    throw new StenoError('Duplicate id', `${taxonomy.name} gives ${twice} two values of ${rank.name}.`, 'Keep one.');
  }
  const counted = new Set(measurements(table, options));
  const sums = new Map<string, Float64Array>();
  const unassigned: string[] = [];
  for (const column of counted) {
    const { values, name } = needNumbers(table, column);
    const place = exact.get(name) ?? loose.get(looseName(name));
    const label = place === undefined ? undefined : labelAt(rank, place);
    if (label === undefined) unassigned.push(name);
    const sum = sums.get(label ?? 'Unassigned') ?? new Float64Array(table.rows);
    for (let row = 0; row < table.rows; row++) sum[row] = (sum[row] ?? 0) + (values[row] ?? 0);
    sums.set(label ?? 'Unassigned', sum);
  }
  if (unassigned.length > 0) options.note(`No ${rank.name} for ${some(unassigned)}, which count as Unassigned.`);
  const columns = [...sums].sort(([a], [b]) => compareText(a, b)).map(([name, sum]) => numberColumn(name, sum));
  return [{ ...table, columns: [...table.columns.filter((column) => !counted.has(column)), ...columns] }, taxonomy];
}
