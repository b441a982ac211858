import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { PLAIN, StenoError, append, between, explain, git, inline, isWithin, nearest, otherVersionsText, plural, reasonText, remedies, shellHint, some, staleText, withContext } from "../start.mjs";
const fs = require("node:fs"); const { existsSync } = require("node:fs");
const { join, posix, resolve } = require("node:path");
import * as core from "../../vendor/@actions/core.mjs";
import { error, getInput, notice, setOutput, warning } from "../../vendor/@actions/core.mjs";
import { scratchFolder, uniqueName, upload, writeExports } from "./artifacts.mjs";
import { commitAt, findBase, missesPullRequest } from "./base.mjs";
import { errorMessage, eventLog, fail, log, reportError, summarise, warn } from "./log.mjs";
import { slugOf } from "../features/setup/slug.mjs";
import { DENIED, artifactUrl, commandEnvironment, findingsOf, isWorthSaying, readRunner } from "./comment/findings.mjs";
import { MAX_SUMMARY, artifactLink, findingsMarkdown, prerequisites } from "./comment/markdown.mjs";
import { postComment } from "./post-comment.mjs";
import { pathsBetween, tokenEnvironment } from "./touched.mjs";
let loaded$homedir;
const homedir = (...args) => (loaded$homedir ??= require("node:os")).homedir(...args);
import { redact } from "../text/redact.mjs";
import { mismatchText } from "../features/staleness/verify-text.mjs";
import { check, fails, isDue, statusOf } from "./check.mjs";

// src/action/publish.ts
/** The verdict is given by now, and no fault here may change it. */
const orWarn = (what) => (thrown) => void warn(`${what} ${errorMessage(explain(thrown))}`);
/** Adds the exports to the folder that holds the report, uploads it, and returns the artifact's id. */
async function publishExports(job, folder, findings) {
	const { context, runner, settings, project } = job;
	await writeExports(context, folder).catch((thrown) => {
		if (!(findings.total === 0 && explain(thrown).type === "Nothing to export")) orWarn("The exports could not be made.")(thrown);
	});
	setOutput("export-path", folder);
	const name = uniqueName(`${settings.artifactName}${slugOf(project)}${slugOf(runner.job || ".")}`);
	const id = await upload(name, folder, settings).catch(orWarn("The exports were not uploaded."));
	if (id === void 0) return void 0;
	setOutput("artifact-url", artifactUrl(runner, id));
	summarise(artifactLink(runner, id));
	return id;
}
async function publishComment({ runner, settings }, pullRequest, findings, artifact) {
	try {
		const url = await postComment(runner, settings.token, pullRequest, findings, {
			...runner,
			artifact
		});
		if (url) setOutput("comment-url", url);
	} catch (thrown) {
		const error = explain(thrown);
		if (error.type !== DENIED) return orWarn("No comment was written.")(error);
		(isWorthSaying(findings) ? warn : log)(`No comment was written. ${errorMessage(error)}\nA fork's or Dependabot's token only reads; a second workflow with relay: true comments for those.`);
		if (!settings.artifact) return;
		const { handOver } = await importFile("./relay.mjs");
		await handOver(runner, settings, {
			pullRequest,
			artifact,
			findings
		}).catch(orWarn("It was not handed over."));
	}
}

