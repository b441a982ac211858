import { expect, test } from 'vitest';
import { project } from '../../rig.ts';
import { fixture, made, records, TABLES } from '../tables/tables.ts';

const EXPECTED = JSON.parse(fixture('expected.json').toString());
const [HEADER, ...LINES] = TABLES['trial.csv'].toString().trimEnd().split('\n');
const arm = (name) => `${[HEADER, ...LINES.filter((line) => line.includes(name))].join('\n')}\n`;
const near = (values) => values.map((value) => expect.closeTo(value, 10));

test('two files are two groups, and the file holds what result.rows holds', async () => {
  const p = project({ 'control.csv': arm('control'), 'treated.csv': arm('treated') });
  const { result, text, outputs } = await made(p, 'stat:ttest @control.csv @treated.csv');
  expect(outputs).toEqual(['control_ttest.csv']);
  expect(text).toMatch(/^feature,statistic,df,p,padj,/);
  expect(result.rows.map(({ p }) => p)).toEqual(near(EXPECTED['stat:ttest @trial.csv .by:arm'].p));
  expect(records(text).map(({ padj }) => Number(padj))).toEqual(result.rows.map(({ padj }) => padj));
  expect(result.rows[2]).toMatchObject({ feature: 'marker', n: 22, dropped: 2, group1: 'control', group2: 'treated' });
});

test('pairs in two files are matched by id, whatever their order', async () => {
  const p = project({ 'control.csv': arm('control'), 'treated.csv': arm('treated') });
  const { result, notes } = await made(p, 'stat:ttest @control.csv @treated.csv +paired .id:subject');
  expect(result.rows.map(({ p }) => p)).toEqual(
    near(EXPECTED['stat:ttest @trial.csv .by:arm +paired .pair:subject'].p),
  );
  expect(notes).toContain('Paired by subject');
});

test('metadata gives the groups and is not itself tested', async () => {
  const { result } = await made(project(TABLES), 'stat:kruskal @counts.csv @sites.csv .by:Habitat');
  expect(result.rows.map(({ feature }) => feature)).toEqual(
    Object.keys(records(TABLES['counts.csv'].toString())[0]).slice(1),
  );
});

test.each(['ttest', 'wilcoxon', 'anova', 'kruskal', 'diff'])(
  '%s gives NA and a reason for a constant column',
  async (form) => {
    const p = project({ 't.csv': 'id,g,flat,x\na,u,5,1\nb,u,5,2\nc,v,5,4\nd,v,5,7\n' });
    const { result, text, notes } = await made(p, `stat:${form} @t.csv .by:g`);
    expect(result.rows[0]).toMatchObject({ p: null, padj: null, note: 'the values are constant' });
    expect(result.rows[1].padj).toBe(result.rows[1].p);
    expect(notes).toContain('No test for flat');
    expect(text).not.toContain('NaN');
  },
);

test.each([
  ['id,g,x\na,u,1\nb,v,2\nc,v,4\n', 'ttest @t.csv .by:g', 'x: too few values'],
  ['id,g,x\na,u,1\nb,u,2\n', 'anova @t.csv .by:g', 'g has 1 group'],
  ['id,g,x\na,u,1\nb,v,2\nc,w,4\n', 'ttest @t.csv .by:g', '.groups:u,v'],
  ['id,g,x\na,up,1\nb,down,2\n', 'ttest @t.csv .by:g .groups:up,dwn', 'Did you mean: down'],
  ['id,g,h,x\na,u,p,1\nb,u,q,2\nc,v,p,4\nd,v,q,4\n', 'ttest @t.csv', '.by:g (u, v), .by:h (p, q)'],
  ['id,g,x\na,u,1\nb,u,2\nc,v,4\n', 'ttest @t.csv .by:g +paired', 'u has 2 rows, and v has 1'],
  ['id,x,y\na,0,0\nb,1,2\n', 'beta @t.csv', 'no meaning for a, where all counts are zero'],
  ['id,x,y\na,-1,3\nb,1,2\n', 'alpha @t.csv', 'Negative count'],
  ['id,x,y\na,0.5,3\nb,1,2\n', 'alpha @t.csv .metrics:chao1', 'needs whole numbers'],
  ['id,x,y\na,1,3\nb,1,2\nc,1,9\n', 'cor @t.csv', 'x ~ y: the values are constant'],
  ['id,x\na,1\nb,Inf\n', 'summary @t.csv', 'line 3: column x holds "Inf"'],
  ['id,x\na,1\nb,2\n', 'compare @t.csv @t.csv', 'no column of p-values'],
])('no test is made up: %#', async (table, command, cause) => {
  expect(await project({ 't.csv': table }).fails(`stat:${command}`)).toContain(cause);
});

