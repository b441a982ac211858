import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PREAMBLE = `steno is MIT licensed. Its built files bundle the packages below.

The parsers in tree-sitter-wasms are built from the tree-sitter grammar of each language, each under its own
authors' licence: Apache-2.0 for Elixir, and MIT for the others.
The source of resvg, which is under MPL-2.0, is at https://github.com/yisibl/resvg-js.
A standalone executable also holds the Bun runtime: MIT, with JavaScriptCore under LGPL-2.
Its notices, and how to link it anew, are in LICENSE.md at https://github.com/oven-sh/bun.
`;

/** The licence of every package that has a file among these. */
export function licensesOf(files: readonly string[]): string {
  const folders = new Set(
    files.flatMap((file) => /^.*node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/.exec(file)?.[0] ?? []),
  );
  const byText = new Map<string, Set<string>>();
  for (const folder of folders) {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const notices = readdirSync(folder, { withFileTypes: true }).filter(
      (entry) => entry.isFile() && /^(?:licen[cs]e|notice|copying)/i.test(entry.name),
    );
    const texts = notices
      .map((entry) => entry.name)
      .sort()
      .map((file) => readFileSync(join(folder, file), 'utf8').replaceAll('\r', '').trim());
    const text = texts.join('\n\n') || `Published under ${license}, with no licence file in the package.`;
    byText.set(text, (byText.get(text) ?? new Set<string>()).add(`${name} ${version} (${license})`));
  }
  const sections = [...byText].map(([text, names]) => `${[...names].sort().join('\n')}\n\n${text}\n`);
  return [PREAMBLE, ...sections.sort()].join(`\n${'='.repeat(78)}\n`);
}
