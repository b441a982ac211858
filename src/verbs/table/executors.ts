import type { Executor } from '../../core/executor.ts';

export const TABLE_EXECUTORS: readonly Executor[] = [];
