import { posix } from 'node:path';
import { explain, StenoError } from '../errors.ts';
import { type Digest, digestBytes, digester, joined } from './digest.ts';
import { MAX_STATE_BYTES } from './disk.ts';
import { attributesOf, checkedOut, lastWordOn } from './git/attributes.ts';
import { blobReader, prefetcher, promisorOf } from './git/blobs.ts';
import type { Submodule } from './git/checkout.ts';
import { commitId, type Entry, entriesOf, git, gitIfThere, isOn, SUBMODULE, settingsOf } from './git/git.ts';
import { ignoreRules } from './git/ignore-rules.ts';
import { CONFIG, litterOf, skipsLitter } from './litter.ts';
import { between, childOf, isSafePath, isStatePath, isWithin, nearest, outside, parentOf } from './paths.ts';
import type { Tree } from './tree.ts';

export interface CommitTree extends Tree {
  commit: string;
  /** Ends the git process that serves file content. */
  close(): void;
}

export function resolveCommit(root: string, ref: string): string {
  if (!nearest(root, ['.git'])) {
    throw new StenoError(
      'Not a git repository',
      `there is no commit "${ref}" to compare with.`,
      'Run git init and commit.',
    );
  }
  const commit = commitId(root, ref);
  // What is staged is a tree that no commit holds yet.
  if (commit || gitIfThere(root, ['cat-file', '-t', '--end-of-options', ref]) === 'tree\n') return commit ?? ref;
  throw new StenoError('Commit not found', ref, 'Check the name with git log. In a shallow clone, fetch it first.');
}

export function stagedTree(root: string): string {
  try {
    return git(root, ['write-tree', '--missing-ok'])?.trim() ?? '';
  } catch (error) {
    if (explain(error).type !== 'git failed') throw error;
    throw new StenoError(
      'Cannot read what is staged',
      explain(error).message,
      'Work in a git repository, and resolve its conflicts first.',
    );
  }
}

/** The project as a commit holds it, read without a checkout. */
export function commitTree(root: string, ref: string): Promise<CommitTree> {
  const commit = resolveCommit(root, ref);
  const all = entriesOf(git(root, ['ls-tree', '-rz', '--full-tree', commit])).map((line): Entry => {
    const [mode = '', , id = ''] = line.split(/[ \t]/, 3);
    return { path: line.slice(line.indexOf('\t') + 1), mode, id };
  });
  return heldTree(root, commit, all);
}

