import fs from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { type Env, headOf, ifReadable } from '../../system/index.ts';
import { slashed } from './installed.ts';

const ENDINGS = process.platform === 'win32' ? ['.exe', '.cmd', '.bat', ''] : [''];

function canRun(path: string): boolean {
  // Most folders lack the file, and an error costs more than the look.
  if (!fs.statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  fs.accessSync(path, fs.constants.X_OK);
  return true;
}

/** Where a command's first word is looked for, in order. */
export const placesOf = (name: string, cwd: string, env: Env): string[] =>
  (/[/\\]/.test(name) ? [''] : (env.PATH ?? env.Path ?? '/usr/bin:/bin').split(delimiter)).flatMap((folder) =>
    ENDINGS.map((ending) => resolve(cwd, folder, name + ending)),
  );

/** The file that it would start, with forward slashes. */
export function findProgram(name: string, cwd: string, env: Env): string | undefined {
  const found = placesOf(name, cwd, env).find((path) => ifReadable(() => canRun(path)));
  return found && slashed(found);
}

/** Linux reads no more of a script's first line. */
const HEAD_BYTES = 256;

export const interpreterOf = (script: string): string | undefined =>
  /^#![ \t]*([^\s\0]+)/.exec(headOf(script, HEAD_BYTES).toString())?.[1];

const recent = new Map<string, { at: number; path: string }>();

/** The same, for the steps of a refresh, which mostly start one program. Only one of the system's own is remembered. */
export function findAgain(name: string, cwd: string, env: Env): string | undefined {
  const key = `${name}\0${cwd}\0${env.PATH}`;
  const known = recent.get(key);
  if (known && Date.now() - known.at < 200) return known.path;
  const path = findProgram(name, cwd, env);
  if (path && /^(?:\/usr)?\/bin\//.test(path)) recent.set(key, { at: Date.now(), path });
  return path;
}
