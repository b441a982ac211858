import { readFileSync } from 'node:fs';
import { ifReadable } from '../../system/index.ts';
import type { Ecosystem } from './ecosystem.ts';
import { linesOf, type ToolPin } from './pin-file.ts';

/** A module is called by its path, by the end of that, and by the end of each `tool` line that lies in it. */
function modules(text: string): ToolPin[] {
  const lines: string[][] = [];
  let block: string[] = [];
  for (const words of linesOf(text.replaceAll('"', '').replace(/\(/g, ' ('), /\/\/.*/))
    if (words.at(-1) === '(' || words[0] === ')') block = words.slice(0, -1);
    else lines.push([...block, ...words]);
  const endOf = (path: string): string => path.replace(/\/v\d+$/, '').replace(/.*\//, '');
  const tools = lines.flatMap(([verb, path = '']) => (verb === 'tool' ? path : []));
  return lines.flatMap((says): ToolPin[] => {
    const [verb = '', path = ''] = says;
    if (verb === 'go' || verb === 'toolchain') return [{ names: ['go'], says }];
    const own = tools.filter((tool) => `${tool}/`.startsWith(`${path}/`));
    return /^(?:require|replace)$/.test(verb) ? [{ names: [path, ...[path, ...own].map(endOf)], says }] : [];
  });
}

/** A program that Go built holds the path of its module, in the text that `go version -m` prints. */
function moduleOf(absolute: string): string[] {
  const bytes = ifReadable(() => readFileSync(absolute));
  for (let at = bytes?.indexOf('\nmod\t') ?? -1; bytes && at >= 0; at = bytes.indexOf('\nmod\t', at + 1)) {
    const path = /^\nmod\t([\w.~/-]+)\t[v(]/.exec(bytes.toString('latin1', at, at + 300))?.[1];
    if (path) return [path];
  }
  return [];
}

export const go: Ecosystem = {
  name: 'go',
  state: /\/go\/telemetry\//,
  variables: ['GOPATH'],
  tools: [{ name: 'go', ask: ['version'], aliases: ['golang'] }],
  pins: [{ files: ['go.mod'], read: modules, ownersOf: moduleOf, isOfDependencies: true }],
  // GOCACHE, where it lies in the project. Its keys are hashes of the sources, so go reads those however warm it is.
  cacheAt: ({ has }) => (has('trim.txt') && has('README') && has('ff') ? 'kept' : undefined),
};
