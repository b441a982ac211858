import { label, patternOf, some } from "../../../start.mjs";
import { depthOf, filesOfSource, showing } from "../depth.mjs";
import { machineMade } from "../formats.mjs";
import { filePage, listPage, mapPage, placeName } from "../read/read.mjs";
import { together } from "../read/page.mjs";
import { openWorkspace } from "../workspace.mjs";

// src/features/reading/verbs/diagnose.ts
function plan(request) {
	const { sources } = request;
	const depth = depthOf(request);
	const workspace = openWorkspace(request.context);
	function pageOf(source) {
		const options = {
			...depth,
			section: source.part
		};
		if (source.kind === "file") {
			const document = workspace.open(source.path);
			const outline = !depth.level && document.format !== "text" && !machineMade(document.path, document.text);
			return filePage(workspace, document, {
				...options,
				outline
			});
		}
		const paths = filesOfSource(request, workspace, source);
		const where = source.kind === "glob" ? source.path : placeName(workspace, source.path);
		return depth.level !== void 0 || depth.limit !== void 0 || source.part !== void 0 ? listPage(workspace, where, paths, options) : mapPage(workspace, patternOf(source).base, where, paths, options);
	}
	return showing(sources, depth, async () => {
		const pages = await Promise.all(sources.map(pageOf));
		return pages.length === 1 && pages[0] ? pages[0] : together(some(sources.map(label)), pages);
	});
}

export { plan };
