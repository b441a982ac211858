import {
	StenoError,
	UNWATCHED,
	anyChildOf,
	canReach,
	executableIn,
	factsOf,
	file,
	isDropped,
	isFold,
	isHandWritten,
	isInPlace,
	isPin,
	isSamePin,
	isTraced,
	judge,
	label,
	nameOf,
	notTracked,
	parseCommand,
	pathWord,
	pathsNamed,
	patternOf,
	pinOf,
	recorded,
	retakeAll,
	runOf,
	sortFacts,
	stepLine,
	stepWith,
	stepsNamed,
	writeStep
} from "../../start.mjs";
import { chooseExecutor, shorten, transact } from "../../core.mjs";
import { quoteParts } from "./quote-parts.mjs";

// src/features/staleness/accept.ts
/** Today's pin. An ignored file that is not here keeps what the step that makes it recorded, or what it had. */
async function repin(evidence, step, source, without) {
	const { tree, graph } = evidence;
	const pin = isPin(source) ? source : void 0;
	if (pin && !canReach(tree, patternOf(pin).base)) return [pin];
	const { folder, files = {} } = pin?.kind === "folder" ? pin : {};
	const others = folder === "shared" ? tree.list(source.path).filter((path) => !Object.hasOwn(files, path)) : [];
	const now = await pinOf(evidence, source, [...without, ...others.map(file)]);
	const isAway = pin && tree.ignored(pin.kind === "file" ? pin.path : anyChildOf(pin.path)) && !tree.kind(pin.path);
	if (now && !(isAway && isFold(now))) return [pin && isSamePin(pin, now) ? pin : {
		...now,
		folder,
		target: pin?.target,
		traced: pin?.traced
	}];
	if (pin && isAway) {
		const made = graph.maker(pin.path)?.outputs.find((output) => label(output) === label(pin));
		return [made && isPin(made) && made.kind === "file" ? {
			...made,
			traced: pin.traced
		} : pin];
	}
	if (pin?.traced && (without.length > 0 || step.outputs.length > 1)) return [];
	const remedy = isInPlace(step.outputs, source) && step.kind !== "link" ? "Remake it with steno refresh" : `Run the command again with the new name (${step.raw})`;
	throw new StenoError("Cannot accept", `${label(source)} is gone.`, `${remedy}, or drop the step: steno forget ${pathWord(nameOf(step))}`);
}
/** An old node becomes a built-in's step if that can make the same outputs, and is otherwise the agent's. */
async function kindOf(context, step) {
	if (step.standing.is !== "legacy") return step.kind;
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
	const { project } = context;
	const { id, raw, branch } = step;
	const old = runOf(step);
	const kind = await kindOf(context, step);
	const recipe = evidence.recipeOf({
		...step,
		kind
	});
	const all = async (sources, without) => (await Promise.all(sources.map((source) => repin(evidence, step, source, without)))).flat();
	const read = [...step.inputs.filter((each) => !isTraced(each) && (isPin(each) || each.path !== step.rule?.each)), ...factsOf(step).filter(isPin).filter(isTraced)];
	const [inputs, outputs] = [await all(read, step.outputs), await all(step.outputs, [])];
	if (outputs.length === 0) throw new StenoError("Cannot accept", `${nameOf(step)} is gone.`, "Remake it with steno refresh");
	const others = await retakeAll(project, factsOf(step).filter((fact) => !isPin(fact)), outputs);
	const best = old?.best ?? old?.seen ?? UNWATCHED;
	const isUnseen = best !== UNWATCHED && (others.some(isPin) || inputs.some((pin, index) => pin !== read[index]));
	const isEdit = kind !== "link" && outputs.some((pin, index) => pin !== step.outputs[index]);
	if (kind === "link") await quoteParts(context, inputs);
	const run = {
		...old,
		by: {
			id,
			raw,
			branch
		},
		recipe,
		unsettled: void 0,
		facts: sortFacts([...inputs, ...others]),
		outputs,
		...isEdit && { accepted: true },
		...!isHandWritten({
			...step,
			kind
		}) && { notRun: true },
		...old?.executable && { executable: executableIn(project.tree, outputs, old.executable) },
		...isUnseen && {
			seen: UNWATCHED,
			best
		}
	};
	const decided = step.rule ? step : stepWith({
		...step,
		kind: recipe ? "recipe" : kind
	}, inputs, outputs, step.name);
	return recorded({
		...step,
		...decided
	}, {
		is: "ran",
		run: await shorten(project, run, step.file)
	});
}
/** Whether accepting these changes the record. What changed on this machine is no business of git's. */
const isOfRecord = (reasons) => reasons.some(({ change }) => ![
	"upstream",
	"absent",
	"unreachable",
	"newer",
	"machine"
].includes(change));
async function run(call, context) {
	const evidence = await context.project.evidence();
	const { graph } = evidence;
	const named = (await pathsNamed(context, call.args)).flatMap((typed) => {
		const steps = stepsNamed(context, graph.steps, typed);
		if (steps.length === 0) throw notTracked(typed, graph.steps);
		return steps;
	});
	const chosen = new Set(call.args.length > 0 ? named : graph.steps);
	const needing = (await judge(evidence, graph.steps.filter((step) => chosen.has(step)))).filter(({ reasons }) => isOfRecord(reasons) || reasons.some(({ change }) => change === "machine"));
	const unrun = needing.find(({ step }) => step.standing.is === "unmatched" || step.rule && step.standing.is === "unrun" || step.outputs.some(({ path }) => isDropped(step.standing, path)));
	if (unrun) throw new StenoError("Cannot accept", `${unrun.step.rule?.match} is new to ${unrun.step.id}'s rule, gone from it, or names another output.`, "Run steno refresh, or name the outputs to accept.");
	const steps = [];
	for (const { step, reasons } of needing) steps.push(isOfRecord(reasons) ? await accepted(context, evidence, step) : step);
	if (steps.length > 0) await transact(context, { subject: "an acceptance" }, (transaction) => {
		const { machine } = context.project;
		for (const [index, step] of steps.entries()) {
			const old = needing[index]?.step ?? step;
			const written = step === old ? step : writeStep(context.root, transaction, step, old);
			machine.keep(written, machine.retake(machine.of(old)));
		}
	});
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
