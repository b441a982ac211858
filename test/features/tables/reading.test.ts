import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTable } from '../../../src/features/tables/files/read.ts';
import { tableBytes } from '../../../src/features/tables/files/write.ts';
import { formatNumber } from '../../../src/features/tables/model/number.ts';
import { Sink } from '../../../src/features/tables/model/sink.ts';
import { firstAlike, newTable, textColumn } from '../../../src/features/tables/model/table.ts';
import { project } from '../../rig.ts';
import { fixture, made } from './tables.ts';

const read = (content, name = 't.csv', options = {}) => readTable(Buffer.from(content), name, options);
const cells = ({ columns, rows }) =>
  Object.fromEntries(
    columns.map(({ name, values, text }) => [
      name,
      values ? [...values] : Array.from({ length: rows }, (_, row) => text(row)),
    ]),
  );

const CLEAN = 'id,site,mass\ns1,Mâcon,1200.5\ns2,Oslo,-3.25\ns3,Oslo,NA\ns4,Lima,7\n';
const WANTED = {
  id: ['s1', 's2', 's3', 's4'],
  site: ['Mâcon', 'Oslo', 'Oslo', 'Lima'],
  mass: [1200.5, -3.25, Number.NaN, 7],
};
const RECORDS = WANTED.id.map((id, row) => ({ id, site: WANTED.site[row], mass: WANTED.mass[row] }));
const semicolons = CLEAN.replaceAll(',', ';').replaceAll('.', ',');

