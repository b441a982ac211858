import { spawn } from 'node:child_process';
import { once as next } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { runnerNode } from '../runner-node.ts';
import { type Bench, type Contender, once, REPOSITORY, race } from './measure.ts';
import { commit, editSources, stenoProject } from './workload.ts';

/** A pull request that changes one source of 1,000 steps, checked as a job checks it, beside a cold `steno stale`. */
export async function suite(bench: Bench): Promise<void> {
  const node = runnerNode();
  const origin = stenoProject(bench, { chains: 100, length: 10 });
  const git = (cwd: string, ...args: string[]): string => once({ argv: ['git', ...args], cwd }).stdout.trim();
  const base = git(origin, 'rev-parse', 'HEAD');
  git(origin, 'branch', 'base');
  editSources(origin, 1);
  commit(origin);
  git(origin, 'repack', '-adq');
  const cwd = bench.scratch();
  git(cwd, 'clone', '-q', '--depth=1', `file://${origin}`, '.');
  const shallow = bench.scratch();
  fs.cpSync(join(cwd, '.git'), shallow, { recursive: true });
  const temp = bench.scratch({
    'event.json': JSON.stringify({ pull_request: { number: 7, base: { sha: base }, head: { sha: '' } } }),
  });

  const server = spawn(node, ['--no-warnings', join(REPOSITORY, 'test/action/serve.ts'), join(origin, '.git')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  try {
    const github: Record<string, string> = JSON.parse(String(await next(server.stdout, 'data')));
    const prepare = (): void => {
      for (const name of ['.steno/cache', '.git']) fs.rmSync(join(cwd, name), { recursive: true, force: true });
      fs.cpSync(shallow, join(cwd, '.git'), { recursive: true });
      for (const name of ['output', 'summary']) fs.writeFileSync(join(temp, name), '');
    };
    const action = (comment: boolean, artifact: boolean): Contender => ({
      argv: [node, join(bench.dist, 'action.js')],
      cwd,
      exit: 1,
      prepare,
      env: {
        ...github,
        INPUT_COMMENT: String(comment),
        INPUT_ARTIFACT: String(artifact),
        GITHUB_WORKSPACE: cwd,
        GITHUB_EVENT_NAME: 'pull_request',
        GITHUB_EVENT_PATH: join(temp, 'event.json'),
        GITHUB_OUTPUT: join(temp, 'output'),
        GITHUB_STEP_SUMMARY: join(temp, 'summary'),
        RUNNER_TEMP: temp,
      },
    });
    // A fault ends with the same exit code as a stale step does, and sooner.
    once(action(true, true));
    const said = ['summary', 'output'].map((name) => fs.readFileSync(join(temp, name), 'utf8')).join('');
    if (!/10 steps need work after this change[\s\S]*artifact-url[\s\S]*comment-url/.test(said)) throw new Error(said);
    const times = race(
      {
        stale: { argv: [node, join(bench.dist, 'steno.js'), 'stale'], cwd, prepare },
        check: action(false, false),
        comment: action(true, false),
        all: action(true, true),
      },
      bench.quick ? 5 : 15,
    );
    bench.ratio('1000 steps: fetch of the base and check / cold stale', times.check, times.stale, 3);
    bench.ratio('1000 steps: the same with the comment / cold stale', times.comment, times.stale, 3);
    bench.ratio('1000 steps: the same with the exports and their upload / cold stale', times.all, times.stale, 3);
  } finally {
    server.stdin.end();
  }
}
