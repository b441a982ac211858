import { join, resolve } from 'node:path';
import {
  acquire,
  awaitFiles,
  type Exit,
  isSame,
  isStatePath,
  isWithin,
  isWithinAny,
  linkTarget,
  locate,
  once,
  parentOf,
  StenoError,
} from '../../system/index.ts';
import { some } from '../../text/style.ts';
import { filesNamed } from '../records/pin.ts';
import { filesIn, isTraced, pathsIn, UNWATCHED } from '../records/run.ts';
import type { Recorded } from '../records/step.ts';
import type { Cover } from '../store/keeper.ts';
import { followSaves } from '../store/saves.ts';
import type { Transaction } from '../store/transaction.ts';
import { inProject } from '../trace/in-project.ts';
import { emptyTrace, isRemoved, type Trace } from '../trace/trace.ts';
import { chooseTracer, diskTime, type Subject, type Tracing } from '../trace/tracer.ts';
import { file, label, type Source } from '../tree/source.ts';
import { canReach, patternOf, type Tree } from '../tree/tree.ts';
import { RULE_FILE } from '../tree/working-tree.ts';
import { attribute } from './authorship.ts';
import { coldRuns } from './cold.ts';
import type { Host } from './engine.ts';
import { type Execution, findsOutputs, namedOutputs } from './job.ts';
import { leftAlone, ownAmong } from './left-alone.ts';
import type { Permission } from './overwrite.ts';
import { adoptWrites, ignoredBeside, keepLinks, onlyCopies, rewind } from './replaced.ts';

/** It looks for a program in the working folder too, and adds the ending itself. */
const IS_WINDOWS = process.platform === 'win32';

export interface WatchOptions extends Permission {
  /** The words to put before the program. */
  launcher?: readonly string[] | undefined;
  /** Another step has this output. */
  isTaken?: ((path: string) => boolean) | undefined;
  /** All that it writes is to be taken back, outputs or not. */
  isTrial?: boolean;
  /** Told what the program did, whether or not it ended well; undefined unless the tracer follows processes. */
  onTraced?: ((trace: Trace | undefined) => void) | undefined;
}

/** A program that has ended. */
export interface Watched extends Tracing {
  exit: Exit;
  trace: Trace;
  /** When it started, by the disk's clock. */
  since: number;
}

export interface Watcher {
  /** The outputs that the last run was found to write, which go before this one starts. */
  old: Source[];
  /** Files that it wrote over, whose old content could not be kept. */
  lost: string[];
  /** The outputs that it made as symlinks. */
  links: Set<string>;
  /** Whether a file is known not to have been written by it. */
  isOthers(path: string): boolean;
  /** Once its outputs are known: the paths whose old bytes nothing but the transaction holds. */
  onlyCopies(outputs: readonly Source[]): Promise<string[]>;
  /** Each word of the command, as an absolute path. */
  words: Set<string>;
  run(start: Start): Promise<Exit>;
  /** Once it has ended well: what it did, by project path, and the outputs that nobody named. */
  finish(): Watched & { found: string[] };
}

type Start = (argv: readonly string[]) => Promise<Exit>;

/** Runs a program under a tracer. Should the tracer be what made it fail, it is run again under the next. */
async function traced(host: Host, tracing: Tracing, subject: Subject, start: Start): Promise<Watched> {
  const { root, project, env, signal } = host;
  const { tracer } = tracing;
  const { isLaunched, findsWrites, argv } = subject;
  if (tracer.seen === UNWATCHED && !findsWrites)
    return { ...tracing, exit: await start(argv), trace: emptyTrace(), since: Infinity };
  const work = project.work().folder;
  const lock = tracer.followsProcesses ? undefined : await acquire(join(work, 'watching.lock'), { signal });
  let ended: Pick<Watched, 'exit' | 'since'>;
  try {
    const observer = tracing.observe(subject);
    const since = await diskTime(work);
    ended = { since, exit: await start(observer.argv) };
    const trace = await observer.finish(ended.exit.code === 0, since);
    if (trace || signal.aborted) return { ...tracing, ...ended, trace: trace ?? emptyTrace() };
  } finally {
    lock?.release();
  }
  const all = await project.plugins.tracers();
  const why = isLaunched
    ? `The worker has no ${tracer.name} that it may use`
    : `${argv[0]} does not run under ${tracer.name}`;
  const next = await chooseTracer(root, all.slice(all.indexOf(tracer) + 1), env, { isLaunched, passedOver: [why] });
  const isOver = isLaunched && (ended.exit.code !== 0 || !findsWrites);
  return isOver ? { ...next, ...ended, trace: emptyTrace() } : traced(host, next, subject, start);
}

