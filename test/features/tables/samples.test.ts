import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { project } from '../../rig.ts';
import { EXPECTED, made, near, records, TABLES } from './tables.ts';

// Each file below is counts.csv as a tool would write it, so R's results for that table are the right ones.

const COUNTS = records(TABLES['counts.csv'].toString());
const SAMPLES = COUNTS.map(({ sample }) => sample);
const HABITAT = Object.fromEntries(records(TABLES['sites.csv'].toString()).map((row) => [row.sample, row.habitat]));
const TAXA = records(TABLES['taxonomy.csv'].toString()).map((taxon) => ({
  ...taxon,
  counts: COUNTS.map((row) => Number(row[taxon.otu])),
  ranks: ['k__Bacteria', `p__${taxon.phylum}`, `g__${taxon.genus}`, `s__${taxon.otu}`],
}));

const tsv = (...rows) => `${rows.map((row) => [row].flat(2).join('\t')).join('\n')}\n`;
const body = (before, after = () => []) => TAXA.map((taxon, at) => [before(taxon, at), taxon.counts, after(taxon)]);
const lineage = ({ ranks }) => ranks.join('; ');

function clades(between) {
  const sums = new Map();
  for (const { ranks, counts } of TAXA) {
    for (const path of [1, 2, 3, 4].map((depth) => ranks.slice(0, depth).join(between)))
      sums.set(
        path,
        counts.map((count, at) => count + (sums.get(path)?.[at] ?? 0)),
      );
  }
  return [...sums];
}

const biomJson = (type, data) =>
  JSON.stringify({
    format: 'Biological Observation Matrix 1.0.0',
    rows: TAXA.map(({ otu, ranks }) => ({ id: otu, metadata: { taxonomy: ranks } })),
    columns: SAMPLES.map((id, at) => ({ id, metadata: { habitat: HABITAT[id], depth: 100 + at } })),
    matrix_type: type,
    matrix_element_type: 'int',
    shape: [TAXA.length, SAMPLES.length],
    data,
  });
const COUNTERS = ['no_feature', 'ambiguous', 'too_low_aQual', 'not_aligned', 'alignment_not_unique'].map((name) => [
  `__${name}`,
  SAMPLES.map(() => 500),
]);
const GCT = tsv('#1.2', [20, 15], ['Name', 'Description', SAMPLES], ...body(({ otu }, at) => [otu, at]));

const FILES = {
  'biom.tsv': tsv('# Constructed from biom file', ['#OTU ID', SAMPLES, 'taxonomy'], ...body(({ otu }) => otu, lineage)),
  'sparse.biom': biomJson(
    'sparse',
    TAXA.flatMap(({ counts }, row) => counts.flatMap((n, at) => (n ? [[row, at, n]] : []))),
  ),
  'dense.json': biomJson(
    'dense',
    TAXA.map(({ counts }) => counts),
  ),
  'featurecounts.txt': tsv(
    '# Program:featureCounts v2.0.3; Command:"featureCounts" "-a" "g.gtf"',
    ['Geneid', 'Chr', 'Start', 'End', 'Strand', 'Length', SAMPLES.map((name) => `bams/${name}.bam`)],
    ...body(({ otu }, at) => [otu, 1, 10 * at, 20 * at, '+;+', 100 + at]),
  ),
  'htseq.txt': tsv(...body(({ otu }) => otu), ...COUNTERS),
  'htseq-header.tsv': tsv(['', SAMPLES], ...body(({ otu }) => otu), ...COUNTERS),
  'old.gct.gz': gzipSync(GCT),
  'new.gct': tsv(
    '#1.3',
    [20, 15, 1, 2],
    ['id', 'size', SAMPLES],
    ['habitat', 'na', SAMPLES.map((name) => HABITAT[name])],
    ['dose', 'na', SAMPLES.map((_, at) => at)],
    ...body(({ otu }, at) => [otu, at]),
  ),
  'metaphlan.tsv': tsv('#mpa_vJan21', ['clade_name', SAMPLES], ['UNCLASSIFIED', SAMPLES.map(() => 9)], ...clades('|')),
  'humann.tsv': tsv(
    ['# Gene Family', SAMPLES.map((name) => `${name}_Abundance-RPKs`)],
    ['UNMAPPED', SAMPLES.map((_, at) => at)],
    ...body(({ otu }) => otu),
    ...body(({ otu }) => `${otu}|g__A.s__B`).slice(0, 3),
  ),
  'nested.tsv': tsv(['taxon', SAMPLES], ...clades(';')),
  'final.shared': tsv(
    ['label', 'Group', 'numOtus', TAXA.map(({ otu }) => otu)],
    ...SAMPLES.map((name, at) => [0.03, name, 20, TAXA.map(({ counts }) => counts[at])]),
    ...SAMPLES.map((name) => [0.05, name, 2, 5, 5]),
  ),
};
const PLAIN = tsv(['gene', 'length', SAMPLES], ...body(({ otu }, at) => [otu, 300 + at]));
const SHANNON = near(EXPECTED['stat:alpha @counts.csv'].shannon);
const shannon = ({ result }) => near(result.rows.map((row) => row.shannon));
const tabbed = (text) => records(text.replaceAll('\t', ','));

