import { canReach, isSame, printRule } from "../../start.mjs";
import { transact } from "../../core.mjs";

// src/features/staleness/pin-tables.ts
/** A rule keeps the hash of a table that git ignores and no step makes, or `push` and `pull` would not know of it. */
async function pinTables(context, { tree, graph }) {
	for (const rule of (await context.project.records()).rules) {
		const { each: path, columns, file } = rule;
		const table = columns && tree.ignored(path) && !graph.maker(path) && canReach(tree, path) ? tree.digest(path) : void 0;
		if (table && !isSame(table, rule.table)) await transact(context, { subject: file }, (files) => files.write(file, printRule({
			...rule,
			table
		})));
	}
}

export { pinTables };
