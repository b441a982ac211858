import { StenoError } from '../errors.ts';

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** Reads a file that people write for steno, as their editor may have saved it. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split('\ufffd')[0]?.split('\n').length;
    throw new StenoError('Unknown encoding', `${name} is not UTF-8 or UTF-16 (line ${line}).`, 'Save it as UTF-8.');
  }
}

/** The two sides of a file that git left with conflict markers. */
export function conflictSides(text: string): [ours: string, theirs: string] | undefined {
  if (!/^<{7}(?: |\r?$)/m.test(text)) return undefined;
  const sides: [string[], string[]] = [[], []];
  let region: 'both' | 'ours' | 'base' | 'theirs' = 'both';
  for (const line of text.split(/\r?\n/)) {
    if (line.startsWith('<<<<<<<')) region = 'ours';
    else if (line.startsWith('|||||||')) region = 'base';
    else if (line.startsWith('=======')) region = 'theirs';
    else if (line.startsWith('>>>>>>>')) region = 'both';
    else {
      if (region === 'both' || region === 'ours') sides[0].push(line);
      if (region === 'both' || region === 'theirs') sides[1].push(line);
    }
  }
  return [sides[0].join('\n'), sides[1].join('\n')];
}

export const toJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Escapes JSON or JavaScript to ASCII, which is decoded six times faster than text with a single other character. */
export const inAscii = (text: string): string =>
  text.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const withoutBom = (text: string): string => text.replace(/^\ufeff/, '');
