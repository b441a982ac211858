import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { type Bench, type Contender, once, peakMegabytes, REPOSITORY, race } from './measure.ts';

/** The commit of release 0.1.0. */
const RELEASE = '86c52e5';

const CODE = Array.from(
  { length: 40 },
  (_, n) => `export const step${n} = (items: number[]) => items.at(${n}) ?? 0;`,
).join('\n');

/** One turn in the shape that Claude Code records: a prompt, thinking, a read, an edit and an answer with code. */
function turnOf(count: number, cwd: string): string {
  const timestamp = new Date(1.7e12 + count * 60_000).toISOString();
  const record = (type: string, content: unknown): string =>
    JSON.stringify({ type, cwd, timestamp, message: { content } });
  const file_path = join(cwd, 'app.ts');
  return `${[
    record('user', `Change step ${count}, please.`),
    record('assistant', [{ type: 'thinking', thinking: 'The **callers** come first. '.repeat(20) }]),
    record('assistant', [{ type: 'tool_use', id: `r${count}`, name: 'Read', input: { file_path } }]),
    record('user', [{ type: 'tool_result', tool_use_id: `r${count}`, content: CODE.repeat(5) }]),
    record('assistant', [{ type: 'tool_use', id: `w${count}`, name: 'Write', input: { file_path, content: CODE } }]),
    record('user', [{ type: 'tool_result', tool_use_id: `w${count}`, content: 'Written.' }]),
    record('assistant', [{ type: 'text', text: `Done:\n\n\`\`\`ts\n${CODE.slice(0, 600)}\n\`\`\`` }]),
  ].join('\n')}\n`;
}

function converting(bench: Bench, megabytes: number, steno = bench.steno): Contender {
  const cwd = bench.scratch({ '.steno/.gitignore': '' });
  const name = `projects/${cwd.replace(/[^A-Za-z0-9]/g, '-')}/0123abcd.jsonl`;
  const home = bench.scratch({ [name]: '' });
  for (let count = 0, size = 0; size < megabytes * 1e6; count++) {
    const turn = turnOf(count, cwd);
    fs.appendFileSync(join(home, name), turn);
    size += turn.length;
  }
  return { argv: [...steno, 'transcript +generate'], cwd, env: { CLAUDE_CONFIG_DIR: home } };
}

function hooks(bench: Bench): void {
  const cwd = bench.scratch({ 'data.csv': 'id,x,y\na,1,4\nb,2,9\nc,5,7\n', 'app.ts': CODE, '.steno/.gitignore': '' });
  const env = { STENO_INSIDE_AGENT: '1', STENO_DRIVEN: '' };
  const steps = Array.from({ length: 20 }, (_, n) => `ch:@data.csv +normalize .out:z${n}.csv`);
  once({ argv: [...bench.steno, steps.join(' && ')], cwd, env });
  once({ argv: [...bench.steno, 'ch:@app.ts +types'], cwd, env });
  // Both go through a shell, as an agent starts its hooks.
  const fed = (name: string, event: object): Contender => {
    const input = join(bench.scratch({ event: JSON.stringify({ session_id: 'a', ...event }) }), 'event');
    return { argv: ['sh', '-c', 'exec "$@" < "$0"', input, ...bench.steno, name], cwd, env };
  };
  const { status, ...times } = race(
    {
      status: fed('status', {}),
      SessionStart: fed('steno:hook', { hook_event_name: 'SessionStart' }),
      PreToolUse: fed('steno:hook', { hook_event_name: 'PreToolUse', tool_name: 'Edit' }),
      PostToolUse: fed('steno:hook', {
        hook_event_name: 'PostToolUse',
        tool_name: 'Bash',
        tool_input: { command: 'steno read app.ts' },
      }),
      'Stop, with nothing to record': fed('steno:hook', { hook_event_name: 'Stop', session_id: 'b' }),
    },
    bench.quick ? 7 : 31,
  );
  for (const [name, ms] of Object.entries(times)) bench.ratio(`hook: ${name} / status`, ms, status, 1);
  const recording = fed('steno:hook', { hook_event_name: 'Stop' });
  const prepare = (): void => {
    once(recording);
    once({ argv: [...bench.steno, 'ch:@app.ts +types'], cwd, env });
    fs.appendFileSync(join(cwd, 'app.ts'), '\n');
  };
  const last = race({ stop: { ...recording, prepare }, status: fed('status', {}) }, 7);
  bench.ratio('hook: Stop, recording a command / status', last.stop, last.status);
}

export function suite(bench: Bench): void {
  hooks(bench);
  const size = bench.quick ? 20 : 100;
  const [large, small] = [converting(bench, size), converting(bench, size / 10)];
  const built = execFileSync('git', ['show', `${RELEASE}:dist/steno.js`], { cwd: REPOSITORY, maxBuffer: 1 << 30 });
  const released = converting(bench, size, ['node', join(bench.scratch({ 'steno.js': built }), 'steno.js')]);
  const times = race({ large, small, released }, 1);
  bench.ratio(`converting a conversation of ${size} MB / release 0.1.0`, times.large, times.released, 0.25);
  bench.ratio(`converting a conversation of ${size} MB / one of a tenth`, times.large, times.small, 10);
  bench.ratio('its memory / 500 MB', peakMegabytes(large), 500, 1, 'MB');
  const folder = join(large.cwd, '.steno/transcripts');
  const largest = Math.max(...fs.readdirSync(folder).map((name) => fs.statSync(join(folder, name)).size));
  bench.ratio('its largest page / 2,000 kB', largest / 1000, 2000, 1, 'kB');
}
