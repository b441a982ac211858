import { looksNumeric, plainSpelling } from '../model/number.ts';
import { isMissingText } from '../model/table.ts';
import { lineAt } from './decode.ts';
import { cellText, type Grid } from './grid.ts';

const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|totaal|totale|итого|合计|合計):?$/i;
const UNIT =
  /^[([].*[)\]]$|^(?:%|°[CF]|units?|[kmµμun]?(?:g|m|l|s|mol)(?:\/\S+)?|cm|h|min|years?|days?|count|usd|eur)$/i;

const cellsAt = (grid: Grid, row: number): string[] =>
  Array.from({ length: grid.width }, (_, column) => cellText(grid, row, column).trim());

function isUnits(grid: Grid): boolean {
  if (grid.rows < 3) return false;
  const [first, second, third] = [cellsAt(grid, 0), cellsAt(grid, 1), cellsAt(grid, 2)];
  if (first.some(looksNumeric)) return false;
  const isNumeric = (column: number): boolean =>
    looksNumeric(second[column] ?? '') && looksNumeric(third[column] ?? '');
  const above = first.filter((cell, column) => isNumeric(column) && !isMissingText(cell));
  return above.length > 0 && (above.every((cell) => UNIT.test(cell)) || (first[0] === '' && above.length > 1));
}

function addsUp(grid: Grid, column: number): boolean {
  return (['point', 'comma'] as const).some((mark) => {
    const value = (row: number): number => Number(plainSpelling(cellText(grid, row, column).trim(), mark));
    const total = value(grid.rows - 1);
    if (!total) return false;
    let sum = 0;
    for (let row = 0; row < grid.rows - 1; row++) sum += value(row) || 0;
    return Math.abs(sum - total) <= Math.abs(total) * 0.002;
  });
}

/** Leaves out a row of units under the header and a row of totals at the foot. */
export function withoutMargins(whole: Grid, notes: string[]): Grid {
  let grid = whole;
  const line = (row: number): number => lineAt(grid.bytes, grid.bounds[row * (grid.width + 1)] ?? 0);
  if (isUnits(grid)) {
    notes.push(`skipped the row of units on line ${line(0)}. .all-rows keeps it.`);
    grid = { ...grid, rows: grid.rows - 1, bounds: grid.bounds.subarray(grid.width + 1) };
  }
  const last = grid.rows > 2 ? cellsAt(grid, grid.rows - 1) : [];
  const word = last.find((cell) => cell !== '' && !looksNumeric(cell)) ?? '';
  if (!TOTAL.test(word)) return grid;
  if (last.some((_, column) => addsUp(grid, column))) {
    notes.push(`skipped the row of totals on line ${line(grid.rows - 1)}. .all-rows keeps it.`);
    return { ...grid, rows: grid.rows - 1 };
  }
  notes.push(`line ${line(grid.rows - 1)} is called ${word} but is not the sum of the rows, so it was kept as data.`);
  return grid;
}
