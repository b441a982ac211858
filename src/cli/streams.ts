import { fstatSync, statSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { block, errorCode } from '../system/index.ts';
import { COLOUR, PLAIN, type Style } from '../text/style.ts';

type Stream = 0 | 1 | 2;

export function isTerminal(stream: Stream): boolean {
  try {
    // Loading `tty` brings in the network stack, which a pipe, a file or /dev/null can do without.
    if (process.platform === 'win32') return isatty(stream);
    const stats = fstatSync(stream);
    return stats.isCharacterDevice() && stats.rdev !== statSync('/dev/null').rdev && isatty(stream);
  } catch {
    return false;
  }
}

export function styleOf(stream: Stream): Style {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return PLAIN;
  return (FORCE_COLOR && FORCE_COLOR !== '0') || (TERM !== 'dumb' && isTerminal(stream)) ? COLOUR : PLAIN;
}

/** Writes at once, so that nothing is left to flush at exit. A reader that has gone away is no error. */
export function write(stream: 1 | 2, text: string): void {
  // Only the stream object knows a Windows console's code page.
  if (process.platform === 'win32' && isTerminal(stream)) {
    (stream === 1 ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(stream, bytes, at, bytes.length - at);
    } catch (error) {
      if (errorCode(error) === 'EAGAIN') block(2);
      else if (stream === 2 || ['EPIPE', 'EOF', 'EBADF', 'ECONNRESET', 'EIO'].includes(errorCode(error) ?? '')) return;
      else throw error;
    }
  }
}
