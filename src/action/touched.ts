import { withCommit } from '../core/files/commit-tree.ts';
import { entriesOf } from '../core/files/git/git.ts';
import { CONFIG } from '../core/files/litter.ts';
import { childOf, isWithin } from '../core/files/paths.ts';
import { label } from '../core/files/source.ts';
import { patternOf } from '../core/files/tree.ts';
import type { Context } from '../core/running/context.ts';
import { endingOf } from '../core/steps/looks.ts';
import { isSamePin, pinOf, type View } from '../core/steps/pin.ts';
import { filesOfRecord } from '../core/steps/records.ts';
import type { StepReport } from '../core/steps/states.ts';
import { nameOf, type Pin, type Step, sourceOf } from '../core/steps/step.ts';
import { isWrong, type Verified } from '../features/staleness/index.ts';
import { mustGit } from './remote.ts';

/** The files that differ from the base, and the two sides. */
interface Change {
  paths: string[];
  base: View;
  now: View;
}

/** The project's files that differ between a commit and the workspace, or between two commits. */
export const pathsBetween = (root: string, ...what: string[]): string[] =>
  entriesOf(mustGit(root, ['diff', '-z', '--name-only', '--no-renames', '--relative', ...what, '--'], process.env));

async function touchesPin({ paths, base, now }: Change, pin: Pin): Promise<boolean> {
  const { matches } = patternOf(pin);
  // A changed link or submodule on the way to a file is a change to that file.
  const isOnTheWay = (path: string): boolean =>
    isWithin(path, pin.path) || (pin.target !== undefined && isWithin(pin.target, path));
  const changed = paths.filter((path) => matches(path) || isOnTheWay(path));
  if (pin.part === undefined || pin.kind || changed.join() !== pin.path) return changed.length > 0;
  await base.tree.fetch?.(changed);
  const [was, is] = [await pinOf(base, sourceOf(pin)), await pinOf(now, sourceOf(pin))];
  return !(was && is && isSamePin(was, is));
}

function touchesLook({ paths, base, now }: Change, look: NonNullable<StepReport['looks']>[number]): boolean {
  const beneath = paths.filter((path) => isWithin(look.path, path));
  const cameOrWent = (path: string): boolean => base.tree.kind(path) !== now.tree.kind(path);
  if (look.saw === 'folder') return beneath.length > 0 && cameOrWent(look.path);
  if (look.saw !== 'names' && look.saw !== 'modules') return beneath.length > 0;
  return beneath.some((path) => {
    const [name = '', ...deeper] = path.slice(look.path === '.' ? 0 : look.path.length + 1).split('/');
    const couldMatter = deeper.length > 0 || !look.like || look.like.includes(endingOf(name));
    return couldMatter && cameOrWent(childOf(look.path, name));
  });
}

/** `ran` adds what the step was just seen to read and write, which a record that lags does not have. */
async function touchesStep(change: Change, step: Step, ran: Verified | undefined): Promise<boolean> {
  const pins = [...step.inputs, ...step.outputs];
  const known = new Set(pins.map(label));
  const others = [
    ...filesOfRecord(step),
    ...(step.found?.rule ? [step.found.rule.file] : []),
    ...(step.kind === 'recipe' ? [CONFIG] : []),
    ...(ran ? [...ran.inputs, ...ran.outputs].filter((name) => !known.has(name)) : []),
  ];
  for (const pin of [...pins, ...others.map((path) => ({ path }))]) if (await touchesPin(change, pin)) return true;
  return [...(step.looks ?? []), ...(ran?.looks ?? [])].some((look) => touchesLook(change, look));
}

/**
 * Which of these steps the change since `commit` answers for, all by name: it touched something that they read or
 * write, or a step before them whose result is not in the commit.
 */
export function touchedSince(
  { root, project, parts }: Context,
  commit: string,
  due: ReadonlyMap<string, Verified | undefined>,
): Promise<Set<string>> {
  return withCommit(root, commit, async (tree) => {
    const change = { paths: pathsBetween(root, commit), base: { tree, parts }, now: project };
    const { graph } = await project.evidence();
    const touched = new Set<string>();
    const passesOn = (step: Step): boolean => {
      const ran = due.get(nameOf(step));
      const isUnkept = step.outputs.some(({ path, kind }) => project.tree.ignored(kind ? `${path}/` : path));
      return touched.has(nameOf(step)) && (!ran || isWrong(ran) || isUnkept);
    };
    for (const step of graph.steps.filter((each) => due.has(nameOf(each)))) {
      if (graph.upstream(step).some(passesOn) || (await touchesStep(change, step, due.get(nameOf(step)))))
        touched.add(nameOf(step));
    }
    return touched;
  });
}
