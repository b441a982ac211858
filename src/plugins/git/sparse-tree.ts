import { posix } from 'node:path';
import { CONFIG, skipsLitter, type Tree } from '../../core/index.ts';
import { between, childOf, nearest, parentOf, StenoError } from '../../system/index.ts';
import { shellWord } from '../../text/shell.ts';
import { type Repository, stagedTree, treeOfEntries } from './commit-tree.ts';
import { type Entry, indexOf } from './git.ts';

/** A sparse checkout, with what it leaves out as git holds it. */
export async function sparseTree(repository: Repository, disk: Tree): Promise<Tree & { close(): void }> {
  const { root } = repository;
  const top = nearest(root, ['.git']) ?? root;
  const index = indexOf(top);
  const isRules = ({ path }: Entry): boolean => /(?:^|\/)\.git(?:ignore|attributes)$/.test(path);
  const skipped = new Set(index.filter(({ isSkipped }) => isSkipped).map(({ path }) => path));
  const held = await treeOfEntries(
    repository,
    stagedTree(root),
    index.filter((entry) => entry.isSkipped || isRules(entry)),
  );
  const prefix = between(top, root);
  // A file that was deleted from the checkout is gone, though git still holds it.
  const isHeld = (path: string): boolean => skipped.has(childOf(prefix, path));
  const isLeftOut = (path: string): boolean => isHeld(path) && !disk.kind(path);
  const from = (path: string): Tree => (isLeftOut(path) ? held : disk);
  const litter = isLeftOut(CONFIG) ? held.litter : disk.litter;
  return {
    notCheckedOut: (path) =>
      isLeftOut(path)
        ? new StenoError(
            'Not checked out',
            `${path} is outside the sparse checkout.`,
            `Add it: git sparse-checkout add ${shellWord(parentOf(path))}`,
          )
        : disk.notCheckedOut?.(path),
    inPast: disk.inPast,
    async above(path) {
      return (skipped.has(posix.join(prefix, path)) ? held : disk).above?.(path);
    },
    litter,
    close: held.close,
    tracked: disk.tracked,
    submodules: disk.submodules,
    kind: (path) => from(path).kind(path) ?? (held.list(path).some(isHeld) ? 'folder' : undefined),
    digest: (path) => from(path).digest(path),
    read: (path) => from(path).read(path),
    executable: (path, expected) => from(path).executable(path, expected),
    fetch: async (paths) => held.fetch?.([...paths].filter(isLeftOut)),
    list: (folder, depth) =>
      [...new Set([...disk.list(folder, depth), ...held.list(folder, depth).filter(isHeld)])]
        .filter((path) => !skipsLitter({ litter }, folder)(path))
        .sort(),
    names: (folder) => [
      ...new Set([
        ...disk.names(folder),
        ...held.names(folder).filter((name) => name.endsWith('/') || isHeld(childOf(folder, name))),
      ]),
    ],
    ignored: (path) =>
      !isHeld(path) &&
      (disk.ignored(path) || (!disk.kind(path.replace(/\/$/, '')) && held.ignored(path) && !disk.kind(parentOf(path)))),
  };
}
