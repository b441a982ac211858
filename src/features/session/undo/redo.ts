import { StenoError } from '../../../core/errors.ts';
import { isSame } from '../../../core/files/digest.ts';
import { readState, writeAtomic } from '../../../core/files/disk.ts';
import { parentOf } from '../../../core/files/paths.ts';
import { commitNodes, type Node } from '../../../core/history/history.ts';
import { byId } from '../../../core/history/pick-node.ts';
import type { Call } from '../../../core/language/options.ts';
import type { Context } from '../../../core/running/context.ts';
import type { Outcome } from '../../../core/running/outcome.ts';
import { parseStep } from '../../../core/steps/format/whole.ts';
import { buildGraph } from '../../../core/steps/graph.ts';
import { directly, writeStep } from '../../../core/steps/records.ts';
import { parseRule } from '../../../core/steps/rules/rule.ts';
import { fileOf, STEPS } from '../../../core/steps/step.ts';
import { backupOf } from '../backups.ts';
import { type Redo, redoText } from './undo-text.ts';

/** Puts a node's record back, unless a later command has recorded that output. */
async function restoreRecord({ root, project }: Context, node: Node, record: string): Promise<void> {
  if (!node.step || parentOf(node.step) !== STEPS) return;
  if (parseRule(record, node.step)) return writeAtomic(root, node.step, record);
  const steps = await project.steps();
  const backup = backupOf(root, node, node.step);
  const earlier = backup && parseStep(readState(root, backup)?.toString() ?? '', backup);
  const present = steps.find((step) => fileOf(step) === node.step);
  if (present && !(earlier && earlier.id === present.id)) return;
  buildGraph([...steps.filter((step) => step !== present), parseStep(record, node.step)], project.tree);
  writeStep(root, directly(root), parseStep(record, node.step), present);
}

export async function run(_call: Call, context: Context): Promise<Outcome<Redo>> {
  const { project } = context;
  const data = await project.update(async ({ history }): Promise<Redo> => {
    const { graph, session } = history;
    const last = session.undone?.pop();
    if (!last)
      throw new StenoError(
        'Nothing to redo',
        'No undone commands.',
        'Use steno:undo first, then steno:redo to restore.',
      );
    const { undo, ...node } = last;
    if (undo?.record) await restoreRecord(context, node, undo.record);
    session.nodes.splice(session.nodes.findLastIndex((other) => byId(other, node) < 0) + 1, 0, node);
    const { bookmarks = [], forks = [] } = undo ?? {};
    for (const name of bookmarks) if (!Object.hasOwn(graph.bookmarks, name)) graph.bookmarks[name] = node.id;
    for (const branch of graph.branches) if (forks.includes(branch.name)) branch.parentNode = node.id;
    if (bookmarks.length + forks.length > 0) commitNodes(history, [node]);
    const written = node.hashes ? Object.keys(node.hashes) : node.outputs;
    const isGone = (path: string): boolean =>
      undo?.hard && node.hashes
        ? !isSame(project.tree.digest(path), node.hashes[path] ?? undefined)
        : node.hashes?.[path] !== null && !project.tree.kind(path);
    return { id: node.id, raw: node.raw, gone: written.filter(isGone) };
  });
  return { data, text: (style) => redoText(data, style) };
}
