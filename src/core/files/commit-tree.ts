import { spawn } from 'node:child_process';
import { posix } from 'node:path';
import { StenoError } from '../errors.ts';
import { type Digest, digester } from './digest.ts';
import { MAX_STATE_BYTES } from './disk.ts';
import { commitId, entriesOf, git } from './git.ts';
import { ignoreRules } from './ignore-rules.ts';
import { CONFIG, litterOf, skipsLitter } from './litter.ts';
import { between, childOf, isSafePath, isStatePath, isWithin, nearest, outside, parentOf } from './paths.ts';
import type { Tree } from './tree.ts';

export interface CommitTree extends Tree {
  commit: string;
  /** Ends the git process that serves file content. */
  close(): void;
}

type Sink = (chunk: Buffer) => void;

/** One `git cat-file` serves every blob, so the number of processes does not grow with the project. */
function blobReader(root: string): { stream(id: string, sink: Sink): Promise<void>; close(): void } {
  const child = spawn('git', ['cat-file', '--batch'], {
    cwd: root,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const asked: { sink: Sink; resolve(): void; reject(error: Error): void }[] = [];
  const unreadable = (): StenoError =>
    new StenoError('Cannot read commit', 'git could not give a file of it.', 'Fetch the commit whole, then try again.');
  let next = 0;
  let header = '';
  /** What is left of the present blob, with the line break that follows it. */
  let left = 0;
  let unsent = '';

  child.stdout.on('data', (chunk: Buffer) => {
    for (let at = 0; at < chunk.length; ) {
      if (left > 0) {
        const taken = Math.min(left, chunk.length - at);
        left -= taken;
        asked[next]?.sink(chunk.subarray(at, at + taken - (left === 0 ? 1 : 0)));
        at += taken;
        if (left === 0) asked[next++]?.resolve();
        continue;
      }
      const end = chunk.indexOf(10, at);
      header += chunk.toString('latin1', at, end < 0 ? chunk.length : end);
      if (end < 0) return;
      at = end + 1;
      left = Number(header.split(' ')[2] ?? -1) + 1;
      header = '';
      if (left === 0) asked[next++]?.reject(unreadable());
    }
  });
  const fail = (): void => {
    while (next < asked.length) asked[next++]?.reject(unreadable());
  };
  child.on('error', fail).on('close', fail);
  child.stdin.on('error', fail);

  return {
    stream(id, sink) {
      if (unsent === '') {
        queueMicrotask(() => {
          child.stdin.write(unsent);
          unsent = '';
        });
      }
      unsent += `${id}\n`;
      return new Promise((resolve, reject) => asked.push({ sink, resolve, reject }));
    },
    close: () => void child.stdin.end(),
  };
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
  if (commit || git(root, ['cat-file', '-t', '--end-of-options', ref]) === 'tree\n') return commit ?? ref;
  throw new StenoError('Commit not found', ref, 'Check the name with git log. In a shallow clone, fetch it first.');
}

export function stagedTree(root: string): string {
  const tree = git(root, ['write-tree'])?.trim();
  if (tree) return tree;
  throw new StenoError(
    'Cannot read what is staged',
    'git write-tree failed.',
    'Work in a git repository, and resolve its conflicts first.',
  );
}

/** The project as a commit holds it, read without a checkout. */
export async function commitTree(root: string, ref: string): Promise<CommitTree> {
  const commit = resolveCommit(root, ref);
  const prefix = between(nearest(root, ['.git']) ?? root, root);
  const blobs = blobReader(root);
  const entries = new Map<string, { mode: string; id: string; size: number }>();
  const children = new Map<string, string[]>([['.', []]]);
  const ignoreFiles = new Map<string, string>();
  const links = new Map<string, string>();
  const submodules: string[] = [];
  const digests = new Map<string, Digest>();

  async function content(id: string): Promise<Buffer> {
    const chunks: Buffer[] = [];
    await blobs.stream(id, (chunk) => chunks.push(chunk));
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
  for (const line of entriesOf(git(root, ['ls-tree', '-rzl', '--full-tree', commit]))) {
    const tab = line.indexOf('\t');
    const [mode = '', , id = '', size] = line.slice(0, tab).split(/ +/);
    const full = line.slice(tab + 1);
    if (posix.basename(full) === '.gitignore' && (isWithin(prefix, full) || isWithin(parentOf(full), prefix))) {
      reading.push(content(id).then((text) => ignoreFiles.set(parentOf(full), text.toString())));
    }
    if (!isWithin(prefix, full)) continue;
    const path = prefix === '.' ? full : full.slice(prefix.length + 1);
    if (mode === '160000') submodules.push(path);
    else entries.set(path, { mode, id, size: Number(size) });
    if (mode === '120000') reading.push(content(id).then((target) => links.set(path, target.toString())));
    enter(path, mode === '160000' ? '/' : '');
  }
  await Promise.all(reading).catch((error) => {
    blobs.close();
    throw error;
  });
  const rules = ignoreRules(prefix, (folder) => ignoreFiles.get(folder));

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
    if (entry && entry.size > MAX_STATE_BYTES) {
      throw new StenoError('File too large', `${path} is over 256 MB in ${ref}.`, 'Compare it in a checkout.');
    }
    return entry && content(entry.id);
  }

  // A config that cannot be read is reported when the steps are judged.
  const litter = litterOf(await read(CONFIG).catch(() => undefined));

  return {
    commit,
    read,
    litter,
    names: (folder) => children.get(follow(folder)) ?? [],
    close: blobs.close,
    kind: (path) => (entries.has(follow(path)) ? 'file' : children.has(follow(path)) ? 'folder' : undefined),
    digest: (path) => digests.get(entries.get(follow(path))?.id ?? ''),
    async fetch(paths) {
      const ids = new Set([...paths].flatMap((path) => entries.get(follow(path))?.id ?? []));
      const hash = async (id: string): Promise<void> => {
        const running = digester();
        await blobs.stream(id, running.update);
        digests.set(id, running.finish());
      };
      await Promise.all([...ids].filter((id) => !digests.has(id)).map(hash));
    },
    list(folder) {
      const real = follow(folder);
      const isLitter = skipsLitter({ litter }, folder);
      return [...entries.keys()]
        .filter((path) => path !== real && isWithin(real, path) && !isStatePath(path) && isFile(path))
        .map((path) => childOf(folder, real === '.' ? path : path.slice(real.length + 1)))
        .filter((path) => !isLitter(path))
        .sort();
    },
    // A commit does not hold the files of a submodule, so they are as unknown as ignored ones.
    ignored: (path) => !entries.has(path) && (rules.ignored(path) || submodules.some((each) => isWithin(each, path))),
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