// src/action/settings.ts
/** GitHub starts no more jobs than this from one matrix. */
const MAX_SHARDS = 256;
const FAIL_ON = [
	"new",
	"any",
	"never"
];
/** Events that hold secrets and a token that can write, though a stranger can start them. */
const PRIVILEGED = ["pull_request_target", "workflow_run"];
const invalid = (name, fix) => new StenoError("Invalid input", `${name}: ${getInput(name)}`, fix);
function flag(name, usual = false) {
	const text = getInput(name).toLowerCase();
	if (![
		"",
		"true",
		"false"
	].includes(text)) throw invalid(name, "Give true or false.");
	return text === "" ? usual : text === "true";
}
function count(name, most) {
	const text = getInput(name);
	if (text === "") return void 0;
	if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
	throw invalid(name, `Give a whole number from 1 to ${most}.`);
}
function shard() {
	if (getInput("shard") === "") return void 0;
	const [, index = 0, of = 0] = (/^(\d+)\/(\d+)$/.exec(getInput("shard")) ?? []).map(Number);
	if (index >= 1 && index <= of && of <= MAX_SHARDS) return {
		index,
		count: of
	};
	throw invalid("shard", `Give I/N, as in 1/4, with N at most ${MAX_SHARDS}.`);
}
function failOn({ payload }) {
	const hasBase = payload.pull_request || payload.merge_group || getInput("base");
	const text = getInput("fail-on").toLowerCase() || (getInput("shards") ? "never" : hasBase ? "new" : "any");
	const known = FAIL_ON.find((each) => each === text);
	if (!known) throw invalid("fail-on", "Give new, any or never.");
	return known;
}
const runsCommands = ({ commands, workflow, template, refresh, replay }) => Boolean(commands || workflow || template || refresh || replay);
/** Whether anything that the project names is run. */
const runsCode = (settings) => runsCommands(settings) || settings.verify || settings.fix;
function checkTogether(runner, settings) {
	const { commands, workflow, template, refresh, replay, shard: part, gather, pullRequest, shards } = settings;
	const { verify, fix: fixes } = settings;
	const runs = runsCommands(settings);
	const [, what, fix = ""] = [
		[
			settings.arguments.length > 0 && !template,
			"arguments has no template.",
			"Name one with template."
		],
		[
			refresh && replay,
			"replay already remakes all that refresh would.",
			"Give one of them."
		],
		[
			part && !refresh && !replay,
			"shard has nothing to do.",
			"Add refresh: true or replay: true."
		],
		[
			part && (commands || workflow || template || gather || pullRequest || shards),
			"a shard only refreshes or replays.",
			"Move commands, workflow, template, shards, gather and pull-request to a job of their own."
		],
		[
			part && settings.base,
			"a shard is not compared with a base.",
			"Give base to the job that gathers."
		],
		[
			settings.split && !part && !shards && !gather,
			"split has no shards.",
			"Give it with shards, shard and gather."
		],
		[
			shards && pullRequest,
			"shards only plans.",
			"Give pull-request to the job that gathers."
		],
		[
			verify && (refresh || replay || shards),
			"verify judges the files as they are, and runs what it needs itself.",
			"Give refresh, replay and shards a step of their own."
		],
		[
			fixes && (runs || gather || shards || pullRequest),
			"fix refreshes and commits by itself.",
			"Give commands, workflow, template, refresh, replay, shards, gather and pull-request a step of their own."
		],
		[
			fixes && !runner.payload.pull_request && !runner.payload.merge_group,
			`fix needs a pull request, and this run is for ${runner.event}.`,
			"Use it on pull_request. Elsewhere, give refresh: true and pull-request: true."
		],
		[
			settings.strict && (shards || settings.relay),
			"strict has no verdict to act on.",
			"Give it to the job that checks or gathers."
		],
		[
			settings.agent && !runs && !fixes,
			"agent has nothing to do.",
			"Add refresh: true, or commands."
		],
		[
			pullRequest && !runs && !gather,
			"pull-request has nothing to propose.",
			"Add replay, refresh or gather."
		],
		[
			settings.branch && !pullRequest,
			"branch names no pull request.",
			"Add pull-request: true."
		],
		[
			pullRequest && (!runner.ref.startsWith("refs/heads/") || runner.payload.merge_group),
			`pull-request needs a run on a branch, and this one is on ${runner.ref}.`,
			"Use it on schedule, push or workflow_dispatch."
		],
		[
			settings.relay && (runsCode(settings) || gather || shards || !settings.comment),
			"relay only posts comments.",
			"Give it a step of its own."
		],
		[
			settings.relay && !runner.payload.workflow_run,
			"relay has no finished run to read.",
			"Use it in a workflow that starts on workflow_run."
		]
	].find(([isWrong]) => isWrong) ?? [];
	if (what) throw new StenoError("Conflicting inputs", what, fix);
	if (!flag("allow-privileged") && runsCode(settings) && PRIVILEGED.includes(runner.event)) throw new StenoError("Refused to run commands", `under ${runner.event}, a stranger's code could reach this repository's secrets.`, "Run them under pull_request, or set allow-privileged: true if the checkout holds only code that you trust.");
}
function readSettings(runner) {
	const settings = {
		folder: getInput("working-directory") || ".",
		failOn: failOn(runner),
		base: getInput("base"),
		comment: flag("comment", true),
		artifact: flag("artifact", true),
		artifactName: getInput("artifact-name") || "steno",
		retentionDays: count("retention-days", 400),
		token: getInput("token"),
		commands: getInput("commands"),
		workflow: getInput("workflow"),
		template: getInput("template"),
		arguments: getInput("arguments").split("\n").map((line) => line.trim()).filter(Boolean),
		refresh: flag("refresh") || flag("split") && flag("gather") && !flag("replay"),
		replay: flag("replay"),
		verify: flag("verify"),
		strict: flag("strict"),
		fix: flag("fix"),
		agent: flag("agent"),
		pullRequest: flag("pull-request"),
		branch: getInput("branch"),
		shards: count("shards", MAX_SHARDS),
		shard: shard(),
		split: flag("split"),
		gather: flag("gather"),
		relay: flag("relay")
	};
	if (!/^[\w. -]{1,100}$/.test(settings.artifactName)) throw invalid("artifact-name", "Use at most 100 letters, digits, spaces, dots and dashes.");
	if (/^[-+]|[\s:*]/.test(settings.base)) throw invalid("base", "Name a branch, a tag or a commit.");
	checkTogether(runner, settings);
	return settings;
}

