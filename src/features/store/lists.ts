import { filesIn, fitsFold, type Members, patternOf, type SetPin } from '../../core/index.ts';
import { type Digest, exact, isSafePath } from '../../system/index.ts';

/** The very text whose SHA-256 a run keeps for a long set, so that the store can hold it like any file. */
export const printList = (pin: SetPin): string =>
  filesIn(pin)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([path, digest]) => `${exact(digest)} ${path}\0`)
    .join('');

/** Undefined unless every entry is a file that the set could have. */
export function parseList(pin: SetPin, text: string): Members | undefined {
  const { base, matches } = patternOf(pin);
  const fits = (path: string): boolean =>
    isSafePath(path) && (pin.fold ? fitsFold(base, pin.fold, path) : matches(path));
  const lines = text.split('\0').slice(0, -1);
  return lines.every((line) => /^[0-9a-f]{64} /.test(line) && fits(line.slice(65)))
    ? Object.fromEntries(lines.map((line) => [line.slice(65), line.slice(0, 64) as Digest]))
    : undefined;
}
