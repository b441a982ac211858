import { createHash } from 'node:crypto';

/**
 * Names a line of one version of a file, as `42:a3f1`. The hash covers the whole file, since a range's two ends
 * could not vouch for the lines between them.
 */
export function anchorsOf(text: string): (line: number) => string {
  const seed = createHash('sha256').update(text).digest().readUInt32BE(0);
  return (line) => {
    const mixed = Math.imul(seed ^ Math.imul(line, 0x9e3779b1), 0x85ebca6b) >>> 16;
    return `${line}:${mixed.toString(16).padStart(4, '0')}`;
  };
}
