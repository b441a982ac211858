import { resolve } from 'node:path';
import { isWithin } from '../../system/index.ts';
import { filesNamed } from '../records/pin.ts';
import { isTraced } from '../records/run.ts';
import type { Recorded } from '../records/step.ts';
import { file, type Source } from '../tree/source.ts';
import { patternOf } from '../tree/tree.ts';
import type { Engine } from './engine.ts';
import { type Execution, findsOutputs, namedOutputs } from './job.ts';
import type { Permission } from './overwrite.ts';

/** It looks for a program in the working folder too, and adds the ending itself. */
const IS_WINDOWS = process.platform === 'win32';
const ENDINGS = IS_WINDOWS ? ['', '.cmd', '.bat', '.exe'] : [''];

/** What is known of a program's files before it runs. */
export interface Expected {
  /** The step that it runs again, or takes the place of. */
  before: Recorded | undefined;
  /** Each word of the command, as an absolute path. */
  words: Set<string>;
  /** The outputs that are given by name, and those given by a glob. */
  named: Source[];
  globs: Source[];
  /** The outputs that the last run was found to write, which go before this one starts. */
  old: Source[];
  isNamed(path: string): boolean;
  isMatched(path: string): boolean;
  /** The named output that a path lies in. */
  folderAbove(path: string): string | undefined;
  /** Whether a file that it writes becomes an output without having been named. */
  mayBeOutput(path: string): boolean;
}

export function expectedOf(
  { root, tree }: Engine,
  { plan, method }: Execution,
  { before, isTyped }: Permission,
): Expected {
  const { argv, cwd } = plan.program ?? { argv: [], cwd: '.' };
  const findsWrites = findsOutputs(plan);
  const named = namedOutputs(plan);
  const globs = plan.outputs.filter(({ kind }) => kind === 'glob');
  const patterns = globs.map(patternOf);
  const isMatched = (path: string): boolean => patterns.some(({ matches }) => matches(path));
  const isNamed = (path: string): boolean => named.some((output) => isWithin(output.path, path));
  const folderAbove = (path: string): string | undefined =>
    named.find((output) => output.path !== path && isWithin(output.path, path))?.path;
  const mayBeOutput = (path: string): boolean =>
    findsWrites && !isNamed(path) && (globs.length === 0 || isMatched(path));
  const old = (before && (before.command === method.command || !isTyped) ? before.outputs.filter(isTraced) : [])
    .flatMap((pin) => filesNamed(tree, pin))
    .filter(mayBeOutput)
    .map(file);
  const typed = new Set<string>();
  for (const word of argv.slice(1)) for (const each of [word, ...word.split(/[\s=<>|;&()'"]+/)]) typed.add(each);
  if (argv[0] !== undefined && (IS_WINDOWS || argv[0].includes('/'))) typed.add(argv[0]);
  const words = new Set<string>();
  for (const word of typed) for (const ending of ENDINGS) words.add(resolve(root, cwd, word + ending));
  return { before, words, named, globs, old, isNamed, isMatched, folderAbove, mayBeOutput };
}
