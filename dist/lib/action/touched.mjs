import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
import { CONFIG, StenoError, entriesOf, factsOf, filesOfRecord, git, isPin, isWithinAny, label, nameOf, pause, retakeAll, settingsOf } from "../start.mjs";
import { isWrong } from "../features/staleness/verify-text.mjs";
import { promisorOf, withCommit } from "../core.mjs";
let loaded$spawnSync;
const spawnSync = (...args) => (loaded$spawnSync ??= require("node:child_process")).spawnSync(...args);
import { setSecret } from "../../vendor/@actions/core.mjs";

// src/action/remote.ts
const TIMEOUT_MS = 6e5;
const TRANSIENT = /error: (?:429|5\d\d)|HTTP (?:429|5\d\d)|early EOF|reset by peer|timed out|Empty reply/i;
/** Adds to git's settings through the environment, which no file keeps and no list of processes shows. */
function withGitConfig(env, pairs) {
	const first = Number(env.GIT_CONFIG_COUNT) || 0;
	const added = pairs.flatMap(([key, value], index) => [[`GIT_CONFIG_KEY_${first + index}`, key], [`GIT_CONFIG_VALUE_${first + index}`, value]]);
	return {
		...env,
		...Object.fromEntries(added),
		GIT_CONFIG_COUNT: String(first + pairs.length)
	};
}
/** What git printed. Throws with git's own words. */
function gitOrThrow(cwd, args, env = process.env, input = "") {
	const { status, stdout, stderr, error } = spawnSync("git", args, {
		cwd,
		env,
		input,
		encoding: "utf8",
		timeout: TIMEOUT_MS,
		maxBuffer: 1 << 30
	});
	if (status === 0) return stdout.trimEnd();
	const why = error?.message ?? stderr.trim().split("\n").slice(0, 4).join(" ");
	throw new StenoError(`git ${args[0]} failed`, why, "Check the token and its permissions.");
}
const basicOf = (token) => Buffer.from(`x-access-token:${token}`).toString("base64");
/** The environment in which git reaches the repository with the token. */
function tokenEnvironment({ url }, token) {
	const header = `http.${new URL(url).origin}/.extraheader`;
	const credentials = [[header, ""], [header, `Authorization: Basic ${basicOf(token)}`]];
	return withGitConfig({
		...process.env,
		GIT_TERMINAL_PROMPT: "0",
		GCM_INTERACTIVE: "never",
		LC_ALL: "C"
	}, [...token ? credentials : [], ["maintenance.auto", "false"]]);
}
/** What to do about a push that GitHub refused. */
const pushAdvice = ({ message }) => /\bworkflows?['`] (?:permission|scope)/.test(message) ? "A change to .github/workflows/ needs the permission \"workflows\", which the job's own token cannot have. Give a GitHub App's or a personal one as token." : "The token needs the permission \"contents: write\", and the branch must allow its push.";
function remoteOf(runner, token, cwd) {
	const env = tokenEnvironment(runner, token);
	const remote = {
		async run(command, options, ref, from = runner.url) {
			if (token) setSecret(basicOf(token));
			for (let retries = 0;; retries++) try {
				return gitOrThrow(cwd, [
					command,
					...options,
					"--",
					from,
					ref
				], env);
			} catch (error) {
				if (retries === 2 || !TRANSIENT.test(String(error))) throw error;
				await pause(1e3 * 2 ** retries);
			}
		},
		async fetch(ref) {
			const options = [
				"--quiet",
				"--no-tags",
				"--no-recurse-submodules",
				...git(cwd, ["rev-parse", "--is-shallow-repository"])?.trim() === "true" ? ["--depth=1"] : []
			];
			const promisor = promisorOf(settingsOf(cwd));
			await remote.run("fetch", promisor ? [...options, "--filter=blob:none"] : options, ref, promisor);
			return /^[0-9a-f]{40}$/.test(ref) ? ref : gitOrThrow(cwd, ["rev-parse", "FETCH_HEAD^{commit}"], env);
		}
	};
	return remote;
}

// src/action/touched.ts
/** The project's files that differ between a commit and the workspace, or between two commits. */
const pathsBetween = (root, ...what) => entriesOf(gitOrThrow(root, [
	"diff",
	"-z",
	"--name-only",
	"--no-renames",
	"--relative",
	...what,
	"--"
]));
/** Whether a fact, had it been taken at the base, would no longer hold. */
async function touchesFact({ paths, base, now }, step, fact, outputs) {
	const kind = now.kinds.get(fact.type);
	if (!kind || !("above" in fact || paths.some((path) => kind.covers(fact, path)))) return !kind && paths.length > 0;
	const then = await retakeAll(base, [fact], outputs);
	if (then[0]?.type !== fact.type) return true;
	for (const each of then) if ((await kind.check(now, each, outputs.length > 0 ? step : {
		...step,
		outputs: []
	})).length > 0) return true;
	return false;
}
/** `ran` adds what the step was just seen to read and write, which a record that lags does not have. */
async function touchesStep(change, step, ran) {
	const known = new Set([...step.inputs, ...step.outputs].filter(isPin).map(label));
	const others = [
		...filesOfRecord(step),
		...step.rule ? [step.rule.file] : [],
		...step.kind === "recipe" ? [CONFIG] : [],
		...[
			...step.inputs.map(label),
			...step.outputs.map(label),
			...ran?.inputs ?? [],
			...ran?.outputs ?? []
		].filter((name) => !known.has(name))
	];
	const named = new Set(others);
	if (change.paths.some((path) => isWithinAny(named, path))) return true;
	for (const pin of step.outputs.filter(isPin)) if (await touchesFact(change, step, pin, [])) return true;
	for (const fact of ran?.facts?.() ?? factsOf(step)) if (await touchesFact(change, step, fact, step.outputs)) return true;
	return false;
}
/**
* Which of these steps the change since `commit` is responsible for, by name: it touched something that they read or
* write, or a step before them whose result is not in the commit.
*/
function touchedSince(context, commit, due) {
	const { root, project } = context;
	return withCommit(context, commit, async (tree) => {
		const now = await project.evidence();
		const { graph } = now;
		const change = {
			paths: pathsBetween(root, commit),
			base: {
				...now,
				tree
			},
			now
		};
		const touched = /* @__PURE__ */ new Set();
		const passesOn = (step) => {
			const ran = due.get(nameOf(step));
			const isUnkept = step.outputs.some(({ path, kind }) => project.tree.ignored(kind !== "file" ? `${path}/` : path));
			return touched.has(nameOf(step)) && (!ran || isWrong(ran) || isUnkept);
		};
		for (const step of graph.steps.filter((each) => due.has(nameOf(each)))) if (graph.upstream(step).some(passesOn) || await touchesStep(change, step, due.get(nameOf(step)))) touched.add(nameOf(step));
		return touched;
	});
}

export { gitOrThrow, pathsBetween, pushAdvice, remoteOf, tokenEnvironment, touchedSince };
