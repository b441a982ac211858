import { some } from '../../../text/style.ts';
import type { ReadTable, Sheet } from '../model/sheet.ts';
import { newTable, numberColumn, pickRows, rowsByLabel, type Table, textColumn } from '../model/table.ts';
import { MOTHUR, placeOf } from './marks.ts';

// A `.shared` file has a row a sample: `label`, `Group`, `numOtus` and the counts. Each label is another clustering.

export function readShared(sheet: Sheet, level: string | undefined): ReadTable {
  const { name, names, rows, reading, place } = sheet;
  const own = MOTHUR.map((each) => placeOf(names, new RegExp(`^${each}$`)));
  const [labelAt = 0, groupAt = 1, countAt = 2] = own;
  const id = sheet.cells(groupAt);
  const columns = [id, ...names.flatMap((_, at) => (own.includes(at) ? [] : sheet.column(at)))];
  const labels = rowsByLabel(sheet.cells(labelAt), rows);
  const isSeveral = labels.size > 1 && rowsByLabel(id, rows).size < rows;
  const [first = ''] = labels.keys();
  const label = level !== undefined && labels.has(level) ? level : first;
  if (isSeveral && label !== level)
    reading.notes.push(`read the label ${label}, of ${some([...labels.keys()])}. +level:LABEL chooses another.`);
  let table: Table = { ...newTable(name, rows, columns, id.name), place };
  if (isSeveral) {
    table = pickRows(table, labels.get(label) ?? []);
    // A coarser clustering has fewer OTUs, and so shorter rows.
    table.columns = table.columns.filter(({ values }) => !values?.every(Number.isNaN));
  }
  return {
    ...table,
    shared: { label, names: [names[labelAt] ?? '', names[countAt] ?? ''] },
    level: label === level ? level : undefined,
    reading: { ...reading, tool: 'mothur', samples: 'rows' },
  };
}

/** Puts mothur's own columns back. */
export function asShared(table: Table): Table {
  const {
    shared,
    rows,
    columns: [id, ...rest],
  } = table;
  if (!shared || !id || id.name !== table.id) return table;
  const label = textColumn(shared.names[0], Array(rows).fill(shared.label));
  const count = numberColumn(shared.names[1], new Float64Array(rows).fill(rest.filter(({ values }) => values).length));
  return { ...table, columns: [label, id, count, ...rest] };
}
