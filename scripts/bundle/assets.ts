import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Assets } from '../../src/assets/load.ts';
import { REPOSITORY } from './places.ts';

export interface Asset {
  name: string;
  path: string;
  bytes: Buffer;
}

/** What the `assets.ts` of each feature names. */
export async function findAssets(): Promise<Asset[]> {
  const features = join(REPOSITORY, 'src/features');
  const lists = fs.readdirSync(features).map((feature) => join(features, feature, 'assets.ts'));
  const found: Asset[] = [];
  for (const list of lists.filter((file) => fs.existsSync(file)).sort()) {
    const { asset }: { asset?: Assets } = await import(pathToFileURL(list).href);
    if (!asset?.paths) throw new Error(`${list} must have: export const asset = assetsAt({ … })`);
    for (const [name, path] of Object.entries(asset.paths)) {
      if (!/^\w[\w.-]*$/.test(name) || found.some((each) => each.name === name))
        throw new Error(`${list}: "${name}" must be a plain file name that no other feature uses.`);
      found.push({ name, path: join(REPOSITORY, path), bytes: Buffer.from(asset(name)) });
    }
  }
  return found;
}

/** These lie in dist/data/ as they are, for a person to read. The others are compressed. */
export const TEXT = /\.(?:css|html|js|json|md|txt|yml)$/;

/** What stands for src/assets/load.ts among the plain modules. */
export const FROM_DATA = `import { createRequire } from "node:module";
const require = createRequire(import.meta.url);

function asset(name) {
	const read = (file) => require("node:fs").readFileSync(new URL(\`../../data/\${file}\`, import.meta.url));
	return ${TEXT}.test(name) ? read(name) : require("node:zlib").brotliDecompressSync(read(\`\${name}.br\`));
}

export const assetsAt = () => asset;
`;

/** And in the forms that are one file, whose loader provides `packed`. */
export const FROM_PACK = 'exports.assetsAt = () => (name) => packed(name);';
