import { expect, test } from 'vitest';
import { openPage } from '../../browser.ts';
import { project } from '../../rig.ts';

const TABLE = 'id,x,y,note\na,1,4,<script>alert(1)</script>\nb,2,9,ok\nc,5,7,ok\n';
const TRAP =
  '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="alert(1)"><image href="http://localhost:1/x"/></svg>';

async function exported() {
  const p = project({ 'data.csv': TABLE, '<b>&.svg': TRAP, a: '1' });
  await p.ok(
    'ch:@data.csv +normalize && viz:pca ^ && run -i <b>&.svg -o copy.svg -- cp <b>&.svg copy.svg && run -i a -o b -- cp a b',
  );
  p.write({ a: '2' });
  await p.ok('export .html');
  return p.path('workflow.html');
}

const background = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
const shownCards = (page) => page.locator('.node:visible').evaluateAll((cards) => cards.map((card) => card.id));

test('the page shows the graph by state, plots and tables, and fetches and runs nothing else', async () => {
  const { page, problems } = await openPage(await exported());
  const stroke = (id) => page.locator(`.box[data-key=${id}] rect`).evaluate((rect) => getComputedStyle(rect).stroke);
  expect(await stroke('n_004')).not.toBe(await stroke('n_001'));
  expect(await page.locator('#n_002 img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(100);
  expect(await page.locator('#n_001 td').allTextContents()).toContain('<script>alert(1)</script>');
  expect(await page.locator('#n_003 .command').textContent()).toContain('<b>&.svg');
  await page.locator('.box[data-key=n_004]').click();
  expect(await page.locator('.card.chosen').textContent()).toContain('input a modified');
  expect(problems).toEqual([]);
});

test('it is searched, filtered and walked by keyboard alone', async () => {
  const { page } = await openPage(await exported());
  await page.keyboard.press('/');
  await page.keyboard.type('PCA of');
  expect(await shownCards(page)).toEqual(['n_002']);
  await page.keyboard.press('Escape');
  await page.keyboard.type('jjjk');
  expect(await page.evaluate(() => document.activeElement.id)).toBe('n_002');
  await page.locator('.box[data-key=n_003]').focus();
  await page.keyboard.press('Enter');
  expect(await page.locator('.card.chosen').getAttribute('id')).toBe('n_003');
  await page.locator('[data-filter=stale]').press('Space');
  expect(await shownCards(page)).toEqual(['n_004']);
});

test('it follows the dark setting, can be switched, prints light, and fits a phone', async () => {
  const file = await exported();
  const { page } = await openPage(file, { colorScheme: 'dark', viewport: { width: 375, height: 700 } });
  const dark = await background(page);
  await page.keyboard.press('d');
  expect(await background(page)).not.toBe(dark);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('#search').isVisible()).toBe(false);
  expect(await page.locator('.cards').evaluate((cards) => cards.scrollHeight - cards.clientHeight)).toBe(0);
});

test('at 500 nodes no box covers another, and labels can still be read', async () => {
  // Forty chains of ten, and one source that feeds a hundred.
  const nodes = Array.from({ length: 500 }, (_, n) => ({
    id: `n_${String(n + 1).padStart(3, '0')}`,
    raw: `ch:@table${n}.csv +tidy`,
    inputs: [n >= 400 ? 'hub.csv' : n % 10 === 0 ? `source${n}.csv` : `table${n - 1}.csv`],
    outputs: [`table${n}.csv`],
  }));
  const p = project({ '.steno/graph.json': { sessions: [{ id: 's', nodes }] } });
  await p.ok('export .html');
  const { page } = await openPage(p.path('workflow.html'));
  const boxes = await page.locator('.box').evaluateAll((all) => all.map((box) => box.getBoundingClientRect().toJSON()));
  const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(boxes).toHaveLength(541);
  expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
  expect(boxes[0].height).toBeGreaterThan(30);
});
