import { stripVTControlCharacters } from 'node:util';
import { redact } from '../../text/redact.ts';
import type { Block } from './messages.ts';

/** A secret that the cut would halve must still be found, so this much more is redacted than is shown. */
const MARGIN = 5000;

/** A number before each line would hide from the redactor where a setting starts. */
const LINE_NUMBER = /^ {0,8}\d{1,8}[\t→]/;

function redacted(text: string, path: string | undefined): string {
  const hide = (bare: string): string => redact(path === undefined ? bare : redact(bare, path));
  if (!/\d[\t→]/.test(text)) return hide(text);
  const lines = text.split('\n');
  const numbers = lines.map((line) => LINE_NUMBER.exec(line)?.[0] ?? '');
  const hidden = hide(lines.map((line, index) => line.slice(numbers[index]?.length)).join('\n')).split('\n');
  return hidden.map((line, index) => (numbers[index] ?? '') + line).join('\n');
}

/** Text from a conversation as it may be shown: redacted, and cut at `most` characters with a word on that. */
export function shown(text: string, most: number, path?: string): string {
  const head = text.slice(0, most + MARGIN);
  const whole = redacted(head.includes('\x1b') ? stripVTControlCharacters(head) : head, path);
  if (text.length <= most) return whole;
  const kept = whole.slice(0, Math.max(0, whole.length - (head.length - most)));
  return `${kept}\n… ${(text.length - most).toLocaleString('en')} more characters`;
}

export interface Code {
  text: string;
  language: string;
}

/** A tool call's input, as the code that a reader would want to see. */
export function inputOf({ name, input }: Extract<Block, { type: 'call' }>, most: number): Code {
  const { command, content, old_string: before, new_string: after, file_path } = input;
  const path = typeof file_path === 'string' ? file_path : undefined;
  if (typeof command === 'string') return { text: shown(command, most), language: name === 'Bash' ? 'bash' : '' };
  if (typeof content === 'string')
    return { text: shown(content, most, path), language: /\.(\w+)$/.exec(path ?? '')?.[1] ?? '' };
  if (typeof before === 'string' && typeof after === 'string') {
    const signed = (text: string, sign: string): string => shown(text, most, path).replace(/^/gm, sign);
    return { text: `${signed(before, '- ')}\n${signed(after, '+ ')}`, language: 'diff' };
  }
  const each = (_key: string, value: unknown): unknown =>
    typeof value === 'string' ? shown(value, most, path) : value;
  try {
    return { text: shown(JSON.stringify(input, each, 2), most), language: 'json' };
  } catch {
    return { text: 'The input is nested too deeply to show.', language: '' };
  }
}
