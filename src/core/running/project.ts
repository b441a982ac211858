import { realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { StenoError } from '../errors.ts';
import type { Event } from '../events.ts';
import { allowedFolders } from '../files/data-folders.ts';
import { lstat, readState, stampOf } from '../files/disk.ts';
import { git, isSparse } from '../files/git/git.ts';
import { exclusively, isHeldByAnother, journalName } from '../files/lock.ts';
import { allowData, between, nearest, type Place, spelledAsOnDisk } from '../files/paths.ts';
import { type WorkingTree, workingTree } from '../files/working-tree.ts';
import { type History, newSession, nextNumber } from '../history/history.ts';
import { type HistoryFile, historyFile } from '../history/history-file.ts';
import { newGraph } from '../history/history-format.ts';
import { legacyJudge, legacySteps } from '../history/old-nodes.ts';
import { type Timeline, timelineOf } from '../history/timeline.ts';
import { once } from '../json.ts';
import { type Config, readConfig } from '../steps/config.ts';
import { evidenceFrom, evidenceOf } from '../steps/evidence.ts';
import type { View } from '../steps/pin.ts';
import { type Records, workingRecords } from '../steps/records.ts';
import type { Evidence } from '../steps/staleness.ts';
import { fileOf, idNumber, lockName, nodeId, STEPS, type Step } from '../steps/step.ts';
import { type ContentStore, contentStore } from './content-store.ts';
import type { Way } from './tracing/ways.ts';

/** The working folder and its state, read on demand and remembered for the length of one command line. */
export interface Project extends View {
  tree: WorkingTree;
  store: ContentStore;
  historyFile: HistoryFile;
  config(): Promise<Config>;
  /** Every record that can be read, and the faults of those that cannot. */
  records(): Promise<Records>;
  /** Throws on a record that cannot be read: without it, nothing can be called fresh. */
  steps(): Promise<Step[]>;
  /** A step as it is now, which another process may have remade or dropped. */
  again(step: Step): Step | undefined;
  /** How programs can be seen here. It is tried once. */
  way(launcher?: readonly string[]): Promise<Way>;
  /** The steps, old nodes among them, ready to be judged. */
  evidence(): Promise<Evidence>;
  /** Notes a record that was written while holding the lock, to save reading them all again. */
  wrote(step: Step): void;
  /** An empty history, with a warning, if the files are corrupt. `tracked` is then false. */
  history(): History & { tracked: boolean };
  /** Throws if history is corrupt. */
  timeline(): Promise<Timeline>;
  nextId(): Promise<string>;
  /** Reads history, lets `change` alter it, and writes it, while no other process can. */
  update<Value>(change: (timeline: Timeline) => Value | Promise<Value>): Promise<Value>;
  /** Drops what is remembered of the records, after a command may have changed them. */
  forget(): void;
  /** Writes the caches. */
  save(): void;
}

interface Site extends Pick<View, 'parts'> {
  root: string;
  env: Record<string, string | undefined>;
  emit(event: Event): void;
}

export function openProject(context: Site): Project {
  const { root } = context;
  allowData(
    root,
    once(() => allowedFolders(context.env)),
  );
  const tree = workingTree(root);
  const megabytes = Number.parseInt(context.env.STENO_CACHE_MB ?? '', 10);
  const store = contentStore(root, megabytes >= 0 ? megabytes : undefined);
  const file = historyFile(root, tree);
  const onDisk = workingRecords(root, tree);
  let known: { stamp: string; records: Records } | undefined;
  let sparse: { close(): void } | undefined;
  let warned = false;

  /** Writing a record renames it into the folder, which changes the folder's times. */
  const stamp = (): string => stampOf(lstat(join(root, STEPS)));

  async function records(): Promise<Records> {
    const now = stamp();
    if (known?.stamp !== now) known = { stamp: now, records: onDisk.all() };
    return known.records;
  }

  async function steps(): Promise<Step[]> {
    const found = await records();
    if (found.faults[0]) throw found.faults[0];
    return found.steps;
  }

  function history(): History & { tracked: boolean } {
    try {
      return { ...file.read(), tracked: true };
    } catch (error) {
      if (!(error instanceof StenoError)) throw error;
      const warning = new StenoError(error.type, error.message, `${error.fix}\nProceeding without session tracking...`);
      if (!warned) context.emit({ type: 'warning', error: warning });
      warned = true;
      return { graph: newGraph(), session: newSession(newGraph()), tracked: false };
    }
  }

  const way = once(async () => (await import('./tracing/ways.ts')).chooseWay(root, context.env));
  const isBeingMade = (step: Step): boolean => isHeldByAnother(join(root, '.steno/work', journalName(lockName(step))));
  const timeline = async (): Promise<Timeline> => timelineOf(file.read(), (await records()).steps);

  return {
    tree,
    store,
    historyFile: file,
    parts: context.parts,
    config: () => readConfig(tree),
    records,
    steps,
    again: onDisk.again,
    way: async (launcher) => (launcher?.length ? (await import('./tracing/ways.ts')).wayOfWorkers(context.env) : way()),
    async evidence() {
      const top = nearest(root, ['.git']);
      if (top && isSparse(top)) {
        sparse?.close();
        const held = await (await import('../files/sparse-tree.ts')).sparseTree(root, tree);
        sparse = held;
        return evidenceOf(held, context.parts);
      }
      const recorded = await steps();
      const old = legacySteps(history(), recorded, tree);
      const evidence = await evidenceFrom(
        { tree, parts: context.parts },
        { ...(await records()), steps: old.length > 0 ? [...recorded, ...old] : recorded },
      );
      return { ...evidence, legacy: legacyJudge(root, tree, old), isBeingMade };
    },
    save() {
      sparse?.close();
      tree.save();
      onDisk.save();
      store.save();
    },
    wrote(step) {
      if (!known) return;
      const steps = known.records.steps.filter((other) => fileOf(other) !== fileOf(step));
      known = { stamp: stamp(), records: { ...known.records, steps: [...steps, step] } };
    },
    history,
    timeline,
    async nextId() {
      let next = nextNumber(history());
      const { steps: recorded, rules } = await records();
      for (const step of [...recorded, ...rules]) next = Math.max(next, idNumber(step.id) + 1);
      for (const [id] of readState(root, '.steno/transcript-links.json')
        ?.toString()
        .matchAll(/\bn_\d{1,9}\b/g) ?? []) {
        next = Math.max(next, idNumber(id) + 1);
      }
      return nodeId(next);
    },
    update: (change) =>
      exclusively(root, async () => {
        // A copy of its own, so that a change that throws half way leaves nothing behind in memory.
        const current = timelineOf(historyFile(root, tree).read(), (await records()).steps);
        const value = await change(current);
        file.save(current.history);
        known = undefined;
        return value;
      }),
    forget() {
      known = undefined;
    },
  };
}

/** The project is the nearest folder upward that holds `.steno/` or `.git`, else the folder itself. */
export function findProject(folder: string): Place {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new StenoError('Folder not found', folder, 'Name a folder that exists.');
  }
  const start = realpathSync(folder);
  let root = nearest(start, ['.steno', '.git']) ?? start;
  const top = root === start ? undefined : nearest(start, ['.git']);
  // A sparse checkout may leave out the very folder that marks a project.
  for (let at = start; top && isSparse(top) && at.length > root.length; at = dirname(at))
    if (git(at, ['ls-files', '--', '.steno'])) root = at;
  return { root, cwd: spelledAsOnDisk(root, between(root, start)) };
}
