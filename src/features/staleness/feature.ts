import { ANY, DRY } from '../../core/language/options.ts';
import type { Feature, NamedCommand } from '../../core/running/context.ts';

const AGAIN =
  'To run every step again, fresh or not: steno replay +steps\nTo overwrite outputs that were edited by hand: steno refresh!';

const commands: readonly NamedCommand[] = [
  {
    name: 'run',
    group: 'staleness',
    usage: "[-i IN…] [-o OUT…] -- COMMAND… | 'SHELL LINE'",
    about: 'Runs any program, sees what it reads and writes, and records it as a step',
    example: 'steno run -- python3 plot.py',
    options: {
      input: {
        short: 'i',
        value: 'IN…',
        list: true,
        about: 'Adds to what it is seen to read: files, folders, globs, parts or references',
      },
      output: {
        short: 'o',
        value: 'OUT…',
        list: true,
        about: 'Its only outputs: files, folders, globs or parts of files',
      },
      'no-trace': { about: 'Keeps the step to what -i and -o declare' },
    },
    modifiers: DRY,
    force: 'Overwrites an output that was edited by hand',
    words: ANY,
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
      staged: { about: 'Judges what is staged in git instead of the working folder' },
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
      watch: { about: 'Keeps running, and refreshes whenever something goes stale, until Ctrl-C' },
      shard: { value: 'I/N', about: 'Does the Ith of N independent parts of the graph' },
    },
    modifiers: {
      '.dry': 'Lists what would run, and runs none of it',
      '+agent': 'Also has the agent update stale links, and documents that it wrote',
    },
    force: 'Also overwrites outputs that were edited by hand',
    instead: { '--force': AGAIN, '-f': AGAIN },
    words: ANY,
    load: () => import('./refresh.ts'),
  },
  {
    name: 'verify',
    group: 'staleness',
    usage: '[PATH…] [--all]',
    about: 'Runs what is not fresh, compares that with the files that are there, and puts everything back',
    example: 'steno verify',
    options: { all: { about: 'Runs fresh steps too' } },
    words: ANY,
    load: () => import('./verify.ts'),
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
];

export const staleness: Feature = { commands };
