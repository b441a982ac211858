import {
  between,
  checkWritable,
  type Exit,
  interrupted,
  isSafePath,
  isStatePath,
  locate,
  runProgram,
  StenoError,
} from '../../system/index.ts';
import { STEP_VARIABLE } from '../store/step-lock.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Host } from './engine.ts';
import type { Work } from './job.ts';
import type { FolderUse } from './outputs.ts';
import type { Watcher } from './watch.ts';

/** What a running action has done so far. */
interface Effects {
  written: Set<string>;
  /** Files whose old content was too large to keep. */
  lost: string[];
  checkWritten?: () => Map<string, FolderUse>;
}

interface Options {
  /** Takes the old outputs away before the first program starts. */
  clear?(transaction: Transaction): () => Map<string, FolderUse>;
  watcher: Watcher | undefined;
  /** What programs print is shown as it comes, rather than kept for a failure's message. */
  isShown: boolean;
  isLaunched: boolean;
}

/** The means by which an action changes files and starts programs. */
export function workFor(
  context: Host,
  open: Transaction | undefined,
  { clear, watcher, isShown, isLaunched }: Options,
): { work: Work; effects: Effects } {
  const { project, root, signal } = context;
  const effects: Effects = { written: new Set(), lost: [] };

  function transaction(path?: string): Transaction {
    if (!open) throw new Error('An action that only reads tried to change a file.');
    if (path !== undefined) {
      checkWritable(project, path);
      effects.written.add(path);
    }
    return open;
  }

  const work: Work = {
    write: (path, content) => transaction(path).write(path, content),
    remove: (path) => transaction(path).remove(path),
    guard(snapshot) {
      const settle = transaction().guard(snapshot);
      return () => {
        const { changed, lost } = settle();
        for (const path of changed) effects.written.add(path);
        effects.lost = lost;
        return changed;
      };
    },
    async spawn(argv, { cwd = '.', env, show, signal: own, ...rest } = {}) {
      context.catchInterrupts?.();
      if (clear) effects.checkWritten ??= clear(transaction());
      if (cwd !== '.' && project.tree.kind(cwd) !== 'folder')
        throw new StenoError('Folder not found', cwd, 'The command ran there. Make the folder again.');
      const all = { ...context.env, ...env };
      if (watcher)
        Object.assign(all, project.plugins.toolchains.bypass(all), open && { [STEP_VARIABLE]: open.variable });
      const start = (words: readonly string[]): Promise<Exit> =>
        runProgram(words, {
          ...rest,
          logs: project.logs,
          cwd: cwd === '.' ? root : locate(project, cwd),
          env: all,
          signal: own ? AbortSignal.any([signal, own]) : signal,
          // A launcher must be left to cancel its job.
          ...(isLaunched && { graceMs: 30_000 }),
          streams: watcher && isShown ? context.streams : undefined,
          onLog: !show ? undefined : isShown ? (text) => context.emit({ type: 'output', text }) : context.onLog,
          children: watcher &&
            open && {
              variable: `${STEP_VARIABLE}=${open.variable}`,
              pathOf(absolute) {
                const path = between(root, absolute);
                return isSafePath(path) && !isStatePath(path) && !project.tree.litter(path) ? path : undefined;
              },
              say: (text) => context.emit({ type: 'note', text }),
            },
          onStart: (pid) => open?.started(pid),
        });
      const exit = await (watcher ? watcher.run(start) : start(argv));
      if (signal.aborted) throw interrupted();
      // A typed program may have changed anything, and the next command must see that.
      if (isShown) project.tree.reopen();
      return exit;
    },
  };
  return { work, effects };
}
