import { expect, test } from 'vitest';
import { project } from '../rig.ts';
import { TOKEN } from './github.ts';
import { copyStep, onGitHub, QUIET, twoChains } from './runner.ts';

test('an entry of a merge queue answers for what the entry ahead left stale', async () => {
  const { p, checkout } = await twoChains();
  p.git('checkout', '-qb', 'queue');
  p.write({ 'x.txt': 'changed by the entry ahead\n' });
  const ahead = p.commit();
  p.commit('touches nothing');
  const merge_group = { base_sha: ahead, base_ref: 'refs/heads/main' };
  const run = await checkout('refs/heads/queue', 'merge_group', { merge_group }).run(QUIET);
  expect([run.code, run.report.base]).toEqual([1, p.git('rev-parse', 'main')]);
});

test('a sparse checkout that kept no credentials is judged whole, and fetches only files that steps name', async () => {
  const others = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`other/${n}`, `${n}\n`]));
  const { p, hub, pullRequest } = await onGitHub(
    { ...others, 'data/a': 'a\n', 'web/page': '' },
    copyStep('data/a', 'data/b'),
  );
  p.git('config', 'uploadpack.allowFilter', 'true');
  p.git('config', 'uploadpack.allowAnySHA1InWant', 'true');
  const job = await pullRequest({ 'data/a': 'changed\n', 'other/0': 'changed\n' });
  const clone = project();
  job.workspace = clone;
  clone.git('init', '-q');
  clone.git('remote', 'add', 'origin', `file://${p.dir}`);
  clone.git('fetch', '-q', '--filter=blob:none', '--depth=1', 'origin', 'refs/pull/7/merge');
  clone.git('sparse-checkout', 'set', 'web');
  clone.git('checkout', '-q', 'FETCH_HEAD');
  clone.git('remote', 'set-url', 'origin', hub.page);

  const refused = await job.run({ ...QUIET, token: 'expired' });
  expect([refused.code, refused.log]).toEqual([1, expect.stringContaining('partial clone lacks')]);
  const run = await job.run(QUIET);
  expect([run.code, run.report.base]).toEqual([1, p.git('rev-parse', 'main')]);
  expect(run.annotations).toEqual(['error data/b', 'warning data/a']);
  expect(run.log).not.toContain(TOKEN);
  const lacking = clone.git('rev-list', '--objects', '--missing=print', 'HEAD', run.report.base).match(/^\?/gm);
  expect(lacking).toHaveLength(41);
});

test('a checkout of another owner is trusted by steno and by its commands, which keep their own settings', async () => {
  const { pullRequest } = await twoChains();
  const job = await pullRequest({ 'notes.md': '' });
  job.workspace.write({ '.git/own': '[user]\n\tname = kept\n' });
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_GLOBAL: job.workspace.path('.git/own') };
  const commands = 'run -o said -- sh -c "(git rev-parse HEAD && git config --global --includes user.name) > said"';
  const run = await job.run({ ...QUIET, commands }, env);
  expect(run.code, run.log).toBe(0);
  expect(job.workspace.read('said')).toBe(`${job.sha}\nkept\n`);
});
