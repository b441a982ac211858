import { extent } from '../math/moments.ts';
import { type Column, idColumn, labelAt, type Table } from '../model/table.ts';

/** A count, and the first few of what it counts. */
export interface Sampled<Item> {
  count: number;
  sample: Item[];
}

export interface ChangedCell {
  /** The row's id, or its number from 1 when rows are matched by place. */
  row: string;
  column: string;
  before: string;
  after: string;
}

export interface ChangedColumn {
  name: string;
  /** Cells that differ, among the rows that both tables have. */
  cells: number;
  /** The least and greatest value over all rows, for a numeric column. */
  before?: [number, number];
  after?: [number, number];
}

export interface TableDiff {
  /** Whether nothing differs but the order of rows or columns, or the spelling of numbers. */
  same: boolean;
  /** The column by which rows were matched, or null when they were matched by place. */
  key: string | null;
  before: { rows: number; columns: number };
  after: { rows: number; columns: number };
  columns: { added: string[]; removed: string[]; renamed: { from: string; to: string }[]; changed: ChangedColumn[] };
  rows: {
    compared: number;
    added: Sampled<string>;
    removed: Sampled<string>;
    changed: Sampled<string>;
    reordered: boolean;
  };
  cells: Sampled<ChangedCell>;
}

/** A repeated id is told apart by its turn, as `S1 (2)`. */
function keysOf(table: Table, id: Column | undefined): string[] {
  const turns = new Map<string, number>();
  return Array.from({ length: table.rows }, (_, row) => {
    if (!id) return String(row + 1);
    const key = labelAt(id, row) ?? 'NA';
    const turn = (turns.get(key) ?? 0) + 1;
    turns.set(key, turn);
    return turn === 1 ? key : `${key} (${turn})`;
  });
}

function differs(a: Column, rowA: number, b: Column, rowB: number): boolean {
  if (a.values && b.values && a.values[rowA] === b.values[rowB]) return false;
  return labelAt(a, rowA) !== labelAt(b, rowB) && a.text(rowA) !== b.text(rowB);
}

/** A column that went and one that came, with the same cells, are one that was renamed. */
function findRenames(gone: Column[], come: Column[], pairs: readonly [number, number][]): Map<Column, Column> {
  const renames = new Map<Column, Column>();
  if (pairs.length === 0 || gone.length === 0 || come.length === 0) return renames;
  const print = (column: Column, side: 0 | 1): string =>
    pairs
      .slice(0, 200)
      .map((pair) => labelAt(column, pair[side]))
      .join('\0');
  const waiting = new Map<string, Column[]>();
  for (const column of come) {
    const key = print(column, 1);
    if (!waiting.get(key)?.push(column)) waiting.set(key, [column]);
  }
  for (const old of gone) {
    const candidates = waiting.get(print(old, 0)) ?? [];
    const at = candidates.findIndex((column) => !pairs.some(([a, b]) => differs(old, a, column, b)));
    if (at >= 0) renames.set(old, candidates.splice(at, 1)[0] as Column);
  }
  return renames;
}

/** Compares two tables by column name and row id. `most` caps each sample. Cells are not redacted. */
export function diffTables(before: Table, after: Table, most = 20): TableDiff {
  const [oldId, newId] = [idColumn(before), idColumn(after)];
  const keyed = oldId !== undefined && newId !== undefined;
  const oldKeys = keysOf(before, keyed ? oldId : undefined);
  const newKeys = keysOf(after, keyed ? newId : undefined);
  const unmatched = new Map(newKeys.map((key, row) => [key, row]));
  const pairs: [number, number][] = [];
  const removed: string[] = [];
  for (const [row, key] of oldKeys.entries()) {
    const match = unmatched.get(key);
    if (match === undefined) removed.push(key);
    else pairs.push([row, match]);
    unmatched.delete(key);
  }

  const byName = new Map(after.columns.map((column) => [column.name, column]));
  const oldNames = new Set(before.columns.map(({ name }) => name));
  const gone = before.columns.filter(({ name }) => !byName.has(name));
  const come = after.columns.filter(({ name }) => !oldNames.has(name));
  const renames = findRenames(gone, come, pairs);
  const renamedTo = new Set(renames.values());

  const cells: Sampled<ChangedCell> = { count: 0, sample: [] };
  const changedRows: string[] = [];
  const shared = before.columns.flatMap((old) => {
    const now = byName.get(old.name);
    return now ? [{ old, now, cells: 0 }] : [];
  });
  for (const [a, b] of pairs) {
    const earlier = cells.count;
    for (const column of shared) {
      const { old, now } = column;
      if (!differs(old, a, now, b)) continue;
      column.cells++;
      if (cells.count++ < most)
        cells.sample.push({ row: oldKeys[a] ?? '', column: now.name, before: old.text(a), after: now.text(b) });
    }
    if (cells.count > earlier) changedRows.push(oldKeys[a] ?? '');
  }
  const changed = shared.flatMap(({ old, now, cells: count }): ChangedColumn[] => {
    const ranges = old.values && now.values ? { before: extent(old.values), after: extent(now.values) } : undefined;
    const moved = ranges !== undefined && String(ranges.before) !== String(ranges.after);
    return count > 0 || moved ? [{ name: now.name, cells: count, ...ranges }] : [];
  });

  const sampled = (items: string[]): Sampled<string> => ({ count: items.length, sample: items.slice(0, most) });
  return {
    same: gone.length + come.length + removed.length + unmatched.size + cells.count === 0,
    key: keyed ? newId.name : null,
    before: { rows: before.rows, columns: before.columns.length },
    after: { rows: after.rows, columns: after.columns.length },
    columns: {
      added: come.filter((column) => !renamedTo.has(column)).map(({ name }) => name),
      removed: gone.filter((column) => !renames.has(column)).map(({ name }) => name),
      renamed: [...renames].map(([from, to]) => ({ from: from.name, to: to.name })),
      changed,
    },
    rows: {
      compared: pairs.length,
      added: sampled([...unmatched.keys()]),
      removed: sampled(removed),
      changed: sampled(changedRows),
      reordered: pairs.some(([, row], at) => row < (pairs[at - 1]?.[1] ?? 0)),
    },
    cells,
  };
}
