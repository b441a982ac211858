// The data verbs beside base R, as whole processes that read the same file and write their result.
import fs from 'node:fs';
import { join } from 'node:path';
import { type Bench, type Contender, isInstalled, once, peakMegabytes, race, type Suite } from './measure.ts';

function writeTable(
  path: string,
  rows: number,
  features: number,
  cell: (random: number, column: number) => string,
): void {
  const file = fs.openSync(path, 'w');
  let state = 1;
  let text = `id,group,${Array.from({ length: features }, (_, column) => `x${column + 1}`).join(',')}\n`;
  for (let row = 0; row < rows; row++) {
    text += `S${row + 1},${row % 2 ? 'treated' : 'control'}`;
    for (let column = 0; column < features; column++) {
      state = (state * 48_271) % 2_147_483_647;
      text += `,${cell(state / 2_147_483_647, column)}`;
    }
    text += '\n';
    if (text.length < 1 << 20 && row < rows - 1) continue;
    fs.writeSync(file, text);
    text = '';
  }
  fs.closeSync(file);
}

const measurement = (random: number, column: number): string =>
  (random * (column % 4 === 3 ? 5000 : 100)).toFixed(column % 4 === 3 ? 0 : 4);

const LONG: [command: string, r: string][] = [
  ['dx:@long.csv', 'print(summary(d)); print(anyDuplicated(d$id)); print(table(d$group))'],
  ['ch:@long.csv +filter .where:"x1 > 50"', 'write.csv(d[d$x1 > 50, ], "r.csv", row.names = FALSE)'],
  ['ch:@long.csv +normalize', 'd[-(1:2)] <- scale(d[-(1:2)]); write.csv(d, "r.csv", row.names = FALSE)'],
];

const WIDE: [command: string, r: string][] = [
  ['viz:pca @wide.csv', 'p <- prcomp(d[-(1:2)]); pdf("r.pdf"); plot(p$x); dev.off()'],
  [
    'stat:ttest @wide.csv .by:group',
    'a <- d$group == "control"; p <- sapply(d[-(1:2)], function(x) t.test(x[a], x[!a])$p.value); write.csv(cbind(p, p.adjust(p, "BH")), "r.csv")',
  ],
];

export const suite: Suite = ({ steno, scratch, ratio, quick }: Bench) => {
  if (!isInstalled('Rscript')) return console.log('Skipped: Rscript is not installed.');
  const [rows, features] = quick ? [50_000, 1000] : [1_000_000, 20_000];
  // R takes up to a minute a run, and the ratios are far from their bounds.
  const runs = 1;
  const [cwd, tenth] = [scratch(), scratch()];
  writeTable(join(cwd, 'long.csv'), rows, 8, measurement);
  writeTable(join(tenth, 'long.csv'), rows / 10, 8, measurement);
  writeTable(join(cwd, 'wide.csv'), 200, features, (random) => (random * 20).toFixed(3));
  const ours = (command: string, folder = cwd): Contender => ({
    argv: [...steno, `${command} !`],
    cwd: folder,
    // Without its state, steno hashes the input afresh each time, as on a first run.
    prepare: () => fs.rmSync(join(folder, '.steno'), { recursive: true, force: true }),
  });
  const inR = (table: string, code: string): Contender => ({
    argv: ['Rscript', '-e', `d <- read.csv("${table}"); ${code}`],
    cwd,
  });

  for (const [command, code] of LONG) {
    const times = race({ steno: ours(command), r: inR('long.csv', code), tenth: ours(command, tenth) }, runs);
    ratio(`${command}, ${rows} rows / R`, times.steno, times.r, 1 / 3);
    ratio('  ten times the rows', times.steno, times.tenth, 12);
    ratio('  peak memory / 500 MB', peakMegabytes(ours(command)), 500, 1, 'MB');
  }
  for (const [command, code] of WIDE) {
    const times = race({ steno: ours(command), r: inR('wide.csv', code) }, runs);
    ratio(`${command}, 200 by ${features} / R`, times.steno, times.r, 1);
  }
  fs.writeFileSync(join(tenth, 'huge.csv'), 'id,x\n');
  fs.truncateSync(join(tenth, 'huge.csv'), 5_000_000_000);
  const refusal = once({ ...ours('ch:@huge.csv +normalize', tenth), exit: 1 });
  ratio('refusing a 5 GB table / dx of a tenth of the rows', refusal.ms, once(ours('dx:@long.csv', tenth)).ms, 1);
};
