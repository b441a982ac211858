import { currentNode, gapAtEnd, inline } from "../../../start.mjs";
import { existingBranch, nameGiven } from "../names.mjs";

// src/features/session/branches/switch.ts
async function run(call, { project }) {
	const name = nameGiven(call, "switch", "main");
	const data = await project.update((timeline) => {
		const { status } = existingBranch(timeline, name);
		timeline.history.graph.currentBranch = name;
		return {
			branch: name,
			status,
			node: gapAtEnd(timeline) ?? currentNode(timeline)?.id ?? null
		};
	});
	const status = data.status === "active" ? "" : ` (${data.status})`;
	return {
		data,
		text: () => [`Switched to branch "${name}"${status}`, `Current node: ${data.node ?? "(none)"}`].map(inline).join("\n")
	};
}

export { run };
