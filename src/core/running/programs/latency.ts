import { notUnderstood } from '../../errors.ts';

const USUAL_SECONDS = 30;

/** How long a shared file system may take to show what a worker wrote. */
export function latencyMs(env: Record<string, string | undefined>): number {
  const seconds = Number(env.STENO_LATENCY || USUAL_SECONDS);
  if (seconds >= 0) return seconds * 1000;
  throw notUnderstood('Invalid value', `STENO_LATENCY=${env.STENO_LATENCY}`, 'Give a number of seconds.');
}
