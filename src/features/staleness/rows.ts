import { pathFor, type Row, type Rule, slotsIn } from '../../core/index.ts';
import { isLfsPointer, isSafePath, isStatePath, notFetched, StenoError } from '../../system/index.ts';
import { didYouMean } from '../../text/similar.ts';
import { some } from '../../text/style.ts';
import { type Column, findColumn, loadTableReader, type Sheet } from '../tables/index.ts';

/** Other text between braces, such as `{1..3}` or `{print $1}`, is a slot only if a column has that name. */
const NAME = /^[\p{L}_][\p{L}\p{N}_.-]*$/u;

export async function openTable(path: string, content: Uint8Array): Promise<Sheet> {
  if (isLfsPointer(content)) throw notFetched(path);
  try {
    return (await loadTableReader()).openSheet(content, path, { allRows: true });
  } catch (error) {
    // Its advice names modifiers, which a rule does not take.
    if (!(error instanceof StenoError) || !/\s\.\w+:/.test(error.fix)) throw error;
    const fix =
      'Save it as UTF-8, with column names on its first line, and quotes around a cell that holds the separator.';
    throw new StenoError(error.type, error.message, fix);
  }
}

function columnOf({ name: table, names, cells }: Sheet, name: string): Column {
  const column = findColumn(
    names.map((_, index) => cells(index)),
    name,
  );
  if (column) return column;
  throw new StenoError(
    'Unknown slot',
    `{${name}} is no column of ${table}.`,
    `${didYouMean(name, names)}Its columns are ${some(names, 12)}. For plain braces, write {{${name}}}.`,
  );
}

/** The columns that these templates name, in the order of their names. */
export function columnsNamed(sheet: Sheet, templates: readonly string[]): string[] {
  const named = [...new Set(templates.flatMap((text) => slotsIn(text, true)))];
  return named.filter((name) => (NAME.test(name) ? columnOf(sheet, name) : sheet.names.includes(name))).sort();
}

/** A cell may be any text, but must not make an output of something that cannot be one. */
function checkOutputs(rule: Rule, row: Row, place: () => string): void {
  for (const template of [...rule.declared.outputs.map(({ path }) => path), ...rule.makes]) {
    const path = pathFor(rule, template, { match: '', row });
    if (!isSafePath(path) || isStatePath(path) || path.endsWith('/') || [rule.cwd, '.', rule.each].includes(path))
      throw new StenoError(
        'Invalid output',
        `${rule.each}, ${place()} makes ${JSON.stringify(path)} of ${template}.`,
        'An output is a file or folder of its own within the project. Change that row.',
      );
  }
}

/** Each row of a rule's table, with its cells as they are written there: 007 stays 007, and NA stays NA. */
export async function rowsOf(rule: Rule, content: Uint8Array): Promise<Row[]> {
  const sheet = await openTable(rule.each, content);
  const columns = ['', ...(rule.columns ?? [])].map((name) => ({
    name,
    text: (name === '' ? sheet.cells(0) : columnOf(sheet, name)).text,
  }));
  const fix = `A row is known by its first column, ${sheet.names[0]}, so give each a value of its own there.`;
  const seen = new Map<string, number>();
  return Array.from({ length: sheet.rows }, (_, at) => {
    const row = Object.fromEntries(columns.map(({ name, text }) => [name, text(at)]));
    const key = row[''] ?? '';
    const first = seen.get(key);
    if (key === '') throw new StenoError('Missing key', `${rule.each}, ${sheet.place(at)} starts with no value.`, fix);
    if (first !== undefined)
      throw new StenoError(
        'Repeated key',
        `${rule.each} has ${key} on ${sheet.place(first)} and ${sheet.place(at)}.`,
        fix,
      );
    if (Object.values(row).some((cell) => cell.includes('\0')))
      throw new StenoError(
        'Invalid cell',
        `${rule.each}, ${sheet.place(at)} holds a NUL byte.`,
        'No program can be given one. Take it out.',
      );
    seen.set(key, at);
    checkOutputs(rule, row, () => sheet.place(at));
    return row;
  });
}
