import {
  type Column,
  checkLimit,
  columnOf,
  groupsOf,
  isWhole,
  needColumn,
  needNumbers,
  rowsByLabel,
  type Study,
} from '../tables/index.ts';
import { caption, captions } from './measure.ts';
import { GREY, PALETTE } from './theme.ts';

export interface Categories {
  title: string;
  labels: string[];
  colours: string[];
  /** Each row's label. */
  of: string[];
}

export interface Gradient {
  title: string;
  values: Float64Array;
}

const MAX_COLOURS = 60;

/** The column of `.color:`, or the file that a row is from when there are several. */
export function colourColumn(study: Study): Column | undefined {
  return columnOf(study, 'color') ?? (study.files === undefined ? undefined : needColumn(study.table, study.files));
}

/** Rows with no value are grey. `most` is how many groups the figure can tell apart. */
export function categoriesOf(study: Study, column: Column, most = PALETTE.length): Categories {
  const { groups, unlabelled } = groupsOf(study, column);
  checkLimit(
    column.name,
    groups.length,
    most,
    'groups to colour',
    'Choose a column with fewer values, or fewer rows with .subset:',
  );
  const labels = captions(groups.map(({ label }) => label));
  const of = new Array<string>(study.table.rows).fill('NA');
  for (const [at, { rows }] of groups.entries()) for (const row of rows) of[row] = labels[at] ?? '';
  const colours = labels.map((_, at) => PALETTE[at % PALETTE.length] ?? GREY);
  return {
    title: caption(column.name),
    of,
    ...(unlabelled > 0 ? { labels: [...labels, 'NA'], colours: [...colours, GREY] } : { labels, colours }),
  };
}

/** A measurement gets a gradient. A few whole numbers are codes for groups. */
export function colouringOf(study: Study, column: Column, most = MAX_COLOURS): Categories | Gradient {
  const { table } = study;
  if (!column.values || (isWhole(column) && rowsByLabel(column, table.rows, 6).size <= 6))
    return categoriesOf(study, column, most);
  return { title: caption(column.name), values: needNumbers(table, column).values };
}
