import { type Fact, type FactKind, type Observation, type Pin, pinInput, UNWATCHED } from '../../core/index.ts';
import { childOf, decodeLoosely, isSafePath, StenoError } from '../../system/index.ts';
import { inline, plural, some } from '../../text/style.ts';
import type { PackagesRead } from '../ecosystems/packages.ts';
import { ECOSYSTEMS, MANAGERS } from '../ecosystems/table.ts';
import { byEssence, type EssenceFact, fileOf, isAbove, placed } from './essence.ts';
import { namesNow } from './names.ts';
import { listLine } from './visible.ts';

/** The names of more packages than fit in this many characters give way to the whole lock file. */
const MAX_NAMES = 6000;

const essence = byEssence<EssenceFact>(
  async (fact, bytes) =>
    fact.names && (await import('../ecosystems/locked.ts')).lockedAs(fileOf(fact), decodeLoosely(bytes), fact.names),
);

/** What counts beside the lock files: the project's own files that packages are made from. */
async function beside(observation: Observation, { sources, patches, uninstalled }: PackagesRead): Promise<Fact[]> {
  const { tree, trace, files, outputs, isOwn, isDeclared } = observation;
  const facts: Fact[] = [];
  const counts = (path: string): boolean => isSafePath(path) && !isOwn(path) && !isDeclared(path);
  for (const path of sources.filter(isAbove)) {
    const pinned = await essence.retake(observation, { type: 'packages', ...placed(path) });
    if (pinned.length === 0) trace.blind.add('outside');
    facts.push(...pinned);
  }
  for (const path of sources.filter(counts)) {
    const kind = tree.kind(path);
    if (kind === 'file') files.add(path);
    else if (kind) facts.push({ ...(await pinInput(observation, { path, kind }, outputs)), traced: true } as Pin);
  }
  for (const { path, ending } of patches.filter((each) => counts(each.path)))
    facts.push(
      tree.kind(path) ? namesNow(tree, { type: 'names', path, like: [ending] }, isOwn) : { type: 'absent', path },
    );
  const manifests = ECOSYSTEMS.flatMap(({ manifest }) => manifest?.name ?? []);
  for (const path of uninstalled.flatMap((folder) => manifests.map((name) => childOf(folder, name)))) {
    if (!counts(path) || tree.kind(path) !== 'file') continue;
    files.add(path);
    trace.named.add(path);
  }
  return facts;
}

/** The program used installed packages, and a lock file's entries say which code those are. */
export const packagesKind: FactKind<EssenceFact> = {
  ...essence,
  type: 'packages',
  async infer(observation) {
    const { root, tree, trace, tracer, argv, cwd, files, isDeclared, isLeftOut, unsettled, warn } = observation;
    if (!trace.whole) return [];
    const used = (await import('../ecosystems/placing.ts')).packagesIn(root, trace.whole, observation.isInstalled);
    const read = await (await import('../ecosystems/packages.ts')).packagesRead(observation, trace.whole, used);
    const { locks, unlocked, outOfSync, sources } = read;
    if (unlocked.length > 0) trace.blind.add('packages');
    if (outOfSync.length > 0) {
      const paths = locks.length > 0 ? locks.map(({ path }) => path) : sources.slice(0, 1);
      unsettled.push(...paths);
      const message = `${some(outOfSync)} is installed at another version than ${some(paths)} gives.`;
      const fix = `The step stays stale. Install from the lock file${sources.length > 0 ? ', copying local packages anew' : ''}, then: steno refresh`;
      warn(new StenoError('Packages behind', message, fix));
    }
    // An environment outside the project leaves no sign in its files' times, so all that installs one counts.
    for (const managers of tracer.followsProcesses || tracer.seen === UNWATCHED ? [] : MANAGERS) {
      const names = used.some(({ by }) => by === managers) ? [] : (managers.unseen?.(argv, trace) ?? []);
      for (const path of [cwd, '.'].flatMap((folder) => names.map((name) => childOf(folder, name))))
        if (tree.kind(path) === 'file') locks.unshift({ path, names: undefined });
    }
    const facts = await beside(observation, read);
    for (const { path, names } of locks) {
      if (isDeclared(path) || files.has(path) || trace.written.has(path) || (!isAbove(path) && isLeftOut(path)))
        continue;
      const isShort = names && names.join().length <= MAX_NAMES;
      if (isShort || isAbove(path))
        facts.push(
          ...(await essence.retake(observation, { type: 'packages', ...placed(path), ...(isShort && { names }) })),
        );
      else if (tree.kind(path) === 'file') files.add(path);
    }
    return facts;
  },
  words: (facts) => ({
    why: facts.flatMap(({ path, packages: names }) =>
      names ? listLine(`And from ${inline(path)}:`, names) : `And all of ${inline(path)}`,
    ),
    read: facts.map(({ path, packages: names }) => (names ? `${plural(names.length, 'package')} of ${path}` : path)),
  }),
};
