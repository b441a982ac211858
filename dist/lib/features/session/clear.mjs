import { newSession, nextNumber } from "../../start.mjs";

// src/features/session/clear.ts
async function run(_call, { project }) {
	return {
		data: { cleared: await project.update(({ history }) => {
			const { length } = history.session.nodes;
			history.session = newSession(history.graph, nextNumber(history));
			return length;
		}) },
		text: () => "Current session cleared. Previous sessions preserved in graph.json."
	};
}

export { run };
