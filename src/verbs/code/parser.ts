import type { Node, Parser } from 'web-tree-sitter';
import { asset } from '../../assets/load.ts';
import type { Language } from './languages/language.ts';

export const MAX_PARSED_LENGTH = 5_000_000;
/** Counted in the parser's steps, not in time, so that every machine gives up on the same files. */
const MAX_PROGRESS_REPORTS = 50_000;

let runtime: Promise<typeof import('web-tree-sitter')> | undefined;
const parsers = new Map<string, Promise<Parser>>();

async function startRuntime(): Promise<typeof import('web-tree-sitter')> {
  const library = await import('web-tree-sitter');
  await library.Parser.init({ wasmBinary: asset('tree-sitter.wasm'), locateFile: (name: string) => name });
  // A grammar's lexer is one huge function. V8 takes seconds to optimise it, and Node cannot exit until it has.
  // The parser itself is loaded by now, and is still optimised.
  if (!process.versions.bun && !process.versions.deno) {
    const { setFlagsFromString } = await import('node:v8');
    setFlagsFromString('--no-wasm-dynamic-tiering');
    setFlagsFromString('--no-wasm-tier-up');
  }
  return library;
}

async function loadParser(grammar: string): Promise<Parser> {
  runtime ??= startRuntime();
  const library = await runtime;
  return new library.Parser().setLanguage(await library.Language.load(asset(`${grammar}.wasm`)));
}

/** Runs `use` on a text's syntax tree, which is freed afterwards. Undefined when the text is too much to parse. */
export async function withTree<T>(language: Language, text: string, use: (root: Node) => T): Promise<T | undefined> {
  if (text.length > MAX_PARSED_LENGTH) return undefined;
  const loading = parsers.get(language.grammar) ?? loadParser(language.grammar);
  parsers.set(language.grammar, loading);
  const parser = await loading;
  let reports = 0;
  const tree = parser.parse(text, null, { progressCallback: () => ++reports > MAX_PROGRESS_REPORTS });
  if (!tree) {
    parser.reset();
    return undefined;
  }
  try {
    return use(tree.rootNode);
  } finally {
    tree.delete();
  }
}

/** The nodes of some types, in order. */
export function nodesOf(root: Node, types: readonly string[]): Node[] {
  return root.descendantsOfType([...new Set(types)]).filter((node): node is Node => node?.isNamed === true);
}
