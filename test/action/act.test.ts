import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { runnerNode } from '../../scripts/runner-node.ts';
import { KEY } from '../../scripts/s3-server.ts';
import { ACTION } from '../../src/features/setup/github.ts';
import { HAS_S3, withStore } from '../features/store/stores.ts';
import { has, PLAIN, REPO } from '../rig.ts';
import { TOKEN } from './github.ts';
import { onGitHub, twoChains } from './runner.ts';

/** Runs an example under act, on this machine, offline. Only its checkout and the Action's address are changed. */
async function act(hub, { workspace, event, payload }, example, more = []) {
  const workflow = parse(fs.readFileSync(path.join(REPO, 'workflows-examples', example), 'utf8'));
  const [job] = Object.values(workflow.jobs);
  // act's own stand-in for actions/checkout leaves out .git.
  job.steps[0] = { run: `cp -a '${workspace.dir}/.' .` };
  const ours = job.steps.find(({ uses }) => uses === ACTION);
  Object.assign(ours, { id: 'steno', uses: './.action', with: { ...ours.with, artifact: false } });
  job.steps.push({ if: 'always()', run: `echo "stale-count is $\{{ steps.steno.outputs.stale-count }}."` });
  const { home } = workspace;
  fs.cpSync(PLAIN, workspace.path('.action/dist'), { recursive: true });
  fs.copyFileSync(path.join(REPO, 'action.yml'), workspace.path('.action/action.yml'));
  fs.writeFileSync(path.join(home, 'workflow.yml'), stringify(workflow));
  fs.writeFileSync(path.join(home, 'event.json'), JSON.stringify(payload));
  const args = [
    ...['act', event, '-W', path.join(home, 'workflow.yml'), '-e', path.join(home, 'event.json')],
    ...['-P', 'ubuntu-latest=-self-hosted', '--action-offline-mode', '--no-cache-server'],
    ...['--container-daemon-socket', '-', '--github-instance', new URL(hub.page).host, '-s', `GITHUB_TOKEN=${TOKEN}`],
    ...Object.entries(hub.env).flatMap((pair) => ['--env', pair.join('=')]),
    ...more,
  ];
  const env = { ACT_DISABLE_VERSION_CHECK: '1', PATH: `${path.dirname(runnerNode())}:${process.env.PATH}` };
  const { code, stdout, stderr } = await workspace.launch(args, { env }).done;
  expect(hub.departures).toEqual([]);
  return { code, log: stdout + stderr };
}

test.skipIf(!has('act'))('under act, the examples check, verify, fix and propose', async () => {
  const { p, hub, on, pullRequest } = await twoChains();
  const checked = await act(hub, await pullRequest({ 'x.txt': 'new\n' }), 'check.yml');
  expect(checked).toEqual({ code: 1, log: expect.stringContaining('stale-count is 1.') });
  expect(hub.comments[0].body).toContain('1 step needs work after this change');

  const verified = await act(hub, await pullRequest({ 'y.txt': 'new\n' }), 'verify.yml');
  expect(verified).toEqual({ code: 0, log: expect.stringContaining('stale-count is 0.') });

  const fixed = await act(hub, await pullRequest({ 'a.txt': 'new\n' }), 'fix.yml');
  expect(fixed.code, fixed.log).toBe(0);
  expect([p.git('show', 'topic:c.txt'), hub.comments.length]).toEqual(['new', 1]);

  p.write({ 'x.txt': 'weekly\n' });
  p.commit();
  const scheduled = on('workflow_dispatch', { ref: 'refs/heads/main' });
  scheduled.workspace.git('checkout', '-q', '-B', 'main');
  const proposed = await act(hub, scheduled, 'scheduled-replay.yml');
  expect(proposed.code, proposed.log).toBe(0);
  expect(p.git('show', `${hub.pulls[0].head}:y.txt`)).toBe('weekly');
});

test.skipIf(!has('act') || !HAS_S3)('under act, the example pulls, replays and pushes', async () => {
  const files = { '.gitignore': 'data/\nout/\n', 'data/a.txt': 'a\n', 'unit.txt': 'cm\n' };
  const { p, hub, on } = await onGitHub(files, ['run', 'mkdir -p out; cat data/a.txt unit.txt > out/b.txt']);
  const { p: lab, store } = await withStore('s3', {});
  const { env } = lab;
  await p.ok('push +data', { env });
  p.write({ 'unit.txt': 'mm\n' });
  p.commit();
  const scheduled = on('workflow_dispatch', { ref: 'refs/heads/main' });
  scheduled.workspace.git('checkout', '-q', '-B', 'main');
  const { code, log } = await act(hub, scheduled, 'store.yml', [
    ...['--var', `STORE_PATH=${env.STENO_STORE.slice(4)}`, '--var', `STORE_ENDPOINT=${env.RCLONE_CONFIG_LAB_ENDPOINT}`],
    ...['-s', `STORE_KEY_ID=${KEY.id}`, '-s', `STORE_KEY=${KEY.secret}`, '--env', 'AWS_EC2_METADATA_DISABLED=true'],
  ]);
  expect(code, log).toBe(0);
  expect(store.has('a\nmm\n')).toBe(true);
  p.git('merge', hub.pulls[0].head);
  await p.ok('pull', { env });
  expect([p.read('out/b.txt'), p.git('ls-files', 'out', 'data')]).toEqual(['a\nmm\n', '']);
});
