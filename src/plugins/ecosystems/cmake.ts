import type { Ecosystem } from './ecosystem.ts';

export const cmake: Ecosystem = {
  name: 'cmake',
  tools: [{ name: 'cmake' }],
  // These lie among the sources after a build in place.
  caches: { kept: /CMakeFiles|CMakeCache\.txt|cmake_install\.cmake/ },
  // It holds the options that a person chose, and `cmake --build` needs it. Make and Ninja ask about every source.
  cacheAt({ has, used }) {
    if (!has('CMakeCache.txt') || has('CMakeLists.txt')) return undefined;
    return used('CMakeFiles', 'build.ninja') ? 'kept' : 'none';
  },
};
