import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const CACHE = join(REPOSITORY, 'node_modules/.cache/steno');
/** The package gives its program this name on every system. */
export const BUN = join(REPOSITORY, 'node_modules/bun/bin/bun.exe');
