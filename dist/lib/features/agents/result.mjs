import { file, isStatePath, isWithin, patternOf, projectPath, some } from "../../start.mjs";
import { claimOutputs } from "../../core.mjs";
import { redact } from "../../text/redact.mjs";
import { firstLine } from "./drive.mjs";

// src/features/agents/result.ts
const DOCUMENT = /\.(?:mdx?|markdown|rst|txt|adoc|html|org|tex)$/i;
/** Those of the names that are files of the project, and that no source covers already. */
function filesRead({ root, project }, names, known) {
	const paths = [...new Set(names)].flatMap((name) => {
		try {
			const path = projectPath({
				root,
				cwd: "."
			}, name);
			return !isStatePath(path) && project.tree.kind(path) === "file" && !project.tree.ignored(path) ? path : [];
		} catch {
			return [];
		}
	});
	return [...new Set(paths)].filter((path) => !known.some((source) => patternOf(source).matches(path))).map(file);
}
/** The files that were made from the sources, rather than edited in place or written for people to own. */
function derivedOf({ project }, assignment, changed) {
	const { verb = "", isSketch, sources, outputs } = assignment;
	if (isSketch || ![
		"doc",
		"viz",
		"stat"
	].includes(verb)) return [];
	const isSource = (path) => sources.some((source) => source.path === path);
	const made = changed.filter((path) => verb !== "doc" || DOCUMENT.test(path));
	return [.../* @__PURE__ */ new Set([...outputs, ...made])].filter((path) => !isSource(path) && project.tree.kind(path) === "file");
}
/** What an agent's work is recorded as: a step where it derived files from sources, and otherwise history. */
async function foundOf(context, assignment, changed, names) {
	const derived = derivedOf(context, assignment, changed);
	const isHere = ({ path, kind }) => kind === "glob" || context.project.tree.kind(path) !== void 0;
	const reads = filesRead(context, names, assignment.sources).filter(({ path }) => !derived.includes(path));
	const history = {
		effect: "edit",
		inputs: [...assignment.sources, ...reads],
		outputs: []
	};
	if (derived.length === 0) return history;
	const steps = await context.project.steps();
	const isMade = ({ path }) => steps.some(({ kind, outputs }) => kind !== "link" && outputs.some((output) => isWithin(output.path, path)));
	let why = "it has no source";
	for (const inputs of [history.inputs, [...assignment.sources, ...reads.filter((each) => !isMade(each))]]) {
		const found = {
			effect: "derive",
			inputs: inputs.filter(isHere),
			outputs: derived.map(file)
		};
		if (found.inputs.length === 0) break;
		const job = {
			plan: {
				...found,
				run: () => ({ summary: "" })
			},
			method: {
				kind: "agent",
				command: ""
			}
		};
		const refusal = await claimOutputs(context, job, { raw: "the agent" }).then(() => void 0, (error) => error);
		if (!refusal) return found;
		why = refusal.message.replace(/\.$/, "");
	}
	context.emit({
		type: "note",
		text: `${some(derived)} will not be checked for staleness: ${why}.`
	});
	return history;
}
/** The first line of what the agent said is the summary, and the rest stands below it. */
function wordsOf(answer, changed) {
	const said = redact(answer).trim();
	const line = firstLine(said);
	const isWhole = said.split("\n")[0]?.trim() === line;
	return {
		summary: line.replace(/^#+ /, "") || (changed.length > 0 ? `Changed ${some(changed)}` : "Changed no file"),
		text: () => isWhole ? said.slice(line.length).trim() : said
	};
}

export { filesRead, foundOf, wordsOf };
