// Searches beside ripgrep. STENO_BENCH_FOLDER names a checkout to use in place of the generated project.
import { spawnSync } from 'node:child_process';
import { type Bench, type Contender, isInstalled, race, type Suite } from './measure.ts';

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

function compare({ steno, ratio, quick }: Bench, where: string, cwd: string, text: string, symbol: string): void {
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
  ratio(`text search in ${where}, beyond start-up / ripgrep`, times.text - times.start, times.rgText, 3);
  ratio(`symbol search in ${where}, beyond start-up / ripgrep`, times.symbol - times.start, times.rgSymbol, 4);
}

export const suite: Suite = (bench) => {
  if (!isInstalled('rg')) return console.log('skipped: ripgrep is not installed');
  const {
    STENO_BENCH_FOLDER: folder,
    STENO_BENCH_TEXT: text = 'TODO:',
    STENO_BENCH_SYMBOL: symbol = 'main',
  } = process.env;
  if (folder) return compare(bench, 'the folder', folder, text, symbol);
  for (const count of bench.quick ? [200] : [3000, 20_000]) {
    const cwd = bench.scratch({ ...generated(count), '.gitignore': 'node_modules/\n*.log\n' });
    for (const args of [
      ['init', '-q'],
      ['add', '-A'],
    ])
      spawnSync('git', args, { cwd });
    compare(bench, `${count} files`, cwd, 'step 7 of order 12.', 'order12Step7');
  }
};
