/** A file to send, whose SHA-256 is `hash` for as long as its size, times and inode are as in `stamp`. */
export interface Upload {
  hash: string;
  absolute: string;
  size: number;
  stamp: string;
}

/** Told how many files and bytes have been copied so far. */
export type Progress = (files: number, bytes: number) => void;

/** A place that holds bytes by their SHA-256. Nothing that comes from it is believed. */
export interface Remote {
  /** As it may be shown. */
  name: string;
  /** The size of each of these that it has. */
  sizes(hashes: readonly string[]): Promise<Map<string, number>>;
  /** Returns the uploads that changed meanwhile, which it does not keep. */
  send(uploads: readonly Upload[], progress: Progress): Promise<Upload[]>;
  /** Gives a folder that holds those of these that it has, each at `keyOf`. It may download them to `incoming`. */
  fetch(hashes: readonly string[], incoming: string, progress: Progress): Promise<string>;
}

/** Where bytes lie in a store. The first two digits name a folder, so that no folder grows too long to list. */
export const keyOf = (hash: string): string => `${hash.slice(0, 2)}/${hash}`;

/** A file up to this size is read whole, which takes fewer calls than streaming it. */
export const SMALL_BYTES = 1 << 20;
