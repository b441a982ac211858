import { type Column, labelAt } from './table.ts';

const ENDS_IN_ID = /(?:^|[\s_.#-])(?:id|Id|ID|uuid|barcode)$|[a-z](?:Id|ID)$|^id[\s_.-]|^ID[\s_.-]/;
const NAMES_A_ROW =
  /^#?(?:sample|subject|patient|participant|specimen|site|plot|otu|asv|gene|feature|record|row|index|key|name|no|nr|unnamed: 0)(?:[\s_.-]?(?:id|no|nr|number|name)s?)?\.?$/i;

/** A name that no measurement would have, wherever its column stands. */
export const isIdName = (name: string): boolean =>
  ENDS_IN_ID.test(name) || /^(?:sample|subject|patient|participant)(?:id)?$/i.test(name);

/** A name for the column that names the rows, when that is the first. */
export const isRowName = (name: string): boolean => isIdName(name) || NAMES_A_ROW.test(name);

/** Judged by the first rows, which is enough to tell names from groups. */
export function isDistinct(column: Column, rows: number): boolean {
  const count = Math.min(rows, 2000);
  return new Set(Array.from({ length: count }, (_, row) => labelAt(column, row))).size === count;
}

export function isWhole({ values }: Column): boolean {
  if (!values) return false;
  for (let row = 0; row < values.length; row++)
    if (!Number.isInteger(values[row]) && !Number.isNaN(values[row])) return false;
  return true;
}

function countsRows({ values, name }: Column): boolean {
  const first = values?.[0];
  if (!values || values.length < 3 || (first !== 0 && first !== 1)) return false;
  // Doses, days and an `x` also count up from one, and are data.
  if (
    /^(?:x|y|t|a|time|day|week|month|year|hour|dose|step|epoch|value|count)s?$/.test(name.toLowerCase()) &&
    name !== 'X'
  ) {
    return false;
  }
  return values.every((value, row) => value === first + row);
}

/** The column that names the rows: the first, unless it is data and another is plainly the id. */
export function findId(columns: readonly Column[], rows: number): Column | undefined {
  const [first] = columns;
  if (!first) return undefined;
  const canName = (column: Column): boolean => !column.values || isWhole(column);
  if (canName(first) && isRowName(first.name)) return first;
  if (!first.values && isDistinct(first, rows)) return first;
  const named = columns.find((column) => isIdName(column.name) && canName(column) && isDistinct(column, rows));
  if (named) return named;
  if (!first.values || (columns.length > 1 && countsRows(first))) return first;
  const texts = columns.filter((column) => !column.values);
  return texts.find((column) => NAMES_A_ROW.test(column.name) && isDistinct(column, rows));
}
