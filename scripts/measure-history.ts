// Replays a repository's history against its own generator: `measure-history.ts FOLDER 'SHELL LINE' [--commits N] [--dist DIR]`.
// At each commit the generated files are as the commit before left them, as when a contributor forgets the generator.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { once } from './bench/measure.ts';
import { REPOSITORY } from './bundle/places.ts';

const { values, positionals } = parseArgs({
  options: { commits: { type: 'string', default: '200' }, dist: { type: 'string', default: join(REPOSITORY, 'dist') } },
  allowPositionals: true,
});
const [folder = '.', line = 'true'] = positionals;
const scratch = fs.mkdtempSync(join(tmpdir(), 'steno-history-'));
const [truth, tried] = [join(scratch, 'truth'), join(scratch, 'tried')];
const git = (cwd: string, ...args: string[]): string =>
  execFileSync('git', args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const steno = (...args: string[]): string[] => ['node', join(resolve(values.dist), 'bin.js'), ...args];
const median = (times: number[]): number => times.toSorted((a, b) => a - b)[times.length >> 1] ?? Number.NaN;
const contentOf = (cwd: string, path: string): Buffer | undefined =>
  fs.existsSync(join(cwd, path)) ? fs.readFileSync(join(cwd, path)) : undefined;

/** Runs the generator in a clean checkout, and returns its time with `git diff`'s. Undefined if it fails there. */
function regenerate(commit: string): number | undefined {
  git(truth, 'checkout', '-qf', commit);
  git(truth, 'clean', '-qfdx');
  const start = performance.now();
  const { status } = spawnSync('sh', ['-c', line], { cwd: truth, stdio: 'ignore' });
  spawnSync('git', ['diff', '--exit-code'], { cwd: truth, stdio: 'ignore' });
  return status === 0 ? performance.now() - start : undefined;
}

function verdict(): { ms: number; state: string; outputs: string[] } {
  fs.rmSync(join(tried, '.steno/cache'), { recursive: true, force: true });
  const { ms, stdout } = once({ argv: steno('stale', '--json'), cwd: tried });
  return { ms, ...JSON.parse(stdout).steps[0] };
}

try {
  for (const clone of [truth, tried]) git('.', 'clone', '-q', folder, clone);
  const [first = '', ...commits] = git(
    truth,
    'rev-list',
    '--first-parent',
    '--reverse',
    `-${Number(values.commits) + 1}`,
    'HEAD',
  )
    .trim()
    .split('\n');
  git(tried, 'checkout', '-qf', first);
  once({ argv: steno('run', line), cwd: tried });
  let { outputs } = verdict();
  const counts = { commits: 0, failed: 0, changes: 0, missed: 0, falseAlarms: 0 };
  const times = { check: [] as number[], regenerate: [] as number[] };
  for (const commit of commits) {
    const ms = regenerate(commit);
    if (ms === undefined) {
      counts.failed++;
      continue;
    }
    const held = outputs.map((path) => [path, fs.readFileSync(join(tried, path))] as const);
    git(tried, 'checkout', '-qf', commit);
    for (const [path, bytes] of held) fs.writeFileSync(join(tried, path), bytes);
    const now = verdict();
    // A file that the generator has only now begun to write shows as a change in the other checkout.
    const made = [...outputs, ...git(truth, 'ls-files', '-zmo', '--exclude-standard').split('\0').filter(Boolean)];
    const isChanged = made.some((path) => !contentOf(truth, path)?.equals(contentOf(tried, path) ?? Buffer.of(0)));
    counts.commits++;
    counts.changes += Number(isChanged);
    counts.falseAlarms += Number(!isChanged && now.state !== 'fresh');
    if (isChanged && now.state === 'fresh') console.log(`Missed ${commit} (${++counts.missed})`);
    times.check.push(now.ms);
    times.regenerate.push(ms);
    if (now.state === 'fresh') continue;
    once({ argv: steno('refresh!'), cwd: tried });
    ({ outputs } = verdict());
  }
  console.log({
    ...counts,
    outputs,
    checkMs: Math.round(median(times.check)),
    regenerateMs: Math.round(median(times.regenerate)),
  });
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
