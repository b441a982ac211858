import { posix } from 'node:path';
import { canReach, type Fact, type Observation, type Tool } from '../../core/index.ts';
import { decodeLoosely, lstat, StenoError } from '../../system/index.ts';
import { some } from '../../text/style.ts';
import { foldersUp, matching, slashed } from '../ecosystems/installed.ts';
import type { PinFile } from '../ecosystems/pin-file.ts';
import { allows, linesGiving, PIN_FILES, readPins, spelled } from '../ecosystems/pins.ts';
import { packagesIn } from '../ecosystems/placing.ts';
import { knownTools, nameOfProgram, programsOf } from '../ecosystems/programs.ts';
import { fileOf, isAbove, placed, type Shared, type ToolsFact } from './essence.ts';

const DOCKERFILE = /(?:^|[/.])(?:Docker|Container)file(?:\.[\w-]+)?$|\.dockerfile$/;
const WORKFLOW = /(?:^|\/)\.github\/(?:workflows\/[^/]+|actions\/.+\/action)\.ya?ml$/;

/** A program or a library that a run used. */
interface Used extends Tool {
  /** All that a pin may call it, in one spelling. */
  names: string[];
  /** One of its files. */
  file?: string | undefined;
  /** `inner`: an unknown program that the command line does not name, which may be a part of this machine's set-up. */
  is: 'program' | 'inner' | 'library';
}

function usedBy(observation: Observation): Used[] {
  const { root, trace } = observation;
  const packages = trace.whole ? packagesIn(root, trace.whole, observation.isInstalled) : [];
  const tools = knownTools(observation);
  const isKnown = (name: string): boolean =>
    tools.some((tool) => (tool.programs ?? [tool.name]).some((each) => name.replace(/-?[\d.]+$/, '') === each));
  return [
    ...tools.map(
      ({ name, version, aliases = [] }): Used => ({ name, version, names: [name, ...aliases], is: 'program' }),
    ),
    ...programsOf(observation).flatMap(({ path, isProjects, isNamed }): Used[] => {
      const name = nameOfProgram(path);
      const isOwn = isProjects && !observation.tree.ignored(posix.relative(slashed(root), path));
      return isOwn || isKnown(name)
        ? []
        : [{ name, version: '', names: [name], file: path, is: isNamed ? 'program' : 'inner' }];
    }),
    ...packages.flatMap(({ name, version = '', by, files }): Used[] =>
      // An environment loads a package's hook as it starts, whatever the program is.
      by.showsVersions && files.some((path) => !path.endsWith('.pth'))
        ? [
            {
              name,
              version,
              names: [name],
              file: files.find((path) => !/-info\/|\/__pycache__\/[^/]*$/.test(path)),
              is: 'library',
            },
          ]
        : [],
    ),
  ].map((each) => ({ ...each, names: each.names.map(spelled) }));
}

const bytesOf = ({ tree }: Observation, path: string): Promise<Uint8Array | undefined> | undefined =>
  isAbove(path) ? tree.above?.(path) : tree.ignored(path) ? undefined : tree.read(path);

/** The fact for a file of pins, and the tools that ran at another version than it gives. */
async function pinned(
  observation: Observation,
  format: PinFile,
  path: string,
  all: readonly Used[],
): Promise<[ToolsFact, Used[]] | undefined> {
  const used = all.filter(({ name, is }) =>
    format.only ? name === format.only : format.hasLibraries || is !== 'library',
  );
  const bytes = used.length > 0 ? await bytesOf(observation, path) : undefined;
  if (!bytes) return undefined;
  const pins = await readPins(path, bytes);
  const { ownersOf } = format;
  const found = used.map((one) => {
    const owners =
      one.file && ownersOf
        ? observation.machine.memo(one.file, format.files.join(), (file) => ownersOf(slashed(file)).join(' '))
        : '';
    const usual = format.isOfDependencies ? [] : one.names;
    const names = [...new Set([spelled(one.name), ...usual]), ...owners.split(' ').filter(Boolean).map(spelled)];
    const own = pins?.filter((pin) => pin.names.some((name) => names.includes(name))) ?? [];
    // The names that only this machine knows are kept where the file has them, so that two machines write one record.
    const kept = names.filter(
      (name) => (usual.includes(name) && one.is !== 'inner') || own.some((pin) => pin.names.includes(name)),
    );
    return { one, kept, isOther: own.length > 0 && !own.some((pin) => allows(pin, one.version)) };
  });
  const names = [...new Set(found.flatMap(({ kept }) => kept))].sort();
  if (names.length === 0 && pins) return undefined;
  return [{ type: 'tools', ...placed(path), names }, found.flatMap(({ one, isOther }) => (isOther ? one : []))];
}

