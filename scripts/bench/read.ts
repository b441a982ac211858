// Searches beside ripgrep. STENO_BENCH_FOLDER names a checkout to use in place of the generated project.
import { spawnSync } from 'node:child_process';
import { type Contender, isInstalled, race, type Suite } from './measure.ts';

function generated(count: number): Record<string, string> {
  const module = (index: number): string => {
    const next = (index + 1) % count;
    const functions = Array.from({ length: 30 }, (_, at) =>
      [
        `/** Works out step ${at} of order ${index}. */`,
        `export function order${index}Step${at}(items: number[], rate: number): number {`,
        `  const total = items.reduce((sum, item) => sum + item * rate, ${at});`,
        `  return total > 100 ? order${next}Step${at}(items, rate / 2) : total;`,
        '}\n',
      ].join('\n'),
    );
    return `import * as next from '../area${next % 40}/order${next}.ts';\n\n${functions.join('\n')}`;
  };
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`src/area${index % 40}/order${index}.ts`, module(index)]),
  );
}

export const suite: Suite = ({ steno, scratch, ratio, quick }) => {
  if (!isInstalled('rg')) return console.log('skipped: ripgrep is not installed');
  const {
    STENO_BENCH_FOLDER: given,
    STENO_BENCH_TEXT: text = 'step 7 of order 12.',
    STENO_BENCH_SYMBOL: symbol = 'order12Step7',
  } = process.env;
  const cwd = given ?? scratch({ ...generated(quick ? 200 : 3000), '.gitignore': 'node_modules/\n*.log\n' });
  if (!given)
    for (const args of [
      ['init', '-q'],
      ['add', '-A'],
    ])
      spawnSync('git', args, { cwd });
  const read = (query: string): Contender => ({ argv: [...steno, 'read', query], cwd });
  const times = race(
    {
      start: { argv: [...steno, '--version'], cwd },
      text: read(text),
      symbol: read(symbol),
      rgText: { argv: ['rg', '-nF', text, '.'], cwd },
      rgSymbol: { argv: ['rg', '-nwF', symbol, '.'], cwd },
    },
    quick ? 3 : 11,
  );
  ratio('text search beyond start-up / ripgrep', times.text - times.start, times.rgText, 3);
  ratio('symbol search beyond start-up / ripgrep', times.symbol - times.start, times.rgSymbol, 5);
};
