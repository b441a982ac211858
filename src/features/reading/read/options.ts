export const LEVELS = ['L0', 'L1', 'L2', 'L3', 'L4', 'L5'] as const;
export type Level = (typeof LEVELS)[number];

/** What `steno read` takes. Paths are as typed, from where the user stands. */
export interface ReadOptions {
  /** A path, a glob, names, text or `/a pattern/`. With `diff`, a commit or `from..to`. */
  query?: string | undefined;
  /** The folder or file to look in. */
  scope?: string | undefined;
  /** Only files that match, or with a leading `!` only those that do not. */
  glob?: string | undefined;
  /** Lines (`45-89`), a heading, a symbol or a key. */
  section?: string | undefined;
  /** The most tokens that the text, or the data as JSON, may take. */
  budget?: number | undefined;
  /** The most matches or files to list. */
  limit?: number | undefined;
  /** How many matches to show with the code around them. */
  expand?: number | undefined;
  level?: Level | undefined;
  full?: boolean | undefined;
  outline?: boolean | undefined;
  /** Marks each line with the anchor that an edit names it by. */
  edit?: boolean | undefined;
  map?: boolean | undefined;
  callers?: boolean | undefined;
  deps?: boolean | undefined;
  diff?: boolean | undefined;
}
