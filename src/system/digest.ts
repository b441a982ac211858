import crypto, { createHash, type Hash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { StenoError } from './errors.ts';

/**
 * The SHA-256 of a file's bytes. For text with CRLF line ends, `/` and the SHA-256 of its LF form follow.
 * For a file that git converts on its way in, the second is of what git stores.
 * Both are needed: a checkout may change line ends, and a Git LFS pointer knows only the exact bytes.
 */
export type Digest = string & { readonly digest: unique symbol };

export const exact = (digest: Digest): string => digest.slice(0, 64);
export const withLf = (digest: Digest): string => digest.slice(-64);

export function isSame(a: Digest | undefined, b: Digest | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && (exact(a) === exact(b) || withLf(a) === withLf(b)));
}

/** Hashing in one call takes a third of the time for short content, and came with Node 20.12. */
export const sha256 = (content: string | Uint8Array): Digest =>
  (crypto.hash?.('sha256', content, 'hex') ?? createHash('sha256').update(content).digest('hex')) as Digest;

const CR = 13;
const LF = 10;
const LFS_POINTER =
  /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(?:ext-.*\r?\n)*oid sha256:([0-9a-f]{64})\r?\nsize \d+\s*$/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the bytes that text does not hold
const BINARY = /[\x00-\x06\x0e-\x19\x1c-\x1f]|^%PDF-/;
/** As many bytes as git looks at to tell text from binary. */
const SNIFFED = 8000;

export interface Digester {
  update(chunk: Buffer): void;
  finish(): Digest;
}

export function digester(): Digester {
  const raw = createHash('sha256');
  // The second hash starts at the first CR, so most files are hashed once.
  let lf: Hash | undefined;
  let head = '';
  let binary = false;
  let heldCr = false;

  function updateLf(hash: Hash, chunk: Buffer): void {
    const kept = Buffer.allocUnsafe(chunk.length + 1);
    let length = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at] ?? 0;
      if (heldCr && byte !== LF) kept[length++] = CR;
      heldCr = byte === CR;
      if (!heldCr) kept[length++] = byte;
    }
    hash.update(kept.subarray(0, length));
  }

  return {
    update(chunk) {
      if (head.length < SNIFFED) head += chunk.toString('latin1', 0, SNIFFED - head.length);
      binary ||= chunk.includes(0);
      if (!binary && !lf && chunk.includes(CR)) lf = raw.copy();
      if (!binary && lf) updateLf(lf, chunk);
      raw.update(chunk);
    },
    finish() {
      const pointed = head.length < 1024 ? LFS_POINTER.exec(head)?.[1] : undefined;
      const whole = pointed ?? raw.digest('hex');
      if (pointed || !lf || binary || BINARY.test(head)) return whole as Digest;
      const text = lf.update(heldCr ? '\r' : '').digest('hex');
      return (text === whole ? whole : `${whole}/${text}`) as Digest;
    },
  };
}

export function digestBytes(bytes: Buffer): Digest {
  if (!bytes.includes(CR) && !isLfsPointer(bytes)) return sha256(bytes);
  const hash = digester();
  hash.update(bytes);
  return hash.finish();
}

/** The digest of a file that git converts, from those of its two forms. */
export const joined = (inCheckout: Digest, inGit: Digest): Digest =>
  (exact(inCheckout) === withLf(inGit) ? exact(inCheckout) : `${exact(inCheckout)}/${withLf(inGit)}`) as Digest;

export const isLfsPointer = (bytes: Uint8Array): boolean =>
  bytes.length < 1024 && bytes[0] === 118 && LFS_POINTER.test(Buffer.from(bytes).toString('latin1'));

/** Whether a file of this size is worth reading to see if it is a pointer. */
export const mayBeLfsPointer = (size: number): boolean => size > 120 && size < 1024;

export const notFetched = (path: string): StenoError =>
  new StenoError('File not fetched', `${path} is a Git LFS pointer.`, 'Fetch its content first: git lfs pull');

/** Reads through one small buffer, whatever the file's size. `size` only keeps that smaller still. */
export function digestFile(absolute: string, size = 1 << 16): Digest {
  const buffer = Buffer.allocUnsafe(Math.min(size + 1024, 1 << 20));
  const handle = openSync(absolute, 'r');
  try {
    let length = readSync(handle, buffer);
    // It is as long as it was said to be, with room to spare, so that was all of it.
    if (length === size && length < buffer.length) return digestBytes(buffer.subarray(0, length));
    const hash = digester();
    for (; length > 0; length = readSync(handle, buffer)) hash.update(buffer.subarray(0, length));
    return hash.finish();
  } finally {
    closeSync(handle);
  }
}
