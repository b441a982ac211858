import { join } from 'node:path';
import { judge } from '../../core/index.ts';
import type { Call, Context, Outcome } from '../../shorthand/index.ts';
import { anyChildOf, exact, explain, makeFolder, parentOf, removeEmptyFolders } from '../../system/index.ts';
import { backUp, bring, emptyPull, fetchLists, isWritable, type Pull, type Pulled } from './bring.ts';
import { withDownloads } from './download.ts';
import { keepHeapSmall } from './heap.ts';
import { openRemote } from './open.ts';
import { pinnedFiles, pinnedSets } from './pinned.ts';
import { pullText } from './pull-text.ts';
import { type Selection, selectionOf } from './selection.ts';

/**
 * Moves away the ignored files that no record here pins, that keep a step from being fresh, and that the store has:
 * they are another commit's. One that it lacks is new work, and stays.
 */
async function removeExtras(pull: Pull, selection: Selection, pinned: ReadonlySet<string>): Promise<void> {
  const { context, remote, report } = pull;
  const { tree } = context.project;
  const evidence = await context.project.evidence();
  const named = (await judge(evidence)).flatMap(({ step, reasons }) =>
    reasons
      .filter(({ change }) => change === 'added' || change === 'edited')
      // A rule's step that has no run here may have had one in that commit.
      .flatMap(({ path }) => [path, ...(step.standing.is === 'unrun' ? step.outputs.map((each) => each.path) : [])]),
  );
  const extras = [...new Set(named)]
    .flatMap((path) => (isWritable(context, anyChildOf(path)) && tree.kind(path) === 'folder' ? tree.list(path) : path))
    .filter((path) => !pinned.has(path) && selection.hasFile(path) && isWritable(context, path));
  const hashOf = (path: string): string[] => [tree.digest(path) ?? []].flat().map(exact);
  const held = await remote.sizes([...new Set(extras.flatMap(hashOf))]);
  for (const path of extras) {
    if (!hashOf(path).some((hash) => held.has(hash))) continue;
    await backUp(pull, path);
    removeEmptyFolders(context.root, parentOf(path));
    report.removed.push(path);
  }
}

async function pullSelected(pull: Pull, selection: Selection): Promise<void> {
  const { context, report } = pull;
  const { project, root } = context;
  const records = { ...(await project.records()), steps: await project.steps() };
  const sets = pinnedSets(context, records).filter(selection.hasSet);
  const lists = await fetchLists(pull, sets);
  const files = pinnedFiles(context, records, lists);
  const isListed = sets.every(({ pin }) => pin.files ?? lists.has(exact(pin.digest)));
  selection.check(
    files,
    sets.filter(({ pin }) => !pin.count || !isListed),
  );
  const selected = files.filter(({ path }) => selection.hasFile(path));
  // A new clone has no extra files, and looking for them would hash all that was just brought.
  const isNew = selected.every(
    ({ path }) => !isWritable(context, path) || !project.tree.kind(parentOf(path) === '.' ? path : parentOf(path)),
  );
  await bring(pull, selected);
  for (const { pin } of sets) {
    const members = lists.get(exact(pin.digest));
    if (members) project.store.keepList(pin.digest, members);
  }
  if (!isNew && isListed) await removeExtras(pull, selection, new Set(files.map(({ path }) => path)));
  for (const { pin, path, isOutput } of sets)
    if (isOutput && !pin.count && isWritable(context, anyChildOf(path))) makeFolder(join(root, path));
  // The store is not expected to have data, unless that is what was asked for.
  if (!selection.isAll) report.missing.push(...report.missingData.splice(0));
}

export async function run(call: Call, context: Context): Promise<Outcome<Pulled>> {
  const remote = openRemote(context);
  await keepHeapSmall(context);
  const selection = selectionOf(context, call.args);
  const report = emptyPull(remote.name);
  const text: Outcome['text'] = (style) => pullText(report, style);
  try {
    await withDownloads(context, remote, (download) =>
      pullSelected({ context, remote, download, report, force: call.force }, selection),
    );
  } catch (error) {
    // What was replaced before the failure must still be told of.
    if (report.pulled.length === 0 && !report.backups) throw error;
    return { data: report, text, error: explain(error) };
  }
  return { data: report, text, found: report.missing.length + report.damaged.length + report.kept.length > 0 };
}
