import {
  type Evidence,
  graphOf,
  isFold,
  matchesAny,
  type Observation,
  type Recorded,
  type Source,
  type Tree,
} from '../../core/index.ts';
import { anyChildOf, childOf, isSafePath, isStatePath, isWithinAny, walk } from '../../system/index.ts';
import { some } from '../../text/style.ts';

/** Files that do not count, since the step itself or one after it makes them, or its `--ignore` names them. */
export type IsLater = (path: string) => boolean;

export function laterThan({ graph }: Pick<Evidence, 'graph'>, step: Recorded): IsLater {
  const isLeftOut = matchesAny(step.ignore);
  return (path) => isLeftOut(path) || graph.follows(step, path);
}

export function ownOf(outputs: readonly Source[]): IsLater {
  const paths = new Set(outputs.filter((each) => each.part === undefined && !isFold(each)).map(({ path }) => path));
  return (path) => isWithinAny(paths, path);
}

/** The names in a folder that a clone would have too. With `ignored`, also those that git ignores. */
export function visible(tree: Tree, folder: string, ignored = false): string[] {
  const isWhole = ignored && tree.ignored(anyChildOf(folder));
  return tree.names(folder).filter((name) => {
    const path = childOf(folder, name);
    const isShown = isWhole || (ignored && !name.endsWith('/')) || !tree.ignored(path);
    return isShown && isSafePath(path) && !isStatePath(path) && !tree.litter(path);
  });
}

/** git keeps no empty folder, so a folder counts by the files in it. */
export function holdsFile(tree: Tree, folder: string, counts: (path: string) => boolean, ignored = false): boolean {
  const isSubmodule = (path: string): boolean => tree.submodules().has(path);
  const names = (each: string): string[] =>
    visible(tree, each, ignored).map((name) =>
      isSubmodule(childOf(each, name.slice(0, -1))) ? name.slice(0, -1) : name,
    );
  if (isSubmodule(folder)) return true;
  for (const path of walk(names, folder)) if (isSubmodule(path) || counts(path)) return true;
  return false;
}

/** Whether what the step declares, or makes, already answers for a path. */
export function answeredFor({ tree, declared, outputs }: Observation): (path: string) => boolean {
  const folders = new Set(
    declared.filter(({ kind, part }) => kind === 'folder' && part === undefined).map(({ path }) => path),
  );
  const isMade = ownOf(outputs);
  return (path) => (isWithinAny(folders, path) && !tree.ignored(path)) || isMade(path);
}

const SECRET =
  /(?:^|\/)(?:\.env(?:\.[^/]*)?|[^/]+\.env|\.envrc|\.Renviron|\.npmrc|\.netrc|\.pypirc|id_(?:rsa|dsa|ecdsa|ed25519)|[^/]*(?:secret|credential|token|password|service[-_]?account)[^/]*|[^/]+\.(?:pem|key|p12|pfx|jks|keystore|tfvars))$|(?:^|\/)\.?secrets?\//i;

export const isSecretName = (path: string): boolean => SECRET.test(path);

/** No hash of an ignored file of secrets may be committed. That of a file which a step makes is on record already. */
export async function secretsAmong(observation: Observation, paths: Iterable<string>): Promise<Set<string>> {
  const named = [...paths].filter((path) => SECRET.test(path) && observation.tree.ignored(path));
  const graph = named.length > 0 ? await graphOf(observation) : undefined;
  return new Set(named.filter((path) => !graph?.maker(path)));
}

/** A line of `why`, if there is anything to list. */
export const listLine = (start: string, items: readonly string[]): string[] =>
  items.length > 0 ? [`${start} ${some(items, MOST_SHOWN)}`] : [];

export const folderName = (path: string): string => `${path}/`;

const MOST_SHOWN = 30;
