import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { setImmediate, setTimeout } from 'node:timers/promises';

const CHUNK_BYTES = 1 << 20;
const WAIT_MS = 10;

type OnChunk = (bytes: number) => void;

/** The SHA-256 of a file, in bounded memory. While it `isGrowing`, more is waited for. */
export async function hashLarge(absolute: string, onChunk: OnChunk, isGrowing = () => false): Promise<string> {
  const [hash, chunk] = [createHash('sha256'), Buffer.allocUnsafe(CHUNK_BYTES)];
  const handle = fs.openSync(absolute, 'r');
  try {
    for (;;) {
      const length = fs.readSync(handle, chunk);
      if (length === 0 && !isGrowing()) return hash.digest('hex');
      hash.update(chunk.subarray(0, length));
      onChunk(length);
      await (length === 0 ? setTimeout(WAIT_MS) : setImmediate());
    }
  } finally {
    fs.closeSync(handle);
  }
}

/** Has the system copy a file, which takes half the time of passing it through, and gives the SHA-256 of the copy. */
export async function copyHashed(from: string, to: string, onChunk: OnChunk): Promise<string> {
  fs.writeFileSync(to, '', { flag: 'wx' });
  const { mode } = fs.statSync(to);
  let isGrowing = true;
  const copying = fs.promises.copyFile(from, to, fs.constants.COPYFILE_FICLONE).finally(() => {
    isGrowing = false;
  });
  // Only Linux is sure to fill that very file, from its start onward.
  if (process.platform !== 'linux') await copying;
  const [hash] = await Promise.all([hashLarge(to, onChunk, () => isGrowing), copying]);
  // A copy has the mode of the store's file, which may be open to all.
  fs.chmodSync(to, mode);
  return hash;
}
