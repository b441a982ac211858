import { posix } from 'node:path';
import { type Digest, isSame, sha256, withLf } from '../files/digest.ts';
import { decodeLoosely } from '../files/encoding.ts';
import { anyChildOf, childOf, isSafePath, isStatePath } from '../files/paths.ts';
import { canReach, type Tree } from '../files/tree.ts';
import { withoutBom } from '../json.ts';
import type { Graph } from './graph.ts';
import type { View } from './pin.ts';
import type { Reason } from './states.ts';
import type { Look, Step } from './step.ts';

/** Files that do not count, since the step itself or one after it makes them. */
export type IsLater = (path: string) => boolean;

export const endingOf = (name: string): string => posix.extname(name).toLowerCase();

export const isLike = ({ like }: Look, name: string): boolean => !like || like.includes(endingOf(name));

/** The names in a folder that a clone would have too, unless the look takes in what git ignores. */
function visible(tree: Tree, look: Look, folder: string): string[] {
  const isWhole = look.ignored && tree.ignored(anyChildOf(folder));
  return tree.names(folder).filter((name) => {
    const path = childOf(folder, name);
    const isShown = isWhole || (look.ignored && !name.endsWith('/')) || !tree.ignored(path);
    return isShown && isSafePath(path) && !isStatePath(path) && !tree.litter(path);
  });
}

/** git keeps no empty folder, so a folder counts by the files in it. */
function holds(tree: Tree, look: Look, folder: string, counts: (path: string) => boolean): boolean {
  return (
    tree.submodules().has(folder) ||
    visible(tree, look, folder).some((name) =>
      name.endsWith('/')
        ? holds(tree, look, childOf(folder, name.slice(0, -1)), counts)
        : counts(childOf(folder, name)),
    )
  );
}

function namesOf(tree: Tree, look: Look, isLater: IsLater): string[] {
  return visible(tree, look, look.path)
    .filter((name) => {
      const path = childOf(look.path, name);
      if (!name.endsWith('/')) return isLike(look, name) && !isLater(path);
      return holds(tree, look, path.slice(0, -1), (each) => !isLater(each));
    })
    .sort();
}

const VERSIONED = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];

/** A package.json without the versions that it asks for, which the lock file answers for, and those versions. */
export function splitManifest(text: string): { rest: string; versions: string[] } | undefined {
  try {
    const manifest: Record<string, object | undefined> = JSON.parse(withoutBom(text));
    const rest = Object.entries(manifest).filter(([key]) => !VERSIONED.includes(key));
    return {
      rest: JSON.stringify(rest),
      versions: VERSIONED.flatMap((key) => Object.values(manifest[key] ?? {}).map(String)),
    };
  } catch {
    return undefined;
  }
}

async function essenceOf(tree: Tree, { saw, path, names = [] }: Look): Promise<string> {
  const compute = async (): Promise<string> => {
    const bytes = (await tree.read(path)) ?? Buffer.alloc(0);
    const text = bytes.toString();
    const essence =
      saw === 'manifest'
        ? splitManifest(text)?.rest
        : await (await import('./lock-files/index.ts')).lockedAs(path, decodeLoosely(bytes), names);
    return sha256(essence ?? text.replaceAll('\r\n', '\n'));
  };
  return tree.memo ? tree.memo(path, sha256(`${saw} ${names}`), compute) : compute();
}

export function submoduleLook(tree: Tree, path: string): Look | undefined {
  const submodule = tree.submodules().get(path);
  return submodule && { saw: 'submodule', path, ...(!submodule.isChanged() && { commit: submodule.commit }) };
}

/** The same look, taken now. Undefined if what it saw is no longer so. */
export async function lookAgain(tree: Tree, look: Look, isLater: IsLater): Promise<Look | undefined> {
  const { saw, path } = look;
  if (!canReach(tree, path)) return saw === 'unknown' ? look : { saw: 'unknown', path };
  const kind = tree.kind(path);
  if (saw === 'submodule') return submoduleLook(tree, path);
  if (saw === 'unknown') return path.includes('\ufffd') ? look : undefined;
  if (saw === 'absent') return isThere(tree, look, isLater) ? undefined : look;
  if (saw === 'folder') return holds(tree, look, path, (each) => !isLater(each)) ? look : undefined;
  if (saw === 'names' || saw === 'modules') return { ...look, names: namesOf(tree, look, isLater) };
  const whole = kind && tree.digest(path);
  if (!whole) return undefined;
  const essence = await essenceOf(tree, look);
  // A bump of some other package must not make the record differ.
  return essence === look.sha256 ? look : { ...look, sha256: essence, file: withLf(whole) as Digest };
}

function isThere(tree: Tree, look: Look, isLater: IsLater): boolean {
  const kind = tree.kind(look.path);
  return kind === 'file'
    ? !isLater(look.path)
    : kind === 'folder' && holds(tree, look, look.path, (each) => !isLater(each));
}

async function nameReasons(
  { tree, graph }: View & { graph: Graph },
  step: Step,
  look: Look,
  isLater: IsLater,
): Promise<Reason[]> {
  const before = new Set(look.names?.map((name) => name.normalize('NFC')));
  const at = (name: string): string => childOf(look.path, name.replace(/\/$/, ''));
  const counts = (path: string): boolean => isLike(look, path) && !isLater(path);
  let added = visible(tree, look, look.path)
    .filter((name) => !before.delete(name.normalize('NFC')))
    .filter((name) => (name.endsWith('/') ? holds(tree, look, at(name), counts) : counts(at(name))));
  if (look.saw === 'modules' && added.length > 0) {
    const mayImport = await (await import('./python-modules.ts')).importable(tree, step);
    added = added.filter((name) => mayImport(name.replace(/[./].*/s, '')));
  }
  // What was read from a folder has pins of its own, and a module that was not imported is not missed.
  const isMissed = (name: string): boolean =>
    look.saw === 'names' && !(look.like && name.endsWith('/')) && !graph.maker(at(name));
  return [
    ...added.map((name): Reason => ({ path: at(name), change: 'added' })),
    ...[...before].filter(isMissed).map((name) => gone(tree, childOf(look.path, name))),
  ];
}

const gone = (tree: Tree, path: string): Reason => ({
  path: path.replace(/\/$/, ''),
  change: tree.ignored(path) ? 'absent' : 'removed',
});

/** How what a run saw is no longer so. */
export async function lookReasons(view: View & { graph: Graph }, step: Step, look: Look): Promise<Reason[]> {
  const { tree, graph } = view;
  const { saw, path } = look;
  const isLater: IsLater = (other) => graph.follows(step, other);
  if (!canReach(tree, path) || path.includes('\ufffd')) return [{ path, change: 'unreachable' }];
  if (saw === 'names' || saw === 'modules') return nameReasons(view, step, look, isLater);
  if (saw === 'submodule') {
    const now = tree.submodules().get(path)?.commit;
    return look.commit && now && look.commit !== now ? [{ path, change: 'modified' }] : [];
  }
  if (saw === 'folder') return tree.kind(path) === 'folder' ? [] : [gone(tree, `${path}/`)];
  if (saw === 'absent') return isThere(tree, look, isLater) ? [{ path, change: 'added' }] : [];
  if (saw === 'unknown') return [{ path, change: 'added' }];
  const whole = tree.digest(path);
  if (!whole) return [gone(tree, path)];
  return isSame(whole, look.file) || (await essenceOf(tree, look)) === look.sha256
    ? []
    : [{ path, change: 'modified' }];
}
