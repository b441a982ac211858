import type { Context } from './context.ts';
import { perform } from './run-job.ts';
import { parseCommand } from '../language/grammar.ts';
import type { Ran } from './record-job.ts';
import type { Word } from '../language/words.ts';
import { ranText } from '../../report/ran.ts';
import type { Outcome } from '../../commands/command.ts';

export const outcomeOf = (ran: Ran): Outcome<{ nodes: Ran[] }> => ({
  data: { nodes: [ran] },
  text: (style) => ranText(ran, style),
  ...(ran.status === 'pending' && { pending: true }),
});

export async function runVerb(context: Context, words: readonly Word[], raw: string): Promise<Outcome> {
  return outcomeOf(await perform(context, parseCommand(words), { raw }));
}
