import fs from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../rig.ts';

const FILES = { 'data.csv': 'id,x\na,1\nb,2\n', 'login.py': 'pass\n' };

// Where the spec has a message, its first line is matched word for word.
test.each([
  ['dx:', 2, '⚠ Missing target: dx: requires a file or reference. Try: dx:@file.csv'],
  ['ch:', 2, '⚠ Missing target: ch: requires something to change. Try: ch:@file.py +feature'],
  ['fork:', 2, '⚠ Missing branch name: fork: requires a name. Try: fork:experiment'],
  ['switch:', 2, '⚠ Missing branch name: switch: requires a name. Try: switch:main'],
  ['dx:@missing.csv', 1, '⚠ File not found: missing.csv'],
  ['ch:^ +normalize', 1, "⚠ No previous output: ^ refers to the last command's output, but no commands have run yet."],
  ['stat:ttest @baseline @new-data', 1, '⚠ Bookmark not found: @baseline'],
  ['viz:pca @experiment:^', 1, '⚠ Branch not found in reference: @experiment:^'],
  ['dx:@branch:', 2, '⚠ Invalid cross-branch reference: @branch:'],
  ['analyze:@data.csv', 2, '⚠ Unknown verb: analyze'],
  ['mk:api +', 2, '⚠ Incomplete modifier: + requires a feature name. Try: +auth'],
  ['ch:@file -', 2, '⚠ Incomplete modifier: - requires something to exclude. Try: -logging'],
  ['mk:api .', 2, '⚠ Incomplete flag: . requires a flag name. Try: .ts or .dry'],
  ['fork:main', 1, '⚠ Cannot fork main: main is the base branch. Choose a different name.'],
  ['abandon:main', 1, '⚠ Cannot abandon main: main is the base branch and cannot be abandoned.'],
  ['steno:export', 1, '⚠ Nothing to export: No commands in current session.'],
  ['steno:export .pdf', 2, '⚠ Unsupported format: .pdf'],
  ['steno:import missing.json', 1, '⚠ File not found: missing.json'],
  ['steno:import login.py', 1, '⚠ Cannot import: login.py is not a valid JSON export.'],
  ['steno:undo', 1, '⚠ Nothing to undo: No commands in current session.'],
  ['steno:undo n_999', 1, "⚠ Node not found: n_999 doesn't exist."],
  ['steno:redo', 1, '⚠ Nothing to redo: No undone commands.'],
  ['steno:alias 123 "dx:@file"', 2, '⚠ Invalid alias name: "123"'],
  ['steno:alias dx "mk:api"', 1, '⚠ Reserved name: "dx" is a steno verb.'],
  ['steno:alias -missing', 1, '⚠ Alias not found: "missing"'],
  ['steno:alias setup', 2, '⚠ Missing command: steno:alias requires a command string.'],
  ['steno:search auth', 1, '⚠ No history: No commands to search.'],
  ['steno:search', 2, '⚠ Missing pattern: steno:search requires a search term.'],
  ['steno:replay n_999', 1, '⚠ Node not found: n_999'],
  ['steno:replay @missing..', 1, '⚠ Bookmark not found: "missing"'],
  ['steno:template unknown-template', 1, '⚠ Template not found: "unknown-template"'],
  ['steno:template react-component', 2, '⚠ Missing required parameter: {name}'],
  ['steno:template -react-component', 1, '⚠ Cannot remove built-in template: "react-component"'],
  ['steno:diff @main @missing-branch', 1, '⚠ Branch not found: "missing-branch"'],
  ['steno:reset', 1, '⚠ This will clear all session history and bookmarks.'],
  ['ch:@data.csv +normalize .metod:clr', 2, '⚠ Unknown flag: .metod:clr'],
  ['ch:@data.csv +normalise', 2, '⚠ Unknown modifier: +normalise'],
  ['dx:@data.csv .out:x.csv', 2, '⚠ Unused flag: .out: names an output, but this dx: has none to name.'],
  ['viz:pcaa @data.csv', 2, '⚠ Unknown form: viz:pcaa'],
  ['dx:@"data.csv', 2, '⚠ Unclosed quote: "data.csv'],
  ['dx:@data.csv &&', 2, '⚠ Incomplete chain: && needs a command on each side.'],
  ['?ponder life', 2, '⚠ Unknown mode: ?ponder'],
  ['stael', 2, '⚠ Unknown command: stael'],
  ['stale --chek', 2, '⚠ Unknown option: --chek'],
  ['status now', 2, '⚠ Unexpected word: status has no use for "now".'],
  ['refresh --jobs 0', 2, '⚠ Invalid value: --jobs 0'],
  ['refresh --shard 3/2', 2, '⚠ Invalid value: --shard 3/2'],
  [
    'run -i data.csv --no-trace -- true',
    2,
    '⚠ Missing output: run --no-trace requires -o, naming what the program writes.',
  ],
  ['run -o x -- no-such-program', 1, '⚠ Program not found: no-such-program'],
  ['dx:@../data.csv', 1, '⚠ Path outside the project: ../data.csv'],
  ['ch:@data.csv +normalize .out:../x.csv', 1, '⚠ Path outside the project: ../x.csv'],
  ['run -o .git/hooks/x -- true', 1, '⚠ Path outside the project: .git/hooks/x'],
  ['run -o .steno/config.json -- true', 1, '⚠ Invalid output: .steno/config.json'],
  ['why nothing.csv', 1, '⚠ File not found: nothing.csv'],
  ['accept data.csv', 1, '⚠ Not tracked: no step makes data.csv.'],
])('%s is refused, and changes no file', async (line, code, firstLine) => {
  const p = project(FILES);
  const text = await p.fails(line, code);
  expect(text.split('\n')[0]).toBe(firstLine);
  expect(fs.readdirSync(p.dir).filter((name) => name !== '.steno')).toEqual(Object.keys(FILES));
  expect(p.exists('.steno/steps')).toBe(false);
});

test('errors suggest what was meant', async () => {
  const p = project(FILES);
  expect(await p.fails('dx:@dat.csv')).toContain('Did you mean: data.csv?\n  Or create it: mk:@dat.csv');
  expect(await p.fails('analyze:@data.csv', 2)).toContain('Did you mean: dx (diagnose/analyze)?');
  await p.ok('mk:@dat.csv');
  expect(p.read('dat.csv')).toBe('');
});

test('under --json a failure is one value, with a type, a message and a fix', async () => {
  const p = project(FILES);
  for (const [line, type] of [
    ['dx:@missing.csv', 'File not found'],
    ['dx:@"x', 'Unclosed quote'],
    ['--bogus', 'Unknown option'],
  ]) {
    expect(await p.json(line)).toMatchObject({
      ok: false,
      error: { type, message: expect.any(String), fix: expect.stringMatching(/\w/) },
    });
  }
});

test('what takes judgement is never pretended', async () => {
  const p = project(FILES);
  for (const line of ['ch:@login.py +validation', '?plan architecture', 'dx:@data.csv ~deep', 'mk:api +auth']) {
    expect(await p.fails(line)).toContain('⚠ No agent');
  }
  expect(p.read('login.py')).toBe('pass\n');
});
