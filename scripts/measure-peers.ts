// Gives steno and its peers one project, edits it, and prints the table of docs/comparison.md:
// `measure-peers.ts [--dist DIR] [TOOL…]`. An output is judged against running every generator from nothing.
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { isInstalled, REPOSITORY, writeFiles } from './bench/measure.ts';
import {
  DAEMON,
  EDITS,
  type Edit,
  FILES,
  GENERATORS,
  type Generator,
  HIDING,
  installRender,
  PACKAGES,
  type Place,
  RAISED_PIN,
} from './peers/project.ts';
import { runAll, type Tool, toolsFor } from './peers/tools.ts';

const TOOLS = toolsFor(GENERATORS);
const { values, positionals } = parseArgs({ options: { dist: { type: 'string' } }, allowPositionals: true });
const unknown = positionals.find((name) => !TOOLS.some((tool) => tool.name === name));
if (unknown) throw new Error(`No tool is called ${unknown}. There are: ${TOOLS.map(({ name }) => name).join(', ')}`);
const lacking = ['python3', 'Rscript', 'node', 'make', 'cc', 'git'].filter((program) => !isInstalled(program));
if (lacking.length > 0) throw new Error(`The generators need these programs: ${lacking.join(', ')}`);

const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'steno-peers-')));
const daemon = spawn('node', ['-e', DAEMON, join(scratch, 'daemon')], { stdio: 'ignore' });
daemon.unref();
process.on('exit', () => {
  daemon.kill();
  fs.rmSync(scratch, { recursive: true, force: true });
});
// Every trial is put at this one path, since a tool may hold a path in its cache.
const stage = join(scratch, 'stage');
const folder = join(stage, 'project');
const programs = join(stage, 'bin');
const log = join(stage, 'home/ran.log');
const ENV = {
  PATH: [programs, process.env.PATH].join(delimiter),
  HOME: join(stage, 'home'),
  LANG: 'C.UTF-8',
  GREETING: 'hello',
  DVC_NO_ANALYTICS: '1',
  DVC_SITE_CACHE_DIR: join(stage, 'home'),
};
const COMMIT = 'git add -A && git -c user.name=test -c user.email=test@example.com commit -q --allow-empty -m work';

const attempt = (line: string, env: Record<string, string> = ENV, cwd = folder) =>
  spawnSync('sh', ['-c', line], { cwd, env, encoding: 'utf8' });

function must(line: string, env: Record<string, string> = ENV, cwd = folder): void {
  const { status, stdout, stderr } = attempt(line, env, cwd);
  if (status !== 0) throw new Error(`${line} ended with ${status}:\n${stdout}${stderr}`);
}

function emptyStage(): void {
  fs.rmSync(stage, { recursive: true, force: true });
  writeFiles(folder, FILES);
  const steno = join(resolve(values.dist ?? join(REPOSITORY, 'dist')), 'bin.js');
  writeFiles(stage, { 'home/.keep': '', 'bin/steno': `#!/bin/sh\nexec node '${steno}' "$@"\n` });
  fs.chmodSync(join(programs, 'steno'), 0o755);
  installRender(programs, 'p');
}

function outputsAreRight(generators: Generator[], env: Record<string, string>): boolean {
  const outputs = generators.map(({ output }) => output);
  must(
    `rm -rf truth && cp -R project truth && cd truth && rm -rf ${outputs.join(' ')} tools/__pycache__ cache`,
    env,
    stage,
  );
  must(runAll(generators), env, join(stage, 'truth'));
  // Snakemake leaves a hidden file of its own in an output folder.
  return outputs.every((output) => attempt(`diff -r -x '.*' ${output} ../truth/${output}`).status === 0);
}

function afterEdit(tool: Tool, { needs, make }: Omit<Edit, 'title'>, generators = GENERATORS): string {
  const env = { ...ENV };
  const update = (): void => must(tool.update, env);
  const place: Place = { folder, programs, env, update, write: (files) => writeFiles(folder, files) };
  make(place);
  must(COMMIT);
  fs.writeFileSync(log, '');
  update();
  if (!outputsAreRight(generators, env)) return '**missed**';
  const ran = fs.readFileSync(log, 'utf8').split('\n');
  const needless = ran.filter((name) => name && !needs.includes(name)).length;
  return needless > 0 ? `${needless} needless` : 'exact';
}

