import { posix, resolve } from 'node:path';
import type { MachineFact, MachineKind } from '../../core/index.ts';
import { findProgram, placesOf } from '../ecosystems/find-program.ts';
import { TOOLCHAINS } from '../ecosystems/table.ts';
import { placeOf } from './place.ts';

interface ProgramFact extends MachineFact {
  /** It is what its name gave on the PATH, where another may come to hide it. */
  onPath?: true;
}

/** A program that the run started. */
export const programKind: MachineKind<ProgramFact> = {
  type: 'program',
  async infer(observation) {
    const { root, machine } = observation;
    return (await import('../ecosystems/programs.ts')).programsOf(observation).flatMap(({ path, isProjects }) => {
      const name = posix.basename(path);
      const onPath = findProgram(name, root, machine.env) === path;
      return isProjects ? [] : { name, paths: [placeOf(root, path)], ...(onPath && { onPath }) };
    });
  },
  alsoAsks: ({ root, env }, { name, onPath }) => ({ paths: onPath && placesOf(name, root, env), variables: ['PATH'] }),
  take({ root, env, fingerprint }, { name, paths: [path = ''], onPath }) {
    // A hook may have a shorter PATH than the terminal, and that changes no program.
    const found = onPath && findProgram(name, root, env);
    const now = found ? placeOf(root, found) : path;
    const isInstalled = TOOLCHAINS.installed()(resolve(root, now));
    // The same interpreter in another environment has other packages.
    const environment = now !== path && isInstalled ? now : '';
    // Installing a package again changes its times, so its programs are hashed whatever their size.
    return fingerprint(now, isInstalled ? Infinity : undefined) + environment;
  },
};
