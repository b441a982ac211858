import { describe, expect, test } from 'vitest';
import { project } from '../../rig.ts';
import { made, records, TABLES } from './tables.ts';

const PEOPLE = `id,group,age,Body Mass,code
007,a,30,1.10,12345678901234567890
008,b,45,2.50,12345678901234567891
009,a,NA,3.00,12345678901234567892
010,c,61,-4.0,12345678901234567893
`;
const COUNTS = 'sample,rare,common,never,spike\ns1,1,5,0,0\ns2,0,6,0,40\ns3,0,0,0,0\ns4,1,7,0,0\n';
const change = (table, operations, more = {}) => made(project({ 't.csv': table, ...more }), `ch:@t.csv ${operations}`);
const column = ({ text }, name) => records(text).map((row) => row[name]);

test('cells that no operation touches keep their text', async () => {
  const { text, outputs } = await change(PEOPLE, '+filter-nulls +normalize:minmax .col:age +sort:-age');
  expect(outputs).toEqual(['t_complete_minmax_sorted.csv']);
  expect(text).toBe(`id,group,age,Body Mass,code
010,c,1,-4.0,12345678901234567893
008,b,0.483870967742,2.50,12345678901234567891
007,a,0,1.10,12345678901234567890
`);
});

test('operations apply in order, each with the flags that follow it', async () => {
  const table = 'id,x,y\na,1,3\nb,3,1\nc,5,5\n';
  expect(column(await change(table, '+filter .where:"x > 1" +normalize .method:minmax'), 'x')).toEqual(['0', '1']);
  expect(column(await change(table, '+normalize .method:minmax +filter .where:"x > 0.6"'), 'id')).toEqual(['c']);
  expect(column(await change(table, '-y +normalize:tss'), 'x')).toEqual(['1', '1', '1']);
  expect(column(await change(table, '+normalize:tss -y'), 'x')).toEqual(['0.25', '0.75', '0.5']);
});

describe('.where:', () => {
  test.each([
    ['age > 30', '008 010'],
    ['not age > 30', '007'],
    ["group == 'a' or AGE >= 61", '007 009 010'],
    ['group != a && (age < 50 | age is missing)', '008'],
    ['group in (b, c) and `body mass` < 0', '010'],
    ['group not in (b, c)', '007 009'],
    ['Body Mass = 1.1', '007'],
    ['is.na(age)', '009'],
    ['age > body_mass', '007 008 010'],
    ['code contains 891', '008'],
    ['id == 007', '007'],
  ])('%s', async (condition, ids) => {
    expect(column(await change(PEOPLE, `+filter .where:"${condition}"`), 'id').join(' ')).toBe(ids);
  });

  test.each([
    ["require('fs').writeFileSync('ran', '')", 1, 'no column require'],
    ['constructor == 1', 1, 'no column constructor'],
    ['aeg > 3', 1, 'Did you mean: age'],
    ['age >', 2, 'expected a value at the end'],
    ['age > old', 2, 'age holds numbers'],
    [`${'('.repeat(5000)}age > 1`, 2, 'nests more than 100'],
  ])('is refused, never run: %#', async (condition, code, cause) => {
    const p = project({ 't.csv': PEOPLE });
    expect(await p.fails(`ch:@t.csv +filter .where:"${condition}"`, code)).toContain(cause);
    expect(p.exists('ran') || p.exists('t_filtered.csv')).toBe(false);
  });
});

test.each([
  ['+filter', 'sample,rare,common,spike\ns1,1,5,0\ns2,0,6,40\ns4,1,7,0\n'],
  ['+filter .min-count:18', 'sample,common,spike\ns1,5,0\ns2,6,40\ns3,0,0\ns4,7,0\n'],
  ['+filter .prevalence:50%', 'sample,rare,common\ns1,1,5\ns2,0,6\ns3,0,0\ns4,1,7\n'],
  ['+filter .prevalence:3 .min-depth:1', 'sample,common\ns1,5\ns2,6\ns4,7\n'],
  ['+select:spike,r* +filter:"spike > 0"', 'sample,spike,rare\ns2,40,0\n'],
  ['+select .col:common..never +dedupe:never', 'sample,common,never\ns1,5,0\n'],
  ['-never -spike +transpose', 'id,s1,s2,s3,s4\nrare,1,0,0,1\ncommon,5,6,0,7\n'],
  ['+select:rare,common +sort .by:rare,common .desc', 'sample,rare,common\ns4,1,7\ns1,1,5\ns2,0,6\ns3,0,0\n'],
  ['+group:rare .agg:sum .col:common', 'rare,common\n0,6\n1,12\n'],
  ['+group .by:rare .agg:count', 'rare,n\n0,2\n1,2\n'],
])('%s', async (operations, wanted) => {
  expect((await change(COUNTS, operations)).text).toBe(wanted);
});