function clone(): void {
  must('mv project origin && git clone -q origin project', ENV, stage);
  writeFiles(folder, PACKAGES);
}

/** A check must tell a commit that forgot to regenerate from one that did not, each in a new clone. */
function checkInClones({ check }: Tool, edit: Record<string, string>): string {
  if (!check) return 'has none';
  clone();
  const passesGood = attempt(check).status === 0;
  writeFiles(folder, edit);
  must(`${COMMIT} && rm -rf ../origin`);
  clone();
  const failsBad = attempt(check).status !== 0;
  return passesGood && failsBad ? 'right' : passesGood ? '**missed**' : 'false alarm';
}

function handEdit(tool: Tool): string {
  writeFiles(folder, { 'banner.txt': 'by hand' });
  const { status } = attempt(tool.update);
  if (fs.readFileSync(join(folder, 'banner.txt'), 'utf8') !== 'by hand') return 'overwritten';
  return status === 0 ? '**missed**' : 'kept, and reported';
}

function failure(tool: Tool): string {
  const path = join(folder, 'total.txt');
  const old = fs.readFileSync(path, 'utf8');
  writeFiles(folder, { 'tools/total.py': "open('total.txt', 'w').write('half')\nraise SystemExit(1)\n" });
  if (attempt(tool.update).status === 0) return '**missed**';
  if (!fs.existsSync(path)) return 'deleted';
  return fs.readFileSync(path, 'utf8') === old ? 'as before' : 'half written';
}

const TRIALS: [string, (tool: Tool) => string][] = [
  ...EDITS.map((edit): (typeof TRIALS)[number] => [edit.title, (tool) => afterEdit(tool, edit)]),
  ['a new clone is brought up to date', (tool) => afterEdit(tool, { needs: [], make: clone })],
  ['a check that runs nothing, in a new clone', (tool) => checkInClones(tool, { 'data.csv': 'a,5\n' })],
  ['the same, after a pin is raised', (tool) => checkInClones(tool, RAISED_PIN)],
  ['an output that was edited by hand', handEdit],
  ['the output of a generator that fails', failure],
];

function setUp(tool: Tool): void {
  writeFiles(folder, tool.files);
  // The second update lets a tool settle that saw a folder before its outputs were in it.
  for (const line of ['git init -q', COMMIT, ...tool.setUp, tool.update, tool.update, COMMIT]) must(line);
}

/** Each is set up in a folder where it has run before. */
const whenHidden = ({ name }: Tool): string[] =>
  HIDING.flatMap(({ generator, files, edit }) =>
    toolsFor([generator])
      .filter((tool) => tool.name === name)
      .map((tool) => {
        emptyStage();
        writeFiles(folder, files);
        must(`${generator.line} && rm ${generator.output}`);
        setUp(tool);
        return afterEdit(tool, edit, [generator]);
      }),
  );

const TITLES = [...HIDING.map(({ edit }) => edit.title), ...TRIALS.map(([title]) => title)];

function column(tool: Tool): string[] {
  emptyStage();
  const version = attempt(tool.version);
  console.error(
    `${tool.name}: ${version.status === 0 ? version.stdout.split('\n')[0] : 'skipped, as it is not installed'}`,
  );
  if (version.status !== 0) return TITLES.map(() => 'skipped');
  const hidden = whenHidden(tool);
  emptyStage();
  setUp(tool);
  must('rm -rf start && cp -a stage start', ENV, scratch);
  return hidden.concat(
    TRIALS.map(([, trial]) => {
      must('rm -rf stage && cp -a start stage', ENV, scratch);
      return trial(tool);
    }),
  );
}

const tools = TOOLS.filter(({ name }) => positionals.length === 0 || positionals.includes(name));
const columns = tools.map(column);
const row = (cells: unknown[]): void => console.log(`| ${cells.join(' | ')} |`);
row(['', ...tools.map(({ name }) => name)]);
console.log(`|${'---|'.repeat(tools.length + 1)}`);
for (const [index, title] of TITLES.entries()) row([title, ...columns.map((cells) => cells[index])]);
