import fs from 'node:fs';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { describe, expect, onTestFinished, test } from 'vitest';
import { project, RUNTIMES, STENO, until } from '../../rig.ts';
import { isRunning, withAgent, withScript } from './agents.ts';

const APP = 'export function total(items) {\n  return items.length;\n}\n';
const DATA = 'id,x,y\na,1,4\nb,2,9\nc,5,7\n';
const INSIDE = { env: { CLAUDECODE: '1' } };
const nodesOf = (p) => p.readJson('.steno/current-session.json').nodes;

async function connect(p, runtime = 'node') {
  const [command, ...args] = [...RUNTIMES[runtime], 'mcp'];
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(new StdioClientTransport({ command, args, cwd: p.dir, env: p.env }));
  onTestFinished(() => client.close());
  async function call(name, input = {}, options = undefined) {
    const { content, isError } = await client.callTool({ name, arguments: input }, undefined, options);
    return `${isError ? 'ERROR ' : ''}${content[0].text}`;
  }
  return { client, call };
}

test.each(['node', 'bun', 'deno'])('under %s, an MCP client runs, reads, edits and asks', async (runtime) => {
  const p = project({ 'data.csv': DATA, 'app.js': APP });
  const { call } = await connect(p, runtime);
  expect(await call('run', { command: 'ch:@data.csv +normalize .out:z.csv' })).toContain('z.csv');
  p.write({ 'data.csv': `${DATA}d,0,1\n` });
  expect(await call('stale')).toMatch(/Stale[\s\S]*data\.csv/i);
  expect(await call('why', { path: 'z.csv' })).toContain('ch:@data.csv +normalize');
  expect(await call('read', { query: 'total' })).toContain('app.js');
  const [start] = /\b2:\w{4}/.exec(await call('read', { query: 'app.js', view: 'edit' }));
  await call('edit', { path: 'app.js', edits: [{ start, content: '  return 0;' }] });
  expect(p.read('app.js')).toBe(APP.replace('items.length', '0'));
  expect(await call('edit', { path: 'app.js', edits: [{ start, content: 'x' }] })).toMatch(/^ERROR/);
  expect(await call('history', { limit: 5 })).toContain('n_002');
});

test('bad calls are errors that name the cause, and the server goes on', async () => {
  const p = project({ 'app.js': '// --check\n' });
  const { call } = await connect(p);
  expect(await call('why', {})).toMatch(/^ERROR ⚠ Invalid arguments: "path"/);
  expect(await call('read', { qeury: 'x' })).toContain('unknown key "qeury"');
  expect(await call('run', { command: 'dx:@gone.csv' })).toContain('⚠ File not found: gone.csv');
  expect(await call('run', { command: 'mcp' })).toContain('⚠ No client');
  await expect(call('raed')).rejects.toMatchObject({ code: -32602, message: expect.stringContaining('tool: raed') });
  expect(await call('read', { query: '--check' })).toContain('app.js');
});

test('over MCP, a hint has the steno: prefix', async () => {
  const p = project({ 'data.csv': DATA });
  const { call } = await connect(p);
  await call('run', { command: 'ch:@data.csv +normalize' });
  p.remove('data_zscore.csv');
  expect(await call('stale')).toContain('Run steno:refresh to re-run');
  expect(await call('run', { command: 'steno:refresh && stale' })).toContain('Nothing is stale');
});

test('a cancelled call ends its program', async () => {
  const p = project({
    'wait.cjs': 'require("fs").writeFileSync("pid", String(process.pid)); setInterval(() => {}, 99)',
  });
  const { call } = await connect(p);
  const stop = new AbortController();
  const waiting = call('run', { command: 'run -o out -- node wait.cjs' }, { signal: stop.signal });
  await until(() => p.exists('pid') && p.read('pid'));
  stop.abort();
  await expect(waiting).rejects.toThrow();
  await until(() => !isRunning(Number(p.read('pid'))));
});

test('the skill and the tools together stay under 1,500 tokens, even at three bytes a token', async () => {
  const p = project();
  await p.ok('setup claude');
  const { tools } = await (await connect(p)).client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(['run', 'read', 'edit', 'stale', 'why', 'history']);
  expect(Buffer.byteLength(JSON.stringify(tools) + p.read('.claude/skills/steno/SKILL.md')) / 3).toBeLessThan(1500);
});

