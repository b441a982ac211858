import { inBackticks } from '../../../text/markdown.ts';

/** Text that stays text on one line of Markdown, in a table cell too. */
export const escapeMarkdown = (text: string): string =>
  text.replace(/\s+/g, ' ').replace(/[\\`*[\]<>|&~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&');

export const codeSpan = (text: string): string => inBackticks(text.replace(/\s+/g, ' '));
