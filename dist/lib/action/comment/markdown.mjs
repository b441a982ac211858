import { childOf, counted, indent, inline, isOnlyEdited, isSafePath, parentOf, plural, reasonText, shellLine, shellWord, some } from "../../start.mjs";
import { mismatchText, remakeArguments } from "../../features/staleness/verify-text.mjs";
import { paragraphs } from "../../text/lines.mjs";
import { code, fence, unlinked } from "../../text/markdown.mjs";
import { mermaid } from "../../text/mermaid.mjs";
import { firstOutput, statusOf } from "../check.mjs";
import { PATCH, artifactUrl, foldRules, runUrl } from "./findings.mjs";

// src/action/comment/pieces.ts
const cut = (text, most) => text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, "")}\u2026` : text;
const name = (text) => code(cut(text, 200));
const names = (paths) => some(paths, 3, name);
/** A carriage return would end a line outside the indent, and so the fence. */
const block = (lines, language = "") => fence(cut(lines, 4e3).split(/\r?\n/).map(inline).join("\n"), language);
const sentences = (text) => cut(text, 1e3).split("\n").map(unlinked).join("<br>");
function list(items, most, write) {
	const more = items.length > most ? [`- \u2026 and ${items.length - most} more, left out here. The JSON report has all.`] : [];
	return [...items.slice(0, most).map((item) => `- ${indent(write(item)).trimStart()}`), ...more].join("\n");
}
const section = (title, body) => body && `#### ${title}\n\n${body}`;
const folded = (title, body) => body && `<details><summary>${title}</summary>\n\n${body}\n\n</details>`;

// src/action/comment/figures.ts
const MOST = 10;
/** Through bytes, since half of a surrogate pair cannot be encoded. A bracket would end the Markdown. */
const encoded = (segment) => encodeURIComponent(Buffer.from(segment).toString()).replace(/\(/g, "%28").replace(/\)/g, "%29");
/** Each changed figure as the two commits hold it. The reader's browser fetches them, so a private one stays private. */
function figuresText({ figures = [], project, base = "", commit = "" }, links, most) {
	if (![base, commit].every((id) => /^[0-9a-f]{40,64}$/.test(id))) return "";
	const pair = (path) => {
		const address = childOf(project, path).split("/").map(encoded).join("/");
		const image = (word, id) => `![${word}](${links.url}/blob/${id}/${address}?raw=true)`;
		return `${name(path)}\n\n| before | after |\n|---|---|\n| ${image("before", base)} | ${image("after", commit)} |`;
	};
	const shown = figures.filter((path) => isSafePath(childOf(project, path)) && path.length + project.length < 1e3).slice(0, Math.min(MOST, most));
	const left = figures.length - shown.length;
	return paragraphs(shown.map(pair), left > 0 && `${plural(left, "more figure")} changed.`);
}

