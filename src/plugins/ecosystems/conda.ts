import { posix } from 'node:path';
import { lstat, stampOf } from '../../system/index.ts';
import type { Ecosystem } from './ecosystem.ts';
import { exists, matching, textOf, upward, whileSame } from './installed.ts';
import { known, list, table, tables, word, yaml } from './lock-file.ts';
import type { ToolPin } from './pin-file.ts';

/** A clone has no environment to tell that `r-vegan` installs vegan, and `matplotlib-base` matplotlib. */
const namesOf = (name: string): string[] => [
  name,
  name.replace(/^(?:r|bioconductor|py|python)-(?!base$)|-(?:base|python|core|nocgo|cgo)$/g, ''),
];

function requirement(spec: string): ToolPin {
  const [, name, rest = ''] = /^(?:[\w/.-]+::)?([a-z\d_][\w.-]*)\s*((?:[[=<>!~;@\d].*)?)$/i.exec(spec.trim()) ?? [];
  const version = /^(?:==?\s*)?(\d[\w.]*?)(?:\.?\*)?(?:[= ]\S+)?$/.exec(rest)?.[1];
  return { names: name ? namesOf(name) : [], version, says: spec.replace(/\s/g, '') };
}

async function environment(text: string): Promise<ToolPin[]> {
  const { dependencies, channels, variables } = await yaml(text);
  const specs = list(dependencies ?? null).flatMap((each) => (typeof each === 'string' ? each : list(table(each).pip)));
  return [{ names: [], says: [channels, variables] }, ...specs.map((spec) => requirement(word(spec)))];
}

/** Each environment lists the addresses of its packages, and those hold the name, version and build. */
async function pixi(text: string): Promise<ToolPin[]> {
  const lock = await yaml(text);
  known(lock.version, /^[4-7]$/);
  const addressOf = (found: Record<string, unknown>): string =>
    word(found.conda ?? found.pypi ?? found.url ?? found.path);
  const details = new Map(list(lock.packages).map((each) => [addressOf(table(each)), table(each)]));
  return tables(lock.environments ?? null).flatMap(([name, { packages }]) =>
    Object.values(table(packages)).flatMap((listed) =>
      list(listed).map((each) => {
        const address = addressOf(table(each));
        const found = details.get(address);
        const [, called, version] = /([^/]+)-([^/-]+)-[^/-]+\.(?:conda|tar\.bz2)$/.exec(address) ?? [];
        return {
          names: namesOf(word(found?.name ?? called ?? null)),
          version: word(found?.version ?? version),
          says: [name, posix.basename(address), found?.sha256],
        };
      }),
    ),
  );
}

const owners = whileSame<Map<string, string>>();

/** An environment has a list of the files of each package. Those of programs and of libraries' metadata are enough. */
function ownersOf(absolute: string): string[] {
  const prefix = upward((folder) => exists(`${folder}/conda-meta`))(posix.dirname(absolute));
  if (prefix === undefined) return [];
  const meta = `${prefix}/conda-meta`;
  const all = owners(meta, stampOf(lstat(meta)), () => {
    const found = new Map<string, string>();
    for (const file of matching(meta, /\.json$/))
      for (const [, path = ''] of textOf(`${meta}/${file}`)?.matchAll(
        /"(bin\/[^"/]+|[^"\s]+?-packages\/[^"/]+)["/]/g,
      ) ?? [])
        found.set(path, file.replace(/-[^-]+-[^-]+$/, ''));
    return found;
  });
  const owner = all.get(absolute.slice(prefix.length + 1).replace(/(-packages\/[^/]+)\/.*/, '$1'));
  return owner === undefined ? [] : namesOf(owner);
}

export const conda: Ecosystem = {
  name: 'conda',
  variables: ['CONDA_PREFIX'],
  pins: [
    { files: ['environment.yml', 'environment.yaml'], read: environment, hasLibraries: true, ownersOf },
    { files: ['pixi.lock'], read: pixi, hasLibraries: true, ownersOf },
  ],
};
