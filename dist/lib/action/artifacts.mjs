import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
let loaded$randomBytes;
const randomBytes = (...args) => (loaded$randomBytes ??= require("node:crypto")).randomBytes(...args);
const fs = require("node:fs");
const { join } = require("node:path");
import { StenoError, messageOf } from "../start.mjs";

// src/features/export/index.ts
const loadExport = () => importFile("../features/export/render.mjs");

// src/action/artifacts.ts
/** A run holds one artifact of a name, and the jobs of a matrix share their own. */
const uniqueName = (start) => `${start}-${randomBytes(4).toString("hex")}`;
const scratchFolder = ({ temp }) => fs.mkdtempSync(join(temp, "steno-"));
async function withArtifacts(use) {
	try {
		if (!process.env.ACTIONS_RUNTIME_TOKEN) throw new Error("the runner offers no artifact service.");
		return await use((await importFile("../../vendor/@actions/artifact.mjs")).default);
	} catch (error) {
		const why = messageOf(error);
		throw new StenoError("Artifact service failed", why, "Run the job again. Enterprise Server takes artifact: false.");
	}
}
/** Uploads the files of a folder, and returns the artifact's id. */
function upload(name, folder, { retentionDays }) {
	const files = fs.readdirSync(folder).map((file) => join(folder, file));
	return withArtifacts(async (client) => (await client.uploadArtifact(name, files, folder, { retentionDays })).id);
}
async function writeExports(context, folder) {
	const { render, select } = await loadExport();
	const selection = await select(context);
	fs.writeFileSync(join(folder, "workflow.md"), (await render(context, selection, "md")).text);
	fs.writeFileSync(join(folder, "index.html"), (await render(context, selection, "html")).text);
}

export { scratchFolder, uniqueName, upload, withArtifacts, writeExports };
