import { Buffer } from 'node:buffer';
import { StenoError } from '../../../core/errors.ts';
import { some } from '../../../text/style.ts';
import { gunzip, isGzip, lineAt, toUtf8 } from '../delimited/decode.ts';
import { findSeparator } from '../delimited/first-lines.ts';
import { cellText, cutRows, type Grid } from '../delimited/grid.ts';
import { readHeader } from '../delimited/header.ts';
import { withoutMargins } from '../delimited/margins.ts';
import { type Conventions, markOfFile, rawColumn, typeColumn } from '../delimited/typing.ts';
import { findColumn, looseName } from '../model/columns.ts';
import { disarm } from '../model/formula.ts';
import { findId } from '../model/ids.ts';
import { checkLimit, MAX_PARSED_BYTES, MAX_TEXT_BYTES, SPLIT_IT } from '../model/limits.ts';
import type { DecimalMark } from '../model/number.ts';
import type { Reading, Table } from '../model/table.ts';
import { jsonRows } from './json.ts';
import { sheetRows } from './xlsx.ts';

export type { Column, Reading, Table } from '../model/table.ts';
export { isTableName } from '../names.ts';

/** What settles a file that can be read in more than one way. */
export interface ReadOptions {
  encoding?: string | undefined;
  separator?: string | undefined;
  decimal?: DecimalMark | undefined;
  /** The line of the column names, or 0 when there are none. */
  header?: number | undefined;
  sheet?: string | undefined;
  /** More spellings of a missing value. */
  na?: readonly string[] | undefined;
  /** Columns to keep as text. A name that the table lacks is passed over, as it may belong to another table. */
  text?: readonly string[] | undefined;
  /** The id column, or `none`. Passed over likewise. */
  id?: string | undefined;
  /** Keeps rows of units and totals. */
  allRows?: boolean | undefined;
}

export type ReadTable = Table & { reading: Reading };

/** Rows from JSON or a workbook as CSV, so that every format is typed and checked by the same code. */
function asCsv(rows: readonly (readonly string[] | undefined)[]): Buffer {
  const width = rows.reduce((most, row) => Math.max(most, row?.length ?? 0), 0);
  const quoted = (cell = ''): string => (/^[\w.]*$/.test(cell) ? cell : `"${disarm(cell).replaceAll('"', '""')}"`);
  const lines = Array.from(rows, (row) => Array.from({ length: width }, (_, at) => quoted(row?.[at])).join(','));
  return Buffer.from(lines.join('\n'));
}

/** Blanks a Markdown code fence around the text, keeping its line numbers. */
function unfenced(bytes: Buffer): Buffer {
  const open = /^\s*```[\w-]*(?=[\r\n])/.exec(bytes.toString('latin1', 0, 40));
  const close = open ? bytes.lastIndexOf('```') : 0;
  return open ? bytes.subarray(open[0].length, close > open[0].length ? close : undefined) : bytes;
}

function toDelimited(content: Buffer, name: string, options: ReadOptions, reading: Reading): Buffer {
  const { notes } = reading;
  if (content.toString('latin1', 0, 4) === 'PK\x03\x04') {
    const { rows, sheet } = sheetRows(content, name, options.sheet, notes);
    Object.assign(reading, { format: 'xlsx', sheet });
    return asCsv(rows);
  }
  if (content.toString('hex', 0, 4) === 'd0cf11e0') {
    throw new StenoError('Unsupported format', `${name} is an old or locked Excel file.`, 'Save it as xlsx or CSV.');
  }
  const decoded = toUtf8(content, name, options.encoding, notes);
  const bytes = unfenced(decoded.bytes);
  reading.encoding = decoded.encoding;
  if (!/\.(?:json|jsonl|ndjson)(?:\.gz)?$/i.test(name)) return bytes;
  checkLimit(name, bytes.length, MAX_PARSED_BYTES, 'bytes of JSON', 'Save it as CSV.');
  const { rows, lines, nested } = jsonRows(bytes.toString(), name);
  reading.format = lines ? 'jsonl' : 'json';
  if (nested) reading.nested = true;
  return asCsv(rows);
}

