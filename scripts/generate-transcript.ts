// Turns this project's Claude Code conversations into pages. Runs under Bun and `deno run -A`.
import { parseArgs } from 'node:util';
import { cli } from '../src/cli/cli.ts';

const USAGE = 'Usage: generate-transcript.ts [--all | --session ID] [--output DIR] [--open]';

function wordsOf(args: string[]): string[] | undefined {
  const { all, session, output, open, help } = parseArgs({
    args,
    options: {
      all: { type: 'boolean' },
      session: { type: 'string' },
      output: { type: 'string', short: 'o' },
      open: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  }).values;
  const values = Object.entries({ session, out: output }).filter(([, value]) => value !== undefined);
  const flags = values.map(([name, value]) => `.${name}:${value}`);
  return help ? undefined : ['steno:transcript', all ? '+all' : '+generate', ...flags, ...(open ? ['+open'] : [])];
}

try {
  const words = wordsOf(process.argv.slice(2));
  if (!words) console.log(USAGE);
  process.exit(words ? await cli(words) : 0);
} catch (error) {
  console.error(`⚠ ${error instanceof Error ? error.message : error}\n  ${USAGE}`);
  process.exit(2);
}
