import { notUnderstood } from "../../start.mjs";
import { LEVELS } from "./read/options.mjs";
import { MIN_BUDGET, finish, tokensIn } from "./read/page.mjs";

// src/features/reading/depth.ts
/** The engine prints the node's id after the summary, which takes from a budget too. */
const ID_TOKENS = 6;
/** `.L0` to `.L5`, `.budget:` and `.limit:` as the reader's options. */
function depthOf(request) {
	const [level, other] = LEVELS.filter((name) => request.has(name));
	if (other) throw notUnderstood("Conflicting flags", `.${level} and .${other} are two depths.`, "Give one of them.");
	const count = (name, least) => {
		const text = request.value(name);
		if (text === void 0 || /^\d{1,9}$/.test(text) && Number(text) >= least) return text ? Number(text) : void 0;
		throw notUnderstood("Invalid value", `.${name}:${text}`, `Give a whole number of at least ${least}.`);
	};
	return {
		level,
		budget: count("budget", 5 * MIN_BUDGET),
		limit: count("limit", 1)
	};
}
const filesOfSource = (request, workspace, source) => source.kind === "folder" ? workspace.list(source.path) : request.files(source);
/** A plan that only shows a page, with the page's title as the summary. */
function showing(inputs, { budget }, getPage) {
	return {
		effect: "read",
		inputs,
		outputs: [],
		async run() {
			const page = await getPage();
			const summary = page.title.replace(/^# /, "");
			const left = budget === void 0 ? void 0 : budget - tokensIn(summary) - ID_TOKENS;
			const { data, text } = await finish({
				...page,
				title: ""
			}, left);
			return {
				summary,
				result: data,
				text: () => text
			};
		}
	};
}

export { depthOf, filesOfSource, showing };
