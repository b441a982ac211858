// Builds the standalone executable: `compile.ts [--out FILE] [--target bun-SYSTEM-ARCH]`.
import { parseArgs } from 'node:util';
import { buildExecutable } from './bundle/executable.ts';

const { values } = parseArgs({
  options: { out: { type: 'string', default: 'release/steno' }, target: { type: 'string' } },
});
await buildExecutable(values.out, values.target);
console.log(`Built ${values.out}`);