describe.each(Object.keys(FILES))('%s', (name) => {
  test('gives the diversity that R gives, before and after ch', async () => {
    const p = project({ [name]: FILES[name] });
    const first = await made(p, `stat:alpha @${name}`);
    expect(shannon(first)).toEqual(SHANNON);
    expect(first.result.samplesIn).toBe(name.endsWith('shared') ? 'rows' : 'columns');
    // Shares have the diversity of their counts, but only when each sample is scaled and nothing else is counted.
    expect(shannon(await made(p, `ch:@${name} +normalize:tss && stat:alpha ^`))).toEqual(SHANNON);
  });
});

test('ch writes the way round that it read, and keeps what describes the features', async () => {
  const rows = records((await made(project(FILES), 'ch:@featurecounts.txt +normalize .method:cpm')).text);
  expect(Object.keys(rows[0]).slice(0, 7)).toEqual([
    'Geneid',
    'Chr',
    'Start',
    'End',
    'Strand',
    'Length',
    'bams/s01.bam',
  ]);
  expect(rows[1]).toMatchObject({ Geneid: 'otu02', Length: '101', Strand: '+;+' });
  const wanted = EXPECTED['ch:@counts.csv +normalize .method:cpm'];
  expect(near(rows.map((row) => row['bams/s02.bam']))).toEqual(near(TAXA.map(({ otu }) => wanted[otu][1])));
});

test('+transpose leaves out what describes the features', async () => {
  const p = project({ ...FILES, 'plain.tsv': PLAIN });
  for (const name of ['biom.tsv', 'plain.tsv']) {
    const { text, notes } = await made(p, `ch:@${name} +transpose .format:csv`);
    expect(text).toBe(TABLES['counts.csv'].toString().replace('sample', 'id'));
    expect(notes).toMatch(/Left out what describes the features: (?:taxonomy|length)/);
  }
});

test.each(['@biom.tsv', '@sparse.biom', '@metaphlan.tsv', '@nested.tsv', '@plain.tsv @taxonomy.csv'])(
  '+level:phylum of %s has the sums that R has',
  async (refs) => {
    const p = project({ ...FILES, ...TABLES, 'plain.tsv': PLAIN });
    const rows = tabbed((await made(p, `ch:${refs} +level:phylum`)).text);
    const sums = rows.map((row) => [
      /[A-Z][a-z]+$/.exec(Object.values(row)[0])[0],
      SAMPLES.map((name) => Number(row[name])),
    ]);
    expect(Object.fromEntries(sums)).toEqual(EXPECTED['ch:@counts.csv @taxonomy.csv +level:phylum']);
  },
);

test.each(['@plain.tsv @sites.csv', '@featurecounts.txt @sites.csv', '@new.gct', '@sparse.biom'])(
  'the groups of %s give the PERMANOVA that R gives',
  async (refs) => {
    const p = project({ ...FILES, ...TABLES, 'plain.tsv': PLAIN });
    const [row] = (await made(p, `stat:permanova ${refs} .by:habitat`)).result.rows;
    const { statistic, p: chance } = EXPECTED['stat:permanova @counts.csv @sites.csv .by:habitat'];
    expect(near([row.statistic, row.p])).toEqual(near([...statistic, ...chance]));
  },
);

