import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const spawnSync = (...args) => require("node:child_process").spawnSync(...args);
const setTimeout = (...args) => require("node:timers/promises").setTimeout(...args);
import { setSecret } from "../../vendor/@actions/core.mjs";
import { StenoError, git, settingsOf } from "../start.mjs";
import { promisorOf } from "../core.mjs";

// src/action/remote.ts
const TIMEOUT_MS = 6e5;
const PASSING = /error: (?:429|5\d\d)|HTTP (?:429|5\d\d)|early EOF|reset by peer|timed out|Empty reply/i;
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
function mustGit(cwd, args, env, input = "") {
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
				return mustGit(cwd, [
					command,
					...options,
					"--",
					from,
					ref
				], env);
			} catch (error) {
				if (retries === 2 || !PASSING.test(String(error))) throw error;
				await setTimeout(1e3 * 2 ** retries);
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
			return /^[0-9a-f]{40}$/.test(ref) ? ref : mustGit(cwd, ["rev-parse", "FETCH_HEAD^{commit}"], env);
		}
	};
	return remote;
}

export { mustGit, pushAdvice, remoteOf, tokenEnvironment };
