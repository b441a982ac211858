import { posix } from 'node:path';
import { own } from '../../system/index.ts';

/** `{{}}` is a plain `{}`, for `find -exec` and its like. */
const OF_FILE = /\{(\{\})\}|(?<!\$)\{(stem|name|dir|\*|)\}/g;
/** Any column may be a slot, and `{{print}}` is a plain `{print}`. */
const OF_ROW = /\{(\{[\p{L}\p{N}_.-]*\})\}|(?<!\$)\{([^{}]*)\}/gu;

/** The cells that a rule uses of one row, by column. The key is under the empty name, for `{}`. */
export type Row = Record<string, string>;

/** What one step of a rule is for: a file, or a row as `TABLE#KEY`. */
export interface Match {
  match: string;
  row?: Row | undefined;
}

export interface Slots {
  values: Record<string, string>;
  isRow: boolean;
}

/** The names between braces that could be slots. */
export const slotsIn = (text: string, isRow = false): string[] =>
  [...text.matchAll(isRow ? OF_ROW : OF_FILE)].flatMap(([, , name]) => name ?? []);

/** What each slot stands for, as seen from the folder where the rule runs. */
export function slotsFor(
  { each, cwd = '.' }: { each: string; cwd?: string | undefined },
  { match, row }: Match,
): Slots {
  if (row) return { values: row, isRow: true };
  const path = cwd === '.' ? match : posix.relative(`/${cwd}`, `/${match}`);
  const { dir, base, name } = posix.parse(path);
  const [start = '', end = '', ...more] = posix.basename(each).split(/\*+/);
  const isFramed = more.length === 0 && base.startsWith(start) && base.endsWith(end);
  const star = isFramed ? base.slice(start.length, base.length - end.length) : name;
  return { values: { '': path, stem: name, name: base, dir: dir || '.', '*': star }, isRow: false };
}

/** `dress` is told where the slot starts. */
export const fill = (text: string, { values, isRow }: Slots, dress = (value: string, _at: number) => value): string =>
  text.replace(isRow ? OF_ROW : OF_FILE, (whole, plain: string | undefined, name: string, at: number) => {
    const value = own(values, name);
    return plain ?? (value === undefined ? whole : dress(value, at));
  });

/** The words of a program that hold a slot, and so may name its files. */
export const slotWords = (argv: readonly string[], isRow: boolean): string[] =>
  argv
    .flatMap((word) => word.split(/[\s=<>|;&()]+/))
    .map((word) => word.replace(/['"]/g, ''))
    .filter((word) => slotsIn(word, isRow).length > 0);

/** The columns that both rows have, with different cells. */
export const editedCells = (before: Row = {}, now: Row = {}): string[] =>
  Object.keys(now).filter((name) => Object.hasOwn(before, name) && before[name] !== now[name]);
