import { realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Engine, idNumber, nodeId, openEngine, type RuleDialect, type View } from '../core/index.ts';
import { allowedFolders } from '../plugins/data-folders.ts';
import type { Repository } from '../plugins/git/commit-tree.ts';
import { git, isSparse } from '../plugins/git/git.ts';
import { pluginsWith } from '../plugins/index.ts';
import {
  between,
  type Env,
  type Event,
  exclusively,
  nearest,
  once,
  type Place,
  readState,
  type Site,
  StenoError,
  spelledAsOnDisk,
} from '../system/index.ts';
import { type Config, readConfig, recipeHashes } from './config.ts';
import { type History, newSession, nextNumber } from './history/history.ts';
import { type HistoryFile, historyFile } from './history/history-file.ts';
import { newGraph } from './history/history-format.ts';
import { legacyJudge, legacySteps } from './history/old-nodes.ts';
import { type Timeline, timelineOf } from './history/timeline.ts';
import { fillRule } from './language/rule-commands.ts';

/** The engine, with the history of what was typed. */
export interface Project extends Engine {
  historyFile: HistoryFile;
  config(): Promise<Config>;
  /** An empty history, with a warning, if the files are corrupt. `tracked` is then false. */
  history(): History & { tracked: boolean };
  /** Throws if history is corrupt. */
  timeline(): Promise<Timeline>;
  nextId(): Promise<string>;
  /** Reads history, lets `change` alter it, and writes it, while no other process can. */
  update<Value>(change: (timeline: Timeline) => Value | Promise<Value>): Promise<Value>;
}

export interface Opening extends Required<Site>, Repository, Pick<View, 'parts'>, Pick<RuleDialect, 'rowsOf'> {
  env: Env;
  emit(event: Event): void;
  /** Files of features that name nodes, whose ids must not be given out again. */
  idFiles: readonly string[];
}

export function openProject(opening: Opening): Project {
  const { root, env, emit, parts, rowsOf, credentials, idFiles } = opening;
  const engine = openEngine(opening, env, {
    ...pluginsWith(credentials),
    parts,
    fillRule,
    rowsOf,
    recipesOf: async (tree) => recipeHashes(await readConfig(tree)),
    legacy(recordedSteps) {
      const steps = legacySteps(history(), recordedSteps, tree);
      return { steps, judge: legacyJudge(root, tree, steps) };
    },
  });
  const { tree, records } = engine;
  const file = historyFile(root, tree);
  let warned = false;

  function history(): History & { tracked: boolean } {
    try {
      return { ...file.read(), tracked: true };
    } catch (error) {
      if (!(error instanceof StenoError)) throw error;
      const warning = new StenoError(error.type, error.message, `${error.fix}\nProceeding without session tracking...`);
      if (!warned) emit({ type: 'warning', error: warning });
      warned = true;
      return { graph: newGraph(), session: newSession(newGraph()), tracked: false };
    }
  }

  return {
    ...engine,
    historyFile: file,
    config: () => readConfig(tree),
    history,
    timeline: async () => timelineOf(file.read(), (await records()).steps),
    async nextId() {
      const { steps, rules } = await records();
      const named = idFiles.flatMap(
        (path) =>
          readState(root, path)
            ?.toString()
            .match(/\bn_\d{1,9}\b/g) ?? [],
      );
      const ids = [...[...steps, ...rules].map(({ id }) => id), ...named];
      return nodeId(ids.reduce((next, id) => Math.max(next, idNumber(id) + 1), nextNumber(history())));
    },
    update: (change) =>
      exclusively(root, async () => {
        // A copy of its own, so that a change that throws half way leaves nothing behind in memory.
        const current = timelineOf(historyFile(root, tree).read(), (await records()).steps);
        const value = await change(current);
        file.save(current.history);
        return value;
      }),
  };
}

/** The project is the nearest folder upward that holds `.steno/` or `.git`, else the folder itself. */
export function findProject(folder: string, env: Env = {}): Place {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new StenoError('Folder not found', folder, 'Name a folder that exists.');
  }
  const start = realpathSync(folder);
  let root = nearest(start, ['.steno', '.git']) ?? start;
  const top = root === start ? undefined : nearest(start, ['.git']);
  // A sparse checkout may leave out the very folder that marks a project.
  for (let at = start; top && isSparse(top) && at.length > root.length; at = dirname(at))
    if (git(at, ['ls-files', '--', '.steno'])) root = at;
  return { root, dataFolders: once(() => allowedFolders(env)), cwd: spelledAsOnDisk(root, between(root, start)) };
}
