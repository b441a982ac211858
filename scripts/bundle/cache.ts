import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './places.ts';

export const digest = (parts: readonly (string | Uint8Array)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');

export const recall = (key: string): Buffer | undefined =>
  existsSync(join(CACHE, key)) ? readFileSync(join(CACHE, key)) : undefined;

/** Several builds may run at once, and a rename is whole or not at all. */
export function keep(key: string, bytes: Buffer): Buffer {
  const file = join(CACHE, key);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(`${file}.${process.pid}`, bytes);
  renameSync(`${file}.${process.pid}`, file);
  return bytes;
}
