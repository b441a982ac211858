import type { Executor, ModifierSpec } from '../../core/running/plan.ts';

const ANY = Number.POSITIVE_INFINITY;

const READING: Readonly<Record<string, ModifierSpec>> = {
  L0: { about: 'only whether it exists, or which files match' },
  L1: { about: 'counts' },
  L2: { about: 'a look-up: front matter, the top of an outline, or two lines around each match' },
  L3: { about: 'the first 40 lines' },
  L4: { about: 'one section or symbol' },
  L5: { about: 'whole files' },
  budget: { about: 'the most tokens to print', value: 'N' },
  limit: { about: 'the most matches, files or entries to list', value: 'N' },
};

export const CODE_EXECUTORS: readonly Executor[] = [
  {
    verb: 'dx',
    about: 'Outline a file of code, prose or settings, or map a folder',
    example: 'dx:@src/api.ts',
    refs: [1, ANY],
    parts: true,
    modifiers: READING,
    accepts: (command) => command.target === undefined,
    load: () => import('./diagnose.ts'),
  },
  {
    verb: 'fnd',
    target: 'NAME',
    about: 'Find a name in any spelling, definitions first; with ! only as typed',
    example: 'fnd:auth-handlers @src/',
    refs: [0, ANY],
    parts: true,
    words: 'more words of the name',
    modifiers: { ...READING, callers: { about: 'list only the places that call it' } },
    load: () => import('./find.ts'),
  },
  {
    verb: 'doc',
    about: 'Write an API reference from signatures and doc comments',
    example: 'doc:@src/',
    refs: [1, ANY],
    parts: true,
    modifiers: { md: { about: 'write Markdown, which is the default' }, title: { about: 'the title', value: 'TEXT' } },
    load: () => import('./document.ts'),
  },
  {
    verb: 'doc',
    form: 'index',
    about: 'Write the Master Index and Lookup by Keyword tables of a folder of Markdown',
    example: 'doc:index @skills/',
    refs: [1, ANY],
    load: () => import('./master-index.ts'),
  },
  {
    verb: 'ts',
    about: "Run the project's own test runner on a file or folder",
    example: 'ts:@src/utils.ts',
    refs: [1, ANY],
    parts: true,
    modifiers: { coverage: { about: 'ask the runner for coverage', operation: true } },
    load: () => import('./run-tests.ts'),
  },
  {
    verb: 'rm',
    target: 'SYMBOL',
    about: 'Remove files, a symbol or a section, and warn of what still uses them',
    example: 'rm:@src/auth.ts#oldLogin',
    refs: [0, ANY],
    parts: true,
    exclusions: { 'keep-tests': 'leave test files as they are' },
    load: () => import('./remove.ts'),
  },
  {
    verb: 'ch',
    form: 'lines',
    about: 'Replace lines by their anchors, as steno edit does',
    example: `ch:lines @app.ts .edits:'[{"start":"4:a3f1","content":"x"}]'`,
    refs: [1, 1],
    modifiers: { edits: { about: 'a list of start, end and content', value: 'JSON' } },
    load: () => import('./edit.ts'),
  },
];
