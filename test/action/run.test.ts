import fs from 'node:fs';
import { expect, test } from 'vitest';
import { TOKEN } from './github.ts';
import { copyStep, onGitHub, QUIET, twoChains } from './runner.ts';

test('commands, a workflow file, a template and refresh run in turn, and then the check', async () => {
  const { p, on } = await twoChains();
  await p.ok('template +create copy', { input: 'run -i {from} -o {to} -- cp {from} {to}\n' });
  p.write({ 'a.txt': 'changed\n', 'more.steno': '\ufeff# A comment\r\nrun -i one -o two -- cp one two\r\n' });
  p.commit();
  const { code, log, workspace, outputs, report } = await on('workflow_dispatch').run({
    ...QUIET,
    commands: 'run -i x.txt -o one -- cp x.txt one\nhistory',
    workflow: 'more.steno',
    template: 'copy two',
    arguments: 'to:three "3" && x\n',
    refresh: true,
  });
  expect(code, log).toBe(0);
  expect([workspace.read('three "3" && x'), workspace.read('c.txt')]).toEqual(['x\n', 'changed\n']);
  expect(outputs).toMatchObject({ stale: 'false', 'changed-count': '2' });
  expect(report.nodes).toHaveLength(5);
});

test('a failing command, a question and a missing file each fail the step, and the rest is not run', async () => {
  const { p, on } = await twoChains();
  p.write({ 'a.txt': 'changed\n', 't.csv': 'id,x\na,1\nb,2\n' });
  p.commit();
  const job = on('push');
  for (const [inputs, words] of [
    [{ commands: "run -o z -- sh -c 'echo out of cheese; exit 3'" }, /out of cheese/],
    [{ commands: 'ch:@t.csv +normalize ?' }, /::error title=steno::/],
    [{ workflow: 'none.steno' }, /File not found: none.steno/],
    [{ template: '-copy' }, /Name one template/],
  ]) {
    const run = await job.run({ ...QUIET, 'fail-on': 'never', refresh: true, ...inputs });
    expect(run).toMatchObject({ code: 1, log: expect.stringMatching(words), outputs: { 'stale-count': '2' } });
    expect(job.workspace.git('status', '--porcelain')).toBe('');
  }
});

test('an agent runs only when an input allows it', async () => {
  const { p, on } = await onGitHub(
    {
      'a.txt': 'a\n',
      'notes.md': 'About a.\n',
      '.steno/config.json': { agent: ['sh', '-c', 'echo About b. > notes.md'] },
    },
    'link notes.md @a.txt',
  );
  p.write({ 'a.txt': 'b\n' });
  p.commit();
  const job = on('push');
  expect((await job.run({ ...QUIET, refresh: true })).outputs.stale).toBe('true');
  for (const commands of ['refresh +agent', 'ch:@notes.md +validation'])
    expect((await job.run({ ...QUIET, commands })).log).toContain('agent: true');
  expect(job.workspace.read('notes.md')).toBe('About a.\n');
  const run = await job.run({ ...QUIET, refresh: true, agent: true });
  expect([run.code, job.workspace.read('notes.md')], run.log).toEqual([0, 'About b.\n']);
});

test("commands get no token, and what they print is not the runner's to obey", async () => {
  const script =
    "env > env.txt; printf ':'; sleep 0.3; printf ':error::a\\n  ::add-mask::b\\nc\\r::error::d ##[error]e'\n";
  const { on, hub } = await onGitHub({ 'make.sh': script });
  const inputs = { ...QUIET, commands: 'run -o env.txt -- sh make.sh' };
  const run = await on('push').run(inputs, { GH_TOKEN: TOKEN, OWN_SETTING: 'kept' });
  const seen = run.workspace.read('env.txt');
  expect(seen).toContain('OWN_SETTING=kept');
  for (const withheld of [TOKEN, hub.env.ACTIONS_RUNTIME_TOKEN, 'GITHUB_OUTPUT']) expect(seen).not.toContain(withheld);
  expect(run.log).toContain('error::a');
  expect(run.commands).toEqual([]);
});

