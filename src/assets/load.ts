import { readFileSync } from 'node:fs';
import { ASSETS } from './table.ts';

/** The bytes of an asset. A build replaces this module with one that reads from its own pack. */
export function asset(name: string): Uint8Array {
  const path = ASSETS[name];
  if (path === undefined) throw new Error(`No asset is called ${name}.`);
  return readFileSync(new URL(`../../${path}`, import.meta.url));
}