test('inside an agent, a verb returns its brief and starts no agent; done records the work', async () => {
  const p = withScript('fs.writeFileSync("second-agent", "")', { 'app.js': APP });
  const { stdout, stderr } = await p.steno('doc:@app.js +examples && dx:^', INSIDE);
  expect(stdout).toMatch(/Include: examples[\s\S]*steno done[\s\S]*items\.length/);
  expect(stderr).toContain('After steno done, run: dx:^');
  expect(await p.fails('mk:api +auth', 1, INSIDE)).toContain('⚠ Command still open');
  p.write({ 'guide.md': 'How to total.\n' });
  expect((await p.json('done Wrote the guide')).nodes[0]).toMatchObject({
    raw: 'doc:@app.js +examples',
    outputs: ['guide.md'],
    summary: 'Wrote the guide',
  });
  p.write({ 'app.js': `${APP}// more\n` });
  expect((await p.steno('refresh +agent', INSIDE)).stderr).toMatch(/steno accept guide\.md[\s\S]*\+\/\/ more/);
  expect(p.exists('second-agent')).toBe(false);
  expect(await p.fails('done')).toContain('⚠ Nothing open');
  await p.ok('mk:api +auth', INSIDE);
  expect(await p.ok('done --drop')).toContain('Dropped mk:api +auth');
});

test('hooks keep to their own conversation, wait for an answer to ?, and never block on bad input', async () => {
  const p = project({ 'app.js': APP, 'other.md': '' });
  const hook = (name, id, more = {}) =>
    p.ok('hook', { input: JSON.stringify({ hook_event_name: name, session_id: id, ...more }) });
  const callsSteno = { tool_name: 'Bash', tool_input: { command: 'steno …' } };
  await p.ok('ch:@app.js +types ?', INSIDE);
  await hook('PostToolUse', 'ours', callsSteno);
  await hook('PostToolUse', 'theirs', { tool_name: 'Read', tool_input: { file_path: 'other.md' } });
  await hook('Stop', 'theirs');
  await hook('Stop', 'ours', { last_assistant_message: 'Which types?' });
  await hook('UserPromptSubmit', 'ours', { prompt: 'JSDoc' });
  p.write({ 'app.js': `/** JSDoc */\n${APP}` });
  await hook('Stop', 'ours', { last_assistant_message: 'Added JSDoc' });
  expect(nodesOf(p)).toMatchObject([{ inputs: ['app.js'], outputs: ['app.js'], summary: 'Added JSDoc' }]);
  expect(await hook('SomethingNew', 'ours')).toBe('');
  expect(await p.fails('hook', 1, { input: 'not json' })).toContain('⚠ Not a hook');
});

const PROGRAMS = {
  claude: {
    run: (command) => ({ tool: 'mcp__steno__run', input: { command } }),
    argv: ['-p', '--permission-mode', 'acceptEdits', '--allowedTools', 'mcp__steno__run'],
    theirs: { '.mcp.json': '{\n\t"mcpServers": {\n\t\t"other": {\n\t\t\t"command": "x"\n\t\t}\n\t}\n}\n' },
    hooks: '.claude/settings.local.json',
  },
  codex: {
    run: (command) => ({ tool: 'run', namespace: 'mcp__steno', input: { command } }),
    // People approve hooks at Codex's prompt; this is its switch for automation that has vetted them.
    argv: [
      ...['exec', '--sandbox', 'workspace-write', '--skip-git-repo-check', '--dangerously-bypass-hook-trust'],
      ...[
        '--config',
        'mcp_servers.steno.tools.run.approval_mode="approve"',
        '--config',
        'mcp_servers.steno.required=true',
        '-',
      ],
    ],
    theirs: { '.codex/config.toml': '# mine\nmodel = "x"\n\n[mcp_servers.other]\ncommand = "x"\n' },
    hooks: '.codex/hooks.json',
  },
};

