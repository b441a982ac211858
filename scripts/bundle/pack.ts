import { brotliCompressSync, constants } from 'node:zlib';
import { digest, keep, recall } from './cache.ts';

/** Where a part lies: how far its start is from the end of the file, its length, and 1 if it is compressed. */
export type Place = [fromEnd: number, length: number, compressed: 0 | 1];

export interface Part {
  name: string;
  bytes: Uint8Array;
  /** Code on the way to a quick command is left as it is, so that it need not load zlib. */
  plain?: boolean;
}

/** The best compression takes a minute over the grammars, so results are kept by content. */
export function compress(bytes: Uint8Array): Buffer {
  const key = digest([bytes]);
  const params = { [constants.BROTLI_PARAM_QUALITY]: 11, [constants.BROTLI_PARAM_LGWIN]: 24 };
  return recall(key) ?? keep(key, brotliCompressSync(bytes, { params }));
}

/**
 * Lays parts out as comment lines, one each. A runtime skips a comment several times faster than it reads a
 * string literal, and a part that has not changed is a line that git does not store again.
 */
export function pack(parts: readonly Part[]): { text: string; places: Record<string, Place> } {
  const lines = parts.map(({ bytes, plain }) => Buffer.from(plain ? bytes : compress(bytes)).toString('base64'));
  let fromEnd = lines.reduce((sum, line) => sum + line.length + 3, 0);
  const places: Record<string, Place> = {};
  for (const [index, { name, plain }] of parts.entries()) {
    const length = lines[index]?.length ?? 0;
    places[name] = [fromEnd - 2, length, plain ? 0 : 1];
    fromEnd -= length + 3;
  }
  return { text: lines.map((line) => `//${line}\n`).join(''), places };
}
