import type { Exit } from '../../system/index.ts';
import { UNWATCHED } from '../records/run.ts';
import { emptyTrace, type Trace } from '../trace/trace.ts';
import { chooseTracer, diskTime, type Subject, type Tracing } from '../trace/tracer.ts';
import type { Host } from './engine.ts';

/** A program that has ended. */
export interface Watched extends Tracing {
  exit: Exit;
  trace: Trace;
  /** When it started, by the disk's clock. */
  since: number;
}

export type Start = (argv: readonly string[]) => Promise<Exit>;

/** Runs a program under a tracer. Should the tracer be what made it fail, it is run again under the next. */
export async function traced(host: Host, tracing: Tracing, subject: Subject, start: Start): Promise<Watched> {
  const { root, project, env, signal } = host;
  const { tracer } = tracing;
  const { isLaunched, findsWrites, argv } = subject;
  if (tracer.seen === UNWATCHED && !findsWrites)
    return { ...tracing, exit: await start(argv), trace: emptyTrace(), since: Infinity };
  const observer = await tracing.observe(subject);
  let ended: Pick<Watched, 'exit' | 'since'>;
  try {
    const since = await diskTime(subject.clock);
    ended = { since, exit: await start(observer.argv) };
    const trace = await observer.finish(ended.exit.code === 0, since);
    if (trace || signal.aborted) return { ...tracing, ...ended, trace: trace ?? emptyTrace() };
  } finally {
    observer.release?.();
  }
  const all = await project.plugins.tracers();
  const why = isLaunched
    ? `The worker has no ${tracer.name} that it may use`
    : `${argv[0]} does not run under ${tracer.name}`;
  const next = await chooseTracer(root, all.slice(all.indexOf(tracer) + 1), env, { isLaunched, passedOver: [why] });
  const isOver = isLaunched && (ended.exit.code !== 0 || !findsWrites);
  return isOver ? { ...next, ...ended, trace: emptyTrace() } : traced(host, next, subject, start);
}
