import { append, inline, plural, reasonText, toTheMinute } from "../../start.mjs";
import { html, page } from "../../text/html.mjs";
import { countText } from "../session/branches/branches-text.mjs";
import { assetsAt } from "../../assets/load.mjs";
import dagre from "../../../vendor/@dagrejs/dagre.mjs";

// src/features/export/assets.ts
const asset = assetsAt({
	"export.css": "src/features/export/page.css",
	"export.js": "src/features/export/page.js"
});

// src/features/export/layout.ts
const BOX = {
	width: 184,
	height: 46
};
const GAP = 28;
/** Parts of the graph stand side by side up to this width, so that a large one grows downward. */
const PAGE_WIDTH = 660;
/** dagre recurses along paths and takes quadratic time on dense graphs, so a larger part is laid out in plain rows. */
const MAX_FOR_DAGRE = {
	boxes: 1e3,
	edges: 2500
};
function componentsOf(keys, edges) {
	const near = new Map(keys.map((key) => [key, []]));
	for (const edge of edges) for (const end of [edge.from, edge.to]) near.get(end)?.push(edge);
	const order = new Map(keys.map((key, index) => [key, index]));
	const seen = /* @__PURE__ */ new Set();
	return keys.flatMap((start) => {
		if (seen.has(start)) return [];
		const [part, links] = [/* @__PURE__ */ new Set([start]), /* @__PURE__ */ new Set()];
		for (const key of part) {
			seen.add(key);
			for (const edge of near.get(key) ?? []) {
				links.add(edge);
				part.add(edge.from).add(edge.to);
			}
		}
		return [{
			keys: [...part].sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0)),
			edges: [...links]
		}];
	});
}
function layered(keys, edges, rankdir) {
	const graph = new dagre.graphlib.Graph().setGraph({
		rankdir,
		nodesep: 16,
		ranksep: rankdir === "TB" ? 34 : 56,
		edgesep: 6
	});
	for (const key of keys) graph.setNode(key, { ...BOX });
	for (const { from, to } of edges) graph.setEdge(from, to, {});
	dagre.layout(graph);
	const { width = 0, height = 0 } = graph.graph();
	const across = rankdir === "LR";
	const [axis, extent] = across ? ["y", height] : ["x", width];
	const lean = keys.reduce((sum, key, at) => sum + (at - (keys.length - 1) / 2) * (graph.node(key)[axis] ?? 0), 0);
	const points = [...keys.map((key) => graph.node(key)), ...edges.flatMap(({ from, to }) => graph.edge(from, to).points ?? [])];
	for (const point of lean < 0 ? new Set(points) : []) point[axis] = extent - (point[axis] ?? 0);
	const side = (key, sign) => {
		const { x = 0, y = 0 } = graph.node(key);
		return across ? {
			x: x + sign * BOX.width / 2,
			y
		} : {
			x,
			y: y + sign * BOX.height / 2
		};
	};
	const route = ({ from, to }) => [
		side(from, 1),
		...(graph.edge(from, to).points ?? []).slice(2, -2),
		side(to, -1)
	];
	return {
		width,
		height,
		boxes: new Map(keys.map((key) => [key, {
			x: graph.node(key).x ?? 0,
			y: graph.node(key).y ?? 0
		}])),
		edges: edges.map((edge) => ({
			...edge,
			across,
			points: route(edge)
		}))
	};
}
function inRows(keys, edges) {
	const [across, down] = [BOX.width + GAP, BOX.height + GAP];
	const boxes = new Map(keys.map((key, index) => [key, {
		x: index % 4 * across + BOX.width / 2,
		y: Math.floor(index / 4) * down + BOX.height / 2
	}]));
	const side = (key, sign) => ({
		x: boxes.get(key)?.x ?? 0,
		y: (boxes.get(key)?.y ?? 0) + sign * BOX.height / 2
	});
	const lines = edges.map((edge) => ({
		...edge,
		across: false,
		points: [side(edge.from, 1), side(edge.to, -1)]
	}));
	return {
		width: 4 * across - GAP,
		height: Math.ceil(keys.length / 4) * down,
		boxes,
		edges: lines
	};
}
/** A chain reads best downward, and a wide fan sideways, where its leaves make a column. */
function layOutComponent({ keys, edges }) {
	if (keys.length > MAX_FOR_DAGRE.boxes || edges.length > MAX_FOR_DAGRE.edges) return inRows(keys, edges);
	const down = layered(keys, edges, "TB");
	if (down.width <= PAGE_WIDTH) return down;
	const across = layered(keys, edges, "LR");
	return across.width < down.width ? across : down;
}
/** Parts of one shape are laid out once, by number, since a large graph is mostly repeats and dagre is slow. */
function layOutAlike({ keys, edges }, known) {
	const numbers = new Map(keys.map((key, index) => [key, String(index)]));
	const shape = edges.map(({ from, to }) => ({
		from: numbers.get(from) ?? "",
		to: numbers.get(to) ?? ""
	}));
	const name = JSON.stringify(shape);
	const layout = known.get(name) ?? layOutComponent({
		keys: [...numbers.values()],
		edges: shape
	});
	known.set(name, layout);
	const named = (number) => keys[Number(number)] ?? "";
	return {
		...layout,
		boxes: new Map([...layout.boxes].map(([number, centre]) => [named(number), centre])),
		edges: layout.edges.map((edge) => ({
			...edge,
			from: named(edge.from),
			to: named(edge.to)
		}))
	};
}
/** `known` keeps the parts that have been laid out, for another drawing of much the same graph. */
function layOut(keys, edges, known) {
	const whole = {
		width: 0,
		height: 0,
		boxes: /* @__PURE__ */ new Map(),
		edges: []
	};
	let [left, top] = [0, 0];
	for (const part of componentsOf(keys, edges).map((each) => layOutAlike(each, known))) {
		if (left > 0 && left + part.width > PAGE_WIDTH) [left, top] = [0, whole.height + GAP];
		const moved = ({ x, y }) => ({
			x: Math.round(x + left),
			y: Math.round(y + top)
		});
		for (const [key, centre] of part.boxes) whole.boxes.set(key, moved(centre));
		for (const edge of part.edges) whole.edges.push({
			...edge,
			points: edge.points.map(moved)
		});
		whole.width = Math.max(whole.width, Math.ceil(left + part.width));
		whole.height = Math.max(whole.height, Math.ceil(top + part.height));
		left += part.width + GAP;
	}
	return whole;
}

