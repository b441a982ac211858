// Runs the main job in a scratch folder, on a made-up survey, and shows each command with what it prints.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { shellLine } from '../src/text/shell.ts';
import { REPOSITORY } from './bundle/places.ts';

const COUNTS = `site,clover,plantain,rush,sedge,sorrel,yarrow
A1,7,5,0,1,4,6
A2,6,7,1,0,5,4
A3,8,4,0,2,3,5
B1,1,0,8,6,2,0
B2,0,2,6,9,1,1
B3,2,1,7,7,0,0
C1,4,3,3,2,8,1
C2,3,5,2,4,7,0
`;
const METADATA =
  'site,Management\nA1,grazed\nA2,grazed\nA3,grazed\nB1,flooded\nB2,flooded\nB3,flooded\nC1,mown\nC2,mown\n';

const { values } = parseArgs({ options: { dist: { type: 'string', default: join(REPOSITORY, 'dist') } } });
const scratch = fs.mkdtempSync(join(tmpdir(), 'steno-demo-'));
const [original, clone] = [join(scratch, 'survey'), join(scratch, 'clone')];

function run(cwd: string, [program = '', ...args]: string[], expected = 0): void {
  const { status, error } = spawnSync(program, args, { cwd, stdio: 'inherit' });
  if (status !== expected) throw new Error(`${program} ended with ${error?.message ?? status}, not ${expected}.`);
}

function steno(cwd: string, args: string[], expected = 0): void {
  console.log(`\n$ steno ${shellLine(args)}`);
  run(cwd, ['node', join(values.dist, 'steno.js'), ...args], expected);
}

fs.mkdirSync(original);
fs.writeFileSync(join(original, 'counts.csv'), COUNTS);
fs.writeFileSync(join(original, 'metadata.csv'), METADATA);
run(original, ['git', 'init', '-q']);
steno(original, ['dx:@counts.csv']);
steno(original, ['ch:^', '+normalize', '.method:clr']);
steno(original, ['viz:pca', '^', '@metadata.csv', '.color:Management']);
steno(original, [
  'run',
  '-i',
  'counts_clr.csv',
  '-o',
  'lines.txt',
  '--',
  'sh',
  '-c',
  'wc -l < counts_clr.csv > lines.txt',
]);

console.log('\n# Commit, clone elsewhere, and change one count in the clone.');
run(original, ['git', 'add', '-A']);
run(original, [
  'git',
  '-c',
  'user.name=demo',
  '-c',
  'user.email=demo@example.com',
  '-c',
  'commit.gpgsign=false',
  'commit',
  '-qm',
  'Survey',
]);
run(scratch, ['git', 'clone', '-q', original, clone]);
fs.writeFileSync(join(clone, 'counts.csv'), COUNTS.replace('A1,7', 'A1,2'));
steno(clone, ['stale', '--check'], 1);
steno(clone, ['refresh']);
steno(clone, ['stale', '--check']);
steno(clone, ['export', '.html']);
console.log(`\nOpen ${join(clone, 'workflow.html')} to see the graph and the figure.`);
