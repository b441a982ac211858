import {
  filePin,
  filesIn,
  idNumber,
  isPin,
  type Members,
  type Pin,
  patternOf,
  type Recorded,
  type Records,
  runsOf,
  type SetPin,
} from '../../core/index.ts';
import type { Context } from '../../shorthand/index.ts';
import { anyChildOf, type Digest, exact, isSafePath, isStatePath } from '../../system/index.ts';

/** A file that git ignores and a record pins. */
export interface PinnedFile {
  path: string;
  /** What it should hold. Steps that are out of date may pin other content, which comes after. */
  digests: [Digest, ...Digest[]];
  /** The step that makes it. Without one it is data. */
  maker?: Recorded | undefined;
  isExecutable: boolean;
}

/** A folder, glob or fold of ignored files for which a run keeps only one hash, or which is empty. */
export interface PinnedSet {
  pin: SetPin;
  /** The folder that it lies in. */
  path: string;
  isOutput: boolean;
}

type Use = [pin: Pin, maker?: Recorded | undefined, executable?: ReadonlySet<string>];
type Pinning = Pick<Records, 'steps' | 'rules'>;

/** The pins of these steps, most telling first: outputs, then rules' tables and the newest step's inputs, then files of which only a part counts. */
function usesIn({ steps, rules }: Pinning): Use[] {
  const uses = rules.flatMap(({ each, table }): Use[] => (table ? [[filePin(each, table)]] : []));
  for (const step of steps.toSorted((a, b) => idNumber(b.id) - idNumber(a.id)))
    for (const run of runsOf(step)) {
      const executable = new Set(run.executable);
      for (const pin of run.outputs) uses.push([pin, step.kind === 'link' ? undefined : step, executable]);
      for (const pin of run.facts.filter(isPin)) uses.push([pin]);
    }
  const rank = ([pin, maker]: Use): number => (pin.part !== undefined ? 2 : maker ? 0 : 1);
  return uses.sort((a, b) => rank(a) - rank(b));
}

export function pinnedSets({ project: { tree } }: Context, records: Pinning): PinnedSet[] {
  return usesIn(records).flatMap(([pin, maker]) => {
    if (pin.kind === 'file' || pin.part !== undefined) return [];
    if (pin.count === undefined && filesIn(pin).length > 0) return [];
    const path = patternOf(pin).base;
    const isIgnored = pin.fold ? pin.fold.ignored : path !== '.' && tree.ignored(anyChildOf(path));
    return isIgnored ? [{ pin, path, isOutput: maker !== undefined }] : [];
  });
}

/** The ignored files that these steps pin. `lists` has the files of sets that the records do not list, by hash. */
export function pinnedFiles(
  context: Context,
  records: Pinning,
  lists: ReadonlyMap<string, Members> = new Map(),
): PinnedFile[] {
  const { tree } = context.project;
  const files = new Map<string, PinnedFile | undefined>();
  const filesOfPin = (pin: Pin): [string, Digest][] => {
    if (pin.part !== undefined) return pin.kind === 'file' && pin.file ? [[pin.path, pin.file]] : [];
    return filesIn(pin.kind === 'file' || pin.files ? pin : { ...pin, files: lists.get(exact(pin.digest)) ?? {} });
  };
  for (const [pin, maker, executable] of usesIn(records))
    for (const [named, digest] of filesOfPin(pin)) {
      // A link that git keeps may lead to a file that it does not.
      const path = pin.kind === 'file' && pin.target !== undefined && !tree.ignored(named) ? pin.target : named;
      const known = files.get(path);
      if (known) {
        if (!known.maker && !known.digests.includes(digest)) known.digests.push(digest);
      } else if (!files.has(path)) {
        const isShared = isSafePath(path) && !isStatePath(path) && tree.ignored(path);
        files.set(
          path,
          isShared ? { path, digests: [digest], maker, isExecutable: executable?.has(path) ?? false } : undefined,
        );
      }
    }
  return [...files.values()].filter((each) => each !== undefined).sort((a, b) => (a.path < b.path ? -1 : 1));
}
