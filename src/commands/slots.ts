import { notUnderstood } from '../core/errors.ts';
import { splitLine, type Word } from '../core/words.ts';

/** A parameter of an alias or template: `{1}`, `{name}`, `{name:default}`, `{name?}` or `{name?:default}`. */
export interface Slot {
  name: string;
  required: boolean;
  default?: string;
}

const SLOT = /(?<!\$)\{([A-Za-z][\w-]*|[1-9]\d?)(\?)?(?::([^{}]*))?\}/g;

export const isPositional = ({ name }: Slot): boolean => /^\d/.test(name);

/** Numbered slots in their order, then named ones as they appear. */
export function slotsOf(lines: readonly string[]): Slot[] {
  const slots = new Map<string, Slot>();
  for (const [, name = '', optional, fallback] of lines.join('\n').matchAll(SLOT)) {
    const known = slots.get(name);
    const given = known?.default ?? fallback;
    slots.set(name, {
      name,
      required: (known?.required ?? true) && !optional && given === undefined,
      ...(given !== undefined && { default: given }),
    });
  }
  const all = [...slots.values()];
  return [
    ...all.filter(isPositional).sort((a, b) => Number(a.name) - Number(b.name)),
    ...all.filter((slot) => !isPositional(slot)),
  ];
}

/** Splits arguments into `name:value` ones and the others. */
export function sortArguments(
  args: readonly Word[],
  slots: readonly Slot[],
): { named: Map<string, string>; loose: string[]; unknown: string[] } {
  const sorted = { named: new Map<string, string>(), loose: [] as string[], unknown: [] as string[] };
  const takesNames = slots.some((slot) => !isPositional(slot));
  for (const { text, lead } of args) {
    const name = takesNames ? /^([A-Za-z][\w-]*):(?![/\\])/.exec(text.slice(0, lead))?.[1] : undefined;
    if (name === undefined) sorted.loose.push(text);
    else if (!slots.some((slot) => slot.name === name)) sorted.unknown.push(name);
    else if (sorted.named.has(name))
      throw notUnderstood('Repeated parameter', `"${name}" is given twice.`, 'Give it once.');
    else sorted.named.set(name, text.slice(name.length + 1));
  }
  return sorted;
}

/** Marks a slot in a line while the line is cut into words. No command holds these private-use characters. */
const MARKED = /\ue000([^\ue001]*)\ue001/g;

/**
 * Fills a line's slots after it has been cut into commands and words, so that a value stays inside its
 * own word whatever it holds: it can add no word, no command and no `!`. A word whose optional slot is empty is dropped.
 */
export function fill(line: string, values: ReadonlyMap<string, string>, slots: readonly Slot[]): Word[][] {
  const marked = line.replace(SLOT, (whole, name) =>
    slots.some((slot) => slot.name === name) ? `\ue000${name}\ue001` : whole,
  );
  const filled = (text: string): string => text.replace(MARKED, (_, name) => values.get(name) ?? '');
  const commands = splitLine(marked).map((words) =>
    words.flatMap((word, index): Word[] => {
      const names = [...word.text.matchAll(MARKED)].map((match) => match[1] ?? '');
      if (names.length === 0) return [word];
      const text = filled(word.text);
      if (index > 0 && names.every((name) => !values.has(name)) && /^(?:[@+.-]?|[.+-][\w-]+:)$/.test(text)) return [];
      const lead = filled(word.text.slice(0, word.lead)).length;
      const trail = Math.min(word.trail, word.text.length - word.text.lastIndexOf('\ue001') - 1);
      // A word that is all slot may be a modifier or a reference, but never an option or `--`.
      const isOption = word.text.startsWith('\ue000') && /^--|^-[A-Za-z]$/.test(text);
      return [{ text, lead: isOption ? 0 : lead, trail }];
    }),
  );
  return commands.filter((words) => words.length > 0);
}

export function usageOfSlots(slots: readonly Slot[], show: (slot: Slot) => string): string {
  return slots.map((slot) => (slot.required ? show(slot) : `[${show(slot)}]`)).join(' ');
}
