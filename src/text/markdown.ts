import { inline } from './style.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

const longestRun = (text: string): number =>
  (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);

/** Inline code. Inside it nothing is markup, a link or a mention. */
export function code(text: string): string {
  const line = inline(text) || ' ';
  const ticks = '`'.repeat(longestRun(line) + 1);
  return /^`|`$/.test(line) || /^ .*\S.* $/.test(line) ? `${ticks} ${line} ${ticks}` : ticks + line + ticks;
}

/** Text that shows as it is written, in a paragraph, a heading or a table's cell. */
export function prose(text: string): string {
  return inline(text)
    .replace(/[&<>]/g, (char) => ENTITIES[char] ?? char)
    .replace(
      /[\\`*[\]|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[-+](?![\p{L}\p{N}])|(?<=^|\s)#(?!\d)|(?<=^\d+)[.)](?=\s)|:(?=\/\/)/gu,
      '\\$&',
    );
}

/** Prose for GitHub, where an invisible joiner keeps it from becoming a mention or a link. */
export const unlinked = (text: string): string =>
  prose(text).replace(/@(?=\w)|#(?=\d)|:(?=\/\/)|\bwww(?=\.)/g, '$&&#8288;');

export const oneLineOf = (text: string): string => text.replace(/\s+/g, ' ');

export function fence(text: string, language = ''): string {
  const ticks = '`'.repeat(Math.max(3, longestRun(text) + 1));
  return `${ticks}${language.replace(/\W/g, '')}\n${text}\n${ticks}`;
}
