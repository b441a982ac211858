import { expect, test } from 'vitest';
import { project } from '../../rig.ts';

const page = (name, more = 'layer: 2\nkeywords: [entity, a|b]') => `---
name: ${name}
description: "One line"
${more}
---

# Title

## Summary

It does a thing. It does it well.

---

## Quick Reference

| Pattern | Usage |
|---|---|
| a | b |

---

## Related
`;

test('index writes both tables, and goes stale only with what they show', async () => {
  const p = project({
    'skills/b/SKILL.md': page('skill-b', 'layer: 1\nkeywords: [entity]'),
    'skills/a/SKILL.md': page('skill-a'),
    'skills/README.md': '# Hi\n',
  });
  await p.ok('index skills');
  const index = p.read('skills/INDEX.md');
  expect(index).toContain(
    '| Name | L | Keywords | Path |\n|------|---|----------|------|\n| skill-a | 2 | entity,a\\|b | a/SKILL.md |\n| skill-b | 1 | entity | b/SKILL.md |',
  );
  expect(index).toMatch(/## Lookup by Keyword[\s\S]*\| entity \| skill-a, skill-b \|/);

  p.write({ 'skills/a/SKILL.md': `${page('skill-a')}More.\n` });
  expect(await p.states()).toEqual({ 'skills/INDEX.md': 'fresh' });
  p.write({ 'skills/c.md': page('skill-c') });
  expect(await p.states()).toEqual({ 'skills/INDEX.md': 'stale' });
  await p.ok('refresh');
  expect(p.read('skills/INDEX.md')).toContain('| skill-c | 2 |');
});

test("index does not overwrite someone's own file, and needs a page with a name", async () => {
  const p = project({ 'a.md': page('a'), 'INDEX.md': 'mine\n', 'empty/b.md': '# B\n' });
  expect(await p.fails('index')).toContain('File exists');
  expect(await p.fails('index empty')).toContain('Nothing to index');
  await p.ok('index .out:list.md');
  expect(p.read('list.md')).toContain('| a | 2 |');
});

test('lint passes a page that follows the checklist, with any line ends', async () => {
  const p = project({
    'a.md': page('a'),
    'b.md': `\ufeff${page('b').replaceAll('\n', '\r\n')}`,
    'README.md': '# Hi\n',
  });
  expect(await p.ok('lint --strict')).toContain('Checked 2 pages: no problems. Skipped 1 page');
});

test.each([
  ['layer', 'error', page('a', 'layer: 5\nkeywords: [a]')],
  ['layer', 'error', page('a', 'keywords: [a]')],
  ['keywords', 'error', page('a', 'layer: 1\nkeywords: a')],
  ['keywords', 'warning', page('a', 'layer: 1')],
  ['description', 'error', page('a').replace('One line', 'x'.repeat(100))],
  ['front-matter', 'error', page('a', 'layer: [')],
  ['front-matter', 'error', page('a').replace(/^---[\s\S]*?---\n/, '')],
  ['front-matter-length', 'error', page('a', `layer: 1\nkeywords:${'\n  - a'.repeat(16)}`)],
  ['summary', 'error', page('a').replace('## Summary', '```\n## Summary\n```')],
  ['summary', 'warning', page('a').replace(' It does it well.', '')],
  ['buried', 'warning', page('a').replace('# Title', `# Title${'\ntext'.repeat(40)}`)],
  ['quick-reference', 'warning', page('a').replace('|---|---|\n', '')],
  ['separator', 'warning', page('a').replace('---\n\n## Related', '## Related')],
])('lint finds the %s %s: %#', async (rule, severity, text) => {
  const { code, stdout } = await project({ 'a.md': text }).steno(['--json', 'lint a.md']);
  expect(JSON.parse(stdout).problems).toMatchObject([{ path: 'a.md', rule, severity }]);
  expect(code).toBe(severity === 'error' ? 1 : 0);
});
