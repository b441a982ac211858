import type { Feature, NamedCommand } from '../../shorthand/index.ts';

const commands: readonly NamedCommand[] = [
  {
    name: 'setup',
    group: 'set-up',
    usage: 'claude|codex|git|github|data [DIR]|store [PLACE]',
    about: 'Wires steno into an agent, git or GitHub, allows data outside the project, or names a shared store',
    options: {
      remove: { about: 'Takes out what setup added' },
      uses: { value: 'OWNER/REPO@REF', about: 'For github: where the Action is published' },
      verify: { about: 'For github: runs the generators, so that contributors need no steno' },
    },
    example: 'steno setup git',
    words: 2,
    load: () => import('./setup.ts'),
  },
  {
    name: 'merge-driver',
    group: 'set-up',
    usage: 'BASE OURS THEIRS PATH',
    about: "Merges steno's own files; git calls it after setup git",
    words: 4,
    load: () => import('./merge-driver.ts'),
  },
];

export const setup: Feature = { commands };
