import { type Tracer, UNWATCHED } from '../../../core/index.ts';
import { findArming } from './arm.ts';
import { inTurns } from './turns.ts';

export const accessTimes: Tracer = {
  name: 'access-times',
  seen: 'access-times',
  followsProcesses: false,
  // A shared disk's access times are not to be trusted.
  worksOnWorkers: false,
  limit: 'steno went by access times. They do not show a look for a file that is absent.',
  async probe(work) {
    const arming = await findArming(work);
    return arming ? inTurns(work, arming) : { refusal: 'this disk does not note reads' };
  },
};

/** Sees only what was written, by the files' times. */
export const writeTimes: Tracer = {
  name: 'off',
  seen: UNWATCHED,
  followsProcesses: false,
  worksOnWorkers: true,
  limit: 'steno cannot see what a program reads. Only -i and the files on the command line count.',
  probe: async (work) => inTurns(work, undefined),
};
