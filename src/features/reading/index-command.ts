import type { Context } from '../../core/running/context.ts';
import { perform } from '../../core/running/run-job.ts';
import type { Command } from '../../core/language/grammar.ts';
import type { Call, Outcome } from '../../commands/command.ts';
import { outcomeOf } from '../../core/running/outcome.ts';

export async function run(call: Call, context: Context): Promise<Outcome> {
  const out = call.value('.out');
  const command: Command = {
    verb: 'doc',
    target: 'index',
    refs: (call.args.length > 0 ? call.args : ['.']).map((path) => `@${path.replace(/^@/, '')}`),
    modifiers: out === undefined ? [] : [{ sigil: '.', name: 'out', value: out }],
    words: [],
    precision: [],
  };
  return outcomeOf(await perform(context, command, { raw: call.raw, force: call.force, dry: call.has('.dry') }));
}
