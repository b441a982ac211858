import { needsWork, type StepReport } from '../../core/steps/states.ts';
import { fileFacts, type GraphDiff } from '../../features/session/index.ts';
import { inline } from '../../text/style.ts';

export interface FileFindings {
  path: string;
  /** In each fact, words alternate with values from the file. */
  facts: string[][];
  lines?: string;
}

/** All that a comment says, as plain text and numbers. */
export interface Findings extends Pick<GraphDiff, 'added' | 'changed' | 'removed' | 'stale' | 'inherited'> {
  /** The project's folder in the repository. */
  project: string;
  commit?: string;
  base?: string;
  failed: boolean;
  total: number;
  unverified: number;
  files: FileFindings[];
  ran?: { count: number; changed: string[] };
  notes: string[];
  error?: string;
}

export const filesOf = ({ files }: GraphDiff): FileFindings[] =>
  files.map((file) => ({
    path: file.after,
    facts: fileFacts(file, (text) => `\0${inline(text)}\0`).map((fact) => fact.split('\0')),
    // A figure's source tells a reader nothing.
    ...(file.lines && !/\.svg$/i.test(file.after) && { lines: file.lines.text }),
  }));

/** With no diff there was no base, and all that needs work counts as new. */
export function findingsOf(
  steps: readonly StepReport[],
  diff: GraphDiff | undefined,
  rest: Pick<Findings, 'project' | 'commit' | 'failed' | 'notes' | 'ran' | 'error'>,
): Findings {
  return {
    ...rest,
    base: diff?.base,
    total: steps.length,
    unverified: steps.filter(({ state }) => state === 'unverified').length,
    stale: diff?.stale ?? steps.filter(({ state }) => needsWork(state)),
    inherited: diff?.inherited ?? [],
    added: diff?.added ?? [],
    changed: diff?.changed ?? [],
    removed: diff?.removed ?? [],
    files: diff ? filesOf(diff) : [],
  };
}

/** Whether the change touches anything of steno's, or fails. */
export const isWorthSaying = ({ failed, stale, added, changed, removed }: Findings): boolean =>
  failed || [stale, added, changed, removed].some((steps) => steps.length > 0);
