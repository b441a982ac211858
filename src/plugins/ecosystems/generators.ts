import type { Ecosystem } from './ecosystem.ts';

/** Compilers and generators of which steno knows only how to ask the version. */
export const generators: Ecosystem = {
  name: 'generators',
  variables: ['JAVA_HOME', 'LD_LIBRARY_PATH'],
  tools: [
    { name: 'protoc', aliases: ['protobuf', 'libprotobuf'] },
    { name: 'dot', ask: ['-V'], aliases: ['graphviz'] },
    { name: 'java', ask: ['-version'], says: /version "([^"]+)"/, aliases: ['openjdk'] },
    { name: 'gcc', programs: ['gcc', 'g++'], ask: ['-dumpfullversion', '-dumpversion'] },
    { name: 'clang', programs: ['clang', 'clang++'] },
    { name: 'sqlc', ask: ['version'] },
    ...['buf', 'flatc', 'bison', 'flex', 'swig', 'pandoc', 'doxygen', 'ruby', 'julia'].map((name) => ({ name })),
  ],
};
