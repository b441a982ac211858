import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { StenoError, foldReports, inline, messageOf, pause } from "../../start.mjs";
import { log } from "../log.mjs";
import { fileFacts } from "../../features/session/diff/file-facts.mjs";
import { isDue } from "../check.mjs";
const { readFileSync } = require("node:fs");
let loaded$tmpdir;
const tmpdir = (...args) => (loaded$tmpdir ??= require("node:os")).tmpdir(...args);

// src/action/api.ts
const MAX_RETRIES = 3;
const MAX_WAIT_SECONDS = 300;
const TIMEOUT_MS = 6e4;
const isFault = (error) => error instanceof Error && "status" in error;
/** The seconds that GitHub asks a client to wait before another try, or undefined if none would help. */
function secondsToWait({ status, message, response }, retries, now) {
	const headers = response?.headers ?? {};
	if (status !== 403 && status !== 429 && status < 500) return void 0;
	if (Number(headers["retry-after"]) >= 0) return Number(headers["retry-after"]);
	if (status >= 500) return 2 ** retries;
	if (headers["x-ratelimit-remaining"] === "0" && headers["x-ratelimit-reset"]) return Math.max(0, Math.ceil(Number(headers["x-ratelimit-reset"]) - now / 1e3)) + 1;
	return status === 429 || /rate limit/i.test(message) ? 60 * 2 ** retries : void 0;
}
const DENIED = "Permission denied";
/**
* Talks to GitHub. A retry starts `call` again from its first request, since a write that was answered with an
* error may still have happened. `permission` is what the token needs for it.
*/
async function withApi(runner, token, permission, call) {
	const fix = `The token needs the permission "${permission}".`;
	if (token === "") throw new StenoError(DENIED, "the token input is empty.", fix);
	const api = (await importFile("../../../vendor/@actions/github.mjs")).getOctokit(token, {
		baseUrl: runner.apiUrl,
		userAgent: "steno"
	});
	api.hook.before("request", (options) => {
		options.request = {
			...options.request,
			signal: AbortSignal.timeout(TIMEOUT_MS)
		};
	});
	for (let retries = 0, waited = 0;; retries++) try {
		return await call(api);
	} catch (error) {
		if (!isFault(error)) throw error;
		const said = `GitHub answered ${error.status}: ${error.message.replace(/ - https:\S+$/, "").slice(0, 300)}`;
		const seconds = secondsToWait(error, retries, Date.now());
		if (seconds === void 0 && [
			401,
			403,
			404
		].includes(error.status)) throw new StenoError(DENIED, said, fix);
		waited += seconds ?? 1e400;
		if (retries === MAX_RETRIES || waited > MAX_WAIT_SECONDS) throw new StenoError("Request failed", said, "Run the job again later.");
		log(`${said}. Trying again in ${seconds} s.`);
		await pause((seconds ?? 0) * 1e3);
	}
}

// src/action/comment/findings.ts
/** The one file of a patch's artifact. */
const PATCH = "steno.patch";
const filesOf = ({ files }) => files.map((file) => ({
	path: file.after,
	facts: fileFacts(file, (text) => `\0${inline(text)}\0`).map((fact) => fact.split("\0")),
	...file.lines && !/\.svg$/i.test(file.after) && { lines: file.lines.text }
}));
/** With no diff there was no base, and all that needs work counts as new. */
function findingsOf(steps, diff, rest) {
	return {
		...rest,
		base: diff?.base,
		total: steps.length,
		unverified: steps.filter((step) => step.state === "unverified" && !step.tried && !isDue(step)).length,
		verified: steps.filter(({ tried }) => tried?.verdict === "same").length,
		stale: steps.filter((step) => isDue(step) && step.since !== "inherited"),
		inherited: steps.filter((step) => isDue(step) && step.since === "inherited"),
		added: diff?.added ?? [],
		changed: diff?.changed.filter(({ was, reasons }) => was !== void 0 || reasons[0]?.change !== "unrun") ?? [],
		removed: diff?.removed ?? [],
		files: diff ? filesOf(diff).filter(({ path }) => !rest.figures?.includes(path)) : []
	};
}
/** Whether the change touches anything of steno's, or fails. */
const isWorthSaying = ({ failed, stale, added, changed, removed, figures = [], fix }) => failed || fix !== void 0 || [
	stale,
	added,
	changed,
	removed,
	figures
].some((each) => each.length > 0);
/** A rule is listed and drawn once for each thing that became of its steps. What a run of one step found stays its own. */
function foldRules(findings) {
	const { stale, inherited, added, changed, removed } = findings;
	const apart = ({ tried, outputs }) => tried && (tried.verdict === "skipped" || outputs);
	return {
		...findings,
		stale: foldReports(stale, apart),
		inherited: foldReports(inherited, apart),
		added: foldReports(added),
		changed: foldReports(changed, ({ was }) => was),
		removed: foldReports(removed)
	};
}

// src/action/runner.ts
function readPayload(path) {
	try {
		return path && JSON.parse(readFileSync(path, "utf8")) || {};
	} catch (error) {
		const why = messageOf(error);
		throw new StenoError("Cannot read the event", `${path}: ${why}`, "GITHUB_EVENT_PATH must name a JSON file.");
	}
}
function readRunner(env) {
	const [owner = "", repo = ""] = (env.GITHUB_REPOSITORY ?? "").split("/");
	const address = (given, usual) => (given || usual).replace(/\/+$/, "");
	return {
		event: env.GITHUB_EVENT_NAME ?? "",
		payload: readPayload(env.GITHUB_EVENT_PATH),
		repo: {
			owner,
			repo
		},
		url: `${address(env.GITHUB_SERVER_URL, "https://github.com")}/${owner}/${repo}`,
		apiUrl: address(env.GITHUB_API_URL, "https://api.github.com"),
		sha: env.GITHUB_SHA ?? "",
		ref: env.GITHUB_REF ?? "",
		runId: env.GITHUB_RUN_ID ?? "",
		job: env.GITHUB_JOB ?? "",
		workspace: env.GITHUB_WORKSPACE || ".",
		temp: env.RUNNER_TEMP || tmpdir()
	};
}
const runUrl = ({ url, runId }) => `${url}/actions/runs/${runId}`;
const artifactUrl = (run, id) => `${runUrl(run)}/artifacts/${id}`;
/** The runner's own credentials, and the files through which a step steers the job. */
const WITHHELD = /^(?:INPUT_|ACTIONS_(?:RUNTIME|RESULTS|CACHE|ID_TOKEN)_|GITHUB_(?:OUTPUT|ENV|PATH|STATE|STEP_SUMMARY)$)/i;
/** The environment of the project's commands. */
function commandEnvironment(env, token) {
	const holdsToken = (value = "") => token !== "" && value.includes(token);
	return Object.fromEntries(Object.entries(env).filter(([name, value]) => !WITHHELD.test(name) && !holdsToken(value)));
}

export { DENIED, PATCH, artifactUrl, commandEnvironment, filesOf, findingsOf, foldRules, isWorthSaying, readRunner, runUrl, withApi };
