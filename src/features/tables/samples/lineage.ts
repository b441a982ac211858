import { looseName } from '../model/columns.ts';
import { type Column, labelAt } from '../model/table.ts';

const RANKS = ['kingdom', 'phylum', 'class', 'order', 'family', 'genus', 'species', 'strain'];
const LETTERS = 'kpcofgst';
const PREFIX = /^(?:([a-z]|sk)|D_(\d))__/i;
const ROOT = /^(?:bacteria|archaea|eukaryota|fungi|viruses)(?:\(\d+\))?$/i;

export interface Taxon {
  rank: string;
  /** As it is written, with its prefix. Empty where the lineage has no name at this rank. */
  name: string;
  /** The lineage down to here. */
  path: string;
}

/** The ranks of `k__Bacteria|p__Firmicutes`, of `d__Bacteria; p__; …` or of `Bacteria(100);Firmicutes(98);`. */
export function lineageOf(text: string): Taxon[] | undefined {
  const first = /^[^|;]*/.exec(text)?.[0].trim() ?? '';
  if (!PREFIX.test(first) && !ROOT.test(first)) return undefined;
  const between = text.includes('|') ? '|' : ';';
  let path = '';
  return text
    .replace(/[;\s]+$/, '')
    .split(between)
    .map((written, place) => {
      const piece = written.trim().replace(/\(\d+\)$/, '');
      const [prefix = '', letter, number] = PREFIX.exec(piece) ?? [];
      const known =
        letter === undefined ? RANKS[Number(number ?? place)] : RANKS[LETTERS.indexOf(letter.toLowerCase())];
      path += place === 0 ? piece : between + piece;
      const rank = /^(?:d|sk)$/i.test(letter ?? '') ? 'domain' : (known ?? '');
      return { rank, name: /^_*$/.test(piece.slice(prefix.length)) ? '' : piece, path };
    });
}

/** Whether most of the first texts are lineages, and some have several ranks. */
export function areLineages(count: number, textAt: (at: number) => string | undefined): boolean {
  const texts = Array.from({ length: Math.min(count, 50) }, (_, at) => textAt(at)).filter((text) => text !== undefined);
  const found = texts.map(lineageOf).filter((lineage) => lineage !== undefined);
  return found.length * 2 > texts.length && found.some(({ length }) => length > 1);
}

export const holdsLineages = (column: Column, rows: number): boolean =>
  !column.values && areLineages(rows, (row) => labelAt(column, row));

export const ranksIn = (lineages: readonly (Taxon[] | undefined)[]): string[] => {
  const found = new Set(lineages.flatMap((lineage) => lineage?.map(({ rank }) => rank) ?? []));
  return ['domain', ...RANKS].filter((rank) => found.has(rank));
};

/** The rank that a user means. Tools call the top one a kingdom or a domain as they please. */
export function findRank(typed: string, ranks: readonly string[]): string | undefined {
  const wanted = looseName(typed);
  const other = { kingdom: 'domain', domain: 'kingdom', sgb: 'strain' }[wanted];
  return ranks.find((rank) => rank === wanted) ?? ranks.find((rank) => rank === other);
}

export const isRankName = (name: string): boolean => ['domain', ...RANKS].includes(looseName(name));

/** Each lineage by its last name, or whole where two would be called the same. */
export function shortNames(paths: readonly string[]): string[] {
  const last = paths.map((path) => lineageOf(path)?.findLast(({ name }) => name)?.name ?? path);
  const times = new Map<string, number>();
  for (const name of last) times.set(name, (times.get(name) ?? 0) + 1);
  return last.map((name, at) => (times.get(name) === 1 ? name : (paths[at] ?? name)));
}
