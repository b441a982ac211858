import type { Plugins } from '../core/index.ts';
import { type Env, nearest, once } from '../system/index.ts';
import { TOOLCHAINS } from './ecosystems/table.ts';
import { FACTS } from './facts/table.ts';
import { checkoutOf } from './git/checkout.ts';
import { isSparse } from './git/git.ts';
import { versionsOf } from './git/versions.ts';
import { litterOf } from './litter.ts';
import { MACHINE } from './machine/table.ts';

const runTime = once(() => import('./run-time/restamped.ts'));

/** What the engine is given of git, the toolchains and the tracers. `credentials` is the environment for git's fetches. */
export function pluginsWith(
  credentials: Env | undefined,
): Omit<Plugins, 'parts' | 'fillRule' | 'rowsOf' | 'recipesOf' | 'legacy'> {
  return {
    facts: FACTS,
    machine: MACHINE,
    toolchains: TOOLCHAINS,
    tracers: async () => (await import('./tracers/table.ts')).TRACERS,
    restamped: async (...given) => (await runTime()).restamped(...given),
    litterOf,
    versionsOf,
    checkoutOf: (root) => checkoutOf(root, credentials),
    async wholeTree(root, disk) {
      const top = nearest(root, ['.git']);
      return top && isSparse(top)
        ? (await import('./git/sparse-tree.ts')).sparseTree({ root, credentials }, disk)
        : undefined;
    },
  };
}
