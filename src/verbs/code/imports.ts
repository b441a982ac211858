import { posix } from 'node:path';
import { childOf, parentOf } from '../../core/paths.ts';
import { isData, isTest } from './definitions.ts';
import type { Language } from './languages/language.ts';
import { languageOf } from './languages/table.ts';
import { scan } from './scan.ts';
import { escapeRegExp } from './text.ts';
import type { Document, Workspace } from './workspace.ts';

/** Files that stand for their folder. */
const FOLDER_FILE = /(?:^|\/)(?:index|__init__|mod|lib|main)$/;
const MAX_NAMES = 500;

const withoutExtension = (path: string): string => path.replace(/\.d\.[cm]?ts$|\.[^./]+$/, '');

/** Languages whose files import each other. */
export function familyOf(language: Language | undefined): string | undefined {
  if (language?.layout === languageOf('.js')?.layout) return 'javascript';
  if (language?.grammar === 'cpp') return 'c';
  return language?.grammar === 'kotlin' || language?.grammar === 'scala' ? 'java' : language?.grammar;
}

const indexes = new WeakMap<Workspace, Map<string, { stem: string; path: string }[]>>();

/** Files of code, by the last name in each path that an import could call them by. */
function indexOf(workspace: Workspace): Map<string, { stem: string; path: string }[]> {
  let index = indexes.get(workspace);
  if (index) return index;
  index = new Map();
  indexes.set(workspace, index);
  for (const path of workspace.list('.').filter((each) => languageOf(each) || each.endsWith('.json'))) {
    const own = withoutExtension(path);
    const isPackage = path.endsWith('.go');
    if (path.endsWith('_test.go')) continue;
    for (const stem of isPackage ? [parentOf(path)] : FOLDER_FILE.test(own) ? [own, parentOf(path)] : [own]) {
      const key = posix.basename(stem);
      if (!index.get(key)?.push({ stem, path })) index.set(key, [{ stem, path }]);
    }
  }
  return index;
}

