import { decodeText } from './encoding.ts';
import { ignoreFile } from './git/wildcards.ts';
import { parentOf } from './paths.ts';

export const CONFIG = '.steno/config.json';

/** What systems, editors and interpreters leave beside people's files. */
const USUAL =
  /(?:^|\/)(?:(?:__pycache__|\.ipynb_checkpoints|\.(?:pytest|mypy|ruff)_cache|\.Rproj\.user)\/|(?:\.DS_Store|Thumbs\.db|desktop\.ini|\.Rhistory|\.[^/]+\.sw[a-p]|\.#[^/]+|#[^/]+#|~\$[^/]+|\.~lock\.[^/]+#|\.nfs[0-9a-f]{8,}|[^/]+\.\w+~)$)/;

/** Whether a path is never an input or an output. End it with `/` to ask about a folder. */
export type Litter = (path: string) => boolean;

function patternsIn(config: Uint8Array | undefined): string[] {
  try {
    const given: unknown = config && JSON.parse(decodeText(config, CONFIG)).ignore;
    return [given].flat().flatMap((each) => (typeof each === 'string' ? each.split('\n') : []));
  } catch {
    // Whoever reads the config for its recipes says what is wrong with it.
    return [];
  }
}

/** The usual litter, and what `ignore` in the config adds, or takes back with `!`. */
export function litterOf(config: Uint8Array | undefined): Litter {
  const patterns = patternsIn(config);
  if (patterns.length === 0) return (path) => USUAL.test(path);
  const rules = ignoreFile(patterns.join('\n'));
  function named(path: string, isFolder: boolean): boolean | undefined {
    const above = path.includes('/') ? named(parentOf(path), true) : undefined;
    return above || (rules(path, isFolder) ?? above);
  }
  return (path) => named(path.replace(/\/$/, ''), path.endsWith('/')) ?? USUAL.test(path);
}

/** What to leave out of a folder. One that is litter itself, and was named all the same, counts whole. */
export const skipsLitter = ({ litter }: { litter: Litter }, folder: string): Litter =>
  folder !== '.' && litter(`${folder}/`) ? () => false : litter;
