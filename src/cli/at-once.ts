// The build puts this before the command in each of its forms, since loading the rest of steno takes longer than it does.
import { allFresh, nothingStale } from '../features/staleness/index.ts';
import { styleOf, write } from './streams.ts';

const count = /^stale(?:\0--check(?:\0--strict)?)?$/.test(process.argv.slice(2).join('\0')) ? allFresh() : undefined;
if (count !== undefined) {
  try {
    write(1, `${nothingStale(styleOf(1), count)}\n`);
    process.exit(0);
  } catch {
    // The command itself meets the same error, and explains it.
  }
}
