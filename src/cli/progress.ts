import type { Event } from '../system/index.ts';
import { inline } from '../text/style.ts';
import { tuneFor } from './tune.ts';

/** Work that has gone on for this long is shown. */
const PATIENCE_MS = 1000;
const REDRAW_MS = 250;
/** Where nothing can be redrawn, what is running is said no more often than this. */
const REPEAT_MS = 10_000;
const MOST_ROWS = 8;
/** A line that has not ended is cut here, so that a program cannot fill the memory. */
const LONGEST_LINE = 64 * 1024;

type Told = Extract<Event, { type: 'started' | 'printed' | 'finished' | 'progress' }>;

interface Running {
  id: string;
  name: string;
  since: number;
  /** No other step has run beside it. */
  isAlone: boolean;
  latest: string;
  unended: string;
}

export interface Screen {
  /** Its size, if it is a terminal that can be redrawn. */
  size(): { columns: number; rows: number } | undefined;
  /** Prints whole lines for good. */
  say(text: string): void;
  /** Shows these lines below all else, until anything more is said or drawn. */
  draw(lines: string[]): void;
}

export interface Progress {
  tell(event: Told): void;
  end(): void;
}

/** What a terminal would leave of a line, without its colours. A progress bar rewrites itself after each CR. */
const visible = (line: string): string =>
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is being removed
  (line.split('\r').findLast(Boolean) ?? '').replace(/\x1b\[[\d;?]*[A-Za-z]/g, '');

function duration(ms: number): string {
  const [seconds, minutes] = [Math.floor(ms / 1000), Math.floor(ms / 60_000)];
  if (minutes >= 60) return `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
  return minutes > 0 ? `${minutes}m ${seconds % 60}s` : `${seconds}s`;
}

/** Shows what is running. A step that prints nothing costs one entry in a map, since only a timer draws. */
export function progress(screen: Screen): Progress {
  const running = new Map<string, Running>();
  let counted = '';
  let timer: ReturnType<typeof setInterval> | undefined;
  let began = 0;
  let saidAt = 0;
  let lastHeard: Running | undefined;

  /** `rows` are for a terminal, and `line` for a log. */
  function show(rows: (most: number) => string[], line: string): void {
    const [now, size] = [Date.now(), screen.size()];
    if (size)
      screen.draw(rows(Math.min(MOST_ROWS, size.rows - 3)).map((row) => inline(row).slice(0, size.columns - 1)));
    else if (now - saidAt >= REPEAT_MS) {
      saidAt = now;
      screen.say(inline(line).slice(0, 200));
    }
  }

  function showRunning(): void {
    const [now, steps] = [Date.now(), [...running.values()]];
    if (steps.length === 0 || now - began < PATIENCE_MS) return;
    const timed = ({ id, name, since }: Running): string => `${id}: ${name} (${duration(now - since)})`;
    const row = (step: Running): string =>
      `  ${timed(step)}  ${visible(step.unended) || (step.isAlone ? '' : step.latest)}`;
    show(
      (most) => [
        `${counted}Running`,
        ...steps.slice(0, most).map(row),
        ...(steps.length > most ? [`  and ${steps.length - most} more`] : []),
      ],
      `${counted}Running ${steps.map(timed).join(', ')}`,
    );
  }

  function print(step: Running, text: string): void {
    const parts = (step.unended + text).split('\n');
    step.unended = (parts.at(-1)?.length ?? 0) > LONGEST_LINE ? '' : (parts.pop() ?? '');
    const lines = parts.map(visible);
    step.latest = lines.findLast((line) => line.trim()) ?? step.latest;
    const isLog = !screen.size();
    if (!isLog && !step.isAlone) return;
    const name = inline(step.name);
    if (lastHeard !== step && !isLog) screen.say(`${name}:`);
    lastHeard = step;
    if (lines.length > 0) screen.say(lines.map((line) => `${isLog ? `${name} |` : ' '} ${line}`).join('\n'));
  }

  return {
    tell(event) {
      if (event.type === 'progress') return show(() => [event.text], event.text);
      const key = event.key ?? event.id;
      const step = running.get(key);
      if (event.type === 'started') {
        const isAlone = running.size === 0;
        if (running.size === 1) for (const other of running.values()) other.isAlone = false;
        const { id, name = event.raw } = event;
        running.set(key, { id, name, since: Date.now(), isAlone, latest: '', unended: '' });
        began ||= Date.now();
        timer ??= setInterval(showRunning, REDRAW_MS).unref();
      } else if (event.type === 'finished') {
        if (step?.unended) print(step, '\n');
        running.delete(key);
        counted = `[${event.done}/${event.total}] `;
        tuneFor(event);
      } else if (step) print(step, event.text);
    },
    end() {
      clearInterval(timer);
      [timer, began, counted] = [undefined, 0, ''];
      running.clear();
    },
  };
}
