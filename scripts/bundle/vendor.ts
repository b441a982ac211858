import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { type OutputChunk, rolldown, VERSION } from 'rolldown';
import { digest, keep, recall } from './cache.ts';
import { type Edit, edited, importsOf, parse, required } from './imports.ts';
import { type Needs, REQUIRE, vendorFile } from './link.ts';
import { REPOSITORY } from './places.ts';

export interface Vendored {
  name: string;
  code: string;
  /** The same as CommonJS, for the forms that are one file. */
  script: string;
  /** The files of node_modules/ that it holds, from the repository. */
  sources: string[];
}

const ENTRY = '\0needs:';

function entryText(from: string, names: ReadonlySet<string>): string {
  const source = JSON.stringify(from);
  const named = [...names].filter((name) => name !== '*').sort();
  const lines = [`export { ${named.join(', ')} } from ${source};`];
  if (names.has('*')) lines.push(`export * from ${source};`);
  if (names.has('*') && !names.has('default'))
    lines.push(`import * as all from ${source}; export default all.default;`);
  return lines.join('\n');
}

/** Code that several packages share is named for the last file in it, which is in no other. */
function sharedName(ids: readonly string[]): string {
  const last = ids.findLast((id) => id.includes('node_modules'))?.replaceAll('\\', '/') ?? '';
  const [, name = 'rolldown', path = 'runtime'] = /node_modules\/((?:@[^/]+\/)?[^/]+)\/(.*)\.\w+$/.exec(last) ?? [];
  return `vendor/${name}/shared-${path.replaceAll('/', '-')}`;
}

async function bundled(needs: Needs, extension: 'mjs' | 'cjs', format: 'es' | 'cjs'): Promise<OutputChunk[]> {
  const entries = [...needs.keys()].sort();
  const bundle = await rolldown({
    cwd: REPOSITORY,
    input: Object.fromEntries(entries.map((from) => [vendorFile(from, extension).slice(0, -4), ENTRY + from])),
    platform: 'node',
    plugins: [
      {
        name: 'needs',
        resolveId: { filter: { id: /needs:/ }, handler: (id) => (id.startsWith(ENTRY) ? id : null) },
        load: {
          filter: { id: /needs:/ },
          handler: (id) => entryText(id.slice(ENTRY.length), needs.get(id.slice(ENTRY.length)) ?? new Set()),
        },
      },
    ],
    resolve: {
      mainFields: ['module', 'main'],
      // Its build for Node awaits an optional native canvas at the top level, which CommonJS cannot do.
      alias: { 'vega-canvas': join(REPOSITORY, 'node_modules/vega-canvas/build/vega-canvas.browser.js') },
    },
    transform: { target: 'node20' },
    // @actions/core imports a whole HTTP client for one function, and the Action's check would load it for nothing.
    treeshake: {
      moduleSideEffects: [{ test: /node_modules[/\\](?:@actions|undici|tunnel)[/\\]/, sideEffects: false }],
    },
    onLog(_level, log, report) {
      if (log.code === 'UNRESOLVED_IMPORT' && !log.id?.includes('node_modules')) report('error', log);
    },
  });
  const { output } = await bundle.generate({
    format,
    exports: 'named',
    minify: true,
    comments: false,
    strict: true,
    charset: 'ascii',
    dynamicImportInCjs: false,
    entryFileNames: `[name].${extension}`,
    chunkFileNames: ({ moduleIds }) => `${sharedName(moduleIds)}.${extension}`,
  });
  await bundle.close();
  return output.filter((file) => file.type === 'chunk');
}

function withRequire(code: string): string {
  const edits = importsOf(parse(code))
    .filter(({ from }) => isBuiltin(from))
    .map((each): Edit => [each.start, each.end, required(each)]);
  return (edits.length > 0 ? REQUIRE : '') + edited(code, edits);
}

async function build(imported: Needs, onCall: Needs): Promise<Vendored[]> {
  const [modules, scripts, ...alone] = await Promise.all([
    bundled(imported, 'mjs', 'es'),
    bundled(imported, 'mjs', 'cjs'),
    ...[...onCall].map((one) => bundled(new Map([one]), 'cjs', 'cjs')),
  ]);
  const common = alone.flat();
  const scriptOf = new Map([...scripts, ...common].map(({ fileName, code }) => [fileName, code]));
  const unlike = scripts.find(({ fileName }) => !modules.some((each) => each.fileName === fileName));
  if (unlike) throw new Error(`${unlike.fileName} has no twin among the modules.`);
  return [...modules, ...common].map(({ fileName, code, moduleIds }) => ({
    name: fileName,
    code: `${fileName.endsWith('.mjs') ? withRequire(code) : code}\n`,
    script: scriptOf.get(fileName) ?? '',
    sources: moduleIds.filter((id) => isAbsolute(id)).map((id) => relative(REPOSITORY, id)),
  }));
}

const contentOf = (files: readonly string[]): string =>
  digest(files.map((file) => readFileSync(resolve(REPOSITORY, file))));

/**
 * Third-party code, minified, with a file for each name that steno imports. It is most of a build's work and seldom
 * changes, so it is kept for as long as the needs, the lock file, these scripts and every file in it are the same.
 */
export async function vendorModules(imported: Needs, onCall: Needs): Promise<Vendored[]> {
  const wanted = [imported, onCall].map((needs) => [...needs].map(([from, names]) => entryText(from, names)).sort());
  const recipe = readdirSync(join(REPOSITORY, 'scripts/bundle')).map((name) => `scripts/bundle/${name}`);
  const key = digest([JSON.stringify(wanted), VERSION, contentOf(['package-lock.json', ...recipe.sort()])]);
  const madeFrom = (files: readonly Vendored[]): string => contentOf(files.flatMap(({ sources }) => sources));
  try {
    const kept: { files: Vendored[]; from: string } = JSON.parse(String(recall(key)));
    if (kept.from === madeFrom(kept.files)) return kept.files;
  } catch {
    // Nothing was kept, or a file that it was made from is gone.
  }
  const files = await build(imported, onCall);
  keep(key, Buffer.from(JSON.stringify({ files, from: madeFrom(files) })));
  return files;
}
