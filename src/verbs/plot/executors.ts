import type { Executor } from '../../core/executor.ts';

export const PLOT_EXECUTORS: readonly Executor[] = [];
