import fs from 'node:fs';
import { expect, test } from 'vitest';
import { openPage } from '../../browser.ts';
import { has, project } from '../../rig.ts';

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
  const top = async (id) => (await page.locator(`.box[data-key=${id}]`).boundingBox()).y;
  expect(await top('n_001')).toBeLessThan(900);
  expect(await top('n_401')).toBeLessThan(await top('n_500'));
});

test('it opens on the steps as they are today, with other commands behind a switch', async () => {
  const p = project({ 'data.csv': TABLE, 'notes.txt': 'b\na\n', 'rows.csv': 'id\na\nb\n' });
  await p.fails(['run', 'cat absent > first.txt']);
  await p.ok(['run', 'cat data.csv > first.txt']);
  await p.ok(['run', 'head -n 1 data.csv > first.txt']);
  await p.ok(['run', 'sort -o notes.txt notes.txt']);
  await p.ok(['run', '--each-row', 'rows.csv', 'grep {id} data.csv > out/{id}']);
  await p.ok('ch:@data.csv +normalize');
  p.write({ 'rows.csv': 'id\na\nb\nc\n', 'data.csv': `${TABLE}d,1,1,ok\n` });
  await p.ok('refresh');
  await p.ok('export .html');
  const { page, problems } = await openPage(p.path('workflow.html'));
  const drawn = (kind) => page.locator(`${kind}:visible > title`).allTextContents();
  expect(await shownCards(page)).toEqual(['n_003', 'n_004', 'n_005', 'n_006']);
  expect((await drawn('.box.source')).sort()).toEqual(['data.csv', 'rows.csv']);
  expect(await page.locator('#n_005 .summary').textContent()).toBe('A rule for 3 rows: 3 fresh');
  // The table had three rows when the command was typed.
  expect(await page.locator('#n_006').textContent()).not.toContain('3 rows');
  await page.locator('#earlier').check();
  expect(await shownCards(page)).toHaveLength(6);
  expect(await drawn('.box.failed')).toEqual([expect.stringContaining('n_001')]);
  await page.locator('#earlier').uncheck();
  await page.evaluate(() => location.assign('#n_002'));
  await page.locator('#n_002.chosen').waitFor();
  expect(problems).toEqual([]);
});

test.skipIf(!has('Rscript'))('a PDF figure is shown, with when it was made and by which R', async () => {
  const p = project({ 'plot.R': 'pdf("figure.pdf", 6, 4); plot(1:3)\n' });
  await p.ok('run -- Rscript plot.R');
  p.env.GIT_AUTHOR_DATE = '2021-03-04T05:06:00Z';
  const commit = p.commit();
  const clone = p.clone();
  await clone.ok('export .html');
  const { page, problems } = await openPage(clone.path('workflow.html'));
  const { stdout: version } = await p.launch(['Rscript', '-e', 'cat(format(getRversion()))']).done;
  const facts = await page.locator('#n_001 dl').textContent();
  expect(facts).toContain(`2021-03-04 05:06 UTC, the date of commit ${commit.slice(0, 7)}`);
  expect(facts).toContain(`R ${version}`);
  const [download] = await Promise.all([page.waitForEvent('download'), page.locator('a.pdf').click()]);
  expect(fs.readFileSync(await download.path()).equals(p.bytes('figure.pdf'))).toBe(true);
  if (await page.evaluate(() => navigator.pdfViewerEnabled)) {
    const { width, height } = await page.locator('#n_001 iframe').boundingBox();
    expect(width / height).toBeCloseTo(6 / 4, 1);
  }
  expect(problems).toEqual([]);
});
