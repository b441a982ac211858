import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { writeFileSync } = require("node:fs");
import { StenoError, between, discard, locate, makeFolder, nearest, notUnderstood, parentOf, readState } from "../../start.mjs";
import { assetsAt } from "../../assets/load.mjs";
import { slugOf } from "./slug.mjs";

// src/features/setup/assets.ts
const asset = assetsAt({
	"check.yml": "workflows-examples/check.yml",
	"verify.yml": "workflows-examples/verify.yml"
});

// src/features/setup/github.ts
/** Where the Action is published. `workflows-examples/` and the docs say the same, which a test holds them to. */
const ACTION = "OWNER/steno@v0";
const REFERENCE = /^(?:[\w.-]+\/[\w./-]+@[\w./-]+|\.\/[\w./-]*)$/;
/** A required check goes by its job's name, so each project's job has its own. Release 0.1.0 called them all `check`. */
function workflowText(uses, project, verify, slug = slugOf(project)) {
	const folder = project.includes("${{") ? `\${{ '${project.replaceAll("'", "''")}' }}` : project;
	const inputs = project === "." ? "" : `${verify ? "" : "        with:\n"}          working-directory: ${JSON.stringify(folder)}\n`;
	return Buffer.from(asset(verify ? "verify.yml" : "check.yml")).toString().replace(ACTION, uses).replace(/^jobs:\n {2}\w+/m, `$&${slug}`) + inputs;
}
const setup = async ({ root }, { remove, uses, verify }) => {
	if (uses !== void 0 && !REFERENCE.test(uses)) throw notUnderstood("Invalid value", `--uses ${uses}`, "Give OWNER/REPOSITORY@REF, or ./ and a folder.");
	const top = nearest(root, [".git"]);
	if (!top) throw new StenoError("Not a git repository", "a workflow belongs to one.", "Run git init first.");
	const project = between(top, root);
	const path = `.github/workflows/steno${slugOf(project)}.yml`;
	const present = readState(top, path)?.toString().replaceAll("\r\n", "\n");
	const used = [...(present ?? "").matchAll(/- uses: (\S+)/g)].at(-1)?.[1] ?? ACTION;
	const verifies = present === workflowText(used, project, true);
	const checks = [workflowText(used, project, false), workflowText(used, project, false, "")];
	if (present !== void 0 && !verifies && !checks.includes(present)) throw new StenoError("File edited", `${path} is not as steno writes it.`, "Change or delete it yourself.");
	if (remove) {
		discard(locate(top, path));
		return [present === void 0 ? `There is no ${path}.` : `Removed ${path}.`];
	}
	makeFolder(locate(top, parentOf(path)));
	writeFileSync(locate(top, path), workflowText(uses ?? used, project, verify || verifies));
	const isPlaceholder = (uses ?? used).startsWith("OWNER/");
	return [
		`Wrote ${path}. Commit it with .steno/, and each pull request is checked.`,
		...verify ? ["It runs your generators: add the steps that install them, where its comment says."] : [],
		...project !== "." && present?.includes("  check:") ? [`Its job is now check${slugOf(project)}. If the old one is a required check, require this one.`] : [],
		...isPlaceholder ? ["First name the repository that holds the Action: steno setup github --uses OWNER/steno@REF"] : []
	];
};

export { ACTION, setup };
