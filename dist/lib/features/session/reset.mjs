import { GRAPH, SESSION, StenoError, exclusively, newGraph, newSession, plural, privateFolder, readState, timelineOf, writeAtomic } from "../../start.mjs";

// src/features/session/reset.ts
function count({ project }) {
	try {
		const { nodes, history } = timelineOf(project.historyFile.read(), []);
		return {
			nodes: nodes.length,
			branches: history.graph.branches.length,
			bookmarks: Object.keys(history.graph.bookmarks).length
		};
	} catch {
		return null;
	}
}
async function run(call, context) {
	if (!call.force) {
		const headline = "This will clear all session history and bookmarks.";
		throw new StenoError("Not confirmed", headline, "Branches will be reset to main only.\nType \"steno:reset!\" to confirm.", { headline });
	}
	const { root, project } = context;
	const backup = `.steno/backups/reset-${Date.now()}`;
	const cleared = await exclusively(root, () => {
		const counted = count(context);
		privateFolder(root, "backups");
		for (const path of [GRAPH, SESSION]) {
			const bytes = readState(root, path);
			if (bytes) writeAtomic(root, path.replace(".steno", backup), bytes);
		}
		const graph = newGraph();
		project.historyFile.save({
			graph,
			session: newSession(graph)
		});
		return counted;
	});
	const steps = (await project.records()).steps.length;
	const lines = [
		"Session reset.",
		`- Cleared: ${(cleared && `${plural(cleared.nodes, "node")}, ${plural(cleared.branches, "branch", "branches")}, ${plural(cleared.bookmarks, "bookmark")}`) ?? "history that could not be read"}`,
		"- Fresh: .steno/graph.json initialized",
		"- Ready: main branch active",
		`- Kept: ${plural(steps, "step")}, and the old history in ${backup}/`
	];
	return {
		data: {
			cleared,
			steps,
			backup
		},
		text: () => lines.join("\n")
	};
}

export { run };
