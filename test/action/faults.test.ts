import net from 'node:net';
import path from 'node:path';
import { zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { secondsToWait } from '../../src/action/api.ts';
import { project } from '../rig.ts';
import { twoChains, unzipped } from './runner.ts';

/** A fork's pull request that was checked with a token that only reads, and the job that its end starts. */
async function fromFork() {
  const { hub, pullRequest, relayFor } = await twoChains();
  hub.readOnly = true;
  const job = await pullRequest({ 'a.txt': 'changed\n' });
  return { hub, checked: await job.run(), relay: () => relayFor(job) };
}

test("a fork's check gives its verdict and names the permission, and a second workflow posts its comment", async () => {
  const { hub, checked, relay } = await fromFork();
  expect(checked.code).toBe(1);
  expect(checked.summary).toMatch(/^### ❌ steno: 2 steps need work[\s\S]*pull-requests: write/);
  expect(hub.comments).toEqual([]);
  for (const run of [await relay(), await relay()]) {
    expect(run.code, run.log).toBe(0);
    expect(run.outputs['comment-url']).toBe(`${hub.page}/pull/7#issuecomment-1`);
  }
  expect(hub.comments).toHaveLength(1);
  expect(hub.comments[0].body).toMatch(/2 steps need work[\s\S]*actions\/runs\/42\/artifacts\/1/);
});

test('what a fork hands over is taken as data, and only for its own pull request', async () => {
  const { hub, relay } = await fromFork();
  const artifact = hub.artifacts.at(-1);
  const handed = JSON.parse(unzipped(artifact)['comment.json']);
  const replace = (value) => {
    artifact.zip = Buffer.from(zipSync({ 'comment.json': Buffer.from(JSON.stringify(value)) }));
  };
  hub.pulls.push({ number: 8, state: 'open', head: 'other', sha: 'f'.repeat(40) });
  replace({ ...handed, pullRequest: 8 });
  expect((await relay()).log).toContain('not at the commit that the run checked');
  replace({ ...handed, findings: { ...handed.findings, total: '<img>' } });
  expect(await relay()).toMatchObject({ code: 1, log: expect.stringContaining('findings.total') });
  artifact.zip = Buffer.from('no zip');
  expect(await relay()).toMatchObject({ code: 1, log: expect.stringContaining('not a zip file') });
  expect(hub.comments).toEqual([]);
  replace({ ...handed, findings: { ...handed.findings, error: '@team <img src=x>', notes: ['[a](http://x)'] } });
  await relay();
  expect(hub.comments[0].body).not.toMatch(/@team|<img|http:\/\/x/);
});

test('server errors and rate limits are retried, and a write that did happen is not done twice', async () => {
  const { hub, pullRequest } = await twoChains();
  hub.faults.push(
    { method: 'GET', reply: [403, { message: 'You have exceeded a secondary rate limit' }, { 'retry-after': '1' }] },
    { method: 'POST', afterwards: true, reply: [502, { message: 'Bad Gateway' }] },
  );
  const run = await (await pullRequest({ 'a.txt': 'changed\n' })).run({ artifact: false });
  expect([hub.faults, hub.comments.length]).toEqual([[], 1]);
  expect(run.outputs['comment-url']).toContain('issuecomment-1');
});

test("the waits are those of GitHub's docs", () => {
  const wait = (status, headers = {}, message = '', retries = 0) =>
    secondsToWait({ status, message, response: { headers } }, retries, 1_000_000);
  expect(wait(429, { 'retry-after': '17' })).toBe(17);
  expect(wait(403, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1030' })).toBe(31);
  expect([0, 1].map((retries) => wait(403, {}, 'secondary rate limit', retries))).toEqual([60, 120]);
  expect([0, 1, 2].map((retries) => wait(503, {}, '', retries))).toEqual([1, 2, 4]);
  expect([403, 404, 422].map((status) => wait(status))).toEqual([undefined, undefined, undefined]);
});

test('a failed comment and a failed upload change neither verdict', async () => {
  const { p, hub, pullRequest } = await twoChains();
  hub.storageIsFull = true;
  const limit = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.round(Date.now() / 1000) + 3600) };
  for (const [change, code, verdict] of [
    [{ 'a.txt': 'changed\n' }, 1, '2 steps need work'],
    [() => p.ok('refresh'), 0, 'nothing is stale'],
  ]) {
    hub.faults.push({ method: 'GET', reply: [403, { message: 'API rate limit exceeded' }, limit] });
    const run = await (await pullRequest(change)).run();
    expect(run.code).toBe(code);
    expect(run.summary).toMatch(new RegExp(`^.*${verdict}[^]*not uploaded[^]*No comment was written.*rate limit`));
    expect(Object.keys(run.outputs).filter((name) => name.endsWith('-url'))).toEqual([]);
  }
});

test('under pull_request_target, a checkout of the base is not taken for the pull request', async () => {
  const { hub, pullRequest, on } = await twoChains();
  const { payload } = await pullRequest({ 'a.txt': 'changed\n' });
  const run = await on('pull_request_target', payload).run({ artifact: false });
  expect(run.summary).toContain('the pull request was not judged');
  expect(hub.requests).toEqual([]);
});

test.skipIf(process.platform === 'win32')('with STENO_DEBUG, an internal error names functions and files', async () => {
  const job = await (await twoChains()).pullRequest({ 'a.txt': 'changed\n' });
  // A socket cannot be opened as a file, and steno has no words of its own for that.
  const [socket, output] = [net.createServer(), path.join(project().dir, 's')];
  await new Promise((listening) => socket.listen(output, listening));
  onTestFinished(() => socket.close());
  const run = await job.run({}, { STENO_DEBUG: '1', GITHUB_OUTPUT: output });
  expect(run.log).toMatch(/Internal error.*at (?:async )?runJob \(.*lib\/action\/main\.mjs:\d+/s);
});
