import fs from 'node:fs';
import { homedir } from 'node:os';
import { join, posix, resolve } from 'node:path';
import type { Checkout, Submodule } from '../../core/index.ts';
import {
  between,
  childOf,
  type Env,
  ifPresent,
  isSafePath,
  isWithin,
  lstat,
  nearest,
  once,
  parentOf,
  StenoError,
  stampOf,
} from '../../system/index.ts';
import { shellWord } from '../../text/shell.ts';
import { attributesOf, cleaned, lastWordOn } from './attributes.ts';
import { commitId, commonFolderOf, entriesOf, git, indexOf, isOn, SUBMODULE, settingsOf } from './git.ts';
import { ignoreRules } from './ignore-rules.ts';

/** What git makes of a working folder. Each thing is asked of git at most once, and only when it is wanted. */
export function checkoutOf(root: string, credentials?: Env): Checkout {
  const repository = nearest(root, ['.git']);
  const top = repository ?? root;
  const prefix = between(top, root);
  const read = (absolute: string): string => (lstat(absolute)?.isFile() ? fs.readFileSync(absolute, 'utf8') : '');
  const readLinked = (absolute: string): string => read(ifPresent(() => fs.realpathSync(absolute)) ?? absolute);
  const settings = once(() => (repository ? settingsOf(root) : new Map<string, string>()));
  const ofUser = (name: string): string => join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', name);
  const index = once(() => new Map((repository ? indexOf(top) : []).map((entry) => [entry.path, entry])));

  const rules = once(() => {
    // What only this machine ignores is never committed, so it must not count here either.
    const own = settings()
      .get('core.excludesfile')
      ?.replace(/^~(?=\/)/, homedir());
    const files = repository ? [resolve(top, own || ofUser('ignore')), join(commonFolderOf(top), 'info/exclude')] : [];
    return ignoreRules(
      prefix,
      (folder) => read(join(top, folder, '.gitignore')),
      settings(),
      files.map(readLinked).join('\n'),
    );
  });

  /** A file that git tracks is not ignored, whatever the rules say. These are those, and their folders. */
  const tracked = once(() => {
    const paths = new Set<string>();
    for (const path of repository ? entriesOf(git(root, ['ls-files', '-zci', '--exclude-standard'])) : []) {
      paths.add(path.normalize('NFC'));
      for (let folder = parentOf(path); folder !== '.'; folder = parentOf(folder))
        paths.add(`${folder.normalize('NFC')}/`);
    }
    return paths;
  });

  const submodules = once(() => {
    const pinned = repository && lstat(join(top, '.gitmodules')) ? [...index().values()] : [];
    const own = pinned.filter(({ mode, path }) => mode === SUBMODULE && isWithin(prefix, path));
    return new Map(
      own.map(({ path, id }): [string, Submodule] => {
        const folder = join(top, path);
        const isHere = lstat(join(folder, '.git')) !== undefined;
        const isChanged = (): boolean => isHere && git(folder, ['status', '--porcelain']) !== '';
        return [between(root, folder), { commit: (isHere && commitId(folder, 'HEAD')) || id, isHere, isChanged }];
      }),
    );
  });

  const attributes = once(() =>
    attributesOf(
      (folder) => read(join(top, folder, '.gitattributes')),
      () => isOn(settings().get('core.ignorecase')),
      readLinked(join(commonFolderOf(top), 'info/attributes')),
    ),
  );

  const inners = new Map<string, Checkout>();
  function inner(folder: string): Checkout {
    if (!inners.has(folder)) inners.set(folder, checkoutOf(join(root, folder)));
    return inners.get(folder) as Checkout;
  }

  function conversion(path: string): string {
    const words = repository ? attributes()(childOf(prefix, path)) : [];
    if (words.length === 0) return '';
    const filter = lastWordOn(words, 'filter');
    const program =
      filter === 'lfs'
        ? undefined
        : (settings().get(`filter.${filter}.process`) ?? settings().get(`filter.${filter}.clean`));
    return [program, lastWordOn(words, 'working-tree-encoding'), lastWordOn(words, 'ident') === '' && 'ident']
      .filter(Boolean)
      .join(' ');
  }

  const whole = once(() => checkoutOf(top));
  const outer = new Map<string, { stamp: string; bytes: Buffer }>();
  async function above(path: string): Promise<Buffer | undefined> {
    const real = isSafePath(posix.join(prefix, path)) && ifPresent(() => fs.realpathSync(join(root, path)));
    const stats = real && isSafePath(between(top, real)) ? lstat(real) : undefined;
    if (!real || !stats?.isFile() || whole().ignored(between(top, real))) return undefined;
    if (outer.get(path)?.stamp !== stampOf(stats))
      outer.set(path, { stamp: stampOf(stats), bytes: fs.readFileSync(real) });
    return outer.get(path)?.bytes;
  }

  return {
    above,
    conversion,
    cleaned: (path) =>
      conversion(path) === 'ident' && !fs.readFileSync(join(root, path)).includes('$Id:')
        ? undefined
        : cleaned(top, childOf(prefix, path)),
    submodules,
    tracked: once(() =>
      [...index().keys()].filter((path) => isWithin(prefix, path)).map((path) => posix.relative(prefix, path)),
    ),
    notCheckedOut: (path) =>
      submodules().get(path)?.isHere === false
        ? new StenoError(
            'Not checked out',
            `the submodule ${path} is empty.`,
            `Fetch it: git submodule update --init ${shellWord(path)}`,
          )
        : undefined,
    inPast: async (file, ask) =>
      repository ? (await import('./commit-tree.ts')).askPast({ root, credentials }, 'HEAD', file, ask) : undefined,
    countsWhole: (folder) => rules().countsWhole(folder),
    ignored(path) {
      const [folder, submodule] = [...submodules()].find(([each]) => isWithin(each, path)) ?? [];
      // The files of one that is not checked out are as unknown as ignored ones, and one that is has rules of its own.
      if (folder !== undefined && path.length > folder.length + 1)
        return !submodule?.isHere || inner(folder).ignored(path.slice(folder.length + 1));
      return !submodule && rules().ignored(path) && !tracked().has(path.normalize('NFC'));
    },
    storedMode(path) {
      if (process.platform !== 'win32' && isOn(settings().get('core.filemode') ?? 'true')) return undefined;
      const mode = index().get(childOf(prefix, path))?.mode;
      return { isExecutable: mode === undefined ? undefined : mode === '100755' };
    },
  };
}
