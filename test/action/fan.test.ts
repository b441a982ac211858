import { expect, test } from 'vitest';
import { copyStep, onGitHub } from './runner.ts';

const samples = (text, count = 8) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`raw/${n}.in`, `${text} ${n}\n`]));

/** A shared index, a step for each sample, and one that gathers them. */
const fan = () =>
  onGitHub(
    { ...samples('old'), genome: 'old\n' },
    copyStep('genome', 'index'),
    [
      'run',
      '--each',
      'raw/*.in',
      '-i',
      'index',
      '-o',
      'out/{stem}.txt',
      '--',
      'sh',
      '-c',
      'cat index {} > out/{stem}.txt',
    ],
    ['run', '-i', 'out/*.txt', '-o', 'all', '--', 'sh', '-c', 'cat out/*.txt > all'],
  );

function treeOf({ workspace }) {
  workspace.git('add', '-A');
  return workspace.git('ls-files', '--stage', '--', '.', ':!.steno/steps/*.run');
}

test('with split, four shards make two of eight each, and the last job ends where one machine does', async () => {
  const { p, on } = await fan();
  p.git('rm', '-q', 'raw/0.in');
  p.write({ genome: 'new\n', 'raw/8.in': 'added\n' });
  p.commit();
  const run = (inputs) => on('workflow_dispatch').run({ artifact: false, ...inputs });
  const whole = await run({ refresh: true });
  const { shard: shards } = JSON.parse((await run({ shards: 4, split: true })).outputs.matrix);
  expect(shards).toEqual(['1/4', '2/4', '3/4', '4/4']);
  for (const shard of shards) {
    const { code, log, report } = await run({ refresh: true, split: true, shard });
    expect(code, log).toBe(0);
    expect(report.nodes.flatMap(({ outputs }) => outputs.filter((path) => /^out\/[1-8]/.test(path)))).toHaveLength(2);
  }
  expect((await run({ gather: true })).log).toContain('another split');
  const gathered = await run({ gather: true, split: true });
  expect(gathered.code, gathered.log).toBe(0);
  expect(gathered.workspace.read('all')).toMatch(/^new\nold 1\n.*added\n$/s);
  expect(treeOf(gathered)).toBe(treeOf(whole));
  expect((await run({ split: true, refresh: true })).log).toContain('split has no shards');
});

test('a comment folds a rule into one entry with a count, a relayed one too', async () => {
  const { hub, pullRequest, relayFor } = await fan();
  const job = await pullRequest(samples('new'));
  hub.readOnly = true;
  await job.run();
  await relayFor(job);
  const { body } = hub.comments[0];
  expect(body).toContain('9 steps need work');
  expect(body.match(/\*\*stale\*\*.*/g)).toEqual([expect.stringContaining('(8 files)')]);
  expect(body.match(/STALE/g)).toHaveLength(1);
});
