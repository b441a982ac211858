import type { Tracer } from '../../core/index.ts';
import { strace } from './strace.ts';
import { accessTimes, writeTimes } from './times/tracers.ts';

/** The strongest first. */
export const TRACERS: readonly Tracer[] = [strace, accessTimes, writeTimes];
