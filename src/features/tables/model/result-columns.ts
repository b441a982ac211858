import { looseName } from './columns.ts';
import type { Column, Table } from './table.ts';

/** The names that steno, DESeq2, edgeR, limma, ANCOM-BC, ALDEx2 and MaAsLin give these columns, loosely spelled. */
const NAMES = {
  feature: ['feature', 'taxon', 'gene', 'geneid'],
  p: ['p', 'pvalue', 'pval', 'weep', 'wiep'],
  padj: [
    'padj',
    'q',
    'qvalue',
    'qval',
    'fdr',
    'adjpval',
    'adjpvalue',
    'adjp',
    'padjust',
    'padjusted',
    'weebh',
    'wiebh',
  ],
  effect: ['log2fc', 'log2foldchange', 'logfc', 'lfc', 'estimate', 'coef', 'beta', 'effect'],
  method: ['method', 'test'],
};

export function resultColumn(table: Table, kind: keyof typeof NAMES): Column | undefined {
  const columns = new Map(table.columns.map((column) => [looseName(column.name), column]));
  const fits = (column: Column | undefined): boolean =>
    column !== undefined && (kind === 'feature' || kind === 'method' || column.values !== undefined);
  return NAMES[kind].map((name) => columns.get(name)).find(fits);
}

export const isResultTable = (table: Table): boolean =>
  (resultColumn(table, 'p') ?? resultColumn(table, 'padj')) !== undefined;

export const hasPValues = (names: readonly string[]): boolean =>
  names.length < 50 &&
  names.some((name) => !/^[PQ]$/.test(name) && [...NAMES.p, ...NAMES.padj].includes(looseName(name)));
