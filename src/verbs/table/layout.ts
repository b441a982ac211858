import type { Buffer } from 'node:buffer';
import { StenoError } from '../../core/errors.ts';
import { lineAt } from './decode.ts';
import { type Cursor, cut, textBetween } from './grid.ts';
import { checkShape } from './limits.ts';
import { looksNumeric } from './number.ts';

/** One of the first records of a file, from which its layout is judged. */
interface Line {
  start: number;
  end: number;
  cells: string[];
  filled: number;
  comment: boolean;
}

const SAMPLE_LINES = 200;
const SAMPLE_BYTES = 200_000;

/** Calls `visit` at the start of each of the first records. A comment is never cut, as it may hold a lone quote. */
function eachRecord(from: Cursor, visit: (cursor: Cursor, comment: boolean) => void): void {
  const cursor = { ...from };
  const { bytes } = cursor;
  for (let seen = 0, full = 0; cursor.at < bytes.length && seen < SAMPLE_LINES; ) {
    const start = cursor.at;
    if (bytes[start] === 35) {
      let end = start;
      while (end < bytes.length && bytes[end] !== 10 && bytes[end] !== 13) end++;
      const line = bytes.subarray(0, end);
      const balanced = line.toString('latin1', start).split('"').length % 2 === 1;
      if (balanced) visit({ ...cursor, bytes: line }, true);
      cursor.at = end + (bytes[end] === 13 && bytes[end + 1] === 10 ? 2 : 1);
      if (++full > 100_000) return;
    } else {
      visit(cursor, false);
      if (++seen >= 8 && cursor.at - from.at > SAMPLE_BYTES) return;
    }
  }
}

/** The commonest count and how often it comes; the larger on a tie. */
function commonest(counts: readonly number[]): [count: number, times: number] {
  const times = new Map<number, number>();
  for (const count of counts) times.set(count, (times.get(count) ?? 0) + 1);
  return [...times].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
}

function sample(from: Cursor): Line[] {
  const lines: Line[] = [];
  eachRecord(from, (cursor, comment) => {
    const start = cursor.at;
    checkShape(from.name, 1, cut({ ...cursor }, [], 0, 0));
    const bounds: number[] = [];
    cut(cursor, bounds, 0, Number.POSITIVE_INFINITY);
    const cells = bounds.slice(1).map((end, index) => textBetween(from.bytes, bounds[index] ?? 0, end - 1).trim());
    lines.push({ start, end: cursor.at, cells, filled: cells.filter(Boolean).length, comment });
  });
  return lines;
}

/** The separator that cuts the most lines into the same number of cells. */
export function findSeparator(name: string, bytes: Buffer, at: number): string {
  const agreement = (separator: string): number => {
    const counts: number[] = [];
    try {
      eachRecord({ name, bytes, at, separator: separator.charCodeAt(0) }, (cursor, comment) => {
        const start = cursor.at;
        const count = cut(cursor, [], 0, 0);
        if (!comment && cursor.at - start > 2) counts.push(count);
      });
    } catch {
      // A quote that never closes is reported once the separator is known.
    }
    const [, times] = commonest(counts.filter((count) => count > 1));
    return times * 3 >= counts.length ? times : 0;
  };
  const [best] = ['\t', ';', ',', '|']
    .map((separator) => ({ separator, score: agreement(separator) }))
    .sort((a, b) => b.score - a.score);
  if (best?.score) return best.separator;
  if (agreement(' ') < 2) return ',';
  const [header, ...rows] = sample({ name, bytes, at, separator: 32 }).filter((line) => line.filled && !line.comment);
  return header && header.filled > 1 && rows.every((line) => line.filled > 1 && hasNumber(line)) ? ' ' : ',';
}

const hasNumber = (line: Line): boolean => line.cells.some(looksNumeric);
const reach = (line: Line): number => line.cells.findLastIndex(Boolean) + 1;

