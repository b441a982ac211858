import { readdirSync } from 'node:fs';
import { didYouMean, explain, notUnderstood, StenoError } from '../core/errors.ts';
import { lstat } from '../core/files/disk.ts';
import { parseCall } from '../core/language/options.ts';
import { VERBS } from '../core/language/verbs.ts';
import { bare, joinWords, type Word } from '../core/language/words.ts';
import { type Context, findCommand } from '../core/running/context.ts';
import { type Chain, combine, failure, type Outcome, stops } from '../core/running/outcome.ts';
import { PROJECT_ALIASES } from './features.ts';

export async function execute(this: Context, commands: readonly Word[][], chain: Chain = {}): Promise<Outcome> {
  const outcomes: Outcome[] = [];
  for (const words of commands) {
    const outcome = await dispatch(this, words, chain).catch(failure);
    outcomes.push(outcome);
    chain.onOutcome?.(outcome);
    if (stops(this, outcome, () => commands.slice(outcomes.length))) break;
  }
  return combine(outcomes);
}

const NAMED = /^(steno:)?([A-Za-z][\w-]*)(!?)$/;

async function dispatch(context: Context, words: Word[], chain: Chain): Promise<Outcome> {
  if (context.signal.aborted) throw (await import('../core/files/lock.ts')).interrupted();
  const [first = bare(''), ...rest] = words;
  const raw = joinWords(words);
  if (raw.includes('\0'))
    throw notUnderstood('Malformed command', 'it holds a NUL character.', 'Check that the text is not a binary file.');
  const [, prefix, name, bang] = NAMED.exec(first.text) ?? [];
  if (name !== undefined) {
    const spec = findCommand(context, name);
    const mayBeAlias = !prefix && !bang && !chain.noAliases && !spec?.safe;
    const aliases =
      mayBeAlias &&
      PROJECT_ALIASES &&
      lstat(`${context.root}/${PROJECT_ALIASES.file}`) &&
      (await PROJECT_ALIASES.load());
    const expanded = aliases && (await aliases.runAlias(context, name, rest, spec !== undefined));
    if (expanded) return expanded;
    if (!spec) throw unknownCommand(context, name, chain.noAliases && !prefix);
    return (await spec.load()).run(parseCall(spec, rest, raw, bang === '!'), context);
  }
  const [, verb = '', target = ''] = /^([a-z]+):(.*)$/s.exec(first.text) ?? [];
  if (verb === 'steno') throw unknownCommand(context, target);
  const spec = findCommand(context, verb);
  if (!spec?.verb) return (await import('./run-verb.ts')).runVerb(context, words, raw);
  const inline =
    target === '' ? [] : [{ text: target, lead: Math.max(0, first.lead - verb.length - 1), trail: first.trail }];
  return (await spec.load()).run(parseCall(spec, [...inline, ...rest], raw), context);
}

function unknownCommand(context: Context, name: string, inAlias = false): StenoError {
  const hint = Object.hasOwn(VERBS, name)
    ? `A verb takes a colon: ${name}:@file\n`
    : didYouMean(
        name,
        context.commands.map((spec) => spec.name),
      );
  return notUnderstood(
    'Unknown command',
    name,
    `${hint}${inAlias ? 'An alias cannot call another alias.\n' : ''}steno help lists the commands.`,
  );
}

/** The one value that `--json` prints. */
export function toJsonValue({ data, error }: Outcome): object {
  if (!error) return { ok: true, ...data };
  const { type, message, fix, output } = error;
  return { ok: false, error: { type, message, fix, ...(output && { output }) }, ...data };
}

export const exitCodeOf = ({ error, found }: Outcome): 0 | 1 | 2 => error?.exit ?? (found ? 1 : 0);

/** Takes back what a killed process left half done. Where the disk is read-only, commands that only read go on. */
export async function recoverIfNeeded(context: Context): Promise<void> {
  try {
    if (!lstat(`${context.root}/.steno/work`) || readdirSync(`${context.root}/.steno/work`).length <= 1) return;
    await (await import('../core/running/transaction/journal.ts')).recover(context);
  } catch (thrown) {
    const error = explain(thrown);
    const fix = `${error.fix}\nThe old files are in .steno/work/.`;
    context.emit({ type: 'warning', error: new StenoError('Cannot recover', error.headline, fix) });
  }
}
