import { StenoError, evidenceOf, isSame, isSamePin, judge, label, lockName, needsWork } from "../../start.mjs";
import { withCommit } from "../../core.mjs";

// src/features/staleness/since-base.ts
function recordChange(now, before) {
	if (!before) return now.found?.legacy === void 0 ? "added" : void 0;
	if (now.command !== before.command || now.recipe !== before.recipe) return "changed";
	const isAlike = (a, b) => {
		const others = new Map(b.map((pin) => [label(pin), pin]));
		return a.length === b.length && a.every((pin) => isSamePin(pin, others.get(label(pin)) ?? { path: "" }));
	};
	return isAlike(now.inputs, before.inputs) && isAlike(now.outputs, before.outputs) ? void 0 : "refreshed";
}
/** Compares today's verdicts with those of a base tree. Steps are matched by their name. */
async function compareWith(context, now, base) {
	let verdicts = [];
	try {
		verdicts = await judge(await evidenceOf(base, context.parts));
	} catch (error) {
		if (!(error instanceof StenoError)) throw error;
		context.emit({
			type: "note",
			text: `The base could not be judged, so everything counts as new. ${error.headline}`
		});
	}
	const before = new Map(verdicts.map((verdict) => [lockName(verdict.step), verdict]));
	const old = now.filter(({ step }) => step.found?.legacy !== void 0);
	await base.fetch?.(old.flatMap(({ reasons }) => reasons.map(({ path }) => path)));
	const isAsAtBase = ({ path }) => isSame(base.digest(path), context.project.tree.digest(path));
	return {
		steps: now.map((verdict) => {
			const was = before.get(lockName(verdict.step));
			before.delete(lockName(verdict.step));
			const record = recordChange(verdict.step, was?.step);
			const inherited = was ? needsWork(was.state) : old.includes(verdict) && verdict.reasons.every(isAsAtBase);
			return {
				...verdict,
				...needsWork(verdict.state) && { since: inherited ? "inherited" : "new" },
				...record && { record },
				...was && { before: was }
			};
		}),
		removed: [...before.values()].map(({ step }) => step)
	};
}
function compareWithCommit(context, now, ref) {
	return withCommit(context.root, ref, (base) => compareWith(context, now, base));
}

export { compareWith, compareWithCommit };
