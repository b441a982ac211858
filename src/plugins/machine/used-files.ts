import { statSync } from 'node:fs';
import { type MachineFact, type Observation, UNWATCHED } from '../../core/index.ts';
import { groupBy, ifReadable, once } from '../../system/index.ts';
import { real, slashed, within } from '../ecosystems/installed.ts';
import { packagesIn } from '../ecosystems/placing.ts';
import { ECOSYSTEMS, MANAGERS } from '../ecosystems/table.ts';
import { placeOf } from './place.ts';

const DEVICES = /^\/(?:proc|sys|dev)\//;
/** Nearly every program reads here, and each update of the system changes something. */
const SYSTEM = /^\/(?:etc|run|lib\w*|s?bin|usr(?!\/local\/)|var\/(?:cache|lib|log|run)|nix\/store|snap)\//;
/** What programs keep for themselves, and what they read in every folder above the one that they start in. */
const STATE = /cache|\/\.local\/state\/|\/\.git|\/\.config\/git\/|\/\.Xauthority$|\/package\.json$/i;

const isState = (path: string): boolean => STATE.test(path) || ECOSYSTEMS.some(({ state }) => state?.test(path));

/** The files that a run read of each installed package, and the places where it looked for one in vain. */
export function packageFiles({ root, trace: { whole }, isLeftOut, isInstalled }: Observation): MachineFact[] {
  if (!whole) return [];
  const read = packagesIn(root, whole, isInstalled).flatMap(({ name, files }) => files.map((path) => ({ name, path })));
  const sought = MANAGERS.flatMap((each) => each.sought?.(whole) ?? []);
  const counted = [...read, ...sought]
    .filter(({ name, path }) => name !== '' && !name.endsWith('*') && !path.includes('/__pycache__/'))
    .map(({ name, path }) => ({ name, path: placeOf(root, path) }))
    .filter(({ path }) => !isLeftOut(path));
  return [...groupBy(counted, ({ name }) => name)].map(([name, all]) => ({
    name,
    paths: [...new Set(all.map(({ path }) => path))].sort(),
  }));
}

/** The files outside the project that a run read and did not write, less programs, packages and the system's own. */
export function outsideFiles({ root, trace, tracer, words, since, isInstalled }: Observation): string[] {
  const { whole } = trace;
  if (!whole || tracer.seen === UNWATCHED) return [];
  const [project, named] = [slashed(root), new Set(words)];
  const programs = once(() => new Set([...whole.programs].map(real)));
  // What lies behind a link in the project is an input.
  const inputs = once(() => new Set([...trace.read.keys()].map((path) => ifReadable(() => real(`${root}/${path}`)))));
  function counts(absolute: string): boolean {
    const path = slashed(absolute);
    if (within(project, path) || DEVICES.test(path) || whole?.written.has(absolute)) return false;
    // The project may itself lie in a folder with such a name.
    let shared = 0;
    while (shared < path.length && path[shared] === project[shared]) shared++;
    const own = path.slice(Math.max(0, path.lastIndexOf('/', shared)));
    if (!named.has(absolute) && ((own === path && SYSTEM.test(path)) || isState(own) || isInstalled(absolute)))
      return false;
    const stats = ifReadable(() => statSync(absolute));
    return (
      stats?.isFile() === true &&
      (tracer.followsProcesses || stats.mtimeMs < since) &&
      ![inputs(), programs()].some((known) => known.has(real(absolute)))
    );
  }
  return [...(tracer.followsProcesses ? whole.read.keys() : named)].filter(counts).map((path) => placeOf(root, path));
}
