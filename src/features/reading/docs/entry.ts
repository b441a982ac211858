/** A value in a JSON or YAML file, under its key or its index. */
export interface Entry {
  key: string;
  type: 'object' | 'array' | 'scalar';
  /** Offsets, from the key to the end of the value. */
  from: number;
  to: number;
  /** A scalar, spelled one way whatever its quotes and escapes. */
  value: string;
  children: Entry[];
}

export interface Keyed {
  root: Entry | undefined;
  /** The offset of the first syntax error. */
  errorAt: number | undefined;
}

export const MAX_KEY_DEPTH = 200;
