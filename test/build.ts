import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Builds the present source once for the whole run, away from the committed dist/. */
export default function setup({ provide }) {
  const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'steno-build-')));
  const dist = path.join(base, 'dist');
  execFileSync('node_modules/bun/bin/bun.exe', ['scripts/bundle.ts', '--out', dist], { stdio: 'inherit' });
  provide('dist', dist);
  // The Action and the package are tested without the one file, which they must not need.
  const plain = path.join(base, 'plain/dist');
  fs.cpSync(dist, plain, { recursive: true, filter: (file) => file !== path.join(dist, 'steno.js') });
  provide('plain', plain);
  return () => fs.rmSync(base, { recursive: true, force: true });
}