// src/features/export/drawing.ts
/** Each state has a sign as well as a colour. */
const SIGNS = {
	fresh: "\u2713",
	stale: "!",
	downstream: "\u2193",
	missing: "\u2205",
	edited: "\u270E",
	unverified: "?",
	failed: "\u2715",
	history: "\u00B7"
};
const displayOf = ({ state, status }) => state ?? (status === "failed" ? "failed" : "history");
/** Cuts text to a width in a monospace font, in which East Asian characters take two places. */
function fitted(text, places, keepEnd = false) {
	const characters = [...inline(text)];
	if (keepEnd) characters.reverse();
	let used = 0;
	const kept = characters.filter((char) => {
		used += (char.codePointAt(0) ?? 0) > 11903 ? 2 : 1;
		return used < places;
	});
	if (used <= places) return inline(text);
	return keepEnd ? `\u2026${kept.reverse().join("")}` : `${kept.join("")}\u2026`;
}
function curve(points, across) {
	const bend = ({ x, y }, index) => {
		const last = points[index - 1];
		if (!last) return `M${x} ${y}`;
		const [midX, midY] = [(last.x + x) / 2, (last.y + y) / 2];
		return across ? `C${midX} ${last.y} ${midX} ${y} ${x} ${y}` : `C${last.x} ${midY} ${x} ${midY} ${x} ${y}`;
	};
	return points.map(bend).join("");
}
const fileKey = (index) => `file-${index}`;
/** The graph as SVG. Each box links to its card. `keyOf` has the cards of files that no node made. */
function drawing(entries, keyOf, name, known) {
	const sources = [...new Set(entries.flatMap((entry) => entry.sources))];
	const links = entries.flatMap(({ key, from, sources: read }) => [...from, ...read.map((path) => keyOf.get(path) ?? "")].map((start) => ({
		from: start,
		to: key
	})));
	const { width, height, boxes, edges } = layOut([...new Set(entries.flatMap((entry) => [...entry.sources.map((path) => keyOf.get(path) ?? ""), entry.key]))], links, known);
	function box(key, display, title, top, bottom) {
		const { x, y } = boxes.get(key) ?? {
			x: 0,
			y: 0
		};
		return html`<a href="#${key}" class="box ${display}" data-key="${key}" transform="translate(${x - BOX.width / 2} ${y - BOX.height / 2})"><title>${title}</title><rect width="${BOX.width}" height="${BOX.height}" rx="${display === "source" ? 22 : 7}"/><text x="${display === "source" ? 16 : 10}" y="19" class="top">${top}</text><text x="${display === "source" ? 16 : 10}" y="36">${bottom}</text></a>`;
	}
	const size = {
		width: width + 24,
		height: height + 24
	};
	return html`<svg class="${name}" style="--arrow: url(#${name}-arrow)" role="group" aria-label="The workflow's graph" width="${size.width}" height="${size.height}" viewBox="${-12} ${-12} ${size.width} ${size.height}">
<marker id="${name}-arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>
${edges.map(({ from, to, points, across }) => html`<path class="edge" data-from="${from}" data-to="${to}" d="${curve(points, across)}"/>`)}
${sources.map((path) => box(keyOf.get(path) ?? "", "source", path, "source", fitted(path, 21, true)))}
${entries.map((entry) => {
		const { key, id, raw, outputs } = entry;
		const display = displayOf(entry);
		const verb = /^\??[\w-]*(?::[\w-]+(?!\S))?/.exec(raw)?.[0] ?? "";
		const top = fitted(`${SIGNS[display]} ${id} ${display === "fresh" || display === "history" ? verb : display}`, 24);
		const [output] = outputs;
		const made = output === void 0 ? fitted(raw, 22) : fitted(output, 22, true);
		return box(key, display, `${id}: ${raw} (${display})`, top, entry.count === void 0 ? made : `a rule of ${plural(entry.count, "step")}`);
	})}
</svg>`;
}

