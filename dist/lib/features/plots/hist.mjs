import { plural } from "../../start.mjs";
import { checkLimit } from "../tables/model/limits.mjs";
import { columnOf, featuresOf, numberOption, refuseUnused } from "../tables/study/study.mjs";
import { concatenate, countBelow, extent, present } from "../tables/math/moments.mjs";
import { needNumbers } from "../tables/model/columns.mjs";
import { rounded } from "../tables/model/number.mjs";
import { valuesIn } from "../tables/study/groups.mjs";
import { noteGaps } from "./distribution.mjs";
import { sizeOf, studyPlan } from "./figure.mjs";
import { groupingOf, labelsOf } from "./colouring.mjs";
import { PALETTE, caption, captions, colourScale, keyLegend, numberAxis, wrap } from "./theme.mjs";
import { mostVariable, panelsSpec } from "./panels.mjs";
import { axisOf, fromEven, roundEdges, scaleOf, spacingOf, toEven } from "./spacing.mjs";

// src/features/plots/hist.ts
/** A bin holds its upper edge, and the first its lower edge too. */
function countsOf(sorted, edges) {
	const upTo = (at) => at === 0 ? 0 : at === edges.length - 1 ? sorted.length : countBelow(sorted, edges[at] ?? 0, true);
	return edges.slice(1).map((_, at) => upTo(at + 1) - upTo(at));
}
function draw(study) {
	const { table, options } = study;
	const x = columnOf(study, "x");
	if (x) refuseUnused(options, ["col"], "and .x: say the same thing");
	if (options.has("by") && options.value("by") !== options.value("color")) refuseUnused(options, ["color"], "and .by: both choose the colours");
	const grouping = groupingOf(study, ["by", "color"], false);
	checkLimit(grouping?.column.name ?? "", grouping?.groups.length ?? 0, PALETTE.length, "groups to colour", "Choose some with .groups:");
	const [columns, cut] = mostVariable(x ? [needNumbers(table, x)] : featuresOf(study, grouping?.column), options, 24, 200, grouping);
	noteGaps(study, columns);
	const spacing = spacingOf(study, "x", columns, grouping);
	const labels = captions(grouping?.groups.map(({ label }) => label) ?? [""]);
	const single = columns.length === 1;
	const { width, height } = sizeOf(options, single ? 480 : 180, single ? 320 : 130);
	const histograms = columns.map(({ name, values }) => {
		const samples = grouping?.groups.map(({ rows }) => valuesIn(values, rows).sort()) ?? [present(values).slice().sort()];
		const all = concatenate(samples);
		const sturges = 33 - Math.clz32(Math.max(0, all.length - 1));
		const bins = numberOption(options, "bins", {
			least: 1,
			most: 1e3,
			whole: true
		}) ?? sturges;
		const even = roundEdges(extent(all.map((value) => toEven(spacing, value))), bins);
		const edges = spacing === "log" ? even.map((edge) => rounded(fromEven(spacing, edge))) : even;
		return {
			feature: name,
			edges,
			groups: samples.map((sorted) => countsOf(sorted, edges)),
			counts: countsOf(all.sort(), edges)
		};
	});
	const panels = histograms.map(({ feature, edges, groups, counts }) => {
		const bars = counts.flatMap((_, bin) => {
			let top = 0;
			return groups.flatMap((own, at) => {
				const bottom = top;
				top += own[bin] ?? 0;
				return top > bottom ? {
					left: edges[bin],
					right: edges[bin + 1],
					bottom,
					top,
					hue: labels[at]
				} : [];
			});
		});
		const [across, up] = [extent(edges), [0, Math.max(1, ...counts)]];
		const [x, y] = [(field) => ({
			scale: "x",
			field
		}), (field) => ({
			scale: "y",
			field
		})];
		const gap = {
			stroke: { value: "#ffffff" },
			strokeWidth: { value: width / counts.length > 4 ? .6 : 0 }
		};
		return {
			title: !single && options.has("xlabel") ? feature : void 0,
			data: [{
				name: "bars",
				values: bars
			}],
			scales: [scaleOf("x", spacing, across, [0, width]), {
				name: "y",
				type: "linear",
				domain: up,
				nice: true,
				range: [height, 0]
			}],
			axes: [{
				...axisOf("bottom", spacing, wrap(caption(feature), width, 12), width, across),
				grid: false
			}, {
				...numberAxis("left", "y", "count", height, up),
				tickMinStep: 1
			}],
			marks: [{
				type: "rect",
				from: { data: "bars" },
				encode: { enter: {
					x: x("left"),
					x2: x("right"),
					y: y("bottom"),
					y2: y("top"),
					fill: {
						scale: "colour",
						field: "hue"
					},
					...gap
				} }
			}]
		};
	});
	const subject = `${single ? columns[0]?.name : plural(columns.length, "feature")}${grouping ? ` by ${grouping.column.name}` : ""}`;
	const legends = grouping ? [keyLegend(caption(grouping.column.name), labels.length, { symbolType: "square" })] : [];
	return {
		title: `Histogram of ${subject}`,
		subtitle: `${cut} ${grouping ? "Groups are stacked." : ""}`.trim(),
		groups: labelsOf(grouping),
		spec: {
			...panelsSpec(panels, width, height),
			scales: [colourScale(labels)],
			legends
		},
		summary: `Histogram of ${subject}`,
		result: { rows: histograms.map(({ feature, edges, counts }) => ({
			feature,
			edges,
			counts
		})) }
	};
}
const plan = (request) => studyPlan(request, draw);

export { plan };
