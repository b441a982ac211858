import { StenoError, canReach, directly, exclusively, file, isSamePin, isWithin, judge, label, nameOf, namesOf, notTracked, parseCommand, pathWord, pathsNamed, patternOf, pinOf, recipeHash, sourceOf, stepLine, stepsNamed, writeStep } from "../../start.mjs";
import { chooseExecutor, executableIn, quoteParts, tracedAgain } from "../../core.mjs";
import { redact } from "../../text/redact.mjs";

// src/features/staleness/accept.ts
/** Today's pin. An ignored file that is not here keeps what the step that makes it recorded, or what it had. */
async function repin(evidence, step, pin, without) {
	if (!canReach(evidence.tree, patternOf(pin).base)) return pin;
	const others = pin.folder === "shared" ? evidence.tree.list(pin.path).filter((path) => !Object.hasOwn(pin.files ?? {}, path)) : [];
	const now = await pinOf(evidence, sourceOf(pin), [...without.map(sourceOf), ...others.map(file)]);
	if (now) return isSamePin(pin, now) ? pin : {
		...now,
		...pin.folder && { folder: pin.folder },
		...pin.target && { target: pin.target },
		...pin.traced && { traced: true }
	};
	if (pin.sha256 && evidence.tree.ignored(pin.kind ? `${pin.path}/` : pin.path) && !evidence.tree.kind(pin.path)) {
		const made = evidence.graph.maker(pin.path)?.outputs.find((output) => label(output) === label(pin));
		return made && !made.kind ? made : pin;
	}
	if (pin.traced && (without.length > 0 || step.outputs.length > 1)) return void 0;
	const remedy = step.outputs.some((output) => isWithin(output.path, pin.path)) && step.kind !== "link" ? "Remake it with steno refresh" : `Run the command again with the new name (${step.raw})`;
	throw new StenoError("Cannot accept", `${label(pin)} is gone.`, `${remedy}, or drop the step: steno forget ${pathWord(nameOf(step))}`);
}
/** An old node becomes a built-in's step if that can make the same outputs, and is otherwise the agent's. */
async function kindOf(context, step) {
	if (step.found?.legacy === void 0) return step.kind;
	try {
		const { plan, method } = await chooseExecutor({
			...context,
			cwd: ".",
			emit: () => {}
		}, parseCommand(step.command));
		return plan.effect === "derive" && plan.outputs.map(label).join() === step.outputs.map(label).join() ? method.kind : "agent";
	} catch {
		return "agent";
	}
}
async function accepted(context, evidence, step) {
	const { unsettled: _unsettled, recipe: _recipe, looks: _looks, ...kept } = step;
	const kind = await kindOf(context, step);
	const recipe = kind === "recipe" || kind === "builtin" ? recipeHash(evidence.config, step) : void 0;
	const all = async (pins, without) => (await Promise.all(pins.map((pin) => repin(evidence, step, pin, without)))).filter((pin) => pin !== void 0);
	const { pins, looks } = await tracedAgain(context, step);
	const inputs = await all(step.inputs, step.outputs);
	const named = new Set(inputs.map(label));
	inputs.push(...pins.filter((pin) => !named.has(label(pin))));
	const outputs = await all(step.outputs, []);
	if (outputs.length === 0) throw new StenoError("Cannot accept", `${nameOf(step)} is gone.`, "Remake it with steno refresh");
	const best = step.best ?? step.seen;
	const isUnseen = best && best !== "declared" && inputs.some((pin, index) => pin !== step.inputs[index]);
	const isEdit = kind !== "link" && outputs.some((pin, index) => pin !== step.outputs[index]);
	if (kind === "link") await quoteParts(context, inputs, redact);
	return {
		...kept,
		kind: recipe ? "recipe" : kind,
		...recipe && { recipe },
		inputs,
		outputs,
		...isEdit && { accepted: true },
		...looks.length > 0 && { looks },
		...step.executable && { executable: executableIn(context.project.tree, outputs, step) },
		...isUnseen && {
			seen: "declared",
			best
		},
		found: namesOf(step)
	};
}
async function run(call, context) {
	const evidence = await context.project.evidence();
	const { graph } = evidence;
	const named = (await pathsNamed(context, call.args)).flatMap((typed) => {
		const steps = stepsNamed(context, graph.steps, typed);
		if (steps.length === 0) throw notTracked(typed, graph.steps);
		return steps;
	});
	const chosen = new Set(call.args.length > 0 ? named : graph.steps);
	const needing = (await judge(evidence, graph.steps.filter((step) => chosen.has(step)))).filter(({ reasons }) => reasons.some(({ change }) => ![
		"upstream",
		"absent",
		"unreachable"
	].includes(change)));
	const unrun = needing.find(({ step }) => step.found?.isGone || step.found?.rule && step.found.fault === "unrun");
	if (unrun) throw new StenoError("Cannot accept", `${unrun.step.match} is new to ${unrun.step.id}'s rule, or gone from it.`, "Run steno refresh, or name the outputs to accept.");
	const steps = [];
	for (const { step } of needing) steps.push(await accepted(context, evidence, step));
	if (steps.length > 0) {
		await exclusively(context.root, () => {
			for (const [index, step] of steps.entries()) writeStep(context.root, directly(context.root), step, needing[index]?.step);
		});
		context.project.forget();
	}
	const list = steps.map(({ id, raw, outputs }) => ({
		id,
		raw,
		outputs: outputs.map(label)
	}));
	return {
		data: { accepted: list },
		text: (style) => list.map((step) => `Accepted ${stepLine(step, style)}`).join("\n") || "Nothing to accept: the records match the files."
	};
}

export { run };
