import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { project } from '../../rig.ts';
import { essence, partOf, SHOPS } from './samples.ts';

const FENCE = '```';
const chunk = (head, code) => `${FENCE}${head}\n${code}\n${FENCE}\n`;
const RMD = [
  '# Cleaning\n\nWe call tidy first.\n',
  chunk('{r setup, echo=FALSE}', '# Drops gaps.\ntidy <- function(d) {\n  na.omit(d)\n}'),
  chunk('r', 'shown <- function() 1'),
  chunk('{python}', 'def score(x):\n    return x * 2'),
].join('\n');

const cell = (type, text) => ({ cell_type: type, metadata: {}, source: text.split(/(?<=\n)/) });
const notebook = (outputs = []) =>
  JSON.stringify(
    {
      cells: [
        cell('markdown', 'def shown(): pass'),
        {
          ...cell('code', '%matplotlib inline\n# Drops gaps.\ndef tidy(d):\n    !echo "hi"\n    return d.dropna()'),
          outputs,
        },
        cell('code', '%%R\nscore <- function(x) x * 2'),
      ],
      metadata: { kernelspec: { language: 'python' } },
      nbformat: 4,
    },
    null,
    1,
  );

const lineOf = (text, word) => text.split('\n').findIndex((line) => word.test(line)) + 1;
const definitions = async (p, name) =>
  (await p.json(['read', name])).matches
    .filter(({ kind }) => kind === 'definition')
    .map(({ path, line }) => `${path}:${line}`);

describe.each([
  ['a.Rmd', RMD],
  ['a.qmd', RMD],
  ['a.ipynb', notebook()],
])('%s', (name, text) => {
  test('read, fnd and doc know the cells that run, in each language', async () => {
    const p = project({ [name]: text });
    expect(await definitions(p, 'tidy')).toEqual([`${name}:${lineOf(text, /tidy <-|def tidy/)}`]);
    expect(await definitions(p, 'shown')).toEqual([]);
    expect(await p.ok('fnd:score')).toContain(`${name}:${lineOf(text, /score/)}`);
    expect(await p.ok(['read', name, '--outline'])).toMatch(/fn tidy\(d\)\n.*fn score\(x\)/);
    await p.ok(`doc:@${name} .out:api.md`);
    expect(p.read('api.md')).toMatch(/tidy[\s\S]*Drops gaps\./);
  });

  test('a function in a cell is a part', async () => {
    const was = await essence(name, text, 'tidy');
    expect((await partOf(name, text, 'tidy')).text).toMatch(/^# Drops gaps\.\n(?:def )?tidy/);
    expect(await essence(name, text.replace('x * 2', 'x * 3'), 'tidy')).toBe(was);
    expect(await essence(name, text.replace(/na\.omit|dropna/, 'unique'), 'tidy')).not.toBe(was);
    expect(await essence(name, text.replace('x * 2', 'x * 3'), 'score')).not.toBe(await essence(name, text, 'score'));
  });

  test('rm leaves a cell alone', async () => {
    const p = project({ [name]: text });
    expect(await p.fails(`rm:@${name}#tidy !`)).toMatch(/Cannot remove/);
    expect(p.read(name)).toBe(text);
  });
});

test("running a notebook again is no change to its functions, and editing IPython's commands is", async () => {
  const was = await essence('a.ipynb', notebook(), 'tidy');
  expect(await essence('a.ipynb', notebook([{ text: ['new\n'] }]), 'tidy')).toBe(was);
  expect(await essence('a.ipynb', notebook().replace('!echo', '!printf'), 'tidy')).not.toBe(was);
});

test('a dot is part of a name in R, and a hyphen in a shell', async () => {
  const p = project({
    'shop.R': SHOPS['shop.R'],
    'use.R': 'show <- function(x) print.total(x)\n.own <- function() 1\n',
    'a.sh': 'set-up() { :; }\n',
  });
  expect(await definitions(p, 'total')).toEqual(['shop.R:9']);
  expect(await definitions(p, 'print.total')).toEqual(['shop.R:24']);
  expect(await definitions(p, '.own')).toEqual(['use.R:2']);
  expect(await definitions(p, 'set-up')).toEqual(['a.sh:1']);
  expect(await definitions(p, 'Cart.add')).toEqual(['shop.R:17']);
  expect(await p.ok(['read', 'print.total', '--callers'])).toContain('use.R');
});

test('doc lists what roxygen exports, and the functions of a script', async () => {
  const p = project({ 'src/shop.R': SHOPS['shop.R'], 'src/shop.sh': SHOPS['shop.sh'] });
  await p.ok('doc:@src/ .out:api.md');
  const headings = p.read('api.md').match(/(?<=^#{3,} `).*(?=`)/gm);
  expect(headings).toEqual(['Cart', 'Cart.add', 'total', 'Cart', 'total']);
  expect(p.read('api.md')).toContain('\nAdds up the prices.\n');
  p.write({ 'src/shop.R': SHOPS['shop.R'].replace('* tax', '* 2') });
  expect(await p.states()).toEqual({ 'api.md': 'fresh' });
  p.write({ 'src/more.R': 'extra <- function() 1\n' });
  expect(await p.states()).toEqual({ 'api.md': 'stale' });
});

test('a folder of results is still reported when it holds a script', async () => {
  const p = project({ 'out/a.csv': 'id,x\na,1\n', 'out/make.R': 'make <- function() 1\n' });
  expect(await p.ok('doc:@out/')).toContain('Report of 1 table');
});

describe('what 0.1.0 recorded keeps its meaning', () => {
  const sha = (text) => createHash('sha256').update(text).digest('hex');

  test("a notebook's headings and keys, a word in a script, and the API of a folder", async () => {
    expect(await essence('a.Rmd', RMD, 'Cleaning')).toBe(await essence('a.md', RMD, 'Cleaning'));
    expect(await essence('a.ipynb', notebook(), 'nbformat')).toBe('4');
    expect(await essence('a.sh', 'make deploy\n', 'deploy')).toBe('make deploy\n');
    expect(await partOf('a.R', SHOPS['shop.R'], '(api)')).toBeUndefined();
  });

  test('a link to an R function, which stood for its whole file, is fresh until that file changes', async () => {
    const [code, page] = [SHOPS['shop.R'], '# Guide\n'];
    const record = {
      version: 1,
      id: 'n_001',
      raw: 'link guide.md @shop.R#total',
      kind: 'link',
      command: 'link guide.md @shop.R#total',
      inputs: [{ path: 'shop.R', part: 'total', sha256: sha(code), file: sha(code) }],
      outputs: [{ path: 'guide.md', sha256: sha(page) }],
    };
    const p = project({ 'shop.R': code, 'guide.md': page, '.steno/steps/guide.md.json': record });
    expect(await p.states()).toEqual({ 'guide.md': 'fresh' });
    p.write({ 'shop.R': code.replace('* tax', '* 2') });
    expect(await p.states()).toEqual({ 'guide.md': 'stale' });
  });
});
