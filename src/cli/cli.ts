import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { exitCodeOf, toJsonValue } from '../app/dispatch.ts';
import { type Surroundings, withContext } from '../app/open-context.ts';
import { recoverIfNeeded } from '../core/index.ts';
import { bare, type Chain, type Context, failure, type Outcome, selfCommand } from '../shorthand/index.ts';
import { decodeText, explain, ifPresent, quietly, StenoError, type Streams, VERSION } from '../system/index.ts';
import { type Invocation, readArguments, wantsJson } from './arguments.ts';
import { isTerminal, write } from './streams.ts';
import { type Terminal, terminal } from './terminal.ts';

async function readInput(): Promise<string> {
  return decodeText(Buffer.concat(await process.stdin.toArray()), 'standard input');
}

async function readWorkflow(folder: string, workflow: string): Promise<string> {
  if (workflow === '-') return readInput();
  const bytes = ifPresent(() => readFileSync(resolve(folder, workflow)));
  if (!bytes) throw new StenoError('File not found', workflow, 'Check the path and try again.');
  return decodeText(bytes, workflow);
}

function interrupts(): Pick<Context, 'signal' | 'catchInterrupts'> {
  const controller = new AbortController();
  const pending = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  return {
    signal: controller.signal,
    catchInterrupts() {
      // Not every system has every signal.
      for (const name of pending.splice(0)) quietly(() => process.on(name, () => controller.abort()));
    },
  };
}

/** A program that reads a terminal where nobody sees its question would seem to hang. */
function streamsFor(isUnwatched: boolean): Streams {
  const terminal = !isUnwatched && isTerminal(0) && isTerminal(2);
  return { input: terminal || !isTerminal(0), terminal };
}

async function perform(
  { folder, noInput, workflow, commands }: Invocation,
  screen: Terminal,
  chain: Chain,
): Promise<Outcome> {
  const text = workflow === undefined ? undefined : await readWorkflow(folder, workflow);
  const surroundings: Surroundings = { folder, ...interrupts(), emit: screen.emit, self: selfCommand };
  if (workflow !== '-' && !isTerminal(0)) {
    surroundings.stdin = readInput;
    surroundings.serve = async (context) => (await import('../mcp/server.ts')).serve(context);
  } else if (workflow !== '-' && !noInput)
    surroundings.ask = async (question) => (await import('./question.ts')).askOnce(question);
  if (workflow === undefined) surroundings.streams = streamsFor(noInput || !chain.onOutcome);
  return withContext(surroundings, async (context) => {
    await recoverIfNeeded(context);
    if (text === undefined) return context.execute(commands.length > 0 ? commands : [[bare('steno:help')]], chain);
    const { runWorkflow } = await import('../app/workflow.ts');
    return runWorkflow(context, text, workflow === '-' ? 'standard input' : (workflow ?? ''), chain);
  });
}

/** Runs steno as a command, and returns its exit code. */
export async function cli(args: readonly string[]): Promise<number> {
  const json = wantsJson(args);
  const screen = terminal(json);
  const chain: Chain = json ? {} : { onOutcome: screen.show };
  let outcome: Outcome;
  try {
    const invocation = readArguments(args);
    const isAlone = invocation.commands.length === 0 && invocation.workflow === undefined;
    if (invocation.version) {
      outcome = { data: { version: VERSION }, text: () => VERSION };
      chain.onOutcome?.(outcome);
    } else if (isAlone && !json && !invocation.noInput && isTerminal(0) && isTerminal(1)) {
      return await (await import('./prompt.ts')).prompt(invocation.folder);
    } else outcome = await perform(invocation, screen, chain);
  } catch (error) {
    outcome = failure(error);
  }
  screen.settle();
  try {
    if (json) write(1, `${JSON.stringify(toJsonValue(outcome))}\n`);
  } catch (error) {
    outcome = { ...outcome, error: explain(error) };
  }
  if (outcome.error) screen.complain(outcome.error);
  return exitCodeOf(outcome);
}
