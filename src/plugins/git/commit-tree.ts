import { posix } from 'node:path';
import { CONFIG, type Submodule, skipsLitter, type Tree } from '../../core/index.ts';
import {
  between,
  childOf,
  type Digest,
  digestBytes,
  digester,
  type Env,
  explain,
  isSafePath,
  isStatePath,
  isWithin,
  joined,
  MAX_STATE_BYTES,
  nearest,
  outside,
  parentOf,
  StenoError,
  walk,
} from '../../system/index.ts';
import { litterOf } from '../litter.ts';
import { attributesOf, checkedOut, lastWordOn } from './attributes.ts';
import { blobReader, prefetcher, promisorOf } from './blobs.ts';
import { commitId, type Entry, entriesOf, git, gitIfThere, isOn, SUBMODULE, settingsOf } from './git.ts';
import { ignoreRules } from './ignore-rules.ts';

/** A project's folder, and the environment for fetches from a partial clone's remote, which may hold a token. */
export interface Repository {
  root: string;
  credentials?: Env | undefined;
}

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
export function commitTree(repository: Repository, ref: string): Promise<CommitTree> {
  const { root } = repository;
  const commit = resolveCommit(root, ref);
  const all = entriesOf(git(root, ['ls-tree', '-rz', '--full-tree', commit])).map((line): Entry => {
    const [mode = '', , id = ''] = line.split(/[ \t]/, 3);
    return { path: line.slice(line.indexOf('\t') + 1), mode, id };
  });
  return treeOfEntries(repository, commit, all);
}

/** The project as these entries of a tree object hold it. */
export async function treeOfEntries(
  repository: Repository,
  commit: string,
  all: readonly Entry[],
): Promise<CommitTree> {
  const { root, credentials } = repository;
  const prefix = between(nearest(root, ['.git']) ?? root, root);
  const settings = settingsOf(root);
  const prefetch = prefetcher(root, promisorOf(settings), commit, credentials);
  const blobs = blobReader(root, prefetch);
  const entries = new Map<string, Entry>();
  const children = new Map<string, string[]>([['.', []]]);
  /** Each .gitignore and .gitattributes that bears on the project, by its path in the repository. */
  const ruleFiles = new Map<string, string>();
  const links = new Map<string, string>();
  const submodules = new Map<string, Submodule>();
  const digests = new Map<string, Digest>();
  const hashing = new Map<string, Promise<void>>();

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

  const names = (folder: string): string[] => children.get(follow(folder)) ?? [];
  // A config that cannot be read is reported when the steps are judged.
  const litter = litterOf(await read(CONFIG).catch(() => undefined));

  const outer = new Map<string, Promise<Buffer | undefined>>();
  async function readAbove(full: string, hops = 0): Promise<Buffer | undefined> {
    const entry = hops <= 40 ? all.find(({ path, mode }) => path === full && mode !== SUBMODULE) : undefined;
    const bytes = entry && (await content(entry));
    return entry?.mode === '120000' ? readAbove(posix.join(full, '..', `${bytes}`), hops + 1) : bytes;
  }

  return {
    commit,
    above(path) {
      const bytes = outer.get(path) ?? readAbove(posix.join(prefix, path));
      outer.set(path, bytes);
      return bytes;
    },
    read,
    litter,
    names,
    inPast: (file, ask) => askPast(repository, commit, file, ask),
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
        if (!entry) return;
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
      // Whoever asks for a file that is being hashed waits for that.
      const hashOnce = (path: string): Promise<void> => {
        const done = hashing.get(path) ?? hash(path);
        hashing.set(path, done);
        return done;
      };
      await Promise.all([...paths].map((path) => hashOnce(follow(path))));
    },
    list(folder, depth = Infinity) {
      const isLitter = skipsLitter({ litter }, folder);
      const keeps = (path: string): boolean =>
        !isStatePath(path) && !isLitter(path) && (path.endsWith('/') || isFile(path));
      return [...walk(names, folder, keeps, depth)].sort();
    },
    // A commit does not hold the files of a submodule, so they are as unknown as ignored ones.
    ignored(path) {
      const name = path.replace(/\/$/, '');
      if (entries.has(name) || children.has(name) || submodules.has(name)) return false;
      return rules.ignored(path) || [...submodules.keys()].some((each) => isWithin(each, path));
    },
    tracked: () => [...entries.keys(), ...submodules.keys()],
    submodules: () => submodules,
    executable: (path) => entries.get(follow(path))?.mode === '100755',
  };
}

/** Opens a commit for the length of one job. */
export async function withCommit<Value>(
  repository: Repository,
  ref: string,
  use: (tree: CommitTree) => Promise<Value>,
): Promise<Value> {
  const tree = await commitTree(repository, ref);
  try {
    return await use(tree);
  } finally {
    tree.close();
  }
}

/** Asks of the commit that added a file, and then of the last one. `from` is where the history ends. */
export async function askPast<Value>(
  repository: Repository,
  from: string,
  file: string,
  ask: (tree: Tree) => Promise<Value | undefined>,
): Promise<Value | undefined> {
  const { root } = repository;
  // What is staged is no commit, and has the history of the last one.
  const last = commitId(root, from) ?? commitId(root, 'HEAD');
  if (last === undefined) return undefined;
  const added = git(root, ['log', '-1', '--no-renames', '--format=%H', last, '--', file])?.trim();
  for (const commit of new Set([added || last, last])) {
    const answer = await withCommit(repository, commit, ask);
    if (answer !== undefined) return answer;
  }
  return undefined;
}