/** The fact for a Dockerfile or a workflow that names tools, and gives the very versions that ran. */
async function installedBy(
  observation: Observation,
  path: string,
  used: readonly Used[],
): Promise<ToolsFact | undefined> {
  const text = decodeLoosely((await bytesOf(observation, path)) ?? new Uint8Array());
  const given = used.filter(
    ({ version, names }) =>
      text.includes(version) &&
      linesGiving(text, version) > 0 &&
      names.some((name) => new RegExp(`(?<![a-z])${name.replace(/\W/g, '.')}(?![a-z])`, 'i').test(text)),
  );
  if (given.length === 0) return undefined;
  const gives = given.map(({ version }): [string, number] => [version, linesGiving(text, version)]);
  return { type: 'tools', ...placed(path), names: given.map(({ name }) => name), gives };
}

const installersAmong = new WeakMap<string[], string[]>();

/** The Dockerfiles and workflows that git tracks in the project, and those that lie in these folders. */
function installers(
  { tree }: Observation,
  folders: readonly string[],
  fromRoot: (path: string) => string,
): Set<string> {
  const tracked = tree.tracked();
  const known = installersAmong.get(tracked) ?? tracked.filter((path) => DOCKERFILE.test(path) || WORKFLOW.test(path));
  installersAmong.set(tracked, known);
  const near = folders.flatMap((folder) => [
    ...matching(folder, DOCKERFILE).map((name) => `${folder}/${name}`),
    ...matching(`${folder}/.github/workflows`, /\.ya?ml$/).map((name) => `${folder}/.github/workflows/${name}`),
  ]);
  return new Set([...near.map(fromRoot), ...known]);
}

/** Notes the versions of a run's tools, and gives the facts for the files of the repository that pin them. */
export async function toolsUsed(observation: Observation, { retake }: Shared<ToolsFact>): Promise<Fact[]> {
  const { root, cwd, trace, files, named, tools, before, unsettled, isDeclared, isLeftOut, isOwn } = observation;
  const used = usedBy(observation).sort((a, b) => (`${a.name} ${a.version}` < `${b.name} ${b.version}` ? -1 : 1));
  const versioned = [
    ...new Map(used.filter(({ version }) => version).map((one) => [`${one.name} ${one.version}`, one])).values(),
  ];
  tools.push(...versioned.map(({ name, version }) => ({ name, version })));
  if (used.length === 0) return [];

  const project = slashed(root);
  const folders = foldersUp(slashed(observation.repository), posix.join(project, cwd));
  const fromRoot = (path: string): string => posix.relative(project, path);
  const counts = (path: string): boolean =>
    isAbove(path) || !(isDeclared(path) || isLeftOut(path) || isOwn(path) || trace.written.has(path));
  const olds = (before?.facts ?? []).filter((fact): fact is ToolsFact => fact.type === 'tools');
  const facts: Fact[] = [];

  /** A pin was changed and the tool was not, so this run is not what the pin asks for. */
  function behind(path: string, late: readonly Used[]): void {
    unsettled.push(path);
    const message = `${some(late.map(({ name, version }) => `${name} ${version}`))} ran, which ${path} no longer gives.`;
    const fix =
      'The step stays stale. Install what that file gives, then: steno refresh\nIf the version makes no difference: steno accept';
    observation.warn(new StenoError('Tools behind', message, fix));
  }

  for (const format of PIN_FILES)
    for (const absolute of folders.flatMap((folder) => format.files.map((name) => `${folder}/${name}`))) {
      const path = lstat(absolute) && fromRoot(absolute);
      if (!path || !counts(path)) continue;
      const isManagers =
        !trace.named.has(path) && !named.includes(path) && used.some(({ name }) => format.managers?.includes(name));
      const [fact, others = []] = (await pinned(observation, format, path, used)) ?? [];
      if (!fact) continue;
      if (isManagers) files.delete(path);
      const [taken] = files.has(path) ? [] : await retake(observation, fact);
      if (taken) facts.push(taken);
      const old = olds.find((each) => fileOf(each) === path);
      const isBumped = old && (before?.unsettled?.includes(path) || (await retake(observation, old))[0] !== old);
      if (others.length > 0 && isBumped) behind(path, others);
      else
        for (const { name, version } of others)
          observation.note(`${name} ${version} ran, and ${path} gives another version.`);
    }

  for (const path of versioned.length > 0 ? installers(observation, folders, fromRoot) : []) {
    if (!counts(path) || files.has(path) || (!isAbove(path) && !canReach(observation.tree, path))) continue;
    const fact = await installedBy(observation, path, versioned);
    const old = olds.find((each) => fileOf(each) === path);
    const hadIt = ({ name, version }: Used): boolean => old?.gives?.[old.names?.indexOf(name) ?? -1]?.[0] === version;
    const [now] = old ? await retake(observation, old) : [];
    const late =
      old && now && now !== old ? versioned.filter((one) => hadIt(one) && !fact?.names?.includes(one.name)) : [];
    if (old && late.length > 0) {
      behind(path, late);
      facts.push(old);
    } else if (fact) facts.push(...(await retake(observation, fact)));
  }
  return facts;
}
