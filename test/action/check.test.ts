import fs from 'node:fs';
import { expect, test } from 'vitest';
import { readRunner } from '../../src/action/runner.ts';
import { install } from '../plugins/machine/tools.ts';
import { project } from '../rig.ts';
import { TOKEN } from './github.ts';
import { copyStep, onGitHub, QUIET, twoChains, unzipped } from './runner.ts';

test('a pull request that changes an input fails, from a shallow checkout that kept no credentials', async () => {
  const { hub, pullRequest, p } = await twoChains();
  const job = await pullRequest({ 'a.txt': 'changed\n' });
  const run = await job.run();
  expect(run.code, run.log).toBe(1);
  expect(run.annotations).toEqual(['error b.txt', 'error c.txt', 'warning a.txt']);
  expect(run.summary).toMatch(/^### ❌ steno: 2 steps need work after this change/);
  expect(run.outputs).toMatchObject({
    stale: 'true',
    'stale-count': '2',
    'new-count': '2',
    'comment-url': `${hub.page}/pull/7#issuecomment-1`,
    'artifact-url': `${hub.page}/actions/runs/42/artifacts/1`,
  });
  expect(run.report).toMatchObject({ ok: true, failed: true, failOn: 'new', base: p.git('rev-parse', 'main') });
  expect(run.report.steps.map(({ state }) => state)).toEqual(['stale', 'downstream', 'fresh']);
  expect(hub.comments[0].body).toContain(run.outputs['artifact-url']);
  const files = unzipped(hub.artifacts[0]);
  expect(Object.keys(files).sort()).toEqual(['index.html', 'report.json', 'workflow.md']);
  expect(files['workflow.md']).toContain('cp a.txt b.txt');
  expect(fs.readFileSync(`${run.outputs['export-path']}/index.html`, 'utf8')).toBe(files['index.html']);
  expect(job.workspace.git('status', '--porcelain')).toBe('');
  expect(job.workspace.read('.git/config')).not.toMatch(/extraheader/i);
});

test('the comment names a tool that a result was remade with, and the check knows nothing of a machine', async () => {
  const { p, hub, pullRequest } = await onGitHub({});
  install(p, 'protoc', 'echo libprotoc 25.1');
  await p.ok(['run', 'protoc > out; echo $MODE > mode']);
  p.commit();
  install(p, 'protoc', 'echo libprotoc 26.0');
  const job = await pullRequest(() => p.ok('refresh'));
  await job.workspace.ok(['run', 'echo $MODE > local'], { env: { MODE: 'secret' } });
  const run = await job.run({ artifact: false });
  expect(run.code, run.log).toBe(0);
  expect(hub.comments[0].body).toMatch(/other versions than before: protoc 26\.0 \(was 25\.1\)/);
});

test('what main made stale since the branch began is inherited, and fails only under any', async () => {
  const { p, hub, pullRequest, checkout } = await twoChains();
  p.git('branch', 'topic');
  p.write({ 'x.txt': 'changed on main\n' });
  p.commit();
  const job = await pullRequest({ 'notes.md': 'hello\n' });
  const run = await job.run({ artifact: false });
  expect(run.code, run.log).toBe(0);
  expect(run.outputs).toMatchObject({ stale: 'true', 'stale-count': '1', 'new-count': '0' });
  expect(run.annotations).toEqual(['notice y.txt']);
  expect(run.summary).toContain('Inherited: 1 step');
  expect(hub.comments).toEqual([]);
  expect((await job.run({ ...QUIET, 'fail-on': 'any' })).code).toBe(1);

  // The branch itself is compared with the commit where it left main.
  const payload = { pull_request: { ...job.payload.pull_request, base: { sha: p.git('rev-parse', 'main') } } };
  const branch = await checkout('refs/heads/topic', 'pull_request', payload).run(QUIET);
  expect(branch.report).toMatchObject({ failed: false, base: p.git('rev-parse', 'main~') });
});

test('the base is fetched beside the credentials that a checkout kept, and a whole clone stays whole', async () => {
  const { p, hub, pullRequest } = await twoChains();
  const job = await pullRequest({ 'a.txt': 'changed\n' });
  const header = `AUTHORIZATION: basic ${btoa(`x-access-token:${TOKEN}`)}`;
  job.workspace.git('config', `http.${hub.env.GITHUB_SERVER_URL}/.extraheader`, header);
  expect((await job.run(QUIET)).report.base).toBe(p.git('rev-parse', 'main'));
  job.workspace = p.clone();
  p.git('checkout', '-qb', 'later');
  const later = p.commit('later');
  expect((await job.run({ ...QUIET, base: 'origin/later' })).report.base).toBe(later);
  expect(job.workspace.git('rev-parse', '--is-shallow-repository')).toBe('false');
});

test('where the base cannot be had, it says so and judges as any', async () => {
  const { p, pullRequest } = await twoChains();
  p.write({ 'x.txt': 'changed on main\n' });
  p.commit();
  const run = await (await pullRequest({ 'notes.md': '' })).run({ ...QUIET, token: 'expired' });
  expect(run.code).toBe(1);
  expect(run.summary).toMatch(/could not be fetched.*as with fail-on: any/);
  expect(run.report.failOn).toBe('any');
});

test('each event has its own base and its own default', async () => {
  const { p, on, hub } = await twoChains();
  p.write({ 'x.txt': 'changed\n' });
  const before = p.commit();
  p.commit('touches nothing');
  const codeOf = async (event, payload, inputs) => (await on(event, payload).run({ artifact: false, ...inputs })).code;
  expect(await codeOf('push', { before })).toBe(1);
  expect(await codeOf('push', { before }, { 'fail-on': 'new' })).toBe(0);
  expect(await codeOf('push', { before: '0'.repeat(40) }, { 'fail-on': 'new' })).toBe(1);
  expect(await codeOf('merge_group', { merge_group: { base_sha: before } })).toBe(0);
  expect(await codeOf('merge_group', { merge_group: { base_sha: p.git('rev-parse', 'main~2') } })).toBe(1);
  expect(await codeOf('schedule', {})).toBe(1);
  expect(await codeOf('workflow_dispatch', {}, { 'fail-on': 'never' })).toBe(0);
  expect(hub.requests).toEqual([]);
});

test('two projects in one repository each get a comment, annotations and artifacts of their own', async () => {
  const { hub, pullRequest } = await onGitHub(
    Object.fromEntries(
      ['a/b', 'a-b'].flatMap((at) => [
        [`${at}/in.txt`, '1\n'],
        [`${at}/.steno/.keep`, ''],
      ]),
    ),
    ['-C', 'a/b', ...copyStep('in.txt', 'out.txt')],
    ['-C', 'a-b', ...copyStep('in.txt', 'out.txt')],
  );
  const job = await pullRequest({ 'a/b/in.txt': '2\n', 'a-b/in.txt': '2\n' });
  for (const folder of ['a/b', 'a-b', 'a/b']) {
    const run = await job.run({ 'working-directory': folder, 'retention-days': 3 });
    expect(run.annotations).toEqual([`error ${folder}/out.txt`, `warning ${folder}/in.txt`]);
  }
  expect(hub.comments.map(({ body }) => /steno -C (\S+) refresh/.exec(body)[1])).toEqual(['a/b', 'a-b']);
  expect(new Set(hub.artifacts.map(({ name }) => name)).size).toBe(3);
  expect(Math.round((Date.parse(hub.artifacts[0].expires) - Date.now()) / 86_400_000)).toBe(3);
});

test('the check runs nothing that a pull request names', async () => {
  const { pullRequest } = await onGitHub(
    { 'a.txt': 'a\n', 'make.sh': 'cp a.txt b.txt\n' },
    'run -i a.txt -i make.sh -o b.txt -- sh make.sh',
  );
  const job = await pullRequest({ 'make.sh': 'touch ran\n' });
  expect((await job.run()).code).toBe(1);
  expect(job.workspace.git('status', '--porcelain')).toBe('');
});

test('a corrupt record fails with its name, in the comment too', async () => {
  const { hub, pullRequest } = await twoChains();
  const run = await (await pullRequest({ '.steno/steps/b.txt.json': '{' })).run({ 'fail-on': 'never' });
  expect(run.code).toBe(1);
  expect(run.report).toMatchObject({ ok: false, error: { type: 'Corrupt record' } });
  expect(run.outputs.stale).toBeUndefined();
  expect(hub.comments[0].body).toMatch(/steno failed\n\nCorrupt record: .steno\/steps\/b.txt.json/);
});

test('a repository without steps passes in silence, and a missing checkout is named', async () => {
  const { hub, pullRequest } = await onGitHub({ 'a.txt': 'a\n' });
  const job = await pullRequest({ 'a.txt': 'b\n' });
  const run = await job.run();
  expect([run.code, hub.comments, run.commands.filter(({ name }) => name === 'warning')]).toEqual([0, [], []]);
  expect(job.workspace.exists('.steno')).toBe(false);
  job.workspace = project();
  expect(await job.run()).toMatchObject({ code: 1, summary: expect.stringContaining('Put actions/checkout before') });
});

test('a bad input is refused with its name, before anything is done', async () => {
  const { on, hub } = await twoChains();
  const job = on('push');
  for (const [inputs, words] of [
    [{ 'fail-on': 'sometimes' }, 'fail-on: sometimes'],
    [{ comment: 'yes' }, 'Give true or false'],
    [{ shards: 257 }, 'from 1 to 256'],
    [{ shard: '5/4', refresh: true }, 'shard: 5/4'],
    [{ shard: '1/4' }, 'shard has nothing to do'],
    [{ arguments: 'x' }, 'arguments has no template'],
    [{ 'pull-request': true }, 'nothing to propose'],
    [{ relay: true }, 'workflow_run'],
    [{ base: '--upload-pack=x' }, 'Name a branch'],
    [{ 'artifact-name': 'a/b' }, 'artifact-name: a/b'],
    [{ 'working-directory': 'nowhere' }, 'Folder not found'],
  ]) {
    expect(await job.run(inputs)).toMatchObject({ code: 1, log: expect.stringContaining(words) });
  }
  expect([hub.requests, hub.artifacts]).toEqual([[], []]);
});

test('the addresses are those of the environment, and otherwise of github.com', () => {
  const env = { GITHUB_REPOSITORY: 'lab/survey' };
  expect(readRunner(env)).toMatchObject({ url: 'https://github.com/lab/survey', apiUrl: 'https://api.github.com' });
  expect(readRunner({ ...env, GITHUB_SERVER_URL: 'https://git.example/' }).url).toBe('https://git.example/lab/survey');
});
