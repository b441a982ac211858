import type { Context } from '../../shorthand/index.ts';

/** Going through many files makes V8 add 50 MB to its young heap, which saves no time here. A library's host is left alone. */
export async function keepHeapSmall({ self }: Context): Promise<void> {
  if (self && !process.versions.bun && !process.versions.deno)
    (await import('node:v8')).setFlagsFromString('--semi-space-growth-factor=1');
}
