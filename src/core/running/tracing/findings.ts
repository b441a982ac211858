import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { childOf, isWithin, parentOf } from '../../files/paths.ts';
import type { Source } from '../../files/source.ts';
import { filesOf, patternOf } from '../../files/tree.ts';
import type { WorkingTree } from '../../files/working-tree.ts';
import { once } from '../../json.ts';
import { lookAgain, splitManifest } from '../../steps/looks.ts';
import { BLIND_SPOTS, type BlindSpot, type Look, type Pin, type Seen } from '../../steps/step.ts';
import type { InProject } from './in-project.ts';
import { listingLooks } from './listings.ts';

/** What a run read that nobody declared. */
export interface Findings {
  read: string[];
  looks: Look[];
  blind: BlindSpot[];
  /** Lock files that give another version of a package than the one installed. */
  behind: { locks: string[]; names: string[] };
}

export interface Known {
  root: string;
  tree: WorkingTree;
  /** Project path. */
  cwd: string;
  seen: Seen;
  /** Files of the project that the command line names. */
  named: string[];
  isPython: boolean;
  inputs: readonly Pin[];
  outputs: readonly Source[];
}

const SECRET =
  /(?:^|\/)(?:\.env(?:\.[^/]*)?|[^/]+\.env|\.envrc|\.Renviron|\.npmrc|\.netrc|\.pypirc|id_(?:rsa|dsa|ecdsa|ed25519)|[^/]*(?:secret|credential|token|password|service[-_]?account)[^/]*|[^/]+\.(?:pem|key|p12|pfx|jks|keystore|tfvars))$|(?:^|\/)\.?secrets?\//i;
const PYTHON_LOCKS = ['uv.lock', 'poetry.lock', 'requirements.txt'];
/** How much of the outputs is searched for names. */
const MAX_SHOWN_BYTES = 4 << 20;

/** The outputs' names and text. `isWhole` is false if some could not be searched. */
function shownIn({ root, tree, outputs }: Known): { text: string; isWhole: boolean } {
  let [left, isWhole] = [MAX_SHOWN_BYTES, true];
  const texts = outputs
    .flatMap((source) => filesOf(tree, source))
    .map((path) => {
      left -= tree.stat(path)?.size ?? 0;
      isWhole &&= left >= 0;
      return `${path}\n${left >= 0 && tree.kind(path) === 'file' ? readFileSync(join(root, path), 'utf8') : ''}`;
    });
  const text = texts.join('\n');
  return { text, isWhole: isWhole && !text.includes('\0') };
}

