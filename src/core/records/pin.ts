import { type Digest, isSame, isWithin, linkTarget, type Site, StenoError, sha256 } from '../../system/index.ts';
import { type Move, moved, movedGlob } from '../tree/move.ts';
import { label, type Source, sourceOf } from '../tree/source.ts';
import { canReach, filesOf, patternOf, skipsLitter, type Tree, type View } from '../tree/tree.ts';
import { digestOfSet, filesOfFold, foldPin } from './fold.ts';
import { filePin, filesIn, isFold, isPin, type Members, type Pin } from './run.ts';

export interface Difference {
  path: string;
  change: 'added' | 'removed' | 'modified';
  /** What the pin held for it. */
  was?: Digest | undefined;
}

async function partDigest({ tree, parts }: View, path: string, part: string): Promise<Digest | undefined> {
  const compute = async (): Promise<string> => {
    const content = await tree.read(path);
    const found = content && (await (await parts()).read(path, content, part));
    return found ? sha256(found.essence) : '';
  };
  return ((await (tree.memo ? tree.memo(path, part, compute) : compute())) || undefined) as Digest | undefined;
}

/** The files that a source or a fold stands for now. */
export const filesNamed = (tree: Tree, source: Source, without: readonly Source[] = []): string[] =>
  isFold(source)
    ? filesOfFold(tree, source.path, source.fold, without).filter((path) => canReach(tree, path))
    : filesOf(
        tree,
        source,
        without.filter((each) => !isFold(each)),
      );

export async function membersOf(view: View, source: Source, without: readonly Source[]): Promise<Members> {
  const { tree } = view;
  const paths = canReach(tree, patternOf(source).base) ? filesNamed(tree, source, without) : [];
  await tree.fetch?.(paths);
  const members: [string, Digest][] = [];
  for (const path of paths) {
    const digest = source.part === undefined ? tree.digest(path) : await partDigest(view, path, source.part);
    if (digest) members.push([path, digest]);
    else if (path.includes('\ufffd') && !tree.kind(path))
      throw new StenoError(
        'Unreadable name',
        `${path} is not named in UTF-8.`,
        'Rename the file, or have git ignore it.',
      );
  }
  return Object.fromEntries(members);
}

/** What a source holds now, or undefined if it is not there. A folder leaves out what is within `without`. */
export async function pinOf(view: View, source: Source, without: readonly Source[] = []): Promise<Pin | undefined> {
  const { path, kind, part } = source;
  if (kind !== 'file') {
    if (kind === 'folder' && !isFold(source) && view.tree.kind(path) !== 'folder') return undefined;
    const files = await membersOf(view, source, without);
    return isFold(source)
      ? foldPin(path, source.fold, files)
      : { type: 'content', ...sourceOf(source), kind, digest: digestOfSet(files), files };
  }
  await view.tree.fetch?.([path]);
  const whole = view.tree.digest(path);
  if (!whole || part === undefined) return whole && filePin(path, whole);
  const essence = await partDigest(view, path, part);
  return essence && { ...filePin(path, essence), part, file: whole };
}

/** The pin of an input, which must be there. */
export async function pinInput(view: View & Site, source: Source, outputs: readonly Source[] = []): Promise<Pin> {
  // A step that was recorded before its input existed could only guess whether that is a folder.
  const pin =
    (await pinOf(view, source, outputs)) ??
    (source.kind === 'file' && !source.part ? await pinOf(view, { ...source, kind: 'folder' }, outputs) : undefined);
  if (!pin)
    throw new StenoError('File not found', label(source), 'Bring it back, or run the command again with its new name.');
  const target = source.kind === 'glob' || isFold(source) ? undefined : linkTarget(view, source.path);
  return target === undefined ? pin : { ...pin, target };
}

export const isSamePin = (a: Source | undefined, b: Source | undefined): boolean =>
  a !== undefined &&
  b !== undefined &&
  isPin(a) &&
  isPin(b) &&
  label(a) === label(b) &&
  a.kind === b.kind &&
  isSame(a.digest, b.digest);

/** The quick test, which settles most pins: a single file whose bytes are as they were. */
export function isUntouched(tree: Tree, pin: Pin): boolean {
  if (pin.kind !== 'file') return false;
  const was = pin.part === undefined ? pin.digest : pin.file;
  try {
    return was !== undefined && isSame(tree.digest(pin.path), was);
  } catch {
    // The slow test says what is in the way.
    return false;
  }
}

/** How two lists of files differ. An accent may be spelled either way. */
export function compareMembers(before: Members, after: Members): Difference[] {
  const now = new Map(Object.entries(after));
  const found: Difference[] = [];
  const accented = new Map(
    [...now.keys()].filter((each) => /[^\0-\x7f]/.test(each)).map((each) => [each.normalize('NFC'), each]),
  );
  for (const [listed, was] of Object.entries(before)) {
    const path = now.has(listed) ? listed : (accented.get(listed.normalize('NFC')) ?? listed);
    if (!isSame(now.get(path), was)) found.push({ path, change: now.has(path) ? 'modified' : 'removed', was });
    now.delete(path);
  }
  return [...found, ...[...now.keys()].map((path): Difference => ({ path, change: 'added' }))];
}

/** How what is there now differs from a pin: file by file where its files are known, and otherwise as a whole. */
export async function differences(view: View, pin: Pin, without: readonly Source[] = []): Promise<Difference[]> {
  const { path, digest: was } = pin;
  if (pin.kind === 'file' || !pin.files) {
    const now = await pinOf(view, pin, without);
    const isThere = now && (now.kind === 'file' || filesIn(now).length > 0);
    return isSame(now?.digest, was) ? [] : [{ path, change: isThere ? 'modified' : 'removed', was }];
  }
  const isLitter = skipsLitter(view.tree, patternOf(pin).base);
  // Format 1 pinned litter too.
  return compareMembers(pin.files, await membersOf(view, pin, without)).filter(({ path, change }) =>
    change === 'added' ? pin.folder !== 'shared' : !isLitter(path),
  );
}

/** A folder or glob that only holds what moved stays as it was seen, so the change of names makes its step stale. */
export function movedSource<Each extends Source>(move: Move, source: Each): Each {
  const pin = isPin(source) ? source : undefined;
  const target = pin?.target !== undefined && { target: moved(move, pin.target) };
  if (!isWithin(move.from, patternOf(source).base)) return { ...source, ...target };
  const path = (source.kind === 'glob' ? movedGlob : moved)(move, source.path);
  if (!pin || pin.kind === 'file' || !pin.files) return { ...source, ...target, path };
  const files = Object.fromEntries(filesIn(pin).map(([each, digest]) => [moved(move, each), digest]));
  const fold = pin.fold?.except && { fold: { ...pin.fold, except: pin.fold.except.map((each) => moved(move, each)) } };
  return { ...source, ...target, ...fold, path, files, digest: digestOfSet(files) };
}
