import fs from 'node:fs';
import path from 'node:path';
import { spawn as openTerminal } from '@lydell/node-pty';
import { expect, test } from 'vitest';
import { project, STENO, until } from '../../rig.ts';
import { isRunning, withScript } from './agents.ts';

const APP = 'export function total(items) {\n  return items.length;\n}\n';
const SUMMED = APP.replace('items.length', 'items.reduce((a, b) => a + b)');
const ECHO = 'console.log("Read it"); console.log(brief);';

test('with no agent set, steno says how to set one', async () => {
  const p = project({ 'app.js': APP });
  expect(await p.fails('?plan caching')).toMatch(/⚠ No agent[\s\S]*"agent": "claude"[\s\S]*STENO_AGENT/);
  expect(await p.fails('?plan x', 1, { env: { STENO_AGENT: 'no-such-agent' } })).toContain('⚠ Agent not found');
  p.write({ '.steno/config.json': { agent: { run: 'x', timout: 5 } } });
  expect(await p.fails('?plan x')).toContain('"agent" has the unknown key "timout"');
});

test('a table that steno cannot read goes to the agent, where one is set', async () => {
  const p = withScript('fs.writeFileSync("summary.md", "3 rows"); console.log("Summarised");', { 'a.rds': 'X\n' });
  expect((await p.json('stat:summary @a.rds')).nodes[0]).toMatchObject({ outputs: ['summary.md'] });
});

test('the brief keeps to its budget with outlines, and holds no secret', async () => {
  const long = Array.from({ length: 300 }, (_, n) => `export function f${n}() {\n${'  work();\n'.repeat(20)}}\n`);
  const files = { 'long.js': long.join(''), '.env': 'DB_PASSWORD=hunter2hunter2\n', 'src/app.js': APP };
  const p = withScript('', files, { budget: 800 });
  const { brief } = (await p.json('?challenge @long.js @.env @src/ .dry')).nodes[0].result;
  expect(Buffer.byteLength(brief) / 4).toBeLessThanOrEqual(800);
  expect(brief).toMatch(/DB_PASSWORD=<REDACTED>[\s\S]*f0[\s\S]*total/);
  expect(brief).not.toMatch(/hunter2|work\(\)/);
});

test('undo! restores removed, moved, executable and named ignored files, and spares what was ignored', async () => {
  const p = withScript(
    `fs.renameSync('a.txt', 'b.txt'); fs.rmSync('run.sh'); fs.writeFileSync('local.ini', 'new');
     fs.writeFileSync('.gitignore', ''); fs.rmSync('link'); console.log('Tidied');`,
    { 'a.txt': 'a', 'run.sh': 'true', 'local.ini': 'old', 'data/big.csv': '1', '.gitignore': 'local.ini\ndata/\n' },
  );
  fs.chmodSync(p.path('run.sh'), 0o755);
  fs.symlinkSync('a.txt', p.path('link'));
  p.commit();
  expect((await p.json('ch:@local.ini +tidy')).nodes[0].outputs).toEqual(['.gitignore', 'b.txt', 'local.ini']);
  await p.ok('undo!');
  expect([p.read('local.ini'), p.read('data/big.csv')]).toEqual(['old', '1']);
  expect(p.git('status', '--short', '--', '.', ':!.steno')).toBe('');
});

test('a failure puts the files back, and keeps what was written', async () => {
  const p = withScript(`fs.writeFileSync('app.js', 'half'); console.error('out of credit'); process.exit(3);`, {
    'app.js': APP,
  });
  const text = await p.fails('ch:@app.js +types');
  expect(text).toMatch(/⚠ Agent failed: .* ended with code 3: out of credit/);
  expect(p.read('app.js')).toBe(APP);
  expect(p.read(`${/\.steno\/backups\/failed-\d+/.exec(text)[0]}/app.js`)).toBe('half');
});

test('after a kill the next command takes back what the agent did, but not what people did later', async () => {
  const p = withScript(
    `fs.writeFileSync('app.js', 'half'); fs.writeFileSync('new.js', ''); console.log('pid', process.pid); setInterval(() => {}, 1000);`,
    { 'app.js': APP, 'notes.md': 'old' },
  );
  const run = p.start('ch:@app.js +types');
  await until(() => /pid \d+/.test(run.printed.stderr));
  run.child.kill('SIGKILL');
  const pid = Number(/pid (\d+)/.exec((await run.done).stderr)[1]);
  if (isRunning(pid)) process.kill(pid);
  await new Promise((resolve) => setTimeout(resolve, 2500));
  p.write({ 'notes.md': 'written later' });
  expect((await p.steno('status')).stderr).toContain('Put back the files of a command that was killed');
  expect([p.read('app.js'), p.exists('new.js'), p.read('notes.md')]).toEqual([APP, false, 'written later']);
});

test('a command that writes under ?plan is found out', async () => {
  const p = withScript(`fs.writeFileSync('app.js', process.env.STENO_DRIVEN); console.log('A plan');`, {
    'app.js': APP,
  });
  expect(await p.fails('?plan @app.js')).toContain('⚠ Agent wrote files');
  expect(p.read('app.js')).toBe(APP);
});

