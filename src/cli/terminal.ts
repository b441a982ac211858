import { errorText } from '../app/error-text.ts';
import type { Outcome } from '../shorthand/index.ts';
import { debugStack, type Event, once, type StenoError } from '../system/index.ts';
import { inline } from '../text/style.ts';
import { progress } from './progress.ts';
import { isTerminal, styleOf, write } from './streams.ts';

/** Text from files and records may hold escape sequences. Only colours get through. */
function harmless(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is being removed
  return text.replace(/\x1b(?!\[\d{1,2}m)|\r(?!\n)|[\x00-\x08\x0b\x0c\x0e-\x1a\x1c-\x1f\x7f-\x9f]/g, inline);
}

export interface Terminal {
  emit(event: Event): void;
  show(outcome: Outcome): void;
  complain(error: StenoError): void;
  /** Takes the progress lines away. */
  settle(): void;
}

/** With `json`, standard output is kept for the one value at the end. */
export function terminal(json = false): Terminal {
  const isRedrawn = once(() => process.env.TERM !== 'dumb' && isTerminal(2));
  let drawn = 0;
  let watched = false;

  const erased = (): string => (drawn > 0 ? `\r${'\x1b[K\x1b[A'.repeat(drawn - 1)}\x1b[K` : '');

  function say(stream: 1 | 2, text: string): void {
    if (drawn > 0) write(2, erased());
    drawn = 0;
    if (text) write(stream, `${harmless(text)}\n`);
  }

  const running = progress({
    size: () => (isRedrawn() ? { columns: process.stderr.columns || 80, rows: process.stderr.rows || 24 } : undefined),
    say: (text) => say(2, text),
    draw(lines) {
      // Wrapping is turned off meanwhile, since wide letters would make a line two rows high.
      write(2, `${erased()}\x1b[?7l${lines.join('\n')}\x1b[?7h`);
      drawn = lines.length;
    },
  });

  function complain(error: StenoError): void {
    say(2, errorText(error, styleOf(2), !watched));
    say(2, debugStack(error));
  }

  return {
    emit(event) {
      if (event.type === 'note') say(2, styleOf(2).dim(event.text));
      else if (event.type === 'report') say(json ? 2 : 1, event.text);
      else if (event.type === 'warning') complain(event.error);
      else if (event.type === 'output') {
        say(2, '');
        write(2, event.text);
        watched = true;
      } else {
        if (event.type === 'started') watched = false;
        running.tell(event);
      }
    },
    show: (outcome) => say(1, outcome.text(styleOf(1)).trimEnd()),
    complain,
    settle() {
      running.end();
      say(2, '');
    },
  };
}
