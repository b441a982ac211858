import { readFileSync } from 'node:fs';
import { explain, type StenoError } from '../errors.ts';
import { ifPresent, readState } from '../files/disk.ts';
import { statCache } from '../files/stat-cache.ts';
import type { Tree } from '../files/tree.ts';
import type { WorkingTree } from '../files/working-tree.ts';
import { parseStep, STEPS, type Step } from './step.ts';

export interface Records {
  steps: Step[];
  /** One for each record that could not be read. */
  faults: StenoError[];
}

const recordsIn = (tree: Tree): string[] =>
  tree.names(STEPS).flatMap((name) => (name.endsWith('.json') && !name.startsWith('.') ? `${STEPS}/${name}` : []));

/** The records of any tree, such as a commit. */
export async function readRecords(tree: Tree): Promise<Records> {
  const found: Records = { steps: [], faults: [] };
  const load = async (path: string): Promise<void> => {
    try {
      found.steps.push(parseStep((await tree.read(path))?.toString() ?? '', path));
    } catch (error) {
      found.faults.push(explain(error));
    }
  };
  await Promise.all(recordsIn(tree).map(load));
  return found;
}

/** The records of the working folder, each parsed only when its file has changed. */
export interface WorkingRecords {
  all(): Records;
  one(path: string): Step | undefined;
  save(): void;
}

export function workingRecords(root: string, tree: WorkingTree): WorkingRecords {
  const parsed = statCache<Step>(root, 'steps');

  function one(path: string): Step | undefined {
    const stats = tree.stat(path);
    const known = stats && parsed.get(path, stats);
    if (!stats || known) return known;
    const readAt = Date.now();
    const isOrdinary = stats.isFile() && stats.size < 1 << 20;
    const text = isOrdinary
      ? ifPresent(() => readFileSync(`${root}/${path}`, 'utf8'))
      : readState(root, path)?.toString();
    if (text === undefined) return undefined;
    const step = parseStep(text, path);
    parsed.set(path, stats, readAt, step);
    return step;
  }

  function all(): Records {
    const found: Records = { steps: [], faults: [] };
    for (const path of recordsIn(tree)) {
      try {
        const step = one(path);
        if (step) found.steps.push(step);
      } catch (error) {
        found.faults.push(explain(error));
      }
    }
    return found;
  }

  return { all, one, save: parsed.save };
}