function guessHeader(lines: Line[]): Line | undefined {
  const used = lines.filter((line) => line.filled > 0 && !line.comment);
  if (used.length === 0) return lines.find((line) => line.filled > 0);
  const [width] = commonest(used.map(reach));
  const isFull = (line: Line, index: number): boolean => {
    if (width !== 2 || line.filled > 1)
      return line.filled >= width - 1 && (width !== 3 || reach(line) > 2 || isR(index));
    return line.cells[0] === '' || isR(index);
  };
  // R leaves out the name of its row names, so the line under its header is data and has one cell more.
  const isR = (index: number): boolean => {
    const [line, next] = [used[index], used[index + 1]];
    return (
      !!line && !!next && next.start === line.end && next.cells.length === line.cells.length + 1 && hasNumber(next)
    );
  };
  let index = Math.max(0, used.findIndex(isFull));
  const above = used[index - 1];
  const first = used[index] as Line;
  const isData = (line: Line): boolean => hasNumber(line) && line.cells.some((cell) => /\d[.,]\d/.test(cell));
  if (above && above.filled > 1 && above.end === first.start && !hasNumber(above) && isData(first)) return above;

  // Details of an export, or a row of group names, can be as wide as the names under them.
  const names = used.findIndex((line, at) => at > index && at < 20 && line.filled >= width && !hasNumber(line));
  const [before, candidate, ...below] = used.slice(names - 1);
  if (names > 0 && before && candidate && below.length > 0 && below.every(hasNumber)) {
    const apart = before.end !== candidate.start && used.slice(index, names).every((line) => line.filled <= 2);
    const spans = names === index + 1 && new Set(first.cells.slice(1, width).filter(Boolean)).size < width - 1;
    if (apart || (spans && new Set(candidate.cells).size >= width)) index = names;
  }

  const header = used[index] as Line;
  const comment = lines.findLast((line) => line.comment && line.start < header.start);
  const named = comment && comment.filled === header.cells.length && comment.filled > 1;
  const types = /^#q2:/.test(comment?.cells[0] ?? '');
  if (types) return lines.findLast((line) => line.start < (comment?.start ?? 0) && line.filled > 1) ?? header;
  return named && (hasNumber(header) || /^#(?:sample|otu|feature) ?id$/i.test(comment.cells[0] ?? ''))
    ? comment
    : header;
}

function checkIsHeader({ name, bytes }: Cursor, header: Line, next: Line | undefined): void {
  const numbers = header.cells.filter(looksNumeric);
  if (!next || numbers.length === 0) return;
  const alike = header.cells.every((cell, index) => looksNumeric(cell) === looksNumeric(next.cells[index] ?? ''));
  // Years, doses and wavelengths make good names, and they rise or fall in order.
  const values = numbers.map((cell) => Number(cell.replace(',', '.')));
  const steps = new Set(values.slice(1).map((value, index) => Math.sign(value - (values[index] ?? 0))));
  const ordered = steps.size === 1 && !steps.has(0);
  const labelled = header.cells[0] === '' || /^\D+$/.test(header.cells[0] ?? '');
  const codes = labelled && new Set(numbers).size === numbers.length && numbers.every((cell) => /^\d+$/.test(cell));
  if (!alike || codes || (ordered && labelled)) return;
  const line = lineAt(bytes, header.start);
  throw new StenoError(
    'No header',
    `${name}, line ${line} holds numbers where column names should be.`,
    `If the table has no names, add .header:none. If these are its names, add .header:${line}.`,
  );
}

export interface Header {
  names: string[];
  /** 0 when there is none. */
  line: number;
}

/** Finds the column names, and leaves the cursor on the first row of data. */
export function readHeader(cursor: Cursor, given: number | undefined, notes: string[]): Header {
  const { name, bytes } = cursor;
  const top = cursor.at;
  for (let line = lineAt(bytes, top); given && line < given && cursor.at < bytes.length; ) {
    const byte = bytes[cursor.at++];
    if (byte === 10 || (byte === 13 && bytes[cursor.at] !== 10)) line++;
  }
  const lines = sample(cursor);
  const header =
    given === undefined ? guessHeader(lines) : lines.find((line) => line.filled > 0 && (given > 0 || !line.comment));
  if (!header) {
    const what = given ? `has nothing on line ${given} or after it` : 'is empty';
    throw new StenoError('Empty table', `${name} ${what}.`, 'A table needs a line of column names and rows under it.');
  }
  if (given === 0) {
    cursor.at = header.start;
    return { names: header.cells.map((_, index) => `V${index + 1}`), line: 0 };
  }
  const rows = lines.filter((line) => line.start > header.start && line.filled > 0 && !line.comment);
  const line = lineAt(bytes, header.start);
  const width = header.cells.length;
  const rowNames =
    rows.length > 0 && rows.every((row) => row.cells.length === width + 1) && rows.some((row) => reach(row) > width);
  if (given === undefined) {
    checkIsHeader(cursor, header, rows[0]);
    const split = (row: Line): boolean => /^-?\d+,\d+\s*$/.test(bytes.toString('latin1', row.start, row.end));
    if (rowNames && rows.every(split)) {
      throw new StenoError(
        'Ambiguous number',
        `${name}: ${rows[0]?.cells.join(',')} may be one number with a decimal comma, or a row name and a number.`,
        `For one number, add .sep:semicolon. For two cells, add .header:${line}.`,
      );
    }
    if (bytes.toString('latin1', top, header.start).trim() !== '') {
      notes.push(`took line ${line} as the header and skipped what is above it. .header:LINE chooses another.`);
    }
  }
  cursor.at = header.end + (header.comment && bytes[header.end - 1] === 13 && bytes[header.end] === 10 ? 1 : 0);
  return { names: rowNames ? ['', ...header.cells] : header.cells, line };
}
