import fs from 'node:fs';
import { join, sep } from 'node:path';
import {
  closeLogs,
  type Env,
  explain,
  isHeldByAnother,
  journalName,
  type Logs,
  lstat,
  markOf,
  noLogs,
  once,
  openBin,
  privateFolder,
  quietly,
  type Site,
  StenoError,
  type Streams,
  stampOf,
} from '../../system/index.ts';
import { gatherEvidence } from '../judge/evidence.ts';
import type { Evidence, FactKind, FactKinds } from '../judge/fact-kind.ts';
import type { MachineKind } from '../judge/machine-kind.ts';
import type { Reason } from '../judge/states.ts';
import { type Dialect, type Records, readRecords, withMembers } from '../records/records.ts';
import type { RuleDialect } from '../records/rule.ts';
import { lockName, type Recorded, STEPS } from '../records/step.ts';
import { type WorkingRecords, workingRecords } from '../records/working-records.ts';
import type { Files, Keeper, Versions } from '../store/keeper.ts';
import { type Machine, openMachine } from '../store/machine.ts';
import { openResults } from '../store/results.ts';
import { safetyNet } from '../store/safety-net.ts';
import { openStore } from '../store/store.ts';
import type { Toolchains } from '../trace/trace.ts';
import type { Tracer, Tracing } from '../trace/tracer.ts';
import type { Tree, View } from '../tree/tree.ts';
import { type TreeRules, workingTree } from '../tree/working-tree.ts';

/** The absolute paths of a file that a program wrote, and of its old content if it had any. */
export interface Rewritten {
  now: string;
  old: string | undefined;
}

/** All that the engine is given. */
export interface Plugins extends TreeRules, RuleDialect, Pick<View, 'parts'> {
  facts: readonly FactKind[];
  machine: readonly MachineKind[];
  toolchains: Toolchains;
  /** The strongest first. The last sees no reads, and works everywhere. */
  tracers(): Promise<readonly Tracer[]>;
  /** Those of a run's outputs that differ from what they were only by the time of that run, or with none by any time. */
  restamped(outputs: readonly Rewritten[], inputs: () => string[], began?: number): Promise<Rewritten[]>;
  /** Where the working folder lacks part of the project, a tree that has all of it. */
  wholeTree(root: string, disk: Tree): Promise<(Tree & { close(): void }) | undefined>;
  versionsOf(root: string): Versions;
  /** Gives the hash of the recipe that a tree's settings have for a step. */
  recipesOf(tree: Tree): Promise<Evidence['recipeOf']>;
  /** Steps from before there were records, and their judge. */
  legacy(steps: readonly Recorded[]): { steps: Recorded[]; judge(step: Recorded): Reason[] };
}

/** A project's files and records, read on demand and remembered for the length of one command line. */
export interface Engine extends Files, Omit<View, 'tree'>, Dialect {
  plugins: Plugins;
  kinds: FactKinds;
  machine: Machine;
  /** The tools that have run at other versions than their steps had on record. */
  otherVersions: Set<string>;
  /** The notes that are true of many steps, and have been given. */
  noted: Set<string>;
  /** Open files for what programs print. */
  logs: Logs;
  /** Whether another process is making a step just now. */
  isBeingMade(step: Recorded): boolean;
  /** Every record that can be read, and the faults of those that cannot. */
  records(): Promise<Records>;
  /** Throws on a record that cannot be read: without it, nothing can be called fresh. */
  steps(): Promise<Recorded[]>;
  /** A step as it is now, which another process may have remade or dropped. */
  again(step: Recorded): Promise<Recorded | undefined>;
  /** Writes a step and its runs in place of `before`, and returns it as it would be read. */
  write: WorkingRecords['write'];
  /** Notes a step that was written since `held` were read, both under the state lock, to save reading them all again. */
  wrote(step: Recorded, held: Records): void;
  /** The working folder as it is now, ready to be judged. `through` may put a tree in front of it. */
  evidence(through?: (tree: Tree) => Tree): Promise<Evidence>;
  /** The records of another tree, such as a commit. */
  recordsOf(tree: Tree): Promise<Records>;
  /** Any tree, ready to be judged by its own records or by these. */
  evidenceOf(tree: Tree, records?: Records): Promise<Evidence>;
  /** How programs can be seen, here or behind a launcher. It is tried once. */
  tracing(isLaunched: boolean): Promise<Tracing>;
  untraced(): Promise<Tracing>;
  /** Writes the caches. */
  save(): Promise<void>;
  close(): Promise<void>;
}

/** The command that the engine works for. */
export interface Host extends Keeper, Required<Site> {
  project: Engine;
  /**
   * From now on Ctrl-C aborts `signal`, so that programs can be ended. Until this is called it ends the process at
   * once, which is the only way to stop a long computation; the journal then takes back what was half done.
   */
  catchInterrupts?: () => void;
  /** What a typed program is given of the process's own streams. */
  streams?: Streams;
  /** Given what a program prints that nobody typed just now. */
  onLog?(text: string): void;
}

