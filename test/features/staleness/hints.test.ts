import fs from 'node:fs';
import { expect, test } from 'vitest';
import { shellLine } from '../../../src/text/shell.ts';
import { fromNothing } from '../../plugins/ecosystems/cold.ts';
import { project, RUNTIMES } from '../../rig.ts';

const [IN, MID, END] = ['my in.txt', "it's $mid.txt", 'end (1).txt'];
const FIRST = shellLine(['sort', '-o', MID, IN]);
const SECOND = shellLine(['cp', MID, END]);

async function chain() {
  const p = project({ [IN]: 'b\na\n' });
  await p.ok(['run', '-i', IN, '-o', MID, FIRST]);
  await p.ok(['run', '-i', MID, '-o', END, SECOND]);
  p.commit();
  return p;
}

const edit = (files) => (p) => p.write(files);
const recordOf = (p) => p.glob('.steno/steps/*').find((path) => path.endsWith(`${MID}.json`));

async function mergeTwoRuns(p) {
  p.git('checkout', '-qb', 'other');
  for (const [branch, text] of [
    ['other', 'c\nb\na\n'],
    ['main', 'b\na\nd\n'],
  ]) {
    p.git('checkout', '-q', branch);
    p.write({ [IN]: text });
    await p.ok('refresh');
    p.commit();
  }
  await p.launch(['git', 'merge', 'other']).done;
  p.write({ [IN]: 'c\nb\na\nd\n' });
}

/** What went wrong, and the command that then gives advice. */
const SITUATIONS = [
  ['a changed input', edit({ [IN]: 'c\n' }), 'stale'],
  ['a changed input', edit({ [IN]: 'c\n' }), 'verify'],
  ['a missing output', (p) => p.remove(MID), 'stale'],
  ['a missing output', (p) => p.remove(END), 'verify'],
  ['an edited output', edit({ [MID]: 'mine\n' }), 'stale'],
  ['an edited output', edit({ [MID]: 'mine\n' }), 'refresh'],
  ['an edited output', edit({ [MID]: 'mine\n' }), 'verify'],
  ['an edited output whose input changed', edit({ [MID]: 'mine\n', [IN]: 'c\n' }), 'stale'],
  ['an edited output whose input changed', edit({ [MID]: 'mine\n', [IN]: 'c\n' }), 'refresh'],
  ['a removed input', (p) => p.remove(IN), 'stale'],
  ['a removed input', (p) => p.remove(IN), 'refresh'],
  ['a renamed input', (p) => p.git('mv', IN, 'new in.txt'), 'stale'],
  ['a renamed input', (p) => p.git('mv', IN, 'new in.txt'), 'refresh'],
  ['a damaged record', (p) => fs.writeFileSync(recordOf(p), '{'), 'stale'],
  ['a step with no run', (p) => p.glob('.steno/steps/*.run*').map((path) => fs.rmSync(path)), 'stale'],
  ['two runs that were merged', mergeTwoRuns, 'stale'],
];
const HINT = /steno (?:refresh!?|accept|forget|mv)(?: (?:'[^']*'|\\')+)*/g;

test.each(SITUATIONS)('every hint on %s leaves the files right or the step gone', async (_, spoil, command) => {
  for (let index = 0, count = 1; index < count; index++) {
    const p = await chain();
    await spoil(p);
    const { stdout, stderr } = await p.steno(command);
    const hints = [...new Set(`${stdout}${stderr}`.match(HINT))];
    let hint = hints[index];
    count = hints.length;
    expect(hint, stdout + stderr).toBeDefined();
    const isOnlyEdit = !p.git('status', '--porcelain', '--', IN);
    const paste = () => p.launch(['sh', '-c', `steno() { ${shellLine(RUNTIMES.node)} "$@"; }\n${hint}`]).done;
    const pasted = await paste();
    // Whether a program can do without an input that is gone is for a refresh to say.
    if (pasted.stderr.includes('File not found')) {
      [hint] = pasted.stderr.match(HINT);
      await paste();
    }
    // Beside an edit, a plain refresh is for the other steps. After the other hints, what follows is still to be remade.
    if (hint === 'steno refresh' && count > 1) continue;
    if (!hint.startsWith('steno refresh') || hint.includes("'")) await p.ok('refresh');
    await p.ok('stale --check');
    if (hint.startsWith('steno accept')) expect([isOnlyEdit, p.read(END)]).toEqual([true, 'mine\n']);
    else if (hint.startsWith('steno forget')) expect(await p.states()).toEqual({ [END]: 'fresh' });
    else {
      const line = `${p.exists(IN) ? FIRST : FIRST.replace(IN, 'new in.txt')}; ${SECOND}`;
      expect([MID, END].map(p.read)).toEqual(await fromNothing(p, line, [MID, END]));
    }
  }
});