test.for(['pull_request_target', 'workflow_run'])(
  'under %s, commands run only when an input allows it',
  async (event) => {
    const { p, on } = await twoChains();
    p.write({ 'a.txt': 'changed\n' });
    p.commit();
    const job = on(event);
    expect(await job.run({ refresh: true })).toMatchObject({
      code: 1,
      log: expect.stringContaining('allow-privileged'),
    });
    expect(job.workspace.read('b.txt')).toBe('a\n');
    expect((await job.run({ ...QUIET, refresh: true, 'allow-privileged': true })).code).toBe(0);
    expect(job.workspace.read('b.txt')).toBe('changed\n');
  },
);

/** A download, whose source the environment stands in for, and two steps after it. */
async function withDownload() {
  const repository = await onGitHub(
    { 'get.sh': `printf 'site,count\\nnorth,%s\\nsouth,2\\n' "\${COUNT:-1}" > data.csv\n`, 'x.txt': 'x\n' },
    'run -i get.sh -o data.csv -- sh get.sh',
    copyStep('data.csv', 'copy.csv'),
    copyStep('x.txt', 'y.txt'),
  );
  const replay = (count, inputs) => {
    const job = repository.on('schedule');
    job.workspace.write({ 'stray.log': 'left by another step\n' });
    return job.run({ artifact: false, replay: true, 'pull-request': true, ...inputs }, { COUNT: String(count) });
  };
  return { ...repository, replay };
}

test('a scheduled replay opens one pull request, updates it, and closes it when nothing differs', async () => {
  const { p, hub, replay } = await withDownload();
  const same = await replay(1);
  expect([same.code, same.outputs['changed-count'], hub.pulls, p.git('branch', '--list', 'steno/*')]).toEqual([
    0,
    '0',
    [],
    '',
  ]);

  const first = await replay(5);
  expect(first.code, first.log).toBe(0);
  expect(first.summary).toContain('2 outputs came out different:\n\n- `data.csv`\n- `copy.csv`');
  expect(first.outputs['pull-request-url']).toBe(`${hub.page}/pull/1`);
  expect(p.git('diff', '--name-only', 'main', 'steno/main', '--', ':!*.run')).toBe('copy.csv\ndata.csv');
  expect(p.git('diff', '--name-status', 'main', 'steno/main', '--', '*.run').match(/^\w/gm).sort().join('')).toBe(
    'AADD',
  );
  expect(first.workspace.git('diff', '--cached', '--name-only', p.git('rev-parse', 'main'))).toBe('');
  await p.ok('stale --check --commit steno/main');
  const tip = p.git('rev-parse', 'steno/main');
  await replay(5);
  expect(p.git('rev-parse', 'steno/main')).toBe(tip);

  await replay(6);
  expect(hub.pulls).toMatchObject([
    { state: 'open', body: expect.stringContaining('`count` of row `north`: `1` → `6`') },
  ]);
  expect(p.git('show', 'steno/main:copy.csv')).toContain('north,6');
  expect(p.git('rev-list', '--count', 'main..steno/main')).toBe('1');
  await replay(1);
  await replay(7);
  expect(hub.pulls.map(({ state }) => state)).toEqual(['closed', 'open']);
});

test("someone's commit on the branch is never overwritten", async () => {
  const { p, hub, replay } = await withDownload();
  await replay(5);
  p.git('checkout', '-q', 'steno/main');
  const theirs = p.commit('A note of my own');
  p.git('checkout', '-q', 'main');
  for (const count of [6, 1]) expect((await replay(count)).summary).toContain('was left alone');
  expect([p.git('rev-parse', 'steno/main'), hub.pulls[0].state]).toEqual([theirs, 'open']);
  expect((await replay(6, { branch: 'main' })).log).toContain('other than main');
});

