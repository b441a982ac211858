import { type Reason, STEPS } from '../../core/index.ts';
import { isWithin } from '../../system/index.ts';

/** A reason in words. `name` dresses a path for where the words are going. */
export function reasonText({ path, change, to, step, of }: Reason, name: (path: string) => string): string {
  const at = name(path);
  const words: Record<Reason['change'], string> = {
    modified: `input ${at} modified since execution`,
    added: `input ${at} added`,
    removed: `input ${at} is gone${to === undefined ? '' : `; it is likely ${name(to)} now`}`,
    renamed: `input ${at} renamed to ${name(to ?? '')}`,
    recipe: isWithin(STEPS, path) ? `${at} has changed since the step last ran` : `its recipe changed in ${at}`,
    machine: `${of ? `${of} ` : ''}${at} has changed on this machine`,
    conflict: `its record ${at} has conflict markers`,
    merged: `two branches each remade ${at}, and their changes have not run together`,
    unrun: `${at} has no run on record`,
    unreachable: `${at} lies behind a link that is not allowed here, or cannot be opened`,
    newer: `${at} has a kind of dependency that this steno does not know; upgrade steno to judge it`,
    running: `another process is making ${at} now`,
    missing: `output ${at} is missing`,
    edited: `output ${at} was edited by hand`,
    upstream: `made from ${at} (${name(step ?? '')}), which needs remaking`,
    absent: `${at} is not here, and git does not keep it`,
    unhashed: `${at} is from an old node with no hashes`,
  };
  return words[change];
}
