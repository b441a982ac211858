import fs from 'node:fs';
import { join } from 'node:path';
import { StenoError } from '../../errors.ts';
import { exact } from '../../files/digest.ts';
import * as disk from '../../files/disk.ts';
import { childOf, isSafePath, locate, parentOf } from '../../files/paths.ts';
import type { WorkingTree } from '../../files/working-tree.ts';

const MAX_FILES = 500_000;
/** Past these sizes a change is still noticed, but the old content is not kept. */
const MAX_FILE_BYTES = 256 * 2 ** 20;
const MAX_TOTAL_BYTES = 4 * 2 ** 30;
/** Never a project's own work, whether or not a rule says so. */
const NOT_WORK = new Set(['.steno', 'node_modules', '.venv', '__pycache__']);

/** A file's hash and mode, or where a link points and 0. */
type Held = [content: string, mode: number];

interface Listing {
  files: [path: string, held: Held][];
  /** What was ignored then stays out of it, so a new ignore rule cannot make old files look new. */
  skipped: string[];
  /** Files that count even if they are ignored. */
  named: string[];
}

/** A file that is not as it was. Without `putBack` it is either new, or was too large to keep. */
export interface Change {
  path: string;
  isNew: boolean;
  putBack?: (absolute: string) => void;
}

/** The mark keeps copies that came through git from being believed. */
const folderOf = (root: string): string => `.steno/cache/snapshots-${disk.markOf(join(root, '.steno/cache'))}`;

/** Where a snapshot keeps the content with this hash. */
export const keptAt = (root: string, hash: string): string => join(root, folderOf(root), hash.slice(0, 64));
export const listingAt = (root: string, name: string): string => locate(root, `${folderOf(root)}/${name}.json`);

function heldAt(root: string, tree: WorkingTree, path: string): Held | undefined {
  const stats = disk.lstat(join(root, path));
  if (stats?.isSymbolicLink()) return [fs.readlinkSync(join(root, path)), 0];
  const digest = stats?.isFile() ? tree.digest(path) : undefined;
  return stats && digest && [exact(digest), stats.mode];
}

/** Decides as it goes what a quick snapshot leaves out: large files, and all that comes after its share is spent. */
function budget(root: string): (path: string) => boolean {
  let [files, bytes] = [5000, 128 * 2 ** 20];
  return (path) => {
    const size = disk.lstat(join(root, path))?.size ?? 0;
    if (size > 16 * 2 ** 20 || size > bytes || files <= 0) return true;
    [files, bytes] = [files - 1, bytes - size];
    return false;
  };
}

function walk(
  root: string,
  tree: WorkingTree,
  skipped: Set<string>,
  skips?: (path: string) => boolean,
  folder = '.',
  found: string[] = [],
): string[] {
  for (const entry of fs.readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = childOf(folder, entry.name);
    if (NOT_WORK.has(entry.name) || !isSafePath(path) || skipped.has(path)) continue;
    if (tree.ignored(entry.isDirectory() ? `${path}/` : path) || skips?.(path)) skipped.add(path);
    else if (entry.isDirectory()) walk(root, tree, skipped, skips, path, found);
    else if (found.push(path) > MAX_FILES) {
      const fix = 'List what is generated or fetched in .gitignore.';
      throw new StenoError('Too many files', `over ${MAX_FILES} would have to be watched.`, fix);
    }
  }
  return found;
}

const readListing = (absolute: string): Listing | undefined =>
  disk.ifPresent(() => JSON.parse(fs.readFileSync(absolute, 'utf8')));

/** Copies the project aside, and returns the snapshot's name. Only what differs from the last one is copied. */
export function takeSnapshot(root: string, tree: WorkingTree, named: string[], isQuick = false): string {
  disk.privateFolder(root, 'cache');
  tree.forget();
  const skipped = new Set<string>();
  const files = [...new Set([...named, ...walk(root, tree, skipped, isQuick ? budget(root) : undefined)])].flatMap(
    (path): Listing['files'] => {
      const held = heldAt(root, tree, path);
      return held ? [[path, held]] : [];
    },
  );
  const name = disk.scratchName();
  disk.writeAtomic(root, `${folderOf(root)}/${name}.json`, JSON.stringify({ files, skipped: [...skipped], named }));

  const present = new Set(fs.readdirSync(join(root, folderOf(root))));
  const listings = [...present].filter((each) => each.endsWith('.json'));
  const wanted = new Set(
    listings.flatMap((each) => readListing(join(root, folderOf(root), each))?.files.map(([, [hash]]) => hash) ?? []),
  );
  for (const each of present) if (!wanted.has(each) && !listings.includes(each)) disk.discard(keptAt(root, each));
  const work = disk.privateFolder(root, 'work');
  let total = 0;
  for (const [path, [hash, mode]] of files) {
    const size = disk.lstat(join(root, path))?.size ?? Infinity;
    if (mode === 0 || size > MAX_FILE_BYTES || total + size > MAX_TOTAL_BYTES) continue;
    total += size;
    if (present.has(hash)) continue;
    present.add(hash);
    disk.placeAtomically(work, keptAt(root, hash), (scratch) => disk.copy(join(root, path), scratch));
  }
  return name;
}

/** What differs from a snapshot, new files first. Undefined if the snapshot is gone. */
export function changesSince(root: string, tree: WorkingTree, name: string): Change[] | undefined {
  const listing = readListing(listingAt(root, name));
  if (!listing) return undefined;
  tree.forget();
  const before = new Map(listing.files);
  const changes: Change[] = [...new Set([...listing.named, ...walk(root, tree, new Set(listing.skipped))])]
    .filter((path) => !before.has(path) && heldAt(root, tree, path))
    .map((path) => ({ path, isNew: true }));
  for (const [path, [content, mode]] of before) {
    locate(root, parentOf(path));
    if (heldAt(root, tree, path)?.join() === [content, mode].join()) continue;
    const putBack = (absolute: string): void => {
      disk.makeFolder(join(absolute, '..'));
      if (mode === 0) fs.symlinkSync(content, absolute);
      else {
        disk.copy(keptAt(root, content), absolute);
        fs.chmodSync(absolute, mode);
      }
    };
    changes.push({ path, isNew: false, ...((mode === 0 || disk.lstat(keptAt(root, content))) && { putBack }) });
  }
  return changes;
}

/** The hash of each file of a snapshot. */
export const hashesIn = (root: string, name: string): Map<string, string> =>
  new Map(readListing(listingAt(root, name))?.files.map(([path, [hash]]) => [path, hash]));
