import { inline } from './style.ts';

const longestRun = (text: string): number =>
  (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);

/** Inline code. Inside it nothing is markup, a link or a mention. */
export function code(text: string): string {
  const line = inline(text) || ' ';
  const ticks = '`'.repeat(longestRun(line) + 1);
  return /^`|`$/.test(line) || /^ .*\S.* $/.test(line) ? `${ticks} ${line} ${ticks}` : ticks + line + ticks;
}

/** Inline code for text that is already one line, padded whenever it holds a backtick. */
export function inBackticks(line: string): string {
  const ticks = '`'.repeat(longestRun(line) + 1);
  return ticks.length > 1 ? `${ticks} ${line} ${ticks}` : ticks + line + ticks;
}

/** Prose that shows as it is written. An invisible joiner keeps GitHub from making mentions and links of it. */
export function prose(text: string): string {
  return inline(text)
    .replace(/[\\`*[\]|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[-+#]/gu, '\\$&')
    .replace(/&/g, '&amp;')
    .replace(/</g, '&lt;')
    .replace(/>/g, '&gt;')
    .replace(/@(?=\w)|#(?=\d)|:(?=\/\/)|\bwww(?=\.)/g, '$&&#8288;');
}

export function fence(text: string, language = ''): string {
  const ticks = '`'.repeat(Math.max(3, longestRun(text) + 1));
  return `${ticks}${language.replace(/\W/g, '')}\n${text}\n${ticks}`;
}
