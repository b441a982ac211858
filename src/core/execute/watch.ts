import { join, resolve } from 'node:path';
import { awaitFiles, type Exit, isSame, isStatePath, once, parentOf, StenoError } from '../../system/index.ts';
import { some } from '../../text/style.ts';
import { filesNamed } from '../records/pin.ts';
import { filesIn, pathsIn, UNWATCHED } from '../records/run.ts';
import { expectedOutputs, type Recorded } from '../records/step.ts';
import type { Cover } from '../store/keeper.ts';
import { followSaves } from '../store/saves.ts';
import type { Transaction } from '../store/transaction.ts';
import { inProject } from '../trace/in-project.ts';
import { isRemoved, type Trace } from '../trace/trace.ts';
import type { Subject, Tracing } from '../trace/tracer.ts';
import { file, type Source } from '../tree/source.ts';
import { canReach, type Tree } from '../tree/tree.ts';
import { RULE_FILE } from '../tree/working-tree.ts';
import { attribute } from './authorship.ts';
import { coldRuns } from './cold.ts';
import type { Host } from './engine.ts';
import { type Expected, expectedOf } from './expected.ts';
import { foundOutputs } from './found.ts';
import { type Execution, findsOutputs } from './job.ts';
import { adoptLeftAlone } from './left-alone.ts';
import type { Permission } from './overwrite.ts';
import type { Place } from './places.ts';
import { adoptWrites, ignoredBeside, keepLinks, onlyCopies, rewind } from './replaced.ts';
import { type Start, traced, type Watched } from './traced.ts';

export interface WatchOptions extends Permission {
  /** The words to put before the program. */
  launcher?: readonly string[] | undefined;
  /** Another step has this output. */
  isTaken?: ((path: string) => boolean) | undefined;
  /** Runs it in its turn, among the programs of other steps. */
  during?: Place['during'] | undefined;
  /** All that it writes is to be taken back, outputs or not. */
  isTrial?: boolean;
  /** Told what the program did, whether or not it ended well; undefined unless the tracer follows processes. */
  onTraced?: ((trace: Trace | undefined) => void) | undefined;
}

export interface Watcher extends Pick<Expected, 'old' | 'words'> {
  /** Files that it wrote over, whose old content could not be kept. */
  lost: string[];
  /** The outputs that it made as symlinks. */
  links: Set<string>;
  /** Whether a file is known not to have been written by it. */
  isOthers(path: string): boolean;
  /** Once its outputs are known: the paths whose old bytes nothing but the transaction holds. */
  onlyCopies(outputs: readonly Source[]): Promise<string[]>;
  run(start: Start): Promise<Exit>;
  /** Once it has ended well: what it did, by project path, and the outputs that nobody named. */
  finish(): Watched & { found: string[] };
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
export function watch(host: Host, job: Execution, transaction: Transaction, options: WatchOptions): Watcher {
  const { root, project, env, signal } = host;
  const { plan, method } = job;
  const { toolchains } = project.plugins;
  const { tree } = project;
  const { before, isTyped, launcher = [], during = (program) => program() } = options;
  const { argv, cwd } = plan.program ?? { argv: [], cwd: '.' };
  const isLaunched = launcher.length > 0;
  const findsWrites = findsOutputs(plan);
  const expected = expectedOf(project, job, options);
  const { named, words, old, folderAbove, mayBeOutput } = expected;
  const lost: string[] = [];
  let watched: Watched;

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

  const cold = coldRuns(host, job, transaction, expected);

  /** Runs the program once, without the caches that it is known to have. Returns those that it found warm all the same. */
  async function runCold(tracing: Tracing, subject: Subject, start: Start): Promise<string[]> {
    let hasFailed = false;
    let allWritten: ReadonlySet<string> | undefined;
    try {
      await cold.begin();
      const { trace: whole, ...ended } = await traced(host, tracing, subject, (given) =>
        during(() => start([...launcher, ...given])),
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
      const place = { root, tree, repository: project.versions.top() };
      watched = { ...ended, trace: isEmpty ? trace : inProject(place, trace, words, project.installed()) };
      if (!watched.tracer.followsProcesses && !isEmpty) attribute(project, watched.trace, expected, transaction.holds);
      transaction.spare(isOthers);
      return warm;
    } finally {
      cold.end(hasFailed, allWritten);
    }
  }

  const hasEndedWell = (): boolean => watched.exit.code === 0 && !host.signal.aborted;

  /** What it is declared to use, or used last time. */
  const likely = (): string[] =>
    [...plan.inputs, ...plan.outputs, ...(before?.inputs ?? []), ...(before?.outputs ?? [])].flatMap(pathsIn);

  async function run(start: Start): Promise<Exit> {
    toolchains.prepare(project, (ending) => changedInputs(tree, before, ending));
    // A rule's step that has not run on its match is only expected to write these, so nothing is taken away.
    for (const { path } of expectedOutputs(before?.standing))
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
      const subject: Subject = {
        ...{ site: project, tree, argv, cwd: resolve(root, cwd), env, signal, words, isLaunched },
        findsWrites: seeksWrites,
        clock: transaction.journal,
        likely: () => likely().map((path) => join(root, path)),
      };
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
      if (isTyped && isSeen && before?.command !== method.command && hasEndedWell())
        await adoptLeftAlone(host, transaction, { plan, expected, trace: watched.trace }, async (paths) => {
          for (const path of paths) tried.add(path);
          await attempt();
          return { trace: watched.trace, hasEndedWell: hasEndedWell() };
        });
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
    const wanted = isTyped && watched.exit.code !== 0 && named.find(({ path }) => watched.trace.missed.has(path));
    if (wanted && transaction.originalOf(wanted.path)) {
      const text = `It looked for ${wanted.path}, which was taken away as an output. If it changes that in place, name it with -i as well.`;
      host.emit({ type: 'note', text });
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
    finish: () => ({ ...watched, found: foundOutputs(host, job, expected, watched.trace, options) }),
    isOthers,
    onlyCopies: (outputs) => onlyCopies(project, transaction, cover, outputs, isOwn),
  };
}
