import { statSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { factsOf, filesNamed, isFold, pathsIn, type Recorded, type Trace, type Tree } from '../../core/index.ts';
import { discard, ifReadable, locate, lstat, once, own, quietly, type Site, stampOf } from '../../system/index.ts';
import type { Ecosystem, Package, PackageManagers } from './ecosystem.ts';
import {
  exists,
  matching,
  memoized,
  namesIn,
  present,
  slashed,
  textOf,
  upward,
  whileSame,
  within,
} from './installed.ts';
import { type Entry, entry, known, type LockFile, list, table, toml, word } from './lock-file.ts';
import { versionFile } from './pin-file.ts';

/** PEP 503. */
const spell = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '-');

const hashes = (files: unknown[]): string[] =>
  files
    .map((file) => table(file))
    .map(({ hash, url, path, file }) => word(hash ?? url ?? path ?? file).replace(/^.*\//s, ''))
    .sort();

async function uv(text: string): Promise<LockFile> {
  const lock = await toml(text);
  known(lock.version, /^1$/);
  const byVersion = new Map<string, Entry[]>();
  const packages = list(lock.package).map((value) => {
    const found = table(value);
    const { registry, ...source } = table(found.source);
    const own = Boolean(source.virtual ?? source.editable);
    const files = hashes([...list(found.wheels), ...(found.sdist ? [found.sdist] : [])]);
    const name = spell(word(found.name ?? null));
    const made = entry([name], own ? '' : word(found.version), [source, files], list(found['resolution-markers']));
    const key = `${name} ${found.version}`;
    byVersion.set(key, [...(byVersion.get(key) ?? []).slice(-20), made]);
    return { found, made, by: own ? undefined : made };
  });
  for (const { found, by } of packages) {
    const groups = ['optional-dependencies', 'dev-dependencies'].flatMap((key) => Object.entries(table(found[key])));
    for (const [group, wanted] of [['', found.dependencies], ...groups])
      for (const { name, version, marker, source } of list(wanted).map((value) => table(value))) {
        // A dependency gives a version only where the file holds several, and only its source tells equal ones apart.
        const targets = byVersion.get(`${name} ${version}`) ?? [];
        const says = [found.name, by?.version, group, marker, targets.length > 1 ? source : ''];
        for (const target of targets) target.wiring.push({ by, says });
      }
  }
  return { entries: packages.map(({ made }) => made), spell };
}

async function poetry(text: string): Promise<LockFile> {
  const lock = await toml(text);
  const metadata = table(lock.metadata);
  known(metadata['lock-version'], /^(1\.[01]|2\.[01])$/);
  const oldFiles = new Map(Object.entries(table(metadata.files)).map(([name, files]) => [spell(name), files]));
  const entries = list(lock.package).map((value) => {
    const found = table(value);
    const name = spell(word(found.name ?? null));
    const source = table(found.source).type === 'legacy' ? {} : table(found.source);
    const code = [source, hashes(list(found.files ?? oldFiles.get(name)))];
    return entry([name], word(found.version), code, [[found.markers, found['python-versions']]]);
  });
  return { entries, spell };
}

/** Whether a version meets clauses such as `>=2,<3`, going by its release numbers. What those cannot tell passes. */
function meets(clauses: string, version: string): boolean {
  const have = /^\d+(?:\.\d+)*(?=\+|$)/.exec(version)?.[0].split('.').map(Number);
  return clauses.split(',').every((clause) => {
    const [, sign, numbers, star] = /^([<>]=?|[=!~]=)(\d+(?:\.\d+)*)(\.\*)?$/.exec(clause) ?? [];
    const want = numbers?.split('.').map(Number);
    if (!have || !want) return true;
    const orderUpTo = (length: number): number =>
      Array.from({ length }, (_, at) => (have[at] ?? 0) - (want[at] ?? 0)).find(Boolean) ?? 0;
    const order = orderUpTo(star ? want.length : Math.max(have.length, want.length));
    if (sign === '~=') return order >= 0 && orderUpTo(want.length - 1) === 0;
    return sign === '!=' ? order !== 0 : (sign?.includes(order < 0 ? '<' : order > 0 ? '>' : '=') ?? true);
  });
}

function requirements(text: string): LockFile {
  if (/\0|^(<{7}|={7}|>{7})/m.test(text)) throw new Error('not a list of requirements');
  const lock = { entries: [] as Entry[], shared: [] as string[], includes: [] as string[], spell };
  // As in pip, a backslash does not continue a line that is all comment.
  const lines = text.split('\n').map((line) => (line.trimStart().startsWith('#') ? ' ' : line));
  for (const whole of lines.join('\n').replaceAll('\\\n', '').split('\n')) {
    const line = (whole.split(/\s#/, 1)[0] ?? '').replace(/\s+/g, ' ').trim();
    const [wanted = '', ...options] = line.replaceAll('--hash ', '--hash=').split(/ (?=--)/);
    const [, name, rest = ''] = /^([a-z\d][\w.-]*) ?((?:[[(<>=!~;@].*)?)$/i.exec(wanted) ?? [];
    const egg = /[#&]egg=([\w.-]+)/.exec(line)?.[1];
    const included = /^(?:-[rc] ?|--(?:requirement|constraint)[ =])(.+)/.exec(line)?.[1];
    if (included) lock.includes.push(included.replace(/["']/g, ''));
    if (name && !/\.(whl|zip|tar\.gz)$/.test(name)) {
      const spec = rest.replaceAll(' ', '').replaceAll('"', "'");
      const version = /^(?:\[[^\]]*\])?===?([^;]*)/.exec(spec)?.[1] ?? '';
      const range = /^(?:\[[^\]]*\])?\(?([^;@)]*)/.exec(spec)?.[1] ?? '';
      const allows = range === '' ? undefined : (installed: string) => meets(range, installed);
      lock.entries.push({ ...entry([spell(name)], version, [spec, options.sort()]), allows });
    } else if (egg) lock.entries.push(entry([spell(egg)], '', [line]));
    else if (line) lock.shared.push(line);
  }
  return lock;
}

const AT_START = /^(_virtualenv|_distutils_hack|distutils-precedence|(site|user)customize|__pycache__)\b/;
const BYTECODE = /(?<=^|[/\\])__pycache__[/\\]([^/\\.]+)\.[^/\\]*\.pyc$/;

/** Gives the virtual environment that holds a folder. */
const environments = (): ((folder: string) => string | undefined) =>
  upward((folder) => {
    const has = (name: string): boolean => exists(`${folder}/${name}`);
    // After `python -m venv .`, the project's own files lie beside pyvenv.cfg.
    return has('pyvenv.cfg') && !['.git', '.steno', 'pyproject.toml', 'requirements.txt'].some(has);
  });

/** The distribution that each file of a site-packages folder belongs to. */
function distributions(site: string, managed: boolean): Map<string, Package> {
  const owners = new Map<string, Package>();
  for (const folder of namesIn(site)) {
    const [, name, version] = /^(.+?)(?:-(\d[^-]*)(?:-py.*)?)?\.(?:dist|egg)-info$/.exec(folder) ?? [];
    if (!name) continue;
    const lines = (file: string): string[] => textOf(`${site}/${folder}/${file}`)?.split(/\r?\n/) ?? [];
    const origin = lines('direct_url.json').join('');
    const url = origin.includes('"vcs_info"') ? undefined : /"url":\s*"(file:[^"]*)"/.exec(origin)?.[1];
    const from = url && ifReadable(() => slashed(fileURLToPath(url)));
    const owner: Package = { name: spell(name), version, home: site, managed, folder: site };
    Object.assign(
      owner,
      /"editable":\s*true/.test(origin) ? { link: from ?? site, version: undefined } : { source: from },
    );
    const files = lines('RECORD').map((row) => /^"(.*?)",/.exec(row)?.[1] ?? row.split(',')[0] ?? '');
    for (const file of [...files, `${folder}/METADATA`, `${folder}/PKG-INFO`])
      if (file) owners.set(posix.join(site, file.replaceAll('\\', '/')), owner);
    for (const module of lines('top_level.txt')) if (module) owners.set(module, owner);
  }
  return owners;
}

const knownOwners = whileSame<Map<string, Package>>();

const finder: PackageManagers['finder'] = () => {
  const environmentOf = environments();
  const ownersIn = memoized((site) =>
    knownOwners(site, stampOf(lstat(site)), () => distributions(site, environmentOf(site) !== undefined)),
  );
  const sitesOf = memoized((environment) =>
    ['Lib', ...namesIn(`${environment}/lib`).map((version) => `lib/${version}`)].map(
      (lib) => `${environment}/${lib}/site-packages`,
    ),
  );

  function inSite(path: string, site: string): Package | undefined {
    const inner = path.slice(site.length + 1);
    // Looking for plug-ins reads entry_points.txt of every package; asking for a version reads METADATA.
    if (/^[^/]+-info(\/|$)/.test(inner) && !/\/(METADATA|PKG-INFO)$/.test(inner)) return undefined;
    const source = inner.replace(/(^|\/)__pycache__\/([^/.]+)\.[^/]*$/, '$1$2.py');
    if (!source || AT_START.test(source)) return undefined;
    const owner = ownersIn(site).get(`${site}/${source}`);
    if (owner !== undefined || !present(() => statSync(path).isFile())) return owner;
    const module = source.split(/[/.]/)[0] ?? '';
    const managed = environmentOf(site) !== undefined;
    const stray = { name: spell(module), version: undefined, home: site, managed };
    return ownersIn(site).get(module) ?? (module ? stray : undefined);
  }

  return (path, place, home) => {
    if (place) return inSite(path, `${home}/${place}`);
    const environment = environmentOf(posix.dirname(path));
    return (environment ? sitesOf(environment) : []).map((site) => ownersIn(site).get(path)).find(Boolean);
  };
};

const isPython = (argv: readonly string[], { read, written }: Trace): boolean =>
  /python|\.py\b|\b(?:uv|poetry) run\b/.test(argv.join(' ')) ||
  [...read.keys(), ...written].some((path) => /\.pyc?$/.test(path));

function interpret(trace: Trace, argv: readonly string[]): void {
  const hasStarted = once(() => [...trace.read.keys(), ...trace.checked].some((path) => path.includes('/encodings/')));
  // Before an import Python asks about the folder three times, lists it, and goes on to a module or another folder.
  trace.listings = trace.listings.filter(({ folder, asks = 0, next = '/exit' }) => {
    const isImport =
      asks >= 3 &&
      !trace.searched.has(folder) &&
      hasStarted() &&
      (next === folder || /\.(?:pyc?|so)$|\/[^./]+$|\/python[\d.]+(?:\.zip)?$|-packages$/.test(next));
    if (isImport) trace.searched.set(folder, 'python');
    return !isImport;
  });
  // With no process to go by, its search looks like any other listing.
  const unowned = new Set(trace.listings.filter(({ by }) => !by).map(({ folder }) => folder));
  const mayHaveSearched = unowned.size > 0 && isPython(argv, trace);
  for (const [path, at] of [...trace.read]) {
    const source = trace.written.has(path) ? path : path.replace(BYTECODE, '$1.py');
    if (source !== path) trace.read.set(source, at);
    if (mayHaveSearched && source.endsWith('.py') && unowned.has(dirname(source)))
      trace.searched.set(dirname(source), 'python');
  }
}

/** Python trusts its bytecode while a source keeps its size and its second, which a quick edit does. */
function dropBytecode(site: Site, changed: (ending: string) => string[]): void {
  for (const { dir, name } of changed('.py').map(posix.parse)) {
    quietly(() => {
      const folder = locate(site, posix.join(dir, '__pycache__'));
      for (const each of namesIn(folder))
        if (each.startsWith(`${name}.`) && each.endsWith('.pyc')) discard(join(folder, each));
    });
  }
}

/** The standard library, from `sys.stdlib_module_names` of Python 3.11, less the names that start with `_`. */
const STANDARD = `abc aifc antigravity argparse array ast asynchat asyncio asyncore atexit audioop base64 bdb binascii bisect builtins
bz2 cProfile calendar cgi cgitb chunk cmath cmd code codecs codeop collections colorsys compileall concurrent
configparser contextlib contextvars copy copyreg crypt csv ctypes curses dataclasses datetime dbm decimal difflib
dis distutils doctest email encodings ensurepip enum errno faulthandler fcntl filecmp fileinput fnmatch fractions
ftplib functools gc genericpath getopt getpass gettext glob graphlib grp gzip hashlib heapq hmac html http idlelib
imaplib imghdr imp importlib inspect io ipaddress itertools json keyword lib2to3 linecache locale logging lzma
mailbox mailcap marshal math mimetypes mmap modulefinder msilib msvcrt multiprocessing netrc nis nntplib nt ntpath
nturl2path numbers opcode operator optparse os ossaudiodev pathlib pdb pickle pickletools pipes pkgutil platform
plistlib poplib posix posixpath pprint profile pstats pty pwd py_compile pyclbr pydoc pydoc_data pyexpat queue
quopri random re readline reprlib resource rlcompleter runpy sched secrets select selectors shelve shlex shutil
signal site smtpd smtplib sndhdr socket socketserver spwd sqlite3 sre_compile sre_constants sre_parse ssl stat
statistics string stringprep struct subprocess sunau symtable sys sysconfig syslog tabnanny tarfile telnetlib
tempfile termios textwrap this threading time timeit tkinter token tokenize tomllib trace traceback tracemalloc tty
turtle turtledemo types typing unicodedata unittest urllib uu uuid venv warnings wave weakref webbrowser winreg
winsound wsgiref xdrlib xml xmlrpc zipapp zipfile zipimport zlib zoneinfo
sitecustomize usercustomize annotationlib compression`;

/**
 * Tells which new modules beside a script Python could come to import: one that the step's code mentions, or one that
 * would hide a standard module or a package. Code that computes what it imports could import any.
 */
async function importable(tree: Tree, step: Recorded): Promise<(module: string) => boolean> {
  const code = step.inputs
    .flatMap((input) => (isFold(input) ? filesNamed(tree, input) : pathsIn(input)))
    .filter((path) => /\.py$|(?:^|\/)[^./]+$/.test(path));
  const texts = await Promise.all(code.map(async (path) => (await tree.read(path))?.toString() ?? ''));
  const packages = factsOf(step).flatMap((fact) =>
    fact.type === 'packages' && 'names' in fact ? String(fact.names) : [],
  );
  const words = new Set(
    [STANDARD, step.command, ...texts, packages.join(' ').replaceAll('-', '_')].join(' ').split(/[^\p{L}\p{N}_]+/u),
  );
  const isComputed = ['import_module', '__import__', 'run_module', 'find_spec'].some((word) => words.has(word));
  return (module) => isComputed || module.startsWith('_') || words.has(module);
}

/** The packages that a source imports, going by the names of their modules. */
function importsIn(text: string): string[] {
  const standard = new Set(STANDARD.split(/\s/));
  return [...text.matchAll(/(?:^|[:;])[ \t]*(?:from +(\w+)[\w.]* +import\b|import +([\w., ]+))/gm)]
    .flatMap(([, from, modules = '']) => from ?? modules.split(',').map((each) => /\w*/.exec(each.trim())?.[0] ?? ''))
    .filter((name) => /^[a-z]/i.test(name) && !standard.has(name))
    .map(spell);
}

const REQUIREMENTS = /^(.*[-_.])?requirements.*\.txt$/;

export const python: Ecosystem = {
  name: 'python',
  litterFolders: /__pycache__|\.ipynb_checkpoints|\.(?:pytest|mypy|ruff)_cache/,
  // uv and pixi tag an environment as a cache.
  cacheAt: ({ has }) => (has('CACHEDIR.TAG') && (has('pyvenv.cfg') || has('conda-meta')) ? 'none' : undefined),
  variables: ['PYTHONPATH', 'VIRTUAL_ENV', 'PYENV_VERSION'],
  tools: [{ name: 'python' }, { name: 'uv' }],
  pins: [versionFile('python', '.python-version')],
  modules: { endings: ['.py', '.pyd', '.so'], importable },
  interpret,
  prepare: dropBytecode,
  packages: {
    places: /(?:site|dist)-packages/,
    hidden() {
      const environmentOf = environments();
      return (path) => environmentOf(posix.dirname(path)) !== undefined;
    },
    finder,
    // It lists the folder of packages, and so asks for none by name.
    imports: { ending: '.py', namesIn: importsIn },
    showsVersions: true,
    // A file that `-r` takes in may have any name.
    reader: (name) => (name.endsWith('.txt') ? requirements : own({ 'uv.lock': uv, 'poetry.lock': poetry }, name)),
    locksIn: (folder) => [
      ...matching(folder, /^(?:uv|poetry)\.lock$/),
      ...matching(folder, REQUIREMENTS),
      ...matching(`${folder}/requirements`, /\.txt$/).map((name) => `requirements/${name}`),
    ],
    scope({ home, managed }, { root, read }) {
      // `poetry run` reads Poetry's own packages before it starts the project's.
      const isLauncher =
        read.some((one) => one.home === home && /^(poetry|pipenv|pdm|hatch)$/.test(one.name)) &&
        read.some((one) => one.managed && one.home !== home);
      return isLauncher && !within(root, home) ? undefined : { look: 'either', isOurs: managed || within(root, home) };
    },
    builtIn: ['pip', 'setuptools'],
    unseen: (argv, trace) => (isPython(argv, trace) ? ['uv.lock', 'poetry.lock', 'requirements.txt'] : []),
  },
};
