import { expect, test } from 'vitest';
import { openPage } from '../../browser.ts';
import { project } from '../../rig.ts';
import { CODE, MARKUP, withConversation } from './conversation.ts';

const backgroundOf = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

test('a transcript page: anchors, keys, search, copying and themes', async () => {
  const p = await withConversation();
  await p.ok('transcript +all');
  const permissions = ['clipboard-read', 'clipboard-write'];
  const { page, problems } = await openPage(p.path('.steno/transcripts/index.html'), { permissions });
  await page.click('.node-id');
  await page.waitForURL(/#n_001$/);
  expect(await page.locator('.message:has(:target)').textContent()).toContain('ch:@app.ts +total');
  expect(await page.locator('.message').last().textContent()).toContain(MARKUP);
  expect(await page.locator('main img, main a[href^="javascript"]').count()).toBe(0);
  await page.locator('.code').last().scrollIntoViewIfNeeded();
  expect(await page.locator('.hljs-keyword').last().textContent()).toBe('return');

  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const open = (kind) => page.locator(`details.${kind}[open]`).count();
  await press('t', 'o');
  expect([await open('thinking'), await open('tool')]).toEqual([1, 6]);
  await press('t', 'o', 'j', 'j', 'k');
  expect([await open('thinking'), await open('tool')]).toEqual([0, 0]);
  expect(await page.evaluate(() => document.activeElement.id)).toBe('m2');
  await press('?');
  expect(await page.isVisible('#keys')).toBe(true);

  await press('Escape', '/');
  await page.keyboard.type('RETURN items');
  expect([await page.textContent('#found'), await open('tool')]).toEqual([
    '1 of 2',
    expect.toSatisfy((count) => count > 0),
  ]);
  await press('Enter');
  expect(await page.textContent('#found')).toBe('2 of 2');
  await press('Shift+Enter');
  expect(await page.textContent('#found')).toBe('1 of 2');
  await press('Escape');

  await page.locator('.copy').last().click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(CODE);

  const backgrounds = new Set();
  for (const key of 'dcdcdcdc') {
    backgrounds.add(await backgroundOf(page));
    await press(key);
  }
  expect(backgrounds.size).toBe(8);
  await press('d', 'c');
  const chosen = await backgroundOf(page);
  await page.reload();
  expect([await backgroundOf(page), await page.inputValue('#palette')]).toEqual([chosen, 'bubblegum']);
  expect(problems).toEqual([]);
});

test('code is coloured as it comes into view or is printed, and a search keeps its marks', async () => {
  const p = await withConversation();
  const { page: file } = await p.json('transcript +generate');
  const { page, problems } = await openPage(p.path(file), { viewport: { width: 900, height: 200 } });
  const keywords = page.locator('code').last().locator('.hljs-keyword');
  expect(await keywords.count()).toBe(0);
  await page.fill('#search', 'return items');
  await page.press('#search', 'Enter');
  await expect.poll(() => keywords.count()).toBeGreaterThan(0);
  const marked = (name) =>
    [...CSS.highlights.get(name)].map(({ startContainer, startOffset, endContainer, endOffset }) => {
      const range = new Range();
      range.setStart(startContainer, startOffset);
      range.setEnd(endContainer, endOffset);
      return startContainer.isConnected && range.toString();
    });
  expect(await page.evaluate(marked, 'found')).toEqual(['return items', 'return items']);
  expect(await page.evaluate(marked, 'current')).toEqual(['return items']);
  await page.reload();
  await page.pdf();
  expect(await page.locator('code[data-language]').count()).toBe(0);
  expect(problems).toEqual([]);
});

test('the HTML export searches its conversations', async () => {
  const p = await withConversation();
  await p.ok('transcript +generate && export .html +transcript');
  const { page, problems } = await openPage(p.path('workflow.html'));
  expect(await page.getByText('on a zebra').isVisible()).toBe(false);
  await page.fill('#search', 'zebra');
  expect(await page.getByText('on a zebra').isVisible()).toBe(true);
  expect(await page.locator('.card:visible').count()).toBe(1);
  await page.locator('.code').last().scrollIntoViewIfNeeded();
  expect(await page.locator('.hljs-keyword').last().textContent()).toBe('return');
  expect(problems).toEqual([]);
});

test('+theme gives an archive a switch for dark mode', async () => {
  const p = project({ 'archive/s/page-001.html': '<html><head></head><body><p>Hello</p></body></html>' });
  expect(await p.ok('transcript +theme archive')).toContain('Updated: 1 HTML file');
  const { page, problems } = await openPage(p.path('archive/s/page-001.html'));
  const light = await backgroundOf(page);
  await page.click('#steno-mode');
  expect(await backgroundOf(page)).not.toBe(light);
  expect(problems).toEqual([]);
});
