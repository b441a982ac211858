import { isBuiltin } from 'node:module';
import type { OutputChunk } from 'rolldown';
import {
  type Edit,
  edited,
  type Import,
  importsOf,
  laterImportsOf,
  membersOf,
  type Parsed,
  parse,
  required,
} from './imports.ts';
import { ASSET_LOADER, CLI, CORE, linkFrom, START } from './own.ts';

/** What steno's code takes from a package, by the name that it imports. `*` stands for everything. */
export type Needs = Map<string, Set<string>>;

const RUNTIME = 'rolldown-runtime.mjs';

/** Node has loaded these before any program starts, so nothing is gained by putting them off. */
const AT_HAND = /^node:(?:buffer|events|fs|module|path|url|util)$/;

/** Every table verb imports these, and only a workbook or a Parquet file calls them. */
const SELDOM = ['fflate', 'hyparquet', 'hyparquet/src/column.js', 'hyparquet-compressors'];

/** Importing one of Node's modules runs all its getters, which load many more. Requiring it does not. */
export const REQUIRE =
  'import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);\n';

/** Node loads a module sooner by `require`, where it can, than by `import()`. A few versions warn of it. */
export const CAN_REQUIRE = String.raw`process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node)`;

/** It waits a turn as `import()` does, so that the module which asks has finished loading. Node is slow to find even a loaded one. */
export const IMPORT_FILE = `const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= ${CAN_REQUIRE} ? Promise.resolve(file).then(require) : import(file);\n`;

export const vendorFile = (from: string, extension: 'mjs' | 'cjs'): string =>
  `vendor/${from.replace(/\.[cm]?js$/, '')}.${extension}`;

const isPackage = (from: string): boolean => from[0] !== '.' && from !== ASSET_LOADER && !isBuiltin(from);

/** Bindings that load their module when they are first used, as far as their kind allows. */
async function deferred({ from, bindings }: Import, file: string, parsed: Parsed): Promise<string> {
  const real: Record<string, unknown> = await import(from);
  // Node looks a module up again at each `require`, which shows in a function that is called for every file.
  const held = `loaded$${bindings[0]?.local}`;
  const source = `(${held} ??= require(${JSON.stringify(file)}))`;
  const lines = bindings.map(({ name, local }) => {
    if (name === '*' || (name === 'default' && isBuiltin(from)))
      return `const ${local} = new Proxy({}, { get: (_, name) => ${source}[name] });`;
    // A capital marks a class, and a function that has properties cannot be stood in for.
    const isOnlyCalled = /^[a-z]/.test(local) && membersOf(parsed, local).every((member) => member === '*');
    return typeof real[name] === 'function' && isOnlyCalled
      ? `const ${local} = (...args) => ${source}.${name}(...args);`
      : required({ from: file, bindings: [{ name, local }] });
  });
  return [...(lines.some((line) => line.includes(source)) ? [`let ${held};`] : []), ...lines].join('\n');
}

const inAscii = (comment: string): string =>
  comment.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** A name on each line, so that one more in a long list is one line in a diff. */
const withShortLines = (code: string): string =>
  code.replace(
    /^(import|export) \{ (.{300,}) \}(?=;$| from )/gm,
    (_, word, names) => `${word} {\n\t${names.replaceAll(', ', ',\n\t')}\n}`,
  );

/**
 * Points steno's own modules at the files of vendor/, and says what those must hold.
 * A package that the joined files import is `onCall`: most commands never call it, so it is loaded at its first
 * call. Only CommonJS can be loaded in the middle of a function.
 */
export async function link(
  chunks: readonly OutputChunk[],
): Promise<{ modules: Map<string, string>; imported: Needs; onCall: Needs }> {
  const joined = chunks.filter(({ fileName }) => [CLI, START, CORE].includes(fileName));
  const putOff = new Set([...joined.flatMap(({ imports }) => imports), ...SELDOM]);
  const helpers = chunks.find(({ fileName }) => fileName === RUNTIME)?.code.replace(/^(?:export |\/\/).*/gm, '');
  const result = { modules: new Map<string, string>(), imported: new Map() as Needs, onCall: new Map() as Needs };

  for (const { fileName, code } of chunks) {
    if (fileName === RUNTIME) continue;
    const parsed = parse(code);
    const later = laterImportsOf(code, parsed);
    const edits = parsed.comments.map(({ start, end }): Edit => [start, end, inAscii(code.slice(start, end))]);
    for (const each of [...importsOf(parsed), ...later]) {
      const { start, end, from, bindings } = each;
      const moved = (to: string): string =>
        later.includes(each)
          ? `importFile("${linkFrom(fileName, to)}")`
          : code.slice(start, end).replace(`"${from}"`, `"${linkFrom(fileName, to)}"`);
      if (isPackage(from)) {
        const isOnCall = putOff.has(from) && !later.includes(each);
        const needs = isOnCall ? result.onCall : result.imported;
        const names = bindings.flatMap(({ name, local }) => (name === '*' && local ? membersOf(parsed, local) : name));
        needs.set(from, new Set([...(needs.get(from) ?? []), ...names]));
        const file = vendorFile(from, isOnCall ? 'cjs' : 'mjs');
        edits.push([start, end, isOnCall ? await deferred(each, linkFrom(fileName, file), parsed) : moved(file)]);
      } else if (from === ASSET_LOADER) edits.push([start, end, moved(from)]);
      else if (from.endsWith(`/${RUNTIME}`)) edits.push([start, end, helpers?.trim() ?? '']);
      else if (later.includes(each)) edits.push([start, end, `importFile("${from}")`]);
      else if (isBuiltin(from))
        edits.push([start, end, AT_HAND.test(from) ? required(each) : await deferred(each, from, parsed)]);
    }
    const requires = edits.some(([, , text]) => text.includes('require('));
    const header = later.length > 0 ? REQUIRE + IMPORT_FILE : requires ? REQUIRE : '';
    result.modules.set(fileName, `${header}${withShortLines(edited(code, edits)).trim()}\n`);
  }
  return result;
}
