import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { diffTables } from '../../../src/features/tables/describing/diff.ts';
import { readTable } from '../../../src/features/tables/files/read.ts';
import { project } from '../../rig.ts';
import { made, TABLES } from './tables.ts';

test('dx gives the shape, types, gaps, ranges, groups, duplicate ids and how the file was read', async () => {
  const p = project({
    't.csv': 'Survey\nid;kind;mass;seen;n\na;oak;1,5;2024-03-01;1\nb;elm;NA;2024-01-09;?x\na;oak;3,5;2024-02-01;3\n',
  });
  const { result } = await made(p, 'dx:@t.csv');
  expect(result).toMatchObject({
    rows: 3,
    id: 'id',
    missing: 1,
    duplicateIds: ['a'],
    read: { separator: ';', encoding: 'utf-8', headerLine: 2 },
    columns: [
      { name: 'id', type: 'id' },
      {
        type: 'text',
        groups: [
          { value: 'oak', rows: 2 },
          { value: 'elm', rows: 1 },
        ],
      },
      { type: 'number', missing: 1, min: 1.5, max: 3.5, mean: 2.5 },
      { type: 'date', min: '2024-01-09', max: '2024-03-01' },
      { type: 'integer', missing: 0 },
    ],
  });
  const text = await p.ok('dx:@t.csv');
  for (const part of ['3 rows × 5 columns', 'semicolon-separated', 'oak (2), elm (1)', 'line 4 holds "?x"'])
    expect(text).toContain(part);
});

test('+qc gives the depth and sparsity of each sample', async () => {
  const { result } = await made(project({ 't.csv': 'id,a,b,c,d\ns1,1,0,0,9\ns2,0,0,0,0\n' }), 'dx:@t.csv +qc');
  expect(result.qc).toEqual({
    sparsity: 0.75,
    depth: { min: 0, median: 5, max: 10 },
    samples: [
      { id: 's1', depth: 10, observed: 2, sparsity: 0.5 },
      { id: 's2', depth: 0, observed: 0, sparsity: 1 },
    ],
  });
});

test('neither dx nor a report shows a secret', async () => {
  const token = `ghp_${'a1'.repeat(18)}`;
  const p = project({ 't.csv': `user,password,note\nann,hunter22,${token}\nbob,hunter22,${token}\n` });
  const shown = [
    await p.ok('dx:@t.csv'),
    JSON.stringify(await p.json('dx:@t.csv')),
    (await made(p, 'doc:@t.csv')).text,
  ];
  for (const text of shown) expect(text).not.toMatch(/hunter22|ghp_a1/);
  expect(shown[2]).toContain('ann');
});

test('JSON and text are tables only when they hold one', async () => {
  const p = project({
    'rows.json': [{ x: 1 }, { x: 2 }],
    'rows.txt': 'a\tb\n1\t2\n',
    'site.json': { name: 'x', port: 80, routes: [{ path: '/' }] },
    'notes.txt': 'First, a line.\nThen, another.\n',
  });
  for (const name of ['rows.json', 'rows.txt']) expect(await p.ok(`dx:@${name}`)).toMatch(/rows? × /);
  for (const name of ['site.json', 'notes.txt']) expect(await p.ok(`dx:@${name}`)).not.toMatch(/rows? × /);
});

test('a report holds the table and all that was made from it, and goes stale with them', async () => {
  const p = project(TABLES);
  await p.ok(
    'ch:@counts.csv +normalize:clr && viz:pca ^ && stat:anova @counts.csv @sites.csv .by:habitat && stat:summary @trial.csv',
  );
  const { text, inputs } = await made(p, 'doc:@counts.csv .out:docs/report.md');
  expect(inputs).toEqual(['counts.csv', 'counts_anova.csv', 'counts_clr.csv', 'counts_clr_pca.svg']);
  for (const part of [
    '15 rows × 21 columns',
    '`ch:@counts.csv +normalize:clr`',
    'One-way ANOVA',
    '](../counts_clr_pca.svg)',
  ])
    expect(text).toContain(part);
  const page = (await made(p, 'doc:@counts.csv .html')).text;
  expect(page).toContain(`data:image/svg+xml;base64,${p.bytes('counts_clr_pca.svg').toString('base64')}`);
  p.write({ 'sites.csv': p.read('sites.csv').replace('marsh', 'forest') });
  expect((await p.states())['docs/report.md']).toBe('downstream');
  await p.ok('refresh');
  expect(p.read('docs/report.md')).not.toBe(text);
});

test('text from a table stays text in a report', async () => {
  const p = project({ 't.csv': 'id,<b>name</b>\na,<script>x</script>\nb,![i](http://x/y) | *z*\n' });
  const pages = [
    new MarkdownIt({ html: true }).render((await made(p, 'doc:@t.csv')).text),
    (await made(p, 'doc:@t.csv .html')).text,
  ];
  for (const page of pages) {
    expect(page).not.toMatch(/<(?:script|b|img|em|a)[ >]/);
    expect(page).toContain('![i](http://x/y) | *z*</td>');
  }
});

const diff = (before, after, most) =>
  diffTables(readTable(Buffer.from(before), 'a.csv'), readTable(Buffer.from(after), 'b.csv'), most);

test('two tables are compared by column name and row id', () => {
  const before = 'id,value,kind,old\na,1,x,0\nb,2,y,0\nc,3,z,0\n';
  expect(diff(before, 'id,value,type,new\nc,30,z,1\nb,20,y,1\nd,4,w,1\n', 1)).toMatchObject({
    same: false,
    key: 'id',
    columns: {
      added: ['new'],
      removed: ['old'],
      renamed: [{ from: 'kind', to: 'type' }],
      changed: [{ name: 'value', cells: 2, before: [1, 3], after: [4, 30] }],
    },
    rows: { compared: 2, added: { sample: ['d'] }, removed: { sample: ['a'] }, changed: { count: 2 }, reordered: true },
    cells: { count: 2, sample: [{ row: 'b', column: 'value', before: '2', after: '20' }] },
  });
  expect(diff(before, 'id;kind;value;old\r\nc;z;3,0;0\r\na;x;1;0\r\nb;y;2;0\r\n').same).toBe(true);
  expect(diff('x,y\n1.5,2\n', 'x,y\n1.5,3\n')).toMatchObject({
    key: null,
    cells: { sample: [{ row: '1', column: 'y' }] },
  });
});
