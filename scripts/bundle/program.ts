import { posix, resolve } from 'node:path';
import { FROM_DATA, FROM_PACK } from './assets.ts';
import { atOnce } from './at-once.ts';
import { link } from './link.ts';
import { ASSET_LOADER, CLI, importsIn, ownModules, QUICK, withImports } from './own.ts';
import { REPOSITORY } from './places.ts';
import { scriptOf } from './script.ts';
import { vendorModules } from './vendor.ts';

export interface Program {
  /** What each form of the command runs before it loads a module. */
  first: string;
  /** The plain modules, by their paths in dist/. */
  modules: Map<string, string>;
  /** Those that the command may come to load, as CommonJS. */
  scripts: Map<string, string>;
  /** Those of them that a quick command loads. They are not compressed, so that it need not load zlib. */
  quick: Set<string>;
  /** The files of node_modules/ that went into them. */
  sources: string[];
}

/** A call in a script that loads another, with the path as its second group. */
export const LINK = /\brequire\((["`])(\.\.?\/[^"`]*\.[cm]js)\1\)/g;

const linksOf = (name: string, script: string): string[] =>
  [...script.matchAll(LINK)].map(([, , path = '']) => posix.join(name, '..', path));

export async function buildProgram(): Promise<Program> {
  const chunks = await ownModules();
  const { modules, imported, onCall } = await link(chunks);
  const vendored = await vendorModules(imported, onCall);
  const scripts = new Map([
    ...[...modules].map(([name, code]) => [name, scriptOf(name, code)] as const),
    ...vendored.map(({ name, script }) => [name, script] as const),
    [ASSET_LOADER, FROM_PACK],
  ]);
  const used = withImports([CLI], (name) => linksOf(name, scripts.get(name) ?? ''));
  const lost = [...used].find((name) => !scripts.get(name));
  if (lost) throw new Error(`The command loads ${lost}, which the build did not make.`);
  return {
    first: await atOnce(),
    modules: new Map([
      ...modules,
      ...vendored.map(({ name, code }) => [name, code] as const),
      [ASSET_LOADER, FROM_DATA],
    ]),
    scripts: new Map([...used].sort().map((name) => [name, scripts.get(name) ?? ''])),
    quick: new Set([...withImports(QUICK, importsIn(chunks)), ...[...used].filter((name) => name.endsWith('.cjs'))]),
    sources: vendored.flatMap(({ sources }) => sources.map((file) => resolve(REPOSITORY, file))),
  };
}
