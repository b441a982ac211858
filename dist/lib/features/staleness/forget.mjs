import { STEPS, StenoError, describeStep, filesOfRecord, foldRules, inline, label, legacySteps, lockName, nameOf, notTracked, notUnderstood, parentOf, pathsNamed, projectPath, recordPath, recordsIn, stepLine, stepsNamed } from "../../start.mjs";
import { transact } from "../../core.mjs";

// src/features/staleness/forget.ts
/** It builds no graph and needs no record to be readable, since it is how a cycle or a corrupt record is mended. */
async function run(call, context) {
	if (call.args.length === 0) throw notUnderstood("Missing path", "forget requires an output.", "Try: steno forget results.csv");
	const { project } = context;
	const { steps: recorded, rules } = await project.records();
	const steps = [...recorded, ...legacySteps(project.history(), recorded, project.tree)];
	const chosen = /* @__PURE__ */ new Set();
	const dropped = /* @__PURE__ */ new Set();
	const unreadable = [];
	for (const typed of await pathsNamed(context, call.args)) {
		const path = projectPath(context, typed);
		const named = stepsNamed(context, steps, typed);
		const ruled = rules.filter((rule) => [rule.file, rule.each].includes(path) || [rule.id, rule.file].includes(typed));
		for (const rule of rules) {
			const isOwn = (step) => step.rule?.file === rule.file;
			const [own, left] = [named.filter(isOwn), recorded.filter(isOwn).length];
			if (ruled.includes(rule) || own.length > 0 && own.length === left) dropped.add(rule);
			else if (own[0]) {
				const fix = `To drop the whole rule: steno forget ${rule.id}\nTo drop this one, take ${own[0].rule?.row?.[""] ?? own[0].rule?.match} out of ${rule.each}, and refresh.`;
				throw new StenoError("Part of a rule", `${nameOf(own[0])} is made by ${describeStep(own[0])}, and would come back.`, fix);
			}
		}
		if (ruled.length > 0) continue;
		const record = [
			typed,
			path,
			recordPath(path)
		].find((each) => parentOf(each) === STEPS && project.tree.kind(each));
		const exact = recorded.find((step) => step.file === record && [typed, path].includes(record));
		for (const step of exact ? [exact] : named) chosen.add(step);
		if (exact || named.length > 0) continue;
		if (!record) throw notTracked(typed, steps);
		unreadable.push(record);
	}
	const runs = recordsIn(project.tree);
	await transact(context, { subject: "what is forgotten" }, (transaction) => {
		for (const { file } of dropped) transaction.remove(file);
		for (const path of unreadable.flatMap((each) => [each, ...runs.get(each) ?? []])) transaction.remove(path);
	});
	for (const step of recorded) if ([...dropped].some(({ file }) => file === step.rule?.file)) chosen.add(step);
	const old = [...chosen].filter((step) => step.standing.is === "legacy");
	if (old.length > 0) await project.update(({ nodes }) => {
		for (const node of nodes) if (old.some(({ id, raw }) => id === node.id && raw === node.raw)) node.forgotten = true;
	});
	for (const step of [...chosen].filter((each) => !old.includes(each))) await transact(context, { subject: lockName(step) }, async (transaction) => {
		for (const path of filesOfRecord((step.rule ? step : await project.again(step)) ?? step)) transaction.remove(path);
	});
	const forgotten = foldRules([...chosen]).map(({ id, raw, outputs }) => ({
		id,
		raw,
		outputs: outputs.map(label)
	}));
	return {
		data: {
			forgotten,
			unreadable
		},
		text: (style) => [
			...forgotten.map((step) => `Forgot ${stepLine(step, style)}`),
			...unreadable.map((path) => `Dropped ${inline(path)}`),
			"The files are kept."
		].join("\n")
	};
}

export { run };
