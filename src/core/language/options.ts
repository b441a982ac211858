import { didYouMean, notUnderstood, type StenoError } from '../errors.ts';
import { own } from '../json.ts';
import { isBare, type Word } from './words.ts';
import type { Call, CommandSpec, OptionSpec } from '../../commands/command.ts';

export const usageOf = ({ name, usage, verb }: CommandSpec): string =>
  (verb ? `${name}:${usage}` : `steno ${name} ${usage}`).trim();

function unknown(spec: CommandSpec, typed: string): StenoError {
  const known = [...Object.keys(spec.options ?? {}).map((name) => `--${name}`), ...Object.keys(spec.modifiers ?? {})];
  const type = typed.startsWith('-') ? 'Unknown option' : 'Unknown modifier';
  return notUnderstood(type, typed, `${didYouMean(typed, known)}Usage: ${usageOf(spec)}`);
}

const looksLikeOption = (word: Word | undefined): boolean =>
  word !== undefined && word.lead > 0 && /^-(?:-|[A-Za-z]$)/.test(word.text);

/** Checks the words after a command's name against its spec. Nothing is dropped: a word is used or refused. */
export function parseCall(spec: CommandSpec, given: readonly Word[], raw: string, forced = false): Call {
  const dashes = given.findIndex((word) => isBare(word, '--'));
  const queue = dashes < 0 ? [...given] : given.slice(0, dashes);
  const after = dashes < 0 ? [] : given.slice(dashes + 1);
  const found = new Map<string, string[]>();
  const words: Word[] = [];
  let force = forced;

  function readOption(name: string, option: OptionSpec, typed: string, inline: string | undefined): void {
    if (found.has(name) && !option.repeats && !option.list)
      throw notUnderstood('Repeated option', `${typed} is given twice.`, 'Give it once.');
    if (option.value === undefined && inline !== undefined)
      throw notUnderstood('Unexpected value', `${typed} takes no value.`, `Try: ${typed}`);
    const values = inline === undefined ? [] : [inline];
    const wants = (next: Word | undefined): boolean => {
      if (!next || option.value === undefined || looksLikeOption(next)) return false;
      if (option.list && (own(spec.modifiers, next.text) || isBare(next, '!'))) return false;
      return option.list || (values.length === 0 && (!option.optional || /^\d+$/.test(next.text)));
    };
    while (wants(queue[0])) values.push(queue.shift()?.text ?? '');
    if (option.value !== undefined && !option.optional && values.length === 0) {
      throw notUnderstood('Incomplete option', `${typed} requires a value.`, `Try: ${typed} ${option.value}`);
    }
    found.set(name, [...(found.get(name) ?? []), ...values]);
  }

  for (let word = queue.shift(); word; word = queue.shift()) {
    if (spec.force && !spec.freeText && word.trail > 0 && word.text.endsWith('!')) {
      force = true;
      word = { text: word.text.slice(0, -1), lead: Math.min(word.lead, word.text.length - 1), trail: word.trail - 1 };
      if (word.text === '') continue;
    }
    const { text } = word;
    const sigil = word.lead > 0 && text.length > 1 ? text.charAt(0) : '';
    const [, typed = '', inline] = /^([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
    const option = Object.entries(spec.options ?? {}).find(
      ([name, { short }]) => typed === `--${name}` || (short && typed === `-${short}`),
    );
    const key = text.includes(':') ? text.slice(0, text.indexOf(':') + 1) : text;
    if (sigil === '-' && option) readOption(option[0], option[1], typed, inline);
    else if (sigil && own(spec.modifiers, key)) found.set(key.replace(/:$/, ''), [text.slice(key.length)]);
    else if (sigil && (text.startsWith('--') || (!spec.freeText && ('+-'.includes(sigil) || text === '.dry'))))
      throw unknown(spec, text);
    else words.push(word);
  }
  if (!spec.rest) words.push(...after.map(({ text }) => ({ text, lead: 0, trail: 0 })));
  if (force && !spec.force)
    throw notUnderstood('Unexpected mark', `! means nothing to ${spec.name}.`, `Usage: ${usageOf(spec)}`);
  if (words.length > spec.words) {
    throw notUnderstood(
      'Unexpected word',
      `${spec.name} has no use for "${words[spec.words]?.text}".`,
      `Usage: ${usageOf(spec)}`,
    );
  }

  const value = (name: string): string | undefined => found.get(name)?.at(-1);
  return {
    raw,
    args: words.map(({ text }) => text),
    words,
    rest: spec.rest ? after.map(({ text }) => text) : [],
    force,
    has: (name) => found.has(name),
    value,
    values: (name) => found.get(name) ?? [],
    count(name, least = 1) {
      const text = value(name);
      if (text === undefined) return undefined;
      if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
      throw notUnderstood('Invalid value', `--${name} ${text}`, `Give a whole number of at least ${least}.`);
    },
  };
}