export function openEngine({ root, dataFolders }: Required<Site>, env: Env, plugins: Plugins): Engine {
  const { parts, fillRule, rowsOf } = plugins;
  const site = { root, dataFolders };
  const tree = workingTree(site, plugins);
  const megabytes = Number.parseInt(env.STENO_CACHE_MB ?? '', 10);
  const store = openStore(root, megabytes >= 0 ? megabytes : undefined);
  const results = openResults(root, store);
  const machine = openMachine(root, env, plugins.machine);
  const dialect = { kinds: new Map(plugins.facts.map((kind) => [kind.type, kind])), fillRule, rowsOf };
  const onDisk = workingRecords(dialect, root, tree);
  const view = { ...site, tree, parts, kinds: dialect.kinds, lists: store };
  const bin = openBin();
  const logs = noLogs();
  let known: { stamp: string; records: Records } | undefined;
  let whole: (Tree & { close(): void }) | undefined;
  let packages: { at: number; isInstalled(absolute: string): boolean } | undefined;
  let work: ReturnType<Files['work']> | undefined;

  /** Writing a record renames it into the folder, which changes the folder's times. */
  const stamp = (): string => stampOf(lstat(join(root, STEPS)));

  async function records(): Promise<Records> {
    const now = stamp();
    if (known?.stamp === now) return known.records;
    const found = onDisk.all();
    known = { stamp: now, records: { ...found, steps: await withMembers(view, found.steps) } };
    return known.records;
  }

  function stepsOf({ faults, steps }: Records): Recorded[] {
    if (faults[0]) throw faults[0];
    return steps;
  }

  async function recordsOf(other: Tree): Promise<Records> {
    const found = await readRecords(dialect, other);
    return { ...found, steps: await withMembers({ ...view, tree: other }, found.steps) };
  }

  async function evidenceOf(other: Tree, given?: Records): Promise<Evidence> {
    const found = given ?? (await recordsOf(other));
    const seen = { ...view, tree: other, recipeOf: await plugins.recipesOf(other) };
    return gatherEvidence(seen, stepsOf(found), found.rules, dialect);
  }

  const isBeingMade = (step: Recorded): boolean =>
    isHeldByAnother(join(root, '.steno/work', journalName(lockName(step))));

  async function evidence(through = (given: Tree): Tree => given): Promise<Evidence> {
    known = undefined;
    tree.reopen();
    machine.reopen();
    whole?.close();
    whole = await plugins.wholeTree(root, tree);
    const machineReasons = (step: Recorded): Reason[] => machine.changes(machine.of(step));
    if (whole) return { ...(await evidenceOf(whole)), machineReasons };
    const found = await records();
    const old = plugins.legacy(stepsOf(found));
    return {
      ...(await evidenceOf(through(tree), { ...found, steps: found.steps.concat(old.steps) })),
      legacy: old.judge,
      isBeingMade,
      machineReasons,
    };
  }

  const tracing = (isLaunched: boolean): (() => Promise<Tracing>) =>
    once(async () => (await import('../trace/tracer.ts')).firstTracer(root, await plugins.tracers(), env, isLaunched));
  const [here, onWorkers] = [tracing(false), tracing(true)];

  async function save(): Promise<void> {
    for (const cache of [tree, onDisk, results, store, machine]) cache.save();
    await bin.empty();
  }

  const engine: Engine = {
    versions: plugins.versionsOf(root),
    net: safetyNet(() => engine),
    ...{
      ...site,
      ...dialect,
      tree,
      parts,
      store,
      results,
      machine,
      otherVersions: new Set(),
      noted: new Set(),
      plugins,
      logs,
      isBeingMade,
      records,
      evidence,
      evidenceOf,
      recordsOf,
      save,
    },
    steps: async () => stepsOf(await records()),
    tracing: (isLaunched) => (isLaunched ? onWorkers : here)(),
    untraced: once(async () =>
      (await import('../trace/tracer.ts')).chooseTracer(root, (await plugins.tracers()).slice(-1), env),
    ),
    installed() {
      // The test remembers what it asked the disk, and packages may be installed meanwhile.
      if (!packages || Date.now() - packages.at > 1000)
        packages = { at: Date.now(), isInstalled: plugins.toolchains.installed() };
      const { isInstalled } = packages;
      // A project that itself lies among packages is not all packages.
      const isHosted = isInstalled(join(root, 'x'));
      return (absolute) =>
        isInstalled(isHosted && absolute.startsWith(root + sep) ? absolute.slice(root.length) : absolute);
    },
    async again(step) {
      const now = onDisk.again(step);
      const isSame =
        now?.standing.is === 'ran' &&
        step.standing.is === 'ran' &&
        now.command === step.command &&
        `${now.runFiles}` === `${step.runFiles}`;
      return isSame && now.runFiles.length > 0 ? step : now && (await withMembers(view, [now]))[0];
    },
    write: onDisk.write,
    wrote(step, held) {
      known = {
        stamp: stamp(),
        records: { ...held, steps: [...held.steps.filter(({ file }) => file !== step.file), step] },
      };
    },
    recordsChanged() {
      known = undefined;
    },
    work() {
      if (work && lstat(work.folder)) return work;
      const folder = privateFolder(root, 'work');
      work = { folder, mark: markOf(folder) };
      return work;
    },
    discardLater: bin.add,
    close() {
      whole?.close();
      closeLogs(logs);
      return save();
    },
  };
  return engine;
}

/** Takes back what a killed process left half done. Where the disk is read-only, commands that only read go on. */
export async function recoverIfNeeded(host: Host): Promise<void> {
  try {
    const work = `${host.root}/.steno/work`;
    if (lstat(work) && fs.readdirSync(work).length > 1) await (await import('../store/recovery.ts')).recover(host);
  } catch (thrown) {
    const error = explain(thrown);
    const fix = `${error.fix}\nThe old files are in .steno/work/.`;
    host.emit({ type: 'warning', error: new StenoError('Cannot recover', error.headline, fix) });
  }
}

/** Ends a command line that began at `since`: bounds the backups, and writes the caches. */
export async function finish(host: Host, since: number): Promise<void> {
  host.project.net.close();
  // A disk's clock may be a tick behind this one.
  if ((lstat(`${host.root}/.steno/backups`)?.mtimeMs ?? 0) >= since - 20) {
    const { trimBackups } = await import('../store/backups.ts');
    quietly(() => trimBackups(host, since - 20));
  }
  await host.project.close();
}