// src/features/export/previews.ts
/** Of more files than this, the others are folded away. */
const MOST_SHOWN = 3;
function tablePreview({ header, cells }) {
	const cell = (text) => {
		const isNumber = /^-?[\d.]+(?:e[-+]?\d+)?$/i.test(text);
		const short = isNumber && /\.\d{5}/.test(text) ? String(Number(Number(text).toPrecision(4))) : text;
		return html`<td class="${isNumber ? "number" : ""}" title="${short === text ? "" : text}">${short}</td>`;
	};
	return html`<div class="scroll" tabindex="0"><table><thead><tr>${header.map((name) => html`<th>${name}</th>`)}</tr></thead><tbody>${cells.map((row) => html`<tr>${row.map(cell)}</tr>`)}</tbody></table></div>`;
}
/** The page's script puts the browser's own viewer before the link, where there is one. */
const pdfPreview = (path, { base64, ratio }) => html`<p><a class="pdf quiet" data-ratio="${ratio}" download="${path.split("/").at(-1)?.replace(/(?:\.pdf)?$/i, ".pdf")}" href="data:application/pdf;base64,${base64}">Save the PDF</a></p>`;
function preview({ path, bytes, image, pdf, table, text, tooLarge }, open) {
	const size = table ? `${plural(table.rows, "row")} \u00D7 ${plural(table.columns, "column")}` : text ? plural(text.lines, "line") : plural(bytes, "byte");
	const body = [
		image && html`<img src="${image}" alt="${path}">`,
		pdf && pdfPreview(path, pdf),
		table && tablePreview(table),
		text && html`<pre tabindex="0">${text.shown}${text.whole ? "" : "\n\u2026"}</pre>`
	].filter(Boolean);
	const caption = html`<code>${path}</code> <span class="quiet">${size}${tooLarge && ", too large to show"}</span>`;
	if (body.length === 0) return html`<p class="file">${caption}</p>`;
	return html`<details class="file"${(open || image || pdf) && " open"}><summary>${caption}</summary>${body}</details>`;
}
/** Figures are open, and with `open` a lone file of any kind. */
function previews(files, open) {
	const all = files.map((each) => preview(each, open && files.length === 1));
	if (all.length <= 4) return html`${all}`;
	return html`${all.slice(0, MOST_SHOWN)}<details class="file"><summary>${all.length - MOST_SHOWN} more files</summary>${all.slice(MOST_SHOWN)}</details>`;
}

