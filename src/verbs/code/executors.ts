import type { Executor } from '../../core/executor.ts';

export const CODE_EXECUTORS: readonly Executor[] = [];
