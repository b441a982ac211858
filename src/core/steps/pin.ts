import { StenoError } from '../errors.ts';
import { type Digest, exact, isSame, sha256, withLf } from '../files/digest.ts';
import { skipsLitter } from '../files/litter.ts';
import type { PartReader, Source } from '../files/source.ts';
import { filesOf, patternOf, type Tree } from '../files/tree.ts';
import { digestOf, type Pin, sourceOf } from './step.ts';

/** A tree, and the means to find parts of its files. */
export interface View {
  tree: Tree;
  parts(): Promise<PartReader>;
}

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

async function memberDigests(
  view: View,
  source: Source,
  without: readonly Source[] | readonly Pin[],
): Promise<Map<string, Digest>> {
  const digests = new Map<string, Digest>();
  for (const path of filesOf(view.tree, source, without)) {
    const digest = source.part === undefined ? view.tree.digest(path) : await partDigest(view, path, source.part);
    if (digest) digests.set(path, digest);
    else if (path.includes('\ufffd') && !view.tree.kind(path)) {
      throw new StenoError(
        'Unreadable name',
        `${path} is not named in UTF-8.`,
        'Rename the file, or have git ignore it.',
      );
    }
  }
  return digests;
}

export const folderHash = (members: readonly (readonly [string, Digest])[]): string =>
  sha256(members.map(([member, digest]) => `${withLf(digest)} ${member}\0`).join(''));

/** What a source holds now, or undefined if it is not there. A folder leaves out what is within `without`. */
export async function pinOf(view: View, source: Source, without: readonly Source[] = []): Promise<Pin | undefined> {
  const { path, kind, part } = source;
  const named = part === undefined ? {} : { part };
  if (kind !== 'file') {
    if (kind === 'folder' && view.tree.kind(path) !== 'folder') return undefined;
    const members = [...(await memberDigests(view, source, without))];
    return { path, kind, ...named, sha256: folderHash(members), files: Object.fromEntries(members) };
  }
  const digest = view.tree.digest(path);
  if (!digest) return undefined;
  if (part === undefined) return { path, sha256: exact(digest), ...(digest.length > 64 && { lf: withLf(digest) }) };
  const essence = await partDigest(view, path, part);
  return essence && { path, part, sha256: essence, file: digest };
}

/** Every file of a pin, with its digest. */
export function filesIn(pin: Pin): [path: string, digest: Digest][] {
  const digest = digestOf(pin);
  return pin.files ? Object.entries(pin.files) : digest ? [[pin.path, digest]] : [];
}

export const isSamePin = (a: Pin, b: Pin): boolean =>
  a.path === b.path && a.kind === b.kind && a.part === b.part && isSame(digestOf(a), digestOf(b));

/** The quick test, which settles most pins: a single file whose bytes are as they were. */
export function isUntouched(tree: Tree, pin: Pin): boolean {
  const was = pin.part === undefined ? digestOf(pin) : pin.file;
  try {
    return !pin.kind && was !== undefined && isSame(tree.digest(pin.path), was);
  } catch {
    // The slow test says what is in the way.
    return false;
  }
}

/** How what is there now differs from a pin, file by file. */
export async function differences(view: View, pin: Pin, without: readonly Pin[] = []): Promise<Difference[]> {
  const { path, kind, part } = pin;
  if (!kind) {
    const was = digestOf(pin);
    const whole = view.tree.digest(path);
    const now = whole && part !== undefined ? await partDigest(view, path, part) : whole;
    return isSame(now, was) ? [] : [{ path, change: now ? 'modified' : 'removed', was }];
  }
  const now = await memberDigests(view, sourceOf(pin), without);
  const isLitter = skipsLitter(view.tree, patternOf(pin).base);
  const found: Difference[] = [];
  const accented = new Map(
    [...now.keys()].filter((each) => /[^\0-\x7f]/.test(each)).map((each) => [each.normalize('NFC'), each]),
  );
  for (const [recorded, was] of Object.entries(pin.files ?? {})) {
    const member = now.has(recorded) ? recorded : (accented.get(recorded.normalize('NFC')) ?? recorded);
    // Format 1 pinned litter too.
    if (!isSame(now.get(member), was) && !isLitter(member))
      found.push({ path: member, change: now.has(member) ? 'modified' : 'removed', was });
    now.delete(member);
  }
  for (const member of pin.folder === 'shared' ? [] : now.keys()) found.push({ path: member, change: 'added' });
  return found;
}
