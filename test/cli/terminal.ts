import { stripVTControlCharacters } from 'node:util';
import pty from '@lydell/node-pty';
import { expect, onTestFinished } from 'vitest';

/** A program in a real pseudo-terminal. `see` waits for text, and then looks only past it. */
export function terminal(p, [program, ...args], env = {}) {
  const child = pty.spawn(program, args, { cwd: p.dir, cols: 200, env: { ...p.env, TERM: 'xterm', ...env } });
  const screen = {
    raw: '',
    seen: 0,
    type: (keys) => child.write(keys),
    ended: new Promise((resolve) => child.onExit(resolve)),
  };
  child.onData((data) => {
    screen.raw += data;
  });
  onTestFinished(() => child.kill('SIGKILL'));
  screen.see = async (text) => {
    const rest = () => stripVTControlCharacters(screen.raw).slice(screen.seen);
    await expect.poll(rest, { timeout: 60_000, interval: 20 }).toContain(text);
    screen.seen += rest().indexOf(text) + text.length;
  };
  screen.answer = async (keys, text) => {
    screen.type(keys);
    await screen.see(text);
  };
  return screen;
}