/** Works out from what a program did what its result depends on. */
export async function findingsOf(did: InProject, known: Known): Promise<Findings> {
  const { root, tree, cwd, seen, inputs, outputs } = known;
  const { blind } = did;
  const shown = once(() => shownIn(known));
  const made = new Set(outputs.filter(({ part }) => part === undefined).map(({ path }) => path));
  const isIn = (paths: ReadonlySet<string>, path: string): boolean =>
    paths.has(path) || (path !== '.' && isIn(paths, parentOf(path)));
  const isOwn = (path: string): boolean => isIn(made, path) || (did.written.has(path) && !did.read.has(path));
  const folders = new Set(
    inputs.filter(({ kind, part }) => kind === 'folder' && part === undefined).map(({ path }) => path),
  );
  // Whoever declared a glob has said which names matter in its folders.
  const globs = inputs.filter(({ kind }) => kind === 'glob').map(patternOf);
  const isGlobbed = ({ saw, path }: Look): boolean =>
    saw === 'names' && globs.some(({ base, depth }) => path === base || (depth > 1 && isWithin(base, path)));
  const covered = new Set([
    ...inputs.flatMap(({ path, files = {} }) => [path, ...Object.keys(files)]),
    ...outputs.map(({ path }) => path),
  ]);

  const read = new Map([...did.read].filter(([path]) => tree.kind(path) === 'file'));
  if (seen === 'access-times' && known.isPython) {
    for (const path of read.keys())
      if (path.endsWith('.py') && did.listed.has(parentOf(path))) did.searched.add(parentOf(path));
  }
  // Where nothing tells the order, what the command line names was not found by a listing.
  for (const path of seen === 'trace' ? [] : known.named)
    if (seen === 'declared' || (read.has(path) && !did.searched.has(parentOf(path)))) read.set(path, -1);
  // Asking about a file is as good as reading it, unless that is done to every file in a listing.
  const asked = [...did.checked].filter((path) => !did.listed.has(parentOf(path)) && tree.kind(path) === 'file');
  const files = new Set(
    [...read.keys(), ...asked].filter((path) => !covered.has(path) && !did.written.has(path) && !isOwn(path)),
  );
  const isSecret = (path: string): boolean => SECRET.test(path) && tree.ignored(path);
  for (const path of files) if (isSecret(path) && files.delete(path)) blind.add('secrets');

  const looks: Look[] = [
    ...[...did.unreachable, ...[...did.read.keys()].filter((path) => path.includes('\ufffd') && !tree.kind(path))].map(
      (path): Look => ({ saw: 'unknown', path }),
    ),
    ...[...did.missed]
      .filter((path) => !did.written.has(path) && !isOwn(path) && !isSecret(path))
      .map((path): Look => ({ saw: 'absent', path })),
    ...listingLooks(tree, { ...did, read, isOwn, isShown: (name) => shown().text.includes(name) }),
  ].filter(({ saw, path }) => saw === 'unknown' || !((isIn(folders, path) && !tree.ignored(path)) || isIn(made, path)));
  const spoken = new Set<string>();
  for (const path of [...covered, ...files, ...did.written, ...did.listed.keys(), ...did.searched])
    for (let at = path; !spoken.has(at); at = parentOf(at)) spoken.add(at);
  for (const path of did.checked)
    if (!spoken.has(path) && path !== '.' && tree.kind(path) === 'folder') looks.push({ saw: 'folder', path });

  const packages =
    did.installed.length > 0 ? await (await import('./packages.ts')).packagesRead(root, cwd, did.installed) : undefined;
  const locks = packages?.locks ?? [];
  if (packages?.unlocked.length) blind.add('packages');
  if (
    seen === 'access-times' &&
    known.isPython &&
    !locks.some(({ path }) => /(?:uv|poetry)\.lock$|\.txt$/.test(path))
  ) {
    // An environment outside the project leaves no sign, so all that installs one counts.
    const paths = [cwd, '.'].flatMap((folder) => PYTHON_LOCKS.map((name) => childOf(folder, name)));
    for (const path of paths.filter((each) => tree.kind(each) === 'file')) locks.push({ path, names: undefined });
  }
  for (const { path, names } of locks.filter(
    (lock) => !covered.has(lock.path) && !files.has(lock.path) && !did.written.has(lock.path),
  )) {
    if (names) looks.push({ saw: 'packages', path, names });
    else files.add(path);
  }
  // Node reads package.json for its type and npm for its scripts. A program that wants the versions shows them.
  for (const path of [...files].filter((each) => posix.basename(each) === 'package.json')) {
    const versions = splitManifest(readFileSync(join(root, path), 'utf8'))?.versions;
    const isShown = (version: string): boolean => shown().text.includes(version.replace(/^\W+(?=\d)/, ''));
    const isAskedFor =
      did.named.has(path) || known.named.includes(path) || locks.some((lock) => lock.path.endsWith('yarn.lock'));
    if (!versions || isAskedFor || blind.has('packages') || !shown().isWhole || versions.some(isShown)) continue;
    files.delete(path);
    looks.push({ saw: 'manifest', path });
  }

  const taken: Look[] = [];
  for (const look of looks) {
    const now = isGlobbed(look) ? undefined : await lookAgain(tree, look, isOwn);
    if (now) taken.push(now);
  }
  return {
    read: [...files],
    looks: taken,
    blind: BLIND_SPOTS.filter((spot) => blind.has(spot)),
    behind: { locks: packages?.behind.length ? locks.map(({ path }) => path) : [], names: packages?.behind ?? [] },
  };
}
