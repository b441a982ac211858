import { createInterface, type Interface } from 'node:readline';
import { withContext } from '../app/open-context.ts';
import { suggestions } from '../app/suggestions.ts';
import { judge, nameOf, needsWork, recoverIfNeeded } from '../core/index.ts';
import { type Context, failure, knownTimeline, RECORDED, splitLine } from '../shorthand/index.ts';
import { explain, VERSION } from '../system/index.ts';
import { day } from '../text/dates.ts';
import { shorthandHint } from '../text/shell.ts';
import { inline, plural, some } from '../text/style.ts';
import { styleOf, write } from './streams.ts';
import { terminal } from './terminal.ts';

const HISTORY_SIZE = 1000;

/** Prints the note on the previous session and on what is stale, and returns past commands, newest first. */
async function greet(context: Context): Promise<string[]> {
  const style = styleOf(1);
  write(1, `steno ${VERSION}. ${style.dim('Tab completes, help lists the commands, Ctrl-D leaves.')}\n`);
  await recoverIfNeeded(context);
  const { sessions, nodes } = await knownTimeline(context);
  const last = sessions.findLast((session) => session.id !== RECORDED && session.nodes.length > 0);
  const node = last?.nodes.at(-1);
  if (last && node) {
    write(
      1,
      `Previous session (${day(node.timestamp ?? last.started)}, ${plural(last.nodes.length, 'command')})\nLast: ${inline(node.raw)}\n`,
    );
  }
  try {
    const stale = (await judge(await context.project.evidence())).filter(({ state }) => needsWork(state));
    const names = some(stale.map(({ step }) => nameOf(step)));
    if (stale.length > 0) write(1, `${style.warn(`Stale: ${names}.`)} stale says why, and refresh remakes.\n`);
  } catch (error) {
    context.emit({ type: 'warning', error: explain(error) });
  }
  return nodes
    .slice(-HISTORY_SIZE)
    .map(({ raw }) => inline(raw))
    .reverse();
}

/** Lines are queued, so that several pasted at once are all run. */
function lineQueue(lines: Interface): (question: string) => Promise<string | undefined> {
  const queue: string[] = [];
  let closed = false;
  let wake = (): void => {};
  lines.on('line', (line) => {
    queue.push(line);
    wake();
  });
  lines.on('close', () => {
    closed = true;
    wake();
  });
  return async (question) => {
    if (queue.length === 0 && !closed) {
      lines.setPrompt(question);
      lines.prompt();
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    return queue.shift();
  };
}

async function complete(folder: string, line: string): Promise<[offered: string[], word: string]> {
  const words = line.trimStart().split(/\s+/);
  const quoted = (text: string): string => (/\s/.test(text) ? text.replace(/^((?:\w+:)?@)?(.*)$/, '$1"$2"') : text);
  const offered = await withContext({ folder }, async (context) => suggestions(context, words)).catch(() => []);
  return [offered.map(quoted), words.at(-1) ?? ''];
}

export async function prompt(folder: string): Promise<number> {
  const screen = terminal();
  const lines = createInterface({
    history: await withContext({ folder, emit: screen.emit }, greet),
    historySize: HISTORY_SIZE,
    input: process.stdin,
    output: process.stdout,
    completer: (line: string, done: (error: null, result: [string[], string]) => void): void => {
      complete(folder, line).then((result) => done(null, result));
    },
  });
  const next = lineQueue(lines);
  let running: AbortController | undefined;
  let asking = false;
  lines.on('SIGINT', () => {
    lines.write(null, { ctrl: true, name: 'e' });
    lines.write(null, { ctrl: true, name: 'u' });
    running?.abort();
    // An empty line ends an open question, and at the prompt starts afresh.
    if (asking || !running) lines.write('\n');
  });
  for (const name of ['SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      running?.abort();
      lines.close();
    });
  }
  async function ask(question: string): Promise<string | undefined> {
    asking = true;
    const answer = await next(question);
    asking = false;
    return running?.signal.aborted ? undefined : answer;
  }

  for (
    let line = await next('steno> ');
    line !== undefined && !/^\s*(?:exit|quit)\s*$/.test(line);
    line = await next('steno> ')
  ) {
    const typed = line.replace(/^\s*(?:#.*|steno\s+)/, '');
    running = new AbortController();
    const surroundings = { folder, signal: running.signal, emit: screen.emit, ask, hint: shorthandHint };
    const outcome = await withContext(surroundings, async (context) => {
      await recoverIfNeeded(context);
      return context.execute(splitLine(typed), { onOutcome: screen.show });
    }).catch(failure);
    running = undefined;
    screen.settle();
    if (outcome.error) screen.complain(outcome.error);
  }
  lines.close();
  write(1, '\n');
  return 0;
}
