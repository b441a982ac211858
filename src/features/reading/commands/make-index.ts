import type { Command } from '../../../core/language/grammar.ts';
import type { Call } from '../../../core/language/options.ts';
import type { Context } from '../../../core/running/context.ts';
import { type Outcome, outcomeOf } from '../../../core/running/outcome.ts';
import { runCommand } from '../../../core/running/run-job.ts';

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
  return outcomeOf(await runCommand(context, command, { raw: call.raw, force: call.force, dry: call.has('.dry') }));
}
