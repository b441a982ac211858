import { basename } from 'node:path';
import { CONFIG, judge, STEPS, type StepReport, type Tree, type Verdict } from '../../core/index.ts';
import { dataListOf } from '../../plugins/data-folders.ts';
import { type Context, GRAPH, hasOldNodes, SESSION } from '../../shorthand/index.ts';
import {
  discard,
  lstat,
  namesOnDisk,
  once,
  pause,
  quietly,
  readState,
  settlingMs,
  writeAtomic,
} from '../../system/index.ts';
import { allFreshFile, printAllFresh } from './all-fresh.ts';
import { reportOf } from './verdicts.ts';

/** Each form of the command has its own, or a hook and a terminal that use different ones would keep replacing it. */
const fileOf = ({ self }: Context): string => `.steno/cache/verdict-${basename(self?.().at(-1) ?? '')}`;

/** The questions that judging asks of a tree and that can be asked again at once. */
const QUESTIONS = {
  digest: (tree: Tree, path: string) => tree.digest(path),
  kind: (tree: Tree, path: string) => tree.kind(path),
  ignored: (tree: Tree, path: string) => tree.ignored(path),
  litter: (tree: Tree, path: string) => tree.litter(path),
  executable: (tree: Tree, path: string, expected: unknown) => tree.executable(path, expected === true),
  names: (tree: Tree, path: string) => tree.names(path),
  list: (tree: Tree, path: string, depth: unknown) => tree.list(path, typeof depth === 'number' ? depth : undefined),
  tracked: (tree: Tree) => tree.tracked(),
  submodules: (tree: Tree) => tree.submodules().size,
};

type Question = keyof typeof QUESTIONS;
type Answered = [question: Question, path: string, answer: unknown, detail?: unknown];

const brief = (answer: unknown): unknown => (Array.isArray(answer) ? answer.join('\0') : (answer ?? null));

const recordFiles = ({ root, project }: Context): string[] => [
  ...[GRAPH, SESSION, project.machine.file()],
  ...namesOnDisk(`${root}/${STEPS}`).map((name) => `${STEPS}/${name}`),
];

/** Whether an answer stands for as long as its file is untouched. Others rest on git's rules too. */
function isOfFile({ project: { tree } }: Context, [question, path, answer]: Answered): boolean {
  if (question === 'digest') return answer === null || `${answer}`.length === 64;
  if (question === 'executable') return answer === Boolean((tree.stat(path)?.mode ?? 0) & 0o100);
  return question === 'kind' || question === 'names' || question === 'litter';
}

/** Where stamps alone can show that these answers still hold, writes those for the door, which then loads nothing else. */
function keepAllFresh(context: Context, count: number, answers: Answered[], sets: string[], since: number): void {
  const { root, project, env } = context;
  discard(`${root}/${allFreshFile()}`);
  if (!answers.every((each) => isOfFile(context, each))) return;
  const asked = project.machine.asks(sets);
  const paths = new Set([
    ...[STEPS, CONFIG, dataListOf(env), ...recordFiles(context)],
    ...answers.flatMap(([question, path]) => (question === 'litter' ? [] : path)),
    ...asked.flatMap((each) => each.paths ?? []),
  ]);
  const variables = new Set(['STENO_DATA_DIRS', ...asked.flatMap((each) => each.variables ?? [])]);
  let isSettled = true;
  const content = printAllFresh(root, count, { paths: [...paths], variables: [...variables] }, env, (stats) => {
    isSettled &&= since - stats.ctimeMs >= settlingMs(stats);
  });
  if (isSettled) writeAtomic(root, allFreshFile(), content);
}

/**
 * The inode and change time of steno itself and of every file that steps come from, which a cloned repository cannot
 * fake. Undefined if one of them changed so shortly before `since` that it may have changed twice.
 */
function recordsStamp(context: Context, since: number): string | undefined {
  const files = [...(context.self?.() ?? []), ...recordFiles(context).map((path) => `${context.root}/${path}`)];
  const numbers = new Float64Array(files.length * 2);
  for (let index = 0; index < files.length; index++) {
    const stats = lstat(files[index] ?? '');
    if (!stats) continue;
    if (stats.isSymbolicLink() || since - stats.ctimeMs < settlingMs(stats)) return undefined;
    numbers[index * 2] = stats.ino;
    numbers[index * 2 + 1] = stats.ctimeMs;
  }
  return Buffer.from(numbers.buffer).toString('base64');
}

/**
 * The reports of the last verdict, if every step was fresh and nothing that it rested on has changed. A verdict is a
 * function of the records and of what the tree and the machine answer, so the same answers need no graph built.
 */
