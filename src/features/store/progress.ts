import type { Context } from '../../shorthand/index.ts';
import { plural } from '../../text/style.ts';
import type { Progress } from './remote.ts';

const EVERY_MS = 200;

export function bytesText(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** Reports a transfer of `count` files, a few times a second at most. */
export function progressOf({ emit }: Context, doing: string, count: number, total?: number): Progress {
  let toldAt = Date.now();
  return (files, bytes) => {
    if (Date.now() - toldAt < EVERY_MS) return;
    toldAt = Date.now();
    const size = `${bytesText(bytes)}${total === undefined ? '' : ` of ${bytesText(total)}`}`;
    emit({ type: 'progress', text: `${doing}: ${files} of ${plural(count, 'file')}, ${size}` });
  };
}
