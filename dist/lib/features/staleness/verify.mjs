import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { readFileSync, readlinkSync } = require("node:fs");
import { canReach, digestFile, exact, explain, filesIn, inline, interrupted, isPeoples, isSame, judge, label, locate, lockName, lstat, needsWork, ownReasons, reach, reasonText, reportOf, shellLine, shellWord } from "../../start.mjs";
import { begin, checkInputs, decide, hashesIn, jobOf, keptAt, make, refuseLeftOut, takeAway, takeSnapshot } from "../../core.mjs";
import { lineDiff } from "../../text/line-diff.mjs";
import { redact } from "../../text/redact.mjs";
import { launcherOf, stepsIn } from "./scope.mjs";
import { isWrong, verifyText } from "./verify-text.mjs";

// src/features/staleness/verify.ts
const MAX_DIFF_BYTES = 1 << 20;
const MOST_DIFFS = 10;
function commandOf({ argv, cwd, command }) {
	if (!argv) return shellLine(["steno", `${command} !`]);
	const line = argv.length === 3 && argv[0] === "sh" && argv[1] === "-c" ? argv[2] ?? "" : shellLine(argv);
	return cwd === void 0 ? line : `(cd ${shellWord(cwd)} && ${line})`;
}
const filesNow = (tree, pins) => pins.flatMap((pin) => pin.kind && pin.folder !== "shared" ? tree.list(pin.path) : pin.kind ? Object.keys(pin.files ?? {}) : [pin.path]);
async function diffOf(path, before, after) {
	const [old, now] = [before, after].map((each) => Buffer.from(each).toString());
	if (old.includes("\0") || now.includes("\0") || /\.svg$/i.test(path)) return {};
	return { diff: lineDiff(redact(old, path), redact(now, path), { most: 40 }).text };
}
async function mismatch({ context: { root, project }, before }, path, withDiff) {
	const [hash, now] = [before.get(path), project.tree.digest(path)];
	if (hash === void 0) return now && !project.tree.ignored(path) ? {
		path,
		change: "added"
	} : void 0;
	if (!now) return {
		path,
		change: "removed"
	};
	const stats = lstat(keptAt(root, hash));
	if (exact(now) === hash || stats && isSame(digestFile(keptAt(root, hash)), now)) return void 0;
	if (lstat(locate(root, path))?.isSymbolicLink() && readlinkSync(locate(root, path)) === hash) return void 0;
	return {
		path,
		change: "modified",
		...stats && Math.max(stats.size, project.tree.stat(path)?.size ?? 0) <= MAX_DIFF_BYTES && withDiff && await diffOf(path, readFileSync(keptAt(root, hash)), await project.tree.read(path) ?? "")
	};
}
async function partText({ project }, { path, part = "" }) {
	const content = await project.tree.read(path);
	return content && (await project.parts()).read(path, content, part);
}
/** Runs one step, and compares. What it makes stays in place for the steps after it. */
async function tryStep(trying, step, reasons) {
	const { context, transaction, trial, launcher } = trying;
	const { tree } = context.project;
	const parts = step.outputs.filter(({ part }) => part !== void 0);
	const texts = await Promise.all(parts.map((pin) => partText(context, pin)));
	const paths = new Set(filesNow(tree, step.outputs));
	for (const path of [...paths, ...step.outputs.map((pin) => pin.path)]) trial.written.add(path);
	const onTraced = (did) => {
		trial.isAll &&= did !== void 0;
		for (const path of did?.written ?? []) trial.written.add(path);
	};
	refuseLeftOut(trying.evidence.tree, step);
	checkInputs(step, reasons);
	const modeOf = (path) => tree.executable(path, step.executable?.includes(path) ?? false);
	const modes = new Map([...paths].map((path) => [path, tree.digest(path) && modeOf(path)]));
	const { run, written } = await make(context, await jobOf(context, step, reasons), transaction, {
		before: step,
		isTyped: false,
		launcher,
		onTraced
	});
	for (const [path] of run.outputs.flatMap(filesIn)) paths.add(path);
	for (const path of [...paths, ...written]) trial.written.add(path);
	const found = [];
	for (const [index, pin] of parts.entries()) {
		const [old, now] = [texts[index], await partText(context, pin)];
		paths.delete(pin.path);
		if (old?.essence !== now?.essence) found.push({
			path: label(pin),
			change: old ? "modified" : "added",
			...await diffOf(pin.path, old?.text ?? "", now?.text ?? "")
		});
	}
	for (const path of [...paths].sort()) {
		const each = await mismatch(trying, path, found.length < MOST_DIFFS);
		if (each) found.push(each);
		else if (modes.get(path) === !run.executable?.includes(path)) found.push({
			path,
			change: "modified",
			diff: `${modes.get(path) ? "-" : "+"}executable`
		});
	}
	const all = (old, now) => [...new Map([...old, ...now].map((pin) => [label(pin), pin])).values()];
	return [{
		...step,
		...run,
		inputs: all(step.inputs, run.inputs),
		outputs: all(step.outputs, run.outputs)
	}, found];
}
function verified(verdict, found) {
	const { id, raw, kind, state, inputs, outputs, looks } = reportOf(verdict);
	return {
		id,
		raw,
		kind,
		state,
		inputs,
		outputs,
		...looks && { looks },
		command: commandOf(verdict.step),
		differences: [],
		...found
	};
}
async function tryAll(trying, due, all) {
	const { context, evidence } = trying;
	const { graph, tree } = evidence;
	const needed = new Set(reach(graph, due.filter(({ state }) => needsWork(state)).map(({ step }) => step), graph.upstream));
	const broken = /* @__PURE__ */ new Set();
	const differing = /* @__PURE__ */ new Set();
	const results = [];
	async function judgeOne(verdict) {
		const { step } = verdict;
		const skipped = (why) => verified(verdict, {
			verdict: "skipped",
			why
		});
		if (graph.upstream(step).some((other) => broken.has(other))) {
			broken.add(step);
			return skipped("Something that it is made from failed.");
		}
		if (step.found?.isGone) {
			const left = filesNow(tree, step.outputs).filter((path) => tree.kind(path) && !tree.ignored(path));
			takeAway(context, step, trying.transaction);
			return verified(verdict, {
				verdict: left.length > 0 ? "different" : "same",
				differences: left.map((path) => ({
					path,
					change: "removed"
				}))
			});
		}
		const reasons = await ownReasons(evidence, step);
		const decision = decide(tree, step, reasons, all || graph.upstream(step).some((other) => differing.has(other)));
		if (decision === "leave") return skipped("People or an agent keep it up, so there is nothing to run.");
		if (reasons.length === 0 && decision === "skip") return isPeoples(step) && all && verdict.state === "fresh" ? skipped("There is nothing to run.") : verified(verdict, { verdict: "same" });
		if (decision === "skip" || !(all || needed.has(step))) return verified({
			...verdict,
			state: "unverified"
		}, {
			verdict: "skipped",
			why: reasonText(reasons[0], inline)
		});
		context.emit({
			type: "started",
			id: step.id,
			raw: step.raw
		});
		try {
			const [ran, differences] = await tryStep(trying, step, reasons);
			return verified({
				...verdict,
				step: ran
			}, {
				verdict: differences.length > 0 ? "different" : "same",
				differences
			});
		} catch (thrown) {
			if (context.signal.aborted) throw interrupted();
			const { headline, output } = explain(thrown);
			broken.add(step);
			return verified(verdict, {
				verdict: "failed",
				why: headline,
				...output && { output: redact(output) }
			});
		}
	}
	for (const verdict of due) {
		results.push(await judgeOne(verdict));
		if (results.at(-1)?.differences.some(({ change }) => change === "removed")) differing.add(verdict.step);
		context.emit({
			type: "finished",
			id: verdict.step.id,
			done: results.length,
			total: due.length
		});
	}
	return results;
}
/** Runs the steps that are not fresh, compares what they make with what is there, and puts everything back. */
async function verifyProject(context, scope) {
	const { root, project } = context;
	const [evidence, steps] = await stepsIn(context, scope)();
	const due = (await judge(evidence, steps)).filter(({ state }) => scope.always || state !== "fresh");
	if (due.length === 0) return [];
	const locks = [];
	const trial = {
		written: /* @__PURE__ */ new Set(),
		isAll: true
	};
	try {
		for (const name of due.map(({ step }) => lockName(step)).sort()) locks.push(await begin(context, name));
		const transaction = await begin(context, "a verification");
		locks.push(transaction);
		transaction.protect();
		const outputs = due.flatMap(({ step }) => step.outputs).filter((pin) => canReach(project.tree, pin.path));
		const snapshot = due.some(({ state }) => scope.always || needsWork(state)) ? takeSnapshot(root, project.tree, filesNow(project.tree, outputs)) : void 0;
		if (snapshot) transaction.guard(snapshot);
		return await tryAll({
			context,
			evidence,
			transaction,
			trial,
			before: snapshot ? hashesIn(root, snapshot) : /* @__PURE__ */ new Map(),
			launcher: scope.launcher
		}, due, scope.always === true);
	} finally {
		for (const each of locks.reverse()) each.rollBack(trial);
		project.tree.forget();
	}
}
async function run(call, context) {
	const steps = await verifyProject(context, {
		paths: call.args,
		always: call.has("all"),
		launcher: launcherOf(call.value("launcher"), context)
	});
	return {
		data: { steps },
		text: (style) => verifyText(steps, style),
		found: steps.some(isWrong)
	};
}

export { commandOf, run, verifyProject };
