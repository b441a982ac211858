import fs from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { type Env, ifReadable } from '../../system/index.ts';
import { slashed } from './installed.ts';

const ENDINGS = process.platform === 'win32' ? ['.exe', '.cmd', '.bat', ''] : [''];

function canRun(path: string): boolean {
  // Most folders lack the file, and an error costs more than the look.
  if (!fs.statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  fs.accessSync(path, fs.constants.X_OK);
  return true;
}

/** The file that a command's first word would start, with forward slashes. */
export function findProgram(name: string, cwd: string, env: Env): string | undefined {
  for (const folder of /[/\\]/.test(name) ? [''] : (env.PATH ?? env.Path ?? '/usr/bin:/bin').split(delimiter))
    for (const ending of ENDINGS) {
      const path = resolve(cwd, folder, name + ending);
      if (ifReadable(() => canRun(path))) return slashed(path);
    }
  return undefined;
}
