import type { Entry, Lock } from './entry.ts';
import { bun, npm, pnpm, yarn } from './javascript.ts';
import { poetry, requirements, uv } from './python.ts';
import { renv } from './renv.ts';

type Reader = (text: string, named: ReadonlySet<string>) => Lock | Promise<Lock>;

const READERS = new Map<string, Reader>([
  ['package-lock.json', npm],
  ['npm-shrinkwrap.json', npm],
  ['pnpm-lock.yaml', pnpm],
  ['yarn.lock', yarn],
  ['bun.lock', bun],
  ['uv.lock', uv],
  ['poetry.lock', poetry],
  ['renv.lock', renv],
]);

/** Undefined for a file that is broken, or whose format or version is unknown. */
export async function readLock(path: string, text: string, names: readonly string[] = []): Promise<Lock | undefined> {
  const file = path.split(/[\\/]/).at(-1) ?? '';
  // A file that `-r` takes in may have any name.
  const read = file.endsWith('.txt') ? requirements : READERS.get(file);
  try {
    return await read?.(text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), new Set(names));
  } catch {
    return undefined;
  }
}

export function entriesByName(lock: Lock): Map<string, Entry[]> {
  const found = new Map<string, Entry[]>();
  for (const entry of lock.entries)
    for (const name of new Set(entry.names)) if (!found.get(name)?.push(entry)) found.set(name, [entry]);
  return found;
}

const canonical = (value: unknown): string =>
  JSON.stringify(value, (_, inner: unknown) =>
    inner && typeof inner === 'object' && !Array.isArray(inner)
      ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
      : inner,
  );

/**
 * All that a lock file says about which code the named packages are, or undefined where only the whole file will do.
 * Records keep the hash of this text, so any change to it makes users' steps stale.
 */
export async function lockedAs(lockPath: string, text: string, names: readonly string[]): Promise<string | undefined> {
  const lock = await readLock(lockPath, text, names);
  if (!lock) return undefined;
  const byName = entriesByName(lock);
  const wanted = names.map((name) => lock.spell?.(name) ?? name);
  const read = new Set(wanted.flatMap((name) => byName.get(name) ?? []));
  const lines = new Set<string>();
  try {
    const codeOf = (entry: Entry): string => canonical([entry.names[0], ...entry.code]);
    // With one version of each, everyone gets that one, however the tree is laid out.
    const several = wanted.some((name) => new Set(byName.get(name)?.map(codeOf)).size > 1);
    for (const name of wanted) {
      if (!byName.has(name)) lines.add(`${name} none`);
      for (const entry of byName.get(name) ?? []) lines.add(`${name} ${codeOf(entry)}`);
    }
    for (const entry of several ? read : []) {
      const gets = entry.wiring.filter(({ by }) => !by || read.has(by)).map(({ says }) => canonical(says));
      if (gets.length) lines.add(`${codeOf(entry)} for ${[...new Set(gets)].sort().join(' ')}`);
    }
  } catch {
    // A value nested too deeply to be written out.
    return undefined;
  }
  return [...[...lines].sort(), ...(lock.shared ?? [])].join('\n');
}
