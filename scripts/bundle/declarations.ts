import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { REPOSITORY } from './places.ts';

/** The declarations that `index.d.ts` leads to, and no others. */
export async function declarations(): Promise<Map<string, string>> {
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
  await promisify(execFile)('node', [tsc, ...options], { cwd: REPOSITORY });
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
