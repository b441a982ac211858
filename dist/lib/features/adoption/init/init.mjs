import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const { posix } = require("node:path");
const z = new Proxy({}, { get: (_, name) => require("../../../../vendor/zod/mini.cjs")[name] });
import { PLAIN, bare, between, childOf, inline, isSafePath, isWithin, literal, messageOf, nearest, parentOf, plural, shellLine, withoutBom } from "../../../start.mjs";
import { parse } from "../../../../vendor/yaml.mjs";

// src/features/adoption/init/generators.ts
const NAMED = /(?:^|[\W_])(?:(?:re|code|doc|type|auto)?gen(?:erated?)?|protos?|protobuf|mocks|toc|manifests)(?:$|[\W_])/i;
const NOT_NAMED = /(?:^|[\W_])(?:watch|dev|serve|check|verify|lint|test|clean|install|diff)(?:$|[\W_])/i;
const TOOLS = /\b(?:protoc|(?:buf|go|prisma|sqlc) generate|graphql-codegen|openapi-(?:typescript|generator)|json2ts|doctoc|markdown-toc|mockgen|controller-gen|terraform-docs|helm-docs|cog -r)\b/;
const COMPARES = /\bgit (?:--no-pager )?(?:diff(?:-index|-files)?\b.*--(?:exit-code|quiet)|status\b.*--porcelain)/;
const isGenerator = (name, body) => (NAMED.test(name) || TOOLS.test(body)) && !NOT_NAMED.test(name) && !COMPARES.test(body) && !/--watch\b/.test(body);
const MANAGERS = {
	"pnpm-lock.yaml": "pnpm",
	"yarn.lock": "yarn",
	"bun.lock": "bun",
	"bun.lockb": "bun"
};
function inManifest(source, text, files) {
	const { scripts = {} } = z.object({ scripts: z.optional(z.record(z.string(), z.unknown())) }).parse(JSON.parse(withoutBom(text)));
	const cwd = parentOf(source);
	const [, manager = "npm"] = Object.entries(MANAGERS).find(([lock]) => files.has(lock) || files.has(childOf(cwd, lock))) ?? [];
	const isHook = (name) => /^(?:pre|post)/.test(name) && name.replace(/^pre|^post/, "") in scripts;
	return Object.entries(scripts).filter(([name, body]) => isGenerator(name, String(body)) && !isHook(name) && !name.startsWith("-")).map(([name, body]) => ({
		source,
		argv: [
			manager,
			"run",
			name
		],
		cwd,
		body: String(body)
	}));
}
function inMakefile(source, text) {
	const rules = [...text.replace(/\r|\\\r?\n/g, "").matchAll(/^([\w.][\w./ -]*)::?(?![:=])(.*)((?:\n+\t.*)*)/gm)];
	const phony = rules.flatMap(([, name, rest = ""]) => name?.trim() === ".PHONY" ? rest.split(/\s+/) : []);
	return rules.flatMap(([, targets = "", rest = "", recipe = ""]) => {
		const [name = ""] = targets.trim().split(/\s+/);
		const [needs = "", inline = ""] = rest.replace(/#.*/, "").split(/;(.*)/);
		const isFile = /[./]/.test(name) && !phony.includes(name);
		if (name.startsWith(".") || needs.includes("=") || isFile || !isGenerator(name, inline + recipe)) return [];
		const before = needs.split(/\s+/).filter(Boolean);
		const always = before.length > 0 ? ["-B"] : [];
		const body = [
			...before.map((each) => `make ${each}`),
			inline,
			recipe.replace(/\$[({]MAKE[)}]/g, "make")
		].join("\n");
		return [{
			source,
			argv: [
				"make",
				...always,
				name
			],
			cwd: parentOf(source),
			body
		}];
	});
}
/** One for each package. It runs in the package's own folder, which may be a module of its own. */
const inGoFile = (source, text) => /^\/\/go:generate[ \t]/m.test(text) ? [{
	source,
	argv: ["go", "generate"],
	cwd: parentOf(source),
	body: ""
}] : [];
const SETS_UP = /^(?:sudo |git |echo |export |set |pip3? |python3? -m pip |apt|brew |corepack |go (?:install|mod download|test|vet)|uv sync|(?:poetry|bundle) install|yarn(?: --\S+)*$|(?:npm|pnpm|yarn|bun|make) (?:run )?(?:ci|i|install|test|lint|deps)\b|#|$)/;
const defaults = z.optional(z.object({ run: z.optional(z.object({ "working-directory": z.optional(z.string()) })) }));
const WORKFLOW = z.object({
	defaults,
	jobs: z.record(z.string(), z.object({
		defaults,
		steps: z.optional(z.array(z.object({
			run: z.optional(z.unknown()),
			"working-directory": z.optional(z.string())
		})))
	}))
});
/** What a job runs last before it asks git whether anything changed. */
function inWorkflow(source, text) {
	const workflow = WORKFLOW.parse(parse(text, { logLevel: "error" }));
	const found = [];
	for (const job of Object.values(workflow.jobs)) {
		let last;
		for (const step of job.steps ?? []) {
			const folder = [
				step,
				job.defaults?.run,
				workflow.defaults?.run
			].find((each) => each?.["working-directory"]);
			const cwd = posix.normalize(folder?.["working-directory"] ?? ".").replace(/\/$/, "");
			const lines = String(step.run ?? "").replace(/\s*\\\n\s*/g, " ").split(/\n|&&/).map((line) => line.trim());
			const end = lines.findIndex((line) => COMPARES.test(line));
			const own = lines.slice(0, end < 0 ? void 0 : end).filter((line) => !SETS_UP.test(line));
			const isBlock = own.some((line) => /^(?:if|for|while|case)\b/.test(line));
			const body = own.join(isBlock ? "\n" : " && ");
			if (own.length > 0 && !(body + cwd).includes("${{") && isSafePath(cwd)) last = {
				source,
				argv: /^[\w ./:@,+-]+$/.test(body) ? body.split(/ +/) : [
					"sh",
					"-c",
					body
				],
				cwd,
				body
			};
			if (end >= 0 && last) found.push(last);
			if (end >= 0) last = void 0;
		}
	}
	return found;
}

// src/features/adoption/init/init.ts
const READERS = [
	[/(?:^|\/)(?:GNUmakefile|[Mm]akefile)$/, inMakefile],
	[/(?:^|\/)package\.json$/, inManifest],
	[/\.go$/, inGoFile],
	[/^\.github\/workflows\/[^/]+\.ya?ml$/, inWorkflow]
];
const OTHERS = /(?:^|\/)(?:node_modules|vendor|third_party|testdata|fixtures)\//;
const shortForm = (argv) => argv.filter((word) => word !== "-B" && word !== "run").join(" ");
const keyOf = ({ argv = [], cwd = "." }) => `${cwd}\0${shortForm(argv)}`;
async function find(context, files) {
	const found = /* @__PURE__ */ new Map();
	const known = new Set(files);
	for (const [pattern, read] of READERS) for (const path of files.filter((each) => pattern.test(each))) try {
		for (const each of read(path, (await context.project.tree.read(path))?.toString() ?? "", known)) if (!found.has(keyOf(each))) found.set(keyOf(each), each);
	} catch (error) {
		const why = error instanceof Error && "issues" in error ? "It is not laid out as such a file is" : messageOf(error);
		context.emit({
			type: "note",
			text: inline(`${path} was not searched. ${why.split("\n")[0]}`)
		});
	}
	return [...found.values()];
}
/** Whether one generator runs another, so that a step for each would claim the same files. */
function runs(outer, inner) {
	const isGo = inner.argv[0] === "go" && /\bgo generate\b.*\.\/\.\.\./.test(outer.body) && isWithin(outer.cwd, inner.cwd);
	const words = ` ${shortForm(outer.body.split(/[\s;&|@()]+/))} `;
	return outer !== inner && (isGo || outer.cwd === inner.cwd && words.includes(` ${shortForm(inner.argv)} `));
}
function lineOf({ root, cwd: here }, { argv, cwd }) {
	const folder = between(posix.join(root, here), posix.join(root, cwd));
	const words = argv[0] === "sh" && argv[1] === "-c" && /\s/.test(argv[2] ?? "") ? argv.slice(2) : ["--", ...argv];
	return shellLine([
		"steno",
		...folder === "." ? [] : ["-C", folder],
		"run",
		...words
	]);
}
/** Asks, and on a yes runs a command and shows what came of it. Undefined once nobody answers any more. */
async function offer(context, question, words) {
	const answer = await context.ask?.(`${inline(question)} [y/N] `);
	if (answer === void 0 || context.signal.aborted) return void 0;
	if (!/^y(?:es)?$/i.test(answer.trim())) return false;
	const { error, text } = await context.execute([words], { noAliases: true });
	context.emit(error ? {
		type: "warning",
		error
	} : {
		type: "report",
		text: text(PLAIN)
	});
	return !error;
}
async function run(_call, context) {
	const { project, root } = context;
	const files = project.tree.list(".").filter((path) => !OTHERS.test(path));
	const found = await find(context, files);
	const steps = new Set((await project.steps()).map(keyOf));
	const isPart = (each) => found.some((other) => runs(other, each));
	const ordered = found.toSorted((a, b) => Number(isPart(a)) - Number(isPart(b)));
	const listed = () => ordered.map((each) => {
		const outer = found.find((other) => runs(other, each));
		const { source, argv, cwd } = each;
		const state = {
			adopted: steps.has(keyOf(each)),
			...outer && { partOf: shellLine(outer.argv) }
		};
		return {
			source,
			argv,
			cwd,
			line: lineOf(context, each),
			...state
		};
	});
	const pipelines = files.filter((path) => posix.basename(path) === "dvc.yaml");
	const list = [
		found.length > 0 ? `Found ${plural(found.length, "generator")}. Each line runs one, and records what it reads and writes:` : "Found no generator in package.json, Makefiles, go:generate lines or workflows. To record one: steno run -- COMMAND",
		...listed().map(({ source, line, adopted, partOf }) => {
			return `  ${line}  # ${source}${adopted ? ", a step already" : partOf ? `, also run by ${partOf}` : ""}`;
		}),
		...pipelines.map((path) => `To take over DVC's stages: ${shellLine([
			"steno",
			"import",
			posix.relative(context.cwd, path)
		])}`)
	].map(inline).join("\n");
	const hasWorkflow = files.some((path) => /^\.github\/workflows\/steno.*\.yml$/.test(path));
	const next = hasWorkflow ? "" : "To check pull requests: steno setup github --verify";
	const outcome = (...lines) => ({
		data: {
			generators: listed(),
			pipelines
		},
		text: () => lines.filter(Boolean).join("\n")
	});
	if (!context.ask || found.length === 0) return outcome(list, found.length > 0 ? next : "");
	context.emit({
		type: "report",
		text: list
	});
	for (const each of ordered) {
		if ([each, ...found.filter((other) => runs(other, each))].some((other) => steps.has(keyOf(other)))) continue;
		const words = [
			bare("steno:run"),
			bare("--"),
			...each.argv.map(literal)
		];
		const isAdopted = await offer({
			...context,
			cwd: each.cwd
		}, `Run ${lineOf(context, each)} now?`, words);
		if (isAdopted === void 0) return outcome(next);
		if (isAdopted) steps.add(keyOf(each));
	}
	if (steps.size === 0) return outcome("Nothing was recorded.");
	const mayWrite = !hasWorkflow && nearest(root, [".git"]) !== void 0;
	const setUp = [
		"steno:setup",
		"github",
		"--verify"
	].map(bare);
	return outcome(mayWrite && await offer(context, "Write the workflow that checks pull requests?", setUp) ? "" : `Commit .steno/. ${next}`.trimEnd());
}

export { run };
