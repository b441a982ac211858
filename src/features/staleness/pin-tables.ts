import { canReach, type Evidence, printRule, transact } from '../../core/index.ts';
import type { Context } from '../../shorthand/index.ts';
import { isSame } from '../../system/index.ts';

/** A rule keeps the hash of a table that git ignores and no step makes, or `push` and `pull` would not know of it. */
export async function pinTables(context: Context, { tree, graph }: Evidence): Promise<void> {
  for (const rule of (await context.project.records()).rules) {
    const { each: path, columns, file } = rule;
    const isData = columns && tree.ignored(path) && !graph.maker(path) && canReach(tree, path);
    const table = isData ? tree.digest(path) : undefined;
    if (table && !isSame(table, rule.table))
      await transact(context, { subject: file }, (files) => files.write(file, printRule({ ...rule, table })));
  }
}
