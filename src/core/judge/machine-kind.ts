import type { Here, Observation } from './fact-kind.ts';

/** Something that a run used and that no repository holds. It is kept only in the cache. */
export interface MachineFact {
  /** What a reason calls it. */
  name: string;
  /** Its files: from the project where they lie near it, and otherwise absolute. */
  paths: string[];
}

/** One kind of a machine's facts, whole. */
export interface MachineKind<Each extends MachineFact = MachineFact> {
  /** The `of` of its reasons. */
  type: string;
  infer(observation: Observation): Promise<Each[]> | Each[];
  /** Text that differs when the thing does. Only its hash is kept. */
  take(here: Here, fact: Each): string;
  /** What `take` asks about, beside the fact's own files. */
  alsoAsks?(here: Here, fact: Each): { paths?: string[] | undefined; variables: string[] };
}
