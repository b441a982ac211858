import {
  type Evidence,
  isHandWritten,
  isTraced,
  judge,
  label,
  needsWork,
  otherVersions,
  runOf,
  type StepReport,
  type Verdict,
} from '../core/index.ts';
import { type GraphDiff, graphDiff } from '../features/session/index.ts';
import { reportOf, shards, showPartChanges, type Verified } from '../features/staleness/index.ts';
import { withCommit } from '../plugins/git/commit-tree.ts';
import type { Context } from '../shorthand/index.ts';
import type { FailOn, Settings } from './settings.ts';

export interface Judged extends StepReport {
  /** The result of running it, under `verify`. */
  tried?: Pick<Verified, 'verdict' | 'command' | 'differences' | 'why' | 'output' | 'unexplained'>;
  /** It could be neither judged nor run, which `strict` does not accept. */
  doubted?: true;
  /** A file that its command names is gone, so no refresh can mend it. */
  lostInput?: true;
}

export interface Checked {
  steps: Judged[];
  diff?: GraphDiff;
  /** The tools whose versions on record differ from the base's. */
  versions?: string[];
}

export const firstOutput = ({ outputs }: Pick<StepReport, 'outputs'>): string => outputs[0] ?? '';

/** A program that was only seen to read a file may no longer want it, and is simply run again. */
function judgedOf(context: Context, verdict: Verdict): Judged {
  const { step, reasons } = verdict;
  const isNamed = (path: string): boolean =>
    path !== step.rule?.match &&
    step.inputs.some((input) => !isTraced(input) && input.kind === 'file' && label(input) === path);
  const isLost = reasons.some(({ change, path }) => (change === 'removed' || change === 'renamed') && isNamed(path));
  return { ...reportOf(context, verdict), ...(isLost && !isHandWritten(step) && { lostInput: true }) };
}

/** Judges the workspace, or one shard of it. It runs nothing that the project names. */
export async function check(given: Context, base: string | undefined, { shard, split }: Settings): Promise<Checked> {
  // The verdict is the repository's, though an earlier step of the job ran commands with other variables.
  const evidenceOfFiles = async (): Promise<Evidence> => ({
    ...(await given.project.evidence()),
    machineReasons: undefined,
  });
  const context = { ...given, project: { ...given.project, evidence: evidenceOfFiles } };
  if (base !== undefined) {
    const [diff, { steps }] = await withCommit(context, base, (tree) => graphDiff(context, tree));
    const versions = steps.flatMap(({ step, before }) => otherVersions(runOf(before?.step)?.tools, runOf(step)?.tools));
    return { steps: steps.map((verdict) => judgedOf(context, verdict)), diff, versions };
  }
  const evidence = await context.project.evidence();
  const { graph, tree } = evidence;
  const inShard = shard && new Set(shards(graph, shard.count, split)[shard.index - 1]);
  const verdicts = await judge(evidence, inShard ? graph.steps.filter((step) => inShard.has(step)) : graph.steps);
  await showPartChanges(context, tree, verdicts);
  return { steps: verdicts.map((verdict) => judgedOf(context, verdict)) };
}

/** Whether a step needs work. Where it was run, its files decide and not its record. */
export const isDue = ({ state, tried, doubted }: Judged): boolean =>
  tried ? tried.verdict !== 'same' : needsWork(state) || doubted === true;

export const fails = (step: Judged, failOn: FailOn): boolean =>
  isDue(step) && (failOn === 'any' || (failOn === 'new' && step.since !== 'inherited'));

/** The word for what is wrong with a step. */
export const statusOf = ({ state, tried }: Judged): string =>
  tried ? (tried.verdict === 'skipped' ? 'downstream' : tried.verdict) : state;
