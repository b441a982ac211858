import { readdirSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { some } from '../../text/style.ts';
import { StenoError } from '../errors.ts';
import { isSame } from '../files/digest.ts';
import { discard, quietly } from '../files/disk.ts';
import { isWithin, linkTarget, locate, parentOf } from '../files/paths.ts';
import { label, type Source } from '../files/source.ts';
import { canReach, patternOf, type Tree } from '../files/tree.ts';
import { quoteArgument } from '../language/words.ts';
import { filesIn } from '../steps/pin.ts';
import { type Pin, placeholderFor, type Step, sourceOf } from '../steps/step.ts';
import type { Context } from './context.ts';
import { awaitFiles } from './launcher.ts';
import type { Job } from './plan.ts';
import { findsOutputs } from './program-plan.ts';
import type { Exit } from './programs/spawn.ts';
import { type Sighting, sightingFrom } from './sighting.ts';
import { isRemoved } from './tracing/activity.ts';
import { type InProject, inProject } from './tracing/in-project.ts';
import { UNTRACED, type Watched, watchProgram } from './tracing/ways.ts';
import { changesSince, hashesIn, listingAt, takeSnapshot } from './transaction/snapshot.ts';
import type { Transaction } from './transaction/transaction.ts';

/** It looks for a program in the working folder too, and adds the ending itself. */
const IS_WINDOWS = process.platform === 'win32';

export interface Watcher {
  /** The outputs that the last run was found to write, which go before this one starts. */
  old: Source[];
  /** Files that it wrote over, whose old content could not be kept. */
  lost: string[];
  run(start: (argv: readonly string[]) => Promise<Exit>): Promise<Exit>;
  /** Once it has ended well. `inputs` are the declared ones. */
  sighting(inputs: readonly Pin[]): Promise<Sighting>;
}

export type Traced = Pick<InProject, 'read' | 'missed' | 'checked' | 'listed' | 'written'>;

export interface WatchOptions {
  before?: Step | undefined;
  /** Someone typed it just now, and is told more. */
  isTyped: boolean;
  launcher?: readonly string[] | undefined;
  /** Another step has this output. */
  isTaken?: ((path: string) => boolean) | undefined;
  /** Told what the program did, whether or not it ended well; undefined unless it was traced. */
  onTraced?: ((did: Traced | undefined) => void) | undefined;
}

/** Python trusts its bytecode while a source keeps its size and its second, which a quick edit does. */
function dropBytecode({ root, project }: Context, before: Step | undefined): void {
  for (const [path, digest] of before?.inputs.flatMap(filesIn) ?? []) {
    if (!path.endsWith('.py') || !canReach(project.tree, path) || isSame(project.tree.digest(path), digest)) continue;
    const { dir, name } = posix.parse(path);
    quietly(() => {
      const folder = locate(root, posix.join(dir, '__pycache__'));
      for (const each of readdirSync(folder))
        if (each.startsWith(`${name}.`) && each.endsWith('.pyc')) discard(join(folder, each));
    });
  }
}

function wroteNothing(argv: readonly string[], globs: readonly Source[], did: InProject, root: string): StenoError {
  for (const path of did.unreachable) locate(root, path);
  const where = globs.length > 0 ? `that matches ${globs.map(label).join(', ')}` : 'in the project';
  const fix = [
    /(?:^|[\s/])g?make\b/.test(argv.join(' '))
      ? 'make leaves a target that is up to date alone. Name it, and steno has it made afresh: steno run -o TARGET -- make'
      : 'If it leaves a file that is up to date alone, name that with -o, and steno has it made afresh.',
    "To keep what it prints, give a shell line: steno run 'COMMAND > FILE'",
  ];
  return new StenoError(
    'Nothing written',
    `${argv.map(quoteArgument).join(' ')} wrote no file ${where}.`,
    fix.join('\n'),
  );
}

/** Sets up watching the program of a plan. */
export async function watchRun(
  context: Context,
  { plan, method }: Job,
  transaction: Transaction,
  options: WatchOptions,
): Promise<Watcher> {
  const { root, project, env, signal } = context;
  const tree = { ...project.tree, ignored: ignoredIfKnown(project.tree) };
  const { before, isTyped, launcher = [] } = options;
  const { argv, cwd } = plan.program ?? { argv: [], cwd: '.' };
  const note = (text: string): void => context.emit({ type: 'note', text });
  const finds = findsOutputs(plan);
  const globs = plan.outputs.filter(({ kind }) => kind === 'glob');
  const named = plan.outputs.filter(({ kind }) => kind !== 'glob');
  const isNamed = (path: string): boolean => named.some((output) => isWithin(output.path, path));
  const mayBeOutput = (path: string): boolean =>
    finds && !isNamed(path) && (globs.length === 0 || globs.some((glob) => patternOf(glob).matches(path)));
  const isSameCommand = before !== undefined && (before.command === method.command || !isTyped);
  const old = (before?.outputs ?? [])
    .filter(({ path, traced, sha256: hash }) => traced && hash && isSameCommand && mayBeOutput(path))
    .map(sourceOf);
  const words = new Set(
    argv
      .slice(1)
      .flatMap((word) => [word, ...word.split(/[\s=<>|;&()'"]+/)])
      .concat(argv[0]?.includes('/') || IS_WINDOWS ? (argv[0] ?? []) : [])
      .flatMap((word) => (IS_WINDOWS ? [word, `${word}.cmd`, `${word}.bat`, `${word}.exe`] : word))
      .map((word) => resolve(root, cwd, word)),
  );
  const lost: string[] = [];
  let watched: Watched;
  let did: InProject;

  /** Has the transaction take in what was written with no warning, so that a failure or an undo can take it back. */
  function adoptWrites(snapshot: string | undefined): void {
    const changes = new Map(
      (snapshot ? changesSince(root, tree, snapshot) : [])?.map((change) => [change.path, change]),
    );
    // A file of the snapshot that shows no change was written with the bytes that it had.
    const kept = snapshot ? hashesIn(root, snapshot) : new Map();
    for (const path of did.written) {
      const change = changes.get(path);
      if (transaction.holds(path) || !mayBeOutput(path) || options.isTaken?.(path)) continue;
      if (change?.putBack) transaction.adopt(path, change.putBack);
      else if (change?.isNew || did.created.has(path)) transaction.adopt(path, undefined);
      else if (tree.kind(path) === 'file') kept.has(path) ? transaction.preserve(path) : lost.push(path);
    }
  }

  async function run(start: (argv: readonly string[]) => Promise<Exit>): Promise<Exit> {
    dropBytecode(context, before);
    // A rule's step that has never run is only expected to write these, so nothing is taken away.
    for (const { path } of before?.outputs.filter(
      (pin) => pin.traced && !pin.sha256 && pin.path !== placeholderFor(before.match ?? ''),
    ) ?? [])
      tree.kind(path) === 'file' ? transaction.preserve(path) : transaction.makeFolder(parentOf(path));
    const way = method.trace === false ? UNTRACED : await project.way(launcher);
    const snapshot = finds && isTyped ? takeSnapshot(root, tree, [], true) : undefined;
    try {
      const isLaunched = launcher.length > 0;
      watched = await watchProgram(argv, {
        root,
        tree,
        cwd: resolve(root, cwd),
        env,
        signal,
        way,
        findsWrites: finds,
        isLaunched,
        start: (given) => start([...launcher, ...given]),
      });
      if (isLaunched && watched.exit.code === 0)
        await awaitFiles(
          context,
          [...named.map(({ path }) => join(root, path)), ...watched.activity.written].filter(
            (path) => path.startsWith(root) && !isRemoved(watched.activity, path),
          ),
        );
      if ([...watched.activity.written].some((path) => /\.gitignore$|config\.json$/.test(path))) tree.forget();
      did = inProject(root, tree, watched.activity, words);
      adoptWrites(snapshot);
    } finally {
      if (snapshot) discard(listingAt(root, snapshot));
    }
    options.onTraced?.(watched.way.seen === 'trace' ? did : undefined);
    return watched.exit;
  }

  function outputsFound(): string[] {
    const written = [...did.written].filter((path) => tree.kind(path) === 'file').sort();
    // A file that it changes in place is still its own when there was nothing to change.
    const kept = old.map(({ path }) => path).filter((path) => tree.kind(path) === 'file');
    const found = [...new Set([...kept, ...written.filter((path) => mayBeOutput(path) && !options.isTaken?.(path))])];
    const mine = new Set(found);
    const others = written.filter(
      (path) =>
        !mine.has(path) &&
        !isNamed(path) &&
        !named.some((each) => isWithin(linkTarget(root, each.path) ?? each.path, path)),
    );
    if (others.length > 0) {
      const fix = 'steno does not follow them. Name them with -o, or list them under "ignore" in .steno/config.json.';
      context.emit({
        type: 'warning',
        error: new StenoError('Other writes', `${some(others)}, by ${method.command}`, fix),
      });
    }
    if (finds && found.length === 0 && (named.length === 0 || isTyped)) throw wroteNothing(argv, globs, did, root);
    return found;
  }

  async function sighting(inputs: readonly Pin[]): Promise<Sighting> {
    const { way } = watched;
    const outputs = outputsFound();
    if (method.trace === false) return { inputs: [], outputs, unsettled: [], seen: 'declared' };
    if (way.caveat && (isTyped || way !== (await project.way(launcher))))
      note(way.seen === 'declared' ? `${way.caveat} Only -i and the files on the command line count.` : way.caveat);
    return sightingFrom(context, {
      argv,
      cwd,
      words,
      tree,
      watched,
      did,
      inputs,
      named,
      outputs,
      before,
      isSameCommand,
    });
  }

  return { old, lost, run, sighting };
}

/** Where git cannot be asked, a file that a rule names is taken as ignored, rather than fail a command that worked. */
const ignoredIfKnown =
  (tree: Tree) =>
  (path: string): boolean => {
    try {
      return tree.ignored(path);
    } catch {
      return true;
    }
  };
