import { parseCommand } from '../core/language/grammar.ts';
import type { Word } from '../core/language/words.ts';
import type { Context } from '../core/running/context.ts';
import { type Outcome, outcomeOf } from '../core/running/outcome.ts';
import { runCommand } from '../core/running/run-job.ts';
import { FEATURES } from './features.ts';

export async function runVerb(context: Context, words: readonly Word[], raw: string): Promise<Outcome> {
  const command = parseCommand(words);
  const isRule = command.modifiers.some(({ sigil, name }) => name === 'each' && sigil !== '-');
  const each = isRule ? FEATURES.find((feature) => feature.each)?.each : undefined;
  return each ? (await each())(context, command, raw) : outcomeOf(await runCommand(context, command, { raw }));
}
