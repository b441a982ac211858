import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { has, project, REPO, STENO } from '../rig.ts';

const read = (name) => fs.readFileSync(path.join(REPO, name), 'utf8');
const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...fs
    .readdirSync(path.join(REPO, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const SURVEY = {
  'generate.py': "import lib\nopen('sites.txt', 'w').write(open('metadata.csv').read())\n",
  'lib.py': '',
  'counts.csv': 'site,oak,ash,elm\nS1,4,0,7\nS2,6,2,5\nS3,0,9,1\n',
  'metadata.csv': 'site,Management\nS1,wild\nS2,wild\nS3,mown\n',
};

test.skipIf(process.platform === 'win32' || !has('python3')).each([
  ['README.md', /lib.py modified.*3 steps fresh/s, SURVEY],
  ['docs/staleness.md', /fruit.txt modified.*2 nodes refreshed/s],
  ['docs/tracing.md', /Read names.txt/],
  ['docs/machine.md', /variable MODE has changed.*mode.txt is/s],
  ['docs/many-files.md', /raw\/s3.txt added.*3 nodes refreshed/s],
  ['docs/store.md', /Sent 2 files.*Pulled 2 files/s],
  ['docs/history.md', /Common ancestor: n_002.*Replaying from bookmark.*Template complete.*Nodes: /s],
  ['docs/reading.md', /── calls ──.*\[~:sig\].*Tests passed.*Indexed 1 page/s],
  ['docs/parts.md', /\+.*admin/],
])('the examples in %s run as written, and write the files that they name', async (name, printed, files = {}) => {
  const blocks = [...read(name).matchAll(/^```sh\n(.*?)^```$/gms)].map(([, block]) => block);
  const script = ['steno() { "$NODE" "$STENO" "$@"; }', ...blocks].join('\n');
  const p = project(files);
  const run = await p.launch(['sh', '-ec', script], { env: { NODE: process.execPath, STENO } }).done;
  expect(run.code, run.stdout + run.stderr).toBe(0);
  expect(run.stdout).toMatch(printed);
  for (const [, file] of script.matchAll(/^steno .* # (\S+\.\w+)$/gm)) expect(p.exists(file), file).toBe(true);
});

test('every link in the manual leads to a file, and to a heading in it', () => {
  const anchors = (name) =>
    [...read(name).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [
      ...read(page)
        .replace(/```.*?```|`[^`\n]*`/gs, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g),
    ].flatMap(([link, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      return fs.existsSync(path.join(REPO, target)) && (!anchor || anchors(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
