import { baseName, isFigureName, notUnderstood, plural, printModifier, some } from "../../start.mjs";
import { completeRows, featuresOf, optionsOf, refuseUnused } from "../tables/study/study.mjs";
import { resolveInputs } from "../tables/study/behind.mjs";
import { MAX_MARKS, drawStudy, figurePlan, sizeOf, studyPlan } from "./figure.mjs";
import { agglomerate, clusterRows, distanceMatrix, givenDistances, leafOrder, linkageOf, metricOf } from "../tables/study/distances.mjs";
import { checkLimit } from "../tables/model/limits.mjs";
import { concatenate, extent, mean, present, variance } from "../tables/math/moments.mjs";
import { numberColumn, rowNames } from "../tables/model/columns.mjs";
import { categoriesOf, colourColumn } from "./colouring.mjs";
import { LABEL_SIZE, caption, captions, colourScale, gradientLegend, keyLegend, nameAxis, thinned } from "./theme.mjs";
import { mostVariable } from "./panels.mjs";

// src/features/plots/heatmap.ts
const TREE = 70;
const STRIP = 14;
const DIVERGING = [
	"#2166ac",
	"#92c5de",
	"#f7f7f7",
	"#f4a582",
	"#b2182b"
];
/** The outline of a tree. `point` places a leaf position and a height from 0 to 1 on the page. */
function treePath(merges, point) {
	const tallest = extent(merges.map(({ height }) => height))[1] || 1;
	const nodes = [];
	for (const [place, leaf] of leafOrder(merges).entries()) nodes[leaf] = [place + .5, 0];
	return merges.map(({ left, right, height }) => {
		const [[a, belowA], [b, belowB]] = [nodes[left] ?? [0, 0], nodes[right] ?? [0, 0]];
		const top = height / tallest;
		nodes.push([(a + b) / 2, top]);
		return `M${[
			point(a, belowA),
			point(a, top),
			point(b, top),
			point(b, belowB)
		].map(([x, y]) => `${x.toFixed(2)},${y.toFixed(2)}`).join("L")}`;
	}).join("");
}
function scaled(columns, { options }) {
	const flat = [];
	const result = columns.map(({ name, values }) => {
		const known = present(values);
		const [centre, sd] = [mean(known), Math.sqrt(variance(known))];
		if (!(sd > 0)) flat.push(name);
		return numberColumn(name, values.map((value) => (value - centre) / (sd || 1)));
	});
	if (flat.length > 0) options.note(`Constant, and so drawn as 0: ${some(flat)}.`);
	return result;
}
function cellsOf(whole) {
	const { options } = whole;
	const clustered = options.has("cluster");
	if (!clustered) refuseUnused(options, ["distance", "linkage"], "needs +cluster");
	const linkage = linkageOf(options);
	const distances = givenDistances(whole);
	if (distances) {
		refuseUnused(options, [
			"distance",
			"scale",
			"top",
			"col"
		], "does nothing for a table of distances");
		checkLimit(whole.table.name, distances.length * distances.length, MAX_MARKS, "cells", "Choose fewer samples with .subset:");
		const columns = rowNames(whole.table).map((name, at) => numberColumn(name, distances[at]));
		const tree = clustered ? agglomerate(distances.map((row) => row.slice()), linkage) : void 0;
		return {
			study: whole,
			columns,
			...tree && {
				rowTree: tree,
				columnTree: tree
			},
			measure: "distance",
			said: tree ? `Clustered by ${linkage} linkage.` : ""
		};
	}
	const [shown, cut] = mostVariable(featuresOf(whole, colourColumn(whole)), options, 60, 2e3);
	const [study, complete] = clustered ? completeRows(whole, shown) : [whole, shown];
	checkLimit(study.table.name, study.table.rows * shown.length, MAX_MARKS, "cells", "Show fewer features with .top:N, or fewer rows with .subset:");
	const columns = options.has("scale") ? scaled(complete, study) : complete;
	const measure = options.has("scale") ? "z-score" : "value";
	if (!clustered) return {
		study,
		columns,
		measure,
		said: cut
	};
	const columnTree = columns.length > 1 ? agglomerate(distanceMatrix(columns.map(({ values }) => values), "euclidean"), linkage) : void 0;
	const said = `${cut} Clustered by ${linkage} linkage, rows on ${metricOf(options, "euclidean")} distance.`;
	return {
		study,
		columns,
		rowTree: clusterRows(study.table, columns, options),
		columnTree,
		measure,
		said
	};
}
function valueScale(columns) {
	const [low, high] = extent(concatenate(columns.map(({ values }) => values)));
	const reach = Math.max(-low, high);
	if (low < 0 && high > 0) return {
		name: "value",
		type: "linear",
		domain: [
			-1,
			-.5,
			0,
			.5,
			1
		].map((share) => share * reach),
		range: DIVERGING,
		interpolate: "rgb"
	};
	return {
		name: "value",
		type: "linear",
		domain: [low, high > low ? high : low + 1],
		zero: false,
		range: { scheme: "viridis" }
	};
}
function drawHeatmap(whole) {
	const { study, columns, rowTree, columnTree, measure, said } = cellsOf(whole);
	const { table, options } = study;
	const tint = colourColumn(study);
	const hues = tint && categoriesOf(study, tint);
	const natural = [...Array(table.rows).keys()];
	const byHue = (row) => hues?.labels.indexOf(hues.of[row] ?? "") ?? 0;
	const rows = rowTree ? leafOrder(rowTree) : measure === "distance" ? natural : natural.sort((a, b) => byHue(a) - byHue(b));
	const ordered = columnTree ? leafOrder(columnTree).map((at) => columns[at]) : columns;
	const ids = rowNames(table);
	const [down, across] = [captions(rows.map((row) => ids[row] ?? "")), captions(ordered.map(({ name }) => name))];
	const side = (count, most) => Math.min(most, count * Math.max(13, Math.min(32, Math.floor(480 / count))));
	const { width, height } = sizeOf(options, side(across.length, 1300), side(down.length, 1040));
	const [cellWidth, cellHeight] = [width / across.length, height / down.length];
	if (cellHeight < LABEL_SIZE) options.note(`There is room to name only some of the ${down.length} rows. .height:${down.length * LABEL_SIZE} names all.`);
	if (cellWidth < LABEL_SIZE) options.note(`There is room to name only some of the ${across.length} columns. .width:${across.length * LABEL_SIZE} names all.`);
	if (columns.some(({ values }) => values.includes(NaN))) options.note("Missing values are grey.");
	const edge = (at, step) => step < 1 ? at * step : Math.round(at * step);
	const band = (at) => ({
		y: edge(at, cellHeight),
		y2: edge(at + 1, cellHeight)
	});
	const cells = ordered.flatMap(({ values }, column) => rows.map((row, at) => ({
		x: edge(column, cellWidth),
		x2: edge(column + 1, cellWidth),
		...band(at),
		value: Number.isNaN(values[row]) ? null : values[row]
	})));
	const strip = hues ? rows.map((row, at) => ({
		x: -14,
		x2: -3,
		...band(at),
		hue: hues.of[row]
	})) : [];
	const trees = [rowTree && treePath(rowTree, (place, up) => [-(hues ? STRIP : 0) - 3 - up * TREE, place * cellHeight]), columnTree && treePath(columnTree, (place, up) => [place * cellWidth, -3 - up * TREE])].flatMap((path) => path ? { path } : []);
	const corners = Object.fromEntries([
		"x",
		"x2",
		"y",
		"y2"
	].map((field) => [field, { field }]));
	const marks = [
		{
			type: "rect",
			from: { data: "cells" },
			encode: { enter: {
				...corners,
				fill: [{
					test: "datum.value === null",
					value: "#999999"
				}, {
					scale: "value",
					field: "value"
				}]
			} }
		},
		{
			type: "rect",
			from: { data: "strip" },
			encode: { enter: {
				...corners,
				fill: {
					scale: "colour",
					field: "hue"
				}
			} }
		},
		{
			type: "path",
			from: { data: "trees" },
			encode: { enter: {
				path: { field: "path" },
				stroke: { value: "#444444" },
				strokeWidth: { value: .8 },
				strokeJoin: { value: "round" }
			} }
		}
	];
	const legends = [gradientLegend("value", measure)];
	if (hues) legends.push(keyLegend(hues.title, hues.labels.length, { symbolType: "square" }));
	const level = options.value("level");
	const bare = {
		domain: false,
		tickSize: 3
	};
	return {
		title: `Heatmap of ${baseName(table.name)}${level === void 0 ? "" : ` by ${level}`}`,
		subtitle: said,
		groups: hues?.groups,
		spec: {
			width,
			height,
			data: Object.entries({
				cells,
				strip,
				trees
			}).map(([name, values]) => ({
				name,
				values
			})),
			scales: [
				{
					name: "x",
					type: "band",
					domain: across,
					range: "width"
				},
				{
					name: "y",
					type: "band",
					domain: down,
					range: "height"
				},
				valueScale(columns),
				colourScale(hues?.labels ?? [], hues?.colours)
			],
			axes: [{
				...nameAxis("x", across, Math.min(cellWidth, 19), caption(level ?? (measure === "distance" ? table.id ?? "row" : "feature"))),
				...bare
			}, {
				orient: "right",
				scale: "y",
				title: caption(table.id ?? "row"),
				values: thinned(down, cellHeight),
				...bare
			}],
			legends,
			marks
		},
		summary: `${rowTree ? "Clustered heatmap" : "Heatmap"} of ${plural(down.length, "row")} by ${plural(across.length, "column")}`,
		result: {
			rows: rows.map((row) => ids[row]),
			columns: ordered.map(({ name }) => name)
		}
	};
}

