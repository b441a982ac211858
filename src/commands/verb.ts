import type { Context } from '../core/context.ts';
import { perform } from '../core/engine.ts';
import { parseCommand } from '../core/grammar.ts';
import type { Ran } from '../core/record.ts';
import type { Word } from '../core/words.ts';
import { ranText } from '../report/ran.ts';
import type { Outcome } from './command.ts';

export const outcomeOf = (ran: Ran): Outcome<{ nodes: Ran[] }> => ({
  data: { nodes: [ran] },
  text: (style) => ranText(ran, style),
  ...(ran.status === 'pending' && { pending: true }),
});

export async function runVerb(context: Context, words: readonly Word[], raw: string): Promise<Outcome> {
  return outcomeOf(await perform(context, parseCommand(words), { raw }));
}
