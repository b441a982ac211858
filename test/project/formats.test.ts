import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { project } from '../rig.ts';

// Each folder in fixtures/released was written by that release. It is never edited or made again:
// a change of format adds a folder, and a migration that keeps these tests passing.
function opened(release) {
  const p = project();
  fs.cpSync(`test/fixtures/released/${release}`, p.dir, { recursive: true });
  return p;
}

describe('a folder written by 0.1.0', () => {
  test('opens with every kind of step fresh', async () => {
    const { steps } = await opened('0.1.0').json('stale');
    expect(steps.map(({ state }) => state)).toEqual(Array(8).fill('fresh'));
    expect(new Set(steps.map(({ kind }) => kind))).toEqual(new Set(['builtin', 'recipe', 'run', 'link', 'agent']));
  });

  test('keeps the meaning of its hashes of parts', async () => {
    const p = opened('0.1.0');
    // A changed file is parsed again, so each part must come to the hash that was stored.
    for (const name of ['src/auth.ts', 'src/rate.py', 'meta.json', 'guide.md'])
      p.write({ [name]: `\n${p.read(name)}` });
    const stale = Object.entries(await p.states()).filter(([, state]) => state !== 'fresh');
    expect(stale).toEqual([['rate.md', 'stale']]);
  });

  test('has its history, bookmark, branch, alias, template and backups', async () => {
    const p = opened('0.1.0');
    expect((await p.json('history')).sessions.map(({ count }) => count)).toEqual([8, 2]);
    expect(await p.ok('redo && undo && undo! n_010')).toContain('Reverted: stamp.txt');
    expect(p.read('stamp.txt')).toBe('first\n');
    const { nodes } = await p.json('dx:@scaled && dx:@alt:^ && look && template peek');
    expect(nodes.flatMap(({ inputs }) => inputs)).toEqual([
      'counts_clr.csv',
      'counts_minmax_alt.csv',
      'counts.csv',
      'counts.csv',
    ]);
  });

  test('refreshes', async () => {
    const p = opened('0.1.0');
    p.write({ 'counts.csv': `${p.read('counts.csv')}S4,1,1,1\n`, 'notes/c.txt': 'three\n' });
    expect((await p.json('refresh')).nodes).toHaveLength(4);
    await p.ok('stale --check');
  });
});
