import { posix } from 'node:path';
import type { Ecosystem, PackageManagers } from './ecosystem.ts';
import { exists, matching, memoized, textOf, upward, within } from './installed.ts';
import { entry, type LockFile, table, tables, word } from './lock-file.ts';

const SOURCE = ['Source', 'Hash', 'Path', 'RemoteUrl', 'RemoteUsername', 'RemoteRepo', 'RemoteSubdir'];

function renv(text: string): LockFile {
  const entries = tables(table(JSON.parse(text)).Packages ?? null).map(([name, found]) => {
    // A repository's version says all; its `Hash` differs between mirrors, and newer renv writes none.
    const source = found.Source === 'Repository' ? [] : SOURCE.map((field) => found[field]);
    const commit = found.RemoteSha === found.Version ? undefined : found.RemoteSha;
    return entry([name], word(found.Version), [commit, source]);
  });
  return { entries };
}

/** Gives the installed package that holds a folder. R writes this file as it installs one. */
const packageFolders = (): ((folder: string) => string | undefined) =>
  upward((folder) => exists(`${folder}/Meta/package.rds`));

const IN_RENV = /^(.*\/R-(?:\d|devel)[^/]*\/[^/]+\/([^/]+)(?:\/[^/]+\/[\da-f]{32}\/\2)?)\/./;

const finder: PackageManagers['finder'] = () => {
  const folderOf = packageFolders();
  const described = memoized((folder) => textOf(`${folder}/DESCRIPTION`) ?? '');
  return (path, place, home) => {
    const folder = place && !place.endsWith('sandbox') ? IN_RENV.exec(path)?.[1] : folderOf(posix.dirname(path));
    // renv reads the description of every package as it starts.
    if (!folder || /^\/(DESCRIPTION|Meta|Meta\/package\.rds)$/.test(path.slice(folder.length))) return undefined;
    const version = /^Version:\s*(\S+)/m.exec(described(folder))?.[1];
    // A base package is a part of R.
    if (!version || /^Priority:\s*base/m.test(described(folder))) return undefined;
    return { name: posix.basename(folder), version, home: place ? home : posix.dirname(folder), managed: place !== '' };
  };
};

export const r: Ecosystem = {
  name: 'r',
  litterFolders: /\.Rproj\.user/,
  litterFiles: /\.Rhistory/,
  variables: ['R_LIBS', 'R_LIBS_USER', 'R_LIBS_SITE'],
  tools: [{ name: 'R', programs: ['Rscript', 'R'], aliases: ['r-base', 'r-ver'] }],
  packages: {
    places: /renv\/(?:library|cache|sandbox|staging)|v5(?=\/(?:[^/]+\/){0,2}R-\d)/,
    hidden() {
      const folderOf = packageFolders();
      return (path) => folderOf(posix.dirname(path)) !== undefined;
    },
    finder,
    imports: {
      ending: '.r',
      namesIn: (text) => [...text.matchAll(/\brequire(?:Namespace)?\(\s*["']?([\w.]+)/g)].map(([, name = '']) => name),
    },
    showsVersions: true,
    reader: (name) => (name === 'renv.lock' ? renv : undefined),
    locksIn: (folder) => matching(folder, /^renv\.lock$/),
    scope: ({ home, managed }, { root }) => ({ look: 'either', isOurs: managed || within(root, home) }),
  },
};
