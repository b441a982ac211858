import { readdirSync } from 'node:fs';
import type { Context } from '../core/running/context.ts';
import { lstat } from '../core/files/disk.ts';
import { didYouMean, explain, notUnderstood, StenoError } from '../core/errors.ts';
import { VERBS } from '../core/language/verbs.ts';
import { bare, joinWords, type Word } from '../core/language/words.ts';
import { parseCall } from '../core/language/options.ts';
import type { CommandSpec, Outcome } from '../commands/command.ts';
import { COMMANDS } from '../commands/table.ts';

export const ALIASES = '.steno/aliases.json';

export interface Chain {
  /** Called as each command ends, so that a door can show it before the next starts. */
  onOutcome?(outcome: Outcome): void;
  /** Inside an alias, a bare word is never another alias. */
  noAliases?: boolean;
}

export const findCommand = (name: string): CommandSpec | undefined => COMMANDS.find((spec) => spec.name === name);

/** A failure as an outcome, so that what was done before it is still reported. */
export function failure(thrown: unknown): Outcome {
  const error = explain(thrown);
  return { data: 'ran' in error ? { nodes: [error.ran] } : {}, text: () => '', error };
}

/** The outcomes of a chain as one. Their `nodes` are joined; of other fields, the last wins. */
export function combine(outcomes: readonly Outcome[]): Outcome {
  const data: { nodes?: unknown[] } = {};
  for (const outcome of outcomes) {
    const { nodes, ...others }: { nodes?: unknown } = outcome.data;
    Object.assign(data, others);
    if (Array.isArray(nodes)) data.nodes = (data.nodes ?? []).concat(nodes);
  }
  const { error, found, pending } = outcomes.at(-1) ?? {};
  const text: Outcome['text'] = (style) =>
    outcomes
      .map((outcome) => outcome.text(style))
      .filter(Boolean)
      .join('\n');
  return { data, text, ...(error && { error }), ...(found && { found }), ...(pending && { pending }) };
}

/** Whether a sequence ends at this outcome. An agent that was handed a command is told what `rest` is still to run. */
export function stops(context: Context, { error, found, pending }: Outcome, rest: () => Word[][]): boolean {
  const next = pending ? rest().map(joinWords).join(' && ') : '';
  if (next) context.emit({ type: 'note', text: `After steno done, run: ${next}` });
  return Boolean(error || found || pending);
}

/** Runs commands in turn, and stops at the first that fails. It never throws. */
export async function execute(context: Context, commands: readonly Word[][], chain: Chain = {}): Promise<Outcome> {
  const outcomes: Outcome[] = [];
  for (const words of commands) {
    const outcome = await dispatch(context, words, chain).catch(failure);
    outcomes.push(outcome);
    chain.onOutcome?.(outcome);
    if (stops(context, outcome, () => commands.slice(outcomes.length))) break;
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
    const spec = findCommand(name);
    const mayBeAlias = !prefix && !bang && !chain.noAliases && !spec?.safe && lstat(`${context.root}/${ALIASES}`);
    const expanded =
      mayBeAlias && (await (await import('../features/templates/alias.ts')).runAlias(context, name, rest, spec !== undefined));
    if (expanded) return expanded;
    if (!spec) throw unknownCommand(name, chain.noAliases && !prefix);
    return (await spec.load()).run(parseCall(spec, rest, raw, bang === '!'), context);
  }
  const [, verb = '', target = ''] = /^([a-z]+):(.*)$/s.exec(first.text) ?? [];
  if (verb === 'steno') throw unknownCommand(target);
  const spec = findCommand(verb);
  if (!spec?.verb) return (await import('../core/running/outcome.ts')).runVerb(context, words, raw);
  const inline =
    target === '' ? [] : [{ text: target, lead: Math.max(0, first.lead - verb.length - 1), trail: first.trail }];
  return (await spec.load()).run(parseCall(spec, [...inline, ...rest], raw), context);
}

function unknownCommand(name: string, inAlias = false): StenoError {
  const hint = Object.hasOwn(VERBS, name)
    ? `A verb takes a colon: ${name}:@file\n`
    : didYouMean(
        name,
        COMMANDS.map((spec) => spec.name),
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
