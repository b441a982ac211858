import type { Node } from 'web-tree-sitter';
import { codeIn } from './cells.ts';
import { answersTo, type Definition, findDefinitions } from './definitions.ts';
import { children, field, type Language } from './languages/language.ts';
import { type Forest, withTree } from './parser.ts';

export { warmUp } from './parser.ts';

export interface Import {
  /** As the language spells it. */
  module: string;
  start: number;
  end: number;
  /** It stands at the top level, not in a function. */
  top: boolean;
}

export interface CallSite {
  name: string;
  /** What it is called on, where that is a plain word. Undefined for a call on nothing. */
  receiver: string | undefined;
  at: number;
  line: number;
}

/** What is known of a file of code once its syntax tree is gone. */
export interface Structure {
  definitions: Definition[];
  imports: Import[];
  calls: CallSite[];
  /** The line of the first syntax error. */
  errorLine: number | undefined;
}

/** Finding calls costs more than the rest, so only the wanted ones are found. */
export interface Wanted {
  callsTo?: string;
  /** Calls made by the definitions with this name. */
  callsFrom?: string;
  /** Only the definitions at these offsets are needed. */
  around?: readonly number[];
}

const NAME_FIELDS = ['property', 'field', 'attribute', 'name', 'function', 'suffix', 'right'];

function lastName(callee: Node): Node | undefined {
  let node: Node | undefined = callee;
  while (node && node.namedChildCount > 0) {
    if (/call|invocation|parenthesized|subscript|function_expression|arrow|lambda|literal/.test(node.type))
      return undefined;
    const from: Node = node;
    node =
      NAME_FIELDS.map((name) => field(from, name)).find(Boolean) ??
      children(from).findLast(({ type }) => !type.includes('argument'));
  }
  return node;
}

function findCalls(language: Language, forest: Forest, text: string, isWanted: (node: Node) => boolean): CallSite[] {
  return forest
    .nodesOf(Object.keys(language.calls))
    .filter(isWanted)
    .flatMap((node) => {
      const rule = language.calls[node.type] ?? '';
      const callee = typeof rule === 'string' ? field(node, rule) : rule(node);
      const name = callee && lastName(callee);
      if (!name) return [];
      const at = name.startIndex;
      const receiver = /([\w$]*)\s*(?:[?&]?\.|->|::)\s*$/.exec(text.slice(Math.max(0, at - 60), at))?.[1];
      return [{ name: name.text, receiver, at, line: name.startPosition.row + 1 }];
    });
}

function findImports(language: Language, forest: Forest): Import[] {
  return forest.nodesOf(Object.keys(language.imports)).flatMap((node) => {
    const modules = (language.imports[node.type]?.(node) ?? []).filter((module) => module !== undefined);
    if (modules.length === 0) return [];
    const start = node.startPosition.row + 1;
    const [code = ''] = node.text.split(/\n\n/);
    const end = start + code.trimEnd().split('\n').length - 1;
    return modules.map((module) => ({ module, start, end, top: true }));
  });
}

function firstError(root: Node): number | undefined {
  let node = root;
  while (!node.isError) {
    const inner = node.children.find((each) => each?.hasError);
    if (!inner) break;
    node = inner;
  }
  return root.hasError ? node.startPosition.row + 1 : undefined;
}

function structureOf(language: Language, text: string, wanted: Wanted): Promise<Structure | undefined> {
  return withTree(
    language,
    text,
    (forest) => {
      const { callsTo, callsFrom } = wanted;
      const definitions = findDefinitions(language, forest, text, callsFrom).map(({ definition }) => definition);
      const callers = callsFrom === undefined ? [] : definitions.filter((each) => answersTo(each, callsFrom));
      const isWanted = (node: Node): boolean =>
        callsTo === undefined
          ? callers.some(({ from, to }) => node.startIndex >= from && node.startIndex < to)
          : node.text.includes(callsTo) || node.type === 'token_tree';
      const heads = new Set(definitions.map(({ nameAt }) => nameAt));
      const calls = callsTo !== undefined || callers.length > 0 ? findCalls(language, forest, text, isWanted) : [];
      const functions = definitions.filter(({ kind, local }) => kind === 'fn' && !local);
      const isTop = (line: number): boolean => !functions.some(({ start, end }) => start < line && line < end);
      return {
        definitions,
        imports: findImports(language, forest).map((each) => ({ ...each, top: isTop(each.start) })),
        calls: calls.filter(
          ({ name, at }) =>
            !heads.has(at) && (name === (callsTo ?? name) || (language.flatNames && name.endsWith(`.${callsTo}`))),
        ),
        errorLine: forest.roots.map(firstError).find(Boolean),
      };
    },
    wanted.around,
  );
}

/** Undefined when the text is too much to parse. In a notebook, lines are the file's and offsets are not. */
export async function readStructure(
  language: Language,
  text: string,
  wanted: Wanted = {},
): Promise<Structure | undefined> {
  if (!language.cells) return structureOf(language, text, wanted);
  const { around: _around, ...everywhere } = wanted;
  const all: Structure = { definitions: [], imports: [], calls: [], errorLine: undefined };
  for (const { fileLine, ...code } of await codeIn(language, text)) {
    const found = await structureOf(code.language, code.text, everywhere);
    if (!found) return undefined;
    for (const each of found.definitions)
      for (const key of ['line', 'start', 'end', 'top'] as const) each[key] = fileLine(each[key]);
    all.definitions.push(...found.definitions);
    all.imports.push(
      ...found.imports.map((each) => ({ ...each, start: fileLine(each.start), end: fileLine(each.end) })),
    );
    all.calls.push(...found.calls.map((each) => ({ ...each, line: fileLine(each.line) })));
    all.errorLine ??= found.errorLine && fileLine(found.errorLine);
  }
  all.definitions.sort((a, b) => a.start - b.start);
  return all;
}
