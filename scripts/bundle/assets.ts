import fs from 'node:fs';
import { join } from 'node:path';
import { ASSETS } from '../../src/assets/table.ts';
import { REPOSITORY } from './places.ts';

export interface Asset {
  name: string;
  path: string;
  bytes: Buffer;
}

export async function findAssets(): Promise<Asset[]> {
  return Object.entries(ASSETS).map(([name, file]) => {
    const path = join(REPOSITORY, file);
    return { name, path, bytes: fs.readFileSync(path) };
  });
}

/** These are compressed in dist/data/. The others are text, which a person may want to read. */
export const BINARY = /\.(?:wasm|ttf)$/;

/** What stands for src/assets/load.ts among the plain modules. */
export const FROM_DATA = `import { createRequire } from "node:module";
const require = createRequire(import.meta.url);

export function asset(name) {
	const read = (file) => require("node:fs").readFileSync(new URL(\`../../data/\${file}\`, import.meta.url));
	return ${BINARY}.test(name) ? require("node:zlib").brotliDecompressSync(read(\`\${name}.br\`)) : read(name);
}
`;

/** And in the forms that are one file, whose loader provides \`packed\`. */
export const FROM_PACK = 'exports.asset = (name) => packed(name);';
