import { setTimeout as sleep } from 'node:timers/promises';
import { CONFIG, factsOf, filesNamed, isPin, judge, nameOf, needsWork } from '../../core/index.ts';
import type { Context, Outcome } from '../../shorthand/index.ts';
import { explain, isSafePath } from '../../system/index.ts';
import { PLAIN } from '../../text/style.ts';
import type { Refreshed } from './refresh-text.ts';

/** Looking is a `stale` from the stat cache, which works on any disk; it never takes more than a tenth of the time. */
const LEAST_PAUSE_MS = 150;

interface Survey {
  /** The hashes of the inputs that no step makes. */
  sources: string;
  /** Steps that need work for a reason of their own. */
  failing: string[];
}

async function survey(context: Context): Promise<Survey> {
  try {
    const evidence = await context.project.evidence();
    const { graph, tree } = evidence;
    const failing = (await judge(evidence)).filter(({ state }) => needsWork(state) && state !== 'downstream');
    const read = graph.steps.flatMap((step) => step.inputs.flatMap((pin) => filesNamed(tree, pin, step.outputs)));
    // What a step only looked at has no one hash, and shows in its reasons instead.
    const looked = failing.flatMap(({ step, reasons }) =>
      factsOf(step).some((fact) => !isPin(fact))
        ? reasons.filter(({ change }) => change === 'added' || change === 'modified').map(({ path }) => path)
        : [],
    );
    const sources = [
      CONFIG,
      ...[...read, ...looked.filter((path) => !read.includes(path))].filter((path) => !graph.maker(path)),
    ].map((path) => `${path} ${isSafePath(path) && tree.digest(path)}`);
    return {
      sources: sources.join('\n'),
      failing: failing.map(({ step, state }) => `${nameOf(step)} ${state} ${step.command}`),
    };
  } catch (error) {
    // A checkout or an editor is half way through; the refresh will say so if it lasts.
    return { sources: '', failing: [explain(error).headline] };
  }
}

/** Refreshes now, and again whenever something new goes stale. A step that fails is tried again only after a change. */
export async function watch(context: Context, refresh: () => Promise<Outcome<Refreshed>>): Promise<Outcome> {
  const { signal, emit, project } = context;
  const nodes: Refreshed['nodes'] = [];
  context.catchInterrupts?.();
  let tried: Survey | undefined;
  let last = await survey(context);
  while (!signal.aborted) {
    const started = Date.now();
    const now = await survey(context);
    const pause = Math.max(LEAST_PAUSE_MS, 10 * (Date.now() - started));
    const isNew = now.failing.some((each) => now.sources !== tried?.sources || !tried.failing.includes(each));
    // A file that is still being written is given time to settle.
    if (!tried || (isNew && now.sources === last.sources)) {
      const outcome = await refresh().catch((error) => {
        if (!tried) throw error;
        return { data: { nodes: [] }, text: () => '', error: explain(error) };
      });
      nodes.push(...outcome.data.nodes);
      emit({ type: 'report', text: outcome.text(PLAIN) });
      if (outcome.error && !signal.aborted) emit({ type: 'warning', error: outcome.error });
      await project.save();
      const after = await survey(context);
      // An input that was edited during the round must get another, even if the step was stale before it too.
      tried = { sources: now.sources, failing: after.failing };
      if (!signal.aborted) emit({ type: 'note', text: 'Watching for changes. Ctrl-C stops.' });
    } else if (now.failing.length === 0) tried = now;
    last = now;
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
  return { data: { nodes }, text: () => '' };
}
