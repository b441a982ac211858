import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { didYouMean, notUnderstood, own } from "../../start.mjs";
import { safeLines } from "../../text/lines.mjs";

// src/features/setup/setup.ts
const TARGETS = {
	claude: () => importFile("./claude.mjs"),
	codex: () => importFile("./codex.mjs"),
	data: () => importFile("./data.mjs"),
	git: () => importFile("./git.mjs"),
	github: () => importFile("./github.mjs"),
	store: () => importFile("./store.mjs")
};
async function run(call, context) {
	const [target, folder] = call.args;
	const names = Object.keys(TARGETS);
	const fix = `Try: steno setup ${names.join("|")}`;
	if (target === void 0) throw notUnderstood("Missing target", "setup requires something to wire steno into.", fix);
	const load = own(TARGETS, target);
	if (!load) throw notUnderstood("Unknown target", target, didYouMean(target, names) + fix);
	if (folder !== void 0 && target !== "data" && target !== "store") throw notUnderstood("Unexpected word", `setup ${target} has no use for "${folder}".`, fix);
	const uses = call.value("uses");
	if (uses !== void 0 && target !== "github") throw notUnderstood("Unused option", "--uses names the GitHub Action.", "Give it to steno setup github.");
	const verify = call.has("verify");
	if (verify && target !== "github") throw notUnderstood("Unused option", "--verify is for the GitHub Action.", "Give it to steno setup github.");
	const done = await (await load()).setup(context, {
		remove: call.has("remove"),
		uses,
		verify,
		folder
	});
	return {
		data: {
			target,
			done
		},
		text: () => safeLines(done)
	};
}

export { run };
