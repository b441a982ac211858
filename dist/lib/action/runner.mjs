import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { readFileSync } = require("node:fs");
const tmpdir = (...args) => require("node:os").tmpdir(...args);
import { StenoError, messageOf } from "../start.mjs";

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
/** The runner's own credentials, and the files through which a step steers the job. */
const WITHHELD = /^(?:INPUT_|ACTIONS_(?:RUNTIME|RESULTS|CACHE|ID_TOKEN)_|GITHUB_(?:OUTPUT|ENV|PATH|STATE|STEP_SUMMARY)$)/i;
/** The environment of the project's commands. */
function commandEnvironment(env, token) {
	const holdsToken = (value = "") => token !== "" && value.includes(token);
	return Object.fromEntries(Object.entries(env).filter(([name, value]) => !WITHHELD.test(name) && !holdsToken(value)));
}

export { commandEnvironment, readRunner, runUrl };
