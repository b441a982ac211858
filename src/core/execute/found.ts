import { isWithin, linkTarget, locate, StenoError } from '../../system/index.ts';
import { some } from '../../text/style.ts';
import type { Trace } from '../trace/trace.ts';
import { label } from '../tree/source.ts';
import type { Host } from './engine.ts';
import type { Expected } from './expected.ts';
import { type Execution, findsOutputs } from './job.ts';

/** The outputs that nobody named, of a program that has ended well. It warns of all else that was written. */
export function foundOutputs(
  { project, emit }: Host,
  { plan, method }: Execution,
  { before, named, globs, old, isNamed, mayBeOutput }: Expected,
  trace: Trace,
  { isTyped, isTaken }: { isTyped: boolean; isTaken?: ((path: string) => boolean) | undefined },
): string[] {
  const isFile = (path: string): boolean => project.tree.kind(path) === 'file';
  const warn = (message: string, fix: string): void =>
    emit({ type: 'warning', error: new StenoError('Other writes', message, fix) });
  const doubtful = [...trace.disputed].filter(isFile).sort();
  for (const path of doubtful) {
    trace.written.delete(path);
    if (!mayBeOutput(path) && !trace.read.has(path)) trace.disputed.delete(path);
  }
  if (doubtful.length > 0)
    warn(
      `${some(doubtful)} changed while ${method.command} ran, and times do not tell who did that.`,
      'steno leaves them as they are. If the program writes them, name them with -o.',
    );
  const written = [...trace.written].filter(isFile).sort();
  // A file that it changes in place is still its own when there was nothing to change.
  const kept = old.map(({ path }) => path).filter(isFile);
  const found = new Set([...kept, ...written.filter((path) => mayBeOutput(path) && !isTaken?.(path))]);
  const isBehindNamed = (path: string): boolean =>
    named.some((each) => isWithin(linkTarget(project, each.path) ?? each.path, path));
  const others = written.filter(
    (path) => !found.has(path) && !isNamed(path) && !isBehindNamed(path) && !before?.litter?.includes(path),
  );
  if (others.length > 0)
    warn(
      `${some(others)}, by ${method.command}`,
      'steno does not follow them. Name them with -o, or list them under "ignore" in .steno/config.json.',
    );
  if (!findsOutputs(plan) || found.size > 0 || (named.length > 0 && !isTyped)) return [...found];

  for (const path of trace.unreachable) locate(project, path);
  const argv = plan.program?.argv ?? [];
  const where = globs.length > 0 ? `that matches ${globs.map(label).join(', ')}` : 'in the project';
  const advice =
    project.plugins.toolchains.adviceOn(argv) ??
    'If it leaves a file that is up to date alone, name that with -o, and steno has it made afresh.';
  const fix = `${advice}\nTo keep what it prints, give a shell line: steno run 'COMMAND > FILE'`;
  throw new StenoError('Nothing written', `${plan.describe ?? argv.join(' ')} wrote no file ${where}.`, fix);
}
