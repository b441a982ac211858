import type { Context } from '../core/context.ts';
import { perform } from '../core/engine.ts';
import type { Command } from '../core/grammar.ts';
import type { Call, Outcome } from './command.ts';
import { outcomeOf } from './verb.ts';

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