test('+join matches by id in any order, and says which rows found none', async () => {
  const more = { 'm.csv': 'Sample,site\ns4,d\ns2,b\ns9,z\ns1,a\n' };
  const joined = await change(COUNTS, '@m.csv +join', more);
  expect(column(joined, 'site')).toEqual(['a', 'b', 'NA', 'd']);
  expect(joined.notes).toContain('m.csv has no row for s3');
  expect(column(await change(COUNTS, '@m.csv +join .inner', more), 'sample')).toEqual(['s1', 's2', 's4']);
});

test('+rarefy gives each sample the same depth, drops the shallow ones, and follows its seed', async () => {
  const p = project(TABLES);
  const first = await made(p, 'ch:@counts.csv +rarefy .depth:50');
  const totals = records(first.text).map(({ sample: _, ...counts }) =>
    Object.values(counts).reduce((sum, count) => sum + Number(count), 0),
  );
  expect(new Set(totals)).toEqual(new Set([50]));
  expect(first.notes).toContain('Dropped for having fewer than 50 counts');
  expect((await made(p, 'ch:@counts.csv +rarefy .depth:50 .seed:1')).text).toBe(first.text);
  expect((await made(p, 'ch:@counts.csv +rarefy .depth:50 .seed:2')).text).not.toBe(first.text);
});

test('a formula is written so that it cannot run, and negative numbers stay numbers', async () => {
  const p = project({ 't.csv': 'id,=cmd,x\na,=SUM(A1),-1\nb,-dash,-2e-3\nc,@at,+3\n' });
  const once = await made(p, 'ch:@t.csv +sort');
  expect(once.text).toBe("id,'=cmd,x\na,'=SUM(A1),-1\nb,'-dash,-2e-3\nc,'@at,+3\n");
  expect((await made(p, 'ch:^ +dedupe')).text).toBe(once.text);
  expect(JSON.parse((await made(p, 'ch:^ .format:json')).text)[0]).toEqual({ id: 'a', '=cmd': '=SUM(A1)', x: -1 });
});

test('decimal commas are written as points, and TSV stays TSV', async () => {
  const p = project({ 'a.csv': 'id;x\na;1.234,50\n', 'b.tsv': 'id\tx\na b\t1\n' });
  expect((await made(p, 'ch:@a.csv +sort')).text).toBe('id,x\na,1234.50\n');
  expect(await made(p, 'ch:@b.tsv +sort')).toMatchObject({ outputs: ['b_sorted.tsv'], text: 'id\tx\na b\t1\n' });
});

test('an all-zero sample stays zero under tss, as in vegan, and is named', async () => {
  const shares = await change(COUNTS, '+normalize:tss');
  expect(shares.text).toContain('\ns3,0,0,0,0\n');
  expect(shares.notes).toContain('All zero, and so left at 0: s3');
});

test.each([
  [COUNTS, '+normalize', 1, 'Constant column: never'],
  ['id,x,y\na,1,-2\nb,2,3\n', '+normalize:clr', 1, 'Negative count: t.csv, line 2'],
  ['id,x,y\na,1,\nb,2,3\n', '+normalize:tss', 1, '+filter-nulls'],
  ['id,x,y\na,1,0.5\nb,2,3\n', '+rarefy', 1, 'Not a count'],
  [COUNTS, '+normalize:log .pseudo:0', 1, 'No logarithm'],
  [COUNTS, '+rarefy .depth:1000', 1, 'the deepest sample has 46'],
  [COUNTS, '+normalize .method:vst', 2, '{"recipes": {"ch:+vst"'],
  [COUNTS, '+normalize:tss .pseudo:1', 2, '.pseudo does nothing for tss'],
  [COUNTS, '+sort .depth:5', 2, '.depth:5 needs an operation'],
  [COUNTS, '@t.csv +sort', 2, 'Unused reference'],
  ['id;x\na;1.234\n', '+sort', 1, 'Ambiguous number'],
  [COUNTS, '+sort .sheet:2', 2, '.sheet is for xlsx'],
  [COUNTS, '+sort .out:x.xlsx', 2, 'Unsupported format'],
  ['id,x\na,1\na,2\n', '@t.csv +join', 1, 'has id a on line 2 and on line 3'],
])('what cannot be done is refused with its cause: %#', async (table, operations, code, cause) => {
  expect(await project({ 't.csv': table }).fails(`ch:@t.csv ${operations}`, code)).toContain(cause);
});
