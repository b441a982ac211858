import type { Executor } from '../core/executor.ts';
import { CODE_EXECUTORS } from './code/executors.ts';
import { PLOT_EXECUTORS } from './plot/executors.ts';
import { SCAFFOLD_EXECUTORS } from './scaffold/executors.ts';
import { STATS_EXECUTORS } from './stats/executors.ts';
import { TABLE_EXECUTORS } from './table/executors.ts';

/** Every built-in. Where several share a verb and form, the first that accepts a command runs it. */
export const EXECUTORS: readonly Executor[] = [
  ...PLOT_EXECUTORS,
  ...STATS_EXECUTORS,
  ...TABLE_EXECUTORS,
  ...CODE_EXECUTORS,
  ...SCAFFOLD_EXECUTORS,
];
