import { compileFunction } from 'node:vm';
import { type Edit, edited, importsOf, parse, required } from './imports.ts';
import { IMPORT_FILE, REQUIRE } from './link.ts';

/**
 * One of steno's own modules as CommonJS, which every runtime can run from a string. Each line keeps its number,
 * so a stack from the one file can be looked up in dist/lib/.
 */
export function scriptOf(name: string, module: string): string {
  const code = module
    .replace(REQUIRE, '\n\n')
    .replace(IMPORT_FILE, '\n')
    .replace(/\bimportFile\(("[^"]*")\)/g, 'Promise.resolve().then(() => require($1))');
  const parsed = parse(code);
  if (parsed.module.importMetas.length > 0)
    throw new Error(`${name} uses import.meta, which means nothing in dist/steno.js.`);
  const put = ({ start, end }: { start: number; end: number }, text: string): Edit => [
    start,
    end,
    text + code.slice(start, end).replace(/[^\n]+/g, ''),
  ];
  // rolldown gathers a module's exports in one last statement.
  const [statement = '', list = ''] = /(?<=^|\n)export \{([^}]*)\};\n$/.exec(code) ?? [];
  const names = [...list.matchAll(/([\w$]+)(?: as ([\w$]+))?/g)].map(([, local = '', as]) => {
    if (new RegExp(`^let ${local.replaceAll('$', '\\$&')}\\b`, 'm').test(code))
      throw new Error(`${name} exports the variable ${local}, which dist/steno.js would copy. Export a function.`);
    return as ? `${as}: ${local}` : local;
  });
  const end = { start: code.length - statement.length, end: code.length };
  const edits = [
    ...parsed.comments.map((comment) => put(comment, '')),
    ...importsOf(parsed).map((each) => put(each, required(each))),
    put(end, `module.exports = { ${names.join(', ')} };`),
  ];
  const script = `"use strict";${edited(code, edits)}`;
  // Compiled and never called: a syntax error belongs to the build, not to the first user of a rare command.
  compileFunction(script, [], { filename: name });
  return script;
}