test('where nothing decides, steno says what the names suggest, and .samples: settles it for the next command too', async () => {
  const p = project({ 'plain.tsv': PLAIN });
  const guessed = await made(p, 'stat:summary @plain.tsv');
  expect(guessed.notes).toMatch(/gene suggests that the rows are features.*\.samples:columns/);
  expect((await made(p, 'stat:summary @plain.tsv .samples:rows')).notes).toBe('');
  const { result } = await made(p, 'ch:@plain.tsv .samples:columns +select:otu* && viz:pca ^');
  expect(near(result.explained)).toEqual(near(EXPECTED['viz:pca @counts.csv'].explained));
});

test('.samples:rows overrides a mark, and still counts no description', async () => {
  const { result } = await made(project(FILES), 'stat:summary @featurecounts.txt .samples:rows');
  expect(result.rows.map(({ feature }) => feature)).toEqual(SAMPLES.map((name) => `bams/${name}.bam`));
});

test('dx says which way a file was read', async () => {
  const p = project({ ...FILES, ...TABLES });
  expect(await p.ok('dx:@featurecounts.txt')).toMatch(/as featureCounts, .*samples in columns/);
  expect(await p.ok('dx:@counts.csv')).toMatch(/samples in rows/);
});

test('an operation that names a column of the file works on that column', async () => {
  const p = project({ ...FILES, ...TABLES });
  const { text } = await made(p, 'ch:@featurecounts.txt +filter .where:"Length > 117" +sort:-Length -Chr..Strand');
  expect(text.split('\n').map((line) => line.split(',', 2).join())).toEqual([
    'Geneid\\sample,Length',
    'otu20,119',
    'otu19,118',
    '',
  ]);
  expect(shannon(await made(p, 'stat:alpha @biom.tsv -s01 -taxonomy'))).toEqual(SHANNON.slice(1));
});

test('files of one sample each make one table, and a taxon that a profile lacks is zero', async () => {
  const profile = (at) =>
    tsv(
      '#mpa_v30',
      ['#SampleID', 'Metaphlan_Analysis'],
      ['#clade_name', 'NCBI_tax_id', 'relative_abundance', 'additional_species'],
      ...clades('|').flatMap(([path, counts]) => (counts[at] ? [[path, 2, counts[at], '']] : [])),
    );
  const alpha = await made(project({ 'p/a.txt': profile(0), 'p/b.txt': profile(1) }), 'stat:alpha @p/*.txt');
  expect(alpha.result.rows.map(({ sample }) => sample)).toEqual(['a', 'b']);
  expect(shannon(alpha)).toEqual(SHANNON.slice(0, 2));
});

test('a short lineage that holds only what was not placed lower is a feature of its own', async () => {
  const p = project({ 't.tsv': tsv(['taxon', 'A'], ['k__Bacteria;p__X', 1], ['k__Bacteria;p__X;g__Y', 9]) });
  expect((await made(p, 'stat:alpha @t.tsv')).result.rows[0].observed).toBe(2);
});

test("mothur's other clusterings are chosen by label", async () => {
  const { result } = await made(project(FILES), 'stat:alpha @final.shared +level:0.05');
  expect(near([result.rows[0].shannon])).toEqual(near([Math.LN2]));
});

test.each([
  ['t.gct', GCT.replace(/otu20.*\n/, ''), '', /says that it has 20 features and 15 samples, and has 19/],
  ['t.biom', biomJson('sparse', [[20, 0, 1]]), '', /names the cell 20, 0/],
  ['t.tsv', FILES['biom.tsv'].replace('otu01\t6', 'otu01\tsix'), '', /sample s01: column otu01 holds "six"/],
  ['t.tsv', FILES['biom.tsv'], '+level:order', /no order[\s\S]*kingdom, phylum, genus, species/],
  ['t.tsv', 'id\tname\na\tb\n', '.samples:columns', /no column of numbers/],
])('bad input %# is refused with its cause', async (name, content, flags, cause) => {
  expect(await project({ [name]: content }).fails(`stat:alpha @${name} ${flags}`)).toMatch(cause);
});
