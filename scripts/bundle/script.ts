import { type Edit, edited, importsOf, laterImportsOf, parse, required } from './imports.ts';
import { REQUIRE } from './link.ts';

/**
 * One of steno's own modules as CommonJS, which every runtime can run from a string. Each line keeps its number,
 * so a stack from the one file can be looked up in dist/lib/.
 */
export function scriptOf(name: string, module: string): string {
  const code = module.replace(REQUIRE, '\n\n');
  const parsed = parse(code);
  const { importMetas, staticExports } = parsed.module;
  if (importMetas.length > 0) throw new Error(`${name} uses import.meta, which means nothing in dist/steno.js.`);
  const put = ({ start, end }: { start: number; end: number }, text: string): Edit => [
    start,
    end,
    text + code.slice(start, end).replace(/[^\n]+/g, ''),
  ];
  const exported = staticExports.flatMap(({ entries }) => entries);
  const statement = /^export \{[^}]*\};\n$/m.exec(code.slice(code.lastIndexOf('\nexport {') + 1));
  const names = exported.map(({ exportName, localName, importName }) => {
    const local = localName.name ?? importName.name;
    if (!statement || !local || new RegExp(`^let ${local.replaceAll('$', '\\$&')}\\b`, 'm').test(code))
      throw new Error(`${name} exports ${exportName.name} in a way that dist/steno.js cannot. Export a constant.`);
    return exportName.name === local ? local : `${exportName.name ?? 'default'}: ${local}`;
  });
  const end = { start: code.length - (statement?.[0].length ?? 0), end: code.length };
  const edits = [
    ...parsed.comments.map((comment) => put(comment, '')),
    ...importsOf(parsed).map((each) => put(each, required(each))),
    ...laterImportsOf(code, parsed).map((each) => put(each, `Promise.resolve().then(() => require("${each.from}"))`)),
    put(end, `module.exports = { ${names.join(', ')} };`),
  ];
  return `"use strict";${edited(code, edits)}`;
}
