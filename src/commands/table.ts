import type { CommandSpec } from './command.ts';

const ANY = Number.POSITIVE_INFINITY;
const DRY = { '.dry': 'Shows what would be read, run and written, and does none of it' };

/** Every `steno:command`. This is loaded on every start: keep code out of it, behind `load`. */
export const COMMANDS: readonly CommandSpec[] = [
  {
    name: 'run',
    group: 'staleness',
    usage: '-i IN… -o OUT… -- COMMAND…',
    about: 'Runs any program and records it as a step',
    example: 'steno run -i data.csv -o sorted.csv -- sort -o sorted.csv data.csv',
    options: {
      input: {
        short: 'i',
        value: 'IN…',
        list: true,
        about: 'What it reads: files, folders, globs, parts or references',
      },
      output: { short: 'o', value: 'OUT…', list: true, about: 'What it writes: files or folders' },
    },
    modifiers: DRY,
    force: 'Overwrites an output that was edited by hand',
    words: 0,
    rest: true,
    load: () => import('./run.ts'),
  },
  {
    name: 'link',
    group: 'staleness',
    usage: 'DOC[#Heading] @SOURCE…',
    about: 'Records that hand-written text depends on sources',
    example: 'steno link README.md#Usage @src/cli.ts#main',
    modifiers: DRY,
    words: ANY,
    load: () => import('./link.ts'),
  },
  {
    name: 'stale',
    group: 'staleness',
    usage: '[PATH…] [--check] [--base REF]',
    about: 'Says what is stale, and why',
    example: 'steno stale --check --base origin/main',
    options: {
      check: { about: 'Exits with 1 if anything needs work' },
      base: { value: 'REF', about: 'Marks what went stale since this commit' },
      commit: { value: 'REF', about: 'Judges this commit instead of the working folder' },
      all: { about: 'Lists fresh steps too' },
    },
    words: ANY,
    safe: true,
    load: () => import('./stale.ts'),
  },
  {
    name: 'refresh',
    group: 'staleness',
    usage: '[PATH…] [--jobs N] [--shard I/N] [--watch]',
    about: 'Remakes what is stale, in dependency order',
    example: 'steno refresh figures/ --jobs 4',
    options: {
      jobs: { short: 'j', value: 'N', about: 'Runs this many steps at once; the default is one for each core' },
      shard: { value: 'I/N', about: 'Does the Ith of N independent parts of the graph' },
    },
    force: 'Also overwrites outputs that were edited by hand',
    words: ANY,
    load: () => import('./refresh.ts'),
  },
  {
    name: 'why',
    group: 'staleness',
    usage: 'PATH',
    about: 'Says what made a file, from what, what depends on it, and why it is stale',
    example: 'steno why counts_clr.csv',
    words: 1,
    safe: true,
    load: () => import('./why.ts'),
  },
  {
    name: 'accept',
    group: 'staleness',
    usage: '[PATH…]',
    about: "Declares outputs right as they stand, and pins today's hashes",
    example: 'steno accept README.md#Usage',
    words: ANY,
    load: () => import('./accept.ts'),
  },
  {
    name: 'forget',
    group: 'staleness',
    usage: 'PATH…',
    about: 'Drops steps and keeps their files',
    example: 'steno forget draft.csv',
    words: ANY,
    load: () => import('./forget.ts'),
  },

  {
    name: 'history',
    group: 'session',
    usage: '[-n N] [--all]',
    about: 'Lists past commands, newest first',
    options: {
      limit: { short: 'n', value: 'N', about: 'Lists this many; the default is 100, and all under --json' },
      all: { about: 'Lists every command' },
    },
    words: 0,
    safe: true,
    load: () => import('./history.ts'),
  },
  {
    name: 'status',
    group: 'session',
    usage: '',
    about: 'Shows the session, its bookmarks and how much is stale',
    words: 0,
    load: () => import('./status.ts'),
  },

  {
    name: 'help',
    group: 'set-up',
    usage: '[VERB | COMMAND]',
    about: 'Shows this overview, or what one verb or command takes',
    example: 'steno help viz:pca',
    words: 1,
    load: () => import('./help.ts'),
  },
];
