import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { until } from '../../rig.ts';
import { CLAUDE, withAgent } from './agents.ts';

const LOGIN = 'def login(name):\n    return name\n';
const CHECKED = 'def login(name):\n    assert name\n    return name\n';

/** The processes whose working folder is this one. */
const processesIn = (dir) =>
  fs.readdirSync('/proc').filter((pid) => {
    try {
      return /^\d+$/.test(pid) && fs.readlinkSync(`/proc/${pid}/cwd`) === dir;
    } catch {
      return false;
    }
  });

describe.each(['claude', 'codex'])('steno drives %s', (name) => {
  test('an edit is recorded by what changed, and undo! brings back uncommitted work', async () => {
    const p = await withAgent(name, { 'login.py': 'committed\n', 'rules.md': 'Names are not empty.\n' });
    p.commit();
    p.write({ 'login.py': LOGIN });
    const { read, write } = p.will;
    p.plays(read('rules.md'), read('login.py'), write('login.py', CHECKED), write('lib/check.py', 'pass\n'), {
      say: 'Added a check to login.py and imaginary.py',
    });
    const { stdout, stderr } = await p.steno('ch:@login.py +validation -logging --json');
    expect(JSON.parse(stdout).nodes[0], stderr).toMatchObject({
      id: 'n_001',
      inputs: ['login.py', 'rules.md'],
      outputs: ['lib/check.py', 'login.py'],
      summary: 'Added a check to login.py and imaginary.py',
    });
    expect(stderr).toMatch(new RegExp(`${name}: .*rules\\.md`));
    expect(p.sent(0)).toMatch(/Include: validation\nLeave out: logging[\s\S]*def login/);
    expect(p.read('login.py')).toBe(CHECKED);
    expect(await p.states()).toEqual({});

    await p.ok('undo!');
    expect(p.read('login.py')).toBe(LOGIN);
    expect(p.exists('lib')).toBe(false);
  });

  test.each(['?plan', '?challenge', '?explore'])('%s cannot write', async (mode) => {
    const p = await withAgent(name, { 'login.py': LOGIN });
    p.plays(p.will.read('login.py'), p.will.write('new.py', 'x\n'), p.will.shell('touch shell.py'), {
      say: 'Two steps\n\n1. Hash it.',
    });
    expect(await p.ok(`${mode} @login.py passwords`)).toBe('Two steps (n_001)\n1. Hash it.\n');
    expect([p.exists('new.py'), p.exists('shell.py')]).toEqual([false, false]);
  });

  test('a document is a step, which only refresh +agent updates, from the diff', async () => {
    const p = await withAgent(name, { 'login.py': LOGIN });
    p.plays(p.will.write('guide.md', 'Any name will do.\n'), { say: 'Wrote the guide' });
    await p.ok('doc:@login.py +examples');
    p.write({ 'login.py': CHECKED });
    p.plays(p.will.read('guide.md'), p.will.write('guide.md', 'A name is needed.\n'), { say: 'Updated' });
    expect((await p.json('refresh')).skipped).toMatchObject([{ why: 'agent' }]);
    expect((await p.json('replay')).nodes).toEqual([]);
    expect(p.model.requests).toEqual([]);

    await p.ok('refresh +agent');
    expect(p.sent(0)).toContain(' def login(name):\n+    assert name\n');
    expect(p.read('guide.md')).toBe('A name is needed.\n');
    expect(await p.states()).toEqual({ 'guide.md': 'fresh' });
  });

  test('a rejected key is a failed node that names the cause', async () => {
    const p = await withAgent(name, { 'login.py': LOGIN });
    p.plays({ status: 401 });
    expect(await p.fails('ch:@login.py +validation')).toContain(`⚠ Agent not logged in: ${name}`);
    const env = { ANTHROPIC_API_KEY: undefined, OPENAI_API_KEY: undefined };
    expect(await p.fails('?plan login', 1, { env })).toContain('⚠ Agent not logged in');
    expect(p.readJson('.steno/current-session.json').nodes.map(({ status }) => status)).toEqual(['failed', 'failed']);
  });

  test('Ctrl-C takes the changes back, and leaves no process', async () => {
    const p = await withAgent(name, { 'login.py': LOGIN });
    if (name === 'claude') p.write({ '.steno/config.json': { agent: [CLAUDE, '--allowedTools', 'Bash'] } });
    const waits = p.will.shell('touch started; tail -f login.py');
    p.plays(p.will.write('half.py', 'x\n'), waits, { hang: true });
    const run = p.start('mk:api +auth -cache .ts');
    await until(() => p.exists('started'));
    run.child.kill('SIGINT');
    expect((await run.done).stderr).toContain('⚠ Interrupted');
    expect(fs.readdirSync(p.dir).sort()).toEqual(['.steno', 'login.py']);
    if (process.platform === 'linux') await expect.poll(() => processesIn(p.dir), { timeout: 5000 }).toEqual([]);
    expect(p.readJson('.steno/current-session.json').nodes[0].status).toBe('failed');
  });

  test('a time limit ends it', async () => {
    const p = await withAgent(name);
    p.plays({ hang: true });
    expect(await p.fails('?explore caching', 1, { env: { STENO_AGENT_TIMEOUT: '1' } })).toContain('⚠ Agent timed out');
    if (process.platform === 'linux') expect(processesIn(p.dir)).toEqual([]);
  });

  test('.dry shows the brief and a command that keeps the permission checks', async () => {
    const p = await withAgent(name, { 'login.py': LOGIN });
    const shown = await p.ok('ch:@login.py#login +validation ~deep .dry');
    expect(shown).toMatch(/Think hard[\s\S]*def login/);
    expect(shown).not.toMatch(/dangerous|bypass|yolo|full-access/i);
    expect(p.model.requests).toEqual([]);
  });
});

test('a refusal is a failed node', async () => {
  const p = await withAgent('claude', { 'login.py': LOGIN });
  p.plays({ refuse: true }, { refuse: true });
  expect(await p.fails('ch:@login.py +validation')).toContain('⚠ Agent refused');
  p.plays(p.will.shell('pip install checks'), { say: 'I may not install it.' });
  const text = await p.fails('ch:@login.py +validation');
  expect(text).toContain('claude was not allowed: Bash pip install checks');
  expect(text).toContain('⚠ Agent changed nothing: I may not install it.');
});

test.each(['bun', 'deno'])('%s drives an agent too', async (runtime) => {
  const p = await withAgent('claude', {}, { runtime });
  p.plays(p.will.write('api.ts', 'export {};\n'), { say: 'Sketched it' });
  expect((await p.json('?sketch mk:api +auth')).nodes[0].outputs).toEqual(['api.ts']);
});
