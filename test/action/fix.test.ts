import { expect, test } from 'vitest';
import { onGitHub, twoChains, unzipped } from './runner.ts';

const FIX = { fix: true, artifact: false };
const SPLIT = ['run', 'for name in $(cat names); do printf "$name\\0" > $name.out; done'];

async function statesOn(p, branch) {
  return p.clone('--branch', branch).states();
}

test("one commit goes on the branch's own head, with the runs, and without what only main has or left stale", async () => {
  const { p, hub, pullRequest } = await twoChains();
  p.write({ 'x.txt': 'stale on main\n' });
  p.commit();
  p.git('branch', 'topic');
  p.write({ 'later.txt': '' });
  p.commit();
  const job = await pullRequest({ 'a.txt': 'changed\n' });
  const run = await job.run(FIX);
  expect(run.code, run.log).toBe(0);
  expect(p.git('rev-list', '--parents', '-1', 'topic')).toBe(
    `${run.outputs['fix-commit']} ${job.payload.pull_request.head.sha}`,
  );
  expect(p.git('diff', '--name-only', 'topic~', 'topic', '--', ':!.steno')).toBe('b.txt\nc.txt');
  expect(p.git('ls-tree', '-r', 'topic').match(/\.run$/gm)).toHaveLength(3);
  expect(await statesOn(p, 'topic')).toEqual({ 'b.txt': 'fresh', 'c.txt': 'fresh', 'y.txt': 'stale' });
  expect(hub.comments[0].body).toContain(`pushed \`${run.outputs['fix-commit'].slice(0, 7)}\``);
});

test('a branch that has moved on, moved back or gone is left as it is', async () => {
  const { p, pullRequest } = await twoChains();
  const moves = [
    () => p.git('branch', '-f', 'topic', p.git('commit-tree', '-m', 'more', '-p', 'topic', 'topic^{tree}')),
    () => p.git('branch', '-f', 'topic', 'main'),
    () => p.git('branch', '-D', 'topic'),
  ];
  for (const move of moves) {
    const job = await pullRequest({ 'x.txt': 'changed\n' });
    move();
    const before = p.git('for-each-ref');
    const run = await job.run(FIX);
    expect([run.code, run.summary]).toEqual([1, expect.stringContaining('The branch has moved')]);
    expect(p.git('for-each-ref')).toBe(before);
  }
});

test('a fork gets a patch, with binary and deleted outputs, and the line in the comment applies it', async () => {
  const { p, hub, pullRequest, relayFor } = await onGitHub({ names: 'one two\n' }, SPLIT);
  const job = await pullRequest({ names: 'one three\n' });
  job.payload.pull_request.head.repo.full_name = 'someone/survey';
  hub.readOnly = true;
  const run = await job.run({ fix: true });
  expect([run.code, run.outputs['fix-commit']]).toEqual([1, undefined]);
  await relayFor(job);
  const [line, name] = /^gh run download 42 --repo \S+lab\/survey --name (\S+) .*$/m.exec(hub.comments[0].body);
  const artifact = hub.artifacts.find((each) => each.name === name);
  expect(run.outputs['patch-url']).toBe(`${hub.page}/actions/runs/42/artifacts/${artifact.id}`);
  const fork = p.clone('--branch', 'topic');
  // gh unpacks the one artifact that it is given into the present folder.
  fork.write(unzipped(artifact));
  expect((await fork.launch(['sh', '-c', line.replace(/^gh .*? && /, '')]).done).code).toBe(0);
  fork.git('commit', '-qm', 'apply');
  expect(fork.git('status', '--porcelain')).toBe('');
  expect([fork.read('three.out'), fork.exists('two.out')]).toEqual(['three\0', false]);
  expect(await fork.states()).toEqual({ 'one.out': 'fresh' });
});

test("a rule's new file is made and its lost one taken away, by the command shown or by the fix", async () => {
  const rule = ['run', '--each', '*.in', 'cp {} {stem}.out'];
  const { p, pullRequest } = await onGitHub({ 'a.in': 'a\n', 'b.in': 'b\n' }, rule);
  const job = await pullRequest(() => p.git('mv', 'b.in', 'c.in'));
  expect((await job.run({ verify: true, artifact: false })).summary).toMatch(/```sh\ngit rm -- b.out\n.*c\.in/);
  const run = await job.run({ ...FIX, verify: true });
  expect(run.code, run.log).toBe(0);
  expect(await statesOn(p, 'topic')).toEqual({ 'a.out': 'fresh', 'c.out': 'fresh' });
  expect(p.git('ls-tree', '--name-only', 'topic')).not.toContain('b.out');
});

test('a token that cannot push gives a patch too, and names the permission', async () => {
  const { hub, pullRequest } = await twoChains();
  const job = await pullRequest({ 'x.txt': 'changed\n' });
  hub.readOnly = true;
  const run = await job.run({ fix: true, comment: false });
  expect([run.code, run.summary]).toEqual([1, expect.stringMatching(/contents: write.*git apply/s)]);
});

test("Dependabot's update is fixed where records lag, and it may still rebase", async () => {
  const { p, pullRequest } = await twoChains();
  p.write({ 'x.txt': 'lag\n', 'y.txt': 'lag\n' });
  p.commit();
  const job = await pullRequest({ 'x.txt': 'bumped\n' });
  job.payload.pull_request.user.login = 'dependabot[bot]';
  const run = await job.run(FIX);
  expect(run.code, run.log).toBe(0);
  expect(p.git('show', 'topic:y.txt')).toBe('bumped');
  expect(p.git('log', '-1', '--format=%B', 'topic')).toContain('[dependabot skip]');
});

test("right files get no commit under verify, and a contributor's own edit is never overwritten", async () => {
  const { p, pullRequest } = await twoChains();
  for (const [text, code] of [
    ['changed\n', 0],
    ['by hand\n', 1],
  ]) {
    const job = await pullRequest({ 'x.txt': 'changed\n', 'y.txt': text });
    expect((await job.run({ ...FIX, verify: true })).code).toBe(code);
    expect(p.git('rev-parse', 'topic')).toBe(job.payload.pull_request.head.sha);
  }
});

test('a step that no refresh settles is fixed once, and not for ever', async () => {
  const { p, checkout, pullRequest } = await onGitHub({ 'a.txt': 'a\n' }, [
    ...['run', '-i', 'a.txt', '-o', 'b.txt', '--no-trace', '--'],
    ...['sh', '-c', 'cp a.txt b.txt; if grep -q grow a.txt; then echo more >> a.txt; fi'],
  ]);
  const job = await pullRequest({ 'a.txt': 'grow\n' });
  const { outputs } = await job.run(FIX);
  const tip = p.git('rev-parse', 'topic');
  expect(outputs['fix-commit']).toBe(tip);
  job.payload.pull_request.head.sha = tip;
  const again = await checkout('refs/heads/topic', 'pull_request', job.payload).run(FIX);
  expect([again.code, p.git('rev-parse', 'topic')]).toEqual([1, tip]);
  expect(again.log).toContain('no second one is pushed');
});
