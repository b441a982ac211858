import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { findAssets } from './assets.ts';
import { CLI } from './own.ts';
import { compress } from './pack.ts';
import { BUN } from './places.ts';
import { buildProgram, LINK } from './program.ts';

/** Builds a standalone executable from the same scripts as `dist/steno.js`. `target` is one of Bun's, such as `bun-linux-arm64`. */
export async function buildExecutable(out: string, target?: string): Promise<void> {
  const scratch = fs.mkdtempSync(join(tmpdir(), 'steno-compile-'));
  try {
    // Bun takes a file's kind from the end of its name.
    const asScript = (name: string): string => name.replace('.mjs', '.js');
    const { scripts, first } = await buildProgram();
    for (const [name, script] of scripts) {
      fs.mkdirSync(join(scratch, name, '..'), { recursive: true });
      fs.writeFileSync(join(scratch, asScript(name)), script.replace(LINK, asScript));
    }
    const assets = await findAssets();
    const names = assets.map(({ name }) => name);
    for (const [index, { bytes }] of assets.entries())
      fs.writeFileSync(join(scratch, `asset${index}.br`), compress(bytes));
    const entry = [
      ...names.map((_, index) => `import asset${index} from './asset${index}.br' with { type: 'file' };`),
      `const files = { ${names.map((name, index) => `${JSON.stringify(name)}: asset${index}`).join(', ')} };`,
      "globalThis.packed = (name) => require('node:zlib').brotliDecompressSync(require('node:fs').readFileSync(files[name]));",
      `${first}(require);`,
      `require('./${asScript(CLI)}');`,
    ];
    fs.writeFileSync(join(scratch, 'steno.js'), entry.join('\n'));
    const options = [
      ...['--compile', '--bytecode', `--outfile=${join('built', basename(out))}`],
      // Names are kept and mapped to their files, for a stack that can be read.
      ...['--minify-whitespace', '--sourcemap'],
      // A project's own bunfig.toml could name code to load, and its .env is not steno's to read.
      ...['--no-compile-autoload-bunfig', '--no-compile-autoload-dotenv'],
      ...(target ? [`--target=${target}`] : []),
    ];
    execFileSync(BUN, ['build', 'steno.js', ...options], { cwd: scratch, stdio: ['ignore', 'ignore', 'inherit'] });
    // Bun may add `.exe` to the name, and leaves a copy of the map beside it.
    fs.mkdirSync(dirname(out), { recursive: true });
    for (const name of fs.readdirSync(join(scratch, 'built')).filter((each) => !each.endsWith('.map'))) {
      fs.rmSync(join(dirname(out), name), { force: true });
      fs.copyFileSync(join(scratch, 'built', name), join(dirname(out), name));
    }
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
