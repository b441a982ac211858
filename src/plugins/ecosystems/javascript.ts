import { posix } from 'node:path';
import type { Trace } from '../../core/index.ts';
import { own, withoutBom } from '../../system/index.ts';
import type { Ecosystem, Package, PackageManagers } from './ecosystem.ts';
import { memoized, namesIn, real, slashed, textOf, within } from './installed.ts';
import { type Entry, entry, known, type LockFile, list, table, tables, word, yaml } from './lock-file.ts';
import { versionFile } from './pin-file.ts';

/** Splits `@scope/name@rest`. */
function split(spec: string): [name: string, rest: string] {
  const at = spec.indexOf('@', 1);
  return at < 0 ? [spec, ''] : [spec.slice(0, at), spec.slice(at + 1)];
}

/** An address counts only where no hash or registry's version says which code it holds. */
function origin(address: unknown, integrity: unknown): unknown[] {
  const url = word(address);
  if (!/^https?:/.test(url) || url.includes('.git#')) return [url, word(integrity)];
  return [integrity ? '' : url.slice(url.lastIndexOf('/-/') + 1), word(integrity)];
}

/** Where a version such as `file:gen` or `link:../gen` leads. Yarn adds a hash, and the workspace that it is relative to. */
function local(spec: string): Pick<Entry, 'source' | 'link'> {
  const [, how, path = ''] = /^(file:|link:|portal:|workspace:|(?=\.\.?\/))([^#]*?)(?:#|::|$)/.exec(spec) ?? [];
  const from = /locator=[^&]*workspace%3A([^&]*)/.exec(spec)?.[1] ?? '.';
  const place = posix.isAbsolute(path) ? path : posix.join(decodeURIComponent(from), path);
  return how === undefined ? {} : how === 'file:' || how === '' ? { source: place } : { link: place };
}

function npm(text: string): LockFile {
  const lock = table(JSON.parse(text));
  known(lock.lockfileVersion, /^[123]$/);
  const nested = (within: string, dependencies: unknown): [string, Record<string, unknown>][] =>
    tables(dependencies).flatMap(([folder, found]) => {
      const place = `${within}node_modules/${folder}`;
      const [name, version] = word(found.version).startsWith('npm:') ? split(word(found.version).slice(4)) : [];
      return [[place, name ? { ...found, name, version } : found], ...nested(`${place}/`, found.dependencies)];
    });
  const places = lock.lockfileVersion === 1 ? nested('', lock.dependencies) : tables(lock.packages ?? null);
  const entries = places.flatMap(([place, { name, version, resolved, integrity, patched, link }]) => {
    const folder = place.split('node_modules/').slice(1).at(-1);
    const code = [...origin(resolved, integrity), patched];
    const from = link ? { link: word(resolved) } : local(word(resolved ?? version));
    return folder ? [{ ...entry([word(name ?? folder), folder], word(version), code, [place]), ...from }] : [];
  });
  return { entries };
}

async function bun(text: string): Promise<LockFile> {
  const { parse } = await import('jsonc-parser/lib/esm/main.js');
  const errors: Parameters<typeof parse>[1] = [];
  const lock = table(parse(text, errors, { allowTrailingComma: true }));
  if (errors.length) throw new Error('not JSON');
  known(lock.lockfileVersion, /^[012]$/);
  const entries = Object.entries(table(lock.packages)).map(([place, value]) => {
    const [spec, ...rest] = list(value);
    const [name, version] = split(word(spec));
    const folder = place.split('/').slice(place.split('/').at(-2)?.startsWith('@') ? -2 : -1);
    const patch = word(table(lock.patchedDependencies)[word(spec)]) || undefined;
    // The registry's address comes before the table of dependencies, and hashes after it.
    const hashes = rest.slice(rest.findIndex((part) => typeof part === 'object') + 1);
    return { ...entry([name, folder.join('/')], version, [hashes, patch], [place]), patch, ...local(version) };
  });
  return { entries };
}

async function pnpm(text: string): Promise<LockFile> {
  // From pnpm 11, a first document may lock pnpm itself and its plug-ins.
  const lock = await yaml(text.replace(/^---.*?\n--- *\n/s, ''));
  known(lock.lockfileVersion, /^(6\.[01]|9\.0)$/);
  const packages = table(lock.packages);
  const snapshots = tables(lock.snapshots ?? packages);
  // A key ends in its peers' versions, which matter only for peers that were read.
  const trimmed = (key: string, named: ReadonlySet<string>): string[] =>
    key.split(/[()]/).filter((part, at) => !at || (part && (!part.includes('@') || named.has(split(part)[0]))));
  const byKey = new Map<string, Entry>();
  for (const [key] of snapshots) {
    const [id = '', suffix] = key.split(/[()]/);
    const found = table(packages[key] ?? packages[id] ?? null);
    const [name, version] = split(id.replace(/^\//, ''));
    const { tarball, integrity, ...source } = table(found.resolution);
    const code = [...origin(tarball, integrity), source, suffix?.startsWith('patch_hash=') ? suffix : ''];
    const from = source.directory ? { source: word(source.directory) } : local(word(tarball));
    byKey.set(key, { ...entry([word(found.name ?? name)], word(found.version ?? version), code), ...from });
  }
  const entries = [...byKey.values()];
  for (const [from, found] of [...tables(lock.importers ?? { '.': lock }), ...snapshots])
    for (const group of [found.dependencies, found.devDependencies, found.optionalDependencies])
      for (const [name, wanted] of Object.entries(table(group))) {
        const to = word(typeof wanted === 'string' ? wanted : table(wanted).version);
        const linked = to.startsWith('link:')
          ? { ...entry([], to, []), link: posix.join(from, to.slice(5)) }
          : undefined;
        const target = linked ?? byKey.get(`${name}@${to}`) ?? byKey.get(`/${name}@${to}`) ?? byKey.get(to);
        if (!target) throw new Error('a dependency has no entry');
        if (linked) entries.push(linked);
        target.names.push(name);
        const by = typeof wanted === 'string' ? byKey.get(from) : undefined;
        target.wiring.push({
          by,
          says: (named: ReadonlySet<string>) => [trimmed(from, named), name, trimmed(to, named)],
        });
      }
  return { entries };
}

async function yarn(text: string): Promise<LockFile> {
  if (/^# yarn lockfile v1 *$/m.test(text)) return classic(text);
  const { __metadata, ...lock } = await yaml(text);
  known(table(__metadata).version, /^([4-9]|10)$/);
  const entries: Entry[] = [];
  const byRange = new Map<string, Entry>();
  const asked: [workspace: string, range: string][] = [];
  for (const [key, found] of tables(lock)) {
    const ranges = key.split(', ');
    const [name, source] = split(word(found.resolution ?? null).replace(/(::|%3A%3A)__archiveUrl[^#]*/, ''));
    const names = [name, ...ranges.map((range) => split(range)[0])];
    const linked = found.linkType === 'soft';
    const made = entry(names, linked ? '' : word(found.version), [source, found.checksum], linked ? [] : ranges);
    entries.push(Object.assign(made, local(source)));
    for (const range of ranges) byRange.set(range, made);
    if (linked) for (const pair of Object.entries(table(found.dependencies))) asked.push([source, pair.join('@')]);
  }
  for (const [workspace, range] of asked) {
    const target = byRange.get(range) ?? byRange.get(split(range).join('@npm:'));
    target?.wiring.push({ says: [workspace, range] });
  }
  return { entries };
}

function classic(text: string): LockFile {
  const blocks: { ranges: string[]; fields: Map<string, string> }[] = [];
  for (const whole of text.replaceAll('"', '').split('\n')) {
    const line = whole.trimEnd();
    const [, key, value = ''] = /^ {2}(\w+)(?:[ :](.*))?$/.exec(line) ?? [];
    const block = blocks.at(-1);
    if (key && block) block.fields.set(key, value);
    else if (/^[^\s#].*:$/.test(line)) blocks.push({ ranges: line.slice(0, -1).split(', '), fields: new Map() });
    else if (!/^(#| {4}|\s*$)/.test(line)) throw new Error('not a line of yarn.lock');
  }
  const entries = blocks.map(({ ranges, fields }) => {
    const names = ranges.map(split).flatMap(([name, to]) => [/^npm:/.test(to) ? split(to.slice(4))[0] : name, name]);
    const code = origin(fields.get('resolved'), fields.get('integrity'));
    // Nothing but its range says where a folder is.
    const from = local(split(ranges[0] ?? '')[1]);
    const place = fields.has('resolved') ? [] : Object.values(from);
    return {
      ...entry(names, from.link ? '' : word(fields.get('version') ?? null), [...code, ...place], ranges),
      ...from,
    };
  });
  return { entries };
}

const PLACES =
  /node_modules|\.pnpm-store|\.?yarn\/(?:berry\/)?(?:cache|unplugged|__virtual__|install-state\.gz)|\.pnp\.(?:c?js|loader\.mjs|data\.json)/;
const IN_PLACE = new RegExp(`/(?:${PLACES.source})(?=/|$)`);
/** What lies among packages and is no code: the managers' notes and launchers, and caches. */
const STATE = /\/node_modules(?:\/\.(?:bin|cache|pnpm\/lock\.yaml)\b.*|\/[.@][^/]*)?$|\/\.pnpm-store\//;
const YARN_ZIP = /\/([^/]+?)-(?:npm-(\d+\.\d+\.\d+[^/]*)|[a-z]+)-[\da-f]{10}(?:-\w+)?\.zip(?:\/|$)/;
const READERS = {
  'package-lock.json': npm,
  'npm-shrinkwrap.json': npm,
  'pnpm-lock.yaml': pnpm,
  'yarn.lock': yarn,
  'bun.lock': bun,
};

function manifest(folder: string): Record<string, unknown> {
  const text = textOf(`${folder}/package.json`);
  try {
    return { ...JSON.parse(text?.trim() ?? '{}') };
  } catch {
    return {};
  }
}

const finder: PackageManagers['finder'] = (root) => {
  const [manifestOf, realOf] = [memoized(manifest), memoized(real)];

  function inModules(path: string, home: string): Package | undefined {
    let found: Package | undefined;
    let folder = '';
    for (const match of path.matchAll(/\/node_modules\/((?:@[^/]+\/)?[^/.@][^/]*|\.store\/[^/]+\/package(?=\/))/g)) {
      // What a package bundles is part of that package.
      const outer = found && manifestOf(folder);
      if (outer && (match.index > folder.length || outer.bundleDependencies || outer.bundledDependencies)) break;
      folder = path.slice(0, match.index + match[0].length);
      const { name, version } = manifestOf(folder);
      // Yarn's store has each package in a folder called `package`.
      const called = match[1]?.startsWith('.') ? name : match[1];
      const managed = /\/v\d+\/links\/|\/install\/cache\/links\//.test(home);
      found = { name: String(called ?? ''), version: version?.toString(), home, managed, folder };
    }
    if (!found) return STATE.test(path) ? undefined : { name: '', version: undefined, home, managed: false };
    const target = realOf(folder);
    // A link to a workspace leads to the project's own files.
    const isLink = target && !IN_PLACE.test(within(root, target) ? target.slice(root.length) : target);
    return isLink ? { ...found, version: undefined, link: target } : target ? found : undefined;
  }

  return (path, place, home) => {
    if (/node_modules|unplugged|pnpm-store/.test(place)) return inModules(path, home);
    const [, name = '', version] = YARN_ZIP.exec(path.slice(path.lastIndexOf('/cache/'))) ?? [];
    return name || /\.(zip|c?js)$/.test(path) ? { name, version, home, managed: name !== '' } : undefined;
  };
};

const NAMED = /^(.*?)\/node_modules(?:\/(@[^/]+))?(?:\/([^/.@][^/]*)(\/.*)?)?$/;
/** A resolver tries a name with each of these before it tries the folder. */
const TRIED = /(?:\.d)?\.(?:[cm]?[jt]sx?|json|node|css|wasm)$/;

function sought({ missed, checked, read, listings }: Trace): ReturnType<NonNullable<PackageManagers['sought']>> {
  const named = (path: string): { name: string; home: string; path: string; isWhole: boolean }[] => {
    const [, home, scope, name, rest = ''] = NAMED.exec(slashed(path)) ?? [];
    const whole = [scope, name].filter(Boolean).join('/');
    const folder = path.slice(0, path.length - rest.length);
    return home === undefined ? [] : [{ name: whole, home, path: folder, isWhole: name !== undefined }];
  };
  const among = (paths: string[]): ReturnType<typeof named> =>
    paths.filter((path) => path.includes('node_modules')).flatMap(named);
  const lacking = among([...missed]).filter(({ name }) => name !== 'package.json');
  const found = new Set(among([...checked, ...read.keys()]).map(({ name }) => name));
  const asked = new Set([...found, ...lacking.map(({ name }) => name)]);
  const isTried = (name: string): boolean => TRIED.test(name) && asked.has(name.replace(TRIED, ''));
  const every = (name: string): string => (name ? `${name}/*` : '*');
  return [
    ...lacking
      .filter(({ name }) => !name || (!found.has(name) && !isTried(name)))
      .map((each) => (each.isWhole || !each.name ? each : { ...each, name: every(each.name) })),
    ...among(listings.map(({ folder }) => folder)).flatMap((each) =>
      each.isWhole ? [] : { ...each, name: every(each.name) },
    ),
  ];
}

const VERSIONED = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];

/** A package.json without the versions that it asks for, which the lock file answers for, and those versions. */
function splitManifest(text: string): { rest: string; versions: string[] } | undefined {
  try {
    const fields: Record<string, object | undefined> = JSON.parse(withoutBom(text));
    const rest = Object.entries(fields).filter(([key]) => !VERSIONED.includes(key));
    return {
      rest: JSON.stringify(rest),
      versions: VERSIONED.flatMap((key) => Object.values(fields[key] ?? {}).map(String)),
    };
  } catch {
    return undefined;
  }
}

export const javascript: Ecosystem = {
  name: 'javascript',
  // Where Babel, webpack and others keep theirs, a folder each.
  caches: { 'set aside': /node_modules\/\.cache\/[^/]+/ },
  state: /\/(?:\.npm|tsx-\d+|jest_\w+|\.nvm\/alias)\/|\/\.?npmrc$/,
  variables: ['NODE_PATH'],
  tools: [{ name: 'node', programs: ['node', 'nodejs'], aliases: ['nodejs'] }, { name: 'bun' }, { name: 'deno' }],
  pins: [versionFile('node', '.nvmrc', '.node-version')],
  manifest: {
    name: 'package.json',
    split: splitManifest,
    local: /^(?:file:|link:|portal:|\.)/,
    countsWholeWith: 'yarn.lock',
  },
  packages: {
    places: PLACES,
    finder,
    sought,
    copies: { 'pnpm-lock.yaml': 'node_modules/.pnpm/lock.yaml' },
    patcher: {
      name: 'patch-package',
      folder: 'patches',
      ending: '.patch',
      // As in `@scope+name+1.0.0.patch`, and `outer++name+1.0.0.patch`.
      isFor: (file, name) => `++${file}`.includes(`++${name.replace('/', '+')}+`),
    },
    reader: (name) => (name === 'lock.yaml' ? pnpm : own(READERS, name)),
    locksIn(folder) {
      const names = namesIn(folder);
      return names.filter((name) => own(READERS, name) || (name === 'bun.lockb' && !names.includes('bun.lock')));
    },
    scope({ home, managed }, { root, top, started }) {
      if (within(root, home) || (within(top, home) && within(home, root))) return { look: 'beside', isOurs: true };
      const isOurs = managed || started.some((folder) => real(`${folder}/node_modules`) === `${home}/node_modules`);
      // A global tool, such as npm itself, has its own copies of packages that the project may also use.
      return isOurs || within(home, root) ? { look: 'either', isOurs } : undefined;
    },
  },
};
