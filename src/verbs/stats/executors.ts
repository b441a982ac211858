import type { Executor } from '../../core/executor.ts';

export const STATS_EXECUTORS: readonly Executor[] = [];