// src/features/plots/heatmap-plan.ts
/** `ch:^ +cluster` on a heatmap. It is recorded as `+cluster .plot:` on the tables, which needs no heatmap to exist. */
function recluster(request) {
	const flags = Object.keys(request.context.executors.find(({ form }) => form === "heatmap")?.modifiers ?? {});
	const stray = request.command.modifiers.find(({ sigil, name }) => sigil !== "-" && ![
		...flags,
		"out",
		"dry"
	].includes(name));
	if (stray) throw notUnderstood("Unused flag", `${printModifier(stray)} does nothing for a heatmap.`, "Change the table first, then draw it.");
	const carry = flags.filter((name) => name !== "plot" && name !== "format");
	const found = resolveInputs(request, { carry });
	const { sources, options } = found;
	const source = request.sources[0]?.path ?? "";
	const lost = (isFigureName(source) ? request.origin(source) : void 0)?.command.modifiers.filter(({ sigil, name }) => sigil !== "-" && carry.includes(name) && !options.has(name));
	if (lost?.length) options.note(`Drawn without ${lost.map(printModifier).join(" ")}. viz:heatmap +cluster takes all.`);
	const like = request.value("out") ?? source;
	const plot = {
		sigil: ".",
		name: "plot",
		value: /\.png$/i.test(like) ? "png" : "svg"
	};
	const modifiers = options.has("plot") ? [...options.modifiers] : [...options.modifiers, plot];
	const inputs = {
		...found,
		options: optionsOf(modifiers, options.note),
		plan: {
			inputs: sources,
			resolved: {
				sources,
				modifiers
			}
		}
	};
	return figurePlan(request, inputs, `${inputs.stem}_heatmap_clustered`, () => drawStudy(request, inputs, drawHeatmap));
}
const plan = (request) => request.command.verb === "ch" ? recluster(request) : studyPlan(request, drawHeatmap);

export { plan };
