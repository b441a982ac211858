import fs from 'node:fs';
import { join, resolve } from 'node:path';
import {
  digestFile,
  type Env,
  exact,
  ifReadable,
  lstat,
  markOf,
  namesOnDisk,
  privateFolder,
  quietly,
  sha256,
  stampOf,
  statCache,
  writeAtomic,
} from '../../system/index.ts';
import type { Here, Observation } from '../judge/fact-kind.ts';
import type { MachineFact, MachineKind } from '../judge/machine-kind.ts';
import type { Reason } from '../judge/states.ts';
import { type Filing, STEPS } from '../records/step.ts';

/** Hashing a runtime or a genome would cost more than the rare run that a touch of one causes. */
const MOST_HASHED_BYTES = 64 << 20;
const MAX_LOG_BYTES = 4 << 20;
const ID_LENGTH = 16;

/** The facts of one kind that a run had, each with the hash of what it was. Runs that share their tools share these. */
type FactSet = [type: string, facts: [MachineFact, string][]];

/** The facts that this machine had for each run that was made on it, as the ids of their sets. */
export interface Machine extends Here {
  /** The log's project path. */
  file(): string;
  observe(observation: Observation): Promise<string[]>;
  of(step: Filing): string[];
  keep(step: Filing, ids: readonly string[]): void;
  changes(ids: readonly string[]): Reason[];
  /** The names of the facts of one kind. */
  names(type: string, ids: readonly string[]): string[];
  /** The files and variables on which `changes` depends. */
  asks(ids: readonly string[]): { paths?: string[] | undefined; variables?: string[] }[];
  /** The same facts, as they are now. */
  retake(ids: readonly string[]): string[];
  /** Asks the disk afresh from now on. */
  reopen(): void;
  save(): void;
}

const short = (text: string): string => sha256(text).slice(0, ID_LENGTH);
const runId = (runFile: string): string => runFile.slice(-ID_LENGTH - '.run'.length, -'.run'.length);