// src/action/trust.ts
function isRefused(top) {
	try {
		git(top, ["rev-parse", "--git-dir"]);
		return false;
	} catch (error) {
		return explain(error).type === "Repository not trusted";
	}
}
/**
* In a container job the checkout belongs to another user, and git refuses it. This trusts it for the step and its
* commands. It takes a file of global settings, since git before 2.38 ignores `safe.directory` in the environment.
*/
function trustCheckout(runner, top) {
	if (!isRefused(top)) return;
	const { GIT_CONFIG_GLOBAL: given, XDG_CONFIG_HOME: xdg } = process.env;
	const own = given ? [given] : [join(xdg || join(homedir(), ".config"), "git/config"), join(homedir(), ".gitconfig")];
	const lines = (key, paths) => paths.map((path) => `\t${key} = ${JSON.stringify(path)}\n`).join("");
	const file = join(scratchFolder(runner), "gitconfig");
	const folder = top.replaceAll("\\", "/");
	fs.writeFileSync(file, `[include]\n${lines("path", own)}[safe]\n${lines("directory", [folder, `${folder}/*`])}`);
	process.env.GIT_CONFIG_GLOBAL = file;
}

// src/action/annotate.ts
/** GitHub shows ten annotations of each level from a step. Two are kept for what else may need saying. */
const MOST = 8;
const LEVELS = {
	error,
	warning,
	notice
};
const TITLES = {
	missing: "Missing output",
	edited: "Output edited by hand",
	merged: "Not remade since the merge",
	unrun: "No run on record",
	unverified: "Cannot be judged",
	different: "Not what its command makes",
	failed: "Its command failed"
};
/** The files of a step to mark, each with what to say there. */
function marksOf(step) {
	const { reasons, outputs, tried } = step;
	const first = prerequisites([step]).map((line) => line.replaceAll("`", ""));
	if (tried) {
		const mend = [...first, `Run this, and commit the result: ${inline(tried.command)}`];
		return tried.why === void 0 ? tried.differences.map((each) => [each.path, [`${mismatchText(each, inline)}.`, ...mend]]) : [[outputs[0] ?? "", [inline(tried.why), ...first]]];
	}
	const own = reasons.filter(({ change }) => change === "edited" || change === "missing").map(({ path }) => path);
	const why = reasons.slice(0, 5).map((reason) => reasonText(reason, inline));
	const mend = [...first, ...step.lostInput ? [] : remedies([step], shellHint)];
	return (own.length > 0 ? own : outputs).map((path) => [path, [`${inline(path)}: ${why.join("; ")}.`, ...mend]]);
}
/** Marks each stale output, and each changed input that made one so. */
function annotate(steps, { context, project }, failOn) {
	const left = {
		error: MOST,
		warning: MOST,
		notice: MOST
	};
	const mark = (level, label, title, lines) => {
		if (left[level]-- <= 0) return;
		const isWhole = !label.includes("#") || existsSync(join(context.root, label));
		const file = posix.join(project, isWhole ? label : label.replace(/(?<=.)#.*/s, ""));
		LEVELS[level](lines.join("\n"), {
			file,
			title: `steno: ${title}`
		});
	};
	const rank = (step) => Number(step.since === "inherited") * 2 + Number(statusOf(step) === "downstream");
	const stale = steps.filter(isDue).sort((a, b) => rank(a) - rank(b));
	const causes = /* @__PURE__ */ new Map();
	for (const step of stale) {
		const { reasons, outputs, since, tried } = step;
		const level = fails(step, failOn) ? "error" : since === "inherited" ? "notice" : "warning";
		const fault = tried ? void 0 : reasons.find(({ change }) => change === "merged" || change === "unrun")?.change;
		const title = `${TITLES[fault ?? statusOf(step)] ?? "Stale output"}${since === "inherited" ? ", inherited" : ""}`;
		for (const [path, lines] of marksOf(step)) mark(level, path, title, lines);
		for (const { path, change, to } of since === "inherited" || tried || fault ? [] : reasons) {
			if (![
				"modified",
				"added",
				"renamed",
				"recipe"
			].includes(change)) continue;
			for (const output of outputs) append(causes, to ?? path, output);
		}
	}
	for (const [path, outputs] of causes) mark("warning", path, "Changed input", [`${inline(path)} changed, which leaves ${some(outputs)} stale.`]);
}

// src/action/verdict.ts
async function judgeProject({ context, settings }, base, mayRun) {
	const checked = await check(context, base, settings);
	if (settings.verify && mayRun) return (await importFile("./verify.mjs")).verify(context, base, checked, settings.strict);
	const doubt = (step) => step.state === "unverified" ? {
		...step,
		doubted: true
	} : step;
	return settings.strict ? {
		...checked,
		steps: checked.steps.map(doubt)
	} : checked;
}
/** The pictures that steps make, of those that both commits hold and that differ. */
function changedFigures(root, steps, base, commit) {
	const outputs = steps.flatMap((step) => step.outputs);
	const isFigure = (path) => /\.(?:png|jpe?g|gif|webp|svg)$/i.test(path);
	return pathsBetween(root, "--diff-filter=M", base, commit).filter((path) => isFigure(path) && outputs.some((output) => isWithin(output, path)));
}
function unreachableNote(steps) {
	const unreachable = steps.filter((step) => !isDue(step)).map(({ reasons }) => reasons.flatMap(({ change, path }) => change === "unreachable" ? path : [])).filter((paths) => paths.length > 0);
	if (unreachable.length === 0) return [];
	return [`${plural(unreachable.length, "step")} could not be judged, since ${some([...new Set(unreachable.flat())], 3)} cannot be opened here. For a link to data outside the repository, name its folder in STENO_DATA_DIRS.`];
}
/** Checks the project, and gives the verdict everywhere that needs no request. */
async function giveVerdict(job, worked, path) {
	const { context, runner, settings, project, head } = job;
	const found = settings.shard ? void 0 : await findBase(runner, settings, context.root, head);
	const base = found && "commit" in found ? found.commit : void 0;
	const failOn = settings.failOn === "new" && !base ? "any" : settings.failOn;
	const notes = found && "why" in found ? [`${found.why}${failOn === "any" ? " Every stale step counts, as with fail-on: any." : ""}`] : [];
	let error = worked?.error;
	let checked = {};
	let fixed = {};
	let figures = [];
	try {
		checked = await judgeProject(job, base, !error);
		if (settings.fix) fixed = await (await importFile("./fix.mjs")).fix(job, checked.steps ?? [], base, failOn);
		error ??= fixed.done?.error;
		if (fixed.fix?.commit) checked = await judgeProject(job, base, true);
		if (base && head) figures = changedFigures(context.root, checked.steps ?? [], base, fixed.fix?.commit ?? head.id);
	} catch (thrown) {
		error ??= explain(thrown);
	}
	const { steps = [], diff } = checked;
	const { done = worked, fix, note } = fixed;
	notes.push(...note ? [note] : [], ...unreachableNote(steps));
	const versions = [.../* @__PURE__ */ new Set([...context.project.otherVersions, ...checked.versions ?? []])];
	if (versions.length > 0) notes.unshift(otherVersionsText(versions));
	const stale = steps.filter(isDue);
	const failed = error !== void 0 || stale.some((step) => fails(step, failOn));
	if (failed) process.exitCode = 1;
	const compared = diff ? [
		diff.added,
		diff.removed,
		diff.changed,
		diff.stale,
		diff.inherited
	].flat() : [];
	for (const each of [...steps, ...compared]) {
		each.raw = redact(each.raw);
		if ("was" in each && typeof each.was === "string") each.was = redact(each.was);
	}
	const commit = fix?.commit ?? runner.payload.pull_request?.head.sha ?? head?.id;
	const ran = done && {
		count: done.nodes.filter(({ status }) => status === "complete").length,
		changed: done.changed
	};
	const findings = findingsOf(steps, diff, {
		project,
		commit,
		failed,
		notes,
		ran,
		fix,
		figures,
		error: error && redact(errorMessage(error))
	});
	const untried = steps.filter(({ tried }) => !tried);
	if (checked.steps && (untried.length === steps.length || untried.some(isDue))) log(staleText(untried, PLAIN, shellHint, {
		base: base?.slice(0, 7),
		isStrict: settings.strict
	}));
	for (const each of notes) log(each);
	if (error) fail(error);
	annotate(steps, job, failOn);
	summarise(findingsMarkdown(findings, runner, MAX_SUMMARY));
	const fault = error && {
		type: error.type,
		message: redact(error.message),
		fix: redact(error.fix)
	};
	const work = done && {
		nodes: done.nodes,
		changed: done.changed
	};
	const report = {
		ok: !error,
		error: fault,
		failed,
		failOn,
		project,
		commit,
		base,
		steps,
		diff,
		fix,
		...work
	};
	fs.writeFileSync(path, `${JSON.stringify(report)}\n`);
	setOutput("report-path", path);
	const differing = steps.flatMap(({ tried }) => tried?.differences.map((each) => each.path) ?? []);
	setOutput("changed-count", (/* @__PURE__ */ new Set([...done?.changed ?? [], ...differing])).size);
	if (checked.steps) {
		setOutput("stale", stale.length > 0);
		setOutput("stale-count", stale.length);
		setOutput("new-count", findings.stale.length);
		if (settings.verify) setOutput("verified-count", findings.verified);
	}
	return findings;
}

// src/action/job.ts
/** Gathers and runs what the inputs ask for. A failure is part of the result, since the check still follows. */
async function doWork(job) {
	const { context, settings } = job;
	let done;
	try {
		if (settings.gather) done = await (await importFile("./shards.mjs")).gather(job);
		if (done?.error || !runsCommands(settings)) return done;
		const before = settings.shard && await context.project.steps();
		const { nodes, changed, error } = await (await importFile("./work.mjs")).work(context, settings);
		done = {
			nodes: [...done?.nodes ?? [], ...nodes],
			changed: [...done?.changed ?? [], ...changed],
			error
		};
		if (before) await (await importFile("./shards.mjs")).sendShard(job, before, done);
		return done;
	} catch (thrown) {
		return {
			nodes: [],
			changed: [],
			...done,
			error: explain(thrown)
		};
	}
}
async function runProject(job) {
	const { context, runner, settings, head } = job;
	const folder = scratchFolder(runner);
	const done = await doWork(job);
	const findings = await giveVerdict(job, done, join(folder, "report.json"));
	if (context.signal.aborted || settings.shard) return;
	if (settings.shards && !findings.error) {
		const used = await (await importFile("./shards.mjs")).usedShards(context, settings.shards, settings.split);
		return setOutput("matrix", { shard: used.map((index) => `${index}/${settings.shards}`) });
	}
	const artifact = settings.artifact ? await publishExports(job, folder, findings) : void 0;
	const pull = runner.payload.pull_request;
	if (missesPullRequest(runner, head)) warn("The checkout is the base branch, so the pull request was not judged.\nCheck under pull_request instead.");
	else if (settings.comment && pull) await publishComment(job, pull.number, findings, artifact);
	if (!settings.pullRequest || !done || findings.error) return;
	if (!head) throw new StenoError("Not a git repository", "a pull request needs a commit.", "Install git in the job.");
	const url = await (await importFile("./pull-request.mjs")).propose(job, done);
	if (url) setOutput("pull-request-url", url);
	if (url) summarise(`The changes are in [a pull request](${url}).`);
}
async function runJob(runner, settings) {
	const folder = resolve(runner.workspace, settings.folder);
	if (!fs.existsSync(runner.workspace) || fs.readdirSync(runner.workspace).length === 0) throw new StenoError("Nothing is checked out", "the workspace is empty.", "Put actions/checkout before this step.");
	const checkout = fs.existsSync(folder) ? nearest(fs.realpathSync(folder), [".git"]) : void 0;
	if (checkout) trustCheckout(runner, checkout);
	const env = commandEnvironment(process.env, settings.token);
	delete process.env.INPUT_TOKEN;
	const stopping = new AbortController();
	for (const name of runsCode(settings) ? ["SIGINT", "SIGTERM"] : []) process.once(name, () => stopping.abort());
	const credentials = tokenEnvironment(runner, settings.token);
	await withContext({
		folder,
		env,
		credentials,
		signal: stopping.signal,
		emit: eventLog()
	}, async (context) => {
		const top = checkout ?? fs.realpathSync(runner.workspace);
		const pull = settings.fix && runner.payload.pull_request;
		if (pull) await (await importFile("./fix.mjs")).checkOutBranch(runner, settings.token, context.root, pull);
		const head = commitAt(context.root, "HEAD");
		await runProject({
			context,
			runner,
			settings,
			project: between(top, context.root),
			head,
			commit: head?.id ?? runner.sha
		});
	});
}

// src/action/main.ts
async function main() {
	const runner = readRunner(process.env);
	const settings = readSettings(runner);
	if (settings.relay) await (await importFile("./relay.mjs")).relay(runner, settings);
	else await runJob(runner, settings);
}
main().catch((thrown) => {
	reportError(explain(thrown));
	if (core.isDebug()) core.debug(String(thrown?.stack));
});

export {  };
