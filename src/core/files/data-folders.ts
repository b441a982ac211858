import { readFileSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { ifPresent } from './disk.ts';

type Env = Record<string, string | undefined>;

/** The user's own list, a folder to a line. It is never in a project, so no pull request can add to it. */
export const dataListOf = (env: Env): string =>
  join(env.XDG_CONFIG_HOME || join(env.HOME ?? env.USERPROFILE ?? homedir(), '.config'), 'steno', 'data-dirs');

export const listedFolders = (env: Env): string[] =>
  (ifPresent(() => readFileSync(dataListOf(env), 'utf8')) ?? '').split(/\r?\n/).filter(Boolean);

/** The real paths of the folders that a project's symlinks may lead into. */
export const allowedFolders = (env: Env): string[] =>
  [...(env.STENO_DATA_DIRS ?? '').split(delimiter), ...listedFolders(env)]
    .filter(isAbsolute)
    .flatMap((folder) => ifPresent(() => realpathSync.native(folder)) ?? []);
