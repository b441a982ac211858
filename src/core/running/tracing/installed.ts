import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { decodeLoosely } from '../../files/encoding.ts';
import { spell } from '../../steps/lock-files/python.ts';

/** An installed package that a program read. All paths here have forward slashes. */
export interface Package {
  language: 'javascript' | 'python' | 'r';
  /** Empty for Yarn's map of all packages. */
  name: string;
  version: string | undefined;
  /** The folder that it was installed in or for. */
  home: string;
  /** In a store or an environment that serves projects, wherever that lies. */
  managed: boolean;
}

const MARK =
  /\/(?:node_modules|(?:site|dist)-packages|\.pnpm-store|\.?yarn\/(?:berry\/)?(?:cache|unplugged|__virtual__|install-state\.gz)|\.pnp\.(?:c?js|loader\.mjs|data\.json)|renv\/(?:library|cache|sandbox|staging)|v5(?=\/(?:[^/]+\/){0,2}R-\d))(?=\/|$)/;
const YARN_ZIP = /\/([^/]+?)-(?:npm-(\d+\.\d+\.\d+[^/]*)|[a-z]+)-[\da-f]{10}(?:-\w+)?\.zip(?:\/|$)/;
const R_PACKAGE = /^(.*\/R-(?:\d|devel)[^/]*\/[^/]+\/([^/]+)(?:\/[^/]+\/[\da-f]{32}\/\2)?)\/(.+)/;
const PYTHON_START = /^(_virtualenv|_distutils_hack|distutils-precedence|(site|user)customize|__pycache__)\b/;

export const slashed = (path: string): string => (/^([a-z]:)?\\/i.test(path) ? path.replaceAll('\\', '/') : path);
export const within = (folder: string, path: string): boolean => `${path}/`.startsWith(posix.join(folder, '/'));

