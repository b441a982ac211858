import { entry, type Lock, table, tables, word } from './entry.ts';

const SOURCE = ['Source', 'Hash', 'Path', 'RemoteUrl', 'RemoteUsername', 'RemoteRepo', 'RemoteSubdir'];

export function renv(text: string): Lock {
  const entries = tables(table(JSON.parse(text)).Packages ?? null).map(([name, found]) => {
    // A repository's version says all; its `Hash` differs between mirrors, and newer renv writes none.
    const source = found.Source === 'Repository' ? [] : SOURCE.map((field) => found[field]);
    const commit = found.RemoteSha === found.Version ? undefined : found.RemoteSha;
    return entry([name], word(found.Version), [commit, source]);
  });
  return { entries };
}
