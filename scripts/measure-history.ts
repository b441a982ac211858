// Replays a repository's history against its own generator:
//   measure-history.ts FOLDER TEXT [--own] [--commits N] [--to REF] [--install LINE] [--dist DIR]
// The step is the line that `steno init` offers at the last commit and that holds TEXT. With --own, TEXT is the line.
// At each commit the generated files are as the commit before left them, as when a contributor forgets the generator.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { REPOSITORY } from './bundle/places.ts';

const { values, positionals } = parseArgs({
  options: {
    commits: { type: 'string', default: '100' },
    to: { type: 'string', default: 'HEAD' },
    own: { type: 'boolean' },
    install: { type: 'string' },
    dist: { type: 'string', default: join(REPOSITORY, 'dist') },
  },
  allowPositionals: true,
});
const [folder = '.', text = ''] = positionals;
const scratch = fs.mkdtempSync(join(tmpdir(), 'steno-history-'));
/** The maintainer's folder, which is never cleaned; CI's, with the tools installed; and a clone with nothing. */
const [built, clean, bare] = [join(scratch, 'built'), join(scratch, 'clean'), join(scratch, 'bare')];

const git = (cwd: string, ...args: string[]): string =>
  execFileSync(
    'git',
    ['-c', 'user.name=replay', '-c', 'user.email=replay@example.com', '--literal-pathspecs', ...args],
    {
      ...{ cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 },
    },
  ).trim();

function timed(
  cwd: string,
  [program = '', ...args]: string[],
): { ms: number; isOk: boolean; said: string; stdout: string } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
  return { ms: performance.now() - start, isOk: status === 0, said: `${stdout}${stderr}`.slice(-2000), stdout };
}

const steno = (cwd: string, ...args: string[]): ReturnType<typeof timed> =>
  timed(cwd, ['node', join(resolve(values.dist), 'bin.js'), ...args]);

/** Runs --install where what it would install has changed. */
function install(cwd: string): void {
  const wanted = values.install && git(cwd, 'ls-files', '-s', 'package-lock.json');
  if (!wanted || installed.get(cwd) === wanted) return;
  const { isOk, said } = timed(cwd, ['sh', '-c', values.install ?? '']);
  if (!isOk) throw new Error(said);
  installed.set(cwd, wanted);
}
const installed = new Map<string, string>();

function checkOut(cwd: string, commit: string): void {
  git(cwd, 'fetch', '-q', built, commit);
  git(cwd, 'checkout', '-qf', commit);
  git(cwd, 'clean', '-qfdx', '-e', 'node_modules');
}

function commitAll(cwd: string): string {
  git(cwd, 'add', '-A');
  git(cwd, 'commit', '-q', '--allow-empty', '--no-verify', '-m', 'replay');
  return git(cwd, 'rev-parse', 'HEAD');
}

const filesOf = (cwd: string): string => git(cwd, 'ls-tree', 'HEAD').replace(/^.*\t\.steno\n/m, '');

interface Judged {
  state: string;
  outputs: string[];
  reasons: { path: string; change: string }[];
}

function generator(): { argv: string[]; cwd: string; line: string } {
  if (values.own) return { argv: ['sh', '-c', text], cwd: '.', line: text };
  const { generators }: { generators: ReturnType<typeof generator>[] } = JSON.parse(
    steno(built, 'init', '--json').stdout,
  );
  const offered = generators.find(({ line }) => line.includes(text));
  if (!offered) throw new Error(`init offers only:\n${generators.map(({ line }) => line).join('\n')}`);
  return offered;
}

try {
  for (const clone of [built, clean, bare]) git('.', 'clone', '-q', folder, clone);
  git(built, 'config', 'uploadpack.allowAnySHA1InWant', 'true');
  const [first = '', ...commits] = git(
    ...[built, 'rev-list', '--first-parent', '--reverse', `-${Number(values.commits) + 1}`, values.to],
  ).split('\n');
  git(built, 'checkout', '-qf', values.to);
  const { argv, cwd, line } = generator();
  git(built, 'checkout', '-qf', first);
  const generate = (root: string): ReturnType<typeof timed> => timed(join(root, cwd), argv);
  install(built);
  generate(built);
  const recorded = steno(built, '-C', cwd, 'run', '--', ...argv);
  console.log(`${line}\n${recorded.said}`);
  if (!recorded.isOk) throw new Error('The generator could not be recorded.');
  let held = commitAll(built);

  const counts = { commits: 0, failed: 0, changes: 0, missed: 0, falseAlarms: 0, wrongVerify: 0, wrongRefresh: 0 };
  const seconds = { stale: 0, verify: 0, regenerate: 0 };
  const causes: Record<string, number> = {};
  const fault = (kind: 'missed' | 'wrongVerify' | 'wrongRefresh', commit: string, said: string): void =>
    console.log(`${kind} ${++counts[kind]} at ${commit}\n${said}`);
  for (const commit of commits) {
    git(built, 'checkout', '-qf', held);
    const { outputs }: Judged = JSON.parse(steno(built, 'stale', '--json').stdout).steps[0];
    const generated = git(built, 'ls-files', '-z', ...outputs, '.steno');
    git(built, 'checkout', '-qf', commit);
    git(built, 'checkout', '-q', held, '--', ...generated.split('\0').filter(Boolean));
    const forgotten = commitAll(built);

    checkOut(clean, forgotten);
    install(clean);
    const truth = generate(clean);
    if (!truth.isOk) {
      counts.failed++;
      continue;
    }
    const diff = timed(clean, ['git', 'status', '--porcelain']);
    const isChanged = diff.stdout !== '';
    commitAll(clean);
    const right = filesOf(clean);

    checkOut(bare, forgotten);
    const check = steno(bare, 'stale', '--json');
    const { state, reasons }: Judged = JSON.parse(check.stdout).steps[0];
    checkOut(clean, forgotten);
    const verify = steno(clean, 'verify');
    counts.commits++;
    counts.changes += Number(isChanged);
    seconds.stale += check.ms / 1000;
    seconds.verify += verify.ms / 1000;
    seconds.regenerate += (truth.ms + diff.ms) / 1000;
    if (isChanged && ['fresh', 'unverified'].includes(state)) fault('missed', commit, diff.stdout);
    if (verify.isOk === isChanged) fault('wrongVerify', commit, `${diff.stdout}${verify.said}`);
    if (!isChanged && state !== 'fresh') {
      const cause = reasons
        .slice(0, 2)
        .map(({ change, path }) => `${change} ${path}`)
        .join(', ');
      causes[cause] = (causes[cause] ?? 0) + 1;
      counts.falseAlarms++;
    }
    if (state !== 'fresh') {
      install(built);
      // The maintainer builds without steno first, which leaves every cache warm.
      generate(built);
      const { said } = steno(built, 'refresh!');
      held = commitAll(built);
      if (filesOf(built) !== right) fault('wrongRefresh', commit, said);
    } else held = forgotten;
  }
  console.log({ ...counts, causes, seconds });
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
