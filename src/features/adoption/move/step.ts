import { isWithin } from '../../../core/files/paths.ts';
import { label, type Source } from '../../../core/files/source.ts';
import { patternOf } from '../../../core/files/tree.ts';
import { parseCommand, printCommand } from '../../../core/language/grammar.ts';
import { quoteArgument } from '../../../core/language/words.ts';
import { folderHash } from '../../../core/steps/pin.ts';
import { type Rule, stepFor } from '../../../core/steps/rules/rule.ts';
import { declared, type Look, type Method, type Pin, type Step, sourceOf } from '../../../core/steps/step.ts';
import { declaredJob } from '../../staleness/index.ts';
import { type Move, moved, movedGlob, movedLabel, pinsOf } from './paths.ts';
import { movedArgv } from './words.ts';

/** A folder or glob that only holds what moved stays as it was seen, so the change of names makes its step stale. */
function movedPin(move: Move, pin: Pin): Pin {
  const target = pin.target === undefined ? {} : { target: moved(move, pin.target) };
  if (!isWithin(move.from, patternOf(pin).base)) return { ...pin, ...target };
  const path = (pin.kind === 'glob' ? movedGlob : moved)(move, pin.path);
  if (!pin.files) return { ...pin, ...target, path };
  const files = Object.entries(pin.files).map(([member, digest]) => [moved(move, member), digest] as const);
  return {
    ...pin,
    ...target,
    path,
    files: Object.fromEntries(files),
    ...(pin.sha256 && { sha256: folderHash(files) }),
  };
}

function movedLooks(move: Move, look: Look): Look[] {
  // The folder that it lay in is gone too, and a program that looks there by a name of its own still does.
  const stays = look.saw === 'absent' || !isWithin(move.from, look.path);
  return [
    ...(stays ? [look] : []),
    ...(isWithin(move.from, look.path) ? [{ ...look, path: moved(move, look.path) }] : []),
  ];
}

function movedVerb(move: Move, step: Step): string {
  const command = parseCommand(step.command);
  const labels = new Map(pinsOf(step).map((pin) => [label(pin), label(movedPin(move, pin))]));
  const known = (text: string): string => labels.get(text) ?? text;
  const now = printCommand({
    ...command,
    ...(command.target !== undefined && /[./]/.test(command.target) && { target: known(command.target) }),
    refs: command.refs.map((ref) =>
      ref.startsWith('@') ? `@${labels.get(ref.slice(1)) ?? movedLabel(move, ref.slice(1))}` : ref,
    ),
    modifiers: command.modifiers.map((each) => {
      const { name, value } = each;
      if (value === undefined) return each;
      return { ...each, value: name === 'out' ? moved(move, value) : /[./]/.test(value) ? known(value) : value };
    }),
  });
  return now === printCommand(command) ? step.command : now;
}

function movedMethod(move: Move, step: Step, inputs: Pin[], outputs: Pin[]): Method {
  const { kind, argv = [], cwd = '.', globs = [], trace } = step;
  if (kind === 'link') {
    const words = ['link', ...outputs.map(label), ...inputs.map((pin) => `@${label(pin)}`)];
    return { kind, command: words.map(quoteArgument).join(' ') };
  }
  if (kind !== 'run') return { kind, command: movedVerb(move, step) };
  return declaredJob({
    argv: movedArgv(move, argv, cwd),
    cwd: moved(move, cwd),
    inputs: declared(inputs).map(sourceOf),
    outputs: [
      ...declared(outputs).map(sourceOf),
      ...globs.map((glob): Source => ({ path: movedGlob(move, glob), kind: 'glob' })),
    ],
    isTraced: trace !== false,
  }).method;
}

/** A step as it would have been recorded with the new names. Whether it would have made the same is not asked here. */
export function movedStep(move: Move, step: Step, rule: Rule | undefined): Step {
  const inputs = step.inputs.map((pin) => movedPin(move, pin));
  const outputs = step.outputs.map((pin) => movedPin(move, pin)) as Step['outputs'];
  const { looks, unsettled, found, match = '' } = step;
  const ruled = rule && stepFor(rule, moved(move, match));
  const method = ruled ?? movedMethod(move, step, inputs, outputs);
  return {
    ...step,
    ...method,
    raw: ruled?.raw ?? (method.command === step.command ? step.raw : method.command),
    inputs,
    outputs,
    ...(looks && { looks: looks.flatMap((look) => movedLooks(move, look)) }),
    ...(unsettled && { unsettled: unsettled.map((name) => movedLabel(move, name)) }),
    found: {
      ...found,
      ...(found?.name !== undefined && { name: movedLabel(move, found.name) }),
      ...(ruled && { file: ruled.found?.file, rule: ruled.found?.rule }),
    },
  };
}
