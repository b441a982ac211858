import { isMissingText } from '../model/table.ts';
import { looksLikeAmount } from './amounts.ts';
import { cellsAt, followsBlank, type Grid, lineOf } from './grid.ts';

const MOST_NOTES = 30;
const OPENS_A_NOTE =
  /^(?:[*†‡©#]|(?:notes?|sources?|exported|generated|printed|page|end of|rows|records)\b)|:$|^\(?\d+ rows/i;

const words = (cell: string): number => cell.split(/\s+/).length;
const shape = (cell: string): string => cell.replace(/\d+/g, '0');

/** What the first rows show that a row of data looks like. */
function habitsOf(grid: Grid): { isData(cells: string[]): boolean; isNote(cells: string[]): boolean } {
  const most = Math.max(3, Math.min(200, Math.floor(20_000 / grid.width)));
  // The later rows of a short table may be its notes, unless they are full and hold a number.
  const rows = Array.from({ length: Math.min(grid.rows, most) }, (_, row) => cellsAt(grid, row)).filter(
    (cells, row) => row * 2 < grid.rows || (cells.every(Boolean) && cells.some(looksLikeAmount)),
  );
  const columns = Array.from({ length: grid.width }, (_, column) => {
    const cells = rows.map((row) => row[column] ?? '').filter((cell) => !isMissingText(cell));
    return {
      numeric: cells.filter(looksLikeAmount).length * 2 > cells.length,
      full: cells.length === rows.length,
      shapes: new Set(cells.map(shape)),
      words: Math.max(0, ...cells.map(words)),
    };
  });
  const lead = columns.findIndex(({ shapes }) => shapes.size > 0);
  const opens = (cells: string[]): boolean => OPENS_A_NOTE.test(cells.find(Boolean) ?? '');
  const isProse = (cell: string, at: number): boolean => words(cell) > Math.max(2, (columns[at]?.words ?? 0) + 1);
  return {
    isData(cells) {
      const filled = cells.filter(Boolean).length;
      const familiar = (cell: string, at: number): boolean =>
        cell !== '' && (isMissingText(cell) || (!columns[at]?.numeric && !!columns[at]?.shapes.has(shape(cell))));
      if (cells.some(familiar)) return true;
      if (cells.some((cell, at) => columns[at]?.numeric && looksLikeAmount(cell))) return !opens(cells) || filled > 2;
      // With no numbers to go by, any row of several cells may be data.
      return filled > 1 && !columns.some(({ numeric }) => numeric);
    },
    isNote(cells) {
      const first = cells.findIndex(Boolean);
      const numbers = cells.some((cell, at) => columns[at]?.numeric && looksLikeAmount(cell));
      const unnamed = first > lead && !!columns[lead]?.full && cells.some((cell, at) => cell && columns[at]?.numeric);
      return !numbers && (opens(cells) || isProse(cells[first] ?? '', first) || unnamed);
    },
  };
}

/** Leaves out last rows that share nothing with the data, when an empty row or their wording sets them apart. */
export function withoutFootnotes(grid: Grid, notes: string[]): Grid {
  if (grid.rows < 2 || grid.width < 2) return grid;
  const { isData, isNote } = habitsOf(grid);
  let first = grid.rows;
  while (first > 1 && grid.rows - first < MOST_NOTES && !isData(cellsAt(grid, first - 1))) first--;
  const start = first;
  while (first < grid.rows && !followsBlank(grid, first) && !isNote(cellsAt(grid, first))) first++;
  if (first === grid.rows) return grid;
  // A note may begin with a word or two on a line of their own.
  const isLone = (row: number): boolean => cellsAt(grid, row).filter(Boolean).length === 1;
  while (first > start && !followsBlank(grid, first) && !cellsAt(grid, first)[0] && isLone(first - 1)) first--;
  const [from, to] = [lineOf(grid, first), lineOf(grid, grid.rows - 1)];
  const where = from === to ? `the note on line ${from}` : `the notes on lines ${from} to ${to}`;
  notes.push(`skipped ${where}. .all-rows keeps ${from === to ? 'it' : 'them'}.`);
  return { ...grid, rows: first };
}
