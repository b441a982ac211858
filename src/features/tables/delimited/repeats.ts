import { isMissingText } from '../model/table.ts';
import type { Grid } from './grid.ts';

/**
 * For each row of a column, the first row with the same cell, or -1 for a gap. It compares bytes, as a million strings
 * in a set take longer than all else that `dx` does. Undefined when two cells could differ in bytes and mean the same.
 */
export function alikeByBytes({ bytes, bounds, rows, width }: Grid, column: number): Int32Array | undefined {
  const firsts = new Int32Array(rows);
  const mask = (2 << (32 - Math.clz32(rows))) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const [starts, ends] = [new Uint32Array(rows), new Uint32Array(rows)];
  for (let row = 0, cell = column; row < rows; row++, cell += width + 1) {
    let start = bounds[cell] ?? 0;
    let end = Math.max(start, (bounds[cell + 1] ?? 0) - 1);
    if (end - start > 1 && bytes[start] === 34 && bytes[end - 1] === 34) {
      start++;
      end--;
    }
    if (end > start && (bytes[start] === 32 || bytes[start] === 39 || bytes[end - 1] === 32)) return undefined;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at] ?? 0;
      if (byte < 32 || byte > 126 || byte === 34) return undefined;
      hash = Math.imul(hash ^ byte, 0x01000193);
    }
    starts[row] = start;
    ends[row] = end;
    for (let slot = (hash ^ (hash >>> 15)) & mask, tries = 0; ; slot = (slot + 1) & mask) {
      // Cells made to collide would take quadratic time.
      if (++tries > 1000) return undefined;
      const other = slots[slot] ?? -1;
      if (other < 0) {
        slots[slot] = row;
        firsts[row] = end - start <= 4 && isMissingText(bytes.toString('latin1', start, end)) ? -1 : row;
        break;
      }
      const from = starts[other] ?? 0;
      let same = (ends[other] ?? 0) - from === end - start;
      for (let at = end - start - 1; same && at >= 0; at--) same = bytes[start + at] === bytes[from + at];
      if (!same) continue;
      firsts[row] = firsts[other] ?? -1;
      break;
    }
  }
  return firsts;
}
