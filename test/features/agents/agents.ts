import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { project, REPO } from '../../rig.ts';
import { startModel } from './model.ts';

// The programs come from the platform packages, which need no install script.
function installed(scope, prefix, find) {
  const folder = path.join(REPO, 'node_modules', scope);
  const wanted = `${prefix}-${process.platform}-${process.arch}`;
  const name = fs.readdirSync(folder).find((each) => each.startsWith(wanted));
  if (!name) throw new Error(`${scope}/${wanted} is not installed. Run npm ci.`);
  return find(path.join(folder, name));
}

const EXE = process.platform === 'win32' ? '.exe' : '';
export const CLAUDE = installed('@anthropic-ai', 'claude-code', (folder) => path.join(folder, `claude${EXE}`));
export const CODEX = installed('@openai', 'codex', (folder) =>
  path.join(folder, 'vendor', fs.readdirSync(path.join(folder, 'vendor'))[0], `bin/codex${EXE}`),
);

const codexSettings = (url, dir) => `model = "gpt-5.5"
model_provider = "loopback"
check_for_update_on_startup = false
analytics.enabled = false
feedback.enabled = false
# Its sandbox would put marker folders, .git among them, above every other test's project.
sandbox_workspace_write = { exclude_slash_tmp = true, exclude_tmpdir_env_var = true }
[features]
plugins = false
apps = false
remote_plugin = false
daemon_auto_start = false
daemon_updates = false
api_key_model_discovery = false
[model_providers.loopback]
name = "loopback"
base_url = "${url}/v1"
env_key = "OPENAI_API_KEY"
wire_api = "responses"
request_max_retries = 0
stream_max_retries = 0
[projects.${JSON.stringify(dir)}]
trust_level = "trusted"
`;

/** A scratch project whose agent is the real program, with a home of its own and a scripted model. */
export async function withAgent(name, files = {}, options = {}) {
  const model = await startModel();
  onTestFinished(model.close);
  const program = { claude: CLAUDE, codex: CODEX }[name];
  const p = project({ '.steno/config.json': { agent: [program] }, ...files }, options);
  fs.mkdirSync(path.join(p.home, '.codex'));
  fs.writeFileSync(path.join(p.home, '.codex/config.toml'), codexSettings(model.url, p.dir));
  Object.assign(p.env, {
    ANTHROPIC_BASE_URL: model.url,
    ANTHROPIC_API_KEY: 'made-up',
    OPENAI_API_KEY: 'made-up',
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    CLAUDE_CODE_MAX_RETRIES: '0',
    CLAUDE_CODE_TMPDIR: p.home,
    DISABLE_AUTOUPDATER: '1',
  });
  const turns = {
    claude: {
      shell: (command) => ({ tool: 'Bash', input: { command } }),
      read: (file) => ({ tool: 'Read', input: { file_path: p.path(file) } }),
      write: (file, content) => ({ tool: 'Write', input: { file_path: p.path(file), content } }),
    },
    codex: {
      shell: (cmd) => ({ tool: 'exec_command', input: { cmd, login: false } }),
      read: (file) => turns.codex.shell(`cat ${file}`),
      write: (file, content) => ({
        tool: 'apply_patch',
        input: `*** Begin Patch\n*** Add File: ${file}\n${content.replace(/^(?=.)/gm, '+')}*** End Patch\n`,
      }),
    },
  };
  return Object.assign(p, {
    model,
    program,
    /** Turns that use the program's own tools. */
    will: turns[name],
    plays(...script) {
      Object.assign(model, { script, requests: [] });
    },
    /** All the text of a request to the model; the last, unless told. */
    sent: (index = -1) => textsIn(model.requests.at(index)).join('\n'),
  });
}

const textsIn = (value) => (typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(textsIn));

/** A project whose agent is this Node script. `brief` and `fs` are in scope. */
export function withScript(source, files = {}, settings = {}) {
  const p = project(files);
  const script = path.join(p.home, 'agent.cjs');
  const becomes = (text) =>
    fs.writeFileSync(script, `const fs = require('fs'); const brief = fs.readFileSync(0, 'utf8');\n${text}`);
  becomes(source);
  p.write({ '.steno/config.json': { agent: { run: [process.execPath, script], ...settings } } });
  return Object.assign(p, { becomes });
}

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !fs.existsSync('/proc/self') || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}
