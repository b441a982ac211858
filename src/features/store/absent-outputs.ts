import { type Evidence, judge, type Recorded } from '../../core/index.ts';
import type { Context } from '../../shorthand/index.ts';
import { explain, StenoError } from '../../system/index.ts';
import { some } from '../../text/style.ts';
import { bring, emptyPull, fetchLists } from './bring.ts';
import { withDownloads } from './download.ts';
import { openRemote } from './open.ts';
import { pinnedFiles, pinnedSets } from './pinned.ts';

/**
 * Before a refresh, takes from the store the absent outputs of steps that nothing else is wrong with. Whatever the
 * store fails to give, the refresh makes, so a failure is only a warning. Returns the files that came.
 */
export async function takeAbsentOutputs(
  context: Context,
  [evidence, all]: [Evidence, Recorded[]],
  isForced: (step: Recorded) => boolean,
): Promise<string[]> {
  const report = emptyPull('');
  const steps = (await judge(evidence, all))
    .filter(({ step, reasons }) => !isForced(step) && reasons.some(({ change }) => change === 'absent'))
    .filter(({ reasons }) => reasons.every(({ change }) => change === 'absent' || change === 'upstream'))
    .map(({ step }) => step);
  if (steps.length === 0) return [];
  const warn = (type: string, message: string, fix: string): void =>
    context.emit({ type: 'warning', error: new StenoError(type, message, fix) });
  try {
    const remote = openRemote(context);
    await withDownloads(context, remote, async (download) => {
      const pull = { context, remote, download, report, force: false };
      const sets = pinnedSets(context, { steps, rules: [] }).filter(({ isOutput }) => isOutput);
      const files = pinnedFiles(context, { steps, rules: [] }, await fetchLists(pull, sets));
      await bring(
        pull,
        files.filter(({ maker }) => maker),
      );
    });
  } catch (thrown) {
    const { type, message, fix } = explain(thrown);
    if (!context.signal.aborted) warn(type, message, `${fix}\nGoing on without the store.`);
  }
  if (report.damaged.length > 0)
    warn('Damaged in the store', some(report.damaged), 'Once it is made again, this mends the store: steno push! PATH');
  return report.pulled;
}
