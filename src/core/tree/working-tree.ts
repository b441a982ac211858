import fs from 'node:fs';
import { join } from 'node:path';
import {
  block,
  childOf,
  type Digest,
  digestBytes,
  digestFile,
  ifPresent,
  isSafePath,
  isStatePath,
  joined,
  locate,
  lstat,
  namesOnDisk,
  once,
  outside,
  parentOf,
  readState,
  type Site,
  settlingMs,
  statCache,
  walk,
} from '../../system/index.ts';
import { CONFIG, type Litter, skipsLitter, type Tree } from './tree.ts';

/** What version control makes of a working folder. */
export interface Checkout
  extends Pick<Tree, 'ignored' | 'submodules' | 'tracked'>,
    Required<Pick<Tree, 'notCheckedOut' | 'inPast' | 'above'>> {
  /** Whether a folder's files count though they are ignored: it is ignored itself, or all in it is (`data/*`). */
  countsWhole(folder: string): boolean;
  /** What tells one conversion of a file from another; empty if it is stored as it is. */
  conversion(path: string): string;
  /** What would be stored of a file that has a conversion. */
  cleaned(path: string): Buffer | undefined;
  /** Where the disk's executable bits are not trusted, what is stored instead; else undefined. */
  storedMode(path: string): { isExecutable: boolean | undefined } | undefined;
}

export interface TreeRules {
  checkoutOf(root: string): Checkout;
  litterOf(config: Uint8Array | undefined): Litter;
}

export interface WorkingTree extends Tree {
  /** Follows a link, if that stays in the project. */
  stat(path: string): fs.Stats | undefined;
  /**
   * A fact about a file, kept while its size, times and inode stay. Take it before reading the file, and ask it
   * after. It does not wait for the times to settle, so it is only for facts that save work.
   */
  mark(path: string, fact: string): { holds(): boolean; set(): void };
  /** Changes a file's times and not its content, without that costing its known hash. */
  retouch(path: string, change: () => void): void;
  /** Reads the ignore rules and the folders' links afresh, after something may have changed them. */
  reopen(): void;
  /** Writes the stat cache, if `.steno/` exists. */
  save(): void;
}

/** A file that says what is ignored or litter. */
export const RULE_FILE = /\.git(?:ignore|attributes)$|config\.json$/;

/** Waiting for a file's times to settle is cheaper than reading a file of this size twice. */
const WORTH_WAITING_BYTES = 32 * 1024 * 1024;

