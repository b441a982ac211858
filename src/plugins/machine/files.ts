import type { MachineFact, MachineKind } from '../../core/index.ts';
import { secretsAmong } from '../facts/visible.ts';

const used = (): Promise<typeof import('./used-files.ts')> => import('./used-files.ts');

const byFiles =
  (mostBytes?: number): MachineKind['take'] =>
  ({ fingerprint }, { paths }) =>
    paths.map((path) => fingerprint(path, mostBytes)).join();

const alone = (path: string): MachineFact => ({ name: path, paths: [path] });

/** An ignored file of secrets that the run read, or looked for. */
export const secretKind: MachineKind = {
  type: 'secret file',
  async infer(observation) {
    const { trace, isOwn, isDeclared } = observation;
    const paths = new Set([...trace.read.keys(), ...trace.checked, ...trace.missed]);
    const secrets = await secretsAmong(observation, paths);
    return [...secrets].filter((path) => !trace.written.has(path) && !isOwn(path) && !isDeclared(path)).map(alone);
  },
  take: byFiles(),
};

/** The files that the run read of an installed package. Installing it again changes their times, so all are hashed. */
export const packageKind: MachineKind = {
  type: 'package',
  infer: async (observation) => (await used()).packageFiles(observation),
  take: byFiles(Infinity),
};

/** A file outside the project that the run read. */
export const outsideKind: MachineKind = {
  type: 'file',
  infer: async (observation) => (await used()).outsideFiles(observation).map(alone),
  take: byFiles(),
};