export function lastVerdict(context: Context): { count: number; steps(): StepReport[] } | undefined {
  const { root, project, self } = context;
  const since = Date.now();
  let found: ReturnType<typeof lastVerdict>;
  // Whatever is wrong with the cache or the tree, the long way finds and says.
  quietly(() => {
    const bytes = self && readState(root, fileOf(context));
    if (!bytes) return;
    const end = bytes.indexOf('\n');
    const [stamp, count, answers, sets]: [string, number, Answered[], string[]] = JSON.parse(
      bytes.toString('utf8', 0, end),
    );
    const holds = (each: Answered): boolean => brief(QUESTIONS[each[0]](project.tree, each[1], each[3])) === each[2];
    project.tree.reopen();
    project.machine.reopen();
    if (answers.every(holds) && stamp === recordsStamp(context, since) && project.machine.changes(sets).length === 0)
      found = { count, steps: () => JSON.parse(bytes.toString('utf8', end)) };
    else discard(`${root}/${fileOf(context)}`);
    if (found && !lstat(`${root}/${allFreshFile()}`)) keepAllFresh(context, count, answers, sets, since);
  });
  return found;
}

/** Notes what one verdict asks of the working tree, so that `lastVerdict` can stand in for the next. */
export function verdictKeeper(context: Context): {
  through(tree: Tree): Tree;
  keep(steps: StepReport[], verdicts: Verdict[]): void;
} {
  const { root, project, self } = context;
  const since = Date.now();
  const answers: Answered[] = [];
  // A clone that is judged once should not pay for a second time.
  const isWanted = self !== undefined && lstat(`${root}/.steno/cache`) !== undefined;
  let isRepeatable = false;

  function through(tree: Tree): Tree {
    isRepeatable = isWanted;
    const noted =
      <Name extends Question>(question: Name) =>
      (path: string, detail?: unknown): ReturnType<(typeof QUESTIONS)[Name]> => {
        const was = isRepeatable;
        // It stays so if the tree throws.
        isRepeatable = false;
        const answer = QUESTIONS[question](tree, path, detail);
        isRepeatable = was;
        answers.push(detail ? [question, path, brief(answer), detail] : [question, path, brief(answer)]);
        return answer as ReturnType<(typeof QUESTIONS)[Name]>;
      };
    const digest = noted('digest');
    const { memo } = tree;
    const submodules = once(() => noted('submodules')('.'));
    return !isWanted
      ? tree
      : {
          digest,
          kind: noted('kind'),
          ignored: noted('ignored'),
          litter: noted('litter'),
          executable: noted('executable'),
          names: noted('names'),
          list: noted('list'),
          tracked: () => noted('tracked')('.'),
          submodules() {
            if (submodules() > 0) isRepeatable = false;
            return tree.submodules();
          },
          // What is read from a file, or worked out from it, is the same while its digest is.
          read: (path) => (digest(path) ? tree.read(path) : Promise.resolve(undefined)),
          memo(path, key, compute) {
            digest(path);
            return memo ? memo(path, key, compute) : compute();
          },
          async above(path) {
            isRepeatable = false;
            return tree.above?.(path);
          },
          async inPast(file, ask) {
            isRepeatable = false;
            return tree.inPast?.(file, ask);
          },
        };
  }

  function keep(steps: StepReport[], verdicts: Verdict[]): void {
    if (!isRepeatable || steps.length === 0 || steps.some(({ state }) => state !== 'fresh')) return;
    const history = project.history();
    const stamp = history.tracked && !hasOldNodes(history) ? recordsStamp(context, since) : undefined;
    const sets = [...new Set(verdicts.flatMap(({ step }) => project.machine.of(step)))];
    if (!stamp) return;
    quietly(() => {
      const head = JSON.stringify([stamp, steps.length, answers, sets]);
      writeAtomic(root, fileOf(context), `${head}\n${JSON.stringify(steps)}`);
      keepAllFresh(context, steps.length, answers, sets, since);
    });
  }

  return { through, keep };
}

/** With fewer files of records than this, the long way is as quick. */
const WORTH_KEEPING = 100;

/** Judges the project after a refresh, so that the next check finds a verdict. */
export async function leaveVerdict(context: Context): Promise<void> {
  const { root, project, self } = context;
  const newest = lstat(`${root}/${STEPS}`);
  if (!self || !newest || namesOnDisk(`${root}/${STEPS}`).length < WORTH_KEEPING) return;
  const unsettled = newest.ctimeMs + settlingMs(newest) + 10 - Date.now();
  if (unsettled > 100) return;
  if (unsettled > 0) await pause(unsettled);
  const keeper = verdictKeeper(context);
  const verdicts = await judge(await project.evidence(keeper.through));
  keeper.keep(
    verdicts.map((verdict) => reportOf(context, verdict)),
    verdicts,
  );
}
