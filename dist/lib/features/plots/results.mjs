import { StenoError, baseName, plural } from "../../start.mjs";
import { alphaOption, loadComparison, pairedStem } from "../statistics/overlap.mjs";
import { logP, noteUnread, readResults } from "../statistics/compare.mjs";
import { extent } from "../tables/math/moments.mjs";
import { findColumn, labelAt, needColumn, rowsByLabel } from "../tables/model/columns.mjs";
import { loadTables, numberOption } from "../tables/study/study.mjs";
import { resolveInputs } from "../tables/study/behind.mjs";
import { figurePlan } from "./figure.mjs";
import { BLUE, GREY, RED, caption } from "./theme.mjs";
import { pointsSpec } from "./points.mjs";

// src/features/plots/results.ts
const namesWanted = (options) => numberOption(options, "top", {
	least: 0,
	most: 1e3,
	whole: true
}) ?? 10;
/** A legend of kinds with their counts. `kinds` holds each point's index into `named`. */
function tallied(title, named, kinds) {
	const labels = named.map(([label], at) => `${caption(label)} (${kinds.filter((kind) => kind === at).length})`);
	return {
		title,
		labels,
		colours: named.map(([, colour]) => colour),
		of: kinds.map((kind) => labels[kind] ?? "")
	};
}
/** An infinite value is drawn just past the others. */
function clamped(values, options, what) {
	const edge = (extent(values.filter(Number.isFinite).map(Math.abs))[1] || 1) * 1.1;
	const beyond = values.filter((value) => !Number.isFinite(value)).length;
	if (beyond > 0) options.note(`Drawn at the edge: ${plural(beyond, "feature")} with ${what}.`);
	return Float64Array.from(values, (value) => Math.max(-edge, Math.min(edge, value)));
}
const heights = (p, options) => clamped(p.map((value) => value === 0 ? Number.POSITIVE_INFINITY : logP(value)), options, "a p-value of 0");
/** The value that a column has in every row. In a test of pairs, the groups differ from row to row. */
function onlyValue(table, name) {
	const column = findColumn(table.columns, name);
	return column && rowsByLabel(column, table.rows, 1).size <= 1 ? column.text(0) : void 0;
}
function volcano(table, options) {
	noteUnread(table, options.note);
	const typed = options.value("x");
	const { findings, adjusted, effect } = readResults(table, typed === void 0 ? void 0 : needColumn(table, typed));
	if (effect === void 0) throw new StenoError("No effect sizes", `${table.name} has no column of fold changes or estimates.`, "Name one with .x:COLUMN");
	const all = [...findings].filter(([name]) => !name.endsWith(" ~ (Intercept)"));
	const drawn = all.filter(([, each]) => !Number.isNaN(each.p) && !Number.isNaN(each.effect));
	if (drawn.length === 0) throw new StenoError("Nothing to draw", `no row of ${table.name} has both ${effect} and a p-value.`, "Check it with dx:");
	if (drawn.length < all.length) options.note(`Left out ${plural(all.length - drawn.length, "feature")} with no ${effect} or no p-value.`);
	const alpha = alphaOption(options);
	const sides = ["group1", "group2"].map((name) => onlyValue(table, name));
	const [first, second] = sides.includes(void 0) ? [] : sides;
	const label = options.value("label");
	const labels = label === void 0 ? void 0 : needColumn(table, label);
	const nameOf = ([name, { row }]) => (labels && labelAt(labels, row) && labels.text(row)) ?? name;
	const kinds = drawn.map(([, each]) => each.padj < alpha ? each.effect > 0 ? 0 : 1 : 2);
	const x = clamped(drawn.map(([, each]) => each.effect), options, `an infinite ${effect}`);
	const y = heights(drawn.map(([, each]) => each.p), options);
	const hits = [...drawn.keys()].filter((at) => kinds[at] !== 2).sort((a, b) => (y[b] ?? 0) - (y[a] ?? 0));
	const lowest = y[hits.at(-1) ?? -1] ?? NaN;
	const next = extent(y.filter((_, at) => kinds[at] === 2))[1];
	const threshold = lowest > next ? (lowest + next) / 2 : void 0;
	const reach = extent(x.map(Math.abs))[1];
	const rule = `${adjusted ? "padj" : "p"} < ${alpha}`;
	const contrast = first && second && (effect === "log2fc" ? `log2 fold change (${first} / ${second})` : `${effect} (${first} \u2212 ${second})`);
	const named = [
		[first ? `higher in ${first}` : "up", RED],
		[second ? `higher in ${second}` : "down", BLUE],
		["not significant", GREY]
	];
	const spec = pointsSpec({
		x,
		y,
		titles: [contrast || effect, "\u2212log10 p"],
		colouring: tallied(rule, named, kinds),
		names: hits.slice(0, namesWanted(options)).map((at) => [at, nameOf(drawn[at])]),
		cover: {
			x: [-reach, reach],
			y: [0]
		},
		lines: ([left, right]) => threshold === void 0 ? [] : [{
			from: [left, threshold],
			to: [right, threshold],
			dashed: true
		}]
	}, options);
	const [up, down] = [0, 1].map((kind) => kinds.filter((each) => each === kind).length);
	return {
		title: first && second ? `${first} against ${second}` : `Volcano plot of ${baseName(table.name)}`,
		subtitle: `${plural(drawn.length, "feature")}${threshold === void 0 ? "" : ". Those above the dashed line are significant."}`,
		spec,
		summary: `${plural(drawn.length, "feature")}: ${up} up and ${down} down at ${rule}`,
		result: {
			features: drawn.length,
			up,
			down
		}
	};
}
function agreement({ a, b, alpha, features, both, onlyA, onlyB }, options) {
	const drawn = features.filter((each) => !Number.isNaN(each.a.padj + each.b.padj));
	if (drawn.length === 0) throw new StenoError("Nothing to draw", "no feature has a p-value in both tables.", "Check them with dx:");
	const lacking = features.length - drawn.length + a.unshared + b.unshared;
	if (lacking > 0) options.note(`Left out ${plural(lacking, "feature")} without a p-value in both tables.`);
	const x = heights(drawn.map((each) => each.a.padj), options);
	const y = heights(drawn.map((each) => each.b.padj), options);
	const kinds = drawn.map(({ significant }) => [
		"both",
		"a",
		"b",
		"neither"
	].indexOf(significant));
	const gap = (at) => Math.abs((x[at] ?? 0) - (y[at] ?? 0)) + (kinds[at] === 1 || kinds[at] === 2 ? 1e3 : 0);
	const named = [
		["both", "#009e73"],
		[`${a.name} only`, BLUE],
		[`${b.name} only`, RED],
		["neither", GREY]
	];
	const line = logP(alpha);
	const spec = pointsSpec({
		x,
		y,
		titles: [`${a.name}: \u2212log10 ${a.adjusted ? "padj" : "p"}`, `${b.name}: \u2212log10 ${b.adjusted ? "padj" : "p"}`],
		colouring: tallied(`Significant at ${alpha}`, named, kinds),
		names: [...drawn.keys()].filter((at) => kinds[at] !== 3).sort((i, j) => gap(j) - gap(i)).slice(0, namesWanted(options)).map((at) => [at, drawn[at]?.feature ?? ""]),
		cover: {
			x: [0, line],
			y: [0, line]
		},
		lines: ([left, right], [bottom, top]) => [{
			from: [left, line],
			to: [right, line],
			dashed: true
		}, {
			from: [line, bottom],
			to: [line, top],
			dashed: true
		}]
	}, options);
	return {
		title: `${a.name} against ${b.name}`,
		subtitle: `${plural(drawn.length, "feature")}. Named are those on which the two differ most.`,
		spec,
		summary: `${both} significant in both, ${onlyA} only in ${a.name}, ${onlyB} only in ${b.name}`,
		result: {
			features: drawn.length,
			both,
			onlyA,
			onlyB
		}
	};
}
function plan(request) {
	const kind = request.command.target;
	const [only, other] = request.sources;
	const origin = only && !other && kind === "diff" ? request.origin(only.path) : void 0;
	const compared = origin?.command.verb === "stat" && origin.command.target === "compare" ? origin.inputs : void 0;
	if (compared) request.note(`${only?.path} is a comparison, so this goes back to the two results behind it.`);
	const found = resolveInputs(compared ? {
		...request,
		sources: compared
	} : request, {
		results: true,
		carry: []
	});
	const inputs = compared ? {
		...found,
		plan: {
			inputs: compared,
			resolved: { sources: compared }
		}
	} : found;
	const { options, sources } = inputs;
	if (kind === "diff" && sources.length > 1) return figurePlan(request, inputs, pairedStem(inputs), () => agreement(loadComparison(request, inputs), options));
	return figurePlan(request, inputs, `${inputs.stem}_volcano`, () => volcano(loadTables(request, sources, options)[0], options));
}

export { plan };
