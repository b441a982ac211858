import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const USUAL = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

function installed() {
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    NAMES.map((name) => path.join(folder, name)),
  );
  return [process.env.CHROME_PATH, ...onPath, ...USUAL].find((file) => file && fs.existsSync(file));
}

/** A Chromium of the machine's, or else the one that `@sparticuz/chromium` holds, with the libraries that it needs. */
function launchOptions() {
  const found = installed();
  if (found) return { executablePath: found };
  const unpack = `import('@sparticuz/chromium').then(async (module) => {
    console.log(JSON.stringify({ executablePath: await module.default.executablePath(), env: process.env }));
  })`;
  // The package unpacks its libraries only where it takes itself to be on a bare machine.
  const env = { ...process.env, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs20.x' };
  const { stdout, stderr } = spawnSync(process.execPath, ['-e', unpack], { encoding: 'utf8', env });
  if (process.platform === 'linux' && stdout.trim()) return JSON.parse(stdout);
  throw new Error(`No Chromium was found. Install Chrome or Chromium, or set CHROME_PATH.\n${stderr}`);
}

let browser: ReturnType<typeof chromium.launch> | undefined;
afterAll(async () => (await browser)?.close());

/** Opens a file in a real browser. `problems` collects script errors, and every request for anything else. */
export async function openPage(file, options = {}) {
  browser ??= chromium.launch({
    ...launchOptions(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
  const context = await (await browser).newContext({ viewport: { width: 1400, height: 900 }, ...options });
  onTestFinished(() => context.close());
  const page = await context.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('dialog', (dialog) => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  await context.route(/^https?:/, (route) => problems.push(`request: ${route.request().url()}`) && route.abort());
  await page.goto(file ? pathToFileURL(file).href : 'about:blank');
  return { page, problems };
}

/** Draws a diagram with real Mermaid, at its default limits, and returns the page and the text of each box. */
export async function drawMermaid(text) {
  const { page, problems } = await openPage();
  await page.addScriptTag({ path: 'node_modules/mermaid/dist/mermaid.min.js' });
  const labels = await page.evaluate(async (source) => {
    await globalThis.mermaid.parse(source);
    document.body.innerHTML = (await globalThis.mermaid.render('drawn', source)).svg;
    for (const lineBreak of document.querySelectorAll('br')) lineBreak.after('\n');
    return [...document.querySelectorAll('.node .nodeLabel')].map((label) => label.textContent.trim());
  }, text);
  return { page, problems, labels };
}
