// Builds dist/. `--out DIR` builds elsewhere; `--check` fails if dist/ is behind src/.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ASSETS } from '../src/assets/table.ts';
import { type Chunk, chunksOf, reachable } from './bundle/chunks.ts';
import { licensesOf } from './bundle/licenses.ts';
import { libraryText, programText } from './bundle/loader.ts';
import { type Part, pack } from './bundle/pack.ts';
import { CACHE, REPOSITORY } from './bundle/places.ts';

const ENTRIES = { cli: 'src/cli/main.ts', action: 'src/action/main.ts', index: 'src/index.ts' };

/** Chunks that are not compressed, with all that they import: a command that needs no others never loads zlib. */
const QUICK =
  /src[/\\](?:cli[/\\]main|features[/\\].*[/\\](?:status|stale|history|search|commands[/\\]read|hook))\.ts$|whole:/;

function partsOf(chunks: readonly Chunk[]): Part[] {
  const quick = new Set(chunks.filter(({ modules }) => modules.some((id) => QUICK.test(id))).map(({ name }) => name));
  for (const name of quick)
    for (const other of chunks.find((each) => each.name === name)?.imports ?? []) quick.add(other);
  return chunks.map(({ name, code }) => ({ name, bytes: Buffer.from(code), plain: quick.has(name) }));
}

/** The declarations that `index.d.ts` leads to, and no others. */
function declarations(): Map<string, string> {
  const scratch = fs.mkdtempSync(join(tmpdir(), 'steno-types-'));
  const tsc = join(REPOSITORY, 'node_modules/typescript/bin/tsc');
  const options = [
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--noCheck',
    '--rootDir',
    '.',
    '--outDir',
    scratch,
  ];
  execFileSync('node', [tsc, ...options], { cwd: REPOSITORY, stdio: 'inherit' });
  const files = new Map([['index.d.ts', '']]);
  for (const name of files.keys()) {
    const text = fs.readFileSync(join(scratch, 'src', name), 'utf8');
    const linked = text.replace(/(['"])(\.[^'"]*)\.ts\1/g, (_, _quote, path) => {
      const next = join(dirname(name), `${path}.d.ts`).replaceAll('\\', '/');
      if (!files.has(next)) files.set(next, '');
      return `'${path}.js'`;
    });
    files.set(name, linked);
  }
  fs.rmSync(scratch, { recursive: true });
  return new Map([...files].map(([name, text]) => [`types/${name}`, text]));
}

async function build(): Promise<Map<string, string>> {
  const chunks = await chunksOf(REPOSITORY, ENTRIES);
  const assets = Object.entries(ASSETS).map(([name, path]) => ({
    name,
    bytes: fs.readFileSync(join(REPOSITORY, path)),
  }));
  const ofCli = reachable(chunks, 'cli.js');
  const main = pack([...assets, ...partsOf(ofCli)], CACHE);
  /** The Action and the library hold only what the command does not. */
  const beside = (entry: string): ReturnType<typeof pack> =>
    pack(partsOf(reachable(chunks, entry).filter((chunk) => !ofCli.includes(chunk))), CACHE);
  const [action, library] = [beside('action.js'), beside('index.js')];
  const exported = chunks.find(({ name }) => name === 'index.js')?.exports ?? [];
  const bundled = [
    ...chunks.flatMap(({ modules }) => modules),
    ...Object.values(ASSETS).map((path) => join(REPOSITORY, path)),
  ];
  return new Map([
    ['steno.js', programText({ '': main.places }, 'cli.js') + main.text],
    // The installed command. It finds the same parts in steno.js, and spares the runtime reading past them all.
    ['bin.js', programText({ 'steno.js': main.places }, 'cli.js')],
    ['action.js', programText({ '': action.places, 'steno.js': main.places }, 'action.js') + action.text],
    ['index.mjs', libraryText({ '': library.places, 'steno.js': main.places }, 'index.js', exported) + library.text],
    // CommonJS starts sooner than a module does.
    ['package.json', '{ "type": "commonjs" }\n'],
    ['types/package.json', '{ "type": "module" }\n'],
    ['LICENSES.txt', licensesOf(bundled)],
    ...declarations(),
  ]);
}

const { values } = parseArgs({ options: { out: { type: 'string' }, check: { type: 'boolean' } } });
const folder = resolve(values.out ?? join(REPOSITORY, 'dist'));
const files = await build();

if (values.check) {
  const isCurrent = (name: string): boolean =>
    fs.existsSync(join(folder, name)) && fs.readFileSync(join(folder, name), 'utf8') === files.get(name);
  const behind = [...files.keys()].filter((name) => !isCurrent(name));
  if (behind.length > 0) console.error(`dist/ is behind src/: ${behind.join(', ')}\nRun: npm run refresh`);
  process.exit(behind.length > 0 ? 1 : 0);
}
fs.rmSync(join(folder, 'types'), { recursive: true, force: true });
for (const [name, text] of files) {
  fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
  fs.writeFileSync(join(folder, name), text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}
