import type { Node } from 'web-tree-sitter';
import { child, children, eitherQuote, type Language } from './language.ts';

const included = (node: Node): (string | undefined)[] => [/['"]\/?([^'"]+)['"]\)?$/.exec(node.text)?.[1]];

function used(node: Node): (string | undefined)[] {
  const group = child(node, 'namespace_use_group');
  const prefix = group ? `${child(node, 'namespace_name')?.text}\\` : '';
  return children(group ?? node).map((clause) => prefix + (clause.firstNamedChild?.text ?? ''));
}

export const PHP: Language = {
  name: 'PHP',
  grammar: 'php',
  extensions: ['php'],
  definitions: {
    function_definition: 'fn',
    method_declaration: 'fn',
    class_declaration: 'class',
    interface_declaration: 'interface',
    trait_declaration: 'trait',
    enum_declaration: 'enum',
    enum_case: 'variant',
    const_declaration: (node) =>
      children(node, 'const_element').map((each) => ({ kind: 'const', name: each.firstChild, body: each.lastChild })),
    property_declaration: (node) =>
      children(node, 'property_element').map((each) => ({
        kind: 'field',
        name: child(child(each, 'variable_name'), 'name'),
        body: child(each, 'property_initializer'),
      })),
  },
  mayDefine:
    /\b(?:function|class|interface|trait|enum|case|const)[\s&]+(?:\w+ )?§|\b(?:public|protected|private|var|static)\b[^(]*§/,
  scopes: ['anonymous_function_creation_expression', 'object_creation_expression'],
  calls: {
    function_call_expression: 'function',
    member_call_expression: 'name',
    nullsafe_member_call_expression: 'name',
    scoped_call_expression: 'name',
    object_creation_expression: (node) => child(node, 'name', 'qualified_name'),
  },
  imports: {
    namespace_use_declaration: used,
    require_expression: included,
    require_once_expression: included,
    include_expression: included,
    include_once_expression: included,
  },
  reach: 'folder',
  isPublic: ({ head }) => !/\bprivate\s/.test(head),
  layout: {
    respell: (node) =>
      node.named && /^(?:encapsed_)?string$/.test(node.type) ? eitherQuote(node, /[\\$]/) : undefined,
  },
};
