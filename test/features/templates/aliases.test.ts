import { expect, test } from 'vitest';
import { project } from '../../rig.ts';

const TABLE = 'id,x,y\na,1,4\nb,2,9\nc,5,7\n';
const FILES = { 'a.csv': TABLE, 'my b.csv': TABLE };
const raws = async (p, line, options) => (await p.json(line, options)).nodes.map((node) => node.raw);

test('an alias is made, listed, shown, run and removed', async () => {
  const p = project(FILES);
  expect(await p.ok('steno:alias setup "dx:@a.csv && ch:^ +normalize"')).toBe('Alias "setup" created.\nUse: setup\n');
  expect(p.readJson('.steno/aliases.json')).toEqual({ setup: 'dx:@a.csv && ch:^ +normalize' });
  expect(await p.ok('alias')).toBe('Aliases:\n  setup  → dx:@a.csv && ch:^ +normalize\n');
  expect(await p.ok('setup')).toMatch(/^Running alias "setup"\.\.\.\n {2}→ dx:@a.csv\n.* {2}→ ch:\^ \+normalize/s);
  expect(await p.fails('steno:setup', 2)).toContain('setup requires');
  expect(await p.ok('alias -setup')).toBe('Alias "setup" removed.\n');
});

test('every form of parameter is filled', async () => {
  const p = project(FILES);
  await p.ok(['alias', 'scale', 'ch:@{1:a.csv} +normalize {2?} .method:{method:minmax}']);
  expect(await raws(p, 'scale')).toEqual(['ch:@a.csv +normalize .method:minmax']);
  expect(await raws(p, ['scale', 'my b.csv', '+filter-nulls', 'method:zscore'])).toEqual([
    'ch:@"my b.csv" +normalize +filter-nulls .method:zscore',
  ]);
  expect(await p.ok('alias ?scale')).toContain('{1} - optional (file path), default: a.csv');
});

test("the spec's errors about arguments", async () => {
  const p = project(FILES);
  expect(await p.ok(['alias', 'explore', 'dx:@{1} && fnd:{2}'])).toBe(
    'Alias "explore" created with 2 parameters.\nUsage: explore <file> <pattern>\n',
  );
  await p.ok(['alias', 'test', 'ts:@{file} +{coverage:basic}']);
  expect(await p.fails('explore', 2)).toContain('⚠ Missing argument: Alias "explore" requires 2 arguments.');
  expect(await p.fails('explore a b c', 2)).toContain(
    '⚠ Too many arguments: Alias "explore" takes 2 arguments, got 3.',
  );
  expect(await p.fails('test file:x unknown:value', 2)).toContain(
    '⚠ Unknown parameter: "unknown"\n  Valid parameters for "test": file, coverage',
  );
  await p.ok('alias outer explore');
  expect(await p.fails('outer', 2)).toContain('An alias cannot call another alias.');
});

test('an argument fills one slot, and cannot add a command, a word or a !', async () => {
  const p = project({ ...FILES, 'out.csv': 'mine' });
  await p.ok(['alias', 'look', 'dx:@{1}']);
  await p.ok(['alias', 'scale', 'ch:@a.csv +normalize .out:{1}']);
  for (const hostile of ['a.csv && run -o ran -- touch ran', 'a.csv" && run -o ran -- touch "ran', 'a.csv .dry']) {
    expect(await p.fails(['look', hostile])).toContain(`File not found: ${hostile}`);
  }
  await p.steno(['scale', 'out.csv!']);
  expect([p.exists('ran'), p.read('out.csv')]).toEqual([false, 'mine']);
});

test('a template is made from standard input, shown, run, shared and removed', async () => {
  const p = project(FILES);
  const input = 'Parameters: {file} {method?:minmax}\ndx:@{file}\nch:^ +normalize .method:{method}\n';
  expect(await p.ok('template +create prep', { input })).toMatch(
    /^Template "prep" created with 2 commands.\nSaved to: .steno\/templates\/prep.json/,
  );
  expect(p.readJson('.steno/templates/prep.json').parameters).toEqual([
    { name: 'file', required: true },
    { name: 'method', required: false, default: 'minmax' },
  ]);
  expect(await p.ok('template')).toMatch(
    /Built-in templates:\n {2}react-component.*Custom templates \(.steno\/templates\/\):\n {2}prep/s,
  );
  expect(await p.ok('template ?prep')).toContain(
    'Parameters: {file} (required), {method?:minmax} (optional, default: minmax)',
  );
  expect(await raws(p, 'template prep a.csv method:zscore')).toEqual(['dx:@a.csv', 'ch:^ +normalize .method:zscore']);
  expect(await p.fails('template +create prep', 1, { input })).toContain('⚠ Template exists: "prep" already exists.');
  expect(await p.fails('template prep gone.csv')).toMatch(
    /⚠ Template stopped: File not found: gone.csv.*Completed: 0 of 2 commands/s,
  );

  await p.ok('template +export prep');
  const other = project(FILES);
  await other.ok(['template', '+import', p.path('prep.template.json')]);
  expect(other.read('.steno/templates/prep.json')).toBe(p.read('.steno/templates/prep.json'));
  expect(await p.ok('template -prep')).toBe('Template "prep" removed.\n');
});

test('a template reaches nothing outside the project, and cannot call itself for ever', async () => {
  const p = project({
    't.json': { name: '../../x', commands: ['dx:@a'] },
    '.steno/templates/loop.json': { commands: ['steno:template loop'] },
  });
  expect(await p.fails('template +import t.json', 2)).toContain('⚠ Invalid template name');
  expect(await p.fails('template react-component ../../Out')).toContain('Path outside the project');
  expect(await p.fails('template loop')).toContain('⚠ Template loop');
});

test('a slot takes a reference, a brace can be escaped, and .dry runs no template', async () => {
  const p = project(FILES);
  await p.ok(['alias', 'look', 'dx:@{1}']);
  expect(await raws(p, 'look @a.csv && look ^')).toEqual(['dx:@a.csv', 'dx:^']);
  await p.ok(['alias', 'dump', `run -o out -- sh -c "awk '\\{print}' a.csv > out"`]);
  await p.ok('dump');
  expect(p.read('out')).toBe(TABLE);
  expect(await p.ok('template react-component Z .dry')).toContain('  mk:components/Z.css +module');
  expect(p.exists('components')).toBe(false);
});
