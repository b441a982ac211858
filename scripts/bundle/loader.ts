import { CAN_REQUIRE } from './link.ts';
import type { Place } from './pack.ts';

/** Runs scripts out of the pack on first use. It is written as text, since it must stand in the file as it is. */
const LOADER = `function start(require, self, entry) {
  atOnce(require);
  const fs = require('node:fs');
  const { posix, dirname } = require('node:path');
  // The handle stays open, so a long-running process outlives an upgrade of its own file.
  const handle = fs.openSync(self, 'r');
  const { size } = fs.fstatSync(handle);
  const loaded = {};
  function packed(name) {
    const row = places.indexOf('\\n' + name + ' ') + name.length + 2;
    if (places[row - 1] !== ' ') throw new Error('This build holds no ' + name);
    const [fromEnd, length, compressed] = places.slice(row, places.indexOf('\\n', row)).split(' ').map(Number);
    const text = Buffer.allocUnsafe(length);
    for (let done = 0; done < length; ) done += fs.readSync(handle, text, done, length - done, size - fromEnd + done) || length;
    const bytes = Buffer.from(text.latin1Slice(), 'base64');
    return compressed ? require('node:zlib').brotliDecompressSync(bytes) : bytes;
  }
  function load(name) {
    if (!loaded[name]) {
      const module = (loaded[name] = { exports: {} });
      const found = {};
      const beside = (id) => (found[id] ??= id[0] === '.' ? load(posix.join(name, '..', id)) : require(id));
      const text = '(function (exports, require, module, packed, __filename, __dirname) {' + packed(name) + '\\n})';
      const script = require('node:vm').runInThisContext(text, { filename: 'steno.js/' + name });
      script(module.exports, beside, module, packed, self, dirname(self));
    }
    return loaded[name].exports;
  }
  load(entry);
}`;

/** A program that is valid both as CommonJS and as a module, since the folder that it is copied to decides which it is. */
export function packedProgram(places: Record<string, Place>, entry: string, first: string): string {
  const rows = Object.entries(places).map(([name, place]) => `${name} ${place.join(' ')}\n`);
  return `#!/usr/bin/env node
// steno in one file. The comments at the end hold the modules and data of dist/, packed by scripts/bundle.ts.
// See LICENSES.txt for what it bundles.
const atOnce = ${first};
${LOADER}
const places = \`\n${rows.join('')}\`;
if (typeof __filename === 'string' && typeof require === 'function') start(require, __filename, '${entry}');
else {
  const withModule = ({ createRequire }) => {
    const self = createRequire(process.execPath)('node:fs').realpathSync(process.argv[1]);
    start(createRequire(self), self, '${entry}');
  };
  if (process.getBuiltinModule) withModule(process.getBuiltinModule('node:module'));
  else import('node:module').then(withModule);
}
`;
}

/** A door to a plain module. */
export function launcher(entry: string, first?: string): string {
  return `#!/usr/bin/env node
${first ? `${first}(require);\n` : ''}// Node loads a module sooner by require, where it can, than by import. A few versions warn of it.
if (${CAN_REQUIRE}) require('./${entry}');
else import('./${entry}');
`;
}
