import { label, type Move, moved, movedGlob, type Rule, ruleFile, type Source } from '../../../core/index.ts';
import { parseCommand, printCommand, programOfRule } from '../../../shorthand/index.ts';
import { movedArgv } from './words.ts';

/** A rule with the new names, or the same rule if it has none of the old. */
export function movedRule(move: Move, rule: Rule): Rule {
  const { cwd = '.', argv } = rule;
  const place = (template: string): string => movedArgv(move, ['cat', template], cwd)[1] ?? template;
  const pins = (templates: readonly Source[]): Source[] => templates.map((pin) => ({ ...pin, path: place(pin.path) }));
  const now: Rule = {
    ...rule,
    each: (rule.columns ? moved : movedGlob)(move, rule.each),
    ...(cwd !== '.' && { cwd: moved(move, cwd) }),
    ...(argv && { argv: movedArgv(move, argv, cwd) }),
    declared: { inputs: pins(rule.declared.inputs), outputs: pins(rule.declared.outputs) },
    makes: rule.makes.map(place),
  };
  if (!argv) {
    const command = parseCommand(rule.command);
    now.command = printCommand({
      ...command,
      refs: command.refs.map((ref) => {
        const [path = '', part] = ref.slice(1).split(/#(.+)/s);
        return `@${label({ path: place(path), part })}`;
      }),
      modifiers: command.modifiers.map((each) =>
        each.value && (each.name === 'out' || /[./]/.test(each.value)) ? { ...each, value: place(each.value) } : each,
      ),
    });
  }
  if (JSON.stringify(now) === JSON.stringify(rule)) return rule;
  if (argv) now.command = programOfRule(now);
  const raw = argv ? now.command : `${now.command.replace('@{}', () => `@${now.each}`)} .each`;
  return { ...now, raw, file: ruleFile(now) };
}
