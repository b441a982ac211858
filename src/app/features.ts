import type { Executor } from '../core/running/plan.ts';
import { CODE_EXECUTORS } from '../features/reading/feature.ts';
import { PLOT_EXECUTORS } from '../features/plots/feature.ts';
import { SCAFFOLD_EXECUTORS } from '../features/scaffolds/feature.ts';
import { STATS_EXECUTORS } from '../features/statistics/feature.ts';
import { TABLE_EXECUTORS } from '../features/tables/feature.ts';

/** Every built-in. Where several share a verb and form, the first that accepts a command runs it. */
export const EXECUTORS: readonly Executor[] = [
  ...PLOT_EXECUTORS,
  ...STATS_EXECUTORS,
  ...TABLE_EXECUTORS,
  ...CODE_EXECUTORS,
  ...SCAFFOLD_EXECUTORS,
];
