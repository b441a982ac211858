/** One version of a package, as a lock file of any format lists it. */
export interface Entry {
  /** Its own name first, then the aliases that it is installed under. */
  names: string[];
  /** Undefined where the lock file allows several, or names a source in place of a version. */
  version: string | undefined;
  /** What tells its code from any other: version, hashes, commit, patch. */
  code: unknown[];
  /** Who gets this version. What a package `by` gets matters only when that package was read. `says` may be a function of the names that were. */
  wiring: { by?: Entry | undefined; says: unknown }[];
  /** A patch that the lock file names but does not hash. */
  patch?: string | undefined;
  /** The folder or archive, relative to the lock file, that it is copied from. No entry decides what that holds. */
  source?: string | undefined;
  /** The folder that it is a link to. */
  link?: string | undefined;
  /** Where it gives a range in place of a version: whether a version lies in that. */
  allows?: ((version: string) => boolean) | undefined;
}

export interface LockFile {
  entries: Entry[];
  /** Lines that may bear on any package. */
  shared?: string[];
  /** Other files that it takes in, relative to itself. */
  includes?: string[];
  /** The one spelling of a name that has several. */
  spell?: (name: string) => string;
}

type Table = Record<string, unknown>;

/** These throw on the wrong shape: a file that is not understood must not pass for one that lists nothing. */
export function table(value: unknown = {}): Table {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw new Error('not a table');
  return value as Table;
}

export function list(value: unknown = []): unknown[] {
  if (!Array.isArray(value)) throw new Error('not a list');
  return value;
}

export function word(value: unknown = ''): string {
  if (typeof value !== 'string') throw new Error('not text');
  return value;
}

export const tables = (value: unknown): [string, Table][] =>
  Object.entries(table(value)).map(([key, inner]) => [key, table(inner)]);

export function known(format: unknown, versions: RegExp): void {
  if (!versions.test(String(format))) throw new Error('unknown version of the format');
}

export function entry(names: string[], version: string, code: unknown[], wiring: unknown[] = []): Entry {
  return {
    names,
    version: /^\d[\w.+!-]*$/.test(version) ? version : undefined,
    code: [version, ...code],
    wiring: wiring.map((says) => ({ says })),
  };
}

export async function yaml(text: string): Promise<Table> {
  const { parse } = await import('yaml');
  // Each of these takes more than linear time on some text.
  const quick = { uniqueKeys: false, prettyErrors: false, maxAliasCount: 0 };
  return table(parse(text, { ...quick, schema: 'failsafe', logLevel: 'error' }));
}

export const toml = async (text: string): Promise<Table> => (await import('smol-toml')).parse(text);
