import { type Layout, type Syntax, unescapeQuotes } from './language.ts';

/** Places that hold one whole expression, which formatters put in parentheses when it spans lines. */
const WHOLE = [
  'return_statement',
  'throw_statement',
  'variable_declarator',
  'assignment_expression',
  'arrow_function',
  'pair',
  'jsx_expression',
];

function respell(node: Syntax): (Syntax | string)[] | undefined {
  const { type, text, parent, children } = node;
  const inner = children.slice(1, -1);
  switch (type) {
    case 'string': {
      if (!node.named) return undefined;
      const content = text.slice(1, -1);
      const isKey =
        /^(?:pair|property_signature)$/.test(parent?.type ?? '') &&
        parent?.children[0] === node &&
        /^[A-Za-z$][\w$]*$/.test(content);
      return [isKey ? content : `"${parent?.type === 'jsx_attribute' ? content : unescapeQuotes(content)}"`];
    }
    case 'template_string':
    case 'template_literal_type':
      return between(node, (each) => each.type === 'template_substitution' || each.type === 'template_type');
    case 'jsx_element':
      return markup(node);
    case 'parenthesized_expression': {
      const code = inner.find((each) => each.type !== 'comment');
      const isBranch = code?.type === 'ternary_expression' && parent?.type === code.type && parent.children[0] !== node;
      if (isBranch || code?.type.startsWith('jsx_')) return inner;
      const isNeeded = code?.type === 'sequence_expression' || /^(?:\{|function\b|class\b)/.test(code?.text ?? '');
      return WHOLE.includes(parent?.type ?? '') && !isNeeded ? inner : undefined;
    }
    case 'formal_parameters':
      return parent?.type === 'arrow_function' && /^\(\s*[\w$]+[\s,]*\)$/.test(text) ? inner.slice(0, 1) : undefined;
    case '|':
      return parent?.type === 'union_type' && parent.children[0] === node ? [] : undefined;
    default:
      return undefined;
  }
}

/** The children that are code, with the exact text around them. */
function between(node: Syntax, isCode: (child: Syntax) => boolean): (Syntax | string)[] {
  const pieces: (Syntax | string)[] = [];
  let at = 0;
  for (const each of node.children.filter(isCode)) {
    pieces.push(node.text.slice(at, each.start - node.start), each);
    at = each.end - node.start;
  }
  return [...pieces, node.text.slice(at)];
}

/** JSX drops the space around a line break beside a tag, and `{' '}` puts one back. */
function markup(node: Syntax): (Syntax | string)[] {
  const pieces: (Syntax | string)[] = [];
  let words = '';
  for (const piece of between(node, ({ type }) => type !== 'jsx_text' && type !== 'html_character_reference')) {
    if (typeof piece === 'string') {
      const lines = piece.split(/(?<![ \t])[ \t]*\n[ \t\n]*/);
      words += lines.filter((line) => line !== '').join(' ');
    } else if (/^\{(['"]) \1\}$/.test(piece.text)) words += ' ';
    else {
      pieces.push(...(words === '' ? [] : [`>${words}<`]), piece);
      words = '';
    }
  }
  return pieces;
}

export const JAVASCRIPT_LAYOUT: Layout = {
  lists: ['statement_block', 'class_body', 'switch_case', 'switch_default', 'interface_body', 'object_type'],
  semicolons: 'optional',
  respell,
};
