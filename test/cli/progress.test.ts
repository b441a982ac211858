import { expect, test } from 'vitest';
import { project, RUNTIMES, until } from '../rig.ts';
import { terminal } from './terminal.ts';

/** Stale steps that print a line and a half, and go on only once the test writes `go` in the home folder. */
async function waiting(names) {
  const p = project({ 'in.txt': '1' });
  const go = () => p.write({ '../home/go': '' });
  go();
  for (const name of names) {
    const line = `printf 'read ${name}\\n10%%\\r50%%'; until [ -e "$HOME/go" ]; do sleep 0.05; done; printf ' done'`;
    await p.ok(['run', '--no-trace', '-i', 'in.txt', '-o', `${name}.out`, `${line}; cp in.txt ${name}.out`]);
  }
  p.remove('../home/go');
  p.write({ 'in.txt': '2' });
  return { p, go };
}

const posix = test.skipIf(process.platform === 'win32');

posix('a terminal shows each running step with its time and latest line', async () => {
  const { p, go } = await waiting(['a', 'b']);
  const screen = terminal(p, [...RUNTIMES.node, 'refresh', '-j', '2']);
  await screen.see('n_001: a.out (1s)  50%');
  await screen.see('n_002: b.out (2s)  50%');
  go();
  await screen.see('2 nodes refreshed');
  expect(screen.raw).not.toContain('  read b\r\n');
});

posix('the output of a step that runs alone streams', async () => {
  const { p, go } = await waiting(['a']);
  const screen = terminal(p, [...RUNTIMES.node, 'refresh']);
  await screen.see('a.out:\r\n  read a\r\n');
  go();
  await screen.see('  50% done\r\n');
});

posix('piped, each whole line comes at once with its step, and standard output stays one JSON value', async () => {
  const { p, go } = await waiting(['a', 'b']);
  const { printed, done } = p.start('refresh -j 2 --json');
  await until(() => /Running n_001: a.out \(\d+s\), n_002: b.out/.test(printed.stderr));
  const lines = () => printed.stderr.split('\n').filter((line) => line.includes('|'));
  expect(lines().sort()).toEqual(['a.out | read a', 'b.out | read b']);
  go();
  expect(JSON.parse((await done).stdout).nodes).toHaveLength(2);
  expect(lines().slice(2).sort()).toEqual(['a.out | 50% done', 'b.out | 50% done']);
});