/** Names for the columns that hold anything, by their place in the grid. */
function nameColumns(header: readonly string[], grid: Grid, notes: string[]): Map<number, string> {
  const names = new Map<number, string>();
  const given = header.map((name) => name.replace(/\s+/g, ' ').normalize('NFC'));
  const [written, taken] = [new Set(given), new Set<string>()];
  const copies = new Map<string, number>();
  const renamed: string[] = [];
  for (const [index, own] of given.entries()) {
    let row = 0;
    while (own === '' && row < grid.rows && cellText(grid, row, index) === '') row++;
    if (own === '' && row === grid.rows) continue;
    const base = own || (names.size === 0 ? 'id' : `V${index + 1}`);
    let name = base;
    while (taken.has(name) || (name !== own && written.has(name))) {
      copies.set(base, (copies.get(base) ?? 1) + 1);
      name = `${base}_${copies.get(base)}`;
    }
    if (own !== '' && name !== own) renamed.push(name);
    taken.add(name);
    names.set(index, name);
  }
  if (renamed.length > 0) notes.push(`column names repeat, so the later ones are called ${some(renamed)}.`);
  return names;
}

/** Reads CSV, TSV, JSON, JSON Lines or xlsx, gzipped or not. Throws a `StenoError` for what it cannot read. */
export function readTable(content: Uint8Array, name: string, options: ReadOptions = {}): ReadTable {
  checkLimit(name, content.length, MAX_TEXT_BYTES, 'bytes', SPLIT_IT);
  const packed = Buffer.from(content.buffer, content.byteOffset, content.length);
  const reading: Reading = { format: 'delimited', gzip: isGzip(packed), notes: [] };
  const { notes } = reading;
  const bytes = toDelimited(reading.gzip ? gunzip(packed, name) : packed, name, options, reading);
  const delimited = reading.format === 'delimited';
  const json = reading.format.startsWith('json');

  const hint = delimited ? /^"?sep=(.)"?[,;\t]*(?:\r\n?|\n)/i.exec(bytes.toString('latin1', 0, 200)) : null;
  const at = hint?.[0].length ?? 0;
  const separator = delimited ? (options.separator ?? hint?.[1] ?? findSeparator(name, bytes, at)) : ',';
  const cursor = { name, bytes, at, separator: separator.charCodeAt(0) };
  const header = readHeader(cursor, options.header ?? (json ? 1 : undefined), notes);
  if (delimited) reading.separator = separator;
  if (!json) reading.headerLine = header.line;
  const whole = cutRows(cursor, header.names.length, notes);
  const grid = options.allRows || json ? whole : withoutMargins(whole, notes);

  let fileMark: [DecimalMark | undefined] | undefined;
  const conventions: Conventions = {
    separator,
    notes,
    decimal: options.decimal,
    na: options.na && new Set(options.na),
    fileMark() {
      fileMark ??= [markOfFile(grid)];
      return fileMark[0];
    },
  };
  const asText = new Set(options.text?.map(looseName));
  const columns = [...nameColumns(header.names, grid, notes)].map(([index, column]) =>
    (asText.size > 0 && asText.has(looseName(column)) ? rawColumn : typeColumn)(grid, index, column, conventions),
  );
  const chosen = options.id === undefined ? undefined : findColumn(columns, options.id);
  const idGiven = chosen !== undefined || options.id === 'none';
  return {
    name,
    rows: grid.rows,
    columns,
    id: (idGiven ? chosen : findId(columns, grid.rows))?.name,
    idGiven,
    reading,
    place: (row) =>
      json
        ? `record ${row + 1}`
        : `${delimited ? 'line' : 'row'} ${lineAt(bytes, grid.bounds[row * (grid.width + 1)] ?? 0)}`,
  };
}