test('a pull request that may not be made fails the step with what to allow', async () => {
  const { hub, replay } = await withDownload();
  hub.readOnly = true;
  expect(await replay(5)).toMatchObject({ code: 1, summary: expect.stringContaining('contents: write') });
  hub.readOnly = false;
  const message = 'GitHub Actions is not permitted to create or approve pull requests.';
  hub.faults.push({ method: 'POST', reply: [403, { message }] });
  expect(await replay(5)).toMatchObject({ code: 1, summary: expect.stringContaining('Settings, Actions, General') });
});

test.skipIf(process.platform === 'win32')('a push refused for a workflow file names that permission', async () => {
  const { p, replay } = await withDownload();
  const refusal =
    'refusing to allow a GitHub App to create or update workflow `.github/workflows/ci.yml` without `workflows` permission';
  fs.mkdirSync(p.path('.git/hooks'), { recursive: true });
  fs.writeFileSync(p.path('.git/hooks/pre-receive'), `#!/bin/sh\necho '${refusal}'; exit 1\n`, { mode: 0o755 });
  const { code, summary } = await replay(5);
  expect([code, summary]).toEqual([1, expect.stringContaining('needs the permission "workflows"')]);
  expect(summary).not.toContain('contents: write');
});

/** Every file that git would commit, with its mode and bytes. */
function treeOf(workspace) {
  workspace.git('add', '-A');
  return workspace.git('ls-files', '--stage');
}

test('four shards in four clones give the bytes of one run', async () => {
  const chains = [1, 2, 3, 4, 5];
  const split =
    'rm -rf parts; mkdir parts; for word in $(cat words); do echo $word > parts/$word; done; chmod +x parts/*';
  const { p, on, hub } = await onGitHub(
    { ...Object.fromEntries(chains.map((n) => [`${n}.in`, 'old\n'])), words: 'a b\n', '.gitignore': '*.mid\n' },
    ...chains.flatMap((n) => [copyStep(`${n}.in`, `${n}.mid`), copyStep(`${n}.mid`, `out:${n}`)]),
    ['run', '-i', 'words', '-o', 'parts/', '--', 'sh', '-c', split],
  );
  p.write({ ...Object.fromEntries(chains.map((n) => [`${n}.in`, `new ${n}\n`])), words: 'b c\n' });
  p.commit();
  const whole = await on('workflow_dispatch').run({ ...QUIET, refresh: true });

  const plan = await on('workflow_dispatch').run({ shards: 4 });
  const matrix = JSON.parse(plan.outputs.matrix);
  expect([plan.code, matrix]).toEqual([0, { shard: ['1/4', '2/4', '3/4', '4/4'] }]);
  expect(JSON.parse((await on('push').run({ shards: 50 })).outputs.matrix).shard).toHaveLength(6);
  const gather = (inputs) => on('workflow_dispatch').run({ artifact: false, gather: true, ...inputs });
  expect((await gather()).log).toContain('has no artifact named steno-shard-I-of-N');

  const sizes = [];
  for (const shard of matrix.shard) {
    if (shard === '4/4') {
      const early = await gather({ 'pull-request': true });
      expect([early.code, early.report.error.message, hub.pulls]).toEqual([1, 'shard 4/4 uploaded nothing', []]);
    }
    const run = await on('workflow_dispatch').run({ refresh: true, shard });
    expect(run.code, run.log).toBe(0);
    sizes.push(run.report.nodes.length);
  }
  expect(sizes).toEqual([4, 3, 2, 2]);
  const gathered = await gather({ 'pull-request': true });
  expect(gathered.code, gathered.log).toBe(0);
  expect(treeOf(gathered.workspace)).toBe(treeOf(whole.workspace));
  expect(fs.readdirSync(gathered.workspace.path('parts'))).toEqual(['b', 'c']);
  expect(gathered.workspace.read('5.mid')).toBe('new 5\n');
  expect(p.git('rev-parse', 'steno/main^{tree}')).toBe(whole.workspace.git('write-tree'));

  p.commit('moved on');
  const late = await gather();
  expect([late.code, late.workspace.git('status', '--porcelain')]).toEqual([1, '']);
  expect(late.report.error.message).toContain('it was made from');
});
