import { execFileSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import picomatch from 'picomatch';
import { expect, inject, onTestFinished } from 'vitest';

export const REPO = fileURLToPath(new URL('..', import.meta.url));
/** A build of the present source, made once for the whole test run. */
export const DIST = inject('dist');
/** The same without `steno.js`. */
export const PLAIN = inject('plain');
export const STENO = path.join(DIST, 'steno.js');

const EXE = process.platform === 'win32' ? '.exe' : '';
export const BUN = path.join(REPO, 'node_modules/bun/bin/bun.exe');
export const DENO = path.join(REPO, `node_modules/deno/deno${EXE}`);
/** Node runs the command as it is installed, and the others run the one file. */
export const RUNTIMES = {
  node: [process.execPath, path.join(DIST, 'bin.js')],
  bun: [BUN, STENO],
  deno: [DENO, 'run', '-A', STENO],
};

/** Nothing of the machine's own settings reaches a test. */
function environment(home) {
  return {
    PATH: process.env.PATH,
    SystemRoot: process.env.SystemRoot,
    HOME: home,
    USERPROFILE: home,
    TZ: 'UTC',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_AUTHOR_NAME: 'test',
    GIT_AUTHOR_EMAIL: 'test@example.com',
    GIT_COMMITTER_NAME: 'test',
    GIT_COMMITTER_EMAIL: 'test@example.com',
    DENO_NO_UPDATE_CHECK: '1',
    DENO_DIR: path.join(DIST, '..', 'deno'),
  };
}

/** A scratch project with these files, removed when the test ends. */
export function project(files = {}, { runtime = 'node', onEnd = onTestFinished } = {}) {
  const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'steno-test-')));
  onEnd(() => fs.rmSync(base, { recursive: true, force: true, maxRetries: 3 }));
  const dir = path.join(base, 'project');
  const home = path.join(base, 'home');
  fs.mkdirSync(dir);
  fs.mkdirSync(home);

  const p = {
    dir,
    home,
    env: environment(home),
    path: (name) => path.join(dir, name),
    exists: (name) => fs.existsSync(p.path(name)),
    read: (name) => fs.readFileSync(p.path(name), 'utf8'),
    bytes: (name) => fs.readFileSync(p.path(name)),
    readJson: (name) => JSON.parse(p.read(name)),
    remove: (name) => fs.rmSync(p.path(name), { recursive: true }),
    /** The full paths of what matches, hidden or not. */
    glob: (pattern) =>
      fs
        .readdirSync(dir, { recursive: true })
        .filter((name) => picomatch.isMatch(name, pattern, { dot: true }))
        .map(p.path),

    write(more) {
      for (const [name, content] of Object.entries(more)) {
        fs.mkdirSync(path.dirname(p.path(name)), { recursive: true });
        const isData = typeof content === 'string' || content instanceof Uint8Array;
        fs.writeFileSync(p.path(name), isData ? content : JSON.stringify(content, null, 2));
      }
    },

    /** Starts any program in the project. `done` resolves to its exit code and what it printed. */
    launch([program, ...args], { cwd = '.', env = {}, input } = {}) {
      const child = spawn(program, args, { cwd: p.path(cwd), env: { ...p.env, ...env } });
      const printed = { stdout: '', stderr: '' };
      for (const stream of ['stdout', 'stderr']) {
        child[stream].setEncoding('utf8').on('data', (text) => {
          printed[stream] += text;
        });
      }
      child.stdin.on('error', () => {}).end(input);
      const done = new Promise((resolve, reject) => {
        child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, ...printed }));
      });
      return { child, printed, done };
    },

    /** `command` is one command line, or an array of words. */
    start: (command, options) => p.launch([...RUNTIMES[runtime], ...[command].flat()], options),
    steno: (command, options) => p.start(command, options).done,

    /** Runs a command that must succeed, and returns what it printed. */
    async ok(command, options) {
      const run = await p.steno(command, options);
      expect(run.code, `${command}\n${run.stdout}${run.stderr}`).toBe(0);
      return run.stdout;
    },

    /** Runs a command that must fail cleanly, and returns its error text. */
    async fails(command, code = 1, options = {}) {
      const run = await p.steno(command, options);
      expect(run.code, `${command}\n${run.stdout}${run.stderr}`).toBe(code);
      expect(run.stderr).not.toMatch(/Internal error|\n\s+at .*:\d+/);
      return run.stderr;
    },

    async json(command, options) {
      const run = await p.steno(['--json', command].flat(), options);
      expect(run.stdout, run.stderr).not.toBe('');
      return JSON.parse(run.stdout);
    },

    /** Each step's state, by its first output. */
    async states() {
      const report = await p.json('stale');
      expect(report.error).toBeUndefined();
      return Object.fromEntries(report.steps.map((step) => [step.outputs[0], step.state]));
    },

    git: (...args) => execFileSync('git', args, { cwd: dir, env: p.env, encoding: 'utf8', stdio: 'pipe' }).trim(),

    commit(message = 'work') {
      if (!p.exists('.git')) p.git('init', '-q', '-b', 'main');
      p.git('add', '-A');
      p.git('commit', '-q', '--allow-empty', '-m', message);
      return p.git('rev-parse', 'HEAD');
    },

    clone(...options) {
      const copy = project({}, { runtime });
      copy.git('clone', '-q', ...options, `file://${dir}`, '.');
      return copy;
    },
  };
  p.write(files);
  return p;
}

/** How many seeded cases a costly property tries. `STENO_TEST_TIMES` multiplies them. */
export const runs = (usual) => Math.ceil(usual * Number(process.env.STENO_TEST_TIMES ?? 1));

/** Waits for something that another process is about to do. */
export async function until(happened) {
  await expect.poll(happened, { timeout: 30_000, interval: 20 }).toBeTruthy();
}

/** The built library, for tests that run too many commands to start a process for each. */
export const library = () => import(/* @vite-ignore */ pathToFileURL(path.join(DIST, 'index.mjs')).href);

/** Whether a program is installed and starts, for a test that is skipped without it. */
export const has = (program, ...args) => spawnSync(program, args.length > 0 ? args : ['--version']).status === 0;