export function openMachine(root: string, env: Env, kinds: readonly MachineKind[]): Machine {
  // The mark's time keeps out a log that came through git. Its inode is left out, so that `cp -a` keeps the facts.
  const file = (): string => `.steno/cache/machine-${markOf(join(root, '.steno/cache')).replace(/^\d+-/, '')}.log`;
  const memos = statCache<string>(root, 'machine');
  const stats = new Map<string, fs.Stats | undefined>();
  const judged = new Map<string, Reason[]>();
  /** Each line of the log is an id, then a set or the ids of a run's sets. A later line replaces an earlier one. */
  let log: { stamp: string; lines: Map<string, string> } | undefined;
  let isLogChecked = false;
  const unsaved = new Map<string, string>();

  function lines(): Map<string, string> {
    if (log && isLogChecked) return log.lines;
    const found = lstat(join(root, file()));
    isLogChecked = true;
    if (log?.stamp === stampOf(found)) return log.lines;
    log = { stamp: stampOf(found), lines: new Map() };
    for (const line of found?.isFile() ? fs.readFileSync(join(root, file()), 'utf8').split('\n') : [])
      if (line) log.lines.set(line.slice(0, ID_LENGTH), line.slice(ID_LENGTH + 1));
    return log.lines;
  }

  const textOf = (id: string): string | undefined => unsaved.get(id) ?? lines().get(id);
  const idsOf = (run: string): string[] => lines().get(run)?.split(' ').filter(Boolean) ?? [];
  const setOf = (id: string): FactSet | undefined => ifReadable(() => JSON.parse(textOf(id) ?? ''));

  function statOf(path: string): fs.Stats | undefined {
    const ask = (): fs.Stats | undefined => fs.statSync(resolve(root, path), { throwIfNoEntry: false });
    if (!stats.has(path)) stats.set(path, ifReadable(ask));
    return stats.get(path);
  }

  function memo(path: string, key: string, compute: (absolute: string) => string): string {
    const [found, readAt] = [statOf(path), Date.now()];
    const known = found ? memos.get(`${path}\0${key}`, found) : '';
    if (known !== undefined || !found) return known ?? '';
    const value = compute(resolve(root, path));
    memos.set(`${path}\0${key}`, found, readAt, value);
    return value;
  }

  function fingerprint(path: string, mostBytes = MOST_HASHED_BYTES): string {
    const found = statOf(path);
    if (!found?.isFile()) return found ? 'no file' : '';
    const hash = (absolute: string): string =>
      ifReadable(() => exact(digestFile(absolute, found.size)).slice(0, ID_LENGTH)) ?? 'unreadable';
    return found.size > mostBytes ? `${found.size} ${found.mtimeMs}` : memo(path, '', hash);
  }

  const here = { root, env, memo, fingerprint };
  const take = (type: string, fact: MachineFact): string =>
    short(kinds.find((kind) => kind.type === type)?.take(here, fact) ?? '');

  function setWith(type: string, facts: MachineFact[], isUnsettled: (fact: MachineFact) => boolean): string {
    const text = JSON.stringify([type, facts.map((fact) => [fact, isUnsettled(fact) ? '' : take(type, fact)])]);
    const id = short(text);
    if (lines().get(id) !== text) unsaved.set(id, text);
    return id;
  }

  function changesTo(id: string): Reason[] {
    const [type, facts] = setOf(id) ?? [];
    if (type === undefined || !facts) return [{ path: '.steno/cache', change: 'machine' }];
    return facts.flatMap(([fact, was]) =>
      take(type, fact) === was ? [] : { path: fact.name, change: 'machine', of: type },
    );
  }

  /** A run that is on record never loses its facts. Of the others, the later half stay, for other branches. */
  function compact(): void {
    const runs = [...lines()].flatMap(([id, text]) => (text.startsWith('[') ? [] : id));
    const present = new Set(namesOnDisk(join(root, STEPS)).map(runId));
    const others = runs.filter((id) => !present.has(id));
    const kept = [...others.slice(Math.ceil(others.length / 2)), ...runs.filter((id) => present.has(id))];
    const ids = new Set(kept.flatMap((id) => [...idsOf(id), id]));
    if (ids.size < lines().size * 0.75)
      writeAtomic(root, file(), [...ids].map((id) => `${id} ${lines().get(id)}\n`).join(''));
  }

  let hasGrown = false;
  return {
    ...here,
    file,
    async observe(observation) {
      stats.clear();
      judged.clear();
      const hasMoved = (path: string): boolean => {
        const { mtimeMs = 0 } = statOf(path) ?? {};
        const isNew = mtimeMs >= observation.since && mtimeMs <= Date.now();
        return isNew && !observation.trace.whole?.written.has(resolve(root, path));
      };
      const ids: string[] = [];
      for (const kind of kinds) {
        const facts = (await kind.infer(observation)).sort((a, b) => (a.name < b.name ? -1 : 1));
        if (facts.length > 0) ids.push(setWith(kind.type, facts, ({ paths }) => paths.some(hasMoved)));
      }
      return ids;
    },
    of: ({ runFiles }) => (lines().size > 0 ? runFiles.flatMap((each) => idsOf(runId(each))) : []),
    keep({ runFiles }, ids) {
      const added = [
        ...ids.flatMap((id) => (unsaved.has(id) ? [[id, textOf(id) ?? ''] as const] : [])),
        ...runFiles.map((each) => [runId(each), ids.join(' ')] as const),
      ].filter(([id, text]) => (lines().get(id) ?? '') !== text);
      if (added.length === 0) return;
      privateFolder(root, 'cache');
      // The first line end closes a line that a kill cut short.
      const text = `\n${added.map((pair) => pair.join(' ')).join('\n')}\n`;
      const { O_WRONLY, O_APPEND, O_CREAT, O_NOFOLLOW = 0 } = fs.constants;
      const handle = fs.openSync(join(root, file()), O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW, 0o600);
      try {
        const before = fs.fstatSync(handle);
        fs.writeFileSync(handle, text);
        const after = fs.fstatSync(handle);
        // If this is all that was added, the next step of a refresh need not read the whole log again.
        if (log?.stamp === stampOf(before) && after.size === before.size + Buffer.byteLength(text))
          log.stamp = stampOf(after);
      } finally {
        fs.closeSync(handle);
      }
      for (const pair of added) lines().set(...pair);
      hasGrown = true;
    },
    changes: (ids) => ids.flatMap((id) => judged.get(id) ?? judged.set(id, changesTo(id)).get(id) ?? []),
    names: (type, ids) => ids.map(setOf).flatMap((set) => (set?.[0] === type ? set[1].map(([{ name }]) => name) : [])),
    asks: (ids) =>
      ids
        .map(setOf)
        .flatMap(([type, pairs] = ['', []]) =>
          pairs.flatMap(([fact]) => [fact, kinds.find((kind) => kind.type === type)?.alsoAsks?.(here, fact) ?? fact]),
        ),
    retake: (ids) =>
      ids.flatMap((id) => {
        const [type, pairs = []] = setOf(id) ?? [];
        const facts = pairs.map(([fact]) => fact);
        return type === undefined ? [] : setWith(type, facts, () => false);
      }),
    reopen() {
      stats.clear();
      judged.clear();
      isLogChecked = false;
    },
    save() {
      memos.save();
      isLogChecked = false;
      if (hasGrown && (lstat(join(root, file()))?.size ?? 0) > MAX_LOG_BYTES) quietly(compact);
      hasGrown = false;
    },
  };
}
