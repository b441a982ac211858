import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { expect, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { runnerNode } from '../../scripts/runner-node.ts';
import { PLAIN, project, REPO } from '../rig.ts';
import { startGitHub, TOKEN } from './github.ts';

export const METADATA = parse(fs.readFileSync(path.join(REPO, 'action.yml'), 'utf8'));
const NODE = runnerNode();

/** The workflow commands in a log, found as the runner finds them. */
function commandsIn(log) {
  const decode = (text) => text.replace(/%(0A|0D|3A|2C|25)/g, decodeURIComponent);
  return log.split(/\r\n|\r|\n/).flatMap((line) => {
    const [, name, properties = '', message] =
      /^\s*::([\w-]+)(?: (.*?))?::(.*)$/.exec(line) ?? /##\[([\w-]+)(.*?)\](.*)/.exec(line) ?? [];
    const pairs = properties.split(',').map((pair) => pair.split(/=(.*)/, 2).map(decode));
    return name ? [{ ...Object.fromEntries(pairs.filter(([key]) => key)), name, message: decode(message) }] : [];
  });
}

/** Starts the built entry in a workspace as the runner does, with the defaults of `action.yml`. */
async function step(hub, { workspace, event, payload, sha, ref }, inputs = {}, env = {}) {
  const temp = fs.mkdtempSync(path.join(workspace.home, 'temp-'));
  const file = (name, text = '') => {
    fs.writeFileSync(path.join(temp, name), text);
    return path.join(temp, name);
  };
  expect(Object.keys(METADATA.inputs)).toEqual(expect.arrayContaining(Object.keys(inputs)));
  const given = Object.entries(METADATA.inputs).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    String(inputs[name] ?? (name === 'token' ? TOKEN : (input.default ?? ''))),
  ]);
  const [output, summary] = [file('output'), file('summary')];
  const { code, stdout, stderr } = await workspace.launch([NODE, path.join(PLAIN, '..', METADATA.runs.main)], {
    env: {
      ...Object.fromEntries(given),
      ...hub.env,
      CI: 'true',
      GITHUB_ACTIONS: 'true',
      GITHUB_WORKSPACE: workspace.dir,
      GITHUB_EVENT_NAME: event,
      GITHUB_EVENT_PATH: file('event.json', JSON.stringify(payload)),
      GITHUB_SHA: sha,
      GITHUB_REF: ref,
      GITHUB_RUN_ID: '42',
      GITHUB_JOB: 'check',
      GITHUB_OUTPUT: output,
      GITHUB_STEP_SUMMARY: summary,
      RUNNER_TEMP: temp,
      ...env,
    },
  }).done;
  if (!env.STENO_DEBUG) expect(stdout + stderr).not.toMatch(/Internal error|\n\s+at .*:\d+/);
  expect(hub.departures).toEqual([]);
  const set = fs.readFileSync(output, 'utf8').matchAll(/^([\w-]+)<<(.+)\r?\n([\s\S]*?)\r?\n\2$/gm);
  const outputs = Object.fromEntries([...set].map(([, name, , value]) => [name, value]));
  expect(Object.keys(METADATA.outputs)).toEqual(expect.arrayContaining(Object.keys(outputs)));
  const commands = commandsIn(stdout + stderr);
  return {
    code,
    outputs,
    commands,
    workspace,
    log: stdout + stderr,
    summary: fs.readFileSync(summary, 'utf8'),
    report: outputs['report-path'] && JSON.parse(fs.readFileSync(outputs['report-path'], 'utf8')),
    annotations: commands.filter((command) => command.file).map((command) => `${command.name} ${command.file}`),
  };
}

/** A project that is on a loopback GitHub. Its own `.git` is the one that the server serves. */
export async function onGitHub(files, ...commands) {
  const p = project(files);
  p.git('init', '-q', '-b', 'main');
  for (const command of commands) await p.ok(command);
  p.commit();
  const hub = await startGitHub(p.path('.git'));
  onTestFinished(hub.close);

  /** What actions/checkout leaves by default, less its credentials: one commit. */
  function checkout(ref, event, payload = {}) {
    const workspace = project();
    workspace.git('init', '-q');
    workspace.git('fetch', '-q', '--no-tags', '--depth=1', `file://${p.dir}`, ref);
    workspace.git('checkout', '-q', 'FETCH_HEAD');
    workspace.git('remote', 'add', 'origin', hub.page);
    const job = { workspace, event, payload, ref, sha: p.git('rev-parse', ref) };
    return Object.assign(job, { run: (inputs, env) => step(hub, job, inputs, env) });
  }

  return {
    p,
    hub,
    checkout,
    on: (event, payload) => checkout('refs/heads/main', event, payload),

    /** Runs the workflow that posts what a job with a token that only reads has handed over. */
    relayFor({ payload }) {
      const { sha } = payload.pull_request.head;
      hub.readOnly = false;
      if (!hub.pulls.some(({ number }) => number === 7))
        hub.pulls.push({ number: 7, state: 'open', head: 'topic', sha, repository: 2 });
      const workflow_run = { id: 42, event: 'pull_request', head_sha: sha, head_repository: { id: 2 } };
      const job = {
        workspace: project(),
        event: 'workflow_run',
        payload: { workflow_run },
        sha,
        ref: 'refs/heads/main',
      };
      return step(hub, job, { relay: true }, { GITHUB_RUN_ID: '43' });
    },

    /** Pushes a change to the branch of pull request 7, and gives the job that GitHub then starts. */
    async pullRequest(change) {
      p.git('checkout', '-q', ...(p.git('branch', '--list', 'topic') ? [] : ['-b']), 'topic');
      await (typeof change === 'function' ? change() : p.write(change));
      const head = p.commit();
      const base = p.git('merge-base', 'main', 'topic');
      p.git('checkout', '-q', '--detach', 'main');
      p.git('merge', '-q', '--no-ff', '-m', 'merge', 'topic');
      p.git('update-ref', 'refs/pull/7/merge', 'HEAD');
      p.git('checkout', '-q', 'main');
      const branch = { sha: head, ref: 'topic', repo: { full_name: 'lab/survey' } };
      const payload = { pull_request: { number: 7, user: { login: 'someone' }, base: { sha: base }, head: branch } };
      return checkout('refs/pull/7/merge', 'pull_request', payload);
    },
  };
}

export const unzipped = ({ zip }) =>
  Object.fromEntries(Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, Buffer.from(bytes).toString()]));

export const copyStep = (from, to) => ['run', '-i', from, '-o', to, '--', 'cp', from, to];

/** a.txt → b.txt → c.txt, and x.txt → y.txt. */
export const twoChains = () =>
  onGitHub(
    { 'a.txt': 'a\n', 'x.txt': 'x\n' },
    copyStep('a.txt', 'b.txt'),
    copyStep('b.txt', 'c.txt'),
    copyStep('x.txt', 'y.txt'),
  );

export const QUIET = { comment: false, artifact: false };
