import { basename, join } from 'node:path';
import { acquire, isAncestor, isHeldByAnother, journalName, type Lock, StenoError } from '../../system/index.ts';
import type { Keeper } from './keeper.ts';
import { takeBack } from './recovery.ts';

/** A program's environment names the journal of its step, so that steno knows when a step calls it. */
export const STEP_VARIABLE = 'STENO_STEP';

const calledFromStep = (): StenoError =>
  new StenoError(
    'Called from a step',
    'steno is running this program as a step, and a step cannot make or change other steps.',
    'Record each command as a step of its own: steno finds their order. Commands that only read, such as stale, work here.',
  );

/** A lock, with the work folder that it lies in, that folder's mark, and its own name there. */
type Held = Lock & { work: string; mark: string; journal: string };

/** Takes the lock of a subject. `isIdle` is for one that will not be written to, which then holds no open file. */
export async function lockOf(context: Keeper, subject: string, isIdle = false): Promise<Held> {
  const { folder, mark } = context.project.work();
  const [inProject, callers = ''] = context.env[STEP_VARIABLE]?.split(' ') ?? [];
  if (inProject === mark && isHeldByAnother(join(folder, basename(callers)))) throw calledFromStep();
  const journal = journalName(subject);
  const lock = await acquire(join(folder, journal), {
    signal: context.signal,
    isIdle,
    onAbandoned: (...found) => takeBack(context, ...found),
    onWait(pid) {
      // A step may have cleared the environment.
      if (isAncestor(Number(pid))) throw calledFromStep();
      context.emit({ type: 'note', text: `Waiting for process ${pid}, which is making ${subject}.` });
    },
  });
  return Object.assign(lock, { work: folder, mark, journal });
}