describe('a table reads the same when saved', () => {
  test.each([
    ['with a byte-order mark', `\ufeff${CLEAN}`],
    ['as UTF-16', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
    ['as big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['in Windows-1252', Buffer.from(CLEAN, 'latin1')],
    ['with CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['with CR', CLEAN.replaceAll('\n', '\r')],
    ['with semicolons and decimal commas', semicolons],
    ['with points for thousands', semicolons.replace('1200', '1.200')],
    ['with commas for thousands', CLEAN.replace('1200.5', '"1,200.5"')],
    ['with thin spaces and a minus sign', CLEAN.replace('1200', '1\u202f200').replace('-', '−')],
    ['with a sep= line', `sep=|\r\n${CLEAN.replaceAll(',', '|')}`],
    ['under a title', `Field season,,\n\n${CLEAN}`],
    ['under details of the export', `Exported,2024-05-01\nRows,4\n\n${CLEAN}`],
    ['under comments', `# a 5" sieve, mostly\n# second line\n${CLEAN}`],
    ['under a row of group names', `about,,measured\n${CLEAN}`],
    ['with units and totals', `${CLEAN.replace('\n', '\n,,(kg)\n')}Total,,1204.25\n`],
    ['with empty rows', `${CLEAN.replace('\ns3', '\n\n  \n,,\ns3')},,\n\n`],
    ['with stray spaces', CLEAN.replaceAll(',', ' , ')],
    ['with a separator ending each line', CLEAN.replaceAll('\n', ',\n')],
    ['with every cell quoted', CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ["with R's unnamed first cell", CLEAN.replace('id', '""')],
    ["with R's missing first cell", CLEAN.replace('id,', '').replaceAll(',', ' ')],
    ['inside a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ...['', 'n/a', '#N/A', 'NaN', 'null', 'None', '.', '-'].map((gap) => [
      `with "${gap}" for a gap`,
      CLEAN.replace('NA', gap),
    ]),
    ['gzipped', gzipSync(CLEAN), 't.csv.gz'],
    ['as JSON records', JSON.stringify(RECORDS, null, 2), 't.json'],
    ['as JSON records inside an object', JSON.stringify({ count: 4, data: RECORDS }), 't.json'],
    ['as JSON columns', JSON.stringify(WANTED), 't.json'],
    ['as gzipped JSON Lines', gzipSync(RECORDS.map((each) => JSON.stringify(each)).join('\r\n')), 't.jsonl.gz'],
  ])('%s', (_, content, name = 't.csv') => {
    const table = read(content, name);
    expect(cells(table)).toEqual(WANTED);
    expect(table.id).toBe('id');
  });
});

test.each([
  ['country,2019,2020\nChad,1.5,2\nPeru,3,4.5\n', ['country', '2019', '2020']],
  ['sample,400.5,401,401.5\na,1,2,3\nb,4,5,6\n', ['sample', '400.5', '401', '401.5']],
  ['# from biom\n#OTU ID\tS1\tS2\no1\t1.0\t2.0\no2\t0\t5\n', ['#OTU ID', 'S1', 'S2']],
  ['sample-id\tph\n#q2:types\tnumeric\na\t7\nb\t6\n', ['sample-id', 'ph']],
  ['Exported,today\nBy,the lab\n\nname,v\nAl,1\nBo,2\n', ['name', 'v']],
  ['name,v\nAl,1\n\nBo,NA\nCy,2\n', ['name', 'v']],
  [',a,,\nr1,1,2,3\nr2,4,5,6\n', ['id', 'a', 'V3', 'V4']],
  ['id,x,x,x_2\na,NA,n/a,null\nb,1,2,3\n', ['id', 'x', 'x_3', 'x_2']],
])('the header of %j is found', (content, names) => {
  expect(read(content).columns.map(({ name }) => name)).toEqual(names);
});

test('a workbook keeps dates, padded ids, formula results and text', () => {
  const table = read(fixture('visits.xlsx'), 'visits.xlsx');
  expect(cells(table)).toEqual({
    id: ['007', '008', '009'],
    seen: ['2024-01-15', '2024-01-16', '2024-01-17'],
    weight: [70.1, expect.closeTo(0.3, 14), -3],
    twice: [140.2, expect.closeTo(0.6, 14), -6],
    fasting: ['TRUE', 'FALSE', 'TRUE'],
    note: ['R&D <b>', '=1+1', 'two styles'],
  });
  expect(table.reading.notes.join()).toContain('.sheet:NAME');
});

test('JSON keeps long ids, trailing zeros and the order of its keys', () => {
  const table = read('[{"id":12345678901234567890,"2024":1.10,"at":{"x":1},"tags":["a",2]}]', 't.json');
  expect(table.columns.map(({ name, text }) => [name, text(0)])).toEqual([
    ['id', '12345678901234567890'],
    ['2024', '1.10'],
    ['at.x', '1'],
    ['tags', '["a",2]'],
  ]);
});

describe('a file that could be read in two ways names the flag that settles it', () => {
  test.each([
    ['id;x\na;1.234\nb;2.500\n', /Ambiguous number: 1\.234 in column x/, '.decimal:comma', 1867],
    ['id\tx\na\t1,234\nb\t2,500\n', /Ambiguous number: 1,234/, '.decimal:point', 1867],
    ['x\n1,5\n2,5\n', /Ambiguous number/, '.sep:semicolon', 2],
    ['S1,1.5\nS2,2.5\n', /No header: t\.csv, line 1/, '.header:none', 2],
    ['Al,1.5\nBo,2.5\n', /No header/, '.header:none', 2],
    ['id,x\na,1\nb,oops\nc,3\n', /line 3: column x holds "oops"/, '.na:oops', 2],
    [Buffer.from('id,x\n\xcc\xee\xf1\xea\xe2\xe0,2\n', 'latin1'), /not UTF-8 \(line 2\)/, '.encoding:cp1252', 2],
  ])('%j', async (content, cause, flag, mean) => {
    const p = project({ 't.csv': content });
    const error = await p.fails('stat:summary @t.csv');
    expect(error).toMatch(cause);
    expect(error).toContain(flag);
    expect(p.exists('t_summary.csv')).toBe(false);
    expect((await made(p, `stat:summary @t.csv ${flag}`)).result.rows[0].mean).toBe(mean);
  });
});

test.each(['node', 'bun', 'deno'])('code pages are decoded under %s', async (runtime) => {
  const pages = {
    cp1252: ['80', '€'],
    cp1251: ['ccee', 'Мо'],
    gbk: ['d6d0cec4', '中文'],
    cp932: ['93fa967b', '日本'],
    cp949: ['c7d1b1db', '한글'],
  };
  const p = project({}, { runtime });
  for (const [name, [hex]] of Object.entries(pages)) {
    p.write({ [`${name}.csv`]: Buffer.concat([Buffer.from('id,x\n'), Buffer.from(hex, 'hex'), Buffer.from(',1\n')]) });
  }
  await p.ok(
    Object.keys(pages)
      .map((name) => `ch:@${name}.csv +sort .encoding:${name}`)
      .join(' && '),
  );
  for (const [name, [, text]] of Object.entries(pages)) expect(p.read(`${name}_sorted.csv`)).toBe(`id,x\n${text},1\n`);
});

test.each([
  ['t.csv', '', /Empty table/],
  ['t.csv', 'id,x\n', /column names and no rows/],
  ['t.csv', 'id,x\na,1\nb,"2\n', /Unclosed quote: t\.csv, line 3/],
  ['t.csv', 'id,x\na,1\nb,2\nc,3,4\n', /line 4 has 3 cells, and the header has 2/],
  ['t.csv', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13]), /binary file/],
  ['t.csv.gz', gzipSync(CLEAN).subarray(0, 30), /not a whole gzip file/],
  ['t.json', '[{"x":1},]', /a comma stands before a closing bracket/],
  ['t.jsonl', '{"x":1}\n{"x":\n', /line 2 cannot be parsed/],
  ['t.xlsx', fixture('visits.xlsx').subarray(0, 900), /not a whole xlsx workbook/],
  ['t.xlsx .sheet:Ratio', fixture('visits.xlsx'), /Did you mean: Ratios/],
  ['t.xlsx .sheet:2', fixture('visits.xlsx'), /row 3: column ratio holds "#DIV\/0!"/],
])('bad input %# in %s is refused with its cause', async (reference, content, cause) => {
  expect(await project({ [reference.split(' ')[0]]: content }).fails(`stat:summary @${reference}`)).toMatch(cause);
});

test('a table past the size limit is refused before it is read', async () => {
  const p = project({ 'huge.csv': 'id,x\n', 'wide.csv': `${'a,'.repeat(600_000)}\n` });
  truncateSync(p.path('huge.csv'), 1_000_000_001);
  expect(await p.fails('ch:@huge.csv +normalize')).toContain('the limit is 1,000,000,000');
  expect(await p.fails('dx:@wide.csv')).toContain('the limit is 500,000');
});

test('a numeric id is left out of an analysis, and that is said', async () => {
  const p = project({ 'a.csv': 'patient_id,x\n31,1\n17,3\n52,5\n', 'b.csv': 'tag,x\n31,1\n17,3\n52,5\n' });
  const named = await made(p, 'ch:@a.csv +normalize');
  expect(named.text).toBe('patient_id,x\n31,-1\n17,0\n52,1\n');
  expect(named.notes).toContain('patient_id are taken for ids');
  expect((await made(p, 'ch:@b.csv +normalize')).notes).toContain('If it names the rows, add .id:tag');
  expect((await made(p, 'ch:@b.csv +normalize .id:tag')).text).toBe('tag,x\n31,-1\n17,0\n52,1\n');
});

test('any text that is written reads back as it was, and none of it would run as a formula', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@\'",;\t\r\n #aé1.'), maxLength: 8 });
  const property = fc.property(
    fc.array(text, { minLength: 1, maxLength: 6 }),
    fc.constantFrom('t.csv', 't.tsv'),
    (texts, name) => {
      const ids = textColumn(
        'id',
        texts.map((_, row) => `r${row}`),
      );
      const bytes = Buffer.concat([
        ...tableBytes(newTable(name, texts.length, [ids, textColumn('v', texts)], 'id'), name),
      ]);
      expect(cells(readTable(bytes, name, { text: ['v'] })).v).toEqual(texts);
      expect(bytes.toString()).not.toMatch(/^r\d[,\t](?:"\s*[=@][^"\s]|[=@]\S|"?[+-]a)/m);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('numbers are parsed and written exactly as the language does it', () => {
  const number = fc.tuple(
    fc.double({ min: -10, max: 10, noNaN: true }),
    fc.integer({ min: -13, max: 13 }),
    fc.integer({ min: 1, max: 17 }),
  );
  const property = fc.property(number, ([mantissa, power, digits]) => {
    const value = Number((mantissa * 10 ** power).toPrecision(digits)) + 0;
    expect(read(`id,x\na,${value}\nb,0.5\n`).columns[1].values[0]).toBe(value);
    const sink = new Sink();
    sink.number(value);
    expect(Buffer.from(sink.take()).toString()).toBe(formatNumber(value));
    if (!Number.isInteger(value)) expect(Number(formatNumber(value))).toBe(Number(value.toPrecision(12)));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a column with more words than numbers says why it is text', () => {
  const table = read('id,level\na,<0.1\nb,<0.1\nc,5\n');
  expect(table.columns[1].values).toBeUndefined();
  expect(JSON.stringify(table)).toContain('level is text, because 2 of its 3 values are not numbers, such as <0.1');
});

test('cells that are alike are found the same by their bytes as by their text', () => {
  const cell = fc.constantFrom('a', '"a"', 'b', 'ab', 'ba', '', 'NA', '"NA"', 'a b', 'sample1', 'sample2', ' a');
  fc.assert(
    fc.property(fc.array(cell, { minLength: 1, maxLength: 12 }), (texts) => {
      const table = read(`n,v\n${texts.map((text) => `1,${text}`).join('\n')}\n`, 't.csv', { header: 1 });
      const meant = texts.map((text) => text.replaceAll('"', '').trim());
      const wanted = meant.map((text) => (/^(?:NA)?$/.test(text) ? -1 : meant.indexOf(text)));
      expect([...firstAlike(table.columns[1], table.rows)]).toEqual(wanted);
    }),
    { seed: 3, numRuns: 200 },
  );
});
