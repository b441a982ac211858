import type { Ecosystem } from './ecosystem.ts';

export const make: Ecosystem = {
  name: 'make',
  tools: [{ name: 'make', programs: ['make', 'gmake'] }],
  listsBeside: /(?:^|\/)(?:GNUm|[Mm])akefile$/,
  adviceOn: (argv) =>
    /(?:^|[\s/])g?make\b/.test(argv.join(' '))
      ? 'make leaves a target that is up to date alone. Name it, and steno has it made afresh: steno run -o TARGET -- make'
      : undefined,
};