test('groups that differ only in letter case are pointed out', async () => {
  const p = project({ 't.csv': 'id,g,x\na,well,1\nb,Well,2\nc,ill,4\nd,ill,5\ne,well,2\n' });
  expect((await made(p, 'stat:kruskal @t.csv .by:g')).notes).toContain('both "well" and "Well"');
});

test('a predictor that follows from the others is named, and the rest are fitted', async () => {
  const p = project({ 't.csv': 'id,x,twice,y\na,1,2,1\nb,2,4,3\nc,3,6,2\nd,4,8,6\n' });
  const { result, notes } = await made(p, 'stat:lm @t.csv .y:y .x:x,twice');
  expect(result.rows.map(({ estimate }) => estimate)).toEqual([-0.5, 1.4, null]);
  expect(notes).toContain('twice: it follows from the other predictors');
});

test('a table of distances serves permanova as the counts do', async () => {
  const p = project(TABLES);
  const { result } = await made(p, 'stat:beta @counts.csv && stat:permanova ^ @sites.csv .by:habitat');
  const wanted = EXPECTED['stat:permanova @counts.csv @sites.csv .by:habitat'];
  expect([result.rows[0].p, result.rows[0].r2]).toEqual(near([...wanted.p, ...wanted.r2]));
});

test('a method that steno lacks shows the recipe, which then runs it', async () => {
  const p = project({
    ...TABLES,
    'mine.cjs': 'require("fs").writeFileSync(process.argv.at(-2), "feature,p\\notu01,0.5\\n")',
  });
  const command = 'stat:diff @counts.csv @sites.csv .method:deseq2 .groups:marsh,forest';
  const [recipe] = /\{"recipes".*/.exec(await p.fails(command, 2));
  expect(JSON.parse(recipe).recipes).toEqual({ 'stat:deseq2': 'Rscript deseq2.R {inputs} {output} {groups}' });
  p.write({ '.steno/config.json': recipe.replace('Rscript deseq2.R', 'node mine.cjs') });
  expect((await made(p, command)).text).toBe('feature,p\notu01,0.5\n');
});

test.each([
  ['.by:arm .col:weight', 'stat:ttest', 'not strongly skewed'],
  ['.by:arm .col:marker', 'stat:wilcoxon', 'are skewed'],
  ['.by:clinic .col:age', 'stat:anova', 'clinic has 3 groups'],
  ['.x:clinic .y:smoker', 'stat:fisher', 'an expected count is below 5'],
  ['.x:age .y:weight', 'stat:cor', 'no groups'],
])('stat:test %s ? proposes %s and runs nothing', async (flags, proposed, why) => {
  const p = project(TABLES);
  const question = await p.fails(`stat:test @trial.csv ${flags} ?`, 2);
  expect(question).toContain(`Proposed: ${proposed} @trial.csv`);
  expect(question).toContain(why);
  expect(await p.states()).toEqual({});
});

test('the test that stat:test chose stays the test when the data change', async () => {
  const p = project(TABLES);
  await p.ok('stat:test @trial.csv .by:arm .col:weight');
  p.write({ 'trial.csv': `${TABLES['trial.csv']}P99,control,west,no,S99,50,9000,1,1,1\n` });
  await p.ok('refresh');
  expect(records(p.read('trial_ttest.csv'))[0]).toMatchObject({ method: "Welch's t-test", n: '25' });
});

test('stat:compare reads the tables of other programs, and shows where they disagree', async () => {
  const p = project({
    'deseq2.csv':
      '"","log2FoldChange","pvalue","padj"\n"A",1,0.0001,0.001\n"B",2,0.02,0.08\n"C",3,0.001,0.01\n"D",4,0.9,NA\n"E",0,1,1\n',
    'ancombc.tsv': 'taxon\tlfc\tp_val\tq_val\nD\t4\t0.5\t0.6\nC\t2\t0.001\t0.02\nB\t3\t0.001\t0.002\nA\t1\t0.1\t0.12\n',
  });
  const text = await p.ok('stat:compare @deseq2.csv @ancombc.tsv');
  // The effects 1 2 3 4 and 1 3 2 4 have r = 4/5, and with four points p is 1 - r.
  for (const line of [
    'Significant in both: 1 feature',
    'deseq2 only: 1 feature',
    'Tested by deseq2 alone: 1',
    'r=0.80 (p=0.2)',
  ])
    expect(text).toContain(line);
  expect(text).toContain(
    'Top differences:\n  A: deseq2 padj=0.001, ancombc padj=0.12\n  B: deseq2 padj=0.08, ancombc padj=0.002',
  );
  expect(records(p.read('deseq2_vs_ancombc.csv')).map((row) => row.significant)).toEqual(['a', 'b', 'both', 'neither']);
});
