import { parseSync, Visitor } from 'rolldown/utils';

/** One `import` statement. A binding's `name` is `*` for the whole module, and `default` for its default. */
export interface Import {
  start: number;
  end: number;
  from: string;
  bindings: { name: string; local: string }[];
}

export type Parsed = ReturnType<typeof parseSync>;

export type Edit = [start: number, end: number, text: string];

export function edited(code: string, edits: readonly Edit[]): string {
  let at = 0;
  let text = '';
  for (const [start, end, replacement] of edits.toSorted((a, b) => a[0] - b[0])) {
    text += code.slice(at, start) + replacement;
    at = end;
  }
  return text + code.slice(at);
}

export function parse(code: string): Parsed {
  const parsed = parseSync('module.mjs', code);
  if (parsed.errors[0]) throw new Error(`The build wrote a module that does not parse:\n${parsed.errors[0].codeframe}`);
  return parsed;
}

export function importsOf({ module }: Parsed): Import[] {
  return module.staticImports.map(({ start, end, moduleRequest, entries }) => ({
    start,
    end,
    from: moduleRequest.value,
    bindings: entries.map(({ importName: { kind, name }, localName }) => ({
      name: name ?? (kind === 'Default' ? 'default' : '*'),
      local: localName.value,
    })),
  }));
}

/** Each `import()`, with the place of the whole call. */
export function laterImportsOf(code: string, { module }: Parsed): Import[] {
  return module.dynamicImports.map(({ start, end, moduleRequest }) => {
    const request = code.slice(moduleRequest.start, moduleRequest.end);
    if (!/^"[^"]*"$/.test(request))
      throw new Error(`The build cannot follow import(${request}). Name the file in full.`);
    return { start, end, from: request.slice(1, -1), bindings: [{ name: '*', local: '' }] };
  });
}

/** The names that are read as `local.name`, and `*` if it is used in any other way. */
export function membersOf({ program }: Parsed, local: string): string[] {
  const members = new Set<string>();
  const explained = new Set<number>();
  new Visitor({
    ImportNamespaceSpecifier: (node) => void explained.add(node.local.start),
    Property: ({ key, computed, shorthand }) => void (computed || shorthand || explained.add(key.start)),
    MemberExpression({ object, property, computed }) {
      if (computed || property.type !== 'Identifier') return;
      explained.add(property.start);
      if (object.type !== 'Identifier' || object.name !== local) return;
      explained.add(object.start);
      members.add(property.name);
    },
    Identifier: ({ name, start }) => void (name === local && !explained.has(start) && members.add('*')),
  }).visit(program);
  return [...members];
}

/** The same bindings as constants, taken from `require`. */
export function required({ from, bindings }: Pick<Import, 'from' | 'bindings'>): string {
  const source = `require(${JSON.stringify(from)})`;
  const isWhole = ({ name }: { name: string }): boolean => name === '*' || (name === 'default' && from[0] !== '.');
  const named = bindings
    .filter((binding) => !isWhole(binding))
    .map(({ name, local }) => (name === local ? name : `${name}: ${local}`));
  const targets = [
    ...bindings.filter(isWhole).map(({ local }) => local),
    ...(named.length > 0 ? [`{ ${named.join(', ')} }`] : []),
  ];
  return targets.map((target) => `const ${target} = ${source};`).join(' ') || `${source};`;
}