/** What is absent gives undefined; any other failure is not an empty answer. */
function present<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (/^(ENOENT|ENOTDIR|EISDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
export const textOf = (path: string): string | undefined => present(() => decodeLoosely(readFileSync(path)));
export const namesIn = (folder: string): string[] => present(() => readdirSync(folder).sort()) ?? [];
export const real = (path: string): string | undefined => present(() => slashed(realpathSync(path)));

export function memoized<T>(find: (key: string) => T, cache = new Map<string, T>()): (key: string) => T {
  return (key) => (cache.has(key) ? cache : cache.set(key, find(key))).get(key) as T;
}

/** Deno refuses even a look into /proc, /sys and /dev, unless it was given every permission. */
function exists(path: string): boolean {
  try {
    return existsSync(path);
  } catch {
    return false;
  }
}

const environments = new Map<string, string | undefined>();
const environmentOf: (folder: string) => string | undefined = memoized((folder) => {
  // A process that lives long must see an environment that is made later.
  if (!environments.size) setTimeout(() => environments.clear(), 1000).unref();
  const has = (name: string): boolean => exists(`${folder}/${name}`);
  // After `python -m venv .`, the project's own files lie beside pyvenv.cfg.
  if (has('pyvenv.cfg') && !['.git', '.steno', 'pyproject.toml', 'requirements.txt'].some(has)) return folder;
  const parent = posix.dirname(folder);
  return parent === folder || parent === '.' ? undefined : environmentOf(parent);
}, environments);

/** Whether a path lies in installed packages, or in their managers' state. */
export function isInstalled(absolute: string): boolean {
  const path = slashed(absolute);
  return MARK.test(path) || environmentOf(posix.dirname(path)) !== undefined;
}

function manifest(folder: string): Record<string, unknown> {
  const text = textOf(`${folder}/package.json`);
  try {
    return { ...JSON.parse(text?.trim() ?? '{}') };
  } catch {
    return {};
  }
}

/** The distribution that each file of a site-packages folder belongs to, or null for a project's link to itself. */
function distributions(site: string): Map<string, Package | null> {
  const owners = new Map<string, Package | null>();
  const managed = environmentOf(site) !== undefined;
  for (const folder of namesIn(site)) {
    const [, name, version] = /^(.+?)(?:-(\d[^-]*)(?:-py.*)?)?\.(?:dist|egg)-info$/.exec(folder) ?? [];
    if (!name) continue;
    const lines = (file: string): string[] => textOf(`${site}/${folder}/${file}`)?.split(/\r?\n/) ?? [];
    const editable = /"editable":\s*true/.test(lines('direct_url.json').join(''));
    const owner = editable ? null : { language: 'python' as const, name: spell(name), version, home: site, managed };
    const files = lines('RECORD').map((row) => /^"(.*?)",/.exec(row)?.[1] ?? row.split(',')[0] ?? '');
    for (const file of [...files, `${folder}/METADATA`, `${folder}/PKG-INFO`])
      if (file) owners.set(posix.join(site, file.replaceAll('\\', '/')), owner);
    for (const module of lines('top_level.txt')) if (module) owners.set(module, owner);
  }
  return owners;
}

/** Gives a function from a path to the package that holds it. It looks at each package on disk memoized. */
export function packageFinder(root: string): (path: string) => Package | undefined {
  const manifestOf = memoized(manifest);
  const realOf = memoized(real);
  const ownersIn = memoized(distributions);
  const rVersion = memoized((folder) => /^Version:\s*(\S+)/m.exec(textOf(`${folder}/DESCRIPTION`) ?? '')?.[1]);
  const sitesOf = memoized((environment) =>
    ['Lib', ...namesIn(`${environment}/lib`).map((python) => `lib/${python}`)].map(
      (lib) => `${environment}/${lib}/site-packages`,
    ),
  );

  function javascript(path: string, home: string): Package | undefined {
    let found: Package | undefined;
    let folder = '';
    for (const match of path.matchAll(/\/node_modules\/((?:@[^/]+\/)?[^/.@][^/]*)/g)) {
      // What a package bundles is part of that package.
      const outer = found && manifestOf(folder);
      if (outer && (match.index > folder.length || outer.bundleDependencies || outer.bundledDependencies)) break;
      folder = path.slice(0, match.index + match[0].length);
      const { version } = manifestOf(folder);
      const managed = /\/v\d+\/links\/|\/install\/cache\/links\//.test(home);
      found = { language: 'javascript', name: match[1] ?? '', version: version?.toString(), home, managed };
    }
    const target = found && realOf(folder);
    // A link to a workspace leads to the project's own files.
    return target && (!within(root, target) || MARK.test(target.slice(root.length))) ? found : undefined;
  }

  function python(path: string, site: string): Package | undefined {
    const inner = path.slice(site.length + 1);
    // Looking for plug-ins reads entry_points.txt of every package; asking for a version reads METADATA.
    if (/^[^/]+-info(\/|$)/.test(inner) && !/\/(METADATA|PKG-INFO)$/.test(inner)) return undefined;
    const source = inner.replace(/(^|\/)__pycache__\/([^/.]+)\.[^/]*$/, '$1$2.py');
    if (!source || PYTHON_START.test(source)) return undefined;
    const owner = ownersIn(site).get(`${site}/${source}`);
    if (owner !== undefined || !present(() => statSync(path).isFile())) return owner ?? undefined;
    const module = source.split(/[/.]/)[0] ?? '';
    const managed = environmentOf(site) !== undefined;
    const stray = { language: 'python' as const, name: spell(module), version: undefined, home: site, managed };
    return ownersIn(site).get(module) ?? (module ? stray : undefined);
  }

  return (path) => {
    const start = within(root, path) ? root.length : 0;
    const match = MARK.exec(path.slice(start));
    const [mark = '', home] = [match?.[0], path.slice(0, start + (match?.index ?? 0))];
    if (mark.endsWith('-packages')) return python(path, home + mark);
    if (/node_modules|unplugged|pnpm-store/.test(mark)) return javascript(path, home);
    if (/yarn\/|\/\.pnp\./.test(mark)) {
      const [, name = '', version] = YARN_ZIP.exec(path.slice(path.lastIndexOf('/cache/'))) ?? [];
      if (name || /\.(zip|c?js)$/.test(path)) return { language: 'javascript', name, version, home, managed: !!name };
    }
    const [, folder = '', name, file = ''] = (mark && !mark.endsWith('sandbox') && R_PACKAGE.exec(path)) || [];
    // renv reads the description of every package as it starts.
    if (name && !/^(DESCRIPTION|Meta|Meta\/package\.rds)$/.test(file) && rVersion(folder))
      return { language: 'r', name, version: rVersion(folder), home, managed: true };
    const environment = mark ? undefined : environmentOf(posix.dirname(path));
    return (environment ? sitesOf(environment) : []).map((site) => ownersIn(site).get(path)).find(Boolean) ?? undefined;
  };
}
