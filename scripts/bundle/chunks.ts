import { join } from 'node:path';
import { type Plugin, rolldown } from 'rolldown';
import { inAscii } from '../../src/core/json.ts';
import { LAZY_ENTRIES, lazyModules } from './lazy.ts';

export interface Chunk {
  name: string;
  code: string;
  /** The chunks that must be loaded before it. */
  imports: string[];
  /** The chunks that it may load later. */
  lazy: string[];
  exports: string[];
  modules: string[];
}

/** Inside a built file, assets come from the pack. The loader passes `packed` to every chunk. */
const packedAssets: Plugin = {
  name: 'packed-assets',
  load: (id) => (/src[/\\]assets[/\\]load\.ts$/.test(id) ? 'export const asset = (name) => packed(name);' : null),
};

/** Splits the program at each `import()`, as CommonJS, which the loader can evaluate from a string on any runtime. */
export async function chunksOf(repository: string, entries: Record<string, string>): Promise<Chunk[]> {
  const bundle = await rolldown({
    cwd: repository,
    input: { ...entries, ...LAZY_ENTRIES },
    platform: 'node',
    plugins: [packedAssets, lazyModules],
    resolve: {
      mainFields: ['module', 'main'],
      // Its build for Node awaits an optional native canvas at the top level, which CommonJS cannot do.
      alias: { 'vega-canvas': join(repository, 'node_modules/vega-canvas/build/vega-canvas.browser.js') },
    },
    transform: { target: 'node20' },
    treeshake: { moduleSideEffects: (id) => (id.includes('node_modules') ? undefined : false) },
    onLog(level, log, report) {
      if (log.code === 'UNRESOLVED_IMPORT' && !log.id?.includes('node_modules')) report('error', log);
      else if (!log.id?.includes('node_modules') && log.code !== 'INEFFECTIVE_DYNAMIC_IMPORT') report(level, log);
    },
  });
  const { output } = await bundle.generate({
    format: 'cjs',
    minify: { codegen: { removeWhitespace: true }, compress: true, mangle: true },
    comments: false,
    strict: true,
    dynamicImportInCjs: false,
    // Without hashes in the names, a small change to the source is a small change to dist/.
    entryFileNames: '[name].js',
    chunkFileNames: '_[name].js',
  });
  await bundle.close();
  return output.flatMap((file) =>
    file.type === 'chunk'
      ? [
          {
            name: file.fileName,
            // Safe on minified code, which has no other characters outside its literals and names.
            code: inAscii(file.code),
            imports: file.imports,
            lazy: file.dynamicImports,
            exports: file.exports,
            modules: file.moduleIds,
          },
        ]
      : [],
  );
}

/** The chunks that an entry may come to load. */
export function reachable(chunks: readonly Chunk[], entry: string): Chunk[] {
  const names = new Set([entry, ...Object.keys(LAZY_ENTRIES).map((name) => `${name}.js`)]);
  for (const name of names) {
    const chunk = chunks.find((each) => each.name === name);
    for (const other of [...(chunk?.imports ?? []), ...(chunk?.lazy ?? [])]) names.add(other);
  }
  return chunks.filter(({ name }) => names.has(name));
}
