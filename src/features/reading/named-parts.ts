import type { Part } from '../../core/files/source.ts';

/** The parts of one file. */
export interface Parts {
  names(): string[];
  get(name: string): Part | undefined;
}
