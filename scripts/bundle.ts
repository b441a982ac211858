// Builds dist/. `--out DIR` builds elsewhere; `--check` fails if dist/ is behind src/.
import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type Asset, findAssets, TEXT } from './bundle/assets.ts';
import { declarations } from './bundle/declarations.ts';
import { licensesOf } from './bundle/licenses.ts';
import { launcher, packedProgram } from './bundle/loader.ts';
import { ACTION, CLI } from './bundle/own.ts';
import { compress, pack } from './bundle/pack.ts';
import { REPOSITORY } from './bundle/places.ts';
import { buildProgram, type Program } from './bundle/program.ts';

/** The folders of dist/. Whatever else lies in them is left from an older build. */
const FOLDERS = ['lib', 'vendor', 'data', 'types'];

function oneFile({ scripts, quick, first }: Program, assets: readonly Asset[]): string {
  const code = [...scripts].map(([name, script]) => ({ name, bytes: Buffer.from(script), plain: quick.has(name) }));
  const { places, text } = pack([...assets, ...code]);
  return packedProgram(places, CLI, first) + text;
}

const dataFile = ({ name, bytes }: Asset): [string, Buffer] =>
  TEXT.test(name) ? [`data/${name}`, bytes] : [`data/${name}.br`, compress(bytes)];

async function build(): Promise<Map<string, Buffer>> {
  const [types, program, assets] = await Promise.all([declarations(), buildProgram(), findAssets()]);
  const texts = new Map([
    ...program.modules,
    ['bin.js', launcher(CLI, program.first)],
    ['action.js', launcher(ACTION)],
    ['steno.js', oneFile(program, assets)],
    // For the three files above, which start sooner as CommonJS.
    ['package.json', '{ "type": "commonjs" }\n'],
    ['types/package.json', '{ "type": "module" }\n'],
    ['LICENSES.txt', licensesOf([...program.sources, ...assets.map(({ path }) => path)])],
    ...types,
  ]);
  return new Map([...[...texts].map(([name, text]) => [name, Buffer.from(text)] as const), ...assets.map(dataFile)]);
}

function filesIn(folder: string, name: string): string[] {
  const stats = fs.statSync(join(folder, name), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [name] : [];
  return fs.readdirSync(join(folder, name)).flatMap((entry) => filesIn(folder, `${name}/${entry}`));
}

const { values } = parseArgs({ options: { out: { type: 'string' }, check: { type: 'boolean' } } });
const folder = resolve(values.out ?? join(REPOSITORY, 'dist'));
const files = await build();

if (values.check) {
  const isCurrent = (name: string): boolean | undefined =>
    fs.existsSync(join(folder, name)) && files.get(name)?.equals(fs.readFileSync(join(folder, name)));
  const names = new Set([...files.keys(), ...FOLDERS.flatMap((name) => filesIn(folder, name))]);
  const behind = [...names].filter((name) => !isCurrent(name));
  if (behind.length > 0) console.error(`dist/ is behind src/: ${behind.join(', ')}\nRun: npm run refresh`);
  process.exit(behind.length > 0 ? 1 : 0);
}
for (const name of FOLDERS) fs.rmSync(join(folder, name), { recursive: true, force: true });
for (const [name, bytes] of files) {
  fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
  fs.writeFileSync(join(folder, name), bytes, { mode: bytes.toString('latin1', 0, 2) === '#!' ? 0o755 : 0o644 });
}
