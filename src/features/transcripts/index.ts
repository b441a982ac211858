export type { Excerpt } from './excerpts.ts';

export const loadExcerpts = (): Promise<typeof import('./excerpts.ts')> => import('./excerpts.ts');

export const loadExcerptText = (): Promise<typeof import('./excerpt-text.ts')> => import('./excerpt-text.ts');

export const loadLinks = (): Promise<typeof import('./links.ts')> => import('./links.ts');