test('.out: saves an answer, and overwrites no file of the user’s without !', async () => {
  const p = withScript('console.log("Step one")', { 'mine.md': 'mine' });
  await p.ok('?plan caching .out:plan.md');
  expect(p.read('plan.md')).toBe('Step one\n');
  expect(await p.fails('?plan caching .out:mine.md')).toContain('⚠ File exists');
});

test('ts: with no tests and doc: with nothing to list reach the agent; the rest stays built in', async () => {
  const files = { 'package.json': { scripts: { test: 'node --test' } }, 'app.js': APP, 'deploy.sh': 'echo\n' };
  const p = withScript(`fs.writeFileSync(brief.includes('ts:') ? 'app.test.js' : 'deploy.md', '// text');`, files);
  expect((await p.json('ts:@app.js')).nodes[0].outputs).toEqual(['app.test.js']);
  await p.ok('doc:@deploy.sh && doc:@app.js');
  const { steps } = await p.json('stale');
  expect(steps.map(({ kind, outputs }) => [kind, ...outputs])).toEqual([
    ['agent', 'deploy.md'],
    ['builtin', 'app_reference.md'],
  ]);
});

test('marks reach the agent, and ? with nobody to answer runs nothing', async () => {
  const p = withScript(ECHO, { 'app.js': APP });
  expect(await p.ok('?plan caching !')).toContain('Do exactly what is written');
  expect(await p.ok('dx:@app.js +security ~')).toContain('use your judgement');
  expect(await p.fails('ch:@app.js +types ?', 2)).toContain('⚠ Question');
});

test('with ? the agent asks first, and gets the answer', async () => {
  const p = withScript(
    `if (process.env.STENO_DRIVEN === 'read') console.log('JSDoc or TypeScript?');
     else fs.writeFileSync('app.js', /answered:\\n(.*)/.exec(brief)[1]);`,
    { 'app.js': APP },
  );
  const terminal = openTerminal(process.execPath, [STENO, 'ch:@app.js +types ?'], { cwd: p.dir, env: p.env });
  let shown = '';
  terminal.onData((text) => {
    shown += text;
  });
  const ended = new Promise((resolve) => terminal.onExit(resolve));
  await until(() => shown.includes('[y/N]'));
  terminal.write('y\r');
  await until(() => /JSDoc or TypeScript\?[\s\S]*Your answer/.test(shown));
  terminal.write('JSDoc\r');
  expect((await ended).exitCode, shown).toBe(0);
  expect(p.read('app.js')).toBe('JSDoc');
});

test.each(['refresh +agent', 'replay +agent'])('%s updates a link in a clone, from the diff', async (line) => {
  const origin = withScript(
    `fs.writeFileSync(process.env.HOME + '/brief', brief); fs.writeFileSync('README.md', '# Use\\nIt sums.\\n');`,
    { 'app.js': APP, 'README.md': '# Use\nIt counts.\n' },
  );
  await origin.ok('link README.md#Use @app.js');
  origin.commit();
  origin.write({ 'app.js': SUMMED });
  origin.commit();
  const p = origin.clone();
  await p.ok(line);
  expect(fs.readFileSync(path.join(p.home, 'brief'), 'utf8')).toMatch(
    /- {2}return items.length;\n\+ {2}return items.red/,
  );
  expect(await p.states()).toEqual({ 'README.md#Use': 'fresh' });
});

test('an update counts only if the agent made it, or says that the text is still right', async () => {
  const p = withScript('console.log("I would rather not")', { 'app.js': APP, 'README.md': 'It totals.\n' });
  await p.ok('link README.md @app.js#total');
  p.write({ 'app.js': SUMMED });
  expect(await p.fails('refresh +agent')).toContain('⚠ Agent changed nothing: I would rather not');
  p.becomes(`fs.writeFileSync('app.js', '')`);
  expect(await p.fails('refresh +agent')).toContain('it also changed app.js');
  expect(await p.fails('refresh +agent', 1, { env: { STENO_AGENT: 'none' } })).toContain('⚠ No agent');
  expect([p.read('app.js'), await p.states()]).toEqual([SUMMED, { 'README.md': 'stale' }]);
  p.becomes('console.log("Still right: it totals")');
  await p.ok('refresh +agent');
  p.write({ 'app.js': APP });
  expect(await p.ok('stale')).toContain('-  return items.reduce');
});

test('replay +agent runs an agent’s command again, on the same document', async () => {
  const p = withScript(`fs.writeFileSync('guide.md', brief.includes('Update: guide.md') ? 'second' : 'first')`, {
    'app.js': APP,
  });
  await p.ok('doc:@app.js ~deep');
  p.write({ 'app.js': SUMMED });
  await p.ok('replay +agent');
  expect([p.read('guide.md'), await p.states()]).toEqual(['second', { 'guide.md': 'fresh' }]);
});