/** The inputs of a step that are not what its last run read. */
function changedInputs(tree: Tree, before: Recorded | undefined, ending: string): string[] {
  return (before?.inputs ?? []).flatMap((input) => {
    const was = new Map(filesIn(input));
    const paths = (was.size > 0 ? [...was.keys()] : filesNamed(tree, input)).filter((path) => path.endsWith(ending));
    return paths.filter((path) => canReach(tree, path) && !isSame(tree.digest(path), was.get(path)));
  });
}

/** Sets up watching the program of a job. */
export function watch(
  host: Host,
  { plan, method }: Execution,
  transaction: Transaction,
  options: WatchOptions,
): Watcher {
  const { root, project, env } = host;
  const { toolchains } = project.plugins;
  const { tree } = project;
  const { before, isTyped, launcher = [] } = options;
  const { argv, cwd } = plan.program ?? { argv: [], cwd: '.' };
  const isLaunched = launcher.length > 0;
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

  const isExpected = (path: string): boolean => isNamed(path) || isMatched(path) || transaction.holds(path);
  const links = new Set<string>();
  /** Files that were set aside to see whether it makes them. */
  const tried = new Set<string>();
  let cover: Cover;

  /** A server may write a program's files for it, so this holds only in a folder where the program was seen to write. */
  function isOthers(path: string): boolean {
    const { tracer, trace } = watched;
    if (tried.has(path) && !trace.written.has(path)) return true;
    const folder = folderAbove(path);
    if (folder === undefined || !tracer.followsProcesses || isLaunched || trace.written.has(path)) return false;
    // A trace leaves out litter and packages.
    const isShown = !tree.litter(path) && !isStatePath(path) && !project.installed()(join(root, path));
    return isShown && writtenIn().has(folder) && !trace.blind.has('server') && !trace.blind.has('network');
  }

  const writtenIn = once(() => {
    const folders = new Set<string>();
    for (const path of watched.trace.written)
      for (let at = parentOf(path); !folders.has(at); at = parentOf(at)) folders.add(at);
    return folders;
  });

  const cold = coldRuns(host, { plan, method }, transaction, { before, mayBeOutput });

  /** Runs the program once, without the caches that it is known to have. Returns those that it found warm all the same. */
  async function runCold(tracing: Tracing, subject: Subject, start: Start): Promise<string[]> {
    let hasFailed = false;
    let allWritten: ReadonlySet<string> | undefined;
    try {
      await cold.begin();
      const { trace: whole, ...ended } = await traced(host, tracing, subject, (given) =>
        start([...launcher, ...given]),
      );
      hasFailed = ended.exit.code !== 0 && !host.signal.aborted;
      if (ended.tracer.followsProcesses) allWritten = whole.written;
      if (isLaunched && ended.exit.code === 0) {
        const written = [...named.map(({ path }) => join(root, path)), ...whole.written];
        await awaitFiles(
          host,
          written.filter((path) => path.startsWith(root) && !isRemoved(whole, path)),
        );
      }
      if ([...whole.written].some((path) => RULE_FILE.test(path))) tree.reopen();
      const isEmpty = ended.tracer.seen === UNWATCHED && !subject.findsWrites;
      if (!isEmpty) toolchains.interpret(whole, argv);
      const { trace, warm } = await cold.sift(whole, ended.since);
      watched = { ...ended, trace: isEmpty ? trace : inProject(root, tree, trace, words, project.installed()) };
      if (!watched.tracer.followsProcesses && !isEmpty)
        attribute(project, watched.trace, { before, words, isExpected, mayBeOutput, namesOutputs: named.length > 0 });
      transaction.spare(isOthers);
      return warm;
    } finally {
      cold.end(hasFailed, allWritten);
    }
  }

  const hasEndedWell = (): boolean => watched.exit.code === 0 && !host.signal.aborted;

  /** Finds the outputs that a first run left alone since they were right, and has them made afresh. */
  async function adoptLeftAlone(attempt: () => Promise<void>): Promise<void> {
    const isAmongOutputs = (path: string): boolean =>
      (isMatched(path) || folderAbove(path) !== undefined) &&
      !plan.inputs.some((input) => patternOf(input).matches(path));
    const unwritten = leftAlone(root, watched.trace, isAmongOutputs);
    const taken = unwritten.length > 0 ? (await project.steps()).filter((step) => step.file !== before?.file) : [];
    const made = new Set(taken.flatMap(({ outputs }) => outputs.flatMap(pathsIn)));
    const paths = unwritten.filter((path) => !isWithinAny(made, path));
    if (paths.length === 0) return;
    rewind(project, transaction, watched.trace);
    const own = await ownAmong(host, transaction, paths, async () => {
      await attempt();
      return host.signal.aborted ? undefined : watched.trace.written;
    });
    if (host.signal.aborted) return;
    rewind(project, transaction, watched.trace);
    for (const path of paths) tried.add(path);
    for (const path of own) transaction.remove(path);
    await attempt();
    for (const path of hasEndedWell() ? own : []) {
      const original = !tree.kind(path) && transaction.originalOf(path);
      if (original) transaction.copyIn(path, original);
    }
  }

  async function run(start: Start): Promise<Exit> {
    toolchains.prepare(project, (ending) => changedInputs(tree, before, ending));
    // A rule's step that has never run is only expected to write these, so nothing is taken away.
    for (const { path } of before?.standing.is === 'unrun' ? before.standing.expected : [])
      tree.kind(path) === 'file' ? transaction.preserve(path) : transaction.makeFolder(parentOf(path));
    const tracing = await (method.trace === false ? project.untraced() : project.tracing(isLaunched));
    const seeksWrites = findsWrites || options.isTrial === true;
    if (isTyped && findsWrites) project.net.close();
    cover = project.net.cover(ignoredBeside(project, before));
    let isSeen = false;
    // Any other tracer would take steno's own looking for the program's.
    const keepSaves = tracing.tracer.followsProcesses ? followSaves(project) : undefined;
    try {
      transaction.cover(cover.snapshot.name);
      const subject = { site: project, tree, argv, cwd: resolve(root, cwd), env, isLaunched, findsWrites: seeksWrites };
      const counts = (path: string): boolean => mayBeOutput(path) || (options.isTrial === true && !tree.ignored(path));
      const attempt = async (): Promise<void> => {
        for (;;) {
          const warm = await runCold(tracing, subject, start);
          isSeen = watched.tracer.followsProcesses;
          lost.push(...adoptWrites(project, transaction, cover, watched.trace, watched.since, counts));
          if (warm.length === 0 || !hasEndedWell()) return;
          const text = `It used the cache ${some(warm)}, which hides what it reads. Running it again without that.`;
          host.emit({ type: 'note', text });
          rewind(project, transaction, watched.trace);
        }
      };
      await attempt();
      if (isTyped && isSeen && before?.command !== method.command && hasEndedWell()) await adoptLeftAlone(attempt);
      if (watched.caveat && (isTyped || watched.tracer !== tracing.tracer))
        host.emit({ type: 'note', text: watched.caveat });
    } finally {
      const wasThere = once(
        () => new Set(transaction.asides().flatMap(({ path, saved, inPlace }) => (saved && inPlace ? path : []))),
      );
      const said = keepSaves?.(
        (path) =>
          isSeen && (watched.trace.cleared.has(path) || (watched.trace.written.has(path) && wasThere().has(path))),
      );
      if (said) host.emit({ type: 'note', text: said });
      cover.release(isSeen ? undefined : (text) => host.emit({ type: 'note', text }));
    }
    const notKept = lost.filter((path) => watched.exit.code !== 0 || !tree.ignored(path));
    if (notKept.length > 0) {
      const fix =
        'steno copies uncommitted files of up to 16 MB that git does not ignore. Commit what must not be lost.';
      host.emit({ type: 'warning', error: new StenoError('Not kept', `the old content of ${some(notKept)}.`, fix) });
    }
    const reads = once(() =>
      [...watched.trace.read.keys(), ...[...plan.inputs, ...(before?.inputs ?? [])].flatMap(pathsIn)].filter((path) =>
        canReach(tree, path),
      ),
    );
    for (const path of watched.exit.code === 0 ? keepLinks(project, transaction, before, reads) : []) links.add(path);
    options.onTraced?.(watched.tracer.followsProcesses ? watched.trace : undefined);
    return watched.exit;
  }

  function wroteNothing(): StenoError {
    for (const path of watched.trace.unreachable) locate(project, path);
    const where = globs.length > 0 ? `that matches ${globs.map(label).join(', ')}` : 'in the project';
    const advice =
      toolchains.adviceOn(argv) ??
      'If it leaves a file that is up to date alone, name that with -o, and steno has it made afresh.';
    const fix = `${advice}\nTo keep what it prints, give a shell line: steno run 'COMMAND > FILE'`;
    return new StenoError('Nothing written', `${plan.describe ?? argv.join(' ')} wrote no file ${where}.`, fix);
  }

  function finish(): Watched & { found: string[] } {
    const isFile = (path: string): boolean => tree.kind(path) === 'file';
    const { trace } = watched;
    const doubtful = [...trace.disputed].filter(isFile).sort();
    for (const path of doubtful) {
      trace.written.delete(path);
      if (!mayBeOutput(path) && !trace.read.has(path)) trace.disputed.delete(path);
    }
    if (doubtful.length > 0) {
      const message = `${some(doubtful)} changed while ${method.command} ran, and times do not tell who did that.`;
      const fix = 'steno leaves them as they are. If the program writes them, name them with -o.';
      host.emit({ type: 'warning', error: new StenoError('Other writes', message, fix) });
    }
    const written = [...trace.written].filter(isFile).sort();
    // A file that it changes in place is still its own when there was nothing to change.
    const kept = old.map(({ path }) => path).filter(isFile);
    const found = new Set([...kept, ...written.filter((path) => mayBeOutput(path) && !options.isTaken?.(path))]);
    const isBehindNamed = (path: string): boolean =>
      named.some((each) => isWithin(linkTarget(project, each.path) ?? each.path, path));
    const others = written.filter((path) => !found.has(path) && !isNamed(path) && !isBehindNamed(path));
    if (others.length > 0) {
      const fix = 'steno does not follow them. Name them with -o, or list them under "ignore" in .steno/config.json.';
      host.emit({
        type: 'warning',
        error: new StenoError('Other writes', `${some(others)}, by ${method.command}`, fix),
      });
    }
    if (findsWrites && found.size === 0 && (named.length === 0 || isTyped)) throw wroteNothing();
    return { ...watched, found: [...found] };
  }

  /** By times, a file that a person saved into an output folder passed for the step's, and is gone if the step did not write it. */
  function isOwn(path: string): boolean {
    const own = olds().get(path);
    const isWeak = own?.kind === 'folder' && !watched.tracer.followsProcesses;
    return own ? !isWeak || pathsIn(own).every((each) => tree.kind(each)) : !isTyped;
  }
  const olds = once(
    () =>
      new Map(
        before?.outputs.flatMap((output) =>
          [output.path, ...pathsIn(output)].map((path) => [path, path === output.path ? output : file(path)] as const),
        ),
      ),
  );

  return {
    old,
    lost,
    links,
    words,
    run,
    finish,
    isOthers,
    onlyCopies: (outputs) => onlyCopies(project, transaction, cover, outputs, isOwn),
  };
}
