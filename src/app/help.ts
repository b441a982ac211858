import type { Context } from '../core/running/context.ts';
import { didYouMean, notUnderstood } from '../core/errors.ts';
import { VERBS } from '../core/language/verbs.ts';
import { commandHelp, executorHelp, overview } from './help-text.ts';
import type { Call, Outcome } from '../commands/command.ts';
import { findCommand } from './dispatch.ts';
import { COMMANDS } from '../commands/table.ts';

export async function run(call: Call, { executors }: Context): Promise<Outcome> {
  const topic = call.args[0]?.replace(/^steno:|!$/g, '');
  if (topic === undefined) {
    const commands = COMMANDS.map(({ name, usage, about }) => ({ name, usage, about }));
    return { data: { verbs: Object.keys(VERBS), commands }, text: (style) => overview(COMMANDS, executors, style) };
  }
  const [verb = '', form] = topic.split(':');
  const spec = findCommand(verb);
  if (spec) {
    const text = await commandHelp(spec);
    return { data: { command: spec }, text: () => text };
  }
  const ofVerb = executors.filter((each) => each.verb === verb);
  const ofForm = ofVerb.filter((each) => each.form === form);
  const found = form && ofForm.length > 0 ? ofForm : ofVerb;
  if (found.length > 0) return { data: { executors: found }, text: (style) => executorHelp(found, style) };
  const topics = [...Object.keys(VERBS), ...COMMANDS.map(({ name }) => name)];
  throw notUnderstood('Unknown topic', topic, `${didYouMean(verb, topics)}steno help lists the verbs and commands.`);
}
