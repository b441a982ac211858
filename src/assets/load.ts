import { readFileSync } from 'node:fs';

export interface Assets {
  (name: string): Uint8Array;
  paths: Readonly<Record<string, string>>;
}

/**
 * A reader for a feature's data files, given their paths in the repository by name. The feature exports it as `asset`
 * from its `assets.ts`, where the build finds it. A build replaces this module with one that reads its own copies.
 * Every byte is read at each start of `dist/steno.js`, though it is unpacked only when used.
 */
export function assetsAt(paths: Assets['paths']): Assets {
  function read(name: string): Uint8Array {
    const path = paths[name];
    if (path === undefined) throw new Error(`No asset is called ${name}.`);
    return readFileSync(new URL(`../../${path}`, import.meta.url));
  }
  return Object.assign(read, { paths });
}
