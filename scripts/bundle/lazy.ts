import type { Plugin } from 'rolldown';

/**
 * Modules that take a millisecond or more to load and that most commands never call, with the functions that
 * the core uses. The source imports them plainly; in a build, each is loaded at its first call.
 */
const BUILT_IN: Record<string, string[]> = {
  'node:child_process': ['spawn', 'spawnSync'],
  'node:crypto': ['createHash'],
  'node:os': ['availableParallelism', 'homedir', 'hostname', 'tmpdir'],
  'node:tty': ['isatty'],
};

const PACKAGES: Record<string, string[]> = {
  'fastest-levenshtein': ['distance'],
  ignore: ['default'],
  'picomatch/posix.js': ['default'],
  'zod/mini': [
    ...['array', 'boolean', 'custom', 'enum', 'literal', 'looseObject', 'maxLength', 'minLength', 'nullish', 'number'],
    ...['object', 'optional', 'record', 'refine', 'regex', 'strictObject', 'string', 'union', 'unknown'],
  ],
};

/** The code that runs at every start. */
const EAGER = /src[/\\](?:core|cli)[/\\]/;

const chunkName = (name: string): string => `lazy-${name.replace(/\W.*/, '')}`;

/** Each package becomes an entry of its own, which the loader finds by name. */
export const LAZY_ENTRIES = Object.fromEntries(Object.keys(PACKAGES).map((name) => [chunkName(name), `whole:${name}`]));

export const lazyModules: Plugin = {
  name: 'lazy-modules',
  resolveId(id, importer) {
    if (id.startsWith('whole:')) return `\0${id}`;
    if (id.startsWith('./lazy-')) return { id, external: true };
    return (id in BUILT_IN || id in PACKAGES) && EAGER.test(importer ?? '') ? `\0lazy:${id}` : null;
  },
  load(id) {
    const [, kind, name = ''] = /^\0(whole|lazy):(.*)$/.exec(id) ?? [];
    const functions = BUILT_IN[name] ?? PACKAGES[name] ?? [];
    if (kind === 'whole')
      return `export { ${functions.map((each) => `${each} as $${each}`).join(', ')} } from '${name}';`;
    const from = name in BUILT_IN ? `require('${name}').` : `require('./${chunkName(name)}.js').$`;
    const stub = (each: string): string =>
      `const $${each} = (...args) => ${from}${each}(...args);\nexport { $${each} as ${each} };`;
    return kind ? functions.map(stub).join('\n') : null;
  },
};
