import type { MachineKind } from '../../core/index.ts';

/** A variable that the command line or a script names, or that `--env` gives. Being unset is a value too. */
export const variableKind: MachineKind = {
  type: 'variable',
  async infer(observation) {
    const named = await (await import('./named-variables.ts')).variablesNamed(observation);
    return [...new Set([...observation.variables, ...named])].map((name) => ({ name, paths: [] }));
  },
  alsoAsks: (_, { name }) => ({ variables: [name] }),
  take: ({ env }, { name }) => JSON.stringify(Object.hasOwn(env, name) ? [env[name]] : []),
};
