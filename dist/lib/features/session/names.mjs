import { StenoError, branchNames, oneLine } from "../../start.mjs";

// src/features/session/names.ts
function nameGiven(call, verb, example) {
	const [name] = call.args;
	if (name) return name;
	throw oneLine("Missing branch name", `${verb}: requires a name.`, `Try: ${verb}:${example}`, 2);
}
/** A branch or bookmark is named in references and in file names, so it keeps to what both can hold. */
function checkName(name, what) {
	if (/^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,99}$/u.test(name) && !/^n_\d+$|\.\./.test(name)) return;
	throw new StenoError(`Invalid ${what} name`, `"${name}"`, "Use up to 100 letters, digits, dots, dashes and underscores, starting with a letter or digit, and unlike a node id.", { exit: 2 });
}
/** The branch, listed in `graph.json` from now on if only steps knew of it. */
function existingBranch(timeline, name) {
	const branch = timeline.branch(name);
	if (!branch) throw oneLine("Branch not found", `"${name}".`, `Available: ${branchNames(timeline).join(", ")}`);
	const { branches } = timeline.history.graph;
	if (!branches.includes(branch)) branches.push(branch);
	return branch;
}

export { checkName, existingBranch, nameGiven };
