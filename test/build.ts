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
  return () => fs.rmSync(base, { recursive: true, force: true });
}
