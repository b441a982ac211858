import { ANY, type Feature, type NamedCommand } from '../../shorthand/index.ts';

const commands: readonly NamedCommand[] = [
  {
    name: 'push',
    group: 'staleness',
    usage: '[PATH…] [+data]',
    about: 'Copies the outputs that git ignores to the shared store',
    example: 'steno push +data',
    modifiers: {
      '+data': 'Also copies the inputs that git ignores',
      '.dry': 'Lists every file that would be sent, and sends none',
    },
    force: 'Also sends what the store already has, which mends a damaged copy',
    words: ANY,
    load: () => import('./push.ts'),
  },
  {
    name: 'pull',
    group: 'staleness',
    usage: '[PATH…]',
    about: 'Brings the ignored files that the records pin from the shared store',
    example: 'steno pull results/',
    force: 'Also replaces files that the store has no copy of, and keeps a backup',
    words: ANY,
    load: () => import('./pull.ts'),
  },
];

export const store: Feature = { commands };
