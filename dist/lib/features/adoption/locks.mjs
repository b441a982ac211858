import { begin } from "../../core.mjs";
import { lockName } from "../../start.mjs";

// src/features/adoption/locks.ts
/** Changes many records whole or not at all, while nobody remakes these steps. */
async function withLocks(context, steps, subject, change) {
	const locks = [];
	try {
		for (const name of [...new Set(steps.map(lockName))].sort()) locks.push(await begin(context, name));
		const transaction = await begin(context, subject);
		locks.push(transaction);
		const value = await change(transaction);
		transaction.commit();
		return value;
	} finally {
		for (const each of locks.reverse()) each.rollBack();
		context.project.forget();
		context.project.tree.forget();
	}
}

export { withLocks };
