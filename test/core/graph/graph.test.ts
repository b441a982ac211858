import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildGraph } from '../../../src/core/graph/graph.ts';
import { templateOf, withMatches } from '../../../src/core/graph/matches.ts';
import { stepsOfRule } from '../../../src/core/records/rule.ts';
import { nodeId, recorded, stepWith } from '../../../src/core/records/step.ts';
import { FACTS } from '../../../src/plugins/facts/table.ts';

const kinds = new Map(FACTS.map((kind) => [kind.type, kind]));

/** `dir/` is a folder, `*` makes a glob, and `~` in front marks what only a tracer saw. */
function pin(word) {
  const path = word.replace(/^~|\/$/g, '');
  const kind = word.endsWith('/') ? 'folder' : word.includes('*') ? 'glob' : 'file';
  return { type: 'content', path, kind, digest: '0', ...(word[0] === '~' && { traced: true }) };
}

function step(number, facts, outputs) {
  const run = { by: { id: nodeId(number), raw: '' }, facts, outputs };
  const declared = stepWith({ kind: 'run', command: '' }, facts, outputs);
  return recorded({ ...declared, file: `${number}.json`, runFiles: ['run'] }, { is: 'ran', run });
}

/** Each step is written `inputs > outputs`, the oldest first. */
const stepsOf = (lines) =>
  lines.map((line, index) => step(index + 1, ...line.split('>').map((side) => side.match(/\S+/g)?.map(pin) ?? [])));
const graphOf = (steps, ignored = () => false) => buildGraph(steps, { tree: { ignored }, kinds });
const numbers = (steps) => steps.map(({ id }) => Number(id.slice(2)));
const edges = (graph) =>
  Object.fromEntries(graph.steps.map((each) => [numbers([each]), numbers(graph.upstream(each))]));

describe('the graph', () => {
  test('puts each step after all that it reads, however the steps are numbered', () => {
    const shape = fc.array(fc.tuple(fc.nat(), fc.array(fc.nat(), { maxLength: 3 })), { minLength: 1, maxLength: 30 });
    fc.assert(
      fc.property(shape, (nodes) => {
        const reads = nodes.map(([, picks], index) => (index === 0 ? [] : picks.map((pick) => pick % index)));
        const steps = nodes.map(([rank], index) =>
          step(
            (rank % 1000) * 100 + index,
            reads[index].map((other) => pin(`f${other}`)),
            [pin(`f${index}`)],
          ),
        );
        const order = graphOf(steps).steps;
        expect(order).toHaveLength(steps.length);
        for (const [index, others] of reads.entries())
          for (const other of others) expect(order.indexOf(steps[other])).toBeLessThan(order.indexOf(steps[index]));
      }),
      { seed: 20 },
    );
  });

  test('joins files, folders and globs to the steps that make them', () => {
    const steps = stepsOf([
      'site/index.html > page',
      'data/ > site/',
      'data/*.csv > sum',
      '> data/a.csv',
      '> data/b.txt',
    ]);
    expect(edges(graphOf(steps))).toEqual({ 1: [2], 2: [4, 5], 3: [4], 4: [], 5: [] });
  });

  test('does not count an ignored output as part of a folder', () => {
    const steps = stepsOf(['src/ > out', '> src/built.js']);
    expect(edges(graphOf(steps, (path) => path.endsWith('.js')))).toEqual({ 1: [], 2: [] });
  });

  test('refuses a declared cycle, and two claims to one file', () => {
    expect(() => graphOf(stepsOf(['b > a', 'a > b']))).toThrow(/a \(n_001\).*b \(n_002\)|b \(n_002\).*a \(n_001\)/);
    expect(() => graphOf(stepsOf(['> a', '> a']))).toThrow('a is claimed by both');
    expect(() => graphOf(stepsOf(['> site/', '> site/a']))).toThrow('site/a is claimed by both');
  });

  test('cuts a traced cycle at the oldest step, and says what it left out', () => {
    const steps = stepsOf(['~b > a', '~a > b']);
    const graph = graphOf(steps);
    expect([edges(graph), graph.leftOut(steps[0]), graph.leftOut(steps[1])]).toEqual([{ 1: [], 2: [1] }, ['b'], []]);
  });

  test('lets a fold order steps, but never close a cycle', () => {
    const fold = { ...pin('~src/'), fold: { like: ['.ts'] } };
    const [later, other, earlier] = stepsOf(['types > src/made.ts', '> src/notes.md', '> src/first.ts']);
    const graph = graphOf([later, other, earlier, step(4, [fold], [pin('types')])]);
    expect(edges(graph)).toEqual({ 1: [4], 2: [], 3: [], 4: [3] });
  });

  test('orders a chain that is deeper than the stack', () => {
    const lines = Array.from({ length: 20_000 }, (_, index) => `f${index + 1} > f${index}`);
    expect(numbers(graphOf(stepsOf(lines)).steps.slice(0, 2))).toEqual([20_000, 19_999]);
  });
});

