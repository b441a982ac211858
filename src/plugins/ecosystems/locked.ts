import { append, canonical } from '../../system/index.ts';
import { whileSame } from './installed.ts';
import type { Entry, LockFile } from './lock-file.ts';
import { MANAGERS } from './table.ts';

const parsed = whileSame<Promise<LockFile | undefined>>();

/** Undefined for a file that is broken, or whose format or version is unknown. */
export const readLock = (path: string, text: string): Promise<LockFile | undefined> =>
  parsed(path, text, () => parse(path, text));

async function parse(path: string, text: string): Promise<LockFile | undefined> {
  const file = path.split(/[\\/]/).at(-1) ?? '';
  const read = MANAGERS.map((each) => each.reader(file)).find(Boolean);
  try {
    return await read?.(text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'));
  } catch {
    return undefined;
  }
}

export function entriesByName(lock: LockFile): Map<string, Entry[]> {
  const found = new Map<string, Entry[]>();
  for (const entry of lock.entries) for (const name of new Set(entry.names)) append(found, name, entry);
  return found;
}

/**
 * All that a lock file says about which code the named packages are, or undefined where only the whole file will do.
 * A name that ends with `*` stands for which such packages there are.
 * Records keep the hash of this text, so any change to it makes users' steps stale.
 */
export async function lockedAs(lockPath: string, text: string, names: readonly string[]): Promise<string | undefined> {
  const lock = await readLock(lockPath, text);
  if (!lock) return undefined;
  const byName = entriesByName(lock);
  const wanted = names.filter((name) => !name.endsWith('*')).map((name) => lock.spell?.(name) ?? name);
  const read = new Set(wanted.flatMap((name) => byName.get(name) ?? []));
  const [lines, named] = [new Set<string>(), new Set(names)];
  try {
    const codeOf = (entry: Entry): string => canonical([entry.names[0], ...entry.code]);
    // With one version of each, everyone gets that one, however the tree is laid out.
    const several = wanted.some((name) => new Set(byName.get(name)?.map(codeOf)).size > 1);
    for (const all of names.filter((name) => name.endsWith('*')))
      lines.add([all, ...[...byName.keys()].filter((name) => name.startsWith(all.slice(0, -1))).sort()].join(' '));
    for (const name of wanted) {
      if (!byName.has(name)) lines.add(`${name} none`);
      for (const entry of byName.get(name) ?? []) lines.add(`${name} ${codeOf(entry)}`);
    }
    for (const entry of several ? read : []) {
      const gets = entry.wiring
        .filter(({ by }) => !by || read.has(by))
        .map(({ says }) => canonical(typeof says === 'function' ? says(named) : says));
      if (gets.length) lines.add(`${codeOf(entry)} for ${[...new Set(gets)].sort().join(' ')}`);
    }
  } catch {
    // A value nested too deeply to be written out.
    return undefined;
  }
  return [...[...lines].sort(), ...(lock.shared ?? [])].join('\n');
}
