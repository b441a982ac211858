import type { Node } from 'web-tree-sitter';
import type { Layout, Syntax } from './languages/language.ts';
import { COMMENTS } from './parser.ts';

// Records keep hashes of what this file returns. A change to it makes every user's parts stale.

const MAX_DEPTH = 500;
const LITERAL =
  /string|heredoc|nowdoc|regex|char|sigil|rune|symbol|subshell|shell_command|quoted|template_literal|^text$/;
const JOINED = /^(?:concatenated_string|chained_string|string_array|symbol_array)$/;
const CLOSERS = new Set([')', ']', '}', '>']);

/** Marks that stand for layout. No token of a program is a number. */
const [END, OPEN, CLOSE] = [0, 1, 2];
type Token = string | number | { marker: string; words: string };

function plain(node: Node, text: string, parent: Syntax | undefined, depth: number): Syntax | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const { type, isNamed: named, startIndex: start, endIndex: end } = node;
  const syntax: Syntax = { type, named, start, end, text: text.slice(start, end), parent, children: [] };
  for (const each of node.children) {
    const inner = each && plain(each, text, syntax, depth + 1);
    if (!inner) return undefined;
    syntax.children.push(inner);
  }
  return syntax;
}

/** A comment's opening mark, and its lines without the marks that frame them. */
export function readComment(comment: string): { marker: string; lines: string[] } {
  const marker = /^(?:\/\*[*!]?|\/\/[/!]?|#)/.exec(comment)?.[0] ?? '';
  const body = comment.trimEnd().slice(marker.length);
  if (!marker.startsWith('/*')) return { marker, lines: body.split('\n') };
  const lines = body.replace(/\*?\/$/, '').split('\n');
  return { marker, lines: lines.map((line, index) => (index === 0 ? line : line.replace(/^\s*\*(?!\S)/, ''))) };
}

export const wordsOf = (text: string): string => text.trim().replace(/\s+/g, ' ');

function isLayout({ type, parent }: Syntax, next: Syntax | undefined, layout: Layout): boolean {
  if (!parent || (type !== ',' && type !== ';')) return false;
  if (type === ';') {
    if (!layout.semicolons) return false;
    if (layout.grouping || layout.lists?.includes(parent.type)) return true;
    // The clauses of a `for` are statements to the grammar, but their semicolons say which is which.
    const isClause = parent.parent?.type === 'for_statement' && parent.parent.children.at(-1) !== parent;
    return !next && !isClause && parent.type !== 'empty_statement';
  }
  if (layout.lists?.includes(parent.type)) return true;
  if (!next || !CLOSERS.has(next.type)) return false;
  const code = parent.children.filter((each) => !COMMENTS.includes(each.type));
  const previous = code[code.indexOf(next) - 2]?.type;
  // `[a,,]` has a hole, and `(a,)` may be a tuple.
  if (previous === ',' || previous === '[') return false;
  return !layout.tuples?.includes(parent.type) || code.filter((each) => each.type === ',').length > 1;
}

function tokenize(roots: readonly Syntax[], layout: Layout, until: number): Token[] {
  const tokens: Token[] = [];
  /** A mark goes before the comments that end the line, wherever the grammar hangs them. */
  const mark = (token: number, ...more: string[]): void => {
    const at = tokens.findLastIndex((each) => typeof each !== 'object') + 1;
    if (token !== END || tokens[at - 1] !== END) tokens.splice(at, 0, token, ...more);
  };

  function comment(text: string): void {
    const { marker, lines } = readComment(text);
    // With no space after the slashes it is an instruction to a compiler.
    const words = /^\/\/[a-z]+:\S/.test(text) ? text.trim() : wordsOf(lines.join(' '));
    const last = tokens.at(-1);
    if (typeof last === 'object' && last.marker === marker) last.words = `${last.words} ${words}`.trim();
    else tokens.push({ marker, words });
  }

  /** Some grammars leave tokens out of the tree, so the text between nodes counts too. */
  function pieces(node: Syntax): (Syntax | string)[] {
    const found: (Syntax | string)[] = [];
    let at = node.start;
    const skipped = (to: number): void => {
      const gap =
        at < until
          ? node.text
              .slice(at - node.start, to - node.start)
              .replaceAll('\\\n', '')
              .trim()
          : '';
      if (gap !== '' && !(layout.semicolons && /^[;\s]+$/.test(gap))) found.push(gap);
    };
    for (const [index, each] of node.children.entries()) {
      skipped(each.start);
      at = each.end;
      let after = index + 1;
      while (!each.named && COMMENTS.includes(node.children[after]?.type ?? '')) after++;
      if (!isLayout(each, node.children[after], layout)) found.push(each);
    }
    skipped(node.end);
    return found;
  }

  function visit(node: Syntax | string): void {
    if (typeof node === 'string') tokens.push(node);
    else if (node.start >= until) return;
    else if (COMMENTS.includes(node.type)) comment(node.text);
    else code(node);
  }

  function code(node: Syntax): void {
    const respelled = layout.respell?.(node);
    if (
      !respelled &&
      (node.children.length === 0 || (node.named && LITERAL.test(node.type) && !JOINED.test(node.type)))
    ) {
      const isText = node.named && node.type !== 'preproc_arg';
      if (node.text.trim() !== '') tokens.push(isText ? node.text : node.text.trim());
      return;
    }
    const inner = respelled ?? pieces(node);
    const isList = layout.lists?.includes(node.type) ?? false;
    const kept = inner.filter(
      (each) => typeof each === 'string' || (!COMMENTS.includes(each.type) && each.text.trim()),
    );
    // A list with no brackets of its own is held together by indentation.
    const isGroup = layout.grouping ? kept.length > 1 : isList && node.type === 'block' && !node.text.startsWith('{');
    // `a b` and `a; b` are both a group of two, and only its type tells them apart.
    if (isGroup) mark(OPEN, ...(layout.grouping ? [node.type] : []));
    for (const each of inner) {
      const isStatement = isList && typeof each !== 'string' && each.named && !COMMENTS.includes(each.type);
      if (isStatement && each.type === 'empty_statement') continue;
      visit(each);
      if (isStatement) mark(END);
    }
    if (isGroup) mark(CLOSE);
  }

  for (const root of roots) visit(root);
  return tokens;
}

/**
 * Code as a list of tokens, equal for two texts that differ only in layout. It reads up to the offset `until`.
 * Code that did not parse, or is nested very deep, counts character by character.
 */
export function essenceOf(nodes: readonly Node[], text: string, layout: Layout, until = Infinity): string {
  const roots = nodes.map((node) => plain(node, text, undefined, 0));
  const isSound = (root: Syntax | undefined): root is Syntax => root !== undefined;
  if (!roots.every(isSound) || (until === Infinity && nodes.some((node) => node.hasError))) {
    return JSON.stringify(nodes.map((node) => text.slice(node.startIndex, Math.min(node.endIndex, until))).join('\n'));
  }
  const tokens = tokenize(roots, layout, until);
  return JSON.stringify(tokens.map((token) => (typeof token === 'object' ? [token.marker, token.words] : token)));
}
