import type { Toolchains } from '../../core/index.ts';
import { once } from '../../system/index.ts';
import { autotools } from './autotools.ts';
import { cacheFinder, cacheNames } from './caches.ts';
import { cargo } from './cargo.ts';
import { cmake } from './cmake.ts';
import { cog } from './cog.ts';
import { conda } from './conda.ts';
import type { Ecosystem } from './ecosystem.ts';
import { isGenerated } from './generated.ts';
import { generators } from './generators.ts';
import { go } from './go.ts';
import { gradle } from './gradle.ts';
import { memoized, slashed } from './installed.ts';
import { javascript } from './javascript.ts';
import { knitr } from './knitr.ts';
import { make } from './make.ts';
import { maven } from './maven.ts';
import { nx } from './nx.ts';
import { python } from './python.ts';
import { quarto } from './quarto.ts';
import { r } from './r.ts';
import { turborepo } from './turborepo.ts';
import { typescript } from './typescript.ts';
import { versionManagers } from './version-managers.ts';

export const ECOSYSTEMS: readonly Ecosystem[] = [
  javascript,
  typescript,
  turborepo,
  nx,
  python,
  cog,
  r,
  knitr,
  quarto,
  make,
  cmake,
  autotools,
  cargo,
  go,
  gradle,
  maven,
  conda,
  versionManagers,
  generators,
];

export const MANAGERS = ECOSYSTEMS.flatMap(({ packages }) => packages ?? []);

/** Finds the outermost place of installed packages in a path. Its groups stand in the order of `MANAGERS`. */
export const placesPattern = once(
  () => new RegExp(`/(?:${MANAGERS.map(({ places }) => `(${places.source})`).join('|')})(?=/|$)`),
);

const namesOfCaches = once(() => cacheNames(ECOSYSTEMS));

export const TOOLCHAINS: Toolchains = {
  installed() {
    const hidden = MANAGERS.flatMap((each) => each.hidden?.() ?? []);
    return memoized(
      (absolute) => placesPattern().test(slashed(absolute)) || hidden.some((holds) => holds(slashed(absolute))),
    );
  },
  caches: (root, tree, touched) =>
    cacheFinder(ECOSYSTEMS, namesOfCaches(), TOOLCHAINS.installed(), { root, tree, touched }),
  bypass: (env) => Object.assign({}, ...ECOSYSTEMS.map((each) => each.bypass?.(env))),
  interpret(trace, argv) {
    for (const each of ECOSYSTEMS) each.interpret?.(trace, argv);
  },
  prepare(site, changed) {
    for (const each of ECOSYSTEMS) each.prepare?.(site, changed);
  },
  isGenerated,
  adviceOn: (argv) => ECOSYSTEMS.map((each) => each.adviceOn?.(argv)).find(Boolean),
};
