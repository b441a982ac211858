import { StenoError } from '../errors.ts';
import { interrupted } from '../files/lock.ts';
import { checkWritable, locate } from '../files/paths.ts';
import type { Context } from './context.ts';
import type { FolderUse } from './outputs.ts';
import type { Work } from './plan.ts';
import { type Exit, runProgram } from './programs/spawn.ts';
import type { Transaction } from './transaction/transaction.ts';
import type { Watcher } from './watch-run.ts';

/** What a running plan has done so far. */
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

/** The means by which a plan changes files and starts programs. */
export function workFor(
  context: Context,
  open: Transaction | undefined,
  { clear, watcher, isShown, isLaunched }: Options,
): { work: Work; effects: Effects } {
  const { project, root, signal } = context;
  const effects: Effects = { written: new Set(), lost: [] };

  function transaction(path?: string): Transaction {
    if (!open) throw new Error('A plan that only reads tried to change a file.');
    if (path !== undefined) {
      checkWritable(root, path);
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
      const start = (words: readonly string[]): Promise<Exit> =>
        runProgram(words, {
          ...rest,
          cwd: cwd === '.' ? root : locate(root, cwd),
          env: env ? { ...context.env, ...env } : context.env,
          signal: own ? AbortSignal.any([signal, own]) : signal,
          // A launcher must be left to cancel its job.
          ...(isLaunched && { graceMs: 30_000 }),
          streams: watcher && isShown ? context.streams : undefined,
          onLog: show && isShown ? (text) => context.emit({ type: 'output', text }) : undefined,
          onStart: (pid) => open?.started(pid),
        });
      const exit = await (watcher ? watcher.run(start) : start(argv));
      if (signal.aborted) throw interrupted();
      return exit;
    },
  };
  return { work, effects };
}
