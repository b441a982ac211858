import type { Place } from './pack.ts';

/** Each file that holds parts, by its name beside the one that is running; '' is that file itself. */
export type Packs = Record<string, Record<string, Place>>;

/** Evaluates chunks out of packs on first use. It is written as text, since it must stand in each file as it is. */
const LOADER = `function start(require, self, packs, entry) {
  const fs = require('node:fs');
  const loaded = {};
  const handles = {};
  function packed(name) {
    const pack = Object.keys(packs).find((each) => Object.hasOwn(packs[each], name));
    if (pack === undefined) throw new Error('This build holds no ' + name);
    const [fromEnd, length, compressed] = packs[pack][name];
    // The handle stays open, so a long-running process outlives an upgrade of its own file.
    handles[pack] ??= fs.openSync(pack ? self.replace(/[^/\\\\]*$/, pack) : self, 'r');
    const text = Buffer.allocUnsafe(length);
    const at = fs.fstatSync(handles[pack]).size - fromEnd;
    for (let done = 0; done < length; ) done += fs.readSync(handles[pack], text, done, length - done, at + done) || length;
    const bytes = Buffer.from(text.latin1Slice(), 'base64');
    return compressed ? require('node:zlib').brotliDecompressSync(bytes) : bytes;
  }
  function load(id) {
    if (!id.startsWith('./')) return require(id);
    if (!loaded[id]) {
      const module = (loaded[id] = { exports: {} });
      const names = ['exports', 'require', 'module', 'packed', '__filename', '__dirname'];
      const chunk = new Function(...names, packed(id.slice(2)).toString());
      chunk(module.exports, load, module, packed, self, self.replace(/[/\\\\][^/\\\\]*$/, ''));
    }
    return loaded[id].exports;
  }
  return load('./' + entry);
}`;

const NOTICE =
  '// Built from src/ by scripts/bundle.ts. The comments at the end hold the program; see LICENSES.txt for what it bundles.';

/** A program that is valid both as CommonJS and as a module, since the folder that it is copied to decides which it is. */
export function programText(packs: Packs, entry: string): string {
  return `#!/usr/bin/env node
${NOTICE}
${LOADER}
const packs = ${JSON.stringify(packs)};
if (typeof __filename === 'string' && typeof require === 'function') start(require, __filename, packs, '${entry}');
else {
  const withModule = ({ createRequire }) => {
    const self = createRequire(process.execPath)('node:fs').realpathSync(process.argv[1]);
    start(createRequire(self), self, packs, '${entry}');
  };
  if (process.getBuiltinModule) withModule(process.getBuiltinModule('node:module'));
  else import('node:module').then(withModule);
}
`;
}

export function libraryText(packs: Packs, entry: string, names: readonly string[]): string {
  return `${NOTICE}
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
${LOADER}
const packs = ${JSON.stringify(packs)};
export const { ${names.join(', ')} } = start(createRequire(import.meta.url), fileURLToPath(import.meta.url), packs, '${entry}');
`;
}