describe('a rule', () => {
  const fill = ({ command }) => ({ command, argv: ['true'] });
  const rule = (each, makes) => ({
    ...{ id: 'n_001', raw: '', kind: 'run', command: '', declared: { inputs: [], outputs: [] } },
    ...{ each, makes: [makes], file: `.steno/steps/${makes}.each.json` },
  });
  const treeOf = (files, ignored = () => false) => ({
    kind: (path) => (files.includes(path) ? 'file' : undefined),
    list: () => files,
    ignored,
  });
  const ran = (of, match, output) =>
    recorded(
      { ...stepsOfRule(of, fill)({ match }), runFiles: ['run'] },
      { is: 'ran', run: { facts: [pin(match)], outputs: [pin(`~${output}`)] } },
    );
  const matched = async (tree, steps, ...rules) =>
    (await withMatches(tree, steps, rules, { fillRule: fill }))
      .map(({ rule: { match }, standing, outputs }) => `${match} ${standing.is} ${outputs.map(({ path }) => path)}`)
      .sort();
  const [sort, count] = [rule('raw/*.txt', 'sorted/{stem}.txt'), rule('sorted/*.txt', 'counts/{stem}.n')];

  test('has a step for each new file, and marks one whose file has gone', async () => {
    const steps = [ran(sort, 'raw/a.txt', 'sorted/a.txt'), ran(sort, 'raw/b.txt', 'sorted/b.txt')];
    expect(await matched(treeOf(['raw/a.txt', 'raw/c.txt', 'raw/c.md']), steps, sort)).toEqual([
      'raw/a.txt ran sorted/a.txt',
      'raw/b.txt unmatched sorted/b.txt',
      'raw/c.txt unrun sorted/c.txt',
    ]);
  });

  test('matches what another rule is yet to make, and not what it will take away', async () => {
    const steps = [ran(sort, 'raw/b.txt', 'sorted/b.txt'), ran(count, 'sorted/b.txt', 'counts/b.n')];
    expect(await matched(treeOf(['raw/a.txt', 'sorted/b.txt']), steps, count, sort)).toEqual([
      'raw/a.txt unrun sorted/a.txt',
      'raw/b.txt unmatched sorted/b.txt',
      'sorted/a.txt unrun counts/a.n',
      'sorted/b.txt unmatched counts/b.n',
    ]);
  });

  test('does not feed on its own outputs', async () => {
    const beside = rule('*.txt', '{stem}.out.txt');
    expect(await matched(treeOf(['a.txt', 'a.out.txt']), [], beside)).toEqual(['a.txt unrun a.out.txt']);
  });

  test('keeps its steps in a clone that lacks their ignored files', async () => {
    const clone = treeOf([], (path) => path.startsWith('raw/'));
    expect(await matched(clone, [ran(sort, 'raw/a.txt', 'sorted/a.txt')], sort)).toEqual([
      'raw/a.txt ran sorted/a.txt',
    ]);
  });

  test.each([
    ['raw/a.md', '{dir}/{stem}.md'],
    ['site/a.min.html', 'site/{stem}.min.html'],
    ['site/index.html', undefined],
  ])('learns from raw/a.txt and %s what the next file will make', (output, template) => {
    expect(templateOf({ each: 'raw/*.txt' }, { match: 'raw/a.txt' }, output)).toBe(template);
  });
});
