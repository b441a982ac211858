/** The advance of each printable ASCII character in thousandths of an em. Arimo, Arial and Helvetica share them. */
const WIDTHS = (
  '278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 556 556 278 278 ' +
  '584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 556 833 722 778 667 778 722 667 611 722 667 944 ' +
  '667 667 611 278 278 278 469 556 333 556 556 500 556 556 278 556 556 222 222 500 222 833 556 556 556 556 333 500 ' +
  '278 556 500 722 500 500 500 334 260 334 584'
)
  .split(' ')
  .map(Number);

export const FONT = "Arimo, Arial, Helvetica, 'Liberation Sans', sans-serif";

/** The same on every machine, which a measurement with the installed fonts would not be. */
export function textWidth(text: string, size: number): number {
  let width = 0;
  for (const char of text.normalize('NFD').replace(/\p{M}/gu, '')) {
    const code = char.codePointAt(0) ?? 0;
    width += WIDTHS[code - 32] ?? (code < 0x2000 ? 700 : 1000);
  }
  return (width * size) / 1000;
}

export const widest = (texts: readonly string[], size: number): number =>
  texts.reduce((most, text) => Math.max(most, textWidth(text, size)), 0);

const LONGEST = 80;

/** Text fit for a label: one line, nothing that XML forbids, and both ends kept when it is very long. */
export function caption(text: string, longest = LONGEST): string {
  const chars = [...text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff\s]+/gu, ' ').trim()];
  const half = longest / 2;
  return chars.length > longest ? `${chars.slice(0, half).join('')}…${chars.slice(1 - half).join('')}` : chars.join('');
}

/** Captions that stay distinct, since an axis would merge equal ones. */
export function captions(texts: readonly string[]): string[] {
  const turns = new Map<string, number>();
  return texts.map((text) => {
    const shown = caption(text);
    const turn = (turns.get(shown) ?? 0) + 1;
    turns.set(shown, turn);
    return turn === 1 ? shown : `${shown} (${turn})`;
  });
}

/** Cuts text into lines no wider than this, after a space or a separator where there is one. */
export function wrap(text: string, width: number, size: number): string[] {
  const lines = [''];
  for (const word of text.split(/(?<=[ _;/-])/)) {
    for (const piece of textWidth(word, size) > width ? word : [word]) {
      const line = lines.at(-1) ?? '';
      if (line !== '' && textWidth((line + piece).trimEnd(), size) > width) lines.push(piece);
      else lines[lines.length - 1] = line + piece;
    }
  }
  return lines.map((line) => line.trim());
}
