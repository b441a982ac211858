import * as z from 'zod/mini';
import { canReach, type Fact, type FactKind, gone, shapes, type Tree, type View } from '../../core/index.ts';
import { type Digest, digestBytes, ifReadable, isSame, once, sha256, withLf } from '../../system/index.ts';
import { ifUnopened, unreachable } from './unknown.ts';

/** What matters in a file. `digest` is of that, and `file` of all of it: while that is unchanged, nothing is parsed. */
export interface EssenceFact extends Fact {
  /** The file, where it lies above the project in the repository. `path` is then the project's own folder. */
  above?: string;
  file?: Digest;
  names?: string[];
}

export interface ToolsFact extends EssenceFact {
  /** For a Dockerfile or a workflow: each version that ran, and how many of its lines gave that. */
  gives?: [version: string, lines: number][];
}

export const isAbove = (path: string): boolean => path.startsWith('../');
export const placed = (path: string): Pick<EssenceFact, 'path' | 'above'> =>
  isAbove(path) ? { path: '.', above: path } : { path };
export const fileOf = ({ path, above }: EssenceFact): string => above ?? path;

export const essenceFields = once(() =>
  z.object({
    above: z.optional(z.string().check(z.regex(/^\.\.\//, 'should start with ../'))),
    file: z.optional(shapes().digest),
    names: z.optional(z.array(shapes().path)),
  }),
);

/** A file as it is now. */
interface Opened {
  whole: Digest;
  /** What `compute` makes of its bytes, which may be known already by this key. */
  memo(key: string, compute: (bytes: Uint8Array) => Promise<string>): Promise<string>;
}

const openedAbove = new WeakMap<Uint8Array, Opened>();

async function open(tree: Tree, { path, above }: EssenceFact): Promise<Opened | undefined> {
  if (above === undefined) {
    await tree.fetch?.([path]);
    const whole = tree.digest(path);
    const memo: Opened['memo'] = (key, compute) => {
      const anew = async (): Promise<string> => compute((await tree.read(path)) ?? new Uint8Array());
      return tree.memo ? tree.memo(path, key, anew) : anew();
    };
    return whole && { whole, memo };
  }
  const bytes = await tree.above?.(above);
  if (bytes && !openedAbove.has(bytes)) {
    const known = new Map<string, Promise<string>>();
    const memo: Opened['memo'] = (key, compute) => {
      const value = known.get(key) ?? compute(bytes);
      known.set(key, value);
      return value;
    };
    openedAbove.set(bytes, { whole: digestBytes(Buffer.from(bytes)), memo });
  }
  return bytes && openedAbove.get(bytes);
}

export type Shared<Each extends Fact> = Pick<
  FactKind<Each>,
  'fields' | 'holds' | 'hashes' | 'check' | 'covers' | 'key' | 'report'
> & {
  retake(view: View, fact: Each): Promise<Fact[]>;
};

/** All that kinds share which depend on some of a file. Where `essenceOf` gives nothing, the whole text counts. */
export function byEssence<Each extends EssenceFact>(
  essenceOf: (fact: Each, bytes: Uint8Array) => Promise<string | undefined> | string | undefined,
): Shared<Each> {
  function digestIn(opened: Opened, fact: Each): Promise<string> {
    const { digest: _digest, file: _file, ...asked } = fact;
    return opened.memo(sha256(JSON.stringify(Object.entries(asked).sort())), async (bytes) =>
      sha256((await essenceOf(fact, bytes)) ?? Buffer.from(bytes).toString().replaceAll('\r\n', '\n')),
    );
  }

  return {
    fields: essenceFields,
    holds: (tree, { path, above, file }) =>
      above === undefined &&
      file !== undefined &&
      isSame(
        ifReadable(() => tree.digest(path)),
        file,
      ),
    hashes: (tree, { path, above }) => (above === undefined && canReach(tree, path) ? [path] : []),
    async retake({ tree }, fact) {
      const blocked = ifUnopened(tree, fact);
      const opened = blocked ? undefined : await open(tree, fact);
      if (!opened) return blocked ?? [];
      const digest = (await digestIn(opened, fact)) as Digest;
      // A bump of some other package must not make the record differ.
      return [digest === fact.digest ? fact : ({ ...fact, digest, file: withLf(opened.whole) } as Each)];
    },
    async check({ tree }, fact) {
      const blocked = unreachable(tree, fact);
      const opened = blocked ? undefined : await open(tree, fact);
      if (!opened) return blocked ?? [fact.above ? { path: fact.above, change: 'removed' } : gone(tree, fact.path)];
      return isSame(opened.whole, fact.file) || (await digestIn(opened, fact)) === fact.digest
        ? []
        : [{ path: fileOf(fact), change: 'modified' }];
    },
    covers: (fact, path) => fact.path === path,
    key: (fact) => [fact.type, fileOf(fact), fact.digest],
    report: (fact) => ({ path: fileOf(fact), packages: fact.names }),
  };
}
