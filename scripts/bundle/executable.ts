import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { ASSETS } from '../../src/assets/table.ts';
import { chunksOf } from './chunks.ts';
import { compress } from './pack.ts';
import { BUN, CACHE, REPOSITORY } from './places.ts';

/** Builds a standalone executable from the same chunks as `dist/steno.js`. `target` is one of Bun's, such as `bun-linux-arm64`. */
export async function buildExecutable(out: string, target?: string): Promise<void> {
  const scratch = fs.mkdtempSync(join(tmpdir(), 'steno-compile-'));
  try {
    for (const { name, code } of await chunksOf(REPOSITORY, { cli: 'src/cli/main.ts' }))
      fs.writeFileSync(join(scratch, name), code);
    const names = Object.keys(ASSETS);
    for (const [index, path] of Object.values(ASSETS).entries()) {
      fs.writeFileSync(join(scratch, `asset${index}.br`), compress(fs.readFileSync(join(REPOSITORY, path)), CACHE));
    }
    const entry = [
      ...names.map((_, index) => `import asset${index} from './asset${index}.br' with { type: 'file' };`),
      `const files = { ${names.map((name, index) => `${JSON.stringify(name)}: asset${index}`).join(', ')} };`,
      "globalThis.packed = (name) => require('node:zlib').brotliDecompressSync(require('node:fs').readFileSync(files[name]));",
      "require('./cli.js');",
    ];
    fs.writeFileSync(join(scratch, 'steno.js'), entry.join('\n'));
    const options = [
      ...['--compile', '--bytecode', '--minify', `--outfile=${resolve(out)}`],
      // A project's own bunfig.toml could name code to load, and its .env is not steno's to read.
      ...['--no-compile-autoload-bunfig', '--no-compile-autoload-dotenv'],
      ...(target ? [`--target=${target}`] : []),
    ];
    execFileSync(BUN, ['build', 'steno.js', ...options], { cwd: scratch, stdio: ['ignore', 'ignore', 'inherit'] });
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
