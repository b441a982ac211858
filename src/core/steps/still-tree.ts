import type { Digest } from '../files/digest.ts';
import { canReach, filesOf, patternOf, type Tree } from '../files/tree.ts';
import { type Step, sourceOf } from './step.ts';

/** macOS may spell an accent as two characters, where git and other systems have one. */
const spellings = (path: string): string[] =>
  /[^\0-\x7f]/.test(path) ? [...new Set([path, path.normalize('NFC'), path.normalize('NFD')])] : [path];

/** A tree for judging: a file that several steps name is looked at once, and is found under either spelling. */
export function heldStill(tree: Tree): Tree {
  const seen = new Map<string, Digest>();
  const spelled = (path: string): string => {
    const all = spellings(path);
    return (all.length > 1 && all.find((each) => tree.kind(each))) || path;
  };
  return {
    ...tree,
    kind: (path) => tree.kind(spelled(path)),
    read: (path) => tree.read(spelled(path)),
    executable: (path, expected) => tree.executable(spelled(path), expected),
    ...(tree.fetch && { fetch: async (paths: Iterable<string>) => tree.fetch?.([...paths].map(spelled)) }),
    list(folder, depth) {
      const real = spelled(folder);
      return real === folder
        ? tree.list(folder, depth)
        : tree.list(real, depth).map((path) => folder + path.slice(real.length));
    },
    digest(path) {
      const digest = seen.get(path) ?? tree.digest(spelled(path));
      if (digest) seen.set(path, digest);
      return digest;
    },
  };
}

/** Has a commit hash all that these steps name, at once. */
export async function fetchFor(tree: Tree, steps: readonly Step[]): Promise<void> {
  if (!tree.fetch) return;
  const pins = steps
    .flatMap((step) => [...step.inputs, ...step.outputs])
    .filter((pin) => canReach(tree, patternOf(pin).base));
  const looks = steps.flatMap((step) => step.looks ?? []).filter((look) => look.file && canReach(tree, look.path));
  await tree.fetch([...pins.flatMap((pin) => filesOf(tree, sourceOf(pin))), ...looks.map(({ path }) => path)]);
}