// src/features/export/html.ts
/** Of a folder, this many files are previewed. */
const MAX_PREVIEWS = 200;
const badge = (display) => html`<span class="badge ${display}">${SIGNS[display]} ${display}</span>`;
function summaryLine(entries) {
	const steps = entries.reduce((sum, { state, count = 1 }) => sum + (state ? count : 0), 0);
	const failing = entries.reduce((sum, entry) => sum + entry.failing, 0);
	if (steps + failing === 0) return plural(entries.length, "command");
	return failing > 0 ? `${failing} of ${plural(Math.max(steps, failing), "step")} ${failing === 1 ? "needs" : "need"} work` : `Nothing is stale in ${plural(steps, "step")}`;
}
function htmlExport(workflow, contents, conversations) {
	const { project, exported, branch, entries, branches, bookmarks } = workflow;
	const sources = [...new Set(entries.flatMap((entry) => entry.sources))];
	const sourceKeys = new Map(sources.map((path, index) => [path, fileKey(index)]));
	const byKey = new Map(entries.map((entry) => [entry.key, entry]));
	const readers = /* @__PURE__ */ new Map();
	const lastWriter = /* @__PURE__ */ new Map();
	for (const entry of entries) {
		for (const key of [...entry.from, ...entry.sources.map((path) => sourceKeys.get(path) ?? "")]) append(readers, key, entry);
		for (const path of entry.outputs) if (!lastWriter.get(path)?.state) lastWriter.set(path, entry);
	}
	const steps = entries.filter(({ state }) => state);
	/** What is no step today lies behind a switch, unless there is nothing else. */
	const isEarlier = ({ state }) => !state && steps.length > 0;
	const earlier = entries.filter(isEarlier);
	const classOf = (isHidden) => isHidden ? " earlier" : "";
	const filesAt = (path) => {
		const own = contents.get(path);
		const folder = `${path.replace(/\/\*?$/, "")}/`;
		return own ? [own] : [...contents.values()].filter((each) => each.path.startsWith(folder)).slice(0, MAX_PREVIEWS);
	};
	const link = (entry) => html`<a class="id${classOf(isEarlier(entry))}" href="#${entry.key}">${entry.id}</a> `;
	const row = (name, items) => items.length > 0 && html`<dt>${name}</dt><dd>${items}</dd>`;
	const plain = (path) => html`<code>${path}</code> `;
	const named = (path) => sourceKeys.has(path) ? html`<a href="#${sourceKeys.get(path)}"><code>${path}</code></a> ` : plain(path);
	const isOnlyEarlier = (key) => readers.get(key)?.every(isEarlier) ?? false;
	const feeds = (key) => html`<div class="pair${classOf(isOnlyEarlier(key))}">${row("Feeds", (readers.get(key) ?? []).map(link))}</div>`;
	function card(entry) {
		const { key, raw, summary, error, reasons, inputs, outputs, from, timestamp, made, tools = [] } = entry;
		const display = displayOf(entry);
		const excerpt = conversations?.transcripts.get(entry.id);
		const why = reasons.slice(0, 20).map((reason) => html`<li>${reasonText(reason, String)}${reason.diff && html`<pre>${reason.diff}</pre>`}</li>`);
		return html`<article class="node card ${display}${classOf(isEarlier(entry))}" id="${key}" data-look="${display}" tabindex="-1">
<header>${link(entry)}${badge(display)}${entry.branch !== "main" && html`<span class="tag">${entry.branch}</span>`}${entry.bookmarks.map((name) => html`<span class="tag">@${name}</span>`)}<time class="quiet">${!made && timestamp && `${toTheMinute(timestamp)} UTC`}</time></header>
<h3 class="command">${raw}</h3>
<p class="summary">${error ?? summary}</p>${why.length > 0 && html`<ul class="reasons">${why}</ul>`}
<dl>${row("Reads", inputs.map(named))}${row("Writes", outputs.map(plain))}${row("Made", made ? [html`${made}`] : [])}${row("With", tools.map((tool) => html`<span class="tag">${tool}</span> `))}${row("After", from.flatMap((each) => byKey.get(each) ?? []).map(link))}${feeds(key)}</dl>
${previews(outputs.filter((path) => lastWriter.get(path) === entry).flatMap(filesAt), entries.length - earlier.length <= 50)}${excerpt && conversations?.excerptHtml(excerpt, key)}
</article>`;
	}
	const sourceCard = (path, index) => html`<article class="card source${classOf(isOnlyEarlier(fileKey(index)))}" id="${fileKey(index)}" data-look="source" tabindex="-1">
<h3 class="command">${path}</h3><dl>${feeds(fileKey(index))}</dl>${previews(filesAt(path), false)}</article>`;
	const counts = Object.keys(SIGNS).map((display) => ({
		display,
		count: entries.filter((entry) => displayOf(entry) === display).length,
		isHidden: earlier.some((entry) => displayOf(entry) === display)
	}));
	const layouts = /* @__PURE__ */ new Map();
	const gaps = (ids) => ids.length > 0 ? `: ${ids.join(", ")}` : "";
	const body = html`<a class="skip" href="#commands">Skip to the commands</a>
<header class="top">
<div><h1>${project}${branch && ` \u00B7 ${branch}`}</h1><p class="quiet">${summaryLine(entries)} · exported ${exported.slice(0, 10)}</p></div>
<div class="tools search-bar"><input id="search" type="search" placeholder="Search commands, files and ${conversations ? "conversations" : "results"}  ( / )" aria-label="Search"><output id="found" aria-live="polite"></output><button id="theme" type="button" title="Light or dark (d)" aria-label="Switch between light and dark">◐</button></div>
<div class="filters" role="group" aria-label="Show only">${counts.map(({ display, count, isHidden }) => count > 0 && html`<button type="button" class="badge ${display}${classOf(isHidden)}" data-filter="${display}" aria-pressed="false">${SIGNS[display]} ${count} ${display}</button>`)}${earlier.length > 0 && html`<label class="quiet"><input id="earlier" type="checkbox"${conversations && " checked"}> Show ${plural(earlier.length, "failed, replaced or other command")}</label>`}</div>
</header>
<main class="steno-workflow">
<section class="graph" aria-label="Graph">
<div class="tools zoom"><button type="button" data-zoom="0.8" aria-label="Zoom out">−</button><button type="button" data-zoom="1.25" aria-label="Zoom in">+</button><button type="button" data-zoom="fit">Fit</button></div>
<div class="canvas">${earlier.length > 0 && drawing(steps, sourceKeys, "current", layouts)}${drawing(entries, sourceKeys, earlier.length > 0 ? "earlier" : "whole", layouts)}</div>
</section>
<section class="cards" id="commands" aria-label="Commands">
<p id="nothing" class="quiet" hidden>Nothing matches.</p>
${entries.map(card)}
${sources.length > 0 && html`<h2 id="sources">Sources</h2>`}${sources.map(sourceCard)}
<h2>Branches</h2>
<ul>${branches.map((each) => html`<li><b>${each.name}</b> <span class="quiet">${each.status}${each.parentNode && `, from ${each.parentNode}`}, ${countText(each)}${gaps(each.nodes.filter(({ status }) => status === "unknown").map(({ id }) => id))}</span></li>`)}</ul>
${bookmarks.length > 0 && html`<h2>Bookmarks</h2><ul>${bookmarks.map(({ name, id, key }) => html`<li><code>@${name}</code> → ${key ? html`<a href="#${key}">${id}</a>` : `${id} (not in this history)`}</li>`)}</ul>`}
<p class="quiet keys">Keys: <kbd>/</kbd> search, <kbd>j</kbd> <kbd>k</kbd> next and previous, <kbd>d</kbd> light or dark.</p>
</section>
</main>`;
	const text = (name) => new TextDecoder().decode(asset(name)).replaceAll("\r", "");
	return page({
		title: `${project}: steno workflow`,
		style: text("export.css") + (conversations?.excerptStyle() ?? ""),
		script: text("export.js") + (conversations?.colouringFor(body) ?? ""),
		body,
		hasFrames: [...contents.values()].some(({ pdf }) => pdf)
	});
}

export { htmlExport };
