import type { Modifiers } from '../tables/index.ts';

export const ALPHA: Modifiers = {
  alpha: { about: 'the adjusted p-value that counts as significant; 0.05 by default', value: 'N' },
};
