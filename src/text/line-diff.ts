import { structuredPatch } from 'diff';

export interface LineDiff {
  added: number;
  removed: number;
  /** Lines that start with a space, `-` or `+`. */
  text: string;
}

/** Past this many changed lines the search for the shortest diff is given up, since it takes quadratic time. */
const MAX_EDITS = 4000;

const whole = (text: string): string => text.replaceAll('\r\n', '\n').replace(/(?<=[^\n])$/, '\n');

export function lineDiff(before: string, after: string, { most = 400, headers = true } = {}): LineDiff {
  const patch = structuredPatch('', '', whole(before), whole(after), '', '', { context: 2, maxEditLength: MAX_EDITS });
  if (!patch) {
    const [removed, added] = [before.split('\n').length, after.split('\n').length];
    return { added, removed, text: `… over ${MAX_EDITS} lines differ` };
  }
  const lines = patch.hunks.flatMap((hunk, index) => {
    const header = `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`;
    return [...(headers ? [header] : index > 0 ? ['…'] : []), ...hunk.lines];
  });
  const count = (sign: string): number => lines.filter((line) => line.startsWith(sign)).length;
  const shown = lines.slice(0, most).map((line) => (line.length > 300 ? `${line.slice(0, 300)}…` : line));
  if (lines.length > most) shown.push(`… ${lines.length - most} more lines`);
  return { added: count('+'), removed: count('-'), text: shown.join('\n') };
}