/** The project as these entries of a tree object hold it. */
export async function heldTree(root: string, commit: string, all: readonly Entry[]): Promise<CommitTree> {
  const prefix = between(nearest(root, ['.git']) ?? root, root);
  const settings = settingsOf(root);
  const prefetch = prefetcher(root, promisorOf(settings), () => commit);
  const blobs = blobReader(root, prefetch);
  const entries = new Map<string, Entry>();
  const children = new Map<string, string[]>([['.', []]]);
  /** Each .gitignore and .gitattributes that bears on the project, by its path in the repository. */
  const ruleFiles = new Map<string, string>();
  const links = new Map<string, string>();
  const submodules = new Map<string, Submodule>();
  const digests = new Map<string, Digest>();

  async function content({ id, path }: Entry): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    await blobs.stream(id, (chunk) => {
      size += chunk.length;
      if (size <= MAX_STATE_BYTES) chunks.push(chunk);
    });
    if (size > MAX_STATE_BYTES)
      throw new StenoError('File too large', `${path} is over 256 MB in ${commit}.`, 'Compare it in a checkout.');
    return Buffer.concat(chunks);
  }

  function enter(path: string, end: string): void {
    const folder = parentOf(path);
    if (!children.has(folder)) {
      children.set(folder, []);
      enter(folder, '/');
    }
    children.get(folder)?.push(posix.basename(path) + end);
  }

  const reading: Promise<unknown>[] = [];
  for (const entry of all) {
    const { path: full, mode, id } = entry;
    const isRules = /(?:^|\/)\.git(?:ignore|attributes)$/.test(full) && mode.startsWith('100');
    if (isRules && (isWithin(prefix, full) || isWithin(parentOf(full), prefix)))
      reading.push(content(entry).then((text) => ruleFiles.set(full, text.toString())));
    if (!isWithin(prefix, full) || full === prefix) continue;
    const path = prefix === '.' ? full : full.slice(prefix.length + 1);
    if (mode === SUBMODULE) submodules.set(path, { commit: id, isHere: false, isChanged: () => false });
    else entries.set(path, entry);
    if (mode === '120000') reading.push(content(entry).then((target) => links.set(path, target.toString())));
    if (path === CONFIG) reading.push(content(entry));
    enter(path, mode === SUBMODULE ? '/' : '');
  }
  await Promise.all(reading).catch((error) => {
    blobs.close();
    throw error;
  });
  const rules = ignoreRules(prefix, (folder) => ruleFiles.get(childOf(folder, '.gitignore')), settings);
  const attributes = attributesOf(
    (folder) => ruleFiles.get(childOf(folder, '.gitattributes')),
    () => isOn(settings.get('core.ignorecase')),
  );

  /** The path with its links followed. */
  function follow(path: string, hops = 0): string {
    if (!isSafePath(path) || hops > 40) throw outside(path);
    for (let link = path; links.size > 0 && link !== '.'; link = parentOf(link)) {
      const target = links.get(link);
      if (target === undefined) continue;
      if (posix.isAbsolute(target)) throw outside(path);
      return follow(posix.join(parentOf(link), target, path.slice(link.length)).replace(/\/$/, ''), hops + 1);
    }
    return path;
  }

  function isFile(path: string): boolean {
    try {
      return entries.has(follow(path));
    } catch {
      return false;
    }
  }

  async function read(path: string): Promise<Buffer | undefined> {
    const entry = entries.get(follow(path));
    return entry && content(entry);
  }

  // A config that cannot be read is reported when the steps are judged.
  const litter = litterOf(await read(CONFIG).catch(() => undefined));

  return {
    commit,
    read,
    litter,
    names: (folder) => children.get(follow(folder)) ?? [],
    close: blobs.close,
    kind: (path) =>
      entries.has(follow(path))
        ? 'file'
        : children.has(follow(path)) || submodules.has(follow(path))
          ? 'folder'
          : undefined,
    digest: (path) => digests.get(follow(path)),
    async fetch(paths) {
      const hash = async (path: string): Promise<void> => {
        const entry = entries.get(path);
        if (!entry || digests.has(path)) return;
        const words = attributes(entry.path);
        if (lastWordOn(words, 'ident') !== undefined || lastWordOn(words, 'working-tree-encoding')) {
          const blob = await content(entry);
          digests.set(path, joined(digestBytes(checkedOut(blob, entry.id, words)), digestBytes(blob)));
        } else {
          const running = digester();
          await blobs.stream(entry.id, running.update);
          digests.set(path, running.finish());
        }
      };
      await Promise.all([...new Set([...paths].map((path) => follow(path)))].map(hash));
    },
    list(folder, depth = Infinity) {
      const real = follow(folder);
      const isLitter = skipsLitter({ litter }, folder);
      const files: string[] = [];
      const walk = (held: string, named: string, levels: number): void => {
        for (const name of children.get(held) ?? []) {
          const [inner, path] = [childOf(held, name), childOf(named, name)];
          if (isStatePath(path) || isLitter(path)) continue;
          if (!name.endsWith('/') && isFile(inner)) files.push(path);
          else if (name.endsWith('/') && levels > 1) walk(inner.slice(0, -1), path.slice(0, -1), levels - 1);
        }
      };
      walk(real, folder, depth);
      return files.sort();
    },
    // A commit does not hold the files of a submodule, so they are as unknown as ignored ones.
    ignored(path) {
      const name = path.replace(/\/$/, '');
      if (entries.has(name) || children.has(name) || submodules.has(name)) return false;
      return rules.ignored(path) || [...submodules.keys()].some((each) => isWithin(each, path));
    },
    submodules: () => submodules,
    executable: (path) => entries.get(follow(path))?.mode === '100755',
  };
}

/** Opens a commit for the length of one job. */
export async function withCommit<Value>(
  root: string,
  ref: string,
  use: (tree: CommitTree) => Promise<Value>,
): Promise<Value> {
  const tree = await commitTree(root, ref);
  try {
    return await use(tree);
  } finally {
    tree.close();
  }
}
