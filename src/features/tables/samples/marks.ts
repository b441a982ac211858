import { looseName } from '../model/columns.ts';
import { isIdName } from '../model/ids.ts';
import { hasPValues } from '../model/result-columns.ts';
import type { Sheet } from '../model/sheet.ts';
import { rowNames, type Table } from '../model/table.ts';
import { holdsLineages, isRankName } from './lineage.ts';

/** Ends the first name of a table that steno wrote with samples in columns, when nothing else would say so. */
export const CORNER = '\\sample';

/** Ends the name of a column of numbers that describe the features, when the name would pass for a sample's. */
export const ABOUT = '\\feature';

const isToolsId = (name: string): boolean =>
  name.startsWith('#') && /^#(?:otuid|featureid|cladename)$/.test(looseName(name));

/** The place of one of a tool's own columns, which a spreadsheet may have moved to the other end. */
export function placeOf(names: readonly string[], name: RegExp): number {
  return names.findIndex((each, at) => (at < 50 || at >= names.length - 50) && name.test(looseName(each)));
}

const hasAll = (names: readonly string[], wanted: readonly string[]): boolean =>
  wanted.every((name) => placeOf(names, new RegExp(`^${name}$`)) >= 0);

export const MOTHUR = ['label', 'group', 'num(?:otus|asvs|phylotypes)'];

/** Why a header says that its samples are in columns: a tool's name, or nothing for steno's own mark. */
export function markOfHeader(names: readonly string[]): string | undefined {
  const [first = ''] = names;
  if (names.some(isToolsId)) return names.some((name) => /clade/i.test(name)) ? 'MetaPhlAn' : 'BIOM';
  if (/^#(?:pathway|genefamily)$/.test(looseName(first))) return 'HUMAnN';
  if (looseName(first) === 'cladename') return 'MetaPhlAn';
  if (hasAll(names, ['geneid', 'chr', 'start', 'end', 'strand', 'length'])) return 'featureCounts';
  return first.toLowerCase().endsWith(CORNER) ? '' : undefined;
}

/** A test or a summary has a row a feature too, and its columns are no samples. */
export const isResult = (names: readonly string[]): boolean =>
  hasPValues(names) || (names[0] === 'feature' && names.includes('n'));

/** The format by which a file has its samples in columns. */
export function markOf(sheet: Sheet): string | undefined {
  const { names, tool, rows } = sheet;
  if (names.length < 2 || (tool === undefined && isResult(names))) return undefined;
  return tool ?? markOfHeader(names) ?? (holdsLineages(sheet.cells(0), rows) ? 'lineages' : undefined);
}

export const isMothur = (names: readonly string[]): boolean => hasAll(names, MOTHUR);

const DESCRIBES =
  /^(?:chr(?:om(?:osome)?)?|seqnames?|start|end|stop|strand|width|(?:gene|transcript|effective|exon)?length|gc(?:content)?|entrez(?:gene)?(?:id)?|(?:ncbi|clade)?tax(?:onomy)?id|confidence|coverage|estimatednumberofreadsfromtheclade|description|(?:gene)?symbol|genename|biotype|taxonomy|taxon|(?:consensus)?lineage|total|sum)$/;

/** A name that no sample would have. */
export const describesFeatures = (name: string): boolean =>
  DESCRIBES.test(looseName(name)) ||
  name.endsWith(ABOUT) ||
  isRankName(name) ||
  (isIdName(name) && !/^(?:sample|subject|patient)/i.test(name));

const FEATURE_HEADER =
  /^#?(?:ensembl)?(?:gene|otu|asv|zotu|feature|transcript|probe|probeset|protein)s?(?:id|name|symbol)?$/;
const FEATURE_ID =
  /^(?:ENS[A-Z]*[GTP]\d{6}|(?:z?otu|asv|gene)[_ .-]?\d+$|[\da-f]{32}$|[ACGT]{50}|AT[1-5CM]G\d{5}|FBgn\d|[NX][MR]_\d)/i;

/** What suggests that a table's rows are features: the name of its ids, or one of them. */
export function featureHint(table: Table): string | undefined {
  if (table.id === undefined || table.rows === 0) return undefined;
  if (FEATURE_HEADER.test(looseName(table.id))) return table.id;
  const ids = rowNames({ ...table, rows: Math.min(table.rows, 20) });
  return ids.every((id) => FEATURE_ID.test(id)) ? ids[0] : undefined;
}

/** Whether a second table is about features and not about samples. */
export const isTaxonomy = (table: Table): boolean =>
  featureHint(table) !== undefined ||
  table.columns.filter(({ name }) => isRankName(name)).length > 1 ||
  table.columns.some(
    (column) =>
      /^(?:taxon|taxonomy|lineage|phylum|genus)$/.test(looseName(column.name)) && !/^#?sample/i.test(table.id ?? ''),
  );
