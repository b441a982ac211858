import { StenoError } from '../../core/errors.ts';
import type { Plan, Request } from '../../core/executor.ts';
import { printCommand } from '../../core/grammar.ts';

export function plan({ command }: Request): Plan {
  throw new StenoError(
    'No agent',
    `${printCommand(command)} takes judgement, and no recipe or built-in does it.`,
    'Add a recipe for it to .steno/config.json, or make the change yourself.',
  );
}
