import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ACTION } from '../../src/features/setup/github.ts';
import { BUN, has, project, REPO } from '../rig.ts';
import { METADATA, onGitHub } from './runner.ts';

const read = (name) => fs.readFileSync(path.join(REPO, name), 'utf8');
const filesIn = (folder) => fs.readdirSync(path.join(REPO, folder)).map((name) => `${folder}/${name}`);
const EXAMPLES = filesIn('workflows-examples');
const WORKFLOWS = [...EXAMPLES, ...filesIn('.github/workflows')];

/** What GitHub's own parser finds wrong with each text. It runs under Bun, since Node refuses its JSON imports. */
function parserErrors(texts) {
  const script = `
    import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
    import { parseAction } from '@actions/workflow-parser/actions/action-parser';
    const found = [];
    for (const [name, content] of Object.entries(await Bun.stdin.json())) {
      const isAction = name === 'action.yml';
      const { context, value } = (isAction ? parseAction : parseWorkflow)({ name, content }, new NoOperationTraceWriter());
      if (value && !isAction) await convertWorkflowTemplate(context, value);
      found.push(...context.errors.getErrors().map((error) => error.message));
    }
    console.log(JSON.stringify(found));`;
  return JSON.parse(execFileSync(BUN, ['-e', script], { cwd: REPO, input: JSON.stringify(texts) }));
}

test("action.yml and every workflow pass GitHub's parser, which does refuse a wrong one", () => {
  expect(parserErrors(Object.fromEntries(['action.yml', ...WORKFLOWS].map((name) => [name, read(name)])))).toEqual([]);
  expect(parserErrors({ 'wrong.yml': read(EXAMPLES[0]).replace('runs-on', 'run-on') })).not.toEqual([]);
  expect(METADATA.runs).toEqual({ using: 'node24', main: 'dist/action.js' });
});

test.skipIf(!has('actionlint'))('every workflow passes actionlint, which does refuse a wrong one', () => {
  const lint = (args, input) => spawnSync('actionlint', args, { cwd: REPO, input, encoding: 'utf8' });
  expect(lint(WORKFLOWS)).toMatchObject({ status: 0, stdout: '' });
  expect(lint(['-'], read(EXAMPLES[0]).replace('github.workflow_ref', 'github.no_such')).stdout).toContain('no_such');
});

test.for([...EXAMPLES, '.github/workflows/steno.yml'])('%s has the least permissions, and only our inputs', (name) => {
  const workflow = parse(read(name));
  for (const job of Object.values(workflow.jobs)) {
    const needed = {};
    for (const { uses, with: inputs = {} } of job.steps.filter((step) => step.uses)) {
      if (uses.startsWith('actions/checkout')) needed.contents = 'read';
      if (uses.startsWith('actions/deploy-pages')) Object.assign(needed, { pages: 'write', 'id-token': 'write' });
      if (uses.startsWith('actions/')) continue;
      expect(uses).toBe(EXAMPLES.includes(name) ? ACTION : './');
      expect(Object.keys(METADATA.inputs)).toEqual(expect.arrayContaining(Object.keys(inputs)));
      if ('pull_request' in workflow.on || inputs.relay || inputs['pull-request']) needed['pull-requests'] = 'write';
      if (inputs.relay) needed.actions = 'read';
      if (inputs['pull-request'] || inputs.fix) needed.contents = 'write';
    }
    expect(job.permissions ?? workflow.permissions).toEqual(needed);
  }
  for (const [, output] of read(name).matchAll(/steps\.steno\.outputs\.([\w-]+)/g))
    expect(METADATA.outputs).toHaveProperty(output);
});

test('the template example, with its defaults, proposes what the template made', async () => {
  const { on: events, jobs } = parse(read('workflows-examples/template.yml'));
  const values = (_, name) => events.workflow_dispatch.inputs[name]?.default ?? '42';
  const inputs = JSON.parse(JSON.stringify(jobs.template.steps[1].with).replace(/\$\{\{ \w+\.(\w+) \}\}/g, values));
  const { p, on } = await onGitHub({ 'package.json': '{}' });
  const run = await on('workflow_dispatch').run(inputs);
  expect(run.code, run.log).toBe(0);
  expect(p.git('diff', '--name-only', 'main', 'steno/template-42')).toMatch(/Button\.[jt]sx/);
});

test('the guide lists the inputs and outputs as action.yml does, and every example', () => {
  const guide = read('docs/github.md');
  const rowsUnder = (heading) =>
    guide
      .split(`\n## ${heading}\n`)[1]
      .split('\n## ')[0]
      .match(/^\| `.*/gm);
  expect(rowsUnder('Inputs')).toEqual(
    Object.entries(METADATA.inputs).map(
      ([name, input]) => `| \`${name}\` | ${input.default ? `\`${input.default}\` ` : ''}| ${input.description} |`,
    ),
  );
  expect(rowsUnder('Outputs')).toEqual(
    Object.entries(METADATA.outputs).map(([name, { description }]) => `| \`${name}\` | ${description} |`),
  );
  for (const name of EXAMPLES) expect(guide).toContain(`(../${name})`);
  expect(new Set(guide.match(/(?<=uses: )\S*steno\S*/g))).toEqual(new Set([ACTION]));
});

test('setup github writes the first example, with another reference if asked, and takes it out again', async () => {
  const p = project();
  const file = '.github/workflows/steno.yml';
  expect(await p.fails('setup github')).toContain('git init');
  p.commit();
  await p.ok('setup github');
  expect(p.read(file)).toBe(read('workflows-examples/check.yml'));
  await p.ok('setup github --verify');
  await p.ok('setup github');
  expect(p.read(file)).toBe(read('workflows-examples/verify.yml'));
  await p.ok('setup github --remove');
  await p.ok('setup github --uses lab/steno@v1.2');
  await p.ok('setup github');
  expect(parse(p.read(file)).jobs.check.steps[1]).toEqual({ uses: 'lab/steno@v1.2' });
  expect(await p.fails('setup github --uses steno', 2)).toContain('OWNER/REPOSITORY@REF');
  expect(await p.fails('setup git --uses lab/steno@v1', 2)).toContain('setup github');
  await p.ok('setup github --remove');
  expect(p.git('status', '--porcelain')).toBe('');

  p.write({ [file]: 'name: my own\n' });
  for (const command of ['setup github', 'setup github --remove']) expect(await p.fails(command)).toContain(file);
  expect(p.read(file)).toBe('name: my own\n');
});

test('setup github in a project below the top names its folder, in a workflow of its own', async () => {
  const p = project({ 'my data: 2/.steno/.keep': '' });
  p.commit();
  await p.ok('setup github', { cwd: 'my data: 2' });
  const [name] = fs.readdirSync(p.path('.github/workflows'));
  const text = p.read(`.github/workflows/${name}`);
  expect(name).toMatch(/^steno-my-data-2-\w+\.yml$/);
  expect(parse(text).jobs[name.replace(/^steno(.*)\.yml$/, 'check$1')].steps[1].with).toEqual({
    'working-directory': 'my data: 2',
  });
  expect(parserErrors({ [name]: text })).toEqual([]);
});
