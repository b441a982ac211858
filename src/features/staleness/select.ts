import { join } from 'node:path';
import type { Context } from '../../core/running/context.ts';
import { projectPath } from '../../core/files/paths.ts';
import { own } from '../../core/json.ts';
import { filesOfNode } from '../../core/history/timeline.ts';

/** Paths as typed, with `^`, a bookmark or `@branch:ref` replaced by the files that it stands for. */
export async function pathsNamed(context: Context, names: readonly string[]): Promise<string[]> {
  const paths: string[] = [];
  for (const typed of names) {
    const name = typed.slice(1);
    const isMarked =
      typed.startsWith('@') && (/^[\w.-]+:/.test(name) || own(context.project.history().graph.bookmarks, name));
    if (typed === '^' || (isMarked && !context.project.tree.kind(projectPath(context, name)))) {
      const [{ pickNode }, { knownTimeline }] = await Promise.all([
        import('../../core/history/pick-node.ts'),
        import('../../core/running/references.ts'),
      ]);
      const node = pickNode(context, await knownTimeline(context), typed);
      paths.push(
        ...(filesOfNode(node).length > 0 ? filesOfNode(node).map((path) => join(context.root, path)) : [node.id]),
      );
    } else paths.push(typed);
  }
  return paths;
}
