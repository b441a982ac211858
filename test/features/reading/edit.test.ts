import { expect, test } from 'vitest';
import { project } from '../../rig.ts';

const anchors = async (p, name) => (await p.ok(`read ${name} --edit`)).match(/^\d+:[0-9a-f]+(?=\|)/gm);

test('lines are replaced by their anchors, and keep their line ends and mark', async () => {
  const p = project({ 'a.txt': '\ufeffone\r\ntwo\r\nthree\r\nfour' });
  const [, two, three] = await anchors(p, 'a.txt');
  const shown = await p.ok(['edit', 'a.txt', two, three, '--with', '2\n2.5\n3']);
  expect(p.read('a.txt')).toBe('\ufeffone\r\n2\r\n2.5\r\n3\r\nfour');
  await p.ok(['edit', 'a.txt', /^(\S+)\|2\.5/m.exec(shown)[1], '--with', '']);
  expect(p.read('a.txt')).toBe('\ufeffone\r\n2\r\n3\r\nfour');
});

test('an edit refuses a file that changed, even between its two anchors', async () => {
  const p = project({ 'a.txt': 'one\ntwo\nthree\n' });
  const [one, , three] = await anchors(p, 'a.txt');
  p.write({ 'a.txt': 'one\nTWO\nthree\n' });
  expect(await p.fails(['edit', 'a.txt', one, three, '--with', 'x'])).toMatch(/File changed[\s\S]*\|TWO/);
  expect(p.read('a.txt')).toBe('one\nTWO\nthree\n');
});

test('a list of edits is made whole or not at all', async () => {
  const p = project({ 'a.txt': 'one\ntwo\nthree\n' });
  const [one, two, three] = await anchors(p, 'a.txt');
  const piped = (...edits) => ({ input: JSON.stringify(edits) });
  expect(
    await p.fails('edit a.txt -', 2, piped({ start: one, end: two, content: '' }, { start: two, content: '' })),
  ).toContain('Overlapping');
  expect(await p.fails('edit a.txt -', 2, { input: '{' })).toContain('Invalid edits');
  await p.ok('edit a.txt -', piped({ start: three, content: '3' }, { start: one, content: '0\n1' }));
  expect(p.read('a.txt')).toBe('0\n1\ntwo\n3\n');
});

test('a secret is not overwritten by its own disguise', async () => {
  const p = project({ '.env': 'API_KEY=abc\n' });
  const [line] = await anchors(p, '.env');
  expect(await p.fails(['edit', '.env', line, '--with', 'export API_KEY=<REDACTED>'])).toContain('Secret in the way');
  expect(p.read('.env')).toBe('API_KEY=abc\n');
});

test('the command that is offered works as printed for a name with a space', async () => {
  const p = project({ 'my notes/a b.txt': 'one\ntwo\n' });
  const offered = /steno (edit .*) \[LAST\]/.exec(await p.ok(['read', 'my notes/a b.txt', '--edit']))[1];
  await p.ok(`${offered} --with uno`);
  expect(p.read('my notes/a b.txt')).toBe('uno\ntwo\n');
});
