/** So many steps are enough for the optimiser to take up the code that runs them. */
const MANY_STEPS = 50;

/**
 * Node 20 optimises every function that a long refresh calls, on a core that the programs need, and that costs twice
 * what it saves. This leaves it the loops that are really hot. Later versions have a cheaper compiler for the rest.
 */
export function tuneFor({ done, total }: { done: number; total: number }): void {
  if (
    done === 1 &&
    total >= MANY_STEPS &&
    /^20\./.test(process.versions.node) &&
    !process.versions.bun &&
    !('Deno' in globalThis)
  )
    void import('node:v8').then((v8) => v8.setFlagsFromString('--interrupt-budget=2000000'));
}
