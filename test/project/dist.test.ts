import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { EVERYDAY, OFTEN } from '../../scripts/bundle/own.ts';
import { BUN, DIST, project, REPO } from '../rig.ts';

const filesOf = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile())
    .map((name) => name.replaceAll('\\', '/'))
    .sort();
const textOf = (name) => fs.readFileSync(path.join(DIST, name), 'utf8');
const OWN = ['bin.js', 'action.js', 'index.mjs', ...filesOf(DIST).filter((name) => name.startsWith('lib/'))];

test("steno's own modules hold no packed code, no evaluated code and no package", () => {
  for (const name of OWN) {
    expect(textOf(name), name).not.toMatch(/\bnew Function\(|\beval\(|[A-Za-z0-9+/]{200}|^\/\/ node_modules/m);
    const lines = textOf(name).split('\n');
    expect(textOf(name).length / lines.length, name).toBeLessThan(200);
  }
});

test('each module is named for a file of src/', () => {
  const joined = ['lib/start.mjs', 'lib/core.mjs'];
  for (const name of OWN.filter((each) => each.startsWith('lib/') && !joined.includes(each)))
    expect(fs.existsSync(path.join(REPO, name.replace(/^lib(.*)\.mjs$/, 'src$1.ts'))), name).toBe(true);
});

test('every module outside the two programs loads, with all that it imports', async () => {
  const modules = filesOf(DIST).filter((name) => /\.[cm]js$/.test(name) && !/^lib\/(?:cli|action)\//.test(name));
  const urls = modules.map((name) => pathToFileURL(path.join(DIST, name)));
  const p = project({ 'all.mjs': `for (const url of ${JSON.stringify(urls)}) await import(url); console.log('all');` });
  expect(await p.launch([process.execPath, 'all.mjs']).done).toMatchObject({ code: 0, stdout: 'all\n', stderr: '' });
});

test('the commands that the build keeps quick are where it looks for them', () => {
  expect([...EVERYDAY, ...OFTEN].filter((file) => !fs.existsSync(path.join(REPO, 'src', file)))).toEqual([]);
});

test.each(['status', 'stale', 'history'])('%s in a new project loads three files of the build', async (command) => {
  const p = project({
    'spy.cjs': `const { Session } = require('node:inspector');
      const session = new Session();
      session.connect();
      session.on('Debugger.scriptParsed', ({ params }) => require('node:fs').writeSync(2, params.url + '\\n'));
      session.post('Debugger.enable');`,
  });
  const { stderr } = await p.launch([process.execPath, '-r', './spy.cjs', path.join(DIST, 'bin.js'), command]).done;
  expect([...new Set(stderr.match(/(?<=\/dist\/).*/g))].sort()).toEqual([
    'bin.js',
    'lib/cli/main.mjs',
    'lib/start.mjs',
  ]);
});

test('a copy of the repository builds the same bytes, but for the one line that was changed in it', async () => {
  const p = project();
  for (const name of ['src', 'scripts', 'workflows-examples', 'package.json', 'package-lock.json', 'tsconfig.json'])
    fs.cpSync(path.join(REPO, name), p.path(name), { recursive: true });
  fs.symlinkSync(path.join(REPO, 'node_modules'), p.path('node_modules'), 'junction');
  p.write({ 'src/cli/cli.ts': p.read('src/cli/cli.ts').replace("'SIGHUP'", "'SIGQUIT'") });
  const { code, stderr } = await p.launch([BUN, 'scripts/bundle.ts']).done;
  expect(code, stderr).toBe(0);

  expect(filesOf(p.path('dist'))).toEqual(filesOf(DIST));
  const changed = filesOf(DIST).filter(
    (name) => !p.bytes(`dist/${name}`).equals(fs.readFileSync(path.join(DIST, name))),
  );
  expect(changed).toEqual(['lib/cli/main.mjs', 'steno.js']);
  expect(p.read('dist/lib/cli/main.mjs')).toBe(textOf('lib/cli/main.mjs').replace('"SIGHUP"', '"SIGQUIT"'));
});

test('a command that starts no program does not load the means to', async () => {
  const p = project({
    'data.csv': 'id,x\na,1\nb,2\n',
    'spy.cjs': "process.on('exit', () => require('node:fs').writeSync(2, process.moduleLoadList.join('\\n')));",
  });
  const { stderr } = await p.launch([process.execPath, '-r', './spy.cjs', path.join(DIST, 'bin.js'), 'dx:@data.csv'])
    .done;
  expect(stderr).toMatch(/NativeModule fs$/m);
  expect(stderr).not.toMatch(/NativeModule child_process$/m);
});
