import type { Ecosystem } from './ecosystem.ts';

/** `_freeze/` is no cache: it is meant to be committed, and a clone renders from it too. R's chunks are knitr's. */
export const quarto: Ecosystem = {
  name: 'quarto',
  tools: [{ name: 'quarto' }],
  caches: { 'set aside': /\.quarto|\.jupyter_cache/ },
};