/** The paths, without extensions, that a module may be at. One that starts with `*` may be beneath any folder. */
function stemsOf(workspace: Workspace, from: string, family: string | undefined, module: string): string[] {
  const here = parentOf(from);
  const shorter = (base: string, words: string[], least: number): string[] =>
    words
      .map((_, cut) => words.slice(0, words.length - cut))
      .concat([[]])
      .filter((kept) => kept.length >= least)
      .map((kept) => posix.join(base, ...kept));
  if (family === 'go') {
    let top = here;
    while (top !== '.' && !workspace.tree.kind(`${top}/go.mod`)) top = parentOf(top);
    const manifest = childOf(top, 'go.mod');
    const name = workspace.tree.kind(manifest) && /^module\s+(\S+)/m.exec(workspace.open(manifest).text)?.[1];
    if (name) return `${module}/`.startsWith(`${name}/`) ? [posix.join(top, `.${module.slice(name.length)}`)] : [];
    return module.includes('.') ? [`*/${posix.basename(module)}`] : [];
  }
  if (family === 'python') {
    const [, dots = '', rest = ''] = /^(\.*)(.*)$/s.exec(module) ?? [];
    const words = rest.split(/\.|::/).filter(Boolean);
    const least = words.length - (module.includes('::') ? 1 : 0);
    if (dots !== '') return shorter(posix.join(here, '../'.repeat(dots.length - 1), '.'), words, least);
    const above = here.split('/').map((_, depth, all) => all.slice(0, all.length - depth).join('/'));
    const roots = [...above, '.', 'src'].filter((root) => !workspace.tree.kind(childOf(root, '__init__.py')));
    return roots.flatMap((root) => shorter(root, words, least));
  }
  if (family === 'rust') {
    const [first = '', ...words] = module.split('::');
    const own = FOLDER_FILE.test(withoutExtension(from)) ? here : withoutExtension(from);
    if (first === 'crate')
      return shorter(/^(?:.*\/)?src(?=\/)/.exec(from)?.[0] ?? here, words, 0).concat(shorter(parentOf(here), words, 1));
    if (first === 'super')
      return shorter(
        parentOf(own),
        words.map((word) => (word === 'super' ? '..' : word)),
        0,
      );
    return shorter(own, first === 'self' ? words : [first, ...words], 1);
  }
  if (/^\.\.?(?:\/|$)/.test(module)) {
    const path = posix.join(here, module).replace(/\/$/, '');
    return [path, withoutExtension(path)];
  }
  if (family === 'javascript')
    return /^[@~#]\//.test(module) ? [`*/${module.slice(2).replace(/\.[cm]?[jt]sx?$/, '')}`] : [];
  if (family === 'c' || module.endsWith('.php'))
    return [withoutExtension(posix.join(here, module)), `*/${withoutExtension(module)}`];
  const spelled = family === 'elixir' ? module.replace(/(?<=[a-z\d])[A-Z]/g, '_$&').toLowerCase() : module;
  const words = spelled.split(/[.\\/]/).filter(Boolean);
  return [
    ...shorter('*', words, Math.max(Math.min(2, words.length), words.length - 1)),
    ...(family === 'php' ? [`*/${words.slice(1).join('/')}`] : []),
  ];
}

/** The project's files that an import names. None for a package from elsewhere. */
export function resolveImport(workspace: Workspace, from: Document, module: string): string[] {
  const family = familyOf(from.language);
  const suits = (path: string): boolean =>
    path !== from.path &&
    (family === 'c'
      ? path.endsWith(posix.basename(module))
      : familyOf(languageOf(path)) === family || (family === 'javascript' && path.endsWith('.json')));
  for (const wanted of stemsOf(workspace, from.path, family, module)) {
    const found = (indexOf(workspace).get(posix.basename(wanted)) ?? []).filter(
      ({ stem, path }) =>
        suits(path) && (wanted.startsWith('*') ? `/${stem}`.endsWith(wanted.slice(1)) : stem === wanted),
    );
    if (found.length === 0) continue;
    const own = found.filter(({ stem, path }) => stem === withoutExtension(path));
    const paths = (own.length > 0 ? own : found).map(({ path }) => path);
    return family === 'go' ? paths : paths.slice(0, 1);
  }
  return [];
}

export async function importedFiles(workspace: Workspace, document: Document): Promise<string[]> {
  const imports = (await document.structure())?.imports ?? [];
  return [...new Set(imports.flatMap(({ module }) => resolveImport(workspace, document, module)))];
}

/** Whether code at `from` can use the names in `document` with no import. */
export function reaches(from: string, { path, language }: Document): boolean {
  if (from === path || familyOf(languageOf(from)) !== familyOf(language)) return false;
  const packageOf = (file: string): string => parentOf(file).replace(/(^|\/)src\/test\//, '$1src/main/');
  return language?.reach === 'project' || (language?.reach === 'folder' && packageOf(from) === packageOf(path));
}

export interface Dependent {
  path: string;
  /** The file's names that it mentions. */
  uses: string[];
}

/** The files among `paths` that import a file, or use its names where no import is needed. */
export async function dependentsOf(
  workspace: Workspace,
  document: Document,
  paths: readonly string[],
): Promise<Dependent[]> {
  const definitions = (await document.structure())?.definitions ?? [];
  const frames = new Set(['namespace', 'module']);
  const own = definitions.filter(
    (each) => !each.local && !isTest(each) && !each.secondary && each.kind !== 'namespace',
  );
  const outermost = own.filter(({ parent, kind, name, qualified }) =>
    parent ? frames.has(parent.kind) && kind !== 'fn' : kind !== 'fn' || name === qualified,
  );
  const header =
    document.language?.grammar === 'cpp'
      ? definitions.filter((each) => each.secondary && !each.parent && !isData(each))
      : [];
  const names = [...new Set([...outermost, ...header].map(({ name }) => name))].filter(
    (name) => /^[\w$]{2,}$/.test(name) && !/^(?:default|main|init)$/.test(name),
  );
  const stem = withoutExtension(document.path);
  const isFolder = FOLDER_FILE.test(stem) || document.path.endsWith('.go');
  const module = escapeRegExp(posix.basename(isFolder ? parentOf(stem) : stem));
  const words = names.slice(0, MAX_NAMES).map(escapeRegExp);
  const mentions = new RegExp(`(?<![\\w$])(?:${words.join('|') || '(?!)'})(?![\\w$])`, 'g');
  const relative = isFolder ? `|['"]\\.[./]*(?:index[.\\w]*)?['"]|from \\.+ import|\\b(?:crate|super)::|^import` : '';
  const pattern = new RegExp(`${module}|${mentions.source}${relative}`, 'gm');
  const family = familyOf(document.language) ?? 'javascript';
  const candidates = paths.filter((path) => path !== document.path && familyOf(languageOf(path)) === family);

  const dependents: Dependent[] = [];
  for (const { document: other } of scan(workspace, candidates, { pattern }).files) {
    const uses = [...new Set(other.text.match(mentions) ?? [])];
    const imports = async (): Promise<boolean> => (await importedFiles(workspace, other)).includes(document.path);
    const isWholePackage = family === 'go' && uses.length === 0;
    if ((uses.length > 0 && reaches(other.path, document)) || (!isWholePackage && (await imports())))
      dependents.push({ path: other.path, uses });
  }
  return dependents;
}