describe.each(Object.entries(PROGRAMS))('%s drives steno', (name, { run, argv, theirs, hooks }) => {
  const talk = async (p, input) => {
    const { code, stdout, stderr } = await p.launch([p.program, ...argv], { input }).done;
    expect(code, stdout + stderr).toBe(0);
  };

  test('set-up merges, can run twice, and can be removed', async () => {
    const mine = { model: 'x', hooks: { Stop: [{ hooks: [{ type: 'command', command: 'mine' }] }] } };
    const files = { ...theirs, [hooks]: `${JSON.stringify(mine, null, 2)}\n` };
    const p = project(files);
    const now = () => Object.fromEntries(Object.keys(files).map((file) => [file, p.read(file)]));
    await p.ok(`setup ${name}`);
    const once = now();
    expect(p.readJson(hooks).hooks.Stop).toHaveLength(2);
    await p.ok(`setup ${name}`);
    expect(now()).toEqual(once);
    await p.ok(`setup ${name} --remove`);
    expect(now()).toEqual(files);
    expect([p.exists('.agents'), p.exists('.claude/skills')]).toEqual([false, false]);

    p.write({ [hooks]: '{ "hooks": ' });
    expect(await p.fails(`setup ${name}`)).toContain(`${hooks} is not valid JSON`);
    expect(now()).toMatchObject(theirs);
  });

  test('it is told what is stale, gets the brief, and its reads and writes are recorded', async () => {
    const p = await withAgent(name, { 'app.js': APP, 'rules.md': 'Be exact.\n', 'data.csv': DATA });
    await p.ok(`setup ${name} && ch:@data.csv +normalize .out:z.csv`);
    p.write({ 'data.csv': `${DATA}d,0,1\n` });
    const { read, write } = p.will;
    p.plays(run('ch:@app.js +types'), read('rules.md'), write('types.d.ts', 'export {};\n'), { say: 'Added types' });
    await talk(p, 'ch:@app.js +types');
    expect(p.sent(0)).toContain('Out of date: z.csv (stale)');
    expect(p.sent(0)).toMatch(/Run steno shorthand\b|steno\/SKILL\.md/);
    expect(p.sent(0)).toContain('This is a steno command');
    expect(p.sent(1)).toContain('Include: types');
    expect(nodesOf(p)[1]).toMatchObject({
      raw: 'ch:@app.js +types',
      inputs: ['app.js', 'rules.md'],
      outputs: ['types.d.ts'],
      summary: 'Added types',
    });
    await p.ok('undo!');
    expect(p.exists('types.d.ts')).toBe(false);
  });

  test('its server has the variables that steps and their tools go by', async () => {
    const p = await withAgent(name, { in: 'a' });
    Object.assign(p.env, { MODE: 'full', PYTHONPATH: '/lib/mine' });
    await p.ok(['run', '-o', 'out', 'echo $MODE $(env | grep ^PYTHON.ATH) | cat - in > out']);
    await p.ok(`setup ${name}`);
    p.write({ in: 'b' });
    p.plays(run('refresh'), { say: 'Done' });
    await talk(p, 'bring it up to date');
    expect(p.read('out')).toBe('full PYTHONPATH=/lib/mine\nb');
  });

  test('through its shell, ?plan starts no second agent, and its edits are refused', async () => {
    const p = await withAgent(name, { 'app.js': APP });
    await p.ok(`setup ${name}`);
    const settings = p.readJson(hooks);
    settings.permissions?.allow.push('Bash');
    p.write({ [hooks]: settings });
    p.plays(p.will.shell(`"${process.execPath}" "${STENO}" '?plan caching'`), p.will.write('x.js', 'x\n'), {
      say: 'A plan',
    });
    await talk(p, 'plan it');
    expect(p.model.requests).toHaveLength(3);
    expect(p.sent()).toContain('?plan caching only reads');
    expect(p.exists('x.js')).toBe(false);
    expect(nodesOf(p)).toMatchObject([{ raw: '?plan caching', outputs: [], summary: 'A plan' }]);
  });

  test.each([true, false])('through its shell, steno makes, judges and remakes (in git: %s)', async (isInGit) => {
    const p = await withAgent(name, { 'data.csv': DATA, 'raw/a': 'a', 'raw/a.tmp': '', '.gitignore': '*.tmp\n' });
    await p.ok('run -i raw -o all -- sh -c "cat raw/* > all"');
    if (isInGit) p.commit();
    await p.ok(`setup ${name}`);
    const settings = p.readJson(hooks);
    settings.permissions?.allow.push('Bash');
    p.write({ [hooks]: settings });
    p.write({ 'raw/a': 'b' });
    const line = `${isInGit ? 'stale --commit HEAD --check && ' : ''}run -- cp data.csv copy.csv && refresh && stale --check`;
    p.plays(p.will.shell(`"${process.execPath}" "${STENO}" '${line}'; echo "exit $?"`), { say: 'Done' });
    await talk(p, 'refresh it');
    expect(p.sent(1)).toContain('exit 0');
    expect([p.read('all'), p.read('copy.csv')]).toEqual(['b', DATA]);
    expect(await p.states()).toEqual({ all: 'fresh', 'copy.csv': 'fresh' });
  });

  test('an agent that steno started makes one node, though it is set up too', async () => {
    const p = await withAgent(name, { 'app.js': APP });
    await p.ok(`setup ${name}`);
    p.plays(p.will.write('api.js', 'x\n'), { say: 'Made it' });
    await p.ok('mk:api +auth');
    expect(nodesOf(p)).toMatchObject([{ outputs: ['api.js'] }]);
  });
});

test('with steno on PATH, the settings name no path of this machine', async () => {
  const p = project();
  fs.symlinkSync(RUNTIMES.node[1], path.join(p.home, 'steno'));
  await p.ok('setup claude', { env: { PATH: `${p.home}${path.delimiter}${p.env.PATH}` } });
  expect(p.readJson('.mcp.json').mcpServers.steno).toEqual({ command: 'steno', args: ['steno:mcp'] });
});