export function workingTree(site: Site, { checkoutOf, litterOf }: TreeRules): WorkingTree {
  const { root } = site;
  const hashes = statCache<string>(root, 'files');
  let checked = new Set<string>(['.']);
  let littering: Litter | undefined;
  let checkout = once(() => checkoutOf(root));
  /** The mode of each file when it was last asked about, which saves asking the disk twice. */
  const modes = new Map<string, number>();

  function stat(path: string): fs.Stats | undefined {
    if (!isSafePath(path)) throw outside(path);
    const folder = parentOf(path);
    if (!checked.has(folder)) {
      locate(site, folder);
      checked.add(folder);
    }
    const stats = lstat(`${root}/${path}`);
    return stats?.isSymbolicLink() ? ifPresent(() => fs.statSync(locate(site, path))) : stats;
  }

  function kind(path: string): 'file' | 'folder' | undefined {
    const stats = stat(path);
    if (stats) modes.set(path, stats.mode);
    return stats?.isFile() ? 'file' : stats?.isDirectory() ? 'folder' : undefined;
  }

  /** Where git converts a file, the second half of its digest is of what git stores, so that a commit agrees. */
  function digest(path: string): Digest | undefined {
    const stats = stat(path);
    if (!stats?.isFile()) return undefined;
    modes.set(path, stats.mode);
    const own = ofBytes(path, stats);
    const conversion = own && !path.startsWith('.steno/') && checkout().conversion(path);
    if (!own || !conversion) return own;
    const [key, readAt] = [`${path}\0${conversion}`, Date.now()];
    const known = hashes.get(key, stats);
    if (known) return known as Digest;
    const stored = checkout().cleaned(path);
    const both = stored ? joined(own, digestBytes(stored)) : own;
    hashes.set(key, stats, readAt, both);
    return both;
  }

  function ofBytes(path: string, stats: fs.Stats): Digest | undefined {
    const known = hashes.get(path, stats);
    if (known) return known as Digest;
    const unsettled = Math.min(stats.ctimeMs - Date.now(), 0) + settlingMs(stats) + 1;
    if (stats.size >= WORTH_WAITING_BYTES && unsettled > 0) {
      block(unsettled);
    }
    const readAt = Date.now();
    const fresh = ifPresent(() => digestFile(`${root}/${path}`, stats.size));
    if (fresh) hashes.set(path, stats, readAt, fresh);
    return fresh;
  }

  function isLinkToFile(path: string): boolean {
    try {
      return kind(path) === 'file';
    } catch {
      // It leads out of the project, or round in a loop.
      return false;
    }
  }

  function litter(path: string): boolean {
    littering ??= litterOf(readState(root, CONFIG));
    return littering(path);
  }

  function list(folder: string, depth = Infinity): string[] {
    if (kind(folder) !== 'folder') return [];
    const rules = checkout();
    const whole = rules.countsWhole(folder);
    const isLitter = skipsLitter({ litter }, folder);
    const names = (parent: string): string[] =>
      (ifPresent(() => fs.readdirSync(join(root, parent), { withFileTypes: true })) ?? []).flatMap((entry) => {
        if (entry.isDirectory()) return entry.name === '.steno' ? [] : `${entry.name}/`;
        return entry.isFile() || (entry.isSymbolicLink() && isLinkToFile(childOf(parent, entry.name)))
          ? entry.name
          : [];
      });
    return [...walk(names, folder, (path) => !isLitter(path) && (whole || !rules.ignored(path)), depth)].sort();
  }

  return {
    stat,
    kind,
    digest,
    list,
    litter,
    names: (folder) => (kind(folder) === 'folder' ? namesOnDisk(join(root, folder)) : []),
    retouch(path, change) {
      const before = lstat(`${root}/${path}`);
      const known = before && hashes.get(path, before);
      change();
      const after = known ? lstat(`${root}/${path}`) : undefined;
      if (known && after && after.size === before.size && Math.abs(after.mtimeMs - before.mtimeMs) < 1)
        hashes.set(path, after, Infinity, known);
    },
    async read(path) {
      if (kind(path) !== 'file') return undefined;
      return isStatePath(path) ? readState(root, path) : fs.readFileSync(join(root, path));
    },
    ignored: (path) => checkout().ignored(path),
    tracked: () => checkout().tracked(),
    submodules: () => checkout().submodules(),
    notCheckedOut: (path) => checkout().notCheckedOut(path),
    above: (path) => checkout().above(path),
    inPast: (file, ask) => checkout().inPast(file, ask),
    executable(path, expected) {
      const onDisk = ((modes.get(path) ?? stat(path)?.mode ?? 0) & 0o100) !== 0;
      const held = onDisk === expected ? undefined : checkout().storedMode(path);
      return held ? (held.isExecutable ?? expected) : onDisk;
    },
    async memo(path, key, compute) {
      const stats = stat(path);
      const readAt = Date.now();
      const known = stats && hashes.get(`${path}\0${key}`, stats);
      if (known !== undefined) return known;
      const value = await compute();
      if (stats) hashes.set(`${path}\0${key}`, stats, readAt, value);
      return value;
    },
    mark(path, fact) {
      const [key, stats] = [`${path}\0${fact}`, stat(path)];
      const isKnown = (now: fs.Stats | undefined): boolean => now !== undefined && hashes.get(key, now) !== undefined;
      return {
        holds: () => isKnown(stats) && isKnown(stat(path)),
        set: () => void (stats && !isKnown(stats) && hashes.set(key, stats, Infinity, '')),
      };
    },
    reopen() {
      checked = new Set(['.']);
      checkout = once(() => checkoutOf(root));
      littering = undefined;
    },
    save: hashes.save,
  };
}
