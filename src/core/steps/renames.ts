import { posix } from 'node:path';
import { type Digest, isSame, sha256 } from '../files/digest.ts';
import type { Graph } from './graph.ts';
import type { View } from './pin.ts';
import type { Pin } from './step.ts';

/** The search for a renamed file hashes no more files than this. */
const MAX_CANDIDATES = 2000;

const listings = new WeakMap<Graph, string[]>();

/** Files that no step names. A copy that a step made, or reads, has the same bytes but is no rename. */
function unnamedFiles({ tree, graph }: View & { graph: Graph }): string[] {
  let files = listings.get(graph);
  if (!files) {
    const read = new Set(graph.steps.flatMap((step) => step.inputs.map((pin) => pin.path)));
    files = tree.list('.').filter((path) => !read.has(path) && !graph.maker(path));
    listings.set(graph, files);
  }
  return files;
}

/** Where a file with this content is now: among `within`, or anywhere in the project. */
export async function renamedFile(
  view: View & { graph: Graph },
  path: string,
  digest: Digest,
  within?: string[],
): Promise<string | undefined> {
  const old = posix.parse(path);
  const likeness = (other: string): number => {
    const { base, dir, ext, name } = posix.parse(other);
    return (base === old.base ? 4 : 0) + (ext === old.ext ? 2 : 0) + (name === old.name || dir === old.dir ? 1 : 0);
  };
  const candidates = (within ?? unnamedFiles(view))
    .map((other) => ({ other, score: likeness(other) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_CANDIDATES)
    .map(({ other }) => other);
  await view.tree.fetch?.(candidates);
  return candidates.find((other) => isSame(view.tree.digest(other), digest));
}

/** The likely new name of a part that its file no longer has. */
export async function renamedPart({ tree, parts }: View, pin: Pin): Promise<string | undefined> {
  const content = await tree.read(pin.path);
  if (!content || pin.part === undefined) return undefined;
  const [name] = await (await parts()).suggest(pin.path, content, pin.part, (text) => sha256(text) === pin.sha256);
  return name === undefined ? undefined : `${pin.path}#${name}`;
}
