import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { library, project, runs } from '../rig.ts';

const { steno } = await library();
const TABLE = 'id,x,y\na,1,4\nb,2,9\nc,5,7\n';

async function expectNoCrash(p, line) {
  const { json, text } = await steno(line, { cwd: p.dir, env: p.env });
  expect(json.error?.type, `${line}: ${json.error?.message}`).not.toBe('Internal error');
  expect(text).toBeTypeOf('string');
}

async function worked() {
  const p = project({
    'a.csv': TABLE,
    'doc.md': '# One\ntext\n',
    'dir/x': '',
    '.steno/config.json': { recipes: { 'stat:own': { run: ['cp', '{input}', '{output}'] } } },
  });
  const lines = [
    'dx:@a.csv',
    'ch:^ +normalize',
    'bookmark mark',
    'fork:alt',
    'run -i dir -o out -- mkdir out',
    'link doc.md#One @a.csv',
    'stat:own @a.csv',
    'ch:@a.csv +normalize',
    'undo',
    'alias look "dx:@{1}"',
    'export w.json',
  ];
  expect((await steno(lines.join(' && '), { cwd: p.dir, env: p.env })).json.error).toBeUndefined();
  p.write({ '.steno/templates/own.json': { parameters: [{ name: 'n', default: 'a' }], commands: ['dx:@{n}.csv'] } });
  return p;
}

/** Every place in a JSON value, as its holder and key. */
const places = (value) =>
  value && typeof value === 'object' ? Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])]) : [];

const ODD = [
  undefined,
  null,
  0,
  -1,
  1e99,
  true,
  '',
  '.',
  '..',
  '*',
  '[',
  'n_001',
  'n_1e9',
  'main',
  'alt',
  '__proto__',
  '\0',
  'a.csv/x',
  [],
  [null],
  [[]],
  {},
  { length: 1 },
];
const LINES = [
  'status && history && graph && branches',
  'stale --all',
  'why a_zscore.csv',
  'search a',
  'export! .html',
  'export! .sh && export! .md && export! x.json',
  'diff @main @alt',
  'diff n_001..n_005',
  'dx:^',
  'dx:@mark',
  'look a.csv',
  'template own',
  'undo!',
  'redo',
  'import! w.json',
  'replay +dry',
  'accept',
  'new-session',
  'merge:alt',
];

test('no state file, however it is mangled, crashes a command', { timeout: 900_000 }, async () => {
  const original = await worked();
  const files = [
    'w.json',
    ...fs
      .readdirSync(original.path('.steno'), { recursive: true })
      .filter((name) => /^(?!cache|backups).*json$/.test(name))
      .map((name) => `.steno/${name}`),
  ];
  const p = project();
  const mangling = fc.record({
    file: fc.constantFrom(...files, 'w.json', '.steno/graph.json', '.steno/current-session.json'),
    place: fc.nat(),
    value: fc.constantFrom(...ODD),
    cut: fc.option(fc.nat(), { freq: 2 }),
  });
  const property = fc.asyncProperty(mangling, async ({ file, place, value, cut }) => {
    fs.rmSync(p.dir, { recursive: true });
    fs.cpSync(original.dir, p.dir, { recursive: true });
    const json = p.readJson(file);
    const [holder, key] = places(json)[place % places(json).length];
    holder[key] = value;
    const text = JSON.stringify(json);
    p.write({ [file]: cut !== null && cut % 8 === 0 ? text.slice(0, cut % text.length) : text });
    for (const line of LINES) await expectNoCrash(p, line);
  });
  await fc.assert(property, { seed: 8, numRuns: runs(30), endOnFailure: true });
});

test('no command line crashes', { timeout: 900_000 }, async () => {
  const p = await worked();
  const { commands } = (await steno('help')).json;
  // Those left out wait for input, or start another program.
  const names = commands
    .map(({ name }) => name)
    .filter((name) => !['mcp', 'hook', 'setup', 'transcript', 'run', 'merge-driver', 'reset'].includes(name));
  const verbs = [
    'dx:',
    'ch:',
    'ch:^',
    'viz:pca',
    'stat:ttest',
    'stat:own',
    'mk:',
    'mk:x.ts',
    'fnd:a',
    'doc:',
    'fork:',
    'compare:main',
    '?plan',
    'look',
  ];
  const words = [
    '@a.csv',
    '@dir',
    '@doc.md#One',
    '@mark',
    '@alt:^',
    '@alt:-9',
    '@n_002',
    '@*.csv',
    '@[',
    '@.',
    '^',
    'n_001',
    'n_002..',
    '..',
    '.',
    'main',
    'a.csv/x',
    '""',
    '!',
    '?',
    '~',
    '+normalize',
    '+filter',
    '+export',
    '+full',
    '+files',
    '+create',
    '.dry',
    '.out:dir',
    '.out:',
    '.where:"x > 1"',
    '.json',
    '-x',
    '-n',
    '3',
    '--base',
    '--',
    '&&',
    'constructor',
    '__proto__',
    '#',
    '"\0"',
    '{1}',
  ];
  const line = fc.tuple(fc.constantFrom(...names, ...verbs), fc.array(fc.constantFrom(...words), { maxLength: 3 }));
  const property = fc.asyncProperty(line, ([first, rest]) => expectNoCrash(p, [first, ...rest].join(' ')));
  await fc.assert(property, { seed: 8, numRuns: runs(300), endOnFailure: true });
});

test('no condition crashes, and none runs as code', async () => {
  const p = project({ 'a.csv': TABLE });
  const token = fc.constantFrom(
    ...'x y id 1 -2.5e3 > <= == != = ( ) [ ] , and or not in && || ! \' " ` \\ ; NA + * / . % ~'.split(' '),
    'process.exit(3)',
    'constructor',
    ' ',
  );
  const property = fc.asyncProperty(fc.array(token, { minLength: 1, maxLength: 9 }), (tokens) =>
    expectNoCrash(p, ['ch:@a.csv', '+filter', `.where:${tokens.join(' ')}`]),
  );
  await fc.assert(property, { seed: 8, numRuns: runs(200) });
});
