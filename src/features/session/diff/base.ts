import { filesIn, judge, label, type StepReport } from '../../../core/index.ts';
import type { CommitTree } from '../../../plugins/git/commit-tree.ts';
import type { Context } from '../../../shorthand/index.ts';
import { isLfsPointer, isSafePath, isSame } from '../../../system/index.ts';
import { type Compared, type Comparison, compareWith, reportOf, showPartChanges } from '../../staleness/index.ts';
import type { FileDiff } from './files.ts';

/** How many changed files are compared by content. */
const MAX_FILES = 20;

/** How the graph differs from a commit's. */
export interface GraphDiff {
  kind: 'base';
  base: string;
  added: StepReport[];
  removed: Pick<StepReport, 'id' | 'raw' | 'each' | 'inputs' | 'outputs'>[];
  /** Steps whose record differs: with `was`, they run another command, and otherwise they were remade. */
  changed: (StepReport & { was?: string })[];
  /** What has come to need work since the base, and what needed it there already. */
  stale: StepReport[];
  inherited: StepReport[];
  /** How the inputs and outputs of all those differ. */
  files: FileDiff[];
}

async function changedFiles(
  context: Context,
  base: CommitTree,
  steps: readonly Compared[],
  withLines: boolean,
): Promise<FileDiff[]> {
  const named = steps.flatMap(({ step, reasons, record }) => [
    ...reasons.filter(({ change }) => change === 'modified' || change === 'edited').map(({ path }) => path),
    ...(record
      ? [...step.inputs, ...step.outputs]
          .filter(({ part }) => part === undefined)
          .flatMap(filesIn)
          .map(([path]) => path)
      : []),
  ]);
  const paths = [...new Set(named)].filter(
    (path) => isSafePath(path) && base.kind(path) === 'file' && context.project.tree.kind(path) === 'file',
  );
  await base.fetch?.(paths);
  const differing = paths.filter((path) => !isSame(base.digest(path), context.project.tree.digest(path)));
  if (differing.length === 0) return [];
  const { diffFiles, presentVersion } = await import('./files.ts');
  const diffs: FileDiff[] = [];
  for (const path of differing.slice(0, MAX_FILES)) {
    const now = await presentVersion(context, path);
    const bytes = now.bytes && (await base.read(path).catch(() => undefined));
    // A commit holds only the pointer to a file in Git LFS.
    const isPointer = bytes && isLfsPointer(bytes);
    diffs.push(diffFiles({ path, bytes: isPointer ? undefined : bytes }, now, withLines));
  }
  return [
    ...diffs,
    ...differing.slice(MAX_FILES).map((path): FileDiff => ({ before: path, after: path, kind: 'unknown' })),
  ];
}

export async function graphDiff(
  context: Context,
  base: CommitTree,
  withLines = false,
): Promise<[GraphDiff, Comparison]> {
  const comparison = await compareWith(context, async () => judge(await context.project.evidence()), base);
  await showPartChanges(context, context.project.tree, comparison.steps);
  const { steps, removed } = comparison;
  const where = (test: (step: Compared) => boolean): StepReport[] =>
    steps.filter(test).map((each) => reportOf(context, each));
  const changed = steps.filter(({ record }) => record === 'changed' || record === 'refreshed');
  const touched = steps.filter(({ since, record }) => since === 'new' || record);
  const diff: GraphDiff = {
    kind: 'base',
    base: base.commit,
    added: where(({ record }) => record === 'added'),
    removed: removed.map(({ id, raw, rule, inputs, outputs }) => ({
      id,
      raw,
      ...(rule && { each: rule.each }),
      inputs: inputs.map(label),
      outputs: outputs.map(label),
    })),
    changed: changed.map((each) => ({
      ...reportOf(context, each),
      ...(each.record === 'changed' && { was: each.before?.step.raw ?? '' }),
    })),
    stale: where(({ since }) => since === 'new'),
    inherited: where(({ since }) => since === 'inherited'),
    files: await changedFiles(context, base, touched, withLines),
  };
  return [diff, comparison];
}