// src/action/comment/graph.ts
const STYLES = {
	stale: "fill:#ffebe9,stroke:#cf222e,stroke-width:2px,color:#1f2328",
	added: "fill:#dafbe1,stroke:#1a7f37,stroke-width:2px,color:#1f2328",
	changed: "fill:#ddf4ff,stroke:#0969da,color:#1f2328",
	removed: "fill:#f6f8fa,stroke:#59636e,stroke-dasharray:5 4,color:#59636e",
	cause: "fill:#fff8c5,stroke:#9a6700,color:#1f2328",
	plain: "fill:#ffffff,stroke:#d1d9e0,color:#59636e"
};
const CAUSES = {
	modified: "modified",
	added: "new file",
	removed: "deleted",
	renamed: "renamed",
	recipe: "recipe changed"
};
/** A long path keeps its end, which identifies it. */
const short = (path) => path.length > 48 ? `\u2026${[...path].slice(-47).join("")}` : path;
/** The steps that a change touches and what they read. Each box says in a word what became of it. */
function neighbourhood({ stale, added, changed, removed, files }) {
	const touched = /* @__PURE__ */ new Map();
	const note = (step, word, style, shape) => {
		const name = step.outputs[0] ?? "";
		const known = touched.get(name) ?? {
			step,
			words: [],
			appearance: {
				style,
				shape
			}
		};
		touched.set(name, {
			...known,
			words: [...known.words, word]
		});
	};
	for (const step of stale) note(step, statusOf(step), "stale", "hexagon");
	for (const step of added) note(step, "added", "added", "round");
	for (const step of changed) note(step, step.was === void 0 ? "remade" : "changed", "changed", "box");
	for (const step of removed) note(step, "removed", "removed", "box");
	const makers = new Map([...touched].flatMap(([name, { step }]) => step.outputs.map((path) => [path.replace(/\/$/, ""), name])));
	const makerOf = (path) => path === "." ? void 0 : makers.get(path) ?? makerOf(parentOf(path));
	const differing = new Set(files.map(({ path }) => path));
	const boxes = /* @__PURE__ */ new Map();
	const edges = [];
	for (const [name, { step, words, appearance }] of touched) {
		const reasons = (step.reasons ?? []).filter(({ change }) => CAUSES[change] || change === "upstream");
		const read = [.../* @__PURE__ */ new Set([...reasons.map(({ path }) => path), ...step.inputs])];
		const more = step.outputs.length > 1 ? [`and ${step.outputs.length - 1} more`] : [];
		const from = /* @__PURE__ */ new Set();
		let sources = 0;
		boxes.set(name, {
			key: name,
			lines: [
				words.join(", ").toUpperCase(),
				short(name),
				...more
			],
			...appearance
		});
		for (const path of read) {
			const maker = makerOf(path.replace(/\/$/, "")) ?? makerOf(path.replace(/(?<=.)#.*/s, ""));
			if (maker === name || maker === void 0 && ++sources > 4) continue;
			from.add(maker ?? path);
			const change = reasons.find((reason) => reason.path === path)?.change;
			const cause = (change && CAUSES[change]) ?? (differing.has(path) ? "modified" : void 0);
			if (maker !== void 0 || boxes.has(path) && !cause) continue;
			const lines = [...cause ? [cause.toUpperCase()] : [], short(path)];
			boxes.set(path, {
				key: path,
				lines,
				shape: "slanted",
				style: cause ? "cause" : "plain"
			});
		}
		for (const key of from) edges.push({
			from: key,
			to: name,
			dotted: appearance.style === "removed"
		});
	}
	return {
		boxes: [...boxes.values()],
		edges,
		styles: STYLES
	};
}

// src/action/comment/mend.ts
const has = ({ reasons }, change) => reasons.some((reason) => reason.change === change);
/** What has to happen before a refresh can mend a step. */
const prerequisites = (steps) => [
	steps.some((step) => has(step, "merged")) && "Two branches each remade the same files. If yours lacks the latest of its base branch, merge or rebase first.",
	steps.some((step) => has(step, "unrun") && !step.tried) && "A step has no run on record. If it did run, commit its `.run` file in `.steno/steps/`.",
	steps.some(({ doubted }) => doubted) && "`strict` fails on a step that cannot be judged here. Commit what it lacks, have an earlier step of the job bring that, or turn `strict` off.",
	steps.some(({ lostInput }) => lostInput) && "An input that a command names is gone. Run the command again with the new name, or drop the step with `steno forget`."
].filter((line) => line !== false);
function patchText({ fix }, links) {
	if (fix?.patch === void 0) return "";
	const repo = links.url.replace(/^\w+:\/\/(?:github\.com\/)?/, "");
	const download = [
		"gh",
		"run",
		"download",
		String(links.runId),
		"--repo",
		repo,
		"--name",
		cut(fix.patch, 400)
	];
	const patch = fix.artifact === void 0 ? "A patch" : `[A patch](${artifactUrl(links, fix.artifact)})`;
	const line = inline(`${shellLine(download)} && git apply --index ${PATCH} && rm ${PATCH}`);
	return `${patch} holds the remade files. Apply it in the repository's top folder, and commit:\n\n${block(line, "sh")}`;
}
const runThis = ({ fix }, script) => `${fix?.patch ? "Or run" : "Run"} this, and commit the result:\n\n${block(script, "sh")}`;
/** The commands that a contributor with no steno already knows. */
function ownCommands(findings, steps, steno) {
	const { project } = findings;
	const commands = [...new Set(steps.flatMap(({ tried }) => tried?.verdict === "different" ? tried.command : []))];
	if (commands.length === 0) return "";
	const script = [...project === "." ? [] : [`cd ${shellWord(`./${project}`)}`], ...commands].join("\n");
	if (commands.length > 8 || script.length > 2e3) return runThis(findings, steno);
	return `${runThis(findings, script)}\n\nIf you have steno, ${code(steno)} does the same.`;
}
/** Lines to paste. Hand-written text is accepted only after someone has read it. */
function mend(findings, links) {
	const { project, stale, inherited, failed } = findings;
	const all = stale.length > 0 ? stale : failed ? inherited : [];
	const line = (words, among = []) => {
		const paths = among.map((step) => firstOutput(step).replace(/^(?=[-+@^]|\.[^/]*$)/, "./"));
		const fits = paths.length <= 8 && paths.join("").length < 1e3;
		const folder = project === "." ? [] : ["-C", cut(project, 1e3)];
		return inline(shellLine([
			"steno",
			...folder,
			...words,
			...fits ? paths : ["PATH"]
		]));
	};
	const command = (words, among) => block(line(words, among), "sh");
	const isHandWritten = ({ kind }) => kind === "link" || kind === "agent";
	const steps = all.filter(({ tried, doubted }) => !tried && !doubted);
	const unexplained = all.filter(({ tried }) => tried?.unexplained).map(firstOutput);
	const edited = steps.filter((step) => has(step, "edited"));
	const acceptable = edited.filter(isOnlyEdited);
	const written = steps.filter((step) => isHandWritten(step) && step.state !== "downstream");
	const isPlain = steps.some((step) => !isHandWritten(step) && step.state !== "downstream" && !edited.includes(step));
	return paragraphs(prerequisites(all), patchText(findings, links), all.some(({ tried }) => tried?.verdict === "failed") && "Mend the command that failed, or what it reads.", ownCommands(findings, all, `${line([])} ${remakeArguments(unexplained)}`), isPlain && runThis(findings, line(["refresh"])), edited.length > acceptable.length && runThis(findings, `${line([])} refresh!`), acceptable.length > 0 && `Keep what was edited by hand, or overwrite it with \`steno refresh!\`:\n\n${command(["accept"], acceptable)}`, written.length > 0 && `Bring the text up to date, then:\n\n${command(["accept"], written)}`);
}

// src/action/comment/markdown.ts
/** GitHub takes 65,536 characters in a comment and 1 MiB in a step's summary. Both are counted here in bytes. */
const MAX_COMMENT = 65e3;
const MAX_SUMMARY = 1e6;
const MAX_BOXES = 60;
const MAX_REASONS = 5;
const diffBelow = (lines) => lines ? `\n${block(lines, "diff")}` : "";
function howTried({ differences, why, output }) {
	if (why !== void 0) return `- ${sentences(why)}${output ? `\n${indent(block(output))}` : ""}`;
	return list(differences, MAX_REASONS, (each) => mismatchText(each, name) + diffBelow(each.diff));
}
function whyStale(step) {
	const { outputs, raw, state, reasons, tried } = step;
	const title = `**${statusOf(step)}** ${names(outputs)}${counted(step)}`;
	if (tried) return `${title}, from ${name(tried.command)}\n${howTried(tried)}`;
	if (state === "downstream" && reasons[0]) return `${title}, made from ${names(reasons.map(({ path }) => path))}`;
	const why = (reason) => reasonText(reason, name) + diffBelow(reason.diff);
	return `${title}, from ${name(raw)}\n${list(reasons, MAX_REASONS, why)}`;
}
function howChanged({ path, facts, lines }) {
	const fact = (parts) => parts.slice(0, 40).map((part, index) => index % 2 ? name(part) : unlinked(cut(part, 200))).join("");
	if (facts.length === 1) return `${name(path)}: ${fact(facts[0] ?? [])}${diffBelow(lines)}`;
	return `${name(path)}\n${list(facts, 30, fact)}`;
}
function verdict(findings) {
	const { project, failed, error, stale, inherited, base, total, unverified, verified = 0 } = findings;
	const need = (count) => `${plural(count, "step")} ${count === 1 ? "needs" : "need"} work`;
	const title = `steno${project === "." ? "" : ` in ${name(project)}`}`;
	if (error) return `### \u274C ${title} failed\n\n${sentences(error)}`;
	const mark = failed ? "\u274C" : stale.length > 0 ? "\u26A0\uFE0F" : "\u2705";
	const count = stale.length + inherited.length;
	const unsure = unverified > 0 ? `, ${unverified} unverified` : "";
	if (total === 0) return `### ${mark} ${title}: no steps are recorded`;
	const fresh = `${plural(total - unverified - verified, "step")} fresh${verified > 0 ? `, ${verified} verified by running` : ""}`;
	if (count === 0) return `### ${mark} ${title}: nothing is stale (${fresh}${unsure})`;
	if (stale.length === 0 && !failed) return `### ${mark} ${title}: nothing newly stale (${count} inherited)`;
	if (!base || stale.length === 0) return `### ${mark} ${title}: ${need(count)}`;
	const old = inherited.length > 0 ? ` (${inherited.length} more inherited)` : "";
	return `### ${mark} ${title}: ${need(stale.length)} after this change${old}`;
}
function graph(findings, most) {
	const diagram = neighbourhood(findings);
	if (diagram.boxes.length === 0) return "";
	const { text, leftOut } = mermaid(diagram, {
		most: Math.min(MAX_BOXES, most * 3),
		characters: 2e4
	});
	const note = leftOut > 0 ? `\n\n${plural(leftOut, "box", "boxes")} left out of the graph.` : "";
	return (leftOut < diagram.boxes.length ? fence(text, "mermaid") : "") + note;
}
function records({ added, changed, removed }, most) {
	const rows = [
		...added.map((step) => ({
			...step,
			word: "added",
			was: void 0
		})),
		...changed.map((step) => ({
			...step,
			word: step.was === void 0 ? "remade" : "changed"
		})),
		...removed.map((step) => ({
			...step,
			word: "removed",
			was: void 0
		}))
	];
	return list(rows, most, ({ word, outputs, raw, was, ...rest }) => `**${word}** ${names(outputs)}${counted(rest)}, from ${name(raw)}${was ? ` (was ${name(was)})` : ""}`);
}
function ranText({ ran, fix }, most) {
	if (!ran) return "";
	const different = ran.changed.length > 0 ? ` ${plural(ran.changed.length, "output")} came out different:\n\n` : "";
	const pushed = fix?.commit ? `, and pushed ${code(fix.commit.slice(0, 7))} to this branch. Pull before you push again` : "";
	return `Ran ${plural(ran.count, "command")}${pushed}.${different}${list(ran.changed, most, name)}`;
}
const artifactLink = (run, id) => `[Download the whole graph as HTML and Markdown](${artifactUrl(run, id)})`;
function footer({ commit, base }, links) {
	const { artifact } = links;
	const at = commit && `${code(commit.slice(0, 7))}${base ? ` against ${code(base.slice(0, 7))}` : ""}`;
	return [
		artifact !== void 0 && artifactLink(links, artifact),
		`[Run](${runUrl(links)})`,
		at
	].filter(Boolean).join(" \u00B7 ");
}
/** Shortens every list alike until the text fits. */
function fit(bytes, write) {
	for (let most = bytes > MAX_COMMENT ? 1e3 : 50;; most = Math.floor(most * .6)) {
		const text = paragraphs(write(most));
		if (most === 0 || Buffer.byteLength(text) <= bytes) return text;
	}
}
/** A comment or a summary: the verdict first, and at most `bytes` long. */
function findingsMarkdown(findings, links, bytes) {
	const shown = foldRules(findings);
	const { stale, inherited, files, notes } = shown;
	const causesFirst = stale.toSorted((a, b) => Number(statusOf(a) === "downstream") - Number(statusOf(b) === "downstream"));
	return fit(bytes, (most) => [
		verdict(findings),
		...notes.slice(0, 4).map((note) => `> ${sentences(note)}`),
		ranText(findings, most),
		graph(shown, most),
		section("Why", list(causesFirst, most, whyStale)),
		section("Steps that changed", records(shown, most)),
		section("Figures that changed", figuresText(findings, links, most)),
		(files.length > 3 ? folded : section)("How files changed", list(files, most, howChanged)),
		folded(`Inherited: ${plural(findings.inherited.length, "step")} needed work at the base already`, list(inherited, most, whyStale)),
		section("To mend it", mend(findings, links)),
		footer(findings, links)
	]);
}
/** The description of a pull request that holds what a run changed. */
function proposalMarkdown(paths, files, run) {
	const compared = new Map(files.map((file) => [file.path, file]));
	const write = (path) => {
		const file = compared.get(path);
		return file ? howChanged(file) : name(path);
	};
	return fit(MAX_COMMENT, (most) => [
		paths.length > 0 ? `${plural(paths.length, "file")} came out different in [this run](${run}).` : `Only steno's records changed in [this run](${run}).`,
		list(paths, most, write),
		"The next run rewrites this branch, unless someone else has pushed to it."
	]);
}

export { MAX_COMMENT, MAX_SUMMARY, artifactLink, findingsMarkdown, prerequisites, proposalMarkdown };
